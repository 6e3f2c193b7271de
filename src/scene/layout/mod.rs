//! What a document draws, and where, found from its pointers without touching any geometry.

mod foreign;
mod instances;
mod ownership;
mod placing;
mod walk;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::DAffine3;
use rustc_hash::FxHashMap;

pub(super) use foreign::References;
pub(crate) use instances::MAX_MAGNITUDE;
pub(super) use ownership::Ownership;

use super::{Instance, Options, Style};
use crate::iges::{Document, EntityId, Finding, IdSet, macros};

pub(crate) struct Layout {
    /// The document itself, and then those that its external references and macros bring in.
    pub(crate) sources: Vec<Source>,
    /// The first is the top level. Each becomes the part with the same number.
    pub(crate) figures: Vec<Figure>,
    pub(crate) instances: Vec<Instance>,
    pub(crate) findings: Vec<Finding>,
}

pub(crate) struct Source {
    pub(crate) doc: Document,
    /// The entity of the first document that stands for all of this one.
    pub(super) stand_in: Option<EntityId>,
    /// Tells it from the others, from one build to the next.
    pub(crate) key: u64,
    folder: Option<PathBuf>,
    depth: usize,
}

/// The top level of a source, or one of its definitions.
#[derive(Default)]
pub(crate) struct Figure {
    pub(crate) source: usize,
    pub(crate) definition: Option<EntityId>,
    pub(crate) leaves: Vec<Leaf>,
    pub(crate) placements: Vec<Placement>,
}

/// An entity that draws something itself.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Leaf {
    pub(crate) entity: EntityId,
    pub(crate) owner: EntityId,
    pub(crate) role: Role,
    pub(crate) style: Style,
    pub(crate) part_from_parent: Option<Arc<DAffine3>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    /// Faces with the same `body` are sewn together; loose ones have none.
    Face {
        body: Option<EntityId>,
        reversed: bool,
    },
    Solid,
    Element,
    Curve,
    /// A plane, line or ray without end, which is cut to the model's size.
    Endless,
    Points,
    Annotation,
    /// The label or name that an entity of any kind shows beside itself.
    Attached,
}

/// One figure shown inside another.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Placement {
    pub(crate) figure: usize,
    pub(crate) entity: EntityId,
    pub(crate) matrix: DAffine3,
    pub(crate) style: Style,
    pub(crate) overrides: bool,
}

/// A layout while it grows.
struct Survey<'a> {
    layout: Layout,
    /// Figures by their source and definition.
    known: FxHashMap<(usize, Option<EntityId>), usize>,
    source_keys: FxHashMap<u64, usize>,
    references: &'a mut References,
    /// What the macros of each source make.
    expansions: FxHashMap<usize, macros::Expanded>,
    /// An entity may be listed by several groups of a figure and by their definition, and is drawn once.
    seen: IdSet,
    /// How many more entities may be visited, which stops files that list the same ones over and over.
    visits_left: usize,
    placements_left: usize,
}

impl Layout {
    /// Of the whole model, whose external references are looked for in `folder`.
    pub(crate) fn of(doc: &Document, folder: Option<&Path>) -> Self {
        let options = Options { folder: folder.map(Path::to_owned), ..Options::default() };
        Self::new(doc, &Ownership::new(doc), &options, &mut References::default())
    }

    pub(super) fn new(
        doc: &Document,
        ownership: &Ownership,
        options: &Options,
        references: &mut References,
    ) -> Self {
        let source =
            Source { doc: doc.clone(), stand_in: None, key: 0, folder: options.folder.clone(), depth: 0 };
        let layout =
            Self { sources: vec![source], figures: Vec::new(), instances: Vec::new(), findings: Vec::new() };
        let mut survey = Survey {
            layout,
            known: FxHashMap::default(),
            source_keys: FxHashMap::default(),
            references,
            expansions: FxHashMap::default(),
            seen: IdSet::default(),
            visits_left: walk::VISITS_PER_ENTITY * doc.len() + walk::SPARE_VISITS,
            placements_left: instances::MAX_INSTANCES,
        };
        survey.figure(0, None);
        let mut figure = 0;
        while let Some(&Figure { source, definition, .. }) = survey.layout.figures.get(figure) {
            let doc = if source == 0 { doc } else { &survey.layout.sources[source].doc.clone() };
            let foreign = (source > 0 && definition.is_none()).then(|| Ownership::new(doc));
            let only = options.only.as_deref().filter(|_| figure == 0);
            let mut walk = walk::Walk::new(&mut survey, doc, source);
            match (definition, only) {
                (Some(definition), _) => walk.definition(definition),
                (None, Some(only)) => walk.chosen(only),
                (None, None) => walk.top_level(foreign.as_ref().unwrap_or(ownership)),
            }
            survey.layout.figures[figure] = Figure { source, definition, ..walk.finish() };
            figure += 1;
        }
        survey.layout.place_instances();
        survey.layout
    }

    fn report(&mut self, source: usize, finding: Finding) {
        self.findings.push(self.sources[source].locate(finding));
    }
}

impl Source {
    /// The entity of the first document that `id` is shown as.
    pub(super) fn shown_as(&self, id: EntityId) -> EntityId {
        self.stand_in.unwrap_or(id)
    }

    /// `style` without pointers that mean nothing in the first document.
    pub(super) fn shown_style(&self, style: Style) -> Style {
        if self.stand_in.is_none() {
            style
        } else {
            Style { level: style.level.max(0), view: None, defined_font: None, ..style }
        }
    }

    /// Gives a finding its line, in the first document.
    pub(crate) fn locate(&self, finding: Finding) -> Finding {
        match (self.stand_in, finding.entity) {
            (None, entity) => Finding { line: finding.line.or_else(|| self.doc.line_of(entity?)), ..finding },
            (Some(stand_in), Some(entity)) => Finding {
                message: format!("in {entity} of what it brings in: {}", finding.message),
                ..finding
            }
            .on(stand_in),
            (Some(stand_in), None) => finding.on(stand_in),
        }
    }
}

impl Leaf {
    pub(crate) fn matrix(&self) -> DAffine3 {
        self.part_from_parent.as_deref().copied().unwrap_or(DAffine3::IDENTITY)
    }
}

impl Survey<'_> {
    /// The number of a figure, which is walked later if it is new.
    fn figure(&mut self, source: usize, definition: Option<EntityId>) -> usize {
        *self.known.entry((source, definition)).or_insert_with(|| {
            self.layout.figures.push(Figure { source, definition, ..Figure::default() });
            self.layout.figures.len() - 1
        })
    }
}

/// The entities of the list whose count is parameter `count_at`, as far as the record goes.
fn listed(doc: &Document, id: EntityId, count_at: usize) -> Vec<EntityId> {
    let mut members = pointed_to(doc, id, count_at);
    members.retain(|&member| doc.entry(member).kind != 0);
    members
}

/// As [`listed`], but with those that are null or absent.
fn pointed_to(doc: &Document, id: EntityId, count_at: usize) -> Vec<EntityId> {
    let p = doc.params(id);
    (count_at + 1..=p.len())
        .take(p.int(count_at).max(0) as usize)
        .filter_map(|at| EntityId::from_pointer(p.int(at).saturating_abs()))
        .collect()
}
