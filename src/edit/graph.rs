//! Questions about what points to what, which several commands share.

use glam::DAffine3;
use rustc_hash::FxHashSet;

use crate::iges::schema::{self, Place, Pointer, UsedBy};
use crate::iges::{DirectoryEntry, DirectoryField, Document, EntityId, Param};
use crate::shapes;

pub(super) type Ids = FxHashSet<EntityId>;

/// The bits of the subordinate switch.
pub(super) const PHYSICAL: u8 = 1;
pub(super) const LOGICAL: u8 = 2;

/// How far owners are followed upward; a cycle ends here too.
const DEEPEST_OWNER: usize = 64;

/// A group, or a plane with its holes.
pub(crate) fn has_members(entry: &DirectoryEntry) -> bool {
    entry.is_group() || (entry.kind, entry.form) == (402, 9)
}

pub(super) fn is_definition(entry: &DirectoryEntry) -> bool {
    matches!(entry.kind, 308 | 320)
}

pub(super) fn is_topology(entry: &DirectoryEntry) -> bool {
    matches!(entry.kind, 502..=514)
}

/// Whether the entity has a place in the model or on a sheet.
pub(crate) fn is_placed(entry: &DirectoryEntry) -> bool {
    match entry.kind {
        123 | 124 | 138 | 146 | 148 => false,
        100..=230 | 408 | 412 | 414 | 420 | 430 | 502..=514 => true,
        _ => entry.is_macro_instance(),
    }
}

pub(super) fn is_matrix(pointer: &Pointer) -> bool {
    pointer.place == Place::Directory(DirectoryField::Matrix)
}

pub(super) fn is_member(doc: &Document, user: EntityId, pointer: &Pointer) -> bool {
    matches!(pointer.place, Place::Param(_)) && has_members(doc.entry(user))
}

/// A property, or a note that hangs on the entity.
pub(super) fn is_attachment(doc: &Document, pointer: &Pointer) -> bool {
    match pointer.place {
        Place::Property(_) => true,
        Place::BackPointer(_) => doc.entry(pointer.target).kind != 402,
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

/// For each entity, the first of which it is a physical part.
pub(super) struct Owners(UsedBy);

impl Owners {
    pub(super) fn new(doc: &Document) -> Self {
        Self(doc.used_by())
    }

    pub(super) fn of(&self, id: EntityId) -> Option<EntityId> {
        self.0.owner(id)
    }

    /// From the entity's owner outward.
    pub(super) fn above(&self, id: EntityId) -> impl Iterator<Item = EntityId> + '_ {
        std::iter::successors(self.of(id), |&id| self.of(id)).take(DEEPEST_OWNER)
    }

    /// The subfigure definition or drawing in whose space the entity lies.
    pub(super) fn container(&self, doc: &Document, id: EntityId) -> Option<EntityId> {
        self.above(id).find(|&owner| is_definition(doc.entry(owner)) || doc.entry(owner).kind == 404)
    }

    /// What the owners' matrices do to the entity, as far out as its container.
    pub(super) fn placement(&self, doc: &Document, id: EntityId) -> DAffine3 {
        let container = self.container(doc, id);
        let owners = self.above(id).take_while(|&owner| Some(owner) != container);
        owners.fold(DAffine3::IDENTITY, |inner, owner| shapes::matrix(doc, owner) * inner)
    }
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
pub(super) fn remove_all(doc: &mut Document, used_by: &UsedBy, doomed: &Ids) -> Vec<EntityId> {
    let stays = |id: &EntityId| !doomed.contains(id);
    let users = sorted(doomed.iter().flat_map(|&id| used_by.of(id)).copied().filter(stays));
    let children = doomed.iter().flat_map(|&id| schema::children(doc, id));
    let bereft = sorted(children.map(|child| child.target).filter(stays));
    for &user in &users {
        let is_doomed = |value: i64| EntityId::from_pointer(value.abs()).is_some_and(|id| !stays(&id));
        schema::unlink(doc, user, |reference| is_doomed(reference.value));
    }
    doomed.iter().for_each(|&id| doc.remove(id));
    settle_flags(doc, used_by, &bereft);
    users
}

/// Clears the dependence flags that no remaining parent bears out.
fn settle_flags(doc: &mut Document, used_by: &UsedBy, entities: &[EntityId]) {
    let parents = sorted(entities.iter().flat_map(|&id| used_by.of(id)).copied());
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
