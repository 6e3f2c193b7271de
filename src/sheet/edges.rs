//! The lines by which a plotter shows a shaded face: its edges, its silhouettes, and where it is cut.

use glam::{DVec3, DVec4};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Projection;
use super::projection::{Clipper, crossing};
use crate::drafting::join;
use crate::mesh::{EdgeKind, Mesh, Polylines, position_key};

/// A triangle whose cosine to the line of sight is less than this is edge on, and counts as facing away.
const EDGE_ON: f64 = 1e-6;

/// The mesh's edges and cuts. `positions` are its own, in view space.
pub(super) fn edges(
    mesh: &Mesh,
    positions: &[DVec3],
    projection: &Projection,
    clipper: &Clipper,
) -> Polylines {
    let mut segments = Vec::new();
    // The sides of the picture only crop it; they leave no cut to be seen.
    let cuts = |plane: &&DVec4| (plane.x == 0.0 && plane.y == 0.0) || projection.section == Some(**plane);
    for &plane in clipper.planes.iter().filter(cuts) {
        let corners = mesh.triangles.iter().map(|triangle| triangle.map(|index| positions[index as usize]));
        segments.extend(corners.filter_map(|corners| cut(corners, plane, clipper)));
    }
    let mut lines = join(&segments);
    for edge in mesh.edges.iter().filter(|edge| edge.kind != EdgeKind::Seam) {
        lines.push(edge.vertices.iter().map(|&index| positions[index as usize]));
    }
    lines
}

fn sides(triangle: [u32; 3]) -> [[u32; 2]; 3] {
    let [a, b, c] = triangle;
    [[a, b], [b, c], [c, a]]
}

/// The sides between a triangle that faces the viewer and one that does not, CAD edges aside.
///
/// In the picture, each has the mesh on its left.
pub(super) fn silhouettes(mesh: &Mesh, positions: &[DVec3], projection: &Projection) -> Polylines {
    let faces_viewer = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|index| positions[index as usize]);
        let (normal, sight) = ((b - a).cross(c - a), projection.towards_viewer(a));
        normal.dot(sight) > EDGE_ON * normal.length() * sight.length()
    };
    let (front, back): (Vec<[u32; 3]>, Vec<[u32; 3]>) =
        mesh.triangles.iter().copied().partition(faces_viewer);
    if front.is_empty() || back.is_empty() {
        return Polylines::default();
    }
    // A seam has each of its points twice.
    let mut first_at = FxHashMap::default();
    let welded: Vec<u32> = mesh
        .positions
        .iter()
        .zip(0..)
        .map(|(&point, index)| *first_at.entry(position_key(point)).or_insert(index))
        .collect();
    let weld = |side: [u32; 2]| side.map(|index| welded[index as usize]);

    let mut behind: FxHashSet<[u32; 2]> = back.into_iter().flat_map(sides).map(weld).collect();
    for edge in mesh.edges.iter().filter(|edge| edge.kind != EdgeKind::Seam) {
        for pair in edge.vertices.windows(2) {
            behind.remove(&weld([pair[0], pair[1]]));
            behind.remove(&weld([pair[1], pair[0]]));
        }
    }
    let turning = front.into_iter().flat_map(sides).map(weld).filter(|&[a, b]| behind.contains(&[b, a]));
    join(&turning.map(|side| side.map(|index| positions[index as usize])).collect::<Vec<_>>())
}

fn cut(corners: [DVec3; 3], plane: DVec4, clipper: &Clipper) -> Option<[DVec3; 2]> {
    let [a, b, c] = corners;
    let leaving = |sides: [[DVec3; 2]; 3]| {
        let [from, to] =
            sides.into_iter().find(|&[from, to]| clipper.keeps(plane, from) && !clipper.keeps(plane, to))?;
        Some(crossing(plane, from, to))
    };
    Some([leaving([[a, b], [b, c], [c, a]])?, leaving([[b, a], [c, b], [a, c]])?])
}
