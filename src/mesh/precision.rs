//! The distances that meshing works to.

use super::Tolerance;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Precision {
    pub(crate) tolerance: Tolerance,
    /// Points this close may be the same point.
    pub(crate) gap: f64,
    /// Open edges whose ends meet are sewn though they lie this far apart between them.
    pub(crate) widest_gap: f64,
}

impl Precision {
    /// For a model with this diagonal, whose file claims that points closer than `resolution` coincide.
    pub(crate) fn new(tolerance: Tolerance, diagonal: f64, resolution: f64) -> Self {
        // Real gaps are often far wider than the file claims; closing one as wide as the chord breaks no promise.
        let gap = tolerance.chord.max(resolution).min(1e-3 * diagonal).max(1e-4 * diagonal);
        Self { tolerance, gap, widest_gap: 1e-3 * diagonal }
    }

    /// Coarse enough for a shape with this diagonal, such as a tool that dwarfs the solid that it cuts.
    pub(super) fn within_reach_of(self, diagonal: f64) -> Self {
        const FINEST_CHORD: f64 = 1e-7;
        let factor = (diagonal * FINEST_CHORD / self.tolerance.chord).max(1.0);
        let tolerance = Tolerance { chord: self.tolerance.chord * factor, ..self.tolerance };
        Self { tolerance, gap: self.gap * factor, widest_gap: self.widest_gap * factor }
    }

    /// Points this close differ only by rounding.
    pub(super) fn exact(&self) -> f64 {
        self.gap.min(self.tolerance.chord) * 1e-3
    }
}
