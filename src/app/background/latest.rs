//! Background work of which only the newest request matters.

use std::time::Duration;

use eframe::egui::Context;

use super::jobs::Job;
use crate::progress::{Cancelled, Progress};

/// Work that ends this soon shows in the frame that asked for it, so small models never flicker.
const PATIENCE: Duration = Duration::from_millis(12);

pub(crate) struct Latest<Key, T> {
    key: Option<Key>,
    job: Option<Job<Result<T, Cancelled>>>,
    outcome: Option<Result<T, String>>,
}

impl<Key, T> Default for Latest<Key, T> {
    fn default() -> Self {
        Self { key: None, job: None, outcome: None }
    }
}

impl<Key: PartialEq, T: Send + 'static> Latest<Key, T> {
    /// If `key` is new, drops the value and any work on it and starts the work that `prepare` gives.
    pub(crate) fn request<Work>(&mut self, ctx: &Context, key: Key, prepare: impl FnOnce() -> Work)
    where
        Work: FnOnce(&Progress) -> Result<T, Cancelled> + Send + 'static,
    {
        let is_new = self.key.as_ref() != Some(&key);
        if is_new {
            *self = Self { key: Some(key), job: Some(Job::spawn(ctx, prepare())), outcome: None };
        }
        if let Some(outcome) =
            self.job.as_ref().and_then(|job| job.wait(if is_new { PATIENCE } else { Duration::ZERO }))
        {
            self.outcome = Some(outcome.and_then(|value| value.map_err(|cancelled| cancelled.to_string())));
            self.job = None;
        }
    }

    pub(crate) fn is_for(&self, key: &Key) -> bool {
        self.key.as_ref() == Some(key)
    }

    pub(crate) fn get(&self) -> Option<&T> {
        self.outcome.as_ref()?.as_ref().ok()
    }

    pub(crate) fn failure(&self) -> Option<&String> {
        self.outcome.as_ref()?.as_ref().err()
    }

    pub(crate) fn progress(&self) -> Option<&Progress> {
        self.job.as_ref().map(|job| &job.progress)
    }

    #[cfg(test)]
    pub(crate) fn is_working(&self) -> bool {
        self.job.is_some()
    }

    pub(crate) fn clear(&mut self) {
        *self = Self::default();
    }
}
