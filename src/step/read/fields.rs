//! A record's values, taken one after another.

use super::file::{File, Id};
use super::lexer::{self, Lexer};
use super::schema::Kind;
use crate::iges::Code;
use crate::step::text;

/// What is wrong with a record.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Fault {
    pub(super) code: Code,
    pub(super) record: Id,
    /// Follows the record's number and type in a sentence.
    pub(super) why: Box<str>,
}

pub(super) type Read<T> = Result<T, Fault>;

pub(super) fn damaged(record: Id, why: impl Into<Box<str>>) -> Fault {
    Fault { code: Code::StepDamaged, record, why: why.into() }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Fields<'a> {
    file: &'a File,
    record: Id,
    lexer: Lexer<'a>,
}

impl<'a> Fields<'a> {
    /// The values of a record from the first that `kind` declares. It must be of that type.
    #[inline]
    pub(super) fn of(file: &'a File, record: Id, kind: Kind) -> Read<Self> {
        let (found, inherited) = match file.is_complex(record) {
            true => (file.parts(record).find(|part| *part.0 == *kind.keyword().as_bytes()), 0),
            false => (file.parts(record).next().filter(|_| file.kind(record).is(kind)), kind.inherited()),
        };
        let (_, lexer) = found.ok_or_else(|| wrong_type(file, record, kind.keyword()))?;
        let mut fields = Self { file, record, lexer };
        if !fields.lexer.take(b'(') {
            return Err(fields.expected("a bracket"));
        }
        fields.skip(inherited)?;
        Ok(fields)
    }

    #[cold]
    fn expected(&self, what: &str) -> Fault {
        let mut lexer = self.lexer;
        let length =
            lexer.0.iter().skip(1).take(20).take_while(|byte| !b",()\r\n".contains(byte)).count() + 1;
        let found = String::from_utf8_lossy(lexer.0.get(..length).unwrap_or_default());
        match lexer.peek() {
            0 | b')' | b';' => damaged(self.record, format!("ends where it needs {what}")),
            _ => damaged(self.record, format!("has `{}` where it needs {what}", found.trim())),
        }
    }

    /// Takes one value with `read`, and the comma after it.
    #[inline]
    fn value<T>(&mut self, what: &str, read: impl FnOnce(&mut Lexer<'a>) -> Option<T>) -> Read<T> {
        let mut lexer = self.lexer;
        match read(&mut lexer) {
            Some(value) if lexer.take(b',') || lexer.peek() == b')' => {
                self.lexer = lexer;
                Ok(value)
            }
            _ => Err(self.expected(what)),
        }
    }

    #[inline]
    pub(super) fn skip(&mut self, count: usize) -> Read<&mut Self> {
        for _ in 0..count {
            self.value("another value", |lexer| (lexer.peek() != b')' && lexer.skip_value()).then_some(()))?;
        }
        Ok(self)
    }

    /// How many values are left.
    pub(super) fn count(mut self) -> usize {
        std::iter::from_fn(|| self.skip(1).ok().map(drop)).count()
    }

    pub(super) fn is_reference(&mut self) -> bool {
        self.lexer.peek() == b'#'
    }

    /// Whether the next value is wrapped in this type's name.
    pub(super) fn is_typed(&self, name: &str) -> bool {
        *{ self.lexer }.keyword() == *name.as_bytes()
    }

    /// Passes over a value that is left out or derived, if one comes next.
    fn is_absent(&mut self) -> bool {
        matches!(self.lexer.peek(), b'$' | b'*') && self.skip(1).is_ok()
    }

    #[inline]
    pub(super) fn reference(&mut self) -> Read<Id> {
        self.lenient_reference()?
    }

    /// The inner error is for a record that the file lacks, after which the next value can still be read.
    #[inline]
    pub(super) fn lenient_reference(&mut self) -> Read<Read<Id>> {
        let number =
            self.value("a reference", |lexer| lexer.take(b'#').then(|| lexer::number(&lexer.word()))?)?;
        Ok(self
            .file
            .find(number)
            .ok_or_else(|| damaged(self.record, format!("names #{number}, which the file lacks"))))
    }

    pub(super) fn optional_reference(&mut self) -> Read<Option<Id>> {
        if self.is_absent() { Ok(None) } else { self.reference().map(Some) }
    }

    /// The records in a list. Other values, and records that the file lacks, are passed over.
    pub(super) fn references(&mut self) -> Read<Vec<Id>> {
        let member = |fields: &mut Self| match fields.is_reference() {
            true => Ok(fields.lenient_reference()?.ok()),
            false => fields.skip(1).map(|_| None),
        };
        Ok(self.list(member)?.into_iter().flatten().collect())
    }

    /// A finite number, which may be wrapped in the name of its type.
    #[inline]
    pub(super) fn real(&mut self) -> Read<f64> {
        self.value("a number", |lexer| {
            let mut word = lexer.word();
            if word.first()?.is_ascii_alphabetic() && lexer.take(b'(') {
                word = Some(lexer.word()).filter(|_| lexer.take(b')'))?;
            }
            fast_float2::parse(word).ok().filter(|real: &f64| real.is_finite())
        })
    }

    pub(super) fn optional_real(&mut self) -> Read<Option<f64>> {
        if self.is_absent() { Ok(None) } else { self.real().map(Some) }
    }

    #[inline]
    pub(super) fn natural(&mut self) -> Read<usize> {
        self.value("a whole number", |lexer| {
            let word = lexer.word();
            lexer::number(word.strip_suffix(b".").unwrap_or(&word))?.try_into().ok()
        })
    }

    /// An enumeration's value without its dots; empty if it is left out.
    pub(super) fn choice(&mut self) -> Read<String> {
        if self.is_absent() {
            return Ok(String::new());
        }
        self.value("an enumeration", |lexer| {
            Some(
                str::from_utf8(&lexer.word())
                    .ok()?
                    .strip_prefix('.')?
                    .strip_suffix('.')?
                    .to_ascii_uppercase(),
            )
        })
    }

    /// What is unknown or left out counts as true.
    #[inline]
    pub(super) fn flag(&mut self) -> Read<bool> {
        if self.is_absent() {
            return Ok(true);
        }
        self.value(".T. or .F.", |lexer| match *lexer.word() {
            [b'.', letter, .., b'.'] => Some(!letter.eq_ignore_ascii_case(&b'F')),
            _ => None,
        })
    }

    /// Empty if it is left out.
    pub(super) fn text(&mut self) -> Read<String> {
        if self.is_absent() {
            Ok(String::new())
        } else {
            self.value("a string", Lexer::string).map(text::unquoted)
        }
    }

    /// Calls `member` for each value of a list, which may be left out. It must take the value.
    #[inline]
    pub(super) fn each(&mut self, mut member: impl FnMut(&mut Self) -> Read<()>) -> Read<()> {
        if !self.lexer.take(b'(') {
            return if self.is_absent() { Ok(()) } else { Err(self.expected("a list")) };
        }
        while self.lexer.peek() != b')' {
            member(self)?;
        }
        self.value("a comma after its list", |lexer| lexer.take(b')').then_some(()))
    }

    #[inline]
    pub(super) fn list<T>(&mut self, mut member: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let mut list = Vec::new();
        self.each(|fields| member(fields).map(|value| list.push(value)))?;
        Ok(list)
    }

    /// A list of two or three numbers; z is 0 if it is not given.
    #[inline]
    pub(super) fn triple(&mut self) -> Read<glam::DVec3> {
        let (mut triple, mut count) = ([0.0; 3], 0);
        self.each(|fields| {
            (triple[count % 3], count) = (fields.real()?, count + 1);
            Ok(())
        })?;
        match count {
            2 | 3 => Ok(triple.into()),
            _ => Err(damaged(self.record, format!("has {count} coordinates, not 2 or 3"))),
        }
    }
}

#[cold]
pub(super) fn wrong_type(file: &File, record: Id, needed: &str) -> Fault {
    match file.kind(record) {
        Kind::Unknown if file.parts(record).next().is_some() => {
            Fault { code: Code::StepUnsupported, record, why: "is of a type that is not supported".into() }
        }
        _ => damaged(record, format!("is used where a {needed} is needed")),
    }
}
