//! Whether an entity's pointers lead to what they should.

use super::subject::Subject;
use crate::iges::schema::{self, FieldKind, Place, Reference};
use crate::iges::{Code, Document, EntityId, Finding};

/// A pointer to a null entity is legal, so only one that names no directory entry dangles.
pub(super) fn dangles(doc: &Document, reference: &Reference) -> bool {
    EntityId::from_pointer(reference.value.saturating_abs()).is_none_or(|target| !doc.contains(target))
}

/// Says whether all the entity's parts are there.
pub(super) fn check(s: &mut Subject) -> bool {
    let mut whole = true;
    for reference in schema::directory_references(s.entry).chain(s.layout.references.iter().copied()) {
        let Some(finding) = fault(s, &reference) else { continue };
        whole &= !reference.rule.owns;
        if reference.place.index().is_some() { s.report(finding) } else { s.report_in_entry(finding) }
    }
    for field in &s.layout.fields {
        if matches!(field.kind, FieldKind::Pointer(rule) if !rule.optional) && s.params.int(field.index) == 0
        {
            s.report(Finding::new(
                Code::MissingPart,
                format!("{} is 0, and must point to an entity", s.name(field.index)),
            ));
            whole = false;
        }
    }
    whole
}

fn fault(s: &Subject, reference: &Reference) -> Option<Finding> {
    let Reference { place, value, rule } = *reference;
    let name = || match place {
        Place::Directory(field) => format!("its {} field", field.name().to_lowercase()),
        Place::Param(index) | Place::BackPointer(index) | Place::Property(index) => s.name(index),
    };
    if dangles(s.doc, reference) {
        let message = format!("{} is {value}, which names no entity", name());
        return Some(if rule.owns {
            Finding::new(Code::MissingPart, message)
        } else {
            Finding::new(Code::DanglingPointer, message)
        });
    }
    let target = s.doc.resolve(value)?;
    let found = s.doc.entry(target);
    if !rule.targets.accepts(found) {
        let what = schema::type_name(found.kind, found.form);
        let message = format!(
            "{} must point to {}, and {target} is of type {} ({what})",
            name(),
            rule.targets.name,
            found.kind
        );
        return Some(Finding::new(Code::WrongTarget, message));
    }
    (value < 0 && !rule.negated)
        .then(|| Finding::new(Code::PointerSign, format!("{} is {value}, and should be positive", name())))
}
