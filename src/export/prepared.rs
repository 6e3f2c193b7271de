//! An export that is ready to be written.

use std::io::{self, Write};
use std::path::Path;

use super::error::Error;
use super::exact::Report;
use super::options::Setting;
use crate::files;
use crate::iges::{Finding, Unit};
use crate::progress::Progress;

pub(crate) struct Export {
    /// What the format cannot carry, a sentence each.
    pub(crate) notes: Vec<String>,
    /// What was repaired or left out on the way.
    pub(crate) findings: Vec<Finding>,
    /// The settings that would cure some of those.
    pub(crate) remedies: Vec<Setting>,
    /// How many triangles the file will hold, if it is of a format for them.
    pub(crate) triangles: Option<usize>,
    /// The chord tolerance that was used, and its unit.
    pub(crate) tolerance: Option<(f64, Unit)>,
    /// Draws the first page, if it is a plot, with its longer side this many pixels.
    pub(crate) preview: Option<Box<dyn Fn(usize) -> Thumbnail + Send + Sync>>,
    /// What became of the faces, if they were sewn into bodies.
    pub(crate) report: Option<Report>,
    write: Box<Writer>,
}

pub(crate) struct Thumbnail {
    pub(crate) size: [usize; 2],
    /// Rows from the top.
    pub(crate) pixels: Vec<[u8; 3]>,
}

type Writer = dyn Fn(&mut Destination) -> io::Result<()> + Send + Sync;

/// Where a format writes.
pub(super) struct Destination<'a> {
    pub(super) out: &'a mut dyn Write,
    /// Where `out` will end up, for naming the files that go with it.
    pub(super) path: &'a Path,
    pub(super) progress: &'a Progress,
    /// What only came to light while writing.
    pub(super) notes: Vec<String>,
}

impl Export {
    pub(super) fn new(write: impl Fn(&mut Destination) -> io::Result<()> + Send + Sync + 'static) -> Self {
        Self {
            notes: Vec::new(),
            findings: Vec::new(),
            remedies: Vec::new(),
            triangles: None,
            tolerance: None,
            report: None,
            preview: None,
            write: Box::new(write),
        }
    }

    /// Adds `why` so little is drawn, if blanking is the cause.
    pub(super) fn explain_blanking(&mut self, why: Option<String>) {
        self.remedies.extend(why.as_ref().map(|_| Setting::ShowBlanked));
        self.notes.extend(why);
    }

    /// Returns any notes that are not yet in [`Self::notes`]. A failure leaves what was at `path` as it was.
    pub(crate) fn save(&self, path: &Path, progress: &Progress) -> Result<Vec<String>, Error> {
        let mut notes = Vec::new();
        let saved = files::save(path, |out| {
            let mut destination = Destination { out, path, progress, notes: Vec::new() };
            (self.write)(&mut destination).map(|()| notes = destination.notes)
        });
        progress.check()?;
        Ok(saved.map(|()| notes)?)
    }
}
