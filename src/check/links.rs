//! What only all the pointers together show: cycles, and status flags that do not fit.

use rayon::prelude::*;

use crate::iges::schema::{self, Place, Pointer};
use crate::iges::{Code, DirectoryField, Document, EntityId, Finding, IdLists};

pub(super) struct Links {
    /// What each entity is defined through: its parts, its matrix, a group's members.
    needs: IdLists<EntityId>,
    owners: Vec<Option<EntityId>>,
    used: Vec<bool>,
    in_parameter_space: Vec<bool>,
}

impl Links {
    pub(super) fn new(doc: &Document) -> Self {
        let ids = (0..doc.len()).into_par_iter().map(EntityId::from_index);
        let from = |id| schema::pointers(doc, id).into_iter().map(move |pointer| (id, pointer));
        let all: Vec<(EntityId, Pointer)> = ids.flat_map_iter(from).collect();
        let (mut owners, mut used) = (vec![None; doc.len()], vec![false; doc.len()]);
        let mut in_parameter_space = used.clone();
        for &(id, pointer) in &all {
            let (kind, target) = (doc.entry(id).kind, pointer.target.index());
            used[target] = true;
            owners[target] = owners[target].or(pointer.owns.then_some(id));
            in_parameter_space[target] |= kind == 508 || (kind, pointer.place) == (142, Place::Param(3));
        }
        let is_needed = |&&(id, pointer): &&(EntityId, Pointer)| match pointer.place {
            Place::Directory(field) => field == DirectoryField::Matrix,
            Place::Param(_) => pointer.owns || doc.entry(id).is_group(),
            _ => false,
        };
        let needs = all.iter().filter(is_needed).map(|&(id, pointer)| (id, pointer.target));
        Self { needs: IdLists::new(doc.len(), needs), owners, used, in_parameter_space }
    }

    /// Whether a curve's coordinates are the parameters of a surface.
    pub(super) fn is_parametric(&self, doc: &Document, id: EntityId) -> bool {
        self.in_parameter_space[id.index()] || doc.entry(id).status.usage == 5
    }

    pub(super) fn check(&self, doc: &Document) -> Vec<Finding> {
        let mut findings = self.cycles();
        // An entity of unknown layout may point to any other.
        let all_known = doc.ids().all(|id| schema::is_understood(doc, id));
        for id in doc.ids().filter(|&id| doc.entry(id).kind != 0) {
            let entry = doc.entry(id);
            // Readers reach these through pointers whatever their flags say.
            let is_drawn = !matches!(entry.kind, 123 | 124 | 134 | 300..=399 | 402 | 406 | 416 | 500..=599);
            match self.owners[id.index()] {
                Some(owner)
                    if is_drawn
                        && !entry.status.is_physically_dependent()
                        && !may_stand_alone(doc, owner) =>
                {
                    let message = format!(
                        "it is part of {owner}, but is flagged as independent; some readers show it twice"
                    );
                    findings.push(Finding::new(Code::UnflaggedPart, message).on(id));
                }
                None if is_drawn
                    && all_known
                    && entry.status.is_physically_dependent()
                    && !self.used[id.index()] =>
                {
                    let message =
                        "it is flagged as dependent, but nothing points to it; some readers leave it out";
                    findings.push(Finding::new(Code::Orphan, message).on(id));
                }
                _ => {}
            }
        }
        findings
    }

    /// One finding for each entity at which a depth-first walk meets its own path.
    fn cycles(&self) -> Vec<Finding> {
        const SHOWN: usize = 6;
        let (mut findings, mut visited, mut reported) =
            (Vec::new(), vec![false; self.used.len()], vec![false; self.used.len()]);
        let mut place_on_path = vec![None; self.used.len()];
        for root in (0..self.used.len()).map(EntityId::from_index) {
            let mut path: Vec<(EntityId, std::slice::Iter<EntityId>)> = Vec::new();
            let mut next = Some(root);
            loop {
                match next.map(|id| (id, place_on_path[id.index()])) {
                    Some((id, Some(place))) if !std::mem::replace(&mut reported[id.index()], true) => {
                        let steps: &[(EntityId, _)] = &path[place..];
                        let names: String =
                            steps.iter().take(SHOWN).map(|step| format!("{} > ", step.0)).collect();
                        let more = if steps.len() > SHOWN { "... > " } else { "" };
                        findings.push(
                            Finding::new(
                                Code::Cycle,
                                format!("it is defined through itself: {names}{more}{id}"),
                            )
                            .on(id),
                        );
                    }
                    Some((id, None)) if !std::mem::replace(&mut visited[id.index()], true) => {
                        place_on_path[id.index()] = Some(path.len());
                        path.push((id, self.needs.of(id).iter()));
                    }
                    Some(_) => {}
                    None => path.pop().into_iter().for_each(|(id, _)| place_on_path[id.index()] = None),
                }
                let Some((_, needs)) = path.last_mut() else { break };
                next = needs.next().copied();
            }
        }
        findings
    }
}

/// Whether what the entity is made from may also be a part of the model in its own right.
fn may_stand_alone(doc: &Document, owner: EntityId) -> bool {
    matches!(doc.entry(owner).kind, 125 | 130 | 132 | 204 | 228 | 230 | 404 | 412 | 414)
}
