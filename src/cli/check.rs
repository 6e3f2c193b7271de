//! `igescope check`.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::{Outcome, Verdict, terminal};
use crate::check::{self, Group};
use crate::iges::{Document, Finding, Severity, schema};
use crate::nasa::{self, Profile};
use crate::progress::Progress;
use crate::{files, scene};

/// How many findings of one code are listed, unless all are asked for.
const SHOWN: usize = 5;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The files to check
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Also hold them to a NASA-IGES profile
    #[arg(long)]
    profile: Option<Profile>,
    /// List every finding, however many there are of its kind
    #[arg(long)]
    all: bool,
    /// Print the findings as JSON
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: &Args) -> Outcome {
    let (mut reports, mut unopened, mut verdict) = (Vec::new(), Vec::new(), Verdict::Done);
    for path in &args.files {
        let doc = match files::open(path) {
            Ok(opened) => opened.document,
            Err(error) => {
                reports.push(json!({ "file": path.to_string_lossy(), "failure": error.cause.to_string() }));
                unopened.push(error);
                continue;
            }
        };
        let mut findings = check::check(&doc, &Progress::default())?;
        // Limits, and faces that cannot be meshed, show only when the model is built.
        let options =
            scene::Options { folder: path.parent().map(Path::to_owned), ..scene::Options::default() };
        check::merge(&mut findings, &doc, &scene::build(&doc, &options, &Progress::default())?.findings);
        findings.extend(args.profile.into_iter().flat_map(|profile| nasa::check(&doc, profile)));
        let groups = check::group(findings);
        if count(&groups, Severity::Error) > 0 {
            verdict = Verdict::Found;
        }
        if args.json {
            reports.push(as_json(path, &groups));
        } else {
            terminal::print(as_lines(path, &doc, &groups, if args.all { usize::MAX } else { SHOWN }))?;
        }
    }
    if args.json {
        terminal::print_json(&reports)?;
    }
    // A file that cannot be opened does not keep the others from being checked.
    let last = unopened.pop();
    unopened.iter().for_each(|error| terminal::tell(&format!("error: {error}")));
    last.map_or(Ok(verdict), |error| Err(error.into()))
}

fn count(groups: &[Group], severity: Severity) -> usize {
    groups.iter().filter(|group| group.severity == severity).map(|group| group.findings.len()).sum()
}

fn as_lines(path: &Path, doc: &Document, groups: &[Group], shown: usize) -> Vec<String> {
    let tally = |severity, noun: &str| match count(groups, severity) {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        count => format!("{count} {noun}s"),
    };
    let located = |finding: &Finding| {
        let entity = finding
            .entity
            .map(|id| format!("{id} {}", schema::type_name(doc.entry(id).kind, doc.entry(id).form)));
        let place: Vec<_> =
            entity.into_iter().chain(finding.line.map(|line| format!("line {line}"))).collect();
        format!("    {}{}{}", place.join(", "), if place.is_empty() { "" } else { ": " }, finding.message)
    };
    let mut lines = vec![format!(
        "{}: {}, {}",
        path.display(),
        tally(Severity::Error, "error"),
        tally(Severity::Warning, "warning")
    )];
    for Group { code, severity, title, findings } in groups {
        let severity = if *severity == Severity::Error { "error" } else { "warning" };
        lines.push(format!("  {severity} [{code}] {title}"));
        lines.extend(findings.iter().take(shown).map(located));
        lines.extend(
            (findings.len() > shown)
                .then(|| format!("    and {} more; --all lists them", findings.len() - shown)),
        );
    }
    lines
}

fn as_json(path: &Path, groups: &[Group]) -> serde_json::Value {
    let finding = |finding: &Finding| {
        json!({
            "code": finding.code, "severity": finding.severity, "entity": finding.entity.map(|id| id.to_string()),
            "line": finding.line, "message": finding.message, "repair": check::repair_title(finding),
        })
    };
    json!({
        "file": path.to_string_lossy(),
        "errors": count(groups, Severity::Error),
        "warnings": count(groups, Severity::Warning),
        "findings": groups.iter().flat_map(|group| &group.findings).map(finding).collect::<Vec<_>>(),
    })
}
