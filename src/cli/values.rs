//! How the library's choices are spelled on the command line.

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::export;
use crate::export::{FORMATS, Format, Paper};
use crate::geometry::{StandardView, UpAxis};
use crate::measure::parts::MATERIALS;
use crate::nasa::Profile;
#[cfg(feature = "render")]
use crate::render::{Colouring, DisplayMode, Quality};
use crate::sheet::HiddenLines;
use crate::step::Schema;

/// Gives each listed variant its spelling and, after a colon, its help.
macro_rules! spellings {
    ($choice:ident { $($variant:ident = $name:literal $(: $help:literal)?),+ $(,)? }) => {
        impl ValueEnum for $choice {
            fn value_variants<'a>() -> &'a [Self] {
                &[$(Self::$variant),+]
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                let values = [$(PossibleValue::new($name)$(.help($help))?),+];
                Self::value_variants().iter().zip(values).find(|(each, _)| *each == self).map(|(_, value)| value)
            }
        }
    };
}

spellings!(StandardView {
    Iso = "iso",
    Front = "front",
    Back = "back",
    Left = "left",
    Right = "right",
    Top = "top",
    Bottom = "bottom",
});
spellings!(UpAxis { Y = "y", Z = "z" });
spellings!(HiddenLines {
    Shown = "shown": "Drawn like any other",
    Removed = "removed": "Left out",
    Dashed = "dashed": "Drawn dashed",
});
spellings!(Paper { A4 = "a4", A3 = "a3", A2 = "a2", A1 = "a1", A0 = "a0", Letter = "letter", Tabloid = "tabloid" });
spellings!(Schema {
    Ap214 = "ap214": "What nearly every program reads",
    Ap242 = "ap242": "The present standard",
});
spellings!(Profile {
    Nasa = "nasa": "NASA-IGES: B-splines, lines, arcs, conics, points and subfigures",
    NurbsOnly = "nasa-nurbs": "NASA-IGES-NURBS-Only: all geometry is B-splines",
});
#[cfg(feature = "render")]
spellings!(DisplayMode {
    Edges = "edges": "Shaded faces with their edges",
    Shaded = "shaded": "Shaded faces alone",
    Wireframe = "wireframe": "Edges and isolines, hidden ones too",
    HiddenLine = "hidden-line": "Visible edges and silhouettes",
    Xray = "xray": "See-through faces",
});
#[cfg(feature = "render")]
spellings!(Colouring { File = "file", Level = "level", Type = "type" });
#[cfg(feature = "render")]
spellings!(Quality { Coarse = "coarse", Normal = "normal", Fine = "fine", Finest = "finest" });

/// An export format, by any of its extensions.
pub(super) fn format() -> impl TypedValueParser<Value = &'static Format> {
    let spelling =
        |format: &Format| PossibleValue::new(format.extensions[0]).aliases(&format.extensions[1..]);
    PossibleValuesParser::new(FORMATS.iter().map(spelling))
        .try_map(|name| export::format_named(&name).ok_or("there is no such format"))
}

#[derive(clap::Args)]
pub(super) struct Material {
    /// The density, for masses
    #[arg(long, value_name = "G_PER_CM3", value_parser = positive, allow_negative_numbers = true)]
    density: Option<f64>,
    /// Take the typical density of this
    #[arg(long, value_parser = material(), ignore_case = true, conflicts_with = "density")]
    material: Option<f64>,
}

impl Material {
    /// In g/cm³.
    pub(super) fn density(&self) -> Option<f64> {
        self.density.or(self.material)
    }
}

fn material() -> impl TypedValueParser<Value = f64> {
    let density =
        |name: String| MATERIALS.iter().find(|row| row.0.eq_ignore_ascii_case(&name)).map(|row| row.1);
    PossibleValuesParser::new(MATERIALS.map(|row| row.0)).try_map(move |name| density(name).ok_or("unknown"))
}

pub(super) fn positive(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&value: &f64| value > 0.0 && value.is_finite())
        .ok_or("it must be a number above 0")
}
