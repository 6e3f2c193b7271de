//! Selecting with a box: to the right, what lies wholly inside; to the left, all that shows in it.

use eframe::egui::{Painter, Rect, Shape, Stroke, StrokeKind};
use rustc_hash::FxHashMap;

use super::navigation::Lasso;
use crate::app::view::lens::{Lens, colour};
use crate::app::view::world::{Member, outermost_placing, spot_of};
use crate::iges::EntityId;
use crate::measure::Spot;
use crate::render;
use crate::render::Hit;

impl Lasso {
    pub(super) fn rect(self) -> Rect {
        Rect::from_two_pos(self.from, self.to)
    }

    pub(super) fn takes_touched(self) -> bool {
        self.to.x < self.from.x
    }

    pub(super) fn paint(self, painter: &Painter) {
        let (rect, ink) = (self.rect(), colour(render::HOVER));
        painter.rect_filled(rect, 0, ink.gamma_multiply(0.12));
        if self.takes_touched() {
            let corners =
                [rect.left_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom(), rect.left_top()];
            painter.extend(Shape::dashed_line(&corners, Stroke::new(1.0, ink), 5.0, 3.0));
        } else {
            painter.rect_stroke(rect, 0, (1.0, ink), StrokeKind::Inside);
        }
    }
}

/// A box takes a placed subfigure as a whole, since its faces are those of every other copy too.
fn unit(member: &Member, spot: Spot) -> EntityId {
    outermost_placing(&member.model.scene, spot.instance).unwrap_or(member.model.item(spot).entity)
}

pub(super) fn touched(member: &Member, hits: &[Hit]) -> Vec<EntityId> {
    let mut entities: Vec<_> =
        hits.iter().filter(|hit| hit.layer == 0).map(|hit| unit(member, spot_of(hit))).collect();
    entities.sort_unstable();
    entities.dedup();
    entities
}

/// Includes what lies behind other things, but not what is hidden.
pub(super) fn enclosed(member: &Member, lens: &Lens, rect: Rect) -> Vec<EntityId> {
    let model = &member.model;
    let mut inside = FxHashMap::default();
    for spot in
        model.spots().filter(|&spot| member.marks.shows(&model.scene, spot.instance, model.item(spot)))
    {
        let (placement, points) = (model.world_from_part(spot.instance), model.item(spot).shape.points());
        let is_inside =
            |&point| lens.position(placement.transform_point3(point)).is_some_and(|at| rect.contains(at));
        if !points.is_empty() {
            let so_far = inside.entry(unit(member, spot)).or_insert(true);
            *so_far = *so_far && points.iter().all(is_inside);
        }
    }
    let mut entities: Vec<_> =
        inside.into_iter().filter_map(|(entity, inside)| inside.then_some(entity)).collect();
    entities.sort_unstable();
    entities
}
