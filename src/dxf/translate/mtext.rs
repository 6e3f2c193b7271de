//! `MTEXT`, and the feature control frames of `TOLERANCE`.

use glam::{DAffine3, DVec2, DVec3};
use rustc_hash::FxHashMap;

use super::Translator;
use super::angle::heading;
use super::dimension_style::{GAP, TEXT_HEIGHT};
use super::markup::Ink;
use super::note::{Baseline, Run};
use super::pen::{Pen, plane_of};
use super::text::EMBEDDED_OBJECT;
use super::typeset::{Frame, Typeset, typeset};
use crate::dxf::groups::Group;
use crate::dxf::record::{Fields, Record};
use crate::dxf::survey::long_text;
use crate::iges::{EntityId, kind, params};
use crate::shapes::write::Entity;

const FEATURE_CONTROL_FRAME: i32 = 3;

/// The baseline from point `origin` along `direction`, both of the world, in the coordinates of `plane`.
pub(super) fn baseline_in(plane: &DAffine3, origin: DVec3, direction: Option<DVec3>) -> Baseline {
    let plane_from_world = plane.matrix3.transpose();
    let degrees = (plane_from_world * direction.unwrap_or(DVec3::X)).truncate().to_angle().to_degrees();
    Baseline { origin: plane_from_world * origin, degrees, ..Baseline::default() }
}

impl Translator<'_> {
    pub(super) fn mtext(&mut self, pen: Pen, groups: &[Group]) {
        let columns = groups.iter().skip(1).position(|group| group.code == EMBEDDED_OBJECT);
        let groups = &groups[..columns.map_or(groups.len(), |at| at + 1)];
        let attachment = groups.int(71).clamp(1, 9) - 1;
        let frame = Frame {
            width: groups.positive(41),
            anchor: DVec2::new((attachment % 3) as f64, (attachment / 3) as f64) / 2.0,
            line_spacing: groups.positive(44).unwrap_or(1.0),
        };
        let face = self.typeface(self.text_style(groups), groups.positive(40));
        let set = typeset(&self.survey.charset.decode(&long_text(groups)), face, frame);
        let plane = plane_of(groups);
        let pen = self.in_frame(pen, plane);
        let turned = groups.group(50).map(|angle| plane.transform_vector3(heading(angle.real()).extend(0.0)));
        self.set_down(pen, &baseline_in(&plane, groups.point(10), groups.direction(11).or(turned)), set);
    }

    /// One note for each colour.
    pub(super) fn set_down(&mut self, pen: Pen, baseline: &Baseline, set: Typeset) {
        let (mut notes, mut places) = (Vec::<(Pen, Vec<Run>)>::new(), FxHashMap::default());
        for (ink, run) in set.runs {
            let pen = self.inked(pen, ink);
            let place = *places.entry(pen.entry.colour).or_insert_with(|| {
                notes.push((pen, Vec::new()));
                notes.len() - 1
            });
            notes[place].1.push(run);
        }
        for (pen, runs) in notes {
            self.note(pen, baseline, &runs);
        }
        for (ink, ends) in set.rules {
            let pen = self.inked(pen, ink).unbroken().annotating();
            let [start, end] = ends.map(|end| baseline.place(end));
            self.add(pen, Entity::line(start, end));
        }
    }

    fn inked(&mut self, mut pen: Pen, ink: Ink) -> Pen {
        let colour = match ink {
            Ink::Entity => None,
            Ink::Index(index) => self.explicit_colour(index, None),
            Ink::True(rgb) => Some(self.writer.colour(rgb)),
        };
        pen.entry.colour = colour.map_or(pen.entry.colour, |colour| self.as_own(colour));
        pen
    }

    pub(super) fn rectangle(
        &mut self,
        pen: Pen,
        baseline: &Baseline,
        centre: DVec2,
        half: DVec2,
    ) -> EntityId {
        let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0]];
        let corners = corners.map(|corner| baseline.place(centre + half * DVec2::from(corner)).truncate());
        self.add(pen, Entity::flat_path(&corners, baseline.origin.z, true))
    }

    /// Rows of boxes; `%%v` ends a box.
    pub(super) fn tolerance(&mut self, pen: Pen, record: &Record) {
        let style = self.dimension_style(record);
        let (face, gap) = (self.dimension_face(&style), style.length(GAP).abs());
        let half_height = style.length(TEXT_HEIGHT).max(face.height / 2.0 + gap);
        let plane = plane_of(record);
        let baseline = baseline_in(&plane, record.point(10), record.direction(11));
        let pen = self.in_frame(pen.unbroken().annotating(), plane);

        let (mut runs, mut boxes) = (Vec::new(), Vec::new());
        let source = self.survey.charset.decode(record.name(1)).replace("^J", "\n").replace("%%V", "%%v");
        for (row, cells) in source.lines().enumerate() {
            let mut left = DVec2::new(0.0, -2.0 * half_height * row as f64);
            for cell in cells.split("%%v").map(|cell| typeset(cell, face, Frame::anchored(0.5, 0.5))) {
                if cell.runs.is_empty() {
                    continue;
                }
                let half = DVec2::new((cell.size.x / 2.0 + gap).max(half_height), half_height);
                let centre = left + DVec2::X * half.x;
                runs.extend(cell.runs.into_iter().map(|(_, run)| Run { start: run.start + centre, ..run }));
                boxes.push(self.rectangle(pen.child(), &baseline, centre, half));
                left.x += 2.0 * half.x;
            }
        }
        if !runs.is_empty() {
            let note = self.note(pen.child(), &baseline, &runs);
            self.add(
                pen,
                Entity::new(kind::SYMBOL, FEATURE_CONTROL_FRAME, params![note, boxes.len(), boxes, 0_usize]),
            );
        }
    }
}
