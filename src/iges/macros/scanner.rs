//! The words of a macro statement. Blanks mean nothing outside strings, even inside a name or number.

use crate::iges::tokens::{self, Token};
use crate::iges::{Document, Param};

/// Why a statement cannot be read or run, as the end of a sentence.
pub(super) type Fault = String;

pub(super) const WORD_OPERATORS: [&str; 8] =
    [".OR.", ".AND.", ".LT.", ".LE.", ".EQ.", ".NE.", ".GE.", ".GT."];

/// How many characters of a name count.
const SIGNIFICANT: usize = 6;

pub(super) struct Scanner<'a> {
    doc: &'a Document,
    text: &'a [u8],
    at: usize,
}

/// The variables of one program. Each is known by its place here.
#[derive(Default)]
pub(super) struct Names {
    names: Vec<String>,
    places: rustc_hash::FxHashMap<String, usize>,
}

/// What a variable holds, which the first character of its name decides.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Integer,
    /// Single and double precision alike.
    Real,
    Text,
    Pointer,
}

impl Names {
    pub(super) fn place(&mut self, name: &str) -> usize {
        let name = &name[..name.len().min(SIGNIFICANT)];
        *self.places.entry(name.to_owned()).or_insert_with(|| {
            self.names.push(name.to_owned());
            self.names.len() - 1
        })
    }

    pub(super) fn len(&self) -> usize {
        self.names.len()
    }

    pub(super) fn name(&self, place: usize) -> &str {
        &self.names[place]
    }

    pub(super) fn kind(&self, place: usize) -> Kind {
        match self.names[place].as_bytes()[0] {
            b'#' => Kind::Pointer,
            b'$' => Kind::Text,
            b'I'..=b'N' | b'i'..=b'n' => Kind::Integer,
            _ => Kind::Real,
        }
    }
}

impl<'a> Scanner<'a> {
    pub(super) fn new(doc: &'a Document, text: &'a [u8]) -> Self {
        Self { doc, text, at: 0 }
    }

    pub(super) fn peek(&mut self) -> Option<u8> {
        self.at = self.text.len() - self.text[self.at..].trim_ascii_start().len();
        self.text.get(self.at).copied()
    }

    fn take(&mut self, wanted: impl Fn(&u8) -> bool) -> Option<u8> {
        self.peek().filter(wanted).inspect(|_| self.at += 1)
    }

    /// Whether `word` comes next, in either case.
    pub(super) fn sees(&self, word: &str) -> bool {
        Self { ..*self }.eat(word)
    }

    /// Passes over `word` if it comes next.
    pub(super) fn eat(&mut self, word: &str) -> bool {
        let start = self.at;
        let found = word.bytes().all(|letter| self.take(|next| next.eq_ignore_ascii_case(&letter)).is_some());
        if !found {
            self.at = start;
        }
        found
    }

    pub(super) fn expect(&mut self, word: &str) -> Result<(), Fault> {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    pub(super) fn expected(&mut self, what: &str) -> Fault {
        self.peek();
        match &self.text[self.at..] {
            [] => format!("{what} is missing at its end"),
            rest => format!("{what} should come before `{}`", self.doc.decode(&rest[..rest.len().min(12)])),
        }
    }

    /// The name of a variable, function or label, with its sign.
    pub(super) fn name(&mut self) -> Option<String> {
        let first = self.take(|next| next.is_ascii_alphabetic() || b"!$#&".contains(next))?;
        let rest = std::iter::from_fn(|| self.take(u8::is_ascii_alphanumeric));
        Some([first].into_iter().chain(rest).map(char::from).collect())
    }

    pub(super) fn whole_number(&mut self) -> Option<usize> {
        let digits: String = std::iter::from_fn(|| self.take(u8::is_ascii_digit)).map(char::from).collect();
        digits.parse().ok()
    }

    /// A number with no sign, or a string.
    pub(super) fn constant(&mut self) -> Result<Param, Fault> {
        let start = self.at;
        if let Some(count) = self.whole_number().filter(|_| self.eat("H")) {
            let string = self.text[self.at..].get(..count).ok_or("a string is shorter than its count")?;
            self.at += count;
            return Ok(Param::Text(self.doc.decode(string)));
        }
        self.at = start;
        self.whole_number();
        // The point in `1.EQ.N` opens an operator.
        if !WORD_OPERATORS.iter().any(|operator| self.sees(operator)) && self.eat(".") {
            self.whole_number();
        }
        if self.eat("E") || self.eat("D") {
            self.take(|next| b"+-".contains(next));
            self.whole_number();
        }
        match tokens::number(&self.text[start..self.at]) {
            Some(Token::Int(value)) => Ok(Param::Int(value)),
            Some(Token::Real(value)) => Ok(Param::Real(value)),
            _ => {
                self.at = start;
                Err(self.expected("a value"))
            }
        }
    }
}
