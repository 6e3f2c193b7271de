//! Finding sides that are the same edge.

use glam::DVec3;
use rayon::prelude::*;

use super::{SHARED_STRANDS, Sewing};
use crate::mesh::outline::Station;
use crate::mesh::sampling::Sample;

/// Along no axis or diagonal, so that few edges of a regular part line up across it.
const SWEEP: DVec3 = DVec3::new(0.531_2, 0.674_9, 0.512_1);
/// How many later sides of the sweep each is compared with, which bounds the work on a heap of copies.
const MAX_CANDIDATES: usize = 512;

#[derive(Clone, Copy)]
struct Match {
    distance: f64,
    strands: [usize; 2],
    opposed: bool,
}

impl Sewing<'_, '_> {
    /// Joins open sides that lie within `reach` of each other: all of them if `all`, else the closest pairs.
    pub(super) fn match_sides(&mut self, reach: f64, all: bool) {
        let placed = |n: usize| {
            let ends = self.end_points(n);
            (ends[0].midpoint(ends[1]).dot(SWEEP), n, ends)
        };
        let mut open: Vec<(f64, usize, [DVec3; 2])> = self.open_strands().map(placed).collect();
        open.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let with_later = |mut matches: Vec<Match>, (n, &(place, a, a_ends)): (usize, &(f64, usize, _))| {
            let near = open[n + 1..].iter().take(MAX_CANDIDATES).take_while(|other| other.0 - place <= reach);
            matches.extend(
                near.filter_map(|&(_, b, b_ends)| self.compare([a, b], [a_ends, b_ends], reach)).take(8),
            );
            matches
        };
        let each = open.par_iter().enumerate().with_min_len(SHARED_STRANDS);
        let mut matches = each.fold(Vec::new, with_later).collect::<Vec<_>>().concat();
        if !all {
            matches.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        }
        for Match { strands: [a, b], opposed, .. } in matches {
            let is_open = |n: usize| self.edges.size_if_root(n) % 2 == 1;
            if all || (is_open(a) && is_open(b)) {
                self.edges.join(a, b, opposed);
                for end in 0..2 {
                    self.vertices.join(
                        self.strands[a].ends[end],
                        self.strands[b].ends[end ^ usize::from(opposed)],
                        false,
                    );
                }
            }
        }
    }

    /// Nearly all pairs of the sweep fail on their ends alone, so that test is kept small.
    #[inline(always)]
    fn compare(
        &self,
        strands: [usize; 2],
        [[a0, a1], [b0, b1]]: [[DVec3; 2]; 2],
        reach: f64,
    ) -> Option<Match> {
        if (a0.x - b0.x).abs() > reach && (a0.x - b1.x).abs() > reach {
            return None;
        }
        let along = a0.distance_squared(b0).max(a1.distance_squared(b1));
        let against = a0.distance_squared(b1).max(a1.distance_squared(b0));
        if along.min(against) > reach * reach {
            return None;
        }
        self.compare_paths(strands, [along, against], reach)
    }

    /// `along` and `against` are the squared distances of the ends, paired either way.
    fn compare_paths(&self, strands: [usize; 2], [along, against]: [f64; 2], reach: f64) -> Option<Match> {
        let ([a, b], end_distance) = (strands.map(|n| &self.strands[n]), along.min(against).sqrt());
        let end_reach = reach.min(self.precision.gap).min(0.3 * a.length.min(b.length));
        if end_distance > end_reach || !self.may_meet(strands, reach) {
            return None;
        }
        if !self.runs_beside(strands, reach) {
            return None;
        }
        let closed = along.max(against) <= end_reach * end_reach;
        let stated = self.side(strands[0]).stated_middle.zip(self.side(strands[1]).stated_middle);
        let stated = stated.map(|(a, b)| a.distance(b)).filter(|&distance| distance <= end_reach);
        if let (Some(distance), false) = (stated, closed) {
            return Some(Match { distance: distance + end_distance, strands, opposed: against < along });
        }
        if !self.runs_beside([strands[1], strands[0]], reach) {
            return None;
        }
        let (middle, direction) = self.middle(strands[0]);
        let (station, _, distance) = self.nearest(
            strands[1],
            middle,
            if stated.is_some() { reach + self.precision.tolerance.chord } else { reach },
        )?;
        let other = &self.side(strands[1]).samples[station.segment..];
        let opposed =
            if closed { direction.dot(other[1].point - other[0].point) < 0.0 } else { against < along };
        Some(Match { distance: stated.unwrap_or(distance) + end_distance, strands, opposed })
    }

    /// Whether some points of one side all lie near the other. Long curves may share their ends and middles alone.
    fn runs_beside(&self, [a, b]: [usize; 2], reach: f64) -> bool {
        let (samples, near) = (&self.side(a).samples, reach + 3.0 * self.precision.tolerance.chord);
        samples.len() < 5
            || [1, 3]
                .into_iter()
                .all(|quarter| self.side(b).nearest(samples[samples.len() * quarter / 4].point).1 <= near)
    }

    /// A face meets itself only across a seam; a sliver's own long sides must stay apart.
    pub(super) fn may_meet(&self, strands: [usize; 2], reach: f64) -> bool {
        let [a, b] = strands.map(|n| self.strands[n].id.face);
        let [first, second] = strands.map(|n| self.side(n).start().uv.midpoint(self.side(n).end().uv));
        a != b
            || reach <= self.precision.exact()
            || self.outlines[a].ground.chart.unwrap(first, second) != first
    }

    /// A true point near the middle of a side, and about the direction there.
    fn middle(&self, strand: usize) -> (DVec3, DVec3) {
        let (side, ground) = (self.side(strand), &self.outlines[self.strands[strand].id.face].ground);
        let n = side.samples.len() / 2;
        let direction = side.samples[n].point - side.samples[n - 1].point;
        if side.samples.len() % 2 == 1 {
            return (side.samples[n].point, direction);
        }
        (ground.at(side, Station { segment: n - 1, along: 0.5 }).point, direction)
    }

    /// Where a side's true curve passes `point`, and at what distance, if that is within `reach`.
    pub(super) fn nearest(&self, strand: usize, point: DVec3, reach: f64) -> Option<(Station, Sample, f64)> {
        let (side, ground) = (self.side(strand), &self.outlines[self.strands[strand].id.face].ground);
        let (station, rough) = side.nearest(point);
        if rough > reach + self.sag(strand) {
            return None;
        }
        let segment = side.samples[station.segment].point.distance(side.samples[station.segment + 1].point);
        let sample = ground.abreast(side, station, 0.2 * reach / segment);
        let distance = sample.point.distance(point);
        (distance <= reach).then_some((station, sample, distance))
    }
}
