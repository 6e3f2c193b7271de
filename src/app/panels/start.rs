//! The page that shows while no file is open.

use std::path::PathBuf;

use eframe::egui::{
    Align, CursorIcon, FontId, Layout, Rect, RichText, Role, ScrollArea, Sense, StrokeKind, Ui, UiBuilder,
    Vec2, WidgetInfo, vec2,
};

use crate::app::action::{Action, Request, Requests};
use crate::app::documents::names;
use crate::app::documents::samples::{SAMPLES, Sample};
use crate::app::widgets::theme::{self, palette};
use crate::app::widgets::{self, Icon, bold, list};

const WIDEST: f32 = 940.0;
const CARD: Vec2 = vec2(280.0, 66.0);
const GAP: f32 = 10.0;
const RECENT_SHOWN: usize = 6;

pub(crate) fn show(ui: &mut Ui, recent: &[PathBuf], requests: &mut Requests) {
    let spare_height = ui.available_height() - if recent.is_empty() { 490.0 } else { 600.0 };
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        let page = ui.available_rect_before_wrap();
        let page = page.shrink2(vec2(((page.width() - WIDEST) / 2.0).max(28.0), 0.0));
        ui.scope_builder(UiBuilder::new().max_rect(page), |ui| {
            ui.add_space((spare_height * 0.35).max(0.0) + 30.0);
            masthead(ui, requests);
            if !recent.is_empty() {
                heading(ui, "Recent");
                grid(ui, &recent[..recent.len().min(RECENT_SHOWN)], 28.0, |ui, rect, path| {
                    requests.extend(recent_row(ui, rect, path).then(|| Request::Open(path.clone())));
                });
            }
            heading(ui, "Samples");
            grid(ui, SAMPLES, CARD.y, |ui, rect, sample| {
                requests.extend(card(ui, rect, sample).then_some(Request::OpenSample(sample)));
            });
            ui.add_space(24.0);
        });
    });
}

fn masthead(ui: &mut Ui, requests: &mut Requests) {
    let palette = palette(ui);
    ui.horizontal(|ui| {
        widgets::logo(ui, 64.0);
        ui.add_space(10.0);
        ui.vertical(|ui| {
            ui.label(RichText::new("igescope").font(theme::bold_font(28.0)).color(palette.strong));
            ui.weak("View, inspect, edit and convert IGES, STEP and DXF files");
        });
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().button_padding = vec2(20.0, 9.0);
            if widgets::primary_button(ui, "Open a file…").clicked() {
                requests.push(Action::Open.into());
            }
            if ui.available_width() > 200.0 {
                ui.add_space(6.0);
                ui.weak("Drop files anywhere, or");
            }
        });
    });
}

fn heading(ui: &mut Ui, title: &str) {
    ui.add_space(26.0);
    ui.label(bold(title).color(palette(ui).weak));
    ui.add_space(4.0);
}

fn grid<'a, T>(ui: &mut Ui, items: &'a [T], height: f32, mut cell: impl FnMut(&Ui, Rect, &'a T)) {
    let columns = (((ui.available_width() + GAP) / (CARD.x + GAP)) as usize).clamp(1, 3);
    let pitch = vec2((ui.available_width() + GAP) / columns as f32, height + GAP * height / CARD.y);
    let (_, area) =
        ui.allocate_space(vec2(ui.available_width(), pitch.y * items.len().div_ceil(columns) as f32));
    for (index, item) in items.iter().enumerate() {
        let corner = area.min + pitch * vec2((index % columns) as f32, (index / columns) as f32);
        cell(ui, Rect::from_min_size(corner.round(), vec2(pitch.x - GAP, height).round()), item);
    }
}

fn recent_row(ui: &Ui, rect: Rect, path: &PathBuf) -> bool {
    let palette = palette(ui);
    let name = names::file_name(path);
    let row = list::row(ui, rect, ui.scope_id().with(path), false, || name.clone());
    widgets::paint_icon(ui.painter(), rect.left_center() + vec2(14.0, 0.0), Icon::File, 15.0, palette.weak);
    let end = list::text(ui, rect.with_min_x(rect.left() + 30.0), &name, palette.accent);
    let folder = names::file_name(path.parent().unwrap_or(path));
    list::text(ui, rect.with_min_x(end + 10.0), &folder, palette.weak);
    row.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(path.to_string_lossy()).clicked()
}

fn card(ui: &Ui, rect: Rect, sample: &Sample) -> bool {
    let palette = palette(ui);
    let card = ui.interact(rect, ui.scope_id().with(sample.file), Sense::click());
    card.widget_info(|| WidgetInfo::labeled(Role::Button, true, sample.title));
    let outline = if card.hovered() || card.has_focus() { palette.accent } else { palette.line };
    ui.painter().rect(rect, 8, palette.raised, (1.0, outline), StrokeKind::Inside);
    let badge = Rect::from_center_size(rect.left_center() + vec2(33.0, 0.0), Vec2::splat(42.0));
    ui.painter().rect_filled(badge, 7, palette.accent.gamma_multiply(0.13));
    widgets::paint_icon(ui.painter(), badge.center(), sample.icon, 22.0, palette.accent);
    let (upper, lower) = rect.shrink(13.0).with_min_x(badge.right() + 12.0).split_top_bottom_at_fraction(0.5);
    list::styled_text(ui, upper, sample.title, theme::bold_font(13.5), palette.strong);
    list::styled_text(ui, lower, sample.shows, FontId::proportional(12.0), palette.weak);
    card.on_hover_cursor(CursorIcon::PointingHand).clicked()
}
