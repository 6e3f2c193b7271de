//! Reading a view (410).

use glam::{DAffine3, DMat3, DVec3};

use super::{Perspective, Projection};
use crate::iges::{Code, Document, EntityId, Finding, kind, record};
use crate::shapes;

/// In the record's order, each side's name, its axis, and whether it is the upper limit.
const SIDES: [(&str, usize, bool); 6] = [
    ("left", 0, false),
    ("top", 1, true),
    ("right", 0, true),
    ("bottom", 1, false),
    ("back", 2, false),
    ("front", 2, true),
];

/// The least cosine between a clipping plane's normal and its axis.
const ALIGNED: f64 = 0.999;

#[derive(Debug, Clone)]
pub(crate) struct View {
    pub(crate) name: String,
    /// Drawing units for one model unit.
    pub(crate) scale: f64,
    pub(crate) projection: Projection,
    pub(crate) findings: Vec<Finding>,
}

impl View {
    pub(crate) fn read(doc: &Document, id: EntityId) -> Self {
        let record::View { number, scale, perspective: eye, sides } = doc.record(id);
        let mut faults = Vec::new();
        let mut projection = match eye {
            Some(eye) => perspective(&eye, &mut faults),
            None => parallel(doc, id, sides, &mut faults),
        };
        let volume = &mut projection.volume;
        (volume.min, volume.max) = (volume.min.min(volume.max), volume.min.max(volume.max));
        Self {
            name: doc.name(id).unwrap_or_else(|| format!("View {number}")),
            scale: Some(scale.value).filter(|&scale| scale > 0.0).unwrap_or(1.0),
            projection,
            findings: faults.into_iter().map(|fault| Finding::new(Code::ViewVolume, fault).on(id)).collect(),
        }
    }
}

fn parallel(doc: &Document, id: EntityId, sides: [record::Link; 6], faults: &mut Vec<String>) -> Projection {
    let mut projection = Projection::parallel(shapes::matrix(doc, id));
    for ((name, axis, upper), side) in SIDES.into_iter().zip(sides).filter(|(_, side)| !side.is_null()) {
        match side.target(doc).and_then(|side| limit(doc, side, &projection.view_from_model, axis)) {
            Some(limit) if upper => projection.volume.max[axis] = limit,
            Some(limit) => projection.volume.min[axis] = limit,
            None => faults.push(format!("the {name} side is no plane square to the view, and clips nothing")),
        }
    }
    projection
}

/// Where a side of the volume crosses its axis of view space.
fn limit(doc: &Document, side: EntityId, view_from_model: &DAffine3, axis: usize) -> Option<f64> {
    let own = shapes::matrix(doc, side);
    let along_axis = |space: DAffine3| {
        let plane: record::Plane = doc.record(side);
        let normal = (space.matrix3.inverse().transpose() * plane.normal).try_normalize()?;
        let point = space.transform_point3(plane.normal * plane.distance / plane.normal.length_squared());
        (normal[axis].abs() > ALIGNED).then(|| point.dot(normal) / normal[axis])
    };
    let limit = match doc.entry(side).kind {
        // Some writers give the planes in view space.
        kind::PLANE => along_axis(*view_from_model * own).or_else(|| along_axis(own)),
        // IGES 1.0 allows a frame of lines.
        kind::LINE => {
            let record::Line { start, end } = doc.record(side);
            Some((*view_from_model * own).transform_point3(start.midpoint(end))[axis])
        }
        _ => None,
    };
    limit.filter(|limit| limit.is_finite())
}

fn perspective(view: &record::Perspective, faults: &mut Vec<String>) -> Projection {
    let w = view.plane_normal.normalize_or(DVec3::Z);
    let v = view.up.reject_from_normalized(w).try_normalize().unwrap_or_else(|| w.any_orthonormal_vector());
    let axes = DAffine3::from_mat3(DMat3::from_cols(v.cross(w), v, w).transpose());
    let mut projection = Projection::parallel(axes * DAffine3::from_translation(-view.reference_point));

    let (eye, plane) = (projection.view_from_model.transform_point3(view.eye), view.plane_distance);
    if eye.z > plane {
        projection.perspective = Some(Perspective { eye, plane });
    } else {
        faults.push("the eye is not in front of the view plane, so the view is drawn in parallel".into());
    }
    let volume = &mut projection.volume;
    for (axis, [least, greatest]) in
        view.window.into_iter().enumerate().filter(|(_, [least, greatest])| least != greatest)
    {
        (volume.min[axis], volume.max[axis]) = (least, greatest);
    }
    (volume.min.z, volume.max.z) = (view.back.unwrap_or(volume.min.z), view.front.unwrap_or(volume.max.z));
    projection
}
