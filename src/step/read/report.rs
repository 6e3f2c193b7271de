//! What was wrong with a file or left out of it, in no more findings than a person can read.

use std::collections::BTreeMap;

use super::fields::Fault;
use super::file::{File, Id};
use crate::iges::{Code, Finding};

/// Findings of one code beyond this many are only counted.
const MAX_LISTED: usize = 100;

/// A fault, and what it cost.
pub(super) type Loss = (Fault, Lost);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Lost {
    Whole(Id),
    PartOf(Id),
}

impl From<Id> for Lost {
    fn from(id: Id) -> Self {
        Self::Whole(id)
    }
}

#[derive(Debug, Default)]
pub(super) struct Report {
    findings: Vec<Finding>,
    losses: Vec<Loss>,
}

impl Report {
    pub(super) fn add(&mut self, finding: Finding) {
        self.findings.push(finding);
    }

    pub(super) fn lose(&mut self, losses: impl IntoIterator<Item = Loss>) {
        self.losses.extend(losses);
    }

    pub(super) fn has_damage(&self) -> bool {
        self.losses.iter().any(|(fault, _)| fault.code == Code::StepDamaged)
    }

    pub(super) fn finish(mut self, file: &File) -> Vec<Finding> {
        let title = |id: Id| format!("#{} {}", file.number(id), file.keyword(id));
        self.losses.sort_by(|a, b| (a.0.record, &a.0.why, a.1).cmp(&(b.0.record, &b.0.why, b.1)));
        self.losses.dedup();
        // How many records of each type were not understood, and the first.
        let mut unsupported: BTreeMap<String, (usize, Id)> = BTreeMap::new();
        let mut counts: BTreeMap<Code, usize> = BTreeMap::new();
        for same in self.losses.chunk_by(|a, b| a.0 == b.0) {
            let (Fault { code, record, why }, lost) = &same[0];
            if *code == Code::StepUnsupported && *lost == Lost::Whole(*record) {
                unsupported.entry(file.keyword(*record)).or_insert((0, *record)).0 += 1;
                continue;
            }
            let count = counts.entry(*code).or_default();
            *count += 1;
            if *count <= MAX_LISTED {
                let name = |id: Id| if id == *record { "it".to_owned() } else { title(id) };
                let first = match *lost {
                    Lost::Whole(id) => name(id),
                    Lost::PartOf(id) => format!("part of {}", name(id)),
                };
                let cost = match same.len() {
                    1 => format!("{first} is"),
                    all => format!("{first} and {} more are", all - 1),
                };
                let message = format!("{} {why}; {cost} left out", title(*record));
                self.findings.push(Finding::new(*code, message).at_line(file.line(*record)));
            }
        }
        for (keyword, (count, first)) in unsupported.into_iter().take(MAX_LISTED) {
            let message = match count {
                1 => format!("{} is not drawn: the type is not supported", title(first)),
                _ => format!("{count} {keyword} records are not drawn: the type is not supported"),
            };
            self.findings.push(Finding::new(Code::StepUnsupported, message).at_line(file.line(first)));
        }
        for (code, count) in counts.into_iter().filter(|&(_, count)| count > MAX_LISTED) {
            let message = format!("{} more findings of this kind are not listed", count - MAX_LISTED);
            self.findings.push(Finding::new(code, message));
        }
        self.findings
    }
}
