//! Who points to each entity. The revisions of a document share one index, and patch it for what has changed.

use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::references::{Place, Reference, references};
use crate::iges::{Document, EntityId, IdLists};

/// For each entity, those that point to it, even if it is null or has been removed.
#[derive(Debug, Clone)]
pub(crate) struct UsedBy {
    /// The revision that it describes.
    doc: Document,
    index: Arc<Index>,
    /// These replace the index's lists.
    patches: Arc<FxHashMap<EntityId, Uses>>,
}

/// The latest [`UsedBy`] of any revision of a document.
#[derive(Default)]
pub(in crate::iges) struct Latest(Mutex<Option<UsedBy>>);

#[derive(Debug)]
struct Index {
    users: IdLists<EntityId>,
    bonds: IdLists<Bond>,
}

#[derive(Debug, Clone)]
struct Uses {
    users: Vec<EntityId>,
    bonds: Vec<Bond>,
}

/// What an entity is to one that points to it, the closest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Bond {
    Part,
    /// A physical child that does not lie in its user's space: a trim's surface, or an instance's solid.
    Borrowed,
    Named,
}

/// A target, its user, and their bond.
type Link = (EntityId, EntityId, Bond);

/// In the order of their targets, each once.
fn links_from(doc: &Document, user: EntityId) -> Vec<Link> {
    let bond = |found: &Reference| match (doc.entry(user).kind, found.place) {
        _ if !found.rule.owns => Bond::Named,
        (141, Place::Param(3)) | (142, Place::Param(2)) | (430, _) => Bond::Borrowed,
        _ => Bond::Part,
    };
    let link =
        |found: Reference| Some((EntityId::from_pointer(found.value.saturating_abs())?, user, bond(&found)));
    let mut links: Vec<Link> = references(doc, user).into_iter().filter_map(link).collect();
    links.sort();
    links.dedup_by_key(|link| link.0);
    links
}

impl Document {
    /// The first call reads every pointer. Later ones, on any revision, read only the entities that differ.
    pub(crate) fn used_by(&self) -> UsedBy {
        // The lock is not held meanwhile: a thread that waits for others takes on their work, which may ask too.
        let latest = || self.latest_users.0.lock().unwrap_or_else(PoisonError::into_inner);
        let earlier = latest().clone();
        // The copy must not lead back to the index that holds it.
        let doc = Self { latest_users: Arc::default(), ..self.clone() };
        let used_by = earlier.and_then(|earlier| earlier.patched(&doc)).unwrap_or_else(|| UsedBy::new(doc));
        *latest() = Some(used_by.clone());
        used_by
    }

    #[cfg(test)]
    pub(crate) fn forget_used_by(&mut self) {
        self.latest_users = Arc::default();
    }

    /// Has the first [`Self::used_by`] worked out in the background.
    pub(crate) fn prepare_used_by(&self) {
        if self.latest_users.0.lock().is_ok_and(|latest| latest.is_none()) {
            let doc = self.clone();
            // If no thread can start, the first to ask does the work.
            let _ = std::thread::Builder::new().spawn(move || doc.used_by());
        }
    }
}

impl UsedBy {
    fn new(doc: Document) -> Self {
        let ids = (0..doc.len()).into_par_iter().map(EntityId::from_index);
        let mut links: Vec<Link> = ids.flat_map_iter(|user| links_from(&doc, user)).collect();
        links.par_sort_unstable();
        // A wrong pointer may lead far beyond the end, where an entity may yet be added.
        let (within, beyond) = links.split_at(links.partition_point(|link| link.0.index() < doc.len()));
        let patches = beyond.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, Uses::of(run))).collect();
        let index = Index {
            users: IdLists::new(doc.len(), within.iter().map(|link| (link.0, link.1))),
            bonds: IdLists::new(doc.len(), within.iter().map(|link| (link.0, link.2))),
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
            kinds.iter().any(|kind| matches!(kind, 302 | 306 | 322))
                || kinds[0] != kinds[1] && doc.global().version() <= 3
        };
        if changed.len() > 1000 + doc.len() / 8
            || old.global() != doc.global()
            || changed.iter().any(shapes_others)
        {
            return None;
        }
        // A link without a bond has gone.
        let mut differences: Vec<(EntityId, EntityId, Option<Bond>)> = Vec::new();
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
            let (users, bonds) = self.uses(target);
            let kept = users.iter().zip(bonds).map(|(&user, &bond)| (target, user, bond));
            let kept = kept.filter(|link| run.binary_search_by_key(&link.1, |each| each.1).is_err());
            let new = run.iter().filter_map(|&(_, user, bond)| Some((target, user, bond?)));
            let mut links: Vec<Link> = kept.chain(new).collect();
            links.sort();
            Arc::make_mut(&mut self.patches).insert(target, Uses::of(&links));
        }
        // Each revision copies the patches.
        (differences.is_empty() || self.patches.len() <= 1000 + doc.len() / 32).then_some(self)
    }

    fn uses(&self, id: EntityId) -> (&[EntityId], &[Bond]) {
        match self.patches.get(&id) {
            Some(patch) => (&patch.users, &patch.bonds),
            None => (self.index.users.of(id), self.index.bonds.of(id)),
        }
    }

    /// Each user once, in the directory's order.
    pub(crate) fn of(&self, id: EntityId) -> &[EntityId] {
        self.uses(id).0
    }

    /// Whether the entity is a physical child of another.
    pub(crate) fn is_owned(&self, id: EntityId) -> bool {
        self.uses(id).1.iter().any(|&bond| bond != Bond::Named)
    }

    /// The first entity of which this one is a part, and in whose space it lies.
    pub(crate) fn owner(&self, id: EntityId) -> Option<EntityId> {
        let (users, bonds) = self.uses(id);
        bonds.iter().position(|&bond| bond == Bond::Part).map(|at| users[at])
    }
}

impl Uses {
    fn of(links: &[Link]) -> Self {
        let (users, bonds) = links.iter().map(|link| (link.1, link.2)).unzip();
        Self { users, bonds }
    }
}

#[cfg(test)]
mod tests {
    use crate::iges::testing::{add, document, id};

    const LINE: &str = "110,0.,0.,0.,1.,0.,0.;";

    #[test]
    fn each_revision_has_its_own_users_in_whatever_order_they_ask() {
        let first = document(&[LINE, LINE, "102,2,1,1;", "form=7: 402,3,1,3,9;"]);
        let mut second = first.clone();
        second.set_param(id(5), 2, 3.into());
        second.set_param(id(5), 3, 3.into());
        let mut third = second.clone();
        third.remove(id(7));
        add(&mut third, "102,1,1;");
        let users = |doc: &crate::iges::Document| {
            let used_by = doc.used_by();
            [1, 3, 9].map(|line| (used_by.of(id(line)).to_vec(), used_by.owner(id(line))))
        };
        for _ in 0..2 {
            let (both, group) = (vec![id(5), id(7)], (vec![id(7)], None));
            assert_eq!(users(&first), [(both.clone(), Some(id(5))), group.clone(), group.clone()]);
            assert_eq!(
                users(&third),
                [(vec![id(9)], Some(id(9))), (vec![id(5)], Some(id(5))), (vec![], None)]
            );
            assert_eq!(users(&second), [group.clone(), (both, Some(id(5))), group]);
        }
    }

    #[test]
    fn a_trim_holds_its_surface_without_being_its_owner() {
        let used_by = document(&["108,0.,0.,1.,0.,0;", LINE, "142,0,1,0,3,2;"]).used_by();
        assert_eq!((used_by.is_owned(id(1)), used_by.owner(id(1))), (true, None));
        assert_eq!(used_by.owner(id(3)), Some(id(5)));
    }
}
