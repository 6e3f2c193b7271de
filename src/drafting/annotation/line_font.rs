//! Line fonts that the file defines (304), at their true lengths.

use glam::{DAffine3, DMat3, DVec3};

use super::allowance::Allowance;
use super::subfigure::Flattener;
use crate::drafting::{TooDense, dash, stations};
use crate::iges::{Document, EntityId, kind, record};
use crate::mesh::{Polylines, Tolerance};

/// The most points that a font may turn one entity's lines into.
const MAX_POINTS: usize = 1_000_000;

/// `lines` as the font draws them; none if the font is unusable or too fine for them.
pub(crate) fn apply_line_font(
    doc: &Document,
    font: EntityId,
    lines: &Polylines,
    tolerance: Tolerance,
    allowance: &Allowance,
) -> Option<Polylines> {
    if allowance.is_spent() || doc.entry(font).kind != kind::LINE_FONT {
        return None;
    }
    let (params, mut drawn) = (doc.params(font), Polylines::default());
    let record::LineFont { motif, dashes } = doc.record_in(font, &params);
    let finished = match motif {
        Some(motif) => {
            let strokes = Flattener::new(doc, tolerance, allowance).strokes(motif.subfigure.target(doc)?);
            repeat(&strokes, &motif, lines, &mut drawn)
        }
        None => cut(&pattern(&dashes?).unwrap_or_default(), lines, &mut drawn),
    };
    allowance.spend(params.len() + drawn.points().len());
    let is_sound = finished.is_ok() && drawn.points().iter().all(|point| point.is_finite());
    Some(drawn).filter(|drawn| is_sound && !drawn.is_empty())
}

/// The [`pattern`] of a font that is made of dashes.
pub(crate) fn dash_pattern(doc: &Document, font: EntityId) -> Option<Vec<f64>> {
    (doc.entry(font).kind == kind::LINE_FONT)
        .then(|| pattern(&doc.record::<record::LineFont>(font).dashes?))?
}

/// Lengths of dash, gap, dash, gap, ..., of which the first dash and the last gap may be zero.
fn pattern(dashes: &record::LineDashes) -> Option<Vec<f64>> {
    let count = dashes.lengths.len();
    let digits: Vec<u32> =
        dashes.pattern.trim().chars().rev().map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
    let mut pattern = vec![0.0];
    for (index, length) in dashes.lengths.iter().enumerate() {
        let bit = count - 1 - index;
        let drawn = digits.get(bit / 4).is_some_and(|digit| digit >> (bit % 4) & 1 == 1);
        if drawn != (pattern.len() % 2 == 1) {
            pattern.push(0.0);
        }
        *pattern.last_mut()? += length.abs();
    }
    if pattern.len() % 2 == 1 {
        pattern.push(0.0);
    }
    pattern.iter().step_by(2).any(|&length| length > 0.0).then_some(pattern)
}

fn has_room(drawn: &Polylines) -> Result<(), TooDense> {
    if drawn.points().len() > MAX_POINTS { Err(TooDense) } else { Ok(()) }
}

fn cut(pattern: &[f64], lines: &Polylines, dashes: &mut Polylines) -> Result<(), TooDense> {
    for chain in lines.chains() {
        let keep = |points: &[DVec3]| {
            if points.iter().any(|&point| point != points[0]) {
                dashes.push(points.iter().copied());
            }
        };
        dash(chain, pattern, keep)?;
        has_room(dashes)?;
    }
    Ok(())
}

fn repeat(
    motif: &Polylines,
    font: &record::LineMotif,
    lines: &Polylines,
    strokes: &mut Polylines,
) -> Result<(), TooDense> {
    let scale = Some(font.scale).filter(|&scale| scale > 0.0).unwrap_or(1.0);
    for chain in lines.chains().filter(|_| !motif.is_empty()) {
        let normal = plane_normal(chain);
        for (point, tangent) in stations(chain, font.spacing)? {
            let x =
                if font.follows_curve { tangent } else { DVec3::X.reject_from(normal).normalize_or(tangent) };
            let y = normal.cross(x).try_normalize().unwrap_or_else(|| x.any_orthonormal_vector());
            let placement =
                DAffine3::from_mat3_translation(DMat3::from_cols(x, y, x.cross(y)) * scale, point);
            for stroke in motif.chains() {
                strokes.push(stroke.iter().map(|&point| placement.transform_point3(point)));
            }
            has_room(strokes)?;
        }
    }
    Ok(())
}

/// The normal of the plane that `chain` bends in, on the side of +Z; Z itself for a straight line.
pub(super) fn plane_normal(chain: &[DVec3]) -> DVec3 {
    let Some(&first) = chain.first() else { return DVec3::Z };
    let area: DVec3 = chain.windows(2).map(|pair| (pair[0] - first).cross(pair[1] - first)).sum();
    let reach = chain.iter().map(|point| point.distance_squared(first)).fold(0.0, f64::max);
    if area.length() > 1e-9 * reach { area.normalize() * 1_f64.copysign(area.z) } else { DVec3::Z }
}
