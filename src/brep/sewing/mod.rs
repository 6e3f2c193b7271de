//! Finding which sides of faces are one edge, and which corners one vertex.
//!
//! The edges that a B-rep states are taken as they are. Other sides are matched in rounds, the closest first, so
//! that a wide reach only ever sees what a narrow one left open and thin walls do not fuse. Corners merge only as
//! the ends of matched sides.

mod junctions;
mod matching;
mod pairing;
mod rounds;
mod state;
mod twins;

pub(super) use pairing::Partner;
pub(super) use state::{Sewing, State};
