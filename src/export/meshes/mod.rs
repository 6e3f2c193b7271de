//! The mesh formats: STL, OBJ, 3MF and glTF.

mod bodies;
mod colour;
pub(super) mod gltf;
mod losses;
mod mtl;
pub(super) mod obj;
mod ordered;
mod placement;
mod shells;
pub(super) mod stl;
pub(super) mod three_mf;
mod triangles;
