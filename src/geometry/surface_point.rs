//! What any surface gives at one place.

use glam::{DAffine3, DVec3};

/// A point with the partial derivatives there.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct SurfacePoint {
    pub(crate) point: DVec3,
    pub(crate) du: DVec3,
    pub(crate) dv: DVec3,
}

impl SurfacePoint {
    /// None where the derivatives vanish or are parallel.
    pub(crate) fn normal(&self) -> Option<DVec3> {
        self.du.cross(self.dv).try_normalize()
    }

    pub(crate) fn along(&self, axis: usize) -> DVec3 {
        if axis == 0 { self.du } else { self.dv }
    }

    pub(super) fn transformed(self, matrix: &DAffine3) -> Self {
        Self {
            point: matrix.transform_point3(self.point),
            du: matrix.matrix3 * self.du,
            dv: matrix.matrix3 * self.dv,
        }
    }
}
