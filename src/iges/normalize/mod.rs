//! Clean IGES 5.3 from anything that can be read. The model stays as it is; only its spelling changes.

mod first_edition;
mod header;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rayon::prelude::*;

use super::schema::{self, Field, FieldKind};
use super::table::{Body, CHUNK, Chunk, Entity, Table};
use super::{DirectoryEntry, Document, EntityId, Param, Params};
use crate::iges::kind;

pub(crate) use header::full_date;

impl Document {
    /// The same model with today's layouts, whole records, and no null entities or pointers to nothing.
    ///
    /// Entities keep their ids until the document is written. A damaged record stays as it is.
    pub(crate) fn normalized(&self) -> Self {
        let upgraded = first_edition::upgraded(&self.without_lost_entities());
        let mut clean = upgraded.with_new_records(|id| {
            (upgraded.entry(id).kind != kind::NULL)
                .then(|| (tidy_entry(&upgraded, id), tidy_params(&upgraded, id)))
        });
        clean.set_global(header::tidy(self.global()));
        clean.findings = Arc::default();
        let dangles = |found: &schema::Reference| upgraded.resolve(found.value).is_none();
        let ids = (0..clean.len()).into_par_iter().map(EntityId::from_index);
        let broken: Vec<_> = ids.filter(|&id| schema::references(&clean, id).iter().any(dangles)).collect();
        for id in broken {
            if is_whole(&clean, id, &clean.params(id)) {
                schema::unlink(&mut clean, id, dangles);
            }
        }
        clean
    }

    /// The same entities with the same values, to be written in regular records of 80 columns.
    ///
    /// What reading found wrong stays only where `still_true` says so.
    pub(crate) fn rewritten(&self, still_true: impl Fn(&super::Finding) -> bool) -> Self {
        let kept = self.without_lost_entities();
        let mut doc = kept
            .with_new_records(|id| kept.contains(id).then(|| (*self.entry(id), self.params(id).to_vec())));
        Arc::make_mut(&mut doc.findings).retain(still_true);
        doc
    }

    /// Written with default values, an entity whose record is lost would pass for a real one.
    fn without_lost_entities(&self) -> Self {
        let mut doc = self.clone();
        self.ids().filter(|&id| self.lacks_record(id)).for_each(|id| doc.remove(id));
        doc
    }

    /// A document that has forgotten its file. Entities for which `record` gives none are removed.
    fn with_new_records(
        &self,
        record: impl Fn(EntityId) -> Option<(DirectoryEntry, Vec<Param>)> + Sync,
    ) -> Self {
        let entity = |index| match record(EntityId::from_index(index)) {
            Some((entry, values)) => Entity {
                entry,
                body: Body::Changed(Arc::new(Params::new(entry.kind, &values, self.encoding))),
            },
            None => Entity::REMOVED,
        };
        let chunks: Vec<Vec<Entity>> = (0..self.len()).into_par_iter().map(entity).chunks(CHUNK).collect();
        Self { file: None, entities: Table::from_chunks(chunks.into_iter().map(Chunk::new)), ..self.clone() }
    }
}

/// Whether the record's values are where its layout expects them.
fn is_whole(doc: &Document, id: EntityId, params: &Params) -> bool {
    schema::layout(doc, id, params).bad_count.is_none() && schema::decimal_comma(doc, id, params).is_none()
}

fn tidy_entry(doc: &Document, id: EntityId) -> DirectoryEntry {
    // Before IGES 3.0 the structure field held a version number.
    DirectoryEntry { structure: doc.entry(id).structure.min(0), ..*doc.entry(id) }
}

fn tidy_params(doc: &Document, id: EntityId) -> Vec<Param> {
    let (kind, params) = (doc.entry(id).kind, doc.params(id));
    let layout = schema::layout(doc, id, &params);
    if layout.bad_count.is_some() || schema::decimal_comma(doc, id, &params).is_some() {
        return params.to_vec();
    }
    // Values of unknown meaning are kept, but for the reals that some writers put after a NURBS.
    let is_padding = |&index: &usize| match params.param(index) {
        Param::Default | Param::Int(0) => true,
        Param::Real(_) => matches!(kind, kind::NURBS_CURVE | kind::NURBS_SURFACE),
        _ => false,
    };
    let dropped = if layout.surplus.iter().all(is_padding) { &layout.surplus[..] } else { &[] };
    let kept = layout.fields.iter().filter(|field| dropped.binary_search(&field.index).is_err());
    // In an associativity an empty field can mean "as the entity has it".
    let mut values: Vec<Param> =
        kept.map(|field| tidy_value(field, params.param(field.index), kind != kind::ASSOCIATIVITY)).collect();
    for axis in doc
        .nurbs(id, &params)
        .into_iter()
        .flat_map(|nurbs| nurbs.axes)
        .filter(|axis| !axis.has_range(&params))
    {
        values[axis.range.index - 1..=axis.range.index]
            .clone_from_slice(&axis.knot_range(&params).map(Param::Real));
    }
    values
}

fn tidy_value(field: &Field, value: Param, spell_defaults: bool) -> Param {
    match value {
        Param::Default if spell_defaults && field.kind.is_real() => Param::Real(field.default),
        Param::Default
            if spell_defaults && field.kind.is_integer() && !matches!(field.kind, FieldKind::Choice(_)) =>
        {
            Param::Int(field.default as i64)
        }
        Param::Int(whole) if field.kind.is_real() => Param::Real(whole as f64),
        Param::Real(real) if field.kind.is_integer() && real.fract() == 0.0 && real.abs() < 1e15 => {
            Param::Int(real as i64)
        }
        value => value,
    }
}
