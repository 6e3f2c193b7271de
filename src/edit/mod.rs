//! Changes to a document, each of which leaves its pointers, counts and flags consistent.

mod add;
mod address;
mod command;
mod copy;
mod delete;
mod displace;
mod error;
mod extract;
mod group;
mod history;
mod limits;
mod motion;
mod name;
mod pointers;
#[cfg(test)]
mod random_tests;
mod rescale;
mod restyle;
mod rows;
mod set;
mod unshare;
mod value;

pub(crate) use add::NewEntity;
pub(crate) use address::{parse_entities, parse_target};
pub(crate) use command::{Command, Outcome};
pub(crate) use error::{EditError, subject};
pub(crate) use extract::extract;
pub(crate) use history::History;
pub(crate) use motion::Motion;
pub(crate) use rescale::to_real_size;
pub(crate) use restyle::{Colour, Restyle};
pub(crate) use rows::RowChange;
pub(crate) use set::{Attribute, Flag, Target};
pub(crate) use value::{parse_level, parse_real};
