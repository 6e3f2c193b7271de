//! How finely a face must be divided along u and along v.

use glam::DVec2;

use super::lattice::{Lattice, Need};
use crate::brep::Support;
use crate::geometry::Tolerance;
use crate::geometry::sampling::spread;

/// The share of the chord tolerance that the grid is planned for.
const PLANNED: f64 = 0.88;
/// The most lattice points at which a surface is examined.
const MAX_PROBES: usize = 400_000;

pub(super) struct Density {
    pub(super) axes: [Axis; 2],
}

pub(super) struct Axis {
    /// The grid, from one end of the face to the other.
    pub(super) lines: Vec<f64>,
    stretches: Vec<Stretch>,
    pub(super) range: [f64; 2],
}

/// One piece of the convex function that lifts the triangulation, whose second derivative is the density squared.
#[derive(Clone, Copy)]
struct Stretch {
    start: f64,
    height: f64,
    slope: f64,
    density: f64,
    /// The number of cells that the chord tolerance needs before it, and for each unit within it.
    cells_before: f64,
    cell_rate: f64,
}

impl Density {
    /// For a plane with unit axes.
    pub(super) fn even(low: DVec2, high: DVec2) -> Self {
        let density = (high - low).max_element().recip();
        let axis = |n: usize| {
            let stretch = Stretch {
                start: low[n],
                height: 0.0,
                slope: 0.0,
                density,
                cells_before: 0.0,
                cell_rate: 0.0,
            };
            Axis { lines: Vec::new(), stretches: vec![stretch], range: [low[n], high[n]] }
        };
        Self { axes: [axis(0), axis(1)] }
    }

    /// From the curvature and twist at a lattice of probes; none if the surface is not finite there.
    pub(super) fn of_surface(
        support: &Support,
        [low, high]: [DVec2; 2],
        tolerance: Tolerance,
    ) -> Option<Self> {
        let creases =
            [0, 1].map(|axis| support.chart.repeated(axis, &support.creases[axis], [low[axis], high[axis]]));
        let mut probes = [0, 1].map(|axis| support.chart.probes(axis, [low[axis], high[axis]]));
        while probes[0].len() * probes[1].len() > MAX_PROBES {
            thin(&mut probes[usize::from(probes[1].len() > probes[0].len())]);
        }
        let breaks = [0, 1].map(|axis| smooth_runs(&probes[axis], &creases[axis]));

        let lattice = Lattice {
            points: support.chart.grid(&probes[0], &probes[1]),
            counts: [probes[0].len(), probes[1].len()],
            tolerance: Tolerance { chord: tolerance.chord * PLANNED, ..tolerance },
        };
        let needs = lattice.needs(&breaks);
        let size: f64 = needs.iter().flatten().map(|need| need.length).sum();
        let totals = needs.each_ref().map(|all| all.iter().map(|need| need.by_chord).sum::<f64>());
        if !(size > 0.0 && (size + totals[0] + totals[1]).is_finite()) {
            return None;
        }
        let axis = |n: usize| {
            // The errors along u and along v add up, so each gets what the other leaves.
            let scale = (1.0 - totals[1 - n].powi(2).min(0.5)).sqrt().recip();
            let cells: Vec<f64> =
                needs[n].iter().map(|need| (need.by_chord * scale).max(need.by_angle)).collect();
            Axis::new(&probes[n], &breaks[n], &cells, &needs[n], size)
        };
        Some(Self { axes: [axis(0), axis(1)] })
    }

    pub(super) fn node_count(&self) -> usize {
        self.axes[0].lines.len() * self.axes[1].lines.len()
    }

    /// Thins the grid to at most `limit` nodes; tells whether it was within that already.
    pub(super) fn limit_nodes(&mut self, limit: usize) -> bool {
        let within = self.node_count() <= limit;
        while self.node_count() > limit.max(16) {
            thin(&mut self.axes[usize::from(self.axes[1].lines.len() > self.axes[0].lines.len())].lines);
        }
        within
    }

    /// The height to lift a vertex to, and its place counted in the cells that the chord tolerance needs.
    pub(super) fn lift(&self, uv: DVec2) -> (f64, DVec2) {
        let [(u_height, u_cells), (v_height, v_cells)] = [0, 1].map(|axis| self.axes[axis].lift(uv[axis]));
        (u_height + v_height, DVec2::new(u_cells, v_cells))
    }
}

/// Drops every other value but the last.
fn thin(values: &mut Vec<f64>) {
    let last = values.len() - 1;
    *values = (0..last).step_by(2).chain([last]).map(|n| values[n]).collect();
}

/// The numbers of the first and last probe, and of those at creases.
fn smooth_runs(probes: &[f64], creases: &[f64]) -> Vec<usize> {
    let slack = (probes[probes.len() - 1] - probes[0]) * 1e-8;
    let at_creases = creases.iter().map(|crease| probes.partition_point(|&probe| probe < crease - slack));
    let mut breaks: Vec<usize> = [0].into_iter().chain(at_creases).chain([probes.len() - 1]).collect();
    breaks.dedup();
    breaks
}

impl Axis {
    /// `size` is the length of both axes together.
    fn new(probes: &[f64], breaks: &[usize], cells: &[f64], needs: &[Need], size: f64) -> Self {
        let mut lines = vec![probes[0]];
        for run in breaks.windows(2) {
            spread(|n| probes[run[0] + n], &cells[run[0]..run[1]], |line| lines.push(line));
            lines.push(probes[run[1]]);
        }
        let mut stretches: Vec<Stretch> = Vec::with_capacity(cells.len());
        for (n, need) in needs.iter().enumerate() {
            // A floor keeps the triangles of nearly flat faces well shaped.
            let floor = 0.5 * need.length / size + 1e-6;
            let width = probes[n + 1] - probes[n];
            let (start, density, cell_rate) = (probes[n], cells[n].max(floor) / width, need.by_chord / width);
            let mut stretch =
                Stretch { start, height: 0.0, slope: 0.0, density, cells_before: 0.0, cell_rate };
            if let Some(before) = stretches.last() {
                (stretch.height, stretch.cells_before) = before.lift(start);
                // A kink in the lift puts the edges along a crease instead of across it.
                let kink = if breaks.binary_search(&n).is_ok() {
                    1e3 / width.min(start - before.start)
                } else {
                    0.0
                };
                stretch.slope = before.slope + before.density.powi(2) * (start - before.start) + kink;
            }
            stretches.push(stretch);
        }
        Self { lines, stretches, range: [probes[0], probes[probes.len() - 1]] }
    }

    fn lift(&self, value: f64) -> (f64, f64) {
        self.stretches[self.stretches[1..].partition_point(|stretch| stretch.start <= value)].lift(value)
    }

    /// The place of `value` counted in grid lines.
    pub(super) fn grid_place(&self, value: f64) -> f64 {
        let n = self.lines[1..self.lines.len() - 1].partition_point(|&line| line <= value);
        n as f64 + (value - self.lines[n]) / (self.lines[n + 1] - self.lines[n])
    }
}

impl Stretch {
    fn lift(&self, value: f64) -> (f64, f64) {
        let along = value - self.start;
        (
            self.height + self.slope * along + (self.density * along).powi(2) / 2.0,
            self.cells_before + self.cell_rate * along,
        )
    }
}
