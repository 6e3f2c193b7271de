//! The Parts page: each distinct body with its stock, mass, holes and gaps.

mod rows;

use std::path::Path;
use std::sync::Arc;

use eframe::egui::{
    Align, Align2, ComboBox, DragValue, Layout, Rect, Response, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2,
};

use crate::app::action::{Product, Request, Requests};
use crate::app::background::latest::Latest;
use crate::app::documents::file::OpenFile;
use crate::app::documents::selection::Choice;
use crate::app::panels::offer::Offer;
use crate::app::viewport::Command;
use crate::app::widgets::theme::{self, ROW, palette};
use crate::app::widgets::{self, Icon, icon, list, words};
use crate::iges::EntityId;
use crate::measure::Bodies;
use crate::measure::parts::{Figures, MATERIALS, PartsList};
use crate::scene::exact::Healing;
use rows::{Arrangement, Column, Kind, Row};

/// The widths of the columns at the right of a part's row.
const COUNT_WIDTH: f32 = 34.0;
const VALUE_WIDTH: f32 = 92.0;

#[derive(Default)]
pub(super) struct Parts {
    /// Measured only while the page shows.
    list: Latest<u64, Arc<PartsList>>,
    /// The revision for which the user cancelled the work.
    cancelled: Option<u64>,
    /// In g/cm³.
    pub(super) density: Option<f64>,
    arrangement: Arrangement,
    rows: Vec<Row>,
    made_for: Option<(u64, Option<f64>, Arrangement)>,
}

impl Parts {
    #[cfg(test)]
    pub(super) fn is_working(&self) -> bool {
        self.list.is_working()
    }

    /// Stops work that nobody is waiting for.
    pub(super) fn leave(&mut self) {
        if self.list.progress().is_some() {
            self.list.clear();
        }
    }

    pub(super) fn ui(&mut self, ui: &mut Ui, file: &OpenFile, query: &str, requests: &mut Requests) {
        let Some(parts) = self.measured(ui, file) else { return };
        if parts.parts.is_empty() {
            return widgets::placeholder(ui, Icon::Box, "There are no faces or solids.");
        }
        self.toolbar(ui, &parts, requests);
        let figures = parts.figures(Figures::usual_unit(file.document().global().unit()), self.density);
        self.header(ui);
        query.clone_into(&mut self.arrangement.query);
        let wanted = Some((file.history.revision(), self.density, self.arrangement.clone()));
        if self.made_for != wanted {
            (self.rows, self.made_for) = (self.arrangement.rows(&parts, figures), wanted);
        }
        let area = ScrollArea::vertical().id_salt("parts").auto_shrink(false);
        let mut toggled = None;
        list::show(
            ui,
            area.max_height(ui.available_height() - ROW),
            self.rows.len(),
            None,
            |ui, index, rect| {
                let row = &self.rows[index];
                let is_unfolded = |part| self.arrangement.is_unfolded(&parts, part);
                toggled = toggled.or(show_row(ui, rect, (index, row), is_unfolded, file, requests));
            },
        );
        if let Some(part) = toggled
            && !self.arrangement.toggled.remove(&part)
        {
            self.arrangement.toggled.insert(part);
        }
        let count = parts.parts.iter().map(|part| part.count()).sum();
        let mass = figures.total_mass(&parts).map(|mass| format!(", {}", figures.mass_text(mass)));
        let distinct = words::count(parts.parts.len(), "part");
        ui.weak(format!("{} in {distinct}{}", words::count(count, "body"), mass.unwrap_or_default()));
    }

    /// The list once it is ready; until then, shows how far it is.
    fn measured(&mut self, ui: &mut Ui, file: &OpenFile) -> Option<Arc<PartsList>> {
        let revision = file.history.revision();
        if self.cancelled == Some(revision) {
            self.cancelled.take_if(|_| ui.button("Measure the parts").clicked());
            return None;
        }
        self.list.request(ui.ctx(), revision, || {
            let (document, folder) = (file.document().clone(), file.path.as_deref().and_then(Path::parent));
            let title = Path::new(&file.name).file_stem().unwrap_or_default().to_string_lossy().into_owned();
            let folder = folder.map(Path::to_owned);
            move |progress: &_| {
                let bodies = Bodies::read(&document, None, folder.as_deref(), &Healing::default(), progress)?;
                PartsList::new(bodies, &title, progress).map(Arc::new)
            }
        });
        if let Some(progress) = self.list.progress() {
            ui.horizontal(|ui| widgets::progress(ui, progress));
            if ui.button("Cancel").accessible_name("Cancel measuring").clicked() {
                self.cancelled = Some(revision);
                self.list.clear();
            }
        } else if let Some(failure) = self.list.failure() {
            widgets::error(ui, format!("The parts could not be measured: {failure}"));
        }
        self.list.get().cloned()
    }

    fn toolbar(&mut self, ui: &mut Ui, parts: &PartsList, requests: &mut Requests) {
        ui.horizontal(|ui| {
            let known = MATERIALS.iter().find(|material| Some(material.1) == self.density);
            let title = known.map_or(if self.density.is_some() { "Other" } else { "Material" }, |it| it.0);
            let combo =
                ComboBox::from_id_salt("material").width(92.0).height(400.0).selected_text(titled(title));
            let shown = combo.show_ui(ui, |ui| {
                ui.selectable_value(&mut self.density, None, "None");
                for (name, density) in MATERIALS {
                    ui.selectable_value(&mut self.density, Some(density), titled(name));
                }
            });
            shown.response.accessible_name("Material");
            if let Some(density) = &mut self.density {
                ui.add(DragValue::new(density).range(0.001..=30.0).speed(0.01).suffix(" g/cm³"))
                    .accessible_name("Density");
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.spacing_mut().item_spacing.x = 0.0;
                if widgets::icon_button(ui, Icon::FileText, "Make a page for a quote", false).clicked() {
                    requests.push(Request::ExportAs { product: Product::Quote, part: None });
                }
                if widgets::icon_button(ui, Icon::Sheet, "Save the list as CSV", false).clicked() {
                    requests.push(Request::SaveTable(parts.csv(self.density)));
                }
            });
        });
    }

    fn header(&mut self, ui: &mut Ui) {
        let (id, rect) = ui.allocate_space(vec2(ui.available_width(), ROW));
        let amount = if self.density.is_some() { "Mass" } else { "Volume" };
        let columns = [(Column::Name, "Part"), (Column::Count, "Qty"), (Column::Volume, amount)];
        let Arrangement { sorted_by, descending, .. } = &mut self.arrangement;
        for ((column, title), cell) in
            columns.into_iter().zip(cells(rect.with_min_x(rect.left() + list::INDENT)))
        {
            let response = ui.interact(cell, id.with(title), Sense::click());
            response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Sort by {title}")));
            if response.clicked() {
                (*descending, *sorted_by) = (*sorted_by == column && !*descending, column);
            }
            let arrow = if *sorted_by != column {
                ""
            } else if *descending {
                " ↓"
            } else {
                " ↑"
            };
            let colour = if response.hovered() { palette(ui).strong } else { palette(ui).weak };
            let align = if column == Column::Name { Align2::LEFT_CENTER } else { Align2::RIGHT_CENTER };
            ui.painter().text(
                align.pos_in_rect(&cell),
                align,
                format!("{title}{arrow}"),
                theme::bold_font(11.5),
                colour,
            );
        }
        ui.painter().hline(rect.x_range(), rect.bottom(), (1.0, palette(ui).line));
    }
}

/// `abs` and `pla` are initials.
fn titled(material: &str) -> String {
    if material.len() == 3 {
        material.to_uppercase()
    } else {
        widgets::capitalised(&material.replace('-', " "))
    }
}

/// For the name, the count and the value, leaving room for an eye.
fn cells(row: Rect) -> [Rect; 3] {
    let (rest, value) =
        row.with_max_x(row.right() - ROW).split_left_right_at_x(row.right() - ROW - VALUE_WIDTH);
    let (name, count) = rest.split_left_right_at_x(rest.right() - COUNT_WIDTH);
    [name, count, value]
}

/// Returns the part that was folded or unfolded.
fn show_row(
    ui: &mut Ui,
    rect: Rect,
    (index, row): (usize, &Row),
    is_unfolded: impl Fn(usize) -> bool,
    file: &OpenFile,
    requests: &mut Requests,
) -> Option<usize> {
    let (palette, id) = (palette(ui), ui.scope_id().with(index));
    let ends = || [row.entities.first(), row.entities.last()].into_iter().flatten();
    let is_selected = ends().count() > 0 && ends().all(|&entity| file.selection.contains(entity));
    let is_hidden = ends().count() > 0 && ends().all(|entity| file.hidden.contains(entity));
    let is_lit = is_selected
        && (file.selection.entities().len() <= row.entities.len() || matches!(row.kind, Kind::Part { .. }));
    let label = format!("{}  {}", row.text, row.value);
    let response = list::row(ui, rect, id, is_lit, || label.trim_end().into());
    let ink = if is_hidden { palette.weak } else { palette.text };
    let inner = rect.with_min_x(rect.left() + list::INDENT).with_max_x(rect.right() - 4.0);
    let (mut toggled, mut export) = (None, None);
    match &row.kind {
        Kind::Part { index, count, is_solid, first } => {
            list::chevron(ui, rect, is_unfolded(*index));
            let fold = ui.interact(rect.with_max_x(inner.left()), id.with("fold"), Sense::CLICK);
            fold.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Details of {}", row.text)));
            // A part that is clicked shows its figures; only the arrow hides them again.
            toggled = (fold.clicked() || response.clicked() && !is_unfolded(*index)).then_some(*index);
            let [name, quantity, value] = cells(rect.with_min_x(inner.left()));
            list::name(ui, name, &row.text, if is_hidden { ink } else { palette.strong });
            list::right_text(ui, quantity, &words::thousands(*count), ink);
            list::right_text(ui, value, &row.value, if *is_solid { ink } else { palette.warning });
            export = Some((&row.text, first));
        }
        Kind::Body { name } => {
            let rest = list::right_text(ui, inner.with_max_x(rect.right() - ROW), &row.value, palette.weak);
            list::name(ui, list::icon(ui, rest, Icon::Box, palette.weak), &row.text, ink);
            export = Some((name, &row.entities));
        }
        Kind::Heading => _ = list::styled_text(ui, inner, &row.text, theme::bold_font(11.5), palette.accent),
        Kind::Note => {
            let rest = list::icon(ui, inner, Icon::TriangleAlert, palette.warning);
            list::text(ui, rest, &widgets::capitalised(&row.text), ink);
        }
        Kind::Fact => {
            let rest = list::right_text(
                ui,
                inner,
                &row.value,
                if row.entities.is_empty() { ink } else { palette.accent },
            );
            list::text(ui, rest, &row.text, palette.weak);
        }
        Kind::Hole(glyph) => {
            glyph.iter().for_each(|&glyph| _ = list::icon(ui, inner, glyph, palette.weak));
            list::text(ui, inner.with_min_x(inner.left() + 22.0), &row.text, ink);
        }
        Kind::Gap(place) => {
            let rest = list::right_text(ui, inner, &row.value, ink);
            list::text(ui, list::icon(ui, rest, Icon::Unlink, palette.error), &row.text, ink);
            requests.extend(response.clicked().then_some(Request::View(Command::ShowGap(*place))));
        }
    }
    if export.is_some() && list::eye(ui, &mut rect.clone(), id, is_hidden, &row.text) {
        requests.push(Request::SetHidden(row.entities.to_vec(), !is_hidden));
    }
    react(&response.on_hover_text(label.trim_end()), row, export, file, requests);
    toggled
}

/// `body` is the name and the entities of what the row's menu exports.
fn react(
    response: &Response,
    row: &Row,
    body: Option<(&String, &Arc<[EntityId]>)>,
    file: &OpenFile,
    requests: &mut Requests,
) {
    if row.entities.is_empty() {
        if response.clicked() && matches!(row.kind, Kind::Fact) {
            response.ctx.copy_text(row.value.clone());
        }
        return;
    }
    if response.double_clicked() {
        requests.push(Request::View(Command::ZoomToSelection));
    } else if response.clicked() || response.secondary_clicked() {
        let choice = response.ctx.input(|input| input.modifiers).into();
        requests.push(Request::Select(row.entities.to_vec(), choice));
    }
    response.context_menu(|ui| {
        Offer { file: Some(file), requests }.context_menu(ui, |ui, requests| {
            let Some((name, entities)) = body else { return };
            let products = [
                (Product::Model, Icon::FileOutput, "Export this part…"),
                (Product::Outline, Icon::Scissors, "Export its flat outline…"),
                (Product::Quote, Icon::FileText, "Make its page for a quote…"),
            ];
            for (product, glyph, title) in products {
                if ui.button((icon(glyph), title)).clicked() {
                    requests.push(Request::Select(entities.to_vec(), Choice::Replace));
                    requests.push(Request::ExportAs { product, part: Some(name.clone()) });
                }
            }
        });
    });
}
