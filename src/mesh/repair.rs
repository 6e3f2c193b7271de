//! What had to be done to get a mesh from a face.

use std::fmt;

use crate::brep;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Repair {
    Trims(brep::Repair),
    Crossing,
    /// The limit on points was reached before the tolerance.
    TooFine,
    Flattened,
    OutlineOnly,
}

impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Trims(repair) => repair.fmt(f),
            Self::Crossing => write!(f, "its trims cross, and were split where they do"),
            Self::TooFine => {
                write!(f, "it reached the limit on points before the tolerance, and is coarser than asked")
            }
            Self::Flattened => {
                write!(f, "its trims enclose no part of the surface; it is drawn flat between its edges")
            }
            Self::OutlineOnly => {
                write!(f, "it encloses no area that could be meshed; only its edges are drawn")
            }
        }
    }
}
