//! What each entity's parameters are: their names, their kinds, and what pointers may point to.
//!
//! Each type has one layout function that walks its record (see `walk`). Field names, pointers,
//! renumbering, `check` and `diff` all come from that one walk.

mod annotation;
mod associativities;
mod catalogue;
mod curves;
mod definitions;
mod elements;
mod field;
mod first_edition;
mod header;
mod properties;
mod references;
mod solids;
mod surfaces;
mod targets;
mod used_by;
mod walk;

pub(crate) use super::kind::{entity_type, form_name, type_name};
pub(crate) use catalogue::is_understood;
pub(crate) use field::{Choices, Field, FieldKind, PointerRule};
pub(crate) use first_edition::has_old_layout;
pub(crate) use header::{
    BLANK, COLOURS, GLOBAL_FIELDS, HIERARCHY, SUBORDINATE, USAGE, VERSIONS, directory_kind,
};
pub(super) use references::targets_where;
pub(crate) use references::{
    Place, Pointer, Reference, children, directory_references, pointers, references, unlink,
};
pub(crate) use targets::Targets;
pub(super) use used_by::Latest as LatestUsers;
pub(crate) use used_by::UsedBy;
pub(crate) use walk::{Layout, decimal_comma, fields, layout};
