//! Finding the 80-column records in a file's bytes.
//!
//! In a regular file the records lie at a fixed stride, and nothing is stored for them. Any other
//! file gets a list with a few offsets a record. The bytes are never copied.

mod scan;

use std::ops::Range;

use scan::Scan;

use super::Tally;
use crate::iges::{Bytes, Code, Finding};

/// The columns before the section letter.
pub(in crate::iges) const BODY: usize = 72;
/// The columns of a parameter record before the pointer to its entity.
pub(in crate::iges) const DATA: usize = 64;
const WIDTH: usize = 80;
pub(super) const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::iges) enum Section {
    Start,
    Global,
    Directory,
    Parameter,
    Terminate,
}

impl Section {
    pub(in crate::iges) const ALL: [Self; 5] =
        [Self::Start, Self::Global, Self::Directory, Self::Parameter, Self::Terminate];

    pub(in crate::iges) fn letter(self) -> u8 {
        b"SGDPT"[self as usize]
    }

    fn from_letter(letter: u8) -> Option<Self> {
        Self::ALL.into_iter().find(|section| section.letter() == letter.to_ascii_uppercase())
    }
}

/// Byte offsets of a record.
#[derive(Debug, Clone, Copy, Default)]
struct Record {
    start: u32,
    /// The section letter; the end of the text if the line was cut off before it.
    letter: u32,
    /// Where the next record starts, so that what lies between survives a save.
    next: u32,
    line: u32,
}

enum Layout {
    /// The first record of each section and one past the last, counted from the file's first.
    Regular {
        stride: usize,
        firsts: [usize; 6],
    },
    Listed([Vec<Record>; 5]),
}

pub(in crate::iges) struct Records {
    bytes: Bytes,
    layout: Layout,
    /// What comes before the first record, and after the last.
    margins: [Range<usize>; 2],
    line_end: &'static [u8],
}

impl Records {
    pub(super) fn find(bytes: Bytes, findings: &mut Vec<Finding>) -> Self {
        let start = if bytes.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        let line_end = line_end_at(&bytes, start + WIDTH);
        if let Some(firsts) = regular_sections(&bytes[start..], line_end) {
            let stride = WIDTH + line_end.len();
            let margins = [0..start, (start + firsts[5] * stride).min(bytes.len())..bytes.len()];
            return Self { bytes, layout: Layout::Regular { stride, firsts }, margins, line_end };
        }
        let mut scan = Scan::default();
        scan.run(&bytes, start);
        scan.fill_directory_gaps(&bytes);
        scan.report(findings);
        let margins = [0..scan.first_start, scan.last_end..bytes.len()];
        Self {
            bytes,
            layout: Layout::Listed(scan.sections),
            margins,
            line_end: scan.line_end.unwrap_or(b"\n"),
        }
    }

    pub(in crate::iges) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(in crate::iges) fn margins(&self) -> [&[u8]; 2] {
        self.margins.clone().map(|range| &self.bytes[range])
    }

    pub(in crate::iges) fn line_end(&self) -> &'static [u8] {
        self.line_end
    }

    pub(in crate::iges) fn count(&self, section: Section) -> usize {
        match &self.layout {
            Layout::Regular { firsts, .. } => firsts[section as usize + 1] - firsts[section as usize],
            Layout::Listed(sections) => sections[section as usize].len(),
        }
    }

    /// A record past the section's end is empty.
    #[inline]
    fn record(&self, section: Section, index: usize) -> Record {
        match &self.layout {
            Layout::Regular { stride, firsts } if index < self.count(section) => {
                let number = firsts[section as usize] + index;
                let start = self.margins[0].end + number * stride;
                let next = (start + stride).min(self.bytes.len());
                Record {
                    start: start as u32,
                    letter: (start + BODY) as u32,
                    next: next as u32,
                    line: number as u32 + 1,
                }
            }
            Layout::Regular { .. } => Record::default(),
            Layout::Listed(sections) => sections[section as usize].get(index).copied().unwrap_or_default(),
        }
    }

    pub(in crate::iges) fn line(&self, section: Section, index: usize) -> Option<usize> {
        Some(self.record(section, index).line as usize).filter(|&line| line > 0)
    }

    /// The whole record as the file has it, line end included.
    pub(in crate::iges) fn raw(&self, section: Section, index: usize) -> &[u8] {
        let record = self.record(section, index);
        &self.bytes[record.start as usize..record.next as usize]
    }

    /// What comes before the section letter: 72 bytes in a regular record.
    #[inline]
    pub(in crate::iges) fn body(&self, section: Section, index: usize) -> &[u8] {
        let record = self.record(section, index);
        &self.bytes[record.start as usize..record.letter as usize]
    }

    /// The seven columns after the section letter.
    pub(in crate::iges) fn sequence(&self, section: Section, index: usize) -> &[u8] {
        sequence_of(&self.bytes, self.record(section, index))
    }

    pub(in crate::iges) fn misnumbered(&self) -> Option<Finding> {
        let mut wrong = Tally::default();
        for section in Section::ALL {
            for index in 0..self.count(section) {
                let (sequence, line) = (self.sequence(section, index), self.line(section, index));
                wrong.add_if(
                    !sequence.is_empty() && integer(sequence) != Some(index as i32 + 1),
                    line.unwrap_or(0),
                );
            }
        }
        wrong.report(Finding::new(Code::SequenceNumber, "the record's sequence number is wrong"))
    }

    /// A parameter record's data and its pointer to the directory.
    #[inline]
    pub(in crate::iges) fn parameter(&self, index: usize) -> (&[u8], &[u8]) {
        let body = self.body(Section::Parameter, index);
        body.split_at(data_width(body))
    }
}

/// How much of a parameter record's body is data.
#[inline]
pub(super) fn data_width(body: &[u8]) -> usize {
    if body.len() == BODY && !body[DATA].is_ascii_graphic() { DATA } else { odd_data_width(body) }
}

/// Some writers run their data into column 65, and some lose or gain padding.
fn odd_data_width(body: &[u8]) -> usize {
    if body.len() == BODY && body[DATA..].iter().all(u8::is_ascii_digit) {
        return DATA;
    }
    let digits = body.iter().rev().take(7).take_while(|byte| byte.is_ascii_digit()).count();
    let blanks =
        body[..body.len() - digits].iter().rev().take(8 - digits).take_while(|&&byte| byte == b' ').count();
    body.len() - digits - blanks
}

/// Appends data columns, restoring lost padding and dropping gained padding, so that strings can span lines.
#[inline]
pub(in crate::iges) fn append_columns(text: &mut Vec<u8>, data: &[u8], width: usize) {
    let start = text.len();
    text.extend_from_slice(data);
    if data.len() < width {
        text.resize(start + width, b' ');
    } else if data.len() > width && data.is_ascii() {
        text.truncate(start + data.trim_ascii_end().len().max(width));
    }
}

/// A whole number between blanks; 0 if there are only blanks.
#[inline]
pub(in crate::iges) fn integer(field: &[u8]) -> Option<i32> {
    if field == b"       0" || field == b"        " {
        return Some(0);
    }
    let (sign, digits) = match field.trim_ascii() {
        [b'-', digits @ ..] => (-1, digits.trim_ascii_start()),
        [b'+', digits @ ..] | digits => (1, digits),
    };
    let add = |number: i32, digit: &u8| digit.is_ascii_digit().then(|| number * 10 + i32::from(digit - b'0'));
    digits.iter().take(9).try_fold(0, add).filter(|_| digits.len() <= 9).map(|number| sign * number)
}

fn sequence_of(bytes: &[u8], record: Record) -> &[u8] {
    let after = bytes.get(record.letter as usize + 1..record.next as usize).unwrap_or_default();
    &after[..after.iter().take(7).take_while(|byte| matches!(byte, b' ' | b'0'..=b'9')).count()]
}

/// Text-mode transfers can double the CR.
fn line_end_at(bytes: &[u8], at: usize) -> &'static [u8] {
    let rest = bytes.get(at..).unwrap_or_default();
    [&b"\r\r\n"[..], b"\r\n", b"\n", b"\r"].into_iter().find(|end| rest.starts_with(end)).unwrap_or(b"")
}

/// Where the sections start, if every record up to the Terminate record is whole and in order.
fn regular_sections(bytes: &[u8], line_end: &[u8]) -> Option<[usize; 6]> {
    let stride = WIDTH + line_end.len();
    let (mut firsts, mut section) = ([0; 6], Section::Start);
    for (number, record) in bytes.chunks(stride).enumerate() {
        if *record.get(WIDTH - 1)? > b'9' {
            return None;
        }
        if record[BODY] != section.letter() {
            section = Section::from_letter(record[BODY])
                .filter(|next| *next > section && next.letter() == record[BODY])?;
            let first_unset = (1..=section as usize).rev().take_while(|&at| firsts[at] == 0).last()?;
            firsts[first_unset..=section as usize].fill(number);
        }
        if section == Section::Terminate {
            firsts[5] = number + 1;
            let last_entry = firsts[3].checked_sub(1).filter(|&last| last >= firsts[2]);
            let numbered = |last| {
                integer(&bytes[last * stride..][BODY + 1..WIDTH]) == Some((firsts[3] - firsts[2]) as i32)
            };
            return (firsts[1] > 0 && last_entry.is_none_or(numbered)).then_some(firsts);
        }
        if record.len() < stride || line_end.last().is_some_and(|last| record[stride - 1] != *last) {
            return None;
        }
    }
    None
}
