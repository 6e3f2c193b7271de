//! The dialogs that wait for an answer.

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{Align, Label, Layout, ScrollArea, Ui};

use crate::app::App;
use crate::app::action::Departure;
use crate::app::dialogs::forms::Form;
use crate::app::dialogs::help;
use crate::app::dialogs::picker::FilePicker;
use crate::app::documents::names;
use crate::app::documents::recovery::{Header, Slot};
use crate::app::widgets::theme::palette;
use crate::app::widgets::words;
use crate::app::widgets::{
    self, Icon, answer, cancel_button, default_answer, dialog, dialog_buttons, primary_button,
};
use crate::scene::Scene;

const WIDTH: f32 = 440.0;

/// A `Departure` in one of these follows once the file is saved.
pub(crate) enum Prompt {
    Failure {
        title: String,
        reason: String,
    },
    Unsaved(Departure),
    /// Another program has written the file since it was read.
    Overwrite(PathBuf, Option<Departure>),
    SaveTranslated(Option<Departure>),
    SaveFailed(String, Option<Departure>),
    Recover(Vec<(Header, Slot)>),
    Path(FilePicker, PathUse),
    Form(Form),
    Export(Box<crate::app::dialogs::export::ExportDialog>),
    Shortcuts,
    About,
}

#[derive(Clone)]
pub(crate) enum PathUse {
    Open,
    Import,
    Save(Option<Departure>),
    SaveSelection,
    Outline(Arc<Scene>),
    /// Lines of CSV.
    Table(Vec<String>),
}

impl Prompt {
    pub(crate) fn failure(title: String, reason: String) -> Self {
        Self::Failure { title, reason }
    }
}

impl App {
    pub(crate) fn prompt_dialog(&mut self) {
        if self.foreground.is_some() {
            return;
        }
        let Some(mut prompt) = self.prompts.pop() else { return };
        let place = self.prompts.len();
        if self.is_answered(&mut prompt) {
            self.ctx.request_repaint();
        } else {
            self.prompts.insert(place, prompt);
        }
    }

    fn is_answered(&mut self, prompt: &mut Prompt) -> bool {
        let ctx = &self.ctx.clone();
        let name = self.file().map(|file| file.name.clone()).unwrap_or_default();
        match prompt {
            Prompt::Failure { title, reason } => dialog(ctx, title, WIDTH, |ui| {
                widgets::error(ui, widgets::capitalised(reason));
                dialog_buttons(ui, |ui| _ = default_answer(ui, "OK"));
            }),
            Prompt::Unsaved(departure) => dialog(ctx, &format!("Save the changes to {name}?"), WIDTH, |ui| {
                ui.label("They will be lost if you do not save them.");
                dialog_buttons(ui, |ui| {
                    if default_answer(ui, "Save") {
                        self.save(Some(departure.clone()));
                    }
                    cancel_button(ui);
                    if answer(ui, "Discard changes") {
                        self.depart(departure.clone());
                    }
                });
            }),
            Prompt::Overwrite(path, then) => {
                dialog(ctx, &format!("{name} has changed on disk"), WIDTH, |ui| {
                    ui.label("Another program wrote it after it was opened here. Overwriting it loses those changes.");
                    dialog_buttons(ui, |ui| {
                        self.offer_save_as(ui, "Save as…", then);
                        if answer(ui, "Overwrite") {
                            self.write(path.clone(), then.clone());
                        }
                    });
                })
            }
            Prompt::SaveTranslated(then) => {
                dialog(ctx, &format!("{name} is not a plain IGES file"), WIDTH, |ui| {
                    let format = self.file().and_then(|file| Some(file.document().origin()?.format()));
                    ui.label("Saving as IGES keeps all that you see and leaves the original as it is.");
                    if format == Some("DXF") {
                        ui.label("Exporting as DXF writes R12, and first lists what R12 cannot hold.");
                    }
                    dialog_buttons(ui, |ui| {
                        self.offer_save_as(ui, "Save as IGES…", then);
                        if let Some(format) = format
                            && answer(ui, &format!("Export as {format}…"))
                        {
                            self.export(Some(&format.to_lowercase()));
                        }
                    });
                })
            }
            Prompt::SaveFailed(reason, then) => dialog(ctx, &format!("{name} was not saved"), WIDTH, |ui| {
                widgets::error(ui, widgets::capitalised(reason));
                ui.label("Nothing on disk was changed, and your edits are still here.");
                dialog_buttons(ui, |ui| self.offer_save_as(ui, "Save elsewhere…", then));
            }),
            Prompt::Recover(copies) => {
                dialog(ctx, "Unsaved edits were found", 500.0, |ui| self.recovery_ui(ui, copies))
                    || copies.is_empty()
            }
            Prompt::Path(picker, purpose) => {
                let Some(paths) = picker.ui(ctx) else { return false };
                paths.into_iter().for_each(|path| self.use_path(path, purpose.clone()));
                true
            }
            Prompt::Form(form) => {
                let Some(file) = self.file() else { return true };
                let (closed, command) = form.ui(ctx, file.document());
                self.requests.extend(command.map(Into::into));
                closed
            }
            Prompt::Export(export) => self.export_dialog(export),
            Prompt::Shortcuts => help::shortcuts(ctx, &self.settings.view),
            Prompt::About => help::about(ctx, self.gpu.as_ref()),
        }
    }

    fn offer_save_as(&mut self, ui: &mut Ui, text: &str, then: &Option<Departure>) {
        if default_answer(ui, text) {
            self.save_as(then.clone());
        }
        cancel_button(ui);
    }

    fn use_path(&mut self, path: PathBuf, purpose: PathUse) {
        match purpose {
            PathUse::Open => self.open(&path),
            PathUse::Import => self.requests.push_back(crate::app::action::Request::Import(path)),
            PathUse::Save(_) | PathUse::SaveSelection
                if !names::passes(&path, &names::IGES) && names::passes(&path, &names::READABLE) =>
            {
                let title = format!("{} was not saved", names::file_name(&path));
                self.prompts.push(Prompt::failure(
                    title,
                    "Save writes IGES. For STEP or DXF, use File > Export.".into(),
                ));
            }
            PathUse::Save(then) => self.write(path, then),
            PathUse::SaveSelection => self.write_selection(path),
            PathUse::Table(lines) => self.write_table(path, lines),
            PathUse::Outline(outline) => self.write_outline(path, outline),
        }
    }

    fn recovery_ui(&mut self, ui: &mut Ui, copies: &mut Vec<(Header, Slot)>) {
        ui.label("igescope stopped before these were saved. Recovering opens them and changes no file.");
        ui.add_space(4.0);
        ScrollArea::vertical().max_height(260.0).show(ui, |ui| {
            for (header, slot) in std::mem::take(copies) {
                let (mut recover, mut discard) = (false, false);
                ui.horizontal(|ui| {
                    widgets::icon_label(ui, Icon::FileClock, palette(ui).accent);
                    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                        recover = primary_button(ui, "Recover").clicked();
                        discard = ui.button("Discard").clicked();
                        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                            ui.add(Label::new(widgets::bold(&header.name)).truncate());
                            if let Some(folder) = header.path.as_ref().and_then(|path| path.parent()) {
                                ui.add(
                                    Label::new(eframe::egui::RichText::new(folder.to_string_lossy()).weak())
                                        .truncate(),
                                );
                            }
                        });
                    });
                });
                let when = slot.age().map(|age| format!("Edited {}", words::ago(age)));
                let what = header.last_edit.as_ref().map(|title| format!("The last edit was: {title}"));
                ui.horizontal(|ui| {
                    ui.add_space(24.0);
                    let account = [when, what].into_iter().flatten().collect::<Vec<_>>().join(". ");
                    ui.add(Label::new(eframe::egui::RichText::new(account).weak()).truncate());
                });
                match (recover, discard) {
                    (true, _) => self.recover(header, slot),
                    (_, true) => slot.discard(),
                    _ => copies.push((header, slot)),
                }
            }
        });
        dialog_buttons(ui, |ui| _ = answer(ui, "Ask next time"));
    }
}
