//! Curves as points within a tolerance.

mod curves;
pub(crate) mod demand;
mod tolerance;

pub(crate) use curves::{
    ALLOWED, CORNER, Sample, Sampler, bend, polyline, sample_between, span_polyline, spread,
};
pub(crate) use tolerance::Tolerance;
