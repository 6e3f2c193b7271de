//! Which entities stand on their own. Every file that opens needs this, so it reads fewer pointers than the graph.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::bond::{Bond, Tie};
use super::graph::Graph;
use crate::iges::{DirectoryEntry, Document, EntityId, IdSet, kind, record, schema};

/// How many entities claim each one as a part.
#[derive(Debug, Clone, Default)]
pub(crate) struct Roots {
    claims: Vec<Claims>,
    /// These three spare the rebuild after an edit from reading every entity.
    stands_alone: Vec<bool>,
    groups: BTreeMap<EntityId, Vec<EntityId>>,
    coloured_surfaces: usize,
}

#[derive(Debug, Clone, Copy, Default)]
struct Claims {
    outright: u32,
    /// These count only if the entity is flagged as physically dependent.
    if_dependent: u32,
}

fn is_coloured_surface(entry: &DirectoryEntry) -> bool {
    entry.colour != 0 && entry.is_surface()
}

/// The entities that `id` claims, each with whether it does so outright.
fn claims(doc: &Document, id: EntityId) -> impl Iterator<Item = (EntityId, bool)> {
    let entry = doc.entry(id);
    let children = if entry.is_group() { Vec::new() } else { schema::children(doc, id) };
    children.into_iter().filter_map(move |child| match Tie::of(&child).bond(entry, doc.entry(child.target)) {
        Bond::Part => Some((child.target, true)),
        Bond::Shared => Some((child.target, false)),
        Bond::Member | Bond::Reference => None,
    })
}

/// Those that are not there too.
fn group_entries(doc: &Document, group: EntityId) -> Vec<EntityId> {
    let members = doc.record::<record::Group>(group).members.into_iter();
    members.filter_map(|member| EntityId::from_pointer(member.value.saturating_abs())).collect()
}

impl Roots {
    pub(crate) fn new(doc: &Document) -> Self {
        let ids = (0..doc.len()).into_par_iter().with_min_len(256).map(EntityId::from_index);
        let found = ids.fold(Vec::new, |mut found, id| {
            found.extend(claims(doc, id));
            found
        });
        let mut roots = Self { claims: vec![Claims::default(); doc.len()], ..Self::default() };
        doc.ids().for_each(|id| roots.note(doc, id));
        roots.count(found.collect::<Vec<_>>().into_iter().flatten(), 1);
        roots.stands_alone =
            (0..doc.len()).map(EntityId::from_index).map(|id| roots.may_be_root(doc, id)).collect();
        roots
    }

    pub(crate) fn update(&mut self, old: &Document, new: &Document, changed: &[EntityId], graph: &Graph) {
        self.claims.resize(self.claims.len().max(new.len()), Claims::default());
        for &id in changed {
            self.groups.remove(&id);
            self.coloured_surfaces -= usize::from(is_coloured_surface(old.entry(id)));
            self.note(new, id);
        }
        // A claim on an entity that comes, goes or changes its type is another without having changed.
        let type_in = |doc: &Document, id| (doc.entry(id).kind, doc.entry(id).form);
        let retyped = changed.iter().filter(|&&id| type_in(old, id) != type_in(new, id));
        let mut claimants: Vec<EntityId> =
            retyped.flat_map(|&id| graph.users(id)).chain(changed).copied().collect();
        claimants.sort_unstable();
        claimants.dedup();
        let [before, after] =
            [old, new].map(|doc| claimants.iter().flat_map(|&id| claims(doc, id)).collect::<Vec<_>>());
        self.count(before.iter().copied(), -1);
        self.count(after.iter().copied(), 1);
        self.stands_alone.resize(self.claims.len(), false);
        for id in before.iter().chain(&after).map(|claim| claim.0).chain(changed.iter().copied()) {
            self.stands_alone[id.index()] = self.may_be_root(new, id);
        }
    }

    fn note(&mut self, doc: &Document, id: EntityId) {
        self.groups.extend(doc.entry(id).is_group().then(|| (id, group_entries(doc, id))));
        self.coloured_surfaces += usize::from(is_coloured_surface(doc.entry(id)));
    }

    pub(super) fn has_coloured_surfaces(&self) -> bool {
        self.coloured_surfaces > 0
    }

    fn count(&mut self, claims: impl Iterator<Item = (EntityId, bool)>, step: i32) {
        for (id, outright) in claims {
            let claims = &mut self.claims[id.index()];
            let count = if outright { &mut claims.outright } else { &mut claims.if_dependent };
            *count = count.saturating_add_signed(step);
        }
    }

    pub(super) fn is_owned(&self, doc: &Document, id: EntityId) -> bool {
        !self.stands_alone[id.index()] && self.is_claimed(doc, id)
    }

    fn is_claimed(&self, doc: &Document, id: EntityId) -> bool {
        let claims = self.claims[id.index()];
        claims.outright > 0 || claims.if_dependent > 0 && doc.entry(id).status.is_physically_dependent()
    }

    fn may_be_root(&self, doc: &Document, id: EntityId) -> bool {
        let entry = doc.entry(id);
        // Stray parameter-space curves are no part of the model, but some writers flag a 142 so.
        let is_parametric = || entry.status.usage == 5 && entry.is_curve();
        // Nor is the side of a view that has been deleted.
        let is_view_side =
            || entry.is(kind::PLANE, 0) && entry.status.usage != 0 && entry.status.is_physically_dependent();
        !(self.is_claimed(doc, id)
            || is_parametric()
            || is_view_side()
            || entry.is_definition()
            || matches!(entry.kind, kind::NULL | kind::MATRIX))
    }

    /// The entities of the top level. Members of groups come last, for the groups to reach them first.
    pub(super) fn top_level(&self, doc: &Document) -> Vec<EntityId> {
        let (grouped, defined) = self.members(doc);
        let mut groups = IdSet::default();
        groups.extend(self.groups.keys().copied());
        let alone = self.stands_alone.iter().enumerate().filter(|(_, alone)| **alone);
        let [mut loose, mut inner_groups, mut members] = [const { Vec::new() }; 3];
        for id in alone.map(|(index, _)| EntityId::from_index(index)).filter(|&id| !defined.contains(id)) {
            match grouped.contains(id) {
                false => loose.push(id),
                true if groups.contains(id) => inner_groups.push(id),
                true => members.push(id),
            }
        }
        loose.extend(inner_groups.into_iter().chain(members));
        loose
    }

    /// What a group points to, whether or not it is there.
    pub(super) fn listed_by(&self, group: EntityId) -> impl Iterator<Item = EntityId> + '_ {
        self.groups.get(&group).into_iter().flatten().copied()
    }

    /// The members of any group, and those of a group that is part of a definition.
    fn members(&self, doc: &Document) -> (IdSet, IdSet) {
        let mut groups: Vec<_> = self.groups.keys().map(|&id| (id, self.is_owned(doc, id))).collect();
        let (mut grouped, mut defined) = (IdSet::default(), IdSet::default());
        while let Some((group, owned)) = groups.pop() {
            for member in self.listed_by(group).filter(|member| member.index() < self.claims.len()) {
                grouped.insert(member);
                if owned && defined.insert(member) && doc.entry(member).is_group() {
                    groups.push((member, true));
                }
            }
        }
        (grouped, defined)
    }
}
