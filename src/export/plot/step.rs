//! A chain of points as the moves of a pen, with its arcs found again.

use std::f64::consts::FRAC_PI_2;

use glam::{DVec2, DVec3};

use crate::export::arcs::{self, Edge};
use crate::geometry::Tolerance;

/// On paper.
#[derive(Debug, Clone, Copy)]
pub(in crate::export) enum Step {
    Move(DVec2),
    Line(DVec2),
    Arc(Quadrant),
    Close,
}

/// An arc of at most a quarter turn, whose ends fix it well even when they are rounded.
#[derive(Debug, Clone, Copy)]
pub(in crate::export) struct Quadrant {
    pub(in crate::export) centre: DVec2,
    pub(in crate::export) end: DVec2,
    /// Positive counterclockwise.
    pub(in crate::export) sweep: f64,
}

impl Quadrant {
    /// Its two halves as cubic Bézier curves, each less its start. They stray by 4 millionths of the radius.
    pub(in crate::export) fn cubics(self) -> [[DVec2; 3]; 2] {
        let spoke = |halves_back: f64| {
            DVec2::from_angle(-self.sweep * halves_back / 2.0).rotate(self.end - self.centre)
        };
        let handle = (self.sweep / 8.0).tan() * 4.0 / 3.0;
        [[spoke(2.0), spoke(1.0)], [spoke(1.0), spoke(0.0)]].map(|[from, to]| {
            [from + from.perp() * handle, to - to.perp() * handle, to].map(|it| self.centre + it)
        })
    }
}

/// Arcs are looked for if the `tolerance` is given to which they were cut into chords.
pub(super) fn follow(
    chain: &[DVec3],
    tolerance: Option<Tolerance>,
    place: impl Fn(DVec3) -> DVec2,
    emit: &mut impl FnMut(Step),
) {
    let closed = chain.len() > 3 && chain.first() == chain.last();
    let mut edges: Vec<Edge> =
        tolerance.map_or_else(|| arcs::straight(chain).collect(), |it| arcs::recognised(chain, it));
    edges.pop_if(|last| closed && last.arc.is_none());
    emit(Step::Move(place(chain[0])));
    for Edge { start, end, arc } in edges {
        let Some(arc) = arc else {
            emit(Step::Line(place(end)));
            continue;
        };
        let count = (arc.sweep / FRAC_PI_2 - 1e-6).ceil().max(1.0);
        let (centre, sweep) = (place(arc.centre), arc.sweep.copysign(arc.normal.z) / count);
        for done in 1..=count as u8 {
            let end = centre + DVec2::from_angle(sweep * f64::from(done)).rotate(place(start) - centre);
            emit(Step::Arc(Quadrant { centre, end, sweep }));
        }
    }
    if closed {
        emit(Step::Close);
    }
}
