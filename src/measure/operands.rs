//! The true surfaces of a CSG solid. Its operands have them; where they are trimmed, only the mesh knows.

use std::sync::Arc;

use glam::DVec3;
use rustc_hash::FxHashSet;

use super::least::least;
use super::placed_scene::{PlacedScene, Spot};
use crate::geometry::{Chart, SolidStep, Surface};
use crate::mesh::{EdgeKind, Mesh, MeshEdge, position_key};
use crate::shapes::Shapes;

/// The surfaces of all the operands, in the world.
pub(super) fn operand_surfaces(model: &PlacedScene, spot: Spot, shapes: &Shapes) -> Vec<Arc<Surface>> {
    let solid = shapes.reader().solid(model.item(spot).entity).ok();
    let Some(((steps, own), placement)) = solid.zip(model.world_from_entity(spot)) else { return Vec::new() };
    let faces = steps
        .into_iter()
        .flat_map(|step| if let SolidStep::Operand(faces) = step { faces } else { Vec::new() });
    faces
        .map(|mut face| {
            face.transform(&(placement * own));
            face.surface
        })
        .collect()
}

/// Those of `surfaces` on which all of `points` lie to within `slack`, the nearest first.
pub(super) fn surfaces_through<'a>(
    surfaces: &'a [Arc<Surface>],
    points: &[DVec3],
    slack: f64,
) -> Vec<&'a Arc<Surface>> {
    let miss = |surface: &'a Arc<Surface>| {
        let chart = Chart::new(surface, slack * 1e-2);
        let mut misses =
            points.iter().step_by(points.len() / 6 + 1).map(|&point| chart.project(point, slack * 1e-3).1);
        Some((misses.try_fold(0.0, |sum, miss| (miss <= slack).then_some(sum + miss))?, surface))
    };
    let mut found: Vec<(f64, _)> = surfaces.iter().filter_map(miss).collect();
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found.into_iter().map(|(_, surface)| surface).collect()
}

/// The points of a drawn edge, moved to where the surfaces along it meet; none unless they do.
pub(super) fn onto_crossing(surfaces: &[Arc<Surface>], points: &[DVec3], slack: f64) -> Option<Vec<DVec3>> {
    let charts: Vec<Chart> = surfaces_through(surfaces, points, slack)
        .into_iter()
        .map(|surface| Chart::new(surface, slack * 1e-2))
        .collect();
    let settle = |&drawn: &DVec3| {
        let mut point = drawn;
        for _ in 0..40 {
            let mut moved = 0.0;
            for chart in &charts {
                let (uv, distance) = chart.project(point, slack * 1e-9);
                (point, moved) = (chart.point(uv), moved + distance);
            }
            if moved <= slack * 1e-7 {
                return Some(point);
            }
        }
        None
    };
    points.iter().map(settle).collect::<Option<_>>().filter(|_| charts.len() > 1)
}

/// The face of a solid's mesh that holds the triangle whose corners cost least. Faces share no vertices.
pub(super) fn face_of(mesh: &Mesh, cost: impl Fn([DVec3; 3]) -> f64) -> Option<Mesh> {
    let (start, _) = least(mesh.triangles.iter().zip(mesh.corners()), |(_, corners)| cost(*corners))?;
    let mut users = vec![Vec::new(); mesh.positions.len()];
    for triangle in &mesh.triangles {
        triangle.iter().for_each(|&corner| users[corner as usize].push(triangle));
    }
    let (mut face, mut renumbered) = (Mesh::default(), vec![None; mesh.positions.len()]);
    let mut pending = vec![start[0] as usize];
    while let Some(vertex) = pending.pop() {
        if renumbered[vertex].is_none() {
            renumbered[vertex] = Some(face.positions.len() as u32);
            face.positions.push(mesh.positions[vertex]);
            pending.extend(users[vertex].iter().flat_map(|triangle| triangle.map(|corner| corner as usize)));
        }
    }
    let renumber = |&[a, b, c]: &[u32; 3]| {
        Some([renumbered[a as usize]?, renumbered[b as usize]?, renumbered[c as usize]?])
    };
    face.triangles = mesh.triangles.iter().filter_map(renumber).collect();

    // Its boundary is the sides that none of its triangles runs back along.
    let sides = || face.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let key = |ends: [u32; 2]| ends.map(|end| position_key(face.positions[end as usize]));
    let all: FxHashSet<_> = sides().map(key).collect();
    let boundary = sides().filter(|&[from, to]| !all.contains(&key([to, from])));
    face.edges = boundary.map(|ends| MeshEdge { vertices: ends.into(), kind: EdgeKind::Shared }).collect();
    Some(face)
}
