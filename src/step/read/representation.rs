//! Representations with their units, each read once, and the matrices that put one into another.

use std::rc::Rc;

use glam::DAffine3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::fields::{Fields, Read};
use super::file::Id;
use super::links::Placing;
use super::reader::{Reader, Units};
use super::report::{Loss, Lost};
use super::schema::Kind;
use super::units::{Context, known_unit};
use crate::iges::Unit;

#[derive(Debug)]
pub(super) struct Representation {
    pub(super) items: Vec<Id>,
    /// The placements among its items.
    placements: FxHashSet<Id>,
    pub(super) context: Option<Id>,
    pub(super) units: Units,
}

pub(super) struct Representations<'a> {
    reader: &'a Reader<'a>,
    /// The document's.
    pub(super) unit: Unit,
    /// What stands in where a context is missing or silent.
    pub(super) usual: Context,
    contexts: FxHashMap<Id, Context>,
    known: FxHashMap<Id, Rc<Representation>>,
    pub(super) losses: Vec<Loss>,
}

impl<'a> Representations<'a> {
    /// The unit of the first shape that holds geometry becomes the document's.
    pub(super) fn new(reader: &'a Reader<'a>) -> Self {
        let file = reader.file;
        let context = |id| {
            let mut fields = reader.open(id, Kind::Representation).ok()?;
            let has_geometry = fields
                .skip(1)
                .ok()?
                .references()
                .ok()?
                .iter()
                .any(|&item| !file.kind(item).is(Kind::Placement));
            fields.reference().ok().filter(|_| has_geometry)
        };
        let contexts = file.all(Kind::Shape).filter_map(context).chain(file.all(Kind::Context));
        let usual = contexts
            .map(|id| reader.context(id))
            .find(|context| context.millimetres.is_some())
            .unwrap_or_default();
        let unit = usual.millimetres.and_then(known_unit).unwrap_or(Unit::Millimetre);
        Self {
            reader,
            unit,
            usual,
            contexts: FxHashMap::default(),
            known: FxHashMap::default(),
            losses: Vec::new(),
        }
    }

    pub(super) fn units(&mut self, context: Option<Id>) -> Units {
        let own = context
            .map(|id| *self.contexts.entry(id).or_insert_with(|| self.reader.context(id)))
            .unwrap_or_default();
        Units {
            length: own.millimetres.or(self.usual.millimetres).unwrap_or(1.0) / self.unit.mm(),
            angle: own.radians.or(self.usual.radians).unwrap_or(1.0),
        }
    }

    /// One that is damaged has the items that could be read.
    pub(super) fn get(&mut self, id: Id) -> Rc<Representation> {
        if let Some(known) = self.known.get(&id) {
            return known.clone();
        }
        let mut listed = Vec::new();
        let context = self.reader.open(id, Kind::Representation).and_then(|mut fields| {
            fields.skip(1)?.each(|member| member.lenient_reference().map(|item| listed.push(item)))?;
            fields.optional_reference()
        });
        let mut lose = |fault| self.losses.push((fault, Lost::PartOf(id)));
        let items: Vec<Id> = listed.into_iter().filter_map(|item| item.map_err(&mut lose).ok()).collect();
        let context = context.map_err(lose).ok().flatten();
        let placements =
            items.iter().copied().filter(|&item| self.reader.file.kind(item).is(Kind::Placement)).collect();
        let representation =
            Rc::new(Representation { items, placements, context, units: self.units(context) });
        self.known.entry(id).or_insert(representation).clone()
    }

    /// From the space of the first representation to that of the second.
    pub(super) fn matrix(&mut self, placing: &Placing) -> Read<DAffine3> {
        let Some(id) = placing.transformation else { return Ok(DAffine3::IDENTITY) };
        let [first, second] = placing.representations.map(|id| self.get(id));
        if self.reader.file.kind(id).is(Kind::Operator) {
            return self.reader.in_units(second.units).placement(id);
        }
        let mut fields = self.reader.open(id, Kind::Transformation)?;
        let mut items = [fields.skip(2)?.reference()?, fields.reference()?];
        let fits = |[a, b]: [Id; 2]| [first.placements.contains(&a), second.placements.contains(&b)];
        // Some writers give the two placements in the other order.
        if fits(items) == [false; 2] && fits([items[1], items[0]]) == [true; 2] {
            items.reverse();
        }
        self.carrying([(items[0], first.units), (items[1], second.units)])
    }

    /// The representation that a mapped item shows, and the matrix from its space to the item's.
    pub(super) fn mapping(&mut self, item: Id, units: Units) -> Read<(Id, DAffine3)> {
        let mut fields = self.reader.open(item, Kind::MappedItem)?;
        let mut map: Fields = self.reader.open(fields.reference()?, Kind::Map)?;
        let (origin, source) = (map.reference()?, map.reference()?);
        let source_units = self.get(source).units;
        Ok((source, self.carrying([(origin, source_units), (fields.reference()?, units)])?))
    }

    /// The motion that takes the first placement to the second.
    fn carrying(&self, placements: [(Id, Units); 2]) -> Read<DAffine3> {
        let [from, to] = placements.map(|(id, units)| self.reader.in_units(units).placement(id));
        Ok(to? * from?.inverse())
    }
}
