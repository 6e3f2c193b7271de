//! Who points to each entity, and which of them owns it.
//!
//! The revisions of a document share one index, and patch it for what has changed.

use std::sync::Arc;

use glam::DAffine3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::bond::{Bond, Tie};
use crate::iges::schema::{self, Reference};
use crate::iges::{Document, EntityId, IdLists, kind, record};
use crate::shapes;

/// How far owners are followed upward; a cycle ends here too.
const DEEPEST_OWNER: usize = 256;

/// For each entity, those that point to it, even if it is null or has been removed.
#[derive(Debug, Clone)]
pub(crate) struct Graph {
    /// The revision that it describes.
    doc: Document,
    index: Arc<Index>,
    /// These replace the index's lists.
    patches: Arc<FxHashMap<EntityId, Uses>>,
}

#[derive(Debug)]
struct Index {
    users: IdLists<EntityId>,
    ties: IdLists<Tie>,
}

#[derive(Debug, Clone)]
struct Uses {
    users: Vec<EntityId>,
    ties: Vec<Tie>,
}

/// A target, its user, and their closest tie.
type Link = (EntityId, EntityId, Tie);

/// In the order of their targets, each once.
fn links_from(doc: &Document, user: EntityId) -> Vec<Link> {
    let link = |found: Reference| {
        Some((EntityId::from_pointer(found.value.saturating_abs())?, user, Tie::of_reference(&found)))
    };
    let mut links: Vec<Link> = schema::references(doc, user).into_iter().filter_map(link).collect();
    links.sort();
    links.dedup_by_key(|link| link.0);
    links
}

impl Graph {
    /// The first call reads every pointer. Later ones, on any revision, read only the entities that differ.
    pub(crate) fn of(doc: &Document) -> Self {
        let (earlier, own) = (doc.memo::<Self>().map(Arc::unwrap_or_clone), doc.without_memo());
        let graph = earlier.and_then(|earlier| earlier.patched(&own)).unwrap_or_else(|| Self::new(own));
        doc.set_memo(Arc::new(graph.clone()));
        graph
    }

    /// Has the first [`Self::of`] worked out in the background.
    pub(crate) fn prepare(doc: &Document) {
        if doc.memo::<Self>().is_none() {
            let doc = doc.clone();
            // If no thread can start, the first to ask does the work.
            let _ = std::thread::Builder::new().spawn(move || Self::of(&doc));
        }
    }

    fn new(doc: Document) -> Self {
        let ids = (0..doc.len()).into_par_iter().map(EntityId::from_index);
        let mut links: Vec<Link> = ids.flat_map_iter(|user| links_from(&doc, user)).collect();
        links.par_sort_unstable();
        // A wrong pointer may lead far beyond the end, where an entity may yet be added.
        let (within, beyond) = links.split_at(links.partition_point(|link| link.0.index() < doc.len()));
        let patches = beyond.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, Uses::of(run))).collect();
        let index = Index {
            users: IdLists::new(doc.len(), within.iter().map(|link| (link.0, link.1))),
            ties: IdLists::new(doc.len(), within.iter().map(|link| (link.0, link.2))),
        };
        Self { doc, index: Arc::new(index), patches: Arc::new(patches) }
    }

    /// None if it is better, or necessary, to start afresh.
    fn patched(mut self, doc: &Document) -> Option<Self> {
        let changed = doc.changed_since(&self.doc);
        let old = std::mem::replace(&mut self.doc, doc.clone());
        // These decide where other entities have their pointers.
        let shapes_others = |&id: &EntityId| {
            let kinds = [old.entry(id).kind, doc.entry(id).kind];
            kinds.iter().any(|&kind| {
                matches!(
                    kind,
                    kind::ASSOCIATIVITY_DEFINITION | kind::MACRO_DEFINITION | kind::ATTRIBUTE_DEFINITION
                )
            }) || kinds[0] != kinds[1] && doc.global().version() <= 3
        };
        if changed.len() > 1000 + doc.len() / 8
            || old.global() != doc.global()
            || changed.iter().any(shapes_others)
        {
            return None;
        }
        // A link without a tie has gone.
        let mut differences: Vec<(EntityId, EntityId, Option<Tie>)> = Vec::new();
        for user in changed {
            let [before, after] = [&old, doc].map(|doc| links_from(doc, user));
            let gone =
                before.iter().filter(|link| after.binary_search_by_key(&link.0, |link| link.0).is_err());
            let new = after.iter().filter(|link| before.binary_search(link).is_err());
            differences.extend(gone.map(|link| (link.0, user, None)));
            differences.extend(new.map(|link| (link.0, user, Some(link.2))));
        }
        differences.sort_unstable();
        for run in differences.chunk_by(|a, b| a.0 == b.0) {
            let target = run[0].0;
            let (users, ties) = self.uses(target);
            let kept = users.iter().zip(ties).map(|(&user, &tie)| (target, user, tie));
            let kept = kept.filter(|link| run.binary_search_by_key(&link.1, |each| each.1).is_err());
            let new = run.iter().filter_map(|&(_, user, tie)| Some((target, user, tie?)));
            let mut links: Vec<Link> = kept.chain(new).collect();
            links.sort();
            Arc::make_mut(&mut self.patches).insert(target, Uses::of(&links));
        }
        // Each revision copies the patches.
        (differences.is_empty() || self.patches.len() <= 1000 + doc.len() / 32).then_some(self)
    }

    fn uses(&self, id: EntityId) -> (&[EntityId], &[Tie]) {
        match self.patches.get(&id) {
            Some(patch) => (&patch.users, &patch.ties),
            None => (self.index.users.of(id), self.index.ties.of(id)),
        }
    }

    /// Each user once, in the directory's order.
    pub(crate) fn users(&self, id: EntityId) -> &[EntityId] {
        self.uses(id).0
    }

    /// The [`users`](Self::users), each with how it points to the entity.
    pub(crate) fn ties(&self, id: EntityId) -> impl Iterator<Item = (EntityId, Tie)> + '_ {
        let (users, ties) = self.uses(id);
        users.iter().copied().zip(ties.iter().copied())
    }
}

/// Ownership.
impl Graph {
    /// The first user whose tie and bond are as wanted.
    fn first(&self, id: EntityId, is_wanted: impl Fn(Tie, Bond) -> bool) -> Option<EntityId> {
        let bond = |user, tie: Tie| tie.bond(self.doc.entry(user), self.doc.entry(id));
        self.ties(id).find(|&(user, tie)| is_wanted(tie, bond(user, tie))).map(|(user, _)| user)
    }

    /// Whether another entity keeps it from being drawn on its own.
    pub(crate) fn is_owned(&self, id: EntityId) -> bool {
        self.first(id, |_, bond| bond.owns(self.doc.entry(id))).is_some()
    }

    /// The first entity of which it is a part whatever its flags say.
    pub(crate) fn whole_of(&self, id: EntityId) -> Option<EntityId> {
        self.first(id, |_, bond| bond == Bond::Part)
    }

    /// The entity in whose space it lies.
    pub(crate) fn owner(&self, id: EntityId) -> Option<EntityId> {
        // A definition has a space of its own, and may have a great many users.
        let entry = Some(self.doc.entry(id)).filter(|entry| !entry.is_definition())?;
        let owner = self.first(id, |tie, bond| bond.owns(entry) && tie != Tie::PartElsewhere);
        // What a macro is given stays where it is.
        let owner = owner.filter(|&owner| !self.doc.entry(owner).is_macro_instance());
        let is_moved_by_group = || entry.status.is_physically_dependent() && !self.is_owned(id);
        owner.or_else(|| self.first(id, |_, bond| bond == Bond::Member).filter(|_| is_moved_by_group()))
    }

    /// From the entity's owner outward.
    pub(crate) fn owners(&self, id: EntityId) -> impl Iterator<Item = EntityId> + '_ {
        std::iter::successors(self.owner(id), |&id| self.owner(id)).take(DEEPEST_OWNER)
    }

    /// Those that hand their looks down to it, from the nearest outward: its owners, and beyond a definition its first instance.
    pub(crate) fn ancestors(&self, id: EntityId) -> impl Iterator<Item = EntityId> + '_ {
        let instance =
            |id| self.first(id, |tie, bond| tie == Tie::PartElsewhere && bond.owns(self.doc.entry(id)));
        let parent = move |&id: &EntityId| self.owner(id).or_else(|| instance(id));
        std::iter::successors(parent(&id), parent).take(DEEPEST_OWNER)
    }

    fn is_container(&self, id: EntityId) -> bool {
        self.doc.entry(id).is_subfigure() || self.doc.entry(id).kind == kind::DRAWING
    }

    /// The subfigure definition or drawing in whose space the entity lies.
    pub(crate) fn container(&self, id: EntityId) -> Option<EntityId> {
        // A drawing shows its annotation whatever the flags say.
        let listing = || {
            let mut users = self.ties(self.owners(id).last().unwrap_or(id));
            users.find(|&(user, tie)| tie.is_physical() && self.is_container(user)).map(|(user, _)| user)
        };
        self.owners(id).find(|&owner| self.is_container(owner)).or_else(listing)
    }

    /// What the owners' matrices do to the entity, as far out as its container.
    pub(crate) fn placement(&self, id: EntityId) -> DAffine3 {
        let (mut matrix, mut part) = (DAffine3::IDENTITY, id);
        for owner in self.owners(id).take_while(|&owner| !self.is_container(owner)) {
            if self.doc.entry(owner).kind == kind::SOLID_ASSEMBLY {
                let assembly: record::SolidAssembly = self.doc.record(owner);
                let place = assembly.items.iter().position(|item| item.target(&self.doc) == Some(part));
                matrix = place.map_or(matrix, |place| item_matrix(&self.doc, &assembly, place) * matrix);
            }
            (matrix, part) = (shapes::matrix(&self.doc, owner) * matrix, owner);
        }
        matrix
    }

    /// The entity itself if it has a colour, else its nearest ancestor that has one.
    pub(crate) fn colour_source(&self, id: EntityId) -> Option<EntityId> {
        let ancestors = self.ancestors(id).take_while(|&above| self.doc.entry(above).kind != kind::DRAWING);
        std::iter::once(id).chain(ancestors).find(|&id| self.doc.entry(id).colour != 0)
    }
}

/// What places one item within a solid assembly.
pub(super) fn item_matrix(doc: &Document, assembly: &record::SolidAssembly, place: usize) -> DAffine3 {
    let matrix = assembly.matrices.get(place).and_then(|matrix| matrix.target_of_kind(doc, kind::MATRIX));
    matrix.map_or(DAffine3::IDENTITY, |matrix| shapes::matrix_entity(doc, matrix))
}

impl Uses {
    fn of(links: &[Link]) -> Self {
        let (users, ties) = links.iter().map(|link| (link.1, link.2)).unzip();
        Self { users, ties }
    }
}
