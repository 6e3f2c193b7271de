//! The first pass: the header, the tables, and where the blocks and entities are.
//!
//! Entities are not kept. The second pass reads each again as it translates it, so memory holds one at a time.

use rustc_hash::FxHashMap;

use super::charset::Charset;
use super::file::File;
use super::groups::{Group, Position};
use super::record::{Fields, Record};
use super::report::Report;
use crate::iges::{Code, Finding};

/// This much text is enough to tell its code page.
const CHARSET_SAMPLE: usize = 1 << 16;
/// Entities look things up in table entries and variables again and again, so these are cut short.
const MAX_ENTRY_GROUPS: usize = 500;
const FIRST_IN_UTF8: &[u8] = b"AC1021";

#[derive(Debug)]
pub(super) struct Survey<'a> {
    pub(super) charset: Charset,
    /// Where the header and each table entry start.
    pub(super) settings: Vec<Position>,
    /// Where each `ENTITIES` section starts.
    pub(super) entity_sections: Vec<Position>,
    /// Table entries, `BLOCK` headings and layouts, in the file's order.
    named: Vec<Record<'a>>,
    /// Indices into `named`, by type and name in capitals.
    index: FxHashMap<(String, String), usize>,
    block_by_owner: FxHashMap<&'a [u8], usize>,
    by_handle: FxHashMap<&'a [u8], usize>,
    header: FxHashMap<String, Vec<Group<'a>>>,
    /// The owner of each dictionary, by their handles.
    owners: FxHashMap<&'a [u8], &'a [u8]>,
    /// Where the `SPATIAL_FILTER` of each insert starts, by the insert's handle.
    clips: FxHashMap<&'a [u8], Position>,
    /// For the entities that were moved in the order of drawing, the handles by which they are sorted.
    pub(super) draw_order: FxHashMap<u64, u64>,
}

/// The strings that are not plain ASCII.
#[derive(Default)]
struct Foreign {
    sample: Vec<u8>,
    not_utf8: bool,
}

impl<'a> Survey<'a> {
    pub(super) fn new(file: &'a File, report: &mut Report) -> Self {
        let mut survey = Self {
            charset: Charset::UNICODE,
            settings: Vec::new(),
            entity_sections: Vec::new(),
            named: Vec::new(),
            index: FxHashMap::default(),
            block_by_owner: FxHashMap::default(),
            by_handle: FxHashMap::default(),
            header: FxHashMap::default(),
            owners: FxHashMap::default(),
            clips: FxHashMap::default(),
            draw_order: FxHashMap::default(),
        };
        let (mut records, mut foreign) = (file.records(), Foreign::default());
        let (mut section, mut last) = (Vec::new(), None);
        for record in records.by_ref() {
            foreign.look_at(&record);
            last = Some(record.at);
            match record.kind.as_ref() {
                "SECTION" => section = record.name(2).to_ascii_uppercase(),
                "ENDSEC" => section.clear(),
                _ => {}
            }
            survey.note(&section, record, report);
        }
        if let Some(last) = last.filter(|_| records.peek().is_none() && !section.is_empty()) {
            let message = "the file ends in the middle of a section; what comes before is kept";
            report.add_at(last, Finding::new(Code::DxfTruncated, message));
        }
        if let Some(at) = records.reader.first_decimal_comma {
            let message = "numbers have decimal commas, which were read as points";
            report.add_at(at, Finding::new(Code::DxfDecimalComma, message));
        }
        survey.charset = foreign.charset(&survey, report);
        // A filter lies in a dictionary within its insert's own.
        let insert = |dictionary| survey.owners.get(survey.owners.get(dictionary)?).copied();
        survey.clips =
            survey.clips.iter().filter_map(|(dictionary, &at)| Some((insert(dictionary)?, at))).collect();
        for (index, record) in survey.named.iter().enumerate() {
            survey.index.entry(key(&record.kind, &survey.text(record, 2))).or_insert(index);
            survey.by_handle.insert(record.name(5), index);
            if record.kind == "BLOCK" {
                survey.block_by_owner.insert(record.name(330), index);
            }
        }
        survey
    }

    fn note(&mut self, section: &[u8], record: Record<'a>, report: &mut Report) {
        let holds_entities = matches!(section, b"ENTITIES" | b"BLOCKS");
        let is_heading = matches!(record.kind.as_ref(), "SECTION" | "BLOCK" | "ENDBLK");
        if let Some(damage) = record.damage.as_ref().filter(|_| is_heading || !holds_entities) {
            let message = format!("{}; the rest of this {} is skipped", damage.what, record.kind);
            report.add_at(damage.at, Finding::new(Code::DxfDamaged, message));
        }
        match (section, record.kind.as_ref()) {
            (b"HEADER", "SECTION") => {
                self.settings.push(record.at);
                let name = |run: &[Group]| String::from_utf8_lossy(run.name(9)).to_ascii_uppercase();
                self.header.extend(
                    record.runs(9).map(|run| (name(run), run[1..run.len().min(MAX_ENTRY_GROUPS)].to_vec())),
                );
            }
            (b"ENTITIES", "SECTION") => self.entity_sections.push(record.at),
            (b"TABLES", "SECTION" | "TABLE" | "ENDTAB") => {}
            (b"TABLES", _) => {
                self.settings.push(record.at);
                self.keep(record);
            }
            (_, "BLOCK" | "LAYOUT" | "WIPEOUTVARIABLES" | "RASTERVARIABLES") => self.keep(record),
            (_, "DICTIONARY") => _ = self.owners.insert(record.name(5), owner(&record)),
            (_, "SPATIAL_FILTER") => _ = self.clips.insert(owner(&record), record.at),
            (_, "SORTENTSTABLE") => {
                let pair = |run: &[Group]| Some((handle(run.name(331))?, handle(run.name(5))?));
                self.draw_order.extend(record.runs(331).filter_map(pair));
            }
            _ => {}
        }
    }

    fn keep(&mut self, mut record: Record<'a>) {
        record.groups.truncate(MAX_ENTRY_GROUPS);
        self.named.push(record);
    }

    /// A header variable's groups; none if it is absent.
    pub(super) fn variable(&self, name: &str) -> &[Group<'a>] {
        self.header.get(name).map_or(&[], Vec::as_slice)
    }

    pub(super) fn all(&self, kind: &'static str) -> impl Iterator<Item = &Record<'a>> {
        self.named.iter().filter(move |record| record.kind == kind)
    }

    /// Names match in any letter case.
    pub(super) fn find(&self, kind: &str, name: &str) -> Option<&Record<'a>> {
        self.index.get(&key(kind, name)).map(|&index| &self.named[index])
    }

    /// The block whose `BLOCK_RECORD` has this handle.
    pub(super) fn block_of(&self, handle: &[u8]) -> Option<&Record<'a>> {
        self.block_by_owner.get(handle).filter(|_| !handle.is_empty()).map(|&index| &self.named[index])
    }

    /// The table entry that has this handle.
    pub(super) fn entry_of(&self, handle: &[u8]) -> Option<&Record<'a>> {
        self.by_handle.get(handle).filter(|_| !handle.is_empty()).map(|&index| &self.named[index])
    }

    /// Where the record starts that clips the insert with this handle.
    pub(super) fn clip_of(&self, handle: &[u8]) -> Option<Position> {
        self.clips.get(handle).copied().filter(|_| !handle.is_empty())
    }

    /// The name in group `code`, with blanks for control characters.
    pub(super) fn text(&self, groups: &[Group], code: i32) -> String {
        self.text_of(groups.name(code))
    }

    pub(super) fn text_of(&self, name: &[u8]) -> String {
        self.charset.decode(name).replace(char::is_control, " ")
    }
}

/// The handle of an object's owner, which follows those of its reactors.
fn owner<'a>(record: &Record<'a>) -> &'a [u8] {
    let own = record.iter().take_while(|group| group.code != 100).filter(|group| group.code == 330);
    own.last().map_or(&[], |group| group.bytes().trim_ascii())
}

pub(super) fn handle(digits: &[u8]) -> Option<u64> {
    u64::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
}

fn key(kind: &str, name: &str) -> (String, String) {
    (kind.to_owned(), name.to_uppercase())
}

impl Foreign {
    fn look_at(&mut self, record: &Record) {
        let mut look_at = |text: &[u8]| {
            if !text.is_ascii() {
                self.not_utf8 |= str::from_utf8(text).is_err();
                if self.sample.len() < CHARSET_SAMPLE {
                    self.sample.extend(text.iter().chain(b"\n"));
                }
            }
        };
        if record.kind == "MTEXT" {
            look_at(&long_text(record));
        } else {
            record.iter().for_each(|group| look_at(group.bytes()));
        }
    }

    /// Valid UTF-8 wins over the header, which still names a code page in files that are UTF-8 by rule.
    fn charset(&self, survey: &Survey, report: &mut Report) -> Charset {
        if !self.not_utf8 {
            return Charset::UNICODE;
        }
        let version = survey.variable("$ACADVER").name(1);
        let must_be_utf8 = version.starts_with(b"AC10") && version >= FIRST_IN_UTF8;
        if let Some(declared) =
            Charset::declared(survey.variable("$DWGCODEPAGE").name(3)).filter(|_| !must_be_utf8)
        {
            return declared;
        }
        let why = if must_be_utf8 {
            "a DXF of 2007 or later must be UTF-8, and this is not"
        } else {
            "$DWGCODEPAGE names no known code page"
        };
        let (charset, name) = Charset::guess(&self.sample);
        report.add(Finding::new(Code::DxfCodePage, format!("{why}; the text was read as {name}")));
        charset
    }
}

/// The string of an `MTEXT`, whose pieces may split a character.
pub(super) fn long_text(groups: &[Group]) -> Vec<u8> {
    groups.all(3).chain(groups.group(1)).flat_map(Group::bytes).copied().collect()
}
