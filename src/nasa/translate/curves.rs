//! Free curves, points and notes in a profile's own entities.

use glam::{DAffine3, DMat3, DVec3};

use super::shape::{Converted, Placed, Shape, rigid_and_scale};
use crate::geometry::{Composite, Conic, Curve, Span};
use crate::nasa::{Entity, Profile, SplineCurve, Text};
use crate::shapes::write::placed_arc;

/// One shape for each run of the curve whose pieces are `joined`.
pub(super) fn curve(
    curve: Curve,
    profile: Profile,
    tolerance: f64,
    joined: impl Fn(&Span, &Span) -> bool,
) -> Option<Vec<Converted>> {
    let is_composite = matches!(curve, Curve::Composite(_));
    let convert = |run: &[Span]| match (profile, run) {
        (Profile::NurbsOnly, [only]) => spline(only, tolerance).map(plain),
        (Profile::NurbsOnly, _) => {
            spline(&Span::whole(Curve::Composite(Composite::new(run.into())?)), tolerance).map(plain)
        }
        (Profile::Nasa, [only]) if !is_composite => piece(only, tolerance).map(plain),
        (Profile::Nasa, _) => {
            let (pieces, errors): (Vec<_>, Vec<_>) =
                run.iter().map(|span| piece(span, tolerance)).collect::<Option<_>>()?;
            Some((Shape::Composite(pieces), errors.into_iter().fold(0.0, f64::max)))
        }
    };
    curve.into_spans().chunk_by(joined).map(convert).collect()
}

/// The conic with its ends moved on to it, where `curve` has them. Few digits often leave them beside it.
pub(super) fn with_true_ends(mut conic: Placed, curve: &Curve) -> Placed {
    if let Entity::Conic { start, end, .. } = &mut conic.entity {
        let is_closed = start == end;
        let [first, last] =
            [curve.start(), curve.end()].map(|at| conic.matrix.inverse().transform_point3(at).truncate());
        let limit = curve.rough_bounds().diagonal() * 1e-9;
        if first.distance((*start).into()).max(last.distance((*end).into())) > limit {
            (*start, *end) = (first.into(), if is_closed { first } else { last }.into());
        }
    }
    conic
}

fn plain((placed, error): (Placed, f64)) -> Converted {
    (Shape::Plain(placed), error)
}

fn spline(span: &Span, tolerance: f64) -> Option<(Placed, f64)> {
    let converted = span.to_nurbs(tolerance)?;
    Some((Entity::SplineCurve(SplineCurve::of(&converted.nurbs)).into(), converted.error))
}

/// A line or an arc stays one.
fn piece(span: &Span, tolerance: f64) -> Option<(Placed, f64)> {
    let simpler = if let Curve::Offset(offset) = &span.curve { offset.as_line_or_arc() } else { None };
    match simpler.as_ref().unwrap_or(&span.curve) {
        Curve::Line(_) => Some((Entity::Line([span.start().into(), span.end().into()]).into(), 0.0)),
        Curve::Conic(conic) if conic.radius().is_some_and(|radius| radius > 0.0) => {
            Some((arc(conic, span.from, span.to), 0.0))
        }
        _ => spline(span, tolerance),
    }
}

fn arc(circle: &Conic, from: f64, to: f64) -> Placed {
    let (centre, ends, matrix) = placed_arc(circle, from, to);
    let [start, end] = ends.map(Into::into);
    Placed { entity: Entity::Arc { z: centre.z, centre: centre.truncate().into(), start, end }, matrix }
}

/// A point, a list of points, a conic or a note with its own numbers, if `matrix` lets it keep them.
pub(super) fn kept(entity: Entity, matrix: &DAffine3) -> Option<Placed> {
    let point = |point: [f64; 3]| matrix.transform_point3(point.into()).into();
    let vector = |vector: [f64; 3]| matrix.transform_vector3(vector.into()).into();
    Some(match entity {
        Entity::Point(place) => Entity::Point(point(place)).into(),
        Entity::Points { points, vectors } => {
            let (points, vectors) =
                (points.into_iter().map(point).collect(), vectors.into_iter().map(vector).collect());
            Entity::Points { points, vectors }.into()
        }
        Entity::Note(texts) => note(texts, matrix)?,
        entity => Placed { entity, matrix: rigid_and_scale(matrix).filter(|&(_, scale)| scale == 1.0)?.0 },
    })
}

/// Text cannot shear, so it keeps its place, its base line and its size along the two axes.
fn note(mut texts: Vec<Text>, matrix: &DAffine3) -> Option<Placed> {
    let DMat3 { x_axis, y_axis, .. } = matrix.matrix3;
    let (x, z) = (x_axis.try_normalize()?, x_axis.cross(y_axis).try_normalize()?);
    let rigid = DAffine3::from_mat3_translation(DMat3::from_cols(x, z.cross(x), z), matrix.translation);
    let rest = rigid.matrix3.transpose() * matrix.matrix3;
    for text in &mut texts {
        text.start = (rest * DVec3::from(text.start)).into();
        text.size = [text.size[0] * rest.x_axis.x, text.size[1] * rest.y_axis.y];
    }
    Some(Placed { entity: Entity::Note(texts), matrix: rigid })
}
