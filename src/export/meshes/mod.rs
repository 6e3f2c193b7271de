//! The mesh formats: STL, OBJ, 3MF and glTF.

mod bodies;
mod colour;
pub(super) mod gltf;
mod losses;
pub(super) mod obj;
mod ordered;
mod placement;
pub(super) mod stl;
pub(super) mod three_mf;
mod triangles;
