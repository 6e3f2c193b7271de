//! Work on other threads, and values that follow from it.

pub(super) mod derived;
pub(super) mod jobs;
pub(super) mod latest;
