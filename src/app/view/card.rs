//! The panels that float over the picture.

use eframe::egui::{
    Align, Button, Frame, Layout, Margin, Rect, RichText, ScrollArea, Sense, Sides, Ui, UiBuilder, Vec2,
};

use super::units::Units;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, Icon};
use crate::measure::Reading;

const WIDTH: f32 = 248.0;
/// Between the panels, and to the viewport's edges.
pub(crate) const GAP: f32 = 8.0;
/// How far a tool's panel usually reaches from the viewport's corner.
pub(crate) const USUAL_REACH: Vec2 = Vec2::new(WIDTH + 3.0 * GAP, 300.0);
/// A name and a value with more characters than this go on two lines.
const ROW_CHARACTERS: usize = 34;

/// A panel at the top left of `room` that keeps clicks from the picture. Returns where it is.
pub(crate) fn floating(
    ui: &mut Ui,
    name: &str,
    room: Rect,
    margin: i8,
    content: impl FnOnce(&mut Ui),
) -> Rect {
    let palette = palette(ui);
    let frame = Frame::new().fill(palette.raised).stroke((1.0, palette.line)).corner_radius(7);
    let builder = UiBuilder::new().id_salt(name).max_rect(room).sense(Sense::CLICK | Sense::DRAG);
    let mut panel = ui.new_child(builder.layout(Layout::top_down(Align::Min)));
    frame.inner_margin(Margin::same(margin)).show(&mut panel, content).response.rect
}

/// A tool's panel, which takes its height off the top of `room`. Returns whether its close button was clicked.
pub(crate) fn show(
    ui: &mut Ui,
    room: &mut Rect,
    icon: Icon,
    title: &str,
    content: impl FnOnce(&mut Ui),
) -> bool {
    let mut closed = false;
    let rect = floating(ui, title, *room, 8, |ui| {
        ui.set_width(WIDTH);
        Sides::new().show(
            ui,
            |ui| {
                widgets::icon_label(ui, icon, palette(ui).accent);
                ui.label(widgets::bold(title));
            },
            |ui| {
                closed = widgets::icon_button(ui, Icon::X, &format!("Close {}", title.to_lowercase()), false)
                    .clicked()
            },
        );
        ScrollArea::vertical().min_scrolled_height(40.0).show(ui, content);
    });
    room.min.y = (rect.max.y + GAP).min(room.max.y);
    closed
}

pub(crate) fn text_of(reading: &Reading, units: &Units) -> String {
    format!("{}{}", if reading.exact { "" } else { "≈ " }, units.text(reading.value))
}

/// A name and its value, which a click copies.
pub(crate) fn reading(ui: &mut Ui, reading: &Reading, units: &Units, is_chief: bool) {
    let text = text_of(reading, units);
    let is_long = reading.name.len() + text.chars().count() > ROW_CHARACTERS;
    let value = |ui: &mut Ui| {
        let shown =
            if is_chief { widgets::bold(&text).color(palette(ui).strong) } else { RichText::new(&text) };
        let response = ui.add(Button::new(shown).small().frame_when_inactive(false).truncate());
        let hint = if reading.exact {
            "Click to copy"
        } else {
            "Read off the drawn shape, for want of a true one. Click to copy"
        };
        if response.on_hover_text(hint).clicked() {
            ui.ctx().copy_text(units.digits(reading.value));
        }
    };
    ui.scope(|ui| {
        (
            ui.spacing_mut().button_padding.x,
            ui.spacing_mut().interact_size.y,
            ui.spacing_mut().item_spacing.y,
        ) = (3.0, 16.0, 0.0);
        if is_long {
            ui.weak(reading.name);
        }
        Sides::new().height(16.0).show(ui, |ui| (!is_long).then(|| ui.weak(reading.name)), value);
    });
}

/// The row of a value that is still being worked out.
pub(crate) fn awaited(ui: &mut Ui, name: &str) {
    Sides::new().height(16.0).show(ui, |ui| ui.weak(name), |ui| ui.weak("…"));
}
