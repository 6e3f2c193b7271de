//! The tools that work on the picture.

pub(super) mod analysis;
pub(super) mod measuring;
pub(super) mod section;
