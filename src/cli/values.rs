//! How the library's choices are spelled on the command line.

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::export;
use crate::export::{FORMATS, Format, Paper};
use crate::geometry::{StandardView, UpAxis};
use crate::nasa::Profile;
#[cfg(feature = "render")]
use crate::render::{Colouring, DisplayMode, Quality};
use crate::sheet::HiddenLines;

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
