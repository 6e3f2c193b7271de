//! IGES as an export: the document itself, a changed copy, or a sheet.

use super::error::Error;
use super::iges_sheet;
use super::job::{Job, LineFonts};
use super::options::Units;
use super::prepared::Export;
use crate::iges::Document;

use crate::{edit, nasa};

pub(super) fn prepare(job: &Job) -> Result<Export, Error> {
    let (mut notes, mut findings) = (Vec::new(), Vec::new());
    let mut document = if job.is_flat() {
        let mut sheet = job.meshed(LineFonts::Drawn)?;
        findings.append(&mut sheet.scene.findings);
        notes.push("the sheet's curves become lines and arcs".into());
        iges_sheet::document(&sheet, job.progress)?
    } else {
        of_model(job, &mut notes).map_err(|error| Error::Refused(error.to_string()))?
    };
    if let Some(profile) = job.options.profile {
        let settings =
            nasa::Settings { profile, tolerance: job.options.tolerance, folder: job.source.folder };
        let (translated, report) = nasa::translate(&document, settings, job.progress)?;
        notes.extend(report.lines());
        if translated.is_empty() {
            notes.push(format!("nothing of the file has a place in {profile}"));
        }
        findings.extend(report.failures);
        document = translated;
    } else if job.options.normalize {
        document = document.normalized();
    }
    let mut export = Export::new(move |to| document.write(to.out));
    (export.notes, export.findings) = (notes, findings);
    Ok(export)
}

/// The chosen entities, in the chosen unit.
fn of_model(job: &Job, notes: &mut Vec<String>) -> Result<Document, edit::EditError> {
    let mut document = match &job.options.only {
        Some(entities) => edit::extract(job.source.document, entities)?,
        None => job.source.document.clone(),
    };
    if let Units::Real(unit) = job.units {
        edit::to_real_size(&mut document, unit, notes)?;
    }
    Ok(document)
}
