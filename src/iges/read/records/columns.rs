//! What the 80 columns of one record hold.

/// The columns before the section letter.
pub(in crate::iges) const BODY: usize = 72;
/// The columns of a parameter record before the pointer to its entity.
pub(in crate::iges) const DATA: usize = 64;
pub(super) const WIDTH: usize = 80;
pub(in crate::iges) const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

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

    pub(super) fn from_letter(letter: u8) -> Option<Self> {
        Self::ALL.into_iter().find(|section| section.letter() == letter.to_ascii_uppercase())
    }
}

/// Byte offsets of a record.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Record {
    pub(super) start: u32,
    /// The section letter; the end of the text if the line was cut off before it.
    pub(super) letter: u32,
    /// Where the next record starts, so that what lies between survives a save.
    pub(super) next: u32,
    pub(super) line: u32,
}

/// How much of a parameter record's body is data.
#[inline]
pub(in crate::iges) fn data_width(body: &[u8]) -> usize {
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

pub(super) fn sequence_of(bytes: &[u8], record: Record) -> &[u8] {
    let after = bytes.get(record.letter as usize + 1..record.next as usize).unwrap_or_default();
    &after[..after.iter().take(7).take_while(|byte| matches!(byte, b' ' | b'0'..=b'9')).count()]
}

/// Text-mode transfers can double the CR.
pub(super) fn line_end_at(bytes: &[u8], at: usize) -> &'static [u8] {
    let rest = bytes.get(at..).unwrap_or_default();
    [&b"\r\r\n"[..], b"\r\n", b"\n", b"\r"].into_iter().find(|end| rest.starts_with(end)).unwrap_or(b"")
}
