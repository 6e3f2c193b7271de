//! `igescope convert`.

mod batch;
mod flags;
mod plan;
mod report;

use std::error::Error;
use std::path::{Path, PathBuf};

use super::{Outcome, Verdict, remarks, terminal, values};
use crate::export::{self, Export, Format, Source};
use crate::files;
use crate::progress::Progress;

#[derive(clap::Args)]
#[command(override_usage = "igescope convert [OPTIONS] IN OUT\n       \
    igescope convert [OPTIONS] FILE|FOLDER... --to FORMAT --out-dir DIR")]
pub(super) struct Args {
    /// The input and the output, whose extension gives its format; with --to, any number of files and folders
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    flags: flags::Flags,
    /// Convert every file to this format
    #[arg(
        long,
        value_name = "FORMAT", value_parser = values::format(),
        ignore_case = true,
        requires = "out_dir",
        help_heading = "Many files"
    )]
    to: Option<&'static Format>,
    /// The folder for the results, made if need be
    #[arg(long, value_name = "DIR", requires = "to", help_heading = "Many files")]
    out_dir: Option<PathBuf>,
}

pub(super) fn run(args: &Args) -> Outcome {
    if let (Some(format), Some(folder)) = (args.to, &args.out_dir) {
        return batch::run(&args.paths, folder, format, &args.flags.options(format)?, args.flags.json);
    }
    let [input, output] = &args.paths[..] else {
        return Err("give one input and one output, or use --to and --out-dir for many files".into());
    };
    let format = export::format_of(output)?;
    let options = args.flags.options(format)?;
    if files::is_same_file(input, output) {
        return Err(format!("{} is the input, which convert never overwrites", output.display()).into());
    }
    join_the_workers();
    let (export, remarks) = convert(input, output, format, &options)?;
    remarks.iter().for_each(|remark| terminal::tell(remark));
    match &export.report {
        Some(report) if args.flags.json => {
            terminal::print_json(&report::Named::new(input, output, report.clone()))?
        }
        Some(report) => terminal::print(report.lines())?,
        None => {}
    }
    // The process is ending, and the system frees a large model faster than we can.
    std::mem::forget(export);
    Ok(Verdict::Done)
}

/// Makes this thread one of rayon's, so that it works where it would hand over and sleep.
///
/// On Windows the main thread's stack is too small for that work.
pub(super) fn join_the_workers() {
    if cfg!(unix) {
        // It fails if the program that calls us has a pool already, which then serves.
        let _ = rayon::ThreadPoolBuilder::new().use_current_thread().build_global();
    }
}

/// Returns what was written, and the warnings and notes for the user.
fn convert(
    input: &Path,
    output: &Path,
    format: &Format,
    options: &export::Options,
) -> Result<(Export, Vec<String>), Box<dyn Error + Send + Sync>> {
    let document = files::open(input)?.document;
    let title = title(input);
    let source = Source { document: &document, title: &title, folder: input.parent(), filter: None };
    let progress = Progress::default();
    let export = format.export(source, options, &progress)?;
    let last_notes = export.save(output, &progress)?;

    let mut remarks = remarks::warnings(document.findings().iter().chain(&export.findings));
    remarks.extend(export.notes.iter().chain(&last_notes).map(|note| format!("note: {note}")));
    remarks.extend(export.remedies.iter().map(|&setting| format!("note: try {}", flags::spelled(setting))));
    Ok((export, remarks))
}

/// What a file's contents are called where they have no name of their own.
pub(super) fn title(input: &Path) -> String {
    plan::stem(input).to_string_lossy().into_owned()
}
