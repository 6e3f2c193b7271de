//! One open file: its document and history, what is derived from them, and what is selected.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::Context;
use glam::DVec3;
use rustc_hash::FxHashSet;

use super::disk::Stamp;
use super::entity_tree::EntityTree;
use super::meshing::{Built, Meshing};
use super::problems::Problems;
use super::selection::Selection;
use crate::app::background::derived::Derived;
use crate::edit::{History, Target};
use crate::geometry::Bounds;
use crate::iges::{Code, Document, EntityId};
use crate::nasa;
use crate::nasa::Profile;
use crate::render::{Marks, Quality};
use crate::scene::Scene;

/// A selection among more items and points than this shows no size, which would hold up the frame.
const MAX_MEASURED: usize = 5_000_000;

/// Names an open file for as long as its tab lasts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct TabId(pub(crate) u64);

/// A document as it arrives from a file, a sample or a recovery copy.
pub(crate) struct Loaded {
    pub(crate) document: Document,
    pub(crate) name: String,
    pub(crate) path: Option<PathBuf>,
    pub(crate) stamp: Option<Stamp>,
    pub(crate) translated: bool,
    /// For the user, once it shows.
    pub(crate) remark: Option<String>,
}

pub(crate) struct OpenFile {
    pub(crate) name: String,
    /// None for a sample or a new file.
    pub(crate) path: Option<PathBuf>,
    /// The file on disk as it was last read or written.
    pub(crate) stamp: Option<Stamp>,
    /// The file at `path` is STEP, DXF, DXB or an archive, so Save must not write there.
    pub(crate) translated: bool,
    pub(crate) history: History,

    pub(crate) entity_tree: Derived<Arc<EntityTree>>,
    pub(crate) model: Meshing,
    pub(crate) problems: Derived<Problems, (u64, u64)>,
    /// The strictest NASA profile that the file meets.
    pub(crate) conformance: Derived<Option<Profile>>,

    pub(crate) selection: Selection,
    /// An entity that a macro made, shown in place of the selection.
    pub(crate) made: Option<(Arc<Document>, EntityId)>,
    /// The instance through which the selected entity was clicked.
    pub(crate) picked_through: Option<EntityId>,
    /// The pointer that the next clicked entity goes into.
    pub(crate) picking: Option<Target>,
    /// What the user hid; `marks` has these entities' drawn parts.
    pub(crate) hidden: FxHashSet<EntityId>,
    pub(crate) isolated: Option<Vec<EntityId>>,
    pub(crate) see_through: FxHashSet<EntityId>,
    pub(crate) marks: Marks,
    /// The box round what is drawn of the selection, in real millimetres.
    pub(crate) selection_size: Option<DVec3>,
    /// What `marks` was worked out from.
    marked: Option<[u64; 5]>,
    numbering: u64,
}

impl OpenFile {
    pub(crate) fn new(loaded: Loaded) -> Self {
        Self {
            name: loaded.name,
            path: loaded.path,
            stamp: loaded.stamp,
            translated: loaded.translated,
            history: History::new(loaded.document),
            entity_tree: Derived::default(),
            model: Meshing::default(),
            problems: Derived::default(),
            conformance: Derived::default(),
            selection: Selection::default(),
            made: None,
            picked_through: None,
            picking: None,
            hidden: FxHashSet::default(),
            isolated: None,
            see_through: FxHashSet::default(),
            marks: Marks::default(),
            selection_size: None,
            marked: None,
            numbering: 0,
        }
    }

    pub(crate) fn document(&self) -> &Arc<Document> {
        self.history.document()
    }

    /// Scenes and entity trees lag behind edits, so they may name entities that are gone.
    pub(crate) fn holds(&self, id: EntityId) -> bool {
        self.document().contains(id)
    }

    /// The one entity whose fields show, with the document that holds it.
    pub(crate) fn inspected(&self) -> Option<(&Arc<Document>, EntityId)> {
        match (&self.made, self.selection.entities()) {
            (Some((document, id)), _) => Some((document, *id)),
            (None, &[id]) => Some((self.document(), id)),
            _ => None,
        }
    }

    /// Of the selection, or else the model. Members of a definition are measured in its own space.
    pub(crate) fn bounds_of_interest(&self) -> Bounds {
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

    pub(crate) fn lacks_units(&self) -> bool {
        let document = self.document();
        self.translated
            && !self.history.is_modified()
            && document.findings().iter().take(1000).any(|finding| finding.code == Code::DxfNoUnits)
    }

    #[cfg(any(test, feature = "benchmarks"))]
    pub(crate) fn is_working(&self) -> bool {
        self.entity_tree.is_working()
            || self.model.is_busy()
            || self.problems.is_working()
            || self.conformance.is_working()
    }

    /// Drops what names entities that the document no longer has under those ids.
    pub(crate) fn follow_history(&mut self) {
        (self.made, self.picking) = (None, None);
        if std::mem::replace(&mut self.numbering, self.history.numbering()) != self.numbering {
            self.selection = Selection::default();
            self.show_all();
            self.entity_tree.clear();
            self.problems.clear();
            self.conformance.clear();
        }
        let document = self.history.document();
        self.selection.retain(|id| document.contains(id));
    }

    /// Keeps the derived data in step with the document. The error is a panic's message.
    pub(crate) fn refresh(&mut self, ctx: &Context, quality: Quality) -> Result<(), String> {
        let (document, revision) = (self.history.document(), self.history.revision());
        // One thing at a time has the cores: the tree on opening, the picture after an edit, checking last.
        let has_entity_tree = self.entity_tree.get().is_some();
        if has_entity_tree {
            let folder = self.path.as_deref().and_then(Path::parent);
            self.model.refresh(ctx, document, folder, (revision, quality));
        }
        if !has_entity_tree || !self.model.is_busy() {
            self.entity_tree.refresh(ctx, revision, || {
                let document = document.clone();
                move |_: &_| Arc::new(EntityTree::new(document))
            })?;
        }
        if !has_entity_tree && self.entity_tree.get().is_some() {
            ctx.request_repaint();
        } else if !self.model.is_busy() && !self.entity_tree.is_working() {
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
    pub(crate) fn refresh_marks(&mut self, shown: &Built) {
        let sources = [
            self.selection.revision,
            self.entity_tree.generation,
            self.problems.generation,
            self.model.generation,
            Arc::as_ptr(&shown.scene).addr() as u64,
        ];
        let Some(entity_tree) = self.entity_tree.get().filter(|_| self.marked != Some(sources)) else {
            return;
        };
        let update = |marked: &mut Arc<FxHashSet<EntityId>>, now| {
            if **marked != now {
                *marked = Arc::new(now);
            }
        };
        let nearest = |entities: &[EntityId]| entity_tree.nearest_drawn(entities, &shown.drawn);
        update(&mut self.marks.selected, nearest(self.selection.entities()));
        self.selection_size = selection_size(&shown.scene, &self.marks);
        if self.marked.is_none_or(|marked| marked[1..] != sources[1..]) {
            let flawed = self.problems.get().into_iter().flat_map(|problems| problems.entities());
            update(&mut self.marks.problems, nearest(&flawed.collect::<Vec<_>>()));
            update(
                &mut self.marks.hidden,
                entity_tree.drawn_parts(self.hidden.iter().copied(), &shown.drawn),
            );
            update(&mut self.marks.see_through, nearest(&Vec::from_iter(self.see_through.iter().copied())));
            self.marks.isolated = self.isolated.as_deref().map(|entities| Arc::new(nearest(entities)));
        }
        self.marked = Some(sources);
    }

    pub(crate) fn hides_something(&self) -> bool {
        !self.hidden.is_empty() || self.isolated.is_some() || !self.marks.hidden_levels.is_empty()
    }

    pub(crate) fn set_hidden(&mut self, entities: &[EntityId], hidden: bool) {
        for id in entities {
            if hidden {
                self.hidden.insert(*id)
            } else {
                self.hidden.remove(id)
            };
        }
        self.marked = None;
    }

    pub(crate) fn isolate_selection(&mut self) {
        (self.isolated, self.marked) = (Some(self.selection.entities().into()), None);
    }

    /// Makes the selection see-through, or opaque again if it all is.
    pub(crate) fn toggle_see_through(&mut self) {
        let selected = self.selection.entities();
        if selected.iter().all(|id| self.see_through.contains(id)) {
            self.see_through.retain(|&id| !self.selection.contains(id));
        } else {
            self.see_through.extend(selected);
        }
        self.marked = None;
    }

    pub(crate) fn show_all(&mut self) {
        self.see_through.clear();
        (self.hidden, self.isolated, self.marked) = (FxHashSet::default(), None, None);
        self.marks.hidden_levels = Arc::default();
    }
}

fn selection_size(scene: &Scene, marks: &Marks) -> Option<DVec3> {
    let (mut bounds, mut work) = (Bounds::EMPTY, 0);
    for (index, instance) in scene.instances.iter().enumerate().filter(|_| !marks.selected.is_empty()) {
        let selected =
            scene.parts[instance.part].items.iter().filter(|item| marks.selects(scene, index, item));
        let points = selected.flat_map(|item| item.shape.points()).inspect(|_| work += 1);
        bounds =
            bounds.union(Bounds::of(points.map(|&point| instance.world_from_part.transform_point3(point))));
        work += scene.parts[instance.part].items.len();
        if work > MAX_MEASURED {
            return None;
        }
    }
    (bounds.diagonal() > 0.0).then(|| bounds.size() * scene.mm_per_unit)
}
