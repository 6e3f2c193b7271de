//! The system's file dialog, and telling its failure from a cancel, which rfd answers alike.

use std::cell::Cell;
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// Nobody cancels a dialog this fast: it never appeared.
const NO_DIALOG: Duration = Duration::from_millis(400);

thread_local! {
    /// Whether rfd's last word on this thread was an error. After one, it warns if it goes on to another kind of dialog.
    static HAS_FAILED: Cell<bool> = const { Cell::new(false) };
}

/// rfd reports failures only to the log.
struct Listener;

impl log::Log for Listener {
    fn enabled(&self, metadata: &log::Metadata) -> bool {
        metadata.target().starts_with("rfd")
    }

    fn log(&self, record: &log::Record) {
        if self.enabled(record.metadata()) {
            HAS_FAILED.set(record.level() == log::Level::Error);
        }
    }

    fn flush(&self) {}
}

/// What the user chose in the dialog that `show` runs: no paths if they cancelled, and none if it failed.
pub(super) fn ask(show: impl FnOnce() -> Option<Vec<PathBuf>>) -> Option<Vec<PathBuf>> {
    // A program that calls us may have its own log; then only the time tells.
    if log::set_logger(&Listener).is_ok() {
        log::set_max_level(log::LevelFilter::Warn);
    }
    HAS_FAILED.set(false);
    let asked = Instant::now();
    let paths = show().unwrap_or_default();
    (!paths.is_empty() || !HAS_FAILED.get() && asked.elapsed() > NO_DIALOG).then_some(paths)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_is_no_cancel_however_long_it_took() {
        let slowly = |levels: &[log::Level]| {
            ask(|| {
                std::thread::sleep(NO_DIALOG + Duration::from_millis(1));
                levels.iter().for_each(|&level| log::log!(target: "rfd::backend", level, "no portal"));
                None
            })
        };
        assert_eq!(slowly(&[log::Level::Warn, log::Level::Error]), None);
        assert_eq!(slowly(&[log::Level::Error, log::Level::Warn]), Some(Vec::new()));
    }
}
