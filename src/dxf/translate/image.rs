//! The frames of images and wipeouts.

use glam::DVec2;

use super::Translator;
use super::pen::Pen;
use crate::dxf::record::{Fields, Record};

impl Translator<'_> {
    pub(super) fn image(&mut self, pen: Pen, record: &Record) {
        let is_wipeout = record.kind == "WIPEOUT";
        let size = Some(record.xy(13)).filter(|size| size.min_element() > 0.0).unwrap_or(DVec2::ONE);
        // Pixels are counted from the middle of the top left one.
        let mut corners: Vec<DVec2> = record.runs(14).map(|run| run.xy(14) + 0.5).collect();
        if corners.len() < 2 || !is_wipeout && record.int(280) == 0 {
            corners = vec![DVec2::ZERO, size];
        }
        if let [a, b] = corners[..] {
            corners = vec![a, DVec2::new(b.x, a.y), b, DVec2::new(a.x, b.y)];
        }
        let place = |pixel: DVec2| {
            record.point(10) + record.point(11) * pixel.x + record.point(12) * (size.y - pixel.y)
        };
        let settings = self.survey.find(if is_wipeout { "WIPEOUTVARIABLES" } else { "RASTERVARIABLES" }, "");
        let has_frame = settings.is_none_or(|settings| settings.int_or(70, 1) != 0);
        self.spatial_path(pen.blanked_if(!has_frame), record, corners.into_iter().map(place).collect(), true);
        self.report.count_unsupported(&record.kind, record.at);
    }
}
