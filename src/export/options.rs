//! What the user may choose about an export.

use std::str::FromStr;

use super::plot_options::PlotOptions;
use crate::iges::{EntityId, Global, Unit};
use crate::nasa::Profile;
use crate::scene;
use crate::sheet::{HiddenLines, Projection};
use crate::step::Schema;

/// On paper a circle must look round.
const FLAT_ANGLE: f64 = 5.0;

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Options {
    /// The greatest distance from the true shape, in the output's units.
    pub(crate) tolerance: Option<f64>,
    /// The greatest turn between neighbouring segments, in degrees.
    pub(crate) angle: Option<f64>,
    pub(crate) units: Option<Units>,
    pub(crate) only: Option<Vec<EntityId>>,
    /// Flattens the model. SVG and PDF choose for themselves if it is not given.
    pub(crate) flat: Option<Flat>,
    pub(crate) hidden_lines: HiddenLines,
    pub(crate) plot: PlotOptions,
    pub(crate) normalize: bool,
    pub(crate) profile: Option<Profile>,
    pub(crate) binary: bool,
    /// Moves a mesh so that the lowest corner of its box is the origin.
    pub(crate) to_origin: bool,
    /// Takes blanked entities as if they were not.
    pub(crate) show_blanked: bool,
    pub(crate) schema: Option<Schema>,
    pub(crate) bodies: Bodies,
    /// The widest gap between faces that is closed, in the output's units.
    pub(crate) max_gap: Option<f64>,
    pub(crate) fill_holes: bool,
}

/// How a format that has both holds faces that belong together.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Bodies {
    #[default]
    AsTheyAre,
    Solids,
    Faces,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Flat {
    /// One of the file's drawings, counted from 1.
    Drawing(usize),
    /// A page for each.
    AllDrawings,
    View(Box<Projection>),
    /// The outline of each flat part, for a cutter.
    Outline,
    /// One page of views and figures. The density is in g/cm³.
    Quote {
        density: Option<f64>,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Units {
    /// The numbers as the file has them.
    File,
    /// Real size, with the model space scale applied.
    Real(Unit),
}

/// An option that only some formats take.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Setting {
    Normalize,
    Profile,
    Binary,
    Schema,
    Bodies,
    /// The widest gap, and the filling of holes. Goes with solids too.
    Healing,
    ToOrigin,
    /// Every format takes it, so none lists it.
    ShowBlanked,
    /// The scale, the paper and black ink.
    Plot,
    AllDrawings,
    Quote,
    /// A drawing or a view in place of the model.
    Flat,
    /// Goes with whatever is flat, so no format lists it.
    HiddenLines,
}

impl Options {
    /// Those that have been changed from their defaults.
    pub(super) fn settings(&self) -> impl Iterator<Item = Setting> {
        let all = [
            (Setting::Normalize, self.normalize),
            (Setting::Profile, self.profile.is_some()),
            (Setting::Binary, self.binary),
            (Setting::ToOrigin, self.to_origin),
            (Setting::Schema, self.schema.is_some()),
            (Setting::Bodies, self.bodies != Bodies::AsTheyAre),
            (Setting::Healing, self.max_gap.is_some() || self.fill_holes),
            (Setting::Plot, self.plot != PlotOptions::default()),
            (Setting::AllDrawings, self.flat == Some(Flat::AllDrawings)),
            (Setting::Quote, matches!(self.flat, Some(Flat::Quote { .. }))),
            (Setting::Flat, self.flat.is_some()),
            (Setting::HiddenLines, self.hidden_lines != HiddenLines::Shown),
        ];
        all.into_iter().filter_map(|(setting, is_set)| is_set.then_some(setting))
    }

    /// In degrees.
    pub(crate) fn default_angle(is_flat: bool) -> f64 {
        if is_flat { FLAT_ANGLE } else { scene::Options::default().angle.to_degrees() }
    }
}

impl Units {
    /// The unit that the output is in, if the numbers as they stand are in `own`.
    pub(crate) fn or(self, own: Unit) -> Unit {
        match self {
            Self::File => own,
            Self::Real(unit) => unit,
        }
    }

    /// The output's numbers for a length of 1 that is really `mm_per_unit` millimetres.
    pub(super) fn scale(self, mm_per_unit: f64) -> f64 {
        match self {
            Self::File => 1.0,
            Self::Real(unit) => mm_per_unit / unit.mm(),
        }
    }

    /// The output's numbers for a length of 1 in the model.
    pub(crate) fn model_scale(self, global: &Global) -> f64 {
        self.scale(global.mm_per_unit() / global.scale())
    }
}

impl FromStr for Units {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if text.eq_ignore_ascii_case("file") {
            return Ok(Self::File);
        }
        text.parse().map(Self::Real).map_err(|choices| format!("{choices} or file"))
    }
}
