//! Curves as polylines within a tolerance.
//!
//! The curvature at a curve's probes says how many segments each stretch needs, and the points are spread so
//! that all segments need the same. Each segment is then checked. Plain bisection would make up to twice as many.

use glam::{DVec2, DVec3};

use super::{Tolerance, demand};
use crate::geometry::{Curve, Span, distance_to_segment, steps};

/// Segments are planned for this share of the chord tolerance, and split above the second share.
/// The rest is left for the triangles next to them.
const PLANNED: f64 = 0.76;
pub(crate) const ALLOWED: f64 = 0.86;
/// A jump of the tangent above this many radians is a corner, and gets a point.
pub(crate) const CORNER: f64 = 0.08;
const MAX_SEGMENTS: f64 = 50_000.0;
const MAX_BISECTIONS: usize = 10;
/// A curve with this many samples is bisected no further, or each planned segment could become a thousand.
const MAX_SAMPLES: usize = 400_000;

/// A point of a curve, with its place on the surface if the curve trims one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Sample {
    pub(crate) t: f64,
    pub(crate) uv: DVec2,
    pub(crate) point: DVec3,
}

/// Points from a curve's start to its end. Gaps in a composite are crossed in a straight line.
pub(crate) fn polyline(curve: &Curve, tolerance: Tolerance) -> Vec<DVec3> {
    match curve {
        Curve::Line(ends) => ends.to_vec(),
        Curve::Polyline(points) => points.clone(),
        Curve::Composite(composite) => {
            let mut points = Vec::new();
            for span in composite.spans() {
                let piece = span_polyline(span, tolerance);
                let joined =
                    points.last().is_some_and(|end: &DVec3| end.distance(piece[0]) <= tolerance.chord * 1e-3);
                points.extend(&piece[usize::from(joined)..]);
            }
            points
        }
        _ => sample_curve(curve, curve.range(), tolerance).iter().map(|sample| sample.point).collect(),
    }
}

pub(crate) fn span_polyline(span: &Span, tolerance: Tolerance) -> Vec<DVec3> {
    sample_between(&span.curve, [span.from, span.to], tolerance).iter().map(|sample| sample.point).collect()
}

/// From one parameter to the other, which may be less.
pub(crate) fn sample_between(curve: &Curve, [from, to]: [f64; 2], tolerance: Tolerance) -> Vec<Sample> {
    let mut samples = sample_curve(curve, [from.min(to), from.max(to)], tolerance);
    if to < from {
        samples.reverse();
    }
    samples
}

fn sample_curve(curve: &Curve, range: [f64; 2], tolerance: Tolerance) -> Vec<Sample> {
    let evaluate = |t: f64| Sample { t, uv: DVec2::ZERO, point: curve.point(t) };
    if let Curve::Conic(conic) = curve
        && let Some(radius) = conic.radius()
    {
        let by_chord = 2.0 * (1.0 - ALLOWED * tolerance.chord / radius).max(0.0).acos();
        let count = ((range[1] - range[0]) / by_chord.min(tolerance.angle) - 1e-9).ceil().min(MAX_SEGMENTS);
        return steps(range[0], range[1], count as usize).map(evaluate).collect();
    }
    let probes: Vec<Sample> = curve.probes(range).into_iter().map(evaluate).collect();
    match curve {
        Curve::Line(_) | Curve::Polyline(_) => probes,
        Curve::Nurbs(nurbs) if nurbs.knots.degree() == 1 => probes,
        _ => Sampler { evaluate, tolerance }.run(&probes, &curve.joints()),
    }
}

/// Parameters strictly between the first and last of `places` that divide the stretches' `needs` equally, none above 1.
pub(crate) fn spread(place: impl Fn(usize) -> f64, needs: &[f64], mut found: impl FnMut(f64)) {
    let total: f64 = needs.iter().sum();
    let count = (total - 1e-6).ceil().min(MAX_SEGMENTS);
    let (mut stretch, mut before) = (0, 0.0);
    for goal in (1..if total.is_finite() { count as usize } else { 0 }).map(|n| total * n as f64 / count) {
        while stretch + 1 < needs.len() && before + needs[stretch] < goal {
            before += needs[stretch];
            stretch += 1;
        }
        found(
            place(stretch)
                + (place(stretch + 1) - place(stretch)) * ((goal - before) / needs[stretch]).min(1.0),
        );
    }
}

pub(crate) struct Sampler<F> {
    pub(crate) evaluate: F,
    pub(crate) tolerance: Tolerance,
}

impl<F: Fn(f64) -> Sample> Sampler<F> {
    /// `probes` rise, and hold those of the rising `joints` that lie between their ends.
    pub(crate) fn run(&self, probes: &[Sample], joints: &[f64]) -> Vec<Sample> {
        let mut samples = Vec::with_capacity(8);
        samples.push(probes[0]);
        let mut start = 0;
        for n in 1..probes.len() {
            if n + 1 == probes.len() || self.is_corner(&probes[n - 1..n + 2], joints) {
                self.smooth_stretch(&probes[start..=n], &mut samples);
                start = n;
            }
        }
        samples
    }

    fn is_corner(&self, around: &[Sample], joints: &[f64]) -> bool {
        let (before, at, after) = (around[0], around[1], around[2]);
        let slack = (after.t - before.t) * 1e-7;
        let is_joint =
            joints.get(joints.partition_point(|&t| t < at.t - slack)).is_some_and(|&t| t <= at.t + slack);
        let beside = |other: Sample| (self.evaluate)(at.t + (other.t - at.t) * 1e-3).point;
        is_joint
            && bend(before.point, at.point, after.point) > CORNER / 2.0
            && bend(beside(before), at.point, beside(after)) > CORNER
    }

    fn smooth_stretch(&self, probes: &[Sample], samples: &mut Vec<Sample>) {
        let planned = Tolerance { chord: self.tolerance.chord * PLANNED, angle: self.tolerance.angle * 0.97 };
        let needs = demand::needs(probes.len(), |n| probes[n].point, planned);
        let (mut last, mut rest) = (probes[0], &probes[1..probes.len() - 1]);
        let mut reach = |end: Sample| {
            let inner;
            (inner, rest) = rest.split_at(rest.partition_point(|probe| probe.t < end.t));
            self.segment(last, end, inner, MAX_BISECTIONS, samples);
            last = end;
        };
        spread(|n| probes[n].t, &needs, |t| reach((self.evaluate)(t)));
        reach(probes[probes.len() - 1]);
    }

    /// Adds `end`, after whatever points the way there turns out to need.
    fn segment(
        &self,
        start: Sample,
        end: Sample,
        probes: &[Sample],
        depth: usize,
        samples: &mut Vec<Sample>,
    ) {
        let middle = (probes.len() < 4).then(|| (self.evaluate)(start.t.midpoint(end.t)));
        let strays = probes
            .iter()
            .chain(&middle)
            .map(|&at| (distance_to_segment(at.point, start.point, end.point), at));
        if let Some((stray, worst)) = strays.max_by(|a, b| a.0.total_cmp(&b.0))
            && depth > 0
            && samples.len() < MAX_SAMPLES
        {
            // An arc that turns by the angle strays by an eighth of that times its length.
            let by_angle = 0.16 * self.tolerance.angle * start.point.distance(end.point);
            if stray > (ALLOWED * self.tolerance.chord).min(by_angle.max(0.05 * self.tolerance.chord)) {
                let before = probes.partition_point(|probe| probe.t < worst.t);
                let after = probes.partition_point(|probe| probe.t <= worst.t);
                // Splitting at a probe uses it up, so only bisection needs a limit.
                let depth = depth - usize::from(before == after || probes.len() > 1000);
                self.segment(start, worst, &probes[..before], depth, samples);
                return self.segment(worst, end, &probes[after..], depth, samples);
            }
        }
        samples.push(end);
    }
}

/// About the angle by which the way from `a` to `c` turns at `b`.
pub(crate) fn bend(a: DVec3, b: DVec3, c: DVec3) -> f64 {
    (b - a).normalize_or_zero().distance((c - b).normalize_or_zero())
}
