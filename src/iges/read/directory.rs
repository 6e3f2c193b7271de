//! Reading the directory, and finding each entity's parameter records.

use std::ops::Range;

use encoding_rs::Encoding;
use rayon::prelude::*;

use super::records::{BODY, Records, Section, integer};
use super::tally::Tally;
use crate::iges::table::{Body, CHUNK, Chunk, Entity, Table};
use crate::iges::{Code, DirectoryEntry, DirectoryField, EntityId, Finding, Label, Status, tokens};

pub(in crate::iges) const FIRST_RECORD: usize = 2;
pub(in crate::iges) const STATUS: usize = 9;
pub(in crate::iges) const SECOND_KIND: usize = 11;
pub(in crate::iges) const RECORD_COUNT: usize = 14;
pub(in crate::iges) const LABEL: usize = 18;

/// An entity's records in the Parameter section, counted from 0.
pub(super) type Span = Range<u32>;

/// Below this many chunks, starting threads costs more than it saves.
const PARALLEL_FROM: usize = 4;
/// This many parameter records are worth a thread.
const SHARED_RECORDS: usize = 8192;

pub(super) fn read(
    records: &Records,
    encoding: &'static Encoding,
    findings: &mut Vec<Finding>,
) -> (Table, Vec<Span>) {
    let count = records.count(Section::Directory).div_ceil(2);
    let read_chunk = |chunk: usize| {
        let (mut faults, indices) = (Vec::new(), chunk * CHUNK..count.min((chunk + 1) * CHUNK));
        let entries =
            indices.map(|index| read_entry(records, EntityId::from_index(index), encoding, &mut faults));
        let (entities, spans): (Vec<_>, Vec<_>) =
            entries.map(|(entry, span)| (Entity { entry, body: Body::InFile }, span)).unzip();
        (Chunk::new(entities), spans, faults)
    };
    let (chunks, find_marks) = (0..count.div_ceil(CHUNK), || marked_spans(records, count));
    let (marked, mut chunks): (_, Vec<_>) = if chunks.len() < PARALLEL_FROM {
        (find_marks(), chunks.map(read_chunk).collect())
    } else {
        rayon::join(find_marks, || chunks.into_par_iter().map(read_chunk).collect())
    };
    let stated: Vec<Span> = chunks.iter_mut().flat_map(|chunk| std::mem::take(&mut chunk.1)).collect();
    findings.extend(chunks.iter_mut().flat_map(|chunk| std::mem::take(&mut chunk.2)));
    let table = Table::from_chunks(chunks.into_iter().map(|chunk| chunk.0));
    let spans =
        if marked == stated { stated } else { reconcile(records, &table, &stated, &marked, findings) };
    (table, spans)
}

/// Field `number`, from 1 to 19, of an entry's two lines.
#[inline]
pub(in crate::iges) fn field(lines: [&[u8]; 2], number: usize) -> &[u8] {
    let (line, start) = (lines[(number - 1) / 10], (number - 1) % 10 * 8);
    // A label that is counted in characters makes its line longer.
    let extra = if line.len() > BODY && !line.is_ascii() { line.len() - BODY } else { 0 };
    let (start, end) =
        (start + if number > LABEL { extra } else { 0 }, start + 8 + if number >= LABEL { extra } else { 0 });
    line.get(start..end.min(line.len())).unwrap_or_default()
}

fn read_entry(
    records: &Records,
    id: EntityId,
    encoding: &'static Encoding,
    faults: &mut Vec<Finding>,
) -> (DirectoryEntry, Span) {
    let lines = [0, 1].map(|line| records.body(Section::Directory, id.index() * 2 + line));
    let mut fault = |number: usize, finding: Finding| {
        let line = records.line(Section::Directory, id.index() * 2 + number / 11);
        faults.push(Finding { line, ..finding.on(id) });
    };
    let mut number = |number: usize| {
        let text = field(lines, number);
        integer(text).unwrap_or_else(|| {
            let text = tokens::decode(text.trim_ascii(), encoding);
            fault(
                number,
                Finding::new(
                    Code::DirectoryField,
                    format!("directory field {number} is `{text}`, not a whole number; 0 is used"),
                ),
            );
            0
        })
    };
    let mut entry = DirectoryEntry::default();
    for field in DirectoryField::ALL {
        *entry.field_mut(field) = number(field.number());
    }
    let (first, count, second_kind) = (number(FIRST_RECORD), number(RECORD_COUNT), number(SECOND_KIND));
    if lines[0].is_empty() {
        entry.kind = second_kind;
    } else if second_kind != entry.kind {
        let message = match lines[1] {
            [] => "the directory entry has no second line".to_owned(),
            _ => format!("the entry's two lines give types {} and {second_kind}", entry.kind),
        };
        fault(SECOND_KIND, Finding::new(Code::DirectoryType, message));
    }
    entry.status = status(field(lines, STATUS));
    let label = field(lines, LABEL).trim_ascii();
    if !label.is_empty() {
        entry.label = Label::new(&tokens::decode(label, encoding));
    }
    let first = (first - 1).max(0) as u32;
    (entry, first..first + count.max(0) as u32)
}

/// Read by column, since IGES 1.0 leaves the last two blank.
fn status(field: &[u8]) -> Status {
    let digit = |at: usize| field.get(at).filter(|byte| byte.is_ascii_digit()).map_or(0, |byte| byte - b'0');
    let [blank, subordinate, usage, hierarchy] = [0, 2, 4, 6].map(|at| digit(at) * 10 + digit(at + 1));
    Status { blank, subordinate, usage, hierarchy }
}

/// Each entity's first run of records that name it as their owner.
fn marked_spans(records: &Records, entities: usize) -> Vec<Span> {
    let count = records.count(Section::Parameter);
    let runs_from = |first: usize| runs(records, first as u32..count.min(first + SHARED_RECORDS) as u32);
    let runs: Vec<_> = (0..count).into_par_iter().step_by(SHARED_RECORDS).map(runs_from).collect();
    let mut spans = vec![0..0; entities];
    for (owner, run) in runs.into_iter().flatten() {
        match owner.and_then(|owner| spans.get_mut(owner.index())) {
            Some(span) if span.end == 0 => *span = run,
            Some(span) if span.end == run.start => span.end = run.end,
            _ => {}
        }
    }
    spans
}

/// The runs of parameter records whose marks are spelled alike, each with the entity that they name.
fn runs(records: &Records, indices: Span) -> Vec<(Option<EntityId>, Span)> {
    let (mut runs, mut previous): (Vec<(_, Span)>, Option<[u8; 8]>) = (Vec::new(), None);
    for index in indices {
        let mark = records.parameter(index as usize).1;
        let columns = mark.try_into().ok();
        match runs.last_mut() {
            Some((_, run)) if columns.is_some() && columns == previous => run.end += 1,
            _ => runs.push((
                integer(mark).and_then(|pointer| EntityId::from_pointer(pointer.into())),
                index..index + 1,
            )),
        }
        previous = columns;
    }
    runs
}

/// Settles where the directory and the records' own marks disagree. No two spans overlap.
fn reconcile(
    records: &Records,
    table: &Table,
    stated: &[Span],
    marked: &[Span],
    findings: &mut Vec<Finding>,
) -> Vec<Span> {
    let total = records.count(Section::Parameter) as u32;
    let kind_of = |index: usize| table.get(EntityId::from_index(index)).entry.kind;
    let opens = |first: u32, index: usize| {
        let data = records.parameter(first as usize).0.trim_ascii_start();
        first < total
            && integer(&data[..data.iter().take_while(|byte| byte.is_ascii_digit()).count()])
                == Some(kind_of(index))
    };
    let mut starts = Vec::new();
    for (index, (stated, marked)) in stated.iter().zip(marked).enumerate() {
        let has_marks = !marked.is_empty();
        // Of entities that claim one record, the one with the best evidence comes first.
        if has_marks && (marked.start == stated.start || opens(marked.start, index)) {
            starts.push((marked.start, 0, index));
        } else if opens(stated.start, index) && (kind_of(index) != 0 || !stated.is_empty()) {
            starts.push((stated.start, 1, index));
        } else if has_marks {
            starts.push((marked.start, 2, index));
        }
    }
    starts.sort_unstable();
    starts.dedup_by_key(|start| start.0);
    let mut spans = vec![0..0; stated.len()];
    for (at, &(first, _, index)) in starts.iter().enumerate() {
        spans[index] = first..starts.get(at + 1).map_or(total, |next| next.0);
    }

    let [mut wrong_first, mut wrong_count, mut wrong_mark] = [Tally::default(); 3];
    for (index, span) in spans.iter().enumerate().filter(|(index, _)| kind_of(*index) != 0) {
        let line = |offset| records.line(Section::Directory, index * 2 + offset).unwrap_or(0);
        if span.is_empty() {
            let finding = Finding::new(Code::NoParameters, "the entity has no parameter records");
            findings.push(finding.on(EntityId::from_index(index)).at_line(line(0)));
            continue;
        }
        wrong_first.add_if(span.start != stated[index].start, line(0));
        wrong_count
            .add_if(span.len() != stated[index].len() && marked[index].len() != stated[index].len(), line(1));
        let first_line = records.line(Section::Parameter, span.start as usize).unwrap_or(0);
        wrong_mark.add_if(marked[index].is_empty() || span.start != marked[index].start, first_line);
    }
    for (tally, finding) in [
        (
            wrong_first,
            Finding::new(Code::ParameterPointer, "the entry gives the wrong first parameter record"),
        ),
        (
            wrong_count,
            Finding::new(Code::ParameterLineCount, "the entry gives the wrong number of parameter records"),
        ),
        (
            wrong_mark,
            Finding::new(Code::ParameterOwner, "the parameter record does not name its directory entry"),
        ),
    ] {
        findings.extend(tally.report(finding));
    }
    spans
}
