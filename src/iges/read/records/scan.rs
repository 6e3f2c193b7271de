//! The search, line by line, for the records of a file that is not regular.

use super::columns::{BODY, DATA, Record, Section, WIDTH, integer, line_end_at, sequence_of};
use crate::iges::read::tally::Tally;
use crate::iges::{Code, Finding};

#[derive(Default)]
pub(super) struct Scan {
    pub(super) sections: [Vec<Record>; 5],
    pub(super) first_start: usize,
    pub(super) last_end: usize,
    pub(super) line_end: Option<&'static [u8]>,
    previous: Option<Section>,
    wrong_length: Tally,
    foreign: Tally,
    out_of_order: Tally,
    lower_case: Tally,
    missing_entries: Tally,
    cut_off: Option<usize>,
}

/// A line that is a record.
struct Found {
    section: Section,
    letter: usize,
    end: usize,
}

/// How much may come before the first record, such as a mail header.
const LONGEST_PREAMBLE: usize = 1 << 20;

impl Scan {
    pub(super) fn run(&mut self, bytes: &[u8], mut at: usize) {
        let mut line = 0;
        while at < bytes.len() && self.previous != Some(Section::Terminate) {
            if self.previous.is_none() && at > LONGEST_PREAMBLE {
                return;
            }
            line += 1;
            let rest = &bytes[at..];
            let found = in_columns(rest).or_else(|| from_the_right(rest)).or_else(|| unbroken(rest));
            // Prose above the Start section can end like a record of a later one.
            let found = found.filter(|found| {
                self.previous.is_some() || found.letter >= BODY || found.section <= Section::Global
            });
            let end = found.as_ref().map_or_else(|| line_length(rest), |found| found.end);
            let line_end = line_end_at(rest, end);
            let next = at + end + line_end.len();
            let record = |letter: usize| Record {
                start: at as u32,
                letter: (at + letter) as u32,
                next: next as u32,
                line,
            };
            if let Some(Found { section, letter, .. }) = found {
                self.line_end.get_or_insert(line_end);
                self.wrong_length.add_if(letter != BODY || end != WIDTH, line as usize);
                self.lower_case.add_if(rest[letter] != section.letter(), line as usize);
                self.push(section, record(letter));
            } else if rest[..end].iter().any(|&byte| byte > b' ') {
                let is_last = bytes[next..].iter().all(|&byte| byte <= b' ');
                if is_last && self.previous.is_some() {
                    self.cut_off = Some(line as usize);
                    // Without its end, the last number may have lost digits.
                    if self.previous >= Some(Section::Directory) && rest[..end.min(DATA)].contains(&b';') {
                        self.push(Section::Parameter, record(end.min(DATA)));
                    }
                    self.last_end = bytes.len();
                    return;
                }
                self.foreign.add_if(true, line as usize);
            }
            at = next;
        }
    }

    fn push(&mut self, section: Section, record: Record) {
        match self.previous.and_then(|previous| self.sections[previous as usize].last_mut()) {
            Some(last) => last.next = record.start,
            None => self.first_start = record.start as usize,
        }
        self.out_of_order.add_if(Some(section) < self.previous, record.line as usize);
        self.sections[section as usize].push(record);
        (self.previous, self.last_end) = (Some(section), record.next as usize);
    }

    /// Puts empty records where directory lines are missing, so that pointers past them stay right.
    pub(super) fn fill_directory_gaps(&mut self, bytes: &[u8]) {
        let entries = &mut self.sections[Section::Directory as usize];
        let number = |record: &Record| integer(sequence_of(bytes, *record)).unwrap_or(0) as usize;
        let last = entries.last().map_or(0, number);
        let rising = entries.windows(2).all(|pair| number(&pair[0]) < number(&pair[1]));
        if last > entries.len() && last <= entries.len() * 2 && rising && number(&entries[0]) > 0 {
            let mut filled = Vec::with_capacity(last);
            for record in entries.iter() {
                self.missing_entries.add_if(number(record) > filled.len() + 1, record.line as usize);
                filled.resize(number(record) - 1, Record::default());
                filled.push(*record);
            }
            *entries = filled;
        }
    }

    pub(super) fn report(&self, findings: &mut Vec<Finding>) {
        let cut_off = Finding::new(Code::CutOff, "the file ends in the middle of a record");
        findings.extend(self.cut_off.map(|line| cut_off.at_line(line)));
        for (tally, finding) in [
            (self.wrong_length, Finding::new(Code::RecordLength, "the record is not 80 bytes long")),
            (self.foreign, Finding::new(Code::ForeignLine, "the line is not an IGES record and was skipped")),
            (self.lower_case, Finding::new(Code::SectionLetter, "the section letter is in lower case")),
            (self.out_of_order, Finding::new(Code::SectionOrder, "the record comes after a later section")),
            (
                self.missing_entries,
                Finding::new(Code::DirectoryGap, "directory lines are missing before this one"),
            ),
        ] {
            findings.extend(tally.report(finding));
        }
    }
}

fn line_length(rest: &[u8]) -> usize {
    memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())
}

/// A section letter and seven columns that end in a digit.
fn tag_at(rest: &[u8], letter: usize) -> Option<Found> {
    let (first, number) = rest.get(letter..letter + 8)?.split_first()?;
    let digits = number.trim_ascii_start();
    let sound = !digits.is_empty() && digits.iter().all(u8::is_ascii_digit) && !number.contains(&b'\n');
    Some(Found { section: Section::from_letter(*first).filter(|_| sound)?, letter, end: letter + 8 })
}

/// A record of 80 columns. It may hold a stray CR, as some writers leave in the Start section.
fn in_columns(rest: &[u8]) -> Option<Found> {
    let line_end = line_end_at(rest, WIDTH);
    let last = *line_end.last()?;
    tag_at(rest, BODY).filter(|_| memchr::memchr(last, &rest[..WIDTH]).is_none())
}

/// The longest record: 72 characters of four bytes, and the tag.
const LONGEST_RECORD: usize = BODY * 4 + 8;

/// A line that has lost or gained padding, or counts its columns in characters.
fn from_the_right(rest: &[u8]) -> Option<Found> {
    let end = line_length(&rest[..rest.len().min(LONGEST_RECORD + 1)]);
    let line =
        &rest[..rest[..end].iter().rposition(|&byte| byte > b' ').filter(|_| end <= LONGEST_RECORD)? + 1];
    let letter = line.iter().rposition(|byte| !matches!(byte, b' ' | b'0'..=b'9'))?;
    let section = Section::from_letter(line[letter])?;
    let sequence = line[letter + 1..].trim_ascii_start();
    let numbered = !sequence.is_empty() && sequence.len() <= 7 && !sequence.contains(&b' ');
    let in_tag =
        numbered && (line.len() - letter == 8 || line[letter].is_ascii_uppercase() && letter >= DATA);
    // The last records of a file with no line ends look like one long line.
    let joined = letter >= BODY + WIDTH && unbroken(rest).is_some_and(|first| first.letter < letter);
    ((letter == BODY || in_tag) && !joined).then_some(Found { section, letter, end })
}

/// A record that the next follows with no line end.
fn unbroken(rest: &[u8]) -> Option<Found> {
    let line = &rest[..line_length(&rest[..rest.len().min(LONGEST_RECORD)])];
    let widest = if line.is_ascii() { BODY } else { LONGEST_RECORD };
    (BODY..=widest).find_map(|letter| tag_at(line, letter))
}
