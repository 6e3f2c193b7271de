//! Views (410) as cameras, and drawings (404) as flat scenes.

mod flatten;
mod hidden;
mod looks;
mod outline;
mod overlap;
mod projection;
#[cfg(test)]
mod tests;
mod view;

use glam::{DAffine2, DAffine3, DVec2, DVec3};
use rustc_hash::FxHashSet;

use super::annotation::{Allowance, groups, is_annotation, properties};
use super::layout::MAX_MAGNITUDE;
use super::{ItemKind, Options, Scene};
use crate::iges::{Code, Document, EntityId, Finding, Unit};
use crate::mesh::Tolerance;
use crate::progress::{Cancelled, Progress};
use flatten::Flattener;
pub(crate) use looks::in_view;
pub(crate) use projection::{Perspective, Projection};
pub(crate) use view::View;

/// Paper that is this many times larger than what it shows is a writer's placeholder.
const ROOMIEST: f64 = 100.0;
/// A sheet's own curves turn by at most this, in radians: they are few, and are looked at closely.
const SMOOTH: f64 = 0.08;

/// How many items, and points of each, are enough to tell a plan by.
const PLAN_SAMPLE: usize = 100_000;
const PLAN_SAMPLE_POINTS: usize = 16;

/// A drawing, or one view of a model, as lines on paper.
#[derive(Debug, Clone)]
pub(crate) struct Sheet {
    /// One part, at z = 0, in the drawing's units. Its items keep the entities they came from.
    pub(crate) scene: Scene,
    /// The paper, from the origin; the scene's bounds include it.
    pub(crate) size: Option<DVec2>,
    pub(crate) name: String,
}

/// What becomes of lines that lie behind a face.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum HiddenLines {
    /// Drawn like any other
    #[default]
    Shown,
    /// Left out
    Removed,
    /// Drawn dashed
    Dashed,
}

impl HiddenLines {
    pub(crate) const ALL: [Self; 3] = [Self::Shown, Self::Removed, Self::Dashed];
}

/// What a 404 lists.
struct Contents {
    views: Vec<PlacedView>,
    annotation: Vec<EntityId>,
}

struct PlacedView {
    pointer: i64,
    origin: DVec2,
    angle: f64,
}

pub(crate) fn drawings(doc: &Document) -> Vec<EntityId> {
    doc.ids_of_kind(404).collect()
}

pub(crate) fn views(doc: &Document) -> Vec<EntityId> {
    doc.ids_of_kind(410).collect()
}

/// The drawing's own name, else its sheet number (406/33).
pub(crate) fn drawing_name(doc: &Document, drawing: EntityId) -> Option<String> {
    doc.name(drawing).or_else(|| properties(doc, drawing, 33).next().map(|id| format!("Sheet {}", id.int(2))))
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

fn contents(doc: &Document, drawing: EntityId) -> Contents {
    let params = doc.params(drawing);
    let turned = doc.entry(drawing).form == 1;
    let size = if turned { 4 } else { 3 };
    let place = |at: usize| PlacedView {
        pointer: params.int(at),
        origin: params.vec2(at + 1),
        angle: if turned { params.real(at + 3) } else { 0.0 },
    };
    let views: Vec<_> = groups(&params, 1, 2, size).map(place).collect();
    let count = 2 + views.len() * size;
    let annotation =
        groups(&params, count, count + 1, 1).filter_map(|at| doc.resolve(params.int(at))).collect();
    Contents { views, annotation }
}

/// In IGES 1.0 a lone drawing that lists nothing holds every drafting entity that belongs to no view.
fn implied_annotation(doc: &Document) -> Vec<EntityId> {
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
fn forgotten_annotation(doc: &Document, model: &Scene) -> Vec<EntityId> {
    let is_forgotten = |id: &EntityId| {
        let entry = doc.entry(*id);
        entry.status.is_physically_dependent() && entry.status.usage == 1 && entry.view == 0
    };
    let top_level = model.parts.iter().take(1).flat_map(|part| &part.items);
    let forgotten: Vec<EntityId> = top_level.map(|item| item.owner).filter(is_forgotten).collect();
    if !forgotten.is_empty() && drawings(doc).len() == 1 { forgotten } else { Vec::new() }
}

/// The sheet of a 404, whose views look at `model`.
pub(crate) fn build(
    doc: &Document,
    model: &Scene,
    drawing: EntityId,
    hidden: HiddenLines,
    progress: &Progress,
) -> Result<Sheet, Cancelled> {
    build_within(doc, model, drawing, hidden, &Allowance::default(), progress)
}

/// Several sheets, under one limit on their size.
pub(crate) fn build_all(
    doc: &Document,
    model: &Scene,
    drawings: &[EntityId],
    hidden: HiddenLines,
    progress: &Progress,
) -> Result<Vec<Sheet>, Cancelled> {
    let allowance = Allowance::default();
    let wanted = drawings.iter().take_while(|_| !allowance.is_spent());
    wanted.map(|&drawing| build_within(doc, model, drawing, hidden, &allowance, progress)).collect()
}

fn build_within(
    doc: &Document,
    model: &Scene,
    drawing: EntityId,
    hidden: HiddenLines,
    allowance: &Allowance,
    progress: &Progress,
) -> Result<Sheet, Cancelled> {
    let Contents { views, mut annotation } = contents(doc, drawing);
    if annotation.is_empty() {
        annotation = implied_annotation(doc);
    } else {
        annotation.extend(forgotten_annotation(doc, model));
    }
    let on_sheet: FxHashSet<EntityId> = annotation.iter().copied().collect();
    let own_unit = properties(doc, drawing, 17).next();
    let own_unit =
        own_unit.and_then(|unit| Unit::from_flag(unit.int(2)).or_else(|| unit.text(3).parse().ok()));
    let mm_per_unit = own_unit.map_or(doc.global().mm_per_unit(), Unit::mm);
    let mut flattener = Flattener::new(hidden, doc.global().mm_per_unit() / mm_per_unit, allowance, progress);

    let mut chord: f64 = 0.0;
    for placed in views {
        let Some(id) = doc.resolve(placed.pointer).filter(|&id| doc.entry(id).kind == 410) else {
            let message = format!("D{} is listed as a view but is none", placed.pointer);
            flattener.findings.push(Finding::new(Code::DrawingView, message).on(drawing));
            continue;
        };
        if doc.entry(id).status.is_blanked() || allowance.is_spent() {
            continue;
        }
        let view = View::read(doc, id);
        let mut seen = looks::in_view_within(doc, model, id, allowance);
        if let Some(top) = seen.parts.first_mut() {
            top.items.retain(|item| !on_sheet.contains(&item.owner));
        }
        let placement =
            DAffine2::from_scale_angle_translation(DVec2::splat(view.scale), placed.angle, placed.origin);
        flattener.add(&seen, &view.projection, placement)?;
        flattener.findings.extend(view.findings);
        chord = chord.max(model.tolerance.chord * view.scale);
    }

    annotation.retain(|&id| !doc.entry(id).status.is_blanked());
    if !annotation.is_empty() {
        let options = Options {
            only: Some(annotation),
            angle: model.tolerance.angle.min(SMOOTH),
            ..Options::default()
        };
        let own = super::build(doc, &options, progress)?;
        flattener.hidden = HiddenLines::Shown;
        flattener.add(&own, &Projection::parallel(DAffine3::IDENTITY), DAffine2::IDENTITY)?;
        flattener.findings.extend(own.findings);
        chord = chord.max(own.tolerance.chord);
    }

    let size = properties(doc, drawing, 16)
        .next()
        .map(|size| size.vec2(2))
        .filter(|size| size.min_element() > 0.0 && size.max_element() < MAX_MAGNITUDE);
    let mut scene = flattener.finish(mm_per_unit, Tolerance { chord, ..model.tolerance });
    let drawn = scene.bounds.diagonal();
    let size = size.filter(|size| drawn == 0.0 || size.length() < ROOMIEST * drawn);
    if let Some(size) = size {
        scene.bounds = scene.bounds.with(DVec3::ZERO).with(size.extend(0.0));
    }
    Ok(Sheet {
        scene,
        size,
        name: drawing_name(doc, drawing).unwrap_or_else(|| format!("Drawing {drawing}")),
    })
}

/// `scene` as a line drawing at full size. The edges of faces take the colour of ink, not of paint.
pub(crate) fn of_view(
    scene: &Scene,
    projection: &Projection,
    hidden: HiddenLines,
    name: &str,
    progress: &Progress,
) -> Result<Sheet, Cancelled> {
    let allowance = Allowance::default();
    let mut flattener = Flattener::new(hidden, 1.0, &allowance, progress);
    flattener.add(scene, projection, DAffine2::IDENTITY)?;
    for item in
        flattener.items.iter_mut().filter(|item| matches!(item.kind, ItemKind::Face | ItemKind::Solid))
    {
        item.style.colour = None;
    }
    Ok(Sheet { scene: flattener.finish(scene.mm_per_unit, scene.tolerance), size: None, name: name.into() })
}
