//! A NASA-IGES file in memory. Every change keeps it within the subset.

use std::io::{self, Write};

use super::entity::Record;
use super::{Entity, EntityId, Error, Profile, Unit};
use crate::iges::{DirectoryEntry, Document, Global, Param, kind, params, schema};

const PHYSICAL: u8 = 1;
const LOGICAL: u8 = 2;
const ANNOTATION_USE: u8 = 1;
pub(super) const DEFINITION_USE: u8 = 2;
const PARAMETRIC_USE: u8 = 5;

/// The entities and header of a NASA-IGES file.
///
/// Forms, property flags, subordinate switches and back pointers follow from the entities' data.
#[derive(Debug, Clone)]
pub struct Model {
    pub(super) doc: Document,
}

/// What section 6.2 keeps about the whole model.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Header {
    /// The model's name.
    pub product: String,
    /// The unit of every length.
    pub unit: Unit,
    /// Lengths in the model over real lengths.
    pub scale: f64,
    /// The distance within which points coincide.
    pub resolution: f64,
    /// Who made it.
    pub author: String,
    /// Whom the author works for.
    pub organisation: String,
    /// How many line weights there are, in even steps up to `heaviest_line`.
    pub weight_steps: u32,
    /// The width of a line of the greatest weight.
    pub heaviest_line: f64,
    /// When the file was written, as `YYYYMMDD.HHNNSS`, or with a year of two digits.
    pub written: String,
    /// When the model was last changed, likewise; empty if the file does not say.
    pub modified: String,
    /// About the greatest size of any coordinate; 0 if the file does not say.
    pub max_coordinate: f64,
    /// The version flag of IGES: 9 for 5.1, which RP-1338 is based on, and 11 for 5.3.
    pub version: u8,
}

/// What section 6.1 gives every entity.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Attributes {
    /// The [`Entity::Matrix`] that places it.
    pub matrix: Option<EntityId>,
    /// 0 for none, 1 to 8 for the standard colours, or the negated pointer of an [`Entity::Colour`].
    pub colour: i32,
    /// 0 for none; 1 to 5 for solid, dashed, phantom, centreline and dotted.
    pub line_font: i32,
    /// 0 for the default.
    pub line_weight: i32,
    /// 0 for none.
    pub level: i32,
    /// Whether it is hidden.
    pub blanked: bool,
    /// Up to eight characters.
    pub label: String,
    /// A number that goes with the label.
    pub subscript: i32,
}

impl Model {
    /// A model with no entities.
    pub fn new(unit: Unit) -> Self {
        Self { doc: Document::new(Global::new(unit)) }
    }

    /// The restrictive writer of section 3.2.2.1.
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        self.doc.write(&mut out)
    }

    /// The stricter of the profiles that the model meets; none if a file that was read breaks a rule of both.
    pub fn profile(&self) -> Option<Profile> {
        super::conformance(&self.doc)
    }

    /// The header as it is now.
    pub fn header(&self) -> Header {
        let global = self.doc.global();
        let [product, author, organisation, written, modified] =
            [Global::PRODUCT, Global::AUTHOR, Global::ORGANISATION, Global::DATE, Global::MODIFIED]
                .map(|field| global.text(field).into());
        Header {
            product,
            author,
            organisation,
            unit: global.unit(),
            scale: global.scale(),
            resolution: global.resolution(),
            weight_steps: global.get(Global::WEIGHT_STEPS).as_int().unwrap_or(1).clamp(1, u32::MAX.into())
                as u32,
            heaviest_line: global.get(Global::HEAVIEST_LINE).as_real().unwrap_or(0.0),
            written,
            modified,
            max_coordinate: global.get(Global::MAX_COORDINATE).as_real().unwrap_or(0.0),
            version: global.version() as u8,
        }
    }

    /// Changes no entity: a new unit gives the same numbers another meaning.
    pub fn set_header(&mut self, header: Header) {
        let (old, mut global) = (self.header(), self.doc.global().clone());
        // A field that the file leaves out stays out, unless it is changed.
        let optional = |header: &Header| {
            [
                (Global::RESOLUTION, Param::from(header.resolution)),
                (Global::WEIGHT_STEPS, header.weight_steps.into()),
                (Global::HEAVIEST_LINE, header.heaviest_line.into()),
                (Global::DATE, header.written.as_str().into()),
                (Global::MODIFIED, header.modified.as_str().into()),
                (Global::MAX_COORDINATE, header.max_coordinate.into()),
                (Global::VERSION, u32::from(header.version).into()),
            ]
        };
        let changes = optional(&header).into_iter().zip(optional(&old)).filter(|(new, old)| new != old);
        changes.for_each(|((field, value), _)| global.set(field, value));
        global.set(Global::PRODUCT, header.product);
        global.set_unit(header.unit);
        global.set(Global::SCALE, header.scale);

        global.set(Global::AUTHOR, header.author);
        global.set(Global::ORGANISATION, header.organisation);
        self.doc.set_global(global);
    }

    /// Every entity with its type number, in the file's order.
    pub fn entities(&self) -> impl Iterator<Item = (EntityId, i32)> + '_ {
        self.doc.ids().map(|id| (id, self.doc.entry(id).kind)).filter(|&(_, kind)| kind != kind::NULL)
    }

    /// The entities of one type, such as 128.
    pub fn entities_of_type(&self, kind: i32) -> impl Iterator<Item = EntityId> + '_ {
        self.entities().filter(move |&(_, found)| found == kind).map(|(id, _)| id)
    }

    /// Whether the entity is a part of another, as a bounded surface's own surface is.
    pub fn is_dependent(&self, id: EntityId) -> bool {
        self.doc.entry(id).status.is_physically_dependent()
    }

    /// The entity's data.
    pub fn get(&self, id: EntityId) -> Result<Entity, Error> {
        Entity::read(&self.doc, id)
    }

    /// Adds an entity. Those that it points to must be in the model already.
    pub fn add(&mut self, entity: Entity) -> Result<EntityId, Error> {
        let Record { kind, form, params } = self.record(EntityId::from_index(self.doc.len()), &entity)?;
        let mut entry = DirectoryEntry::new(kind, form);
        entry.status.usage = match kind {
            kind::NOTE => ANNOTATION_USE,
            kind::SUBFIGURE | kind::COLOUR => DEFINITION_USE,
            _ => 0,
        };
        let id = self.doc.add(entry, params);
        self.link(id, &entity);
        Ok(id)
    }

    /// Replaces an entity's data by data of the same type. Its attributes, name and groups stay.
    pub fn set(&mut self, id: EntityId, entity: Entity) -> Result<(), Error> {
        let (Record { kind, form, params }, entry) = (self.record(id, &entity)?, *self.entry(id)?);
        if kind != entry.kind {
            return Err(Error::Entity(id, format!("it is of type {}, not {kind}", entry.kind)));
        }
        let old = self.clone();
        for member in self.doc.group_members(id) {
            self.change_trailing(member, |back, _| back.retain(|&group| group != id));
        }
        let trailing = [self.doc.back_pointers(id), self.doc.properties(id)];
        self.doc.set_entry(id, DirectoryEntry { form, ..entry });
        self.store(id, params, trailing);
        self.link(id, &entity);
        self.carry_over(&old, id)
    }

    /// The entity's colour, level, matrix and the like.
    pub fn attributes(&self, id: EntityId) -> Result<Attributes, Error> {
        let entry = self.entry(id)?;
        Ok(Attributes {
            matrix: self.doc.resolve(entry.matrix.into()),
            colour: entry.colour,
            line_font: entry.line_font,
            line_weight: entry.weight,
            level: entry.level,
            blanked: entry.status.is_blanked(),
            label: entry.label.to_string(),
            subscript: entry.subscript,
        })
    }

    /// Fails for a value that section 6.1 does not allow.
    pub fn set_attributes(&mut self, id: EntityId, attributes: &Attributes) -> Result<(), Error> {
        let Attributes {
            matrix,
            colour,
            line_font,
            line_weight: weight,
            level,
            blanked,
            ref label,
            subscript,
        } = *attributes;
        let mut entry = DirectoryEntry { colour, line_font, weight, level, subscript, ..*self.entry(id)? };
        (entry.label, entry.status.blank) = (label.as_str().into(), blanked.into());
        entry.matrix = matrix.map_or(0, |matrix| matrix.pointer() as i32);
        if matrix.is_some_and(|matrix| self.doc.entry(matrix).kind != kind::MATRIX) {
            return Err(Error::Entity(id, "its matrix must be a transformation matrix".into()));
        }
        if let Some(finding) = super::conformance::of_directory(&self.doc, &entry).pop() {
            return Err(Error::of_finding(id, finding));
        }
        self.doc.set_entry(id, entry);
        Ok(())
    }

    /// The entity's name property, or else the name in its data, or else its label.
    pub fn name(&self, id: EntityId) -> Option<String> {
        self.doc.name(id)
    }

    /// Gives the entity a name property, in place of any that it has.
    pub fn set_name(&mut self, id: EntityId, name: &str) -> Result<(), Error> {
        self.entry(id)?;
        let property = self.add(Entity::Name(name.into()))?;
        self.change_entry(property, |entry| entry.status.subordinate = PHYSICAL);
        self.change_trailing(id, |_, properties| *properties = vec![property]);
        Ok(())
    }

    /// Attaches a note to an entity.
    pub(super) fn annotate(&mut self, id: EntityId, note: EntityId) {
        self.change_trailing(id, |back, _| back.push(note));
    }

    pub(super) fn change_entry(&mut self, id: EntityId, change: impl FnOnce(&mut DirectoryEntry)) {
        let mut entry = *self.doc.entry(id);
        change(&mut entry);
        self.doc.set_entry(id, entry);
    }

    pub(super) fn entry(&self, id: EntityId) -> Result<&DirectoryEntry, Error> {
        Some(self.doc.entry(id))
            .filter(|entry| entry.kind != kind::NULL)
            .ok_or(Error::Entity(id, "there is no such entity".into()))
    }

    fn record(&self, id: EntityId, entity: &Entity) -> Result<Record, Error> {
        for (target, kinds) in entity.pointers() {
            let found = self.entry(target)?.kind;
            if !kinds.is_empty() && !kinds.contains(&found) {
                return Err(Error::Entity(
                    id,
                    format!("it cannot point to {target}, which is of type {found}"),
                ));
            }
        }
        entity.record().map_err(|fault| Error::Entity(id, fault.into()))
    }

    /// Marks what `entity` points to as depending on it.
    fn link(&mut self, id: EntityId, entity: &Entity) {
        let switch = match entity {
            Entity::Group { .. } => LOGICAL,
            Entity::Instance { .. } => 0,
            _ => PHYSICAL,
        };
        for (target, _) in entity.pointers() {
            self.change_entry(target, |entry| entry.status.subordinate |= switch);
        }
        let in_parameter_space = match entity {
            Entity::Boundary { curves, .. } => {
                curves.iter().flat_map(|curve| curve.parameter.clone()).collect()
            }
            Entity::CurveOnSurface { parameter, .. } => Vec::from_iter(*parameter),
            _ => Vec::new(),
        };
        for curve in in_parameter_space {
            self.change_entry(curve, |entry| entry.status.usage = PARAMETRIC_USE);
        }
        if let Entity::Group { members, back_pointers: true, .. } = entity {
            for &member in members {
                self.change_trailing(member, |back, _| back.extend((!back.contains(&id)).then_some(id)));
            }
        }
    }

    /// Changes the back pointers and the properties that trail an entity's own parameters.
    fn change_trailing(&mut self, id: EntityId, change: impl FnOnce(&mut Vec<EntityId>, &mut Vec<EntityId>)) {
        let (mut back, mut properties) = (self.doc.back_pointers(id), self.doc.properties(id));
        change(&mut back, &mut properties);
        let params = self.doc.params(id);
        let mut own = params.to_vec();
        own.resize(schema::layout(&self.doc, id, &params).last_defined, Param::Default);
        self.store(id, own, [back, properties]);
    }

    fn store(&mut self, id: EntityId, mut params: Vec<Param>, [back, properties]: [Vec<EntityId>; 2]) {
        if !back.is_empty() || !properties.is_empty() {
            params.extend(params![back.len(), back, properties.len(), properties]);
        }
        self.doc.set_params(id, params);
    }
}
