//! The list of a document's entities, shared between its copies.
//!
//! Entities sit in chunks, and a change copies only its own chunk. So a snapshot for undo costs
//! next to nothing, and two snapshots are compared by skipping the chunks that they share.

use std::sync::Arc;

use super::{DirectoryEntry, EntityId, Params};

pub(super) const CHUNK: usize = 512;

#[derive(Debug, Clone)]
pub(super) struct Entity {
    pub(super) entry: DirectoryEntry,
    pub(super) body: Body,
}

/// Where an entity's parameters are.
#[derive(Debug, Clone)]
pub(super) enum Body {
    InFile,
    Changed(Arc<Params>),
    Removed,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Table(Arc<Vec<Arc<Chunk>>>);

#[derive(Debug, Clone)]
pub(super) struct Chunk {
    entities: Vec<Entity>,
    /// Has the bit of every type in the chunk, and maybe more, so that the search for a rare type skips most chunks.
    kinds: u128,
}

/// Type numbers are even.
fn bit_of(kind: i32) -> u128 {
    1 << (kind as u32 / 2 % u128::BITS)
}

impl Chunk {
    pub(super) fn new(entities: Vec<Entity>) -> Self {
        Self { kinds: entities.iter().fold(0, |kinds, entity| kinds | bit_of(entity.entry.kind)), entities }
    }
}

impl Entity {
    pub(super) const REMOVED: Self = Self { entry: DirectoryEntry::new(0, 0), body: Body::Removed };

    fn is_same(&self, other: &Self) -> bool {
        self.entry == other.entry
            && match (&self.body, &other.body) {
                (Body::InFile, Body::InFile) | (Body::Removed, Body::Removed) => true,
                (Body::Changed(a), Body::Changed(b)) => Arc::ptr_eq(a, b) || a == b,
                _ => false,
            }
    }
}

impl Table {
    /// Every chunk but the last must hold [`CHUNK`] entities.
    pub(super) fn from_chunks(chunks: impl Iterator<Item = Chunk>) -> Self {
        Self(Arc::new(chunks.map(Arc::new).collect()))
    }

    pub(super) fn len(&self) -> usize {
        self.0.last().map_or(0, |last| (self.0.len() - 1) * CHUNK + last.entities.len())
    }

    /// An entity past the end reads as removed.
    #[inline]
    pub(super) fn get(&self, id: EntityId) -> &Entity {
        static ABSENT: Entity = Entity::REMOVED;
        self.0
            .get(id.index() / CHUNK)
            .and_then(|chunk| chunk.entities.get(id.index() % CHUNK))
            .unwrap_or(&ABSENT)
    }

    pub(super) fn get_mut(&mut self, id: EntityId) -> Option<&mut Entity> {
        let chunk = Arc::make_mut(Arc::make_mut(&mut self.0).get_mut(id.index() / CHUNK)?);
        chunk.kinds = u128::MAX;
        chunk.entities.get_mut(id.index() % CHUNK)
    }

    pub(super) fn of_kind(&self, kind: i32) -> impl Iterator<Item = EntityId> + Clone + '_ {
        let chunks = self.0.iter().enumerate().filter(move |(_, chunk)| chunk.kinds & bit_of(kind) != 0);
        let entities = chunks.flat_map(|(number, chunk)| (number * CHUNK..).zip(&chunk.entities));
        entities
            .filter(move |(_, entity)| entity.entry.kind == kind)
            .map(|(index, _)| EntityId::from_index(index))
    }

    pub(super) fn push(&mut self, entity: Entity) -> EntityId {
        let id = EntityId::from_index(self.len());
        let chunks = Arc::make_mut(&mut self.0);
        match chunks.last_mut().filter(|last| last.entities.len() < CHUNK).map(Arc::make_mut) {
            Some(last) => {
                last.kinds |= bit_of(entity.entry.kind);
                last.entities.push(entity);
            }
            None => chunks.push(Arc::new(Chunk::new(vec![entity]))),
        }
        id
    }

    pub(super) fn truncate(&mut self, len: usize) {
        let chunks = Arc::make_mut(&mut self.0);
        chunks.truncate(len.div_ceil(CHUNK));
        if let Some(last) = chunks.get_mut(len / CHUNK) {
            Arc::make_mut(last).entities.truncate(len % CHUNK);
        }
    }

    /// The entities that differ between two tables that began as one.
    pub(super) fn differences<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = EntityId> + 'a {
        let shared =
            |chunk: usize| self.0.get(chunk).zip(other.0.get(chunk)).is_some_and(|(a, b)| Arc::ptr_eq(a, b));
        (0..self.0.len().max(other.0.len()))
            .filter(move |&chunk| !shared(chunk))
            .flat_map(|chunk| (chunk * CHUNK..(chunk + 1) * CHUNK).map(EntityId::from_index))
            .filter(|&id| !self.get(id).is_same(other.get(id)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_type_is_found_however_it_came_there() {
        let entity = |kind| Entity { entry: DirectoryEntry::new(kind, 0), body: Body::InFile };
        let chunks = [[110, 314], [110, 110], [570, 110]].map(|[first, rest]| {
            Chunk::new((0..CHUNK).map(|at| entity(if at == CHUNK - 1 { rest } else { first })).collect())
        });
        let mut table = Table::from_chunks(chunks.into_iter());
        *table.get_mut(EntityId::from_index(CHUNK + 3)).unwrap() = entity(314);
        [100, 314].into_iter().for_each(|kind| _ = table.push(entity(kind)));
        let found: Vec<_> = table.of_kind(314).map(EntityId::index).collect();
        assert_eq!(found, [CHUNK - 1, CHUNK + 3, 3 * CHUNK + 1]);
    }
}
