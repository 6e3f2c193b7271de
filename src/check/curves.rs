//! Whether curves end where they say, and their pieces join.

use glam::{DVec2, DVec3};

use super::links::is_parametric;
use super::subject::Subject;
use crate::assembly::Graph;
use crate::geometry::{Curve, rounded};
use crate::iges::{Code, Finding, kind, record};
use crate::shapes::{self, Shapes};

pub(super) fn check(s: &mut Subject, shapes: &Shapes, graph: &Graph) {
    let curve = match s.entry.kind {
        kind::CIRCULAR_ARC => return arc(s, graph),
        kind::LINE => return,
        _ if s.entry.is_curve() => shapes.reader().curve(s.id),
        _ => return,
    };
    match (s.entry.kind, curve) {
        (_, Err(finding)) => s.unusable = Some(finding),
        // Parameter curves may jump at seams and poles; they are judged with their faces.
        (kind::COMPOSITE_CURVE, Ok(curve)) if !is_parametric(s.doc, graph, s.id) => composite(s, &curve),
        (kind::CONIC_ARC, Ok(curve)) => conic(s, &curve),
        _ => {}
    }
}

/// An arc's centre, and its start and end as seen from there.
pub(super) fn arc_arms(arc: &record::CircularArc) -> [DVec2; 3] {
    [arc.centre, arc.start - arc.centre, arc.end.value - arc.centre]
}

fn arc(s: &mut Subject, graph: &Graph) {
    let [centre, start, end] = arc_arms(&s.record());
    let (radius, off) = (start.length(), (end.length() - start.length()).abs());
    let limit =
        if is_parametric(s.doc, graph, s.id) { radius * 1e-3 } else { s.gap_limit(radius, centre.length()) };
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
    let (conic, matrix) = (s.record::<record::ConicArc>(), shapes::matrix(s.doc, s.id));
    let [start, end] = [conic.start, conic.end].map(|end| matrix.transform_point3(end.extend(conic.depth)));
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
        let unit = s.doc.global().unit();
        let message =
            format!("piece {} starts {} {unit} from the end of piece {number}", number + 1, rounded(gap));
        s.report(Finding::new(Code::CompositeGap, message));
    }
}
