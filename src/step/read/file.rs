//! A file's bytes, and where each record lies in them.
//!
//! One pass finds every `#123=` outside strings and comments, and keeps 16 bytes for each. Nothing
//! else is parsed until it is needed, so damage stays in its record and sections do not matter.

use std::borrow::Cow;
use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::lexer::{self, Lexer};
use super::schema::Kind;
use crate::iges::Bytes;
use crate::progress::{Cancelled, Progress};

/// Lines are counted in blocks of this many bytes.
const BLOCK: usize = 4096;
/// How many bytes are indexed between two looks at the progress.
const STRIDE: usize = 1 << 20;

/// A record, by its place in the file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Id(pub(super) u32);

#[derive(Debug, Clone, Copy)]
struct Entry {
    number: u64,
    /// Of what follows the equals sign.
    offset: u32,
    kind: Kind,
    is_complex: bool,
}

#[derive(Debug)]
pub(super) struct File {
    pub(super) bytes: Bytes,
    entries: Vec<Entry>,
    /// By number, for numbers that are not much greater than the count of records.
    dense: Vec<u32>,
    sparse: FxHashMap<u64, u32>,
    /// Records whose numbers earlier ones have.
    pub(super) repeated: Vec<Id>,
    /// How many lines end before each block.
    lines: OnceLock<Vec<u32>>,
}

impl File {
    /// There may be no more bytes than 32 bits can count.
    pub(super) fn new(bytes: Bytes, progress: &Progress) -> Result<Self, Cancelled> {
        let entries = index(&bytes, progress)?;
        let greatest = entries.iter().map(|entry| entry.number).max().unwrap_or(0);
        let mut dense = vec![u32::MAX; greatest.min(16 * entries.len() as u64) as usize + 1];
        let (mut sparse, mut repeated) = (FxHashMap::default(), Vec::new());
        for (place, entry) in (0..).zip(&entries) {
            let slot = usize::try_from(entry.number).ok().and_then(|number| dense.get_mut(number));
            match slot.unwrap_or_else(|| sparse.entry(entry.number).or_insert(u32::MAX)) {
                slot @ &mut u32::MAX => *slot = place,
                _ => repeated.push(Id(place)),
            }
        }
        Ok(Self { bytes, entries, dense, sparse, repeated, lines: OnceLock::new() })
    }

    #[inline]
    pub(super) fn find(&self, number: u64) -> Option<Id> {
        let place = usize::try_from(number).ok().and_then(|number| self.dense.get(number));
        place.or_else(|| self.sparse.get(&number)).filter(|&&place| place != u32::MAX).map(|&place| Id(place))
    }

    pub(super) fn ids(&self) -> impl DoubleEndedIterator<Item = Id> + use<> {
        (0..self.entries.len() as u32).map(Id)
    }

    /// The records of a type or of its subtypes.
    pub(super) fn all(&self, kind: Kind) -> impl Iterator<Item = Id> + '_ {
        let wanted = kind.subtypes();
        self.ids().filter(move |&id| wanted[self.kind(id) as usize])
    }

    #[inline]
    fn entry(&self, id: Id) -> &Entry {
        &self.entries[id.0 as usize]
    }

    #[inline]
    pub(super) fn kind(&self, id: Id) -> Kind {
        self.entry(id).kind
    }

    pub(super) fn number(&self, id: Id) -> u64 {
        self.entry(id).number
    }

    #[inline]
    pub(super) fn is_complex(&self, id: Id) -> bool {
        self.entry(id).is_complex
    }

    /// From the record's equals sign to the next one's.
    #[inline]
    pub(super) fn body(&self, id: Id) -> &[u8] {
        let end = self.entries.get(id.0 as usize + 1).map_or(self.bytes.len(), |next| next.offset as usize);
        &self.bytes[self.entry(id).offset as usize..end]
    }

    /// The record's types, each with what follows its keyword. Only a complex instance has several.
    pub(super) fn parts(&self, id: Id) -> impl Iterator<Item = (Cow<'_, [u8]>, Lexer<'_>)> {
        parts(self.body(id))
    }

    /// Whether the record is of the type, be it only one of those of a complex instance.
    pub(super) fn has(&self, id: Id, kind: Kind) -> bool {
        self.kind(id).is(kind) || self.is_complex(id) && self.parts(id).any(|part| Kind::of(&part.0) == kind)
    }

    /// The keyword of the type that says most about the record.
    pub(super) fn keyword(&self, id: Id) -> String {
        let keyword =
            self.parts(id).map(|part| part.0).max_by_key(|keyword| (Kind::of(keyword), keyword.len()));
        String::from_utf8_lossy(&keyword.unwrap_or_default()).chars().take(100).collect()
    }

    /// The records that it names and the file has, with repeats.
    pub(super) fn named_by(&self, id: Id) -> impl Iterator<Item = Id> + '_ {
        let mut lexer = Lexer(self.text(id));
        let numbers = std::iter::from_fn(move || lexer.next_reference());
        numbers.filter_map(|number| self.find(number))
    }

    /// The record from its equals sign to its semicolon, without either.
    pub(super) fn text(&self, id: Id) -> &[u8] {
        let (body, mut lexer) = (self.body(id), Lexer(self.body(id)));
        lexer.skip_value();
        body[..body.len() - lexer.0.len()].trim_ascii()
    }

    /// The record in which the byte at `offset` lies.
    pub(super) fn record_at(&self, offset: usize) -> Option<Id> {
        let after = self.entries.partition_point(|entry| entry.offset as usize <= offset);
        Some(Id(after.checked_sub(1)? as u32))
    }

    /// The line, from 1, on which the record starts.
    pub(super) fn line(&self, id: Id) -> usize {
        self.line_at(self.entry(id).offset as usize)
    }

    pub(super) fn line_at(&self, offset: usize) -> usize {
        let ends = |bytes: &[u8]| memchr::memchr_iter(b'\n', bytes).count();
        let before = self.lines.get_or_init(|| {
            let sums = self.bytes.chunks(BLOCK).scan(0, |sum, block| {
                *sum += ends(block) as u32;
                Some(*sum)
            });
            [0].into_iter().chain(sums).collect()
        });
        1 + before[offset / BLOCK] as usize + ends(&self.bytes[offset / BLOCK * BLOCK..offset])
    }
}

fn parts(body: &[u8]) -> impl Iterator<Item = (Cow<'_, [u8]>, Lexer<'_>)> {
    let mut lexer = Lexer(body);
    let (is_complex, mut is_first) = (lexer.take(b'('), true);
    std::iter::from_fn(move || {
        let has_more =
            std::mem::take(&mut is_first) || is_complex && lexer.peek() == b'(' && lexer.skip_value();
        if !has_more {
            return None;
        }
        let keyword = lexer.keyword();
        (!keyword.is_empty()).then_some((keyword, lexer))
    })
}

fn index(bytes: &[u8], progress: &Progress) -> Result<Vec<Entry>, Cancelled> {
    progress.begin("Reading records", bytes.len() / STRIDE);
    let mut entries: Vec<Entry> = Vec::new();
    let (mut at, mut reported, mut comment) = (0, 0, 0..0);
    while let Some(step) = memchr::memchr3(b'=', b'\'', b'/', &bytes[at..]) {
        at += step;
        at += match bytes[at..] {
            [b'\'', ..] => lexer::string_length(&bytes[at..]).unwrap_or_else(|length| length),
            [b'/', b'*', ..] => {
                comment = at..at + lexer::comment_length(&bytes[at..]);
                comment.len()
            }
            [b'=', ..] => {
                let before = bytes[..at].trim_ascii_end();
                let before = if before.len() == comment.end {
                    bytes[..comment.start].trim_ascii_end()
                } else {
                    before
                };
                let entry =
                    |number| Entry { number, offset: at as u32 + 1, kind: Kind::Unknown, is_complex: false };
                entries.extend(final_number(before).map(entry));
                1
            }
            _ => 1,
        };
        if at >= reported + STRIDE {
            reported += STRIDE;
            progress.advance(1);
            progress.check()?;
        }
    }
    entries.shrink_to_fit();
    classify(bytes, &mut entries);
    Ok(entries)
}

/// The number of the `#123` that `bytes` end in.
fn final_number(bytes: &[u8]) -> Option<u64> {
    let (mut number, mut place) = (0_u64, 1_u64);
    for &byte in bytes.iter().rev().take(24) {
        match byte {
            b'0'..=b'9' => {
                (place, number) = (place.checked_mul(10)?, number + u64::from(byte - b'0') * place)
            }
            b'\r' | b'\n' => {}
            _ => return (byte == b'#' && place > 1).then_some(number),
        }
    }
    None
}

fn classify(bytes: &[u8], entries: &mut [Entry]) {
    const BATCH: usize = 8192;

    let ends: Vec<usize> = entries.iter().step_by(BATCH).skip(1).map(|entry| entry.offset as usize).collect();
    entries.par_chunks_mut(BATCH).enumerate().for_each(|(batch, entries)| {
        let mut end = ends.get(batch).copied().unwrap_or(bytes.len());
        for entry in entries.iter_mut().rev() {
            let body = &bytes[entry.offset as usize..end];
            entry.is_complex = Lexer(body).peek() == b'(';
            entry.kind = parts(body).map(|part| Kind::of(&part.0)).max().unwrap_or(Kind::Unknown);
            end = entry.offset as usize;
        }
    });
}
