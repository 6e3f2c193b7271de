//! The differences between two documents, whatever their numbering and spelling.
//!
//! Both are normalized first, so that only content is left to differ. Then entities are paired
//! (`pairing`), and the fields of each pair compared (`fields`).

mod fields;
mod pairing;
mod summary;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

use crate::iges::schema::GLOBAL_FIELDS;
use crate::iges::{Document, EntityId, Global};
pub(crate) use fields::Change;
use fields::Comparison;
use summary::Summaries;

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Diff {
    /// In the Start and Global sections.
    pub(crate) header: Vec<Change>,
    /// In the Global fields that describe the file rather than the model. They are no difference.
    pub(crate) notes: Vec<Change>,
    /// In the order of the first document, and then what the second adds.
    pub(crate) entities: Vec<Difference>,
    /// How many entities are the same in both.
    pub(crate) same: usize,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Difference {
    Removed(EntityId),
    Added(EntityId),
    Changed { old: EntityId, new: EntityId, changes: Vec<Change> },
}

impl Diff {
    pub(crate) fn differs(&self) -> bool {
        !self.header.is_empty() || !self.entities.is_empty()
    }
}

/// Reals that differ by no more than `tolerance` count as the same.
pub(crate) fn diff(old: &Document, new: &Document, tolerance: f64) -> Diff {
    let (a, b) = rayon::join(|| Summaries::new(old.normalized()), || Summaries::new(new.normalized()));
    let partners = pairing::pair(&a, &b);
    let comparison = Comparison { sides: [&a, &b], partners: &partners, tolerance };
    let difference = |old: EntityId| match partners[old.index()] {
        None => Some(Difference::Removed(old)),
        Some(new) => {
            let changes = comparison.changes(old, new);
            (!changes.is_empty()).then_some(Difference::Changed { old, new, changes })
        }
    };
    let ids: Vec<_> = a.doc.ids().collect();
    let mut entities: Vec<_> = ids.par_iter().copied().filter_map(difference).collect();
    let same = ids.len() - entities.len();
    let mut paired = vec![false; b.doc.len()];
    partners.iter().flatten().for_each(|partner| paired[partner.index()] = true);
    entities.extend(b.doc.ids().filter(|id| !paired[id.index()]).map(Difference::Added));

    let is_about_file = |number: &usize| {
        matches!(*number, 1 | 2 | 7..=11 | Global::FILE_NAME | Global::DATE | Global::VERSION)
    };
    let (about_file, about_model): (Vec<_>, Vec<_>) = (1..=GLOBAL_FIELDS.len()).partition(is_about_file);
    let mut header = global_changes([a.doc.global(), b.doc.global()], &about_model);
    header.extend(start_change(old, new));
    Diff { header, notes: global_changes([old.global(), new.global()], &about_file), entities, same }
}

fn global_changes(sides: [&Global; 2], numbers: &[usize]) -> Vec<Change> {
    let change = |&number: &usize| {
        let field = GLOBAL_FIELDS[number - 1];
        let [old, new] = sides.map(|global| fields::in_words(global.get(number), field.kind));
        (old != new).then(|| Change { field: field.name.into(), old, new })
    };
    numbers.iter().filter_map(change).collect()
}

/// Where the lines break is spelling too.
fn start_change(old: &Document, new: &Document) -> Option<Change> {
    let letters =
        |doc: &Document| doc.start().concat().replace(|c: char| c.is_whitespace() || c.is_control(), "");
    let words = |doc: &Document| {
        format!("\"{}\"", doc.start().join(" ").split_whitespace().collect::<Vec<_>>().join(" "))
    };
    (letters(old) != letters(new)).then(|| Change {
        field: "Start section".into(),
        old: words(old),
        new: words(new),
    })
}
