//! New points, lines, arcs and notes.

use std::f64::consts::FRAC_PI_2;

use glam::{DAffine3, DMat3, DQuat, DVec3};

use super::displace::add_matrix;
use super::error::{Edited, ensure};
use super::motion::sin_cos_degrees;
use super::value::{count_characters, tidy, vet_text};
use crate::iges::{DirectoryEntry, Document, EntityId, form, kind, params};

/// A character's width, with the gap after it, over its height.
const CHARACTER_WIDTH: f64 = 0.85;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum NewEntity {
    Point(DVec3),
    Line(DVec3, DVec3),
    /// The angles run anticlockwise about the normal; equal ones make a circle.
    Arc {
        centre: DVec3,
        normal: DVec3,
        radius: f64,
        degrees: [f64; 2],
    },
    Note {
        text: String,
        start: DVec3,
        height: f64,
    },
}

impl NewEntity {
    pub(super) fn noun(&self) -> &'static str {
        match self {
            Self::Point(_) => "a point",
            Self::Line(..) => "a line",
            Self::Arc { .. } => "an arc",
            Self::Note { .. } => "a note",
        }
    }

    pub(super) fn vet(&self, doc: &Document) -> Edited {
        match self {
            Self::Point(_) => Ok(()),
            Self::Line(start, end) => ensure(start != end, || "a line's ends must differ".into()),
            Self::Arc { centre, normal, radius, .. } => {
                ensure(normal.try_normalize().is_some(), || "the normal needs a direction".into())?;
                ensure((centre.length() + radius).is_finite(), || "the arc is too large".into())?;
                ensure(*radius > 0.0, || "the radius must be more than 0".into())
            }
            Self::Note { text, height, .. } => {
                ensure(!text.trim().is_empty(), || "a note needs some text".into())?;
                ensure(*height > 0.0, || "the height must be more than 0".into())?;
                ensure((height * text.len() as f64).is_finite(), || "the note is too large".into())?;
                vet_text(doc, text)
            }
        }
    }

    pub(super) fn add_to(&self, doc: &mut Document) -> EntityId {
        match *self {
            Self::Point(point) => doc.add(DirectoryEntry::new(kind::POINT, 0), params![point, 0]),
            Self::Line(start, end) => {
                doc.add(DirectoryEntry::new(kind::LINE, form::SEGMENT), params![start, end])
            }
            Self::Arc { centre, normal, radius, degrees } => {
                let mut entry = DirectoryEntry::new(kind::CIRCULAR_ARC, 0);
                let mut origin = centre;
                if normal.normalize() != DVec3::Z {
                    let turn = DMat3::from_quat(DQuat::from_rotation_arc(DVec3::Z, normal.normalize()));
                    entry.matrix =
                        add_matrix(doc, DAffine3::from_mat3_translation(turn, centre), 0).pointer() as i32;
                    origin = DVec3::ZERO;
                }
                let ends = degrees.map(sin_cos_degrees);
                let ends =
                    ends.map(|(sin, cos)| [origin.x + radius * cos, origin.y + radius * sin].map(tidy));
                doc.add(entry, params![origin.z, origin.truncate(), ends])
            }
            Self::Note { ref text, start, height } => {
                let mut entry = DirectoryEntry::new(kind::NOTE, 0);
                entry.status.usage = 1;
                let width = tidy(height * CHARACTER_WIDTH * text.chars().count() as f64);
                let id = doc
                    .add(entry, params![1, 0, width, height, 1, FRAC_PI_2, 0.0, 0, 0, start, text.as_str()]);
                count_characters(doc, id);
                id
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;
    use crate::iges::testing::document;
    use crate::shapes;

    #[test]
    fn an_arc_lies_in_the_plane_of_its_normal() {
        let mut doc = document(&[]);
        let (centre, normal) = (dvec3(1.0, 2.0, 3.0), dvec3(0.0, -3.0, 4.0));
        let id = NewEntity::Arc { centre, normal, radius: 2.0, degrees: [0.0, 90.0] }.add_to(&mut doc);
        let curve = shapes::curve(&doc, id).unwrap();
        let spanned = (curve.start() - centre).cross(curve.end() - centre);
        assert!(spanned.distance(normal / 5.0 * 4.0) < 1e-12, "{spanned}");
    }
}
