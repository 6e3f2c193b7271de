//! The right panel: every field of the selected entity, or of the file while nothing is selected.

mod cell;
mod directory;
mod header;
mod parameters;
mod source;
mod trims;

use std::sync::Arc;

use eframe::egui::{Align, Label, Layout, RichText, Role, ScrollArea, Sense, Ui, Vec2, WidgetInfo, vec2};

use super::offer::Offer;
use crate::app::action::{Action, DockPage, Request, Requests};
use crate::app::documents::file::OpenFile;
use crate::app::viewport::Net;
use crate::app::widgets::theme::{self, ROW, palette};
use crate::app::widgets::{self, Icon, list, words};
use crate::check;
use crate::iges::{Document, EntityId, Family, kind, schema};
use cell::{Cells, Typing};
use parameters::Parameters;

/// A longer list scrolls within its section.
const LIST_ROWS: usize = 8;
const FINDINGS_SHOWN: usize = 3;

#[derive(Default)]
pub(crate) struct Inspector {
    typing: Option<Typing>,
    parameters: Option<Parameters>,
    trims: trims::Plot,
    header: header::Header,
}

impl Inspector {
    #[cfg(test)]
    pub(crate) fn is_working(&self) -> bool {
        self.trims.is_working()
    }

    pub(crate) fn control_net(&self, file: &OpenFile) -> Option<Net> {
        let (document, entity) = file.inspected().filter(|_| file.made.is_none())?;
        let point =
            self.parameters.as_ref().filter(|shown| shown.id == entity).and_then(|shown| shown.lit_point);
        matches!(document.entry(entity).kind, kind::NURBS_CURVE | kind::NURBS_SURFACE)
            .then_some(Net { entity, point })
    }

    /// Scrolls to a control point's row.
    pub(crate) fn show_point(&mut self, point: usize) {
        if let Some(parameters) = &mut self.parameters {
            (parameters.wanted_point, parameters.lit_point) = (Some(point), Some(point));
        }
    }

    pub(crate) fn ui(&mut self, ui: &mut Ui, file: &OpenFile, requests: &mut Requests) {
        let inspected = file.inspected();
        let document = inspected.map_or(file.document(), |inspected| inspected.0);
        title(ui, file, requests);
        ui.separator();
        let mut typing = self.typing.take();
        let mut cells = Cells::new(file, document, &mut typing, requests);
        let subject = inspected.map(|inspected| inspected.1);
        let area =
            ScrollArea::vertical().id_salt(subject.map(|id| document.entry(id).kind)).auto_shrink(false);
        ui.style_mut().spacing.item_spacing.y = 3.0;
        area.show(ui, |ui| {
            // The floating scroll bar gets a lane of its own.
            ui.set_max_width(ui.available_width() - 8.0);
            match (subject, file.selection.entities()) {
                (Some(id), _) => self.entity(ui, &mut cells, id),
                (None, []) => self.header.ui(ui, &mut cells),
                (None, entities) => {
                    section(ui, "Appearance", true, |ui| directory::appearance(ui, &mut cells, entities));
                    section(ui, "Directory entries", true, |ui| directory::rest(ui, &mut cells, entities));
                    section(ui, "Selected", true, |ui| links(ui, &mut cells, "selected", entities));
                }
            }
        });
        cells.finish();
        self.typing = typing;
    }

    fn entity(&mut self, ui: &mut Ui, cells: &mut Cells, id: EntityId) {
        let (file, document) = (cells.file, cells.document);
        if file.made.is_some() {
            widgets::notice(
                ui,
                Icon::Info,
                palette(ui).accent,
                "A macro makes this entity. To change it, edit the macro or its arguments.",
            );
        } else {
            findings(ui, cells, id);
        }
        let lit_point =
            self.parameters.as_ref().filter(|shown| shown.id == id).and_then(|shown| shown.lit_point);
        self.parameters.take_if(|shown| shown.id != id || !Arc::ptr_eq(&shown.document, document));
        let parameters =
            self.parameters.get_or_insert_with(|| Parameters::new(document.clone(), id, lit_point));
        section(ui, "Appearance", true, |ui| directory::appearance(ui, cells, &[id]));
        // For a translated file this is what the file says, so it comes before what was made of it.
        if let Some((origin, record)) = document.origin().zip(parameters.source.as_ref()) {
            section(ui, &format!("{} source", origin.format()), true, |ui| source::show(ui, origin, record));
        }
        section(ui, "Parameters", true, |ui| parameters.ui(ui, cells));
        if matches!(document.entry(id).family(), Family::Trim | Family::Face) {
            section(ui, "Trims in the surface's parameters", true, |ui| self.trims.ui(ui, document, id));
        }
        section(ui, "Directory entry", true, |ui| directory::rest(ui, cells, &[id]));
        let users = file
            .entity_tree
            .get()
            .filter(|_| file.made.is_none())
            .map_or(&[][..], |entity_tree| entity_tree.users(id));
        if !users.is_empty() {
            section(ui, "Used by", true, |ui| links(ui, cells, "users", users));
        }
    }
}

fn title(ui: &mut Ui, file: &OpenFile, requests: &mut Requests) {
    let (glyph, title, detail) = match (file.inspected(), file.selection.entities()) {
        (Some((document, id)), _) => (
            words::icon(document.entry(id)),
            words::type_name(document.entry(id)).into(),
            type_detail(document, id),
        ),
        (None, []) => (Icon::File, file.name.clone(), "The file's own fields".into()),
        (None, many) => {
            (Icon::SquareDashedMousePointer, words::entities(many.len()), "A change applies to all".into())
        }
    };
    let palette = palette(ui);
    ui.allocate_ui_with_layout(
        vec2(ui.available_width(), 38.0),
        Layout::right_to_left(Align::Center),
        |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            let mut offer = Offer { file: Some(file), requests };
            [Action::Forward, Action::Back].into_iter().for_each(|action| offer.button(ui, action, false));
            if file.inspected().is_some() {
                offer.button(ui, Action::SelectParent, false);
                if widgets::icon_button(ui, Icon::FileText, "Show its lines in the file", false).clicked() {
                    requests.push(Request::ShowDock(DockPage::Record));
                }
            }
            let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
            response.widget_info(|| WidgetInfo::labeled(Role::Heading, true, format!("{title}, {detail}")));
            let badge =
                eframe::egui::Rect::from_center_size(rect.left_center() + vec2(17.0, 0.0), Vec2::splat(34.0));
            ui.painter().rect_filled(badge, 6, palette.accent.gamma_multiply(0.13));
            widgets::paint_icon(ui.painter(), badge.center(), glyph, 18.0, palette.accent);
            let (upper, lower) = rect
                .with_min_x(badge.right() + 9.0)
                .shrink2(vec2(0.0, 1.0))
                .split_top_bottom_at_fraction(0.52);
            list::styled_text(ui, upper, &title, theme::bold_font(14.0), palette.strong);
            list::styled_text(ui, lower, &detail, eframe::egui::FontId::proportional(12.0), palette.weak);
            response.on_hover_text(format!("{title}\n{detail}"));
        },
    );
}

fn type_detail(document: &Document, id: EntityId) -> String {
    let entry = document.entry(id);
    let has_one_form = schema::form_name(entry.kind, entry.form) == Some("");
    let form = if has_one_form { String::new() } else { format!(", form {}", entry.form) };
    format!("{id}  ·  type {}{form}", entry.kind)
}

/// The entity's own findings, and a way to those of its parts.
fn findings(ui: &mut Ui, cells: &mut Cells, id: EntityId) {
    let Some(problems) = cells.file.problems.get() else { return };
    let is_current = Arc::ptr_eq(&problems.document, cells.document);
    for finding in problems.of(id).take(FINDINGS_SHOWN) {
        let (glyph, colour) = widgets::severity(ui, finding.severity);
        widgets::notice(ui, glyph, colour, widgets::capitalised(&finding.message) + ".");
        if let Some(title) = check::repair_title(finding)
            && ui
                .add_enabled(
                    is_current,
                    eframe::egui::Button::new((widgets::icon(Icon::Wrench), title)).truncate(),
                )
                .clicked()
        {
            cells.requests.push(Request::Repair(vec![finding.clone()]));
        }
    }
    let more = problems.of(id).count().saturating_sub(FINDINGS_SHOWN);
    if more > 0 && ui.link(format!("And {more} more")).clicked() {
        cells.requests.push(Request::ShowDock(DockPage::Problems));
    }
}

/// A heading that folds. It stays as it is left from one entity to the next.
fn section(ui: &mut Ui, title: &str, starts_open: bool, content: impl FnOnce(&mut Ui)) {
    let memory = eframe::egui::Id::unique(("section", title));
    let mut open = ui.data(|data| data.get_temp(memory)).unwrap_or(starts_open);
    ui.add_space(3.0);
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW));
    if list::row(ui, rect, memory, false, || format!("{title} section")).clicked() {
        open = !open;
        ui.data_mut(|data| data.insert_temp(memory, open));
    }
    let rest = list::chevron(ui, rect.with_min_x(rect.left() - 3.0), open);
    let end = list::styled_text(
        ui,
        rest.with_min_x(rest.left() + 3.0),
        title,
        theme::bold_font(12.5),
        palette(ui).strong,
    );
    ui.painter().hline(end + 8.0..=rect.right(), rect.center().y, (1.0, palette(ui).line));
    if open {
        ui.push_id(title, content);
    }
}

/// Rows of which only those in sight are laid out, scrolling by themselves if there are many.
fn rows(
    ui: &mut Ui,
    name: &str,
    count: usize,
    reveal: Option<usize>,
    row: impl FnMut(&mut Ui, usize, eframe::egui::Rect),
) {
    let height = ROW * if count > LIST_ROWS { LIST_ROWS as f32 + 0.5 } else { count as f32 };
    let area = ScrollArea::vertical()
        .id_salt(name)
        .auto_shrink(false)
        .max_height(height)
        .min_scrolled_height(height);
    ui.push_id(name, |ui| list::show(ui, area, count, reveal, row));
}

fn links(ui: &mut Ui, cells: &mut Cells, name: &str, entities: &[EntityId]) {
    rows(ui, name, entities.len(), None, |ui, index, rect| {
        cells.link(&mut widgets::within(ui, rect, index), entities[index]);
    });
}

/// A row that only informs.
fn fact(ui: &mut Ui, label: &str, value: &str) {
    cell::labelled(ui, label, "", |ui| {
        drop(ui.add(Label::new(RichText::new(list::one_line(value))).truncate().selectable(true)))
    });
}

/// Rows that take all the height they need; those out of sight are skipped.
fn rows_of_form(
    ui: &mut Ui,
    key: usize,
    count: usize,
    mut row: impl FnMut(&mut Ui, usize, eframe::egui::Rect),
) {
    let (_, area) = ui.allocate_space(vec2(ui.available_width(), ROW * count as f32));
    let mut ui = widgets::within(ui, area, key);
    for index in 0..count {
        let rect = eframe::egui::Rect::from_min_size(
            area.min + vec2(0.0, ROW * index as f32),
            vec2(area.width(), ROW),
        );
        // Tab must be able to reach the row just past the edge.
        if ui.is_rect_visible(rect.expand(2.0 * ROW)) {
            row(&mut ui, index, rect);
        }
    }
}
