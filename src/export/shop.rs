//! Sheets that are made from a model's bodies rather than from a view of it: cut outlines, and the page for a quote.

use super::error::Error;
use super::job::{Job, LineFonts};
use super::options::{Flat, Units};
use super::quote;
use crate::iges::Finding;
use crate::measure::parts::{Figures, PartsList};
use crate::measure::{self, Bodies};
use crate::scene::{self, exact::Healing};
use crate::sheet::Sheet;

pub(super) struct Made {
    pub(super) sheet: Sheet,
    pub(super) notes: Vec<String>,
    pub(super) findings: Vec<Finding>,
}

/// None unless such a sheet is wanted.
pub(super) fn sheet(job: &Job) -> Result<Option<Made>, Error> {
    let Job { source, options, progress, .. } = *job;
    let Some(wanted @ (Flat::Outline | Flat::Quote { .. })) = &options.flat else { return Ok(None) };
    let meshing = job.meshing(LineFonts::Kept, true);
    let mut bodies =
        Bodies::read(source.document, options.only.as_deref(), source.folder, &Healing::default(), progress)?;
    let findings = std::mem::take(&mut bodies.findings);
    let (sheet, notes) = if let Flat::Quote { density } = *wanted {
        let list = PartsList::new(bodies, source.title, progress)?;
        if list.parts.is_empty() {
            return Err(Error::Refused("there are no faces or solids to quote".into()));
        }
        let unit = options.units.unwrap_or(Units::File).or(source.document.global().unit());
        let figures = list.figures(Figures::usual_unit(unit), density);
        let model = scene::build(source.document, &meshing, progress)?;
        (quote::sheet(&model, &list, figures, source.title, progress)?, Vec::new())
    } else {
        let profiles = measure::profiles(bodies, source.title, meshing.chord, progress)?;
        (Sheet { scene: profiles.scene, size: None, name: source.title.into() }, profiles.notes)
    };
    Ok(Some(Made { sheet, notes, findings }))
}
