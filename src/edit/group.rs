//! Making and dissolving groups.

use super::graph::{self, Ids, LOGICAL, update_entry};
use super::{Edited, ensure, name};
use crate::iges::schema;
use crate::iges::{DirectoryEntry, Document, EntityId, params};

/// Form 7 needs no back pointers, so the members' records stay as they are.
pub(super) fn group(doc: &mut Document, entities: &[EntityId], name: &str) -> Edited<EntityId> {
    let members = graph::sorted(entities.iter().copied());
    members.iter().for_each(|&id| update_entry(doc, id, |entry| entry.status.subordinate |= LOGICAL));
    let mut entry = DirectoryEntry::new(402, 7);
    entry.status.hierarchy = 1;
    let group = doc.add(entry, params![members.len(), members]);
    name::rename(doc, &[group], name.trim()).map(|()| group)
}

/// The members take a group's place in the groups and subfigures that list it.
pub(super) fn ungroup(doc: &mut Document, entities: &[EntityId]) -> Edited {
    let groups = graph::sorted(entities.iter().copied().filter(|&id| doc.entry(id).is_group()));
    ensure(!groups.is_empty(), || "only a group (402 form 1, 7, 14 or 15) can be ungrouped".into())?;
    let mut doomed: Ids = groups.iter().copied().collect();
    let used_by = doc.used_by();
    let holders = groups.iter().flat_map(|&group| used_by.of(group)).filter(|user| !doomed.contains(user));
    for holder in graph::sorted(holders.copied()) {
        let listed = schema::children(doc, holder).into_iter().map(|child| child.target);
        let inner = graph::closure(doc, listed.clone().filter(|id| doomed.contains(id)), |user, pointer| {
            doomed.contains(&user) && graph::is_member(doc, user, pointer)
        });
        let listed: Ids = listed.collect();
        append_members(doc, holder, &graph::sorted(inner.into_iter().filter(|id| !listed.contains(id))));
    }
    let properties = groups.iter().flat_map(|&group| doc.properties(group));
    let own: Vec<_> =
        properties.filter(|&id| used_by.of(id).iter().all(|user| doomed.contains(user))).collect();
    doomed.extend(own);
    let used_by = doc.used_by();
    graph::remove_all(doc, &used_by, &doomed);
    Ok(())
}

/// Adds to the list of a group, a subfigure definition or a drawing's annotation; any other is left alone.
pub(super) fn append_members(doc: &mut Document, holder: EntityId, members: &[EntityId]) {
    let (entry, record) = (*doc.entry(holder), doc.params(holder));
    let row = 3 + usize::from(entry.form == 1);
    let (at, flag) = match entry.kind {
        308 | 320 => (3, graph::PHYSICAL),
        404 => (2 + row * record.count(1, row).unwrap_or(0), graph::PHYSICAL),
        _ if entry.is_group() => (1, LOGICAL),
        _ => return,
    };
    let Some(count) = record.count(at, 1).filter(|count| at + count <= record.len()) else { return };
    let mut values = record.to_vec();
    values[at - 1] = (count + members.len()).into();
    values.splice(at + count..at + count, params![members]);
    doc.set_params(holder, values);
    members.iter().for_each(|&id| update_entry(doc, id, |entry| entry.status.subordinate |= flag));
    if entry.is_group() && !members.is_empty() {
        // The new members have no back pointers.
        update_entry(doc, holder, |entry| entry.form = if entry.form >= 14 { 15 } else { 7 });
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
