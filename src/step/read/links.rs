//! The records that tie products to their shapes and to each other, indexed by what they point to.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fields::Read;
use super::file::Id;
use super::reader::Reader;
use super::report::Report;
use super::schema::Kind;

type Lists = FxHashMap<Id, Vec<Id>>;

/// A use of one product definition in another.
#[derive(Debug, Clone, Copy)]
pub(super) struct Occurrence {
    pub(super) parent: Id,
    pub(super) child: Id,
}

/// A relationship that puts one representation into another.
#[derive(Debug, Clone, Copy)]
pub(super) struct Placing {
    pub(super) id: Id,
    pub(super) representations: [Id; 2],
    pub(super) transformation: Option<Id>,
    /// The occurrence that it places.
    pub(super) occurrence: Option<Id>,
}

#[derive(Debug, Default)]
pub(super) struct Links {
    /// The representations of each product definition or occurrence.
    pub(super) shapes: Lists,
    /// Those of the aspects of each product definition's shape.
    pub(super) aspects: Lists,
    /// The representations that share each one's space.
    pub(super) related: Lists,
    pub(super) placings: Vec<Placing>,
    /// In the file's order.
    pub(super) occurrences: Vec<(Id, Occurrence)>,
    /// The occurrence that each record stands for, where a style names it as its context.
    pub(super) occurrence_of: FxHashMap<Id, Id>,
    /// The file that holds each product definition's shape.
    pub(super) files: FxHashMap<Id, Id>,
}

impl Links {
    pub(super) fn read(reader: &Reader, report: &mut Report) -> Self {
        let mut links = Self::default();
        type Step = fn(&mut Links, &Reader, Id) -> Read<()>;
        let steps: [(Kind, Step); 6] = [
            (Kind::Occurrence, Self::add_occurrence),
            (Kind::ShapeDefinition, Self::add_shape),
            (Kind::ShapeInContext, Self::add_context),
            (Kind::Relationship, Self::add_relationship),
            (Kind::DocumentedDefinition, Self::add_file),
            (Kind::DocumentReference, Self::add_file),
        ];
        for (kind, add) in steps {
            report.lose(
                reader.file.all(kind).filter_map(|id| Some((add(&mut links, reader, id).err()?, id.into()))),
            );
        }
        links
    }

    fn add_occurrence(&mut self, reader: &Reader, id: Id) -> Read<()> {
        let mut fields = reader.open(id, Kind::Usage)?;
        self.occurrences
            .push((id, Occurrence { parent: fields.skip(3)?.reference()?, child: fields.reference()? }));
        Ok(())
    }

    fn add_shape(&mut self, reader: &Reader, id: Id) -> Read<()> {
        let mut fields = reader.open(id, Kind::ShapeDefinition)?;
        let (property, Some(representation)) = (fields.reference()?, fields.optional_reference()?) else {
            return Ok(());
        };
        let Some(subject) = subject(reader, property)? else { return Ok(()) };
        match reader.file.kind(subject) {
            Kind::Aspect => {
                let whole = self::subject(reader, reader.open(subject, Kind::Aspect)?.skip(2)?.reference()?)?;
                whole
                    .into_iter()
                    .for_each(|whole| self.aspects.entry(whole).or_default().push(representation));
            }
            kind if kind.is(Kind::Definition) => self.shapes.entry(subject).or_default().push(representation),
            Kind::Occurrence => {
                self.shapes.entry(subject).or_default().push(representation);
                self.occurrence_of.extend([(representation, subject), (property, subject)]);
            }
            _ => {}
        }
        Ok(())
    }

    fn add_context(&mut self, reader: &Reader, id: Id) -> Read<()> {
        let mut fields = reader.open(id, Kind::ShapeInContext)?;
        let relationship = fields.reference()?;
        if let Some(occurrence) = subject(reader, fields.reference()?)? {
            self.occurrence_of.extend([(relationship, occurrence), (id, occurrence)]);
        }
        Ok(())
    }

    fn add_relationship(&mut self, reader: &Reader, id: Id) -> Read<()> {
        let mut fields = reader.open(id, Kind::Relationship)?;
        let (Some(first), Some(second)) =
            (fields.skip(2)?.optional_reference()?, fields.optional_reference()?)
        else {
            return Ok(());
        };
        let is_placing = reader.file.kind(id) == Kind::Placing;
        let transformation = is_placing.then(|| reader.open(id, Kind::Placing)?.reference()).transpose()?;
        let occurrence = self.occurrence_of.get(&id).copied();
        if is_placing || occurrence.is_some() {
            self.placings.push(Placing { id, representations: [first, second], transformation, occurrence });
        } else {
            self.related.entry(first).or_default().push(second);
            self.related.entry(second).or_default().push(first);
        }
        Ok(())
    }

    fn add_file(&mut self, reader: &Reader, id: Id) -> Read<()> {
        let kind = reader.file.kind(id);
        let mut fields = reader.open(id, kind)?;
        let (documents, products) = match kind {
            Kind::DocumentReference => (vec![fields.reference()?], fields.skip(1)?.references()?),
            _ => (fields.references()?, vec![id]),
        };
        if let Some(file) =
            documents.into_iter().find(|&document| reader.file.kind(document) == Kind::DocumentFile)
        {
            self.files.extend(products.into_iter().map(|product| (product, file)));
        }
        Ok(())
    }

    /// `seeds`, and the shape representations that are related to them short of those that `is_foreign`.
    pub(super) fn closure(&self, reader: &Reader, seeds: &[Id], is_foreign: impl Fn(Id) -> bool) -> Vec<Id> {
        let mut seen = FxHashSet::default();
        let (mut found, mut done): (Vec<Id>, _) =
            (seeds.iter().copied().filter(|&id| seen.insert(id)).collect(), 0);
        while let Some(&id) = found.get(done) {
            let related = self.related.get(&id).map_or(&[][..], Vec::as_slice);
            if reader.spend(id, related.len()).is_err() {
                break;
            }
            let is_new = |&other: &Id| {
                reader.file.kind(other) == Kind::Shape && !is_foreign(other) && seen.insert(other)
            };
            found.extend(related.iter().copied().filter(is_new));
            done += 1;
        }
        found
    }
}

/// What a property definition is about; none if `property` is something else.
fn subject(reader: &Reader, property: Id) -> Read<Option<Id>> {
    match reader.file.kind(property) {
        Kind::Property => reader.open(property, Kind::Property)?.skip(2)?.optional_reference(),
        _ => Ok(None),
    }
}
