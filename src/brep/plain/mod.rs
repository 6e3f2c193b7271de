//! Bodies as they leave for another program, in the few kinds of curve and surface that every kernel reads.
//!
//! Whatever is a line, circle, plane, cylinder, cone, sphere or torus becomes that, and the rest become NURBS.
//! Edges have only their space curves, which is all that STEP and IGES solids ask for.

mod body;
mod curve;
mod facets;
mod frame;
mod model;
mod seam;
mod surface;

pub(crate) use curve::PlainCurve;
pub(crate) use model::{
    Looks, Occurrence, PlainBody, PlainEdge, PlainFace, PlainLoop, PlainModel, PlainPart, PlainSurface, Wire,
};
