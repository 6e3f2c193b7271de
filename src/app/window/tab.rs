//! An open file with the state of the panels that show it.

use std::sync::Arc;

use eframe::egui::Context;

use crate::app::background::derived::Derived;
use crate::app::background::jobs::{self, Job};
use crate::app::dialogs::export::Choices;
use crate::app::documents::disk::{self, Stamp};
use crate::app::documents::file::{Loaded, OpenFile, TabId};
use crate::app::documents::recovery::{Header, Slot};
use crate::app::panels::browser::Browser;
use crate::app::panels::dock::Dock;
use crate::app::panels::inspector::Inspector;
use crate::app::panels::stage::Stage;
use crate::app::settings::Storage;

pub(crate) struct Tab {
    pub(crate) id: TabId,
    pub(crate) file: OpenFile,
    pub(crate) stage: Stage,
    pub(crate) browser: Browser,
    pub(crate) inspector: Inspector,
    pub(crate) dock: Dock,
    /// As the export dialog was last left.
    pub(crate) export_choices: Option<Choices>,
    /// The other tabs whose models are drawn with this one's.
    pub(crate) overlays: Vec<TabId>,
    /// What another program did to the file, until the user has answered.
    pub(crate) disk_change: Option<DiskChange>,
    watcher: Option<Job<Option<Stamp>>>,
    backup: Option<Arc<Slot>>,
    backup_outcome: Derived<Result<(), String>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum DiskChange {
    Written,
    Removed,
}

impl Tab {
    pub(crate) fn new(ctx: &Context, id: TabId, loaded: Loaded) -> Self {
        let mut tab = Self {
            id,
            file: OpenFile::new(loaded),
            stage: Stage::default(),
            browser: Browser::default(),
            inspector: Inspector::default(),
            dock: Dock::default(),
            export_choices: None,
            overlays: Vec::new(),
            disk_change: None,
            watcher: None,
            backup: None,
            backup_outcome: Derived::default(),
        };
        tab.watch_disk(ctx, tab.file.stamp);
        tab
    }

    #[cfg(test)]
    pub(crate) fn is_working(&self, draws: bool) -> bool {
        self.file.is_working()
            || self.stage.is_working(draws)
            || self.dock.is_working()
            || self.browser.is_working()
            || self.inspector.is_working()
            || self.backup_outcome.is_working()
    }

    pub(crate) fn watch_disk(&mut self, ctx: &Context, known: Option<Stamp>) {
        self.watcher = self.file.path.clone().map(|path| disk::watch(ctx, path, known));
    }

    /// Returns whether the file on disk has just changed.
    pub(crate) fn notice_disk(&mut self, ctx: &Context) -> bool {
        let Some(Ok(stamp)) = jobs::finished(&mut self.watcher) else { return false };
        let change = if stamp.is_some() { DiskChange::Written } else { DiskChange::Removed };
        self.disk_change = (stamp != self.file.stamp).then_some(change);
        self.watch_disk(ctx, stamp);
        self.disk_change.is_some()
    }

    /// Makes this tab the owner of a copy that an earlier run left.
    pub(crate) fn adopt_backup(&mut self, slot: Arc<Slot>) {
        self.file.history.mark_unsaved();
        self.backup = Some(slot);
    }

    /// Keeps a copy of the document for as long as it has unsaved edits.
    pub(crate) fn back_up(&mut self, ctx: &Context, storage: &Storage) {
        let file = &self.file;
        if !file.history.is_modified() {
            return self.discard_backup();
        }
        // Writing a large file would hold up the picture of the edit.
        if file.model.is_busy() && file.model.get().is_some_and(|built| built.complete) {
            return;
        }
        // After a panic the previous copy is still there, and the next edit tries again.
        let _ = self.backup_outcome.refresh(ctx, file.history.revision(), || {
            let slot = self.backup.clone().map_or_else(|| Slot::create(&storage.recovery).map(Arc::new), Ok);
            self.backup = slot.as_ref().ok().cloned();
            let (header, document) = (Header::of(file), file.document().clone());
            move |_: &_| {
                let slot = slot.map_err(|error| error.to_string())?;
                slot.write(&header, &document).map_err(|error| error.to_string())
            }
        });
    }

    /// Writes the copy before it returns, in a new place, which no write of an older revision can then overtake.
    pub(crate) fn back_up_now(&mut self, storage: &Storage) -> Result<(), Box<dyn std::error::Error>> {
        let slot = Slot::create(&storage.recovery)?;
        slot.write(&Header::of(&self.file), self.file.document())?;
        self.discard_backup();
        self.backup = Some(Arc::new(slot));
        Ok(())
    }

    /// Why the edits would not survive a crash, if they would not.
    pub(crate) fn backup_failure(&self) -> Option<&String> {
        self.backup_outcome.get()?.as_ref().err()
    }

    pub(crate) fn discard_backup(&mut self) {
        if let Some(slot) = self.backup.take() {
            slot.discard();
        }
        self.backup_outcome.clear();
    }
}
