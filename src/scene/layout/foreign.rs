//! Figures from other documents: those that external references (416) name, and those that macros make.

use std::hash::{BuildHasher, Hash};
use std::path::{Path, PathBuf};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Source, Survey, walk};
use crate::files;
use crate::iges::{Code, Document, EntityId, Finding, macros};

/// How deep files may refer to further files.
const MAX_DEPTH: usize = 32;

/// The files that references led to, or why they did not, by folder and name. Each is read once.
#[derive(Default)]
pub(in crate::scene) struct References(FxHashMap<(PathBuf, String), Result<(PathBuf, Document), String>>);

impl References {
    fn open(&mut self, folder: &Path, name: &str) -> Result<(PathBuf, Document), String> {
        let open = || {
            let missing = || format!("the file \"{name}\" is not in this file's folder or below it");
            let path = files::find_reference(folder, name).ok_or_else(missing)?;
            let opened = files::open(&path).map_err(|error| error.to_string())?;
            Ok((path, opened.document))
        };
        self.0.entry((folder.to_owned(), name.to_owned())).or_insert_with(open).clone()
    }
}

impl Survey<'_> {
    /// The figure that a 416 stands for, and the factor from its units to those of the referring file.
    pub(super) fn referenced(&mut self, source: usize, id: EntityId) -> Result<(usize, f64), Finding> {
        let fault = |why: String| Finding::new(Code::ExternalReference, why).on(id);
        let from = &self.layout.sources[source];
        let (form, p, own_unit) =
            (from.doc.entry(id).form, from.doc.params(id), from.doc.global().mm_per_unit());
        let file = p.text(1).trim().to_owned();
        if form > 2 {
            return Err(fault(format!("\"{file}\" lies in the sending system, not in a file")));
        }
        let folder = from
            .folder
            .as_deref()
            .ok_or_else(|| fault(format!("there is no folder to look for \"{file}\" in")))?;
        let (path, doc) = self.references.open(folder, &file).map_err(fault)?;
        let name = p.text(2);
        let unknown = || fault(format!("\"{file}\" defines nothing called \"{name}\""));
        let definition = if form == 1 { None } else { Some(named(&doc, name.trim()).ok_or_else(unknown)?) };
        let scale = doc.global().mm_per_unit() / own_unit;
        let source = self.source(source, id, &path, path.parent().map(Path::to_owned), doc)?;
        Ok((self.figure(source, definition), scale))
    }

    /// The figure of what a macro instance makes.
    pub(super) fn made_by(&mut self, source: usize, id: EntityId) -> Result<usize, Finding> {
        let from = &self.layout.sources[source];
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
        let (key, from) = (FxBuildHasher.hash_one(identity) | 1, &self.layout.sources[from]);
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
        self.visits_left += if self.visits_left > 0 { walk::VISITS_PER_ENTITY * doc.len() } else { 0 };
        let source = Source { doc, stand_in: Some(from.shown_as(id)), key, folder, depth: from.depth + 1 };
        self.source_keys.insert(key, self.layout.sources.len());
        self.layout.sources.push(source);
        Ok(self.layout.sources.len() - 1)
    }
}

/// The entity that the file's index (402/12) gives this name, or else the subfigure that has it.
fn named(doc: &Document, name: &str) -> Option<EntityId> {
    let indexed = doc.ids_of_kind(402).filter(|&id| matches!(doc.entry(id).form, 2 | 12)).find_map(|index| {
        let p = doc.params(index);
        (2..p.len())
            .step_by(2)
            .find(|&at| p.text(at).trim().eq_ignore_ascii_case(name))
            .and_then(|at| doc.resolve(p.int(at + 1)))
    });
    indexed
        .or_else(|| doc.ids_of_kind(308).find(|&id| doc.params(id).text(2).trim().eq_ignore_ascii_case(name)))
}
