//! Work on another thread, which wakes the window when it ends.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use eframe::egui::Context;

use crate::progress::Progress;

/// Dropping a job cancels it.
pub(crate) struct Job<T> {
    result: Receiver<Result<T, String>>,
    pub(crate) progress: Progress,
}

impl<T: Send + 'static> Job<T> {
    pub(crate) fn spawn(ctx: &Context, work: impl FnOnce(&Progress) -> T + Send + 'static) -> Self {
        let (sender, result) = mpsc::channel();
        let progress = Progress::default();
        let (ctx, watched) = (ctx.clone(), progress.clone());
        // If the thread cannot start, the sender is dropped and `wait` reports it.
        let _ = std::thread::Builder::new().stack_size(8 << 20).spawn(move || {
            // A bug in the work must not take the window, and its unsaved edits, with it.
            let outcome = catch_unwind(AssertUnwindSafe(|| work(&watched))).map_err(|panic| {
                let text = panic.downcast_ref::<String>().map(String::as_str);
                let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
                format!("internal error: {text}")
            });
            if sender.send(outcome).is_ok() {
                ctx.request_repaint();
            }
        });
        Self { result, progress }
    }

    /// The result, once: drop the job after that. The error is the message of a panic.
    pub(crate) fn poll(&self) -> Option<Result<T, String>> {
        self.wait(Duration::ZERO)
    }

    /// Like [`Self::poll`], but gives quick work the time to show in the present frame.
    pub(crate) fn wait(&self, patience: Duration) -> Option<Result<T, String>> {
        match self.result.recv_timeout(patience) {
            Ok(result) => Some(result),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Err("a thread could not be started".into())),
        }
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

/// Empties `slot` and gives the result if its job has ended.
pub(crate) fn finished<T: Send + 'static>(slot: &mut Option<Job<T>>) -> Option<Result<T, String>> {
    let result = slot.as_ref()?.poll()?;
    *slot = None;
    Some(result)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error() {
        let job = Job::<()>::spawn(&Context::default(), |_| panic!("index {} is too great", 7));
        assert_eq!(job.wait(Duration::MAX), Some(Err("internal error: index 7 is too great".into())));
    }
}
