//! The two subsets, and the entities that each allows.

use std::fmt;

use crate::iges::{form, kind};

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
const TYPES: [i32; 19] = [
    kind::NULL,
    kind::CIRCULAR_ARC,
    kind::COMPOSITE_CURVE,
    kind::CONIC_ARC,
    kind::COPIOUS_DATA,
    kind::LINE,
    kind::POINT,
    kind::MATRIX,
    kind::NURBS_CURVE,
    kind::NURBS_SURFACE,
    kind::BOUNDARY,
    kind::CURVE_ON_SURFACE,
    kind::BOUNDED_SURFACE,
    kind::NOTE,
    kind::SUBFIGURE,
    kind::COLOUR,
    kind::ASSOCIATIVITY,
    kind::PROPERTY,
    kind::SUBFIGURE_INSTANCE,
];

impl Profile {
    /// The looser one first.
    pub(crate) const ALL: [Self; 2] = [Self::Nasa, Self::NurbsOnly];

    pub(super) fn allows_type(self, kind: i32) -> bool {
        TYPES.contains(&kind)
            && (self == Self::Nasa
                || !matches!(
                    kind,
                    kind::CIRCULAR_ARC
                        | kind::COMPOSITE_CURVE
                        | kind::CONIC_ARC
                        | kind::COPIOUS_DATA
                        | kind::LINE
                        | kind::POINT
                        | kind::SUBFIGURE
                        | kind::SUBFIGURE_INSTANCE
                ))
    }

    pub(super) fn allows(self, kind: i32, form: i32) -> bool {
        self.allows_type(kind) && forms(kind).is_none_or(|forms| forms.contains(&form))
    }
}

/// The forms that a type is restricted to, if it is.
pub(super) fn forms(kind: i32) -> Option<&'static [i32]> {
    match kind {
        kind::COPIOUS_DATA => Some(&[1, 2, 3]),
        // IGES 5.1 has no rays or endless lines.
        kind::LINE | kind::NOTE => Some(&[0]),
        kind::MATRIX => Some(&[0, 1]),
        kind::ASSOCIATIVITY => {
            Some(&[form::GROUP, form::PLAIN_GROUP, form::ORDERED_GROUP, form::PLAIN_ORDERED_GROUP])
        }
        kind::PROPERTY => Some(&[form::NAME]),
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
