//! A set of entities for when there are many.

use super::EntityId;

/// A bit for each entity up to the last that was added.
#[derive(Debug, Clone, Default)]
pub(crate) struct IdSet {
    words: Vec<u64>,
    /// The words that are not 0, so that clearing a few entities of a large file costs little.
    used: Vec<u32>,
}

impl IdSet {
    #[inline]
    pub(crate) fn contains(&self, id: EntityId) -> bool {
        self.words.get(id.index() / 64).is_some_and(|word| word >> (id.index() % 64) & 1 == 1)
    }

    /// Tells whether the entity is new.
    #[inline]
    pub(crate) fn insert(&mut self, id: EntityId) -> bool {
        let (at, bit) = (id.index() / 64, 1 << (id.index() % 64));
        if at >= self.words.len() {
            self.words.resize((at + 1).next_power_of_two(), 0);
        }
        let before = self.words[at];
        if before == 0 {
            self.used.push(at as u32);
        }
        self.words[at] |= bit;
        before & bit == 0
    }

    pub(crate) fn clear(&mut self) {
        self.used.drain(..).for_each(|at| self.words[at as usize] = 0);
    }
}

impl Extend<EntityId> for IdSet {
    fn extend<Ids: IntoIterator<Item = EntityId>>(&mut self, ids: Ids) {
        ids.into_iter().for_each(|id| _ = self.insert(id));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_holds_what_was_added_until_it_is_cleared() {
        let mut set = IdSet::default();
        for _ in 0..2 {
            let added = [63, 1000, 64, 63].map(|index| set.insert(EntityId::from_index(index)));
            assert_eq!(added, [true, true, true, false]);
            let held: Vec<_> = (0..9999).filter(|&index| set.contains(EntityId::from_index(index))).collect();
            assert_eq!(held, [63, 64, 1000]);
            set.clear();
        }
    }
}
