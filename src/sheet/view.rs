//! Reading a view (410).

use glam::{DAffine3, DMat3, DVec3};

use super::{Perspective, Projection};
use crate::iges::{Code, Document, EntityId, Finding, Params, kind};
use crate::shapes;

/// Parameters 3 to 8: each side's name, its axis, and whether it is the upper limit.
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
        let params = doc.params(id);
        let mut faults = Vec::new();
        let mut projection = match doc.entry(id).form {
            1 => perspective(&params, &mut faults),
            _ => parallel(doc, id, &params, &mut faults),
        };
        let volume = &mut projection.volume;
        (volume.min, volume.max) = (volume.min.min(volume.max), volume.min.max(volume.max));
        Self {
            name: doc.name(id).unwrap_or_else(|| format!("View {}", params.int(1))),
            scale: Some(params.real(2)).filter(|&scale| scale > 0.0).unwrap_or(1.0),
            projection,
            findings: faults.into_iter().map(|fault| Finding::new(Code::ViewVolume, fault).on(id)).collect(),
        }
    }
}

fn parallel(doc: &Document, id: EntityId, params: &Params, faults: &mut Vec<String>) -> Projection {
    let mut projection = Projection::parallel(shapes::matrix(doc, id));
    for ((name, axis, upper), at) in SIDES.into_iter().zip(3..) {
        if params.int(at) == 0 {
            continue;
        }
        let side = doc.resolve(params.int(at));
        match side.and_then(|side| limit(doc, side, &projection.view_from_model, axis)) {
            Some(limit) if upper => projection.volume.max[axis] = limit,
            Some(limit) => projection.volume.min[axis] = limit,
            None => faults.push(format!("the {name} side is no plane square to the view, and clips nothing")),
        }
    }
    projection
}

/// Where a side of the volume crosses its axis of view space.
fn limit(doc: &Document, side: EntityId, view_from_model: &DAffine3, axis: usize) -> Option<f64> {
    let (params, own) = (doc.params(side), shapes::matrix(doc, side));
    let along_axis = |space: DAffine3| {
        let normal = (space.matrix3.inverse().transpose() * params.vec3(1)).try_normalize()?;
        let point = space.transform_point3(params.vec3(1) * params.real(4) / params.vec3(1).length_squared());
        (normal[axis].abs() > ALIGNED).then(|| point.dot(normal) / normal[axis])
    };
    let limit = match doc.entry(side).kind {
        // Some writers give the planes in view space.
        kind::PLANE => along_axis(*view_from_model * own).or_else(|| along_axis(own)),
        // IGES 1.0 allows a frame of lines.
        kind::LINE => {
            Some((*view_from_model * own).transform_point3(params.vec3(1).midpoint(params.vec3(4)))[axis])
        }
        _ => None,
    };
    limit.filter(|limit| limit.is_finite())
}

fn perspective(params: &Params, faults: &mut Vec<String>) -> Projection {
    let w = params.vec3(3).normalize_or(DVec3::Z);
    let v = params
        .vec3(12)
        .reject_from_normalized(w)
        .try_normalize()
        .unwrap_or_else(|| w.any_orthonormal_vector());
    let axes = DAffine3::from_mat3(DMat3::from_cols(v.cross(w), v, w).transpose());
    let mut projection = Projection::parallel(axes * DAffine3::from_translation(-params.vec3(6)));

    let (eye, plane) = (projection.view_from_model.transform_point3(params.vec3(9)), params.real(15));
    if eye.z > plane {
        projection.perspective = Some(Perspective { eye, plane });
    } else {
        faults.push("the eye is not in front of the view plane, so the view is drawn in parallel".into());
    }
    for (axis, at) in [(0, 16), (1, 18)] {
        if params.real(at) != params.real(at + 1) {
            (projection.volume.min[axis], projection.volume.max[axis]) =
                (params.real(at), params.real(at + 1));
        }
    }
    if matches!(params.int(20), 1 | 3) {
        projection.volume.min.z = params.real(21);
    }
    if matches!(params.int(20), 2 | 3) {
        projection.volume.max.z = params.real(22);
    }
    projection
}
