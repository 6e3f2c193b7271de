//! The files that a model's external references lead to.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::assembly::ExternalFiles;
use crate::files;
use crate::iges::Document;

/// The files that references led to, or why they did not, by folder and name. Each is read once.
#[derive(Default)]
pub(crate) struct References(FxHashMap<(PathBuf, String), Result<(PathBuf, Document), String>>);

impl ExternalFiles for References {
    fn open(&mut self, folder: &Path, name: &str) -> Result<(PathBuf, Document), String> {
        let open = || {
            let missing = || format!("the file \"{name}\" is not in this file's folder or below it");
            let path = files::find_reference(folder, name).ok_or_else(missing)?;
            let opened = files::open(&path).map_err(|error| error.to_string())?;
            Ok((path, opened.document))
        };
        self.0.entry((folder.to_owned(), name.to_owned())).or_insert_with(open).clone()
    }
}
