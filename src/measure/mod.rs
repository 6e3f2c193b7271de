//! Lengths, angles, areas, volumes and sections; parts lists, outlines and comparisons of shape.
//!
//! A mesh only says where to look. Values come from the exact faces of `brep`: one at a time as a `patch` under
//! the pointer, or a body at a time as a `workpiece`. Where there are none, as on a Boolean result, they come from
//! the mesh and are marked inexact.

mod arcs;
pub(crate) mod compare;
mod distance;
mod edge;
mod explosion;
mod least;
pub(crate) mod maps;
mod operands;
pub(crate) mod parts;
mod patch;
mod path;
mod placed_scene;
mod profile;
mod report;
mod section;
mod subject;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod totals;
mod workpiece;

pub(crate) use edge::{Edge, Wire};
pub(crate) use explosion::Explosion;
pub(crate) use patch::Patch;
pub(crate) use placed_scene::{PlacedScene, Spot};
pub(crate) use profile::{ProfileError, profiles};
pub(crate) use report::{Reading, Report, Value, report};
pub(crate) use section::{Section, SectionOutline};
pub(crate) use subject::Subject;
pub(crate) use totals::{Chosen, Totals};
pub(crate) use workpiece::{Bodies, Gap, Workpiece};
