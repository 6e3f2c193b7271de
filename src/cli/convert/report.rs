//! The report on one file's bodies, with the names of the files.

use std::path::Path;

use crate::export::Report;

#[derive(serde::Serialize)]
pub(super) struct Named {
    input: String,
    output: String,
    #[serde(flatten)]
    report: Report,
}

impl Named {
    pub(super) fn new(input: &Path, output: &Path, report: Report) -> Self {
        Self { input: input.display().to_string(), output: output.display().to_string(), report }
    }

    /// All that a batch says of it.
    pub(super) fn line(&self) -> String {
        format!("{}: {}", self.output, self.report.contents())
    }
}
