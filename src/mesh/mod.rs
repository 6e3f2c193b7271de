//! Geometry to polylines and triangles.
//!
//! The faces of a `Brep` are meshed in two steps: `edges` samples each edge once, so that neighbours share those
//! points, and `interior` fills each face.

mod body;
mod boolean;
mod budget;
mod cdt;
mod edges;
mod interior;
mod model;
mod repair;
#[cfg(test)]
mod tests;

pub(crate) use body::{FaceMesh, Mesher, Preview};
pub(crate) use budget::PointBudget;
pub(crate) use model::{Mesh, MeshEdge, Polylines, position_key};
pub(crate) use repair::Repair;

// Meshes are asked for and described in these terms.
pub(crate) use crate::brep::EdgeKind;
pub(crate) use crate::geometry::Tolerance;
pub(crate) use crate::geometry::sampling::{polyline, span_polyline};

use glam::DVec3;

use crate::geometry::Plane;

/// The area inside an odd number of loops that lie in one plane. Empty if they enclose none.
pub(crate) fn fill(loops: &[Vec<DVec3>]) -> Mesh {
    let plane = loops.iter().find_map(|points| Plane::through_loop(points.iter().copied()));
    let filled = plane.and_then(|plane| interior::fill_flat(&mut interior::Border::of_loops(loops), plane));
    filled.map(|filled| filled.mesh).unwrap_or_default()
}
