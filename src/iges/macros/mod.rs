//! Macros: entities of type 306 hold programs, and an instance runs one to make plain entities.
//!
//! The language is that of IGES 1.0, with the later IF, BREAK, LABEL and GOTO. What an instance
//! makes is gathered in a subfigure definition, so that it can be drawn like any other instance.

mod expression;
mod program;
mod run;
mod scanner;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::{Document, EntityId, Finding, kind, params, schema};
use run::{Interpreter, placing};

/// What all of a document's macro instances make.
pub(crate) struct Expanded {
    /// The made entities follow the file's own. Its macro instances have become subfigure instances.
    pub(crate) document: Document,
    /// For each instance, the subfigure definition of what it made.
    pub(crate) outcomes: BTreeMap<EntityId, Result<EntityId, Finding>>,
    /// Changes with the text of any definition.
    pub(crate) revision: u64,
}

/// The document with what one instance makes added after its own entities.
///
/// The last of them is a subfigure definition that lists those which are not part of another.
pub(crate) fn expand(doc: &Document, instance: EntityId) -> Result<Document, Finding> {
    let mut expanded = doc.clone();
    Interpreter::new(doc).run(instance, &mut expanded).map(|_| expanded)
}

/// Runs every instance. One that fails makes nothing, and costs the others nothing.
pub(crate) fn expand_all(doc: &Document) -> Expanded {
    let mut document = doc.clone();
    let outcomes = replace_instances(&mut document);
    outcomes
        .iter()
        .filter(|(_, outcome)| outcome.is_err())
        .for_each(|(&instance, _)| document.remove(instance));
    let mut hasher = DefaultHasher::new();
    for statements in doc.ids_of_kind(kind::MACRO_DEFINITION).map(|id| doc.params(id)) {
        (1..=statements.len()).for_each(|index| statements.bytes(index).hash(&mut hasher));
    }
    Expanded { document, outcomes, revision: hasher.finish() }
}

/// Turns each macro instance into an instance of a subfigure that holds what it makes. One that fails stays.
pub(crate) fn replace_instances(doc: &mut Document) -> BTreeMap<EntityId, Result<EntityId, Finding>> {
    let old = doc.clone();
    let (mut interpreter, mut outcomes) = (Interpreter::new(&old), BTreeMap::new());
    for instance in old.ids().filter(|&id| old.entry(id).is_macro_instance()) {
        let first = doc.len();
        let outcome = interpreter.run(instance, doc);
        match outcome {
            Ok(subfigure) => {
                let record = old.params(instance);
                let trailing = record
                    .to_vec()
                    .split_off(schema::layout(&old, instance, &record).last_defined.min(record.len()));
                doc.set_entry(instance, placing(old.entry(instance)));
                doc.set_params(instance, params![subfigure, 0.0, 0.0, 0.0, 1.0, trailing]);
            }
            Err(_) => doc.entities.truncate(first),
        }
        outcomes.insert(instance, outcome);
    }
    outcomes
}
