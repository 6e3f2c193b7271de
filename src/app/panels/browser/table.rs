//! The directory as a flat table.

use std::sync::Arc;

use eframe::egui::{FontId, Rect, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};

use super::View;
use crate::app::widgets::theme::{self, ROW, palette};
use crate::app::widgets::{Icon, list, paint_icon, words};
use crate::iges::{DirectoryField, Document, EntityId};

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Line,
    TypeName,
    Label,
    Status,
    Field(DirectoryField),
}

const COLUMNS: [(Column, &str, f32); 15] = [
    (Column::Line, "Entity", 68.0),
    (Column::Field(DirectoryField::Kind), "Type", 46.0),
    (Column::TypeName, "Kind", 150.0),
    (Column::Field(DirectoryField::Form), "Form", 50.0),
    (Column::Label, "Label", 84.0),
    (Column::Field(DirectoryField::Level), "Level", 54.0),
    (Column::Field(DirectoryField::Colour), "Colour", 62.0),
    (Column::Status, "Status", 80.0),
    (Column::Field(DirectoryField::Matrix), "Matrix", 62.0),
    (Column::Field(DirectoryField::View), "View", 56.0),
    (Column::Field(DirectoryField::LineFont), "Font", 50.0),
    (Column::Field(DirectoryField::Weight), "Weight", 62.0),
    (Column::Field(DirectoryField::Structure), "Structure", 76.0),
    (Column::Field(DirectoryField::LabelDisplay), "Display", 66.0),
    (Column::Field(DirectoryField::Subscript), "Subscript", 76.0),
];

impl Column {
    fn text(self, doc: &Document, id: EntityId) -> String {
        let entry = doc.entry(id);
        match self {
            Self::Line => id.to_string(),
            Self::TypeName => words::type_name(entry).into(),
            Self::Label => entry.label.to_string(),
            Self::Status => entry.status.to_string(),
            Self::Field(field) => entry.get(field).to_string(),
        }
    }
}

#[derive(Default)]
pub(super) struct Table {
    /// The place of the column in `COLUMNS`.
    sorted_by: usize,
    descending: bool,
    rows: Vec<EntityId>,
    /// The entity tree, search and order that `rows` were made for.
    made_for: Option<(u64, u64, usize, bool)>,
}

impl Table {
    pub(super) fn ui(&mut self, ui: &mut Ui, view: &mut View, found: Option<Arc<[EntityId]>>, search: u64) {
        let (entity_tree, doc) = (view.entity_tree, &*view.entity_tree.document);
        let wanted = Some((view.file.entity_tree.generation, search, self.sorted_by, self.descending));
        let resorted =
            self.made_for.is_some_and(|made| (made.2, made.3) != (self.sorted_by, self.descending));
        if std::mem::replace(&mut self.made_for, wanted) != wanted {
            self.rows = found.as_deref().unwrap_or(&entity_tree.entities).to_vec();
            match COLUMNS[self.sorted_by].0 {
                Column::Line => self.rows.sort_unstable(),
                Column::Field(field) => self.rows.sort_by_key(|&id| doc.entry(id).get(field)),
                column => self.rows.sort_by_cached_key(|&id| column.text(doc, id)),
            }
            if self.descending {
                self.rows.reverse();
            }
        }
        let (_, header) = ui.allocate_space(vec2(ui.available_width(), ROW));
        let (reveal, mut left) = (view.step_through(&self.rows).or(resorted.then_some(0)), header.left());
        let width: f32 = COLUMNS.iter().map(|column| column.2).sum();
        list::show(
            ui,
            ScrollArea::both().id_salt("table").auto_shrink(false),
            self.rows.len(),
            reveal,
            |ui, index, rect| {
                ui.set_min_width(width);
                let (id, rect) = (self.rows[index], rect.with_max_x(rect.left() + width.max(rect.width())));
                left = rect.left();
                let row = view.row(ui, rect, id, index);
                for (&(column, ..), cell) in
                    COLUMNS.iter().zip(cells(rect)).filter(|(_, cell)| ui.is_rect_visible(*cell))
                {
                    let text = column.text(doc, id);
                    let colour = if text == "0" || column == Column::Line {
                        palette(ui).weak
                    } else {
                        view.text_colour(ui, id)
                    };
                    list::styled_text(ui, cell, &text, FontId::proportional(12.5), colour);
                }
                view.react(&row, id, || self.rows.clone());
            },
        );
        ui.shrink_clip_rect(header.expand(1.0));
        self.header(ui, header.with_min_x(left));
    }

    fn header(&mut self, ui: &Ui, rect: Rect) {
        let palette = palette(ui);
        ui.painter().hline(rect.x_range(), rect.bottom(), (1.0, palette.line));
        for (place, (&(_, title, _), cell)) in COLUMNS.iter().zip(cells(rect)).enumerate() {
            let response = ui.interact(cell, ui.scope_id().with(title), Sense::CLICK);
            response
                .widget_info(|| WidgetInfo::labeled(Role::ColumnHeader, true, format!("Sort by {title}")));
            if response.clicked() {
                (self.sorted_by, self.descending) = (place, self.sorted_by == place && !self.descending);
                ui.request_repaint();
            }
            let colour =
                if response.hovered() || self.sorted_by == place { palette.strong } else { palette.weak };
            let end = list::styled_text(ui, cell, title, theme::bold_font(12.0), colour);
            if self.sorted_by == place {
                let glyph = if self.descending { Icon::ArrowDown } else { Icon::ArrowUp };
                paint_icon(ui.painter(), [end + 7.0, cell.center().y].into(), glyph, 11.0, colour);
            }
        }
    }
}

fn cells(row: Rect) -> impl Iterator<Item = Rect> {
    COLUMNS.iter().scan(row.left() + 6.0, move |left, column| {
        *left += column.2;
        Some(Rect::from_x_y_ranges(*left - column.2..=*left - 4.0, row.y_range()))
    })
}
