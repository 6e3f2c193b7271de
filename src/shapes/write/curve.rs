//! Any curve as entities: the same points in the same direction, though not always the same parameters.

use std::f64::consts::TAU;

use glam::{DAffine3, DMat3, DVec2, DVec3};

use super::{Entity, Writer, part_of};
use crate::geometry::{Conic, ConicKind, Curve, Span};
use crate::iges::{DirectoryEntry, EntityId};

/// How near a spline comes to a curve that IGES cannot hold exactly, as a share of the curve's size.
const FIT: f64 = 1e-7;

impl Writer {
    /// None if the curve is degenerate. `entry` must have no matrix.
    pub(crate) fn curve(&mut self, entry: DirectoryEntry, curve: &Curve) -> Option<EntityId> {
        self.stretch(entry, curve, curve.range())
    }

    /// As [`Self::curve`].
    pub(crate) fn span(&mut self, entry: DirectoryEntry, span: &Span) -> Option<EntityId> {
        self.stretch(entry, &span.curve, [span.from, span.to])
    }

    fn stretch(&mut self, entry: DirectoryEntry, curve: &Curve, [from, to]: [f64; 2]) -> Option<EntityId> {
        let is_whole = [from, to] == curve.range();
        let (record, matrix) = match curve {
            Curve::Line(_) => (Entity::line(curve.point(from), curve.point(to)), DAffine3::IDENTITY),
            Curve::Conic(circle) if circle.radius().is_some_and(|radius| radius > 0.0) => {
                let (centre, [start, end], matrix) = placed_arc(circle, from, to);
                (Entity::arc(centre, start, end), matrix)
            }
            Curve::Conic(conic) if let Some(placed) = placed_ellipse(conic, from, to) => placed,
            Curve::Polyline(points) if is_whole => (Entity::path(points), DAffine3::IDENTITY),
            Curve::Nurbs(nurbs) if is_whole => (Entity::nurbs_curve(nurbs), DAffine3::IDENTITY),
            Curve::Composite(composite) if is_whole => {
                if let [only] = composite.spans() {
                    return self.span(entry, only);
                }
                let pieces: Vec<_> =
                    composite.spans().iter().filter_map(|span| self.span(part_of(entry), span)).collect();
                (Entity::composite((!pieces.is_empty()).then_some(&pieces)?), DAffine3::IDENTITY)
            }
            _ => {
                let span = Span { curve: curve.clone(), from, to };
                let converted = span.to_nurbs(span.rough_bounds().diagonal() * FIT)?;
                (Entity::nurbs_curve(&converted.nurbs), DAffine3::IDENTITY)
            }
        };
        let matrix = self.matrix(&matrix);
        Some(self.add(DirectoryEntry { matrix, ..entry }, record))
    }
}

/// Readers know a whole circle or ellipse by its equal ends.
fn end_angles(from: f64, to: f64) -> [f64; 2] {
    [from, if (to - from).abs() < TAU - 1e-9 { to } else { from }]
}

fn frame(x: DVec3, y: DVec3, origin: DVec3) -> DAffine3 {
    DAffine3::from_mat3_translation(DMat3::from_cols(x, y, x.cross(y)), origin)
}

/// The centre and ends of an arc that runs counterclockwise about z, and the matrix that places it.
pub(crate) fn placed_arc(circle: &Conic, from: f64, to: f64) -> (DVec3, [DVec2; 2], DAffine3) {
    let sense = (to - from).signum();
    let [x, y] = [circle.x, circle.y * sense].map(DVec3::normalize);
    let angles = end_angles(from, to);
    if x.z == 0.0 && y.z == 0.0 && x.cross(y).z > 0.0 {
        (circle.centre, angles.map(|t| circle.point_and_derivative(t).0.truncate()), DAffine3::IDENTITY)
    } else {
        let ends = angles.map(|t| DVec2::from_angle(t * sense) * circle.x.length());
        (DVec3::ZERO, ends, frame(x, y, circle.centre))
    }
}

/// None for another conic, and for an ellipse that is safer as a spline.
fn placed_ellipse(ellipse: &Conic, from: f64, to: f64) -> Option<(Entity, DAffine3)> {
    let Conic { x, y, centre, kind: ConicKind::Ellipse, .. } = *ellipse else { return None };
    // The angle at which the major axis lies.
    let phase = (2.0 * x.dot(y)).atan2(x.length_squared() - y.length_squared()) / 2.0;
    let ((sin, cos), sense) = (phase.sin_cos(), (to - from).signum());
    let (major, minor) = (x * cos + y * sin, (y * cos - x * sin) * sense);
    let radii = DVec2::new(major.length(), minor.length());
    let [start, end] = end_angles(from, to).map(|t| DVec2::from_angle((t - phase) * sense) * radii);
    let (x, y) = (major.try_normalize()?, minor.try_normalize()?);
    if start != end {
        return Some((Entity::ellipse(radii, start, end), frame(x, y, centre)));
    }
    // Readers start a whole ellipse on its x axis, whatever its ends say.
    let (side, start) = (start.x.signum(), (start.y.abs() < 1e-9 * radii.y).then_some(DVec2::X * radii.x)?);
    Some((Entity::ellipse(radii, start, start), frame(x * side, y * side, centre)))
}
