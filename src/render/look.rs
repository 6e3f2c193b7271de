//! The user's choices about how a picture looks.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Look {
    pub(crate) mode: DisplayMode,
    pub(crate) colouring: Colouring,
    pub(crate) silhouettes: bool,
    /// Marks edges that have a face on one side only.
    pub(crate) open_edges: bool,
    /// Tints the inner side of faces.
    pub(crate) back_faces: bool,
    pub(crate) zebra: bool,
    /// Whether the background is dark. In the window it follows the theme.
    #[serde(skip)]
    pub(crate) dark: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum DisplayMode {
    /// Shaded faces with their edges
    #[default]
    Edges,
    /// Shaded faces alone
    Shaded,
    /// Edges and isolines, hidden ones too
    Wireframe,
    /// Visible edges and silhouettes
    HiddenLine,
    /// See-through faces
    Xray,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Colouring {
    #[default]
    File,
    Level,
    Type,
    Problem,
}

/// How finely shapes are meshed for display.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Quality {
    Coarse,
    #[default]
    Normal,
    Fine,
    Finest,
}

impl Default for Look {
    fn default() -> Self {
        Self {
            mode: DisplayMode::default(),
            colouring: Colouring::default(),
            silhouettes: true,
            open_edges: false,
            back_faces: false,
            zebra: false,
            dark: false,
        }
    }
}

impl DisplayMode {
    pub(crate) const ALL: [Self; 5] =
        [Self::Edges, Self::Shaded, Self::Wireframe, Self::HiddenLine, Self::Xray];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Edges => "Shaded with edges",
            Self::Shaded => "Shaded",
            Self::Wireframe => "Wireframe",
            Self::HiddenLine => "Hidden line",
            Self::Xray => "X-ray",
        }
    }

    /// Whether edges are seen against lit faces rather than against the background.
    pub(super) fn is_solid(self) -> bool {
        matches!(self, Self::Edges | Self::Shaded)
    }
}

impl Colouring {
    pub(crate) const ALL: [Self; 4] = [Self::File, Self::Level, Self::Type, Self::Problem];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::File => "File's colours",
            Self::Level => "By level",
            Self::Type => "By entity type",
            Self::Problem => "By problem",
        }
    }
}

impl Quality {
    pub(crate) const ALL: [Self; 4] = [Self::Coarse, Self::Normal, Self::Fine, Self::Finest];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Coarse => "Coarse",
            Self::Normal => "Normal",
            Self::Fine => "Fine",
            Self::Finest => "Finest",
        }
    }

    /// What the default chord tolerance is multiplied by.
    pub(crate) fn chord_factor(self) -> f64 {
        match self {
            Self::Coarse => 2.0,
            Self::Normal => 0.4,
            Self::Fine => 0.1,
            Self::Finest => 0.02,
        }
    }

    /// The greatest turn between neighbouring segments, in radians.
    pub(crate) fn angle(self) -> f64 {
        f64::to_radians(match self {
            Self::Coarse => 30.0,
            Self::Normal => 15.0,
            Self::Fine => 8.0,
            Self::Finest => 4.0,
        })
    }
}
