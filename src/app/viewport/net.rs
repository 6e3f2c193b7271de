//! The control points of a spline curve or surface, drawn over the picture.

use eframe::egui::{Painter, Pos2, Rect, StrokeKind, Ui, Vec2};
use glam::DVec3;

use crate::app::view::lens::{Lens, colour};
use crate::app::view::world::Member;
use crate::app::widgets::theme::palette;
use crate::geometry::{Curve, Surface};
use crate::iges::EntityId;
use crate::{render, shapes};

/// Larger nets would be a solid blot.
const MAX_POINTS: usize = 10_000;
/// How many points from the pointer a control point may be.
const REACH: f32 = 6.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Net {
    /// A 126 or a 128.
    pub(crate) entity: EntityId,
    /// The control point to highlight, counted from 0 in the file's order.
    pub(crate) point: Option<usize>,
}

/// A net's points in the world.
#[derive(Default)]
pub(super) struct PlacedNet {
    points: Vec<DVec3>,
    columns: usize,
}

impl PlacedNet {
    pub(super) fn new(Member { model, marks, .. }: &Member, entity: EntityId) -> Option<Self> {
        let document = Some(&model.document).filter(|document| document.contains(entity))?;
        let (points, columns): (Vec<DVec3>, _) =
            match (shapes::curve(document, entity), shapes::surface(document, entity)) {
                (Ok(Curve::Nurbs(curve)), _) => (curve.control_points().collect(), curve.points.len()),
                (_, Ok(Surface::Nurbs(surface))) => {
                    (surface.control_points().collect(), surface.knots[0].point_count())
                }
                _ => return None,
            };
        // A spline that only serves a face or a composite is placed as that is, and that is what is selected.
        let own = model.spots().find(|&spot| model.item(spot).entity == entity);
        let served =
            || model.spots().find(|&spot| marks.selects(&model.scene, spot.instance, model.item(spot)));
        let placement = match own {
            Some(spot) => model.world_from_entity(spot),
            None => served().and_then(|spot| {
                let user = model.item(spot).entity;
                Some(model.world_from_entity(spot)? * shapes::matrix(document, user))
            }),
        };
        let placement = placement.unwrap_or_default();
        (points.len() <= MAX_POINTS).then(|| Self {
            points: points.into_iter().map(|point| placement.transform_point3(point)).collect(),
            columns,
        })
    }

    pub(super) fn point_at(&self, lens: &Lens, pointer: Pos2) -> Option<usize> {
        let distances = self
            .points
            .iter()
            .enumerate()
            .filter_map(|(index, &point)| Some((index, lens.position(point)?.distance(pointer))));
        distances
            .filter(|&(_, distance)| distance <= REACH)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(index, _)| index)
    }

    pub(super) fn paint(
        &self,
        ui: &Ui,
        painter: &Painter,
        lens: &Lens,
        chosen: Option<usize>,
        hovered: Option<usize>,
    ) {
        let palette = palette(ui);
        let stroke = (1.0, palette.accent.gamma_multiply(0.7));
        for row in self.points.chunks(self.columns.max(1)) {
            lens.paint_line(painter, row.iter().copied(), stroke);
        }
        for column in 0..self.columns {
            lens.paint_line(painter, self.points.iter().skip(column).step_by(self.columns).copied(), stroke);
        }
        let size = if self.points.len() > 400 { 3.0 } else { 6.0 };
        let plain = (0..self.points.len()).map(|index| (index, size, palette.raised));
        let marked = [(hovered, render::HOVER), (chosen, render::SELECTION)]
            .map(|(index, fill)| Some((index?, 10.0, colour(fill))));
        for (index, size, fill) in plain.chain(marked.into_iter().flatten()) {
            if let Some(position) = self.points.get(index).and_then(|&point| lens.position(point)) {
                painter.rect(
                    Rect::from_center_size(position, Vec2::splat(size)),
                    1,
                    fill,
                    (1.0, palette.accent),
                    StrokeKind::Middle,
                );
            }
        }
    }
}
