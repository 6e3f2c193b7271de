//! File names, and the kinds of file that they stand for.

use std::path::Path;

use crate::app::widgets::list;
use crate::export;

/// A name for a kind of file, and its extensions.
pub(crate) type Filter = (&'static str, &'static [&'static str]);

pub(crate) const READABLE: Filter = ("IGES, STEP and DXF files", &crate::files::EXTENSIONS);
pub(crate) const PICTURE: Filter = ("PNG", &["png"]);
pub(crate) const IGES: Filter = ("IGES", &["igs", "iges"]);

pub(crate) fn passes(path: &Path, (_, extensions): &Filter) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
}

/// Whether it ends in the extension of a kind of file that is read or written; `cover v1.2` does not.
pub(crate) fn has_known_extension(path: &Path) -> bool {
    export::format_of(path).is_ok() || passes(path, &READABLE) || passes(path, &PICTURE)
}

pub(crate) fn file_name(path: &Path) -> String {
    list::one_line(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy())
}
