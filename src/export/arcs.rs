//! Curves as chains of lines and circular arcs.

use std::f64::consts::TAU;

use glam::DVec3;

use crate::geometry::{Curve, Span};
use crate::mesh::Tolerance;

/// How far a point may be off a circle, as a share of a chord, for the circle to be its true shape.
const ROUNDING: f64 = 1e-7;
/// Any four points of a symmetric curve lie on a circle, so within a longer chain an arc needs more.
const MIN_ARC_POINTS: usize = 5;

#[derive(Debug, Clone, Copy)]
pub(super) struct Edge {
    pub(super) start: DVec3,
    pub(super) end: DVec3,
    pub(super) arc: Option<Arc>,
}

/// It turns counterclockwise about `normal`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Arc {
    pub(super) centre: DVec3,
    pub(super) normal: DVec3,
    pub(super) sweep: f64,
}

impl Arc {
    pub(super) fn is_full(&self) -> bool {
        self.sweep > TAU - 1e-9
    }
}

pub(super) fn straight(points: &[DVec3]) -> impl Iterator<Item = Edge> {
    points.windows(2).map(|pair| Edge { start: pair[0], end: pair[1], arc: None })
}

/// None unless the curve is made of lines and circular arcs alone.
pub(super) fn exact(curve: Curve) -> Option<Vec<Edge>> {
    let mut edges = Vec::new();
    for span in curve.into_spans() {
        let Span { curve, from, to } = &span;
        let (start, end) = (span.start(), span.end());
        match curve {
            Curve::Conic(conic) if conic.radius().is_some() => {
                let normal = conic.x.cross(conic.y).try_normalize()? * (to - from).signum();
                edges.push(Edge {
                    start,
                    end,
                    arc: Some(Arc { centre: conic.centre, normal, sweep: (to - from).abs() }),
                });
            }
            Curve::Polyline(points) if [*from, *to] == curve.range() => edges.extend(straight(points)),
            _ if curve.is_segment() => edges.push(Edge { start, end, arc: None }),
            _ => return None,
        }
    }
    Some(edges)
}

/// Stretches of `points` that were sampled from a circle within `tolerance` become arcs again.
pub(super) fn recognised(points: &[DVec3], tolerance: Tolerance) -> Vec<Edge> {
    let (mut edges, mut rest) = (Vec::new(), points);
    while let [start, next, ..] = *rest {
        let found = leading_arc(rest, tolerance)
            .filter(|&(_, count)| count >= MIN_ARC_POINTS.min(points.len()).max(4));
        let (arc, count) = found.map_or((None, 2), |(arc, count)| (Some(arc), count));
        edges.push(Edge { start, end: if arc.is_some() { rest[count - 1] } else { next }, arc });
        rest = &rest[count - 1..];
    }
    edges
}

/// The arc through the first three points, and how many points follow it.
fn leading_arc(points: &[DVec3], tolerance: Tolerance) -> Option<(Arc, usize)> {
    let first = circle_through(*points.first_chunk()?)?;
    let radius = first.centre.distance(points[0]);
    let (mut sweep, mut count) = (0.0, 1);
    for pair in points.windows(2) {
        let [from, to] = [pair[0] - first.centre, pair[1] - first.centre];
        let turn = from.cross(to).dot(first.normal).atan2(from.dot(to));
        let slack = ROUNDING * pair[0].distance(pair[1]);
        let is_on_circle = (to.length() - radius).abs() < slack && to.dot(first.normal).abs() < slack;
        let is_fine =
            turn <= 1.01 * tolerance.angle && radius * (1.0 - (turn / 2.0).cos()) <= 1.01 * tolerance.chord;
        if !(is_on_circle && is_fine && turn > 0.0 && sweep + turn < TAU + 1e-6) {
            break;
        }
        (sweep, count) = (sweep + turn, count + 1);
    }
    // Points far apart fix the circle better than neighbours do.
    let arc = circle_through([0, count / 3, 2 * count / 3].map(|index| points[index]))?;
    Some((Arc { sweep: if sweep > TAU - 1e-6 { TAU } else { sweep }, ..arc }, count))
}

fn circle_through([a, b, c]: [DVec3; 3]) -> Option<Arc> {
    let (u, v) = (b - a, c - a);
    let area = u.cross(v);
    let centre =
        a + (v * u.length_squared() - u * v.length_squared()).cross(area) / (2.0 * area.length_squared());
    let bends = area.length() > 1e-5 * u.length() * v.length();
    bends.then(|| Arc { centre, normal: area.normalize(), sweep: 0.0 })
}
