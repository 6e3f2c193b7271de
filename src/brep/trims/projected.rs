//! Sides from model-space trims, projected onto the surface.

use glam::{DVec2, DVec3};

use super::closing::{Ring, reorder};
use crate::brep::side::{Side, Trace};
use crate::brep::support::Support;
use crate::geometry::sampling::{Sample, sample_between};
use crate::geometry::{Chart, Loop};

impl<'a> Support<'a> {
    /// The ring, and how far its curves lie from the surface. None if there are no model-space curves.
    pub(super) fn project(&self, trims: &'a Loop, directed: bool) -> Option<(Ring<'a>, f64)> {
        let mut sides = Vec::new();
        for trim in &trims.trims {
            for (n, span) in trim.model.iter().enumerate() {
                let samples = sample_between(&span.curve, [span.from, span.to], self.precision.guide);
                let mut side = Side::new(samples, Trace::Model(&span.curve));
                (side.edge, side.model) = (trim.edge.filter(|_| trim.model.len() == 1), Some(span));
                let start = trim.vertices.filter(|_| n == 0).map_or(side.start().point, |ends| ends[0]);
                (side.stated_ends, side.stated_middle) =
                    (Some([start, side.end().point]), Some(span.middle()));
                self.add_split_at_poles(side, &mut sides);
            }
        }
        sides.retain(|side| side.length() > self.precision.exact() && side.length().is_finite());
        let reordered = reorder(&mut sides, self.precision.gap, |sample| sample.point);
        let mut last = None;
        let mut distances: Vec<f64> =
            sides.iter_mut().map(|side| self.project_side(side, &mut last)).collect();
        // The first side had no neighbour to start from, and on a coil may have landed on another turn.
        if sides.len() > 1 && distances[0] > self.precision.gap {
            let mut again = sides[0].clone();
            let distance = self.project_side(&mut again, &mut last);
            if distance < 0.5 * distances[0] {
                (sides[0], distances[0]) = (again, distance);
            }
        }
        sides.iter_mut().for_each(|side| self.fit_to_surface(side, self.precision.guide));
        let off_surface = distances.into_iter().fold(0.0, f64::max);
        let ring = self.close(sides, Some(directed))?;
        Some((Ring { reordered, ..ring }, off_surface))
    }

    /// Parameters jump where a curve runs over a pole, so a side may only end there.
    fn add_split_at_poles(&self, side: Side<'a>, sides: &mut Vec<Side<'a>>) {
        let first = sides.len();
        sides.push(side);
        for &pole in self.chart.poles.iter().flatten().flatten().filter(|_| self.plane.is_none()) {
            for n in first..sides.len() {
                let (side, gap) = (&mut sides[n], self.precision.gap);
                let (Trace::Model(curve), (station, rough)) = (side.trace, side.nearest(pole)) else {
                    continue;
                };
                let at_an_end = side.start().point.distance(pole).min(side.end().point.distance(pole)) <= gap;
                if at_an_end || rough > gap + self.precision.guide.chord {
                    continue;
                }
                let [a, b] = [station.segment, station.segment + 1].map(|n| side.samples[n].t);
                let (t, distance) =
                    curve.closest_from(pole, a + (b - a) * station.along, [a.min(b), a.max(b)]);
                if distance <= 0.1 * gap {
                    let later =
                        side.split_off(station.segment, Sample { t, uv: DVec2::ZERO, point: curve.point(t) });
                    sides.insert(n + 1, later);
                    break;
                }
            }
        }
    }

    /// Gives each sample its parameters, going on from the `last` one. Tells the greatest distance from the surface.
    fn project_side(&self, side: &mut Side, last: &mut Option<DVec2>) -> f64 {
        if let Some(plane) = self.plane {
            side.samples.iter_mut().for_each(|sample| sample.uv = plane.project(sample.point));
            return side
                .samples
                .iter()
                .map(|sample| plane.point(sample.uv).distance(sample.point))
                .fold(0.0, f64::max);
        }
        let reach = self.precision.gap.min(0.02 * side.length());
        let pole_at = |sample: &Sample| self.chart.pole_at(sample.point, reach);
        if let (Trace::Model(curve), [a, b]) = (side.trace, &side.samples[..])
            && pole_at(a).and(pole_at(b)).is_some()
        {
            let t = a.t.midpoint(b.t);
            side.samples.insert(1, Sample { t, uv: DVec2::ZERO, point: curve.point(t) });
        }
        let count = side.samples.len();
        let poles = [pole_at(&side.samples[0]), pole_at(&side.samples[count - 1])];
        let mut worst = 0.0_f64;
        let regular = usize::from(poles[0].is_some())..count - usize::from(poles[1].is_some());
        for sample in &mut side.samples[regular] {
            let (uv, distance) = self.follow(sample.point, *last, worst);
            (sample.uv, *last, worst) = (uv, Some(uv), worst.max(distance));
        }
        // At a pole one parameter is free, and takes the value with which the side arrives.
        for (pole, at, beside) in [(poles[0], 0, 1), (poles[1], count - 1, count - 2)] {
            if let Some((axis, end)) = pole {
                side.samples[at].uv =
                    Chart::uv(axis, self.chart.domain[axis][end], side.samples[beside].uv[1 - axis]);
            }
        }
        *last = last.filter(|_| poles[1].is_none());
        worst
    }

    /// Projects the next point of a curve, starting afresh if the way from the `last` one ends unusually far off.
    fn follow(&self, point: DVec3, last: Option<DVec2>, usual: f64) -> (DVec2, f64) {
        let afresh = || self.chart.project(point, self.precision.exact());
        let Some(last) = last else { return afresh() };
        let near = self.project_near(point, last);
        if near.1 <= (0.02 * self.precision.gap).max(1.5 * usual) {
            return near;
        }
        let (uv, distance) = afresh();
        if distance < 0.5 * near.1 { (self.chart.unwrap(uv, last), distance) } else { near }
    }
}
