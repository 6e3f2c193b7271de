//! The handle on a section plane, and the tool's panel.

use std::sync::Arc;

use eframe::egui::{
    Align, Button, Color32, CursorIcon, DragValue, Layout, Painter, Rect, RichText, Role, Sense,
};
use eframe::egui::{Shape, Slider, SliderClamping, Stroke, Ui, Vec2, WidgetInfo, vec2};
use glam::DVec3;

use super::{Knife, MAX_PLANES, Sectioning};
use crate::app::view::card;
use crate::app::view::content::Event;
use crate::app::view::lens::Lens;
use crate::app::view::units::Units;
use crate::app::view::world::World;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, Icon};
use crate::geometry::Bounds;
use crate::measure::{Reading, Section, Value};
use crate::render::UpAxis;

const HANDLE_RADIUS: f32 = 7.0;
const ARROW_LENGTH: f32 = 26.0;

impl Knife {
    /// The positions between which the plane meets `bounds`.
    fn range(&self, bounds: &Bounds) -> (f64, f64) {
        let (middle, reach) = (
            self.axis.dot(bounds.centre()) - self.base.unwrap_or(0.0),
            self.axis.abs().dot(bounds.size()) / 2.0,
        );
        (middle - reach, middle + reach)
    }
}

impl Sectioning {
    /// Draws the active plane's frame, with a handle that slides it.
    pub(crate) fn handle(
        &mut self,
        ui: &Ui,
        painter: &Painter,
        lens: &Lens,
        bounds: &Bounds,
        units: &Units,
        up: UpAxis,
    ) {
        let knife = &mut self.knives[self.active];
        let (plane, ink) = (knife.plane(up), palette(ui).accent);
        let [x, y] = [plane.x, plane.y]
            .map(|axis| axis * (axis.abs().dot(bounds.size()) / 2.0 + bounds.diagonal() * 0.03));
        let centre = plane.point(plane.project(bounds.centre()));
        lens.paint_line(
            painter,
            [x + y, y - x, -x - y, x - y, x + y].map(|corner| centre + corner),
            (1.2, ink.gamma_multiply(0.8)),
        );

        // On the frame the handle covers nothing of the cut; it moves in when the frame is out of sight.
        let in_sight = |point: DVec3| {
            Some((point, lens.position(point).filter(|&at| lens.rect.shrink(16.0).contains(at))?))
        };
        let places = [
            centre + x,
            centre - y,
            centre + y,
            centre - x,
            centre,
            plane.point(plane.project(lens.camera.target)),
        ];
        let id = ui.scope_id().with("section handle");
        let held = ui
            .ctx()
            .is_being_dragged(id)
            .then(|| ui.data(|data| data.get_temp::<(usize, f64)>(id)))
            .flatten();
        let Some(place) = held
            .map(|(place, _)| place)
            .or_else(|| places.iter().position(|&point| in_sight(point).is_some()))
        else {
            return;
        };
        let Some((at, ahead)) = lens
            .position(places[place])
            .zip(lens.position(places[place] + knife.axis * lens.point_size() * 50.0))
        else {
            return;
        };
        // Seen end on, the axis has no direction on screen, and dragging up and down serves.
        let along =
            Some((ahead - at) / 50.0).filter(|along| along.length() > 0.15).unwrap_or(vec2(0.0, -1.0));
        let tips = [-1.0, 1.0].map(|side| at + along.normalized() * side * ARROW_LENGTH);
        let response =
            ui.interact(Rect::from_two_pos(tips[0], tips[1]).expand(HANDLE_RADIUS + 2.0), id, Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Section handle"));
        let start = held.map_or(knife.position, |(_, start)| start);
        ui.data_mut(|data| data.insert_temp(id, (place, start)));
        if let Some(moved) =
            response.total_drag_delta().filter(|moved| response.dragged() && *moved != Vec2::ZERO)
        {
            let position = start + f64::from(moved.dot(along) / along.length_sq()) * lens.point_size();
            // Round positions, as fine as the pointer can tell apart.
            let step =
                10_f64.powf((lens.point_size() * units.per_world * 2.0).log10().floor()) / units.per_world;
            let (least, most) = knife.range(bounds);
            knife.position = ((position / step).round() * step).max(least).min(most);
        }
        let ink = if response.hovered() || response.dragged() {
            ink.lerp_to_gamma(palette(ui).strong, 0.35)
        } else {
            ink
        };
        painter.line_segment(tips, (2.5, ink));
        for tip in tips {
            let back = (at - tip).normalized() * 9.0;
            let head = vec![
                tip - back * 0.4,
                tip + back * 0.7 - back.rot90() * 0.6,
                tip + back * 0.7 + back.rot90() * 0.6,
            ];
            painter.add(Shape::convex_polygon(head, ink, Stroke::NONE));
        }
        painter.circle(at, HANDLE_RADIUS, ink, (1.5, Color32::WHITE));
        response.on_hover_and_drag_cursor(CursorIcon::Grab);
    }

    pub(crate) fn panel(
        &mut self,
        ui: &mut Ui,
        world: &World,
        lens: &Lens,
        units: &Units,
        up: UpAxis,
    ) -> Option<Event> {
        let bounds = world.shown;
        if self.knives.len() > 1 {
            let names = [(0, "Plane 1"), (1, "Plane 2"), (2, "Plane 3")];
            widgets::segments(ui, &mut self.active, &names[..self.knives.len()]);
        }
        self.direction(ui, &bounds, lens);
        self.position(ui, &bounds, units);
        if self.wants_face {
            ui.label(
                RichText::new("Click a flat face to cut along it, or a round one to cut through its axis.")
                    .size(12.0)
                    .weak(),
            );
        }
        self.values(ui, units);
        let mut event = None;
        ui.horizontal(|ui| {
            let outline = self.outline.get().filter(|outline| !outline.items.is_empty());
            let export = ui.add_enabled(
                outline.is_some(),
                Button::new((widgets::icon(Icon::FileOutput), "Export outline…")),
            );
            if let Some((outline, own)) = outline.zip(world.own()).filter(|_| export.clicked()) {
                event =
                    Some(Event::ExportOutline(Arc::new(Section::scene(outline.items.clone(), &own.scene))));
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if self.knives.len() < MAX_PLANES
                    && widgets::icon_button(ui, Icon::Plus, "Add a plane", false).clicked()
                {
                    self.add_plane(&bounds, lens, up);
                }
                if self.knives.len() > 1
                    && widgets::icon_button(ui, Icon::Trash2, "Remove this plane", false).clicked()
                {
                    self.knives.remove(self.active);
                    self.active = self.active.min(self.knives.len() - 1);
                }
            });
        });
        event
    }

    fn direction(&mut self, ui: &mut Ui, bounds: &Bounds, lens: &Lens) {
        let knife = &mut self.knives[self.active];
        let before = Some(knife.axis).filter(|_| knife.base.is_none() && !self.wants_face);
        let mut chosen = before;
        let choices = [(Some(DVec3::X), "X"), (Some(DVec3::Y), "Y"), (Some(DVec3::Z), "Z"), (None, "Face")];
        widgets::segments(ui, &mut chosen, &choices);
        if chosen != before {
            self.wants_face = chosen.is_none();
            *knife = chosen.map_or(*knife, |axis| Knife::along(axis, bounds, lens));
        }
    }

    fn position(&mut self, ui: &mut Ui, bounds: &Bounds, units: &Units) {
        let knife = &mut self.knives[self.active];
        let (least, most) = knife.range(bounds);
        let mut shown = knife.position * units.per_world;
        ui.horizontal(|ui| {
            ui.spacing_mut().slider_width = 112.0;
            let range = least * units.per_world..=most * units.per_world;
            let slid = ui.add(
                Slider::new(&mut shown, range)
                    .show_value(false)
                    .clamping(SliderClamping::Never)
                    .trailing_fill(false),
            );
            let field = DragValue::new(&mut shown)
                .speed((most - least) * units.per_world / 400.0)
                .fixed_decimals(units.decimals);
            let typed = ui.add_sized([98.0, 22.0], field.suffix(format!(" {}", units.unit.symbol())));
            if (slid.accessible_name("Slide the plane").changed()
                | typed.accessible_name("Position").changed())
                && shown.is_finite()
            {
                knife.position = shown / units.per_world;
            }
            knife.flipped ^=
                widgets::icon_button(ui, Icon::ArrowLeftRight, "Keep the other side", false).clicked();
        });
    }

    fn values(&self, ui: &mut Ui, units: &Units) {
        if let Some(failure) = self.cuts.failure().or(self.outline.failure()) {
            return widgets::error(ui, format!("The cut could not be made: {failure}"));
        }
        // The rows stay while the values are on their way, or the panel would jump under the pointer.
        let outline = self.outline.get();
        let rows = [
            ("Cut area", outline.map(|it| Value::Area(it.area))),
            ("Outline length", outline.map(|it| Value::Length(it.length))),
        ];
        for (name, value) in rows {
            match value.zip(outline) {
                Some((value, outline)) => {
                    card::reading(ui, &Reading { name, value, exact: outline.exact }, units, false)
                }
                None => card::awaited(ui, name),
            }
        }
    }
}
