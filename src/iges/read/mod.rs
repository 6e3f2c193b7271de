//! Bytes to a document. Reading indexes the records and parses the directory; parameters wait.

mod compressed;
pub(super) mod directory;
mod encoding;
mod error;
mod file;
pub(super) mod header;
mod recognise;
pub(super) mod records;
mod tally;

use std::sync::Arc;

pub(crate) use error::{MAX_FILE_SIZE, ReadError};
pub(super) use file::ReadFile;
use records::Records;
pub(super) use records::Section;

use super::{Bytes, Code, Document, Finding};

impl Document {
    /// Fails only if the bytes are not IGES; damage becomes [`Self::findings`].
    pub(crate) fn read(bytes: impl Into<Bytes>) -> Result<Self, ReadError> {
        read(bytes.into())
    }
}

fn read(bytes: Bytes) -> Result<Document, ReadError> {
    if bytes.starts_with(b"B\0\0\0")
        || (bytes.starts_with(b"B") && bytes.get(72..74).is_some_and(|tag| tag[0] == b'B'))
    {
        return Err(ReadError::Binary);
    }
    let mut findings = Vec::new();
    let (mut text, mut undecoded) = (bytes, None);
    let mut adopt = |text: &mut Bytes, decoded: Vec<u8>| {
        _ = undecoded.get_or_insert(std::mem::replace(text, decoded.into()))
    };
    if let Some(decoded) = encoding::from_utf16(&text) {
        findings.push(Finding::new(Code::Utf16, "the file is in UTF-16, which few IGES readers take"));
        adopt(&mut text, decoded);
    }
    if let Some(decoded) = encoding::with_plain_blanks(&text) {
        findings.push(Finding::new(
            Code::NoBreakSpaces,
            "the file has no-break spaces, which were read as blanks",
        ));
        adopt(&mut text, decoded);
    }
    if let Some(decoded) = compressed::spell_out(&text, &mut findings)? {
        adopt(&mut text, decoded);
    }
    if text.len() as u64 > MAX_FILE_SIZE {
        return Err(ReadError::TooLarge);
    }
    let records = Records::find(text, &mut findings);
    if records.count(Section::Global) == 0 && records.count(Section::Directory) < 2 {
        return Err(ReadError::NotIges(recognise::describe(records.bytes())));
    }
    let encoding = encoding::detect(&records, &mut findings);
    let (global, syntax) = header::global(&records, encoding, &mut findings);
    let (entities, spans) = directory::read(&records, encoding, &mut findings);
    header::check_terminate(&records, &mut findings);
    let start = header::start(&records, encoding).into();
    let source = ReadFile { records, undecoded, syntax, entities, global: Arc::new(global), start, spans };
    Ok(Document {
        entities: source.entities.clone(),
        global: source.global.clone(),
        start: source.start.clone(),
        findings: Arc::new(findings),
        encoding,
        origin: None,
        memo: Arc::default(),
        file: Some(Arc::new(source)),
    })
}
