//! Actions as menu items and buttons, and the context menu.

use eframe::egui::containers::menu::{MenuConfig, SubMenuButton};
use eframe::egui::{Button, PopupCloseBehavior, Ui};

use super::colour;
use crate::app::action::{Action, Request, Requests};
use crate::app::documents::file::OpenFile;
use crate::app::viewport;
use crate::app::widgets::menus::tighten;
use crate::app::widgets::{self, Icon, icon};

/// Draws actions as menu items or buttons, enabled as the active file allows.
pub(crate) struct Offer<'a> {
    pub(crate) file: Option<&'a OpenFile>,
    pub(crate) requests: &'a mut Requests,
}

pub(crate) fn is_enabled(action: Action, file: Option<&OpenFile>) -> bool {
    use Action::*;
    let Some(file) = file else { return matches!(action, New | Open | Quit | Shortcuts | About) };
    let selected = file.selection.entities();
    match action {
        NextFile | PreviousFile | Reload => file.path.is_some(),
        Undo => file.history.undo_title().is_some(),
        Redo => file.history.redo_title().is_some(),
        Back => file.selection.can_step(false),
        Forward => file.selection.can_step(true),
        ShowAll => file.hides_something() || !file.see_through.is_empty(),
        Ungroup => selected.iter().take(1000).any(|&id| file.document().entry(id).is_group()),
        SelectParent => file.entity_tree.get().is_some_and(|entity_tree| {
            selected.iter().take(1000).any(|&id| entity_tree.parent(id).is_some())
        }),
        SaveSelection | Rename | SetLevel | Blank | Unblank | Transform | Duplicate | Group | Delete
        | Hide | Isolate | SeeThrough => !selected.is_empty(),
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

    pub(crate) fn items(&mut self, ui: &mut Ui, actions: &[Action]) {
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

    pub(crate) fn button(&mut self, ui: &mut Ui, action: Action, lit: bool) {
        let title = self.title(action);
        let title = title.trim_end_matches('…');
        let name = action.shortcut(ui.ctx()).map_or(title.into(), |keys| format!("{title} ({keys})"));
        ui.add_enabled_ui(is_enabled(action, self.file), |ui| {
            if widgets::icon_button(ui, action.face().0, &name, lit).on_disabled_hover_text(&name).clicked() {
                self.requests.push(action.into());
            }
        });
    }

    pub(crate) fn colour_menu(&mut self, ui: &mut Ui) {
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
    pub(crate) fn context_menu(&mut self, ui: &mut Ui, more: impl FnOnce(&mut Ui, &mut Requests)) {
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
        self.items(ui, &[Hide, Isolate, SeeThrough, ShowAll]);
        ui.separator();
        self.colour_menu(ui);
        self.items(ui, &[Rename, Transform, Duplicate, Group, Delete]);
        ui.separator();
        self.items(ui, &[SaveSelection]);
    }
}

pub(crate) fn view_item(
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
