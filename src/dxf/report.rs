//! What was wrong with a drawing or left out of it, in no more findings than a person can read.

use std::collections::BTreeMap;

use super::groups::Position;
use super::source::Rewritten;
use crate::iges::{Code, Finding, Severity};

/// Findings of one code beyond this many are only counted.
const MAX_LISTED: usize = 100;

#[derive(Debug, Default)]
pub(super) struct Report {
    pub(super) rewritten: Option<Rewritten>,
    findings: Vec<Finding>,
    counts: BTreeMap<Code, usize>,
    /// How many entities of each type were not understood, and where the first is.
    unsupported: BTreeMap<String, (usize, Position)>,
}

impl Report {
    pub(super) fn add(&mut self, finding: Finding) {
        let count = self.counts.entry(finding.code).or_default();
        *count += 1;
        if *count <= MAX_LISTED {
            self.findings.push(finding);
        }
    }

    pub(super) fn add_at(&mut self, at: Position, finding: Finding) {
        let at = self.rewritten.as_ref().map_or(at, |rewritten| rewritten.original(at));
        self.add(if at.line > 0 {
            finding.at_line(at.line)
        } else {
            Finding { message: format!("{} ({at})", finding.message), ..finding }
        });
    }

    pub(super) fn count_unsupported(&mut self, kind: &str, at: Position) {
        self.unsupported.entry(kind.to_owned()).or_insert((0, at)).0 += 1;
    }

    pub(super) fn finish(&mut self) -> Vec<Finding> {
        for (kind, (count, first)) in std::mem::take(&mut self.unsupported) {
            let message = match count {
                _ if matches!(&*kind, "IMAGE" | "WIPEOUT") => {
                    format!("only the frame of each {kind} entity is drawn ({count} in all)")
                }
                1 => format!("1 {kind} entity is not drawn: the type is not supported"),
                _ => format!("{count} {kind} entities are not drawn: the type is not supported"),
            };
            self.add_at(first, Finding::new(Code::DxfUnsupported, message));
        }
        for (code, count) in self.counts.iter().filter(|&(_, &count)| count > MAX_LISTED) {
            let message = format!("{} more findings of this kind are not listed", count - MAX_LISTED);
            self.findings.push(Finding { severity: Severity::Warning, ..Finding::new(*code, message) });
        }
        std::mem::take(&mut self.findings)
    }
}
