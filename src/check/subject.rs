//! What each rule is given.

use crate::iges::record::Record;
use crate::iges::schema::RecordLayout;
use crate::iges::{DirectoryEntry, Document, EntityId, Finding, Params};

/// The entity that is being checked, and what has been found in it.
pub(super) struct Subject<'a> {
    pub(super) doc: &'a Document,
    pub(super) id: EntityId,
    pub(super) entry: &'a DirectoryEntry,
    pub(super) params: &'a Params,
    pub(super) layout: &'a RecordLayout,
    pub(super) findings: Vec<Finding>,
    /// Why it has no shape. The cause may lie in a part, and be known already.
    pub(super) unusable: Option<Finding>,
}

impl Subject<'_> {
    pub(super) fn record<R: Record>(&self) -> R {
        self.doc.record_in(self.id, self.params)
    }

    /// A fault in the parameters. One of each code is enough for an entity.
    pub(super) fn report(&mut self, finding: Finding) {
        self.report_in_entry(Finding { line: self.doc.parameter_line_of(self.id), ..finding });
    }

    pub(super) fn report_in_entry(&mut self, finding: Finding) {
        if self.findings.iter().all(|found| found.code != finding.code) {
            self.findings.push(finding.on(self.id));
        }
    }

    /// Such as `parameter 4 (End X)`.
    pub(super) fn name(&self, index: usize) -> String {
        match self.layout.fields.get(index.wrapping_sub(1)) {
            Some(field) => format!("parameter {index} ({})", field.label()),
            None => "the type number".into(),
        }
    }

    /// The least distance that counts as a gap in a shape of this size and this far from the origin.
    ///
    /// Files often claim a finer resolution than their numbers have digits for.
    pub(super) fn gap_limit(&self, size: f64, distance_from_origin: f64) -> f64 {
        self.doc.global().resolution().max(size * 1e-4).max(distance_from_origin * 1e-5)
    }
}
