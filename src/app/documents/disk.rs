//! Noticing that a file has changed on disk, and finding its neighbours.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use eframe::egui::Context;
use serde::{Deserialize, Serialize};

use super::names;
use crate::app::background::jobs::Job;

/// Polling also works on network drives, where change notices do not arrive.
const POLL: Duration = Duration::from_millis(500);

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Stamp {
    length: u64,
    /// Since 1970.
    modified: Option<Duration>,
}

impl Stamp {
    /// None if there is no such file.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        let metadata = std::fs::metadata(path).ok()?;
        let modified =
            metadata.modified().ok().and_then(|time| time.duration_since(SystemTime::UNIX_EPOCH).ok());
        Some(Self { length: metadata.len(), modified })
    }
}

/// Ends with the file's new stamp, once it differs from `known` and its writer has paused.
pub(crate) fn watch(ctx: &Context, path: PathBuf, known: Option<Stamp>) -> Job<Option<Stamp>> {
    Job::spawn(ctx, move |progress| {
        let mut last = known;
        while progress.check().is_ok() {
            std::thread::sleep(POLL);
            let now = Stamp::of(&path);
            if now != known && now == last {
                break;
            }
            last = now;
        }
        last
    })
}

/// The next or previous readable file in the folder by name, going round at the ends.
pub(crate) fn neighbour(path: &Path, forwards: bool) -> Option<PathBuf> {
    let key = |path: &Path| (names::file_name(path).to_lowercase(), path.to_owned());
    let listing = std::fs::read_dir(path.parent()?).ok()?.flatten().map(|entry| entry.path());
    let others = listing.filter(|other| other != path && names::passes(other, &names::READABLE));
    let own = key(path);
    let keys = others.filter(|other| other.is_file()).map(|other| key(&other)).map(|key| (key < own, key));
    if forwards { keys.min() } else { keys.max() }.map(|(_, (_, path))| path)
}

#[cfg(test)]
mod tests {
    #[test]
    fn neighbours_go_round_the_folder_by_name() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        for name in ["a.igs", "B.IGES", "b.txt", "c.dxf"] {
            std::fs::write(path(name), "").unwrap();
        }
        assert_eq!(super::neighbour(&path("a.igs"), true), Some(path("B.IGES")));
        assert_eq!(super::neighbour(&path("c.dxf"), true), Some(path("a.igs")));
        assert_eq!(super::neighbour(&path("c.dxf"), false), Some(path("B.IGES")));
        assert_eq!(super::neighbour(&path("a.igs"), false), Some(path("c.dxf")));
    }
}
