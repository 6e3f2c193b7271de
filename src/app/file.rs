//! One open file: its document and history, what is derived from them, and what is selected.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::Context;
use rustc_hash::FxHashSet;

use super::analysis::Problems;
use super::derived::Derived;
use super::disk::Stamp;
use super::model::{Built, Model};
use super::outline::Outline;
use super::selection::Selection;
use super::viewport::{Marks, Quality};
use crate::edit::{History, Target};
use crate::geometry::Bounds;
use crate::iges::{Code, Document, EntityId};
use crate::nasa::{self, Profile};

/// A document as it arrives from a file, a sample or a recovery copy.
pub(super) struct Loaded {
    pub(super) document: Document,
    pub(super) name: String,
    pub(super) path: Option<PathBuf>,
    pub(super) stamp: Option<Stamp>,
    pub(super) translated: bool,
}

pub(super) struct OpenFile {
    pub(super) name: String,
    /// None for a sample or a new file.
    pub(super) path: Option<PathBuf>,
    /// The file on disk as it was last read or written.
    pub(super) stamp: Option<Stamp>,
    /// The file at `path` is DXF, DXB or an archive, so Save must not write there.
    pub(super) translated: bool,
    pub(super) history: History,

    pub(super) outline: Derived<Arc<Outline>>,
    pub(super) model: Model,
    pub(super) problems: Derived<Problems, (u64, u64)>,
    /// The strictest NASA profile that the file meets.
    pub(super) conformance: Derived<Option<Profile>>,

    pub(super) selection: Selection,
    /// An entity that a macro made, shown in place of the selection.
    pub(super) made: Option<(Arc<Document>, EntityId)>,
    /// The instance through which the selected entity was clicked.
    pub(super) picked_through: Option<EntityId>,
    /// The pointer that the next clicked entity goes into.
    pub(super) picking: Option<Target>,
    /// What the user hid; `marks` has these entities' drawn parts.
    pub(super) hidden: FxHashSet<EntityId>,
    pub(super) isolated: Option<Vec<EntityId>>,
    pub(super) marks: Marks,
    /// What `marks` was worked out from.
    marked: Option<[u64; 5]>,
    numbering: u64,
}

impl OpenFile {
    pub(super) fn new(loaded: Loaded) -> Self {
        Self {
            name: loaded.name,
            path: loaded.path,
            stamp: loaded.stamp,
            translated: loaded.translated,
            history: History::new(loaded.document),
            outline: Derived::default(),
            model: Model::default(),
            problems: Derived::default(),
            conformance: Derived::default(),
            selection: Selection::default(),
            made: None,
            picked_through: None,
            picking: None,
            hidden: FxHashSet::default(),
            isolated: None,
            marks: Marks::default(),
            marked: None,
            numbering: 0,
        }
    }

    pub(super) fn document(&self) -> &Arc<Document> {
        self.history.document()
    }

    /// Scenes and outlines lag behind edits, so they may name entities that are gone.
    pub(super) fn holds(&self, id: EntityId) -> bool {
        self.document().contains(id)
    }

    /// The one entity whose fields show, with the document that holds it.
    pub(super) fn inspected(&self) -> Option<(&Arc<Document>, EntityId)> {
        match (&self.made, self.selection.entities()) {
            (Some((document, id)), _) => Some((document, *id)),
            (None, &[id]) => Some((self.document(), id)),
            _ => None,
        }
    }

    /// Of the selection, or else the model. Members of a definition are measured in its own space.
    pub(super) fn bounds_of_interest(&self) -> Bounds {
        let Some(scene) = self.model.get().map(|built| &built.scene) else { return Bounds::EMPTY };
        let mut bounds = Bounds::EMPTY;
        for (index, instance) in scene.instances.iter().enumerate() {
            for item in
                scene.parts[instance.part].items.iter().filter(|item| self.marks.selects(scene, index, item))
            {
                let own = Bounds::of(item.shape.points().iter().copied());
                let is_member = [item.entity, item.owner].iter().any(|id| self.marks.selected.contains(id));
                bounds =
                    bounds.union(if is_member { own } else { own.transformed(&instance.world_from_part) });
            }
        }
        if bounds.is_empty() { scene.bounds } else { bounds }
    }

    pub(super) fn lacks_units(&self) -> bool {
        let document = self.document();
        self.translated
            && !self.history.is_modified()
            && document.findings().iter().take(1000).any(|finding| finding.code == Code::DxfNoUnits)
    }

    #[cfg(any(test, feature = "benchmarks"))]
    pub(super) fn is_working(&self) -> bool {
        self.outline.is_working()
            || self.model.is_busy()
            || self.problems.is_working()
            || self.conformance.is_working()
    }

    /// Drops what names entities that the document no longer has under those ids.
    pub(super) fn follow_history(&mut self) {
        (self.made, self.picking) = (None, None);
        if std::mem::replace(&mut self.numbering, self.history.numbering()) != self.numbering {
            self.selection = Selection::default();
            self.show_all();
            self.outline.clear();
            self.problems.clear();
            self.conformance.clear();
        }
        let document = self.history.document();
        self.selection.retain(|id| document.contains(id));
    }

    /// Keeps the derived data in step with the document. The error is a panic's message.
    pub(super) fn refresh(&mut self, ctx: &Context, quality: Quality) -> Result<(), String> {
        let (document, revision) = (self.history.document(), self.history.revision());
        // One thing at a time has the cores: the tree on opening, the picture after an edit, checking last.
        let has_outline = self.outline.get().is_some();
        if has_outline {
            let folder = self.path.as_deref().and_then(Path::parent);
            self.model.refresh(ctx, document, folder, (revision, quality));
        }
        if !has_outline || !self.model.is_busy() {
            self.outline.refresh(ctx, revision, || {
                let document = document.clone();
                move |_: &_| Arc::new(Outline::new(document))
            })?;
        }
        if !has_outline && self.outline.get().is_some() {
            ctx.request_repaint();
        } else if !self.model.is_busy() && !self.outline.is_working() {
            let built = self.model.get().filter(|built| Arc::ptr_eq(&built.document, document));
            self.problems.refresh(ctx, (revision, self.model.generation), || {
                let (document, scene) = (document.clone(), built.map(|built| built.scene.clone()));
                move |progress: &_| Problems::find(document, scene.as_deref(), progress)
            })?;
            self.conformance.refresh(ctx, revision, || {
                let document = document.clone();
                move |_: &_| nasa::conformance(&document)
            })?;
        }
        Ok(())
    }

    /// Brings `marks` up to date for the model or sheet that is shown.
    pub(super) fn refresh_marks(&mut self, shown: &Built) {
        let sources = [
            self.selection.revision,
            self.outline.generation,
            self.problems.generation,
            self.model.generation,
            Arc::as_ptr(&shown.scene).addr() as u64,
        ];
        let Some(outline) = self.outline.get().filter(|_| self.marked != Some(sources)) else { return };
        let update = |marked: &mut Arc<FxHashSet<EntityId>>, now| {
            if **marked != now {
                *marked = Arc::new(now);
            }
        };
        let nearest = |entities: &[EntityId]| outline.nearest_drawn(entities, &shown.drawn);
        update(&mut self.marks.selected, nearest(self.selection.entities()));
        if self.marked.is_none_or(|marked| marked[1..] != sources[1..]) {
            let flawed = self.problems.get().into_iter().flat_map(|problems| problems.entities());
            update(&mut self.marks.problems, nearest(&flawed.collect::<Vec<_>>()));
            update(&mut self.marks.hidden, outline.drawn_parts(self.hidden.iter().copied(), &shown.drawn));
            self.marks.isolated = self.isolated.as_deref().map(|entities| Arc::new(nearest(entities)));
        }
        self.marked = Some(sources);
    }

    pub(super) fn hides_something(&self) -> bool {
        !self.hidden.is_empty() || self.isolated.is_some() || !self.marks.hidden_levels.is_empty()
    }

    pub(super) fn set_hidden(&mut self, entities: &[EntityId], hidden: bool) {
        for id in entities {
            if hidden {
                self.hidden.insert(*id)
            } else {
                self.hidden.remove(id)
            };
        }
        self.marked = None;
    }

    pub(super) fn isolate_selection(&mut self) {
        (self.isolated, self.marked) = (Some(self.selection.entities().into()), None);
    }

    pub(super) fn show_all(&mut self) {
        (self.hidden, self.isolated, self.marked) = (FxHashSet::default(), None, None);
        self.marks.hidden_levels = Arc::default();
    }
}
