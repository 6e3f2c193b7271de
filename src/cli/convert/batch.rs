//! Converting many files at once.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{fs, thread};

use indicatif::{ProgressBar, ProgressStyle};

use super::plan::{Plan, Task};
use super::report::Named;
use crate::cli::{Outcome, Verdict, terminal};
use crate::export::{Format, Options, Report};

/// As much as the main thread has, which converts a single file.
const STACK_SIZE: usize = 8 << 20;

pub(super) fn run(
    paths: &[PathBuf],
    out_dir: &Path,
    format: &Format,
    options: &Options,
    json: bool,
) -> Outcome {
    let Plan { tasks, unlisted, passed_over } = Plan::new(paths, out_dir, format);
    for (folder, error) in &unlisted {
        terminal::tell(&format!("error: cannot list {}: {error}", folder.display()));
    }
    if passed_over > 0 {
        let files = if passed_over == 1 { "file of another kind was" } else { "files of other kinds were" };
        terminal::tell(&format!("note: {passed_over} {files} passed over"));
    }
    if tasks.is_empty() {
        return Err("there is no IGES, STEP or DXF file to convert".into());
    }
    make_folder(out_dir)?;

    // It hides itself unless standard error is a terminal.
    let bar = ProgressBar::new(tasks.len() as u64);
    bar.set_style(ProgressStyle::with_template("{bar:40} {pos}/{len} files, {eta} left")?);
    let (next, converted) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let reports: Vec<OnceLock<Report>> = tasks.iter().map(|_| OnceLock::new()).collect();
    let work = || {
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        for (task, report) in numbers.map_while(|n| tasks.get(n).zip(reports.get(n))) {
            let outcome = convert(task, format, options, report);
            converted.fetch_add(usize::from(outcome.is_ok()), Relaxed);
            let lines = outcome.unwrap_or_else(|error| vec![format!("error: {error}")]);
            bar.suspend(|| {
                lines.iter().for_each(|line| terminal::tell(&format!("{}: {line}", task.input.display())))
            });
            bar.inc(1);
        }
    };
    // Not rayon's threads: one that waits inside a file would start on another, and hold both in memory.
    thread::scope(|scope| {
        for _ in 1..rayon::current_num_threads().min(tasks.len()) {
            // A thread that cannot start leaves its share to the others.
            let _ = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work);
        }
        work();
    });
    bar.finish_and_clear();
    let reports = tasks.iter().zip(reports);
    let reports = reports
        .filter_map(|(task, report)| Some(Named::new(&task.input, &task.output, report.into_inner()?)));
    match json {
        true => terminal::print_json(&reports.collect::<Vec<_>>())?,
        false => terminal::print(reports.map(|report| report.line()))?,
    }

    let (converted, total) = (converted.into_inner(), tasks.len());
    terminal::tell(&format!("Converted {converted} of {total} to {} in {}", format.name, out_dir.display()));
    match total - converted + unlisted.len() {
        0 => Ok(Verdict::Done),
        failed => Err(format!("{failed} could not be converted").into()),
    }
}

fn convert(
    task: &Task,
    format: &Format,
    options: &Options,
    report: &OnceLock<Report>,
) -> Result<Vec<String>, String> {
    task.output.parent().map_or(Ok(()), make_folder)?;
    let (export, mut remarks) =
        super::convert(&task.input, &task.output, format, options).map_err(|error| error.to_string())?;
    export.report.into_iter().for_each(|made| drop(report.set(made)));
    if task.renamed {
        remarks.push(format!(
            "note: written as {}, since its own name is another file's",
            task.output.display()
        ));
    }
    Ok(remarks)
}

fn make_folder(folder: &Path) -> Result<(), String> {
    fs::create_dir_all(folder)
        .map_err(|error| format!("cannot make the folder {}: {error}", folder.display()))
}
