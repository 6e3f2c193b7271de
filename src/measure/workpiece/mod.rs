//! Bodies made ready to be measured, and the gauge that finds points on them.

mod booleans;
mod gauge;
mod piece;
mod reading;
mod triangle;

pub(super) use gauge::{Gauge, Touch, furthest_on};
pub(super) use piece::{Facing, Form, checked_moments, perimeter, scales_evenly};
pub(crate) use piece::{Gap, Workpiece};
pub(crate) use reading::Bodies;
pub(super) use reading::{Placed, assembly, bodies_in};
pub(super) use triangle::{closest_on_triangle, spread};
