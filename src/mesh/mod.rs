//! Geometry to polylines and triangles.
//!
//! The faces of a body are meshed in four steps: `outline` samples each face's boundary, `sewing` makes
//! neighbours share those points, `interior` fills each face, and `orient` turns them outward.

mod body;
mod boolean;
mod budget;
mod cdt;
mod demand;
mod interior;
mod model;
mod orient;
mod outline;
mod precision;
mod repair;
mod sampling;
mod sewing;

pub(crate) use body::{FaceMesh, Mesher, batch_size};
pub(crate) use budget::PointBudget;
pub(crate) use model::{EdgeKind, Mesh, MeshEdge, Polylines, Tolerance, position_key};
pub(crate) use precision::Precision;
pub(crate) use repair::Repair;
pub(crate) use sampling::{polyline, span_polyline};

use glam::DVec3;

use crate::geometry::Plane;

/// The area inside an odd number of loops that lie in one plane. Empty if they enclose none.
pub(crate) fn fill(loops: &[Vec<DVec3>]) -> Mesh {
    let plane = loops.iter().find_map(|points| Plane::through_loop(points.iter().copied()));
    let filled = plane.and_then(|plane| interior::fill_flat(&mut interior::Border::of_loops(loops), plane));
    filled.map(|filled| filled.mesh).unwrap_or_default()
}
