//! The command line: one file a command.

mod check;
mod convert;
mod diff;
mod edit;
mod info;
mod measure;
mod reference;
mod remarks;
#[cfg(feature = "render")]
mod render;
#[cfg(unix)]
mod shape_diff;
mod signals;
mod terminal;
mod values;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// View, inspect, edit and convert IGES, STEP and DXF files
#[derive(Parser)]
#[command(name = "igescope", version, args_conflicts_with_subcommands = true)]
struct Cli {
    /// Files to open in the window
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Print a file's header, entity counts, bounds, area and volume
    Info(info::Args),
    /// List what is wrong with files
    Check(check::Args),
    /// List the distinct parts, with stock sizes, masses, holes and walls
    Measure(measure::Args),
    /// Convert to a mesh, a drawing, DXF or IGES
    Convert(convert::Args),
    /// Draw a picture as PNG
    #[cfg(feature = "render")]
    Render(render::Args),
    /// Change fields and entities, leaving the rest of the file as it is
    Edit(edit::Args),
    /// Compare two files entity by entity, or by shape
    Diff(diff::Args),
    /// Print a script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
    /// Write the man pages into a folder
    #[command(hide = true)]
    Manual { folder: PathBuf },
}

/// How a command that ran to its end came out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Done,
    /// `check` found an error, or `diff` a difference.
    Found,
}

/// An error is printed and gives exit code 2.
type Outcome = Result<Verdict, Box<dyn std::error::Error + Send + Sync>>;

/// Runs the `igescope` program with the process's arguments.
pub fn run() -> ExitCode {
    let cli = Cli::parse();
    #[cfg(unix)]
    signals::watch();
    let outcome = match cli.command {
        None => open_window(cli.files),
        Some(Command::Info(args)) => info::run(&args),
        Some(Command::Check(args)) => check::run(&args),
        Some(Command::Measure(args)) => measure::run(&args),
        Some(Command::Convert(args)) => convert::run(&args),
        #[cfg(feature = "render")]
        Some(Command::Render(args)) => render::run(&args),
        Some(Command::Edit(args)) => edit::run(&args),
        Some(Command::Diff(args)) => diff::run(&args),
        Some(Command::Completions { shell }) => reference::completions(shell),
        Some(Command::Manual { folder }) => reference::manual(&folder),
    };
    match outcome {
        Ok(Verdict::Done) => ExitCode::SUCCESS,
        Ok(Verdict::Found) => ExitCode::from(1),
        Err(error) => {
            terminal::tell(&format!("error: {error}"));
            ExitCode::from(2)
        }
    }
}

#[cfg(feature = "gui")]
fn open_window(files: Vec<PathBuf>) -> Outcome {
    crate::app::run(files)
        .map_err(|why| format!("{why}; `igescope --help` lists what works without a window"))?;
    Ok(Verdict::Done)
}

#[cfg(not(feature = "gui"))]
fn open_window(_: Vec<PathBuf>) -> Outcome {
    Err("this build has no window; `igescope --help` lists its commands".into())
}
