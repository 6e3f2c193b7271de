//! Seams as readers want them.
//!
//! STEP allows a tube to have just its two rims, but IGES does not, and readers fail to cut open a spline.
//! So a face that goes round its surface without a seam is given one.

use glam::DVec2;

use super::curve::PlainCurve;
use crate::brep::{Brep, CoedgeId, EdgeKind, FaceId, LoopId};
use crate::geometry::sampling::Sample;
use crate::geometry::signed_area;
use crate::geometry::{Chart, steps, widest_clearing};

/// At how many vertices of each rim a seam is tried, and at how many other places.
const TRIES: usize = 8;

pub(super) struct Seam {
    /// The rim with the face above it, and the other.
    pub(super) stops: [Stop; 2],
    /// From the first stop to the second.
    pub(super) curve: PlainCurve,
}

/// Where a seam meets a rim.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub(super) rim: LoopId,
    pub(super) coedge: CoedgeId,
    pub(super) at: Sample,
    /// Whether that is within the coedge, rather than at its start.
    pub(super) splits: bool,
}

impl Brep<'_> {
    /// None unless the face wraps, and some line of its surface runs from rim to rim past all its holes.
    pub(super) fn seam(&self, id: FaceId, tolerance: f64) -> Option<Seam> {
        let face = &self.faces[id];
        let axis = face.wraps?;
        let period = face.support.chart.period[axis]?;
        let (rims, holes): (Vec<LoopId>, Vec<LoopId>) =
            face.loops.iter().partition(|&each| self.loops[each].winding[axis] != 0.0);
        let mut rims = <[LoopId; 2]>::try_from(rims).ok()?;
        rims.sort_by_key(|&rim| (self.loops[rim].winding[axis] > 0.0) != (axis == 0));

        let real =
            |rim: LoopId| self.loops[rim].coedges.iter().filter(|&each| self.coedges[each].edge.is_some());
        let vertices = rims.iter().flat_map(|&rim| real(rim).take(TRIES));
        let vertices = vertices.map(|coedge| self.coedges[coedge].side.start().uv[axis]);
        let extents: Vec<[f64; 2]> = holes.iter().map(|&hole| self.extent(hole, axis)).collect();
        let clear = widest_clearing(extents.iter().copied(), period);
        let margin = period * 1e-3;
        let is_clear = |level: &f64| {
            extents
                .iter()
                .all(|[low, high]| (level - low + margin).rem_euclid(period) > high - low + 2.0 * margin)
        };
        let stops_at = |level: f64| {
            let [low, high] = rims.map(|rim| self.only_crossing(rim, axis, level, period));
            Some((level, [low?, high?]))
        };
        let tried = vertices.chain(steps(clear, clear + period, TRIES)).filter(is_clear).filter_map(stops_at);
        let (level, mut stops) =
            tried.min_by_key(|(_, stops)| stops.iter().filter(|stop| stop.splits).count())?;

        stops.iter_mut().for_each(|stop| stop.at.uv[axis] = level);
        let [from, to] = stops.map(|stop| Chart::uv(axis, level, stop.at.uv[1 - axis]));
        let side = face.support.straight_side(from, to, self.precision.guide);
        let is_long = to[1 - axis] > from[1 - axis] && side.length() > self.precision.gap;
        Some(Seam {
            stops,
            curve: PlainCurve::of(&face.support.image(&side), tolerance).filter(|_| is_long)?,
        })
    }

    /// What is left of a loop whose seams run out to two poles, once they are taken out.
    pub(super) fn without_seams(&self, coedges: &[CoedgeId]) -> Option<Vec<Vec<CoedgeId>>> {
        let turns_back = |n: &usize| self.partner(coedges[*n]) == Some(coedges[(n + 1) % coedges.len()]);
        (0..coedges.len()).filter(turns_back).nth(1)?;
        // Seams nest like brackets, and what lies between a pair is a loop of its own.
        let (mut open, mut loops) = (Vec::new(), Vec::new());
        for &coedge in coedges {
            let partner =
                self.partner(coedge).filter(|&other| self.coedges[other].face == self.coedges[coedge].face);
            match partner.and_then(|partner| open.iter().rposition(|&earlier| earlier == partner)) {
                Some(start) => loops.push(open.drain(start..).skip(1).collect()),
                None => open.push(coedge),
            }
        }
        loops.push(open);
        Some(loops)
    }

    /// A loop, and then each hole that it takes in on its way where the hole touches a seam.
    ///
    /// Readers lose such a hole unless it is a loop of its own.
    pub(super) fn unpinched(&self, id: LoopId) -> Vec<Vec<CoedgeId>> {
        let coedges = self.loops[id].coedges.iter();
        let is_seam = |coedge: CoedgeId| {
            self.coedges[coedge].edge.is_some_and(|edge| self.kind(edge) == EdgeKind::Seam)
        };
        if !coedges.clone().any(is_seam) {
            return vec![coedges.collect()];
        }
        let is_hole = |run: &[CoedgeId]| {
            let samples = run.iter().flat_map(|&coedge| &self.coedges[coedge].side.samples);
            let corners: Vec<DVec2> = samples.map(|sample| sample.uv).collect();
            let (first, last) = (corners[0], corners[corners.len() - 1]);
            let goes_round = self.support(run[0]).chart.unwrap(last, first) != last;
            let is_pinched = run
                .iter()
                .any(|&coedge| self.support(coedge).pole_under(&self.coedges[coedge].side).is_some());
            !goes_round && !is_pinched && signed_area(&corners) < 0.0
        };
        // From a seam round to the same seam, since the loop may start within a hole.
        let start = coedges.clone().position(is_seam).unwrap_or(0);
        let (mut loops, mut outer, mut after_seam) = (Vec::new(), Vec::new(), 0);
        for coedge in coedges.clone().skip(start).chain(coedges.take(start + 1)) {
            if is_seam(coedge) {
                let run = &outer[after_seam..];
                let ends = run.first().zip(run.last()).map(|(&first, &last): (&CoedgeId, &CoedgeId)| {
                    [self.coedges[first].vertices[0], self.coedges[last].vertices[1]]
                });
                let is_dead_end = after_seam > 0 && self.partner(coedge) == Some(outer[after_seam - 1]);
                if ends.is_some_and(|[from, to]| from == to) && !is_dead_end && is_hole(run) {
                    loops.push(outer.split_off(after_seam));
                }
                after_seam = outer.len() + 1;
            }
            outer.push(coedge);
        }
        outer.pop();
        loops.insert(0, outer);
        loops
    }

    fn extent(&self, id: LoopId, axis: usize) -> [f64; 2] {
        let samples = self.loops[id].coedges.iter().flat_map(|coedge| &self.coedges[coedge].side.samples);
        let values = samples.map(|sample| sample.uv[axis]);
        values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], at| [low.min(at), high.max(at)])
    }

    /// Where a rim passes `level` along `axis`, if it does so just once.
    fn only_crossing(&self, rim: LoopId, axis: usize, level: f64, period: f64) -> Option<Stop> {
        let (coedges, sense) = (self.loops[rim].coedges, self.loops[rim].winding[axis].signum());
        // A little short of the level, so that a vertex on it counts as past it whatever its rounding.
        let turn = |uv: DVec2| (sense * (uv[axis] - level) / period + 1e-7).floor();
        let pairs =
            |coedge: CoedgeId| self.coedges[coedge].side.samples.windows(2).map(move |pair| (coedge, pair));
        let mut crossings =
            coedges.iter().flat_map(pairs).filter(|(_, pair)| turn(pair[0].uv) != turn(pair[1].uv));
        let (coedge, pair) = crossings.next().filter(|_| crossings.next().is_none())?;

        let (side, value) = (&self.coedges[coedge].side, level + sense * turn(pair[1].uv) * period);
        let at = match sense * (pair[1].uv[axis] - value) > 0.0 {
            true => self.support(coedge).crossing(side, [pair[0], pair[1]], axis, value),
            false => pair[1],
        };
        let is_near = |end: Sample| end.point.distance(at.point) <= self.precision.gap;
        let next = coedges.iter().find(|&each| each > coedge).or(coedges.iter().next())?;
        Some(match self.coedges[coedge].edge {
            Some(_) if is_near(side.end()) => Stop { rim, coedge: next, at, splits: false },
            Some(_) => Stop { rim, coedge, at, splits: !is_near(side.start()) },
            None => Stop { rim, coedge, at, splits: false },
        })
    }
}
