//! The file's own page: a summary, the Start and Global sections, and a translated file's own header.

use eframe::egui::Ui;

use super::cell::{Cell, Cells, drop_down, labelled, labelled_by_share};
use super::{fact, section, source};
use crate::app::action::Action;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, Icon, list, words};
use crate::edit::Target;
use crate::iges::schema::GLOBAL_FIELDS;
use crate::iges::{Global, Source};

/// Of a longer Start section, only this many lines show, and it is edited on the command line.
const START_LINES: usize = 2000;

#[derive(Default)]
pub(super) struct Header {
    /// A translated file's header and table entries, read when first shown.
    settings: Option<Vec<Source>>,
    setting: usize,
}

impl Header {
    pub(super) fn ui(&mut self, ui: &mut Ui, cells: &mut Cells) {
        let doc = cells.document;
        if cells.file.lacks_units() {
            widgets::warning(
                ui,
                format!(
                    "The file does not say what its units are; {} are assumed.",
                    doc.global().unit().name()
                ),
            );
            cells.requests.extend(
                ui.button((widgets::icon(Icon::Ruler), "Choose the units…"))
                    .clicked()
                    .then_some(Action::Units.into()),
            );
        }
        section(ui, "Summary", true, |ui| summary(ui, cells));
        if let Some(origin) = doc.origin() {
            section(ui, &format!("{} header and tables", origin.format()), true, |ui| {
                let settings = self.settings.get_or_insert_with(|| origin.settings());
                let title = |source: &Source| list::one_line(&format!("{} {}", source.kind, source.name));
                let Some(shown) = settings.get(self.setting) else { return drop(ui.weak("None")) };
                let choices = (1..).zip(settings.iter().map(title));
                let chosen =
                    drop_down(ui, "Table entry", &title(shown), Some(self.setting as i64 + 1), choices);
                source::show(ui, origin, shown);
                self.setting = chosen.map_or(self.setting, |chosen| chosen as usize - 1);
            });
        }
        section(ui, "Start section", true, |ui| {
            let lines = doc.start();
            let text = lines[..lines.len().min(START_LINES)].join("\n");
            ui.add_enabled_ui(lines.len() <= START_LINES, |ui| {
                cells.lines(ui, Target::Start, "Start section", text)
            });
        });
        section(ui, "Global section", true, |ui| {
            for (number, field) in (1..).zip(GLOBAL_FIELDS) {
                let tip = format!("Global field {number}: global.{}", field.key);
                labelled_by_share(ui, field.name, &tip, 0.5, |ui| {
                    let hint = [",", ";"].get(number - 1).copied().unwrap_or_default().into();
                    let value = Some(doc.global().get(number).clone());
                    cells.show(
                        ui,
                        Cell {
                            target: Target::Global(number),
                            name: field.name,
                            kind: field.kind,
                            value,
                            hint,
                        },
                    );
                });
            }
        });
    }
}

fn summary(ui: &mut Ui, cells: &Cells) {
    let (file, doc) = (cells.file, cells.document);
    let global = doc.global();
    if let Some(origin) = doc.origin() {
        fact(ui, "Format", &format!("{}, shown as IGES", origin.format()));
    } else {
        fact(ui, "Format", &format!("IGES {}", global.version_name()));
        fact(ui, "Written by", global.text(Global::SYSTEM));
    }
    fact(ui, "Units", global.unit().name());
    match file.model.get().filter(|model| model.complete).map(|model| model.scene.bounds) {
        Some(bounds) if !bounds.is_empty() => {
            fact(ui, "Size", &format!("{} {}", words::sides(bounds.size()), global.unit()));
        }
        Some(_) => fact(ui, "Size", "Nothing to draw"),
        None => labelled(ui, "Size", "", |ui| drop(ui.colored_label(palette(ui).weak, "…"))),
    }
}
