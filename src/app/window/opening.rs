//! Reading files off the UI thread, and giving them tabs.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::prompts::Prompt;
use super::tab::{DiskChange, Tab};
use crate::app::App;
use crate::app::action::Request;
use crate::app::background::jobs::Job;
use crate::app::documents::disk::Stamp;
use crate::app::documents::file::{Loaded, TabId};
use crate::app::documents::names;
use crate::app::documents::recovery::{Header, Slot};
use crate::app::documents::samples::Sample;
use crate::diff::{self, Difference};
use crate::edit;
use crate::files;
use crate::files::Format;
use crate::iges::{Document, EntityId, Global};
use crate::progress::Progress;

pub(crate) struct Opening {
    pub(crate) name: String,
    path: Option<PathBuf>,
    pub(crate) job: Job<Result<Loaded, String>>,
    purpose: Purpose,
}

enum Purpose {
    NewTab,
    /// Takes this tab's place, unless it has been edited past this revision meanwhile.
    Replace(TabId, u64),
    Recover(Arc<Slot>),
}

pub(crate) fn load(path: &Path, progress: &Progress) -> Result<Loaded, String> {
    // Taken first, so that a change during the reading is noticed afterwards.
    let stamp = Stamp::of(path);
    let opened = files::open_watched(path, progress).map_err(|error| error.to_string())?;
    let translated = opened.format != Format::Iges || opened.unpacked;
    Ok(Loaded {
        document: opened.document,
        name: names::file_name(path),
        path: Some(path.into()),
        stamp,
        translated,
        remark: None,
    })
}

impl App {
    pub(crate) fn open(&mut self, path: &Path) {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.into());
        let is_it =
            |other: &Option<PathBuf>| other.as_deref().is_some_and(|other| real(other) == real(&path));
        if let Some(index) = self.tabs.iter().position(|tab| is_it(&tab.file.path)) {
            self.active = index;
        } else if !self.openings.iter().any(|opening| is_it(&opening.path)) {
            self.start_reading(path, Purpose::NewTab);
        }
    }

    pub(crate) fn open_in_place(&mut self, index: usize, path: PathBuf) {
        let (id, revision) = (self.tabs[index].id, self.tabs[index].file.history.revision());
        self.openings.retain(|opening| !matches!(opening.purpose, Purpose::Replace(tab, _) if tab == id));
        self.start_reading(path, Purpose::Replace(id, revision));
    }

    fn start_reading(&mut self, path: PathBuf, purpose: Purpose) {
        let (name, read) = (names::file_name(&path), path.clone());
        let job = Job::spawn(&self.ctx, move |progress| load(&read, progress));
        self.openings.push(Opening { name, path: Some(path), job, purpose });
    }

    pub(crate) fn open_sample(&mut self, sample: &'static Sample) {
        let job = Job::spawn(&self.ctx, move |_| {
            let opened = files::read(sample.bytes).map_err(|error| error.to_string())?;
            Ok(unfiled(opened.document, sample.file))
        });
        self.openings.push(Opening { name: sample.file.into(), path: None, job, purpose: Purpose::NewTab });
    }

    pub(crate) fn open_new(&mut self) {
        self.add_tab(unfiled(Document::new(Global::default()), "untitled.igs"));
    }

    pub(crate) fn recover(&mut self, header: Header, slot: Slot) {
        let slot = Arc::new(slot);
        let (name, path, read) = (header.name.clone(), header.path.clone(), slot.clone());
        let job = Job::spawn(&self.ctx, move |_| {
            let bytes = read.read().map_err(|error| error.to_string())?;
            let document = Document::read(bytes).map_err(|error| error.to_string())?;
            let Header { name, path, stamp, translated, .. } = header;
            let on_disk = path.as_deref().and_then(|path| files::open(path).ok());
            let remark =
                on_disk.map(|old| format!("Recovered {name}. {}", changes(&old.document, &document)));
            Ok(Loaded { document, name, path, stamp, translated, remark })
        });
        self.openings.push(Opening { name, path, job, purpose: Purpose::Recover(slot) });
    }

    /// Gives tabs to the files that have been read, and reads again those that changed on disk.
    pub(crate) fn finish_openings(&mut self) {
        for opening in std::mem::take(&mut self.openings) {
            // Tabs come in the order in which they were asked for.
            let is_next = self.openings.is_empty();
            match is_next.then(|| opening.job.poll()).flatten().map(Result::flatten) {
                None => self.openings.push(opening),
                Some(Ok(loaded)) => self.place(loaded, opening.purpose),
                Some(Err(reason)) => {
                    self.settings.recent.retain(|path| Some(path) != opening.path.as_ref() || path.exists());
                    self.passed_over =
                        opening.path.filter(|_| matches!(opening.purpose, Purpose::Replace(..)));
                    self.prompts
                        .push(Prompt::failure(format!("{} could not be opened", opening.name), reason));
                }
            }
        }
        for index in 0..self.tabs.len() {
            let tab = &mut self.tabs[index];
            if tab.notice_disk(&self.ctx)
                && tab.disk_change == Some(DiskChange::Written)
                && !tab.file.history.is_modified()
                && let Some(path) = tab.file.path.clone()
            {
                self.open_in_place(index, path);
            }
        }
    }

    fn place(&mut self, mut loaded: Loaded, purpose: Purpose) {
        self.requests.extend(loaded.remark.take().map(Request::Tell));
        self.passed_over = None;
        if let Some(path) = &loaded.path {
            self.settings.remember(path);
        }
        match purpose {
            Purpose::NewTab => drop(self.add_tab(loaded)),
            Purpose::Recover(slot) => {
                // The file as it is on disk gives way, or two tabs would have one name.
                let is_unedited = |tab: &Tab| {
                    tab.file
                        .path
                        .as_deref()
                        .zip(loaded.path.as_deref())
                        .is_some_and(|(a, b)| files::is_same_file(a, b))
                        && !tab.file.history.is_modified()
                };
                self.tabs.retain(|tab| !is_unedited(tab));
                self.add_tab(loaded).adopt_backup(slot);
            }
            Purpose::Replace(id, revision) => {
                let Some(tab) = self.tabs.iter_mut().find(|tab| tab.id == id) else { return };
                let reloaded = tab.file.path == loaded.path;
                if tab.file.history.revision() == revision {
                    tab.discard_backup();
                    let old = std::mem::replace(tab, Tab::new(&self.ctx, id, loaded));
                    if reloaded {
                        (tab.stage, tab.overlays) = (old.stage.for_reloaded_file(), old.overlays);
                        self.requests.push_back(Request::Tell(format!("Reloaded {}", tab.file.name)));
                    }
                } else if !reloaded {
                    self.add_tab(loaded);
                }
            }
        }
    }

    fn add_tab(&mut self, loaded: Loaded) -> &mut Tab {
        self.tabs_made += 1;
        self.active = self.tabs.len();
        self.tabs.push(Tab::new(&self.ctx, TabId(self.tabs_made), loaded));
        &mut self.tabs[self.active]
    }
}

/// How a recovered document differs from its file.
fn changes(old: &Document, new: &Document) -> String {
    let found = diff::diff(old, new, 0.0);
    let mut lists: [Vec<EntityId>; 3] = Default::default();
    for difference in &found.entities {
        match *difference {
            Difference::Changed { new, .. } => lists[0].push(new),
            Difference::Added(id) => lists[1].push(id),
            Difference::Removed(id) => lists[2].push(id),
        }
    }
    let listed = lists.iter().zip(["changed", "added", "removed"]).filter(|(ids, _)| !ids.is_empty());
    let mut parts: Vec<String> = listed.map(|(ids, verb)| format!("{} {verb}", edit::subject(ids))).collect();
    parts.extend(found.header.first().map(|_| "the header changed".into()));
    if parts.is_empty() {
        "It is the same as the file.".into()
    } else {
        format!("Against the file: {}.", parts.join(", "))
    }
}

fn unfiled(document: Document, name: &str) -> Loaded {
    Loaded { document, name: name.into(), path: None, stamp: None, translated: false, remark: None }
}
