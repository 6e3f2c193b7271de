//! Where the panels go in the window.

use eframe::egui::{
    Align, Align2, CentralPanel, Frame, Id, LayerId, Layout, Margin, Order, Panel, StrokeKind, Ui, vec2,
};

use super::tab::{DiskChange, Tab};
use super::tab_strip;
use crate::app::App;
use crate::app::action::{Action, Departure, Request, Requests};
use crate::app::panels::stage::Overlay;
use crate::app::panels::{start, status};
use crate::app::settings::PanelLayout;
use crate::app::widgets::theme::{self, palette};
use crate::app::widgets::{self, Icon};
use crate::edit::{Command, Restyle};
use crate::scene;

impl App {
    pub(crate) fn panels(&mut self, ui: &mut Ui, requests: &mut Requests) {
        let chrome = |x, y| Frame::new().fill(palette(ui).chrome).inner_margin(Margin::symmetric(x, y));
        let (menu_frame, tabs_frame, status_frame) = (chrome(6, 4), chrome(6, 0), chrome(10, 2));
        let has_tabs = !self.tabs.is_empty() || !self.openings.is_empty();
        let menu = Panel::top("menu").frame(menu_frame).show_separator_line(!has_tabs);
        menu.show(ui, |ui| self.menu_bar(ui, requests));
        if has_tabs {
            let strip = Panel::top("tabs").frame(tabs_frame).exact_size(tab_strip::HEIGHT + 1.0);
            strip.show(ui, |ui| self.tab_strip(ui, requests));
        }
        let mut centre = ui.available_rect_before_wrap();
        let overlays = self.overlays();
        if let Some(tab) = self.tabs.get_mut(self.active) {
            let hovered = tab.stage.hovered;
            let status = Panel::bottom("status").frame(status_frame);
            status.show(ui, |ui| status::show(ui, &mut tab.file, hovered, requests));
            banners(ui, tab, requests);

            let layout = &mut self.settings.layout;
            let widest = (ui.available_width() - 280.0) / 2.0;
            let id = Id::unique(tab.id);
            docked(
                ui,
                Panel::left("browser").size_range(200.0..=widest.max(200.0)),
                &mut layout.browser,
                0,
                |ui| {
                    ui.push_id(id, |ui| tab.browser.ui(ui, &tab.file, requests));
                },
            );
            tab.stage.net_point.take().into_iter().for_each(|point| tab.inspector.show_point(point));
            let inspector = Panel::right("inspector").size_range(280.0..=widest.max(280.0));
            docked(ui, inspector, &mut layout.inspector, 0, |ui| {
                ui.push_id(id, |ui| tab.inspector.ui(ui, &tab.file, requests));
            });
            let dock = Panel::bottom("dock").size_range(100.0..=(ui.available_height() - 140.0).max(100.0));
            docked(ui, dock, &mut layout.dock, 1, |ui| {
                ui.push_id(id, |ui| tab.dock.ui(ui, &tab.file, requests));
            });
            centre = ui.available_rect_before_wrap();
            CentralPanel::no_frame().show(ui, |ui| {
                tab.stage.viewport().set_net(tab.inspector.control_net(&tab.file));
                tab.stage.ui(
                    ui,
                    self.gpu.as_ref(),
                    &mut tab.file,
                    &overlays,
                    &mut self.settings.view,
                    requests,
                );
            });
        } else {
            CentralPanel::default().frame(Frame::new().fill(palette(ui).panel)).show(ui, |ui| {
                if self.openings.is_empty() {
                    start::show(ui, &self.settings.recent, requests)
                } else {
                    self.reading(ui)
                }
            });
        }
        self.toast.take_if(|toast| !toast.show(ui.ctx(), centre));
        drop_target(ui);
    }

    pub(crate) fn overlays(&self) -> Vec<Overlay> {
        let wanted = self.tabs.get(self.active).into_iter().flat_map(|tab| &tab.overlays);
        let tabs = wanted.filter_map(|&id| self.tabs.iter().find(|tab| tab.id == id));
        let overlay = |tab: &Tab| {
            let (built, marks) = (tab.file.model.get()?.clone(), tab.file.marks.clone());
            Some(Overlay { tab: tab.id, name: tab.file.name.clone(), built, marks })
        };
        tabs.filter_map(overlay).collect()
    }

    fn reading(&mut self, ui: &mut Ui) {
        ui.add_space(ui.available_height() * 0.38);
        ui.vertical_centered(|ui| {
            ui.add(eframe::egui::Spinner::new().size(28.0));
            ui.add_space(8.0);
            ui.label(format!("Reading {}", self.openings[0].name));
            ui.add_space(8.0);
            let (_, fraction) = self.openings[0].job.progress.status();
            if fraction > 0.0 {
                ui.add(eframe::egui::ProgressBar::new(fraction).desired_width(180.0).desired_height(6.0));
                ui.add_space(8.0);
            }
            if ui.button("Cancel").clicked() {
                self.openings.clear();
            }
        });
    }
}

/// A resizable panel whose size along `axis` is remembered.
fn docked(ui: &mut Ui, panel: Panel, layout: &mut PanelLayout, axis: usize, content: impl FnOnce(&mut Ui)) {
    if !layout.shown {
        return;
    }
    let panel = panel.frame(Frame::new().fill(palette(ui).panel)).resizable(true).default_size(layout.size);
    let shown = panel.show(ui, |ui| {
        // Long text from a file must not push the panel wider.
        let area = ui.available_rect_before_wrap();
        let mut inner = ui.new_child(eframe::egui::UiBuilder::new().max_rect(area.shrink2(vec2(8.0, 6.0))));
        inner.shrink_clip_rect(area);
        content(&mut inner);
        ui.advance_cursor_after_rect(area);
    });
    layout.size = shown.response.rect.size()[axis].round();
}

/// Notices about the file that stay until they are dealt with.
fn banners(ui: &mut Ui, tab: &mut Tab, requests: &mut Requests) {
    let name = &tab.file.name;
    let mut dismissed = false;
    match (tab.disk_change, &tab.file.path) {
        (Some(DiskChange::Written), Some(path)) => {
            banner(ui, "disk", &format!("{name} has been changed by another program."), |ui| {
                dismissed = ui.button("Keep my version").clicked();
                if ui.button("Reload").clicked() {
                    requests.push(Request::Leave(Departure::Replace(path.clone())));
                }
            });
        }
        (Some(DiskChange::Removed), _) => {
            banner(ui, "disk", &format!("{name} is no longer on disk."), |ui| {
                dismissed = ui.button("Dismiss").clicked();
                requests.extend(ui.button("Save it again").clicked().then_some(Action::Save.into()));
            })
        }
        _ => {}
    }
    if dismissed {
        tab.disk_change = None;
    }
    if let Some(why) = tab.file.model.get().and_then(|built| built.blanking.as_ref()) {
        banner(ui, "blanked", &format!("In {name} {why}."), |ui| {
            if ui.button("Unblank all").clicked() {
                requests.push(
                    Command::Restyle(scene::blanked(tab.file.document()).collect(), Restyle::Blank(false))
                        .into(),
                );
            }
        });
    }
    if let Some(reason) = tab.backup_failure() {
        banner(ui, "backup", &format!("Your edits would not survive a crash: {reason}"), |ui| {
            requests.extend(ui.button("Save now").clicked().then_some(Action::Save.into()));
        });
    }
}

fn banner(ui: &mut Ui, id: &str, text: &str, buttons: impl FnOnce(&mut Ui)) {
    let palette = palette(ui);
    let fill = palette.panel.lerp_to_gamma(palette.warning, 0.18);
    Panel::top(id).frame(Frame::new().fill(fill).inner_margin(Margin::symmetric(12, 5))).show(ui, |ui| {
        ui.horizontal(|ui| {
            widgets::icon_label(ui, Icon::TriangleAlert, palette.warning);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                buttons(ui);
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.add(eframe::egui::Label::new(text).truncate())
                });
            });
        });
    });
}

fn drop_target(ui: &Ui) {
    if ui.input(|input| input.raw.hovered_files.is_empty()) {
        return;
    }
    let (palette, window) = (palette(ui), ui.content_rect());
    let painter = ui.layer_painter(LayerId::new(Order::Foreground, Id::unique("drop target")));
    painter.rect_filled(window, 0, palette.panel.gamma_multiply(0.85));
    painter.rect_stroke(window.shrink(18.0), 12, (2.0, palette.accent), StrokeKind::Inside);
    widgets::paint_icon(&painter, window.center() - vec2(0.0, 36.0), Icon::FolderOpen, 44.0, palette.accent);
    painter.text(window.center(), Align2::CENTER_TOP, "Drop to open", theme::bold_font(20.0), palette.strong);
}
