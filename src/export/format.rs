//! What is known of a format that can be written.

use super::error::Error;
use super::job::Job;
use super::options::{Bodies, Options, Setting, Units};
use super::prepared::Export;
use super::shop;
use super::source::Source;
use crate::iges::kind;
use crate::progress::Progress;
use crate::scene::{self, Scene};
use crate::sheet::Sheet;

/// A row of the table of formats.
#[derive(Debug)]
pub(crate) struct Format {
    pub(crate) name: &'static str,
    /// The usual one is first.
    pub(crate) extensions: &'static [&'static str],
    /// What it is good for, in a line.
    pub(crate) summary: &'static str,
    pub(crate) content: Content,
    /// Unless others are chosen.
    pub(super) units: Units,
    /// What it takes besides the tolerance, the angle, the units and the choice of entities.
    pub(super) settings: &'static [Setting],
    pub(super) prepare: fn(&Job) -> Result<Export, Error>,
}

/// What a format holds of a model.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    /// Triangles, and perhaps lines and points.
    Mesh,
    /// Nothing but lines on paper.
    Plot,
    /// Arcs, lines and text as they are, and faces as triangles.
    Drawing,
    /// The exact curves and surfaces.
    Exact,
}

impl PartialEq for Format {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Format {
    pub(crate) fn takes(&self, setting: Setting) -> bool {
        self.settings.contains(&setting)
    }

    pub(crate) fn is_plot(&self) -> bool {
        self.content == Content::Plot
    }

    pub(crate) fn units(&self, chosen: Option<Units>) -> Units {
        chosen.unwrap_or(self.units)
    }

    /// Whether it sews faces into bodies with these options, and so has a report.
    pub(crate) fn heals(&self, options: &Options) -> bool {
        self.takes(Setting::Healing) || self.takes(Setting::Bodies) && options.bodies == Bodies::Solids
    }

    /// The first of `options` that this format would ignore in silence.
    pub(crate) fn misplaced(&self, options: &Options) -> Option<Setting> {
        let applies = |setting| match setting {
            Setting::HiddenLines => self.is_plot() || options.flat.is_some(),
            Setting::Healing => self.heals(options),
            _ => self.takes(setting),
        };
        options.settings().find(|&setting| !applies(setting))
    }

    /// Does all the work but the writing.
    pub(crate) fn export(
        &self,
        source: Source,
        options: &Options,
        progress: &Progress,
    ) -> Result<Export, Error> {
        if let Some(setting) = self.misplaced(options) {
            return Err(Error::Misplaced { setting, format: self.name });
        }
        if let Some(&absent) =
            options.only.iter().flatten().find(|&&id| source.document.entry(id).kind == kind::NULL)
        {
            return Err(Error::NoEntity(absent));
        }
        let unblanked = options.show_blanked.then(|| scene::unblanked(source.document));
        let source = Source { document: unblanked.as_ref().unwrap_or(source.document), ..source };
        let job = Job { source, options, units: self.units(options.units), flat_lines: None, progress };
        let Some(made) = shop::sheet(&job)? else { return (self.prepare)(&job) };
        let mut export = (self.prepare)(&Job { flat_lines: Some(&made.sheet), ..job })?;
        export.notes.extend(made.notes);
        export.findings.extend(made.findings);
        Ok(export)
    }

    /// Exports lines that are already flat, such as the outline of a section.
    pub(crate) fn export_flat(
        &self,
        source: Source,
        lines: &Scene,
        progress: &Progress,
    ) -> Result<Export, Error> {
        if !self.takes(Setting::Flat) {
            return Err(Error::Refused(format!("{} cannot hold a flat drawing", self.name)));
        }
        let options = &Options::default();
        let lines = &Sheet { scene: lines.clone(), size: None, name: source.title.into() };
        (self.prepare)(&Job { source, options, units: self.units, flat_lines: Some(lines), progress })
    }
}
