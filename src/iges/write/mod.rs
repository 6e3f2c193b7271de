//! A document to bytes. Whatever did not change is copied from the file that was read.

mod columns;
mod free_format;

use std::io::{self, Write};

use columns::{EntryLines, Output};
use free_format::Original;
use rayon::prelude::*;

use super::read::records::{BODY, DATA, integer};
use super::read::{ReadFile, Section, header};
use super::schema::{self, Place};
use super::table::Body;
use super::{DirectoryEntry, Document, EntityId, Param, Params, tokens};
use crate::iges::kind;

impl Document {
    /// Writes the file: the same bytes if nothing was changed, else new records only where needed.
    pub(crate) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        match self.file.as_deref() {
            Some(file) if !self.differs_from(file) => {
                out.write_all(file.undecoded.as_deref().unwrap_or(file.records.bytes()))
            }
            file => Writer::new(self, file).write(out),
        }
    }

    /// The bytes of [`Self::write`]. They stop short for a document with more records than IGES can number,
    /// so files are saved with `write`, which reports that.
    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let _ = self.write(&mut bytes);
        bytes
    }

    fn differs_from(&self, file: &ReadFile) -> bool {
        self.global != file.global
            || self.start != file.start
            || self.entities.differences(&file.entities).next().is_some()
    }

    /// The entity's directory and parameter records: the file's own, or as they would be written after a change.
    pub(crate) fn raw_lines(&self, id: EntityId) -> Vec<String> {
        let file = self.file.as_deref();
        let writer = Writer { doc: self, file, numbers: None };
        let mut bytes = Vec::new();
        let mut out = Output::new(&mut bytes, file.map(|file| &file.records));
        let (entity, first) = (writer.prepare(id), file.map_or(0, |file| file.span(id).start));
        out.skip_to(Section::Directory, id.index() * 2);
        out.skip_to(Section::Parameter, first);
        // Only numbering past the format's limit can fail, and that leaves fewer lines to show.
        let _ = writer.entry(&mut out, &entity, first).and_then(|()| writer.parameters(&mut out, &entity));
        let lines: Vec<&[u8]> = match file.map(|file| file.records.line_end()) {
            Some([]) => bytes.chunks(BODY + 8).collect(),
            _ => bytes.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_empty()).collect(),
        };
        lines.into_iter().map(|line| self.decode(line)).collect()
    }
}

struct Writer<'a> {
    doc: &'a Document,
    /// The file whose records are kept where they can be.
    file: Option<&'a ReadFile>,
    /// Each entity's pointer in the new file, 0 if it is left out; none if the numbers stay.
    numbers: Option<Vec<i32>>,
}

/// An entity ready to be written.
struct Prepared {
    id: EntityId,
    entry: DirectoryEntry,
    /// Its data columns, unless the file's records are kept.
    lines: Option<Vec<u8>>,
}

impl<'a> Writer<'a> {
    /// Removed entities are left out and the rest renumbered. But an entity of unknown layout may hold
    /// pointers that cannot be found, and then removed entities are written as null entities instead.
    fn new(doc: &'a Document, file: Option<&'a ReadFile>) -> Self {
        let renumber = doc.ids().count() < doc.len() && doc.ids().all(|id| schema::is_understood(doc, id));
        let mut next = -1;
        let mut number = |index| {
            let kept = doc.contains(EntityId::from_index(index));
            next += 2 * i32::from(kept);
            if kept { next } else { 0 }
        };
        Self { doc, file, numbers: renumber.then(|| (0..doc.len()).map(&mut number).collect()) }
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let old = self.file.map(|file| &file.records);
        let [before, after] = old.map_or([&[][..]; 2], |old| old.margins());
        let ids = (0..self.doc.len()).into_par_iter().map(EntityId::from_index);
        let entities: Vec<Prepared> =
            ids.filter(|&id| self.number(id) != 0).map(|id| self.prepare(id)).collect();

        // Parameter records keep their order, which need not be the directory's.
        let mut order: Vec<usize> = (0..entities.len()).collect();
        if let Some(file) = self.file {
            order.sort_by_key(|&at| {
                Some(file.span(entities[at].id))
                    .filter(|span| !span.is_empty())
                    .map_or(usize::MAX, |span| span.start)
            });
        }
        let (mut firsts, mut next) = (vec![0; entities.len()], 0);
        for &at in &order {
            firsts[at] = next;
            next += self.line_count(&entities[at]);
        }

        let mut out = Output::new(out, old);
        out.verbatim(before)?;
        self.start(&mut out)?;
        self.global(&mut out)?;
        entities.iter().zip(firsts).try_for_each(|(entity, first)| self.entry(&mut out, entity, first))?;
        order.iter().try_for_each(|&at| self.parameters(&mut out, &entities[at]))?;
        let counts = out.counts();
        match old.filter(|old| {
            old.count(Section::Terminate) > 0 && (0..4).all(|at| old.count(Section::ALL[at]) == counts[at])
        }) {
            Some(old) => out.keep(old, Section::Terminate, 0)?,
            None => out.terminate()?,
        }
        out.verbatim(after)
    }

    fn number(&self, id: EntityId) -> i64 {
        self.numbers
            .as_ref()
            .and_then(|numbers| numbers.get(id.index()))
            .map_or(id.pointer(), |&number| number.into())
    }

    fn start(&self, out: &mut Output<'_>) -> io::Result<()> {
        let encoding = self.doc.syntax().encoding;
        for (index, line) in self.doc.start().iter().enumerate() {
            if let Some(file) = self.file.filter(|file| file.start.get(index) == Some(line)) {
                out.keep(&file.records, Section::Start, index)?;
                continue;
            }
            let mut body = Vec::new();
            for c in line.chars() {
                let mut buffer = [0; 4];
                let bytes =
                    tokens::encode(if c.is_control() { ' ' } else { c }.encode_utf8(&mut buffer), encoding);
                if body.len() + bytes.len() > BODY {
                    out.record(Section::Start, &std::mem::take(&mut body))?;
                }
                body.extend_from_slice(&bytes);
            }
            out.record(Section::Start, &body)?;
        }
        if self.doc.start().is_empty() { out.record(Section::Start, b"") } else { Ok(()) }
    }

    fn global(&self, out: &mut Output<'_>) -> io::Result<()> {
        if let Some(file) = self.file.filter(|file| file.global == self.doc.global) {
            return (0..file.records.count(Section::Global))
                .try_for_each(|index| out.keep(&file.records, Section::Global, index));
        }
        let syntax = self.doc.syntax();
        let mut fields = Params::new(0, &[], syntax.encoding);
        for (index, field) in self.doc.global().fields().iter().enumerate() {
            fields.set(index, field);
        }
        for (index, delimiter, default) in [(0, syntax.field_end, b','), (1, syntax.record_end, b';')] {
            if delimiter != default || fields.param(index) != Param::Default {
                fields.set(index, &char::from(delimiter).to_string().into());
            }
        }
        let original = self.file.map(|file| Original::new(header::global_text(&file.records), file.syntax));
        let lines = free_format::record(&fields, original.as_ref(), syntax, BODY);
        lines.chunks(BODY).try_for_each(|body| out.record(Section::Global, body))
    }

    fn prepare(&self, id: EntityId) -> Prepared {
        let (doc, syntax) = (self.doc, self.doc.syntax());
        let mut entry = *doc.entry(id);
        let in_file = matches!(doc.entities.get(id).body, Body::InFile);
        let kept = in_file && self.file.is_some_and(|file| file.syntax == syntax);
        let mut params = (!kept).then(|| doc.params(id));
        for reference in if self.numbers.is_some() { schema::references(doc, id) } else { Vec::new() } {
            let Some(target) = EntityId::from_pointer(reference.value.abs()) else { continue };
            let value = self.number(target) * reference.value.signum();
            match reference.place {
                _ if value == reference.value => {}
                Place::Directory(field) => *entry.field_mut(field) = value as i32,
                Place::Param(index) | Place::BackPointer(index) | Place::Property(index) => {
                    params.get_or_insert_with(|| doc.params(id)).set(index, &value.into());
                }
            }
        }
        let lines = params.map(|params| {
            if entry.kind == kind::MACRO_DEFINITION {
                return free_format::statements(&params, syntax, DATA);
            }
            let file = self.file.filter(|file| !file.span(id).is_empty() && doc.contains(id));
            let original = file.map(|file| Original::new(file.text(id), file.syntax));
            free_format::record(&params, original.as_ref(), syntax, DATA)
        });
        Prepared { id, entry, lines }
    }

    fn line_count(&self, entity: &Prepared) -> usize {
        entity.lines.as_ref().map_or_else(
            || self.file.map_or(0, |file| file.span(entity.id).len()),
            |lines| lines.len() / DATA,
        )
    }

    /// `first` is the number of parameter records that come before the entity's own.
    fn entry(&self, out: &mut Output<'_>, entity: &Prepared, first: usize) -> io::Result<()> {
        let (index, count) = (entity.id.index() * 2, self.line_count(entity));
        let file = self.file.filter(|file| entity.id.index() < file.entities.len());
        let old = file.map(|file| {
            (
                &file.entities.get(entity.id).entry,
                [index, index + 1].map(|at| file.records.body(Section::Directory, at)),
            )
        });
        let unmoved = file.is_some_and(|file| file.span(entity.id) == (first..first + count));
        let mut lines = EntryLines::new(&entity.entry, old, self.doc.syntax().encoding);
        if !unmoved || old.is_some_and(|old| old.1.iter().any(|line| line.len() != BODY)) {
            lines.locate(first + 1, count);
        }
        for (at, line) in lines.0.iter().enumerate() {
            match file.zip(old) {
                Some((file, (entry, bodies)))
                    if bodies[at] == line || (unmoved && *entry == entity.entry) =>
                {
                    out.keep(&file.records, Section::Directory, index + at)?;
                }
                _ => out.record(Section::Directory, line)?,
            }
        }
        Ok(())
    }

    fn parameters(&self, out: &mut Output<'_>, entity: &Prepared) -> io::Result<()> {
        let owner = self.number(entity.id);
        match (&entity.lines, self.file) {
            (Some(lines), _) => lines.chunks(DATA).try_for_each(|data| out.parameter(data, owner)),
            (None, Some(file)) => file.span(entity.id).try_for_each(|index| {
                let (data, mark) = file.records.parameter(index);
                let unmoved =
                    out.counts()[Section::Parameter as usize] == index && owner == entity.id.pointer();
                if (unmoved && !mark.is_empty()) || integer(mark) == Some(owner as i32) {
                    out.keep(&file.records, Section::Parameter, index)
                } else {
                    out.parameter(data, owner)
                }
            }),
            (None, None) => Ok(()),
        }
    }
}
