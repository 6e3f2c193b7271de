//! The distances that trimming and sewing work to. They follow from a body's size, never from a mesh's tolerance.

use crate::geometry::{Bounds, Tolerance};

/// Shares of the size. Real gaps are often far wider than a file claims, and rarely wider than the last.
const EXACT: f64 = 2e-7;
const GAP: f64 = 2e-4;
const WIDEST_GAP: f64 = 1e-3;
/// A little finer than the default mesh, which can then use the guides as they are.
const GUIDE: Tolerance = Tolerance { chord: 8e-4, angle: 15_f64.to_radians() };

/// A body counts as at most this many times its largest face, or scattered parts would be sewn too loosely.
const MAX_SPREAD: f64 = 10.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Precision {
    /// About the body's diagonal.
    pub(crate) size: f64,
    /// How closely the samples of each side follow it.
    pub(crate) guide: Tolerance,
    /// Points this close may be the same point.
    pub(crate) gap: f64,
    /// Edges further apart are never sewn.
    pub(crate) max_gap: f64,
}

impl Precision {
    /// For a body of this size, whose file claims that points closer than `resolution` coincide.
    pub(crate) fn new(size: f64, resolution: f64) -> Self {
        let (guide, max_gap) = (Tolerance { chord: GUIDE.chord * size, ..GUIDE }, WIDEST_GAP * size);
        Self { size, guide, gap: resolution.max(GAP * size).min(max_gap), max_gap }
    }

    /// The size of a body whose faces have these boxes.
    pub(crate) fn size_of(boxes: impl Iterator<Item = Bounds>) -> f64 {
        let grow =
            |(all, largest): (Bounds, f64), each: Bounds| (all.union(each), largest.max(each.diagonal()));
        let (all, largest) = boxes.fold((Bounds::EMPTY, 0.0), grow);
        all.diagonal().min(MAX_SPREAD * largest)
    }

    /// Points this close differ only by rounding.
    pub(crate) fn exact(&self) -> f64 {
        EXACT * self.size
    }

    /// The widest gap that is no more than sloppiness, whatever `max_gap` has been set to.
    pub(crate) fn widest_gap(&self) -> f64 {
        WIDEST_GAP * self.size
    }

    /// How far apart two descriptions of one curve may lie.
    pub(super) fn agreement(&self) -> f64 {
        1.3 * self.gap
    }
}
