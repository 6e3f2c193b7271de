//! Rules on the values of single types: splines, matrices, sizes, colours and Boolean trees.

use glam::{DMat3, DVec3};

use super::subject::Subject;
use crate::geometry::rounded;
use crate::iges::record::{self, At, Run};
use crate::iges::schema::LegalRange;
use crate::iges::{Code, Document, EntityId, Finding, kind};

/// How far a matrix may be from orthonormal; files often give six digits, and some only four.
const MATRIX_TOLERANCE: f64 = 1e-3;

pub(super) fn check(s: &mut Subject) {
    legal_ranges(s);
    let increasing = |s: &mut Subject, breakpoints| ascending(s, breakpoints, |a, b| a < b);
    match s.entry.kind {
        kind::SPLINE_CURVE => increasing(s, s.record::<record::SplineCurve>().breakpoints),
        kind::SPLINE_SURFACE => {
            let surface: record::SplineSurface = s.record();
            increasing(s, surface.u_breakpoints);
            increasing(s, surface.v_breakpoints);
        }
        kind::DIRECTION if s.record::<record::Direction>().vector == DVec3::ZERO => {
            s.report(Finding::new(Code::BadSize, "the direction is zero"))
        }
        kind::MATRIX => matrix(s),
        kind::NURBS_CURVE | kind::NURBS_SURFACE => nurbs(s),
        kind::BOOLEAN_TREE => boolean_tree(s),
        kind::NOTE => note(s),
        _ => {}
    }
}

fn legal_ranges(s: &mut Subject) {
    for field in &s.layout.fields {
        let (code, legal) = match field.range {
            LegalRange::Any | LegalRange::NotNegative => continue,
            LegalRange::Positive => (Code::BadSize, "positive"),
            LegalRange::Percentage => (Code::IllegalValue, "a percentage"),
        };
        let value = s.params.real_or(field.index, field.default);
        if !field.range.contains(value) {
            s.report(Finding::new(code, format!("{} is {value}, and must be {legal}", s.name(field.index))));
        }
    }
}

fn ascending(s: &mut Subject, values: Run, in_order: fn(f64, f64) -> bool) {
    let p = s.params;
    if let Some(index) = values.indices().skip(1).find(|&index| !in_order(p.real(index - 1), p.real(index))) {
        let message = format!("{} is {}, and follows {}", s.name(index), p.param(index), p.param(index - 1));
        s.report(Finding::new(Code::BadKnots, message));
    }
}

fn nurbs(s: &mut Subject) {
    let p = s.params;
    let Some(nurbs) = s.doc.nurbs(s.id, p) else { return };
    for record::SplineAxis { last_point, degree, .. } in &nurbs.axes {
        if let Some(index) = degree.index.filter(|_| !(1..=last_point.value).contains(&degree.value)) {
            let message = format!(
                "{} is {}, which {} control points cannot have",
                s.name(index),
                degree.value,
                last_point.value + 1
            );
            return s.report(Finding::new(Code::BadKnots, message));
        }
    }
    nurbs.axes.iter().for_each(|axis| ascending(s, axis.knots, |a, b| a <= b));
    let weights: Vec<usize> = nurbs.weights.indices().collect();
    let differs = |index: &&usize| (p.real(**index) / p.real(weights[0]) - 1.0).abs() > 1e-6;
    if let Some(&index) = weights.iter().find(|&&index| p.real(index) <= 0.0) {
        s.report(Finding::new(
            Code::BadWeights,
            format!("{} is {}, and must be positive", s.name(index), p.real(index)),
        ));
    } else if let Some(&index) = weights.iter().find(differs).filter(|_| nurbs.polynomial.value) {
        s.report(Finding::new(
            Code::PolynomialFlag,
            format!("it is flagged as polynomial, but {} differs from the first", s.name(index)),
        ));
    }
    for axis in &nurbs.axes {
        let ([low, high], [start, end]) = (axis.knot_range(p), axis.range.value);
        if low >= high {
            s.report(Finding::new(Code::BadKnots, "its knots leave no span to draw"));
        } else if !axis.has_range(p) {
            s.report(Finding::new(
                Code::ParameterRange,
                "the record ends before its parameter range; that of the knots is used",
            ));
        } else if start >= end || (low - start).max(end - high) > (high - low) * 1e-5 {
            let message =
                format!("its parameter range is {start} to {end}, and its knots allow {low} to {high}");
            s.report(Finding::new(Code::ParameterRange, message));
        }
    }
}

fn matrix(s: &mut Subject) {
    let rotation = s.record::<record::Matrix>().affine().matrix3;
    if !(rotation.transpose() * rotation).abs_diff_eq(DMat3::IDENTITY, MATRIX_TOLERANCE) {
        let [x, y, z] = [0, 1, 2].map(|axis| rounded(rotation.col(axis).length()));
        let fault = if [&x, &y, &z] == ["1"; 3] {
            "are not at right angles".into()
        } else {
            format!("have lengths {x}, {y} and {z}")
        };
        // DXF may scale an insert unevenly.
        if s.doc.origin().is_none() {
            s.report(Finding::new(Code::NotOrthonormal, format!("its columns {fault}")));
        }
    } else if s.entry.form == i32::from(rotation.determinant() > 0.0) && s.doc.global().version() > 3 {
        let message = ["it mirrors, so its form should be 1", "it does not mirror, so its form should be 0"]
            [s.entry.form as usize];
        s.report_in_entry(Finding::new(Code::MatrixForm, message));
    }
}

fn boolean_tree(s: &mut Subject) {
    let mut items = s.record::<record::BooleanTree>().items.into_iter().map(|item| item.value);
    let left = items.try_fold(0, |operands, item| {
        if item < 0 { Some(operands + 1) } else { (operands >= 2).then_some(operands - 1) }
    });
    if left != Some(1) {
        s.report(Finding::new(
            Code::BooleanTree,
            "its operands and operators do not make one expression in postfix order",
        ));
    }
}

/// Each character count of a note that its string belies, and the right count.
pub(super) fn wrong_counts(doc: &Document, id: EntityId) -> Vec<(At<i64>, usize)> {
    let p = doc.params(id);
    let wrong = |record::NoteString { characters, text, .. }| {
        let bytes = p.bytes(text.index).len();
        (![bytes, text.value.chars().count()].contains(&(characters.value as usize)))
            .then_some((characters, bytes))
    };
    doc.record_in::<record::Note>(id, &p).strings.into_iter().filter_map(wrong).collect()
}

fn note(s: &mut Subject) {
    if let Some((stated, count)) = wrong_counts(s.doc, s.id).first() {
        let message = format!("{} is {}, and the string has {count}", s.name(stated.index), stated.value);
        s.report(Finding::new(Code::CharacterCount, message));
    }
}
