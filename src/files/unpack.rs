//! Models that come in gzip or zip archives.

use std::io::{self, Cursor, Read};

use super::{EXTENSIONS, ReadError};
use crate::iges::Bytes;

/// The most that an archive may unpack to, in bytes.
pub(super) const MAX_UNPACKED_SIZE: u64 = 1_000_000_000;
/// How many archives may lie inside each other.
const MAX_NESTING: usize = 3;

/// The model's own bytes, and whether they had to be unpacked.
pub(super) fn unpack(mut bytes: Bytes) -> Result<(Bytes, bool), ReadError> {
    for depth in 0..MAX_NESTING {
        bytes = if bytes.starts_with(b"\x1f\x8b") {
            read_limited(flate2::read::MultiGzDecoder::new(&*bytes), MAX_UNPACKED_SIZE)?.into()
        } else if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06") {
            only_model(&bytes)?.into()
        } else {
            return Ok((bytes, depth > 0));
        };
    }
    Ok((bytes, true))
}

fn damaged(error: impl std::fmt::Display) -> ReadError {
    ReadError::Archive(format!("the archive cannot be unpacked: {error}"))
}

fn too_large(limit: u64) -> ReadError {
    ReadError::Archive(format!(
        "the archive unpacks to more than the limit of {} MB; unpack it first",
        limit / 1_000_000
    ))
}

fn read_limited(reader: impl Read, limit: u64) -> Result<Vec<u8>, ReadError> {
    read_up_to(reader, limit).map_err(damaged)?.ok_or_else(|| too_large(limit))
}

/// All the bytes, or none if there are more than `limit`. The buffer never grows past the limit.
pub(super) fn read_up_to(mut reader: impl Read, limit: u64) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    while bytes.len() as u64 <= limit {
        let step = (bytes.len() as u64).max(1 << 16).min(limit + 1 - bytes.len() as u64);
        bytes.try_reserve_exact(step as usize)?;
        if (reader.by_ref().take(step).read_to_end(&mut bytes)? as u64) < step {
            bytes.shrink_to_fit();
            return Ok(Some(bytes));
        }
    }
    Ok(None)
}

/// The only file in a zip archive, or the only one with a model's extension.
fn only_model(bytes: &[u8]) -> Result<Vec<u8>, ReadError> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    // macOS adds a hidden twin of each file.
    let is_file = |name: &str| {
        name.rsplit(['/', '\\']).next().is_some_and(|last| !last.is_empty() && !last.starts_with('.'))
    };
    let names = archive.file_names_raw().map(|name| String::from_utf8_lossy(name).into_owned());
    let mut files: Vec<(usize, String)> = names.enumerate().filter(|(_, name)| is_file(name)).collect();
    if files.iter().any(|(_, name)| name.to_lowercase().starts_with("3d/") && name.ends_with(".model")) {
        return Err(ReadError::Archive(
            "it looks like a 3MF mesh, which igescope writes but does not read".into(),
        ));
    }
    if files.len() > 1 {
        let extension = |name: &str| name.rsplit('.').next().unwrap_or_default().to_lowercase();
        files.retain(|(_, name)| EXTENSIONS.into_iter().chain(["gz"]).any(|known| known == extension(name)));
    }
    match files.as_slice() {
        [] => Err(ReadError::Archive("the zip archive holds no IGES, STEP or DXF file".into())),
        [(index, _)] => {
            let file = archive.by_index(*index).map_err(damaged)?;
            if file.size() > MAX_UNPACKED_SIZE {
                Err(too_large(MAX_UNPACKED_SIZE))
            } else {
                read_limited(file, MAX_UNPACKED_SIZE)
            }
        }
        [(_, first), (_, second), ..] => Err(ReadError::Archive(format!(
            "the zip archive holds {} models, such as {first} and {second}; unpack it and open one",
            files.len()
        ))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reading_stops_at_the_limit() {
        let length =
            |size| read_up_to(io::repeat(b' ').take(size), 200_000).unwrap().map(|bytes| bytes.len());
        assert_eq!(
            [0, 1 << 16, 200_000, 200_001, u64::MAX].map(length),
            [Some(0), Some(1 << 16), Some(200_000), None, None]
        );
    }
}
