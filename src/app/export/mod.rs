//! File > Export.
//!
//! The export is prepared in the background whenever a choice changes, so the dialog can say how large
//! it is and what it loses before a name is chosen. Saving then only writes it.

mod choices;
mod fields;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::{Context, ScrollArea, Ui};

use self::choices::{Choices, Order, Scope, Situation, Target};
use super::derived::Derived;
use super::foreground::Finish;
use super::picker::{self, FilePicker};
use super::prompts::Prompt;
use super::theme::palette;
use super::widgets::{self, Icon};
use super::{App, words};
use crate::export::{self, Export, Source};
use crate::files;
use crate::progress::Progress;
use crate::scene::{Item, Scene};

const WIDTH: f32 = 540.0;
/// Fixed, so that the buttons stay put while the choices change.
const FIELDS_HEIGHT: f32 = 196.0;
const SUMMARY_HEIGHT: f32 = 92.0;

type Prepared = Result<Arc<Export>, String>;

pub(super) struct ExportDialog {
    situation: Arc<Situation>,
    choices: Choices,
    prepared: Derived<(Order, Prepared), Order>,
    /// Shown in place of the dialog, which comes back if it is cancelled.
    picker: Option<FilePicker>,
    /// Why the last name would not do.
    refusal: Option<String>,
}

impl App {
    pub(super) fn export(&mut self, extension: Option<&str>) {
        let title = self.suggested_path("").file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let Some(tab) = self.tabs.get_mut(self.active) else { return };
        let situation = Arc::new(Situation::new(tab, title));
        let choices = Choices::new(&situation, extension);
        let dialog =
            ExportDialog { situation, choices, prepared: Derived::default(), picker: None, refusal: None };
        self.prompts.push(Prompt::Export(Box::new(dialog)));
    }

    /// Returns whether the dialog has closed.
    pub(super) fn export_dialog(&mut self, dialog: &mut ExportDialog) -> bool {
        let (name, extensions) = dialog.choices.target.file_kind();
        let own_path = self.file().and_then(|file| file.path.clone());
        let Some(picker) = &mut dialog.picker else {
            let (closed, accepted) = dialog.ui(&self.ctx);
            if accepted {
                let named = |suffix| self.suggested_path(suffix).with_extension(extensions[0]);
                let path = Some(named(""))
                    .filter(|path| Some(path) != own_path.as_ref())
                    .unwrap_or_else(|| named("-export"));
                dialog.picker = Some(FilePicker::save(
                    &self.ctx,
                    &format!("Export as {name}"),
                    path,
                    &[(name, extensions)],
                ));
            }
            return closed;
        };
        let Some(paths) = picker.ui(&self.ctx) else { return false };
        dialog.picker = None;
        let Some(path) = paths.into_iter().next() else { return false };
        dialog.refusal = if own_path.is_some_and(|own| files::is_same_file(&own, &path)) {
            Some(format!("{} is the open file, which an export never overwrites.", picker::file_name(&path)))
        } else {
            let must_end = || format!("The name of the {name} file must end in .{}.", extensions[0]);
            (!picker::passes(&path, &(name, extensions))).then(must_end)
        };
        if dialog.refusal.is_some() {
            return false;
        }
        match dialog.prepared.get().filter(|_| dialog.choices.target != Target::Picture) {
            Some((_, prepared)) => {
                let prepared = prepared.clone();
                self.write_export(path, move |path, progress| {
                    prepared?.save(path, progress).map_err(|error| error.to_string())
                });
            }
            None => self.write_picture(path, &dialog.choices),
        }
        true
    }

    fn write_picture(&mut self, path: PathBuf, choices: &Choices) {
        let Some(tab) = self.tabs.get_mut(self.active) else { return };
        let draw =
            |size| tab.stage.viewport().picture(size, choices.transparent).map_err(|error| error.to_string());
        let picture = choices.picture_size().and_then(draw);
        self.write_export(path, move |path, _| {
            let picture = picture?;
            files::save(path, |out| picture.write_png(out))
                .map(|()| Vec::new())
                .map_err(|error| error.to_string())
        });
    }

    pub(super) fn write_outline(&mut self, path: PathBuf, outline: Arc<Scene>) {
        let Some(file) = self.file() else { return };
        let (document, title) = (file.document().clone(), format!("Section of {}", file.name));
        self.write_export(path, move |path, progress| {
            let source = Source { document: &document, title: &title, folder: None, filter: None };
            let export =
                export::format_of(path).and_then(|format| format.export_flat(source, &outline, progress));
            export.and_then(|export| export.save(path, progress)).map_err(|error| error.to_string())
        });
    }

    /// `write` returns what the user has not yet been told.
    fn write_export(
        &mut self,
        path: PathBuf,
        write: impl FnOnce(&Path, &Progress) -> Result<Vec<String>, String> + Send + 'static,
    ) {
        let name = picker::file_name(&path);
        self.run(format!("Exporting {name}"), move |progress| {
            let written = write(&path, progress);
            Box::new(move |app: &mut App| match written {
                Ok(notes) => app.tell([vec![format!("Exported {name}")], notes].concat().join("; ")),
                Err(reason) => app.prompts.push(Prompt::failure(format!("{name} was not exported"), reason)),
            }) as Finish
        });
    }
}

impl ExportDialog {
    /// Returns whether the dialog was closed, and whether its choices were accepted.
    fn ui(&mut self, ctx: &Context) -> (bool, bool) {
        let mut accepted = false;
        let closed = widgets::dialog(ctx, &format!("Export {}", self.situation.title), WIDTH, |ui| {
            let before = self.choices.clone();
            fields::formats(ui, &mut self.choices);
            ui.scope(|ui| {
                ui.set_min_height(FIELDS_HEIGHT);
                let used = self.prepared.get().and_then(|(_, prepared)| prepared.as_ref().ok()?.tolerance);
                fields::options(ui, &mut self.choices, &self.situation, used);
            });
            if self.choices != before {
                self.refusal = None;
            }
            ui.separator();
            let area = ScrollArea::vertical().max_height(SUMMARY_HEIGHT).min_scrolled_height(SUMMARY_HEIGHT);
            let is_ready = area.auto_shrink(false).show(ui, |ui| self.summary(ui)).inner;
            widgets::dialog_buttons(ui, |ui| {
                accepted =
                    ui.add_enabled_ui(is_ready, |ui| widgets::primary_button(ui, "Export…").clicked()).inner;
                widgets::cancel_button(ui);
            });
        });
        (closed, accepted)
    }

    /// Returns whether there is something to write.
    fn summary(&mut self, ui: &mut Ui) -> bool {
        if let Some(refusal) = &self.refusal {
            widgets::error(ui, refusal);
        }
        let shown = match self.choices.target {
            Target::Picture => self.choices.picture_size().map(|_| {
                ui.label("The picture shows what the view shows, in its colours and its style.");
                true
            }),
            Target::File(format) => {
                self.choices.order(format, &self.situation).and_then(|order| self.follow(ui, order))
            }
        };
        shown.map_err(|reason| widgets::error(ui, widgets::capitalised(&reason))).unwrap_or(false)
    }

    /// Has `order` prepared, and describes it once it is. Returns whether it is.
    fn follow(&mut self, ui: &mut Ui, order: Order) -> Result<bool, String> {
        let (situation, wanted) = (self.situation.clone(), order.clone());
        self.prepared.refresh(ui.ctx(), order.clone(), || {
            move |progress: &_| {
                let prepared = prepare(&situation, &wanted, progress);
                (wanted, prepared)
            }
        })?;
        let Some((_, prepared)) = self.prepared.get().filter(|(ready, _)| *ready == order) else {
            ui.horizontal(|ui| {
                ui.spinner();
                ui.weak("Preparing…");
            });
            return Ok(false);
        };
        let export = prepared.as_ref().map_err(String::clone)?;
        if let Some(triangles) = export.triangles {
            ui.label(widgets::bold(words::count(triangles, "triangle")));
        }
        if let Some(first) = export.findings.first() {
            let place = first.entity.map(|id| format!("{id}: ")).unwrap_or_default();
            widgets::warning(
                ui,
                format!(
                    "{}, such as {place}{}.",
                    words::count(export.findings.len(), "warning"),
                    first.message
                ),
            );
        }
        for note in &export.notes {
            ui.horizontal_top(|ui| {
                widgets::icon_label(ui, Icon::Info, palette(ui).accent);
                ui.add(eframe::egui::Label::new(widgets::capitalised(note)).wrap());
            });
        }
        if export.notes.is_empty() && export.findings.is_empty() {
            ui.weak("Ready to export.");
        }
        Ok(true)
    }
}

fn prepare(situation: &Situation, order: &Order, progress: &Progress) -> Prepared {
    let marks = &situation.marks;
    let is_wanted = |scene: &Scene, instance: usize, item: &Item| match order.scope {
        Scope::Selection => marks.selects(scene, instance, item),
        _ => marks.shows(scene, instance, item),
    };
    let is_filtered = order.scope != Scope::Whole && order.options.only.is_none();
    let source = Source {
        document: &situation.document,
        title: &situation.title,
        folder: situation.folder.as_deref(),
        filter: if is_filtered { Some(&is_wanted) } else { None },
    };
    order.format.export(source, &order.options, progress).map(Arc::new).map_err(|error| error.to_string())
}
