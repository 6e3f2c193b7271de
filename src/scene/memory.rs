//! What one build leaves for the next, and which of it an edit spoils.

use rustc_hash::{FxHashMap, FxHashSet};

use super::sketch::Sketch;
use crate::assembly::{Assembly, Graph, Leaf, Roots};
use crate::iges::{Document, EntityId, Family, form, kind};

/// A figure's source and definition.
type FigureKey = (u64, Option<EntityId>);

pub(super) struct Memory {
    doc: Document,
    pub(super) roots: Roots,
    /// The entities whose drawings are out of date.
    stale: FxHashSet<EntityId>,
    figures: FxHashMap<FigureKey, (Vec<Leaf>, Sketch)>,
}

impl Memory {
    pub(super) fn new(doc: &Document) -> Self {
        Self {
            doc: doc.clone(),
            roots: Roots::new(doc),
            stale: FxHashSet::default(),
            figures: FxHashMap::default(),
        }
    }

    /// Moves on to another revision of the document, or to another document.
    pub(super) fn follow(&mut self, doc: &Document) {
        let changed = doc.changed_since(&self.doc);
        let reading =
            |doc: &Document| (doc.global().resolution(), doc.global().version(), doc.global().mm_per_unit());
        if reading(doc) != reading(&self.doc) || changed.len() > 1000.max(doc.len() / 4) {
            *self = Self::new(doc);
            return;
        }
        let (old, graph) = (std::mem::replace(&mut self.doc, doc.clone()), Graph::of(doc));
        self.roots.update(&old, doc, &changed, &graph);
        let mut pending: Vec<EntityId> =
            changed.into_iter().filter(|&id| changes_shape(&old, doc, id)).collect();
        let mut reached: FxHashSet<EntityId> = pending.iter().copied().collect();
        while let Some(id) = pending.pop() {
            if !only_styles(doc, id) {
                pending.extend(graph.users(id).iter().copied().filter(|&user| reached.insert(user)));
            }
        }
        self.stale.extend(reached);
    }

    /// Hands over what still holds of each figure.
    pub(super) fn recall(&mut self, assembly: &Assembly) -> Vec<Sketch> {
        let (mut figures, stale) = (std::mem::take(&mut self.figures), std::mem::take(&mut self.stale));
        let sketches = assembly.figures.iter().map(|figure| {
            let source = &assembly.sources[figure.source];
            let Some((leaves, mut sketch)) = figures.remove(&(source.key, figure.definition)) else {
                return Sketch::blank(figure.leaves.len());
            };
            sketch.follow(&leaves, &figure.leaves, |leaf| stale.contains(&source.shown_as(leaf.entity)));
            sketch
        });
        sketches.collect()
    }

    /// Takes the sketches back, finished or not.
    pub(super) fn keep(&mut self, Assembly { sources, figures, .. }: Assembly, sketches: Vec<Sketch>) {
        for (figure, sketch) in figures.into_iter().zip(sketches) {
            self.figures.insert((sources[figure.source].key, figure.definition), (figure.leaves, sketch));
        }
        Graph::prepare(&self.doc);
    }
}

/// Colours, levels, names and the like are looked up afresh by every build.
fn changes_shape(old: &Document, new: &Document, id: EntityId) -> bool {
    let shaping = |doc: &Document| {
        let entry = doc.entry(id);
        (entry.kind, entry.form, entry.structure, entry.matrix, entry.label_display)
    };
    let entry = new.entry(id);
    let is_geometry = !entry.is_drafting()
        && !matches!(
            entry.family(),
            Family::Null
                | Family::Definition
                | Family::Instance
                | Family::MacroInstance
                | Family::Structure
                | Family::Unknown
        );
    !is_geometry || shaping(old) != shaping(new) || old.params(id) != new.params(id)
}

/// Whether those that point to the entity take only their looks from it.
fn only_styles(doc: &Document, id: EntityId) -> bool {
    let entry = doc.entry(id);
    matches!(
        (entry.kind, entry.form),
        (kind::COLOUR | kind::VIEW, _)
            | (
                kind::ASSOCIATIVITY,
                form::GROUP
                    | form::OLD_INDEX_OR_LEVELS
                    | form::VIEWS_VISIBLE
                    | form::VIEWS_VISIBLE_WITH_LOOKS
                    | form::PLAIN_GROUP
                    | form::ORDERED_GROUP
                    | form::PLAIN_ORDERED_GROUP
            )
            | (kind::PROPERTY, form::DEFINITION_LEVELS | form::NAME)
    )
}
