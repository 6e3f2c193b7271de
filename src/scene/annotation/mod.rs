//! Notes, dimensions, hatching and the other drafting entities, as a plotter would draw them.

mod allowance;
mod defined_font;
mod dimension;
mod drafter;
mod flash;
mod font_codes;
mod label;
mod leader;
mod line_font;
mod note;
mod section;
mod subfigure;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::DAffine3;
use rustc_hash::FxHashMap;

use super::style::{Hierarchy, Styles};
use super::{Shape, Style};
use crate::drafting::{Ink, PlacedText};
use crate::iges::{DirectoryEntry, Document, EntityId, Finding, schema};
use crate::mesh::Tolerance;
pub(crate) use allowance::Allowance;
use drafter::Drafter;
pub(crate) use drafter::{groups, properties};
pub(crate) use line_font::{apply_line_font, dash_pattern};

/// What an entity draws, with its own matrix applied.
#[derive(Debug, Default)]
pub(crate) struct Drawn {
    pub(crate) marks: Vec<Mark>,
    pub(crate) findings: Vec<Finding>,
}

#[derive(Debug)]
pub(crate) struct Mark {
    /// The note, leader or witness line whose looks apply if the hierarchy lets them; else the entity itself.
    pub(crate) source: EntityId,
    /// The only view that shows the mark, if it has one of its own.
    pub(crate) view: Option<EntityId>,
    pub(crate) ink: Ink,
    /// If there are any, the ink is their lettering and nothing else.
    pub(crate) texts: Vec<PlacedText>,
}

/// What sets one of a mark's shapes apart from the entity that it belongs to.
#[derive(Debug, Clone)]
pub(crate) struct MarkLooks {
    source: EntityId,
    view: Option<EntityId>,
    /// Whether it ignores the entity's line font.
    pub(crate) solid: bool,
    pub(crate) texts: Option<Arc<[PlacedText]>>,
}

pub(crate) fn is_annotation(entry: &DirectoryEntry) -> bool {
    matches!(
        (entry.kind, entry.form),
        (125 | 202 | 204 | 206 | 208 | 210 | 212..=214 | 216 | 218 | 220 | 222 | 228 | 230, _)
            | (106, 20 | 21 | 31..=38 | 40)
            | (402, 5)
    )
}

pub(crate) fn draw(doc: &Document, id: EntityId, tolerance: Tolerance, allowance: &Allowance) -> Drawn {
    let mut drafter = Drafter::new(doc, tolerance, allowance);
    drafter.entity(id, &DAffine3::IDENTITY);
    drafter.finish()
}

/// Whether a dimension or symbol draws this as one of its own marks. None has parts, so pointers cannot loop.
fn is_part(entry: &DirectoryEntry) -> bool {
    matches!(entry.kind, 106 | 212..=214) && is_annotation(entry)
}

/// What belongs to the entity but is left out by [`draw`], such as a symbol's frame or a hatch's boundary.
pub(crate) fn geometry(doc: &Document, id: EntityId) -> Vec<EntityId> {
    if !matches!(doc.entry(id).kind, 204 | 220 | 228 | 230) {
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
        |&id: &EntityId| doc.entry(id).kind == 212 && doc.entry(id).status.is_physically_dependent();
    if !roots.iter().any(is_borne) {
        return FxHashMap::default();
    }
    let bearers = roots.iter().copied().filter(|id| doc.entry(*id).kind < 300 && !is_borne(id));
    let borne =
        |bearer| doc.back_pointers(bearer).into_iter().filter(is_borne).map(move |note| (note, bearer));
    bearers.flat_map(borne).collect()
}

/// Whether [`attached`] may find anything.
pub(crate) fn may_have_attached(entry: &DirectoryEntry) -> bool {
    matches!(entry.kind, 132 | 420) || entry.label_display != 0
}

/// The text that an entity shows through templates, and its IGES 1.0 label display.
pub(crate) fn attached(doc: &Document, id: EntityId, tolerance: Tolerance, allowance: &Allowance) -> Drawn {
    let mut drafter = Drafter::new(doc, tolerance, allowance);
    drafter.attached(id);
    drafter.finish()
}

/// The strings of a note, or of a dimension's note, with the symbol fonts turned to Unicode.
pub(crate) fn strings(doc: &Document, id: EntityId) -> Vec<String> {
    let note = match doc.entry(id).kind {
        212 | 213 => Some(id),
        208 => doc.resolve(doc.params(id).int(5)),
        202 | 204 | 206 | 210 | 216 | 218 | 220 | 222 | 228 => doc.resolve(doc.params(id).int(1)),
        _ => None,
    };
    note.map(|note| note::strings(doc, note)).unwrap_or_default()
}

impl Mark {
    pub(crate) fn into_shapes(self, matrix: &DAffine3) -> impl Iterator<Item = (Shape, MarkLooks)> + use<> {
        let Self { source, view, ink: Ink { mut lines, mut strokes, mut fill }, texts } = self;
        if *matrix != DAffine3::IDENTITY {
            for point in lines.points_mut().iter_mut().chain(strokes.points_mut()).chain(&mut fill.positions)
            {
                *point = matrix.transform_point3(*point);
            }
            for normal in &mut fill.normals {
                *normal = matrix.transform_vector3(normal.as_dvec3()).normalize_or_zero().as_vec3();
            }
        }
        let lettered = !texts.is_empty();
        let mut texts: Vec<_> = texts.iter().map(|text| text.transformed(matrix)).collect();
        let shapes = [
            (!lines.is_empty()).then(|| (Shape::Lines(Arc::new(lines)), false)),
            (!strokes.is_empty()).then(|| (Shape::Lines(Arc::new(strokes)), true)),
            (!fill.triangles.is_empty()).then(|| (Shape::Mesh(Arc::new(fill)), true)),
        ];
        shapes.into_iter().flatten().map(move |(shape, solid)| {
            (
                shape,
                MarkLooks { source, view, solid, texts: lettered.then(|| std::mem::take(&mut texts).into()) },
            )
        })
    }
}

impl MarkLooks {
    /// `style` is that of `entity`, the dimension or the like that the mark is part of.
    pub(super) fn style(&self, doc: &Document, entity: EntityId, mut style: Style) -> Style {
        if self.source != entity {
            style = Hierarchy::of(doc, entity).apply(style, Styles::default().of(doc, self.source));
        }
        style.view = self.view.or(style.view);
        if self.solid { style.unbroken() } else { style }
    }
}
