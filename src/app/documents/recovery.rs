//! Copies of unsaved work, which outlive a crash.
//!
//! `NAME.recovery` is one line of JSON and then the document as IGES. Its window holds a lock on
//! `NAME.lock`; the system frees that when the process ends, so an unlocked copy was left behind.

use std::error::Error;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::disk::Stamp;
use super::file::OpenFile;
use crate::files;
use crate::iges::Document;

const VERSION: u32 = 1;
const LONGEST_TITLE: usize = 200;
const EXTENSION: &str = "recovery";
const LONGEST_HEADER: u64 = 1 << 16;

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Header {
    pub(crate) version: u32,
    pub(crate) name: String,
    pub(crate) path: Option<PathBuf>,
    /// The file as it was when the edits began, to tell whether it has changed since.
    pub(crate) stamp: Option<Stamp>,
    pub(crate) translated: bool,
    /// Such as `recolour D7`.
    pub(crate) last_edit: Option<String>,
}

impl Header {
    pub(crate) fn of(file: &OpenFile) -> Self {
        Self {
            version: VERSION,
            name: file.name.clone(),
            path: file.path.clone(),
            stamp: file.stamp,
            translated: file.translated,
            last_edit: file.history.undo_title().map(|title| title.chars().take(LONGEST_TITLE).collect()),
        }
    }
}

/// The place of one document's copy, locked for this process.
pub(crate) struct Slot {
    path: PathBuf,
    _lock: File,
    unwanted: AtomicBool,
}

impl Slot {
    pub(crate) fn create(folder: &Path) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let (lock, path) =
            tempfile::Builder::new().prefix("edit-").suffix(".lock").tempfile_in(folder)?.keep()?;
        Self::locked(lock, path.with_extension(EXTENSION))
    }

    fn locked(lock: File, path: PathBuf) -> io::Result<Self> {
        match lock.try_lock() {
            Err(fs::TryLockError::WouldBlock) => Err(io::ErrorKind::WouldBlock.into()),
            // Where the file system has no locks, a copy offered twice beats no copy.
            _ => Ok(Self { path, _lock: lock, unwanted: AtomicBool::new(false) }),
        }
    }

    pub(crate) fn write(&self, header: &Header, document: &Document) -> Result<(), Box<dyn Error>> {
        let path = header.path.clone().filter(|path| path.to_str().is_some());
        let header = serde_json::to_string(&Header { path, ..header.clone() })?;
        Ok(files::save(&self.path, |file| writeln!(file, "{header}").and_then(|()| document.write(file)))?)
    }

    /// How long ago it was written.
    pub(crate) fn age(&self) -> Option<Duration> {
        Some(fs::metadata(&self.path).ok()?.modified().ok()?.elapsed().unwrap_or_default())
    }

    /// The document's bytes.
    pub(crate) fn read(&self) -> io::Result<Vec<u8>> {
        let mut file = BufReader::new(File::open(&self.path)?);
        file.skip_until(b'\n')?;
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// The edits were saved or given up. Merely dropping a slot, as a panic would, keeps the copy.
    pub(crate) fn discard(&self) {
        self.unwanted.store(true, Relaxed);
        let _ = fs::remove_file(&self.path);
        let _ = fs::remove_file(self.path.with_extension("lock"));
    }

    fn header(&self) -> Option<Header> {
        let mut line = String::new();
        BufReader::new(File::open(&self.path).ok()?).take(LONGEST_HEADER).read_line(&mut line).ok()?;
        serde_json::from_str(&line).ok()
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        // A write that was under way may have put the copy back.
        if self.unwanted.load(Relaxed) {
            self.discard();
        }
    }
}

/// The copies that no running window holds. Those of a later version are left to that version.
pub(crate) fn left_behind(folder: &Path) -> Vec<(Header, Slot)> {
    let mut paths: Vec<_> = fs::read_dir(folder).into_iter().flatten().flatten().map(|e| e.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == EXTENSION));
    paths.sort();
    let claim = |path: PathBuf| {
        let lock = File::create(path.with_extension("lock")).ok()?;
        let slot = Slot::locked(lock, path).ok()?;
        Some((slot.header().filter(|header| header.version <= VERSION)?, slot))
    };
    paths.into_iter().filter_map(claim).collect()
}
