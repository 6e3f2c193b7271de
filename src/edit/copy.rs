//! Copies of entities: duplicates and imports.

use super::displace::displace;
use super::error::{Edited, ensure, subject};
use super::pointers::{self, Ids, PHYSICAL, update_entry};
use super::unshare::{append, append_own};
use super::{group, rescale};
use crate::assembly::Graph;
use crate::iges::{DirectoryEntry, Document, EntityId, Global, Param, params};
use crate::iges::{form, kind, schema};

/// The copies lie where their originals do, in the same subfigure or drawing. Definitions stay shared.
pub(super) fn duplicate(doc: &mut Document, entities: &[EntityId]) -> Edited<Vec<EntityId>> {
    let (old, graph) = (doc.clone(), Graph::of(doc));
    let roots = pointers::outermost(&old, entities);
    if let Some(id) = roots.iter().find(|&&id| !schema::is_understood(&old, id)) {
        ensure(false, || format!("it is not known what {id} points to"))?;
    }
    let copied = pointers::closure(&old, roots.iter().copied(), |user, pointer| {
        let is_shown = old.entry(user).kind == kind::SOLID_INSTANCE
            || matches!(
                old.entry(pointer.target).kind,
                kind::SUBFIGURE | kind::NETWORK_SUBFIGURE | kind::EXTERNAL_REFERENCE
            );
        pointer.owns && !is_shown
            || pointers::is_matrix(pointer)
            || pointers::is_member(&old, user, pointer)
            || pointers::is_attachment(&old, pointer)
    });
    let copies = append_own(doc, copied.clone());
    // A group's members are placed one by one, as the group itself places nothing.
    let listed = pointers::closure(&old, roots.iter().copied(), |user, pointer| {
        pointers::is_member(&old, user, pointer)
    });
    let is_root: Ids = roots.iter().copied().collect();
    let (mut moves, mut contained) = (Vec::new(), std::collections::BTreeMap::<_, Vec<_>>::new());
    let mut made = Vec::new();
    for id in
        pointers::sorted(listed).into_iter().filter(|&id| graph.owners(id).all(|up| !copied.contains(&up)))
    {
        let mut copy = copies[&id];
        let kept = if is_root.contains(&id) { 0 } else { !PHYSICAL };
        update_entry(doc, copy, |entry| entry.status.subordinate &= kept);
        if is_root.contains(&id) {
            copy = stand_alone(doc, copy);
            made.push(copy);
        }
        if old.entry(id).is_placed() {
            moves.push((copy, graph.placement(id)));
        }
        if let Some(container) = graph.container(id).filter(|_| !old.entry(id).is_subfigure()) {
            contained.entry(container).or_default().push(copy);
        }
    }
    contained.iter().for_each(|(&container, members)| group::append_members(doc, container, members));
    displace(doc, moves).map(|()| made)
}

/// A face cannot be on its own, so it gets an open shell. Returns the entity that can.
pub(super) fn stand_alone(doc: &mut Document, id: EntityId) -> EntityId {
    if doc.entry(id).kind != kind::FACE {
        return id;
    }
    update_entry(doc, id, |entry| entry.status.subordinate |= PHYSICAL);
    let mut shell = DirectoryEntry::new(kind::SHELL, form::OPEN_SHELL);
    shell.status.hierarchy = 1;
    doc.add(shell, params![1, id, 1])
}

/// Appends all of `other` at its real size. Returns its top-level entities.
pub(super) fn import(doc: &mut Document, other: &Document, notes: &mut Vec<String>) -> Edited<Vec<EntityId>> {
    let factor = other.global().real_mm_per_unit() / doc.global().real_mm_per_unit();
    let mut other = other.clone();
    if factor != 1.0 {
        rescale::scale_all(&mut other, factor, notes)?;
        notes.push(format!(
            "its lengths were converted from {} to {}",
            other.global().unit().name(),
            doc.global().unit().name()
        ));
    }
    let entities: Vec<_> = other.ids().filter(|&id| other.entry(id).kind != kind::NULL).collect();
    ensure(!entities.is_empty(), || "it has no entities".into())?;
    let copies = append(doc, &other, entities.iter().copied(), |_| None);

    let steps = doc.global().get(Global::WEIGHT_STEPS).as_int().unwrap_or(1).clamp(1, i32::MAX.into());
    let step_mm = doc.global().line_width(1) * doc.global().mm_per_unit();
    for id in entities.iter().filter(|&&id| other.entry(id).weight != 0) {
        let width_mm = other.global().line_width(other.entry(*id).weight) * other.global().mm_per_unit();
        let weight = if step_mm > 0.0 && width_mm > 0.0 {
            (width_mm / step_mm).round().clamp(1.0, steps as f64)
        } else {
            0.0
        };
        update_entry(doc, copies[id], |entry| entry.weight = weight as i32);
    }
    let is_unknown = |id: &EntityId| schema::entity_type(other.entry(*id).kind).is_none();
    let unknown: Vec<_> = entities.iter().copied().filter(is_unknown).map(|id| copies[&id]).collect();
    if !unknown.is_empty() {
        notes.push(format!("any pointers in {}, of unknown type, were not renumbered", subject(&unknown)));
    }
    let is_lost = |value: &Param| matches!(value, Param::Text(text) if !doc.can_encode(text));
    if doc.encoding_name() != "UTF-8"
        && entities.iter().any(|&id| other.params(id).to_vec().iter().any(is_lost))
    {
        notes.push(format!("characters that {} lacks became “?”", doc.encoding_name()));
    }
    let graph = Graph::of(&other);
    let top = entities.into_iter().filter(|&id| other.entry(id).is_placed() && !graph.is_owned(id));
    Ok(top.map(|id| copies[&id]).collect())
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::iges::Unit;
    use crate::iges::testing::{document, id};
    use crate::shapes;

    const SHIFT: &str = "124,1.,0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,5.;";

    #[test]
    fn a_copy_of_a_part_stands_alone_in_the_same_place() {
        let mut doc = document(&[SHIFT, "status=00010000: 110,1.,0.,0.,2.,0.,0.;", "matrix=1: 102,1,3;"]);
        let made = duplicate(&mut doc, &[id(3)]).unwrap();
        assert_eq!(shapes::curve(&doc, made[0]).unwrap().start(), DVec3::new(1.0, 0.0, 5.0));
        assert_eq!(doc.entry(made[0]).status.subordinate, 0);
    }

    #[test]
    fn a_copy_of_an_instance_shares_the_definition() {
        let mut doc = document(&["116,0.,0.,0.;", "308,0,1HA,1,1;", "408,3,1.,0.,0.;"]);
        let made = duplicate(&mut doc, &[id(5)]).unwrap();
        assert_eq!((doc.len(), doc.params(made[0]).int(1)), (4, 3));
    }

    #[test]
    fn an_import_is_renumbered_and_converted() {
        let mut other = document(&["314,10.,20.,30.;", "110,1.,0.,0.,2.,0.,0.;", "colour=-1: 102,1,3;"]);
        other.set_global(Global::new(Unit::Inch));
        let mut doc = document(&["116,0.,0.,0.;"]);
        assert_eq!(import(&mut doc, &other, &mut Vec::new()).unwrap(), [id(7)]);
        assert_eq!(doc.entry(id(7)).colour, -3);
        assert_eq!(shapes::curve(&doc, id(7)).unwrap().end().x, 50.8);
    }
}
