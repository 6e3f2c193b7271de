//! Asking where an export goes, and writing it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::foreground::Finish;
use super::prompts::Prompt;
use crate::app::App;
use crate::app::action::Product;
use crate::app::dialogs::export::{Choices, ExportDialog, Scope, Situation, Space, Target};
use crate::app::dialogs::picker::FilePicker;
use crate::app::documents::names;
use crate::export::{self, Source};
use crate::files;
use crate::progress::Progress;
use crate::scene::Scene;

impl App {
    pub(crate) fn export(&mut self, extension: Option<&str>) {
        self.open_export_dialog(extension, |_, _| ());
    }

    /// Of the selection under the name `part`, or else of everything.
    pub(crate) fn export_as(&mut self, product: Product, part: Option<String>) {
        let (extension, space) = match product {
            Product::Model => (None, Space::Model),
            Product::Outline => (Some("dxf"), Space::Outline),
            Product::Quote => (Some("pdf"), Space::Quote),
        };
        self.open_export_dialog(extension, |situation, choices| {
            (choices.space, choices.scope) =
                (space, if part.is_some() { Scope::Selection } else { Scope::Whole });
            situation.part = part;
        });
    }

    fn open_export_dialog(
        &mut self,
        extension: Option<&str>,
        adjust: impl FnOnce(&mut Situation, &mut Choices),
    ) {
        let title = self.suggested_path("").file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let Some(tab) = self.tabs.get_mut(self.active) else { return };
        let mut situation = Situation::new(&tab.file, &mut tab.stage, title);
        situation.density = tab.browser.density();
        let mut choices =
            Choices::new(&situation, extension).after(tab.export_choices.as_ref(), extension.is_some());
        adjust(&mut situation, &mut choices);
        let dialog = ExportDialog::new(Arc::new(situation), choices);
        self.prompts.push(Prompt::Export(Box::new(dialog)));
    }

    /// Returns whether the dialog has closed.
    pub(crate) fn export_dialog(&mut self, dialog: &mut ExportDialog) -> bool {
        let (name, extensions) = dialog.choices.target.file_kind();
        let own_path = self.file().and_then(|file| file.path.clone());
        let Some(picker) = &mut dialog.picker else {
            let (closed, accepted) = dialog.ui(&self.ctx);
            if let Some(tab) = self.tabs.get_mut(self.active) {
                tab.export_choices = Some(dialog.choices.clone());
            }
            if accepted {
                let named =
                    |suffix| self.folder().join(format!("{}{suffix}.{}", dialog.file_stem(), extensions[0]));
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
            Some(format!("{} is the open file, which an export never overwrites.", names::file_name(&path)))
        } else {
            let must_end = || format!("The name of the {name} file must end in .{}.", extensions[0]);
            (!names::passes(&path, &(name, extensions))).then(must_end)
        };
        if dialog.refusal.is_some() {
            return false;
        }
        match dialog.prepared.get().filter(|_| dialog.choices.target != Target::Picture) {
            Some((_, prepared, _)) => {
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

    pub(crate) fn write_outline(&mut self, path: PathBuf, outline: Arc<Scene>) {
        let Some(file) = self.file() else { return };
        let (document, title) = (file.document().clone(), format!("Section of {}", file.name));
        self.write_export(path, move |path, progress| {
            let source = Source { document: &document, title: &title, folder: None, filter: None };
            let export =
                export::format_of(path).and_then(|format| format.export_flat(source, &outline, progress));
            export.and_then(|export| export.save(path, progress)).map_err(|error| error.to_string())
        });
    }

    pub(crate) fn write_table(&mut self, path: PathBuf, lines: Vec<String>) {
        self.write_export(path, move |path, _| {
            // Spreadsheets take a file for UTF-8 only if it starts with a byte order mark.
            let text = format!("\u{feff}{}\r\n", lines.join("\r\n"));
            files::save(path, |out| out.write_all(text.as_bytes()))
                .map(|()| Vec::new())
                .map_err(|error| error.to_string())
        });
    }

    /// `write` returns what the user has not yet been told.
    fn write_export(
        &mut self,
        path: PathBuf,
        write: impl FnOnce(&Path, &Progress) -> Result<Vec<String>, String> + Send + 'static,
    ) {
        let name = names::file_name(&path);
        self.run(format!("Exporting {name}"), move |progress| {
            let written = write(&path, progress);
            Box::new(move |app: &mut App| match written {
                Ok(notes) => app.tell([vec![format!("Exported {name}")], notes].concat().join("; ")),
                Err(reason) => app.prompts.push(Prompt::failure(format!("{name} was not exported"), reason)),
            }) as Finish
        });
    }
}
