//! Whether curves end where they say, and their pieces join.

use glam::{DVec2, DVec3};

use super::links::Links;
use super::{Subject, rounded};
use crate::geometry::Curve;
use crate::iges::{Code, Finding, Params};
use crate::shapes::{self, Shapes};

pub(super) fn check(s: &mut Subject, shapes: &Shapes, links: &Links) {
    let curve = match s.entry.kind {
        100 => return arc(s, links),
        110 => return,
        _ if shapes::is_curve(s.entry) => shapes.reader().curve(s.id),
        _ => return,
    };
    match (s.entry.kind, curve) {
        (_, Err(finding)) => s.unusable = Some(finding),
        // Parameter curves may jump at seams and poles; they are judged with their faces.
        (102, Ok(curve)) if !links.is_parametric(s.doc, s.id) => composite(s, &curve),
        (104, Ok(curve)) => conic(s, &curve),
        _ => {}
    }
}

/// An arc's centre, and its start and end as seen from there.
pub(super) fn arc_arms(p: &Params) -> [DVec2; 3] {
    [p.vec2(2), p.vec2(4) - p.vec2(2), p.vec2(6) - p.vec2(2)]
}

fn arc(s: &mut Subject, links: &Links) {
    let [centre, start, end] = arc_arms(s.params);
    let (radius, off) = (start.length(), (end.length() - start.length()).abs());
    let limit =
        if links.is_parametric(s.doc, s.id) { radius * 1e-3 } else { s.gap_limit(radius, centre.length()) };
    if radius == 0.0 || end == DVec2::ZERO {
        s.report(Finding::new(Code::BadSize, "an end of the arc is at its centre"));
    } else if off > limit {
        let message = format!(
            "its end is {} off the circle of radius {} through its start",
            rounded(off),
            rounded(radius)
        );
        s.report(Finding::new(Code::ArcEnd, message));
    }
}

fn conic(s: &mut Subject, curve: &Curve) {
    let (p, matrix) = (s.params, shapes::matrix(s.doc, s.id));
    let [start, end] = [8, 10].map(|index| matrix.transform_point3(p.vec2(index).extend(p.real(7))));
    let off = start.distance(curve.start()).max(end.distance(curve.end()));
    // Coefficients of a few digits move a conic much further than they move a point.
    if off > 10.0 * s.gap_limit(curve.rough_bounds().diagonal(), start.length()) {
        s.report(Finding::new(
            Code::ConicEnd,
            format!("an end is {} off the conic of its coefficients", rounded(off)),
        ));
    }
}

fn composite(s: &mut Subject, curve: &Curve) {
    let Curve::Composite(composite) = curve else { return };
    let joints = composite.spans().windows(2).map(|pair| (pair[0].end(), pair[1].start()));
    let widest = (1..).zip(joints).map(|(number, (end, start))| (end.distance(start), number, end));
    let (gap, number, place) = widest.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((0.0, 0, DVec3::ZERO));
    if gap > s.gap_limit(curve.rough_bounds().diagonal(), place.length()) {
        let message = format!("piece {} starts {} from the end of piece {number}", number + 1, rounded(gap));
        s.report(Finding::new(Code::CompositeGap, message));
    }
}
