//! A list for each entity, for when there are many.

use super::EntityId;

/// All in one allocation. A small one for each entity would slow the allocator long after they are freed.
#[derive(Debug)]
pub(crate) struct IdLists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> IdLists<T> {
    /// `pairs` are in the order of their entities, which are fewer than `entities`.
    pub(crate) fn new(entities: usize, pairs: impl IntoIterator<Item = (EntityId, T)>) -> Self {
        let mut starts = vec![0; entities + 1];
        let count = |(id, item): (EntityId, T)| {
            starts[id.index() + 1] += 1;
            item
        };
        let items = pairs.into_iter().map(count).collect();
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        Self { starts, items }
    }

    pub(crate) fn of(&self, id: EntityId) -> &[T] {
        match self.starts.get(id.index()..id.index() + 2) {
            Some(&[start, end]) => &self.items[start as usize..end as usize],
            _ => &[],
        }
    }
}
