//! Findings as the warnings that a command prints beside its work.

use crate::iges::Finding;

/// More findings than this would bury the notes that follow them.
const SHOWN: usize = 10;

pub(super) fn warnings<'a>(findings: impl Iterator<Item = &'a Finding> + Clone) -> Vec<String> {
    let mut lines: Vec<String> = findings.clone().take(SHOWN).map(warning).collect();
    if let unshown @ 1.. = findings.count() - lines.len() {
        lines.push(format!("warning: and {unshown} more; `igescope check` lists a file's faults"));
    }
    lines
}

fn warning(finding: &Finding) -> String {
    let place = match (finding.entity, finding.line) {
        (Some(entity), _) => format!("{entity}: "),
        (None, Some(line)) => format!("line {line}: "),
        (None, None) => String::new(),
    };
    format!("warning: {place}{} [{}]", finding.message, finding.code)
}
