//! What each entity's parameters are: their names, their kinds, and what pointers may point to.
//!
//! Each type has one layout function that walks its record (see `walk`). Field names, pointers, renumbering,
//! `check`, `diff` and the typed records that readers use (see `typed`) all come from that one walk.

mod annotation;
mod associativities;
mod catalogue;
mod curves;
mod decimal_comma;
mod definitions;
mod elements;
mod field;
mod first_edition;
mod header;
mod pointer;
mod properties;
mod queries;
mod references;
mod solids;
mod surfaces;
mod targets;
mod typed;
mod walk;

pub(crate) use super::kind::{entity_type, form_name, type_name};
pub(crate) use catalogue::{fields, is_understood, layout};
pub(crate) use decimal_comma::decimal_comma;
pub(crate) use field::{Field, FieldKind, LegalRange};
pub(crate) use first_edition::{has_old_layout, short_length};
pub(crate) use header::{BLANK, COLOURS, GLOBAL_FIELDS, HIERARCHY, SUBORDINATE, USAGE, directory_kind};
pub(crate) use pointer::{Choices, Place, Pointer, PointerRule, Reference, Space};
pub(crate) use references::{children, directory_references, pointers, references, unlink};
pub(crate) use walk::RecordLayout;

/// The typed records, as in `let record::Line { start, end } = doc.record(id)`.
pub(crate) mod record {
    pub(crate) use super::queries::SplineAxis;
    pub(crate) use super::typed::{At, Link, Record, Run};
    pub(crate) use super::walk::Count;
    pub(crate) use super::{
        annotation::*, associativities::*, curves::*, definitions::*, elements::*, properties::*, solids::*,
        surfaces::*,
    };
}
