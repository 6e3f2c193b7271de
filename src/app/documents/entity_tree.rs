//! A document's structure, as the tree, the links and the marks in the view need it.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::levels::Levels;
use crate::app::widgets::list;
use crate::assembly::{Bond, Graph, Tie};
use crate::drafting::annotation;
use crate::iges::schema::{self, Place};
use crate::iges::{Document, EntityId, Family, IdLists, IdSet, kind, record};
use crate::sheet;

/// Where an entity that is part of no other is listed.
#[derive(Debug, Clone, Copy, PartialEq, Hash)]
pub(crate) enum Folder {
    Drawings,
    Model,
    Definitions,
    Other,
}

impl Folder {
    pub(crate) const ALL: [Self; 4] = [Self::Drawings, Self::Model, Self::Definitions, Self::Other];

    pub(crate) fn name(self) -> &'static str {
        ["Drawings and views", "Model", "Definitions", "Other entities"][self as usize]
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub(crate) target: EntityId,
    /// The target is a part or a member, and not merely referred to.
    holds: bool,
}

pub(crate) struct EntityTree {
    pub(crate) document: Arc<Document>,
    pub(crate) entities: Vec<EntityId>,
    pub(crate) levels: Levels,
    pub(crate) drawings: Vec<(EntityId, String)>,
    folders: [Vec<EntityId>; 4],
    links: IdLists<Link>,
    users: IdLists<EntityId>,
    parents: Vec<Option<EntityId>>,
    /// A name may take parsing a long record, so it is kept once a row has shown it.
    names: Mutex<FxHashMap<EntityId, Arc<str>>>,
}

/// Each target once, parameters first. Pointers back to associativities are left out.
fn links_of(doc: &Document, id: EntityId) -> Vec<Link> {
    let mut pointers = schema::pointers(doc, id);
    pointers.retain(|to| {
        !matches!(to.place, Place::BackPointer(_)) || doc.entry(to.target).kind != kind::ASSOCIATIVITY
    });
    pointers.sort_by_key(|to| !matches!(to.place, Place::Param(_)));

    let mut seen = FxHashSet::default();
    let link = |to: &schema::Pointer| Link {
        target: to.target,
        holds: Tie::of(to).bond(doc.entry(id), doc.entry(to.target)) != Bond::Reference,
    };
    pointers.iter().filter(|to| seen.insert(to.target)).map(link).collect()
}

impl EntityTree {
    pub(crate) fn new(document: Arc<Document>) -> Self {
        let doc = &*document;
        let entities: Vec<_> = doc.ids().collect();
        let from = |&id: &EntityId| links_of(doc, id).into_iter().map(move |link| (id, link));
        let links: Vec<_> = entities.par_iter().flat_map_iter(from).collect();
        let mut held = vec![false; doc.len()];
        links.iter().for_each(|(_, link)| held[link.target.index()] |= link.holds);
        let mut users: Vec<_> = links.iter().map(|(user, link)| (link.target, *user)).collect();
        users.par_sort_unstable();
        let drawings = sheet::drawings(doc).into_iter().zip(1..).map(|(id, number)| {
            (id, sheet::drawing_name(doc, id).map_or(format!("Sheet {number}"), |name| list::one_line(&name)))
        });
        let mut entity_tree = Self {
            levels: Levels::new(doc),
            drawings: drawings.collect(),
            folders: Default::default(),
            links: IdLists::new(doc.len(), links),
            users: IdLists::new(doc.len(), users),
            parents: vec![None; doc.len()],
            names: Mutex::default(),
            entities,
            document,
        };
        entity_tree.arrange(&held);
        entity_tree
    }

    /// Gives every entity one place in the tree at which it is revealed, cycles and strays included.
    fn arrange(&mut self, held: &[bool]) {
        let mut reached = vec![false; held.len()];
        for &id in self.entities.iter().filter(|id| !held[id.index()]) {
            let entry = self.document.entry(id);
            let folder = match entry.kind {
                _ if entry.is_placed() || entry.has_members() => Folder::Model,
                kind::EXTERNAL_REFERENCE if self.users.of(id).is_empty() => Folder::Model,
                kind::DRAWING | kind::VIEW => Folder::Drawings,
                _ if entry.is_definition() => Folder::Definitions,
                _ if self.users.of(id).is_empty() => Folder::Other,
                _ => continue,
            };
            self.folders[folder as usize].push(id);
            reached[id.index()] = true;
        }
        let (mut order, graph) = (self.folders.concat(), Graph::of(&self.document));
        let owners: Vec<_> = (0..held.len()).map(|index| graph.owner(EntityId::from_index(index))).collect();
        let mut spread = |order: &mut Vec<EntityId>, reached: &mut [bool], mut next: usize, any: bool| {
            while let Some(&user) = order.get(next) {
                // A part that several hold stands under the one that places it.
                let is_home =
                    |link: &Link| link.holds && owners[link.target.index()].is_none_or(|owner| owner == user);
                for link in self.links.of(user).iter().filter(|link| any || is_home(link)) {
                    if !std::mem::replace(&mut reached[link.target.index()], true) {
                        self.parents[link.target.index()] = Some(user);
                        order.push(link.target);
                    }
                }
                next += 1;
            }
        };
        spread(&mut order, &mut reached, 0, false);
        spread(&mut order, &mut reached, 0, true);
        for &id in &self.entities {
            if !std::mem::replace(&mut reached[id.index()], true) {
                self.folders[Folder::Other as usize].push(id);
                spread(&mut vec![id], &mut reached, 0, true);
            }
        }
    }

    pub(crate) fn folder(&self, folder: Folder) -> &[EntityId] {
        &self.folders[folder as usize]
    }

    pub(crate) fn links(&self, id: EntityId) -> &[Link] {
        self.links.of(id)
    }

    pub(crate) fn users(&self, id: EntityId) -> &[EntityId] {
        self.users.of(id)
    }

    pub(crate) fn parent(&self, id: EntityId) -> Option<EntityId> {
        self.parents.get(id.index()).copied().flatten()
    }

    /// The entity, its parent, and so on to the top.
    pub(crate) fn ancestry(&self, id: EntityId) -> impl Iterator<Item = EntityId> + '_ {
        std::iter::successors(Some(id), |&id| self.parent(id))
    }

    /// From the top down to the entity, through `instance` if that holds it.
    pub(crate) fn path(&self, id: EntityId, instance: Option<EntityId>) -> Vec<EntityId> {
        let mut below = FxHashMap::from_iter([(id, id)]);
        let mut waiting: VecDeque<_> = instance.map(|_| id).into_iter().collect();
        while let Some(part) = waiting.pop_front().filter(|&part| Some(part) != instance) {
            for &user in
                self.users(part).iter().filter(|&&user| self.document.entry(user).kind != kind::ASSOCIATIVITY)
            {
                below.entry(user).or_insert_with(|| {
                    waiting.push_back(user);
                    part
                });
            }
        }
        let turn = instance.filter(|instance| below.contains_key(instance)).unwrap_or(id);
        let mut path: Vec<_> = self.ancestry(turn).collect();
        path.reverse();
        path.extend(std::iter::successors(Some(turn), |&at| (at != id).then(|| below[&at])).skip(1));
        path
    }

    /// Empty if the entity has none.
    pub(crate) fn name(&self, id: EntityId) -> Arc<str> {
        let mut names = self.names.lock().unwrap_or_else(PoisonError::into_inner);
        names.entry(id).or_insert_with(|| list::one_line(name_of(&self.document, id).trim()).into()).clone()
    }

    /// What is drawn of these entities: themselves, or else their parts and members.
    pub(crate) fn drawn_parts(
        &self,
        entities: impl Iterator<Item = EntityId>,
        drawn: &IdSet,
    ) -> FxHashSet<EntityId> {
        let (mut seen, mut waiting) = (FxHashSet::default(), Vec::from_iter(entities));
        while let Some(id) = waiting.pop() {
            if seen.insert(id) && !drawn.contains(id) {
                waiting.extend(self.links(id).iter().filter(|link| link.holds).map(|link| link.target));
            }
        }
        seen.retain(|&id| drawn.contains(id));
        seen
    }

    /// The same, but an entity of which nothing is drawn stands for what it is a part of.
    pub(crate) fn nearest_drawn(&self, entities: &[EntityId], drawn: &IdSet) -> FxHashSet<EntityId> {
        let mut found = self.drawn_parts(entities.iter().copied(), drawn);
        let is_container = |id: EntityId| {
            matches!(
                self.document.entry(id).kind,
                kind::SOLID_ASSEMBLY | kind::ASSOCIATIVITY | kind::DRAWING | kind::SHELL
            )
        };
        let lone = entities.iter().filter(|&&id| !drawn.contains(id) && !is_container(id));
        // A colour or a matrix has many users, of which its parent is merely the first.
        let parts = lone.filter(|&&id| self.document.entry(id).is_placed());
        found.extend(parts.filter_map(|&id| self.ancestry(id).take(64).find(|&up| drawn.contains(up))));
        found
    }
}

/// The entity's name, else its definition's or its text.
pub(crate) fn name_of(doc: &Document, id: EntityId) -> String {
    let borrowed = || match doc.entry(id).kind {
        kind::EXTERNAL_REFERENCE => Some(doc.record::<record::ExternalReference>(id).source),
        _ => doc.name(doc.shown_by(id)?),
    };
    let text = || (doc.entry(id).family() == Family::Callout).then(|| annotation::strings(doc, id).join(" "));
    text().filter(|text| !text.is_empty()).or_else(|| doc.name(id)).or_else(borrowed).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::iges::testing::{document, id};

    #[test]
    fn every_entity_has_a_path_even_in_a_cycle() {
        let doc = document(&["116,0.,0.,0.;", "308,0,1HA,1,1;", "408,3;", "408,3;", "102,1,11;", "102,1,9;"]);
        let entity_tree = EntityTree::new(Arc::new(doc));
        assert_eq!(entity_tree.folder(Folder::Model), [id(5), id(7)]);
        assert_eq!(entity_tree.path(id(1), None), [5, 3, 1].map(id));
        assert_eq!(entity_tree.path(id(1), Some(id(7))), [7, 3, 1].map(id));
        assert_eq!(
            (entity_tree.folder(Folder::Other), entity_tree.path(id(11), None)),
            (&[id(9)][..], vec![id(9), id(11)])
        );
    }
}
