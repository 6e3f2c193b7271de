//! What to build, and how finely.

use std::path::PathBuf;

use crate::assembly::{Assembly, ExternalFiles, Roots, Scope};
use crate::iges::{Code, Document, EntityId, Finding};
use crate::mesh::Tolerance;

/// The default chord tolerance, as a share of the model's diagonal.
const DEFAULT_CHORD: f64 = 1e-3;
/// No body or curve is drawn more coarsely by default than this share of its own size, however large the model.
const OWN_CHORD: f64 = 1.5e-3;
/// The finest chord tolerance, as a share of the largest entity's diagonal.
const FINEST_CHORD: f64 = 1e-6;
/// The coarsest, as a multiple of the model's diagonal. Beyond it nothing changes, and lengths in chords would vanish.
const COARSEST_CHORD: f64 = 1e6;
/// The range of the angle tolerance, in degrees.
const ANGLES: [f64; 2] = [0.5, 60.0];

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Options {
    /// The greatest distance from the true shape, in the file's units.
    pub(crate) chord: Option<f64>,
    /// Scales the default chord, if none is given.
    pub(crate) chord_factor: f64,
    /// The greatest turn between neighbouring segments, in radians.
    pub(crate) angle: f64,
    /// Where external references are looked for; with none, they are not followed.
    pub(crate) folder: Option<PathBuf>,
    /// Draws these in place of the model, each where its owners put it.
    pub(crate) only: Option<Vec<EntityId>>,
    /// Leaves lines whole whose font the file defines, for formats that can name the font.
    pub(crate) keep_line_fonts: bool,
    /// How many grid points the faces may have together, beyond the few that each always may.
    pub(crate) max_points: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            chord: None,
            chord_factor: 1.0,
            angle: 15_f64.to_radians(),
            folder: None,
            only: None,
            keep_line_fonts: false,
            max_points: 8_000_000,
        }
    }
}

impl Options {
    pub(super) fn assembly(&self, doc: &Document, roots: &Roots, files: &mut dyn ExternalFiles) -> Assembly {
        Assembly::new(
            doc,
            self.only.as_deref().map_or(Scope::Model(roots), Scope::Only),
            self.folder.as_deref(),
            files,
        )
    }

    /// A corner shows far more on a line than on a shaded face, so curves get a finer default.
    pub(super) fn curve_chord(&self, chord: f64) -> f64 {
        if self.chord.is_some() { chord } else { chord / 10.0 }
    }

    /// The share of its own size that each shape is held to as well; none if the chord is given.
    pub(super) fn own_share(&self) -> Option<f64> {
        self.chord.is_none().then_some(OWN_CHORD * self.chord_factor)
    }

    /// The tolerance for a model and its largest entity of these diagonals; with a warning if a limit changed it.
    pub(super) fn tolerance(&self, diagonal: f64, largest: f64) -> (Tolerance, Option<Finding>) {
        let wanted =
            self.chord.unwrap_or(diagonal * DEFAULT_CHORD * self.chord_factor).min(diagonal * COARSEST_CHORD);
        let [least, most] = ANGLES.map(f64::to_radians);
        let tolerance =
            Tolerance { chord: wanted.max(largest * FINEST_CHORD), angle: self.angle.max(least).min(most) };
        let message = if tolerance.chord > wanted {
            Some(format!(
                "the tolerance was raised to its limit, {FINEST_CHORD:e} of the largest entity's size"
            ))
        } else {
            (self.angle < least).then(|| format!("the angle was raised to its limit, {}°", ANGLES[0]))
        };
        (tolerance, message.map(|message| Finding::new(Code::ToleranceLimit, message)))
    }
}
