//! Reading the Start, Global and Terminate sections.

use encoding_rs::Encoding;

use super::records::{BODY, Records, Section, append_columns, integer};
use crate::iges::tokens::{self, Syntax, Token};
use crate::iges::{Code, Finding, Global, Param, Params, Unit};

pub(super) fn start(records: &Records, encoding: &'static Encoding) -> Vec<String> {
    let line = |index| tokens::decode(records.body(Section::Start, index), encoding).trim_end().to_owned();
    (0..records.count(Section::Start)).map(line).collect()
}

/// The Global section's data columns, joined.
pub(in crate::iges) fn global_text(records: &Records) -> Vec<u8> {
    let mut text = Vec::new();
    for index in 0..records.count(Section::Global) {
        append_columns(&mut text, records.body(Section::Global, index), BODY);
    }
    text
}

/// The delimiters that the first two Global fields declare.
pub(super) fn delimiters(text: &[u8]) -> (u8, u8) {
    fn declared(text: &[u8], default: u8) -> (u8, &[u8]) {
        match text.trim_ascii_start() {
            [b'1', b'H' | b'h', byte, rest @ ..] if Global::is_delimiter(*byte) => (*byte, rest),
            rest => (default, rest),
        }
    }
    let (field_end, rest) = declared(text, b',');
    let record_end = declared(rest.trim_ascii_start().get(1..).unwrap_or_default(), b';').0;
    if field_end == record_end { (b',', b';') } else { (field_end, record_end) }
}

pub(super) fn global(
    records: &Records,
    encoding: &'static Encoding,
    findings: &mut Vec<Finding>,
) -> (Global, Syntax) {
    let mut text = global_text(records);
    let (field_end, record_end) = delimiters(&text);
    let syntax = Syntax { field_end, record_end, encoding };
    let had_commas = mend_decimal_commas(&mut text, syntax);
    let params = Params::parse(text, syntax);
    let mut fields = (0..=params.len()).map(|index| params.param(index)).collect();
    let misplaced_unit = realign(&mut fields);
    let global = Global::from_fields(fields);
    let line = records.line(Section::Global, 0);
    let mut report = |finding: Finding| findings.push(Finding { line, ..finding });

    if line.is_none() {
        report(Finding::new(
            Code::NoGlobal,
            "the file has no Global section; inches, the standard's default, are assumed",
        ));
    }
    if let Some(number) = misplaced_unit {
        let message = format!(
            "the unit's name is Global field {number}, not 15; the fields round it were moved to fit"
        );
        report(Finding::new(Code::GlobalField, message));
    }
    if had_commas {
        report(Finding::new(
            Code::DecimalComma,
            "the Global section has decimal commas; they were read as points",
        ));
    }
    if let Some(index) = params.first_miscounted() {
        let message = format!("Global field {} is not as long as its count says", index + 1);
        report(Finding::new(Code::StringCount, message));
    }
    if let Some(index) = params.first_bad() {
        let message = format!(
            "Global field {} is `{}`, which is no number and no string",
            index + 1,
            params.param(index)
        );
        report(Finding::new(Code::BadValue, message));
    }
    if global.declared_unit().is_none() {
        let (flag, name) = (global.get(Global::UNIT_FLAG), global.get(Global::UNIT_NAME));
        let message = format!("the unit (flag `{flag}`, name `{name}`) is unknown; millimetres are assumed");
        report(Finding::new(Code::UnknownUnit, message));
    }
    let scale = global.get(Global::SCALE);
    if *scale != Param::Default && scale.as_real() != Some(global.scale()) {
        report(Finding::new(Code::ModelScale, format!("the model space scale is `{scale}`; 1 is used")));
    }
    (global, syntax)
}

/// Moves the fields from the scale onward to their places, if earlier ones are missing or too many.
///
/// The unit's flag followed by its name is the landmark. Gives the field number at which the name was.
fn realign(fields: &mut Vec<Param>) -> Option<usize> {
    let is_name = |number: &usize| match fields.get(number - 2..*number) {
        Some([Param::Int(flag), Param::Text(name)]) => {
            Unit::from_flag(*flag).is_some_and(|unit| name.parse() == Ok(unit))
        }
        _ => false,
    };
    let in_place =
        matches!(fields.get(Global::UNIT_NAME - 1), Some(Param::Text(name)) if name.parse::<Unit>().is_ok());
    let found = (Global::WRITER..Global::PROTOCOL).find(is_name).filter(|_| !in_place)?;
    let from_scale = fields.split_off(found - 3);
    fields.resize(Global::SCALE - 1, Param::Default);
    fields.extend(from_scale);
    Some(found)
}

/// Joins the reals that decimal commas have split, which would put the scale in the place of the unit.
///
/// A string follows each of the section's reals at a known distance, and comes late after a split.
fn mend_decimal_commas(text: &mut [u8], syntax: Syntax) -> bool {
    let mut mended = false;
    for (real, string) in [
        (Global::SCALE, Global::UNIT_NAME),
        (Global::HEAVIEST_LINE, Global::DATE),
        (Global::RESOLUTION, Global::AUTHOR),
        (Global::MAX_COORDINATE, Global::AUTHOR),
    ] {
        let mut fields = Vec::new();
        tokens::split(text, syntax, |token, place| fields.push((token, place)));
        let token = |number: usize| fields.get(number - 1).map(|field| field.0);
        let is_number = |number| matches!(token(number), Some(Token::Int(_) | Token::Real(_)));
        let anchor = if string == Global::AUTHOR { Global::DATE } else { string + 1 };
        let is_late = is_number(string) && matches!(token(anchor), Some(Token::Text(_)));
        if syntax.field_end == b','
            && is_late
            && matches!(token(real), Some(Token::Int(_)))
            && is_number(real + 1)
        {
            let (whole, fraction) = (&fields[real - 1].1, &fields[real].1);
            if text[whole.end] == b','
                && text[fraction.start].is_ascii_digit()
                && !text[fraction.clone()].contains(&b'.')
            {
                text[whole.end] = b'.';
                mended = true;
            }
        }
    }
    mended
}

/// The record counts that the Terminate record gives for the other four sections.
pub(in crate::iges) fn stated_counts(records: &Records) -> [Option<usize>; 4] {
    let mut fields = records.body(Section::Terminate, 0).split(u8::is_ascii_alphabetic).skip(1);
    std::array::from_fn(|_| fields.next().and_then(integer).and_then(|count| usize::try_from(count).ok()))
}

pub(super) fn check_terminate(records: &Records, findings: &mut Vec<Finding>) {
    let Some(line) = records.line(Section::Terminate, 0) else {
        return findings
            .push(Finding::new(Code::NoTerminate, "the file has no Terminate record, so it may be cut off"));
    };
    for (section, stated) in Section::ALL.into_iter().zip(stated_counts(records)) {
        let count = records.count(section);
        if stated != Some(count) {
            let stated = stated.map_or("no count of".into(), |stated| stated.to_string());
            let message =
                format!("the Terminate record gives {stated} {section:?} records, and the file has {count}");
            return findings.push(Finding::new(Code::TerminateCount, message).at_line(line));
        }
    }
}
