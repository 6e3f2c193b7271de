//! Sampling a side within a tolerance: once as its guide, and again for each mesh.

use glam::DVec2;

use super::side::{Side, Trace};
use super::support::Support;
use crate::geometry::sampling::{ALLOWED, Sample, Sampler, bend, sample_between};
use crate::geometry::{Curve, Surface, Tolerance, distance_to_segment, steps};

const MAX_BISECTIONS: usize = 7;

impl<'a> Support<'a> {
    /// The same side within another tolerance; none if its guide serves as it is.
    pub(crate) fn resample(&self, side: &Side<'a>, tolerance: Tolerance) -> Option<Side<'a>> {
        let (start, end) = (side.start(), side.end());
        if start.t == end.t || self.guide_serves(side, tolerance) {
            return None;
        }
        let mut fresh = match side.trace {
            Trace::Chord => return None,
            Trace::Straight => self.straight_side(start.uv, end.uv, tolerance),
            Trace::Parameter(curve) => {
                let mut fresh = self.lift_between(curve, [start.t, end.t], tolerance);
                fresh.shift(self.chart.unwrap(fresh.start().uv, start.uv) - fresh.start().uv);
                fresh
            }
            Trace::Model(curve) => {
                let mut fresh = Side::new(sample_between(curve, [start.t, end.t], tolerance), side.trace);
                self.project_along(&mut fresh, side);
                self.fit_to_surface(&mut fresh, tolerance);
                fresh
            }
        };
        let last = fresh.samples.len() - 1;
        (fresh.samples[0].uv, fresh.samples[last].uv) = (start.uv, end.uv);
        fresh.samples.iter().all(|sample| sample.point.is_finite()).then_some(fresh)
    }

    /// Whether the guide is as true as `tolerance` asks, and has hardly more points than it needs.
    fn guide_serves(&self, side: &Side, tolerance: Tolerance) -> bool {
        let guide = self.precision.guide;

        // Where it bends little, the chord has set its points, and a wider angle would save none.
        let bends = side.samples.windows(3).map(|at| bend(at[0].point, at[1].point, at[2].point));
        let is_set_by_chord = || bends.sum::<f64>() < 0.6 * guide.angle * (side.samples.len() - 2) as f64;
        let is_lean = || {
            tolerance.chord <= 2.0 * guide.chord
                && (tolerance.angle <= 1.1 * guide.angle || is_set_by_chord())
        };
        guide.is_within(tolerance) && (side.samples.len() == 2 || is_lean())
    }

    /// Gives the samples of `side` their parameters, which those of `guide` on the same curve come near.
    fn project_along(&self, side: &mut Side, guide: &Side) {
        if self.plane.is_some() {
            return;
        }
        let (mut segment, last) = (0, side.samples.len() - 1);
        let sense = guide.end().t - guide.start().t;
        for sample in &mut side.samples[1..last] {
            while segment + 2 < guide.samples.len() && (sample.t - guide.samples[segment + 1].t) * sense > 0.0
            {
                segment += 1;
            }
            let [a, b] = [guide.samples[segment], guide.samples[segment + 1]];
            sample.uv = self.project_near(sample.point, a.uv.lerp(b.uv, (sample.t - a.t) / (b.t - a.t))).0;
        }
        (side.samples[0].uv, side.samples[last].uv) = (guide.start().uv, guide.end().uv);
    }

    /// Along a curve in parameter space, from one of its parameters to the other.
    pub(super) fn lift_between(
        &self,
        curve: &'a Curve,
        [from, to]: [f64; 2],
        tolerance: Tolerance,
    ) -> Side<'a> {
        let mut side =
            self.lift_curve(curve, [from.min(to), from.max(to)], Trace::Parameter(curve), tolerance);
        if to < from {
            side.reverse();
        }
        side
    }

    pub(crate) fn straight_side(&self, from: DVec2, to: DVec2, tolerance: Tolerance) -> Side<'a> {
        self.lift_curve(
            &Curve::Line([from.extend(0.0), to.extend(0.0)]),
            [0.0, 1.0],
            Trace::Straight,
            tolerance,
        )
    }

    fn lift_curve(&self, curve: &Curve, range: [f64; 2], trace: Trace<'a>, tolerance: Tolerance) -> Side<'a> {
        let place = |t: f64| self.confine(curve.point(t).truncate());
        let lifted = |(t, uv): (f64, DVec2)| Sample { t, uv, point: self.chart.point(uv) };
        let own: Vec<(f64, DVec2)> = curve.probes(range).into_iter().map(|t| (t, place(t))).collect();
        let along_one_axis =
            own.iter().all(|(_, uv)| uv.x == own[0].1.x) || own.iter().all(|(_, uv)| uv.y == own[0].1.y);
        let mut side =
            Side::new(self.with_surface_probes(own, place).into_iter().map(lifted).collect(), trace);
        let mut joints = curve.joints();
        self.add_crease_crossings(&mut side, &mut joints);
        let sampler = Sampler { evaluate: |t| lifted((t, place(t))), tolerance };
        side.samples = sampler.run(&side.samples, &joints);
        // Along an axis only twist could call for more, and a surface of revolution or an extrusion has none there.
        let untwisted = matches!(
            self.chart.surface,
            Surface::Analytic(_) | Surface::Extrusion(_) | Surface::Revolution(_)
        );
        if !(along_one_axis && untwisted) {
            self.fit_to_surface(&mut side, tolerance);
        }
        side
    }

    /// The curve's own probes, and more wherever the surface has several between two of them.
    fn with_surface_probes(&self, own: Vec<(f64, DVec2)>, place: impl Fn(f64) -> DVec2) -> Vec<(f64, DVec2)> {
        let (low, high) = own.iter().fold((DVec2::INFINITY, DVec2::NEG_INFINITY), |(low, high), (_, uv)| {
            (low.min(*uv), high.max(*uv))
        });
        let lines = [0, 1].map(|axis| {
            let still = high[axis] - low[axis] <= 1e-9 * high[axis].abs().max(low[axis].abs());
            if still || !(high - low).is_finite() {
                Vec::new()
            } else {
                self.chart.probes(axis, [low[axis], high[axis]])
            }
        });
        if lines.iter().all(|lines| lines.len() <= 2) {
            return own;
        }
        let mut all = Vec::with_capacity(own.len() + lines[0].len().max(lines[1].len()));
        all.push(own[0]);
        for pair in own.windows(2) {
            let [(t0, a), (t1, b)] = [pair[0], pair[1]];
            let crossed = [0, 1].map(|axis| {
                let (from, to) = (a[axis].min(b[axis]), a[axis].max(b[axis]));
                let first = lines[axis].partition_point(|&line| line <= from);
                &lines[axis][first..lines[axis].partition_point(|&line| line < to).max(first)]
            });
            let axis = usize::from(crossed[1].len() > crossed[0].len());
            let start = all.len();
            if own.len() == 2 {
                let times =
                    crossed[axis].iter().map(|line| t0 + (t1 - t0) * (line - a[axis]) / (b[axis] - a[axis]));
                all.extend(times.map(|t| (t, place(t))));
                if b[axis] < a[axis] {
                    all[start..].reverse();
                }
            } else if crossed[axis].len() > 1 {
                let count = crossed[axis].len();
                all.extend(steps(t0, t1, count).take(count).skip(1).map(|t| (t, place(t))));
            }
            all.push(pair[1]);
        }
        all
    }

    /// Makes a probe, and a joint, of each place where the side goes over a crease.
    fn add_crease_crossings(&self, side: &mut Side, joints: &mut Vec<f64>) {
        for axis in (0..2).filter(|&axis| !self.creases[axis].is_empty()) {
            let mut probes = vec![side.start()];
            for pair in side.samples.windows(2) {
                let (from, to) = (pair[0].uv[axis], pair[1].uv[axis]);
                let margin = (to - from).abs() * 1e-6;
                let range = [from.min(to) - margin, from.max(to) + margin];
                let mut creases = self.chart.repeated(axis, &self.creases[axis], range);
                if to < from {
                    creases.reverse();
                }
                for crease in creases.into_iter().filter(|crease| (crease - from).abs() > margin) {
                    if (crease - to).abs() <= margin {
                        joints.push(pair[1].t);
                    } else {
                        probes.push(self.crossing(side, [pair[0], pair[1]], axis, crease));
                        joints.push(probes[probes.len() - 1].t);
                    }
                }
                probes.push(pair[1]);
            }
            probes.sort_by(|a, b| a.t.total_cmp(&b.t));
            side.samples = probes;
            joints.sort_by(f64::total_cmp);
        }
    }

    /// Adds samples until a straight line in parameter space follows the side, and the surface does not twist along it.
    pub(super) fn fit_to_surface(&self, side: &mut Side, tolerance: Tolerance) {
        if self.plane.is_some() {
            return;
        }
        let mut fitted = Vec::with_capacity(side.samples.len());
        fitted.push(side.start());
        for pair in side.samples.windows(2) {
            self.fit_segment(side, [pair[0], pair[1]], tolerance, MAX_BISECTIONS, &mut fitted);
        }
        side.samples = fitted;
    }

    fn fit_segment(
        &self,
        side: &Side,
        [a, b]: [Sample; 2],
        tolerance: Tolerance,
        depth: usize,
        fitted: &mut Vec<Sample>,
    ) {
        let length = a.point.distance(b.point);
        if depth > 0 && length > tolerance.chord {
            let (middle, normal) = self.chart.point_and_normal(a.uv.midpoint(b.uv));
            let (start, start_normal) = self.chart.point_and_normal(a.uv);
            // A trim may lie off its surface, which no splitting cures.
            let allowed = ALLOWED * tolerance.chord + 1.5 * start.distance(a.point);
            let twist = 2.0 * (normal - start_normal).reject_from((b.point - a.point) / length).length();
            let stray = distance_to_segment(middle, a.point, b.point);
            let twists = twist < 2.0 && depth > 2 && twist * length > 12.0 * tolerance.chord;
            if stray > allowed * 1.2 || twists {
                let middle = self.between(side, [a, b], 0.5);
                self.fit_segment(side, [a, middle], tolerance, depth - 1, fitted);
                return self.fit_segment(side, [middle, b], tolerance, depth - 1, fitted);
            }
        }
        fitted.push(b);
    }

    /// Doubles the samples of a side.
    pub(crate) fn bisect(&self, side: &mut Side) {
        let halves =
            side.samples.windows(2).flat_map(|pair| [self.between(side, [pair[0], pair[1]], 0.5), pair[1]]);
        side.samples = [side.start()].into_iter().chain(halves).collect();
    }

    /// A ring narrower than the tolerance could be sampled into a line, and its face would vanish.
    pub(crate) fn is_flattened<'s>(&self, ring: impl Iterator<Item = &'s Side<'s>>) -> bool {
        let real = ring.filter(|side| side.samples.len() > 3 || side.length() > self.precision.exact());
        real.take(3).map(|side| side.samples.len() - 1).sum::<usize>() < 3
    }

    pub(super) fn keep_from_flattening(&self, ring: &mut [Side]) {
        for _ in 0..2 {
            if self.is_flattened(ring.iter()) {
                ring.iter_mut().for_each(|side| self.bisect(side));
            }
        }
    }
}
