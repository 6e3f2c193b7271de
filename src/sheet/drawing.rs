//! A file's drawings (404): what they list, and which to show first.

use glam::DVec3;

use crate::assembly::annotation::is_annotation;
use crate::iges::{Document, EntityId, form, kind, record};
use crate::scene::{ItemKind, Scene};

/// How many items, and points of each, are enough to tell a plan by.
const PLAN_SAMPLE: usize = 100_000;
const PLAN_SAMPLE_POINTS: usize = 16;

/// What a 404 lists.
pub(super) struct Contents {
    pub(super) views: Vec<record::DrawingView>,
    pub(super) annotation: Vec<EntityId>,
}

pub(crate) fn drawings(doc: &Document) -> Vec<EntityId> {
    doc.ids_of_kind(kind::DRAWING).collect()
}

pub(crate) fn views(doc: &Document) -> Vec<EntityId> {
    doc.ids_of_kind(kind::VIEW).collect()
}

/// The drawing's own name, else its sheet number (406/33).
pub(crate) fn drawing_name(doc: &Document, drawing: EntityId) -> Option<String> {
    doc.name(drawing).or_else(|| {
        doc.property::<record::SheetId>(drawing, form::SHEET_ID).map(|id| format!("Sheet {}", id.number))
    })
}

/// The drawing to show first, if the file is more a drawing than a model.
pub(crate) fn opens_on_sheet(doc: &Document, model: &Scene) -> Option<EntityId> {
    if !model.bounds.is_empty() && crate::dxf::was_saved_in_model(doc) {
        return None;
    }
    let count = |kinds: &[ItemKind]| {
        model.parts.iter().flat_map(|part| &part.items).filter(|item| kinds.contains(&item.kind)).count()
    };
    let faces = count(&[ItemKind::Face, ItemKind::Solid, ItemKind::Element]);
    let drawings = drawings(doc);
    let is_main = |drawing: &EntityId| {
        let Contents { views, annotation } = contents(doc, *drawing);
        // Many writers wrap every model in a drawing of one bare view.
        let laid_out = !annotation.is_empty() || views.len() > 1;
        laid_out && (faces == 0 || annotation.len() >= faces)
    };
    drawings.into_iter().find(is_main)
}

/// Whether the model is an annotated drawing in the plane z = 0, with at most a few things that stand out of it.
pub(crate) fn is_plan(model: &Scene) -> bool {
    let thin = model.bounds.diagonal() * 1e-6;
    let (mut all, mut flat, mut annotated) = (0, 0, false);
    for (instance, item) in model.placed().take(PLAN_SAMPLE) {
        let height = |&point: &DVec3| instance.world_from_part.transform_point3(point).z.abs();
        all += 1;
        flat += usize::from(
            item.shape.points().iter().take(PLAN_SAMPLE_POINTS).all(|point| height(point) <= thin),
        );
        annotated |= item.kind == ItemKind::Annotation;
    }
    annotated && 3 * flat >= 2 * all
}

pub(super) fn contents(doc: &Document, drawing: EntityId) -> Contents {
    let record::Drawing { views, annotations, .. } = doc.record(drawing);
    Contents { views, annotation: annotations.into_iter().filter_map(|link| link.target(doc)).collect() }
}

/// In IGES 1.0 a lone drawing that lists nothing holds every drafting entity that belongs to no view.
pub(super) fn implied_annotation(doc: &Document) -> Vec<EntityId> {
    if !doc.global().is_first_edition() || drawings(doc).len() != 1 {
        return Vec::new();
    }
    let is_loose = |id: &EntityId| {
        let entry = doc.entry(*id);
        is_annotation(entry) && entry.view == 0 && !entry.status.is_physically_dependent()
    };
    doc.ids().filter(is_loose).collect()
}

/// What is flagged as a part of some sheet, but is listed by none. It belongs to a lone drawing.
pub(super) fn forgotten_annotation(doc: &Document, model: &Scene) -> Vec<EntityId> {
    let is_forgotten = |id: &EntityId| {
        let entry = doc.entry(*id);
        entry.status.is_physically_dependent() && entry.status.usage == 1 && entry.view == 0
    };
    let top_level = model.parts.iter().take(1).flat_map(|part| &part.items);
    let forgotten: Vec<EntityId> = top_level.map(|item| item.owner).filter(is_forgotten).collect();
    if !forgotten.is_empty() && drawings(doc).len() == 1 { forgotten } else { Vec::new() }
}
