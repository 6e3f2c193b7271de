//! Setting one field from typed text.

use super::error::{EditError, Edited, ensure};
use super::name;
use super::pointers::{self, update_entry};
use super::restyle::Colour;
use super::value::{self, LARGEST_FIELD, vet_text};
use crate::iges::schema::{self, Choices, Field, FieldKind, GLOBAL_FIELDS, LegalRange, Place, RecordLayout};
use crate::iges::{DirectoryField, Document, EntityId, Global, Label, Param, Params, Status, Unit, kind};

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Target {
    Start,
    /// By its number, from 1.
    Global(usize),
    Entities(Vec<EntityId>, Attribute),
    Param(EntityId, usize),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Attribute {
    /// Wherever the entity keeps it: in a parameter, the label or a name property.
    Name,
    Label,
    Field(DirectoryField),
    Flag(Flag),
}

/// One of the four codes of an entity's status.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Flag {
    Blank,
    Subordinate,
    Use,
    Hierarchy,
}

impl Flag {
    pub(crate) const ALL: [Self; 4] = [Self::Blank, Self::Subordinate, Self::Use, Self::Hierarchy];

    pub(crate) fn name(self) -> &'static str {
        ["Blank", "Subordinate", "Use", "Hierarchy"][self as usize]
    }

    pub(crate) fn choices(self) -> Choices {
        [schema::BLANK, schema::SUBORDINATE, schema::USAGE, schema::HIERARCHY][self as usize]
    }

    pub(crate) fn of(self, status: &mut Status) -> &mut u8 {
        match self {
            Self::Blank => &mut status.blank,
            Self::Subordinate => &mut status.subordinate,
            Self::Use => &mut status.usage,
            Self::Hierarchy => &mut status.hierarchy,
        }
    }
}

pub(super) fn set(doc: &mut Document, target: &Target, text: &str) -> Edited {
    match target {
        Target::Start => {
            text.lines().try_for_each(|line| vet_text(doc, line))?;
            doc.set_start(text.lines().map(|line| line.trim_end().into()).collect());
            Ok(())
        }
        Target::Global(number) => set_global(doc, *number, text),
        Target::Param(id, index) => set_param(doc, *id, *index, text),
        Target::Entities(entities, Attribute::Name) => name::rename(doc, entities, text.trim()),
        Target::Entities(entities, Attribute::Label) => {
            vet_text(doc, text)?;
            ensure(text.trim().len() <= 8, || {
                "a label has room for 8 characters; a name can be longer".into()
            })?;
            entities.iter().for_each(|&id| update_entry(doc, id, |entry| entry.label = Label::new(text)));
            Ok(())
        }
        Target::Entities(entities, Attribute::Flag(flag)) => {
            let code = value::parse_choice(text, flag.choices())? as u8;
            entities.iter().for_each(|&id| update_entry(doc, id, |entry| *flag.of(&mut entry.status) = code));
            Ok(())
        }
        Target::Entities(entities, Attribute::Field(field)) => set_field(doc, entities, *field, text),
    }
}

fn set_global(doc: &mut Document, number: usize, text: &str) -> Edited {
    let field = GLOBAL_FIELDS.get(number.wrapping_sub(1));
    let field = field.ok_or_else(|| EditError::new(format!("the Global section has no field {number}")))?;
    let value = value::parse(doc, field.kind, text)?;
    let mut global = doc.global().clone();
    let amount = value.as_real().filter(|_| field.kind != FieldKind::Text);
    ensure(amount.is_none_or(|amount| amount >= 0.0), || "it cannot be negative".into())?;
    match number {
        1 | 2 => {
            let other = Some(global.text(3 - number)).filter(|other| !other.is_empty());
            let legal = matches!(*text.as_bytes(), [byte] if Global::is_delimiter(byte));
            ensure(legal, || "a delimiter is one character, and no digit, sign, point, D, E or H".into())?;
            ensure(text != other.unwrap_or([";", ","][number - 1]), || "the delimiters must differ".into())?;
        }
        Global::SCALE | Global::WEIGHT_STEPS => {
            ensure(amount != Some(0.0), || "it must be more than 0".into())?
        }
        Global::UNIT_FLAG => {
            value.as_int().and_then(Unit::from_flag).into_iter().for_each(|u| global.set_unit(u))
        }
        Global::UNIT_NAME => global.set_unit(text.parse().map_err(EditError::new)?),
        Global::DATE | Global::MODIFIED if !text.is_empty() => {
            let whole = if text.len() == 13 { format!("19{text}") } else { text.into() };
            let is_date =
                whole.len() == 15 && jiff::civil::DateTime::strptime("%Y%m%d.%H%M%S", &whole).is_ok();
            ensure(is_date, || "a date is written as YYYYMMDD.HHMMSS".into())?;
        }
        _ => {}
    }
    if number != Global::UNIT_NAME {
        global.set(number, value);
    }
    doc.set_global(global);
    Ok(())
}

fn set_field(doc: &mut Document, entities: &[EntityId], field: DirectoryField, text: &str) -> Edited {
    let value = match schema::directory_kind(field) {
        _ if field == DirectoryField::Colour && text.trim().starts_with('#') => {
            text.parse::<Colour>()?.field_in(doc, entities).into()
        }
        FieldKind::Pointer(rule) => value::parse_pointer(doc, rule, text)?,
        _ => value::parse_int(text)?,
    };
    ensure(value <= LARGEST_FIELD, || "a directory field has room for 8 digits".into())?;
    let steps = doc.global().get(Global::WEIGHT_STEPS).as_int().unwrap_or(1).max(1);
    match field {
        DirectoryField::Kind => {
            ensure(schema::entity_type(value as i32).is_some(), || format!("IGES has no type {value}"))?;
        }
        DirectoryField::Weight => {
            ensure((0..=steps).contains(&value), || {
                format!("this file's line weights run from 0 to {steps}")
            })?;
        }
        DirectoryField::Subscript => ensure(value >= 0, || "it cannot be negative".into())?,
        DirectoryField::Matrix => vet_acyclic(doc, entities, value)?,
        _ => {}
    }
    for &id in entities {
        let kind = doc.entry(id).kind;
        let is_legal =
            || schema::entity_type(kind).is_none() || schema::form_name(kind, value as i32).is_some();
        ensure(field != DirectoryField::Form || is_legal(), || format!("type {kind} has no form {value}"))?;
        update_entry(doc, id, |entry| *entry.field_mut(field) = value as i32);
    }
    Ok(())
}

fn set_param(doc: &mut Document, id: EntityId, index: usize, text: &str) -> Edited {
    let params = doc.params(id);
    let layout = schema::layout(doc, id, &params);
    let field = layout.fields.get(index.wrapping_sub(1));
    let field =
        field.ok_or_else(|| EditError::new(format!("{id} has parameters 1 to {}", layout.fields.len())))?;
    let value = value::parse(doc, field.kind, text)?;
    let number = value.as_int().unwrap_or(0);
    match field.kind {
        FieldKind::Pointer(rule) if rule.is_pointer(number) && index <= layout.last_defined => {
            vet_acyclic(doc, &[id], number)?;
        }
        kind if kind.is_real() => {
            vet_real(&layout, &params, field, value.as_real().unwrap_or(field.default))?;
        }
        _ => {}
    }
    if value == params.param(index) {
        return Ok(());
    }
    doc.set_param(id, index, value);
    if doc.entry(id).is_note() && field.kind == FieldKind::Text {
        value::count_characters(doc, id);
    }
    if field.kind == FieldKind::Count && fits(doc, &layout, &params) {
        let params = doc.params(id);
        let after = schema::layout(doc, id, &params);
        let same_end = after.last_defined == layout.last_defined;
        ensure(same_end && fits(doc, &after, &params), || {
            format!("the values that follow do not fit a count of {number}; add or remove a row instead")
        })?;
    }
    Ok(())
}

/// Whether the record's counts agree with its values. Where they do not, any count may be tried.
fn fits(doc: &Document, layout: &RecordLayout, params: &Params) -> bool {
    let resolves = layout.references.iter().all(|reference| doc.resolve(reference.value).is_some());
    let is_cut_short = layout.fields.get(params.len()).is_some_and(|field| field.group.is_some());
    let has_surplus = layout.surplus.iter().any(|&index| params.param(index) != Param::Default);
    layout.bad_count.is_none() && resolves && !is_cut_short && !has_surplus
}

fn vet_real(layout: &RecordLayout, params: &Params, field: &Field, value: f64) -> Edited {
    let list = field.group.map_or("", |row| row.name).to_lowercase();
    if list.ends_with("knot") || list.ends_with("breakpoint") {
        let neighbour = |index: usize| {
            let other = layout.fields.get(index.wrapping_sub(1))?;
            (other.group?.name == field.group?.name).then(|| params.real(index))
        };
        let low = neighbour(field.index - 1).unwrap_or(f64::NEG_INFINITY);
        let high = neighbour(field.index + 1).unwrap_or(f64::INFINITY);
        // Between neighbours that are out of order no value would do, and repairs must start somewhere.
        ensure(low > high || value >= low, || format!("it cannot be less than the one before it, {low}"))?;
        ensure(low > high || value <= high, || format!("it cannot be more than the one after it, {high}"))?;
    }

    ensure(list != "weight" || value > 0.0, || "a weight must be more than 0".into())?;

    ensure(!field.name.starts_with("Scale") || value != 0.0, || "a scale cannot be 0".into())?;
    ensure(field.range.contains(value), || match field.range {
        LegalRange::Percentage => "it is a percentage, from 0 to 100".into(),
        LegalRange::NotNegative => "a size cannot be negative".into(),
        _ => "a size must be more than 0".into(),
    })
}

fn vet_acyclic(doc: &Document, users: &[EntityId], pointer: i64) -> Edited {
    let Some(target) = doc.resolve(pointer) else { return Ok(()) };
    // A connect point names its owner, which is meant to lead back.
    let reached = pointers::closure(doc, [target], |user, pointer| {
        pointers::is_matrix(pointer)
            || matches!(pointer.place, Place::Param(_)) && doc.entry(user).kind != kind::CONNECT_POINT
    });
    match users.iter().find(|&&user| reached.contains(&user) && doc.entry(user).kind != kind::CONNECT_POINT) {
        Some(user) => Err(EditError::new(format!("{user} would then be defined through itself"))),
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::edit::{Command, parse_target};
    use crate::iges::testing::{document, id};

    fn typed(doc: &mut Document, address: &str, text: &str) -> Edited {
        Command::Set(parse_target(doc, address)?, text.into()).apply(doc).map(drop)
    }

    #[test]
    fn wrong_values_are_refused_with_their_reason() {
        let mut doc = document(&[
            "126,1,1,0,0,1,0,0.,0.,1.,1.,1.,1.,0.,0.,0.,1.,0.,0.,0.,1.;",
            "102,1,1;",
            "102,1,3;",
            "314,0.,0.,0.;",
        ]);
        let before = doc.to_bytes();
        for (address, text, reason) in [
            ("D1.knot_2", "1.5", "more than the one after it, 1"),
            ("D1.weight_1", "0", "more than 0"),
            ("D1.degree", "2", "do not fit"),
            ("D3.piece_1", "D7", "a curve or a point"),
            ("D3.piece_1", "D5", "through itself"),
            ("D3.piece_1", "D9", "no entity D9"),
            ("D3.p9", "1", "parameters 1 to 2"),
            ("D7.red", "101", "percentage"),
            ("D1.colour", "9", "none of"),
            ("D1.form", "6", "no form 6"),
            ("D1.label", "NINECHARS", "8 characters"),
            ("global.date", "20231301.000000", "YYYYMMDD"),
            ("global.record_delimiter", ",", "differ"),
            ("global.author", "a\nb", "line breaks"),
        ] {
            let refusal = typed(&mut doc, address, text).expect_err(address).to_string();
            assert!(refusal.contains(reason), "{address}: {refusal}");
        }
        assert_eq!(doc.to_bytes(), before);
    }

    #[test]
    fn fields_that_belong_together_change_together() {
        let mut doc = document(&["212,1,2,4.,2.,1,1.57,0.,0,0,0.,0.,0.,2HAB;"]);
        typed(&mut doc, "D1.string_1_text", "LONGER").unwrap();
        assert_eq!(doc.params(id(1)).int(2), 6);
        typed(&mut doc, "global.unit_flag", "inches").unwrap();
        assert_eq!(doc.global().text(Global::UNIT_NAME), "INCH");
    }

    #[test]
    fn a_wrong_count_can_be_corrected() {
        let mut doc = document(&["110,0.,0.,0.,1.,0.,0.;", "102,7,1;"]);
        typed(&mut doc, "D3.p1", "1").unwrap();
        assert_eq!(doc.params(id(3)).int(1), 1);
    }

    #[test]
    fn a_real_keeps_all_its_digits_through_a_file() {
        let mut doc = document(&["116,0.,0.,0.;"]);
        typed(&mut doc, "D1.x", "0.12345678901234568").unwrap();
        assert_eq!(Document::read(doc.to_bytes()).unwrap().params(id(1)).real(1), 0.123_456_789_012_345_68);
    }
}
