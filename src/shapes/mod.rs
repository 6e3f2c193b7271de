//! IGES entities read as geometry, each with its own matrices applied. `write` is the way back.

mod brep;
mod conic;
mod curve;
mod element;
mod face;
mod matrix;
mod primitive;
mod reader;
mod results;
mod solid;
mod spline;
mod surface;
mod wire;
pub(crate) mod write;

pub(crate) use element::{Element, Topology, element, node};

pub(crate) use matrix::{MAX_MATRIX_CHAIN, matrix, matrix_chain, matrix_entity};
pub(crate) use reader::{Reader, Shapes, dangling};
pub(crate) use results::Results;
pub(crate) use solid::oriented_members;

use crate::geometry::{Curve, Face, Surface};
use crate::iges::{Document, EntityId, Finding};

pub(crate) fn curve(doc: &Document, id: EntityId) -> Result<Curve, Finding> {
    Shapes::new(doc).reader().curve(id)
}

pub(crate) fn surface(doc: &Document, id: EntityId) -> Result<Surface, Finding> {
    Shapes::new(doc).reader().surface(id)
}

/// For many faces, keep one [`Shapes`]: it reads the lists that they share once.
pub(crate) fn face(doc: &Document, id: EntityId) -> Result<Face, Finding> {
    Shapes::new(doc).reader().face(id)
}
