//! An entity's parameters under their names, with its lists as tables.

use std::ops::Range;
use std::sync::Arc;

use eframe::egui::{Rect, Role, Sense, Ui, WidgetInfo, vec2};

use super::cell::{Cell, Cells, LABEL_SHARE, labelled_in};
use crate::app::widgets::theme::{ROW, palette};
use crate::app::widgets::{self, Icon, icon, list, words};
use crate::edit::{Command, RowChange, Target};
use crate::iges::schema::{self, Field, FieldKind};
use crate::iges::{Document, EntityId, Param, Params, Source, kind, record};

/// The width of a table's column of row numbers.
const NUMBERS: f32 = 44.0;

/// How many knots or weights share a line.
const PACKED: usize = 3;

/// One entity's record, laid out once for as long as it shows.
pub(super) struct Parameters {
    pub(super) document: Arc<Document>,
    pub(super) id: EntityId,
    pub(super) source: Option<Source>,
    /// The control point that is marked in the view.
    pub(super) lit_point: Option<usize>,
    /// The control point to scroll to.
    pub(super) wanted_point: Option<usize>,
    record: Params,
    fields: Vec<Field>,
    /// The fields of each line: one value, the coordinates of a point, or a few knots.
    lines: Vec<Range<usize>>,
    /// The lines of each list, and of each run of fields between lists.
    blocks: Vec<Range<usize>>,
}

fn list_of(field: &Field) -> Option<&'static str> {
    field.outer.or(field.group).map(|row| row.name)
}

/// Whether it is one of a long run of plain numbers, such as knots, which share their lines.
fn is_packed(field: &Field) -> bool {
    let is_plain = matches!(field.kind, FieldKind::Real | FieldKind::Length) && field.name.is_empty();
    is_plain && field.outer.is_none() && field.group.is_some_and(|row| row.count.is_none())
}

fn runs<T>(items: &[T], joined: impl FnMut(&T, &T) -> bool) -> Vec<Range<usize>> {
    let run = |start: &mut usize, run: &[T]| Some(std::mem::replace(start, *start + run.len())..*start);
    items.chunk_by(joined).scan(0, run).collect()
}

impl Parameters {
    pub(super) fn new(document: Arc<Document>, id: EntityId, lit_point: Option<usize>) -> Self {
        let record = document.params(id);
        let fields = schema::layout(&document, id, &record).fields;
        let lines = runs(&fields, |a, b| {
            let axes = a.kind.axis().zip(b.kind.axis());
            let in_one_point =
                axes.is_some_and(|(a, b)| a as u8 + 1 == b as u8) && (&a.name, a.group) == (&b.name, b.group);
            let line = |field: &Field| {
                field.group.filter(|_| is_packed(field)).map(|row| (row.name, (row.number - 1) / PACKED))
            };
            in_one_point || line(a).is_some() && line(a) == line(b)
        });
        let blocks = runs(&lines, |a, b| list_of(&fields[a.start]) == list_of(&fields[b.start]));
        Self {
            source: document.source(id),
            document,
            id,
            lit_point,
            wanted_point: None,
            record,
            fields,
            lines,
            blocks,
        }
    }

    pub(super) fn ui(&mut self, ui: &mut Ui, cells: &mut Cells) {
        if self.fields.is_empty() {
            ui.weak("None");
        }
        for (number, block) in self.blocks.clone().into_iter().enumerate() {
            let last = &self.fields[self.lines[block.end - 1].end - 1];
            let Some(row) = last.outer.or(last.group) else {
                super::rows_of_form(ui, number, block.len(), |ui, index, rect| {
                    self.line(ui, cells, block.start + index, rect, false)
                });
                continue;
            };
            let is_bare =
                is_packed(last) || row.number == block.len() && last.outer.is_none() && last.name.is_empty();
            let is_table = is_bare && !matches!(last.kind, FieldKind::Pointer(_));
            let (plural, before) = (words::plural(row.name), self.lines[block.start].start.checked_sub(1));
            let follows_its_count = before.is_some_and(|before| self.fields[before].name == plural);
            let reveal = self.wanted_point.take_if(|_| row.name == "Control point");
            if is_table && !follows_its_count {
                let (_, heading) = ui.allocate_space(vec2(ui.available_width(), ROW - 4.0));
                let end = list::text(ui, heading.with_min_x(heading.left() + 2.0), &plural, palette(ui).text);
                list::text(
                    ui,
                    heading.with_min_x(end + 6.0),
                    &words::thousands(row.number),
                    palette(ui).weak,
                );
                if reveal.is_some() {
                    ui.scroll_to_rect(
                        heading.with_max_y(heading.bottom() + ROW * super::LIST_ROWS as f32),
                        None,
                    );
                }
            }
            super::rows(ui, &format!("{} {number}", row.name), block.len(), reveal, |ui, index, rect| {
                let lane = if block.len() > super::LIST_ROWS || is_table { 8.0 } else { 0.0 };
                self.line(ui, cells, block.start + index, rect.with_max_x(rect.right() - lane), is_table);
            });
        }
    }

    fn line(&mut self, ui: &mut Ui, cells: &mut Cells, line: usize, rect: Rect, in_table: bool) {
        let (fields, id) = (&self.fields[self.lines[line].clone()], self.id);
        let (first, kind) = (&fields[0], self.document.entry(id).kind);
        let whole =
            Field { kind: if fields.len() > 1 { FieldKind::Real } else { first.kind }, ..first.clone() }
                .label();
        let whole = match (whole.as_str(), first.kind) {
            ("", FieldKind::Direction(_)) => "Direction".into(),
            ("", _) => "Position".into(),
            _ => whole,
        };
        let (label, width) = match first.group.filter(|_| in_table) {
            Some(row) if kind == kind::NURBS_SURFACE && matches!(row.name, "Control point" | "Weight") => {
                let net: record::NurbsSurface = self.document.record_in(self.id, &self.record);
                let columns = net.last_points[0].value.max(0) as usize + 1;
                (format!("{}, {}", (row.number - 1) % columns + 1, (row.number - 1) / columns + 1), NUMBERS)
            }
            Some(row) => (row.number.to_string(), NUMBERS),
            // Three coordinates need more room than one value.
            None if fields.len() > 2 => {
                (whole.clone(), rect.width() * if first.group.is_some() { 0.32 } else { 0.24 })
            }
            None if first.group.is_some() && !first.name.is_empty() => (whole.clone(), rect.width() * 0.46),
            None => (whole.clone(), rect.width() * LABEL_SHARE),
        };
        let point = first.group.filter(|row| row.name == "Control point").map(|row| row.number - 1);
        let is_typed_into = |field: &Field| cells.is_typing_into(&Target::Param(id, field.index));
        if point.is_some() && (ui.rect_contains_pointer(rect) || fields.iter().any(is_typed_into)) {
            self.lit_point = point;
        }
        if point.is_some() && point == self.lit_point {
            ui.painter().rect_filled(rect, 3, palette(ui).selection);
        }
        let unit = match first.kind {
            FieldKind::Length | FieldKind::Point(_) => {
                format!(", in {}", self.document.global().unit().name())
            }
            FieldKind::Angle => {
                format!(", in radians ({}°)", words::rounded(self.record.real(first.index).to_degrees()))
            }
            FieldKind::Degrees => ", in degrees".into(),
            _ => String::new(),
        };
        let tip = format!("{id}.p{} or {id}.{}{unit}", first.index, first.key());
        labelled_in(ui, rect, line, &label, &tip, width, |ui| {
            if RowChange::suits(kind, first) && cells.file.made.is_none() {
                let handle = ui.interact(
                    rect.with_max_x(rect.left() + width),
                    ui.scope_id().with("row"),
                    Sense::CLICK,
                );
                handle.widget_info(|| WidgetInfo::labeled(Role::RowHeader, true, format!("Row of {whole}")));
                handle
                    .on_hover_text(format!("{whole}\n{tip}\nRight-click to repeat or remove it."))
                    .context_menu(|ui| {
                        for (change, glyph, title) in [
                            (RowChange::Repeat, Icon::CopyPlus, "Repeat the row"),
                            (RowChange::Remove, Icon::Trash2, "Remove the row"),
                        ] {
                            cells.requests.extend(
                                ui.button((icon(glyph), title))
                                    .clicked()
                                    .then(|| Command::Row(id, first.index, change).into()),
                            );
                        }
                    });
            }
            let gap = ui.spacing().item_spacing.x;
            let columns = if is_packed(first) { PACKED } else { fields.len() };
            let size = vec2((ui.available_width() + gap) / columns as f32 - gap, rect.height());
            for field in fields {
                let value = match self.record.param(field.index) {
                    Param::Default if field.kind.is_integer() && field.default != 0.0 => {
                        Param::Int(field.default as i64)
                    }
                    value => value,
                };
                let hint = if matches!(field.kind, FieldKind::Text | FieldKind::Any) {
                    String::new()
                } else {
                    words::rounded(field.default)
                };
                let cell = Cell {
                    target: Target::Param(id, field.index),
                    name: &field.label(),
                    kind: field.kind,
                    value: Some(value),
                    hint,
                };
                widgets::fixed(ui, size, |ui| cells.show(ui, cell));
            }
        });
    }
}
