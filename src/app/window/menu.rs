//! The menu bar and its tool buttons.

use eframe::egui::{Align, Layout, MenuBar, Ui, vec2};

use crate::app::App;
use crate::app::action::{Action, Request, Requests};
use crate::app::documents::{names, samples};
use crate::app::panels::offer::Offer;
use crate::app::settings::ThemeChoice;
use crate::app::widgets::menus::{menu, submenu, tick};
use crate::app::widgets::{Icon, icon};

impl App {
    pub(crate) fn menu_bar(&mut self, ui: &mut Ui, requests: &mut Requests) {
        use Action::*;
        MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding = vec2(9.0, 4.0);
            ui.spacing_mut().item_spacing.x = 2.0;
            menu(ui, "File", |ui| self.file_menu(ui, requests));
            menu(ui, "Edit", |ui| edit_menu(ui, &mut self.offer(requests)));
            menu(ui, "Select", |ui| {
                for actions in [&[Find, SelectAll, Deselect][..], &[SelectParent, Back, Forward]] {
                    self.offer(requests).items(ui, actions);
                    ui.separator();
                }
                self.offer(requests).items(ui, &[Hide, Isolate, SeeThrough, ShowAll]);
            });
            ui.add_enabled_ui(!self.tabs.is_empty(), |ui| {
                menu(ui, "View", |ui| {
                    if let Some(tab) = self.tabs.get_mut(self.active) {
                        tab.stage.viewport().menu_ui(ui, &mut self.settings.view);
                    }
                });
            });
            menu(ui, "Window", |ui| self.window_menu(ui, requests));
            menu(ui, "Help", |ui| self.offer(requests).items(ui, &[Shortcuts, About]));

            let mut offer = self.offer(requests);
            let groups = [&[Open, Save, Export][..], &[Undo, Redo], &[Transform, Duplicate, Delete]];
            for actions in groups.into_iter().chain([&[Hide, Isolate, ShowAll][..]]) {
                ui.add(eframe::egui::Separator::default().spacing(14.0).shrink(3.0));
                actions.iter().for_each(|&action| offer.button(ui, action, false));
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let (layout, open) = (&self.settings.layout, !self.tabs.is_empty());
                offer.button(ui, ToggleInspector, open && layout.inspector.shown);
                offer.button(ui, ToggleDock, open && layout.dock.shown);
                offer.button(ui, ToggleBrowser, open && layout.browser.shown);
            });
        });
    }

    fn offer<'a>(&'a self, requests: &'a mut Requests) -> Offer<'a> {
        Offer { file: self.file(), requests }
    }

    fn file_menu(&mut self, ui: &mut Ui, requests: &mut Requests) {
        use Action::*;
        self.offer(requests).items(ui, &[New, Open]);
        let recent = &mut self.settings.recent;
        submenu(ui, !recent.is_empty(), Icon::History, "Open recent", |ui| {
            for path in recent.iter() {
                if ui.button(names::file_name(path)).on_hover_text(path.to_string_lossy()).clicked() {
                    requests.push(Request::Open(path.clone()));
                }
            }
            ui.separator();
            if ui.button("Clear the list").clicked() {
                recent.clear();
            }
        });
        submenu(ui, true, Icon::Shapes, "Open sample", |ui| {
            for sample in samples::SAMPLES {
                if ui.button((icon(sample.icon), sample.title)).clicked() {
                    requests.push(Request::OpenSample(sample));
                }
            }
        });
        let mut offer = self.offer(requests);
        offer.items(ui, &[NextFile, PreviousFile, Reload]);
        for actions in [&[Save, SaveAs, SaveSelection][..], &[Import, Export], &[Close, Quit]] {
            ui.separator();
            offer.items(ui, actions);
        }
    }

    fn window_menu(&mut self, ui: &mut Ui, requests: &mut Requests) {
        use Action::*;
        self.offer(requests).items(ui, &[ToggleBrowser, ToggleInspector, ToggleDock]);
        ui.separator();
        self.offer(requests).items(ui, &[NextTab, PreviousTab]);
        submenu(ui, self.tabs.len() > 1, Icon::Blend, "Overlay with", |ui| {
            let Some(active) = self.tabs.get(self.active) else { return };
            for other in self.tabs.iter().filter(|other| other.id != active.id) {
                let name = format!("Overlay {}", other.file.name);
                let button = ui.button((tick(active.overlays.contains(&other.id)), &other.file.name));
                if button.accessible_name(name).clicked() {
                    requests.push(Request::ToggleOverlay(other.id));
                }
            }
        });
        ui.separator();
        submenu(ui, true, Icon::SunMoon, "Theme", |ui| {
            use ThemeChoice::*;
            for (theme, title) in [(System, "As the system"), (Light, "Light"), (Dark, "Dark")] {
                if ui.button((tick(self.settings.theme == theme), title)).clicked() {
                    self.settings.theme = theme;
                }
            }
        });
        submenu(ui, true, Icon::ALargeSmall, "Interface size", |ui| {
            for percent in [80, 90, 100, 110, 125, 150, 200] {
                let zoom = percent as f32 / 100.0;
                if ui.button((tick((ui.zoom_factor() - zoom).abs() < 0.01), format!("{percent}%"))).clicked()
                {
                    ui.set_zoom_factor(zoom);
                }
            }
        });
    }
}

fn edit_menu(ui: &mut Ui, offer: &mut Offer) {
    use Action::*;
    offer.items(ui, &[Undo, Redo]);
    ui.separator();
    offer.colour_menu(ui);
    offer.items(ui, &[Rename, SetLevel, Blank, Unblank]);
    ui.separator();
    offer.items(ui, &[Transform, Duplicate, Group, Ungroup, Delete]);
    ui.separator();
    submenu(ui, offer.file.is_some(), Icon::Plus, "Add", |ui| {
        offer.items(ui, &[AddPoint, AddLine, AddArc, AddNote]);
    });
    offer.items(ui, &[Units]);
}
