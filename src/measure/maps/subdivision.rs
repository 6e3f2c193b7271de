//! Finer triangles on the same facets, so that values can vary across a large face.

use glam::DVec3;
use rustc_hash::FxHashMap;

use crate::mesh::Mesh;

/// About how many triangles [`subdivided`] gives. Halving a sliver's length makes three of it.
pub(super) fn estimate(mesh: &Mesh, spacing: f64) -> f64 {
    let of_triangle = |[a, b, c]: [DVec3; 3]| {
        let longest = a.distance(b).max(b.distance(c)).max(c.distance(a)) / spacing;
        (1.5 * longest.powf(1.6)).max(3.0 * (b - a).cross(c - a).length() / (spacing * spacing)).max(1.0)
    };
    mesh.corners().map(of_triangle).sum()
}

/// Halves every side that is longer than `spacing`, the longest first.
pub(super) fn subdivided(coarse: &Mesh, spacing: f64) -> Mesh {
    let mut mesh = Mesh { triangles: Vec::new(), grid: Vec::new(), ..coarse.clone() };
    let (mut middles, mut pending) = (FxHashMap::default(), coarse.triangles.clone());
    while let Some(mut corners) = pending.pop() {
        let points = corners.map(|corner| mesh.positions[corner as usize]);
        let lengths = DVec3::from([0, 1, 2].map(|n| points[n].distance(points[(n + 1) % 3])));
        corners.rotate_left(lengths.max_position());
        let [a, b, c] = corners;
        if lengths.max_element() > spacing && spacing > 0.0 {
            let middle = *middles.entry([a.min(b), a.max(b)]).or_insert_with(|| {
                let [a, b] = [a as usize, b as usize];
                mesh.positions.push(mesh.positions[a].midpoint(mesh.positions[b]));
                mesh.normals.push((mesh.normals[a] + mesh.normals[b]).normalize_or(mesh.normals[a]));
                mesh.positions.len() as u32 - 1
            });
            pending.extend([[a, middle, c], [middle, b, c]]);
        } else {
            mesh.triangles.push(corners);
        }
    }
    mesh
}

/// Each vertex moved a little way into its largest triangle, since a ray from an edge grazes the next face.
pub(super) fn inset(mesh: &Mesh) -> Vec<DVec3> {
    let (mut points, mut largest) = (mesh.positions.clone(), vec![0.0; mesh.positions.len()]);
    for (corners, [a, b, c]) in mesh.triangles.iter().zip(mesh.corners()) {
        let size = (b - a).cross(c - a).length_squared();
        for corner in corners.map(|corner| corner as usize) {
            if size > largest[corner] {
                (points[corner], largest[corner]) =
                    (mesh.positions[corner].lerp((a + b + c) / 3.0, 0.1), size);
            }
        }
    }
    points
}
