//! The left panel: the file's entities as a tree, a table or by level, and the search through them.

mod levels;
mod parts;
mod search;
mod table;
mod tree;

use std::sync::Arc;

use eframe::egui::{Align, Event, Key, Layout, Modifiers, Response, ScrollArea, TextEdit, Ui};

use super::offer::Offer;
use crate::app::action::{Request, Requests};
use crate::app::background::derived::Derived;
use crate::app::documents::entity_tree::EntityTree;
use crate::app::documents::file::OpenFile;
use crate::app::documents::selection::Choice;
use crate::app::widgets::theme::{ROW, palette};
use crate::app::widgets::{self, Icon, list, words};
use crate::iges::EntityId;

#[derive(Clone, Copy, PartialEq, Default)]
enum Page {
    #[default]
    Tree,
    Table,
    Levels,
    Parts,
}

#[derive(Default)]
pub(crate) struct Browser {
    page: Page,
    query: String,
    wants_focus: bool,
    /// Enter was pressed, perhaps before the search had ended.
    wants_first: bool,
    found: Derived<Arc<[EntityId]>, (u64, String)>,
    tree: tree::Tree,
    table: table::Table,
    parts: parts::Parts,
    /// The selection, entity tree and page for which the latest entity was scrolled into sight.
    revealed: Option<(u64, u64, Page)>,
}

/// What a page needs to draw its rows.
struct View<'a> {
    file: &'a OpenFile,
    entity_tree: &'a EntityTree,
    requests: &'a mut Requests,
    /// The entity to scroll to.
    reveal: Option<EntityId>,
    /// The arrow key that was pressed, if it is meant for the list.
    arrow: Option<Key>,
}

impl Browser {
    /// The entities that a search has narrowed the list to, if one has.
    pub(crate) fn found(&self) -> Option<&[EntityId]> {
        self.found.get().map(|found| &**found)
    }

    pub(crate) fn focus_search(&mut self) {
        self.wants_focus = true;
    }

    /// Of the material that was chosen for the parts, in g/cm³.
    pub(crate) fn density(&self) -> Option<f64> {
        self.parts.density
    }

    #[cfg(test)]
    pub(crate) fn is_working(&self) -> bool {
        self.found.is_working() || self.tree.is_working() || self.parts.is_working()
    }

    pub(crate) fn ui(&mut self, ui: &mut Ui, file: &OpenFile, requests: &mut Requests) {
        widgets::segments(
            ui,
            &mut self.page,
            &[(Page::Tree, "Tree"), (Page::Table, "Table"), (Page::Levels, "Levels"), (Page::Parts, "Parts")],
        );
        if self.page != Page::Parts {
            self.parts.leave();
        }
        self.search_field(ui);
        let Some(entity_tree) = file.entity_tree.get() else {
            return widgets::placeholder(ui, Icon::Hourglass, "Reading…");
        };
        let found = self.search(ui, file, entity_tree, requests);

        let state = (file.selection.revision, file.entity_tree.generation, self.page);
        let is_news = self.revealed.is_none_or(|was| (was.0, was.2) != (state.0, state.2));
        // An entity that an edit has just made is not in the entity tree yet.
        let reveal = file.selection.latest().filter(|&id| is_news && entity_tree.document.contains(id));
        if reveal.is_some() || file.selection.latest().is_none() {
            self.revealed = Some(state);
        }
        let mut view = View { file, entity_tree, requests, reveal, arrow: take_arrow(ui) };
        match (self.page, found) {
            (Page::Levels, _) => levels::show(ui, &mut view, &self.query),
            (Page::Parts, _) => self.parts.ui(ui, file, &self.query, view.requests),
            (Page::Table, found) => self.table.ui(ui, &mut view, found, self.found.generation),
            (Page::Tree, None) => self.tree.ui(ui, &mut view),
            (Page::Tree, Some(found)) => {
                let reveal = view.step_through(&found);
                list::show(
                    ui,
                    ScrollArea::vertical().id_salt(&self.query).auto_shrink(false),
                    found.len(),
                    reveal,
                    |ui, index, rect| {
                        let row = view.row(ui, rect, found[index], index);
                        tree::paint_entity(ui, rect.shrink2([4.0, 0.0].into()), &view, found[index], None);
                        view.react(&row, found[index], || found.to_vec());
                    },
                );
            }
        }
    }

    fn search_field(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if !self.query.is_empty()
                    && widgets::icon_button(ui, Icon::X, "Clear the search", false).clicked()
                {
                    (self.query, self.revealed) = (String::new(), None);
                }
                let field = TextEdit::singleline(&mut self.query)
                    .id_salt("search")
                    .prefix(widgets::icon(Icon::Search));
                let field =
                    field.hint_text("D number, type, name or text").align(eframe::egui::Align2::LEFT_CENTER);
                let field = ui.add_sized([ui.available_width(), ROW + 2.0], field).accessible_name("Search");
                if std::mem::take(&mut self.wants_focus) {
                    widgets::focus_and_select(&field);
                }
                let pressed = |key| field.lost_focus() && ui.input(|input| input.key_pressed(key));
                self.wants_first |= pressed(Key::Enter);
                if pressed(Key::Escape) {
                    (self.query, self.revealed) = (String::new(), None);
                }
                field.on_hover_text(
                    "Such as D41, 144, trimmed, level:3, type:126, or words from a name or a note",
                );
            });
        });
    }

    /// None while there is no query.
    fn search(
        &mut self,
        ui: &mut Ui,
        file: &OpenFile,
        entity_tree: &Arc<EntityTree>,
        requests: &mut Requests,
    ) -> Option<Arc<[EntityId]>> {
        if self.query.trim().is_empty() || matches!(self.page, Page::Levels | Page::Parts) {
            self.wants_first = false;
            if self.found.get().is_some() || self.found.is_working() {
                self.found.clear();
            }
            return None;
        }
        let searched =
            self.found.refresh(ui.ctx(), (file.entity_tree.generation, self.query.clone()), || {
                let (entity_tree, query) = (entity_tree.clone(), self.query.clone());
                move |progress: &_| search::find(&entity_tree, &query, progress).into()
            });
        requests
            .extend(searched.err().map(|panic| Request::Tell(format!("The search stopped with an {panic}"))));
        let found = self.found.get().cloned().unwrap_or_default();
        if !self.found.is_working() && std::mem::take(&mut self.wants_first) {
            requests.extend(found.first().map(|&id| Request::GoTo(id)));
        }
        ui.horizontal(|ui| {
            ui.weak(if self.found.is_working() {
                "Searching…".into()
            } else {
                format!("{} found", words::thousands(found.len()))
            });
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if found.len() > 1 && ui.small_button("Select them").clicked() {
                    requests.push(Request::Select(found.to_vec(), Choice::Replace));
                }
            });
        });
        Some(found)
    }
}

/// Arrow keys go to the list unless a field, a menu or a dialog has them.
fn take_arrow(ui: &Ui) -> Option<Key> {
    if ui.any_popup_open()
        || ui.memory(|memory| memory.focused().is_some() || memory.top_modal_layer().is_some())
    {
        return None;
    }
    let is_pressed = |wanted: &Key| {
        let is_it = |event: &Event| matches!(event, Event::Key { key, pressed: true, modifiers: Modifiers::NONE, .. } if key == wanted);
        ui.input(|input| input.events.iter().any(is_it))
    };
    [Key::ArrowUp, Key::ArrowDown, Key::ArrowLeft, Key::ArrowRight].into_iter().find(is_pressed)
}

impl View<'_> {
    /// Obeys Up and Down in a flat list. Returns the row to scroll to.
    fn step_through(&mut self, rows: &[EntityId]) -> Option<usize> {
        let place = |id: EntityId| rows.iter().position(|&row| row == id);
        if let Some(arrow) = self.arrow {
            let next = step(self.file.selection.latest().and_then(place), arrow, rows.len());
            self.requests.extend(next.map(|next| Request::Select(vec![rows[next]], Choice::Replace)));
        }
        self.reveal.and_then(place)
    }

    fn row(&self, ui: &Ui, rect: eframe::egui::Rect, id: EntityId, index: usize) -> Response {
        let name = || words::describe(&self.entity_tree.document, id);
        list::row(ui, rect, ui.scope_id().with(index), self.file.selection.contains(id), name)
    }

    /// Clicks and the context menu of an entity's row. `rows` gives the list, for selecting a run of it.
    fn react(&mut self, row: &Response, id: EntityId, rows: impl FnOnce() -> Vec<EntityId>) {
        let (keys, selection) = (row.ctx.input(|input| input.modifiers), &self.file.selection);
        if row.double_clicked() {
            self.requests.push(Request::GoTo(id));
        } else if row.clicked() && keys.shift {
            let rows = rows();
            let ends =
                [selection.latest(), Some(id)].map(|end| rows.iter().position(|&row| Some(row) == end));
            let run = match ends {
                [Some(from), Some(to)] => rows[from.min(to)..=from.max(to)].to_vec(),
                _ => vec![id],
            };
            self.requests.push(Request::Select(run, Choice::Add));
        } else if row.clicked() || row.secondary_clicked() && !selection.contains(id) {
            self.requests.push(Request::Select(vec![id], keys.into()));
        }
        row.context_menu(|ui| {
            Offer { file: Some(self.file), requests: self.requests }.context_menu(ui, |_, _| ())
        });
    }

    fn text_colour(&self, ui: &Ui, id: EntityId) -> eframe::egui::Color32 {
        let unseen =
            self.file.hidden.contains(&id) || self.entity_tree.document.entry(id).status.is_blanked();
        if unseen { palette(ui).weak.gamma_multiply(0.8) } else { palette(ui).text }
    }
}

fn step(from: Option<usize>, arrow: Key, rows: usize) -> Option<usize> {
    let next = match (arrow, from) {
        (Key::ArrowDown, None) => 0,
        (Key::ArrowDown, Some(from)) => from + 1,
        (Key::ArrowUp, Some(from)) => from.checked_sub(1)?,
        _ => return None,
    };
    (next < rows).then_some(next)
}
