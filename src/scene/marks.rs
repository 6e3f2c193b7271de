//! The marks of annotation as a scene's shapes.

use std::sync::Arc;

use glam::DAffine3;

use super::model::Shape;
use crate::assembly::Style;
use crate::assembly::style::{Hierarchy, Styles};
use crate::drafting::annotation::Mark;
use crate::drafting::{Ink, PlacedText};
use crate::iges::{Document, EntityId};

/// What sets one of a mark's shapes apart from the entity that it belongs to.
#[derive(Debug, Clone)]
pub(crate) struct MarkLooks {
    source: EntityId,
    view: Option<EntityId>,
    /// Whether it ignores the entity's line font.
    pub(crate) solid: bool,
    pub(crate) texts: Option<Arc<[PlacedText]>>,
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
