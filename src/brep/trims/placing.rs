//! Putting a face's rings together on a closed surface, and adding those that the file leaves to be understood.

use glam::DVec2;

use super::closing::Ring;
use crate::brep::repair::Repair;
use crate::brep::support::Support;
use crate::geometry::sampling::Sample;
use crate::geometry::{Chart, widest_clearing};

pub(super) struct Placing {
    /// Whether the edge of the domain is one more ring.
    pub(super) whole_domain: bool,
    /// Whether the rings are holes in a surface that has no edge.
    pub(super) is_outside: bool,
    /// Whether the rings have the face on their left.
    pub(super) directed: bool,
}

impl Ring<'_> {
    /// Whether a ring that winds round `axis` has greater values of the other parameter on its left.
    pub(super) fn has_face_above(&self, axis: usize) -> bool {
        (self.winding[axis] > 0.0) == (axis == 0)
    }

    fn centre(&self) -> DVec2 {
        let [low, high] = self.extent();
        low.midpoint(high)
    }
}

impl<'a> Support<'a> {
    /// Gives the parameter along which the face goes all the way round, if it does.
    pub(super) fn place_rings(
        &self,
        rings: &mut Vec<Ring<'a>>,
        placing: Placing,
        repairs: &mut Vec<Repair>,
    ) -> Option<usize> {
        let can_wrap = self.plane.is_none() && !rings.is_empty() && self.chart.period != [None; 2];
        if can_wrap && let Some(first) = rings.iter().position(|ring| ring.winding != DVec2::ZERO) {
            let (count, axis) = (rings.len(), self.place_band(rings, first, placing.directed));
            let is_guess = rings[count..].iter().any(|added| self.pole_under(&added.sides[0]).is_none());
            repairs.extend((is_guess && !placing.whole_domain).then_some(Repair::Unclosed));
            return Some(axis);
        }
        let wraps = match can_wrap {
            true if placing.is_outside => self.chart.period.iter().position(Option::is_some),
            true => self.gather(rings, placing.whole_domain),
            false => None,
        };
        match wraps {
            Some(axis) => self.surround_holes(rings, axis),
            None if placing.whole_domain => rings.push(self.domain_ring()),
            None => {}
        }
        wraps
    }

    /// Moves holes by whole periods into the outer ring. Gives the axis across whose seam one lies, if any does.
    fn gather(&self, rings: &mut [Ring], whole_domain: bool) -> Option<usize> {
        let domain = [0, 1].map(|end| DVec2::from(self.chart.domain.map(|range| range[end])));
        let area = |[low, high]: &[DVec2; 2]| (*high - *low).element_product();
        let largest = rings.iter().map(Ring::extent).max_by(|a, b| area(a).total_cmp(&area(b)))?;
        let [low, high] = if whole_domain { domain } else { largest };
        for ring in rings.iter_mut() {
            let middle = ring.centre();
            if middle.cmplt(low).any() || middle.cmpgt(high).any() {
                ring.shift(self.chart.unwrap(middle, low.midpoint(high)) - middle);
            }
        }
        let sticks_out = |axis: usize, period: f64| {
            let (slack, spans_period) = (period * 1e-4, high[axis] - low[axis] > period * 0.9999);
            let out =
                |[from, to]: [DVec2; 2]| from[axis] < low[axis] - slack || to[axis] > high[axis] + slack;
            whole_domain && spans_period && rings.iter().map(Ring::extent).any(out)
        };
        (0..2).find(|&axis| self.chart.period[axis].is_some_and(|period| sticks_out(axis, period)))
    }

    /// Adds the two rings round `axis` between which all the surface lies. On a torus they keep clear of the holes.
    fn surround_holes(&self, rings: &mut Vec<Ring<'a>>, axis: usize) {
        let other = 1 - axis;
        let mut levels = self.chart.domain[other];
        if let Some(period) =
            self.chart.period[other].filter(|period| levels[1] - levels[0] > 0.9999 * period)
        {
            let taken = rings.iter().map(|ring| ring.extent().map(|end| end[other]));
            let start = widest_clearing(taken, period);
            for ring in rings.iter_mut() {
                ring.shift(DVec2::AXES[other] * -period * ((ring.centre()[other] - start) / period).floor());
            }
            levels = [start, start + period];
        }
        rings.extend(levels.map(|level| self.level_ring(axis, level)));
    }

    /// For rings of which the `first` goes round the surface. A lone one is paired with a pole or the domain's edge.
    fn place_band(&self, rings: &mut Vec<Ring<'a>>, first: usize, directed: bool) -> usize {
        let axis = rings[first].winding.abs().max_position();
        let (other, face_is_above) = (1 - axis, rings[first].has_face_above(axis));
        if let Some(across) = self.chart.period[other] {
            // On a torus two rings bound two bands, and only their direction tells which is meant.
            let goal = match directed {
                true => rings[first].centre()[other] + across * if face_is_above { 0.499 } else { -0.499 },
                false => self.chart.domain[other][0] + across / 2.0,
            };
            for ring in rings.iter_mut() {
                let turns = (goal - ring.centre()[other]) / across;
                ring.shift(
                    DVec2::AXES[other] * across * if turns.abs() < 0.5005 { 0.0 } else { turns.round() },
                );
            }
        }
        if rings.iter().filter(|ring| ring.winding[axis] != 0.0).count() % 2 == 1 {
            let finite = self.chart.domain[other].map(f64::is_finite);
            let hugs =
                [0, 1].map(|end| self.chart.period[other].is_none() && self.hugs(&rings[first], axis, end));
            let high = match self.chart.poles[other].map(|pole| pole.is_some()) {
                _ if finite[0] != finite[1] => finite[1],
                // No face lies between a ring and the edge that it runs along.
                _ if finite[0]
                    && hugs[0] != hugs[1]
                    && self.chart.poles[other][usize::from(hugs[1])].is_none() =>
                {
                    hugs[0]
                }
                [low, high] if low != high && !directed => high,
                _ => face_is_above,
            };
            let level = self.chart.domain[other][usize::from(high)];
            rings.extend(level.is_finite().then(|| self.level_ring(axis, level)));
        }
        axis
    }

    /// Whether a good part of a ring that winds round `axis` lies on this end of the other parameter's range.
    fn hugs(&self, ring: &Ring, axis: usize, end: usize) -> bool {
        let range = self.chart.domain[1 - axis];
        let is_on_end =
            |sample: &Sample| (sample.uv[1 - axis] - range[end]).abs() < 1e-3 * (range[1] - range[0]);
        let steps = ring.sides.iter().flat_map(|side| side.samples.windows(2));
        let along =
            steps.filter(|pair| pair.iter().all(is_on_end)).map(|pair| (pair[1].uv - pair[0].uv)[axis].abs());
        along.sum::<f64>() > 0.1 * ring.winding[axis].abs()
    }

    /// Once round `axis`, with the other parameter at `level`.
    fn level_ring(&self, axis: usize, level: f64) -> Ring<'a> {
        let (start, period) = (self.chart.domain[axis][0], self.chart.period[axis].unwrap_or_default());
        let [from, to] = [start, start + period].map(|at| Chart::uv(axis, at, level));
        let sides = vec![self.straight_side(from, to, self.precision.guide)];
        Ring { sides, winding: DVec2::AXES[axis] * period, ..Ring::default() }
    }
}
