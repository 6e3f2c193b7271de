//! The surface under a face, and exact points of the sides that lie on it.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::precision::Precision;
use super::side::{Side, Station, Trace};
use crate::geometry::sampling::{CORNER, Sample};
use crate::geometry::{Chart, Conic, ConicKind, Curve, Plane, Surface, along_segment};

/// A surface with what following curves on it needs to know.
pub(crate) struct Support<'a> {
    pub(crate) chart: Chart<'a>,
    /// Present if the surface is flat. Its normal is the surface's. A sample's `uv` then means nothing.
    pub(crate) plane: Option<Plane>,
    /// The rising values of u and of v at which the surface folds.
    pub(crate) creases: [Vec<f64>; 2],
    pub(crate) precision: Precision,
}

impl<'a> Support<'a> {
    pub(super) fn new(surface: &'a Surface, precision: Precision) -> Self {
        let middle = surface
            .domain()
            .map(|[low, high]| if (high - low).is_finite() { low + (high - low) * 0.47 } else { 0.0 });
        let plane = surface.as_plane(precision.gap * 0.05).map(|plane| {
            let agrees = plane.normal().dot(surface.normal(DVec2::from(middle))) >= 0.0;
            Plane { y: if agrees { plane.y } else { -plane.y }, ..plane }
        });
        let creases = [0, 1].map(|axis| if plane.is_some() { Vec::new() } else { creases(surface, axis) });
        Self { chart: Chart::new(surface, precision.gap), plane, creases, precision }
    }

    /// One on which every `uv` is the surface's own, though it be flat.
    pub(super) fn in_own_parameters(surface: &'a Surface, precision: Precision) -> Self {
        Self {
            chart: Chart::new(surface, precision.gap),
            plane: None,
            creases: Default::default(),
            precision,
        }
    }
}

fn creases(surface: &Surface, axis: usize) -> Vec<f64> {
    let ([low, high], [from, to]) = (surface.domain()[axis], surface.domain()[1 - axis]);
    let step = (high - low) * 1e-7;
    let folds = |joint: f64, across: f64| {
        let normal = |at: f64| surface.normal(Chart::uv(axis, at, from + (to - from) * across));
        normal(joint - step).distance(normal(joint + step)) > CORNER
    };
    let mut joints = surface.joints(axis);
    joints.retain(|&joint| {
        low + step < joint && joint < high - step && (folds(joint, 0.27) || folds(joint, 0.76))
    });
    joints
}

impl Support<'_> {
    /// The true point of a side a fraction `along` of the way between two of its samples.
    pub(crate) fn between(&self, side: &Side, [a, b]: [Sample; 2], along: f64) -> Sample {
        let (t, straight) = (a.t + (b.t - a.t) * along, a.uv + (b.uv - a.uv) * along);
        let uv = match side.trace {
            Trace::Parameter(curve) => self.chart.unwrap(self.confine(curve.point(t).truncate()), straight),
            Trace::Straight => straight,
            Trace::Chord => return Sample { t, uv: straight, point: a.point.lerp(b.point, along) },
            Trace::Model(curve) => {
                let point = curve.point(t);
                let uv = if self.plane.is_some() { straight } else { self.project_near(point, straight).0 };
                return Sample { t, uv, point };
            }
        };
        Sample { t, uv, point: self.chart.point(uv) }
    }

    pub(crate) fn at(&self, side: &Side, station: Station) -> Sample {
        self.between(side, [side.samples[station.segment], side.samples[station.segment + 1]], station.along)
    }

    /// The true point between two samples at which `measure`, which runs from 0 to 1 between them, is `goal`.
    pub(crate) fn seek(
        &self,
        side: &Side,
        ends: [Sample; 2],
        goal: f64,
        slack: f64,
        measure: impl Fn(&Sample) -> f64,
    ) -> Sample {
        // The secant method, kept inside a shrinking bracket.
        let (mut bracket, mut last, mut along) =
            ([0.0, 1.0], if goal < 0.5 { (0.0, 0.0) } else { (1.0, 1.0) }, goal);
        let mut found = self.between(side, ends, along);
        for _ in 0..24 {
            let value = measure(&found);
            if (value - goal).abs() <= slack {
                break;
            }
            bracket[usize::from(value > goal)] = along;
            let guess = along + (goal - value) * (along - last.0) / (value - last.1);
            last = (along, value);
            along = if bracket[0] < guess && guess < bracket[1] {
                guess
            } else {
                bracket[0].midpoint(bracket[1])
            };
            found = self.between(side, ends, along);
        }
        found
    }

    /// The true point of a side that lies abreast of `point` in the segment of `station`, within `slack` of its length.
    pub(crate) fn abreast(&self, side: &Side, station: Station, slack: f64) -> Sample {
        let [a, b] = [side.samples[station.segment], side.samples[station.segment + 1]];
        self.seek(side, [a, b], station.along, slack, |found| along_segment(found.point, a.point, b.point))
    }

    /// The true point of a side at which parameter `axis` has `value`, between two samples on either side of it.
    pub(super) fn crossing(&self, side: &Side, [a, b]: [Sample; 2], axis: usize, value: f64) -> Sample {
        let share = |at: f64| (at - a.uv[axis]) / (b.uv[axis] - a.uv[axis]);
        let mut found = self.seek(side, [a, b], share(value), 1e-9, |found| share(found.uv[axis]));
        found.uv[axis] = value;
        found
    }

    /// Brings a trim's parameters to where the surface means something.
    pub(super) fn confine(&self, mut uv: DVec2) -> DVec2 {
        match self.chart.surface {
            // A spline says nothing useful far beyond its knots, unless it is bilinear.
            Surface::Nurbs(nurbs) => {
                for axis in
                    (0..2).filter(|&axis| self.chart.period[axis].is_none() && nurbs.knots[axis].degree() > 1)
                {
                    let [low, high] = nurbs.knots[axis].range();
                    uv[axis] = uv[axis].max(low - (high - low) * 2e-3).min(high + (high - low) * 2e-3);
                }
            }
            // Writers may count an arc's angle from another turn than the standard does.
            Surface::Revolution(revolution) => {
                if let (Curve::Conic(Conic { kind: ConicKind::Ellipse, range: [low, high], .. }), None) =
                    (&revolution.profile, self.chart.period[0])
                {
                    uv.x += ((low.midpoint(*high) - uv.x) / TAU).round() * TAU;
                }
            }
            // Some measure a cone along its slant, and so overshoot the apex.
            Surface::Analytic(_) if self.chart.period[1].is_none() => {
                uv.y = uv.y.max(self.chart.domain[1][0])
            }
            _ => {}
        }
        uv
    }

    /// The pole that a sample lies on, in parameters as well as in space.
    pub(super) fn pole_near(&self, sample: Sample) -> Option<(usize, usize)> {
        self.chart.pole_at(sample.point, self.precision.gap).filter(|&(axis, end)| {
            let [low, high] = self.chart.domain[axis];
            (sample.uv[axis] - [low, high][end]).abs() <= 1e-2 * (high - low)
        })
    }

    /// The axis whose pole a side runs along, if it does.
    pub(crate) fn pole_under(&self, side: &Side) -> Option<usize> {
        let (axis, end) = self.pole_near(side.start())?;
        let [from, to] = [side.start().uv, side.end().uv];
        let sideways =
            (to - from)[1 - axis].abs() / (self.chart.domain[1 - axis][1] - self.chart.domain[1 - axis][0]);
        (sideways > 1e-3 && self.pole_near(side.end()) == Some((axis, end))).then_some(axis)
    }

    /// The parameters of the point nearest to `point`, in the same period as `seed`, and its distance.
    pub(crate) fn project_near(&self, point: DVec3, seed: DVec2) -> (DVec2, f64) {
        let (uv, distance) = self.chart.project_from(point, seed, self.precision.exact());
        (self.chart.unwrap(uv, seed), distance)
    }

    /// The true point of a side that is nearest to `point`, which `station` is near, to within `precision`.
    pub(crate) fn nearest(&self, side: &Side, station: Station, precision: f64) -> Sample {
        let [a, b] = [station.segment, station.segment + 1].map(|n| side.samples[n].point);
        self.abreast(side, station, precision / a.distance(b))
    }

    /// A true point near the middle of a side, and about the direction there.
    pub(crate) fn middle(&self, side: &Side) -> (Sample, DVec3) {
        let n = side.samples.len() / 2;
        if side.samples.len() % 2 == 1 {
            return (side.samples[n], side.samples[n + 1].point - side.samples[n - 1].point);
        }
        let direction = side.samples[n].point - side.samples[n - 1].point;
        (self.at(side, Station { segment: n - 1, along: 0.5 }), direction)
    }

    /// The unit vector along Su × Sv.
    pub(crate) fn normal(&self, sample: &Sample) -> DVec3 {
        self.plane.map_or_else(|| self.chart.point_and_normal(sample.uv).1, |plane| plane.normal())
    }

    /// Where a sample lies when the face is spread out: in its plane if it is flat, else in its parameters.
    pub(crate) fn place(&self, sample: &Sample) -> DVec2 {
        self.plane.map_or(sample.uv, |plane| plane.project(sample.point))
    }
}
