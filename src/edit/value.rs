//! Reading what a user typed as the value of a field.

use super::error::{EditError, Edited, ensure};
use crate::iges::schema::{self, Choices, FieldKind, PointerRule};
use crate::iges::{Document, EntityId, Param, kind, record};

/// The most that the eight columns of a directory field hold.
pub(super) const LARGEST_FIELD: i64 = 99_999_999;

/// Takes the exponent letter `D` too, as IGES files have it.
pub(crate) fn parse_real(text: &str) -> Edited<f64> {
    let text = text.trim();
    match text.replace(['D', 'd'], "e").parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        Ok(_) => Err(EditError::new(format!("{text} is not a finite number"))),
        Err(_) if text.is_empty() => Err(EditError::new("a number is needed")),
        Err(_) if text.replacen(',', ".", 1).parse::<f64>().is_ok() => {
            Err(EditError::new(format!("“{text}” has a decimal comma; use a point")))
        }
        Err(_) => Err(EditError::new(format!("“{text}” is not a number"))),
    }
}

pub(super) fn parse_int(text: &str) -> Edited<i64> {
    let value = parse_real(text)?;
    ensure(value.fract() == 0.0, || format!("{} is not a whole number", text.trim()))?;
    ensure(value.abs() <= f64::from(i32::MAX), || {
        format!("{} is too large for an IGES integer", text.trim())
    })?;
    Ok(value as i64)
}

pub(crate) fn parse_level(text: &str) -> Edited<i32> {
    let level = parse_int(text)?;
    ensure((0..=LARGEST_FIELD).contains(&level), || {
        format!("a level is a number from 0 to {LARGEST_FIELD}")
    })?;
    Ok(level as i32)
}

/// A choice by its number or its name.
pub(super) fn parse_choice(text: &str, choices: Choices) -> Edited<i64> {
    let (text, number) = (text.trim(), parse_int(text).ok());
    let named = choices.iter().find(|choice| choice.1.eq_ignore_ascii_case(text));
    let found = choices.iter().find(|choice| Some(choice.0) == number).or(named);
    found.map(|choice| choice.0).ok_or_else(|| {
        let listed: Vec<_> = choices.iter().map(|(value, name)| format!("{value} ({name})")).collect();
        EditError::new(format!("“{text}” is none of {}", listed.join(", ")))
    })
}

pub(super) fn vet_text(doc: &Document, text: &str) -> Edited {
    ensure(!text.contains(char::is_control), || "text cannot hold line breaks or control characters".into())?;
    match text.chars().find(|c| !c.is_ascii() && !doc.can_encode(c.encode_utf8(&mut [0; 4]))) {
        Some(c) => Err(EditError::new(format!("the file's encoding, {}, has no “{c}”", doc.encoding_name()))),
        None => Ok(()),
    }
}

/// An empty text leaves a number to its default.
pub(super) fn parse(doc: &Document, kind: FieldKind, text: &str) -> Edited<Param> {
    Ok(match kind {
        FieldKind::Text => vet_text(doc, text).map(|()| text.into())?,
        FieldKind::Pointer(rule) => parse_pointer(doc, rule, text)?.into(),
        FieldKind::Choice(choices) => parse_choice(text, choices)?.into(),
        FieldKind::Logical => match text.trim().to_lowercase().as_str() {
            "1" | "true" | "yes" => true.into(),
            "0" | "false" | "no" => false.into(),
            _ => return Err(EditError::new(format!("“{}” is neither 0 nor 1", text.trim()))),
        },
        FieldKind::Count => {
            let count = parse_int(text)?;
            ensure(count >= 0, || "a count cannot be negative".into())?;
            count.into()
        }
        _ if text.trim().is_empty() => Param::Default,
        FieldKind::Int => parse_int(text)?.into(),
        FieldKind::Any => match (text.trim().parse::<i32>(), parse_real(text)) {
            (Ok(whole), _) => whole.into(),
            (_, Ok(real)) => real.into(),
            _ => parse(doc, FieldKind::Text, text)?,
        },
        _ => parse_real(text)?.into(),
    })
}

/// Takes `D7` for an entity, or the number as the file would have it.
pub(super) fn parse_pointer(doc: &Document, rule: PointerRule, text: &str) -> Edited<i64> {
    let text = text.trim();
    let sign = if rule.negated { -1 } else { 1 };
    let value = match text.strip_prefix(['D', 'd']).and_then(|line| line.parse::<u32>().ok()) {
        Some(line) => sign * i64::from(line),
        None if text.is_empty() || text.eq_ignore_ascii_case("none") => 0,
        None if rule.choices.is_empty() || text.starts_with('-') => parse_int(text)?,
        None => parse_choice(text, rule.choices)?,
    };
    if !rule.is_pointer(value) {
        ensure(value != 0 || rule.optional, || format!("it must point to {}", rule.targets.name))?;
        return Ok(value);
    }
    let target = EntityId::from_pointer(sign * value).filter(|&id| doc.entry(id).kind != kind::NULL);
    let target = target.ok_or_else(|| EditError::new(format!("the file has no entity D{}", sign * value)))?;
    let entry = doc.entry(target);
    ensure(rule.targets.accepts(entry), || {
        let found = schema::type_name(entry.kind, entry.form).to_lowercase();
        format!("it must point to {}, not to the {found} {target}", rule.targets.name)
    })?;
    Ok(value)
}

/// Makes a note's counts those of its strings' bytes in the file's encoding.
pub(super) fn count_characters(doc: &mut Document, note: EntityId) {
    let params = doc.params(note);
    for string in doc.record_in::<record::Note>(note, &params).strings {
        let length = params.bytes(string.text.index).len();
        if string.characters.value != length as i64 {
            doc.set_param(note, string.characters.index, length.into());
        }
    }
}

/// Takes away the rounding error of a product or sum whose true value has few digits.
pub(super) fn tidy(value: f64) -> f64 {
    let places = 11.0 - value.abs().log10().floor();
    // Beyond 1e22 a power of ten is itself inexact.
    if !(0.0..=22.0).contains(&places) {
        return value + 0.0;
    }
    let power = 10f64.powi(places as i32);
    let short = (value * power).round() / power;
    if (short - value).abs() <= 2.0 * f64::EPSILON * value.abs() { short } else { value }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reals_are_read_as_files_and_people_spell_them() {
        assert_eq!(parse_real(" 2.5D1 "), Ok(25.0));
        assert_eq!(parse_real("-.5"), Ok(-0.5));
        for (text, reason) in
            [("1,5", "comma"), ("1e999", "finite"), ("NaN", "finite"), ("ten", "not a number")]
        {
            assert!(parse_real(text).unwrap_err().to_string().contains(reason), "{text}");
        }
    }

    #[test]
    fn tidying_removes_only_rounding_errors() {
        assert_eq!(tidy(3.0 * 25.4), 76.2);
        assert_eq!(tidy(0.1 + 0.2), 0.3);
        assert_eq!(tidy(1.0 / 3.0), 1.0 / 3.0);
        assert_eq!(tidy(1e-300), 1e-300);
    }
}
