//! Whether a face's loops close, and whether their two descriptions agree.

use glam::DVec3;

use super::subject::Subject;
use crate::geometry::{Bounds, Chart, Loop, Span, Trim, rounded};
use crate::iges::{Code, Finding};
use crate::shapes::Shapes;

/// How many points of a trim are compared with its curve in model space.
const PROBES: usize = 12;
/// Trims are approximations, so faces get more room than curves do.
const SLACK: f64 = 20.0;

pub(super) fn check(s: &mut Subject, shapes: &Shapes) {
    if !s.entry.is_face() {
        return;
    }
    let face = match shapes.reader().face(s.id) {
        Ok(face) if face.loops.is_empty() => return,
        Ok(face) => face,
        Err(finding) => {
            s.unusable = Some(finding);
            return;
        }
    };
    let chart = Chart::new(&face.surface, s.doc.global().resolution());
    let lift = |uv: DVec3| chart.point(uv.truncate());
    let has_parameters = s.doc.surface_of(s.id).is_some_and(|surface| s.doc.has_parameters(surface));
    for (number, trims) in (1..).zip(&face.loops) {
        let bounds = bounds(trims, &lift);
        let limit = (SLACK * s.gap_limit(bounds.diagonal(), 0.0).min(bounds.diagonal() * 1e-3))
            .max(s.gap_limit(0.0, bounds.min.length()));
        let gap = widest_gap(trims, &lift);
        if gap > limit {
            let message = format!("loop {number} has a gap of {} {}", rounded(gap), s.doc.global().unit());
            s.report(Finding::new(Code::OpenLoop, message));
        }
        let apart = trims
            .trims
            .iter()
            .filter(|_| has_parameters)
            .map(|trim| disagreement(trim, &lift, limit))
            .fold(0.0, f64::max);
        if apart > limit {
            let message = format!(
                "in loop {number}, the parameter curves lie up to {} from the model curves",
                rounded(apart)
            );
            s.report(Finding::new(Code::TrimMismatch, message));
        }
    }
}

fn bounds(trims: &Loop, lift: &impl Fn(DVec3) -> DVec3) -> Bounds {
    let of_trim = |trim: &Trim| match &trim.model[..] {
        [] => Bounds::of(trim.parameter.iter().flat_map(|span| [span.start(), span.middle()]).map(lift)),
        spans => spans.iter().map(Span::rough_bounds).fold(Bounds::EMPTY, Bounds::union),
    };
    trims.trims.iter().map(of_trim).fold(Bounds::EMPTY, Bounds::union)
}

/// In model space, where a jump across a seam or along a pole has no length.
///
/// Gaps inside a composite model curve are that curve's own fault.
fn widest_gap(trims: &Loop, lift: &impl Fn(DVec3) -> DVec3) -> f64 {
    let mut pieces: Vec<[DVec3; 2]> = Vec::new();
    for trim in &trims.trims {
        match trim.model.first().zip(trim.model.last()) {
            Some((first, last)) => pieces.push([first.start(), last.end()]),
            None => pieces.extend(trim.parameter.iter().map(|span| [span.start(), span.end()].map(lift))),
        }
    }
    pieces
        .iter()
        .zip(pieces.iter().cycle().skip(1))
        .map(|(piece, next)| piece[1].distance(next[0]))
        .fold(0.0, f64::max)
}

/// The greatest distance from some points of the parameter curves to the model curves, if it is above `limit`.
fn disagreement(trim: &Trim, lift: &impl Fn(DVec3) -> DVec3, limit: f64) -> f64 {
    let stride = (2 * trim.parameter.len()).div_ceil(PROBES).max(1);
    let probes = trim
        .parameter
        .iter()
        .enumerate()
        .step_by(stride)
        .flat_map(|(at, span)| [(at, span.start()), (at, span.middle())]);
    let distance = |(at, uv): (usize, DVec3)| {
        let (point, mut least) = (lift(uv), f64::INFINITY);
        // The model curve with the same number is most often the one.
        for span in trim.model.get(at).into_iter().chain(&trim.model) {
            least = least.min(span.curve.point(span.curve.closest(point, span.range())).distance(point));
            if least <= limit {
                break;
            }
        }
        least
    };
    probes.map(distance).filter(|distance| distance.is_finite()).fold(0.0, f64::max)
}
