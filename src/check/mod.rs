//! What is wrong with a document, and the repairs that cannot make it worse.
//!
//! Each entity is checked against the schema first (`syntax`, `pointers`). Only one whose values
//! are where they belong has its geometry judged, so that a fault is reported once, at its cause.

mod curves;
mod faces;
mod header;
mod links;
mod pointers;

mod repair;
mod subject;
mod syntax;
#[cfg(test)]
mod tests;
mod topology;
mod values;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use repair::{repair, repair_title};

use self::subject::Subject;
use crate::assembly::Graph;
use crate::iges::{Code, Document, EntityId, Finding, Severity, macros};
use crate::iges::{kind, schema};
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
    let (graph, shapes, lists) = (Graph::of(doc), Shapes::new(doc), topology::Lists::new(doc));
    let of_entity = |index| {
        progress.check()?;
        progress.advance(1);
        let id = EntityId::from_index(index);
        if doc.entry(id).kind == kind::NULL || doc.lacks_record(id) {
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
        syntax::check_entry(&mut subject);
        if syntax::check_values(&mut subject) && pointers::check(&mut subject) {
            values::check(&mut subject);
            topology::check(&mut subject, &lists);
            curves::check(&mut subject, &shapes, &graph);
            faces::check(&mut subject, &shapes);
        }
        Ok((subject.findings, subject.unusable))
    };
    let (own, unusable): (Vec<Vec<Finding>>, Vec<Option<Finding>>) =
        (0..doc.len()).into_par_iter().map(of_entity).collect::<Result<_, _>>()?;

    let mut findings = header::check(doc);
    findings.extend(own.into_iter().flatten());
    findings.extend(links::check(doc, &graph));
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
