//! Ending on a signal without leaving a temporary file behind.

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use crate::files;

/// If the system refuses, signals simply keep their usual effect.
pub(super) fn watch() {
    let wanted =
        [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ].into_iter().filter(|&signal| is_default(signal));
    let Ok(mut signals) = Signals::new(std::iter::empty::<i32>()) else { return };
    let handle = signals.handle();
    let watcher = std::thread::Builder::new().spawn(move || {
        // With SIGXFSZ caught, a write past the limit on file sizes fails like any other.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            files::abandon_saves(|| _ = emulate_default_handler(signal));
        }
    });
    if watcher.is_ok() {
        wanted.for_each(|signal| _ = handle.add_signal(signal));
    }
}

/// A signal that is ignored, as under `nohup`, or that the calling program handles, is left as it is.
fn is_default(signal: i32) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut present: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut present) == 0 && present.sa_sigaction == libc::SIG_DFL
    }
}
