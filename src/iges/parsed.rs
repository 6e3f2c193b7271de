//! An entity's parameters, parsed.

use std::borrow::Cow;

use encoding_rs::Encoding;
use glam::{DVec2, DVec3};

use super::tokens::{self, Ending, Syntax, Token};
use super::{Param, kind};

/// The values of one record. Indices are the standard's: 1 follows the type number.
///
/// No accessor fails: a value that is absent, defaulted or of another kind reads as the default.
#[derive(Debug, Clone)]
pub(crate) struct Params {
    /// The first is the type number.
    tokens: Vec<Token>,
    /// What string tokens point into.
    text: Vec<u8>,
    encoding: &'static Encoding,
    ending: Ending,
}

/// One parameter as the file has it. Strings are in the file's encoding.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Value<'a> {
    Default,
    Int(i64),
    /// Always finite.
    Real(f64),
    Text(&'a [u8]),
    /// No number and no string.
    Bad(&'a [u8]),
}

impl Params {
    /// Parses the joined data columns of a record.
    pub(super) fn parse(text: Vec<u8>, syntax: Syntax) -> Self {
        let mut tokens = Vec::with_capacity(text.len() / 8 + 4);
        let ending = tokens::split(&text, syntax, |token, _| tokens.push(token));
        Self { tokens, text, encoding: syntax.encoding, ending }
    }

    /// Parses a record of plain numbers where it lies; none for any other. Each line comes with its data's width.
    pub(super) fn parse_in_place<'a>(
        lines: impl ExactSizeIterator<Item = (&'a [u8], usize)>,
        syntax: Syntax,
    ) -> Option<Self> {
        let mut tokens = Vec::with_capacity(lines.len() * 8 + 4);
        for (line, width) in lines {
            if tokens::split_plain_line(line, width, syntax, &mut tokens)? {
                return Some(Self {
                    tokens,
                    text: Vec::new(),
                    encoding: syntax.encoding,
                    ending: Ending::SOUND,
                });
            }
        }
        None
    }

    /// Parses a macro definition: each statement becomes a string, with the default delimiter in it.
    pub(super) fn parse_macro(mut text: Vec<u8>, syntax: Syntax) -> Self {
        tokens::remove_padding(&mut text, super::read::records::DATA);
        let mut tokens = vec![Token::Int(kind::MACRO_DEFINITION.into())];
        let ending = tokens::split_statements(&mut text, syntax, |token| tokens.push(token));
        Self { tokens, text, encoding: syntax.encoding, ending }
    }

    pub(super) fn new(kind: i32, values: &[Param], encoding: &'static Encoding) -> Self {
        let mut tokens = Vec::with_capacity(values.len() + 1);
        tokens.push(Token::Int(kind.into()));
        let mut params = Self { tokens, text: Vec::new(), encoding, ending: Ending::SOUND };
        for value in values {
            let token = params.store(value);
            params.tokens.push(token);
        }
        params
    }

    /// Sets a value; those between the record's end and `index` become defaults.
    pub(super) fn set(&mut self, index: usize, value: &Param) {
        if index >= self.tokens.len() {
            self.tokens.resize(index + 1, Token::Default);
        }
        self.tokens[index] = self.store(value);
        self.ending = Ending::SOUND;
    }

    fn store(&mut self, value: &Param) -> Token {
        let mut append = |text: &str| {
            let start = self.text.len();
            self.text.extend_from_slice(&tokens::encode(text, self.encoding));
            (start as u32, self.text.len() as u32)
        };
        match value {
            Param::Default => Token::Default,
            Param::Int(value) => Token::Int(*value),
            Param::Real(value) if value.is_finite() => Token::Real(*value),
            Param::Real(value) => Token::Bad(append(&value.to_string())),
            Param::Text(text) if text.is_empty() => Token::Default,
            Param::Text(text) => Token::Text(append(text)),
            Param::Bad(text) => Token::Bad(append(text)),
        }
    }

    /// The index of the last value.
    pub(crate) fn len(&self) -> usize {
        self.tokens.len().saturating_sub(1)
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> Value<'_> {
        let slice = |(start, end): (u32, u32)| &self.text[start as usize..end as usize];
        match self.tokens.get(index) {
            None | Some(Token::Default) => Value::Default,
            Some(&Token::Int(value)) => Value::Int(value),
            Some(&Token::Real(value)) => Value::Real(value),
            Some(&Token::Text(range)) => Value::Text(slice(range)),
            Some(&Token::Bad(range)) => Value::Bad(slice(range)),
        }
    }

    #[inline]
    pub(crate) fn real(&self, index: usize) -> f64 {
        self.real_or(index, 0.0)
    }

    #[inline]
    pub(crate) fn real_or(&self, index: usize, default: f64) -> f64 {
        match self.tokens.get(index) {
            Some(&Token::Real(value)) => value,
            Some(&Token::Int(value)) => value as f64,
            _ => default,
        }
    }

    #[inline]
    pub(crate) fn int(&self, index: usize) -> i64 {
        self.int_or(index, 0)
    }

    #[inline]
    pub(crate) fn int_or(&self, index: usize, default: i64) -> i64 {
        match self.tokens.get(index) {
            Some(&Token::Int(value)) => value,
            // The limit leaves callers room to negate the value and add to it.
            Some(&Token::Real(value)) => value.round().clamp(-1e18, 1e18) as i64,
            _ => default,
        }
    }

    #[inline]
    pub(crate) fn vec2(&self, index: usize) -> DVec2 {
        DVec2::new(self.real(index), self.real(index + 1))
    }

    #[inline]
    pub(crate) fn vec3(&self, index: usize) -> DVec3 {
        DVec3::new(self.real(index), self.real(index + 1), self.real(index + 2))
    }

    /// A string's bytes, in the file's encoding.
    pub(crate) fn bytes(&self, index: usize) -> &[u8] {
        if let Value::Text(bytes) = self.get(index) { bytes } else { &[] }
    }

    pub(crate) fn text(&self, index: usize) -> Cow<'_, str> {
        tokens::decode(self.bytes(index), self.encoding)
    }

    /// The count at `index`, unless it is negative or more rows of `values_each` than follow it.
    ///
    /// The last row may be cut short, since an early record delimiter defaults the rest.
    pub(crate) fn count(&self, index: usize, values_each: usize) -> Option<usize> {
        let count = usize::try_from(self.int(index)).ok()?;
        (count <= self.len().saturating_sub(index).div_ceil(values_each.max(1))).then_some(count)
    }

    /// The index of the first value that is no number, string or default.
    pub(crate) fn first_bad(&self) -> Option<usize> {
        self.tokens.iter().position(|token| matches!(token, Token::Bad(_)))
    }

    /// Whether the record ends with its delimiter.
    pub(crate) fn is_terminated(&self) -> bool {
        self.ending.terminated
    }

    /// The index of the first string that is not as long as its count says.
    pub(crate) fn first_miscounted(&self) -> Option<usize> {
        self.ending.miscounted.map(|index| index as usize)
    }

    pub(crate) fn param(&self, index: usize) -> Param {
        match self.get(index) {
            Value::Default => Param::Default,
            Value::Int(value) => Param::Int(value),
            Value::Real(value) => Param::Real(value),
            Value::Text(bytes) => Param::Text(tokens::decode(bytes, self.encoding).into_owned()),
            Value::Bad(bytes) => Param::Bad(tokens::decode(bytes, self.encoding).into_owned()),
        }
    }

    /// The values as `Document::set_params` takes them: parameter 1 is at position 0.
    pub(crate) fn to_vec(&self) -> Vec<Param> {
        (1..=self.len()).map(|index| self.param(index)).collect()
    }
}

impl PartialEq for Params {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && (1..=self.len()).all(|index| self.get(index) == other.get(index))
    }
}
