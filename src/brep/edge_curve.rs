//! The curve of an edge in space, found when an export or a measurement asks for it.

use glam::DVec3;

use super::model::Brep;
use super::side::{Side, Trace};
use super::support::Support;
use super::table::{CoedgeId, EdgeId};
use crate::geometry::{Curve, Span, Surface, fit_curve};

impl Brep<'_> {
    /// The simplest curve that the file gives for it in space; or else the image of a trim on its surface.
    ///
    /// It runs from the edge's first vertex to its second.
    pub(crate) fn edge_curve(&self, edge: EdgeId) -> Span {
        let coedges = self.edges[edge].coedges();
        let along_edge = |coedge: CoedgeId| {
            let mut span = self.model_span(coedge)?;
            if !self.coedges[coedge].forward {
                span.reverse();
            }
            Some(span)
        };
        let is_spline = |span: &Span| !matches!(span.curve, Curve::Line(_) | Curve::Conic(_));
        let span = coedges.clone().filter_map(along_edge).min_by_key(is_spline);
        span.unwrap_or_else(|| self.image(self.edges[edge].first))
    }

    /// The stretch of the file's own curve in space that a coedge follows, in its direction.
    pub(crate) fn model_span(&self, coedge: CoedgeId) -> Option<Span> {
        let (side, support) = (&self.coedges[coedge].side, self.support(coedge));
        let (start, end) = (side.start(), side.end());
        let model = match side.trace {
            Trace::Model(curve) => return Some(Span { curve: curve.clone(), from: start.t, to: end.t }),
            Trace::Chord => return Some(Span::whole(Curve::Line([start.point, end.point]))),
            Trace::Parameter(_) | Trace::Straight => side.model?,
        };
        let ([low, high], curve) = (model.range(), &model.curve);
        // The ends of a closed curve tell neither its direction nor which is which.
        let (middle, direction) = support.middle(side);
        let halfway = curve.closest(middle.point, [low, high]);
        let halves = [(low, [low, halfway]), (high, [halfway, high])];
        let [first, second] =
            if curve.derivative(halfway).dot(direction) > 0.0 { halves } else { [halves[1], halves[0]] };
        let place = |point: DVec3, (own_end, range): (f64, [f64; 2])| {
            let is_whole =
                side.stated_ends.is_some() || curve.point(own_end).distance(point) <= self.precision.exact();
            if is_whole { own_end } else { curve.closest(point, range) }
        };
        let (from, to) = (place(start.point, first), place(end.point, second));
        (from != to).then(|| Span { curve: curve.clone(), from, to })
    }

    /// The curve that a coedge's course in parameters traces in space, in its direction.
    pub(crate) fn image(&self, coedge: CoedgeId) -> Span {
        self.support(coedge).image(&self.coedges[coedge].side)
    }
}

impl Support<'_> {
    /// The curve in space of a side.
    pub(super) fn image(&self, side: &Side) -> Span {
        let chords =
            || Span::whole(Curve::Polyline(side.samples.iter().map(|sample| sample.point).collect()));
        self.section(side).or_else(|| self.fitted(side)).unwrap_or_else(chords)
    }

    /// Exactly, where a side keeps to one line of a spline surface.
    fn section(&self, side: &Side) -> Option<Span> {
        let Surface::Nurbs(nurbs) = self.chart.surface else { return None };
        let (start, end) = (side.start().uv, side.end().uv);
        let middle = self.middle(side).0.uv;
        let slack = |axis: usize| (nurbs.domain[axis][1] - nurbs.domain[axis][0]) * 1e-9;
        let is_level = |axis: usize| {
            let mut all = side.samples.iter().map(|sample| sample.uv).chain([middle]);
            all.all(|uv| (uv[axis] - start[axis]).abs() <= slack(axis))
        };
        let is_inside = |axis: usize| {
            let [low, high] = nurbs.domain[axis];
            [start[axis], end[axis]].iter().all(|at| (low - slack(axis)..=high + slack(axis)).contains(at))
        };
        let axis = (0..2).find(|&axis| is_level(1 - axis)).filter(|_| is_inside(0) && is_inside(1))?;
        Some(Span::whole(Curve::Nurbs(nurbs.section(axis, start[1 - axis], [start[axis], end[axis]])?)))
    }

    fn fitted(&self, side: &Side) -> Option<Span> {
        let (from, to) = (side.start().t, side.end().t);
        let mut probes: Vec<f64> = side.samples.iter().map(|sample| sample.t).collect();
        probes.sort_by(f64::total_cmp);
        let point = |t: f64| {
            let after = side.samples[1..side.samples.len() - 1]
                .partition_point(|each| (t - each.t) * (to - from) > 0.0);
            let [a, b] = [side.samples[after], side.samples[after + 1]];
            self.between(side, [a, b], if a.t == b.t { 0.0 } else { (t - a.t) / (b.t - a.t) }).point
        };
        let joints = if let Trace::Parameter(curve) = side.trace { curve.joints() } else { Vec::new() };
        let (nurbs, _) = fit_curve(point, &probes, joints, DVec3::distance, self.precision.exact())?;
        Some(Span { curve: Curve::Nurbs(nurbs), from, to })
    }
}
