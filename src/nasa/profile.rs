//! The two subsets, and the entities that each allows.

use std::fmt;

/// Which of RP-1338's two subsets a file keeps to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// NASA-IGES: B-splines, lines, arcs, conics, points and subfigures
    Nasa,
    /// NASA-IGES-NURBS-Only: all geometry is B-splines
    NurbsOnly,
}

/// In the order of their sections, from 3.4.1 on.
const TYPES: [i32; 19] =
    [0, 100, 102, 104, 106, 110, 116, 124, 126, 128, 141, 142, 143, 212, 308, 314, 402, 406, 408];

impl Profile {
    /// The looser one first.
    pub(crate) const ALL: [Self; 2] = [Self::Nasa, Self::NurbsOnly];

    pub(super) fn allows_type(self, kind: i32) -> bool {
        TYPES.contains(&kind) && (self == Self::Nasa || !matches!(kind, 100..=116 | 308 | 408))
    }

    pub(super) fn allows(self, kind: i32, form: i32) -> bool {
        self.allows_type(kind) && forms(kind).is_none_or(|forms| forms.contains(&form))
    }
}

/// The forms that a type is restricted to, if it is.
pub(super) fn forms(kind: i32) -> Option<&'static [i32]> {
    match kind {
        106 => Some(&[1, 2, 3]),
        // IGES 5.1 has no rays or endless lines.
        110 | 212 => Some(&[0]),
        124 => Some(&[0, 1]),
        402 => Some(&[1, 7, 14, 15]),
        406 => Some(&[15]),
        _ => None,
    }
}

/// The section that restricts a type, or else the one that lists the types.
pub(super) fn section(kind: i32) -> String {
    TYPES.iter().position(|&known| known == kind).map_or("3.3.1".into(), |place| format!("3.4.{}", place + 1))
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Nasa => "NASA-IGES",
            Self::NurbsOnly => "NASA-IGES-NURBS-Only",
        })
    }
}
