//! What a format is given, and the meshes and sheets that it may ask for.

use std::path::Path;

use super::error::Error;
use super::flat;
use super::meshed::Meshed;
use super::options::{Flat, Options, Units};
use super::source::Source;
use super::subset::subset;
use crate::iges::Unit;
use crate::progress::Progress;
use crate::scene;
use crate::scene::Scene;
use crate::sheet::Sheet;

/// Paper shows more of a polygon's corners than shading does.
const FLAT_CHORD_FACTOR: f64 = 0.25;
/// A part that is picked out of a model is on its way to being made, and the model's tolerance would show in its sizes.
const PART_CHORD_FACTOR: f64 = 0.1;

/// One export to be prepared. Nothing is meshed unless the format asks, so one that writes exact shapes
/// takes the document from `source` and pays for no triangle.
pub(super) struct Job<'a> {
    pub(super) source: Source<'a>,
    pub(super) options: &'a Options,
    /// The chosen units, or else the format's own.
    pub(super) units: Units,
    /// Lines that are flat already, such as a section's, to be exported in place of the model.
    pub(super) flat_lines: Option<&'a Sheet>,
    pub(super) progress: &'a Progress,
}

/// What becomes of the line fonts that the file defines.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum LineFonts {
    /// Lines are cut into their dashes.
    Drawn,
    /// Lines stay whole, for a format that names fonts or has none.
    Kept,
}

impl Job<'_> {
    /// Whether a sheet is wanted rather than the model.
    pub(super) fn is_flat(&self) -> bool {
        self.options.flat.is_some() || self.flat_lines.is_some()
    }

    /// The unit that the model is written in.
    pub(super) fn unit(&self) -> Unit {
        self.units.or(self.source.document.global().unit())
    }

    /// The output's numbers for a length of 1 in the model.
    pub(super) fn scale(&self) -> f64 {
        self.units.model_scale(self.source.document.global())
    }

    /// The model, or the one sheet that is wanted.
    pub(super) fn meshed(&self, fonts: LineFonts) -> Result<Meshed, Error> {
        let (scene, unit) = if self.is_flat() {
            let scene = self.sheets(fonts, false)?.swap_remove(0).scene;
            let unit = self.unit_of_sheet(&scene);
            (scene, unit)
        } else {
            let model = scene::build(self.source.document, &self.meshing(fonts, false), self.progress)?;
            (self.source.filter.map(|keeps| subset(&model, keeps)).unwrap_or(model), self.unit())
        };
        let mut meshed = Meshed {
            notes: Vec::new(),
            blanking: self.blanking(&scene),
            document: self.source.document.clone(),
            title: self.source.title.into(),
            scale: self.units.scale(scene.mm_per_unit),
            scene,
            unit,
            is_sheet: self.is_flat(),
        };
        if self.options.to_origin {
            meshed.move_to_origin();
        }
        Ok(meshed)
    }

    /// Why `scene` has no faces, if it is of the whole model and they are blanked.
    pub(super) fn blanking(&self, scene: &Scene) -> Option<String> {
        let is_whole =
            self.options.only.is_none() && self.source.filter.is_none() && self.flat_lines.is_none();
        scene::blanking(self.source.document, scene).filter(|_| is_whole)
    }

    /// At least one sheet, and just one unless `many` are welcome. The first has the model's findings too.
    pub(super) fn sheets(&self, fonts: LineFonts, many: bool) -> Result<Vec<Sheet>, Error> {
        let Self { source, options, progress, .. } = *self;
        if let Some(lines) = self.flat_lines {
            return Ok(vec![lines.clone()]);
        }
        let mut meshing = self.meshing(fonts, true);
        let mut model = scene::build(source.document, &meshing, progress)?;
        let findings = std::mem::take(&mut model.findings);
        let mut sheets = flat::sheets(source, &model, many, options, progress)?;
        // A view that enlarges the model enlarges its error too.
        let error = |Sheet { scene, .. }: &Sheet| scene.tolerance.chord * self.units.scale(scene.mm_per_unit);
        let excess =
            options.tolerance.map(|tolerance| sheets.iter().map(error).fold(0.0, f64::max) / tolerance);
        if let Some(excess) = excess.filter(|&excess| excess > 1.01 && model.placed().next().is_some()) {
            meshing.chord = meshing.chord.map(|chord| chord / excess);
            let finer = scene::build(source.document, &meshing, progress)?;
            sheets = flat::sheets(source, &finer, many, options, progress)?;
        }
        sheets[0].scene.findings.splice(..0, findings);
        Ok(sheets)
    }

    /// A drawing may have a unit of its own.
    pub(super) fn unit_of_sheet(&self, sheet: &Scene) -> Unit {
        let own = Unit::ALL.into_iter().find(|unit| sheet.mm_per_unit == unit.mm());
        let is_view = matches!(self.options.flat, Some(Flat::View(_)));
        own.filter(|_| !is_view).map_or(self.unit(), |own| self.units.or(own))
    }

    /// How the model is walked and meshed.
    pub(super) fn meshing(&self, fonts: LineFonts, is_flat: bool) -> scene::Options {
        scene::Options {
            chord: self.options.tolerance.map(|tolerance| tolerance / self.scale()),
            chord_factor: match self.source.filter {
                _ if is_flat => FLAT_CHORD_FACTOR,
                Some(_) => PART_CHORD_FACTOR,
                None => 1.0,
            },
            angle: self.options.angle.unwrap_or(Options::default_angle(is_flat)).to_radians(),
            folder: self.source.folder.map(Path::to_owned),
            only: self.options.only.clone(),
            keep_line_fonts: fonts == LineFonts::Kept,
            ..scene::Options::default()
        }
    }
}
