//! Joining sides into a ring: order, seams, poles and gaps.

use glam::{DVec2, DVec3};

use crate::brep::side::{Side, Trace};
use crate::brep::support::Support;
use crate::geometry::better_order;
use crate::geometry::sampling::Sample;

/// Sides that each start where the one before ends.
#[derive(Default)]
pub(in crate::brep) struct Ring<'a> {
    pub(in crate::brep) sides: Vec<Side<'a>>,
    /// From its start to its end: whole periods if it goes round a closed surface, else zero.
    pub(super) winding: DVec2,
    /// The widest gap that had to be bridged.
    pub(super) bridged: f64,
    pub(super) reordered: bool,
}

impl Ring<'_> {
    pub(super) fn extent(&self) -> [DVec2; 2] {
        extent(&self.sides)
    }

    pub(super) fn shift(&mut self, by: DVec2) {
        self.sides.iter_mut().for_each(|side| side.shift(by));
    }

    /// Takes out each side that the next one only retraces. `size` is the ring's extent.
    fn remove_spikes(&mut self, size: DVec2) {
        let is_same = |a: &Sample, b: &Sample| ((a.uv - b.uv) / size).abs().max_element() < 1e-9;
        let retraces = |out: &Side, back: &Side| {
            out.samples.len() == back.samples.len()
                && out.samples.iter().zip(back.samples.iter().rev()).all(|(a, b)| is_same(a, b))
        };
        let count = self.sides.len();
        if !(0..count).any(|n| retraces(&self.sides[n], &self.sides[(n + 1) % count])) {
            return;
        }
        let mut kept: Vec<&Side> = Vec::new();
        for side in &self.sides {
            if kept.pop_if(|last| retraces(last, side)).is_none() {
                kept.push(side);
            }
        }
        let mut kept = &kept[..];
        while let [first, inner @ .., last] = kept
            && retraces(last, first)
        {
            kept = inner;
        }
        // A ring that is nothing but spikes still has edges to draw.
        if !kept.is_empty() {
            self.sides = kept.iter().map(|&side| side.clone()).collect();
        }
    }

    pub(super) fn reverse(&mut self) {
        self.sides.reverse();
        self.sides.iter_mut().for_each(Side::reverse);
        self.winding = -self.winding;
    }
}

/// The low and high corner of the box round the sides' parameters.
fn extent(sides: &[Side]) -> [DVec2; 2] {
    let all = sides.iter().flat_map(|side| &side.samples);
    all.fold([DVec2::INFINITY, DVec2::NEG_INFINITY], |[low, high], sample| {
        [low.min(sample.uv), high.max(sample.uv)]
    })
}

/// Puts the sides end to end in the space that `place` maps to; tells whether that changed anything.
pub(super) fn reorder(sides: &mut Vec<Side>, gap: f64, place: impl Fn(Sample) -> DVec3) -> bool {
    let ends: Vec<[DVec3; 2]> = sides.iter().map(|side| [place(side.start()), place(side.end())]).collect();
    let Some(order) = better_order(&ends, true, gap) else { return false };
    *sides = order.iter().map(|link| sides[link.piece].clone()).collect();
    sides.iter_mut().zip(order).filter(|(_, link)| link.reversed).for_each(|(side, _)| side.reverse());
    true
}

impl<'a> Support<'a> {
    /// `projected` is present for sides whose parameters we chose, and tells whether their direction can be trusted.
    pub(super) fn close(&self, mut sides: Vec<Side<'a>>, projected: Option<bool>) -> Option<Ring<'a>> {
        let [low, high] = extent(&sides);
        let size = (high - low).max(DVec2::splat(1e-150));
        let is_speck = |side: &Side| {
            side.length() <= self.precision.exact()
                && ((side.end().uv - side.start().uv) / size).length() < 1e-3
        };
        sides.retain(|side| !is_speck(side));
        if sides.is_empty() {
            return None;
        }
        let mut ring = Ring::default();
        match projected {
            // A flat face is triangulated in its plane, where only the points matter.
            Some(_) if self.plane.is_some() => return Some(self.close_flat(sides, size)),
            Some(directed) => self.settle_poles(&mut sides, directed),
            None => {
                ring.reordered = reorder(&mut sides, 1e-3, |sample| (sample.uv / size).extend(0.0))
                    || reorder(&mut sides, self.precision.gap, |sample| sample.point);
            }
        }
        self.keep_from_flattening(&mut sides);
        let (first, count) = (sides[0].start(), sides.len());
        let mut shift = DVec2::ZERO;
        for (n, mut side) in sides.into_iter().enumerate() {
            side.shift(shift);
            if n > 0 {
                let turns = self.whole_turns(ring.sides[ring.sides.len() - 1].end(), side.start());
                side.shift(turns);
                shift += turns;
                self.join(&mut ring, side.start(), size);
            }
            ring.sides.push(side);
            if n + 1 == count {
                ring.winding = self.whole_turns(ring.sides[ring.sides.len() - 1].end(), first);
                let goal = Sample { uv: first.uv + ring.winding, ..first };
                self.join(&mut ring, goal, size);
            }
        }
        ring.remove_spikes(size);
        Some(ring)
    }

    fn close_flat(&self, mut sides: Vec<Side<'a>>, size: DVec2) -> Ring<'a> {
        self.keep_from_flattening(&mut sides);
        let starts: Vec<Sample> = sides.iter().map(Side::start).collect();
        let mut ring = Ring::default();
        for (side, next) in sides.into_iter().zip(starts.iter().cycle().skip(1)) {
            let (end, gap) = (side.end(), side.end().point.distance(next.point));
            ring.sides.push(side);
            if gap > self.precision.gap {
                ring.bridged = ring.bridged.max(gap);
                ring.sides.push(Side::new(
                    vec![Sample { t: 0.0, ..end }, Sample { t: 1.0, ..*next }],
                    Trace::Chord,
                ));
            }
        }
        ring.remove_spikes(size);
        ring
    }

    pub(super) fn domain_ring(&self) -> Ring<'a> {
        let [[u0, u1], [v0, v1]] = self.chart.domain;
        let corners = [[u0, v0], [u1, v0], [u1, v1], [u0, v1]].map(DVec2::from);
        let side = |n: usize| self.straight_side(corners[n], corners[(n + 1) % 4], self.precision.guide);
        let mut ring = Ring { sides: (0..4).map(side).collect(), ..Ring::default() };
        self.keep_from_flattening(&mut ring.sides);
        ring
    }

    /// The whole periods by which `start` must move to lie beside `end`; none at a pole, whose side is real.
    fn whole_turns(&self, end: Sample, start: Sample) -> DVec2 {
        let moved = self.chart.unwrap(start.uv, end.uv);
        let coincide = end.point.distance(start.point) <= self.precision.widest_gap();
        let mut turns = if coincide { moved - start.uv } else { DVec2::ZERO };
        if let Some((axis, _)) = self.pole_near(end) {
            turns[1 - axis] = 0.0;
        }
        turns
    }

    /// Makes the ring end exactly at `goal`, by moving its end or by adding a side.
    fn join(&self, ring: &mut Ring<'a>, goal: Sample, size: DVec2) {
        let last = ring.sides.len() - 1;
        let end = ring.sides[last].end();
        let (gap, apart) = (end.point.distance(goal.point), ((goal.uv - end.uv) / size).abs());
        let along_pole = apart.max_element() > 1e-3 && self.pole_near(end).is_some();
        if gap <= self.precision.gap && apart.max_element() < 0.3 && !along_pole {
            let samples = &mut ring.sides[last].samples;
            let count = samples.len();
            samples[count - 1].uv = goal.uv;
            return;
        }
        // A boundary may leave out the stretches that run along the edge of the domain.
        let on_domain_edge = (0..2).any(|axis| {
            let on = |edge: &f64| {
                (end.uv[axis] - edge).abs().max((goal.uv[axis] - edge).abs()) < 1e-4 * size[axis]
            };
            self.chart.domain[axis].iter().any(on)
        });
        if gap > self.precision.gap && !on_domain_edge {
            ring.bridged = ring.bridged.max(gap);
        }
        let mut bridge = self.straight_side(end.uv, goal.uv, self.precision.guide);
        let count = bridge.samples.len();
        (bridge.samples[0].uv, bridge.samples[count - 1].uv) = (end.uv, goal.uv);
        ring.sides.push(bridge);
    }

    /// Chooses how far a projected ring goes along each pole, which its points cannot tell.
    fn settle_poles(&self, sides: &mut [Side], directed: bool) {
        let count = sides.len();
        let poles: Vec<_> = sides.iter().map(|side| self.pole_near(side.end())).collect();
        let Some(last_pole) = poles.iter().rposition(Option::is_some) else { return };
        let free = 1 - poles[last_pole].map_or(0, |(axis, _)| axis);
        let Some(period) = self.chart.period[free] else { return };
        // With the face on its left, a ring goes along each pole as it would round the whole domain.
        let shifts = |handedness: f64| {
            let (mut shift, mut travelled, mut shifts) = (0.0, 0.0, Vec::with_capacity(count));
            for (n, pole) in poles.iter().enumerate() {
                shifts.push(shift);
                let jump = sides[(n + 1) % count].start().uv[free] - sides[n].end().uv[free];
                let wanted = pole.map_or(jump - (jump / period).round() * period, |(axis, end)| {
                    let sense = handedness * if axis == end { -1.0 } else { 1.0 };
                    sense * ((sense * jump - 1e-4 * period).rem_euclid(period) + 1e-4 * period)
                });
                shift += wanted - jump;
                travelled += wanted.abs();
            }
            (shifts, shift.abs() < period / 2.0, travelled)
        };
        let (left, right) = (shifts(1.0), shifts(-1.0));
        let unshifted = |shifts: &[f64]| shifts.iter().all(|shift| shift.abs() < period / 2.0);
        let take_right = match (left.1, right.1) {
            (true, true) if directed => false,
            (true, true) if (left.2 - right.2).abs() < 1e-3 * period => {
                !unshifted(&left.0) && unshifted(&right.0)
            }
            (true, true) => right.2 < left.2,
            (left_closes, right_closes) => right_closes && !left_closes,
        };
        for (side, shift) in sides.iter_mut().zip(if take_right { right.0 } else { left.0 }) {
            side.shift(DVec2::AXES[free] * shift);
        }
    }
}
