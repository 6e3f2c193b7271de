//! Opening and saving files.

mod external;
mod reference;
mod save;
mod unfinished;
mod unpack;

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

pub(crate) use external::References;
pub(crate) use reference::find_reference;
pub(crate) use save::{SaveError, is_same_file, save, save_durably};
pub(crate) use unfinished::abandon_saves;

use crate::iges::{self, Bytes, Document, MAX_FILE_SIZE};
use crate::progress::Progress;
use crate::{dxf, step};

/// The extensions of the files that can be opened, in lower case.
pub(crate) const EXTENSIONS: [&str; 10] =
    ["igs", "iges", "ige", "step", "stp", "stpz", "p21", "dxf", "dxfb", "dxb"];

/// What a file's content turned out to be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Iges,
    Dxf,
    Dxb,
    Step,
}

#[derive(Debug, Clone)]
pub(crate) struct Opened {
    pub(crate) document: Document,
    pub(crate) format: Format,
    /// The model came out of a gzip or zip archive, so saving over the file would replace the archive.
    pub(crate) unpacked: bool,
}

/// Why bytes could not be read.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ReadError {
    #[error("{}", plainly(.0))]
    Io(#[from] io::Error),
    #[error("{0}")]
    Archive(String),
    #[error(transparent)]
    Iges(#[from] iges::ReadError),
    #[error(transparent)]
    Dxf(#[from] dxf::Error),
    #[error(transparent)]
    Step(#[from] step::read::Error),
}

#[derive(Debug, thiserror::Error)]
#[error("cannot open {}: {cause}", path.display())]
pub(crate) struct OpenError {
    pub(crate) path: PathBuf,
    pub(crate) cause: ReadError,
}

/// Reads a file of any format that igescope knows, whatever its extension.
pub(crate) fn open(path: impl AsRef<Path>) -> Result<Opened, OpenError> {
    open_watched(path.as_ref(), &Progress::default())
}

/// As [`open`]. Only translating STEP takes long enough to report its progress.
pub(crate) fn open_watched(path: &Path, progress: &Progress) -> Result<Opened, OpenError> {
    load(path)
        .and_then(|bytes| read_watched(bytes, progress))
        .map_err(|cause| OpenError { path: path.to_owned(), cause })
}

pub(crate) fn read(bytes: impl Into<Bytes>) -> Result<Opened, ReadError> {
    read_watched(bytes.into(), &Progress::default())
}

fn read_watched(bytes: Bytes, progress: &Progress) -> Result<Opened, ReadError> {
    let (bytes, unpacked) = unpack::unpack(bytes)?;
    if bytes.len() as u64 > MAX_FILE_SIZE {
        return Err(iges::ReadError::TooLarge.into());
    }
    if step::read::sniff(&bytes) {
        return Ok(Opened { document: step::read::read(bytes, progress)?, format: Format::Step, unpacked });
    }
    if dxf::sniff(&bytes) {
        let format = if dxf::is_dxb(&bytes) { Format::Dxb } else { Format::Dxf };
        return Ok(Opened { document: dxf::read(bytes)?, format, unpacked });
    }
    Ok(Opened { document: Document::read(bytes)?, format: Format::Iges, unpacked })
}

fn load(path: &Path) -> Result<Bytes, ReadError> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.len() > MAX_FILE_SIZE {
        return Err(iges::ReadError::TooLarge.into());
    }
    if metadata.is_file() {
        return Ok(Bytes::read(file, metadata.len() as usize, MAX_FILE_SIZE + 1)?);
    }
    // A pipe or a device has no length to check beforehand.
    let limit = unpack::MAX_UNPACKED_SIZE;
    let too_long =
        || io::Error::other(format!("it holds more than the limit of {} GB", limit / 1_000_000_000));
    Ok(unpack::read_up_to(file, limit)?.ok_or_else(too_long)?.into())
}

/// The system's message without its error number.
fn plainly(error: &io::Error) -> String {
    let message = error.to_string();
    message.split(" (os error").next().unwrap_or_default().to_owned()
}
