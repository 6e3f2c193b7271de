//! Making and dissolving groups.

use super::error::{Edited, ensure};
use super::name;
use super::pointers::{self, Ids, LOGICAL, update_entry};
use crate::assembly::Graph;
use crate::iges::{DirectoryEntry, Document, EntityId, params};
use crate::iges::{form, kind, record, schema};

/// Form 7 needs no back pointers, so the members' records stay as they are.
pub(super) fn group(doc: &mut Document, entities: &[EntityId], name: &str) -> Edited<EntityId> {
    let members = pointers::sorted(entities.iter().copied());
    members.iter().for_each(|&id| update_entry(doc, id, |entry| entry.status.subordinate |= LOGICAL));
    let mut entry = DirectoryEntry::new(kind::ASSOCIATIVITY, form::PLAIN_GROUP);
    entry.status.hierarchy = 1;
    let group = doc.add(entry, params![members.len(), members]);
    name::rename(doc, &[group], name.trim()).map(|()| group)
}

/// The members take a group's place in the groups and subfigures that list it.
pub(super) fn ungroup(doc: &mut Document, entities: &[EntityId]) -> Edited {
    let groups = pointers::sorted(entities.iter().copied().filter(|&id| doc.entry(id).is_group()));
    ensure(!groups.is_empty(), || "only a group (402 form 1, 7, 14 or 15) can be ungrouped".into())?;
    let mut doomed: Ids = groups.iter().copied().collect();
    let graph = Graph::of(doc);
    let holders = groups.iter().flat_map(|&group| graph.users(group)).filter(|user| !doomed.contains(user));
    for holder in pointers::sorted(holders.copied()) {
        let listed = schema::children(doc, holder).into_iter().map(|child| child.target);
        let inner =
            pointers::closure(doc, listed.clone().filter(|id| doomed.contains(id)), |user, pointer| {
                doomed.contains(&user) && pointers::is_member(doc, user, pointer)
            });
        let listed: Ids = listed.collect();
        append_members(doc, holder, &pointers::sorted(inner.into_iter().filter(|id| !listed.contains(id))));
    }
    let properties = groups.iter().flat_map(|&group| doc.properties(group));
    let own: Vec<_> =
        properties.filter(|&id| graph.users(id).iter().all(|user| doomed.contains(user))).collect();
    doomed.extend(own);
    let graph = Graph::of(doc);
    pointers::remove_all(doc, &graph, &doomed);
    Ok(())
}

/// Adds to the list of a group, a subfigure definition or a drawing's annotation; any other is left alone.
pub(super) fn append_members(doc: &mut Document, holder: EntityId, members: &[EntityId]) {
    let (entry, p) = (*doc.entry(holder), doc.params(holder));
    let (listed, flag) = match entry.kind {
        _ if entry.is_subfigure() => {
            (doc.record_in::<record::Subfigure>(holder, &p).count, pointers::PHYSICAL)
        }
        kind::DRAWING => (doc.record_in::<record::Drawing>(holder, &p).annotation_count, pointers::PHYSICAL),
        _ if entry.is_group() => (doc.record_in::<record::Group>(holder, &p).count, LOGICAL),
        _ => return,
    };
    let place = listed.index.zip(usize::try_from(listed.value).ok());
    let Some((at, count)) = place.filter(|(at, count)| at + count <= p.len()) else { return };
    let mut values = p.to_vec();
    values[at - 1] = (count + members.len()).into();
    values.splice(at + count..at + count, params![members]);
    doc.set_params(holder, values);
    members.iter().for_each(|&id| update_entry(doc, id, |entry| entry.status.subordinate |= flag));
    if entry.is_group() && !members.is_empty() {
        // The new members have no back pointers.
        update_entry(doc, holder, |entry| {
            entry.form =
                if entry.form >= form::ORDERED_GROUP { form::PLAIN_ORDERED_GROUP } else { form::PLAIN_GROUP }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::iges::testing::{document, id};

    #[test]
    fn ungrouping_undoes_grouping() {
        let mut doc = document(&["116,0.,0.,0.;", "116,1.,0.,0.;"]);
        let before = doc.to_bytes();
        let made = group(&mut doc, &[id(3), id(1)], "Two datum points").unwrap();
        assert_eq!(doc.name(made).unwrap(), "Two datum points");
        assert_eq!(doc.entry(id(1)).status.subordinate, 2);
        ungroup(&mut doc, &[made]).unwrap();
        assert_eq!(doc.to_bytes(), before);
    }

    #[test]
    fn members_stay_in_the_subfigure_that_held_their_group() {
        let mut doc = document(&["116,0.,0.,0.;", "form=7: 402,1,1;", "308,0,1HA,1,3;"]);
        ungroup(&mut doc, &[id(3)]).unwrap();
        assert_eq!(doc.params(id(5)).to_vec(), params![0, "A", 1, 1]);
    }
}
