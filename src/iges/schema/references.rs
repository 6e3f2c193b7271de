//! The pointers between entities.

use super::catalogue::{self, layout_of};
use super::field::{Field, FieldKind};
use super::header::directory_kind;
use super::pointer::{Place, Pointer, Reference};
use super::typed::TypeLayout;
use super::walk::Purpose;
use crate::iges::{DirectoryEntry, DirectoryField, Document, EntityId, Param, kind};

/// Every pointer of the entity that is not 0: directory fields, parameters, then trailing groups.
pub(crate) fn references(doc: &Document, id: EntityId) -> Vec<Reference> {
    let entry = doc.entry(id);
    if entry.kind == kind::NULL {
        return Vec::new();
    }
    directory_references(entry).chain(in_record(doc, id)).collect()
}

pub(crate) fn directory_references(entry: &DirectoryEntry) -> impl Iterator<Item = Reference> {
    DirectoryField::ALL.into_iter().filter_map(|field| {
        let (FieldKind::Pointer(rule), value) = (directory_kind(field), entry.get(field).into()) else {
            return None;
        };
        rule.is_pointer(value).then_some(Reference { place: Place::Directory(field), value, rule })
    })
}

fn in_record(doc: &Document, id: EntityId) -> Vec<Reference> {
    match layout_of(doc.entry(id).kind) {
        None => Vec::new(),
        Some(TypeLayout::Numbers(_)) if doc.ends_in_real(id) => Vec::new(),
        Some(_) => catalogue::walk(doc, id, &doc.params(id), Purpose::FindPointers).references,
    }
}

fn resolved(doc: &Document, references: Vec<Reference>) -> Vec<Pointer> {
    let resolve = |found: Reference| {
        Some(Pointer {
            place: found.place,
            target: doc.resolve(found.value)?,
            owns: found.rule.owns,
            space: found.rule.space,
        })
    };
    references.into_iter().filter_map(resolve).collect()
}

/// The [`references`] that lead to an entity.
pub(crate) fn pointers(doc: &Document, id: EntityId) -> Vec<Pointer> {
    resolved(doc, references(doc, id))
}

/// The pointers among the entity's own parameters. Types that have none are not parsed.
pub(crate) fn children(doc: &Document, id: EntityId) -> Vec<Pointer> {
    if !matches!(layout_of(doc.entry(id).kind), Some(TypeLayout::Mixed(_))) {
        return Vec::new();
    }
    let mut found = in_record(doc, id);
    found.retain(|found| matches!(found.place, Place::Param(_)));
    resolved(doc, found)
}

pub(super) fn targets_where(doc: &Document, id: EntityId, wanted: fn(Place) -> bool) -> Vec<EntityId> {
    in_record(doc, id)
        .iter()
        .filter(|found| wanted(found.place))
        .filter_map(|found| doc.resolve(found.value))
        .collect()
}

/// Takes away the entity's pointers for which `unwanted` holds, and says whether there were any.
///
/// A row of a list goes with its pointer, and the count follows. Any other pointer becomes 0.
pub(crate) fn unlink(doc: &mut Document, id: EntityId, unwanted: impl Fn(&Reference) -> bool) -> bool {
    let found: Vec<Reference> = references(doc, id).into_iter().filter(unwanted).collect();
    let mut entry = *doc.entry(id);
    for reference in &found {
        if let Place::Directory(field) = reference.place {
            *entry.field_mut(field) = 0;
        }
    }
    if found.iter().any(|found| found.place.index().is_some()) {
        let params = without(doc, id, &found);
        doc.set_params(id, params);
    }
    doc.set_entry(id, entry);
    !found.is_empty()
}

fn without(doc: &Document, id: EntityId, unwanted: &[Reference]) -> Vec<Param> {
    let params = doc.params(id);
    let (fields, mut values) = (catalogue::layout(doc, id, &params).fields, params.to_vec());
    // In these lists a row's position has a meaning, or other counts depend on the rows.
    let positional = matches!(
        doc.entry(id).kind,
        kind::FINITE_ELEMENT
            | kind::NODAL_DISPLACEMENTS
            | kind::BOOLEAN_TREE
            | kind::ATTRIBUTE_DEFINITION
            | kind::PROPERTY
            | kind::ATTRIBUTE_TABLE
            | kind::EDGE_LIST
    );
    let rows_of = |field: &Field| {
        [field.outer, field.group].map(|row| row.and_then(|row| Some((row.count?, row.number))))
    };
    let mut dropped = rustc_hash::FxHashSet::default();
    for (reference, index) in unwanted.iter().filter_map(|found| Some((found, found.place.index()?))) {
        values[index - 1] = Param::Int(0);
        let needed = !matches!(reference.place, Place::Param(_)) || !(positional || reference.rule.optional);
        if let Some(row) = rows_of(&fields[index - 1])[1].filter(|_| needed)
            && dropped.insert(row)
        {
            values[row.0 - 1] = Param::Int(values[row.0 - 1].as_int().unwrap_or(1) - 1);
        }
    }
    let stays = |field: &Field| !rows_of(field).iter().flatten().any(|row| dropped.contains(row));
    values.into_iter().zip(&fields).filter(|(_, field)| stays(field)).map(|(value, _)| value).collect()
}
