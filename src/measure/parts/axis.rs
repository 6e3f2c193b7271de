//! The axis of a round face, and places about it.

use std::f64::consts::{PI, TAU};

use glam::DVec3;

use crate::geometry::{FaceForm, Range, Surface};
use crate::measure::workpiece::Facing;

/// Directions that differ by fewer radians than this were meant to be the same.
pub(super) const ALIGNED: f64 = 2e-3;

#[derive(Debug, Clone, Copy)]
pub(super) struct Axis {
    pub(super) origin: DVec3,
    /// A unit vector.
    pub(super) direction: DVec3,
}

impl Axis {
    pub(super) fn of(form: FaceForm) -> Option<Self> {
        match form {
            FaceForm::Cylinder(circle) | FaceForm::Torus { ring: circle, .. } => {
                Some(Self { origin: circle.centre, direction: circle.axis })
            }
            FaceForm::Cone { apex, axis, .. } => Some(Self { origin: apex, direction: axis }),
            FaceForm::Plane { .. } | FaceForm::Sphere { .. } | FaceForm::Other => None,
        }
    }

    /// Of a face that the file gives as a surface of revolution, whatever its profile.
    pub(super) fn of_revolution(face: &Facing) -> Option<Self> {
        let Surface::Revolution(turned) = &*face.region.as_ref()?.surface else { return None };
        Some(Self { origin: turned.frame.translation, direction: turned.frame.z_axis.try_normalize()? })
    }

    pub(super) fn height(self, point: DVec3) -> f64 {
        (point - self.origin).dot(self.direction)
    }

    pub(super) fn point(self, height: f64) -> DVec3 {
        self.origin + self.direction * height
    }

    /// From the axis straight out to `point`.
    pub(super) fn spoke(self, point: DVec3) -> DVec3 {
        (point - self.origin).reject_from_normalized(self.direction)
    }

    pub(super) fn radius(self, point: DVec3) -> f64 {
        self.spoke(point).length()
    }

    /// Whether it is the same line as `other`, either way round.
    pub(super) fn is_along(self, other: Self, tolerance: f64) -> bool {
        self.direction.cross(other.direction).length() <= ALIGNED && other.radius(self.origin) <= tolerance
    }

    pub(super) fn is_square_to(self, form: FaceForm) -> bool {
        matches!(form, FaceForm::Plane { normal, .. } if normal.cross(self.direction).length() <= ALIGNED)
    }

    /// The share of a whole turn that faces take up together.
    pub(super) fn coverage<'f>(self, faces: impl Iterator<Item = &'f Facing>) -> f64 {
        let (x, y) = self.direction.any_orthonormal_pair();
        let angle = |point: DVec3| (point - self.origin).dot(y).atan2((point - self.origin).dot(x));
        let mut arcs: Vec<Range> = Vec::new();
        for [a, b, c] in faces.flat_map(|face| face.mesh.corners()) {
            // A corner may lie on the axis, where it has no angle.
            let middle = (a + b + c) / 3.0;
            let clear =
                [a, b, c].into_iter().filter(|&corner| self.radius(corner) > 1e-3 * self.radius(middle));
            let base = angle(middle);
            let turns = clear.map(|corner| (angle(corner) - base + PI).rem_euclid(TAU) - PI);
            let [low, high] = turns.fold([0.0_f64; 2], |[low, high], turn| [low.min(turn), high.max(turn)]);
            let start = (base + low).rem_euclid(TAU);
            let end = start + high - low;
            arcs.push([start, end.min(TAU)]);
            arcs.extend((end > TAU).then_some([0.0, end - TAU]));
        }
        arcs.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        let add = |(sum, reached): (f64, f64), &[start, end]: &Range| {
            (sum + (end - start.max(reached)).max(0.0), reached.max(end))
        };
        arcs.iter().fold((0.0, 0.0), add).0 / TAU
    }
}
