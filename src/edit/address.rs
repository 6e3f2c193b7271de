//! How entities and their fields are named in text: `D1,D3`, `D7.p3`, `global.author`.

use super::error::{EditError, Edited, ensure_present};
use super::set::{Attribute, Flag, Target};
use crate::iges::schema::{self, GLOBAL_FIELDS};
use crate::iges::{DirectoryField, Document, EntityId};

/// How many field names a refusal offers.
const NAMES_OFFERED: usize = 24;

/// A list such as `D1,D3`.
pub(crate) fn parse_entities(text: &str) -> Edited<Vec<EntityId>> {
    let entity = |name: &str| {
        let line = name.trim().trim_start_matches(['D', 'd']).parse().ok();
        line.and_then(EntityId::from_pointer).ok_or_else(|| {
            EditError::new(format!("“{name}” names no entity; entities are D1, D3, D5 and so on"))
        })
    };
    text.split(',').map(entity).collect()
}

pub(crate) fn parse_target(doc: &Document, address: &str) -> Edited<Target> {
    let address = address.trim().to_lowercase().replace("color", "colour").replace('-', "_");
    let (subject, key) = address.split_once('.').unwrap_or((&address, ""));
    let number = |prefix: &str| key.strip_prefix(prefix)?.parse::<usize>().ok();
    if address == "start" {
        return Ok(Target::Start);
    }
    if subject == "global" {
        let key = key.replace("organization", "organisation");
        let named = GLOBAL_FIELDS.iter().position(|field| field.key == key).map(|place| place + 1);
        let keys = GLOBAL_FIELDS.iter().map(|field| field.key.to_owned());
        let found = named.or(number("")).or(number("p"));
        return found.map(Target::Global).ok_or_else(|| unknown("the Global section", &key, keys.collect()));
    }
    let entities = parse_entities(subject)?;
    ensure_present(doc, &entities)?;
    let attributes = attributes();
    if let Some((_, attribute)) = attributes.iter().find(|attribute| attribute.0 == key) {
        return Ok(Target::Entities(entities, *attribute));
    }
    let mut keys: Vec<_> = attributes.into_iter().map(|attribute| attribute.0).collect();
    let [id] = entities[..] else { return Err(unknown("a list of entities", key, keys)) };
    let fields = schema::fields(doc, id);
    let named = || fields.iter().find(|field| field.key() == key.replace("center", "centre"));
    number("p").or_else(|| named().map(|field| field.index)).map(|index| Target::Param(id, index)).ok_or_else(
        || {
            keys.extend(fields.iter().take(NAMES_OFFERED).map(|field| field.key()));
            keys.push(format!("p1 to p{}", fields.len()));
            unknown(&id.to_string(), key, keys)
        },
    )
}

fn attributes() -> Vec<(String, Attribute)> {
    let key = |name: &str| name.to_lowercase().replace(' ', "_");
    let fields = DirectoryField::ALL.map(|field| (key(field.name()), Attribute::Field(field)));
    let flags = Flag::ALL.map(|flag| (key(flag.name()), Attribute::Flag(flag)));
    [(key("name"), Attribute::Name), (key("label"), Attribute::Label)]
        .into_iter()
        .chain(fields)
        .chain(flags)
        .collect()
}

fn unknown(subject: &str, key: &str, keys: Vec<String>) -> EditError {
    EditError::new(format!("{subject} has no field “{key}”; it has {}", keys.join(", ")))
}
