//! IGES as an export: the document itself, a changed copy, or a sheet.

use super::error::Error;
use super::exact::Remarks;
use super::iges_sheet;
use super::job::{Job, LineFonts};
use super::options::{Bodies, Units};
use super::prepared::Export;
use super::{faces, solid};
use crate::iges::Document;

use crate::{edit, nasa};

pub(super) fn prepare(job: &Job) -> Result<Export, Error> {
    let (mut notes, mut findings) = (Vec::new(), Vec::new());
    let mut remarks = None;
    let mut document = if job.is_flat() {
        let mut sheet = job.meshed(LineFonts::Drawn)?;
        findings.append(&mut sheet.scene.findings);
        notes.push("the sheet's curves become lines and arcs".into());
        iges_sheet::document(&sheet, job.progress)?
    } else {
        of_model(job, &mut notes, &mut remarks)?
    };
    if job.options.bodies == Bodies::Faces {
        document =
            faces::taken_apart(document, job.options.tolerance, &mut notes, &mut findings, job.progress)?;
    }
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
    remarks.into_iter().for_each(|remarks| remarks.attach(&mut export));
    Ok(export)
}

/// The chosen entities, in the chosen unit.
fn of_model(job: &Job, notes: &mut Vec<String>, remarks: &mut Option<Remarks>) -> Result<Document, Error> {
    let refused = |error: edit::EditError| Error::Refused(error.to_string());
    let mut document = match &job.options.only {
        _ if job.options.bodies == Bodies::Solids => {
            let (document, made) = solid::healed(job)?;
            *remarks = Some(made);
            document
        }
        Some(entities) => edit::extract(job.source.document, entities).map_err(refused)?,
        None => job.source.document.clone(),
    };
    if let Units::Real(unit) = job.units {
        edit::to_real_size(&mut document, unit, notes).map_err(refused)?;
    }
    Ok(document)
}
