//! A value that is worked out in the background, and again whenever its source changes.

use eframe::egui::Context;

use super::jobs::{self, Job};
use crate::progress::Progress;

pub(crate) struct Derived<T, Key = u64> {
    value: Option<T>,
    job: Option<Job<T>>,
    /// Of the source that the latest job was given.
    key: Option<Key>,
    /// Counts the values, so that panels can follow them.
    pub(crate) generation: u64,
}

impl<T, Key> Default for Derived<T, Key> {
    fn default() -> Self {
        Self { value: None, job: None, key: None, generation: 0 }
    }
}

impl<T: Send + 'static, Key: PartialEq> Derived<T, Key> {
    /// The latest value, which may be of an earlier source.
    pub(crate) fn get(&self) -> Option<&T> {
        self.value.as_ref()
    }

    pub(crate) fn is_working(&self) -> bool {
        self.job.is_some()
    }

    /// Takes a finished value, and starts the work that `prepare` gives if `key` is new.
    ///
    /// One job runs at a time, so quick edits cannot pile up threads. The error is a panic's message.
    pub(crate) fn refresh<Work>(
        &mut self,
        ctx: &Context,
        key: Key,
        prepare: impl FnOnce() -> Work,
    ) -> Result<(), String>
    where
        Work: FnOnce(&Progress) -> T + Send + 'static,
    {
        let cancelled = self.job.as_ref().is_some_and(|job| job.progress.check().is_err());
        let outcome = jobs::finished(&mut self.job).filter(|_| !cancelled).transpose();
        if self.key.as_ref() != Some(&key) {
            match &self.job {
                Some(job) => {
                    job.progress.cancel();
                    self.key = None;
                }
                None => (self.key, self.job) = (Some(key), Some(Job::spawn(ctx, prepare()))),
            }
        }
        if let Some(value) = outcome? {
            self.value = Some(value);
            self.generation += 1;
        }
        Ok(())
    }

    /// Forgets a value that no longer means anything.
    pub(crate) fn clear(&mut self) {
        *self = Self { generation: self.generation + 1, ..Self::default() };
    }
}
