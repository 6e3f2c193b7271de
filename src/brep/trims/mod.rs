//! Resolving a face's trims: which curves to trust, seams, poles, missing outer loops, and which side to keep.

mod boundary;
mod choice;
mod closing;
mod lifted;
mod nesting;
mod placing;
mod projected;

pub(super) use boundary::{Boundary, trace_all};
pub(super) use nesting::enclosing;
