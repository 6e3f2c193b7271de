//! The levels that a file uses. An entity's level field is one level, or a pointer to a list of them.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::app::widgets::list;
use crate::iges::{DirectoryEntry, Document, EntityId, form, kind, record};

/// Of a longer list of levels, the rest is ignored.
const LONGEST_LIST: usize = 256;

pub(crate) struct Level {
    pub(crate) number: i32,
    pub(crate) name: String,
    pub(crate) entities: usize,
}

pub(crate) struct Levels {
    /// In order of number.
    pub(crate) all: Vec<Level>,
    /// What each level field in use stands for.
    by_field: FxHashMap<i32, Vec<i32>>,
}

/// Curves in a surface's parameters are not drawn on any level.
fn is_on_a_level(entry: &DirectoryEntry) -> bool {
    entry.is_placed() && entry.status.usage != 5
}

impl Levels {
    pub(crate) fn new(doc: &Document) -> Self {
        let (mut fields, mut names) = (FxHashMap::<i32, usize>::default(), FxHashMap::default());
        for id in doc.ids() {
            let entry = doc.entry(id);
            if (entry.kind, entry.form) == (kind::PROPERTY, form::LEVEL_FUNCTION) {
                names.insert(
                    entry.level,
                    list::one_line(&doc.record::<record::LevelFunction>(id).description),
                );
            } else if is_on_a_level(entry) {
                *fields.entry(entry.level).or_default() += 1;
            }
        }
        let listed = |field: i32| doc.levels(field).into_iter().take(LONGEST_LIST).collect();
        let by_field: FxHashMap<_, Vec<_>> = fields.keys().map(|&field| (field, listed(field))).collect();
        let mut counts = BTreeMap::<i32, usize>::new();
        for (field, numbers) in &by_field {
            numbers.iter().for_each(|&number| *counts.entry(number).or_default() += fields[field]);
        }
        let level =
            |(number, entities)| Level { number, name: names.remove(&number).unwrap_or_default(), entities };
        Self { all: counts.into_iter().map(level).collect(), by_field }
    }

    /// The levels that an entity is on.
    pub(crate) fn of(&self, entry: &DirectoryEntry) -> &[i32] {
        self.by_field.get(&entry.level).filter(|_| is_on_a_level(entry)).map_or(&[], Vec::as_slice)
    }

    /// Empty if it has none.
    pub(crate) fn name(&self, number: i32) -> &str {
        self.all.binary_search_by_key(&number, |level| level.number).map_or("", |at| &self.all[at].name)
    }

    pub(crate) fn entities_on(&self, doc: &Document, number: i32) -> Vec<EntityId> {
        doc.ids().filter(|&id| self.of(doc.entry(id)).contains(&number)).collect()
    }

    /// Changes a set of hidden level fields. What is on several levels shows while one of them does.
    pub(crate) fn set_hidden(&self, fields: &mut FxHashSet<i32>, numbers: &[i32], hidden: bool) {
        let mut set = |field: i32, hidden| if hidden { fields.insert(field) } else { fields.remove(&field) };
        numbers.iter().for_each(|&number| _ = set(number, hidden));
        fields.retain(|&field| field >= 0);
        let all_hidden =
            |(field, numbers): &(&i32, &Vec<i32>)| **field < 0 && numbers.iter().all(|n| fields.contains(n));
        let lists: Vec<_> = self.by_field.iter().filter(all_hidden).map(|(&field, _)| field).collect();
        fields.extend(lists);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::iges::testing::{document, id};

    #[test]
    fn an_entity_on_two_levels_is_hidden_with_the_second() {
        let doc = document(&["form=1: 406,2,1,4;", "level=-1: 116,0.,0.,0.;", "level=4: 116,0.,0.,0.;"]);
        let (levels, mut hidden) = (Levels::new(&doc), FxHashSet::default());
        assert_eq!(levels.entities_on(&doc, 4), [id(3), id(5)]);
        for (number, hide, expected) in [(1, true, false), (4, true, true), (1, false, false)] {
            levels.set_hidden(&mut hidden, &[number], hide);
            assert_eq!(hidden.contains(&-1), expected);
        }
    }
}
