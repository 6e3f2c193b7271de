//! A document as placed triangles, lines and points, each with its entity.
//!
//! `layout` walks the pointers to find what is drawn and where, `draw` makes each piece's shapes, and
//! `builder` runs the two, with a `sketch` of each figure. `memory` tells what an edit leaves of those.

pub(crate) mod annotation;
mod assembly;
mod blanked;
mod builder;
mod draw;
pub(crate) mod exact;
pub(crate) mod layout;
mod mass;
mod memory;
mod model;
mod options;
mod preview;
mod sketch;
pub(crate) mod style;
#[cfg(test)]
mod tests;

pub(crate) use blanked::{blanked, blanking, unblanked};
pub(crate) use builder::{Builder, build};
pub(crate) use mass::mass_properties;
pub(crate) use model::{Instance, Item, ItemKind, Legend, LineFont, Part, Rgb, Scene, Shape, Style};
pub(crate) use options::Options;
