//! Views (410) as cameras, and drawings (404) as flat scenes.

mod drawing;
mod edges;
mod flatten;
mod hidden;
mod looks;

mod occlusion;
mod overlap;
mod projection;
#[cfg(test)]
mod tests;
mod view;

use glam::{DAffine2, DAffine3, DVec2, DVec3};
use rustc_hash::FxHashSet;

use crate::assembly::MAX_MAGNITUDE;
use crate::drafting::annotation::Allowance;
use crate::iges::{Code, Document, EntityId, Finding, Unit, form, kind, record};
use crate::mesh::Tolerance;
use crate::progress::{Cancelled, Progress};
use crate::scene::{ItemKind, Options, Scene};
use drawing::{Contents, contents, forgotten_annotation, implied_annotation};
pub(crate) use drawing::{drawing_name, drawings, is_plan, opens_on_sheet, views};
use flatten::Flattener;
pub(crate) use hidden::HiddenLines;
pub(crate) use looks::in_view;
pub(crate) use projection::{Perspective, Projection};
pub(crate) use view::View;

/// Paper that is this many times larger than what it shows is a writer's placeholder.
const ROOMIEST: f64 = 100.0;
/// A sheet's own curves turn by at most this, in radians: they are few, and are looked at closely.
const SMOOTH: f64 = 0.08;

/// A drawing, or one view of a model, as lines on paper.
#[derive(Debug, Clone)]
pub(crate) struct Sheet {
    /// One part, at z = 0, in the drawing's units. Its items keep the entities they came from.
    pub(crate) scene: Scene,
    /// The paper, from the origin; the scene's bounds include it.
    pub(crate) size: Option<DVec2>,
    pub(crate) name: String,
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
    let own_unit = doc.property::<record::DrawingUnits>(drawing, form::DRAWING_UNITS);
    let own_unit = own_unit.and_then(|unit| Unit::from_flag(unit.flag).or_else(|| unit.name.parse().ok()));
    let mm_per_unit = own_unit.map_or(doc.global().mm_per_unit(), Unit::mm);
    let mut flattener = Flattener::new(hidden, doc.global().mm_per_unit() / mm_per_unit, allowance, progress);

    let mut chord: f64 = 0.0;
    for placed in views {
        let Some(id) = placed.view.target_of_kind(doc, kind::VIEW) else {
            let message = format!("D{} is listed as a view but is none", placed.view.value);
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
            DAffine2::from_scale_angle_translation(DVec2::splat(view.scale), placed.rotation, placed.origin);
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
        let own = crate::scene::build(doc, &options, progress)?;
        flattener.hidden = HiddenLines::Shown;
        flattener.add(&own, &Projection::parallel(DAffine3::IDENTITY), DAffine2::IDENTITY)?;
        flattener.findings.extend(own.findings);
        chord = chord.max(own.tolerance.chord);
    }

    let size = doc
        .property::<record::DrawingSize>(drawing, form::DRAWING_SIZE)
        .map(|paper| paper.size)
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
