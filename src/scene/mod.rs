//! A document as placed triangles, lines and points, each with its entity.
//!
//! The `assembly` says what is drawn and where, `draw` makes each piece's shapes, and
//! `builder` runs the two, with a `sketch` of each figure. `memory` tells what an edit leaves of those.

mod blanked;
mod builder;
mod draw;
pub(crate) mod exact;
mod marks;
mod mass;
mod memory;
mod model;
mod options;
mod parts;
mod preview;
mod sketch;
#[cfg(test)]
mod tests;

pub(crate) use crate::assembly::{Instance, LineFont, Rgb, Style, style};
pub(crate) use blanked::{blanked, blanking, unblanked};
pub(crate) use builder::{Builder, build};
pub(crate) use mass::mass_properties;
pub(crate) use model::{Item, ItemKind, Legend, Part, Scene, Shape};
pub(crate) use options::Options;
