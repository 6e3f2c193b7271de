//! Counting a fault instead of listing it.

use crate::iges::Finding;

/// A fault that may be on every line, and is reported once.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Tally {
    first_line: usize,
    count: usize,
}

impl Tally {
    pub(super) fn add_if(&mut self, found: bool, line: usize) {
        if found && self.count == 0 {
            self.first_line = line;
        }
        self.count += usize::from(found);
    }

    pub(super) fn report(self, mut finding: Finding) -> Option<Finding> {
        if self.count > 1 {
            finding.message += &format!(" ({} such lines in all)", self.count);
        }
        (self.count > 0).then(|| Finding { line: Some(self.first_line).filter(|&line| line > 0), ..finding })
    }
}
