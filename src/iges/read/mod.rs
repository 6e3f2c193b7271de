//! Bytes to a document. Reading indexes the records and parses the directory; parameters wait.

mod compressed;
pub(super) mod directory;
mod encoding;
pub(super) mod header;
mod recognise;
pub(super) mod records;

use std::ops::Range;
use std::sync::Arc;

pub(super) use records::Section;
use records::{DATA, Records, append_columns, data_width};

use super::table::Table;
use super::tokens::Syntax;
use super::{Bytes, Document, EntityId, Finding, Global, Params};
use crate::iges::{Code, kind};

/// The largest file, in bytes. Offsets into it fit 32 bits.
pub(crate) const MAX_FILE_SIZE: u64 = 4_000_000_000;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ReadError {
    #[error("this is not an IGES or DXF file: it {0}")]
    NotIges(String),
    #[error("this is the binary form of IGES, which igescope does not read; export it again as ASCII")]
    Binary,
    #[error("the file is larger than the limit of {} GB", MAX_FILE_SIZE / 1_000_000_000)]
    TooLarge,
    #[error("this compressed IGES file would grow to more than the limit of {0} MB")]
    CompressedTooLarge(usize),
}

/// A file as it was read.
pub(super) struct ReadFile {
    pub(super) records: Records,
    /// The file's own bytes, where `records` had to be decoded from them.
    pub(super) undecoded: Option<Bytes>,
    pub(super) syntax: Syntax,
    pub(super) entities: Table,
    pub(super) global: Arc<Global>,
    pub(super) start: Arc<[String]>,
    spans: Vec<directory::Span>,
}

pub(super) fn read(bytes: Bytes) -> Result<Document, ReadError> {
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

impl ReadFile {
    /// The entity's records in the Parameter section.
    pub(super) fn span(&self, id: EntityId) -> Range<usize> {
        self.spans.get(id.index()).map_or(0..0, |span| span.start as usize..span.end as usize)
    }

    /// The data columns of the entity's records, joined.
    pub(super) fn text(&self, id: EntityId) -> Vec<u8> {
        let mut text = Vec::with_capacity(self.span(id).len() * DATA);
        for index in self.span(id) {
            append_columns(&mut text, self.records.parameter(index).0, DATA);
        }
        text
    }

    pub(super) fn params(&self, id: EntityId) -> Params {
        if self.entities.get(id).entry.kind == kind::MACRO_DEFINITION {
            return Params::parse_macro(self.text(id), self.syntax);
        }
        let lines = self.span(id).map(|index| self.records.body(Section::Parameter, index));
        Params::parse_in_place(lines.map(|line| (line, data_width(line))), self.syntax)
            .unwrap_or_else(|| Params::parse(self.text(id), self.syntax))
    }

    /// Whether the last value that is not 0 has a point in it, found without parsing the record.
    pub(super) fn ends_in_real(&self, id: EntityId) -> bool {
        let data = |index| self.records.parameter(index).0;
        let ending = |index| memchr::memchr(self.syntax.record_end, data(index)).map(|end| (index, end));
        let Some((last, end)) = self.span(id).find_map(ending) else { return false };
        let earlier = (self.span(id).start..last).rev().flat_map(|index| data(index).iter().rev());
        let mut significant = false;
        for &byte in data(last)[..end].iter().rev().chain(earlier) {
            match byte {
                b'.' => return true,
                _ if byte == self.syntax.field_end && significant => return false,
                _ => significant |= (b'1'..=b'9').contains(&byte),
            }
        }
        false
    }
}

/// A fault that may be on every line, and is reported once.
#[derive(Debug, Clone, Copy, Default)]
struct Tally {
    first_line: usize,
    count: usize,
}

impl Tally {
    fn add_if(&mut self, found: bool, line: usize) {
        if found && self.count == 0 {
            self.first_line = line;
        }
        self.count += usize::from(found);
    }

    fn report(self, mut finding: Finding) -> Option<Finding> {
        if self.count > 1 {
            finding.message += &format!(" ({} such lines in all)", self.count);
        }
        (self.count > 0).then(|| Finding { line: Some(self.first_line).filter(|&line| line > 0), ..finding })
    }
}
