//! The description of one pointer.

use super::targets::Targets;
use crate::iges::{DirectoryField, EntityId};

/// The legal values of an integer, with their meanings.
pub(crate) type Choices = &'static [(i64, &'static str)];

/// Where the coordinates of a physical part lie.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Space {
    /// In the definition space of the entity that points to it, whose matrix therefore moves it.
    Parent,
    /// In the parameters of a surface.
    Parameters,
    /// Where the part's own matrix puts them, as with a trim's surface or what an instance shows.
    Own,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct PointerRule {
    pub(crate) targets: &'static Targets,
    /// The pointer is written negative, and any other value is a plain number.
    pub(crate) negated: bool,
    /// The meanings of those plain numbers; empty if any is legal.
    pub(crate) choices: Choices,
    /// The target is a physical part of the entity.
    pub(crate) owns: bool,
    pub(crate) space: Space,
    /// It may be 0.
    pub(crate) optional: bool,
}

impl PointerRule {
    pub(super) const fn to(targets: &'static Targets) -> Self {
        Self { targets, negated: false, choices: &[], owns: false, space: Space::Parent, optional: false }
    }

    pub(super) const fn part(targets: &'static Targets) -> Self {
        Self { owns: true, ..Self::to(targets) }
    }

    pub(super) const fn lying_in(self, space: Space) -> Self {
        Self { space, ..self }
    }

    pub(super) const fn optional(self) -> Self {
        Self { optional: true, ..self }
    }

    pub(super) const fn or_number(self, choices: Choices) -> Self {
        Self { negated: true, optional: true, choices, ..self }
    }

    /// Whether a field with this rule and value points somewhere.
    pub(crate) fn is_pointer(&self, value: i64) -> bool {
        if self.negated { value < 0 } else { value != 0 }
    }
}

/// Where in an entity a pointer is. The numbers are parameter indices.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    Directory(DirectoryField),
    /// Among the entity's own parameters.
    Param(usize),
    /// In the first trailing group.
    BackPointer(usize),
    /// In the second trailing group.
    Property(usize),
}

/// A pointer as it is written, which may lead nowhere.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Reference {
    pub(crate) place: Place,
    pub(crate) value: i64,
    pub(crate) rule: PointerRule,
}

/// A pointer that leads to an entity.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Pointer {
    pub(crate) place: Place,
    pub(crate) target: EntityId,
    /// The target is a physical part of the entity. Never so for directory fields and trailing groups.
    pub(crate) owns: bool,
    pub(crate) space: Space,
}

impl Place {
    /// The parameter index, unless the pointer is in the directory.
    pub(crate) fn index(self) -> Option<usize> {
        match self {
            Self::Directory(_) => None,
            Self::Param(index) | Self::BackPointer(index) | Self::Property(index) => Some(index),
        }
    }
}
