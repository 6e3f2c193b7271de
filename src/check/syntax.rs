//! An entity's directory entry and values, against the schema.

use super::subject::Subject;
use crate::iges::schema::{self, Choices, Field, FieldKind};
use crate::iges::{Code, DirectoryEntry, Document, Finding, Value, kind};

fn allows(choices: Choices, value: i64) -> bool {
    choices.is_empty() || choices.iter().any(|choice| choice.0 == value)
}

/// The entry with its illegal fields as they are drawn, and the name and value of the first of them.
pub(super) fn legal_entry(
    doc: &Document,
    entry: &DirectoryEntry,
) -> (DirectoryEntry, Option<(&'static str, i32)>) {
    let (mut entry, mut first) = (*entry, None);
    // Early editions number pens, with no limit.
    if entry.colour > 8 && doc.global().version() > 3 {
        first = Some(("colour", entry.colour));
        entry.colour = (entry.colour - 1) % 8 + 1;
    }
    for (name, value, legal) in [
        ("line font", &mut entry.line_font, i32::MIN..=5),
        ("line weight", &mut entry.weight, 0..=i32::MAX),
        ("subscript", &mut entry.subscript, 0..=i32::MAX),
    ] {
        if !legal.contains(value) {
            first.get_or_insert((name, std::mem::take(value)));
        }
    }
    let status = &mut entry.status;
    for (name, code, choices) in [
        ("blank status", &mut status.blank, schema::BLANK),
        ("subordinate flag", &mut status.subordinate, schema::SUBORDINATE),
        ("use flag", &mut status.usage, schema::USAGE),
        ("hierarchy flag", &mut status.hierarchy, schema::HIERARCHY),
    ] {
        if !allows(choices, (*code).into()) {
            first.get_or_insert((name, std::mem::take(code).into()));
        }
    }
    (entry, first)
}

pub(super) fn check_entry(s: &mut Subject) {
    let DirectoryEntry { kind, form, structure, .. } = *s.entry;
    match schema::entity_type(kind) {
        None => {
            let message = format!("IGES 5.3 has no entity of type {kind}; it is kept, but not drawn");
            s.report_in_entry(Finding::new(Code::UnknownType, message));
        }
        Some(known) if schema::form_name(kind, form).is_none() && !s.entry.is_macro_instance() => {
            let message = format!("type {kind} ({}) has no form {form}", known.name);
            s.report_in_entry(Finding::new(Code::IllegalForm, message));
        }
        Some(_) => {}
    }
    if let (_, Some((name, value))) = legal_entry(s.doc, s.entry) {
        s.report_in_entry(Finding::new(
            Code::DirectoryValue,
            format!("its {name} is {value}, which the standard does not define"),
        ));
    }
    if structure > 0 && s.doc.global().version() > 3 {
        let message = format!("its structure field is {structure}, which has no meaning and is ignored");
        s.report_in_entry(Finding::new(Code::IgnoredStructure, message));
    }
}

/// Says whether the values are where the layout expects them.
pub(super) fn check_values(s: &mut Subject) -> bool {
    let (p, layout) = (s.params, s.layout);
    if p.int(0) != i64::from(s.entry.kind) {
        let message = format!("its parameters are those of type `{}`, not {}", p.param(0), s.entry.kind);
        s.report(Finding::new(Code::ParameterType, message));
        return false;
    }
    if !p.is_terminated() {
        let ending = if s.entry.kind == kind::MACRO_DEFINITION { "ENDM" } else { "the record delimiter" };
        s.report(Finding::new(Code::UnterminatedRecord, format!("its parameters do not end with {ending}")));
    }
    if let Some(index) = p.first_miscounted() {
        s.report(Finding::new(
            Code::StringCount,
            format!("{} is not as long as its count says", s.name(index)),
        ));
    }
    if let Some(finding) = schema::decimal_comma(s.doc, s.id, p) {
        s.report(finding);
        return false;
    }
    if let Some(fault) = layout.bad_count {
        s.report(Finding::new(Code::BadCount, fault.to_string()));
        return false;
    }
    if let Some(&index) =
        layout.surplus.iter().find(|&&index| !matches!(p.get(index), Value::Default | Value::Int(0)))
    {
        let message = format!(
            "parameter {index} is `{}`, but the entity ends at parameter {}",
            p.param(index),
            layout.last_defined
        );
        s.report(Finding::new(Code::ExtraValues, message));
    }
    layout.fields.iter().all(|field| check_value(s, field))
}

fn check_value(s: &mut Subject, field: &Field) -> bool {
    let (value, whole) = (s.params.get(field.index), s.params.int(field.index));
    let said = |fault: &str| format!("{} is `{}`, {fault}", s.name(field.index), s.params.param(field.index));
    let unreadable = match (field.kind, value) {
        (_, Value::Bad(_)) => "which is no number and no string",
        // Many writers put 0 for a string that they do not have.
        (_, Value::Default) | (FieldKind::Any, _) | (FieldKind::Text, Value::Text(_) | Value::Int(0)) => {
            return true;
        }
        (FieldKind::Text, _) => "a number where a string belongs",
        (_, Value::Text(_)) => "a string where a number belongs",
        (kind, Value::Real(real)) if kind.is_integer() && real.fract() != 0.0 => {
            "where a whole number belongs"
        }
        (kind, _) => {
            let legal = match kind {
                FieldKind::Choice(choices) => allows(choices, whole),
                FieldKind::Logical => matches!(whole, 0 | 1),
                FieldKind::Pointer(rule) => rule.is_pointer(whole) || allows(rule.choices, whole),
                _ => true,
            };
            if !legal {
                s.report(Finding::new(Code::IllegalValue, said("which the standard does not define")));
            }
            return true;
        }
    };
    s.report(Finding::new(Code::BadValue, said(unreadable)));
    false
}
