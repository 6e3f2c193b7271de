//! Watching and cancelling long work from another thread.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

/// The work was stopped on request.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub(crate) struct Cancelled;

/// A handle shared by the worker and the watcher; clones see the same state.
#[derive(Debug, Clone, Default)]
pub(crate) struct Progress(Arc<State>);

#[derive(Debug, Default)]
struct State {
    cancelled: AtomicBool,
    stage: Mutex<&'static str>,
    done: AtomicUsize,
    total: AtomicUsize,
}

impl Progress {
    /// Starts a stage of `total` steps.
    pub(crate) fn begin(&self, stage: &'static str, total: usize) {
        *self.0.stage.lock().unwrap_or_else(PoisonError::into_inner) = stage;
        self.0.done.store(0, Relaxed);
        self.0.total.store(total, Relaxed);
    }

    pub(crate) fn advance(&self, steps: usize) {
        self.0.done.fetch_add(steps, Relaxed);
    }

    /// The present stage and how much of it is done, from 0 to 1.
    pub(crate) fn status(&self) -> (&'static str, f32) {
        let fraction = self.0.done.load(Relaxed) as f32 / self.0.total.load(Relaxed).max(1) as f32;
        (*self.0.stage.lock().unwrap_or_else(PoisonError::into_inner), fraction.min(1.0))
    }

    pub(crate) fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    pub(crate) fn check(&self) -> Result<(), Cancelled> {
        if self.0.cancelled.load(Relaxed) { Err(Cancelled) } else { Ok(()) }
    }
}

/// How many of `count` jobs a thread takes at once. Among few, one may be most of the work.
pub(crate) fn batch_size(count: usize) -> usize {
    count / 256 + 1
}
