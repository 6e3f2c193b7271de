//! IGES entities read as geometry, each with its own matrices applied. `write` is the way back.

mod brep;
mod conic;
mod curve;
mod element;
mod face;
mod primitive;
mod reader;
mod results;
mod solid;
mod spline;
mod surface;
mod wire;
pub(crate) mod write;

pub(crate) use element::{Element, Topology, element, node};
pub(crate) use face::is_face;
pub(crate) use primitive::is_primitive;
pub(crate) use reader::{Reader, Shapes, dangling};
pub(crate) use results::Results;
pub(crate) use solid::oriented_members;

use glam::DAffine3;

use crate::geometry::{Curve, Face, Surface};
use crate::iges::{Document, EntityId, Finding, kind, record};

/// The longest chain of 124 matrices that is followed; a cycle ends here too.
pub(crate) const MAX_MATRIX_CHAIN: usize = 64;

/// The entity's matrix, that one's matrix, and so on. A cycle never ends.
pub(crate) fn matrix_chain(doc: &Document, id: EntityId) -> impl Iterator<Item = EntityId> + '_ {
    let next = |&id: &EntityId| {
        doc.resolve(doc.entry(id).matrix.into()).filter(|&m| doc.entry(m).kind == kind::MATRIX)
    };
    std::iter::successors(next(&id), next)
}

/// From an entity's definition space to its parent's space: its whole chain of 124 matrices.
pub(crate) fn matrix(doc: &Document, id: EntityId) -> DAffine3 {
    let chain = matrix_chain(doc, id).take(MAX_MATRIX_CHAIN);
    chain.map(|id| matrix_alone(doc, id)).reduce(|inner, outer| outer * inner).unwrap_or(DAffine3::IDENTITY)
}

/// What a 124 does, with the chain that it continues into.
pub(crate) fn matrix_entity(doc: &Document, id: EntityId) -> DAffine3 {
    matrix(doc, id) * matrix_alone(doc, id)
}

fn matrix_alone(doc: &Document, id: EntityId) -> DAffine3 {
    doc.record::<record::Matrix>(id).affine()
}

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
