//! Figures from other documents: those that external references (416) name, and those that macros make.

use std::hash::{BuildHasher, Hash};
use std::path::{Path, PathBuf};

use rustc_hash::FxBuildHasher;

use super::collector::{Collector, VISITS_PER_ENTITY};
use super::model::Source;
use crate::iges::{Code, Document, EntityId, Finding, form, kind, macros, record};

/// How deep files may refer to further files.
const MAX_DEPTH: usize = 32;

impl Collector<'_> {
    /// The figure that a 416 stands for, and the factor from its units to those of the referring file.
    pub(super) fn referenced(&mut self, source: usize, id: EntityId) -> Result<(usize, f64), Finding> {
        let fault = |why: String| Finding::new(Code::ExternalReference, why).on(id);
        let from = &self.assembly.sources[source];
        let (form, own_unit) = (from.doc.entry(id).form, from.doc.global().real_mm_per_unit());
        let record::ExternalReference { source: file, name } = from.doc.record(id);
        let (file, name) = (file.trim(), name.unwrap_or_default());
        if form >= form::NATIVE_REFERENCE {
            return Err(fault(format!("\"{file}\" lies in the sending system, not in a file")));
        }
        let folder = from
            .folder
            .as_deref()
            .ok_or_else(|| fault(format!("there is no folder to look for \"{file}\" in")))?;
        let (path, doc) = self.files.open(folder, file).map_err(fault)?;

        let unknown = || fault(format!("\"{file}\" defines nothing called \"{name}\""));
        let definition =
            if form == form::WHOLE_FILE { None } else { Some(named(&doc, name.trim()).ok_or_else(unknown)?) };
        let scale = doc.global().real_mm_per_unit() / own_unit;
        let source = self.source(source, id, &path, path.parent().map(Path::to_owned), doc)?;
        Ok((self.figure(source, definition), scale))
    }

    /// The figure of what a macro instance makes.
    pub(super) fn made_by(&mut self, source: usize, id: EntityId) -> Result<usize, Finding> {
        let from = &self.assembly.sources[source];
        let expanded = self.expansions.entry(source).or_insert_with(|| macros::expand_all(&from.doc));
        let subfigure = expanded.outcomes[&id].clone()?;
        let (identity, doc) = ((from.key, id, expanded.revision), expanded.document.clone());
        // All instances share one document, which must not earn each of them a whole file's visits.
        let visits = self.visits_left + usize::from(self.visits_left > 0) * doc.params(subfigure).len();
        let source = self.source(source, id, identity, from.folder.clone(), doc)?;
        self.visits_left = visits;
        Ok(self.figure(source, Some(subfigure)))
    }

    /// The number of the source that `identity` names, which entity `id` of source `from` brings in.
    fn source(
        &mut self,
        from: usize,
        id: EntityId,
        identity: impl Hash,
        folder: Option<PathBuf>,
        doc: Document,
    ) -> Result<usize, Finding> {
        let (key, from) = (FxBuildHasher.hash_one(identity) | 1, &self.assembly.sources[from]);
        if let Some(&known) = self.source_keys.get(&key) {
            return Ok(known);
        }
        if from.depth == MAX_DEPTH {
            return Err(Finding::new(
                Code::NestingLimit,
                format!("it is more than the limit of {MAX_DEPTH} files deep"),
            )
            .on(id));
        }
        self.visits_left += if self.visits_left > 0 { VISITS_PER_ENTITY * doc.len() } else { 0 };
        let source = Source { doc, stand_in: Some(from.shown_as(id)), key, folder, depth: from.depth + 1 };
        self.source_keys.insert(key, self.assembly.sources.len());
        self.assembly.sources.push(source);
        Ok(self.assembly.sources.len() - 1)
    }
}

/// The entity that the file's index (402/12) gives this name, or else the subfigure that has it.
fn named(doc: &Document, name: &str) -> Option<EntityId> {
    let is_called = |text: &str| text.trim().eq_ignore_ascii_case(name);
    let is_index =
        |&id: &EntityId| matches!(doc.entry(id).form, form::OLD_INDEX_OR_LEVELS | form::EXTERNAL_INDEX);
    let indexed = doc.ids_of_kind(kind::ASSOCIATIVITY).filter(is_index).find_map(|index| {
        let entries = doc.record::<record::ExternalIndex>(index).entries;
        entries.iter().find(|entry| is_called(&entry.name))?.entity.target(doc)
    });
    indexed.or_else(|| {
        doc.ids_of_kind(kind::SUBFIGURE)
            .find(|&id| is_called(&doc.record::<record::Subfigure>(id).name.value))
    })
}
