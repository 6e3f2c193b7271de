//! Moving meshes into the output's space.

use glam::{DAffine3, DMat3, DVec3, Vec3};

use crate::export::meshed::Meshed;
use crate::scene::Instance;

/// Moves a mesh so that its triangles and normals still face outward.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    matrix: DAffine3,
    for_normals: DMat3,
    mirrors: bool,
}

impl Placement {
    /// From an instance's part to the output.
    pub(super) fn of(model: &Meshed, instance: &Instance) -> Self {
        Self::new(DAffine3::from_scale(DVec3::splat(model.scale)) * instance.world_from_part)
    }

    pub(super) fn new(matrix: DAffine3) -> Self {
        let DMat3 { x_axis: x, y_axis: y, z_axis: z } = matrix.matrix3;
        let mirrors = matrix.matrix3.determinant() < 0.0;
        // The cofactors, which exist even where the inverse does not.
        let cofactors = DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y));
        Self { matrix, for_normals: if mirrors { -cofactors } else { cofactors }, mirrors }
    }

    pub(super) fn point(&self, point: DVec3) -> DVec3 {
        self.matrix.transform_point3(point)
    }

    pub(super) fn normal(&self, normal: Vec3) -> Vec3 {
        (self.for_normals * normal.as_dvec3()).normalize_or(DVec3::Z).as_vec3()
    }

    pub(super) fn triangle(&self, [a, b, c]: [u32; 3]) -> [u32; 3] {
        if self.mirrors { [a, c, b] } else { [a, b, c] }
    }
}
