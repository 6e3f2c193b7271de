//! The form of a surface of any kind.

use glam::{DVec2, DVec3, dvec2};

use super::algebra::{Leeway, extent, mean, tidy};
use super::{Circle, FaceForm};
use crate::geometry::{Analytic, AnalyticShape, Range, Surface, steps};

/// Where, each way, the first look is taken. Uneven, so that no symmetry of the shape repeats a sample.
const FIRST_LOOK: [f64; 6] = [0.02, 0.19, 0.37, 0.58, 0.79, 0.98];
/// The most lines, each way, along which a form is confirmed.
const MAX_LINES: usize = 512;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Recognised {
    /// Never [`FaceForm::Other`].
    pub(crate) form: FaceForm,
    /// Whether Su × Sv points the way of the form's own normal. For a plane it always does.
    pub(crate) agrees: bool,
    /// The greatest distance between the two that was found.
    pub(crate) error: f64,
}

impl Surface {
    /// The form that the part over `window`, such as [`Self::domain`], lies within `tolerance` of.
    pub(crate) fn recognise(&self, window: [Range; 2], tolerance: f64) -> Option<Recognised> {
        let window = window.map(|[low, high]| match (low.is_finite(), high.is_finite()) {
            (true, true) => [low, high],
            (true, false) => [low, low + low.abs().max(1.0)],
            (false, true) => [high - high.abs().max(1.0), high],
            (false, false) => [-1.0, 1.0],
        });
        let [us, vs] = window.map(|[low, high]| FIRST_LOOK.map(|share| low + (high - low) * share));
        let look = |uv: DVec2| {
            let at = self.derivatives(uv);
            Some((at.point, at.normal()?))
        };
        let mut looks = vs.iter().flat_map(|&v| us.map(|u| dvec2(u, v))).filter_map(look);
        let found = |form: FaceForm, (point, normal): (DVec3, DVec3), error: f64| Recognised {
            form,
            agrees: form.height_and_normal(point).1.dot(normal) > 0.0,
            error,
        };
        if let Some(form) = self.stated_form() {
            return Some(found(form, looks.next()?, 0.0));
        }
        let (points, normals): (Vec<DVec3>, Vec<DVec3>) = looks.unzip();
        if points.len() < us.len() * vs.len() / 2 {
            return None;
        }
        let leeway = Leeway::of(tolerance);
        let form =
            Some(FaceForm::through(&points, &normals, leeway)).filter(|&form| form != FaceForm::Other)?;
        let [us, vs] = [0, 1].map(|axis| self.lines(axis, window[axis]));
        let (limit, mut error) = (form.limit(leeway, mean(&points), extent(&points)), 0.0_f64);
        for distance in self.grid(&us, &vs).into_iter().map(|point| form.distance(point)) {
            error = error.max(Some(distance).filter(|&distance| distance <= limit)?);
        }
        Some(found(form, (points[0], normals[0]), error))
    }

    /// Parameters so close that no bump hides between them.
    fn lines(&self, axis: usize, range: Range) -> Vec<f64> {
        let probes = self.probes(axis, range);
        if probes.len() * 2 > MAX_LINES {
            return steps(range[0], range[1], MAX_LINES).collect();
        }
        let halves = probes.windows(2).flat_map(|ends| [ends[0].midpoint(ends[1]), ends[1]]);
        [range[0]].into_iter().chain(halves).collect()
    }

    /// The form of a plane or an analytic surface, unless its frame distorts it.
    fn stated_form(&self) -> Option<FaceForm> {
        let Analytic { frame, shape } = match self {
            Self::Plane(plane) => {
                return Some(FaceForm::Plane { point: plane.origin, normal: tidy(plane.x.cross(plane.y))? });
            }
            Self::Analytic(analytic) => analytic,
            _ => return None,
        };
        let (centre, axis, scale) = (frame.translation, tidy(frame.z_axis)?, frame.z_axis.length());
        let gram = frame.matrix3.transpose() * frame.matrix3 / (scale * scale);
        if !gram.abs_diff_eq(glam::DMat3::IDENTITY, 1e-9) {
            return None;
        }
        let circle = |radius: f64| Circle { centre, axis, radius: radius.abs() * scale };
        Some(match *shape {
            AnalyticShape::Cylinder { radius } | AnalyticShape::Cone { radius, slope: 0.0 } => {
                FaceForm::Cylinder(circle(radius))
            }
            AnalyticShape::Cone { radius, slope } => FaceForm::Cone {
                apex: centre - frame.z_axis * (radius / slope),
                axis: axis * slope.signum(),
                half_angle: slope.abs().atan(),
            },
            AnalyticShape::Sphere { radius } => FaceForm::Sphere { centre, radius: radius.abs() * scale },
            AnalyticShape::Torus { major, minor } => {
                FaceForm::Torus { ring: circle(major), minor: minor.abs() * scale }
            }
        })
    }
}
