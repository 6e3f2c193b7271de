//! The file's parts: what each holds, and which others it places.
//!
//! A part is a product definition with all the representations that share its space, or else a
//! representation that something places and no product owns.

use glam::DAffine3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::fields::{Fields, Read};
use super::file::Id;
use super::links::{Links, Occurrence, Placing};
use super::reader::{Reader, Units, meaningful};
use super::report::Report;
use super::representation::Representations;
use super::schema::Kind;

/// What each item of a part counts for against the limit on work, in bytes.
const COST: usize = 16;

#[derive(Debug, Clone, Copy)]
pub(super) struct Item {
    pub(super) id: Id,
    pub(super) representation: Id,
    pub(super) units: Units,
}

#[derive(Debug)]
pub(super) struct Part {
    pub(super) record: Id,
    pub(super) name: String,
    pub(super) items: Vec<Item>,
    /// Callouts, and annotation that is in none.
    pub(super) annotation: Vec<Item>,
    pub(super) placements: Vec<Placement>,
    /// The file that holds its shape, if this one does not.
    pub(super) file: Option<String>,
}

#[derive(Debug)]
pub(super) struct Placement {
    /// An occurrence, or else the mapped item or the relationship.
    pub(super) record: Id,
    /// The mapped item, which may have a style; else the record again.
    pub(super) item: Id,
    pub(super) part: usize,
    pub(super) matrix: DAffine3,
    pub(super) name: String,
}

#[derive(Debug, Default)]
pub(super) struct Assembly {
    pub(super) parts: Vec<Part>,
    /// The parts that nothing places.
    pub(super) roots: Vec<usize>,
    /// The placement that each record stands for, where a style names it as its context.
    pub(super) placement_of: FxHashMap<Id, Id>,
}

struct Builder<'a, 'r> {
    reader: &'a Reader<'a>,
    links: &'a Links,
    representations: &'r mut Representations<'a>,
    report: &'r mut Report,
    parts: Vec<Part>,
    /// Each part's representations.
    spaces: Vec<Vec<Id>>,
    /// The part that each product definition or representation belongs to.
    owners: FxHashMap<Id, usize>,
    /// The representations that products name as their own.
    claimed: FxHashSet<Id>,
    placed: FxHashSet<Id>,
}

impl Assembly {
    pub(super) fn read<'a>(
        reader: &'a Reader<'a>,
        links: &'a Links,
        representations: &mut Representations<'a>,
        report: &mut Report,
    ) -> Self {
        let definitions: Vec<Id> = reader.file.all(Kind::Definition).collect();
        let claimed = definitions.iter().filter_map(|id| links.shapes.get(id)).flatten().copied().collect();
        let (owners, placed) = Default::default();
        let mut builder = Builder {
            reader,
            links,
            representations,
            report,
            parts: Vec::new(),
            spaces: Vec::new(),
            owners,
            claimed,
            placed,
        };
        for id in definitions {
            builder.add_part(
                id,
                product_name(reader, id).unwrap_or_default(),
                links.shapes.get(&id).map_or(&[], Vec::as_slice),
            );
        }
        let occurrences: FxHashMap<Id, Occurrence> = links.occurrences.iter().copied().collect();
        for placing in &links.placings {
            let placed =
                builder.place(placing, placing.occurrence.and_then(|id| Some((id, *occurrences.get(&id)?))));
            builder.report.lose(placed.err().map(|fault| (fault, placing.id.into())));
        }
        let mut filled = builder.fill_from(0);
        // Without products, or with broken links to them, the shapes still show.
        if builder.parts.iter().all(|part| part.items.is_empty()) {
            reader.file.all(Kind::Shape).for_each(|id| _ = builder.part_of(id));
            filled = builder.fill_from(filled);
        }
        links.occurrences.iter().for_each(|&(id, occurrence)| builder.place_unplaced(id, occurrence));
        builder.fill_from(filled);
        builder.add_annotation();
        let mut placement_of = links.occurrence_of.clone();
        placement_of.extend(
            builder
                .parts
                .iter()
                .flat_map(|part| &part.placements)
                .map(|placement| (placement.item, placement.record)),
        );
        Self { roots: roots(&builder.parts), parts: builder.parts, placement_of }
    }
}

impl Builder<'_, '_> {
    fn add_part(&mut self, record: Id, name: String, seeds: &[Id]) -> usize {
        let (index, reader) = (self.parts.len(), self.reader);
        let mut space = self.links.closure(reader, seeds, |id| self.claimed.contains(&id));
        space.retain(|&id| reader.file.kind(id).is(Kind::Representation));
        space.iter().chain([&record]).for_each(|&id| _ = self.owners.entry(id).or_insert(index));
        let file = self
            .links
            .files
            .get(&record)
            .and_then(|&id| Fields::of(reader.file, id, Kind::DocumentFile).ok()?.text().ok());
        self.parts.push(Part {
            record,
            name,
            items: Vec::new(),
            annotation: Vec::new(),
            placements: Vec::new(),
            file,
        });
        self.spaces.push(space);
        index
    }

    fn part_of(&mut self, representation: Id) -> usize {
        self.owners.get(&representation).copied().unwrap_or_else(|| self.add_unowned(representation))
    }

    fn add_unowned(&mut self, representation: Id) -> usize {
        let name =
            self.reader.open(representation, Kind::Representation).and_then(|mut fields| fields.text());
        self.add_part(representation, meaningful(name.unwrap_or_default()), &[representation])
    }

    fn place(&mut self, placing: &Placing, occurrence: Option<(Id, Occurrence)>) -> Read<()> {
        if occurrence.is_none()
            && placing.representations.iter().any(|&id| self.reader.file.kind(id) != Kind::Shape)
        {
            return Ok(());
        }
        // One that cannot be placed must not turn up unmoved instead.
        self.placed.extend(placing.occurrence);
        let mut matrix = self.representations.matrix(placing)?;
        let products = occurrence
            .and_then(|(_, used)| Some([*self.owners.get(&used.child)?, *self.owners.get(&used.parent)?]));
        let [child, parent] = products.unwrap_or_else(|| placing.representations.map(|id| self.part_of(id)));
        // The child should come first, but the occurrence decides.
        let [first, second] = placing.representations.map(|id| self.owners.get(&id).copied());
        if first != Some(child) && second != Some(parent) && (first == Some(parent) || second == Some(child))
        {
            matrix = matrix.inverse();
        }
        let record = occurrence.map_or(placing.id, |occurrence| occurrence.0);
        self.add_placement(parent, [record, record], child, matrix);
        Ok(())
    }

    fn add_placement(&mut self, parent: usize, [record, item]: [Id; 2], part: usize, matrix: DAffine3) {
        let name = match self.reader.open(record, Kind::Usage) {
            Ok(mut fields) => meaningful(fields.skip(1).and_then(Fields::text).unwrap_or_default()),
            Err(_) => self.reader.name(record),
        };
        self.parts[parent].placements.push(Placement { record, item, part, matrix, name });
    }

    /// Lists the items of the parts from `first` on, and of those that they turn out to place.
    fn fill_from(&mut self, mut first: usize) -> usize {
        while first < self.parts.len() {
            self.fill(first);
            first += 1;
        }
        first
    }

    fn fill(&mut self, part: usize) {
        let (file, mut seen) = (self.reader.file, FxHashSet::default());
        let aspects = self.links.aspects.get(&self.parts[part].record).into_iter().flatten();
        let space = self.spaces[part].iter().map(|&id| (id, false));
        let space: Vec<_> =
            space.chain(aspects.filter(|&&id| file.kind(id) == Kind::Shape).map(|&id| (id, true))).collect();
        // Some writers place each part both ways.
        let key = |part: usize, matrix: &DAffine3| {
            (part, matrix.to_cols_array().map(|value| (value as f32 + 0.0).to_bits()))
        };
        let related: FxHashSet<_> = self.parts[part]
            .placements
            .iter()
            .map(|placement| key(placement.part, &placement.matrix))
            .collect();
        for (representation, is_aspect) in space {
            let listed = self.representations.get(representation);
            if let Err(fault) = self.reader.spend(representation, COST * listed.items.len()) {
                return self.report.lose([(fault, representation.into())]);
            }
            for &id in listed.items.iter().filter(|&&id| seen.insert(id)) {
                match file.kind(id) {
                    // An aspect may add a body, but its faces, edges and points only mark places on one.
                    kind if is_aspect
                        && !matches!(kind, Kind::Solid | Kind::SolidWithVoids | Kind::SurfaceModel) => {}
                    Kind::MappedItem => match self.mapped(part, id, listed.units) {
                        Some((child, matrix)) if !related.contains(&key(child, &matrix)) => {
                            self.add_placement(part, [id, id], child, matrix)
                        }
                        _ => {}
                    },
                    _ if is_drawn(self.reader, id) => {
                        self.parts[part].items.push(Item { id, representation, units: listed.units })
                    }
                    _ => {}
                }
            }
        }
        let is_mesh = |item: &Item| (Kind::Coordinates..=Kind::MeshGroup).contains(&file.kind(item.id));
        let is_exact = |item: &Item| {
            matches!(file.kind(item.id), Kind::Solid | Kind::SolidWithVoids | Kind::SurfaceModel)
        };
        // A mesh beside exact bodies is the same shape again.
        if self.parts[part].items.iter().any(is_exact) {
            self.parts[part].items.retain(|item| !is_mesh(item));
        }
    }

    fn mapped(&mut self, holder: usize, item: Id, units: Units) -> Option<(usize, DAffine3)> {
        let mapping = self.representations.mapping(item, units);
        let (source, matrix) = mapping.map_err(|fault| self.report.lose([(fault, item.into())])).ok()?;
        let child = self.part_of(source);
        // A product may hold more copies of one of its own bodies.
        if child == holder && self.parts[holder].record != source && !self.claimed.contains(&source) {
            let copy = self.add_unowned(source);
            self.spaces[copy] = vec![source];
            self.owners.insert(source, copy);
            return Some((copy, matrix));
        }
        Some((child, matrix))
    }

    /// Places an occurrence that no relationship did: by a mapped item, or else where it is.
    fn place_unplaced(&mut self, id: Id, Occurrence { parent, child }: Occurrence) {
        let (Some(&parent), Some(&child)) = (self.owners.get(&parent), self.owners.get(&child)) else {
            return;
        };
        if self.placed.contains(&id)
            || self.reader.spend(id, self.parts[parent].placements.len() / COST).is_err()
        {
            return;
        }
        let listed: Vec<_> = self
            .links
            .shapes
            .get(&id)
            .into_iter()
            .flatten()
            .map(|&id| self.representations.get(id))
            .collect();
        let items = listed.iter().flat_map(|listed| listed.items.iter().map(|&item| (item, listed.units)));
        let mapped = items.into_iter().find(|&(item, _)| self.reader.file.kind(item) == Kind::MappedItem);
        let placements = &mut self.parts[parent].placements;
        let known = placements
            .iter_mut()
            .find(|known| mapped.map_or(known.part == child, |(item, _)| known.item == item));
        match (known, mapped) {
            (Some(known), Some(_)) => known.record = id,
            (Some(_), None) => {}
            (None, Some((item, units))) => {
                if let Some((child, matrix)) = self.mapped(parent, item, units) {
                    self.add_placement(parent, [id, item], child, matrix);
                }
            }
            (None, None) => self.add_placement(parent, [id, id], child, DAffine3::IDENTITY),
        }
    }

    /// Gives the annotation of each draughting model to the part that has its context.
    fn add_annotation(&mut self) {
        let (reader, mut seen) = (self.reader, FxHashSet::default());
        let mut by_context: FxHashMap<Id, usize> = FxHashMap::default();
        for (part, space) in self.spaces.iter().enumerate().rev() {
            by_context
                .extend(space.iter().filter_map(|&id| Some((self.representations.get(id).context?, part))));
        }
        let mut first_root = None;
        for representation in reader.file.all(Kind::DraughtingModel) {
            let model = self.representations.get(representation);
            let part = model.context.and_then(|context| by_context.get(&context).copied());
            let Some(part) =
                part.or_else(|| *first_root.get_or_insert_with(|| roots(&self.parts).first().copied()))
            else {
                return;
            };
            for &listed in &model.items {
                let elements = match reader.file.kind(listed) {
                    _ if !seen.insert(listed) => continue,
                    Kind::AnnotationPlane => {
                        let elements = reader
                            .open(listed, Kind::AnnotationPlane)
                            .and_then(|mut fields| fields.references());
                        elements.unwrap_or_default().into_iter().filter(|&id| seen.insert(id)).collect()
                    }
                    _ => vec![listed],
                };
                let drawn = elements
                    .into_iter()
                    .filter(|&id| matches!(reader.file.kind(id), Kind::Annotation | Kind::Callout));
                self.parts[part].annotation.extend(drawn.map(|id| Item {
                    id,
                    representation,
                    units: model.units,
                }));
            }
        }
        // A model may list annotation both in its callout and by itself.
        let contents = |id| {
            reader.open(id, Kind::Callout).and_then(|mut fields| fields.references()).unwrap_or_default()
        };
        let callouts = seen.into_iter().filter(|&id| reader.file.kind(id) == Kind::Callout);
        let in_callouts: FxHashSet<Id> = callouts.flat_map(contents).collect();
        self.parts.iter_mut().for_each(|part| part.annotation.retain(|item| !in_callouts.contains(&item.id)));
    }
}

/// Whether an item of a shape is meant to be seen, be it of a type that cannot be drawn.
fn is_drawn(reader: &Reader, id: Id) -> bool {
    match reader.file.kind(id) {
        Kind::Unknown => !["_ITEM", "CAMERA"].iter().any(|word| reader.file.keyword(id).contains(word)),
        Kind::Item | Kind::Direction | Kind::Vector | Kind::Measure | Kind::Coordinates | Kind::Plane => {
            false
        }
        kind => ![Kind::Placement, Kind::Operator, Kind::Point, Kind::Styled]
            .into_iter()
            .any(|other| kind.is(other)),
    }
}

fn product_name(reader: &Reader, definition: Id) -> Read<String> {
    let formation = reader.open(definition, Kind::Definition)?.skip(2)?.reference()?;
    let product = reader.open(formation, Kind::Formation)?.skip(2)?.reference()?;
    let mut fields = reader.open(product, Kind::Product)?;
    let (id, name) = (meaningful(fields.text()?), meaningful(fields.text()?));
    Ok(if name.is_empty() { id } else { name })
}

/// The parts that hold something and that nothing places. Of a cycle that nothing else places, the first.
fn roots(parts: &[Part]) -> Vec<usize> {
    let mut is_placed = vec![false; parts.len()];
    parts.iter().flat_map(|part| &part.placements).for_each(|placement| is_placed[placement.part] = true);
    let mut order: Vec<usize> = (0..parts.len()).collect();
    order.retain(|&n| {
        let Part { items, annotation, placements, file, .. } = &parts[n];
        items.len() + annotation.len() + placements.len() > 0 || file.is_some()
    });
    order.sort_by_key(|&n| (is_placed[n], is_placed[n] && parts[n].placements.is_empty()));
    let mut is_reached = vec![false; parts.len()];
    order.retain(|&root| {
        let (is_root, mut due) = (!is_reached[root], vec![root]);
        while let Some(part) = due.pop() {
            if !std::mem::replace(&mut is_reached[part], true) {
                due.extend(parts[part].placements.iter().map(|placement| placement.part));
            }
        }
        is_root
    });
    order
}
