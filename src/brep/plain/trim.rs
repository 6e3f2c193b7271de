//! An edge's course in the parameters of a spline surface.
//!
//! A reader can work that out for itself, but does so from a few points, and then goes wrong on long
//! winding edges and across creases. On the simple surfaces it has closed forms, and needs no help.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::curve::PlainCurve;
use super::model::{PlainBody, PlainEdge, PlainFace, PlainSurface, PlainTrim};
use crate::geometry::{Chart, Curve, NurbsCurve, Surface, fit_curve, steps};

/// An edge is followed over the surface in at least this many steps.
const LEAST_STEPS: usize = 6;
/// A trim keeps this near its edge's foot on the surface, in tolerances, where the edge lies on the surface.
const SLACK: f64 = 10.0;

impl PlainBody {
    /// Edges lie within `reach` of their faces; one that seems not to is left to the reader.
    pub(super) fn add_trims(&mut self, tolerance: f64, reach: f64) {
        let faces: Vec<&PlainFace> = self.faces().collect();
        let of_face =
            |(number, face): (usize, &&PlainFace)| trims(face, number, &self.edges, tolerance, reach);
        let all: Vec<(usize, PlainTrim)> = faces.par_iter().enumerate().flat_map_iter(of_face).collect();
        all.into_iter().for_each(|(edge, trim)| self.edges[edge].trims.push(trim));
    }
}

/// For all the face's edges, or for none.
fn trims(
    face: &PlainFace,
    number: usize,
    edges: &[PlainEdge],
    tolerance: f64,
    reach: f64,
) -> Vec<(usize, PlainTrim)> {
    let PlainSurface::Spline(spline) = &face.surface else { return Vec::new() };
    let surface = Surface::Nurbs(spline.clone());
    let mut chart = Chart::new(&surface, tolerance * SLACK);
    // The face lies within the domain, so no edge goes on over the seam.
    let period = std::mem::take(&mut chart.period);
    let uses: Vec<(usize, bool)> = face.loops.iter().flat_map(|each| each.uses(face.reversed)).collect();
    let mut sorted: Vec<usize> = uses.iter().map(|&(edge, _)| edge).collect();
    sorted.sort_unstable();
    let is_seam = |edge: usize| sorted.get(sorted.partition_point(|&other| other < edge) + 1) == Some(&edge);
    let trim = |&(edge, forward): &(usize, bool)| {
        let curve = edges[edge].curve.to_curve();
        let ([low, high], is_seam) = (curve.range(), is_seam(edge));
        let (middle, direction) = curve.point_and_derivative(low.midpoint(high));
        let mut start = chart.project(middle, tolerance).0;
        if is_seam {
            start = on_own_side(&chart, period, start, if forward { direction } else { -direction })?;
        }
        let mut trim = follow(&chart, &curve, start, tolerance, reach)?;
        if let PlainCurve::Line([start, end]) = edges[edge].curve {
            trim = trim.reparameterised([0.0, start.distance(end)])?;
        }
        Some((edge, PlainTrim { face: number, forward: forward != face.reversed, curve: trim }))
    };
    let is_cut_open = face.has_outer_loop;
    uses.iter().map(trim).collect::<Option<_>>().filter(|_| is_cut_open).unwrap_or_default()
}

/// Of a seam's two places in the domain, the one that has the domain on the left of `direction`.
fn on_own_side(chart: &Chart, period: [Option<f64>; 2], mut uv: DVec2, direction: DVec3) -> Option<DVec2> {
    let from_end = |axis: usize| {
        let [low, high] = chart.domain[axis];
        (uv[axis] - low).min(high - uv[axis]) / (high - low)
    };
    let closed = (0..2).filter(|&axis| period[axis].is_some());
    let axis =
        closed.min_by(|&a, &b| from_end(a).total_cmp(&from_end(b))).filter(|&axis| from_end(axis) < 1e-3)?;
    let rises = chart.derivatives(uv).along(1 - axis).dot(direction) > 0.0;
    uv[axis] = chart.domain[axis][usize::from(rises == (axis == 0))];
    Some(uv)
}

/// The feet of `curve` on the surface, at its own parameters, going both ways from the foot of its middle.
fn follow(chart: &Chart, curve: &Curve, middle: DVec2, tolerance: f64, reach: f64) -> Option<NurbsCurve> {
    let [low, high] = curve.range();
    let probes = curve.probes([low, high]);
    let split = LEAST_STEPS.div_ceil(probes.len() - 1);
    let fine = probes.windows(2).flat_map(|ends| steps(ends[0], ends[1], split).skip(1));
    let times: Vec<f64> = [low].into_iter().chain(fine).collect();
    let foot = |t: f64, seed: DVec2| chart.project_from(curve.point(t), seed, tolerance * 0.1);

    let (mut feet, mut off) = (vec![middle; times.len()], 0.0_f64);
    let half = times.partition_point(|&t| t < low.midpoint(high));
    let mut walk = |order: &mut dyn Iterator<Item = usize>| {
        order.fold(middle, |seed, n| {
            let (uv, distance) = foot(times[n], seed);
            (feet[n], off) = (uv, off.max(distance));
            uv
        })
    };
    walk(&mut (half..times.len()));
    walk(&mut (0..half).rev());
    if off > reach {
        return None;
    }

    let source = |t: f64| {
        let n = times.partition_point(|&each| each <= t).clamp(1, times.len() - 1);
        foot(t, feet[n - 1].lerp(feet[n], (t - times[n - 1]) / (times[n] - times[n - 1]))).0.extend(0.0)
    };
    let apart = |a: DVec3, b: DVec3| chart.point(a.truncate()).distance(chart.point(b.truncate()));
    let allowed = off.max(tolerance * SLACK);
    let start: Vec<f64> = times.iter().copied().step_by(3).filter(|&t| t < high).chain([high]).collect();
    let (trim, error) = fit_curve(source, &start, curve.joints(), apart, allowed)?;
    (error <= reach).then_some(trim)
}
