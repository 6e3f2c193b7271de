//! Lines and circles.

use glam::{DVec2, DVec3, dvec2};

use super::algebra::{Leeway, extent, least_squares, mean, tidy};
use crate::geometry::{Curve, Plane, Span, distance_to_segment, steps};

/// The fewest points by which a curve is judged.
const LEAST_POINTS: usize = 12;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Circle {
    pub(crate) centre: DVec3,
    /// A unit vector.
    pub(crate) axis: DVec3,
    pub(crate) radius: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum CurveForm {
    Line {
        start: DVec3,
        direction: DVec3,
    },
    /// The curve runs counterclockwise about its axis.
    Circle(Circle),
    Other,
}

impl Circle {
    /// The circle on which `points` best lie when seen along `axis`, at their mean height (Kåsa's fit).
    pub(super) fn about(axis: DVec3, points: &[DVec3]) -> Option<Self> {
        let (plane, size) = (Plane::new(mean(points), axis), extent(points));
        let flat = || points.iter().map(|&point| plane.project(point));
        let rows = flat().map(|at| at / size).map(|at| ([at.x, at.y, 1.0], at.length_squared()));
        let [x, y, _] = least_squares(rows);
        let centre = dvec2(x, y) * size / 2.0;
        let radius = flat().map(|at| at.distance(centre)).sum::<f64>() / points.len() as f64;
        (radius > 0.0 && radius.is_finite()).then(|| Self { centre: plane.point(centre), axis, radius })
    }

    /// A point's distance from the axis, and its height along it.
    pub(crate) fn cylindrical(&self, point: DVec3) -> DVec2 {
        let offset = point - self.centre;
        dvec2(offset.cross(self.axis).length(), offset.dot(self.axis))
    }

    pub(crate) fn distance(&self, point: DVec3) -> f64 {
        self.cylindrical(point).distance(dvec2(self.radius, 0.0))
    }
}

impl CurveForm {
    /// The form of a curve through `points`, in order.
    pub(crate) fn through(points: &[DVec3], leeway: Leeway) -> Self {
        let [start, .., end] = *points else { return Self::Other };
        let limit = leeway.straight(start.distance(end));
        let is_straight = points.iter().all(|&point| distance_to_segment(point, start, end) <= limit);
        if let Some(direction) = (end - start).try_normalize().filter(|_| is_straight) {
            return Self::Line { start, direction };
        }
        let plane = Plane::through_loop(points.iter().copied());
        let circle = plane.and_then(|plane| Circle::about(tidy(plane.normal())?, points));
        let holds = |circle: &Circle| {
            let limit = leeway.round(circle.radius, extent(points));
            points.iter().all(|&point| circle.distance(point) <= limit)
        };
        circle.filter(holds).map_or(Self::Other, Self::Circle)
    }
}

impl Span {
    /// The line or circle that it lies within `tolerance` of, and runs along.
    pub(crate) fn recognise(&self, tolerance: f64) -> CurveForm {
        self.curve.recognise([self.from, self.to], tolerance)
    }
}

impl Curve {
    /// The line or circle that the stretch from `from` to `to` lies within `tolerance` of, and runs along.
    pub(crate) fn recognise(&self, [from, to]: [f64; 2], tolerance: f64) -> CurveForm {
        if self.is_segment() {
            return CurveForm::through(&[self.point(from), self.point(to)], Leeway::of(tolerance));
        }
        if let Self::Conic(conic) = self
            && let Some((radius, axis)) = conic.radius().zip(tidy(conic.x.cross(conic.y) * (to - from)))
        {
            return CurveForm::Circle(Circle { centre: conic.centre, axis, radius });
        }
        let probes = self.probes([from.min(to), from.max(to)]);
        let split = LEAST_POINTS.div_ceil(probes.len() - 1).max(2);
        let fine = probes.windows(2).flat_map(|ends| steps(ends[0], ends[1], split).skip(1));
        let mut points: Vec<DVec3> = [probes[0]].into_iter().chain(fine).map(|t| self.point(t)).collect();
        if to < from {
            points.reverse();
        }
        CurveForm::through(&points, Leeway::of(tolerance))
    }
}
