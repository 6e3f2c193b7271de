//! What the points of a surface at a lattice of probes say of its curvature and twist.

use glam::{DVec3, Vec4};

use crate::geometry::Tolerance;
use crate::geometry::sampling::demand::{Demand, LANES, Steps, demands, raise};

/// A lattice of this many points is worth a second thread.
const SHARED_PROBES: usize = 10_000;

pub(super) struct Lattice {
    /// With u running fastest.
    pub(super) points: Vec<DVec3>,
    pub(super) counts: [usize; 2],
    pub(super) tolerance: Tolerance,
}

/// The most that a stretch between two probes needs, anywhere across the face.
pub(super) struct Need {
    /// In chord tolerances.
    pub(super) length: f64,
    pub(super) by_chord: f64,
    pub(super) by_angle: f64,
}

impl Lattice {
    /// For each stretch along u and along v. The surface is smooth between the probes that `breaks` number.
    pub(super) fn needs(&self, breaks: &[Vec<usize>; 2]) -> [Vec<Need>; 2] {
        let along = |axis: usize| self.bending(axis, &breaks[axis]);
        let bending: [Vec<Demand>; 2] = if self.points.len() < SHARED_PROBES {
            [0, 1].map(along)
        } else {
            rayon::join(|| along(0), || along(1)).into()
        };
        let lengths =
            bending.each_ref().map(|all| all.iter().map(|each| each.length.max_element()).collect());
        let twists = self.twists(&lengths);
        [0, 1].map(|axis| {
            let need = |((demand, twist), &length): ((&Demand, &Vec4), &f32)| Need {
                length: length.into(),
                by_chord: (demand.by_chord_squared.max_element() + twist.max_element()).sqrt().into(),
                by_angle: demand.by_angle.max_element().into(),
            };
            bending[axis].iter().zip(&twists[axis]).zip(&lengths[axis]).map(need).collect()
        })
    }

    /// The steps from `from` to `to` points after each of `starts`.
    #[inline(always)]
    fn steps(&self, starts: [usize; LANES], from: usize, to: usize) -> Steps {
        let step = |lane: usize| self.points[starts[lane] + to] - self.points[starts[lane] + from];
        Steps::new([step(0), step(1), step(2), step(3)], self.tolerance.chord.recip())
    }

    fn bending(&self, axis: usize, breaks: &[usize]) -> Vec<Demand> {
        let strides = [1, self.counts[0]];
        let mut most = vec![Demand::default(); self.counts[axis] - 1];
        for rows in in_lanes(self.counts[1 - axis]) {
            for run in breaks.windows(2) {
                let starts = rows.map(|row| row * strides[1 - axis] + run[0] * strides[axis]);
                let step = |n: usize| self.steps(starts, n * strides[axis], (n + 1) * strides[axis]);
                demands(run[1] - run[0], step, self.tolerance.angle, |n, found| {
                    let most = &mut most[run[0] + n];
                    raise(&mut most.length, found.length);
                    raise(&mut most.by_chord_squared, found.by_chord_squared);
                    // The angle does not chase features far smaller than the chord tolerance.
                    raise(&mut most.by_angle, found.by_angle.min(2.0 * found.length));
                });
            }
        }
        most
    }

    /// The squared number of cells that twist asks of each stretch. The longer side of a cell takes more of it.
    fn twists(&self, lengths: &[Vec<f32>; 2]) -> [Vec<Vec4>; 2] {
        let width = self.counts[0];
        let [mut along_u, mut along_v] = lengths.each_ref().map(|all| vec![Vec4::ZERO; all.len()]);
        for rows in in_lanes(self.counts[1] - 1) {
            let (starts, heights) =
                (rows.map(|row| row * width), Vec4::from(rows.map(|row| lengths[1][row])));
            let (mut left, mut of_rows) = (self.steps(starts, 0, width), Vec4::ZERO);
            for (column, (most, &length)) in along_u.iter_mut().zip(&lengths[0]).enumerate() {
                let (bottom, right) = (
                    self.steps(starts, column, column + 1),
                    self.steps(starts, column + 1, column + 1 + width),
                );
                // The cross product of the diagonals.
                let normal = bottom.plus(right).cross(left.minus(bottom));
                let twist = right.minus(left).dot(normal).abs() / (8.0 * normal.length());
                let shape = (length / heights).clamp(Vec4::splat(0.1), Vec4::splat(10.0));
                // A cell with no area has no twist.
                let twist = Vec4::select(twist.is_finite_mask(), twist, Vec4::ZERO);
                raise(most, twist * shape);
                raise(&mut of_rows, twist / shape);
                left = right;
            }
            rows.into_iter().zip(of_rows.to_array()).for_each(|(row, most)| along_v[row] = Vec4::splat(most));
        }
        [along_u, along_v]
    }
}

/// The numbers below `count`, a lane each; the last fills any lanes left over.
fn in_lanes(count: usize) -> impl Iterator<Item = [usize; LANES]> {
    (0..count).step_by(LANES).map(move |first| std::array::from_fn(|lane| (first + lane).min(count - 1)))
}
