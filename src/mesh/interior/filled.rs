//! What filling a face gives.

use crate::brep::EdgeId;
use crate::mesh::model::Mesh;
use crate::mesh::repair::Repair;

/// A meshed face, wound along Su × Sv.
#[derive(Default)]
pub(in crate::mesh) struct Filled {
    pub(in crate::mesh) mesh: Mesh,
    /// The edges that cross another, which finer sampling may cure.
    pub(in crate::mesh) crossed: Vec<EdgeId>,
    pub(in crate::mesh) repairs: Vec<Repair>,
}
