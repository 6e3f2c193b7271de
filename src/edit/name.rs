//! Naming entities.

use super::graph::{self, Ids, PHYSICAL, update_entry};
use super::{Edited, ensure};
use crate::iges::schema::{self, Place};
use crate::iges::{DirectoryEntry, Document, EntityId, Label, Param, Value, params};

/// A name goes where the entity has one already. Otherwise a short one is a label, and a long one a property.
pub(super) fn rename(doc: &mut Document, entities: &[EntityId], name: &str) -> Edited {
    let mut used_by = None;
    for &id in entities {
        let is_name = |id: &EntityId| (doc.entry(*id).kind, doc.entry(*id).form) == (406, 15);
        let old: Ids = doc.properties(id).into_iter().filter(is_name).collect();
        if !old.is_empty() {
            let used_by = used_by.get_or_insert_with(|| doc.used_by());
            let own = graph::sorted(old.iter().copied().filter(|&property| used_by.of(property) == [id]));
            if own.len() == old.len() && !name.is_empty() {
                own.iter().for_each(|&property| doc.set_param(property, 2, name.into()));
                continue;
            }
            let is_old = |value: i64| EntityId::from_pointer(value.abs()).is_some_and(|to| old.contains(&to));
            schema::unlink(doc, id, |found| matches!(found.place, Place::Property(_)) && is_old(found.value));
            own.into_iter().for_each(|property| doc.remove(property));
        }
        match (name_parameter(doc, id), name.len() <= 8 && name.is_ascii()) {
            (Some(index), _) => doc.set_param(id, index, name.into()),
            (None, true) => update_entry(doc, id, |entry| entry.label = Label::new(name)),
            (None, false) => attach_name(doc, id, name)?,
        }
    }
    Ok(())
}

fn name_parameter(doc: &Document, id: EntityId) -> Option<usize> {
    let entry = doc.entry(id);
    match (entry.kind, entry.form) {
        (308 | 320, _) | (406, 15) => Some(2),
        (314, _) if !matches!(doc.params(id).get(4), Value::Int(_)) => Some(4),
        (322, _) => Some(1),
        _ => None,
    }
}

fn attach_name(doc: &mut Document, id: EntityId, name: &str) -> Edited {
    let record = doc.params(id);
    let layout = schema::layout(doc, id, &record);
    let has_end = schema::is_understood(doc, id) && layout.bad_count.is_none();
    ensure(has_end && !matches!(doc.entry(id).kind, 0 | 306), || {
        format!("{id} cannot take a name property, so its name has room for 8 plain characters")
    })?;
    let mut entry = DirectoryEntry::new(406, 15);
    entry.status.subordinate = PHYSICAL;
    let property = doc.add(entry, params![1, name]);

    let in_group = |wanted: fn(&Place) -> bool| -> Vec<i64> {
        layout.references.iter().filter(|found| wanted(&found.place)).map(|found| found.value).collect()
    };
    let back = in_group(|place| matches!(place, Place::BackPointer(_)));
    let properties = in_group(|place| matches!(place, Place::Property(_)));
    let mut values = record.to_vec();
    // Stray values would hide the groups from other readers.
    values.resize(layout.last_defined, Param::Default);
    values.extend(params![back.len(), back, properties.len() + 1, properties, property]);
    doc.set_params(id, values);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::iges::testing::{document, id};

    #[test]
    fn a_long_name_survives_a_file_and_follows_the_optional_parameters() {
        let mut doc = document(&["116,1.,2.,3.;"]);
        rename(&mut doc, &[id(1)], "Datum of the left flange").unwrap();
        let read = Document::read(doc.to_bytes()).unwrap();
        assert_eq!(read.name(id(1)).unwrap(), "Datum of the left flange");
        assert_eq!([4, 5, 6, 7].map(|index| read.params(id(1)).int(index)), [0, 0, 1, 3]);
    }

    #[test]
    fn a_shared_name_stays_with_the_other_entity() {
        let mut doc = document(&["form=15: 406,1,3HPin;", "116,0.,0.,0.,0,0,1,1;", "116,1.,0.,0.,0,0,1,1;"]);
        rename(&mut doc, &[id(3)], "Dowel").unwrap();
        assert_eq!([3, 5].map(|line| doc.name(id(line)).unwrap()), ["Dowel", "Pin"]);
    }
}
