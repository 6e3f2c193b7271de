//! The toolbar over the picture, and the View menu.

use eframe::egui::{Atom, Button, Popup, Rect, ScrollArea, Separator, Ui, vec2};

use super::{Command, Viewport};
use crate::app::view::card;
use crate::app::view::settings::{MousePreset, ViewSettings};
use crate::app::widgets::menus::{submenu, tick, tighten};
use crate::app::widgets::{self, Icon, icon};
use crate::render::{Colouring, DisplayMode, Quality, StandardView, UpAxis};
use crate::sheet;
use crate::sheet::View;

/// The most of a file's views that the menu lists.
const MAX_VIEWS: usize = 200;

fn choices<T: PartialEq + Copy>(
    ui: &mut Ui,
    chosen: &mut T,
    all: impl IntoIterator<Item = T>,
    name: fn(T) -> &'static str,
) {
    for choice in all {
        if ui.button((tick(*chosen == choice), name(choice))).clicked() {
            *chosen = choice;
        }
    }
}

fn switch(ui: &mut Ui, on: &mut bool, title: &str, hint: &str) {
    *on ^= ui.button((tick(*on), title)).on_hover_text(hint).clicked();
}

fn display_menu(ui: &mut Ui, settings: &mut ViewSettings) {
    let look = &mut settings.look;
    choices(ui, &mut look.mode, DisplayMode::ALL, DisplayMode::name);
    ui.separator();
    switch(ui, &mut look.silhouettes, "Silhouettes", "Outline curved faces");
    switch(ui, &mut look.open_edges, "Open edges", "Mark in red the edges with a face on one side only");
    switch(ui, &mut look.back_faces, "Tint back faces", "Show which faces are inside out");
    switch(ui, &mut look.zebra, "Zebra stripes", "Stripes kink where faces meet without matching curvature");
    ui.separator();
    submenu(ui, true, Icon::Palette, "Colours", |ui| {
        choices(ui, &mut look.colouring, Colouring::ALL, Colouring::name)
    });
    submenu(ui, true, Icon::Triangle, "Mesh quality", |ui| {
        choices(ui, &mut settings.quality, Quality::ALL, Quality::name)
    });
}

impl Viewport {
    fn item(&mut self, ui: &mut Ui, mark: Atom<'static>, title: &str, command: Command) {
        if ui.add(Button::new((mark, title)).shortcut_text(command.shortcut(ui))).clicked() {
            self.queue(command);
        }
    }

    fn tool(&mut self, ui: &mut Ui, glyph: Icon, title: &str, command: Command, lit: bool) {
        if widgets::icon_button(ui, glyph, &format!("{title} ({})", command.shortcut(ui)), lit).clicked() {
            self.queue(command);
        }
    }

    fn named_tool(&mut self, ui: &mut Ui, glyph: Icon, title: &str, command: Command, lit: bool) {
        let name = format!("{title} ({})", command.shortcut(ui));
        ui.spacing_mut().button_padding = vec2(6.0, 4.0);
        if ui
            .add(Button::selectable(lit, (icon(glyph), title)))
            .accessible_name(&name)
            .on_hover_text(&name)
            .clicked()
        {
            self.queue(command);
        }
    }

    fn views_menu(&mut self, ui: &mut Ui) {
        for view in StandardView::ALL {
            self.item(ui, tick(false), view.name(), Command::Standard(view));
        }
        let Some(document) = self.world.own().map(|model| model.document.clone()) else { return };
        let views = sheet::views(&document);
        if views.is_empty() {
            return;
        }
        ui.separator();
        self.item(ui, tick(self.file_view.is_none()), "Whole model", Command::FileView(None));
        ScrollArea::vertical().max_height(260.0).show(ui, |ui| {
            for id in views.into_iter().take(MAX_VIEWS) {
                let name: String = View::read(&document, id).name.chars().take(40).collect();
                self.item(
                    ui,
                    tick(self.file_view == Some(id)),
                    &format!("{name} ({id})"),
                    Command::FileView(Some(id)),
                );
            }
        });
    }

    /// Returns where it is.
    pub(super) fn toolbar(&mut self, ui: &mut Ui, room: Rect, settings: &mut ViewSettings) -> Rect {
        let popup = |ui: &mut Ui, glyph, title: &str, content: &mut dyn FnMut(&mut Ui)| {
            Popup::menu(&widgets::icon_button(ui, glyph, title, false)).gap(6.0).show(|ui| {
                tighten(ui);
                content(ui);
            });
        };
        card::floating(ui, "toolbar", room, 3, |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.horizontal(|ui| {
                let is_model = self.world.paper.is_none();
                self.tool(ui, Icon::Scan, "Fit", Command::Fit, false);
                if is_model {
                    popup(ui, Icon::Box, "Views", &mut |ui| self.views_menu(ui));
                    self.tool(
                        ui,
                        Icon::Cone,
                        "Perspective",
                        Command::Perspective,
                        self.navigator.goal().perspective,
                    );
                }
                popup(ui, Icon::Blend, "Display", &mut |ui| display_menu(ui, settings));
                ui.add(Separator::default().spacing(8.0).shrink(3.0));
                self.named_tool(ui, Icon::Ruler, "Measure", Command::Measure, self.measuring.is_some());
                if is_model {
                    self.named_tool(ui, Icon::Slice, "Section", Command::Section, self.sectioning.is_some());
                    self.named_tool(
                        ui,
                        Icon::Thermometer,
                        "Analyse",
                        Command::Analyse,
                        self.analysis.is_some(),
                    );
                }
            });
        })
    }

    /// The content of the View menu.
    pub(crate) fn menu_ui(&mut self, ui: &mut Ui, settings: &mut ViewSettings) {
        let is_model = self.world.paper.is_none();
        self.item(ui, icon(Icon::Scan), "Fit", Command::Fit);
        self.item(ui, icon(Icon::ZoomIn), "Zoom to selection", Command::ZoomToSelection);
        ui.add_enabled_ui(is_model, |ui| {
            submenu(ui, true, Icon::Box, "Look from", |ui| self.views_menu(ui));
            self.item(ui, tick(self.navigator.goal().perspective), "Perspective", Command::Perspective);
        });
        submenu(ui, true, Icon::Blend, "Display", |ui| display_menu(ui, settings));
        ui.separator();
        self.item(ui, icon(Icon::Ruler), "Measure", Command::Measure);
        ui.add_enabled_ui(is_model, |ui| self.item(ui, icon(Icon::Slice), "Section", Command::Section));
        ui.add_enabled_ui(is_model, |ui| self.item(ui, icon(Icon::Thermometer), "Analyse", Command::Analyse));
        ui.separator();
        submenu(ui, true, Icon::Axis3d, "Up axis", |ui| {
            choices(ui, &mut settings.up, [UpAxis::Z, UpAxis::Y], |up| {
                if up == UpAxis::Z { "Z up" } else { "Y up" }
            });
        });
        submenu(ui, true, Icon::Mouse, "Mouse", |ui| {
            choices(ui, &mut settings.mouse, MousePreset::ALL, MousePreset::name);
            ui.separator();
            switch(
                ui,
                &mut settings.reverse_wheel,
                "Reverse the wheel",
                "Zoom in by turning the wheel towards you",
            );
        });
    }
}
