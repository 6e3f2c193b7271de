//! The parts list: each distinct body, with what a shop needs to quote it.

mod axis;
mod corners;
mod grouping;
mod holes;
mod likeness;
mod list;
mod stock;
mod table;
#[cfg(test)]
mod tests;
mod walls;

pub(crate) use corners::Least;
pub(super) use grouping::{Kind, kinds};
pub(crate) use holes::Hole;
pub(crate) use list::{ListedPart, PartsList};
pub(super) use stock::least_box;
pub(crate) use table::{Figures, MATERIALS, figure};
