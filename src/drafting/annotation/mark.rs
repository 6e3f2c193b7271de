//! What annotation draws.

use crate::drafting::{Ink, PlacedText};
use crate::iges::{EntityId, Finding};

/// What an entity draws, with its own matrix applied.
#[derive(Debug, Default)]
pub(crate) struct Drawn {
    pub(crate) marks: Vec<Mark>,
    pub(crate) findings: Vec<Finding>,
}

#[derive(Debug)]
pub(crate) struct Mark {
    /// The note, leader or witness line whose looks apply if the hierarchy lets them; else the entity itself.
    pub(crate) source: EntityId,
    /// The only view that shows the mark, if it has one of its own.
    pub(crate) view: Option<EntityId>,
    pub(crate) ink: Ink,
    /// If there are any, the ink is their lettering and nothing else.
    pub(crate) texts: Vec<PlacedText>,
}
