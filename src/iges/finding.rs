//! Something wrong with a file, and where.

use super::{Code, EntityId, Severity};

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Finding {
    pub(crate) code: Code,
    pub(crate) severity: Severity,
    pub(crate) entity: Option<EntityId>,
    /// The line of the file, from 1.
    pub(crate) line: Option<usize>,
    pub(crate) message: String,
}

impl Finding {
    pub(crate) fn new(code: Code, message: impl Into<String>) -> Self {
        Self { code, severity: code.severity(), entity: None, line: None, message: message.into() }
    }

    pub(crate) fn on(self, entity: EntityId) -> Self {
        Self { entity: Some(entity), ..self }
    }

    pub(crate) fn at_line(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }
}
