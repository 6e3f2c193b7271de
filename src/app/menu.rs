//! The menu bar, its tool buttons and the context menu.

use eframe::egui::containers::menu::{MenuConfig, SubMenuButton};
use eframe::egui::{Align, Atom, Button, Layout, MenuBar, PopupCloseBehavior, Ui, vec2};

use super::action::{Action, Request, Requests};
use super::file::OpenFile;
use super::settings::ThemeChoice;
use super::widgets::{self, Icon, icon};
use super::{App, colour, picker, samples, viewport};

/// Draws actions as menu items or buttons, enabled as the active file allows.
pub(super) struct Offer<'a> {
    pub(super) file: Option<&'a OpenFile>,
    pub(super) requests: &'a mut Requests,
}

pub(super) fn is_enabled(action: Action, file: Option<&OpenFile>) -> bool {
    use Action::*;
    let Some(file) = file else { return matches!(action, New | Open | Quit | Shortcuts | About) };
    let selected = file.selection.entities();
    match action {
        NextFile | PreviousFile | Reload => file.path.is_some(),
        Undo => file.history.undo_title().is_some(),
        Redo => file.history.redo_title().is_some(),
        Back => file.selection.can_step(false),
        Forward => file.selection.can_step(true),
        ShowAll => file.hides_something(),
        Ungroup => selected.iter().take(1000).any(|&id| file.document().entry(id).is_group()),
        SelectParent => file
            .outline
            .get()
            .is_some_and(|outline| selected.iter().take(1000).any(|&id| outline.parent(id).is_some())),
        SaveSelection | Rename | SetLevel | Blank | Unblank | Transform | Duplicate | Group | Delete
        | Hide | Isolate => !selected.is_empty(),
        _ => true,
    }
}

impl Offer<'_> {
    fn title(&self, action: Action) -> String {
        let step = self.file.and_then(|file| match action {
            Action::Undo => file.history.undo_title(),
            Action::Redo => file.history.redo_title(),
            _ => None,
        });
        let title = action.face().1;
        step.map_or(title.into(), |step| format!("{title} {step}"))
    }

    fn items(&mut self, ui: &mut Ui, actions: &[Action]) {
        for &action in actions {
            let shortcut = action.shortcut(ui.ctx()).unwrap_or_default();
            let title = self.title(action);
            let button =
                Button::new((icon(action.face().0), &title)).shortcut_text(format!("    {shortcut}"));
            if ui.add_enabled(is_enabled(action, self.file), button).accessible_name(title).clicked() {
                self.requests.push(action.into());
                ui.close();
            }
        }
    }

    pub(super) fn button(&mut self, ui: &mut Ui, action: Action, lit: bool) {
        let title = self.title(action);
        let title = title.trim_end_matches('…');
        let name = action.shortcut(ui.ctx()).map_or(title.into(), |keys| format!("{title} ({keys})"));
        ui.add_enabled_ui(is_enabled(action, self.file), |ui| {
            if widgets::icon_button(ui, action.face().0, &name, lit).on_disabled_hover_text(&name).clicked() {
                self.requests.push(action.into());
            }
        });
    }

    fn colour_menu(&mut self, ui: &mut Ui) {
        let selected = self.file.filter(|file| !file.selection.entities().is_empty());
        ui.add_enabled_ui(selected.is_some(), |ui| {
            let config = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
            SubMenuButton::new((icon(Icon::Palette), "Colour")).config(config).ui(ui, |ui| {
                if let Some(file) = selected {
                    self.requests.extend(colour::chooser(ui, file.document(), file.selection.entities()));
                }
            });
        });
    }

    /// `more` adds items that only the viewport has.
    pub(super) fn context_menu(&mut self, ui: &mut Ui, more: impl FnOnce(&mut Ui, &mut Requests)) {
        use Action::*;
        tighten(ui);
        // The menu is measured before the click has changed the selection, and so its items.
        ui.set_min_width(236.0);
        if self.file.is_none_or(|file| file.selection.entities().is_empty()) {
            view_item(ui, self.requests, Icon::Scan, "Fit", viewport::Command::Fit);
            return self.items(ui, &[ShowAll, SelectAll]);
        }
        view_item(ui, self.requests, Icon::ZoomIn, "Zoom to selection", viewport::Command::ZoomToSelection);
        more(ui, self.requests);
        self.items(ui, &[SelectParent]);
        ui.separator();
        self.items(ui, &[Hide, Isolate, ShowAll]);
        ui.separator();
        self.colour_menu(ui);
        self.items(ui, &[Rename, Transform, Duplicate, Group, Delete]);
        ui.separator();
        self.items(ui, &[SaveSelection]);
    }
}

pub(super) fn view_item(
    ui: &mut Ui,
    requests: &mut Requests,
    glyph: Icon,
    title: &str,
    command: viewport::Command,
) {
    if ui.button((icon(glyph), title)).clicked() {
        requests.push(Request::View(command));
    }
}

fn tighten(ui: &mut Ui) {
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.spacing_mut().button_padding = vec2(6.0, 3.0);
    ui.spacing_mut().icon_spacing = 8.0;
}

fn menu(ui: &mut Ui, title: &str, content: impl FnOnce(&mut Ui)) {
    ui.menu_button(title, |ui| {
        tighten(ui);
        content(ui);
    });
}

fn submenu(ui: &mut Ui, enabled: bool, glyph: Icon, title: &str, content: impl FnOnce(&mut Ui)) {
    ui.add_enabled_ui(enabled, |ui| {
        ui.menu_button((icon(glyph), title), |ui| {
            tighten(ui);
            content(ui);
        })
    });
}

fn tick(ticked: bool) -> Atom<'static> {
    if ticked { icon(Icon::Check) } else { Atom::paint(vec2(16.0, 16.0), |_, _| ()) }
}

impl App {
    pub(super) fn menu_bar(&mut self, ui: &mut Ui, requests: &mut Requests) {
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
                self.offer(requests).items(ui, &[Hide, Isolate, ShowAll]);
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
                if ui.button(picker::file_name(path)).on_hover_text(path.to_string_lossy()).clicked() {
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
