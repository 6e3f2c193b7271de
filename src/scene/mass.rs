//! Area, volume and centre of mass, from a scene's triangles.

use glam::{DAffine3, DMat3, DVec3};
use rayon::prelude::*;

use super::{ItemKind, Part, Scene, Shape};
use crate::mesh::Mesh;

/// In the file's units, for every placed copy.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct MassProperties {
    pub(crate) area: f64,
    /// Of the closed shells only.
    pub(crate) volume: f64,
    /// Of that volume, if there is any.
    pub(crate) centre: Option<DVec3>,
    /// Edges of faces that no other face meets.
    pub(crate) open_edges: usize,
    pub(crate) faces: usize,
    pub(crate) triangles: usize,
}

fn meshes(part: &Part) -> impl Iterator<Item = &Mesh> {
    let solid = part.items.iter().filter(|item| item.kind != ItemKind::Annotation);
    solid
        .filter_map(|item| if let Shape::Mesh(mesh) = &item.shape { Some(&**mesh) } else { None })
        .filter(|mesh| !mesh.spare)
}

pub(crate) fn mass_properties(scene: &Scene) -> MassProperties {
    let parts: Vec<MassProperties> = scene.parts.par_iter().map(of_part).collect();
    let (mut total, mut moment) = (MassProperties::default(), DVec3::ZERO);
    for instance in &scene.instances {
        let (part, matrix) = (&parts[instance.part], &instance.world_from_part);
        total.area += even_area_scale(matrix).map_or_else(
            || stretched_area(&scene.parts[instance.part], matrix.matrix3),
            |scale| part.area * scale,
        );
        let volume = part.volume * matrix.matrix3.determinant().abs();
        total.volume += volume;
        moment += part.centre.map_or(DVec3::ZERO, |centre| matrix.transform_point3(centre) * volume);
        total.open_edges += part.open_edges;
        total.faces += part.faces;
        total.triangles += part.triangles;
    }
    MassProperties { centre: (total.volume > 0.0).then(|| moment / total.volume), ..total }
}

/// The factor on every area, unless the matrix scales unevenly.
fn even_area_scale(matrix: &DAffine3) -> Option<f64> {
    let gram = matrix.matrix3.transpose() * matrix.matrix3;
    gram.abs_diff_eq(DMat3::IDENTITY * gram.x_axis.x, gram.x_axis.x * 1e-5).then_some(gram.x_axis.x)
}

fn stretched_area(part: &Part, matrix: DMat3) -> f64 {
    meshes(part)
        .flat_map(Mesh::corners)
        .map(|[a, b, c]| (matrix * (b - a)).cross(matrix * (c - a)).length() / 2.0)
        .sum()
}

fn of_part(part: &Part) -> MassProperties {
    let origin = meshes(part).find_map(|mesh| mesh.positions.first().copied()).unwrap_or_default();
    let (mut total, mut moment) = (MassProperties::default(), DVec3::ZERO);
    for mesh in meshes(part) {
        total.area += mesh.area();
        total.open_edges += mesh.open_edges();
        total.faces += 1;
        total.triangles += mesh.triangles.len();
        for corners in mesh.triangles.iter().filter(|_| mesh.closed) {
            let [a, b, c] = corners.map(|corner| mesh.positions[corner as usize] - origin);
            let [na, nb, nc] = corners.map(|corner| mesh.normals[corner as usize].as_dvec3());
            let cone = a.dot(b.cross(c)) / 6.0;
            // The true surface bows over each edge by an eighth of its length times the turn of the normal.
            let bows = ((b - a).dot(nb - na) + (c - b).dot(nc - nb) + (a - c).dot(na - nc)) / 8.0;
            let cap = (b - a).cross(c - a).length() / 2.0 * bows / 3.0;
            total.volume += cone + cap;
            moment += (a + b + c) * (cone / 4.0 + cap / 3.0);
        }
    }
    MassProperties { centre: (total.volume > 0.0).then(|| origin + moment / total.volume), ..total }
}
