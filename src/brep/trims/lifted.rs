//! Sides from parameter-space trims, and their check against the model-space ones.

use glam::DVec3;

use super::closing::Ring;
use crate::brep::side::Side;
use crate::brep::support::Support;
use crate::geometry::{Loop, Span};

impl<'a> Support<'a> {
    /// None unless every trim has a parameter-space curve.
    pub(super) fn lift(&self, trims: &'a Loop) -> Option<Ring<'a>> {
        if trims.trims.iter().any(|trim| trim.parameter.is_empty()) {
            return None;
        }
        let mut sides = Vec::new();
        for trim in &trims.trims {
            let first = sides.len();
            let lift =
                |span: &'a Span| self.lift_between(&span.curve, [span.from, span.to], self.precision.guide);
            sides.extend(trim.parameter.iter().map(lift));
            if let (Some(vertices), [side]) = (trim.vertices, &mut sides[first..]) {
                side.edge = trim.edge;
                self.adopt_ends(side, vertices, trim.model.first().map(Span::middle));
            }
        }
        let finite = sides.iter().flat_map(|side| &side.samples).all(|sample| sample.point.is_finite());
        finite.then(|| self.close(sides, None)).flatten()
    }

    /// How far the model-space curves stray from the ring. Sides that one of them matches take over its ends.
    pub(super) fn compare_with_model(&self, ring: &mut Ring<'a>, trims: &'a Loop) -> f64 {
        let spans = || trims.trims.iter().flat_map(|trim| &trim.model);
        let (count, mut expected, mut misfit, mut strays) = (ring.sides.len(), 0, 0.0_f64, 0);
        for span in spans() {
            let (ends, middle) = ([span.start(), span.end()], span.middle());
            let likeliest = self.side_between(&ring.sides, expected, ends);
            let (found, distance) = self.side_near(&ring.sides, likeliest, middle);
            let side = &mut ring.sides[found];
            let matched = distance <= self.precision.agreement() && self.adopt_ends(side, ends, Some(middle));
            side.model = side.model.or(matched.then_some(span));
            misfit = misfit.max(distance);
            for share in [0.15, 0.85, 1.0].into_iter().filter(|_| !matched) {
                let point = span.curve.point(span.from + (span.to - span.from) * share);
                misfit = misfit.max(self.side_near(&ring.sides, found, point).1);
            }
            expected = (found + usize::from(matched)) % count;
            // Each miss searches the whole ring, and a few show how bad it is.
            strays += usize::from(distance > self.precision.agreement());
            if strays > 8 {
                break;
            }
        }
        // Degrees taken for radians wind round and round through all the right points.
        let [low, high] = ring.extent();
        let overwinds = (0..2)
            .any(|axis| self.chart.period[axis].is_some_and(|period| (high - low)[axis] > 1.5 * period));
        if overwinds && spans().next().is_some() {
            let stated = spans().map(|span| span.curve.arc_length(span.range()).total()).sum::<f64>();
            misfit = misfit.max(ring.sides.iter().map(Side::length).sum::<f64>() - 2.0 * stated);
        }
        if spans().next().is_some() { misfit.max(ring.bridged) } else { 0.0 }
    }

    /// The side near `expected` whose ends fit best. On a narrow face several pass within the tolerance.
    fn side_between(&self, sides: &[Side], expected: usize, [a, b]: [DVec3; 2]) -> usize {
        const REACH: usize = 16;
        let misfit = |n: usize| {
            let (start, end) = (sides[n].start().point, sides[n].end().point);
            a.distance(start).max(b.distance(end)).min(b.distance(start).max(a.distance(end)))
        };
        if misfit(expected) <= self.precision.exact() {
            return expected;
        }
        let around = (1..=REACH.min(sides.len() / 2))
            .flat_map(|step| [expected + step, expected + sides.len() - step]);
        let better =
            |best: usize, other: usize| if misfit(other) < 0.5 * misfit(best) { other } else { best };
        around.map(|n| n % sides.len()).fold(expected, better)
    }

    /// The first side from `start` on that passes through `point`, or else the nearest; and its distance.
    fn side_near(&self, sides: &[Side], start: usize, point: DVec3) -> (usize, f64) {
        let mut best = (start, f64::INFINITY);
        for n in (start..sides.len()).chain(0..start) {
            let distance = self.distance_to(&sides[n], point);
            if distance < best.1 {
                best = (n, distance);
            }
            if distance <= self.precision.agreement() {
                break;
            }
        }
        best
    }

    /// From the true curve where that decides whether they agree, and else from the guide.
    fn distance_to(&self, side: &Side, point: DVec3) -> f64 {
        let ((station, rough), limit) = (side.nearest(point), self.precision.agreement());
        if rough <= limit || rough > limit + self.precision.guide.chord {
            return rough;
        }
        self.nearest(side, station, 0.1 * limit).point.distance(point)
    }

    /// Tells whether `ends` are the side's, either way round.
    fn adopt_ends(&self, side: &mut Side, [a, b]: [DVec3; 2], middle: Option<DVec3>) -> bool {
        let (start, end) = (side.start().point, side.end().point);
        let reach = self.precision.agreement().min(0.3 * side.length());
        let fits = |[a, b]: &[DVec3; 2]| a.distance(start).max(b.distance(end)) <= reach;
        let ends = [[a, b], [b, a]].into_iter().find(fits);
        if side.stated_ends.is_none() && ends.is_some() {
            (side.stated_ends, side.stated_middle) = (ends, middle);
        }
        ends.is_some()
    }
}
