//! What a pointer says about who owns its target. Pointers decide that, since the status flags are often wrong.

use crate::iges::schema::{Place, Pointer, Reference, Space};
use crate::iges::{DirectoryEntry, DirectoryField, Family, form, kind};

/// How a record holds a pointer, whatever that leads to. The closest tie comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tie {
    /// As a physical part that the entity's matrix moves.
    Part,
    /// As a physical part that lies in the parameters of a surface.
    PartInParameters,
    /// As a physical part that lies in a space of its own: a trim's surface, or what an instance shows.
    PartElsewhere,
    Matrix,
    /// As any other of its parameters.
    Parameter,
    BackPointer,
    /// As a property, or in any other directory field.
    Attribute,
}

/// What an entity is to one that points to it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Bond {
    /// It is never drawn on its own.
    Part,
    /// It is a part if it is flagged as physically dependent. Otherwise it is also in the model in its own right.
    Shared,
    /// It is listed, as by a group, which moves it only if it is flagged as physically dependent.
    Member,
    Reference,
}

impl Tie {
    fn new(place: Place, owns: bool, space: Space) -> Self {
        match (place, space) {
            (Place::Param(_), _) if !owns => Self::Parameter,
            (Place::Param(_), Space::Parent) => Self::Part,
            (Place::Param(_), Space::Parameters) => Self::PartInParameters,
            (Place::Param(_), Space::Own) => Self::PartElsewhere,
            (Place::Directory(DirectoryField::Matrix), _) => Self::Matrix,
            (Place::BackPointer(_), _) => Self::BackPointer,
            (Place::Directory(_) | Place::Property(_), _) => Self::Attribute,
        }
    }

    pub(crate) fn of(pointer: &Pointer) -> Self {
        Self::new(pointer.place, pointer.owns, pointer.space)
    }

    pub(super) fn of_reference(reference: &Reference) -> Self {
        Self::new(reference.place, reference.rule.owns, reference.rule.space)
    }

    /// Whether the user is made from the target.
    pub(crate) fn is_physical(self) -> bool {
        self <= Self::PartElsewhere
    }

    pub(crate) fn bond(self, user: &DirectoryEntry, target: &DirectoryEntry) -> Bond {
        match self {
            Self::Matrix | Self::Attribute => Bond::Reference,
            Self::BackPointer if target.kind == kind::NOTE && user.is_placed() => Bond::Shared,
            Self::BackPointer => Bond::Reference,
            Self::Parameter => match (user.kind, user.form) {
                (kind::ASSOCIATIVITY, form::SINGLE_PARENT) if target.kind == kind::PLANE => Bond::Part,
                _ if user.has_members() || user.kind == kind::DRAWING => Bond::Member,
                _ if user.is_macro_instance() => Bond::Shared,
                _ => Bond::Reference,
            },
            _ => match (user.family(), user.kind) {
                (Family::Callout | Family::Hatch, _) if !target.is_drafting() => Bond::Shared,
                (
                    _,
                    kind::NODAL_DISPLACEMENTS
                    | kind::NODAL_RESULTS
                    | kind::ELEMENT_RESULTS
                    | kind::ASSOCIATIVITY,
                ) if !target.is_drafting() => Bond::Reference,
                (Family::Flash, _)
                | (_, kind::OFFSET_CURVE | kind::CONNECT_POINT | kind::DRAWING)
                | (_, kind::RECTANGULAR_ARRAY | kind::CIRCULAR_ARRAY) => Bond::Shared,
                _ => Bond::Part,
            },
        }
    }
}

impl Bond {
    /// Whether it keeps `target` from being drawn on its own.
    pub(crate) fn owns(self, target: &DirectoryEntry) -> bool {
        self == Self::Part || self == Self::Shared && target.status.is_physically_dependent()
    }
}
