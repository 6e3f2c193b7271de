//! Where a cylinder, cone, sphere or torus has its seam and poles.
//!
//! A reader works out each edge's course in the surface's parameters. That goes best if the surface's seam
//! lies along the face's own seam, or else clear of the face, and its poles likewise.

use glam::{DAffine3, DMat3, DVec2, DVec3};

use crate::brep::{Brep, EdgeKind, FaceId};
use crate::geometry::{Analytic, AnalyticShape, Chart, Circle, FaceForm, Range};

/// The cosine of the widest angle from its middle at which a patch of a sphere still keeps clear of the poles.
const CAP: f64 = 0.1;

pub(super) struct Siting<'b, 'a> {
    pub(super) brep: &'b Brep<'a>,
    pub(super) face: FaceId,
    /// The face's extent in its own surface's parameters.
    pub(super) window: [Range; 2],
}

impl Siting<'_, '_> {
    /// None for a plane, for a torus that cuts itself, and for a sphere on which no good poles are found.
    pub(super) fn analytic(&self, form: FaceForm) -> Option<Analytic> {
        let middle = self.point([0.5; 2]);
        let (origin, axis, shape) = match form {
            FaceForm::Cylinder(Circle { centre, axis, radius }) => {
                (centre, axis, AnalyticShape::Cylinder { radius })
            }
            FaceForm::Cone { apex, axis, half_angle } => {
                let (height, slope) = ((middle - apex).dot(axis), half_angle.tan());
                let shape = AnalyticShape::Cone { radius: height * slope, slope };
                // A face may lie beyond the apex of the cone that its file names.
                let is_on_it = |point: DVec3| (point - apex).dot(axis) > -self.gap();
                (height > 0.0 && self.boundary().all(is_on_it)).then_some((
                    apex + axis * height,
                    axis,
                    shape,
                ))?
            }
            FaceForm::Sphere { centre, radius } => {
                let axis = self.axis_clear_of_face(centre).or_else(|| self.axis_of_parallels())?;
                (centre, axis, AnalyticShape::Sphere { radius })
            }
            FaceForm::Torus { ring, minor } if ring.radius > minor * (1.0 + 1e-6) => {
                (ring.centre, ring.axis, AnalyticShape::Torus { major: ring.radius, minor })
            }
            _ => return None,
        };
        let spoke = |point: DVec3| (point - origin).reject_from_normalized(axis);
        let x = self.on_seam(&spoke).map_or(-spoke(middle), spoke);
        let x = x.try_normalize().unwrap_or_else(|| axis.any_orthonormal_vector());
        let x = x.reject_from_normalized(axis).try_normalize()?;
        let frame = DAffine3::from_mat3_translation(DMat3::from_cols(x, axis.cross(x), axis), origin);
        Some(Analytic { frame, shape })
    }

    fn gap(&self) -> f64 {
        self.brep.precision.gap
    }

    /// At these shares of the window.
    fn point(&self, shares: [f64; 2]) -> DVec3 {
        let along =
            |axis: usize| self.window[axis][0] + (self.window[axis][1] - self.window[axis][0]) * shares[axis];
        self.brep.faces[self.face].support.chart.point(DVec2::new(along(0), along(1)))
    }

    fn boundary(&self) -> impl Iterator<Item = DVec3> + Clone {
        let sides = self.brep.coedges_of(self.face).map(|coedge| &self.brep.coedges[coedge].side);
        sides.flat_map(|side| &side.samples).map(|sample| sample.point)
    }

    fn seams(&self) -> impl Iterator<Item = &crate::brep::Side<'_>> {
        let coedges = self.brep.coedges_of(self.face).map(|coedge| &self.brep.coedges[coedge]);
        let seams =
            coedges.filter(|coedge| coedge.edge.is_some_and(|edge| self.brep.kind(edge) == EdgeKind::Seam));
        seams.map(|coedge| &coedge.side)
    }

    /// A point of a seam that keeps to one side of the axis, be it the face's own or an added one.
    fn on_seam(&self, spoke: &dyn Fn(DVec3) -> DVec3) -> Option<DVec3> {
        let face = &self.brep.faces[self.face];
        // A torus may wrap round its tube instead.
        let is_apart = |point: &DVec3| spoke(*point).dot(spoke(self.point([0.5; 2]))) < 0.0;
        let along_meridian = self.seams().find_map(|side| {
            let (middle, direction) = face.support.middle(side);
            let (out, ahead) = (spoke(middle.point), spoke(middle.point + direction));
            let sideways = (ahead - out).reject_from(out).length();
            (sideways < 0.5 * direction.length()).then_some(middle.point)
        });
        along_meridian.or_else(|| Some(self.point(Chart::uv(face.wraps?, 0.0, 0.5).into())).filter(is_apart))
    }

    /// For a patch of a sphere that lies well within one half of it.
    fn axis_clear_of_face(&self, centre: DVec3) -> Option<DVec3> {
        let direction = |point: DVec3| (point - centre).normalize_or_zero();
        let middle = direction(self.point([0.5; 2]));
        let is_small = self.brep.faces[self.face].wraps.is_none()
            && self.seams().next().is_none()
            && self.boundary().all(|point| direction(point).dot(middle) > CAP);
        is_small.then(|| middle.any_orthonormal_vector())
    }

    /// The axis of a sphere whose parameter lines run round it one way.
    fn axis_of_parallels(&self) -> Option<DVec3> {
        let normal = |axis: usize, level: f64| {
            let [a, b, c] = [0.1, 0.4, 0.75].map(|share| self.point(Chart::uv(axis, share, level).into()));
            (b - a).cross(c - a).try_normalize()
        };
        (0..2).find_map(|axis| {
            let (first, second) = (normal(axis, 0.35)?, normal(axis, 0.6)?);
            (first.cross(second).length() < 1e-4).then_some(first)
        })
    }
}
