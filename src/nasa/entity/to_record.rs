//! An entity's data as its type, form and parameters.

use glam::{DAffine3, DMat3, DVec3};

use super::{Entity, SplineCurve, SplineSurface, Text};
use crate::iges::{Param, form, kind, params};
use crate::shapes::write::BoundaryPiece;
pub(in crate::nasa) use crate::shapes::write::Entity as Record;

type Made = Result<Record, &'static str>;

impl Entity {
    /// The error says what is wrong with the data.
    pub(in crate::nasa) fn record(&self) -> Made {
        let record = match self {
            &Self::Arc { z, centre: [x, y], start, end } => {
                Record::arc([x, y, z].into(), start.into(), end.into())
            }
            Self::Composite(pieces) => Record::composite(pieces),
            &Self::Conic { coefficients, z, start, end } => {
                Record::conic(coefficients, z, start.into(), end.into())
            }
            Self::Points { points, vectors } => point_list(points, vectors)?,
            &Self::Line([start, end]) => Record::line(start.into(), end.into()),
            &Self::Point(point) => Record::point(point.into()),
            Self::Matrix(rows) => {
                let matrix =
                    DAffine3::from_cols_array_2d(&[0, 1, 2, 3].map(|column| rows.map(|row| row[column])));
                if !(matrix.matrix3.transpose() * matrix.matrix3).abs_diff_eq(DMat3::IDENTITY, 1e-6) {
                    return Err("it scales or shears, and may only turn, mirror and move");
                }
                Record::matrix(&matrix)
            }
            Self::SplineCurve(curve) => spline_curve(curve)?,
            Self::SplineSurface(surface) => spline_surface(surface)?,
            Self::Boundary { surface, preferred, curves } => {
                if curves.iter().any(|curve| curve.parameter.is_empty()) {
                    return Err("each of its curves needs one in parameter space");
                }
                let pieces = curves.iter().map(|curve| BoundaryPiece {
                    model: curve.model,
                    reversed: curve.reversed,
                    parameter: &curve.parameter,
                });
                Record::boundary(*surface, (*preferred).into(), &pieces.collect::<Vec<_>>())
            }
            &Self::CurveOnSurface { surface, parameter, model, preferred } => {
                Record::curve_on_surface(surface, parameter, model, super::swapped_spaces(preferred).into())
            }
            Self::BoundedSurface { surface, boundaries } => {
                Record::bounded_surface(*surface, boundaries, true)
            }
            Self::Note(texts) => Record::new(
                kind::NOTE,
                0,
                params![texts.len(), texts.iter().flat_map(text).collect::<Vec<_>>()],
            ),
            Self::Subfigure { depth, name, members } => Record::subfigure(*depth as usize, name, members),
            Self::Colour { percent, name } => Record::colour(*percent, name),
            Self::Group { members, ordered, back_pointers } => {
                let forms =
                    [[form::PLAIN_GROUP, form::GROUP], [form::PLAIN_ORDERED_GROUP, form::ORDERED_GROUP]];
                Record::group(members).in_form(forms[usize::from(*ordered)][usize::from(*back_pointers)])
            }
            Self::Name(name) => Record::name(name),
            &Self::Instance { definition, translation, scale } => {
                Record::instance(definition, translation.into(), scale)
            }
        };
        if record.params.iter().any(|param| matches!(param, Param::Real(value) if !value.is_finite())) {
            return Err("one of its numbers is not finite");
        }
        Ok(record)
    }
}

fn point_list(points: &[[f64; 3]], vectors: &[[f64; 3]]) -> Made {
    let count = points.len();
    match vectors.len() {
        0 => Ok(Record::new(kind::COPIOUS_DATA, 2, params![2, count, points])),
        given if given == count => {
            let pairs: Vec<_> = points.iter().zip(vectors).map(<[_; 2]>::from).collect();
            Ok(Record::new(kind::COPIOUS_DATA, 3, params![3, count, pairs]))
        }
        _ => Err("it must have a vector for each point, or none"),
    }
}

fn spline_curve(curve: &SplineCurve) -> Made {
    let (nurbs, points) = (curve.nurbs()?, curve.points.iter().copied().map(DVec3::from));
    Ok(Record::spline_curve(&nurbs, curve.weights.iter().copied(), points).in_form(nurbs.form() as i32))
}

fn spline_surface(surface: &SplineSurface) -> Made {
    let (nurbs, points) = (surface.nurbs()?, surface.points.iter().copied().map(DVec3::from));
    Ok(Record::spline_surface(&nurbs, surface.weights.iter().copied(), points).in_form(nurbs.form() as i32))
}

fn text(Text { string, start, size, slant, rotation, mirror, vertical }: &Text) -> Vec<Param> {
    params![string.chars().count(), size, 1, slant, rotation, i32::from(*mirror), vertical, start, string]
}
