//! A set of entities for when there are many.

use fixedbitset::FixedBitSet;

use super::EntityId;

/// A bit for each entity up to the last that was added.
#[derive(Debug, Clone, Default)]
pub(crate) struct IdSet(FixedBitSet);

impl IdSet {
    #[inline]
    pub(crate) fn contains(&self, id: EntityId) -> bool {
        self.0.contains(id.index())
    }

    /// Tells whether the entity is new.
    #[inline]
    pub(crate) fn insert(&mut self, id: EntityId) -> bool {
        if id.index() >= self.0.len() {
            self.0.grow((id.index() + 1).next_power_of_two());
        }
        !self.0.put(id.index())
    }

    pub(crate) fn remove(&mut self, id: EntityId) {
        if self.contains(id) {
            self.0.remove(id.index());
        }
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
    fn it_grows_to_hold_what_is_added() {
        let mut set = IdSet::default();
        let added = [63, 1000, 64, 63].map(|index| set.insert(EntityId::from_index(index)));
        assert_eq!(added, [true, true, true, false]);
        [64, 5000].into_iter().for_each(|index| set.remove(EntityId::from_index(index)));
        let held: Vec<_> = (0..9999).filter(|&index| set.contains(EntityId::from_index(index))).collect();
        assert_eq!(held, [63, 1000]);
    }
}
