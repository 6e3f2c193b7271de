//! Adding entities: the directory fields that the pieces of one DXF entity share.

use glam::{DAffine3, DVec3};

use super::{Space, Translator};
use crate::dxf::groups::{Group, Position};
use crate::dxf::record::Fields;
use crate::dxf::world_from_entity;
use crate::iges::{DirectoryEntry, EntityId, Param};
use crate::shapes::write::{Entity, PART};

const ANNOTATION: u8 = 1;
const DEFINITION: u8 = 2;

#[derive(Debug, Clone, Copy)]
pub(super) struct Pen {
    pub(super) entry: DirectoryEntry,
    pub(super) at: Option<Position>,
    /// Whether what it draws is listed by the model, layout or block, rather than by another piece.
    is_member: bool,
}

impl Pen {
    /// For what no space lists, such as a colour or a view.
    pub(super) fn plain(at: Option<Position>) -> Self {
        Self { entry: DirectoryEntry::new(0, 0), at, is_member: false }
    }

    pub(super) fn member(space: Space, at: Position) -> Self {
        let mut pen = Self { is_member: true, ..Self::plain(Some(at)) };
        (pen.entry.status.subordinate, pen.entry.status.usage) = match space {
            Space::Model => (0, 0),
            Space::Paper => (1, ANNOTATION),
            Space::Block => (1, DEFINITION),
        };
        pen
    }

    /// For the parts of a piece, which its matrix moves.
    pub(super) fn child(mut self) -> Self {
        self.entry.matrix = 0;
        self.entry.status.subordinate = 1;
        Self { is_member: false, ..self }
    }

    pub(super) fn independent(mut self) -> Self {
        self.entry.status.subordinate = 0;
        self
    }

    pub(super) fn used_as(mut self, usage: u8) -> Self {
        self.entry.status.usage = usage;
        self
    }

    pub(super) fn annotating(self) -> Self {
        self.used_as(ANNOTATION)
    }

    pub(super) fn blanked_if(mut self, blanked: bool) -> Self {
        self.entry.status.blank |= u8::from(blanked);
        self
    }

    /// Linetypes leave text, fills and faces alone.
    pub(super) fn unbroken(mut self) -> Self {
        self.entry.line_font = self.entry.line_font.clamp(0, 1);
        self
    }
}

/// The world from the coordinates of a planar entity.
pub(super) fn plane_of(groups: &[Group]) -> DAffine3 {
    groups.direction(210).map_or(DAffine3::IDENTITY, world_from_entity)
}

impl Translator<'_> {
    pub(super) fn add(&mut self, pen: Pen, entity: Entity) -> EntityId {
        let id = self.writer.add(pen.entry, entity);
        // Matrices and colours come from no record.
        self.places.resize(id.index(), None);
        self.places.push(pen.at);
        if pen.is_member {
            self.scope.members.push(id);
        }
        id
    }

    /// A property for another entity to point to.
    pub(super) fn property(&mut self, form: i32, values: Vec<Param>) -> EntityId {
        self.writer.add(PART, Entity::property(form, values))
    }

    /// A pen that draws in the coordinates that `frame` takes to the world.
    pub(super) fn in_frame(&mut self, mut pen: Pen, mut frame: DAffine3) -> Pen {
        if pen.is_member {
            frame.translation += self.scope.offset;
        }
        pen.entry.matrix = self.writer.matrix(&frame);
        pen
    }

    /// Draws a curve that begins at `start` and, if it has a thickness, the wall that it sweeps.
    pub(super) fn swept(
        &mut self,
        pen: Pen,
        start: DVec3,
        sweep: DVec3,
        mut curve: impl FnMut(&mut Self, Pen) -> EntityId,
    ) {
        curve(self, pen);
        if sweep != DVec3::ZERO {
            let directrix = curve(self, pen.unbroken().child());
            self.add(pen.unbroken(), Entity::extrusion(directrix, start + sweep));
        }
    }
}
