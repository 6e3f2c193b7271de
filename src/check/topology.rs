//! B-rep topology: indices into lists, and how a shell uses its edges.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Subject;
use crate::iges::{Code, Document, EntityId, Finding, Params, schema};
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
            lengths: of_kinds(&[502, 504]).map(|id| (id, doc.params(id).int(1))).collect(),
            loops: of_kinds(&[508]).map(|id| (id, edge_uses(doc, id, &doc.params(id)))).collect(),
        }
    }
}

/// In a loop, a pointer to a list is followed by an index and an orientation.
fn edge_uses(doc: &Document, id: EntityId, p: &Params) -> Vec<EdgeUse> {
    let lists = schema::children(doc, id).into_iter().filter(|child| doc.entry(child.target).kind == 504);
    let edge_use = |list, at: usize| EdgeUse { list, index: p.int(at + 1), forward: p.int(at + 2) != 0 };
    lists.filter_map(|list| Some(edge_use(list.target, list.place.index()?))).collect()
}

pub(super) fn check(s: &mut Subject, lists: &Lists) {
    match s.entry.kind {
        504 | 508 => indices(s, lists),
        514 => shell(s, lists),
        186 => {
            let shells = shapes::oriented_members(s.doc, s.id);
            if let Some((open, _)) = shells.into_iter().find(|&(shell, _)| s.doc.entry(shell).form == 2) {
                s.report(Finding::new(
                    Code::OpenShell,
                    format!("a solid needs closed shells, and {open} is an open one"),
                ));
            }
        }
        _ => {}
    }
}

fn indices(s: &mut Subject, lists: &Lists) {
    for reference in &s.layout.references {
        let Some((list, at)) = s.doc.resolve(reference.value).zip(reference.place.index()) else { continue };
        if let Some(&length) =
            lists.lengths.get(&list).filter(|&&length| !(1..=length).contains(&s.params.int(at + 1)))
        {
            let message =
                format!("{} is {}, and {list} has {length} entries", s.name(at + 1), s.params.int(at + 1));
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
    let open = described(|back, forth| back + forth == 1, "on one face only").filter(|_| s.entry.form != 2);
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
