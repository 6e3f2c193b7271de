//! The shape of one character.

use glam::{DVec2, dvec2};

use crate::geometry::Bounds;

/// Lengths are in capital heights, from the left end of the character's baseline.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Glyph {
    pub(crate) strokes: Vec<Vec<DVec2>>,
    /// The corners and triangles of an outline font's inside.
    pub(crate) fill: (Vec<DVec2>, Vec<[u32; 3]>),
    /// Where the next character starts.
    pub(crate) advance: DVec2,
}

impl Glyph {
    pub(crate) fn stroked(strokes: Vec<Vec<DVec2>>, advance: f64) -> Self {
        Self { strokes, fill: Default::default(), advance: dvec2(advance, 0.0) }
    }

    pub(super) fn extent(&self) -> Bounds {
        Bounds::of(self.strokes.iter().flatten().map(|point| point.extend(0.0)))
    }

    /// The blank space to the left and to the right of the ink; none for a character with no ink.
    pub(super) fn bearings(&self) -> Option<(f64, f64)> {
        let across = || self.strokes.iter().flatten().map(|point| point.x);
        Some((across().reduce(f64::min)?, self.advance.x - across().reduce(f64::max)?))
    }
}
