//! The file as a whole: what reading found, and the Global section.

use crate::iges::schema::{FieldKind, GLOBAL_FIELDS};
use crate::iges::{Code, Document, Finding, Global, Param, full_date};

pub(super) fn check(doc: &Document) -> Vec<Finding> {
    let global = doc.global();
    // An edit may have mended the header, or removed the entity, since it was read.
    let still_holds = |finding: &&Finding| match finding.code {
        Code::UnknownUnit => global.declared_unit().is_none(),
        Code::ModelScale => global.get(Global::SCALE).as_real() != Some(global.scale()),
        _ => finding.entity.is_none_or(|id| doc.contains(id)),
    };
    let mut findings: Vec<_> =
        doc.findings().iter().filter(still_holds).cloned().chain(doc.misnumbered()).collect();
    let mut report = |finding: Finding| findings.push(Finding { line: doc.global_line(), ..finding });
    for ((number, field), value) in (1..).zip(GLOBAL_FIELDS).zip(global.fields()) {
        let fault = match (field.kind, value) {
            (_, Param::Default | Param::Bad(_)) => continue,
            (FieldKind::Text, Param::Text(text)) => match number {
                Global::DATE | Global::MODIFIED if full_date(text).is_none() => {
                    "not a date of the form YYYYMMDD.HHNNSS"
                }
                _ => continue,
            },
            (FieldKind::Text, _) => "a number where a string belongs",
            (_, Param::Text(_)) => "a string where a number belongs",
            (FieldKind::Choice(choices), _)
                if choices.iter().all(|choice| Some(choice.0) != value.as_int()) =>
            {
                "which the standard does not define"
            }
            (FieldKind::Length, _) if value.as_real() < Some(0.0) => "a negative length",
            _ => continue,
        };
        report(Finding::new(
            Code::GlobalField,
            format!("Global field {number} ({}) is `{value}`, {fault}", field.name),
        ));
    }
    if let Ok(named) = global.text(Global::UNIT_NAME).parse::<crate::iges::Unit>()
        && named != global.unit()
    {
        let message = format!(
            "the unit flag says {} and the unit name {}; the flag is used",
            global.unit().name(),
            named.name()
        );
        report(Finding::new(Code::UnitMismatch, message));
    }
    findings
}
