//! Finding the 80-column records in a file's bytes.
//!
//! In a regular file the records lie at a fixed stride, and nothing is stored for them. Any other
//! file gets a list with a few offsets a record. The bytes are never copied.

mod columns;
mod scan;

use std::ops::Range;

pub(in crate::iges) use columns::{
    BODY, BYTE_ORDER_MARK, DATA, Section, append_columns, data_width, integer,
};
use columns::{Record, WIDTH, line_end_at, sequence_of};
use scan::Scan;

use super::tally::Tally;
use crate::iges::{Bytes, Code, Finding};

enum Positions {
    /// The first record of each section and one past the last, counted from the file's first.
    Regular {
        stride: usize,
        firsts: [usize; 6],
    },
    Listed([Vec<Record>; 5]),
}

pub(in crate::iges) struct Records {
    bytes: Bytes,
    positions: Positions,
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
            return Self { bytes, positions: Positions::Regular { stride, firsts }, margins, line_end };
        }
        let mut scan = Scan::default();
        scan.run(&bytes, start);
        scan.fill_directory_gaps(&bytes);
        scan.report(findings);
        let margins = [0..scan.first_start, scan.last_end..bytes.len()];
        Self {
            bytes,
            positions: Positions::Listed(scan.sections),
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
        match &self.positions {
            Positions::Regular { firsts, .. } => firsts[section as usize + 1] - firsts[section as usize],
            Positions::Listed(sections) => sections[section as usize].len(),
        }
    }

    /// A record past the section's end is empty.
    #[inline]
    fn record(&self, section: Section, index: usize) -> Record {
        match &self.positions {
            Positions::Regular { stride, firsts } if index < self.count(section) => {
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
            Positions::Regular { .. } => Record::default(),
            Positions::Listed(sections) => sections[section as usize].get(index).copied().unwrap_or_default(),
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
