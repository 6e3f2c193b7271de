//! Area, volume, centroid, inertia and extreme points of exact faces.
//!
//! By the divergence theorem a solid's integrals are sums over its faces, and by Green's theorem each face's are
//! sums along its boundary. So nothing is triangulated: a [`Region`] keeps the boundary as short polynomial
//! stretches, and from each of their nodes an integral runs straight across the surface's parameters.

mod boundary;
pub(crate) mod lobatto;
mod moments;
mod probe;
mod region;
#[cfg(test)]
mod tests;

pub(crate) use moments::Moments;
pub(crate) use probe::{Contact, Probe, curvatures};
pub(crate) use region::Region;
