//! Recognises the kinds of DXF, and holds a file's bytes as groups that can be read from any record.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use super::groups::{BINARY_SENTINEL, Dialect, GroupReader, Position};
use super::record::Records;
use crate::iges::Bytes;

/// How far into an ASCII file its first section may start.
const MAX_PREAMBLE: usize = 1 << 16;
const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";

#[derive(Debug)]
pub(super) struct File {
    bytes: Bytes,
    dialect: Dialect,
    start: Position,
}

impl File {
    pub(super) fn new(bytes: Bytes) -> Option<Self> {
        let (dialect, start) = find_start(&bytes)?;
        Some(Self { bytes, dialect, start })
    }

    pub(super) fn len(&self) -> usize {
        self.bytes.len()
    }

    pub(super) fn records(&self) -> Records<'_> {
        self.records_from(self.start)
    }

    pub(super) fn records_from(&self, start: Position) -> Records<'_> {
        Records::new(GroupReader::new(&self.bytes, self.dialect, start))
    }
}

/// The file as UTF-8, if it is UTF-16 with or without a byte-order mark.
pub(super) fn from_utf16(bytes: &[u8]) -> Option<Vec<u8>> {
    let encoding: &Encoding = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0x7f, 0, ..] => UTF_16LE,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..] => UTF_16BE,
        _ => return None,
    };
    Some(encoding.decode(bytes).0.into_owned().into_bytes())
}

/// The part of a file that tells what it is.
pub(super) fn head(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(MAX_PREAMBLE)]
}

pub(super) fn find_start(bytes: &[u8]) -> Option<(Dialect, Position)> {
    let (title, _) = BINARY_SENTINEL.split_at(BINARY_SENTINEL.len() - 4);
    if bytes.starts_with(title) {
        // Found by its last byte, since a transfer may have turned its CR LF into LF.
        let offset = memchr::memchr(0, head(bytes))? + 1;
        let wide_codes = bytes.get(offset + 1) == Some(&0);
        return Some((Dialect::Binary { wide_codes }, Position { offset, line: 0 }));
    }
    let offset = if bytes.starts_with(UTF8_MARK) { UTF8_MARK.len() } else { 0 };
    let mut reader = GroupReader::new(head(bytes), Dialect::Ascii, Position { offset, line: 1 });
    loop {
        reader.skip_to_ascii_record();
        let group = reader.next()?.ok()?;
        if group.bytes().trim_ascii().eq_ignore_ascii_case(b"SECTION") {
            return Some((Dialect::Ascii, group.at));
        }
    }
}
