//! Lines, circles, planes, cylinders, cones, spheres and tori, told by their shape however a file spells them.
//!
//! A candidate comes from a few points and normals in closed form, is polished by least squares if the points
//! are noisy, and is kept only if the whole shape lies within the tolerance of it.

mod algebra;
mod curve;
mod fit;
mod form;
mod surface;
#[cfg(test)]
mod tests;

pub(crate) use algebra::{Leeway, least_squares};
pub(crate) use curve::{Circle, CurveForm};
pub(crate) use form::FaceForm;
