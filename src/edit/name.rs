//! Naming entities.

use super::error::{Edited, ensure};
use super::pointers::{self, Ids, PHYSICAL, update_entry};
use crate::assembly::Graph;
use crate::iges::schema::{self, Place};
use crate::iges::{DirectoryEntry, Document, EntityId, Label, Param, form, kind, params, record};

/// A name goes where the entity has one already. Otherwise a short one is a label, and a long one a property.
pub(super) fn rename(doc: &mut Document, entities: &[EntityId], name: &str) -> Edited {
    let mut graph = None;
    for &id in entities {
        let old: Ids = doc.properties_of_form(id, form::NAME).collect();
        if !old.is_empty() {
            let graph = graph.get_or_insert_with(|| Graph::of(doc));
            let own = pointers::sorted(old.iter().copied().filter(|&property| graph.users(property) == [id]));
            if own.len() == old.len() && !name.is_empty() {
                for property in own {
                    doc.set_param(property, doc.record::<record::Name>(property).name.index, name.into());
                }
                continue;
            }
            let is_old = |value: i64| EntityId::from_pointer(value.abs()).is_some_and(|to| old.contains(&to));
            schema::unlink(doc, id, |found| matches!(found.place, Place::Property(_)) && is_old(found.value));
            own.into_iter().for_each(|property| doc.remove(property));
        }
        match (doc.name_parameter(id), name.len() <= 8 && name.is_ascii()) {
            (Some(old), _) => doc.set_param(id, old.index, name.into()),
            (None, true) => update_entry(doc, id, |entry| entry.label = Label::new(name)),
            (None, false) => attach_name(doc, id, name)?,
        }
    }
    Ok(())
}

fn attach_name(doc: &mut Document, id: EntityId, name: &str) -> Edited {
    let p = doc.params(id);
    let layout = schema::layout(doc, id, &p);
    let has_end = schema::is_understood(doc, id) && layout.bad_count.is_none();
    ensure(has_end && !matches!(doc.entry(id).kind, kind::NULL | kind::MACRO_DEFINITION), || {
        format!("{id} cannot take a name property, so its name has room for 8 plain characters")
    })?;
    let mut entry = DirectoryEntry::new(kind::PROPERTY, form::NAME);
    entry.status.subordinate = PHYSICAL;
    let property = doc.add(entry, params![1, name]);

    let in_group = |wanted: fn(&Place) -> bool| -> Vec<i64> {
        layout.references.iter().filter(|found| wanted(&found.place)).map(|found| found.value).collect()
    };
    let back = in_group(|place| matches!(place, Place::BackPointer(_)));
    let properties = in_group(|place| matches!(place, Place::Property(_)));
    let mut values = p.to_vec();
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
