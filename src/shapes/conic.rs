//! Circular arcs (100) and conic arcs (104).

use std::f64::consts::TAU;

use glam::{DVec2, dvec2};

use super::reader::{Read, unusable};
use crate::geometry::{Conic, ConicKind, Range};
use crate::iges::{EntityId, record};

/// The angles of a counterclockwise sweep from one direction to another; a full turn if they coincide.
fn sweep(start: DVec2, end: DVec2) -> Range {
    let from = start.to_angle();
    // A start a rounding error below the x axis must not shift the parameters by a turn.
    let from = if from < -1e-12 { from + TAU } else { from };
    let turn = (end.to_angle() - from).rem_euclid(TAU);
    [from, from + if turn < 1e-9 { TAU } else { turn }]
}

pub(super) fn circular_arc(arc: &record::CircularArc) -> Conic {
    let (start, end) = (arc.start - arc.centre, arc.end.value - arc.centre);
    Conic::arc(arc.centre.extend(arc.depth), start.length(), sweep(start, end))
}

/// Classified by its coefficients, and in any position, as files before IGES 5 have it.
pub(super) fn conic_arc(id: EntityId, arc: &record::ConicArc) -> Read<Conic> {
    let [a, b, c, d, e, f] = arc.coefficients;
    let scale = a.abs().max(b.abs()).max(c.abs());
    // The least turn that removes the xy term.
    let turn = if b.abs() <= 1e-12 * scale { 0.0 } else { (b / (a - c)).atan() / 2.0 };
    let axes = [DVec2::from_angle(turn), DVec2::from_angle(turn).perp()];
    let square = DVec2::from(axes.map(|v| a * v.x * v.x + b * v.x * v.y + c * v.y * v.y));
    let local = |point: DVec2| DVec2::from(axes.map(|axis| axis.dot(point)));
    let (linear, ends) = (local(dvec2(d, e)), [local(arc.start), local(arc.end)]);

    let flat = square.abs().min_position();
    let says_parabola = square[flat].abs() <= 1e-10 * square[1 - flat].abs() && linear[flat] != 0.0;
    let (kind, centre, [x, y], range) = if says_parabola {
        parabola(square, linear, f, flat, ends)
    } else {
        let centre = -linear / (2.0 * square);
        let semi_squared = (square.dot(centre * centre) - f) / square;
        let (kind, axes, range) = central(semi_squared, ends.map(|end| end - centre));
        (kind, centre, axes, range)
    };
    let world = |v: DVec2| axes[0] * v.x + axes[1] * v.y;
    let conic = Conic {
        kind,
        centre: world(centre).extend(arc.depth),
        x: world(x).extend(0.0),
        y: world(y).extend(0.0),
        range,
    };
    let sound = (conic.centre + conic.x + conic.y).is_finite() && range[0] < range[1];
    sound
        .then_some(conic)
        .ok_or_else(|| unusable(id, "its coefficients and end points describe no conic arc"))
}

/// A parabola that opens along axis `flat`.
fn parabola(
    square: DVec2,
    linear: DVec2,
    f: f64,
    flat: usize,
    ends: [DVec2; 2],
) -> (ConicKind, DVec2, [DVec2; 2], Range) {
    let across = 1 - flat;
    let mut vertex = DVec2::ZERO;
    vertex[across] = -linear[across] / (2.0 * square[across]);
    vertex[flat] = (square[across] * vertex[across].powi(2) - f) / linear[flat];
    let sense = (ends[1][across] - ends[0][across]).signum();
    let axes = [DVec2::AXES[across] * sense, DVec2::AXES[flat] * (-square[across] / linear[flat])];
    (ConicKind::Parabola, vertex, axes, ends.map(|end| sense * (end - vertex)[across]))
}

/// An ellipse or hyperbola about the origin, from the signed squares of its semi-axes.
fn central(semi_squared: DVec2, ends: [DVec2; 2]) -> (ConicKind, [DVec2; 2], Range) {
    let real = semi_squared.max_position();
    let semi = dvec2(semi_squared.x.abs().sqrt(), semi_squared.y.abs().sqrt());
    if semi_squared.min_element() > 0.0 {
        return (
            ConicKind::Ellipse,
            [DVec2::X * semi.x, DVec2::Y * semi.y],
            sweep(ends[0] / semi, ends[1] / semi),
        );
    }
    let angles = ends.map(|end| (end[1 - real] / semi[1 - real]).atan());
    let sense = (angles[1] - angles[0]).signum();
    // The root of a negative square marks an imaginary ellipse as unusable.
    let branch = DVec2::AXES[real] * semi_squared[real].sqrt().copysign(ends[0][real]);
    (
        ConicKind::Hyperbola,
        [branch, DVec2::AXES[1 - real] * semi[1 - real] * sense],
        angles.map(|angle| angle * sense),
    )
}
