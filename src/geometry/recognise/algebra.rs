//! The small least-squares problems behind the fits, and how closely a fit must hold.

use glam::{DMat3, DVec3};

use crate::geometry::Bounds;

/// How far from a circle or sphere points may be, in radii. It admits the cubic arcs that many writers use.
pub(super) const ROUND: f64 = 3e-4;
/// How far from a line or plane points may be, as a share of their extent, however wide the tolerance.
pub(super) const STRAIGHT: f64 = 1e-4;

/// How far points may lie from a form. A shape that is small beside these distances is held to less.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Leeway {
    straight: f64,
    round: f64,
}

impl Leeway {
    pub(crate) fn of(tolerance: f64) -> Self {
        Self { straight: tolerance, round: tolerance }
    }

    /// For naming the shape through `points` as its designer would, rather than for replacing it.
    pub(crate) fn by_eye(points: &[DVec3]) -> Self {
        Self { straight: extent(points) * 1e-6, round: f64::INFINITY }
    }

    pub(super) fn straight(self, size: f64) -> f64 {
        self.straight.min(size * STRAIGHT)
    }

    /// Any curve is nearly round over a short enough stretch, so the less a shape of this `size` bulges,
    /// the better it must agree.
    pub(super) fn round(self, radius: f64, size: f64) -> f64 {
        let bulge = size * size / (8.0 * radius);
        self.round.min(radius * ROUND).min(bulge * ROUND * 4.0)
    }
}

pub(super) fn extent(points: &[DVec3]) -> f64 {
    Bounds::of(points.iter().copied()).diagonal()
}

pub(super) fn mean(points: &[DVec3]) -> DVec3 {
    points.iter().sum::<DVec3>() / points.len() as f64
}

/// a bᵀ
pub(super) fn outer(a: DVec3, b: DVec3) -> DMat3 {
    DMat3::from_cols(a * b.x, a * b.y, a * b.z)
}

/// The unit vector that a symmetric matrix with no negative eigenvalue shortens most, by Jacobi's rotations.
pub(super) fn least_direction(mut matrix: DMat3) -> Option<DVec3> {
    let mut vectors = DMat3::IDENTITY;
    for (p, q) in [(0, 1), (0, 2), (1, 2)].into_iter().cycle().take(18) {
        let (off, spread) = (matrix.col(p)[q], matrix.col(q)[q] - matrix.col(p)[p]);
        if off == 0.0 {
            continue;
        }
        let ratio = spread / (2.0 * off);
        let tan = ratio.signum() / (ratio.abs() + (ratio * ratio + 1.0).sqrt());
        let cos = (tan * tan + 1.0).sqrt().recip();
        let mut turn = DMat3::IDENTITY;
        (turn.col_mut(p)[p], turn.col_mut(p)[q]) = (cos, -tan * cos);
        (turn.col_mut(q)[p], turn.col_mut(q)[q]) = (tan * cos, cos);
        matrix = turn.transpose() * matrix * turn;
        vectors *= turn;
    }
    let least = DVec3::new(matrix.x_axis.x, matrix.y_axis.y, matrix.z_axis.z).min_position();
    tidy(vectors.col(least))
}

/// The unit vector, without the components that are only rounding.
pub(super) fn tidy(direction: DVec3) -> Option<DVec3> {
    let unit = direction.try_normalize()?;
    DVec3::select(unit.abs().cmplt(DVec3::splat(1e-13)), DVec3::ZERO, unit).try_normalize()
}

/// The x that best satisfies `row · x = value` for all rows. An unknown that no row bears on stays zero.
pub(crate) fn least_squares<const N: usize>(rows: impl Iterator<Item = ([f64; N], f64)>) -> [f64; N] {
    let (mut matrix, mut sums) = ([[0.0; N]; N], [0.0; N]);
    for (row, value) in rows {
        for i in 0..N {
            (0..N).for_each(|j| matrix[i][j] += row[i] * row[j]);
            sums[i] += row[i] * value;
        }
    }
    // The matrix is symmetric and has no negative eigenvalue, so elimination needs no pivoting.
    let floors: [f64; N] = std::array::from_fn(|i| matrix[i][i] * 1e-14);
    for i in 0..N {
        if matrix[i][i] <= floors[i] {
            (matrix[i], sums[i]) = ([0.0; N], 0.0);
            matrix[i][i] = 1.0;
            continue;
        }
        for below in i + 1..N {
            let factor = matrix[below][i] / matrix[i][i];
            (i..N).for_each(|j| matrix[below][j] -= factor * matrix[i][j]);
            sums[below] -= factor * sums[i];
        }
    }
    for i in (0..N).rev() {
        sums[i] = (sums[i] - (i + 1..N).map(|j| matrix[i][j] * sums[j]).sum::<f64>()) / matrix[i][i];
    }
    sums
}
