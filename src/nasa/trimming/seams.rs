//! Fitting rings into one window of a surface's parameters.
//!
//! A surface that closes by an angle can start anywhere, so its seam is put clear of the holes. Two
//! rings that wind round a closed surface are joined along the seam into one. Any other ring that
//! crosses a seam is cut there, as the boundary entity allows.

use glam::DVec3;

use super::paths;
use super::rings::{Edge, Ring, Unfolding};

use crate::geometry::{Bounds, Chart, Range, Span, Surface};

/// Of a period: a ring may overstep a seam by this much and count as lying on it.
const SLACK: f64 = 1e-4;
/// Of a face's extent: how far an unbounded surface goes on past its trims.
const MARGIN: f64 = 0.02;

/// The range of one parameter along a ring.
fn range_of(ring: &Ring, axis: usize) -> Range {
    let points = |Edge { path, .. }: &Edge| {
        let parameters = if path.curve.is_segment() { vec![path.from, path.to] } else { paths::walk(path) };
        Bounds::of(parameters.into_iter().map(|t| path.curve.point(t)))
    };
    let bounds = ring.iter().map(points).fold(Bounds::EMPTY, Bounds::union);
    [bounds.min[axis], bounds.max[axis]]
}

fn shift(ring: &mut Ring, axis: usize, by: f64) {
    ring.iter_mut().for_each(|edge| edge.shift(Chart::uv(axis, by, 0.0)));
}

impl Unfolding<'_> {
    /// Gives the window of parameters that holds all the rings. `band` is the axis that the outer ones wind round.
    pub(super) fn arrange(
        &self,
        rings: &mut Vec<Ring>,
        outer_count: usize,
        band: Option<usize>,
    ) -> [Range; 2] {
        let mut window = self.chart.domain;
        let mut is_hole_cut = false;
        for (axis, window) in window.iter_mut().enumerate() {
            *window = self.window(rings, outer_count, axis, band == Some(axis));
            if let Some(period) = self.chart.period[axis] {
                for (index, ring) in rings.iter_mut().enumerate() {
                    is_hole_cut |= self.confine(ring, axis, *window, period) && index >= outer_count;
                }
            }
        }
        if let (Some(axis), 2, false) = (band, outer_count, is_hole_cut) {
            self.join_along_seam(rings, axis);
        }
        window
    }

    fn window(&self, rings: &[Ring], outer_count: usize, axis: usize, winds: bool) -> Range {
        let (domain, period) = (self.chart.domain[axis], self.chart.period[axis]);
        if !self.chart.surface.takes_window(axis) {
            return domain;
        }
        let ranges: Vec<Range> = rings.iter().map(|ring| range_of(ring, axis)).collect();
        let cover = |ranges: &[Range]| ranges.iter().fold(ranges[0], |a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        let Some(period) = period else {
            let [low, high] = cover(&ranges);
            let margin = (high - low) * MARGIN;
            return [(low - margin).max(domain[0]), (high + margin).min(domain[1])];
        };
        if winds {
            let is_clear = |seam: &f64| {
                ranges[outer_count..].iter().all(|[low, high]| (seam - low).rem_euclid(period) > high - low)
            };
            let start = rings[0][0].start()[axis];
            let seam =
                (0..64).map(|step| start + period * f64::from(step) / 64.0).find(is_clear).unwrap_or(start);
            return [seam, seam + period];
        }
        let [low, high] = cover(&ranges[..outer_count]);
        let turns = ((domain[0].midpoint(domain[1]) - low.midpoint(high)) / period).round() * period;
        let is_inside =
            domain[0] - period * SLACK <= low + turns && high + turns <= domain[1] + period * SLACK;
        match period - (high - low) {
            _ if is_inside && !matches!(self.chart.surface, Surface::Analytic(_)) => domain,
            spare if spare.abs() < period * SLACK => [low, low + period],
            spare => {
                let margin = ((high - low) * MARGIN).min(spare / 4.0).max(0.0);
                [low - margin, high + margin]
            }
        }
    }

    /// Moves a ring into the window by whole periods, in pieces if it must. Returns whether it had to.
    fn confine(&self, ring: &mut Ring, axis: usize, [low, high]: Range, period: f64) -> bool {
        let ([from, to], slack) = (range_of(ring, axis), period * SLACK * 10.0);
        let fits = |turns: &f64| low - slack <= from + turns && to + turns <= high + slack;
        let nearest = ((low.midpoint(high) - from.midpoint(to)) / period).round() * period;
        let turns = [0.0, nearest].into_iter().find(fits);
        if turns.is_some() || high - low < period - slack {
            shift(ring, axis, turns.unwrap_or(nearest));
            return false;
        }
        let mut turn = 0.0;
        for mut piece in
            std::mem::take(ring).into_iter().flat_map(|edge| self.cut_at_seams(edge, axis, low, period))
        {
            let place = (piece.path.middle()[axis] - low) / period;
            // A piece along the seam stays on the side from which the ring came.
            if !(-SLACK..=1.0 + SLACK).contains(&(place - turn)) {
                turn = place.floor();
            }
            piece.shift(Chart::uv(axis, -turn * period, 0.0));
            ring.push(piece);
        }
        true
    }

    fn cut_at_seams(&self, edge: Edge, axis: usize, seam: f64, period: f64) -> Vec<Edge> {
        let path = &edge.path;
        let place = |t: f64| (path.curve.point(t)[axis] - seam) / period;
        let mut parameters = paths::walk(path);
        parameters.retain(|&t| (place(t) - place(t).round()).abs() > SLACK);
        let mut cuts = vec![path.from];
        for pair in parameters.windows(2).filter(|pair| place(pair[0]).floor() != place(pair[1]).floor()) {
            let [mut before, mut after] = [pair[0], pair[1]];
            for _ in 0..f64::MANTISSA_DIGITS {
                let middle = before.midpoint(after);
                *(if place(middle).floor() == place(pair[0]).floor() { &mut before } else { &mut after }) =
                    middle;
            }
            cuts.push(after);
        }
        cuts.push(path.to);
        let on_model = |model: &Span, t: f64| match t {
            _ if t == path.from => model.from,
            _ if t == path.to => model.to,
            _ => model.curve.closest(self.chart.point(DVec3::truncate(path.curve.point(t))), model.range()),
        };
        let piece = |ends: &[f64]| Edge {
            path: Span { curve: path.curve.clone(), from: ends[0], to: ends[1] },
            model: edge.model.as_ref().map(|model| Span {
                curve: model.curve.clone(),
                from: on_model(model, ends[0]),
                to: on_model(model, ends[1]),
            }),
        };
        cuts.windows(2).map(piece).collect()
    }

    /// Makes one ring of the first two, if each crosses the seam just once.
    fn join_along_seam(&self, rings: &mut Vec<Ring>, axis: usize) {
        let half = self.chart.period[axis].unwrap_or_default() / 2.0;
        for ring in &mut rings[..2] {
            let follows_jump = |&n: &usize| {
                (ring[n].start() - ring[(n + ring.len() - 1) % ring.len()].end())[axis].abs() > half
            };
            let [only] = (0..ring.len()).filter(follows_jump).collect::<Vec<_>>()[..] else { return };
            ring.rotate_left(only);
        }
        let (upper, lower) = (rings.remove(1), &mut rings[0]);
        let up = Edge::straight(lower[lower.len() - 1].end(), upper[0].start());
        let down = Edge::straight(upper[upper.len() - 1].end(), lower[0].start());
        lower.extend([up].into_iter().chain(upper).chain([down]));
    }
}
