//! The free format of the Global and Parameter sections: numbers, Hollerith strings, delimiters.

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::{Encoding, UTF_8};

use super::decimal::{Number, number_at};

/// How a file spells its records.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Syntax {
    pub(super) field_end: u8,
    pub(super) record_end: u8,
    pub(super) encoding: &'static Encoding,
}

/// A value; strings are the start and end of their bytes in the record's text.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Token {
    Default,
    Int(i64),
    Real(f64),
    Text((u32, u32)),
    Bad((u32, u32)),
}

/// What went wrong in a record, apart from bad values.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Ending {
    pub(super) terminated: bool,
    pub(super) miscounted: Option<u32>,
}

impl Ending {
    pub(super) const SOUND: Self = Self { terminated: true, miscounted: None };
}

impl Default for Syntax {
    fn default() -> Self {
        Self { field_end: b',', record_end: b';', encoding: UTF_8 }
    }
}

impl Syntax {
    #[inline]
    fn ends(self, byte: u8) -> bool {
        byte == self.field_end || byte == self.record_end
    }
}

impl From<Number> for Token {
    #[inline]
    fn from(number: Number) -> Self {
        match number {
            Number::Whole(value) => Self::Int(value),
            Number::Real(value) => Self::Real(value),
        }
    }
}

/// Calls `found` with each value of a record and where it is spelled.
#[inline]
pub(super) fn split(text: &[u8], syntax: Syntax, mut found: impl FnMut(Token, Range<usize>)) -> Ending {
    let mut ending = Ending { terminated: false, miscounted: None };
    let (mut start, mut index) = (0, 0);
    loop {
        start = skip_blanks(text, start);
        if start == text.len() {
            return ending;
        }
        let next = |end: usize| text.get(end).copied().unwrap_or(syntax.record_end);
        let (token, end) = match number_at(text, start) {
            Some((number, end)) if syntax.ends(next(end)) => (number.into(), end),
            Some((Number::Whole(count), end)) if matches!(next(end), b'H' | b'h') && text[start] != b'-' => {
                let first = end + 1;
                let end = counted_end(text, first, count as usize, syntax).unwrap_or_else(|| {
                    ending.miscounted.get_or_insert(index);
                    nearest_end(text, first, count as usize, syntax)
                });
                (if end == first { Token::Default } else { Token::Text((first as u32, end as u32)) }, end)
            }
            _ if syntax.ends(text[start]) => (Token::Default, start),
            _ => odd_field(text, start, syntax),
        };
        found(token, start..end);
        let delimiter = skip_blanks(text, end);
        match text.get(delimiter) {
            Some(&byte) if byte == syntax.record_end => return Ending { terminated: true, ..ending },
            Some(_) => (start, index) = (delimiter + 1, index + 1),
            None => return ending,
        }
    }
}

/// Adds the values in the first `width` bytes of `line`, and tells whether the record ends there.
///
/// None unless each is a number or a default that its delimiter follows at once. Such lines need no joining.
#[inline]
pub(super) fn split_plain_line(
    line: &[u8],
    width: usize,
    syntax: Syntax,
    tokens: &mut Vec<Token>,
) -> Option<bool> {
    let (data, mut start) = (line.get(..width)?, 0);
    loop {
        start = skip_blanks(line, start);
        let Some(&first) = data.get(start) else { return Some(false) };
        let (token, end) = if syntax.ends(first) {
            (Token::Default, start)
        } else {
            number_at(line, start).map(|(number, end)| (number.into(), end))?
        };
        tokens.push(token);
        match *data.get(end)? {
            byte if byte == syntax.record_end => return Some(true),
            byte if byte == syntax.field_end => start = end + 1,
            _ => return None,
        }
    }
}

#[inline]
fn skip_blanks(text: &[u8], mut at: usize) -> usize {
    while text.get(at).is_some_and(|&byte| byte <= b' ') {
        // Some writers pad every value to a wide column, so blanks are counted eight at a time.
        let blanks =
            |word: &[u8; 8]| (u64::from_le_bytes(*word) ^ u64::from_le_bytes([b' '; 8])).trailing_zeros() / 8;
        at += text[at..].first_chunk().map_or(1, |word| blanks(word).max(1) as usize);
    }
    at
}

/// Reads no more digits than an `i64` is sure to hold.
fn leading_digits(text: &[u8], start: usize) -> (i64, usize) {
    let (mut number, mut at) = (0, start);
    while let Some(digit @ b'0'..=b'9') = text.get(at).filter(|_| at - start < 18) {
        number = number * 10 + i64::from(digit - b'0');
        at += 1;
    }
    (number, at)
}

/// Any other field, up to the next delimiter.
#[cold]
fn odd_field(text: &[u8], start: usize, syntax: Syntax) -> (Token, usize) {
    let rest = &text[start..];
    let field = &rest[..memchr::memchr2(syntax.field_end, syntax.record_end, rest).unwrap_or(rest.len())];
    let end = start + field.trim_ascii_end().len();
    (number(field).unwrap_or(Token::Bad((start as u32, end as u32))), end)
}

/// A number with blanks anywhere, as IGES 1.0 allows, and any Fortran exponent.
pub(super) fn number(field: &[u8]) -> Option<Token> {
    let mut buffer = [0; 128];
    let mut length = 0;
    for &byte in field.iter().filter(|&&byte| byte > b' ') {
        // Fortran drops the letter to make room for a three-digit exponent: `1.5-100`.
        if matches!(byte, b'+' | b'-') && length > 0 && buffer[length - 1] != b'E' {
            buffer[..length].contains(&b'.').then_some(())?;
            *buffer.get_mut(length)? = b'E';
            length += 1;
        }
        *buffer.get_mut(length)? = if matches!(byte, b'D' | b'd' | b'e') { b'E' } else { byte };
        length += 1;
    }
    let spelled = std::str::from_utf8(&buffer[..length]).ok()?;
    match spelled.parse::<i64>() {
        Ok(value) if value.unsigned_abs() < 10_u64.pow(18) => Some(Token::Int(value)),
        _ => fast_float2::parse(spelled).ok().filter(|value: &f64| value.is_finite()).map(Token::Real),
    }
}

/// Where a string ends, if its count, in bytes or else in characters, leads to a delimiter.
fn counted_end(text: &[u8], first: usize, count: usize, syntax: Syntax) -> Option<usize> {
    let closes = |end: &usize| {
        *end <= text.len() && text.get(skip_blanks(text, *end)).is_none_or(|&byte| syntax.ends(byte))
    };
    let by_characters = || {
        let mut at = first;
        for _ in 0..count.min(LONGEST_RESYNC) {
            at += character_length(*text.get(at)?, syntax.encoding);
        }
        (count <= LONGEST_RESYNC).then_some(at)
    };
    Some(first.saturating_add(count)).filter(closes).or_else(|| by_characters().filter(closes))
}

/// How far a wrong count is followed before the search for the string's end begins.
const LONGEST_RESYNC: usize = 4096;

/// The delimiter nearest to where a wrong count says that a string ends.
fn nearest_end(text: &[u8], first: usize, count: usize, syntax: Syntax) -> usize {
    let stated = if count <= LONGEST_RESYNC && first + count <= text.len() { first + count } else { first };
    let (a, b) = (syntax.field_end, syntax.record_end);
    let before = memchr::memrchr2(a, b, &text[first..stated]).map(|at| first + at);
    let after = memchr::memchr2(a, b, &text[stated..]).map(|at| stated + at);
    let end = match (before, after) {
        (Some(before), Some(after)) if stated - before < after - stated => before,
        _ => after.or(before).unwrap_or(text.len()),
    };
    first + text[first..end].trim_ascii_end().len()
}

/// The bytes in the character that starts with `lead`.
pub(super) fn character_length(lead: u8, encoding: &'static Encoding) -> usize {
    match lead {
        0..=0x7f => 1,
        _ if encoding == UTF_8 => (lead.leading_ones() as usize).clamp(1, 4),
        _ if encoding.is_single_byte() => 1,
        0xa1..=0xdf if encoding == encoding_rs::SHIFT_JIS => 1,
        _ => 2,
    }
}

/// Calls `visit` with the place of each byte of macro text that is not inside a string, until it says stop.
pub(super) fn outside_strings(text: &mut [u8], mut visit: impl FnMut(&mut [u8], usize) -> bool) {
    let mut at = 0;
    while at < text.len() {
        let in_name = at > 0 && (text[at - 1].is_ascii_alphanumeric() || b"$#!".contains(&text[at - 1]));
        let (count, end) = if in_name { (0, at) } else { leading_digits(text, at) };
        if end > at && matches!(text.get(end), Some(b'H' | b'h')) {
            at = (end + 1).saturating_add(count as usize);
        } else if visit(text, at) {
            at += 1;
        } else {
            return;
        }
    }
}

/// Takes out the blanks that fill lines of macro text to their `width`, unless they are in a string.
pub(super) fn remove_padding(text: &mut Vec<u8>, width: usize) {
    let ends: Vec<usize> = text.chunks(width).map(|line| line.trim_ascii_end().len()).collect();
    let mut is_padding = vec![false; text.len()];
    outside_strings(text, |_, at| {
        is_padding[at] = at % width >= ends[at / width];
        true
    });
    let mut is_padding = is_padding.into_iter();
    text.retain(|_| is_padding.next() == Some(false));
}

/// Calls `found` with each statement of a macro definition, up to `ENDM`.
pub(super) fn split_statements(text: &mut [u8], syntax: Syntax, mut found: impl FnMut(Token)) -> Ending {
    let (mut start, mut terminated) = (None, false);
    outside_strings(text, |text, at| {
        if text[at] == syntax.field_end {
            text[at] = b',';
            // The first field is the type number.
            start.get_or_insert(at + 1);
        } else if let Some(from) = start.filter(|_| text[at] == syntax.record_end) {
            let first = skip_blanks(text, from).min(at);
            if first < at {
                found(Token::Text((first as u32, at as u32)));
            }
            terminated = text[first..at].trim_ascii().eq_ignore_ascii_case(b"ENDM");
            start = Some(at + 1);
        }
        !terminated
    });
    Ending { terminated, miscounted: None }
}

pub(super) fn decode<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Cow<'a, str> {
    encoding.decode_without_bom_handling(bytes).0
}

/// Text in a file's encoding. Line ends would break the record, and become blanks.
pub(super) fn encode<'a>(text: &'a str, encoding: &'static Encoding) -> Cow<'a, [u8]> {
    let (mut bytes, _, unmappable) = encoding.encode(text);
    if unmappable {
        let known = |c: char| if encoding.encode(c.encode_utf8(&mut [0; 4])).2 { '?' } else { c };
        bytes = Cow::Owned(encoding.encode(&text.chars().map(known).collect::<String>()).0.into_owned());
    }
    if memchr::memchr2(b'\r', b'\n', &bytes).is_some() {
        bytes.to_mut().iter_mut().filter(|byte| b"\r\n".contains(byte)).for_each(|byte| *byte = b' ');
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::iges::{Param, Params, params};

    fn parse(text: &str) -> Params {
        Params::parse(text.into(), Syntax::default())
    }

    #[test]
    fn numbers_in_every_spelling() {
        let found = parse("1,0.,-.43E2,1.E+4,1E5,2.5D1,-1D1,+7,-3, 1.36 E 01,1.5d-1,1.5-100,,  ;9").to_vec();
        let none = Param::Default;
        assert_eq!(
            found,
            params![0.0, -43.0, 1e4, 1e5, 25.0, -10.0, 7, -3, 13.6, 0.15, 1.5e-100, &none, &none]
        );
    }

    #[test]
    fn what_is_not_a_finite_number_is_bad() {
        for field in ["NaN", "inf", "-inf", "1.E999", "1.2.3", "-", "x", "1-2"] {
            assert_eq!(parse(&format!("1,2,{field},3;")).to_vec(), params![2, Param::Bad(field.into()), 3]);
        }
    }

    #[test]
    fn strings_hold_delimiters_and_keep_their_letter_d() {
        assert_eq!(parse("1,1.D0,5H1D2,;,2ha ,0H,2.D1;").to_vec(), params![1.0, "1D2,;", "a ", "", 20.0]);
    }

    #[test]
    fn strings_may_be_counted_in_characters() {
        for record in ["1,6H零件,7;", "1,2H零件,7;"] {
            assert_eq!(
                (parse(record).to_vec(), parse(record).first_miscounted()),
                (params!["零件", 7], None)
            );
        }
    }

    #[test]
    fn a_wrong_count_costs_no_other_field() {
        for record in ["1,3Habcd,1.25,7;", "1,5Habcd,1.25,7;", "1,999999999Habcd,1.25,7;"] {
            assert_eq!(
                (parse(record).to_vec(), parse(record).first_miscounted()),
                (params!["abcd", 1.25, 7], Some(1))
            );
        }
    }

    #[test]
    fn macro_statements_end_at_delimiters_outside_strings() {
        let syntax = Syntax { field_end: b'|', ..Syntax::default() };
        let parsed = Params::parse_macro("306|MACRO|600|A1H;  LET $A=2H;|;ENDM; note;".into(), syntax);
        assert_eq!(parsed.to_vec(), params!["MACRO,600,A1H", "LET $A=2H;|", "ENDM"]);
    }
}
