//! Where a document that was translated from another format came from.

use super::EntityId;

/// A record of the translated file, for the inspector.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Source {
    /// The record's type in its own format, such as `LWPOLYLINE` or `ADVANCED_FACE`.
    pub(crate) kind: String,
    /// What tells it from others of its type, such as a table entry's name or `#123`; may be empty.
    pub(crate) name: String,
    /// Labelled facts about the whole record, such as where it is.
    pub(crate) facts: Vec<(&'static str, String)>,
    /// The record as the file spells it, where that is worth reading.
    pub(crate) text: Option<String>,
    /// In the file's order.
    pub(crate) values: Vec<SourceValue>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct SourceValue {
    /// The number by which the format knows the value, if it has one.
    pub(crate) code: Option<i32>,
    /// May be empty.
    pub(crate) meaning: &'static str,
    pub(crate) text: String,
    /// The record that the value names.
    pub(crate) link: Option<SourceLink>,
}

/// A record of the translated file, by a number that only its [`Origin`] understands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct SourceLink(pub(crate) usize);

impl Source {
    #[cfg(test)]
    pub(crate) fn fact(&self, label: &str) -> Option<&str> {
        self.facts.iter().find(|fact| fact.0 == label).map(|fact| fact.1.as_str())
    }
}

/// Describes records on demand, so that a translator can keep them in a compact form.
pub(crate) trait Origin: Send + Sync {
    /// Such as `DXF`.
    fn format(&self) -> &'static str;

    /// Such as `AP214`; may be empty.
    fn version(&self) -> &'static str {
        ""
    }

    fn source(&self, id: EntityId) -> Option<Source>;

    /// The line of the file, from 1, at which the entity's record starts.
    fn line_of(&self, id: EntityId) -> Option<usize>;

    /// The records that speak of the whole file: its header, and any tables.
    fn settings(&self) -> Vec<Source>;

    /// The record that a link leads to.
    fn follow(&self, _link: SourceLink) -> Option<Source> {
        None
    }

    /// The entities made from the record that `name` names in the format's own way, such as `#123`.
    fn entities_named(&self, _name: &str) -> Vec<EntityId> {
        Vec::new()
    }
}
