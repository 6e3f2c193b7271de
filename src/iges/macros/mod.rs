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

use super::{DirectoryEntry, Document, EntityId, Finding, Status, params};
use run::Interpreter;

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
    let (mut interpreter, mut document, mut outcomes) = (Interpreter::new(doc), doc.clone(), BTreeMap::new());
    for instance in doc.ids().filter(|&id| doc.entry(id).is_macro_instance()) {
        let first = document.len();
        let outcome = interpreter.run(instance, &mut document);
        match outcome {
            Ok(subfigure) => {
                document.set_entry(instance, placing(doc.entry(instance)));
                document.set_params(instance, params![subfigure, 0.0, 0.0, 0.0, 1.0]);
            }
            Err(_) => {
                document.entities.truncate(first);
                document.remove(instance);
            }
        }
        outcomes.insert(instance, outcome);
    }
    let mut hasher = DefaultHasher::new();
    for statements in doc.ids_of_kind(306).map(|id| doc.params(id)) {
        (1..=statements.len()).for_each(|index| statements.bytes(index).hash(&mut hasher));
    }
    Expanded { document, outcomes, revision: hasher.finish() }
}

/// The subfigure instance that stands for a macro instance. The made entities keep their own looks.
fn placing(instance: &DirectoryEntry) -> DirectoryEntry {
    let status = Status { hierarchy: 1, ..instance.status };
    DirectoryEntry { kind: 408, form: 0, structure: 0, status, ..*instance }
}
