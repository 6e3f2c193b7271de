//! The STEP record behind each entity, read again from the file's bytes when someone asks.

use super::file::{File, Id};
use super::header::Header;
use super::lexer::{self, Lexer};
use super::schema::Kind;
use crate::iges::{EntityId, Origin, Source, SourceLink, SourceValue};
use crate::step::text;

/// Of a longer record, only this much is shown.
const MAX_TEXT: usize = 600;
const MAX_VALUES: usize = 5000;
/// How many records that use each other are followed to find one that became an entity.
const MAX_CLIMB: usize = 12;

pub(super) struct Records {
    pub(super) file: File,
    pub(super) header: Header,
    /// The record of each entity of the document.
    pub(super) of_entities: Vec<Id>,
}

fn shortened(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(MAX_TEXT)]).replace(['\r', '\n'], "");
    if bytes.len() > MAX_TEXT { text + "…" } else { text }
}

impl Records {
    fn describe(&self, id: Id) -> Source {
        let (file, mut values) = (&self.file, Vec::new());
        for (keyword, lexer) in file.parts(id) {
            let kind = Kind::of(&keyword);
            let mut declaring: Vec<Kind> =
                kind.lineage().take(if file.is_complex(id) { 1 } else { usize::MAX }).collect();
            declaring.reverse();
            let names =
                declaring.into_iter().flat_map(Kind::attributes).copied().chain(std::iter::repeat(""));
            names
                .zip(lexer.values())
                .for_each(|(meaning, value)| self.add_value(meaning, value, &mut values));
        }
        let name = format!("#{}", file.number(id));
        Source {
            kind: file.keyword(id),
            facts: vec![("Record", name.clone()), ("Found at", format!("line {}", file.line(id)))],
            text: Some(format!("{name}={};", shortened(file.text(id)))),
            name,
            values,
        }
    }

    /// One row for each record that the value names, or else one for all of it.
    fn add_value(&self, meaning: &'static str, value: &[u8], values: &mut Vec<SourceValue>) {
        let (mut lexer, first) = (Lexer(value), values.len());
        let link = |number: u64| {
            let target = self.file.find(number);
            let text = format!(
                "#{number} {}",
                target.map_or("(missing)".into(), |target| self.file.keyword(target))
            );
            SourceValue {
                code: None,
                meaning,
                text,
                link: target.map(|target| SourceLink(target.0 as usize)),
            }
        };
        values.extend(
            std::iter::from_fn(|| lexer.next_reference()).take(MAX_VALUES.saturating_sub(first)).map(link),
        );
        if values.len() == first && first < MAX_VALUES {
            let text = Lexer(value).string().map_or_else(|| shortened(value), text::unquoted);
            values.push(SourceValue { code: None, meaning, text, link: None });
        }
    }

    /// The entities that stand for the record. Each comes after the parts that were written for it.
    fn entities_of(&self, record: Id) -> Vec<EntityId> {
        let is_last = |&index: &usize| {
            self.of_entities[index] == record && self.of_entities.get(index + 1) != Some(&record)
        };
        (0..self.of_entities.len()).rev().filter(is_last).map(EntityId::from_index).collect()
    }

    /// The first record of a shape that names this one.
    fn user_of(&self, id: Id) -> Option<Id> {
        let name = format!("#{}", self.file.number(id));
        let mentions = memchr::memmem::find_iter(&self.file.bytes, &name);
        let whole =
            mentions.filter(|at| !self.file.bytes.get(at + name.len()).is_some_and(u8::is_ascii_digit));
        let mut users = whole.filter_map(|at| self.file.record_at(at));
        users.find(|&user| {
            !self.file.kind(user).is(Kind::Styled) && self.file.named_by(user).any(|named| named == id)
        })
    }
}

impl Origin for Records {
    fn format(&self) -> &'static str {
        "STEP"
    }

    fn version(&self) -> &'static str {
        self.header.protocol()
    }

    fn source(&self, id: EntityId) -> Option<Source> {
        Some(self.describe(*self.of_entities.get(id.index())?))
    }

    fn line_of(&self, id: EntityId) -> Option<usize> {
        Some(self.file.line(*self.of_entities.get(id.index())?))
    }

    fn settings(&self) -> Vec<Source> {
        let value = |(meaning, text): &(&'static str, String)| SourceValue {
            meaning,
            text: text.clone(),
            ..SourceValue::default()
        };
        let records = self.header.records.iter();
        records
            .map(|(kind, values)| Source {
                kind: kind.clone(),
                values: values.iter().map(value).collect(),
                ..Source::default()
            })
            .collect()
    }

    fn follow(&self, SourceLink(index): SourceLink) -> Option<Source> {
        Some(self.describe(self.file.ids().nth(index)?))
    }

    /// A record that is no entity by itself, such as a point, leads to the nearest that uses it.
    fn entities_named(&self, name: &str) -> Vec<EntityId> {
        let record = name
            .trim()
            .strip_prefix('#')
            .and_then(|digits| self.file.find(lexer::number(digits.as_bytes())?));
        let mut found = std::iter::successors(record, |&id| self.user_of(id))
            .take(MAX_CLIMB)
            .map(|id| self.entities_of(id));
        found.find(|entities| !entities.is_empty()).unwrap_or_default()
    }
}
