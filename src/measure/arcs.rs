//! Flat curves, known by closely spaced points, as the fewest lines and circular arcs.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use crate::geometry::{Bounds, Tolerance, distance_to_segment, steps};

/// Any three points lie on a circle, and the four of any rectangle.
const LEAST_ARC_POINTS: usize = 5;

/// Points in order, and which of them end an edge of the model.
#[derive(Default)]
pub(super) struct Track {
    points: Vec<DVec2>,
    joints: Vec<usize>,
}

/// A line, or an arc about `centre`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Bend {
    start: DVec2,
    end: DVec2,
    /// With its sweep, positive counterclockwise.
    arc: Option<(DVec2, f64)>,
}

impl Track {
    /// Adds an edge. It starts where the last one ended, whatever its own first point.
    pub(super) fn extend(&mut self, edge: impl IntoIterator<Item = DVec2>) {
        let skipped = usize::from(!self.points.is_empty());
        self.points.extend(edge.into_iter().skip(skipped));
        self.joints.extend(self.points.len().checked_sub(1));
    }

    pub(super) fn close(&mut self) {
        if let [first, .., last] = &mut self.points[..] {
            *last = *first;
        }
    }

    /// An edge that is a line or an arc stays whole, and neighbours that continue each other become one.
    pub(super) fn fit(&self, tolerance: f64) -> Vec<Bend> {
        let points = &self.points[..];
        let is_closed = points.len() > 2 && points.first() == points.last();
        if let Some(circle) = is_closed.then(|| bend(points, tolerance)).flatten() {
            return vec![circle];
        }
        // Each with the index of its first point.
        let (mut bends, mut from) = (Vec::<(usize, Bend)>::new(), 0);
        for &joint in &self.joints {
            while from < joint {
                let (count, next) = longest(&points[from..=joint], tolerance);
                let to = from + count - 1;
                let joined = bends.last().and_then(|&(first, _)| bend(&points[first..=to], tolerance));
                match bends.last_mut().zip(joined) {
                    Some((last, joined)) => last.1 = joined,
                    None => bends.push((from, next)),
                }
                from = to;
            }
        }
        if let [_, (second, _), .., (last, _)] = bends[..]
            && is_closed
            && let Some(joined) = bend(&[&points[last..], &points[1..=second]].concat(), tolerance)
        {
            bends.pop();
            bends[0].1 = joined;
        }
        bends.into_iter().map(|(_, bend)| bend).filter(|bend| bend.start != bend.end).collect()
    }
}

/// The longest start of `points` that is one line or arc, and how many points it takes.
fn longest(points: &[DVec2], tolerance: f64) -> (usize, Bend) {
    let attempt = |count: usize| bend(&points[..count], tolerance).map(|bend| (count, bend));
    let mut best = (2, Bend { start: points[0], end: points[1], arc: None });
    // Doubling, then bisection.
    let (mut count, mut failed) = (LEAST_ARC_POINTS.min(points.len()), points.len() + 1);
    if let Some(whole) = (points.len() < 4096).then(|| attempt(points.len())).flatten() {
        return whole;
    }
    while best.0 < count && count < failed {
        match attempt(count) {
            Some(longer) => best = longer,
            None => failed = count,
        }
        count = (2 * best.0).min(best.0.midpoint(failed));
    }
    best
}

/// The line or arc from the first point to the last, if all lie within `tolerance` of it.
fn bend(points: &[DVec2], tolerance: f64) -> Option<Bend> {
    let [start, .., end] = *points else { return None };
    let off_chord =
        |point: &DVec2| distance_to_segment(point.extend(0.0), start.extend(0.0), end.extend(0.0));
    if points.iter().all(|point| off_chord(point) <= tolerance) {
        return Some(Bend { start, end, arc: None });
    }
    let highest =
        |height: &dyn Fn(&DVec2) -> f64| super::least::least(points.iter().copied(), |point| -height(point));
    let middle = highest(&off_chord).filter(|_| points.len() >= LEAST_ARC_POINTS)?;
    let third =
        if start == end { highest(&|point| (*point - start).perp_dot(middle - start).abs())? } else { end };
    let (a, b) = (middle - start, third - start);
    let centre = start + (b * a.length_squared() - a * b.length_squared()).perp() / (-2.0 * a.perp_dot(b));
    let radius = centre.distance(start);
    if !points.iter().all(|point| (point.distance(centre) - radius).abs() <= tolerance) {
        return None;
    }
    let turns = points.windows(2).map(|pair| (pair[0] - centre).angle_to(pair[1] - centre));
    let (sweep, travelled) = turns.fold((0.0, 0.0), |(sum, all), turn| (sum + turn, all + turn.abs()));
    let is_steady = (travelled - f64::abs(sweep)) * radius <= 2.0 * tolerance && travelled < TAU + 1e-6;
    is_steady.then_some(Bend { start, end, arc: Some((centre, sweep)) })
}

/// At z = 0.
pub(super) fn bounds(bends: &[Bend]) -> Bounds {
    let tips = |&Bend { start, end, arc }: &Bend| {
        let outermost = arc.into_iter().flat_map(move |(centre, sweep)| {
            let is_passed = move |way: &DVec2| {
                ((start - centre).angle_to(*way) * sweep.signum()).rem_euclid(TAU) < sweep.abs()
            };
            let ways = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y].into_iter().filter(is_passed);
            ways.map(move |way| centre + way * centre.distance(start))
        });
        [start, end].into_iter().chain(outermost)
    };
    Bounds::of(bends.iter().flat_map(tips).map(|point| point.extend(0.0)))
}

/// At z = 0. Each arc has enough points, all exactly on it, for the writers of drawings to know it again.
pub(super) fn polyline(bends: &[Bend], tolerance: Tolerance) -> Vec<DVec3> {
    let mut points: Vec<DVec2> = bends.iter().take(1).map(|bend| bend.start).collect();
    for &Bend { start, end, arc } in bends {
        if let Some((centre, sweep)) = arc {
            let by_chord = (4.0 * tolerance.chord / centre.distance(start)).sqrt();
            let count = (sweep.abs() / by_chord.min(tolerance.angle)).ceil().min(1e4) as usize;
            let count = count.max(LEAST_ARC_POINTS);
            let turns = steps(0.0, sweep, count).skip(1).take(count - 1);
            points.extend(turns.map(|turn| centre + DVec2::from_angle(turn).rotate(start - centre)));
        }
        points.push(end);
    }
    points.into_iter().map(|point| point.extend(0.0)).collect()
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use glam::dvec2;

    use super::*;

    fn arc(centre: DVec2, from: f64, to: f64) -> impl Iterator<Item = DVec2> {
        steps(from, to, 12).map(move |angle| centre + DVec2::from_angle(angle) * 2.0)
    }

    #[test]
    fn a_slot_that_starts_within_an_arc_is_two_arcs_and_two_lines() {
        let (mut track, right) = (Track::default(), dvec2(9.0, 0.0));
        let line = |from: DVec2, to: DVec2| steps(0.0, 1.0, 4).map(move |share| from.lerp(to, share));
        track.extend(arc(right, 0.0, PI / 2.0));
        track.extend(line(dvec2(9.0, 2.0), dvec2(4.0, 2.0)));
        track.extend(line(dvec2(4.0, 2.0), dvec2(0.0, 2.0)));
        track.extend(arc(DVec2::ZERO, PI / 2.0, 1.5 * PI));
        track.extend(line(dvec2(0.0, -2.0), dvec2(9.0, -2.0)));
        track.extend(arc(right, -PI / 2.0, 0.0));
        track.close();
        let sweeps: Vec<f64> = track.fit(1e-6).iter().map(|bend| bend.arc.map_or(0.0, |arc| arc.1)).collect();
        assert_eq!(sweeps.len(), 4);
        assert!(sweeps.iter().zip([PI, 0.0, PI, 0.0]).all(|(a, b)| (a - b).abs() < 1e-12), "{sweeps:?}");
    }

    #[test]
    fn an_ellipse_is_followed_within_the_tolerance() {
        let mut track = Track::default();
        track.extend(steps(0.0, TAU, 720).map(|angle| DVec2::from_angle(angle) * dvec2(20.0, 10.0)));
        track.close();
        let bends = track.fit(1e-3);
        assert!(bends.len() < 60);
        for point in polyline(&bends, Tolerance { chord: 1e-4, angle: 0.01 }) {
            // The level of the ellipse's equation over its gradient is the distance, to first order.
            let scaled = point.truncate() / dvec2(20.0, 10.0);
            assert!(
                (scaled.length_squared() - 1.0).abs() / (2.0 * scaled / dvec2(20.0, 10.0)).length() < 1.1e-3
            );
        }
    }
}
