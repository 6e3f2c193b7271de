//! Deleting entities, with what only they use and what cannot do without them.

use super::error::subject;
use super::pointers::{self, Ids, update_entry};
use crate::assembly::Graph;
use crate::iges::schema::{self, Place, Pointer};
use crate::iges::{DirectoryField, Document, EntityId, Param, form, kind, params, record};

pub(super) fn delete(doc: &mut Document, entities: &[EntityId], notes: &mut Vec<String>) {
    let graph = Graph::of(doc);
    let mut doomed: Ids = entities.iter().copied().collect();
    let (asked, mut broken) = (doomed.len(), Vec::new());
    let mut fresh = pointers::sorted(doomed.iter().copied());
    while !fresh.is_empty() {
        let upward = take_dependants(doc, &graph, &mut doomed, &fresh);
        broken.extend(&upward);
        fresh = unused_parts(doc, &graph, &doomed);
        doomed.extend(&fresh);
    }

    let old = doc.clone();
    let stays = |id: &EntityId| !doomed.contains(id);
    let users = pointers::sorted(doomed.iter().flat_map(|&id| graph.users(id)).copied().filter(stays));
    users
        .iter()
        .filter(|&&id| old.entry(id).kind == kind::BOOLEAN_TREE)
        .for_each(|&id| prune_tree(doc, id, &doomed));
    pointers::remove_all(doc, &graph, &doomed);

    let name = |id: EntityId| {
        format!("the {} {id}", schema::type_name(old.entry(id).kind, old.entry(id).form).to_lowercase())
    };
    notes.extend(users.iter().filter_map(|&id| Some(format!("{} {}", name(id), mend(doc, &old, id)?))));
    notes.extend(
        broken.iter().map(|&id| format!("{} could not do without it, and was deleted too", name(id))),
    );
    if !users.is_empty() {
        notes.push(format!("pointers were taken out of {}", subject(&users)));
    }
    match doomed.len() - asked - broken.len() {
        0 => {}
        1 => notes.push("1 entity that nothing else used was deleted too".into()),
        parts => notes.push(format!("{parts} entities that nothing else used were deleted too")),
    }
}

/// Dooms and returns the users that are left without meaning, and theirs in turn.
fn take_dependants(doc: &Document, graph: &Graph, doomed: &mut Ids, fresh: &[EntityId]) -> Vec<EntityId> {
    let (mut taken, mut round) = (Vec::new(), fresh.to_vec());
    while !round.is_empty() {
        round = pointers::sorted(round.iter().flat_map(|&id| graph.users(id)).copied());
        round.retain(|&user| !doomed.contains(&user) && is_broken(doc, user, doomed));
        doomed.extend(&round);
        taken.extend(&round);
    }
    taken
}

fn is_broken(doc: &Document, id: EntityId, doomed: &Ids) -> bool {
    let entry = doc.entry(id);
    let is_lost = |value: i64| doc.resolve(value).is_some_and(|target| doomed.contains(&target));
    if entry.structure < 0 && is_lost(entry.structure.into()) {
        return true;
    }
    let layout = schema::layout(doc, id, &doc.params(id));
    let own = layout.references.iter().filter_map(|found| match found.place {
        Place::Param(index) => Some((&layout.fields[index - 1], found)),
        _ => None,
    });
    let (lost, left): (Vec<_>, Vec<_>) = own.partition(|(_, found)| is_lost(found.value));
    let rows_left = left.iter().filter(|(field, _)| field.group.is_some()).count();
    match entry.kind {
        _ if lost.is_empty() => false,
        _ if lost.iter().any(|(field, found)| field.group.is_none() && !found.rule.optional) => true,
        kind::FINITE_ELEMENT => true,
        kind::CURVE_ON_SURFACE => {
            let record::CurveOnSurface { parameter, model, .. } = doc.record(id);
            [parameter, model].iter().all(|curve| curve.is_null() || is_lost(curve.value))
        }
        kind::BOOLEAN_TREE => rows_left < 2,
        kind::SOLID_ASSEMBLY => left.iter().all(|(_, found)| found.rule.optional),
        kind::COMPOSITE_CURVE | kind::BOUNDARY | kind::LOOP | kind::SHELL => rows_left == 0,
        _ => entry.is_group() && rows_left == 0,
    }
}

/// What the doomed entities point to and nothing else needs.
fn unused_parts(doc: &Document, graph: &Graph, doomed: &Ids) -> Vec<EntityId> {
    let follow = |user, pointer: &Pointer| match pointer.place {
        Place::Directory(field) => field != DirectoryField::View,
        Place::Param(_) => {
            pointer.owns || pointers::is_member(doc, user, pointer) || doc.entry(user).kind == kind::DRAWING
        }
        _ => pointers::is_attachment(doc, pointer),
    };
    let reached = pointers::closure(doc, doomed.iter().copied(), follow);
    // Being listed in an associativity does not keep a physical part alive, but a second group keeps a member.
    let keeps = |user: EntityId, id: EntityId| match (doc.entry(user), doc.entry(id)) {
        (user, entry) if user.kind == kind::ASSOCIATIVITY && entry.is_placed() => {
            user.has_members() && !graph.is_owned(id)
        }
        (user, entry) if entry.is_group() => user.is_group() || user.is_subfigure(),
        _ => true,
    };
    let is_needed =
        |id: &EntityId| graph.users(*id).iter().any(|user| !reached.contains(user) && keeps(*user, *id));
    let needed = reached.iter().copied().filter(|id| !doomed.contains(id)).filter(is_needed);
    let kept = pointers::closure(doc, needed, |user, pointer| {
        let leads_back = matches!(pointer.place, Place::BackPointer(_)) && !follow(user, pointer);
        !leads_back && !doomed.contains(&pointer.target)
    });
    pointers::sorted(reached.into_iter().filter(|id| !doomed.contains(id) && !kept.contains(id)))
}

/// Takes doomed operands out of a Boolean tree, each with the operator that joined it.
fn prune_tree(doc: &mut Document, id: EntityId, doomed: &Ids) {
    let p = doc.params(id);
    let (tree, None) = doc.checked_record::<record::BooleanTree>(id, &p) else { return };
    let (mut items, mut present) = (Vec::new(), Vec::new());
    for item in tree.items.iter().map(|item| item.value) {
        let (kept, result) = if item < 0 {
            let stays = doc.resolve(item).is_none_or(|operand| !doomed.contains(&operand));
            (stays, stays)
        } else {
            let [right, left] = [present.pop(), present.pop()].map(|operand| operand == Some(true));
            (left && right, left || right)
        };
        items.extend(kept.then_some(item));
        present.push(result);
    }
    let trailing: Vec<Param> =
        p.to_vec().into_iter().skip(tree.items.last().map_or(1, |last| last.index)).collect();
    doc.set_params(id, params![items.len(), items, trailing]);
}

/// Brings flags in line with the pointers that an entity has lost, and says what harm is left.
fn mend(doc: &mut Document, old: &Document, id: EntityId) -> Option<&'static str> {
    let (before, after) = (old.params(id), doc.params(id));
    let lost = |link: record::Link| before.int(link.index) != 0 && after.int(link.index) == 0;
    match old.entry(id).kind {
        kind::PLANE if lost(old.record::<record::Plane>(id).boundary) => {
            update_entry(doc, id, |entry| entry.form = 0);
            Some("is now unbounded")
        }
        kind::TRIMMED_SURFACE => {
            let face: record::TrimmedSurface = old.record(id);
            lost(face.outer_loop).then(|| {
                doc.set_param(id, face.has_outer_loop.index, false.into());
                "now reaches to the edge of its surface"
            })
        }
        kind::CURVE_ON_SURFACE => {
            let record::CurveOnSurface { parameter, model, preference, .. } = old.record(id);
            if lost(parameter) || lost(model) {
                doc.set_param(id, preference.index, if lost(parameter) { 2 } else { 1 }.into());
            }
            None
        }
        kind::COMPOSITE_CURVE
            if has_fewer(|curve: record::CompositeCurve| curve.pieces.len(), doc, old, id) =>
        {
            Some("has lost a piece")
        }
        kind::BOUNDARY if has_fewer(|boundary: record::Boundary| boundary.curves.len(), doc, old, id) => {
            Some("is now open")
        }
        kind::LOOP if has_fewer(|ring: record::Loop| ring.edges.len(), doc, old, id) => Some("is now open"),
        kind::SHELL
            if old.entry(id).form == form::CLOSED_SHELL
                && has_fewer(|shell: record::Shell| shell.faces.len(), doc, old, id) =>
        {
            update_entry(doc, id, |entry| entry.form = form::OPEN_SHELL);
            Some("is now open")
        }
        kind::EDGE_LIST => {
            let edges = old.record::<record::EdgeList>(id).edges;
            edges
                .iter()
                .flat_map(|edge| [edge.curve, edge.start.list, edge.end.list])
                .any(lost)
                .then_some("has an incomplete edge")
        }
        _ => None,
    }
}

fn has_fewer<R: record::Record>(rows: fn(R) -> usize, doc: &Document, old: &Document, id: EntityId) -> bool {
    rows(doc.record(id)) < rows(old.record(id))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::iges::testing::{document, id};

    const LINE: &str = "110,0.,0.,0.,1.,0.,0.;";

    fn without(records: &[&str], line: i64) -> (Document, Vec<i64>, String) {
        let (mut doc, mut notes) = (document(records), Vec::new());
        delete(&mut doc, &[id(line)], &mut notes);
        let left = doc.ids().map(EntityId::pointer).collect();
        (doc, left, notes.join("; "))
    }

    #[test]
    fn parts_go_unless_another_entity_uses_them() {
        let records = [LINE, LINE, "314,1.,2.,3.;", "colour=-5: 102,2,1,3;", "102,1,3;"];
        assert_eq!(without(&records, 7).1, [3, 9]);
    }

    #[test]
    fn a_list_is_mended_and_a_user_that_needs_it_goes() {
        let records = [LINE, LINE, "form=7: 402,2,1,3;", "122,1,0.,0.,1.;"];
        let (doc, left, notes) = without(&records, 1);
        assert_eq!((left, doc.params(id(5)).to_vec()), (vec![3, 5], params![1, 3]));
        assert!(notes.contains("tabulated cylinder D7 could not do without it"), "{notes}");
    }

    #[test]
    fn a_group_takes_its_members_despite_their_back_pointers() {
        let records =
            ["116,0.,0.,0.,0,1,5;", "116,0.,0.,0.,0,2,5,7;", "form=1: 402,2,1,3;", "form=1: 402,1,3;"];
        let (doc, left, _) = without(&records, 5);
        assert_eq!((left, doc.back_pointers(id(3))), (vec![3, 7], vec![id(7)]));
    }

    #[test]
    fn a_boolean_tree_loses_an_operand_with_its_operator() {
        let ball = "158,1.,0.,0.,0.;";
        let (doc, ..) = without(&[ball, ball, ball, "180,5,-1,-3,1,-5,3;"], 3);
        assert_eq!(doc.params(id(7)).to_vec(), params![3, -1, -5, 3]);
    }
}
