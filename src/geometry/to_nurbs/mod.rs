//! Any curve or surface as NURBS: exactly where the mathematics allows, and else within a tolerance.
//!
//! The result covers the same parameter range as its source. Inside that range only conic arcs run
//! at another speed, and a [`Warp`] says how, so that trimming curves can follow.

mod curve;
mod fit;
mod forms;
mod parts;
mod splines;
mod surface;
#[cfg(test)]
mod tests;
mod warp;

pub(crate) use fit::fit_curve;
use warp::Warp;

use super::{NurbsCurve, NurbsSurface};

/// An error this small beside the shape's size is rounding.
const ROUNDING: f64 = 1e-10;

#[derive(Debug, Clone)]
pub(crate) struct ConvertedCurve {
    /// Clamped at both ends of its range.
    pub(crate) nurbs: NurbsCurve,
    pub(crate) warp: Warp,
    /// The greatest distance from the source that was found; 0 if the conversion is exact.
    pub(crate) error: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct ConvertedSurface {
    pub(crate) nurbs: NurbsSurface,
    pub(crate) warps: [Warp; 2],
    /// The greatest distance from the source that was found; 0 if the conversion is exact.
    pub(crate) error: f64,
}
