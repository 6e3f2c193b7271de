//! The points of an exact face that are nearest to a target, or furthest in a direction.

use std::sync::OnceLock;

use glam::{DVec2, DVec3};

use super::boundary::Stretch;
use super::lobatto::interpolate;
use super::region::Region;
use crate::geometry::{Bounds, BoxTree, Chart};

/// How often a loop is taken to go round its surface, at most.
const MAX_TURNS: f64 = 8.0;
const MAX_STEPS: usize = 40;

/// A point of a face.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Contact {
    pub(crate) point: DVec3,
    /// Outward, of unit length.
    pub(crate) normal: DVec3,
    pub(crate) uv: DVec2,
}

/// Searches a region. Each search starts from a point `near` its answer, such as a mesh gives.
pub(crate) struct Probe<'a> {
    region: &'a Region,
    chart: Chart<'a>,
    size: f64,
    /// The stretches' boxes, in space and in parameters.
    in_space: OnceLock<BoxTree>,
    in_parameters: OnceLock<BoxTree>,
}

impl<'a> Probe<'a> {
    pub(crate) fn new(region: &'a Region) -> Self {
        let size = Bounds::of(region.rim()).diagonal();
        Self {
            region,
            chart: region.chart(),
            size,
            in_space: OnceLock::new(),
            in_parameters: OnceLock::new(),
        }
    }

    fn contact(&self, uv: DVec2) -> Contact {
        let (point, normal) = self.chart.point_and_normal(uv);
        Contact { point, normal: if self.region.reversed { -normal } else { normal }, uv }
    }

    fn precision(&self) -> f64 {
        self.size * 1e-10
    }

    /// The point of the surface under `near`, whatever the trims.
    pub(crate) fn under(&self, near: DVec3) -> Contact {
        self.contact(self.seed(near))
    }

    /// A face may be a small part of a large or folded surface, so the search starts from its boundary.
    fn seed(&self, near: DVec3) -> DVec2 {
        if self.region.is_flat() {
            return self.chart.project(near, self.precision()).0;
        }
        let (stretch, along) = self.nearest_stretch(near);
        let start = interpolate(stretch.uv, along).0;
        let (uv, distance) = self.chart.project_from(near, start, self.precision());
        let Contact { point, normal, .. } = self.contact(uv);
        let is_foot = (near - point).cross(normal).length() <= self.size * 1e-6;
        if is_foot && distance <= self.size * 5e-3 {
            return uv;
        }
        let (other, least) = self.chart.project(near, self.precision());
        if least < distance { other } else { uv }
    }

    fn nearest_stretch(&self, target: DVec3) -> (&'a Stretch, f64) {
        let stretches = &self.region.stretches;
        let tree = self.in_space.get_or_init(|| BoxTree::new(stretches.iter().map(Stretch::bounds)));
        let mut best = (f64::INFINITY, &stretches[0], 0.0);
        let visit = |n: usize| {
            let along = stretches[n].lowest(|point| point.distance_squared(target), |point| point - target);
            let distance = stretches[n].point(along).distance(target);
            if distance < best.0 {
                best = (distance, &stretches[n], along);
            }
            distance
        };
        tree.cheapest(f64::INFINITY, |bounds| bounds.distance(target), visit);
        (best.1, best.2)
    }

    /// The point of the trimmed face nearest to `target`.
    pub(crate) fn closest(&self, target: DVec3, near: DVec3) -> Contact {
        self.closest_from(target, self.seed(near))
    }

    /// As [`Self::closest`], starting from parameters.
    pub(crate) fn closest_from(&self, target: DVec3, seed: DVec2) -> Contact {
        let uv = self.chart.project_from(target, seed, self.precision()).0;
        let uv = self.descend(uv, |point| point.distance(target), |point| target - point);
        if self.holds(uv) {
            return self.contact(uv);
        }
        let (stretch, along) = self.nearest_stretch(target);
        Contact { point: stretch.point(along), ..self.contact(interpolate(stretch.uv, along).0) }
    }

    /// The point of the trimmed face that lies furthest along the unit vector `direction`.
    pub(crate) fn furthest(&self, direction: DVec3, near: DVec3) -> DVec3 {
        let height = |point: &DVec3| point.dot(direction);
        let higher = |a: DVec3, b: DVec3| if height(&b) > height(&a) { b } else { a };
        let mut best = self.region.rim().reduce(higher).unwrap_or(near);
        for stretch in &self.region.stretches {
            let heights = stretch.points.map(|point| height(&point));
            let [low, high] = [f64::min, f64::max].map(|pick| heights.into_iter().fold(heights[0], pick));
            if high + (high - low) > height(&best) {
                best = higher(best, stretch.point(stretch.lowest(|point| -height(&point), |_| -direction)));
            }
        }
        if self.region.is_flat() {
            return best;
        }
        let uv = self.descend(self.seed(near), |point| -height(&point), |_| direction * self.size / 4.0);
        if self.holds(uv) { higher(best, self.chart.point(uv)) } else { best }
    }

    /// Slides over the surface the way of `pull` for as long as `cost` falls. Projection alone swings to and fro
    /// where a target is further off than the surface's radius, so each step is scaled by what the last one did.
    fn descend(&self, uv: DVec2, cost: impl Fn(DVec3) -> f64, pull: impl Fn(DVec3) -> DVec3) -> DVec2 {
        let along = |at: &Contact| pull(at.point).reject_from_normalized(at.normal);
        let (mut at, mut scale) = (self.contact(uv), 1.0);
        for _ in 0..MAX_STEPS {
            let step = (along(&at) * scale).clamp_length_max(self.size / 4.0);
            if step.length() <= self.size * 1e-8 || !step.is_finite() {
                break;
            }
            let next = self.contact(self.chart.project_from(at.point + step, at.uv, step.length() * 1e-2).0);
            let moved = next.point - at.point;
            // It is held by the edge of the domain.
            if moved.length() <= step.length() * 1e-2 {
                break;
            }
            let secant = moved.length_squared() / moved.dot(along(&at) - along(&next));
            if cost(next.point) <= cost(at.point) {
                (at, scale) = (next, if secant > 0.0 { secant.min(scale * 100.0) } else { scale * 4.0 });
            } else {
                scale *= 0.4;
            }
        }
        at.uv
    }

    /// Whether parameters lie inside the trims.
    fn holds(&self, uv: DVec2) -> bool {
        let Region { stretches, window, wraps, open_above, .. } = self.region;
        let tree = self.in_parameters.get_or_init(|| BoxTree::new(stretches.iter().map(Stretch::window)));
        let uv = self.chart.unwrap(uv, window.map(|[low, high]| low.midpoint(high)).into());
        let outer = wraps.unwrap_or(0);
        // Each loop of a face that wraps may start anywhere, so the ray is cast in every period.
        let period = wraps.and_then(|axis| self.chart.period[axis]);
        let turns = period.map_or(0.0, |period| ((window[outer][1] - window[outer][0]) / period).ceil());
        let (turns, mut count) = (turns.min(MAX_TURNS) as i32, 0);
        for turn in -turns..=turns {
            let start = uv + DVec2::AXES[outer] * f64::from(turn) * period.unwrap_or(0.0);
            let ray = Bounds::of([start, Chart::uv(outer, start[outer], f64::MAX)].map(|it| it.extend(0.0)));
            tree.touching(&ray, |n| count += stretches[n].crossings(start, 1 - outer));
        }
        i32::from(*open_above) + if outer == 0 { -count } else { count } > 0
    }

    /// The principal curvatures, the lesser first. They are positive where the face is hollow.
    pub(crate) fn curvatures(&self, at: Contact) -> [f64; 2] {
        curvatures(&self.chart, at.uv, at.normal, self.size)
    }
}

/// Of a face of about this `size`, the lesser first. They are positive where it bends towards `normal`.
pub(crate) fn curvatures(chart: &Chart, uv: DVec2, normal: DVec3, size: f64) -> [f64; 2] {
    let at = chart.derivatives(uv);
    let second = |axis: usize| {
        let step = DVec2::AXES[axis] * size * 1e-6 / at.along(axis).length();
        let [before, after] = [uv - step, uv + step].map(|uv| chart.derivatives(uv));
        [after.du - before.du, after.dv - before.dv].map(|change| change.dot(normal) / (2.0 * step[axis]))
    };
    let ([l, m], [_, n]) = (second(0), second(1));
    let (e, f, g) = (at.du.length_squared(), at.du.dot(at.dv), at.dv.length_squared());
    let mean = (e * n - 2.0 * f * m + g * l) / (2.0 * (e * g - f * f));
    let spread = (mean * mean - (l * n - m * m) / (e * g - f * f)).max(0.0).sqrt();
    [mean - spread, mean + spread]
}
