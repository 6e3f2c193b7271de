//! Flashes (125): the filled pads of a printed circuit.

use std::f64::consts::{FRAC_PI_2, PI};

use glam::{DAffine2, DAffine3, DVec2, dvec2};

use super::drafter::Drafter;
use super::section::in_their_plane;
use crate::drafting::{Ink, arc, circle};
use crate::iges::{Code, EntityId, kind, record};

impl Drafter<'_> {
    pub(super) fn flash(&mut self, id: EntityId, space: &DAffine3) {
        let (form, flash) = (self.doc.entry(id).form, self.record::<record::Flash>(id));
        let half = flash.size.abs() / 2.0;
        let ring = |radius: f64| circle(DVec2::ZERO, radius, self.tolerance);
        let loops = match form {
            1 => vec![ring(half.x)],
            2 => vec![vec![half, half * dvec2(-1.0, 1.0), -half, half * dvec2(1.0, -1.0), half]],
            3 => vec![ring(half.x), ring(half.y)],
            4 => {
                let end = arc(dvec2((half.x - half.y).max(0.0), 0.0), half.y, -FRAC_PI_2, PI, self.tolerance);
                vec![end.iter().copied().chain(end.iter().map(|&point| -point)).chain([end[0]]).collect()]
            }
            _ => self.flashed_area(id, flash.area),
        };
        let turn = if (1..=4).contains(&form) { flash.rotation } else { 0.0 };
        let mut ink = Ink::default();
        let mut pen = ink.pen(*space, 0.0);
        let mut pen = pen.placed(DAffine2::from_angle_translation(turn, flash.position));
        pen.flood(&loops);
        loops.into_iter().for_each(|outline| pen.stroke(outline));
        self.mark(id, ink);
    }

    /// The outline of a closed curve, or the outlines of a sectioned area.
    fn flashed_area(&mut self, id: EntityId, link: record::Link) -> Vec<Vec<DVec2>> {
        let Some(area) = link.target(self.doc) else {
            self.warn(
                id,
                Code::AnnotationIncomplete,
                format!("parameter {} points to no closed area", link.index),
            );
            return Vec::new();
        };
        let mut curves = vec![area];
        if self.doc.entry(area).kind == kind::SECTIONED_AREA {
            let record::SectionedArea { boundary, islands, .. } = self.record(area);
            curves =
                [boundary].into_iter().chain(islands).filter_map(|curve| curve.target(self.doc)).collect();
        }
        let loops: Vec<_> = curves.into_iter().filter_map(|curve| self.outline(curve)).collect();
        in_their_plane(&loops).map(|(_, loops)| loops).unwrap_or_default()
    }
}
