//! Laying out values as lines of free format, keeping the spelling of those that did not change.

use std::ops::Range;

use crate::iges::tokens::{self, Syntax};
use crate::iges::{Params, Value};

/// Lines of `width` columns, end to end.
pub(super) struct Lines {
    text: Vec<u8>,
    width: usize,
    syntax: Syntax,
}

/// A record as the file has it.
pub(super) struct Original {
    text: Vec<u8>,
    params: Params,
    spellings: Vec<Range<usize>>,
    syntax: Syntax,
}

impl Original {
    pub(super) fn new(text: Vec<u8>, syntax: Syntax) -> Self {
        let mut spellings = Vec::new();
        tokens::split(&text, syntax, |_, place| spellings.push(place));
        Self { params: Params::parse(text.clone(), syntax), text, spellings, syntax }
    }

    /// How a number was spelled, if it is still the same. Strings are counted afresh.
    fn spelling(&self, index: usize, value: Value<'_>) -> Option<&[u8]> {
        let same = matches!(value, Value::Int(_) | Value::Real(_)) && self.params.get(index) == value;
        self.spellings.get(index).filter(|_| same).map(|place| &self.text[place.clone()])
    }

    /// What follows the record delimiter.
    fn comment(&self) -> &[u8] {
        let rest = &self.text[self.spellings.last().map_or(0, |last| last.end)..];
        rest.trim_ascii_start().strip_prefix(&[self.syntax.record_end]).unwrap_or_default().trim_ascii_end()
    }

    /// The record with each changed value put in its old place, if they all fit on their lines.
    fn patched(&self, params: &Params, width: usize) -> Option<Vec<u8>> {
        if params.len() + 1 != self.spellings.len()
            || !self.text.len().is_multiple_of(width)
            || !self.params.is_terminated()
        {
            return None;
        }
        let in_string = |column: usize| {
            let next = self.spellings.partition_point(|place| place.end <= column);
            self.spellings.get(next).is_some_and(|place| place.start <= column)
        };
        let (mut text, mut spelled) = (self.text.clone(), Vec::new());
        // From the end, so that the places of the values still to come do not move.
        for (index, place) in self.spellings.iter().enumerate().rev() {
            if params.get(index) == self.params.get(index) {
                continue;
            }
            let line_end = (place.start / width + 1) * width;
            if place.end >= line_end || in_string(line_end - 1) {
                return None;
            }
            spelled.clear();
            spell(params.get(index), &mut spelled);
            spelled.extend_from_slice(text[place.end..line_end].trim_ascii_end());
            let room = &mut text[place.start..line_end];
            room.fill(b' ');
            room.get_mut(..spelled.len())?.copy_from_slice(&spelled);
        }
        Some(text)
    }
}

/// The lines of a record, padded to `width`. Value 0 is written too.
pub(super) fn record(params: &Params, original: Option<&Original>, syntax: Syntax, width: usize) -> Vec<u8> {
    if let Some(patched) =
        original.filter(|old| old.syntax == syntax).and_then(|old| old.patched(params, width))
    {
        return patched;
    }
    let mut lines = Lines { text: Vec::new(), width, syntax };
    let mut field = Vec::new();
    for index in 0..=params.len() {
        let value = params.get(index);
        field.clear();
        match original.and_then(|old| old.spelling(index, value)).filter(|old| old.len() < width / 2) {
            Some(spelling) => field.extend_from_slice(spelling),
            None => spell(value, &mut field),
        }
        if matches!(value, Value::Bad(_)) {
            field.retain(|byte| ![syntax.field_end, syntax.record_end].contains(byte));
        }
        field.push(if index == params.len() { syntax.record_end } else { syntax.field_end });
        lines.push(&field);
    }
    lines.text.extend_from_slice(original.map_or(&[][..], Original::comment));
    lines.finish()
}

/// The lines of a macro definition, each statement starting one.
pub(super) fn statements(params: &Params, syntax: Syntax, width: usize) -> Vec<u8> {
    let mut lines = Lines { text: b"306".to_vec(), width, syntax };
    lines.text.push(syntax.field_end);
    for index in 1..=params.len() {
        let (mut statement, mut ends) = (params.bytes(index).to_vec(), vec![0]);
        tokens::outside_strings(&mut statement, |text, at| {
            if text[at] == b',' {
                text[at] = syntax.field_end;
                ends.push(at + 1);
            }
            true
        });
        statement.push(syntax.record_end);
        ends.push(statement.len());
        ends.windows(2).for_each(|piece| lines.push(&statement[piece[0]..piece[1]]));
        lines.end_line();
    }
    lines.finish()
}

impl Lines {
    /// Adds a field and its delimiter, on a new line if it does not fit this one.
    fn push(&mut self, field: &[u8]) {
        let room = self.width - self.text.len() % self.width;
        // A string too long for any line starts here, so long as its count and H stay together.
        let unbroken = if field.len() > self.width { 12 } else { field.len() };
        if unbroken > room {
            self.end_line();
        }
        if field.len() > self.width && self.syntax.encoding == encoding_rs::UTF_8 {
            self.keep_characters_whole(field);
        }
        self.text.extend_from_slice(field);
    }

    /// Indents a long string so that no line ends inside a character, if some indent does that.
    fn keep_characters_whole(&mut self, field: &[u8]) {
        let room = self.width - self.text.len() % self.width;
        let whole = |indent: &usize| {
            field.iter().skip(room - indent).step_by(self.width).all(|byte| byte & 0xc0 != 0x80)
        };
        let indent = (0..4).find(whole).unwrap_or(0);
        self.text.resize(self.text.len() + indent, b' ');
    }

    fn end_line(&mut self) {
        self.text.resize(self.text.len().next_multiple_of(self.width), b' ');
    }

    fn finish(mut self) -> Vec<u8> {
        self.end_line();
        self.text
    }
}

fn spell(value: Value<'_>, out: &mut Vec<u8>) {
    match value {
        Value::Default => {}
        Value::Int(value) => out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes()),
        Value::Real(value) => {
            // The shortest digits that read back as the same number; some readers need the point.
            let mut buffer = ryu::Buffer::new();
            let digits = buffer.format_finite(value);
            let (mantissa, exponent) = digits.split_once('e').unwrap_or((digits, ""));
            out.extend_from_slice(mantissa.strip_suffix(".0").unwrap_or(mantissa).as_bytes());
            if mantissa.ends_with(".0") || !mantissa.contains('.') {
                out.push(b'.');
            }
            if !exponent.is_empty() {
                out.push(b'E');
                out.extend_from_slice(exponent.as_bytes());
            }
        }
        Value::Text(bytes) => {
            out.extend_from_slice(itoa::Buffer::new().format(bytes.len()).as_bytes());
            out.push(b'H');
            out.extend_from_slice(bytes);
        }
        Value::Bad(bytes) => out.extend_from_slice(bytes),
    }
}
