//! Triangulating one face between its sewn sides.

mod assembly;
mod border;
mod cracks;
mod density;
mod fill;
mod filled;
mod lattice;
mod patch;
mod refine;
mod seam;

pub(super) use border::Border;
pub(super) use fill::{fill, fill_flat};
pub(super) use filled::Filled;
pub(super) use seam::Seam;
