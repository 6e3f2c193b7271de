//! STEP translated to IGES entities.
//!
//! `file` finds the records, and `fields` parses one when it is needed. `links`, `assembly` and `style`
//! learn what the parts are and how they look. `item` then reads each part's shapes on all cores,
//! and `translate` and `entities` write them. The document keeps the bytes as its `source`.

mod assembly;
mod basis;
mod body;
mod curve;
mod entities;
mod fields;
mod file;
mod header;
mod item;
mod lettering;
mod lexer;
mod links;
mod path;
mod reader;
mod report;
mod representation;
mod schema;
mod source;
mod spline;
mod style;
mod surface;
mod swept;
mod tessellation;
#[cfg(test)]
mod tests;
mod topology;
mod translate;
mod units;

use std::sync::Arc;

use crate::iges::{Bytes, Code, Document, Finding, Global};
use crate::progress::{Cancelled, Progress};
use crate::shapes::write::Writer;
use assembly::Assembly;
use entities::Output;
use file::{File, Id};
use header::Header;
use links::Links;
use reader::{Shared, Units};
use report::Report;
use representation::Representations;
use style::Styles;
use translate::Translation;

/// How far before the end of a file its last line may start; a signature may follow it.
const MAX_TRAILER: usize = 1 << 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Error {
    #[error("this STEP file has no records; it may be cut off")]
    Empty,
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// Whether `bytes` start as STEP does.
pub(crate) fn sniff(bytes: &[u8]) -> bool {
    header::after_opening(bytes).is_some()
}

/// A fault costs the face or the item that has it, and is among the document's findings.
pub(crate) fn read(bytes: impl Into<Bytes>, progress: &Progress) -> Result<Document, Error> {
    let file = File::new(bytes.into(), progress)?;
    file.ids().next().ok_or(Error::Empty)?;
    let header = Header::read(&file.bytes);
    let (mut document, of_entities, report) = translate(&file, &header, progress);
    progress.check()?;
    report.finish(&file).into_iter().for_each(|finding| document.add_finding(finding));
    document.set_origin(Arc::new(source::Records { file, header, of_entities }));
    Ok(document)
}

/// The document, and the record of each of its entities.
fn translate(file: &File, header: &Header, progress: &Progress) -> (Document, Vec<Id>, Report) {
    let (shared, mut report) = (Shared::new(file, progress), Report::default());
    let reader = &shared.reader(Units::PLAIN);
    let is_cut_off = check_records(file, &mut report);
    let (links, mut representations) = (Links::read(reader, &mut report), Representations::new(reader));
    let assembly = Assembly::read(reader, &links, &mut representations, &mut report);
    let styles = &Styles::read(reader, &mut report);
    report.lose(std::mem::take(&mut representations.losses));
    let is_damaged = is_cut_off || report.has_damage();
    let Representations { unit, usual, .. } = representations;
    if usual.millimetres.is_none() {
        report.add(Finding::new(
            Code::StepNoUnits,
            "the file gives no unit of length; it is taken to be in millimetres",
        ));
    }
    let mut global = header.global(unit);
    usual.uncertainty.into_iter().for_each(|distance| global.set(Global::RESOLUTION, distance / unit.mm()));
    let product = assembly
        .roots
        .first()
        .map(|&root| assembly.parts[root].name.as_str())
        .filter(|name| !name.is_empty());
    product.into_iter().for_each(|name| global.set(Global::PRODUCT, name));
    let (writer, (records, levels, layers)) = (Writer::new(Document::new(global)), Default::default());
    let mut translation =
        Translation::new(Output { reader, styles, report, writer, records, levels, layers }, &assembly);
    translation.write_roots();
    if is_damaged || translation.out.writer.doc.is_empty() {
        translation.write_strays(representations.units(None));
    }
    let Output { writer, records, report, .. } = translation.out;
    (writer.doc, records, report)
}

/// Reports what is wrong with the file as a list of records, and tells whether it is cut off.
fn check_records(file: &File, report: &mut Report) -> bool {
    if let Some(&first) = file.repeated.first() {
        let (number, count) = (file.number(first), file.repeated.len());
        let others = if count > 1 { format!(", as are {} other numbers", count - 1) } else { String::new() };
        let message = format!("#{number} is defined again{others}; the first definition is used");
        report.add(Finding::new(Code::StepDamaged, message).at_line(file.line(first)));
    }
    let tail = &file.bytes[file.bytes.len().saturating_sub(MAX_TRAILER)..];
    let has_end = |tail: &[u8]| memchr::memmem::rfind(tail, b"END-ISO-10303-21").is_some();
    let unbroken = || tail.iter().copied().filter(|byte| !b"\r\n".contains(byte)).collect::<Vec<_>>();
    let is_cut_off = !has_end(tail) && !has_end(&unbroken());
    if is_cut_off {
        let message = "the file ends without END-ISO-10303-21, so it may be cut off; what it has is shown";
        report.add(
            Finding::new(Code::StepTruncated, message)
                .at_line(file.line_at(file.bytes.trim_ascii_end().len())),
        );
    }
    is_cut_off
}
