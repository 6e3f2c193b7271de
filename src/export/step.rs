//! STEP as an export: healed bodies, curves and points, in an assembly of shared parts.

use super::error::Error;
use super::exact::{Exact, Others};
use super::job::Job;
use super::prepared::Export;
use crate::iges::Global;
use crate::step::{self, Header};

pub(super) fn prepare(job: &Job) -> Result<Export, Error> {
    let Exact { model, remarks, .. } = Exact::of(job, Others::Converted)?;
    let field = |number: usize| job.source.document.global().text(number).trim().to_owned();
    let header = Header {
        schema: job.options.schema.unwrap_or_default(),
        name: job.source.title.into(),
        author: field(Global::AUTHOR),
        organisation: field(Global::ORGANISATION),
        system: field(Global::SYSTEM),
        unit: job.unit(),
        scale: job.scale(),
    };
    let mut export = Export::new(move |to| step::write(&model, &header, to.out, to.progress));
    remarks.attach(&mut export);
    Ok(export)
}
