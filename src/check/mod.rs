//! What is wrong with a document, and the repairs that cannot make it worse.
//!
//! Each entity is checked against the schema first (`record`, `pointers`). Only one whose values
//! are where they belong has its geometry judged, so that a fault is reported once, at its cause.

mod curves;
mod faces;
mod header;
mod links;
mod pointers;
mod record;
mod repair;
#[cfg(test)]
mod tests;
mod topology;
mod values;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use repair::{repair, repair_title};

use crate::geometry::rounded;
use crate::iges::schema::{self, Layout};
use crate::iges::{Code, DirectoryEntry, Document, EntityId, Finding, Params, Severity, macros};
use crate::progress::{Cancelled, Progress};
use crate::shapes::Shapes;

/// Findings of one kind.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Group {
    pub(crate) code: Code,
    pub(crate) severity: Severity,
    /// What the code means, in a few words.
    pub(crate) title: &'static str,
    pub(crate) findings: Vec<Finding>,
}

/// Every finding about the document, those of reading it included.
pub(crate) fn check(doc: &Document, progress: &Progress) -> Result<Vec<Finding>, Cancelled> {
    progress.begin("Checking", doc.len());
    let (links, shapes, lists) = (links::Links::new(doc), Shapes::new(doc), topology::Lists::new(doc));
    let of_entity = |index| {
        progress.check()?;
        progress.advance(1);
        let id = EntityId::from_index(index);
        if doc.entry(id).kind == 0 || doc.lacks_record(id) {
            return Ok((Vec::new(), None));
        }
        let params = doc.params(id);
        let layout = schema::layout(doc, id, &params);
        let mut subject = Subject {
            doc,
            id,
            entry: doc.entry(id),
            params: &params,
            layout: &layout,
            findings: Vec::new(),
            unusable: None,
        };
        record::check_entry(&mut subject);
        if record::check_values(&mut subject) && pointers::check(&mut subject) {
            values::check(&mut subject);
            topology::check(&mut subject, &lists);
            curves::check(&mut subject, &shapes, &links);
            faces::check(&mut subject, &shapes);
        }
        Ok((subject.findings, subject.unusable))
    };
    let (own, unusable): (Vec<Vec<Finding>>, Vec<Option<Finding>>) =
        (0..doc.len()).into_par_iter().map(of_entity).collect::<Result<_, _>>()?;

    let mut findings = header::check(doc);
    findings.extend(own.into_iter().flatten());
    findings.extend(links.check(doc));
    findings.extend(macros::expand_all(doc).outcomes.into_values().filter_map(Result::err));
    merge(&mut findings, doc, &unusable.into_iter().flatten().collect::<Vec<_>>());
    Ok(findings)
}

/// Adds the findings of a scene, or of any other work on the document, and gives all of them their lines.
///
/// Those about an entity that already has an error, or a finding of the same meaning, are left out.
pub(crate) fn merge(findings: &mut Vec<Finding>, doc: &Document, more: &[Finding]) {
    let flawed = |least: Severity| -> FxHashSet<EntityId> {
        let is_about_shape = |finding: &&Finding| finding.severity >= least && !is_about_form(finding.code);
        findings.iter().filter(is_about_shape).filter_map(|finding| finding.entity).collect()
    };
    let (broken, doubtful) = (flawed(Severity::Error), flawed(Severity::Warning));
    let key = |finding: &Finding| (finding.code, finding.entity, finding.message.clone());
    let mut seen: FxHashSet<_> = findings.iter().map(key).collect();
    let is_explained = |finding: &Finding| match (finding.entity, finding.code) {
        (Some(id), Code::GeometryRepaired | Code::FaceRepaired) => doubtful.contains(&id),
        (Some(id), Code::UnusableGeometry | Code::AnnotationIncomplete | Code::DecimalComma) => {
            broken.contains(&id)
        }
        _ => false,
    };
    findings
        .extend(more.iter().filter(|finding| !is_explained(finding) && seen.insert(key(finding))).cloned());
    for finding in findings.iter_mut().filter(|finding| finding.line.is_none()) {
        finding.line = finding.entity.and_then(|id| doc.line_of(id));
    }
}

/// Whether the fault leaves the entity's shape as it should be.
fn is_about_form(code: Code) -> bool {
    matches!(
        code,
        Code::DirectoryValue
            | Code::IgnoredStructure
            | Code::IllegalForm
            | Code::UnflaggedPart
            | Code::Orphan
            | Code::ExtraValues
            | Code::PolynomialFlag
    )
}

/// Errors come first. Otherwise groups, and the findings in them, keep their order.
pub(crate) fn group(findings: Vec<Finding>) -> Vec<Group> {
    let (mut groups, mut places) = (Vec::new(), FxHashMap::default());
    for finding in findings {
        let Finding { code, severity, .. } = finding;
        let place = *places.entry((code, severity)).or_insert_with(|| {
            groups.push(Group { code, severity, title: code.title(), findings: Vec::new() });
            groups.len() - 1
        });
        groups[place].findings.push(finding);
    }
    groups.sort_by_key(|group| std::cmp::Reverse(group.severity));
    groups
}

/// The entity that is being checked, and what has been found in it.
struct Subject<'a> {
    doc: &'a Document,
    id: EntityId,
    entry: &'a DirectoryEntry,
    params: &'a Params,
    layout: &'a Layout,
    findings: Vec<Finding>,
    /// Why it has no shape. The cause may lie in a part, and be known already.
    unusable: Option<Finding>,
}

impl Subject<'_> {
    /// A fault in the parameters. One of each code is enough for an entity.
    fn report(&mut self, finding: Finding) {
        self.report_in_entry(Finding { line: self.doc.parameter_line_of(self.id), ..finding });
    }

    fn report_in_entry(&mut self, finding: Finding) {
        if self.findings.iter().all(|found| found.code != finding.code) {
            self.findings.push(finding.on(self.id));
        }
    }

    /// Such as `parameter 4 (End X)`.
    fn name(&self, index: usize) -> String {
        match self.layout.fields.get(index.wrapping_sub(1)) {
            Some(field) => format!("parameter {index} ({})", field.label()),
            None => "the type number".into(),
        }
    }

    /// The least distance that counts as a gap in a shape of this size and this far from the origin.
    ///
    /// Files often claim a finer resolution than their numbers have digits for.
    fn gap_limit(&self, size: f64, distance_from_origin: f64) -> f64 {
        self.doc.global().resolution().max(size * 1e-4).max(distance_from_origin * 1e-5)
    }
}
