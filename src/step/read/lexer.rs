//! The tokens of ISO 10303-21, read where they lie.

use std::borrow::Cow;

/// The bytes of keywords, numbers and enumerations.
const WORD: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0_u8);
    while byte < 128 {
        table[byte as usize] =
            byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'+' | b'-' | b'!');
        byte += 1;
    }
    table
};

/// The bytes that are still to be read.
#[derive(Debug, Clone, Copy)]
pub(super) struct Lexer<'a>(pub(super) &'a [u8]);

impl<'a> Lexer<'a> {
    /// The next byte that is no blank and in no comment; 0 at the end.
    #[inline]
    pub(super) fn peek(&mut self) -> u8 {
        loop {
            match self.0 {
                [..=b' ', rest @ ..] => self.0 = rest,
                [b'/', b'*', ..] => self.0 = &self.0[comment_length(self.0)..],
                _ => return self.0.first().copied().unwrap_or(0),
            }
        }
    }

    /// Passes over `byte`, if it comes next.
    #[inline]
    pub(super) fn take(&mut self, byte: u8) -> bool {
        let found = self.peek() == byte;
        self.0 = &self.0[usize::from(found)..];
        found
    }

    /// A keyword, number or enumeration; empty if none comes next. A line may end in the middle of it.
    #[inline]
    pub(super) fn word(&mut self) -> Cow<'a, [u8]> {
        self.peek();
        let mut word = Cow::Borrowed(self.run(|byte| WORD[usize::from(byte)]));
        while matches!(self.0, [b'\r' | b'\n', ..]) {
            self.run(|byte| matches!(byte, b'\r' | b'\n'));
            match self.run(|byte| WORD[usize::from(byte)]) {
                [] => break,
                more => word.to_mut().extend_from_slice(more),
            }
        }
        word
    }

    /// A word in capitals.
    #[inline]
    pub(super) fn keyword(&mut self) -> Cow<'a, [u8]> {
        let mut word = self.word();
        if word.first().is_some_and(u8::is_ascii_lowercase) || word.last().is_some_and(u8::is_ascii_lowercase)
        {
            word.to_mut().make_ascii_uppercase();
        }
        word
    }

    #[inline]
    fn run(&mut self, belongs: impl Fn(u8) -> bool) -> &'a [u8] {
        let length = self.0.iter().position(|&byte| !belongs(byte)).unwrap_or(self.0.len());
        let run;
        (run, self.0) = self.0.split_at(length);
        run
    }

    /// What lies between the quotes of the string that comes next.
    pub(super) fn string(&mut self) -> Option<&'a [u8]> {
        let length = string_length((self.peek() == b'\'').then_some(self.0)?).ok()?;
        let string;
        (string, self.0) = self.0.split_at(length);
        Some(&string[1..length - 1])
    }

    /// Passes over everything up to the next reference, and gives its number.
    pub(super) fn next_reference(&mut self) -> Option<u64> {
        loop {
            self.run(|byte| !matches!(byte, b'#' | b'\'' | b'/'));
            match self.peek() {
                0 => return None,
                b'\'' => _ = self.string()?,
                byte => {
                    self.0 = &self.0[1..];
                    if let Some(number) = (byte == b'#').then(|| number(&self.word())).flatten() {
                        return Some(number);
                    }
                }
            }
        }
    }

    /// The values of the list that comes next, as they are spelled.
    pub(super) fn values(mut self) -> impl Iterator<Item = &'a [u8]> {
        let mut goes_on = self.take(b'(');
        std::iter::from_fn(move || {
            let start = (goes_on && self.peek() != b')').then_some(self.0)?;
            let is_whole = self.skip_value();
            let value = start[..start.len() - self.0.len()].trim_ascii();
            goes_on = is_whole && self.take(b',');
            Some(value)
        })
    }

    /// Passes over one value of any form, and tells whether it was whole.
    pub(super) fn skip_value(&mut self) -> bool {
        let mut depth = 0_usize;
        loop {
            self.run(|byte| {
                !matches!(byte, b'(' | b')' | b'\'' | b'/' | b';') && (depth > 0 || byte != b',')
            });
            match self.peek() {
                b',' | b')' if depth == 0 => return true,
                0 | b';' => return false,
                b'\'' if self.string().is_none() => return false,
                b'\'' => {}
                byte => {
                    self.0 = &self.0[1..];
                    depth = depth + usize::from(byte == b'(') - usize::from(byte == b')');
                    if byte == b')' && depth == 0 {
                        return true;
                    }
                }
            }
        }
    }
}

/// The length of the comment that `bytes` start with; all of them if it never ends.
pub(super) fn comment_length(bytes: &[u8]) -> usize {
    let mut slashes = memchr::memchr_iter(b'/', bytes);
    slashes.find(|&at| at >= 3 && bytes[at - 1] == b'*').map_or(bytes.len(), |at| at + 1)
}

/// The length of the string that `bytes` start with, quotes included.
///
/// A lost quote would turn the rest of the file inside out. So a string also ends, as an error, with
/// a line that ends one record where the next line starts another.
pub(super) fn string_length(bytes: &[u8]) -> Result<usize, usize> {
    if let [_, b'\'', b',' | b')', ..] = bytes {
        return Ok(2);
    }
    let mut at = 1;
    while let Some(step) = memchr::memchr2(b'\'', b'\n', &bytes[at..]) {
        at += step + 1;
        match (bytes[at - 1], bytes.get(at)) {
            (b'\'', Some(b'\'')) => at += 1,
            (b'\'', _) => return Ok(at),
            (_, Some(b'#')) if bytes[..at].trim_ascii_end().ends_with(b";") => {
                let mut after = bytes[at + 1..].iter().skip_while(|byte| matches!(byte, b'0'..=b'9' | b' '));
                if after.next() == Some(&b'=') {
                    return Err(at);
                }
            }
            _ => {}
        }
    }
    Err(bytes.len())
}

/// The value of a run of digits.
#[inline]
pub(super) fn number(digits: &[u8]) -> Option<u64> {
    let add = |number: u64, digit: &u8| digit.is_ascii_digit().then(|| number * 10 + u64::from(digit - b'0'));
    (1..=19).contains(&digits.len()).then_some(digits)?.iter().try_fold(0, add)
}
