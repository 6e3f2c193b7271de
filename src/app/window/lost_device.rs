//! Outliving the graphics device, which a driver update, a reset or a pulled dock can take away.
//!
//! eframe cannot go on with another device, and may panic while it finds that out. So the edits are put into recovery
//! copies on the way out, and the program starts afresh with the same files.

use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::process::Command;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::app::App;

/// Tells the new process why it was started.
const RESTARTED: &str = "IGESCOPE_RESTARTED";
/// A restarted window that loses its device sooner than this is not started again.
const STEADY: Duration = Duration::from_secs(60);

/// Shared between the device's callback, the window, and what runs after the window.
#[derive(Clone, Default)]
pub(crate) struct DeviceWatch(Arc<Mutex<Option<Loss>>>);

pub(crate) struct Loss {
    /// What happened, and what became of the edits.
    pub(crate) account: String,
    pub(crate) files: Vec<PathBuf>,
}

impl DeviceWatch {
    fn loss(&self) -> MutexGuard<'_, Option<Loss>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn has_fired(&self) -> bool {
        self.loss().is_some()
    }

    pub(crate) fn take(&self) -> Option<Loss> {
        self.loss().take()
    }
}

impl App {
    pub(crate) fn watch_device(&self) {
        let Some(gpu) = &self.gpu else { return };
        let (watch, ctx) = (self.device_watch.clone(), self.ctx.clone());
        gpu.device.set_device_lost_callback(move |_, message| {
            let detail = if message.is_empty() { message } else { format!(" ({message})") };
            *watch.loss() =
                Some(Loss { account: format!("the graphics device was lost{detail}"), files: Vec::new() });
            // The callback may come from within egui, which must not be called back.
            let ctx = ctx.clone();
            rayon::spawn(move || ctx.request_repaint());
        });
    }
}

/// This also runs while a panic in eframe unwinds.
impl Drop for App {
    fn drop(&mut self) {
        // eframe can trip over a dead device before wgpu has got round to saying that it is.
        if let Some(gpu) =
            self.gpu.as_ref().filter(|_| std::thread::panicking() && !self.device_watch.has_fired())
        {
            let wait = wgpu::PollType::Wait { submission_index: None, timeout: Some(Duration::from_secs(5)) };
            let _ = panic::catch_unwind(AssertUnwindSafe(|| gpu.device.poll(wait)));
        }
        let Some(mut loss) = self.device_watch.take() else { return };
        loss.files = self.tabs.iter().filter_map(|tab| tab.file.path.clone()).collect();
        for tab in self.tabs.iter_mut().filter(|tab| tab.file.history.is_modified()) {
            loss.account += &match tab.back_up_now(&self.storage) {
                Ok(()) => format!("; the edits to {} are kept for recovery", tab.file.name),
                Err(why) => format!("; the latest edits to {} could not be kept: {why}", tab.file.name),
            };
        }
        *self.device_watch.loss() = Some(loss);
    }
}

/// What the last process met with, if this one took over from it.
pub(crate) fn reason_for_restart() -> Option<String> {
    std::env::var(RESTARTED).ok()
}

/// Hands over to a new process. This one had been open for `lifetime`.
pub(crate) fn restart(Loss { account, files }: Loss, lifetime: Duration) -> Result<(), String> {
    if reason_for_restart().is_some() && lifetime < STEADY {
        return Err(format!("once more, {account}"));
    }
    let run = |program| hand_over(Command::new(program).args(&files).env(RESTARTED, &account));
    std::env::current_exe()
        .and_then(run)
        .map_err(|error| format!("{account}; the window could not be started again: {error}"))
}

/// The old window goes only with its process, so that must not wait for the new one.
#[cfg(unix)]
fn hand_over(command: &mut Command) -> io::Result<()> {
    Err(std::os::unix::process::CommandExt::exec(command))
}

#[cfg(not(unix))]
fn hand_over(command: &mut Command) -> io::Result<()> {
    command.spawn().map(drop)
}
