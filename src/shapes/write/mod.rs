//! The one way from geometry to entities.
//!
//! An [`Entity`] is a type, a form and parameters. A [`Writer`] adds entities to a document, writes
//! the curves and surfaces that take several, and shares equal matrices, directions and colours.

mod body;
mod curve;
mod entity;
mod facet;
mod note;
mod surface;
#[cfg(test)]
mod tests;
mod topology;

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

pub(crate) use curve::placed_arc;
pub(crate) use entity::Entity;
pub(crate) use facet::{Corner, hidden_edges};
pub(crate) use note::NoteString;
pub(crate) use surface::WrittenSurface;
pub(crate) use topology::{BoundaryPiece, Edge, LoopMember, Oriented};

use crate::iges::{DirectoryEntry, Document, EntityId, Family, Param, form, kind, record};

const PHYSICAL: u8 = 1;
const ANNOTATION: u8 = 1;
const DEFINITION: u8 = 2;
/// The use flag of a curve in a surface's parameters.
pub(crate) const PARAMETRIC: u8 = 5;
const TRANSPARENCY: &str = "TRANSPARENCY";
const PLOTTED: &str = "PLOTTED";

/// The entry of an entity that stands by itself and has no attributes. Adding it gives it its type.
pub(crate) const INDEPENDENT: DirectoryEntry = DirectoryEntry::new(0, 0);
/// The entry of an entity that is only a part of another.
pub(crate) const PART: DirectoryEntry = {
    let mut entry = INDEPENDENT;
    entry.status.subordinate = PHYSICAL;
    entry
};

/// The colours that IGES numbers 1 to 8.
const STANDARD_COLOURS: [[u8; 3]; 8] =
    [[0, 0, 0], [255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 255, 0], [255, 0, 255], [0, 255, 255], [255; 3]];

pub(crate) struct Writer {
    pub(crate) doc: Document,
    /// By the bits of their numbers, as are the directions.
    matrices: FxHashMap<[u64; 12], EntityId>,
    directions: FxHashMap<[u64; 3], EntityId>,
    colours: FxHashMap<([u8; 3], u8), i32>,
    /// The property for each combination of a facet's hidden edges.
    edge_properties: [Option<EntityId>; 16],
}

impl Writer {
    pub(crate) fn new(doc: Document) -> Self {
        Self {
            doc,
            matrices: FxHashMap::default(),
            directions: FxHashMap::default(),
            colours: FxHashMap::default(),
            edge_properties: [None; 16],
        }
    }

    /// Adds `entity` with the attributes of `entry`.
    pub(crate) fn add(&mut self, mut entry: DirectoryEntry, entity: Entity) -> EntityId {
        let Entity { kind, form, mut params } = entity;
        (entry.kind, entry.form) = (kind, form);
        match entry.family() {
            Family::Callout | Family::Hatch => entry.status.usage = ANNOTATION,
            Family::Definition => entry.status.usage = DEFINITION,
            _ => {}
        }
        // Only sizes that are absurdly far apart get here.
        for param in &mut params {
            if matches!(param, Param::Real(real) if !real.is_finite()) {
                *param = Param::Real(0.0);
            }
        }
        self.doc.add(entry, params)
    }

    /// Adds `entity` with a name property, unless `name` is empty.
    pub(crate) fn add_named(&mut self, entry: DirectoryEntry, entity: Entity, name: &str) -> EntityId {
        let property = (!name.is_empty()).then(|| self.add(PART, Entity::name(name)));
        self.add(entry, entity.with_properties(property.as_slice()))
    }

    /// The directory's matrix field for `matrix`.
    pub(crate) fn matrix(&mut self, matrix: &DAffine3) -> i32 {
        if *matrix == DAffine3::IDENTITY {
            return 0;
        }
        let key = matrix.to_cols_array().map(f64::to_bits);
        let id = self.matrices.get(&key).copied().unwrap_or_else(|| {
            let id = self.add(INDEPENDENT, Entity::matrix(matrix));
            self.matrices.insert(key, id);
            id
        });
        id.pointer() as i32
    }

    fn direction(&mut self, direction: DVec3) -> EntityId {
        let direction = direction + DVec3::ZERO; // -0 becomes 0
        let key = direction.to_array().map(f64::to_bits);
        self.directions.get(&key).copied().unwrap_or_else(|| {
            let mut entry = PART;
            entry.status.usage = DEFINITION;
            let id = self.add(entry, Entity::direction(direction));
            self.directions.insert(key, id);
            id
        })
    }

    /// The directory's colour field for `rgb`: a standard colour, or else a pointer to a definition.
    pub(crate) fn colour(&mut self, rgb: [u8; 3]) -> i32 {
        self.translucent(rgb, 0)
    }

    /// As [`Self::colour`]. IGES has no `transparency`, so that percentage is a property of the definition.
    pub(crate) fn translucent(&mut self, rgb: [u8; 3], transparency: u8) -> i32 {
        if let Some(&field) = self.colours.get(&(rgb, transparency)) {
            return field;
        }
        let rounded = rgb.map(|channel| if channel < 128 { 0 } else { 255 });
        let nearest = STANDARD_COLOURS.iter().position(|&colour| colour == rounded).unwrap_or(0) as i32 + 1;
        let field = if rounded == rgb && transparency == 0 {
            nearest
        } else {
            let mut definition =
                Entity::colour(rgb.map(|channel| (f64::from(channel) / 2.55).min(100.0)), "");
            if transparency > 0 {
                let property = self.add(PART, Entity::whole_number(TRANSPARENCY, transparency.into()));
                // The place of the colour's name.
                definition.params.push(Param::Default);
                definition = definition.with_properties(&[property]);
            }
            -(self.add(DirectoryEntry { colour: nearest, ..INDEPENDENT }, definition).pointer() as i32)
        };
        self.colours.insert((rgb, transparency), field);
        field
    }

    /// As [`Entity::level_name`], for a level that is shown but left off plots.
    pub(crate) fn unplotted_level(&mut self, name: &str) -> Entity {
        Entity::level_name(name).with_properties(&[self.add(PART, Entity::whole_number(PLOTTED, 0))])
    }
}

/// The levels that [`Writer::unplotted_level`] named.
pub(crate) fn unplotted_levels(doc: &Document) -> Vec<i32> {
    let names = doc.ids_of_kind(kind::PROPERTY).filter(|&id| doc.entry(id).form == form::LEVEL_FUNCTION);
    names.filter(|&id| whole_number(doc, id, PLOTTED) == Some(0)).map(|id| doc.entry(id).level).collect()
}

/// How much of what lies behind shows through the colour that a directory field names, in percent.
pub(crate) fn transparency(doc: &Document, field: i32) -> u8 {
    let stated = doc.resolve(field.min(0).into()).and_then(|colour| whole_number(doc, colour, TRANSPARENCY));
    stated.unwrap_or(0).clamp(0, 100) as u8
}

/// The value of an entity's property that [`Entity::whole_number`] made.
fn whole_number(doc: &Document, id: EntityId, name: &str) -> Option<i64> {
    let mut data = doc
        .properties_of_form(id, form::GENERIC_DATA)
        .map(|property| doc.record::<record::GenericData>(property));
    data.find(|data| data.name == name)?.values.first()?.as_int()
}

/// The entry for the parts of an entity that has `entry`.
fn part_of(entry: DirectoryEntry) -> DirectoryEntry {
    let mut part = DirectoryEntry { matrix: 0, ..entry };
    part.status.subordinate = PHYSICAL;
    part
}
