//! A limit on work that several threads share.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// How many points one file's annotation, or its sheets, may still take; other work counts as points too.
///
/// A few bytes can ask for a dense hatch, or point to a long note or a whole view again.
#[derive(Debug, Default)]
pub(crate) struct Allowance(AtomicUsize);

impl Allowance {
    pub(crate) const POINTS: usize = 50_000_000;

    /// Whether there was room.
    pub(crate) fn spend(&self, points: usize) -> bool {
        self.0.fetch_add(points.min(Self::POINTS + 1), Relaxed);
        !self.is_spent()
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.0.load(Relaxed) > Self::POINTS
    }
}
