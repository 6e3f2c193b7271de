//! The description of one parameter.

use std::borrow::Cow;

use super::pointer::{Choices, PointerRule};

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Field {
    /// Counted from 1, as in the standard.
    pub(crate) index: usize,
    /// Empty for the only value in a row. The parts of a point share a name.
    pub(crate) name: Cow<'static, str>,
    pub(crate) kind: FieldKind,
    /// What an empty number stands for.
    pub(crate) default: f64,
    pub(crate) range: LegalRange,
    /// The row of the innermost list that holds the field.
    pub(crate) group: Option<Row>,
    /// The row that holds that list, if lists nest.
    pub(crate) outer: Option<Row>,
}

/// The values that the standard allows a real.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum LegalRange {
    Any,
    /// A size.
    Positive,
    /// A size that may shrink to nothing, such as the top of a cone.
    NotNegative,
    Percentage,
}

impl LegalRange {
    pub(crate) fn contains(self, value: f64) -> bool {
        match self {
            Self::Any => true,
            Self::Positive => value > 0.0,
            Self::NotNegative => value >= 0.0,
            // Some writers round 255 / 2.55 up.
            Self::Percentage => (0.0..=100.001).contains(&value),
        }
    }
}

/// One repetition in a list.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Row {
    /// What one row is, such as `Control point`.
    pub(crate) name: &'static str,
    /// Counted from 1.
    pub(crate) number: usize,
    /// The parameter that holds the number of rows, if one does.
    pub(crate) count: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Axis {
    X,
    Y,
    Z,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum FieldKind {
    Int,
    /// An integer on which the places of later parameters depend.
    Count,
    Choice(Choices),
    Logical,
    /// A number with no unit, such as a knot, a weight or a scale.
    Real,
    Length,
    /// A length squared.
    Area,
    /// One coordinate of a position.
    Point(Axis),
    /// One part of a vector whose length does not matter.
    Direction(Axis),
    /// In radians.
    Angle,
    Degrees,
    Text,
    Pointer(PointerRule),
    /// A value whose kind the schema does not know.
    Any,
}

impl FieldKind {
    /// The power of a change of unit by which the value is multiplied.
    pub(crate) fn length_power(self) -> i32 {
        match self {
            Self::Length | Self::Point(_) => 1,
            Self::Area => 2,
            _ => 0,
        }
    }

    pub(crate) fn is_real(self) -> bool {
        self.length_power() > 0
            || matches!(self, Self::Real | Self::Direction(_) | Self::Angle | Self::Degrees)
    }

    pub(crate) fn is_integer(self) -> bool {
        matches!(self, Self::Int | Self::Count | Self::Choice(_) | Self::Logical | Self::Pointer(_))
    }

    pub(crate) fn axis(self) -> Option<Axis> {
        if let Self::Point(axis) | Self::Direction(axis) = self { Some(axis) } else { None }
    }
}

impl Field {
    /// The full name, such as `Start X`, `Knot 4` or `Edge 2 start vertex`.
    pub(crate) fn label(&self) -> String {
        let rows =
            [self.outer, self.group].into_iter().flatten().map(|row| format!("{} {}", row.name, row.number));
        let name = Some(self.name.to_string()).filter(|name| !name.is_empty());
        let mut label = String::new();
        for mut part in rows.chain(name).chain(self.kind.axis().map(|axis| format!("{axis:?}"))) {
            // Capitals stay on symbols such as X, U0 and `U knot`.
            if !label.is_empty()
                && part.as_bytes().get(1).is_some_and(u8::is_ascii_lowercase)
                && part.is_char_boundary(1)
            {
                part[..1].make_ascii_lowercase();
            }
            label += if label.is_empty() { "" } else { " " };
            label += &part;
        }
        label
    }

    /// The label as it is typed on the command line, such as `start_x`.
    pub(crate) fn key(&self) -> String {
        let label = self.label().to_lowercase();
        label
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()
            .join("_")
    }
}
