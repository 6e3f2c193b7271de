//! The least inside radius, which decides how small a cutter must be.

use glam::DVec3;
use rayon::prelude::*;

use crate::geometry::FaceForm;
use crate::iges::EntityId;
use crate::measure::workpiece::{Form, Gauge};

/// At how many places a free-form face's curvature is taken.
const SAMPLES: usize = 9;

/// The least of some length on a part, and where it is found.
#[derive(Debug, Clone)]
pub(crate) struct Least {
    pub(crate) value: f64,
    pub(crate) position: DVec3,
    pub(crate) entities: Vec<EntityId>,
}

/// Sharp corners have no face, and do not count; nor do cones, or faces that are `in_hole`.
pub(super) fn least_inside_radius(gauge: &Gauge, forms: &[Form], in_hole: &[bool]) -> Option<Least> {
    let faces = &gauge.workpiece.faces;
    let radius_of = |face: usize| match (forms[face].shape, forms[face].hollow) {
        _ if in_hole[face] => None,
        (FaceForm::Cylinder(circle), true) => Some(circle.radius),
        (FaceForm::Sphere { radius, .. } | FaceForm::Torus { minor: radius, .. }, true) => Some(radius),
        (FaceForm::Other, _) => {
            // The median, since a spline's curvature is wild towards its edges, and a fillet's is even.
            let probe = gauge.probe(face)?;
            let bend = |middle| probe.curvatures(probe.under(middle))[1];
            let mut bends: Vec<f64> = faces[face].middles(SAMPLES).into_iter().map(bend).collect();
            bends.retain(|bend| bend.is_finite());
            bends.sort_by(f64::total_cmp);
            let radius = bends.get(bends.len() / 2)?.recip();
            (0.0..gauge.workpiece.bounds.diagonal()).contains(&radius).then_some(radius)
        }
        _ => None,
    };
    let radii: Vec<Option<f64>> = (0..faces.len()).into_par_iter().map(radius_of).collect();
    let value = radii.iter().flatten().copied().reduce(f64::min)?;
    let least =
        || faces.iter().zip(&radii).filter(|(_, radius)| radius.is_some_and(|it| it <= value * 1.001));
    let position = least().find_map(|(face, _)| face.middles(1).pop())?;
    Some(Least { value, position, entities: least().map(|(face, _)| face.entity).collect() })
}
