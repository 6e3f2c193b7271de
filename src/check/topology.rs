//! B-rep topology: indices into lists, and how a shell uses its edges.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::subject::Subject;
use crate::iges::{Code, Document, EntityId, Finding, form, kind, record, schema};
use crate::shapes;

/// What shells need to know of the lists and loops that they share, read once.
pub(super) struct Lists {
    lengths: FxHashMap<EntityId, i64>,
    loops: FxHashMap<EntityId, Vec<EdgeUse>>,
}

#[derive(Clone, Copy)]
struct EdgeUse {
    list: EntityId,
    index: i64,
    forward: bool,
}

impl Lists {
    pub(super) fn new(doc: &Document) -> Self {
        let of_kinds = |kinds: &[i32]| {
            doc.ids().filter(|&id| kinds.contains(&doc.entry(id).kind)).collect::<Vec<_>>().into_par_iter()
        };
        Self {
            lengths: of_kinds(&[kind::VERTEX_LIST, kind::EDGE_LIST])
                .map(|id| (id, list_length(doc, id)))
                .collect(),
            loops: of_kinds(&[kind::LOOP]).map(|id| (id, edge_uses(doc, id))).collect(),
        }
    }
}

fn list_length(doc: &Document, list: EntityId) -> i64 {
    match doc.entry(list).kind {
        kind::VERTEX_LIST => doc.record::<record::VertexList>(list).count.value,
        _ => doc.record::<record::EdgeList>(list).edges.len() as i64,
    }
}

fn edge_uses(doc: &Document, id: EntityId) -> Vec<EdgeUse> {
    let edge_use = |record::EdgeUse { item, forward, .. }| {
        Some(EdgeUse {
            list: item.list.target_of_kind(doc, kind::EDGE_LIST)?,
            index: item.number.value,
            forward,
        })
    };
    doc.record::<record::Loop>(id).edges.into_iter().filter_map(edge_use).collect()
}

pub(super) fn check(s: &mut Subject, lists: &Lists) {
    match s.entry.kind {
        kind::EDGE_LIST => indices(
            s,
            lists,
            s.record::<record::EdgeList>().edges.into_iter().flat_map(|edge| [edge.start, edge.end]),
        ),
        kind::LOOP => indices(s, lists, s.record::<record::Loop>().edges.into_iter().map(|edge| edge.item)),
        kind::SHELL => shell(s, lists),
        kind::MANIFOLD_SOLID => {
            let shells = shapes::oriented_members(s.doc, s.id);
            if let Some((open, _)) =
                shells.into_iter().find(|&(shell, _)| s.doc.entry(shell).form == form::OPEN_SHELL)
            {
                s.report(Finding::new(
                    Code::OpenShell,
                    format!("a solid needs closed shells, and {open} is an open one"),
                ));
            }
        }
        _ => {}
    }
}

fn indices(s: &mut Subject, lists: &Lists, items: impl Iterator<Item = record::ListItem>) {
    for record::ListItem { list, number } in items {
        let Some(list) = list.target(s.doc) else { continue };
        if let Some(&length) =
            lists.lengths.get(&list).filter(|&&length| !(1..=length).contains(&number.value))
        {
            let message =
                format!("{} is {}, and {list} has {length} entries", s.name(number.index), number.value);
            return s.report(Finding::new(Code::ListIndex, message));
        }
    }
}

fn shell(s: &mut Subject, lists: &Lists) {
    // For each edge, how often it is used backwards and forwards.
    let mut uses: BTreeMap<(EntityId, i64), [usize; 2]> = BTreeMap::new();
    for (face, reversed) in shapes::oriented_members(s.doc, s.id) {
        let loops = schema::children(s.doc, face);
        for edge in loops.iter().filter_map(|child| lists.loops.get(&child.target)).flatten() {
            uses.entry((edge.list, edge.index)).or_default()[usize::from(edge.forward != reversed)] += 1;
        }
    }
    let described = |is_wrong: fn(usize, usize) -> bool, fault: &str| {
        let mut wrong = uses.iter().filter(|(_, uses)| is_wrong(uses[0], uses[1]));
        let ((list, index), _) = wrong.next()?;
        Some(match wrong.count() {
            0 => format!("edge {index} of {list} is {fault}"),
            others => format!("edge {index} of {list} and {others} more are {fault}"),
        })
    };
    let open = described(|back, forth| back + forth == 1, "on one face only")
        .filter(|_| s.entry.form != form::OPEN_SHELL);
    let crowded = described(|back, forth| back + forth > 2, "on more than two faces");
    let flipped =
        described(|back, forth| back + forth == 2 && back != forth, "run the same way by both faces");
    let findings = [
        open.map(|edges| {
            Finding::new(Code::OpenShell, format!("the shell is flagged as closed, but {edges}"))
        }),
        crowded.map(|edges| Finding::new(Code::NonManifoldEdge, edges)),
        flipped.map(|edges| Finding::new(Code::FaceOrientation, edges)),
    ];
    findings.into_iter().flatten().for_each(|finding| s.report(finding));
}
