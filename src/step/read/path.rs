//! A curve as STEP has it, often without ends, and the stretch of it between two points.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec3};

use crate::geometry::{Composite, Conic, ConicKind, Curve, Span};

/// Of a curve's size: ends that are nearer are joined, and a vertex that is nearer is at the end.
const CLOSED: f64 = 1e-4;
const AT_END: f64 = 1e-7;

#[derive(Debug, Clone)]
pub(super) enum Path {
    /// The points at 0 and 1.
    Line([DVec3; 2]),
    /// With the radians in one of an ellipse's parameter.
    Conic(Conic, f64),
    Bounded(Curve),
    /// A stretch of its basis, and whether it runs the same way.
    Trimmed(Box<Path>, Span, bool),
}

/// One end of a stretch.
#[derive(Debug, Clone, Copy)]
pub(super) enum End {
    Point(DVec3),
    /// As the file has it.
    Parameter(f64),
}

impl Path {
    /// The curve that it lies on. A line or a conic goes on past that curve's range.
    pub(super) fn carrier(&self) -> Curve {
        match self {
            Self::Line(ends) => Curve::Line(*ends),
            Self::Conic(conic, _) => Curve::Conic(conic.clone()),
            Self::Bounded(curve) => curve.clone(),
            Self::Trimmed(_, span, _) => span.curve.clone(),
        }
    }

    /// The carrier's parameter for one of the file's.
    fn native(&self, t: f64) -> f64 {
        match self {
            Self::Conic(Conic { kind: ConicKind::Ellipse, .. }, unit) => t * unit,
            Self::Conic(Conic { kind: ConicKind::Hyperbola, .. }, _) => t.sinh().atan(),
            // Its parameter starts at 0.
            Self::Trimmed(basis, span, _) => {
                let step = if let Self::Conic(_, unit) = **basis { t * unit } else { t };
                span.from + step * (span.to - span.from).signum()
            }
            _ => t,
        }
    }

    /// At a parameter of the file's.
    pub(super) fn point(&self, t: f64) -> DVec3 {
        let t = self.native(t);
        match self {
            Self::Bounded(curve) | Self::Trimmed(_, Span { curve, .. }, _) => curve.point(t),
            _ => self.carrier().point(t),
        }
    }

    /// The carrier's parameter at an end.
    fn locate(&self, end: End) -> f64 {
        match (self, end) {
            (_, End::Parameter(t)) => self.native(t),
            (Self::Line([a, b]), End::Point(point)) => (point - a).dot(b - a) / a.distance_squared(*b),
            (Self::Conic(conic, _), End::Point(point)) => {
                let [x, y] =
                    [conic.x, conic.y].map(|axis| (point - conic.centre).dot(axis) / axis.length_squared());
                match conic.kind {
                    ConicKind::Ellipse => y.atan2(x),
                    ConicKind::Parabola => x,
                    ConicKind::Hyperbola => y.atan(),
                }
            }
            (Self::Bounded(curve), End::Point(point)) => curve.closest(point, curve.range()),
            (Self::Trimmed(basis, ..), _) => basis.locate(end),
        }
    }

    /// All of it; none if it has no ends.
    pub(super) fn whole(self) -> Option<Span> {
        match self {
            Self::Conic(conic @ Conic { kind: ConicKind::Ellipse, .. }, _) => {
                Some(Span::whole(Curve::Conic(conic)))
            }
            Self::Bounded(curve) => Some(Span::whole(curve)),
            Self::Trimmed(_, span, _) => Some(span),
            _ => None,
        }
    }

    /// All of it or, if it has no ends, a stretch that reaches well past each of `points`.
    pub(super) fn covering(&self, points: impl FnOnce() -> Vec<DVec3>) -> Span {
        self.clone().whole().unwrap_or_else(|| {
            let (centre, mut t) = (self.point(0.0), 1e-6);
            let reach = points().into_iter().map(|point| point.distance(centre)).fold(0.0, f64::max);
            while t < 1e15 && self.point(t).distance(centre) < 1.5 * reach {
                t *= 1.2;
            }
            Span { curve: self.carrier(), from: self.native(-t), to: self.native(t) }
        })
    }

    /// The stretch from `start` to `end`. On a closed curve it runs `forward` or not; equal ends give all of it.
    pub(super) fn between(self, start: End, end: End, forward: bool) -> Span {
        if !forward {
            let mut span = self.between(end, start, true);
            span.reverse();
            return span;
        }
        match self {
            Self::Trimmed(basis, _, agrees) if matches!((start, end), (End::Point(_), End::Point(_))) => {
                basis.between(start, end, agrees)
            }
            Self::Bounded(curve) => stretch(curve, start, end),
            _ => {
                let (curve, from, to) = (self.carrier(), self.locate(start), self.locate(end));
                if !matches!(self, Self::Conic(Conic { kind: ConicKind::Ellipse, .. }, _)) {
                    return Span { curve, from, to };
                }
                // An angle that was rounded past a full turn is still one.
                let turn = (to - from).rem_euclid(TAU);
                let is_full =
                    turn < 1e-9 || turn < 1e-5 && matches!(end, End::Parameter(_)) && to - from > 1.0;
                Span { curve, from, to: from + if is_full { TAU } else { turn } }
            }
        }
    }

    /// `matrix` must keep angles.
    pub(super) fn transformed(self, matrix: &DAffine3) -> Self {
        match self {
            Self::Line(ends) => Self::Line(ends.map(|end| matrix.transform_point3(end))),
            Self::Conic(conic, unit) => {
                let [x, y] = [conic.x, conic.y].map(|axis| matrix.transform_vector3(axis));
                Self::Conic(Conic { centre: matrix.transform_point3(conic.centre), x, y, ..conic }, unit)
            }
            Self::Bounded(curve) => Self::Bounded(curve.transformed(matrix)),
            Self::Trimmed(basis, span, agrees) => {
                let span = Span { curve: span.curve.transformed(matrix), ..span };
                Self::Trimmed(Box::new(basis.transformed(matrix)), span, agrees)
            }
        }
    }
}

/// The range that a conic has before it is trimmed.
pub(super) fn whole_range(kind: ConicKind) -> [f64; 2] {
    if kind == ConicKind::Ellipse { [0.0, TAU] } else { [-1.0, 1.0] }
}

fn stretch(curve: Curve, start: End, end: End) -> Span {
    let (range @ [low, high], first, last) = (curve.range(), curve.start(), curve.end());
    let size = first.distance(last).max(first.distance(curve.point(low + (high - low) * 0.45)));
    let is_closed = first.distance(last) <= size * CLOSED;
    // `own` is the end of the curve at which the stretch is likely to end too.
    let locate = |end: End, own: f64, own_point: DVec3| match end {
        End::Parameter(t) => t.clamp(low, high),
        End::Point(point) if point.distance(own_point) <= size * AT_END => own,
        End::Point(point) => {
            let t = curve.closest(point, range);
            // A vertex that is about as near to the end as to any other point would only cut off a sliver.
            if point.distance(own_point) <= 2.0 * point.distance(curve.point(t)) { own } else { t }
        }
    };
    let (from, to) = (locate(start, low, first), locate(end, high, last));
    if from < to || !is_closed && from > to {
        return Span { curve, from, to };
    }
    let pieces = [[from, high], [low, to]].into_iter().filter(|[from, to]| to - from > (high - low) * 1e-9);
    let mut spans: Vec<Span> = pieces.map(|[from, to]| Span { curve: curve.clone(), from, to }).collect();
    match spans.len() {
        _ if !is_closed => Span::whole(curve),
        1 => spans.remove(0),
        // It runs across the curve's own start.
        _ => Composite::new(spans).map_or(Span::whole(curve), |both| joined(Curve::Composite(both))),
    }
}

/// As one spline if that can be done, since readers take an edge of one piece best.
pub(super) fn joined(curve: Curve) -> Span {
    let converted = curve.to_nurbs(curve.range(), curve.rough_bounds().diagonal() * AT_END);
    Span::whole(converted.map_or(curve, |converted| Curve::Nurbs(converted.nurbs)))
}

/// The span as a curve of its own.
pub(super) fn curve_of(span: Span) -> Curve {
    match span {
        Span { curve, from, to } if [from, to] == curve.range() => curve,
        Span { curve: line @ Curve::Line(_), from, to } => Curve::Line([line.point(from), line.point(to)]),
        Span { curve: Curve::Conic(conic), from, to } if from < to => {
            Curve::Conic(Conic { range: [from, to], ..conic })
        }
        span => Composite::new(vec![span]).map_or(Curve::Line([DVec3::ZERO; 2]), Curve::Composite),
    }
}
