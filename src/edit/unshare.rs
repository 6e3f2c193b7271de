//! Copying entities, and giving one its own copies of the parts that it shares.

use rustc_hash::FxHashMap;

use super::pointers::{self, Ids, repoint};
use crate::assembly::Graph;
use crate::iges::schema::{self, Place, Pointer};
use crate::iges::{Document, EntityId, kind};

type Copies = FxHashMap<EntityId, EntityId>;

/// Appends copies that point to each other. `outside` gives the target of a pointer to any other entity.
pub(super) fn append(
    into: &mut Document,
    from: &Document,
    entities: impl IntoIterator<Item = EntityId>,
    outside: impl Fn(EntityId) -> Option<EntityId>,
) -> Copies {
    let entities = pointers::sorted(entities);
    let copies: Copies = entities.iter().copied().zip((into.len()..).map(EntityId::from_index)).collect();
    for &id in &entities {
        let (mut entry, mut values) = (*from.entry(id), from.params(id).to_vec());
        for reference in schema::references(from, id) {
            let target =
                from.resolve(reference.value).and_then(|to| copies.get(&to).copied().or_else(|| outside(to)));
            repoint(&mut entry, &mut values, reference.place, target);
        }
        into.add(entry, values);
    }
    copies
}

/// Copies within one document. No associativity lists the copies, so they do not point back to any.
pub(super) fn append_own(doc: &mut Document, entities: Ids) -> Copies {
    let old = doc.clone();
    let copies = append(doc, &old, entities, Some);
    for &copy in copies.values() {
        schema::unlink(doc, copy, |found| {
            let is_association =
                old.resolve(found.value).is_some_and(|to| old.entry(to).kind == kind::ASSOCIATIVITY);
            matches!(found.place, Place::BackPointer(_)) && is_association
        });
    }
    copies
}

/// Gives the roots their own copies of what `follow` reaches and other entities use too.
pub(super) fn unshare(
    doc: &mut Document,
    roots: &[EntityId],
    follow: impl Fn(&Document, EntityId, &Pointer) -> bool,
) {
    if roots.is_empty() {
        return;
    }
    let (old, graph) = (doc.clone(), Graph::of(doc));
    let is_root: Ids = roots.iter().copied().collect();
    let inner = |user, pointer: &Pointer| follow(&old, user, pointer) && !is_root.contains(&pointer.target);
    let reached = pointers::closure(&old, roots.iter().copied(), inner);
    let is_outsider =
        |user: &EntityId| !reached.contains(user) && old.entry(*user).kind != kind::ASSOCIATIVITY;
    let shared = reached
        .iter()
        .copied()
        .filter(|id| !is_root.contains(id) && graph.users(*id).iter().any(is_outsider));
    let copies = append_own(doc, pointers::closure(&old, shared, inner));
    for user in reached.iter().copied().filter(|id| !copies.contains_key(id)) {
        let (mut entry, original) = (*old.entry(user), old.params(user).to_vec());
        let mut values = original.clone();
        for pointer in schema::pointers(&old, user).iter().filter(|pointer| inner(user, pointer)) {
            if let Some(&copy) = copies.get(&pointer.target) {
                repoint(&mut entry, &mut values, pointer.place, Some(copy));
            }
        }
        doc.set_entry(user, entry);
        if values != original {
            doc.set_params(user, values);
        }
    }
}
