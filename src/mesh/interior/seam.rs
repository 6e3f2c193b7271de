//! Faces that go all the way round a closed surface: they are cut open along a seam of our own.

use glam::{DVec2, DVec3};

use super::border::{Border, Run};
use crate::brep::{EdgeKind, FaceId, Station, Support};
use crate::geometry::{Chart, Tolerance, along_segment, widest_clearing};
use crate::mesh::edges::{EdgePoints, Stop};

/// The line on which parameter `axis` is `start`, or whole periods from it.
#[derive(Clone, Copy)]
pub(in crate::mesh) struct Seam {
    axis: usize,
    start: f64,
    period: f64,
}

type Point = (DVec2, DVec3);

impl Seam {
    /// If the face needs one: where it keeps clear of the border's points, and where it crosses the edges.
    pub(in crate::mesh) fn of(edges: &EdgePoints, face: FaceId) -> Option<(Self, Vec<Stop>)> {
        let (axis, chart) = (edges.brep.faces[face].wraps?, &edges.brep.faces[face].support.chart);
        let (period, border) = (chart.period[axis]?, Border::new(edges, face));
        let seam = Self {
            axis,
            period,
            start: widest_clearing(border.points.iter().map(|(uv, _)| [uv[axis]; 2]), period),
        };
        let mut stops = Vec::new();
        for (coedge, run) in edges.brep.coedges_of(face).zip(&border.runs) {
            for (segment, pair) in border.points[run.points.clone()].windows(2).enumerate() {
                if let Some((uv, _)) = seam.crossing(pair[0].0, pair[1].0) {
                    let along = along_segment(chart.point(uv), pair[0].1, pair[1].1).clamp(1e-4, 1.0 - 1e-4);
                    stops.push(Stop { coedge, station: Station { segment, along } });
                }
            }
        }
        Some((seam, stops))
    }

    fn turn_of(&self, uv: DVec2) -> f64 {
        ((uv[self.axis] - self.start) / self.period).floor()
    }

    /// Where the way from `a` to `b` crosses it, and after what share of the way.
    fn crossing(&self, a: DVec2, b: DVec2) -> Option<(DVec2, f64)> {
        let (axis, turns) = (self.axis, [a, b].map(|uv| self.turn_of(uv)));
        let level = self.start + self.period * turns[0].max(turns[1]);
        let share = ((level - a[axis]) / (b[axis] - a[axis])).clamp(0.0, 1.0);
        (turns[0] != turns[1] && share.is_finite())
            .then(|| (Chart::uv(axis, level, a.lerp(b, share)[1 - axis]), share))
    }

    /// A run's points, with one exactly on the seam wherever it crosses. Its edge has been given one very near.
    fn pinned(&self, points: &[Point]) -> Vec<Point> {
        let (mut pinned, last) = (vec![points[0]], points.len() - 1);
        for (n, &(mut next)) in points.iter().enumerate().skip(1) {
            let before = pinned.len() - 1;
            match self.crossing(pinned[before].0, next.0) {
                Some((uv, share)) if n < last && (share >= 0.5 || n == 1) => {
                    next.0[self.axis] = uv[self.axis]
                }
                Some((uv, _)) if n > 1 => pinned[before].0[self.axis] = uv[self.axis],
                Some((uv, share)) => pinned.push((uv, pinned[before].1.lerp(next.1, share))),
                None => {}
            }
            pinned.push(next);
        }
        pinned
    }

    /// Splits the runs where they cross the seam, brings all into one period, and closes the face along the seam.
    pub(in crate::mesh) fn cut_open(
        &self,
        whole: &Border,
        support: &Support,
        tolerance: Tolerance,
    ) -> Border {
        let (axis, edges) = (self.axis, [self.start, self.start + self.period]);
        let mut cut = Border { rings: whole.rings, ..Border::default() };
        let mut stops: Vec<(f64, DVec3)> = Vec::new();
        for ring in whole.runs.chunk_by(|a, b| a.ring == b.ring) {
            let first_run = cut.runs.len();
            for run in ring {
                let points = self.pinned(&whole.points[run.points.clone()]);
                let turns: Vec<f64> =
                    points.windows(2).map(|pair| self.turn_of(pair[0].0.midpoint(pair[1].0))).collect();
                let mut from = 0;
                for same in turns.chunk_by(|a, b| a == b) {
                    let shift = DVec2::AXES[axis] * (same[0] * self.period);
                    cut.add_run(
                        points[from..=from + same.len()].iter().map(|&(uv, point)| (uv - shift, point)),
                        run,
                    );
                    from += same.len();
                }
            }
            // Shifting by different periods rounds differently, and runs must meet exactly.
            for n in first_run..cut.runs.len() {
                let next = if n + 1 < cut.runs.len() { n + 1 } else { first_run };
                let (end, start) = (cut.runs[n].points.end - 1, cut.runs[next].points.start);
                let jump = cut.points[end].0[axis] - cut.points[start].0[axis];
                if jump.abs() > self.period / 2.0 {
                    cut.points[start].0[axis] = edges[usize::from(jump < 0.0)];
                    cut.points[end].0 =
                        Chart::uv(axis, edges[usize::from(jump > 0.0)], cut.points[start].0[1 - axis]);
                    stops.push((cut.points[start].0[1 - axis], cut.points[start].1));
                } else {
                    cut.points[end].0 = cut.points[start].0;
                }
            }
        }
        stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        for &[(from, first), (to, last)] in stops.as_chunks::<2>().0 {
            let [low, high] = [from, to].map(|level| Chart::uv(axis, self.start, level));
            let mut samples = support.straight_side(low, high, tolerance).samples;
            let count = samples.len();
            (samples[0].point, samples[0].uv, samples[count - 1].point, samples[count - 1].uv) =
                (first, low, last, high);
            for at in edges {
                let like =
                    Run { points: 0..0, ring: cut.rings, edge: None, kind: Some(EdgeKind::Seam), pole: None };
                cut.add_run(
                    samples.iter().map(|sample| (Chart::uv(axis, at, sample.uv[1 - axis]), sample.point)),
                    &like,
                );
                cut.rings += 1;
            }
        }
        cut
    }
}

impl Border {
    fn add_run(&mut self, points: impl Iterator<Item = Point>, like: &Run) {
        let start = self.points.len();
        self.points.extend(points);
        self.runs.push(Run { points: start..self.points.len(), ..*like });
    }
}
