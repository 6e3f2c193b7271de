//! Bodies as they leave for another program, in the few kinds of curve and surface that every kernel reads.
//!
//! Whatever is a line, circle, plane, cylinder, cone, sphere or torus becomes that, and the rest become NURBS.
//! Edges have their space curves and, on NURBS, their curves in the surface's parameters.

mod body;
mod curve;
mod facets;
mod frame;
mod model;
mod seam;
mod surface;
mod trim;

pub(crate) use curve::PlainCurve;
pub(crate) use model::{
    Looks, Occurrence, PlainBody, PlainEdge, PlainFace, PlainLoop, PlainModel, PlainPart, PlainSurface,
    PlainTrim, Wire,
};
