//! Exact topology: which faces share which edges, and what they enclose. Knows no file format.
//!
//! [`Brep::sew`] resolves each face's `trims` and joins the faces by `sewing`. [`Brep::orient`] then makes bodies
//! of the shells. Nothing here depends on how finely the faces are meshed.

mod build;
mod edge_curve;
mod guard;
pub(crate) mod mass;
mod model;
mod openings;
mod orient;
mod plain;
mod precision;
mod repair;
mod sets;
mod sewing;
mod side;
mod support;
mod table;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod tracing;
mod trims;

pub(crate) use guard::guarded;
pub(crate) use model::{Body, Brep, EdgeKind, Face};
pub(crate) use openings::FreeEdge;
pub(crate) use orient::{Facets, encloses};
pub(crate) use plain::{
    Looks, Occurrence, PlainBody, PlainCurve, PlainEdge, PlainFace, PlainLoop, PlainModel, PlainPart,
    PlainSurface, PlainTrim, Wire,
};
pub(crate) use precision::Precision;
pub(crate) use repair::Repair;
pub(crate) use side::{Side, Station, Trace};
pub(crate) use support::Support;
pub(crate) use table::{CoedgeId, EdgeId, FaceId, Id, LoopId, ShellId, Table, VertexId};
