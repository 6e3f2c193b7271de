//! The parts of the window. They draw a file and queue requests, and never change it themselves.

pub(super) mod browser;
pub(super) mod colour;
pub(super) mod dock;
pub(super) mod inspector;
pub(super) mod offer;
pub(super) mod stage;
pub(super) mod start;
pub(super) mod status;
