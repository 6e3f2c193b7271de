//! What an insert hands down to its block, and which of that the block has made use of.

/// Something that an insert hands down.
#[derive(Debug, Clone, Copy)]
pub(super) enum Inheritable {
    /// The colour field for `BYLAYER` on layer `0`; 0 if the instance has that colour.
    ColourByLayer,
    LayerColour,
    LayerLinetype,
    LayerOff,
    Linetype,
    /// The logarithm of the block's scale in the world, in `SCALE_STEPS`.
    Scale,
}

pub(super) const INHERITABLE: [Inheritable; 6] = {
    use Inheritable::*;
    [ColourByLayer, LayerColour, LayerLinetype, LayerOff, Linetype, Scale]
};
pub(super) const SCALE_STEPS: f64 = 1e6;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Inherited {
    pub(super) values: [i64; INHERITABLE.len()],
    pub(super) was_read: [bool; INHERITABLE.len()],
}

impl Inherited {
    pub(super) fn read(&mut self, inheritable: Inheritable) -> i64 {
        self.was_read[inheritable as usize] = true;
        self.values[inheritable as usize]
    }

    pub(super) fn scale(&mut self) -> f64 {
        (self.read(Inheritable::Scale) as f64 / SCALE_STEPS).exp2()
    }

    pub(super) fn serves(&self, values: &[i64; INHERITABLE.len()]) -> bool {
        (0..values.len()).all(|n| !self.was_read[n] || self.values[n] == values[n])
    }
}
