//! Work that later requests must wait for: an edit, a save or an import.

use std::time::Duration;

use super::prompts::Prompt;
use crate::app::background::jobs::Job;
use crate::app::{App, widgets};
use crate::progress::Progress;

/// Work that ends within this time shows no dialog.
const UNNOTICED: Duration = Duration::from_millis(150);

/// What the work leaves for the UI thread to do.
pub(crate) type Finish = Box<dyn FnOnce(&mut App) + Send>;

pub(crate) struct Foreground {
    title: String,
    job: Job<Finish>,
    cancellable: bool,
}

impl App {
    /// For work that changes nothing until it finishes, so that the user may give it up.
    pub(crate) fn run(&mut self, title: String, work: impl FnOnce(&Progress) -> Finish + Send + 'static) {
        self.foreground = Some(Foreground { title, job: Job::spawn(&self.ctx, work), cancellable: true });
        self.finish_foreground(UNNOTICED);
    }

    pub(crate) fn run_to_the_end(
        &mut self,
        title: String,
        work: impl FnOnce(&Progress) -> Finish + Send + 'static,
    ) {
        self.foreground = Some(Foreground { title, job: Job::spawn(&self.ctx, work), cancellable: false });
        self.finish_foreground(UNNOTICED);
    }

    pub(crate) fn finish_foreground(&mut self, patience: Duration) {
        let Some(outcome) = self.foreground.as_ref().and_then(|work| work.job.wait(patience)) else { return };
        let title = self.foreground.take().map(|work| work.title).unwrap_or_default();
        match outcome {
            Ok(finish) => finish(self),
            Err(panic) => self.prompts.push(Prompt::failure(format!("{title} failed"), panic)),
        }
    }

    pub(crate) fn foreground_dialog(&mut self) {
        let Some(work) = &self.foreground else { return };
        let closed = widgets::dialog(&self.ctx, &work.title, 340.0, |ui| {
            ui.horizontal(|ui| widgets::progress(ui, &work.job.progress));
            if work.cancellable {
                widgets::dialog_buttons(ui, widgets::cancel_button);
            }
        });
        if closed && work.cancellable {
            self.foreground = None;
            self.requests.clear();
        }
    }
}
