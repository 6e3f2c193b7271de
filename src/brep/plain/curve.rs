//! The simplest curve for an edge or a wire.

use std::f64::consts::{PI, TAU};

use glam::DVec3;

use crate::geometry::{Circle, Conic, ConicKind, Curve, CurveForm, NurbsCurve, Span, steps};

/// Each runs the way its parameter rises.
#[derive(Debug, Clone)]
pub(crate) enum PlainCurve {
    /// Between two points that differ.
    Line([DVec3; 2]),
    /// A circle or an ellipse. Its axes are at right angles, and `x` is not the shorter.
    Arc(Conic),
    /// Clamped, and used over all its knots.
    Spline(NurbsCurve),
}

impl PlainCurve {
    /// Within `tolerance` of `span`. None if that has no length, or its numbers are not finite.
    pub(crate) fn of(span: &Span, tolerance: f64) -> Option<Self> {
        if let Curve::Composite(composite) = &span.curve
            && let [only] = composite.spans()
            && [span.from, span.to] == span.curve.range()
        {
            return Self::of(only, tolerance);
        }
        if !(span.to - span.from).is_normal() {
            return None;
        }
        let simple = match (span.recognise(tolerance), &span.curve) {
            (CurveForm::Line { .. }, _) => return Self::line([span.start(), span.end()]),
            (CurveForm::Circle(circle), _) => arc_along(circle, span),
            (_, Curve::Conic(conic)) if conic.kind == ConicKind::Ellipse => upright(conic, span),
            _ => None,
        };
        simple.map(Self::Arc).or_else(|| {
            let spline = span.to_nurbs(tolerance)?.nurbs.unbroken()?;
            let first = spline.control_points().next()?;
            let has_length = spline.control_points().any(|point| point != first);
            has_length.then_some(Self::Spline(spline))
        })
    }

    pub(super) fn line(ends: [DVec3; 2]) -> Option<Self> {
        (ends[1] - ends[0]).try_normalize().map(|_| Self::Line(ends))
    }

    /// The curve of an edge between these vertices. A reader finds the stretch that is meant by projecting
    /// them, which on a short edge with loose vertices may turn it round, or send it round the whole circle.
    pub(super) fn of_edge(span: &Span, ends: [DVec3; 2], is_closed: bool, tolerance: f64) -> Self {
        let spline = || Some(Self::Spline(span.to_nurbs(tolerance)?.nurbs.unbroken()?));
        let curve = match Self::of(span, tolerance) {
            Some(Self::Line([start, end])) if (ends[1] - ends[0]).dot(end - start) <= 0.0 => None,
            Some(Self::Line(own)) if (0..2).all(|n| own[n].distance(ends[n]) <= tolerance) => None,
            Some(Self::Arc(arc)) if is_closed => Some(Self::Arc(whole(arc, ends[0]))),
            Some(Self::Arc(arc)) => {
                let (sweep, found) = (arc.range[1] - arc.range[0], ends.map(|end| angle_on(&arc, end)));
                match ((found[1] - found[0]).rem_euclid(TAU) - sweep).abs() < PI {
                    true => Some(Self::Arc(through(&arc, ends, tolerance).unwrap_or(arc))),
                    false if sweep > PI => spline(),
                    false => None,
                }
            }
            curve => curve,
        };
        let speck = || Self::Line([ends[0], ends[0] + DVec3::X * tolerance]);
        curve.or_else(|| Self::line(ends)).unwrap_or_else(speck)
    }

    pub(crate) fn to_curve(&self) -> Curve {
        match self {
            Self::Line(ends) => Curve::Line(*ends),
            Self::Arc(arc) => Curve::Conic(arc.clone()),
            Self::Spline(spline) => Curve::Nurbs(spline.clone()),
        }
    }
}

fn angle_on(arc: &Conic, point: DVec3) -> f64 {
    let along = |axis: DVec3| (point - arc.centre).dot(axis) / axis.length_squared();
    along(arc.y).atan2(along(arc.x))
}

/// The whole turn from `start`. A circle's own start is moved there.
fn whole(arc: Conic, start: DVec3) -> Conic {
    let from = angle_on(&arc, start);
    if arc.radius().is_none() {
        return Conic { range: [from, from + TAU], ..arc };
    }
    let (sin, cos) = from.sin_cos();
    Conic { x: arc.x * cos + arc.y * sin, y: arc.y * cos - arc.x * sin, range: [0.0, TAU], ..arc }
}

/// The same circular arc, moved by less than `tolerance` to end exactly at `ends`. Where it touches its
/// neighbour there, a miss by mere rounding would make the two cross a long way from their vertex.
fn through(arc: &Conic, [start, end]: [DVec3; 2], tolerance: f64) -> Option<Conic> {
    arc.radius()?;
    let (middle, along) = (start.midpoint(end), (end - start).try_normalize()?);
    let axis = arc.x.cross(arc.y).reject_from_normalized(along).try_normalize()?;
    let centre = middle + (arc.centre - middle).project_onto_normalized(axis.cross(along));
    let moved = Conic { centre, x: start - centre, y: axis.cross(start - centre), ..arc.clone() };
    let is_near =
        centre.distance(arc.centre).max(moved.x.distance(arc.x)).max(moved.y.distance(arc.y)) <= tolerance;
    is_near.then(|| Conic { range: [0.0, angle_on(&moved, end).rem_euclid(TAU)], ..moved })
}

/// The arc of `circle` that `span` runs along; none if it goes round more than once.
fn arc_along(Circle { centre, axis, radius }: Circle, span: &Span) -> Option<Conic> {
    let x = (span.start() - centre).reject_from_normalized(axis).try_normalize()? * radius;
    let arc = Conic { kind: ConicKind::Ellipse, centre, x, y: axis.cross(x), range: [0.0; 2] };
    let (mut sweep, mut last) = (0.0, 0.0);
    for angle in steps(span.from, span.to, 16).skip(1).map(|t| angle_on(&arc, span.curve.point(t))) {
        sweep += (angle - last + PI).rem_euclid(TAU) - PI;
        last = angle;
    }
    (0.0 < sweep && sweep < TAU * 1.001).then_some(Conic { range: [0.0, sweep.min(TAU)], ..arc })
}

/// The stretch of an ellipse that `span` covers, told by its major and minor axes.
fn upright(ellipse: &Conic, span: &Span) -> Option<Conic> {
    let Conic { x, y, .. } = *ellipse;
    let phase = (2.0 * x.dot(y)).atan2(x.length_squared() - y.length_squared()) / 2.0;
    let ((sin, cos), sense) = (phase.sin_cos(), (span.to - span.from).signum());
    let (x, y) = (x * cos + y * sin, (y * cos - x * sin) * sense);
    let range = [span.from, span.to].map(|t| (t - phase) * sense);
    (y.length() > x.length() * 1e-6 && range[1] - range[0] < TAU * 1.001).then_some(Conic {
        x,
        y,
        range,
        ..*ellipse
    })
}
