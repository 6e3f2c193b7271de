//! An assembly while it grows.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::model::{Assembly, Figure};
use crate::iges::{Document, EntityId, IdSet, macros};

/// How often the entities of a file may be listed, on average, and how many more listings are allowed.
pub(super) const VISITS_PER_ENTITY: usize = 10;
pub(super) const SPARE_VISITS: usize = 1_000_000;

/// Finds and opens what external references name.
pub(crate) trait ExternalFiles {
    /// The file's path and content, or why there is none.
    fn open(&mut self, folder: &Path, name: &str) -> Result<(PathBuf, Document), String>;
}

pub(super) struct Collector<'a> {
    pub(super) assembly: Assembly,
    /// Figures by their source and definition.
    pub(super) known: FxHashMap<(usize, Option<EntityId>), usize>,
    pub(super) source_keys: FxHashMap<u64, usize>,
    pub(super) files: &'a mut dyn ExternalFiles,
    /// What the macros of each source make.
    pub(super) expansions: FxHashMap<usize, macros::Expanded>,
    /// An entity may be listed by several groups of a figure and by their definition, and is drawn once.
    pub(super) seen: IdSet,
    /// How many more entities may be visited, which stops files that list the same ones over and over.
    pub(super) visits_left: usize,
    pub(super) placements_left: usize,
}

impl Collector<'_> {
    /// The number of a figure, which is walked later if it is new.
    pub(super) fn figure(&mut self, source: usize, definition: Option<EntityId>) -> usize {
        *self.known.entry((source, definition)).or_insert_with(|| {
            self.assembly.figures.push(Figure { source, definition, ..Figure::default() });
            self.assembly.figures.len() - 1
        })
    }
}
