//! The header section: which program wrote the file, when, and to which schema.

use super::lexer::Lexer;
use crate::iges::{Global, Unit};
use crate::step::text;

/// How far into a file its first line and its header may lie.
const MAX_PREAMBLE: usize = 1 << 16;
const MAX_RECORDS: usize = 16;
const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";

/// Each record's keyword, and the names of its values.
const ATTRIBUTES: [(&str, &[&str]); 3] = [
    ("FILE_DESCRIPTION", &["description", "implementation_level"]),
    (
        "FILE_NAME",
        &[
            "name",
            "time_stamp",
            "author",
            "organization",
            "preprocessor_version",
            "originating_system",
            "authorization",
        ],
    ),
    ("FILE_SCHEMA", &["schema_identifiers"]),
];

/// What follows the line that opens a file, if `bytes` are one.
pub(super) fn after_opening(bytes: &[u8]) -> Option<Lexer<'_>> {
    let head = &bytes[..bytes.len().min(MAX_PREAMBLE)];
    let mut lexer = Lexer(head.strip_prefix(UTF8_MARK).unwrap_or(head));
    if lexer.keyword().starts_with(b"ISO-10303-21") && lexer.take(b';') {
        return Some(lexer);
    }
    // Mail programs and the like put lines of their own first. The header must follow, or any text could pass.
    let start = memchr::memmem::find(head, b"\nISO-10303-21;")?;
    let lexer = Lexer(&head[start + b"\nISO-10303-21;".len()..]);
    (*{ lexer }.keyword() == *b"HEADER").then_some(lexer)
}

#[derive(Debug, Default)]
pub(super) struct Header {
    /// Each record's keyword and values. A list's strings are joined.
    pub(super) records: Vec<(String, Vec<(&'static str, String)>)>,
}

impl Header {
    /// As much of it as is whole.
    pub(super) fn read(bytes: &[u8]) -> Self {
        let (mut lexer, mut records) = (after_opening(bytes).unwrap_or(Lexer(&[])), Vec::new());
        let has_header = *lexer.keyword() == *b"HEADER";
        while has_header && records.len() < MAX_RECORDS && lexer.take(b';') {
            let keyword = String::from_utf8_lossy(&lexer.keyword()).into_owned();
            if lexer.peek() != b'(' {
                break;
            }
            let names = ATTRIBUTES.iter().find(|known| known.0 == keyword).map_or(&[][..], |known| known.1);
            let names = names.iter().copied().chain(std::iter::repeat(""));
            records.push((keyword, names.zip(lexer.values().map(strings)).collect()));
            lexer.skip_value();
        }
        Self { records }
    }

    /// Empty if the file does not say.
    pub(super) fn get(&self, name: &str) -> &str {
        self.records
            .iter()
            .flat_map(|record| &record.1)
            .find(|value| value.0 == name)
            .map_or("", |value| value.1.trim())
    }

    /// Such as `AP214`; empty for a schema of another protocol.
    pub(super) fn protocol(&self) -> &'static str {
        const SCHEMAS: [(&str, &str); 5] = [
            ("AP242", "AP242"),
            ("AUTOMOTIVE_DESIGN", "AP214"),
            ("CONFIG_CONTROL", "AP203"),
            ("CONFIGURATION_CONTROL", "AP203"),
            ("AP203", "AP203"),
        ];
        let schema = self.get("schema_identifiers").to_uppercase();
        SCHEMAS.iter().find(|known| schema.contains(known.0)).map_or("", |known| known.1)
    }

    pub(super) fn global(&self, unit: Unit) -> Global {
        let mut global = Global::new(unit);
        let system = [self.get("originating_system"), self.get("preprocessor_version")]
            .into_iter()
            .find(|name| !name.is_empty());
        system.into_iter().for_each(|system| global.set(Global::SYSTEM, system));
        global.set(Global::AUTHOR, self.get("author"));
        global.set(Global::ORGANISATION, self.get("organization"));
        // The same file must give the same document, so an unknown time is not the present one.
        let stamp = self.get("time_stamp");
        let written = [19, 10]
            .into_iter()
            .find_map(|length| stamp.get(..length)?.parse::<jiff::civil::DateTime>().ok());
        global.set(
            Global::DATE,
            written.map_or("19700101.000000".into(), |time| time.strftime("%Y%m%d.%H%M%S").to_string()),
        );
        global
    }
}

/// What a string says, or those of a list.
fn strings(value: &[u8]) -> String {
    let said = |value| Lexer(value).string().map(text::unquoted).filter(|text| !text.trim().is_empty());
    said(value).into_iter().chain(Lexer(value).values().filter_map(said)).collect::<Vec<_>>().join(", ")
}
