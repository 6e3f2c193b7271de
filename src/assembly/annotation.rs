//! Which entities are drawn as annotation, and what belongs to them.

use rustc_hash::FxHashMap;

use crate::iges::{DirectoryEntry, Document, EntityId, Family, form, kind, schema};

pub(crate) fn is_annotation(entry: &DirectoryEntry) -> bool {
    match entry.family() {
        Family::Callout | Family::Hatch | Family::Flash => true,
        Family::CopiousData => matches!(
            entry.form,
            form::CENTRE_LINE | form::CENTRE_LINE_THROUGH_CIRCLES | form::FIRST_SECTION_LINES
                ..=form::LAST_SECTION_LINES | form::WITNESS_LINE
        ),
        _ => entry.is(kind::ASSOCIATIVITY, form::LABEL_DISPLAY),
    }
}

/// Whether a dimension or symbol draws this as one of its own marks. None has parts, so pointers cannot loop.
pub(crate) fn is_part(entry: &DirectoryEntry) -> bool {
    (entry.is_note() || matches!(entry.kind, kind::COPIOUS_DATA | kind::LEADER)) && is_annotation(entry)
}

/// What belongs to the entity but is not one of its marks, such as a symbol's frame or a hatch's boundary.
pub(super) fn geometry(doc: &Document, id: EntityId) -> Vec<EntityId> {
    if !matches!(
        doc.entry(id).kind,
        kind::CURVE_DIMENSION | kind::POINT_DIMENSION | kind::SYMBOL | kind::SECTIONED_AREA
    ) {
        return Vec::new();
    }
    // What stands alone is drawn anyway.
    let belongs = |entry: &DirectoryEntry| entry.status.is_physically_dependent() || is_annotation(entry);
    let children = schema::children(doc, id).into_iter().map(|pointer| pointer.target);
    children.filter(|&child| belongs(doc.entry(child)) && !is_part(doc.entry(child))).collect()
}

/// For each dependent note among `roots`, the other root whose trailing pointers claim it.
pub(super) fn note_bearers(doc: &Document, roots: &[EntityId]) -> FxHashMap<EntityId, EntityId> {
    let is_borne =
        |&id: &EntityId| doc.entry(id).kind == kind::NOTE && doc.entry(id).status.is_physically_dependent();
    if !roots.iter().any(is_borne) {
        return FxHashMap::default();
    }
    let bearers = roots.iter().copied().filter(|id| doc.entry(*id).is_placed() && !is_borne(id));
    let borne =
        |bearer| doc.back_pointers(bearer).into_iter().filter(is_borne).map(move |note| (note, bearer));
    bearers.flat_map(borne).collect()
}

/// Whether it may show text through a template, or an IGES 1.0 label display.
pub(super) fn may_have_attached(entry: &DirectoryEntry) -> bool {
    matches!(entry.kind, kind::CONNECT_POINT | kind::NETWORK_INSTANCE) || entry.label_display != 0
}
