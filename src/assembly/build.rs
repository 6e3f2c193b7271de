//! From a document to its assembly: a walk for each figure, and then the instances.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::collector::{Collector, ExternalFiles, SPARE_VISITS, VISITS_PER_ENTITY};
use super::instances::MAX_INSTANCES;
use super::model::{Assembly, Figure, Source};
use super::roots::Roots;
use super::walk::Walk;
use crate::iges::{Code, Document, EntityId, Finding, IdSet, kind};
use crate::shapes::{self, MAX_MATRIX_CHAIN};

/// What the top level holds.
#[derive(Clone, Copy)]
pub(crate) enum Scope<'a> {
    Model(&'a Roots),
    /// These alone, each where its owners put it.
    Only(&'a [EntityId]),
}

impl Assembly {
    /// External references are looked for in `folder`; with none, they are not followed.
    pub(crate) fn new(
        doc: &Document,
        scope: Scope,
        folder: Option<&Path>,
        files: &mut dyn ExternalFiles,
    ) -> Self {
        let source =
            Source { doc: doc.clone(), stand_in: None, key: 0, folder: folder.map(Path::to_owned), depth: 0 };
        let mut collector = Collector {
            assembly: Self {
                sources: vec![source],
                figures: Vec::new(),
                instances: Vec::new(),
                findings: Vec::new(),
            },
            known: FxHashMap::default(),
            source_keys: FxHashMap::default(),
            files,
            expansions: FxHashMap::default(),
            seen: IdSet::default(),
            visits_left: VISITS_PER_ENTITY * doc.len() + SPARE_VISITS,
            placements_left: MAX_INSTANCES,
        };
        collector.figure(0, None);
        let mut figure = 0;
        while let Some(&Figure { source, definition, .. }) = collector.assembly.figures.get(figure) {
            let doc = if source == 0 { doc } else { &collector.assembly.sources[source].doc.clone() };
            let foreign = (source > 0 && definition.is_none()).then(|| Roots::new(doc));
            let mut walk = Walk::new(&mut collector, doc, source);
            match (definition, foreign.as_ref().map_or(scope, Scope::Model)) {
                (Some(definition), _) => walk.definition(definition),
                (None, Scope::Only(entities)) => walk.chosen(entities),
                (None, Scope::Model(roots)) => {
                    overlong_chains(doc).into_iter().for_each(|finding| walk.report(finding));
                    walk.top_level(roots);
                }
            }
            collector.assembly.figures[figure] = Figure { source, definition, ..walk.finish() };
            figure += 1;
        }
        collector.assembly.place_instances();
        collector.assembly
    }
}

/// A finding for each entity that is misplaced because not all of its matrices are applied.
fn overlong_chains(doc: &Document) -> Vec<Finding> {
    let is_cut = |&first: &EntityId| shapes::matrix_chain(doc, first).nth(MAX_MATRIX_CHAIN - 1).is_some();
    let firsts: FxHashSet<EntityId> = doc.ids_of_kind(kind::MATRIX).filter(is_cut).collect();
    if firsts.is_empty() {
        return Vec::new();
    }
    let is_misplaced = |&id: &EntityId| {
        doc.entry(id).kind != kind::MATRIX
            && shapes::matrix_chain(doc, id).next().is_some_and(|first| firsts.contains(&first))
    };
    let message = format!(
        "its chain of matrices is longer than the limit of {MAX_MATRIX_CHAIN}; the rest are not applied"
    );
    doc.ids().filter(is_misplaced).map(|id| Finding::new(Code::NestingLimit, &message).on(id)).collect()
}
