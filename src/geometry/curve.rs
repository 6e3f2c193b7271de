//! Any curve, behind one set of operations.

use glam::{DAffine3, DVec3};

use super::{ArcLength, Bounds, Conic, NurbsCurve, Range, steps};

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Curve {
    /// Start and end, at 0 and 1.
    Line([DVec3; 2]),
    Conic(Conic),
    /// At least two points, at 0, 1, 2, ...
    Polyline(Vec<DVec3>),
    Nurbs(NurbsCurve),
    Composite(Composite),
    Offset(Box<OffsetCurve>),
}

/// A plane curve moved sideways.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct OffsetCurve {
    pub(crate) base: Curve,
    /// The offset runs along this unit vector crossed with the tangent.
    pub(crate) normal: DVec3,
    pub(crate) law: OffsetLaw,
    /// Present if the law takes the length along the base, rather than the base's parameter.
    pub(crate) length: Option<ArcLength>,
    pub(crate) range: Range,
    /// Acts after the offset, which an uneven scale would not commute with.
    pub(crate) placement: DAffine3,
}

/// The offset distance as a function of the place along the base.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum OffsetLaw {
    Linear {
        at_zero: f64,
        slope: f64,
    },
    /// One coordinate of another curve.
    Coordinate {
        curve: Curve,
        axis: usize,
    },
}

/// A stretch of a curve. It runs backwards if `to` is less than `from`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Span {
    pub(crate) curve: Curve,
    pub(crate) from: f64,
    pub(crate) to: f64,
}

/// Spans laid end to end from parameter 0, each keeping the length of its own range.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Composite {
    spans: Vec<Span>,
    /// The parameter at which each span starts, and the last one ends.
    breaks: Vec<f64>,
}

impl Curve {
    pub(crate) fn range(&self) -> Range {
        match self {
            Self::Line(_) => [0.0, 1.0],
            Self::Conic(conic) => conic.range,
            Self::Polyline(points) => [0.0, (points.len() - 1) as f64],
            Self::Nurbs(nurbs) => nurbs.range,
            Self::Composite(composite) => [0.0, composite.breaks[composite.spans.len()]],
            Self::Offset(offset) => offset.range,
        }
    }

    pub(crate) fn arc_length(&self, range: Range) -> ArcLength {
        ArcLength::new(&self.probes(range), |t| self.derivative(t).length())
    }

    pub(crate) fn point(&self, t: f64) -> DVec3 {
        match self {
            Self::Nurbs(nurbs) => nurbs.point(t),
            Self::Offset(offset) => offset.point(t),
            Self::Composite(composite) => {
                let (span, t) = composite.locate(t);
                span.curve.point(t)
            }
            _ => self.point_and_derivative(t).0,
        }
    }

    pub(crate) fn derivative(&self, t: f64) -> DVec3 {
        self.point_and_derivative(t).1
    }

    pub(crate) fn point_and_derivative(&self, t: f64) -> (DVec3, DVec3) {
        // Exact at both ends, and in a coordinate that does not change.
        let between = |a: DVec3, b: DVec3, t: f64| (if t == 1.0 { b } else { a + (b - a) * t }, b - a);
        match self {
            Self::Line([start, end]) => between(*start, *end, t),
            Self::Conic(conic) => conic.point_and_derivative(t),
            Self::Polyline(points) => {
                let n = (t as usize).min(points.len() - 2);
                between(points[n], points[n + 1], t - n as f64)
            }
            Self::Nurbs(nurbs) => nurbs.point_and_derivative(t),
            Self::Composite(composite) => {
                let (span, t) = composite.locate(t);
                let (point, derivative) = span.curve.point_and_derivative(t);
                (point, derivative * span.direction())
            }
            Self::Offset(offset) => (offset.point(t), offset.derivative(t)),
        }
    }

    pub(crate) fn start(&self) -> DVec3 {
        self.point(self.range()[0])
    }

    pub(crate) fn end(&self) -> DVec3 {
        self.point(self.range()[1])
    }

    /// Whether it is one straight segment, whatever its speed.
    pub(crate) fn is_segment(&self) -> bool {
        match self {
            Self::Line(_) => true,
            Self::Polyline(points) => points.len() == 2,
            Self::Nurbs(nurbs) => nurbs.points.len() == 2,
            _ => false,
        }
    }

    /// Rising parameters, both ends among them, so close that the shape holds no surprise between two.
    pub(crate) fn probes(&self, range: Range) -> Vec<f64> {
        match self {
            Self::Line(_) => range.to_vec(),
            Self::Conic(conic) => conic.probes(range),
            Self::Polyline(_) => enclosed(self.joints(), range),
            Self::Nurbs(nurbs) => nurbs.knots.probes(range),
            Self::Composite(composite) => {
                enclosed(composite.gather(|span| span.curve.probes(span.range())), range)
            }
            Self::Offset(offset) => {
                let base = offset.base.probes(range);
                let split = (32 / base.len()).max(2);
                enclosed(base.windows(2).flat_map(|pair| steps(pair[0], pair[1], split)).collect(), range)
            }
        }
    }

    /// The rising parameters at which the tangent may jump.
    pub(crate) fn joints(&self) -> Vec<f64> {
        match self {
            Self::Line(_) | Self::Conic(_) => Vec::new(),
            Self::Polyline(points) => (1..points.len() - 1).map(|n| n as f64).collect(),
            Self::Nurbs(nurbs) => nurbs.knots.joints(),
            Self::Composite(composite) => {
                let mut joints = composite.gather(|span| enclosed(span.curve.joints(), span.range()));
                let [low, high] = self.range();
                joints.retain(|&t| low < t && t < high);
                joints
            }
            Self::Offset(offset) => offset.base.joints(),
        }
    }

    /// A box round some of its points: quick, and a little too small.
    pub(crate) fn rough_bounds(&self) -> Bounds {
        match self {
            Self::Line(ends) => Bounds::of(*ends),
            Self::Polyline(points) => Bounds::of(points.iter().copied()),
            Self::Composite(composite) => {
                composite.spans.iter().map(Span::rough_bounds).fold(Bounds::EMPTY, Bounds::union)
            }
            _ => Bounds::of(steps(self.range()[0], self.range()[1], 8).map(|t| self.point(t))),
        }
    }

    pub(crate) fn transform(&mut self, matrix: &DAffine3) {
        if *matrix == DAffine3::IDENTITY {
            return;
        }
        let apply = |points: &mut [DVec3]| points.iter_mut().for_each(|p| *p = matrix.transform_point3(*p));
        match self {
            Self::Line(ends) => apply(ends),
            Self::Conic(conic) => conic.transform(matrix),
            Self::Polyline(points) => apply(points),
            Self::Nurbs(nurbs) => nurbs.transform(matrix),
            Self::Composite(composite) => composite.spans.iter_mut().for_each(|s| s.curve.transform(matrix)),
            Self::Offset(offset) => offset.placement = *matrix * offset.placement,
        }
    }

    pub(crate) fn transformed(mut self, matrix: &DAffine3) -> Self {
        self.transform(matrix);
        self
    }

    /// A composite's pieces, or else the whole curve as one.
    pub(crate) fn into_spans(self) -> Vec<Span> {
        match self {
            Self::Composite(composite) => composite.spans,
            curve => vec![Span::whole(curve)],
        }
    }
}

/// The range's ends with those of the rising `values` that lie clearly between them.
pub(super) fn enclosed(mut values: Vec<f64>, [low, high]: Range) -> Vec<f64> {
    let margin = (high - low) * 1e-9;
    values.retain(|&t| low + margin < t && t < high - margin);
    values.dedup_by(|later, earlier| *later - *earlier <= margin);
    values.insert(0, low);
    values.push(high);
    values
}

impl Span {
    pub(crate) fn whole(curve: Curve) -> Self {
        let [from, to] = curve.range();
        Self { curve, from, to }
    }

    pub(crate) fn range(&self) -> Range {
        [self.from.min(self.to), self.from.max(self.to)]
    }

    fn direction(&self) -> f64 {
        if self.to < self.from { -1.0 } else { 1.0 }
    }

    pub(crate) fn start(&self) -> DVec3 {
        self.curve.point(self.from)
    }

    pub(crate) fn middle(&self) -> DVec3 {
        self.curve.point(self.from.midpoint(self.to))
    }

    pub(crate) fn end(&self) -> DVec3 {
        self.curve.point(self.to)
    }

    pub(crate) fn reverse(&mut self) {
        std::mem::swap(&mut self.from, &mut self.to);
    }

    /// Turns a chain of spans round.
    pub(crate) fn reverse_all(spans: &mut [Self]) {
        spans.reverse();
        spans.iter_mut().for_each(Self::reverse);
    }

    pub(crate) fn rough_bounds(&self) -> Bounds {
        let count = if self.curve.is_segment() { 1 } else { 4 };
        Bounds::of(steps(self.from, self.to, count).map(|t| self.curve.point(t)))
    }
}

impl Composite {
    /// None if there are no spans.
    pub(crate) fn new(spans: Vec<Span>) -> Option<Self> {
        let mut breaks = vec![0.0];
        for span in &spans {
            breaks.push(breaks[breaks.len() - 1] + (span.to - span.from).abs());
        }
        (!spans.is_empty()).then_some(Self { spans, breaks })
    }

    pub(crate) fn spans(&self) -> &[Span] {
        &self.spans
    }

    /// The span that holds `t`, and the parameter on its curve.
    fn locate(&self, t: f64) -> (&Span, f64) {
        let n = self.breaks[1..self.spans.len()].partition_point(|&start| start <= t);
        let span = &self.spans[n];
        (span, span.from + (t - self.breaks[n]) * span.direction())
    }

    /// Rising parameters of each span's curve, as rising parameters of the whole.
    fn gather(&self, of_span: impl Fn(&Span) -> Vec<f64>) -> Vec<f64> {
        let mut all = Vec::new();
        for (span, start) in self.spans.iter().zip(&self.breaks) {
            let first = all.len();
            all.extend(of_span(span).into_iter().map(|t| start + (t - span.from).abs()));
            if span.to < span.from {
                all[first..].reverse();
            }
        }
        all.dedup();
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use glam::dvec3;
    use std::f64::consts::PI;

    #[test]
    fn a_composite_keeps_each_range_and_may_run_a_span_backwards() {
        let line = Span::whole(Curve::Line([DVec3::ZERO, DVec3::NEG_X]));
        let arc = Span { curve: Curve::Conic(Conic::arc(DVec3::ZERO, 1.0, [0.0, PI])), from: PI, to: 0.0 };
        let curve = Curve::Composite(Composite::new(vec![line, arc]).unwrap());
        assert_eq!(curve.range(), [0.0, 1.0 + PI]);
        assert_eq!(curve.joints(), [1.0]);
        let (point, derivative) = curve.point_and_derivative(1.0 + PI / 2.0);
        assert!(point.abs_diff_eq(dvec3(0.0, 1.0, 0.0), 1e-15) && derivative.abs_diff_eq(DVec3::X, 1e-15));
        assert!((curve.arc_length(curve.range()).total() - 1.0 - PI).abs() < 1e-12);
    }
}
