//! What had to be done to a face's trims.

use std::fmt;

use crate::geometry::{TrimSpace, rounded};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Repair {
    /// A loop had a gap this wide.
    Gap(f64),
    /// A loop's pieces were reversed or out of order.
    Order,
    /// A loop's two descriptions lie this far apart, and this one was used.
    Disagreement(f64, TrimSpace),
    /// A loop lies this far from its surface.
    OffSurface(f64),
    /// A loop goes round its surface, and no other goes with it.
    Unclosed,
    /// All of it is no larger than the gaps, and has shrunk to a point.
    Vanished,
}

impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Gap(width) => write!(f, "a trim loop has a gap of {}, which was bridged", rounded(*width)),
            Self::Order => {
                write!(f, "the pieces of a trim loop are reversed or out of order, and were sorted")
            }
            Self::Disagreement(distance, used) => {
                let distance = rounded(*distance);
                let used = if *used == TrimSpace::Model { "model" } else { "parameter" };
                write!(
                    f,
                    "its parameter-space and model-space trims differ by {distance}; the {used}-space one was used"
                )
            }
            Self::Unclosed => write!(
                f,
                "its trims go round the surface and enclose nothing; the surface's own edge closes it"
            ),
            Self::Vanished => write!(f, "it is no larger than the gaps between faces, and was left out"),
            Self::OffSurface(distance) => {
                write!(f, "a trim lies {} from the surface, and was projected onto it", rounded(*distance))
            }
        }
    }
}
