//! The temporary files of saves under way, so that a signal need leave none behind.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn paths() -> MutexGuard<'static, Vec<PathBuf>> {
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes them all and calls `exit`, during which no save begins or ends.
pub(crate) fn abandon_saves(exit: impl FnOnce()) {
    let paths = paths();
    paths.iter().for_each(|path| _ = fs::remove_file(path));
    exit();
}

/// A hidden file, which is removed unless it is finished.
pub(super) struct Unfinished {
    file: NamedTempFile,
    _entry: Entry,
}

/// Its place in [`PATHS`].
struct Entry(PathBuf);

impl Unfinished {
    pub(super) fn within(folder: &Path) -> io::Result<Self> {
        let mut paths = paths();
        // Opened plainly, the file gets the user's usual permissions and not a temporary file's.
        let file =
            tempfile::Builder::new().prefix(".igescope-").make_in(folder, |name| File::create_new(name))?;
        paths.push(file.path().to_owned());
        Ok(Self { _entry: Entry(file.path().to_owned()), file })
    }

    pub(super) fn file(&self) -> &File {
        self.file.as_file()
    }

    /// Runs the last step of a save, which a signal waits for.
    pub(super) fn finish(self, last_step: impl FnOnce(NamedTempFile) -> io::Result<()>) -> io::Result<()> {
        let held = paths();
        let outcome = last_step(self.file);
        drop(held);
        outcome
    }
}

impl Drop for Entry {
    fn drop(&mut self) {
        paths().retain(|path| *path != self.0);
    }
}
