//! A surface seen as a map: where it closes on itself, where it pinches, and the way back from a point.

use std::sync::OnceLock;

use glam::{DVec2, DVec3, dvec2};

use super::curve::enclosed;
use super::{Bounds, Range, Surface, SurfacePoint, steps};

/// The most lattice lines, each way, among which a projection looks for its start.
const MAX_SEED_LINES: usize = 96;

/// A surface whose closed directions repeat for ever. Closure is measured; files' flags are often wrong.
pub(crate) struct Chart<'a> {
    pub(crate) surface: &'a Surface,
    pub(crate) domain: [Range; 2],
    pub(crate) period: [Option<f64>; 2],
    /// The point to which the side of the domain at the low or high end of u or v collapses.
    pub(crate) poles: [[Option<DVec3>; 2]; 2],
    seeds: OnceLock<Vec<(DVec2, DVec3)>>,
}

impl<'a> Chart<'a> {
    /// Points closer than `gap` coincide.
    pub(crate) fn new(surface: &'a Surface, gap: f64) -> Self {
        let domain = surface.domain();
        let (mut period, mut poles) = ([0, 1].map(|axis| surface.angle_period(axis)), [[None; 2]; 2]);
        for axis in 0..2 {
            let ([low, high], [from, to]) = (domain[axis], domain[1 - axis]);
            if !(to - from).is_finite() {
                continue;
            }
            let line = |at: f64| {
                let uv = |f: f64| Self::uv(axis, at, from + (to - from) * f);
                at.is_finite().then(|| [0.0, 0.37, 0.71, 1.0].map(|f| surface.point(uv(f))))
            };
            let sides = [line(low), line(high)];
            let inside = line(if high.is_finite() { low + (high - low) * 0.47 } else { low + gap * 1e4 });
            for (pole, side) in poles[axis].iter_mut().zip(sides) {
                let width = |line: [DVec3; 4]| Bounds::of(line).diagonal();
                // Relative too, or both ends of a sliver would count.
                let limit = inside.map_or(gap, |inside| gap.min(width(inside) * 1e-2));
                *pole = side.filter(|&side| width(side) <= limit).map(|side| side[0]);
            }
            if let ([Some(first), Some(last)], Some(inside), None) = (sides, inside, period[axis]) {
                let apart = |a: [DVec3; 4]| (0..4).map(|n| a[n].distance(first[n])).fold(0.0, f64::max);
                let closed = apart(last) <= gap.min(apart(inside) * 1e-2) && poles[axis][0].is_none();
                period[axis] = closed.then_some(high - low);
            }
        }
        Self { surface, domain, period, poles, seeds: OnceLock::new() }
    }

    /// The parameters with `value` on `axis` and `other` on the other one.
    pub(crate) fn uv(axis: usize, value: f64, other: f64) -> DVec2 {
        if axis == 0 { dvec2(value, other) } else { dvec2(other, value) }
    }

    #[inline]
    fn wrap_value(&self, axis: usize, value: f64) -> f64 {
        let low = self.domain[axis][0];
        match self.period[axis] {
            Some(period) if value < low || value > low + period => low + (value - low).rem_euclid(period),
            _ => value,
        }
    }

    #[inline]
    fn wrap(&self, uv: DVec2) -> DVec2 {
        dvec2(self.wrap_value(0, uv.x), self.wrap_value(1, uv.y))
    }

    /// `uv`, moved by whole periods to lie nearest to `other`.
    pub(crate) fn unwrap(&self, mut uv: DVec2, other: DVec2) -> DVec2 {
        for axis in 0..2 {
            if let Some(period) = self.period[axis] {
                uv[axis] += ((other[axis] - uv[axis]) / period).round() * period;
            }
        }
        uv
    }

    pub(crate) fn point(&self, uv: DVec2) -> DVec3 {
        self.surface.point(self.wrap(uv))
    }

    pub(crate) fn derivatives(&self, uv: DVec2) -> SurfacePoint {
        self.surface.derivatives(self.wrap(uv))
    }

    pub(crate) fn point_and_normal(&self, uv: DVec2) -> (DVec3, DVec3) {
        let uv = self.wrap(uv);
        let at = self.surface.derivatives(uv);
        (at.point, self.surface.normal_of(uv, &at))
    }

    pub(crate) fn grid(&self, us: &[f64], vs: &[f64]) -> Vec<DVec3> {
        let wrapped =
            |axis, values: &[f64]| values.iter().map(|&t| self.wrap_value(axis, t)).collect::<Vec<_>>();
        self.surface.grid(&wrapped(0, us), &wrapped(1, vs))
    }

    /// As [`Surface::probes`], also across the seam.
    pub(crate) fn probes(&self, axis: usize, range: Range) -> Vec<f64> {
        let [low, high] = self.domain[axis];
        let margin = (high - low) * 1e-6;
        let within = low - margin <= range[0] && range[1] <= high + margin;
        if within || self.period[axis].is_none() || self.surface.angle_period(axis).is_some() {
            return self.surface.probes(axis, range);
        }
        let probes = enclosed(self.repeated(axis, &self.surface.probes(axis, [low, high]), range), range);
        if probes.len() > 4 { probes } else { steps(range[0], range[1], 4).collect() }
    }

    /// Those of the rising `values`, repeated each period, that lie inside `range`.
    pub(crate) fn repeated(&self, axis: usize, values: &[f64], [from, to]: Range) -> Vec<f64> {
        let period = self.period[axis].unwrap_or(0.0);
        let first = self.period[axis].map_or(0.0, |period| ((from - self.domain[axis][0]) / period).floor());
        let turns = self.period[axis].map_or(1.0, |period| ((to - from) / period + 2.0).min(1024.0));
        let shifts = (0..turns as usize).map(|turn| (first + turn as f64) * period);
        let inside = |shift: f64| {
            let later = values[values.partition_point(|t| t + shift <= from)..].iter();
            later.map(move |t| t + shift).take_while(|&t| t < to)
        };
        shifts.flat_map(inside).collect()
    }

    /// The axis, and its end (0 or 1), of a pole within `gap` of `point`.
    pub(crate) fn pole_at(&self, point: DVec3, gap: f64) -> Option<(usize, usize)> {
        let near =
            |&(axis, end): &(usize, usize)| self.poles[axis][end].is_some_and(|p| p.distance(point) <= gap);
        [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().find(near)
    }

    /// The parameters of the point nearest to `target`, and its distance, to within `precision`.
    pub(crate) fn project(&self, target: DVec3, precision: f64) -> (DVec2, f64) {
        if let Some(seed) = direct_seed(self.surface, target) {
            return self.project_from(target, seed, precision);
        }
        let mut nearest = [(f64::INFINITY, DVec2::ZERO); 6];
        for &(uv, point) in self.seeds.get_or_init(|| self.seed_lattice()) {
            let square = point.distance_squared(target);
            if square < nearest[5].0 {
                nearest[5] = (square, uv);
                nearest.sort_by(|a, b| a.0.total_cmp(&b.0));
            }
        }
        // Several starts, since the nearest may lie on the far side of a thin shape.
        let mut best = (nearest[0].1, f64::INFINITY);
        for (_, seed) in nearest.into_iter().filter(|(square, _)| square.is_finite()) {
            let found = self.project_from(target, seed, precision);
            if found.1 < best.1 {
                best = found;
            }
            if best.1 <= precision * 10.0 {
                break;
            }
        }
        (self.wrap(best.0), best.1)
    }

    /// The middles of the lattice's cells, which keeps clear of poles and seams.
    fn seed_lattice(&self) -> Vec<(DVec2, DVec3)> {
        let [us, vs] = [0, 1].map(|axis| {
            let [low, high] = self.domain[axis];
            let probes = self.surface.probes(axis, [low, high]);
            let lines: Vec<f64> = if probes.len() < 7 { steps(low, high, 6).collect() } else { probes };
            let middles = lines.windows(2).map(|pair| pair[0].midpoint(pair[1]));
            middles.step_by(lines.len().div_ceil(MAX_SEED_LINES)).collect::<Vec<_>>()
        });
        let parameters = vs.iter().flat_map(|&v| us.iter().map(move |&u| dvec2(u, v)));
        parameters.zip(self.surface.grid(&us, &vs)).collect()
    }

    /// Descends from `seed` to a nearest point, running on across seams: its parameters and distance.
    pub(crate) fn project_from(&self, target: DVec3, seed: DVec2, precision: f64) -> (DVec2, f64) {
        let mut uv = self.confine(seed);
        let mut at = self.derivatives(uv);
        let mut damping = 1.0;
        for _ in 0..40 {
            let next = self.confine(uv + self.step(uv, &at, target) * damping);
            let moved = (at.du * (next.x - uv.x) + at.dv * (next.y - uv.y)).length();
            if moved <= precision || !moved.is_finite() {
                break;
            }
            let there = self.derivatives(next);
            if there.point.distance_squared(target) < at.point.distance_squared(target) {
                (uv, at, damping) = (next, there, (damping * 2.0_f64).min(1.0));
            } else {
                damping *= 0.3;
            }
        }
        (uv, at.point.distance(target))
    }

    /// One Gauss-Newton step, along the edge of the domain where it would leave it.
    fn step(&self, uv: DVec2, at: &SurfacePoint, target: DVec3) -> DVec2 {
        let miss = target - at.point;
        let (e, f, g) = (at.du.length_squared(), at.du.dot(at.dv), at.dv.length_squared());
        let pull = dvec2(at.du.dot(miss), at.dv.dot(miss));
        let alone = dvec2(if e > 0.0 { pull.x / e } else { 0.0 }, if g > 0.0 { pull.y / g } else { 0.0 });
        let determinant = e * g - f * f;
        let mut step = if determinant > 1e-12 * e * g {
            dvec2(g * pull.x - f * pull.y, e * pull.y - f * pull.x) / determinant
        } else {
            alone / 2.0
        };
        for axis in 0..2 {
            let [low, high] = self.domain[axis];
            let blocked = uv[axis] <= low && step[axis] < 0.0 || uv[axis] >= high && step[axis] > 0.0;
            if blocked && self.period[axis].is_none() {
                step = Self::uv(axis, 0.0, alone[1 - axis]);
            }
        }
        let reach =
            DVec2::from([0, 1].map(|axis| self.period[axis].map_or(f64::INFINITY, |period| period / 6.0)));
        step.max(-reach).min(reach)
    }

    fn confine(&self, mut uv: DVec2) -> DVec2 {
        for axis in (0..2).filter(|&axis| self.period[axis].is_none()) {
            uv[axis] = uv[axis].max(self.domain[axis][0]).min(self.domain[axis][1]);
        }
        uv
    }
}

/// The middle of the widest stretch of a period that none of the `taken` ranges covers.
pub(crate) fn widest_clearing(taken: impl Iterator<Item = Range>, period: f64) -> f64 {
    let mut taken: Vec<Range> =
        taken.map(|[low, high]| [0.0, high - low].map(|end| low.rem_euclid(period) + end)).collect();
    taken.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let mut covered = taken.iter().map(|range| range[1] - period).fold(f64::NEG_INFINITY, f64::max);
    let mut widest = [0.0; 2];
    for [low, high] in taken {
        if low - covered > widest[1] - widest[0] {
            widest = [covered, low];
        }
        covered = covered.max(high);
    }
    widest[0].midpoint(widest[1])
}

/// A start in closed form, for the surfaces that have one.
fn direct_seed(surface: &Surface, target: DVec3) -> Option<DVec2> {
    match surface {
        Surface::Plane(plane) => Some(plane.project(target)),
        Surface::Analytic(analytic) => Some(analytic.project(target)),
        Surface::Offset(offset) => {
            direct_seed(&offset.base, offset.placement.inverse().transform_point3(target))
        }
        _ => None,
    }
}
