//! The page of shortcuts, and About.

use eframe::egui::{Context, Frame, Label, Margin, RichText, ScrollArea, Sides, Ui};
use eframe::egui_wgpu::RenderState;

use crate::app::action::{Action, SHORTCUTS};
use crate::app::view::settings::ViewSettings;
use crate::app::viewport;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, bold, default_answer};

const SELECTING: &[(&str, &str)] =
    &[("Click", "Select"), ("Ctrl+click", "Add or take away"), ("Shift+click", "Select a run of rows")];
const TREE: &[(&str, &str)] =
    &[("Up, Down", "Previous, next row"), ("Left, Right", "Fold, unfold"), ("Double click", "Zoom to it")];

/// Returns whether it was closed.
pub(crate) fn shortcuts(ctx: &Context, view: &ViewSettings) -> bool {
    let mut actions: Vec<Action> = SHORTCUTS.iter().map(|row| row.0).collect();
    actions.dedup();
    let place = |wanted| actions.iter().position(|&action| action == wanted).unwrap_or(0);
    let (editing, finding) = (place(Action::Undo), place(Action::Find));
    let keys = |ui: &mut Ui, title, actions: &[Action]| {
        heading(ui, title);
        for action in actions {
            row(ui, &action.shortcut(ctx).unwrap_or_default(), action.face().1.trim_end_matches('…'));
        }
    };
    widgets::dialog(ctx, "Keyboard and mouse", 1000.0, |ui| {
        let height = ctx.content_rect().height() - 160.0;
        ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
            ui.spacing_mut().item_spacing = eframe::egui::vec2(28.0, 1.0);
            ui.columns_const(|[left, middle, right]| {
                section(left, "Mouse", &view.mouse.help());
                section(left, "View", viewport::SHORTCUTS);
                section(left, "Tree", TREE);
                keys(middle, "Files and window", &actions[..editing]);
                section(middle, "Selecting", SELECTING);
                keys(right, "Editing", &actions[editing..finding]);
                keys(right, "Finding", &actions[finding..]);
            });
        });
        widgets::dialog_buttons(ui, |ui| _ = default_answer(ui, "Close"));
    })
}

fn heading(ui: &mut Ui, title: &str) {
    ui.add_space(8.0);
    ui.label(bold(title).color(palette(ui).accent));
    ui.add_space(2.0);
}

fn section(ui: &mut Ui, title: &str, rows: &[(&str, &str)]) {
    heading(ui, title);
    rows.iter().for_each(|(keys, meaning)| row(ui, keys, meaning));
}

fn row(ui: &mut Ui, keys: &str, meaning: &str) {
    let cap = Frame::new().fill(palette(ui).button).corner_radius(4).inner_margin(Margin::symmetric(6, 1));
    Sides::new().height(20.0).spacing(6.0).shrink_left().truncate().show(
        ui,
        |ui| ui.add(Label::new(meaning).truncate()),
        |ui| cap.show(ui, |ui| ui.label(RichText::new(keys).size(11.5))),
    );
}

pub(crate) fn about(ctx: &Context, gpu: Option<&RenderState>) -> bool {
    widgets::dialog(ctx, concat!("igescope ", env!("CARGO_PKG_VERSION")), 420.0, |ui| {
        ui.horizontal_top(|ui| {
            widgets::logo(ui, 56.0);
            ui.add_space(6.0);
            ui.vertical(|ui| {
                ui.label(concat!(env!("CARGO_PKG_DESCRIPTION"), "."));
                ui.weak(concat!("Licence: ", env!("CARGO_PKG_LICENSE"), "."));
                ui.weak("Text is set in Inter (SIL OFL) and Hack (MIT); the icons are Lucide (ISC).");
                if let Some(adapter) = gpu.map(|gpu| gpu.adapter.get_info()) {
                    ui.weak(format!("Drawing with {} on {:?}.", adapter.name, adapter.backend));
                }
            });
        });
        widgets::dialog_buttons(ui, |ui| _ = default_answer(ui, "Close"));
    })
}
