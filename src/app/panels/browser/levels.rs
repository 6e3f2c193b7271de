//! The levels that the file uses, to hide or select.

use eframe::egui::{Rect, ScrollArea, Ui, Vec2, vec2};

use super::View;
use crate::app::action::Request;
use crate::app::documents::levels::Level;
use crate::app::panels::colour;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, Icon, list, words};

fn title(level: &Level) -> String {
    match (level.number, level.name.is_empty()) {
        (number, true) => format!("Level {number}"),
        (number, false) => format!("{} ({number})", level.name),
    }
}

pub(super) fn show(ui: &mut Ui, view: &mut View, query: &str) {
    let query = query.trim().to_lowercase();
    let all = view.entity_tree.levels.all.iter();
    let levels: Vec<_> = all
        .clone()
        .filter(|level| query.is_empty() || title(level).to_lowercase().contains(&query))
        .collect();
    if levels.is_empty() {
        return widgets::placeholder(ui, Icon::Layers, "No levels");
    }
    ui.horizontal(|ui| {
        for (text, hidden) in [("Show these", false), ("Hide these", true)] {
            if ui.small_button(text).clicked() {
                view.requests
                    .push(Request::HideLevels(levels.iter().map(|level| level.number).collect(), hidden));
            }
        }
    });
    list::show(ui, ScrollArea::vertical().auto_shrink(false), levels.len(), None, |ui, index, rect| {
        let (level, id, palette) = (levels[index], ui.scope_id().with(index), palette(ui));
        let (title, hidden) = (title(level), view.file.marks.hidden_levels.contains(&level.number));
        let row = list::row(ui, rect, id, false, || title.clone());
        let swatch = Rect::from_center_size(rect.left_center() + vec2(13.0, 0.0), Vec2::splat(12.0));
        let drawn = view.file.model.get().and_then(|built| built.swatches.of_level(level.number));
        colour::paint(ui.painter(), swatch, drawn, palette.weak);
        let mut rest = rect.shrink2(vec2(4.0, 0.0)).with_min_x(swatch.right() + 7.0);
        if list::eye(ui, &mut rest, id, hidden, &title) {
            view.requests.push(Request::HideLevels(vec![level.number], !hidden));
        }
        let rest = list::right_text(
            ui,
            rest.with_max_x(rest.right() - 4.0),
            &words::thousands(level.entities),
            palette.weak,
        );
        list::name(ui, rest, &title, if hidden { palette.weak } else { palette.text });
        let row = row.on_hover_text(&title);
        if row.clicked() {
            let entities = view.entity_tree.levels.entities_on(&view.entity_tree.document, level.number);
            view.requests.push(Request::Select(entities, ui.input(|input| input.modifiers).into()));
        }
        row.context_menu(|ui| {
            if ui.button("Show only this level").clicked() {
                view.requests
                    .push(Request::HideLevels(all.clone().map(|level| level.number).collect(), true));
                view.requests.push(Request::HideLevels(vec![level.number], false));
            }
        });
    });
}
