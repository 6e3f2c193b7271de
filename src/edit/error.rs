//! Refusals, and the words for entities in them.

use crate::iges::{Document, EntityId};

/// Why a command was refused, as a clause in lower case.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct EditError(String);

pub(super) type Edited<T = ()> = Result<T, EditError>;

impl EditError {
    pub(crate) fn new(reason: impl Into<String>) -> Self {
        Self(reason.into())
    }

    /// Names the field or argument that was wrong.
    pub(crate) fn about(self, subject: &str) -> Self {
        Self(format!("{subject}: {}", self.0))
    }
}

pub(super) fn ensure(condition: bool, reason: impl FnOnce() -> String) -> Edited {
    if condition { Ok(()) } else { Err(EditError(reason())) }
}

pub(super) fn ensure_present(doc: &Document, entities: &[EntityId]) -> Edited {
    ensure(!entities.is_empty(), || "no entity was named".into())?;
    entities.iter().try_for_each(|&id| ensure(doc.contains(id), || format!("the file has no entity {id}")))
}

/// Such as `D7` or `3 entities`.
pub(crate) fn subject(entities: &[EntityId]) -> String {
    match entities {
        [id] => id.to_string(),
        _ => format!("{} entities", entities.len()),
    }
}
