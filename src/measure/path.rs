//! A stretch of a true curve in the world.

use std::sync::Arc;

use glam::DVec3;

use super::least::least;
use crate::geometry::{Bounds, Curve, Range, along_segment, distance_to_segment, steps};

/// Five-point Gauss-Legendre on -1..1: places and weights.
const GAUSS: [(f64, f64); 5] = [
    (-0.906_179_845_938_664, 0.236_926_885_056_189_1),
    (-0.538_469_310_105_683_1, 0.478_628_670_499_366_5),
    (0.0, 0.568_888_888_888_888_9),
    (0.538_469_310_105_683_1, 0.478_628_670_499_366_5),
    (0.906_179_845_938_664, 0.236_926_885_056_189_1),
];

#[derive(Clone)]
pub(super) struct Path {
    pub(super) curve: Arc<Curve>,
    pub(super) range: Range,
    /// Parameters and their points, close enough to start a search from.
    samples: Vec<(f64, DVec3)>,
}

impl Path {
    pub(super) fn new(curve: Arc<Curve>, range: Range) -> Self {
        let probes = curve.probes(range);
        let is_straight = matches!(*curve, Curve::Line(_) | Curve::Polyline(_));
        let split = if is_straight { 1 } else { (48 / probes.len()).max(2) };
        let parameters = probes.windows(2).flat_map(|pair| steps(pair[0], pair[1], split).skip(1));
        let mut path = Self { curve, range, samples: Vec::new() };
        path.samples = [range[0]].into_iter().chain(parameters).map(|t| (t, path.point(t))).collect();
        path
    }

    pub(super) fn part(&self, range: Range) -> Self {
        Self::new(self.curve.clone(), range)
    }

    pub(super) fn point(&self, t: f64) -> DVec3 {
        self.point_and_derivative(t).0
    }

    pub(super) fn point_and_derivative(&self, t: f64) -> (DVec3, DVec3) {
        self.curve.point_and_derivative(t)
    }

    pub(super) fn points(&self) -> impl Iterator<Item = DVec3> {
        self.samples.iter().map(|&(_, point)| point)
    }

    pub(super) fn bounds(&self) -> Bounds {
        Bounds::of(self.points())
    }

    pub(super) fn length(&self) -> f64 {
        let piece = |pair: &[(f64, DVec3)]| {
            let (middle, half) = (pair[0].0.midpoint(pair[1].0), (pair[1].0 - pair[0].0) / 2.0);
            let speed = |at: f64| self.point_and_derivative(middle + half * at).1.length();
            half * GAUSS.iter().map(|&(at, weight)| speed(at) * weight).sum::<f64>()
        };
        self.samples.windows(2).map(piece).sum()
    }

    /// The parameter and place of the point nearest to `target`.
    pub(super) fn closest(&self, target: DVec3) -> (f64, DVec3) {
        let nearest =
            least(self.samples.windows(2), |pair| distance_to_segment(target, pair[0].1, pair[1].1));
        let Some(&[(from, start), (to, end)]) = nearest else { return self.samples[0] };
        let mut t = from + (to - from) * along_segment(target, start, end);
        let (mut point, mut derivative) = self.point_and_derivative(t);
        let mut damping = 1.0;
        for _ in 0..40 {
            let step = damping * (target - point).dot(derivative) / derivative.length_squared();
            let next = (t + step).max(self.range[0]).min(self.range[1]);
            if !step.is_finite() || (next - t).abs() <= 1e-11 * (to - from) {
                break;
            }
            let there = self.point_and_derivative(next);
            if there.0.distance_squared(target) < point.distance_squared(target) {
                (t, (point, derivative)) = (next, there);
            } else {
                damping *= 0.3;
            }
        }
        (t, point)
    }

    pub(super) fn distance(&self, target: DVec3) -> f64 {
        self.closest(target).1.distance(target)
    }
}
