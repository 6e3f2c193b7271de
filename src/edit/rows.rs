//! Adding and removing the rows of a counted list.

use super::error::{EditError, Edited, ensure};
use crate::iges::schema::{self, Field};
use crate::iges::{Document, EntityId, kind};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum RowChange {
    /// Puts a copy after the row.
    Repeat,
    Remove,
}

impl RowChange {
    /// The rows of vertex and edge lists are named by their place, and the others' counts do not stand alone.
    pub(crate) fn suits(kind: i32, field: &Field) -> bool {
        !matches!(
            kind,
            kind::NODAL_DISPLACEMENTS
                | kind::NODAL_RESULTS
                | kind::BOOLEAN_TREE
                | kind::PROPERTY
                | kind::VERTEX_LIST
                | kind::EDGE_LIST
        ) && field.group.is_some_and(|row| row.count.is_some())
    }
}

pub(super) fn change(doc: &mut Document, id: EntityId, index: usize, change: RowChange) -> Edited {
    let params = doc.params(id);
    let layout = schema::layout(doc, id, &params);
    let field = layout.fields.get(index.wrapping_sub(1)).filter(|f| RowChange::suits(doc.entry(id).kind, f));
    let row = field.and_then(|field| field.group).and_then(|row| Some((row.count?, row.number)));
    let (count, number) = row.ok_or_else(|| EditError::new("that list cannot gain or lose a row"))?;
    ensure(layout.bad_count.is_none(), || "the record's counts are wrong; correct them first".into())?;
    let is_last = params.int(count) == 1 && index <= layout.last_defined;
    ensure(change == RowChange::Repeat || !is_last, || "the list would be empty".into())?;

    // Lists that share a count, such as an assembly's items and matrices, change together.
    let in_row = |field: &Field| {
        [field.outer, field.group]
            .iter()
            .flatten()
            .any(|row| (row.count, row.number) == (Some(count), number))
    };
    let mut values = Vec::new();
    for run in layout.fields.chunk_by(|a, b| in_row(a) == in_row(b)) {
        let copies = match change {
            _ if !in_row(&run[0]) => 1,
            RowChange::Repeat => 2,
            RowChange::Remove => 0,
        };
        (0..copies).for_each(|_| values.extend(run.iter().map(|field| params.param(field.index))));
    }
    values[count - 1] = (params.int(count) + if change == RowChange::Repeat { 1 } else { -1 }).into();
    doc.set_params(id, values);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::iges::params;
    use crate::iges::testing::{document, id};

    #[test]
    fn the_count_follows_the_rows() {
        let mut doc = document(&["form=11: 106,1,2,0.,1.,2.,3.,4.;"]);
        change(&mut doc, id(1), 7, RowChange::Repeat).unwrap();
        change(&mut doc, id(1), 4, RowChange::Remove).unwrap();
        assert_eq!(doc.params(id(1)).to_vec(), params![1, 2, 0.0, 3.0, 4.0, 3.0, 4.0]);
    }
}
