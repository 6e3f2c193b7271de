//! From an entity to the layout of its type.

use super::field::Field;
use super::typed::TypeLayout;
use super::walk::{Purpose, RecordLayout, Walk, definition_of};
use super::{annotation, associativities, curves, definitions, elements, properties, solids, surfaces};
use crate::iges::{Document, EntityId, Family, Params, kind};

pub(super) fn layout_of(kind: i32) -> Option<TypeLayout> {
    match kind::family(kind) {
        Family::Null => Some(TypeLayout::Numbers(|w| w.unknown())),
        Family::Point if kind == kind::NODE => elements::layout_of(kind),
        Family::Point | Family::Curve | Family::CopiousData | Family::Orientation | Family::Flash => {
            curves::layout_of(kind)
        }
        Family::Face if kind == kind::FACE => solids::layout_of(kind),
        Family::Surface | Family::AnalyticSurface | Family::Trim | Family::Face => surfaces::layout_of(kind),
        Family::Topology | Family::Primitive | Family::Solid => solids::layout_of(kind),
        Family::Analysis => elements::layout_of(kind),
        Family::Callout | Family::Hatch => annotation::layout_of(kind),
        Family::Definition | Family::Instance | Family::MacroInstance => definitions::layout_of(kind),
        Family::Structure => match kind {
            kind::ASSOCIATIVITY => Some(TypeLayout::Mixed(associativities::instance)),
            kind::PROPERTY => Some(TypeLayout::Mixed(properties::property)),
            _ => annotation::layout_of(kind).or_else(|| definitions::layout_of(kind)),
        },
        Family::Unknown => None,
    }
}

/// Every parameter of the entity, named.
pub(crate) fn fields(doc: &Document, id: EntityId) -> Vec<Field> {
    layout(doc, id, &doc.params(id)).fields
}

/// `params` are the entity's own, which callers often have parsed already.
pub(crate) fn layout(doc: &Document, id: EntityId, params: &Params) -> RecordLayout {
    walk(doc, id, params, Purpose::NameFields)
}

pub(super) fn walk(doc: &Document, id: EntityId, params: &Params, purpose: Purpose) -> RecordLayout {
    let mut walk = Walk::new(doc, id, params, purpose);
    match layout_of(walk.entry.kind) {
        Some(TypeLayout::Numbers(layout) | TypeLayout::Mixed(layout)) => layout(&mut walk),
        None => walk.unknown(),
    }
    walk.finish()
}

/// Whether the schema can find all of the entity's pointers.
pub(crate) fn is_understood(doc: &Document, id: EntityId) -> bool {
    let entry = doc.entry(id);
    let defined_by = |kind| definition_of(doc, entry, kind).is_some();
    match (entry.kind, entry.form) {
        (kind::ASSOCIATIVITY, 1..=16 | 18..=21) | (kind::PROPERTY, 1..=36) => true,
        (kind::ASSOCIATIVITY, _) => defined_by(kind::ASSOCIATIVITY_DEFINITION),
        // The text of a macro may hold pointers as plain numbers.
        (kind::MACRO_DEFINITION | kind::PROPERTY, _) => false,
        (kind::ATTRIBUTE_TABLE, _) => defined_by(kind::ATTRIBUTE_DEFINITION),
        _ if entry.is_macro_instance() => defined_by(kind::MACRO_DEFINITION),
        _ => entry.family() != Family::Unknown,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_type_has_a_layout() {
        let lacking = kind::TYPES.iter().map(|known| known.number).find(|&kind| layout_of(kind).is_none());
        assert_eq!(lacking, None);
    }
}
