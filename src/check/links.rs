//! What only all the pointers together show: cycles, and status flags that do not fit.

use rayon::prelude::*;

use crate::assembly::{Graph, Tie};
use crate::iges::{Code, Document, EntityId, Family, Finding, IdLists, kind, schema};

/// Whether a curve's coordinates are the parameters of a surface.
pub(super) fn is_parametric(doc: &Document, graph: &Graph, id: EntityId) -> bool {
    doc.entry(id).status.usage == 5 || graph.ties(id).any(|(_, tie)| tie == Tie::PartInParameters)
}

/// What each entity is defined through: its parts, its matrix, a group's members.
fn needs(doc: &Document, graph: &Graph) -> IdLists<EntityId> {
    let is_needed = |&(user, tie): &(EntityId, Tie)| {
        tie.is_physical() || tie == Tie::Matrix || tie == Tie::Parameter && doc.entry(user).is_group()
    };
    let mut pairs: Vec<_> =
        doc.ids().flat_map(|id| graph.ties(id).filter(is_needed).map(move |(user, _)| (user, id))).collect();
    pairs.par_sort_unstable();
    IdLists::new(doc.len(), pairs)
}

pub(super) fn check(doc: &Document, graph: &Graph) -> Vec<Finding> {
    let mut findings = cycles(&needs(doc, graph), doc.len());
    // An entity of unknown layout may point to any other.
    let all_known = doc.ids().all(|id| schema::is_understood(doc, id));
    for id in doc.ids().filter(|&id| doc.entry(id).kind != kind::NULL) {
        let entry = doc.entry(id);
        // Readers reach these through pointers whatever their flags say.
        let is_drawn = !(matches!(entry.family(), Family::Orientation | Family::Definition)
            || entry.is_topology()
            || matches!(
                entry.kind,
                kind::NODE | kind::ASSOCIATIVITY | kind::PROPERTY | kind::EXTERNAL_REFERENCE
            ));
        match graph.whole_of(id) {
            Some(owner) if is_drawn && !entry.status.is_physically_dependent() => {
                let message = format!(
                    "it is part of {owner}, but is flagged as independent; some readers show it twice"
                );
                findings.push(Finding::new(Code::UnflaggedPart, message).on(id));
            }
            None if is_drawn
                && all_known
                && entry.status.is_physically_dependent()
                && graph.users(id).is_empty() =>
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
fn cycles(needs: &IdLists<EntityId>, entities: usize) -> Vec<Finding> {
    const SHOWN: usize = 6;
    let (mut findings, mut visited, mut reported) =
        (Vec::new(), vec![false; entities], vec![false; entities]);
    let mut place_on_path = vec![None; entities];
    for root in (0..entities).map(EntityId::from_index) {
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
                        Finding::new(Code::Cycle, format!("it is defined through itself: {names}{more}{id}"))
                            .on(id),
                    );
                }
                Some((id, None)) if !std::mem::replace(&mut visited[id.index()], true) => {
                    place_on_path[id.index()] = Some(path.len());
                    path.push((id, needs.of(id).iter()));
                }
                Some(_) => {}
                None => path.pop().into_iter().for_each(|(id, _)| place_on_path[id.index()] = None),
            }
            let Some((_, rest)) = path.last_mut() else { break };
            next = rest.next().copied();
        }
    }
    findings
}
