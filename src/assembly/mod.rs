//! What owns each entity, and what places it.
//!
//! `bond` holds the one rule for what a pointer means. [`Graph`] applies it to the pointers that lead to each entity,
//! for edits, checks and the tree. [`Roots`] applies it in one cheap pass, to find what stands on its own. From
//! there, `walk` follows the pointers down, and gives the [`Assembly`]: all that is drawn, with its place and looks.

pub(crate) mod annotation;
mod bond;
mod build;
mod collector;
mod foreign;
mod graph;
mod instances;
mod model;
mod placing;
mod roots;
pub(crate) mod style;
#[cfg(test)]
mod tests;
mod walk;

pub(crate) use bond::{Bond, Tie};
pub(crate) use build::Scope;
pub(crate) use collector::ExternalFiles;
pub(crate) use graph::Graph;
pub(crate) use model::{Assembly, Figure, Instance, Leaf, MAX_MAGNITUDE, Role, Source};
pub(crate) use roots::Roots;
pub(crate) use style::{LineFont, Rgb, Style};
