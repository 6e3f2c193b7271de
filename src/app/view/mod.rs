//! What the viewport and its tools share: the models in sight, the way to the screen, and the units.

pub(super) mod card;
pub(super) mod content;
pub(super) mod lens;
pub(super) mod settings;
pub(super) mod units;
pub(super) mod world;
