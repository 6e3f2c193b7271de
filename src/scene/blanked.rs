//! Files that draw little or nothing because their entities are blanked.

use super::{ItemKind, Scene};
use crate::iges::{DirectoryEntry, Document, EntityId, kind};

/// Why `scene` has no faces, or nothing at all, if that is because `doc` has blanked them.
pub(crate) fn blanking(doc: &Document, scene: &Scene) -> Option<String> {
    let is_face = |kind| matches!(kind, ItemKind::Face | ItemKind::Solid | ItemKind::Element);
    if scene.placed().any(|(_, item)| is_face(item.kind)) {
        return None;
    }
    // A part of something else is often blanked only to leave the say to its owner.
    let own = || blanked(doc).map(|id| doc.entry(id)).filter(|entry| !entry.status.is_physically_dependent());
    let has_faces = |entry: &DirectoryEntry| {
        entry.is_face()
            || entry.is_primitive()
            || matches!(
                entry.kind,
                kind::BOOLEAN_TREE | kind::SOLID_ASSEMBLY | kind::MANIFOLD_SOLID | kind::SHELL
            )
    };
    if own().any(has_faces) {
        Some("every face is blanked, which is how a file says that it is hidden".into())
    } else {
        let is_all = scene.placed().next().is_none() && blanked(doc).next().is_some();
        is_all.then(|| "everything is blanked, which is how a file says that it is hidden".into())
    }
}

/// The blanked entities that could be drawn.
pub(crate) fn blanked(doc: &Document) -> impl Iterator<Item = EntityId> {
    doc.ids().filter(|&id| doc.entry(id).status.is_blanked() && !is_never_drawn(doc.entry(id)))
}

/// Matrices, colours, properties and the like, which many writers blank as a matter of course.
fn is_never_drawn(entry: &DirectoryEntry) -> bool {
    matches!(
        entry.kind,
        kind::MATRIX | kind::DIRECTION | kind::COLOUR | kind::PROPERTY | kind::LINE_FONT | kind::TEXT_FONT
    )
}

/// A copy in which nothing that could be drawn is blanked.
pub(crate) fn unblanked(doc: &Document) -> Document {
    let mut shown = doc.clone();
    for id in blanked(doc) {
        let mut entry = *doc.entry(id);
        entry.status.blank = 0;
        shown.set_entry(id, entry);
    }
    shown
}
