//! Transformation matrices, and their chains.

use glam::DAffine3;

use crate::iges::{Document, EntityId, kind, record};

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
