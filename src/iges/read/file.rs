//! The records of a file, parsed when they are asked for.

use std::ops::Range;
use std::sync::Arc;

use super::directory;
use super::records::{DATA, Records, Section, append_columns, data_width};
use crate::iges::table::Table;
use crate::iges::tokens::Syntax;
use crate::iges::{Bytes, EntityId, Global, Params, kind};

/// A file as it was read.
pub(in crate::iges) struct ReadFile {
    pub(in crate::iges) records: Records,
    /// The file's own bytes, where `records` had to be decoded from them.
    pub(in crate::iges) undecoded: Option<Bytes>,
    pub(in crate::iges) syntax: Syntax,
    pub(in crate::iges) entities: Table,
    pub(in crate::iges) global: Arc<Global>,
    pub(in crate::iges) start: Arc<[String]>,
    pub(super) spans: Vec<directory::Span>,
}

impl ReadFile {
    /// The entity's records in the Parameter section.
    pub(in crate::iges) fn span(&self, id: EntityId) -> Range<usize> {
        self.spans.get(id.index()).map_or(0..0, |span| span.start as usize..span.end as usize)
    }

    /// The data columns of the entity's records, joined.
    pub(in crate::iges) fn text(&self, id: EntityId) -> Vec<u8> {
        let mut text = Vec::with_capacity(self.span(id).len() * DATA);
        for index in self.span(id) {
            append_columns(&mut text, self.records.parameter(index).0, DATA);
        }
        text
    }

    pub(in crate::iges) fn params(&self, id: EntityId) -> Params {
        if self.entities.get(id).entry.kind == kind::MACRO_DEFINITION {
            return Params::parse_macro(self.text(id), self.syntax);
        }
        let lines = self.span(id).map(|index| self.records.body(Section::Parameter, index));
        Params::parse_in_place(lines.map(|line| (line, data_width(line))), self.syntax)
            .unwrap_or_else(|| Params::parse(self.text(id), self.syntax))
    }

    /// Whether the last value that is not 0 has a point in it, found without parsing the record.
    pub(in crate::iges) fn ends_in_real(&self, id: EntityId) -> bool {
        let data = |index| self.records.parameter(index).0;
        let ending = |index| memchr::memchr(self.syntax.record_end, data(index)).map(|end| (index, end));
        let Some((last, end)) = self.span(id).find_map(ending) else { return false };
        let earlier = (self.span(id).start..last).rev().flat_map(|index| data(index).iter().rev());
        let mut significant = false;
        for &byte in data(last)[..end].iter().rev().chain(earlier) {
            match byte {
                b'.' => return true,
                _ if byte == self.syntax.field_end && significant => return false,
                _ => significant |= (b'1'..=b'9').contains(&byte),
            }
        }
        false
    }
}
