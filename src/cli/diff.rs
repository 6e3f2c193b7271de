//! `igescope diff`.

use std::path::PathBuf;

use serde_json::json;

use super::{Outcome, Verdict, shape_diff, terminal};
use crate::diff::{self, Change, Diff, Difference};
use crate::files;
use crate::iges::{Document, EntityId, schema};

/// How many changed fields of one entity are listed, unless all are asked for.
const SHOWN: usize = 20;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The older file
    #[arg(value_name = "A")]
    old: PathBuf,
    /// The newer file
    #[arg(value_name = "B")]
    new: PathBuf,
    /// Count reals as equal if they differ by no more than this; with --shape, a distance in mm [default: 0; 0.01 with --shape]
    #[arg(long, value_name = "NUMBER", value_parser = tolerance)]
    tolerance: Option<f64>,
    /// Compare the shapes of the faces, however they are written
    #[arg(long)]
    shape: bool,
    /// First turn and move B onto A
    #[arg(long, requires = "shape")]
    align: bool,
    /// List every changed field, however many an entity has; with --shape, every changed face
    #[arg(long)]
    all: bool,
    /// Print the differences as JSON
    #[arg(long)]
    json: bool,
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|number| *number >= 0.0).ok_or("it must be a number that is not negative")
}

pub(super) fn run(args: &Args) -> Outcome {
    if args.shape {
        let Args { tolerance, align, all, json, .. } = *args;
        return shape_diff::run(&shape_diff::Request {
            files: [&args.old, &args.new],
            tolerance,
            align,
            all,
            json,
        });
    }
    let (old, new) = (files::open(&args.old)?.document, files::open(&args.new)?.document);
    let found = diff::diff(&old, &new, args.tolerance.unwrap_or(0.0));
    if args.json {
        terminal::print_json(&as_json(&found, &old, &new))?;
    } else {
        terminal::print(as_lines(&found, &old, &new, if args.all { usize::MAX } else { SHOWN }))?;
    }
    Ok(if found.differs() { Verdict::Found } else { Verdict::Done })
}

fn as_lines(found: &Diff, old: &Document, new: &Document, shown: usize) -> Vec<String> {
    let title = |doc: &Document, id: EntityId| {
        let (entry, name) =
            (doc.entry(id), doc.name(id).map(|name| format!(" \"{name}\"")).unwrap_or_default());
        format!("{} ({}){name}", schema::type_name(entry.kind, entry.form), entry.kind)
    };
    let field = |change: &Change| format!("    {}: {} -> {}", change.field, change.old, change.new);
    let mut lines = Vec::new();
    for (heading, changes) in
        [("  About the files (no difference)", &found.notes), ("~ Header", &found.header)]
    {
        lines.extend(changes.first().map(|_| heading.to_owned()));
        lines.extend(changes.iter().map(field));
    }
    let [mut changed, mut removed, mut added] = [0; 3];
    for difference in &found.entities {
        match difference {
            Difference::Removed(id) => {
                removed += 1;
                lines.push(format!("- {id} {}", title(old, *id)));
            }
            Difference::Added(id) => {
                added += 1;
                lines.push(format!("+ {id} {}", title(new, *id)));
            }
            Difference::Changed { old: id, new: now, changes } => {
                changed += 1;
                let moved = if id == now { String::new() } else { format!(", now {now}") };
                lines.push(format!("~ {id} {}{moved}", title(old, *id)));
                lines.extend(changes.iter().take(shown).map(field));
                lines.extend(
                    (changes.len() > shown).then(|| format!("    and {} more fields", changes.len() - shown)),
                );
            }
        }
    }
    lines.push(format!(
        "Entities: {changed} changed, {removed} removed, {added} added, {} the same",
        found.same
    ));
    lines
}

fn as_json(found: &Diff, old: &Document, new: &Document) -> serde_json::Value {
    let entity = |doc: &Document, id: EntityId| json!({ "entity": id.to_string(), "type": doc.entry(id).kind, "form": doc.entry(id).form });
    let [mut changed, mut removed, mut added] = [const { Vec::new() }; 3];
    for difference in &found.entities {
        match difference {
            Difference::Removed(id) => removed.push(entity(old, *id)),
            Difference::Added(id) => added.push(entity(new, *id)),
            Difference::Changed { old: id, new: now, changes } => {
                changed.push(json!({ "old": entity(old, *id), "new": entity(new, *now), "fields": changes }));
            }
        }
    }
    json!({
        "differs": found.differs(), "header": found.header, "notes": found.notes,
        "changed": changed, "removed": removed, "added": added, "same": found.same,
    })
}
