//! Names, colours and layers of the entities of one document.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::assembly::{Assembly, Style};
use crate::brep::Looks;
use crate::export::dxf::level_names;
use crate::iges::{Document, EntityId};

pub(super) struct LooksReader<'a> {
    doc: &'a Document,
    /// By the directory's level field.
    layers: FxHashMap<i32, Arc<[(i32, String)]>>,
}

impl<'a> LooksReader<'a> {
    pub(super) fn of_each_source(assembly: &'a Assembly) -> Vec<Self> {
        let mut fields = vec![FxHashSet::default(); assembly.sources.len()];
        fields[0].extend(assembly.instances.iter().map(|instance| instance.style.level));
        for figure in &assembly.figures {
            fields[figure.source].extend(figure.leaves.iter().map(|leaf| leaf.style.level));
        }
        assembly.sources.iter().zip(fields).map(|(source, fields)| Self::new(&source.doc, fields)).collect()
    }

    /// `fields` are the level fields that will be asked for.
    fn new(doc: &'a Document, fields: FxHashSet<i32>) -> Self {
        let (mut names, mut layers) = (None, FxHashMap::default());
        for field in fields.into_iter().filter(|&field| field != 0) {
            let names: &BTreeMap<i32, String> = names.get_or_insert_with(|| level_names(doc));
            let named = |level: i32| (level, names.get(&level).cloned().unwrap_or_else(|| level.to_string()));
            layers.insert(field, levels(doc, field).into_iter().map(named).collect());
        }
        Self { doc, layers }
    }

    pub(super) fn name(&self, entity: EntityId) -> String {
        self.doc.name(entity).unwrap_or_default()
    }

    pub(super) fn looks(&self, entity: EntityId, style: Style) -> Looks {
        let layers = self.layers.get(&style.level).cloned().unwrap_or_default();
        Looks { name: self.name(entity), colour: style.colour, layers }
    }
}

/// A level field is a level, or a negated pointer to a list of them.
fn levels(doc: &Document, field: i32) -> Vec<i32> {
    if field > 0 {
        return vec![field];
    }
    let Some(list) = doc.resolve(field.into()).map(|list| doc.params(list)) else { return Vec::new() };
    let mut levels: Vec<i32> = (0..list.count(1, 1).unwrap_or(0)).map(|n| list.int(2 + n) as i32).collect();
    levels.retain(|&level| level > 0);
    levels.sort_unstable();
    levels.dedup();
    levels
}
