//! What one build leaves for the next, and which of it an edit spoils.

use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::{Layout, Leaf, Ownership};
use super::sketch::Sketch;
use crate::iges::{Document, EntityId};

/// A figure's source and definition.
type FigureKey = (u64, Option<EntityId>);

pub(super) struct Memory {
    doc: Document,
    pub(super) ownership: Ownership,
    /// The entities whose drawings are out of date.
    stale: FxHashSet<EntityId>,
    figures: FxHashMap<FigureKey, (Vec<Leaf>, Sketch)>,
}

impl Memory {
    pub(super) fn new(doc: &Document) -> Self {
        Self {
            doc: doc.clone(),
            ownership: Ownership::new(doc),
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
        let (old, users) = (std::mem::replace(&mut self.doc, doc.clone()), doc.used_by());
        self.ownership.update(&old, doc, &changed, &users);
        let mut pending: Vec<EntityId> =
            changed.into_iter().filter(|&id| changes_shape(&old, doc, id)).collect();
        let mut reached: FxHashSet<EntityId> = pending.iter().copied().collect();
        while let Some(id) = pending.pop() {
            if !only_styles(doc, id) {
                pending.extend(users.of(id).iter().copied().filter(|&user| reached.insert(user)));
            }
        }
        self.stale.extend(reached);
    }

    /// Hands over what still holds of each figure.
    pub(super) fn recall(&mut self, layout: &Layout) -> Vec<Sketch> {
        let (mut figures, stale) = (std::mem::take(&mut self.figures), std::mem::take(&mut self.stale));
        let sketches = layout.figures.iter().map(|figure| {
            let source = &layout.sources[figure.source];
            let Some((leaves, mut sketch)) = figures.remove(&(source.key, figure.definition)) else {
                return Sketch::blank(figure.leaves.len());
            };
            sketch.follow(&leaves, &figure.leaves, |leaf| stale.contains(&source.shown_as(leaf.entity)));
            sketch
        });
        sketches.collect()
    }

    /// Takes the sketches back, finished or not.
    pub(super) fn keep(&mut self, Layout { sources, figures, .. }: Layout, sketches: Vec<Sketch>) {
        for (figure, sketch) in figures.into_iter().zip(sketches) {
            self.figures.insert((sources[figure.source].key, figure.definition), (figure.leaves, sketch));
        }
        self.doc.prepare_used_by();
    }
}

/// Colours, levels, names and the like are looked up afresh by every build.
fn changes_shape(old: &Document, new: &Document, id: EntityId) -> bool {
    let shaping = |doc: &Document| {
        let entry = doc.entry(id);
        (entry.kind, entry.form, entry.structure, entry.matrix, entry.label_display)
    };
    let entry = new.entry(id);
    let is_geometry =
        matches!(entry.kind, 100..=199 | 500..=599) && (entry.kind, entry.form / 20) != (106, 1);
    !is_geometry || shaping(old) != shaping(new) || old.params(id) != new.params(id)
}

/// Whether those that point to the entity take only their looks from it.
fn only_styles(doc: &Document, id: EntityId) -> bool {
    let entry = doc.entry(id);
    matches!((entry.kind, entry.form), (314 | 410, _) | (402, 1..=4 | 7 | 14 | 15) | (406, 1 | 15))
}
