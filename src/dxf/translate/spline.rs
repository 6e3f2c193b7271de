//! Splines, given by control points or by points to pass through.

use glam::{DVec3, DVec4};

use super::Translator;
use super::pen::Pen;
use crate::dxf::groups::Group;
use crate::dxf::record::{Fields, Record};
use crate::geometry::{Bounds, Knots, NurbsCurve, steps};
use crate::shapes::write::Entity;

const CLOSED: i64 = 1;
const PERIODIC: i64 = 2;
const SAMPLES_PER_SPAN: usize = 12;
/// A fit point's pull falls to about a quarter with each neighbour, and so to rounding after this many.
const WRAP: usize = 28;

/// What a `SPLINE` and a hatch's spline edge both say.
pub(super) struct Spline {
    pub(super) degree: i64,
    pub(super) knots: Vec<f64>,
    pub(super) points: Vec<DVec3>,
    pub(super) weights: Vec<f64>,
    pub(super) fit_points: Vec<DVec3>,
    pub(super) tangents: [Option<DVec3>; 2],
    pub(super) closed: bool,
}

impl Spline {
    pub(super) fn read(groups: &[Group], degree_code: i32, weight_code: i32, closed: bool) -> Self {
        Self {
            degree: groups.int_or(degree_code, 3),
            knots: groups.all(40).map(Group::real).collect(),
            points: groups.points(10),
            weights: groups.all(weight_code).map(Group::real).collect(),
            fit_points: groups.points(11),
            tangents: [groups.direction(12), groups.direction(13)],
            closed,
        }
    }

    pub(super) fn curve(self) -> Option<NurbsCurve> {
        let Self { degree, knots, points, weights, .. } = self;
        if points.len() < 2 {
            return through(self.fit_points, self.tangents, self.closed);
        }
        let is_rational = weights.len() == points.len() && weights.iter().all(|&weight| weight > 0.0);
        let weighted =
            |(n, point): (usize, &DVec3)| point.extend(1.0) * if is_rational { weights[n] } else { 1.0 };
        let points: Vec<DVec4> = points.iter().enumerate().map(weighted).collect();
        let degree = usize::try_from(degree).ok()?.clamp(1, points.len() - usize::from(!self.closed));
        let (count, size) =
            (points.len(), Bounds::of(points.iter().map(|point| point.truncate() / point.w)).diagonal());
        // Some writers leave out the first and last knot, which have no effect.
        let given = match knots[..] {
            [first, .., last] if knots.len() + 1 == count + degree => {
                [&[first], &knots[..], &[last]].concat()
            }
            _ => knots.clone(),
        };
        let is_clamped = given.get(degree).is_some_and(|&knot| knot == given[0]);
        let as_given = Knots::new(degree, given).and_then(|knots| NurbsCurve::new(knots, points.clone()));
        let closes = |curve: &NurbsCurve| {
            curve.point(curve.range[0]).distance(curve.point(curve.range[1])) <= 1e-6 * size
        };
        match as_given {
            Some(curve) if !self.closed || is_clamped || closes(&curve) => Some(curve),
            _ if self.closed => periodic(degree, points, knots),
            _ => {
                let even = (0..=count + degree).map(|n| n.saturating_sub(degree).min(count - degree) as f64);
                NurbsCurve::new(Knots::new(degree, even.collect())?, points)
            }
        }
    }
}

/// The smooth closed curve. Its first points may be repeated at the end, and its knots may be those of one
/// period, those of the curve with `degree` points repeated, or of no use.
fn periodic(degree: usize, mut points: Vec<DVec4>, knots: Vec<f64>) -> Option<NurbsCurve> {
    let repeats =
        |count: &usize| points.len() > 2 * count && points[..*count] == points[points.len() - count..];
    let is_one_period = knots.len() == points.len() + 1;
    let repeated = [degree, 1].into_iter().find(repeats).filter(|&count| count > 1 || !is_one_period);
    points.truncate(points.len() - repeated.unwrap_or(0));
    let count = points.len();
    let knots = match knots.len().checked_sub(count + 1) {
        Some(more) if more == 2 * degree && knots[0] < knots[degree] => knots,
        more => {
            let period = if more == Some(0) { knots } else { (0..=count).map(|n| n as f64).collect() };
            let knot = |n: usize| period[n % count] + (period[count] - period[0]) * (n / count) as f64;
            let shift = (period[count] - period[0]) * degree as f64;
            (0..=count + 2 * degree).map(|n| knot(n + degree * (count - 1)) - shift).collect()
        }
    };
    NurbsCurve::new(Knots::new(degree, knots)?, points.iter().cycle().take(count + degree).copied().collect())
}

/// The cubic through `points` with chord lengths as parameters, as AutoCAD fits it.
pub(super) fn through(
    mut points: Vec<DVec3>,
    tangents: [Option<DVec3>; 2],
    closed: bool,
) -> Option<NurbsCurve> {
    points.extend(points.first().copied().filter(|_| closed));
    points.dedup();
    let spans = points.len().checked_sub(1).filter(|&spans| spans > 0)?;
    let slopes = if closed {
        let wrapped: Vec<DVec3> =
            (0..=spans + 2 * WRAP).map(|n| points[(n + WRAP * (spans - 1)) % spans]).collect();
        slopes(&wrapped, [None; 2]).split_off(WRAP)
    } else {
        slopes(&points, tangents)
    };
    let (mut breaks, mut controls) = (vec![0.0], vec![points[0]]);
    for n in 0..spans {
        let chord = points[n].distance(points[n + 1]);
        breaks.push(breaks[n] + chord);
        let handles = [points[n] + slopes[n] * chord / 3.0, points[n + 1] - slopes[n + 1] * chord / 3.0];
        controls.extend([handles[0], handles[1], points[n + 1]]);
    }
    NurbsCurve::new(Knots::bezier(3, &breaks)?, controls.iter().map(|point| point.extend(1.0)).collect())
}

/// The derivative at each point that keeps the curvature continuous; an end with no tangent has no curvature.
fn slopes(points: &[DVec3], tangents: [Option<DVec3>; 2]) -> Vec<DVec3> {
    let last = points.len() - 1;
    // A span's stiffness, and its pull on the slopes at its ends.
    let span = |n: usize| {
        let chord = points[n + 1] - points[n];
        (chord.length_recip(), 3.0 * chord / chord.length_squared())
    };
    // The tridiagonal system, eliminated forwards: slope[n] = value - factor * slope[n + 1].
    let mut rows: Vec<(f64, DVec3)> = Vec::with_capacity(points.len());
    for n in 0..=last {
        let given = tangents[0].filter(|_| n == 0).or(tangents[1].filter(|_| n == last));
        let (before, pull_before) = if n > 0 { span(n - 1) } else { Default::default() };
        let (after, pull_after) = if n < last { span(n) } else { Default::default() };
        let (factor, value) = rows.last().copied().unwrap_or_default();
        let pivot = 2.0 * (before + after) - before * factor;
        rows.push(
            given.map_or((after / pivot, (pull_before + pull_after - before * value) / pivot), |t| (0.0, t)),
        );
    }
    let mut slopes = vec![DVec3::ZERO; points.len() + 1];
    for (n, (factor, value)) in rows.into_iter().enumerate().rev() {
        slopes[n] = value - factor * slopes[n + 1];
    }
    slopes
}

/// Points along the curve, both ends among them.
pub(super) fn samples(curve: &NurbsCurve) -> Vec<DVec3> {
    let [start, end] = curve.range;
    let breaks: Vec<f64> =
        [start].into_iter().chain(curve.knots.inner().map(|knot| knot.0)).chain([end]).collect();
    let count = if curve.knots.degree() == 1 { 1 } else { SAMPLES_PER_SPAN.max(64 / breaks.len()) };
    let inner = breaks.windows(2).flat_map(|span| steps(span[0], span[1], count).skip(1));
    [start].into_iter().chain(inner).map(|t| curve.point(t)).collect()
}

impl Translator<'_> {
    pub(super) fn spline(&mut self, pen: Pen, record: &Record) {
        // A helix is a spline, followed by its own description.
        let (groups, _) = record.after("AcDbSpline").split_at_code(100);
        let groups = if groups.is_empty() { record } else { groups };
        let Some(curve) = Spline::read(groups, 71, 41, groups.has_flag(70, CLOSED | PERIODIC)).curve() else {
            return self.leave_out(record, "has too few points, or a degree or knots that make no curve");
        };
        self.add(pen, Entity::nurbs_curve(&curve));
    }
}
