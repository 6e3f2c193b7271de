//! Telling the parameter lists of IGES 1.0 from those that replaced them.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use super::targets::{ASSOCIATIVITY, PROPERTY};
use crate::iges::{DirectoryEntry, Document, EntityId, Params, Value, form, kind};

/// Whether the entity has the parameter list of IGES 1.0, where that differs from today's.
///
/// It can hold for 106 forms 32 to 38 and 40, 202, 216, 304, 310, and 402 forms 2 to 5.
pub(crate) fn has_old_layout(doc: &Document, id: EntityId) -> bool {
    matches!(
        doc.entry(id).kind,
        kind::COPIOUS_DATA
            | kind::ANGULAR_DIMENSION
            | kind::LINEAR_DIMENSION
            | kind::LINE_FONT
            | kind::TEXT_FONT
            | kind::ASSOCIATIVITY
    ) && is_old(doc, doc.entry(id), &doc.params(id))
}

/// The first edition has no version flag, and a file without one counts as 2.0: so the record decides.
pub(super) fn is_old(doc: &Document, entry: &DirectoryEntry, p: &Params) -> bool {
    let leads_to =
        |index: usize, kind: i32| doc.resolve(p.int(index)).is_some_and(|id| doc.entry(id).kind == kind);
    let rows = p.count(1, 1).unwrap_or(0);
    let every_row = |first: usize, stride: usize| {
        rows > 0 && (0..rows).all(|row| leads_to(first + row * stride, kind::VIEW))
    };
    match (entry.kind, entry.form) {
        (kind::LINE_FONT, 0) => true,
        (kind::TEXT_FONT, _) => matches!(p.get(2), Value::Int(_)),
        _ if doc.global().version() > 3 => false,
        (kind::COPIOUS_DATA, 32..=form::LAST_SECTION_LINES) => doc.global().is_first_edition(),
        (kind::COPIOUS_DATA, form::WITNESS_LINE) => p.int(2) % 2 == 0,
        (kind::ANGULAR_DIMENSION, _) => matches!(p.get(3), Value::Real(_)) || p.len() < 8,
        (kind::LINEAR_DIMENSION, _) => {
            !leads_to(5, kind::COPIOUS_DATA)
                && (p.int(5) != 0 || p.len() < 5 || doc.global().is_first_edition())
        }
        (kind::ASSOCIATIVITY, form::OLD_INDEX_OR_LEVELS) => !matches!(p.get(2), Value::Text(_)),
        (kind::ASSOCIATIVITY, form::VIEWS_VISIBLE) => every_row(2, 1) && !every_row(3, 1),
        (kind::ASSOCIATIVITY, form::VIEWS_VISIBLE_WITH_LOOKS) => every_row(2, 5) && !every_row(3, 5),
        (kind::ASSOCIATIVITY, form::LABEL_DISPLAY) => {
            p.len() < 1 + rows * 7 || doc.global().is_first_edition()
        }
        _ => false,
    }
}

/// How many parameters a plane or a view has, if it is one that IGES 1.0 lets stop short of its trailing groups.
pub(crate) fn short_length(doc: &Document, entry: &DirectoryEntry, p: &Params) -> Option<usize> {
    const BOUNDARY: usize = 5;
    const WHOLE_PLANE: usize = 9;
    let global = doc.global();
    let lengths: &[usize] = match (entry.kind, entry.form) {
        _ if global.version() > 3 => return None,
        (kind::PLANE, _) if p.int(BOUNDARY) == 0 => return None,
        (kind::PLANE, _) if global.is_first_edition() && p.len() < WHOLE_PLANE => return Some(BOUNDARY),
        (kind::PLANE, _) => &[BOUNDARY],
        (kind::VIEW, 0) => &[1, 2, 6],
        _ => return None,
    };
    // Empty groups are mere zeros, which prove nothing in a file that may be of a later edition.
    let least = usize::from(!global.is_first_edition());
    lengths
        .iter()
        .copied()
        .find(|length| trailing_pointers(doc, p, length + 1).is_some_and(|found| found >= least))
}

/// How many pointers trail the record, if all from `start` on reads as its groups and leads where those may.
fn trailing_pointers(doc: &Document, p: &Params, start: usize) -> Option<usize> {
    let whole = |index| if let Value::Int(value) = p.get(index) { Some(value) } else { None };
    let (mut next, mut found) = (start, 0);
    for targets in [ASSOCIATIVITY, PROPERTY] {
        let count = usize::try_from(whole(next)?).ok().filter(|&count| count <= p.len())?;
        let is_sound = |index| {
            whole(index)
                .and_then(|pointer| doc.resolve(pointer))
                .is_some_and(|id| targets.accepts(doc.entry(id)))
        };
        (next + 1..=next + count).all(is_sound).then_some(())?;
        (next, found) = (next + 1 + count, found + count);
        if next > p.len() {
            return Some(found);
        }
    }
    None
}

/// IGES 1.0 measures the slant of text from upright: the notes of its sample file have 0.
///
/// No text leans by more than 45°, so a greater angle is from a writer that measures it as later editions do.
pub(super) fn slant_from_baseline(doc: &Document, slant: f64) -> f64 {
    if slant.abs() < FRAC_PI_4 && doc.global().is_first_edition() { FRAC_PI_2 - slant } else { slant }
}
