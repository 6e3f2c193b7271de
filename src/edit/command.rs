//! The changes that can be asked for.

use super::add::NewEntity;
use super::error::{Edited, ensure_present, subject};
use super::motion::Motion;
use super::restyle::Restyle;
use super::rows::RowChange;
use super::set::{Attribute, Target};
use super::{copy, delete, group, limits, motion, rescale, restyle, rows, set, value};
use crate::iges::{Document, EntityId, Unit};

#[derive(Debug, Clone)]
pub(crate) enum Command {
    /// Puts a typed value into just that field.
    Set(Target, String),
    /// Changes the row that holds this parameter, and the count of its list.
    Row(EntityId, usize, RowChange),
    /// Changes how entities look, and whatever else would keep that from showing.
    Restyle(Vec<EntityId>, Restyle),
    Transform(Vec<EntityId>, Motion),
    Duplicate(Vec<EntityId>),
    Group(Vec<EntityId>, String),
    Ungroup(Vec<EntityId>),
    Delete(Vec<EntityId>),
    Add(NewEntity),
    /// With `rescale` the model keeps its real size; without, its numbers.
    Units {
        unit: Unit,
        rescale: bool,
    },
    Import {
        other: Document,
        name: String,
    },
}

#[derive(Debug, Default)]
pub(crate) struct Outcome {
    /// The new entities that a user would want selected.
    pub(crate) created: Vec<EntityId>,
    /// What else the command did or could not do, as clauses in lower case.
    pub(crate) notes: Vec<String>,
}

impl Command {
    /// What it does, to follow `Undo` or `Cannot`.
    pub(crate) fn title(&self) -> String {
        let verb = match self {
            Self::Set(Target::Start, _) => return "edit the Start section".into(),
            Self::Set(Target::Global(_), _) => return "edit the Global section".into(),
            Self::Add(entity) => return format!("add {}", entity.noun()),
            Self::Units { unit, .. } => return format!("change units to {unit}"),
            Self::Import { name, .. } => return format!("import {name}"),
            Self::Set(Target::Entities(_, Attribute::Name), _) => "rename",
            Self::Set(..) | Self::Row(..) => "edit",
            Self::Restyle(_, Restyle::Colour(_)) => "recolour",
            Self::Restyle(_, Restyle::Level(_)) => "set the level of",
            Self::Restyle(_, Restyle::Blank(true)) => "blank",
            Self::Restyle(_, Restyle::Blank(false)) => "unblank",
            Self::Transform(_, Motion::Move(_)) => "move",
            Self::Transform(_, Motion::Rotate { .. }) => "rotate",
            Self::Transform(_, Motion::Scale { .. }) => "scale",
            Self::Transform(_, Motion::Mirror { .. }) => "mirror",
            Self::Duplicate(_) => "duplicate",
            Self::Group(..) => "group",
            Self::Ungroup(_) => "ungroup",
            Self::Delete(_) => "delete",
        };
        format!("{verb} {}", subject(self.entities().unwrap_or_default()))
    }

    fn entities(&self) -> Option<&[EntityId]> {
        match self {
            Self::Set(Target::Param(id, _), _) | Self::Row(id, ..) => Some(std::slice::from_ref(id)),
            Self::Set(Target::Entities(entities, _), _)
            | Self::Restyle(entities, _)
            | Self::Transform(entities, _)
            | Self::Duplicate(entities)
            | Self::Group(entities, _)
            | Self::Ungroup(entities)
            | Self::Delete(entities) => Some(entities),
            Self::Set(..) | Self::Add(_) | Self::Units { .. } | Self::Import { .. } => None,
        }
    }

    /// Refuses wrong values, quickly enough to run as they are typed. [`Self::apply`] may find more.
    pub(crate) fn vet(&self, doc: &Document) -> Edited {
        self.entities().map_or(Ok(()), |entities| ensure_present(doc, entities))?;
        match self {
            Self::Set(Target::Entities(_, Attribute::Name), name) | Self::Group(_, name) => {
                value::vet_text(doc, name)
            }
            Self::Set(target, text) => set::set(&mut doc.clone(), target, text),
            Self::Transform(_, motion) => motion.vet(),
            Self::Add(entity) => entity.vet(doc),
            _ => Ok(()),
        }
    }

    /// Leaves the document as it was if the command is refused.
    pub(crate) fn apply(&self, doc: &mut Document) -> Edited<Outcome> {
        self.vet(doc)?;
        let (mut edited, mut outcome) = (doc.clone(), Outcome::default());
        self.carry_out(&mut edited, &mut outcome)?;
        // Copies may be of entities that were out of reach before.
        let makes_copies = matches!(self, Self::Duplicate(_) | Self::Import { .. } | Self::Units { .. });
        limits::ensure_within_reach(doc, &edited, makes_copies)?;
        *doc = edited;
        Ok(outcome)
    }

    fn carry_out(&self, doc: &mut Document, Outcome { created, notes }: &mut Outcome) -> Edited {
        match self {
            Self::Set(target, text) => set::set(doc, target, text)?,
            Self::Row(id, index, change) => rows::change(doc, *id, *index, *change)?,
            Self::Restyle(entities, style) => restyle::restyle(doc, entities, *style, notes),
            Self::Transform(entities, motion) => motion::transform(doc, entities, motion, notes)?,
            Self::Duplicate(entities) => *created = copy::duplicate(doc, entities)?,
            Self::Group(entities, name) => created.push(group::group(doc, entities, name)?),
            Self::Ungroup(entities) => group::ungroup(doc, entities)?,
            Self::Delete(entities) => delete::delete(doc, entities, notes),
            Self::Add(entity) => created.push(entity.add_to(doc)),
            Self::Units { unit, rescale } => rescale::change_units(doc, *unit, *rescale, notes)?,
            Self::Import { other, .. } => *created = copy::import(doc, other, notes)?,
        }
        Ok(())
    }
}
