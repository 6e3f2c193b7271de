//! Rules on the values of single types: splines, matrices, sizes, colours and Boolean trees.

use glam::{DMat3, DVec3};

use super::{Subject, rounded};
use crate::iges::{Code, Finding, Params};

/// How far a matrix may be from orthonormal; files often give six digits, and some only four.
const MATRIX_TOLERANCE: f64 = 1e-3;

pub(super) fn check(s: &mut Subject) {
    let p = s.params;
    match s.entry.kind {
        112 | 114 => ascending(s, "breakpoint", |a, b| a < b),
        123 if p.vec3(1) == DVec3::ZERO => s.report(Finding::new(Code::BadSize, "the direction is zero")),
        124 => matrix(s),
        126 | 128 => nurbs(s),
        150 | 152 | 168 => positive(s, &[1, 2, 3]),
        154 | 156 | 160 => positive(s, &[1, 2]),
        158 => positive(s, &[1]),
        162 | 164 | 196 => positive(s, &[2]),
        192 => positive(s, &[3]),
        198 => positive(s, &[3, 4]),
        180 => boolean_tree(s),
        212 => note(s),
        314 => {
            if let Some(index) = (1..=3).find(|&index| !(0.0..=100.001).contains(&p.real(index))) {
                let message = format!("{} is {}, and must be a percentage", s.name(index), p.param(index));
                s.report(Finding::new(Code::IllegalValue, message));
            }
        }
        _ => {}
    }
}

fn positive(s: &mut Subject, indices: &[usize]) {
    let value = |index: usize| s.params.real_or(index, s.layout.fields[index - 1].default);
    if let Some(&index) = indices.iter().find(|&&index| value(index) <= 0.0) {
        s.report(Finding::new(
            Code::BadSize,
            format!("{} is {}, and must be positive", s.name(index), value(index)),
        ));
    }
}

/// The indices of the values in the lists whose rows' names end in `word`, and whether each opens its list.
fn listed<'a>(s: &Subject<'a>, word: &'a str) -> impl Iterator<Item = (usize, bool)> + use<'a> {
    let is_named = move |name: &str| {
        name.get(name.len().wrapping_sub(word.len())..).is_some_and(|end| end.eq_ignore_ascii_case(word))
    };
    s.layout.fields.iter().filter_map(move |field| {
        field.group.filter(|row| is_named(row.name)).map(|row| (field.index, row.number == 1))
    })
}

fn ascending(s: &mut Subject, word: &'static str, in_order: fn(f64, f64) -> bool) {
    let p = s.params;
    if let Some((index, _)) =
        listed(s, word).find(|&(index, first)| !first && !in_order(p.real(index - 1), p.real(index)))
    {
        let message = format!("{} is {}, and follows {}", s.name(index), p.param(index), p.param(index - 1));
        s.report(Finding::new(Code::BadKnots, message));
    }
}

/// The index of a NURBS's flag that says that all its weights are equal.
pub(super) fn polynomial_flag(kind: i32) -> usize {
    if kind == 126 { 5 } else { 7 }
}

fn nurbs(s: &mut Subject) {
    let p = s.params;
    for &(last, degree) in if s.entry.kind == 126 { &[(1, 2)][..] } else { &[(1, 3), (2, 4)] } {
        if !(1..=p.int(last)).contains(&p.int(degree)) {
            let message = format!(
                "{} is {}, which {} control points cannot have",
                s.name(degree),
                p.int(degree),
                p.int(last) + 1
            );
            return s.report(Finding::new(Code::BadKnots, message));
        }
    }
    ascending(s, "knot", |a, b| a <= b);
    let weights: Vec<usize> = listed(s, "weight").map(|(index, _)| index).collect();
    let differs = |index: &&usize| (p.real(**index) / p.real(weights[0]) - 1.0).abs() > 1e-6;
    if let Some(&index) = weights.iter().find(|&&index| p.real(index) <= 0.0) {
        s.report(Finding::new(
            Code::BadWeights,
            format!("{} is {}, and must be positive", s.name(index), p.real(index)),
        ));
    } else if let Some(&index) =
        weights.iter().find(differs).filter(|_| p.int(polynomial_flag(s.entry.kind)) == 1)
    {
        s.report(Finding::new(
            Code::PolynomialFlag,
            format!("it is flagged as polynomial, but {} differs from the first", s.name(index)),
        ));
    }
    for (index, [low, high]) in s.doc.knot_ranges(s.id, p) {
        let [start, end] = [index, index + 1].map(|index| p.real(index));
        if low >= high {
            s.report(Finding::new(Code::BadKnots, "its knots leave no span to draw"));
        } else if index >= p.len() {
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

pub(super) fn rotation(p: &Params) -> DMat3 {
    DMat3::from_cols_array(&std::array::from_fn(|n| p.real_or(1 + n % 3 * 4 + n / 3, f64::from(n % 4 == 0))))
}

fn matrix(s: &mut Subject) {
    let rotation = rotation(s.params);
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
    let mut items = (2..=s.layout.last_defined).map(|index| s.params.int(index));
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

/// The index of each character count of a note that its string belies, and the right count.
pub(super) fn wrong_counts(p: &Params) -> impl Iterator<Item = (usize, usize)> {
    let counts =
        (0..p.count(1, 12).unwrap_or(0)).map(|string| (2 + 12 * string, p.bytes(13 + 12 * string).len()));
    counts.filter(|&(index, bytes)| {
        ![bytes, p.text(index + 11).chars().count()].contains(&(p.int(index) as usize))
    })
}

fn note(s: &mut Subject) {
    if let Some((index, count)) = wrong_counts(s.params).next() {
        let message = format!("{} is {}, and the string has {count}", s.name(index), s.params.int(index));
        s.report(Finding::new(Code::CharacterCount, message));
    }
}
