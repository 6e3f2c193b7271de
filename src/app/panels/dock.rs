//! The panel under the view: problems, conformance to the NASA profiles, and an entity's record.

use std::sync::Arc;

use eframe::egui::text::LayoutJob;
use eframe::egui::{Align, Button, FontId, Label, Layout, Rect, ScrollArea, TextFormat, Ui, UiBuilder, vec2};
use rustc_hash::FxHashSet;

use crate::app::action::{Action, DockPage, Request, Requests};
use crate::app::background::derived::Derived;
use crate::app::documents::file::OpenFile;
use crate::app::documents::problems::Problems;
use crate::app::widgets::theme::{ROW, palette};
use crate::app::widgets::{self, Icon, list, words};
use crate::check;
use crate::check::Group;
use crate::iges::{Code, Document, EntityId, Finding};
use crate::nasa::Profile;

/// A group with more findings than this starts folded.
const SHORT_GROUP: usize = 5;
const RECORD_LINE: f32 = 16.0;

#[derive(Default)]
pub(crate) struct Dock {
    pub(crate) page: DockPage,
    nurbs_only: bool,
    /// Listed only while their page shows: most files have one for every entity.
    breaches: Derived<Arc<Problems>, (u64, bool)>,
    /// The codes of the groups that the user has folded or unfolded.
    toggled: FxHashSet<Code>,
    record: Option<(Arc<Document>, EntityId, Vec<String>)>,
}

impl Dock {
    #[cfg(test)]
    pub(crate) fn is_working(&self) -> bool {
        self.breaches.is_working()
    }

    pub(crate) fn ui(&mut self, ui: &mut Ui, file: &OpenFile, requests: &mut Requests) {
        ui.horizontal(|ui| {
            let pages = [
                (DockPage::Problems, "Problems"),
                (DockPage::Record, "Record"),
                (DockPage::Nasa, "NASA-IGES"),
            ];
            let size = vec2(ui.available_width().min(264.0), ROW + 4.0);
            widgets::fixed(ui, size, |ui| widgets::segments(ui, &mut self.page, &pages));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if widgets::icon_button(ui, Icon::X, "Close the panel", false).clicked() {
                    requests.push(Action::ToggleDock.into());
                }
                self.tools(ui, file, requests);
            });
        });
        let breaches;
        let (problems, clean) = match self.page {
            DockPage::Record => return self.record(ui, file),
            DockPage::Problems => {
                let clean = match file.model.get().map_or(0, |model| model.closure.gap_count) {
                    0 => "No problems were found.".into(),
                    gaps => {
                        format!("The records are valid, but the faces leave {}.", words::count(gaps, "gap"))
                    }
                };
                (file.problems.get(), clean)
            }
            DockPage::Nasa => {
                let profile = if self.nurbs_only { Profile::NurbsOnly } else { Profile::Nasa };
                let checked =
                    self.breaches.refresh(ui.ctx(), (file.history.revision(), self.nurbs_only), || {
                        let document = file.document().clone();
                        move |_: &_| Arc::new(Problems::under(profile, document))
                    });
                requests.extend(
                    checked.err().map(|panic| Request::Tell(format!("The check stopped with an {panic}"))),
                );
                breaches = self.breaches.get().cloned();
                (breaches.as_deref(), format!("The file conforms to {profile}."))
            }
        };
        match problems {
            None => widgets::placeholder(ui, Icon::Hourglass, "Checking…"),
            Some(problems) if problems.groups.is_empty() => {
                widgets::placeholder(ui, Icon::CircleCheck, &clean)
            }
            Some(problems) => self.findings(ui, file, problems, requests),
        }
    }

    /// Laid out from right to left.
    fn tools(&mut self, ui: &mut Ui, file: &OpenFile, requests: &mut Requests) {
        match (self.page, file.problems.get(), &self.record) {
            (DockPage::Problems, Some(problems), _) => {
                let count: usize = problems.repairable.iter().sum();
                let button =
                    Button::new((widgets::icon(Icon::Wrench), format!("Repair {}", words::thousands(count))));
                let current = Arc::ptr_eq(&problems.document, file.document());
                if count > 0
                    && ui.add_enabled(current, button).on_hover_text("Make every safe repair").clicked()
                {
                    requests.push(repair(problems.groups.iter().flat_map(|group| &group.findings)));
                }
                ui.add(Label::new(eframe::egui::RichText::new(problems.tally()).weak()).truncate());
            }
            (DockPage::Nasa, ..) => {
                ui.checkbox(&mut self.nurbs_only, "NURBS only");
            }
            (DockPage::Record, _, Some((document, id, lines))) => {
                if widgets::icon_button(ui, Icon::Copy, "Copy the record", false).clicked() {
                    ui.copy_text(lines.join("\n"));
                }
                let place = document.line_of(*id).map(words::thousands).map(|entry| {
                    match document.parameter_line_of(*id) {
                        Some(parameters) => format!(", lines {entry} and {}", words::thousands(parameters)),
                        None => format!(", line {entry}"),
                    }
                });
                let title = words::describe(document, *id) + &place.unwrap_or_default();
                ui.add(Label::new(eframe::egui::RichText::new(title).weak()).truncate());
            }
            _ => {}
        }
    }

    fn findings(&mut self, ui: &mut Ui, file: &OpenFile, problems: &Problems, requests: &mut Requests) {
        let is_open =
            |group: &Group| (group.findings.len() <= SHORT_GROUP) != self.toggled.contains(&group.code);
        let mut starts = vec![0];
        for group in &problems.groups {
            starts.push(starts[starts.len() - 1] + 1 + usize::from(is_open(group)) * group.findings.len());
        }
        let can_repair = Arc::ptr_eq(&problems.document, file.document());
        let area = ScrollArea::vertical().id_salt(self.page as u8).auto_shrink(false);
        list::show(ui, area, starts[problems.groups.len()], None, |ui, index, rect| {
            let at = starts.partition_point(|&start| start <= index) - 1;
            let (group, id) = (&problems.groups[at], ui.scope_id().with(index));
            let palette = palette(ui);
            let Some(finding) = (index - starts[at]).checked_sub(1).map(|index| &group.findings[index])
            else {
                if list::row(ui, rect, id, false, || group.title.into()).clicked()
                    && !self.toggled.remove(&group.code)
                {
                    self.toggled.insert(group.code);
                }
                let mut rest = list::chevron(ui, rect, starts[at + 1] > starts[at] + 1);
                let (glyph, colour) = widgets::severity(ui, group.severity);
                rest = list::icon(ui, rest, glyph, colour);
                if can_repair
                    && problems.repairable[at] > 1
                    && row_button(ui, &mut rest, "Repair these", group.title)
                {
                    requests.push(repair(&group.findings));
                }
                let end = list::text(ui, rest, &widgets::capitalised(group.title), palette.strong);
                let detail = format!("{}  ·  {}", words::thousands(group.findings.len()), group.code);
                list::text(ui, rest.with_min_x(end + 10.0), &detail, palette.weak);
                return;
            };
            let entity = finding.entity.filter(|&id| file.holds(id));
            let subject = entity.map_or("File".into(), |id| id.to_string());
            let selected = entity.is_some_and(|id| file.selection.contains(id));
            let row = list::row(ui, rect, id, selected, || format!("{subject}: {}", finding.message));
            let mut rest = rect.with_min_x(rect.left() + 38.0).with_max_x(rect.right() - 8.0);
            if let Some(title) = check::repair_title(finding).filter(|_| can_repair)
                && row_button(ui, &mut rest, "Repair", title)
            {
                requests.push(repair([finding]));
            }
            if let Some(line) = finding.line {
                rest = list::right_text(ui, rest, &format!("line {}", words::thousands(line)), palette.weak);
            }
            let end =
                list::text(ui, rest, &subject, if entity.is_some() { palette.accent } else { palette.weak });
            let message = widgets::capitalised(&finding.message);
            list::text(ui, rest.with_min_x((end + 8.0).max(rest.left() + 48.0)), &message, palette.text);
            if row.double_clicked() {
                self.page = DockPage::Record;
            }
            if row.on_hover_text(message).clicked() {
                requests.extend(entity.map(Request::GoTo));
            }
        });
    }

    fn record(&mut self, ui: &mut Ui, file: &OpenFile) {
        let Some((document, id)) = file.inspected() else {
            self.record = None;
            return widgets::placeholder(
                ui,
                Icon::MousePointerClick,
                "Select an entity to see its lines in the file.",
            );
        };
        if self.record.take_if(|(shown, entity, _)| !Arc::ptr_eq(shown, document) || *entity != id).is_some()
        {
            ui.request_repaint();
        }
        let (.., lines) = self.record.get_or_insert_with(|| (document.clone(), id, document.raw_lines(id)));
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::both().id_salt(id).auto_shrink(false).show_rows(
            ui,
            RECORD_LINE,
            lines.len(),
            |ui, rows| {
                for index in rows {
                    ui.add(Label::new(coloured(ui, &lines[index], index < 2)).extend().selectable(true));
                }
            },
        );
    }
}

/// Shades a directory line's fields in turn, and dims the columns that only number the lines.
fn coloured(ui: &Ui, line: &str, is_directory: bool) -> LayoutJob {
    let palette = palette(ui);
    let (mut job, characters) = (LayoutJob::default(), list::one_line(line).chars().collect::<Vec<_>>());
    for (field, text) in characters.chunks(8).enumerate() {
        let is_data = field < if is_directory { 9 } else { 8 };
        let mut format =
            TextFormat::simple(FontId::monospace(12.0), if is_data { palette.text } else { palette.weak });
        format.line_height = Some(RECORD_LINE);
        if is_directory && field % 2 == 0 {
            format.background = palette.hover.gamma_multiply(0.6);
        }
        job.append(&String::from_iter(text), 0.0, format);
    }
    job
}

/// A button at the right end of `rest`, which it shortens.
fn row_button(ui: &mut Ui, rest: &mut Rect, text: &str, meaning: &str) -> bool {
    let mut ui = ui.new_child(UiBuilder::new().max_rect(*rest).layout(Layout::right_to_left(Align::Center)));
    let button = ui.small_button(text).accessible_name(format!("{text}: {meaning}")).on_hover_text(meaning);
    rest.max.x = button.rect.left() - 8.0;
    button.clicked()
}

fn repair<'a>(findings: impl IntoIterator<Item = &'a Finding>) -> Request {
    Request::Repair(
        findings.into_iter().filter(|finding| check::repair_title(finding).is_some()).cloned().collect(),
    )
}
