//! Which files a batch converts, and what it calls the results.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{fs, io};

use rustc_hash::FxHashSet;

use crate::export::Format;
use crate::files::EXTENSIONS;
use crate::files::is_same_file;

/// Taken too, since they may hold a drawing that the user expects: a zip archive is tried, and a DWG is refused by name.
const DOUBTFUL: [&str; 2] = ["zip", "dwg"];
const PACKED: [&str; 2] = ["gz", "zip"];

pub(super) struct Task {
    pub(super) input: PathBuf,
    pub(super) output: PathBuf,
    /// The natural name was another file's.
    pub(super) renamed: bool,
}

#[derive(Default)]
pub(super) struct Plan {
    pub(super) tasks: Vec<Task>,
    pub(super) unlisted: Vec<(PathBuf, io::Error)>,
    /// How many files in the folders are of other kinds.
    pub(super) passed_over: usize,
}

impl Plan {
    /// Folders are searched all the way down, and their layout is repeated in `out_dir`.
    pub(super) fn new(paths: &[PathBuf], out_dir: &Path, format: &Format) -> Self {
        let mut plan = Self::default();
        for path in paths {
            if path.is_dir() { plan.add_folder(path, out_dir) } else { plan.add(path.clone(), out_dir) }
        }
        let mut seen = FxHashSet::default();
        plan.tasks.retain(|task| seen.insert(resolved(&task.input)));
        // `plan.dxf` keeps its natural name beside `plan.dwg`.
        plan.tasks.sort_by_key(|task| !is_model(&task.input) && has_extension(&task.input, &DOUBTFUL));
        // Many file systems ignore letter case.
        let key = |path: &Path| resolved(path).to_string_lossy().to_lowercase();
        let mut taken: FxHashSet<String> = plan.tasks.iter().map(|task| key(&task.input)).collect();
        for task in &mut plan.tasks {
            let folder = std::mem::take(&mut task.output);
            for number in 1.. {
                let mut name = stem(&task.input).to_owned();
                task.renamed = number > 1;
                if task.renamed {
                    name.push(format!("-{number}"));
                }
                name.push(format!(".{}", format.extensions[0]));
                task.output = folder.join(name);
                if taken.insert(key(&task.output)) {
                    break;
                }
            }
        }
        plan
    }

    /// The output is only a folder until it is named.
    fn add(&mut self, input: PathBuf, folder: &Path) {
        self.tasks.push(Task { input, output: folder.into(), renamed: false });
    }

    fn add_folder(&mut self, top: &Path, out_dir: &Path) {
        let mut pending = vec![(top.to_owned(), out_dir.to_owned())];
        while let Some((folder, target)) = pending.pop() {
            let mut entries = match fs::read_dir(&folder).and_then(Iterator::collect::<io::Result<Vec<_>>>) {
                Ok(entries) => entries,
                Err(error) => {
                    self.unlisted.push((folder, error));
                    continue;
                }
            };
            entries.sort_by_key(fs::DirEntry::file_name);
            let first = pending.len();
            for entry in
                entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."))
            {
                let path = entry.path();
                // Links to folders are not followed, since they can form a loop.
                if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    if !is_same_file(&path, out_dir) {
                        pending.push((path, target.join(entry.file_name())));
                    }
                } else if (is_model(&path) || has_extension(&path, &DOUBTFUL)) && path.is_file() {
                    self.add(path, &target);
                } else {
                    self.passed_over += 1;
                }
            }
            pending[first..].reverse();
        }
    }
}

/// `part` for `part.igs` and for `part.igs.gz`.
pub(super) fn stem(path: &Path) -> &OsStr {
    let name = unpacked_name(path);
    name.file_stem().unwrap_or(OsStr::new("model"))
}

fn is_model(path: &Path) -> bool {
    has_extension(unpacked_name(path), &EXTENSIONS)
}

fn unpacked_name(path: &Path) -> &Path {
    path.file_stem().filter(|_| has_extension(path, &PACKED)).map_or(path, Path::new)
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
}

/// `path` with its links followed, as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let resolve = |known: &Path| {
        let mut real = fs::canonicalize(known).ok()?;
        real.extend(path.strip_prefix(known).ok()?);
        Some(real)
    };
    path.ancestors().find_map(resolve).unwrap_or_else(|| path.clone())
}
