//! A document that holds only some entities.

use super::copy;
use super::displace::displace;
use super::error::{Edited, ensure_present};
use super::pointers::{self, Ids, PHYSICAL, update_entry};
use crate::assembly::Graph;
use crate::iges::schema::{self, Place, Pointer};
use crate::iges::{DirectoryEntry, DirectoryField, Document, EntityId, form, kind, params};

/// The entities with all that they need. They keep their ids, and their records where they can.
///
/// A part keeps its place in the model; a member of a subfigure lies as in the definition.
pub(crate) fn extract(doc: &Document, entities: &[EntityId]) -> Edited<Document> {
    ensure_present(doc, entities)?;
    let graph = Graph::of(doc);
    let needs = |user, pointer: &Pointer| needs(doc, user, pointer);
    let mut kept = pointers::closure(doc, entities.iter().copied(), needs);
    let shown = shown_in_views(doc, &graph, &kept);
    kept.extend(pointers::closure(doc, shown, needs));
    let listed =
        pointers::closure(doc, entities.iter().copied(), |user, to| pointers::is_member(doc, user, to));
    let inherited = listed.iter().filter_map(|&id| graph.colour_source(id));
    let definitions = inherited.filter_map(|source| doc.resolve(doc.entry(source).colour.min(0).into()));
    kept.extend(pointers::closure(doc, definitions, needs));

    let mut part = doc.clone();
    pointers::remove_all(&mut part, &graph, &doc.ids().filter(|id| !kept.contains(id)).collect());
    let remaining = Graph::of(&part);
    let mut moves = Vec::new();
    for id in pointers::sorted(listed) {
        if doc.entry(id).is_placed()
            && graph.ancestors(id).next().is_some()
            && remaining.ancestors(id).next().is_none()
        {
            update_entry(&mut part, id, |entry| {
                entry.status.subordinate &= !PHYSICAL;
                // Members of a definition are not drawn in their own right.
                entry.status.usage = if entry.status.usage == 2 { 0 } else { entry.status.usage };
                entry.colour = graph.colour_source(id).map_or(0, |source| doc.entry(source).colour);
            });
            moves.push((copy::stand_alone(&mut part, id), graph.placement(id)));
        }
    }
    // A definition draws nothing without an instance.
    for &id in entities.iter().filter(|&&id| doc.entry(id).kind == kind::SUBFIGURE && !remaining.is_owned(id))
    {
        part.add(DirectoryEntry::new(kind::SUBFIGURE_INSTANCE, 0), params![id, 0.0, 0.0, 0.0, 1.0]);
    }
    displace(&mut part, moves).map(|()| part)
}

fn needs(doc: &Document, user: EntityId, pointer: &Pointer) -> bool {
    let (entry, target) = (doc.entry(user), doc.entry(pointer.target));
    match pointer.place {
        Place::Directory(field) => !matches!(field, DirectoryField::View | DirectoryField::LabelDisplay),
        // A list of views also names the entities that it shows, and a connect point names its owner.
        Place::Param(_)
            if matches!(
                (entry.kind, entry.form),
                (kind::ASSOCIATIVITY, form::VIEWS_VISIBLE | form::VIEWS_VISIBLE_WITH_LOOKS)
            ) =>
        {
            matches!(target.kind, kind::LINE_FONT | kind::COLOUR)
        }
        Place::Param(_) => pointer.owns || entry.kind != kind::CONNECT_POINT,
        Place::BackPointer(_) | Place::Property(_) => pointers::is_attachment(doc, pointer),
    }
}

/// The model that the views among `kept` show, with the lists of views that say so.
fn shown_in_views(doc: &Document, graph: &Graph, kept: &Ids) -> Vec<EntityId> {
    let mut views: Ids = kept.iter().copied().filter(|&id| doc.entry(id).kind == kind::VIEW).collect();
    if views.is_empty() {
        return Vec::new();
    }
    let is_list = |&id: &EntityId| doc.entry(id).is_view_list();
    let has_view = |&list: &EntityId| schema::children(doc, list).iter().any(|to| views.contains(&to.target));
    let lists: Vec<_> = doc.ids().filter(is_list).filter(has_view).collect();
    views.extend(&lists);
    let shows =
        |id: EntityId| doc.resolve(doc.entry(id).view.into()).is_none_or(|view| views.contains(&view));
    let model = doc.ids().filter(|&id| doc.entry(id).is_placed() && !graph.is_owned(id) && shows(id));
    model.chain(lists).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::iges::testing::{document, id};

    #[test]
    fn a_group_brings_its_members_and_a_member_does_not_bring_its_group() {
        let doc = document(&[
            "116,9.,9.,9.;",
            "314,10.,20.,30.;",
            "colour=-3 status=00020000: 110,0.,0.,0.,1.,0.,0.,1,7;",
            "form=1: 402,1,5;",
        ]);
        let saved = |line| Document::read(extract(&doc, &[id(line)]).unwrap().to_bytes()).unwrap();
        let kinds = |doc: &Document| doc.ids().map(|id| doc.entry(id).kind).collect::<Vec<_>>();
        assert_eq!(kinds(&saved(7)), [314, 110, 402]);
        let member = saved(5);
        assert_eq!(kinds(&member), [314, 110]);
        assert_eq!((member.entry(id(3)).colour, member.entry(id(3)).status.subordinate), (-1, 0));
        assert!(member.back_pointers(id(3)).is_empty());
    }
}
