//! The assembly as a document: each placed part is one subfigure, however often it is used.

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::assembly::{Assembly, Item, Placement};
use super::entities::{DEFER, Output};
use super::file::Id;
use super::item::{Drawn, Piece, Setting, Shape, loose_shell};
use super::reader::{Reader, Units, limit};
use super::schema::Kind;
use super::style::Look;
use crate::iges::{DirectoryEntry, EntityId, kind, params};
use crate::shapes::write::{Entity, INDEPENDENT, PART};

/// How deep assemblies may lie within assemblies.
const MAX_NESTING: usize = 64;
/// How many items are read at once, and held until they are written.
const BATCH: usize = 256;
/// What each instance counts for against the limit on work, in bytes.
const INSTANCE_COST: usize = 64;
/// The name of the group of a part's annotation, and of the level that all such groups are on.
pub(super) const ANNOTATION: &str = "Dimensions and tolerances";
const ANNOTATION_USE: u8 = 1;
const LOGICAL: u8 = 2;
const WHOLE_FILE: i32 = 1;

/// A look for the instance that is reached through these placements, of which those above are already passed.
type Override = (Vec<Id>, Look);

#[derive(Debug, Clone, Copy)]
struct Subfigure {
    id: EntityId,
    depth: usize,
}

#[derive(Debug, Clone, Default)]
struct Written {
    is_open: bool,
    /// The entities of its own items.
    own: Option<Vec<EntityId>>,
    /// The inner one is none for a part that holds nothing.
    subfigure: Option<Option<Subfigure>>,
}

pub(super) struct Translation<'a> {
    pub(super) out: Output<'a>,
    assembly: &'a Assembly,
    written: Vec<Written>,
    /// By each of their placements.
    overrides: FxHashMap<Id, Vec<Override>>,
    nesting: usize,
}

impl<'a> Translation<'a> {
    pub(super) fn new(out: Output<'a>, assembly: &'a Assembly) -> Self {
        let mut overrides: FxHashMap<Id, Vec<Override>> = FxHashMap::default();
        for styled in &out.styles.in_context {
            let path = styled
                .context
                .iter()
                .take(MAX_NESTING)
                .map(|id| *assembly.placement_of.get(id).unwrap_or(id));
            // A context may also name the representations on the way.
            let mut path: Vec<Id> =
                path.filter(|id| !out.reader.file.kind(*id).is(Kind::Representation)).collect();
            path.sort_unstable();
            path.dedup();
            path.iter()
                .for_each(|&step| overrides.entry(step).or_default().push((path.clone(), styled.look)));
        }
        Self { out, assembly, written: vec![Written::default(); assembly.parts.len()], overrides, nesting: 0 }
    }

    /// The only root is the document itself. Each of several is an instance.
    pub(super) fn write_roots(&mut self) {
        let assembly = self.assembly;
        let count = assembly.parts.iter().map(|part| part.items.len() + part.annotation.len()).sum();
        self.out.reader.shared.progress.begin("Reading shapes", count);
        for &root in &assembly.roots {
            let part = &assembly.parts[root];
            if assembly.roots.len() == 1 && part.file.is_none() {
                self.written[root].is_open = true;
                self.own_items(root, INDEPENDENT, &part.name);
                part.placements.iter().for_each(|placement| _ = self.instance(placement, INDEPENDENT, &[]));
            } else {
                let (record, matrix) = (part.record, DAffine3::IDENTITY);
                self.instance(
                    &Placement { record, item: record, part: root, matrix, name: String::new() },
                    INDEPENDENT,
                    &[],
                );
            }
        }
    }

    fn own_items(&mut self, part: usize, entry: DirectoryEntry, name: &str) -> Vec<EntityId> {
        let part = &self.assembly.parts[part];
        let mut members = self.items(&part.items, entry, name);
        if let Some(first) = part.annotation.first() {
            let mut entry =
                DirectoryEntry { level: self.out.level(first.representation, ANNOTATION.into()), ..entry };
            entry.status.usage = ANNOTATION_USE;
            let mut member = entry;
            member.status.subordinate |= LOGICAL;
            let callouts = self.items(&part.annotation, member, "");
            members.extend(self.out.group(first.representation, entry, &callouts, ANNOTATION));
        }
        members
    }

    fn items(&mut self, items: &[Item], entry: DirectoryEntry, name: &str) -> Vec<EntityId> {
        let (reader, styles, mut written) = (self.out.reader, self.out.styles, Vec::new());
        let is_annotation = entry.status.usage == ANNOTATION_USE;
        let draw = |reader: &Reader, item: &Item| {
            let look = if is_annotation { Look::default() } else { styles.of(item.representation) };
            reader
                .in_units(item.units)
                .draw(item.id, &Setting { styles, look, is_annotation, matrix: DAffine3::IDENTITY })
        };
        for batch in items.chunks(BATCH) {
            for drawn in reader.map(batch, draw) {
                written.extend(self.add(drawn, entry, name));
            }
            reader.shared.progress.advance(batch.len());
        }
        written
    }

    fn add(&mut self, Drawn { pieces, losses }: Drawn, entry: DirectoryEntry, name: &str) -> Vec<EntityId> {
        self.out.report.lose(losses);
        let progress = self.out.reader.shared.progress;
        pieces
            .into_iter()
            .take_while(|_| progress.check().is_ok())
            .flat_map(|piece| self.out.piece(piece, entry, name))
            .collect()
    }

    /// The instance, and the depth of its subfigure.
    fn instance(
        &mut self,
        placement: &Placement,
        entry: DirectoryEntry,
        above: &[Override],
    ) -> Option<(EntityId, usize)> {
        let (record, part) = (placement.record, placement.part);
        let candidates = self.overrides.get(&record).map_or(&[][..], Vec::as_slice);
        let mut checked = self.out.reader.spend(record, INSTANCE_COST * (1 + above.len() + candidates.len()));
        if self.written[part].is_open {
            checked = Err(limit(record, "places an assembly inside itself".into()));
        } else if self.nesting == MAX_NESTING {
            checked =
                Err(limit(record, format!("lies within more than the limit of {MAX_NESTING} assemblies")));
        }
        checked.map_err(|fault| self.out.report.lose([(fault, record.into())])).ok()?;
        let (mut look, mut below) = (self.out.styles.of(placement.item), Vec::new());
        for (path, own) in candidates.iter().chain(above).filter(|(path, _)| path.contains(&record)) {
            let rest: Vec<Id> = path.iter().copied().filter(|&step| step != record).collect();
            if rest.is_empty() {
                look = own.or(look);
            } else if self.assembly.parts[part].placements.iter().any(|inner| rest.contains(&inner.record)) {
                below.push((rest, *own));
            }
        }
        let subfigure = self.subfigure(part, &below)?;
        let mut entry = self.out.styled(entry, look, true);
        // An instance's own colour covers those of its part.
        entry.status.hierarchy = if entry.colour == 0 { DEFER } else { 0 };
        let scale = placement.matrix.matrix3.determinant().abs().cbrt();
        let scale = if (scale - 1.0).abs() < 1e-9 { 1.0 } else { scale };
        let id = self.out.write(record, |writer| {
            let matrix =
                writer.matrix(&DAffine3 { matrix3: placement.matrix.matrix3 / scale, ..placement.matrix });
            writer.add_named(
                DirectoryEntry { matrix, ..entry },
                Entity::instance(subfigure.id, DVec3::ZERO, scale),
                &placement.name,
            )
        });
        Some((id, subfigure.depth))
    }

    /// A use in which some instances have looks of their own gets a subfigure of its own.
    fn subfigure(&mut self, index: usize, overrides: &[Override]) -> Option<Subfigure> {
        if let Some(known) = self.written[index].subfigure.filter(|_| overrides.is_empty()) {
            return known;
        }
        let part = &self.assembly.parts[index];
        let mut members = self.written[index].own.take().unwrap_or_else(|| self.own_items(index, PART, ""));
        self.written[index].own = Some(members.clone());
        (self.written[index].is_open, self.nesting) = (true, self.nesting + 1);
        let instances: Vec<_> = part
            .placements
            .iter()
            .filter_map(|placement| self.instance(placement, PART, overrides))
            .collect();
        (self.written[index].is_open, self.nesting) = (false, self.nesting - 1);
        members.extend(instances.iter().map(|instance| instance.0));
        let depth = instances.iter().map(|instance| instance.1 + 1).max().unwrap_or(0);
        let name = if part.name.is_empty() {
            &format!("#{}", self.out.reader.file.number(part.record))
        } else {
            &part.name
        };
        let entity = match part.file.as_deref().filter(|file| !file.is_empty()) {
            _ if !members.is_empty() => Some(Entity::subfigure(depth, name, &members)),
            file => file.map(|file| Entity::new(kind::EXTERNAL_REFERENCE, WHOLE_FILE, params![file])),
        };
        let mut entry = INDEPENDENT;
        entry.status.hierarchy = DEFER;
        let subfigure = entity.map(|entity| Subfigure {
            id: self.out.write(part.record, |writer| writer.add(entry, entity)),
            depth,
        });
        if overrides.is_empty() {
            self.written[index].subfigure = Some(subfigure);
        }
        subfigure
    }

    /// Shows the bodies and faces that no part has reached, as when a file is cut off before its products.
    pub(super) fn write_strays(&mut self, units: Units) {
        let (reader, file) = (self.out.reader, self.out.reader.file);
        let listed = self.assembly.parts.iter().flat_map(|part| &part.items).map(|item| item.id);
        let mut is_used = vec![false; file.ids().count()];
        let mut due: Vec<Id> = listed.collect();
        let kinds = [Kind::Solid, Kind::SurfaceModel, Kind::MeshBody, Kind::Shell, Kind::Face];
        for kind in kinds {
            // Whatever a shown record names, down to its faces, is shown with it.
            while let Some(id) = due.pop() {
                if !std::mem::replace(&mut is_used[id.0 as usize], true) {
                    due.extend(
                        file.named_by(id)
                            .filter(|&named| kinds.iter().any(|&kind| file.kind(named).is(kind))),
                    );
                }
            }
            due = file.all(kind).filter(|id| !is_used[id.0 as usize]).collect();
            if kind != Kind::Face {
                let items: Vec<Item> = due.iter().map(|&id| Item { id, representation: id, units }).collect();
                self.items(&items, INDEPENDENT, "");
            } else if let Some(&record) = due.first() {
                let mut losses = Vec::new();
                let shape = Shape::Body(Box::new(reader.in_units(units).body(
                    vec![loose_shell(&due)],
                    false,
                    &mut losses,
                )));
                self.add(
                    Drawn { pieces: vec![Piece { record, look: Look::default(), shape }], losses },
                    INDEPENDENT,
                    "",
                );
            }
        }
    }
}
