//! Saving and leaving files, so that nothing is lost or overwritten unasked.

use std::path::{Path, PathBuf};

use super::foreground::Finish;
use super::prompts::{PathUse, Prompt};
use crate::app::App;
use crate::app::action::{Action, Departure, Request};
use crate::app::dialogs::picker::FilePicker;
use crate::app::documents::disk::Stamp;
use crate::app::documents::names::{self, IGES};
use crate::app::widgets::words;
use crate::iges::Document;
use crate::{edit, files};

impl App {
    pub(crate) fn leave(&mut self, departure: Departure) {
        match self.file() {
            Some(file) if file.history.is_modified() => self.prompts.push(Prompt::Unsaved(departure)),
            _ => self.depart(departure),
        }
    }

    pub(crate) fn depart(&mut self, departure: Departure) {
        if self.tabs.is_empty() {
            return;
        }
        if let Departure::Replace(path) = departure {
            return self.open_in_place(self.active, path);
        }
        self.tabs.remove(self.active).discard_backup();
        self.active = self.active.min(self.tabs.len().saturating_sub(1));
        if matches!(departure, Departure::Quit) {
            self.quit();
        }
    }

    /// Asks about one edited file at a time, and closes the window when none is left.
    pub(crate) fn quit(&mut self) {
        match self.tabs.iter().position(|tab| tab.file.history.is_modified()) {
            Some(index) => {
                self.active = index;
                self.leave(Departure::Quit);
            }
            None => self.ctx.send_viewport_cmd(eframe::egui::ViewportCommand::Close),
        }
    }

    pub(crate) fn save(&mut self, then: Option<Departure>) {
        let Some(file) = self.file() else { return };
        match file.path.clone() {
            _ if file.translated => self.prompts.push(Prompt::SaveTranslated(then)),
            None => self.save_as(then),
            Some(path) if Stamp::of(&path).is_some_and(|now| Some(now) != file.stamp) => {
                self.prompts.push(Prompt::Overwrite(path, then));
            }
            Some(path) => self.write(path, then),
        }
    }

    pub(crate) fn save_as(&mut self, then: Option<Departure>) {
        let picker = FilePicker::save(&self.ctx, "Save as IGES", self.suggested_path(""), &[IGES]);
        self.prompts.push(Prompt::Path(picker, PathUse::Save(then)));
    }

    pub(crate) fn save_selection_as(&mut self) {
        let path = self.suggested_path("-selection");
        let picker = FilePicker::save(&self.ctx, "Save the selection as IGES", path, &[IGES]);
        self.prompts.push(Prompt::Path(picker, PathUse::SaveSelection));
    }

    /// The folder that file dialogs start in.
    pub(crate) fn folder(&self) -> PathBuf {
        let path = self.file().and_then(|file| file.path.as_ref()).or(self.settings.recent.first());
        path.and_then(|path| path.parent()).filter(|folder| folder.is_dir()).unwrap_or(Path::new(".")).into()
    }

    /// An IGES file beside the active file and named after it.
    pub(crate) fn suggested_path(&self, suffix: &str) -> PathBuf {
        let name = Path::new(self.file().map_or("untitled", |file| &file.name));
        let extension = name.extension().filter(|_| names::passes(name, &IGES)).unwrap_or("igs".as_ref());
        let stem = name.file_stem().unwrap_or_default().to_string_lossy();
        // An archive may be named after its file, as in `part.igs.gz`.
        let stem = stem.trim_end_matches(".igs").trim_end_matches(".iges");
        self.folder().join(format!("{stem}{suffix}.{}", extension.to_string_lossy()))
    }

    pub(crate) fn write(&mut self, path: PathBuf, then: Option<Departure>) {
        let Some(file) = self.file() else { return };
        let (document, name) = (file.document().clone(), names::file_name(&path));
        self.run_to_the_end(format!("Saving {name}"), move |_| {
            let outcome = write_iges(&path, &document).map(|()| {
                // What the window calls D7 must be D7 in the file.
                let renumbered = document.ids().enumerate().any(|(place, id)| id.index() != place);
                (Stamp::of(&path), renumbered.then(|| Document::read(document.to_bytes()).ok()).flatten())
            });
            Box::new(move |app: &mut App| match outcome {
                Ok((stamp, renumbered)) => app.saved(path, stamp, renumbered, then),
                Err(reason) => app.prompts.push(Prompt::SaveFailed(reason, then)),
            }) as Finish
        });
    }

    fn saved(
        &mut self,
        path: PathBuf,
        stamp: Option<Stamp>,
        renumbered: Option<Document>,
        then: Option<Departure>,
    ) {
        self.settings.remember(&path);
        let Some(tab) = self.tabs.get_mut(self.active) else { return };
        let file = &mut tab.file;
        (file.name, file.path, file.stamp, file.translated) =
            (names::file_name(&path), Some(path), stamp, false);
        let remark = if renumbered.is_some() { ", with the remaining entities renumbered" } else { "" };
        self.requests.push_back(Request::Tell(format!("Saved {}{remark}", file.name)));
        file.history.mark_saved(renumbered);
        file.follow_history();
        tab.disk_change = None;
        tab.discard_backup();
        tab.watch_disk(&self.ctx, stamp);
        if let Some(departure) = then {
            self.depart(departure);
        }
    }

    pub(crate) fn write_selection(&mut self, path: PathBuf) {
        let Some(file) = self.file() else { return };
        let (document, entities) = (file.document().clone(), file.selection.entities().to_vec());
        let name = names::file_name(&path);
        self.run_to_the_end(format!("Saving {name}"), move |_| {
            let part = edit::extract(&document, &entities).map_err(|error| error.to_string());
            let written = part.and_then(|part| write_iges(&path, &part).map(|()| part.ids().count()));
            Box::new(move |app: &mut App| match written {
                Ok(count) => app.tell(format!("Saved {} in {name}", words::entities(count))),
                Err(reason) => app.prompts.push(Prompt::failure(format!("{name} was not saved"), reason)),
            }) as Finish
        });
    }

    /// The window's close button must not bypass the question about unsaved edits.
    pub(crate) fn guard_closing(&mut self) {
        let unsafe_now =
            self.foreground.is_some() || self.tabs.iter().any(|tab| tab.file.history.is_modified());
        if self.ctx.input(|input| input.viewport().close_requested()) && unsafe_now {
            self.ctx.send_viewport_cmd(eframe::egui::ViewportCommand::CancelClose);
            if !self.prompts.iter().any(|prompt| matches!(prompt, Prompt::Unsaved(Departure::Quit))) {
                self.prompts.retain(|prompt| matches!(prompt, Prompt::Failure { .. }));
                self.requests.push_back(Action::Quit.into());
            }
        }
    }
}

fn write_iges(path: &Path, document: &Document) -> Result<(), String> {
    files::save_durably(path, |file| document.write(file)).map_err(|error| error.to_string())
}
