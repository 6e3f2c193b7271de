//! The type, form and parameters of single entities.

use glam::{DAffine3, DVec2, DVec3, DVec4};

use crate::geometry::{Knots, NurbsCurve, NurbsSurface};
use crate::iges::{EntityId, Param, form, kind, params};

/// The fill pattern that covers its whole area.
const SOLID_FILL: usize = 19;

/// An entity without its directory attributes.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Entity {
    pub(crate) kind: i32,
    pub(crate) form: i32,
    pub(crate) params: Vec<Param>,
}

impl Entity {
    pub(crate) fn new(kind: i32, form: i32, params: Vec<Param>) -> Self {
        Self { kind, form, params }
    }

    pub(crate) fn in_form(self, form: i32) -> Self {
        Self { form, ..self }
    }

    /// The record followed by pointers to `properties`.
    pub(crate) fn with_properties(mut self, properties: &[EntityId]) -> Self {
        if !properties.is_empty() {
            self.params.extend(params![0_usize, properties.len(), properties]);
        }
        self
    }

    pub(crate) fn point(point: DVec3) -> Self {
        Self::marked_point(point, None)
    }

    /// `mark` is a subfigure that is shown there.
    pub(crate) fn marked_point(point: DVec3, mark: Option<EntityId>) -> Self {
        Self::new(kind::POINT, 0, params![point, mark])
    }

    pub(super) fn direction(direction: DVec3) -> Self {
        Self::new(kind::DIRECTION, 0, params![direction])
    }

    pub(crate) fn line(start: DVec3, end: DVec3) -> Self {
        Self::new(kind::LINE, 0, params![start, end])
    }

    /// Counterclockwise at the height of `centre`; a whole circle if its ends are equal.
    pub(crate) fn arc(centre: DVec3, start: DVec2, end: DVec2) -> Self {
        Self::new(kind::CIRCULAR_ARC, 0, params![centre.z, centre.truncate(), start, end])
    }

    /// An arc of Ax² + Bxy + Cy² + Dx + Ey + F = 0 at height `z`.
    pub(crate) fn conic(coefficients: [f64; 6], z: f64, start: DVec2, end: DVec2) -> Self {
        let [a, b, c, ..] = coefficients;
        let form = match 4.0 * a * c - b * b {
            discriminant if discriminant.abs() <= 1e-14 * (a * a + b * b + c * c) => 3,
            discriminant if discriminant > 0.0 => 1,
            _ => 2,
        };
        Self::new(kind::CONIC_ARC, form, params![coefficients, z, start, end])
    }

    /// Counterclockwise about the origin, with its axes along x and y.
    pub(crate) fn ellipse(radii: DVec2, start: DVec2, end: DVec2) -> Self {
        let ratio = radii.y / radii.x;
        Self::conic([ratio, 0.0, ratio.recip(), 0.0, 0.0, -radii.x * radii.y], 0.0, start, end).in_form(1)
    }

    pub(crate) fn path(points: &[DVec3]) -> Self {
        Self::new(kind::COPIOUS_DATA, form::POLYLINE, params![2_usize, points.len(), points])
    }

    /// A path at height `z`. One that `bounds_area` must end where it starts.
    pub(crate) fn flat_path(points: &[DVec2], z: f64, bounds_area: bool) -> Self {
        Self::new(
            kind::COPIOUS_DATA,
            if bounds_area { form::CLOSED_POLYLINE } else { form::PLANAR_POLYLINE },
            params![1_usize, points.len(), z, points],
        )
    }

    pub(crate) fn composite(pieces: &[EntityId]) -> Self {
        Self::new(kind::COMPOSITE_CURVE, 0, params![pieces.len(), pieces])
    }

    pub(crate) fn nurbs_curve(nurbs: &NurbsCurve) -> Self {
        Self::spline_curve(nurbs, weights(&nurbs.points), nurbs.control_points())
    }

    /// As [`Self::nurbs_curve`], for a caller whose points must not be rounded by their weights.
    pub(crate) fn spline_curve(
        nurbs: &NurbsCurve,
        weights: impl Iterator<Item = f64>,
        points: impl Iterator<Item = DVec3>,
    ) -> Self {
        let normal = nurbs.plane_normal();
        let flags = [normal.is_some(), nurbs.is_closed(), nurbs.is_polynomial(), false];
        let mut params = params![nurbs.points.len() - 1, nurbs.knots.degree(), flags];
        extend_with_net(&mut params, std::slice::from_ref(&nurbs.knots), weights, points);
        params.extend(params![nurbs.range, normal.unwrap_or(DVec3::ZERO)]);
        Self::new(kind::NURBS_CURVE, 0, params)
    }

    pub(crate) fn nurbs_surface(nurbs: &NurbsSurface) -> Self {
        Self::spline_surface(nurbs, weights(&nurbs.points), nurbs.control_points())
    }

    /// As [`Self::nurbs_surface`], for a caller whose points must not be rounded by their weights.
    pub(crate) fn spline_surface(
        nurbs: &NurbsSurface,
        weights: impl Iterator<Item = f64>,
        points: impl Iterator<Item = DVec3>,
    ) -> Self {
        let last_points = nurbs.knots.each_ref().map(|knots| knots.point_count() - 1);
        let flags = [nurbs.is_closed(0), nurbs.is_closed(1), nurbs.is_polynomial(), false, false];
        let mut params = params![last_points, nurbs.knots.each_ref().map(Knots::degree), flags];
        extend_with_net(&mut params, &nurbs.knots, weights, points);
        params.extend(params![nurbs.domain]);
        Self::new(kind::NURBS_SURFACE, 0, params)
    }

    /// The surface that `directrix` sweeps as its start moves straight to `end`.
    pub(crate) fn extrusion(directrix: EntityId, end: DVec3) -> Self {
        Self::new(kind::TABULATED_CYLINDER, 0, params![directrix, end])
    }

    /// The part of the plane at height `z` that lies inside a closed curve.
    pub(crate) fn level_face(z: f64, boundary: EntityId) -> Self {
        Self::new(kind::PLANE, 1, params![DVec3::Z, z, boundary, DVec3::ZERO, 0.0])
    }

    /// The area inside `outer` and outside the islands, filled.
    pub(crate) fn fill(outer: EntityId, islands: &[EntityId]) -> Self {
        Self::new(
            kind::SECTIONED_AREA,
            0,
            params![outer, SOLID_FILL, DVec3::ZERO, 0.0, 0.0, islands.len(), islands],
        )
    }

    pub(crate) fn matrix(matrix: &DAffine3) -> Self {
        let row = |axis: usize| matrix.matrix3.row(axis).extend(matrix.translation[axis]).to_array();
        let params = (0..3).flat_map(row).map(|value| Param::Real(value + 0.0)).collect();
        Self::new(kind::MATRIX, i32::from(matrix.matrix3.determinant() < 0.0), params)
    }

    /// `name` may be empty.
    pub(crate) fn colour(percent: [f64; 3], name: &str) -> Self {
        let mut params = params![percent];
        params.extend((!name.is_empty()).then(|| name.into()));
        Self::new(kind::COLOUR, 0, params)
    }

    /// A property whose values are counted.
    pub(crate) fn property(form: i32, mut values: Vec<Param>) -> Self {
        values.insert(0, values.len().into());
        Self::new(kind::PROPERTY, form, values)
    }

    /// A property for a number that IGES has no word for.
    pub(super) fn whole_number(name: &str, value: usize) -> Self {
        Self::property(form::GENERIC_DATA, params![name, 1_usize, 1_usize, value])
    }

    pub(crate) fn name(name: &str) -> Self {
        Self::property(form::NAME, params![name])
    }

    /// Names the level that its own directory entry is on.
    pub(crate) fn level_name(name: &str) -> Self {
        Self::property(form::LEVEL_FUNCTION, params![0_usize, name])
    }

    /// Unordered, and without back pointers.
    pub(crate) fn group(members: &[EntityId]) -> Self {
        Self::new(kind::ASSOCIATIVITY, form::PLAIN_GROUP, params![members.len(), members])
    }

    /// `depth` is 0 unless it holds instances, and else one more than the deepest of their subfigures.
    pub(crate) fn subfigure(depth: usize, name: &str, members: &[EntityId]) -> Self {
        Self::new(kind::SUBFIGURE, 0, params![depth, name, members.len(), members])
    }

    pub(crate) fn instance(subfigure: EntityId, translation: DVec3, scale: f64) -> Self {
        Self::new(kind::SUBFIGURE_INSTANCE, 0, params![subfigure, translation, scale])
    }
}

fn weights(points: &[DVec4]) -> impl Iterator<Item = f64> {
    points.iter().map(|point| point.w)
}

fn extend_with_net(
    params: &mut Vec<Param>,
    knots: &[Knots],
    weights: impl Iterator<Item = f64>,
    points: impl Iterator<Item = DVec3>,
) {
    let knot_count: usize = knots.iter().map(|knots| knots.values().len()).sum();
    params.reserve(knot_count + 4 * weights.size_hint().0 + 5);
    params.extend(knots.iter().flat_map(Knots::values).copied().chain(weights).map(Param::Real));
    params.extend(points.flat_map(|point| point.to_array()).map(Param::Real));
}
