//! DXF, binary DXF and DXB, translated to IGES entities.
//!
//! `groups` and `record` split the bytes, `survey` finds the tables and blocks, and `translate` makes the
//! entities. The document keeps the bytes as its `source`. DXB and the DXF of AutoCAD 1 are first rewritten
//! as plain DXF. What the exporter shares with the reader is here too: `writer`, `palette` and `axes`.

mod axes;
mod charset;
mod dxb;
mod early;
mod file;
mod groups;
pub(crate) mod palette;
mod record;
mod report;
mod source;
mod survey;
#[cfg(test)]
pub(crate) mod tests;
mod translate;
mod units;
mod writer;

use std::sync::Arc;

pub(crate) use axes::world_from_entity;
pub(crate) use source::was_saved_in_model;
pub(crate) use units::insunits;
pub(crate) use writer::GroupWriter;

use crate::iges::{Bytes, Document};
use file::File;
use report::Report;
use source::{Drawing, Rewritten};
use survey::Survey;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("it is not a DXF or DXB file: no SECTION starts it")]
pub(crate) struct Error;

/// Whether `bytes` start as DXF or DXB does.
pub(crate) fn sniff(bytes: &[u8]) -> bool {
    let head = file::head(bytes);
    let recoded = file::from_utf16(head);
    let head = recoded.as_deref().unwrap_or(head);
    is_dxb(head) || early::is_early(head) || file::find_start(head).is_some()
}

pub(crate) fn is_dxb(bytes: &[u8]) -> bool {
    bytes.starts_with(dxb::HEADER)
}

/// A fault costs the entity that has it, and is among the document's findings.
pub(crate) fn read(bytes: impl Into<Bytes>) -> Result<Document, Error> {
    let (bytes, mut report) = (bytes.into(), Report::default());
    let bytes = file::from_utf16(&bytes).map_or(bytes, Bytes::from);
    let (bytes, rewritten) = if is_dxb(&bytes) {
        let (bytes, places) = dxb::to_dxf(&bytes, &mut report);
        (bytes.into(), Some(Rewritten::from_offsets(places)))
    } else if early::is_early(&bytes) {
        let (bytes, places) = early::to_dxf(&bytes);
        (bytes.into(), Some(Rewritten::from_lines(places)))
    } else {
        (bytes, None)
    };
    report.rewritten = rewritten;
    let file = File::new(bytes).ok_or(Error)?;
    let survey = Survey::new(&file, &mut report);
    let (mut document, places) = translate::translate(&file, &survey, &mut report);
    let (charset, settings) = (survey.charset, survey.settings);
    report.finish().into_iter().for_each(|finding| document.add_finding(finding));
    document.set_origin(Arc::new(Drawing { file, charset, places, settings, rewritten: report.rewritten }));
    Ok(document)
}
