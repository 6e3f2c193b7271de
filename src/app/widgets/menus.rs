//! What all menus are made of.

use eframe::egui::{Atom, Ui, vec2};

use super::{Icon, icon};

pub(crate) fn tighten(ui: &mut Ui) {
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.spacing_mut().button_padding = vec2(6.0, 3.0);
    ui.spacing_mut().icon_spacing = 8.0;
}

pub(crate) fn menu(ui: &mut Ui, title: &str, content: impl FnOnce(&mut Ui)) {
    ui.menu_button(title, |ui| {
        tighten(ui);
        content(ui);
    });
}

pub(crate) fn submenu(ui: &mut Ui, enabled: bool, glyph: Icon, title: &str, content: impl FnOnce(&mut Ui)) {
    ui.add_enabled_ui(enabled, |ui| {
        ui.menu_button((icon(glyph), title), |ui| {
            tighten(ui);
            content(ui);
        })
    });
}

pub(crate) fn tick(ticked: bool) -> Atom<'static> {
    if ticked { icon(Icon::Check) } else { Atom::paint(vec2(16.0, 16.0), |_, _| ()) }
}
