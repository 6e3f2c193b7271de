//! Following and changing pointers, as several commands do.

use rustc_hash::FxHashSet;

use crate::assembly::Graph;
use crate::iges::schema::{self, Place, Pointer};
use crate::iges::{DirectoryEntry, DirectoryField, Document, EntityId, Param, kind};

pub(super) type Ids = FxHashSet<EntityId>;

/// The bits of the subordinate switch.
pub(super) const PHYSICAL: u8 = 1;
pub(super) const LOGICAL: u8 = 2;

pub(super) fn is_matrix(pointer: &Pointer) -> bool {
    pointer.place == Place::Directory(DirectoryField::Matrix)
}

pub(super) fn is_member(doc: &Document, user: EntityId, pointer: &Pointer) -> bool {
    matches!(pointer.place, Place::Param(_)) && doc.entry(user).has_members()
}

/// A property, or a note that hangs on the entity.
pub(super) fn is_attachment(doc: &Document, pointer: &Pointer) -> bool {
    match pointer.place {
        Place::Property(_) => true,
        Place::BackPointer(_) => doc.entry(pointer.target).kind != kind::ASSOCIATIVITY,
        _ => false,
    }
}

/// The roots, and all that the pointers which `follow` accepts lead to.
pub(super) fn closure(
    doc: &Document,
    roots: impl IntoIterator<Item = EntityId>,
    follow: impl Fn(EntityId, &Pointer) -> bool,
) -> Ids {
    let mut found: Ids = roots.into_iter().collect();
    let mut waiting: Vec<_> = found.iter().copied().collect();
    while let Some(user) = waiting.pop() {
        let followed = schema::pointers(doc, user).into_iter().filter(|pointer| follow(user, pointer));
        waiting.extend(followed.map(|pointer| pointer.target).filter(|&target| found.insert(target)));
    }
    found
}

pub(super) fn sorted(ids: impl IntoIterator<Item = EntityId>) -> Vec<EntityId> {
    let mut ids: Vec<_> = ids.into_iter().collect();
    ids.sort_unstable();
    ids.dedup();
    ids
}

/// Those of `entities` that are no part of another of them. In a cycle of parts none is.
pub(super) fn outermost(doc: &Document, entities: &[EntityId]) -> Vec<EntityId> {
    let children = entities.iter().flat_map(|&id| schema::children(doc, id));
    let parts = children.filter(|child| child.owns).map(|child| child.target);
    let inside = closure(doc, parts, |_, pointer| pointer.owns);
    sorted(entities.iter().copied().filter(|id| !inside.contains(id)))
}

/// Makes the pointer at `place` lead to `target`, keeping its sign.
pub(super) fn repoint(
    entry: &mut DirectoryEntry,
    values: &mut [Param],
    place: Place,
    target: Option<EntityId>,
) {
    let pointer = target.map_or(0, EntityId::pointer);
    match place {
        Place::Directory(field) => *entry.field_mut(field) = pointer as i32 * entry.get(field).signum(),
        Place::Param(index) | Place::BackPointer(index) | Place::Property(index) => {
            if let Some(value) = values.get_mut(index - 1) {
                *value = Param::Int(pointer * value.as_int().unwrap_or(1).signum());
            }
        }
    }
}

pub(super) fn update_entry(doc: &mut Document, id: EntityId, change: impl FnOnce(&mut DirectoryEntry)) {
    let mut entry = *doc.entry(id);
    change(&mut entry);
    doc.set_entry(id, entry);
}

/// Removes `doomed`, and takes the pointers to them out of the entities that stay. Returns those entities.
pub(super) fn remove_all(doc: &mut Document, graph: &Graph, doomed: &Ids) -> Vec<EntityId> {
    let stays = |id: &EntityId| !doomed.contains(id);
    let users = sorted(doomed.iter().flat_map(|&id| graph.users(id)).copied().filter(stays));
    let children = doomed.iter().flat_map(|&id| schema::children(doc, id));
    let orphaned = sorted(children.map(|child| child.target).filter(stays));
    for &user in &users {
        let is_doomed = |value: i64| EntityId::from_pointer(value.abs()).is_some_and(|id| !stays(&id));
        schema::unlink(doc, user, |reference| is_doomed(reference.value));
    }
    doomed.iter().for_each(|&id| doc.remove(id));
    settle_flags(doc, graph, &orphaned);
    users
}

/// Clears the dependence flags that no remaining parent bears out.
fn settle_flags(doc: &mut Document, graph: &Graph, entities: &[EntityId]) {
    let parents = sorted(entities.iter().flat_map(|&id| graph.users(id)).copied());
    let (mut owned, mut listed) = (Ids::default(), Ids::default());
    for child in parents.into_iter().flat_map(|parent| schema::children(doc, parent)) {
        if child.owns {
            owned.insert(child.target)
        } else {
            listed.insert(child.target)
        };
    }
    for &id in entities {
        let borne_out =
            (PHYSICAL * u8::from(owned.contains(&id))) | (LOGICAL * u8::from(listed.contains(&id)));
        update_entry(doc, id, |entry| entry.status.subordinate &= borne_out);
    }
}
