//! Repairs that make the file say what igescope already takes it to mean. None changes the picture.

use rustc_hash::FxHashSet;

use super::{curves, pointers, syntax, values};
use crate::iges::schema::{self, Place};
use crate::iges::{Code, DirectoryEntry, Document, EntityId, Finding, Global, Param, record};

enum Remedy {
    /// Every record is written afresh.
    Rewrite,
    Header(fn(&mut Global)),
    Entry(fn(&Document, EntityId, &mut DirectoryEntry)),
    Entity(fn(&mut Document, EntityId)),
}

fn remedy(code: Code) -> Option<(&'static str, Remedy)> {
    use Remedy::{Entity, Entry, Header, Rewrite};
    Some(match code {
        Code::RecordLength
        | Code::ForeignLine
        | Code::SectionLetter
        | Code::SectionOrder
        | Code::SequenceNumber
        | Code::NoTerminate
        | Code::TerminateCount
        | Code::ParameterPointer
        | Code::ParameterLineCount
        | Code::ParameterOwner
        | Code::DirectoryField
        | Code::DirectoryType
        | Code::StringCount
        | Code::UnterminatedRecord
        | Code::Utf16
        | Code::NoBreakSpaces
        | Code::CompressedForm => ("Rewrite the records", Rewrite),
        Code::ModelScale => ("Set the scale to 1", Header(|global| global.set(Global::SCALE, 1.0))),
        Code::UnitMismatch => ("Name the flag's unit", Header(|global| global.set_unit(global.unit()))),
        Code::DirectoryValue => {
            ("Reset the field", Entry(|doc, _, entry| *entry = syntax::legal_entry(doc, entry).0))
        }
        Code::IgnoredStructure => {
            ("Reset the field", Entry(|_, _, entry| entry.structure = entry.structure.min(0)))
        }
        Code::UnflaggedPart => ("Flag it as dependent", Entry(|_, _, entry| entry.status.subordinate |= 1)),
        Code::Orphan => ("Flag it as independent", Entry(|_, _, entry| entry.status.subordinate &= !1)),
        Code::MatrixForm => (
            "Correct the form",
            Entry(|doc, id, entry| {
                entry.form = (doc.record::<record::Matrix>(id).affine().matrix3.determinant() < 0.0).into()
            }),
        ),
        Code::DanglingPointer => ("Remove the pointer", Entity(unlink_dangling)),
        Code::PointerSign => ("Drop the sign", Entity(drop_signs)),
        Code::ArcEnd => ("Move the end onto the circle", Entity(move_arc_end)),
        Code::ParameterRange => ("Fit the range to the knots", Entity(fit_range)),
        Code::PolynomialFlag => ("Flag it as rational", Entity(flag_as_rational)),
        Code::CharacterCount => ("Count the characters", Entity(count_characters)),
        _ => return None,
    })
}

/// What the finding's repair does, if it has a safe one.
pub(crate) fn repair_title(finding: &Finding) -> Option<&'static str> {
    remedy(finding.code).map(|(title, _)| title)
}

/// The document with those of its findings repaired that have a safe repair. Entities keep their ids.
pub(crate) fn repair(doc: &Document, findings: &[Finding]) -> Document {
    let (mut doc, mut done, mut rewrite) = (doc.clone(), FxHashSet::default(), false);
    for finding in findings.iter().filter(|finding| done.insert((finding.code, finding.entity))) {
        match (remedy(finding.code).map(|(_, remedy)| remedy), finding.entity) {
            (Some(Remedy::Rewrite), _) => rewrite = true,
            (Some(Remedy::Header(mend)), _) => {
                let mut global = doc.global().clone();
                mend(&mut global);
                doc.set_global(global);
            }
            (Some(Remedy::Entry(mend)), Some(id)) => {
                let mut entry = *doc.entry(id);
                mend(&doc, id, &mut entry);
                doc.set_entry(id, entry);
            }
            (Some(Remedy::Entity(mend)), Some(id)) => mend(&mut doc, id),
            _ => {}
        }
    }
    if rewrite {
        doc.rewritten(|finding| !matches!(remedy(finding.code), Some((_, Remedy::Rewrite))))
    } else {
        doc
    }
}

fn unlink_dangling(doc: &mut Document, id: EntityId) {
    let before = doc.clone();
    schema::unlink(doc, id, |reference| !reference.rule.owns && pointers::dangles(&before, reference));
}

fn drop_signs(doc: &mut Document, id: EntityId) {
    let (mut entry, mut values) = (*doc.entry(id), doc.params(id).to_vec());
    for reference in
        schema::references(doc, id).into_iter().filter(|found| found.value < 0 && !found.rule.negated)
    {
        match reference.place {
            Place::Directory(field) => *entry.field_mut(field) = -entry.get(field),
            Place::Param(index) | Place::BackPointer(index) | Place::Property(index) => {
                values[index - 1] = (-reference.value).into()
            }
        }
    }
    doc.set_entry(id, entry);
    doc.set_params(id, values);
}

fn move_arc_end(doc: &mut Document, id: EntityId) {
    let arc: record::CircularArc = doc.record(id);
    let [centre, start, end] = curves::arc_arms(&arc);
    let end = centre + end.normalize_or_zero() * start.length();
    doc.set_param(id, arc.end.index, end.x.into());
    doc.set_param(id, arc.end.index + 1, end.y.into());
}

fn flag_as_rational(doc: &mut Document, id: EntityId) {
    if let Some(nurbs) = doc.nurbs(id, &doc.params(id)) {
        doc.set_param(id, nurbs.polynomial.index, Param::Int(0));
    }
}

fn fit_range(doc: &mut Document, id: EntityId) {
    let p = doc.params(id);
    for axis in doc.nurbs(id, &p).into_iter().flat_map(|nurbs| nurbs.axes) {
        let ([low, high], record::At { value: [start, end], index }) = (axis.knot_range(&p), axis.range);
        let fitted = [start.max(low), end.min(high)];
        let [start, end] = if axis.has_range(&p) && fitted[0] < fitted[1] { fitted } else { [low, high] };
        doc.set_param(id, index, start.into());
        doc.set_param(id, index + 1, end.into());
    }
}

fn count_characters(doc: &mut Document, id: EntityId) {
    let mut values = doc.params(id).to_vec();
    values::wrong_counts(doc, id)
        .into_iter()
        .for_each(|(stated, count)| values[stated.index - 1] = count.into());
    doc.set_params(id, values);
}
