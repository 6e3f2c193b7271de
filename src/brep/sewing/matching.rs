//! Finding sides that are the same edge.

use glam::DVec3;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::state::{Link, SHARED_LINKS, Sewing, State, coincide};
use crate::brep::side::Trace;
use crate::geometry::sampling::Sample;

/// Along no axis or diagonal, so that few edges of a regular part line up across it.
const SWEEP: DVec3 = DVec3::new(0.531_2, 0.674_9, 0.512_1);
/// How many later sides of the sweep each is compared with, which bounds the work on a heap of copies.
const MAX_CANDIDATES: usize = 512;

/// Of a side's length: how near its ends may lie before they say nothing of its direction.
const NEARLY_CLOSED: f64 = 0.05;

#[derive(Clone, Copy)]
struct Match {
    /// Of their ends, and of their middles.
    distances: [f64; 2],
    links: [usize; 2],
    opposed: bool,
}

/// How near two sides must lie to be one edge.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub(super) ends: f64,
    pub(super) between: f64,
}

impl Reach {
    pub(super) fn even(reach: f64) -> Self {
        Self { ends: reach, between: reach }
    }
}

impl Sewing<'_, '_> {
    /// Joins the two uses of each edge that a B-rep states, however far apart they lie.
    pub(super) fn join_stated_edges(&mut self) {
        let name = |n: usize| Some((self.side(n).edge?.name, n));
        let mut stated: Vec<([u32; 2], usize)> = self.open_links().filter_map(name).collect();
        stated.par_sort_unstable();
        for uses in stated.chunk_by(|a, b| a.0 == b.0) {
            let &[(_, a), (_, b)] = uses else { continue };
            let sides = [a, b].map(|n| self.side(n));
            let [[a0, a1], [b0, b1]] = sides.map(|side| [side.start().point, side.end().point]);
            let (along, against) =
                (a0.distance(b0).max(a1.distance(b1)), a0.distance(b1).max(a1.distance(b0)));
            let opposed = if sides.iter().all(|side| matches!(side.trace, Trace::Model(_))) {
                sides[0].edge != sides[1].edge
            } else if along.min(against) < 0.25 * along.max(against)
                && along.max(against) > self.precision.gap
            {
                // A curve in parameter space may run against its loop.
                against < along
            } else {
                let (middle, direction) = self.support(a).middle(sides[0]);
                let beside = &sides[1].samples[sides[1].nearest(middle.point).0.segment..];
                direction.dot(beside[1].point - beside[0].point) < 0.0
            };
            self.join([a, b], opposed, along.min(against));
        }
    }

    /// Joins open sides that lie within `reach` of each other: all of them if `all`, else the closest pairs.
    pub(super) fn match_sides(&mut self, reach: Reach, all: bool) {
        let placed = |n: usize| {
            let ends = self.end_points(n);
            (ends[0].midpoint(ends[1]).dot(SWEEP), n, ends)
        };
        let mut open: Vec<(f64, usize, [DVec3; 2])> = self.open_links().map(placed).collect();
        open.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let with_later = |mut matches: Vec<Match>, (n, &(place, a, a_ends)): (usize, &(f64, usize, _))| {
            let near =
                open[n + 1..].iter().take(MAX_CANDIDATES).take_while(|other| other.0 - place <= reach.ends);
            matches.extend(
                near.filter_map(|&(_, b, b_ends)| self.compare([a, b], [a_ends, b_ends], reach)).take(8),
            );
            matches
        };
        let each = open.par_iter().enumerate().with_min_len(SHARED_LINKS);
        let mut matches = each.fold(Vec::new, with_later).collect::<Vec<_>>().concat();
        if !all {
            matches.sort_by(|a, b| {
                (a.distances[0] + a.distances[1]).total_cmp(&(b.distances[0] + b.distances[1]))
            });
        }
        let real = if matches.is_empty() { FxHashSet::default() } else { self.short_edges(reach.ends) };
        for Match { links, opposed, distances } in matches {
            let crushes = |end: usize| {
                let [a, b] = [
                    self.end_vertices(links[0])[end],
                    self.end_vertices(links[1])[end ^ usize::from(opposed)],
                ];
                real.contains(&[a.min(b), a.max(b)])
            };
            if all || links.iter().all(|&n| self.edges.size_if_root(n) % 2 == 1) && !crushes(0) && !crushes(1)
            {
                self.join(links, opposed, distances[0].max(distances[1]));
            }
        }
    }

    /// The vertices of each side that is longer than a usual gap, within `reach`, and no flaw: two faces agree on
    /// it, or it ends a narrow strip. A gap that it spans is part of the design, as at the blunt edge of a wing.
    fn short_edges(&self, reach: f64) -> FxHashSet<[usize; 2]> {
        let chord = |a: &Sample, b: &Sample| (b.point - a.point).normalize_or_zero();
        let is_real = |before: &Link, n: usize| {
            let ([.., a, b], [c, d, ..]) =
                (&before.side.samples[..], &self.side(self.links[n].next).samples[..])
            else {
                return false;
            };
            self.edges.size_if_root(n) != 1 || chord(a, b).dot(chord(c, d)) < -0.99
        };
        let is_short =
            |link: &Link| link.state == State::Live && (self.precision.gap..reach).contains(&link.length);
        let real = self
            .links
            .iter()
            .filter(|before| is_short(&self.links[before.next]) && is_real(before, before.next));
        let ends = real.map(|before| self.end_vertices(before.next));
        ends.filter(|[a, b]| a != b).map(|[a, b]| [a.min(b), a.max(b)]).collect()
    }

    /// Nearly all pairs of the sweep fail on their ends alone, so that test is kept small.
    #[inline(always)]
    fn compare(
        &self,
        links: [usize; 2],
        [[a0, a1], [b0, b1]]: [[DVec3; 2]; 2],
        reach: Reach,
    ) -> Option<Match> {
        if (a0.x - b0.x).abs() > reach.ends && (a0.x - b1.x).abs() > reach.ends {
            return None;
        }
        let along = a0.distance_squared(b0).max(a1.distance_squared(b1));
        let against = a0.distance_squared(b1).max(a1.distance_squared(b0));
        if along.min(against) > reach.ends * reach.ends {
            return None;
        }
        self.compare_paths(links, [along, against], reach)
    }

    /// `along` and `against` are the squared distances of the ends, paired either way.
    fn compare_paths(&self, links: [usize; 2], [along, against]: [f64; 2], reach: Reach) -> Option<Match> {
        let ([a, b], end_distance) = (links.map(|n| &self.links[n]), along.min(against).sqrt());
        let (end_reach, reach) = (reach.ends.min(0.3 * a.length.min(b.length)), reach.between);
        if end_distance > end_reach || !self.may_meet(links, reach) {
            return None;
        }
        // The ends of a curve that closes, or nearly, do not tell which way it runs.
        let closed = along.max(against).sqrt() <= end_reach.max(NEARLY_CLOSED * a.length);
        if self.are_stacked(links, (!closed).then_some(against < along), reach)
            || !self.runs_beside(links, reach)
        {
            return None;
        }
        let stated = self.side(links[0]).stated_middle.zip(self.side(links[1]).stated_middle);
        let stated = stated.map(|(a, b)| a.distance(b)).filter(|&distance| distance <= end_reach);
        if let (Some(distance), false) = (stated, closed) {
            return Some(Match { distances: [end_distance, distance], links, opposed: against < along });
        }
        if !self.runs_beside([links[1], links[0]], reach) {
            return None;
        }
        let (middle, direction) = self.support(links[0]).middle(self.side(links[0]));
        let (station, _, distance) = self.nearest(
            links[1],
            middle.point,
            if stated.is_some() { reach + self.precision.agreement() } else { reach },
        )?;
        let other = &self.side(links[1]).samples[station.segment..];
        let opposed =
            if closed { direction.dot(other[1].point - other[0].point) < 0.0 } else { against < along };
        Some(Match { distances: [end_distance, stated.unwrap_or(distance)], links, opposed })
    }

    /// Whether two flat faces lie on each other here, as stacked plates do. Sewn, they would make a false solid.
    /// Where they coincide exactly they are twins or touching bodies, which are told apart later.
    fn are_stacked(&self, links: [usize; 2], opposed: Option<bool>, reach: f64) -> bool {
        let [Some(a), Some(b)] = links.map(|n| self.support(n).plane) else { return false };
        let agreement = a.x.cross(a.y).dot(b.x.cross(b.y));
        if reach <= self.precision.exact() || agreement.abs() < 1.0 - 1e-9 {
            return false;
        }
        let at = self.side(links[0]).samples[1].point;
        opposed.map_or_else(
            || coincide(self.heading(links[0], at), self.heading(links[1], at)),
            |opposed| opposed == (agreement < 0.0),
        )
    }

    /// Whether some points of one side all lie near the other. Long curves may share their ends and middles alone.
    fn runs_beside(&self, [a, b]: [usize; 2], reach: f64) -> bool {
        let (samples, near) = (&self.side(a).samples, reach + 1.5 * self.precision.guide.chord);
        samples.len() < 5
            || [1, 3]
                .into_iter()
                .all(|quarter| self.side(b).nearest(samples[samples.len() * quarter / 4].point).1 <= near)
    }
}
