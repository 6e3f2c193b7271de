//! Numbers that were written with a comma for their point, in a format where commas end values.

use super::catalogue::{layout, walk};
use super::field::Field;
use super::pointer::{Place, Reference};
use super::walk::Purpose;
use crate::iges::{Code, Document, EntityId, Finding, Params, Value};

/// A real that a decimal comma seems to have split in two, shifting all that follows it.
///
/// Costs next to nothing for a sound record.
pub(crate) fn decimal_comma(doc: &Document, id: EntityId, params: &Params) -> Option<Finding> {
    let index = split_number(doc, id, params)?;
    let (next, whole, fraction) = (index + 1, params.int(index), params.int(index + 1));
    let message = format!(
        "parameters {index} and {next} ({whole} and {fraction}) look like one number with a decimal comma; \
         export the file again with a decimal point"
    );
    Some(Finding { line: doc.parameter_line_of(id), ..Finding::new(Code::DecimalComma, message).on(id) })
}

fn split_number(doc: &Document, id: EntityId, params: &Params) -> Option<usize> {
    let quick = walk(doc, id, params, Purpose::FindPointers);
    let stray = |found: &Reference| {
        !matches!(found.place, Place::Param(_))
            && !doc.resolve(found.value).is_some_and(|to| found.rule.targets.accepts(doc.entry(to)))
    };
    let is_value = |index: &usize| !matches!(params.get(*index), Value::Default | Value::Int(0));
    if doc.syntax().field_end != b','
        || !(quick.surplus.iter().any(is_value)
            || quick.surplus.len() > 1
            || quick.references.iter().any(stray))
    {
        return None;
    }
    let is_split = |field: &&Field| {
        field.kind.is_real()
            && matches!(
                (params.get(field.index), params.get(field.index + 1)),
                (Value::Int(_), Value::Int(0..))
            )
    };
    let fields = layout(doc, id, params).fields;
    let own = &fields[..quick.last_defined.min(fields.len())];
    // Whole numbers in the place of reals are common, so a fraction that is not 0 is the best sign.
    let fraction = own.iter().filter(is_split).find(|field| params.int(field.index + 1) > 0);
    fraction
        .or_else(|| own.iter().find(is_split).filter(|_| quick.surplus.iter().any(is_value)))
        .map(|field| field.index)
}
