//! The simplest surface for a face.

use std::sync::Arc;

use glam::DVec2;

use super::frame::Siting;
use super::model::PlainSurface;
use crate::brep::{Brep, FaceId};
use crate::geometry::{ConvertedSurface, FaceForm, NurbsSurface, Plane, Range, Surface};

/// A surface reaches beyond its face by this share of the face's extent, since the guides may cut corners.
const MARGIN: f64 = 0.02;
/// A face that covers more of a period than this covers all of it.
const WHOLE_TURN: f64 = 0.999;
/// Faces that share a spline with more control points than this each take only their part of it.
const LARGE_NET: usize = 400;

pub(super) struct Carrier {
    pub(super) surface: PlainSurface,
    /// Whether its Su × Sv points the way of the face's own surface's.
    pub(super) agrees: bool,
    pub(super) recognised: bool,
    pub(super) fit: f64,
}

impl Carrier {
    /// Within `tolerance` of the face's own surface. None if that is degenerate.
    ///
    /// `on_seam` is a place on the seam that is added to a face that wraps.
    pub(super) fn of(brep: &Brep, face: FaceId, on_seam: Option<DVec2>, tolerance: f64) -> Option<Self> {
        let (source, flat) = (&*brep.faces[face].source.surface, brep.faces[face].support.plane);
        let recognised = !matches!(source, Surface::Plane(_) | Surface::Analytic(_));
        let simple = |surface, agrees| Self { surface, agrees, recognised, fit: 0.0 };
        let found = source.recognise(source.domain(), tolerance);
        match (flat, found.map(|found| found.form)) {
            (_, Some(FaceForm::Plane { point, normal })) => {
                let agrees = flat.is_none_or(|flat| flat.normal().dot(normal) > 0.0);
                return Some(simple(PlainSurface::Plane(Plane::new(point, normal)), agrees));
            }
            (Some(flat), _) => {
                return Some(simple(PlainSurface::Plane(Plane::new(flat.origin, flat.normal())), true));
            }
            _ => {}
        }
        let window = window(brep, face, on_seam)?;
        if let Some(found) = found
            && let Some(analytic) = (Siting { brep, face, window }).analytic(found.form)
        {
            return Some(simple(PlainSurface::Analytic(analytic), found.agrees));
        }
        let (spline, fit) = spline(brep, face, window, tolerance)?;
        Some(Self { surface: PlainSurface::Spline(spline), agrees: true, recognised: false, fit })
    }
}

/// The face's extent in the parameters of its surface.
fn window(brep: &Brep, id: FaceId, on_seam: Option<DVec2>) -> Option<[Range; 2]> {
    let (face, chart) = (&brep.faces[id], &brep.faces[id].support.chart);
    let samples = brep.coedges_of(id).flat_map(|coedge| &brep.coedges[coedge].side.samples);
    let (low, high) = samples
        .fold((DVec2::INFINITY, DVec2::NEG_INFINITY), |(low, high), at| (low.min(at.uv), high.max(at.uv)));
    let mut window = [[low.x, high.x], [low.y, high.y]];
    if let Some((axis, period)) = face.wraps.and_then(|axis| Some((axis, chart.period[axis]?))) {
        let start = on_seam.map_or(chart.domain[axis][0], |uv| uv[axis]);
        window[axis] = [start, start + period];
    }
    window.iter().all(|[low, high]| (high - low).is_finite() && low < high).then_some(window)
}

/// A spline that holds the face and, if it is closed, has its seam at the face's; and its error.
fn spline(brep: &Brep, face: FaceId, window: [Range; 2], tolerance: f64) -> Option<(NurbsSurface, f64)> {
    let (source, chart) = (&brep.faces[face].source.surface, &brep.faces[face].support.chart);
    let wanted = [0, 1].map(|axis| {
        let ([low, high], [first, last]) = (window[axis], chart.domain[axis]);
        let margin = (high - low) * MARGIN;
        match chart.period[axis] {
            // Wider still is a thread, or a face that straddles its own seam.
            Some(period) if high - low > period * (2.0 - WHOLE_TURN) => [low, high],
            Some(period) if high - low > period * WHOLE_TURN => [low, low + period],
            Some(period) => {
                let margin = margin.min((period - (high - low)) / 3.0);
                let is_inside = first - period * 1e-6 <= low && high <= last + period * 1e-6;
                match is_inside && !source.takes_window(axis) {
                    true => [(low - margin).max(first), (high + margin).min(last)],
                    false => [low - margin, high + margin],
                }
            }
            None => [(low - margin).max(first), (high + margin).min(last)],
        }
    });
    let ConvertedSurface { mut nurbs, warps, error } = source.to_nurbs(wanted, tolerance)?;
    let is_shared = Arc::strong_count(source) > 1 && nurbs.points.len() > LARGE_NET;
    for axis in (0..2).filter(|&axis| !source.takes_window(axis)) {
        let ([low, high], [first, last]) = (window[axis], chart.domain[axis]);
        let (knots, slack) = (&nurbs.knots[axis], (last - first) * 1e-6);
        let part = match chart.period[axis] {
            Some(period) if high - low > period * (2.0 - WHOLE_TURN) => None,
            Some(period) => {
                let turns = |t: f64| ((t - first) / period).floor() * period;
                nurbs.part_of_closed(axis, wanted[axis].map(|t| warps[axis].apply(t - turns(t)) + turns(t)))
            }
            // A straight direction goes on as far as the trims do, and a curved one as far as its knots.
            None if low < first - slack || high > last + slack => {
                let has_pole = chart.poles[axis].iter().any(Option::is_some);
                let reach = if knots.degree() == 1 && !has_pole { [low, high] } else { knots.range() };
                nurbs.part(axis, [reach[0].min(first), reach[1].max(last)])
            }
            None if is_shared => nurbs.part(axis, wanted[axis].map(|t| warps[axis].apply(t))),
            None => None,
        };
        if let Some(part) = part {
            nurbs = part;
        } else if !is_strict(&nurbs, axis) {
            nurbs = nurbs.part(axis, nurbs.domain[axis])?;
        }
    }
    Some((nurbs, error))
}

/// Whether the knots along `axis` are clamped at the ends of the domain, and none between breaks the surface.
fn is_strict(nurbs: &NurbsSurface, axis: usize) -> bool {
    let (knots, degree) = (&nurbs.knots[axis], nurbs.knots[axis].degree());
    let count = |end: f64| knots.values().iter().filter(|&&knot| knot == end).count();
    knots.range() == nurbs.domain[axis]
        && nurbs.domain[axis].map(count) == [degree + 1; 2]
        && knots.inner().all(|(_, repeats)| repeats <= degree)
}
