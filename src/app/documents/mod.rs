//! Open files: their history, what is worked out from them, and their copies on disk.

pub(super) mod closure;
pub(super) mod disk;
pub(super) mod entity_tree;
pub(super) mod file;
pub(super) mod levels;
pub(super) mod meshing;
pub(super) mod names;
pub(super) mod problems;
pub(super) mod recovery;
pub(super) mod samples;
pub(super) mod selection;
pub(super) mod swatches;
