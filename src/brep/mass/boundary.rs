//! A face's boundary as polynomial stretches that follow the true curves.

use glam::{DVec2, DVec3};

use super::lobatto::{COUNT, NODES, interpolate};
use crate::brep::side::Side;
use crate::brep::support::Support;
use crate::geometry::sampling::Sample;
use crate::geometry::{Bounds, distance_to_segment, steps};

/// How often a segment of a side's guide may be halved. A jump in curvature takes about this many.
const MAX_HALVINGS: u32 = 5;
/// A side with more samples than this is halved once at most, which bounds the work on a rough curve.
const LONG_SIDE: usize = 400;
/// Where a stretch is compared with the true curve: between two nodes, where the error is greatest.
const CHECKED_AT: f64 = 0.33;
/// Into how many chords a stretch is cut to tell on which side a point close to it lies.
const FINE_CHORDS: usize = 64;

/// A short piece of boundary: the polynomial through five of its points.
#[derive(Debug, Clone)]
pub(crate) struct Stretch {
    pub(super) uv: [DVec2; COUNT],
    pub(crate) points: [DVec3; COUNT],
}

/// Follows the sides of one face.
pub(super) struct Tracer<'s, 'a> {
    pub(super) support: &'s Support<'a>,
    /// How far a stretch may stray from the true curve.
    pub(super) tolerance: f64,
}

impl Tracer<'_, '_> {
    pub(super) fn side(&self, side: &Side, stretches: &mut Vec<Stretch>) {
        let halvings = if side.samples.len() > LONG_SIDE { 1 } else { MAX_HALVINGS };
        for pair in side.samples.windows(2) {
            self.segment(side, [pair[0], pair[1]], halvings, stretches);
        }
    }

    /// A flat face has its plane's parameters, whatever its surface is.
    pub(super) fn uv(&self, sample: Sample) -> DVec2 {
        self.support.plane.map_or(sample.uv, |plane| plane.project(sample.point))
    }

    fn segment(&self, side: &Side, [a, b]: [Sample; 2], halvings: u32, stretches: &mut Vec<Stretch>) {
        let at = |along: f64| self.support.between(side, [a, b], along);
        let mut nodes = [a, at(NODES[1]), at(NODES[2]), at(NODES[3]), b];
        let points = nodes.map(|node| node.point);
        if halvings > 0 && interpolate(points, CHECKED_AT).0.distance(at(CHECKED_AT).point) > self.tolerance {
            self.segment(side, [a, nodes[2]], halvings - 1, stretches);
            return self.segment(side, [nodes[2], b], halvings - 1, stretches);
        }
        nodes[1..COUNT - 1].iter_mut().for_each(|node| self.polish(node));
        stretches.push(Stretch { uv: nodes.map(|node| self.uv(node)), points });
    }

    /// Parameters that were found by projection are only as good as drawing needs.
    fn polish(&self, sample: &mut Sample) {
        let chart = &self.support.chart;
        if self.support.plane.is_none() && chart.point(sample.uv) != sample.point {
            sample.uv = chart.project_from(sample.point, sample.uv, self.tolerance * 1e-3).0;
        }
    }
}

impl Stretch {
    /// Straight in parameters and in space, as across a gap.
    pub(super) fn straight([from, to]: [DVec2; 2], [start, end]: [DVec3; 2]) -> Self {
        Self { uv: NODES.map(|node| from.lerp(to, node)), points: NODES.map(|node| start.lerp(end, node)) }
    }

    pub(crate) fn point(&self, along: f64) -> DVec3 {
        interpolate(self.points, along).0
    }

    pub(super) fn bounds(&self) -> Bounds {
        bounds(self.points)
    }

    /// Round its parameters, as x and y.
    pub(super) fn window(&self) -> Bounds {
        bounds(self.uv.map(|uv| uv.extend(0.0)))
    }

    /// How far along it `cost` is least. `gradient` may be any positive multiple of the cost's.
    pub(super) fn lowest(&self, cost: impl Fn(DVec3) -> f64, gradient: impl Fn(DVec3) -> DVec3) -> f64 {
        let slope = |along: f64| {
            let (point, tangent) = interpolate(self.points, along);
            (along, gradient(point).dot(tangent))
        };
        let costs = self.points.map(&cost);
        let best = (0..COUNT).min_by(|&a, &b| costs[a].total_cmp(&costs[b])).unwrap_or(0);
        let mut near = slope(NODES[best]);
        let downhill = if near.1 > 0.0 { best.checked_sub(1) } else { Some(best + 1) };
        let beyond = downhill.and_then(|node| NODES.get(node)).map(|&along| slope(along));
        let Some(mut far) = beyond.filter(|far| far.1 * near.1 < 0.0) else { return near.0 };
        // Regula falsi; so short a piece is nearly a parabola.
        for _ in 0..6 {
            let next = slope(near.0 + (far.0 - near.0) * near.1 / (near.1 - far.1));
            if next.1 * near.1 < 0.0 {
                far = near;
            }
            near = next;
        }
        if cost(self.point(near.0)) <= costs[best] { near.0 } else { NODES[best] }
    }

    /// How often it crosses the ray from `uv` along the parameter `inner`: 1 where the other parameter rises
    /// along it, and -1 where that falls.
    pub(super) fn crossings(&self, uv: DVec2, inner: usize) -> i32 {
        let outer = 1 - inner;
        let of_chord = |a: DVec2, b: DVec2| {
            let sign = i32::from(b[outer] > uv[outer]) - i32::from(a[outer] > uv[outer]);
            let level = a[inner] + (b[inner] - a[inner]) * (uv[outer] - a[outer]) / (b[outer] - a[outer]);
            if sign != 0 && level > uv[inner] { sign } else { 0 }
        };
        let flat = self.uv.map(|uv| uv.extend(0.0));
        if distance_to_segment(uv.extend(0.0), flat[0], flat[COUNT - 1]) >= 1.3 * bulge(flat) {
            return of_chord(self.uv[0], self.uv[COUNT - 1]);
        }
        let between = steps(0.0, 1.0, FINE_CHORDS).skip(1).take(FINE_CHORDS - 1);
        let ends = between.map(|along| interpolate(self.uv, along).0).chain([self.uv[COUNT - 1]]);
        ends.fold((0, self.uv[0]), |(count, start), end| (count + of_chord(start, end), end)).0
    }
}

/// How far the nodes stand from the chord.
fn bulge([start, inner @ .., end]: [DVec3; COUNT]) -> f64 {
    inner.map(|point| distance_to_segment(point, start, end)).into_iter().fold(0.0, f64::max)
}

/// Between two nodes a curve bulges far less than it does between its ends.
fn bounds(points: [DVec3; COUNT]) -> Bounds {
    Bounds::of(points).grown(0.3 * bulge(points))
}
