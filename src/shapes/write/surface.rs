//! Any surface as entities, each kind as the type that IGES has for it.

use glam::{DAffine3, DMat3, DVec2, DVec3};

use super::{Entity, PART, Writer};
use crate::geometry::{Analytic, AnalyticShape, OffsetSurface, Plane, Revolution, Surface};
use crate::iges::{DirectoryEntry, EntityId, kind, params};

/// How near a spline comes to a surface that IGES cannot hold exactly, as a share of its size.
const FIT: f64 = 1e-7;
/// How far a matrix may be from one that keeps shapes.
const SHEAR: f64 = 1e-6;
/// The form of an analytic surface that has a reference direction, and so has parameters.
const PARAMETERISED: i32 = 1;

#[derive(Debug, Clone, Copy)]
pub(crate) struct WrittenSurface {
    pub(crate) id: EntityId,
    /// Whether its normal is opposite to that of the surface that it stands for.
    pub(crate) reversed: bool,
    /// Whether it is sure to have that surface's parameters, so that curves in them can be written too.
    pub(crate) same_parameters: bool,
}

/// The factor by which `matrix` scales, if it scales evenly.
fn even_scale(matrix: &DAffine3) -> Option<f64> {
    let scale = matrix.matrix3.determinant().abs().cbrt();
    let scale = if (scale - 1.0).abs() < SHEAR { 1.0 } else { scale };
    let turn = matrix.matrix3 / scale;
    (turn * turn.transpose()).abs_diff_eq(DMat3::IDENTITY, SHEAR).then_some(scale)
}

impl Writer {
    /// None if the surface is degenerate, or is unbounded and unevenly scaled.
    pub(crate) fn surface(&mut self, entry: DirectoryEntry, surface: &Surface) -> Option<WrittenSurface> {
        let exact = match surface {
            Surface::Plane(plane) => self.plane(plane),
            Surface::Analytic(analytic) => self.analytic(analytic),
            Surface::Nurbs(nurbs) => Some((Entity::nurbs_surface(nurbs), false, true)),
            Surface::Revolution(revolution) => self.revolution(revolution),
            Surface::Extrusion(extrusion) => {
                let curve = &extrusion.rail.curve;
                let record = Entity::extrusion(self.curve(PART, curve)?, curve.start() + extrusion.direction);
                Some((record, extrusion.rail.reversed, false))
            }
            Surface::Offset(offset) => self.offset(offset),
            Surface::Ruled(_) => None,
        };
        let (record, reversed, same_parameters) = exact.or_else(|| {
            let tolerance = surface.is_bounded().then(|| surface.rough_bounds().diagonal() * FIT)?;
            Some((Entity::nurbs_surface(&surface.to_nurbs(surface.domain(), tolerance)?.nurbs), false, false))
        })?;
        Some(WrittenSurface { id: self.add(entry, record), reversed, same_parameters })
    }

    /// A point and two directions, which every analytic surface has.
    fn axes(&mut self, origin: DVec3, z: DVec3, x: DVec3) -> Option<[EntityId; 3]> {
        let [z, x] = [z.try_normalize()?, x.try_normalize()?];
        Some([self.add(PART, Entity::point(origin)), self.direction(z), self.direction(x)])
    }

    fn plane(&mut self, &Plane { origin, x, y }: &Plane) -> Made {
        let is_square = even_scale(&DAffine3::from_cols(x, y, x.cross(y), origin)) == Some(1.0);
        Some((
            Entity::new(kind::PLANE_SURFACE, PARAMETERISED, params![self.axes(origin, x.cross(y), x)?]),
            false,
            is_square,
        ))
    }

    fn analytic(&mut self, Analytic { frame, shape }: &Analytic) -> Made {
        let (scale, mirrors) = (even_scale(frame)?, frame.matrix3.determinant() < 0.0);
        let [point, axis, reference] = self.axes(frame.translation, frame.z_axis, frame.x_axis)?;
        let (kind, params) = match *shape {
            AnalyticShape::Cylinder { radius } => {
                (kind::CYLINDRICAL_SURFACE, params![point, axis, radius * scale, reference])
            }
            AnalyticShape::Cone { radius, slope } => (
                kind::CONICAL_SURFACE,
                params![point, axis, radius * scale, slope.atan().to_degrees(), reference],
            ),
            AnalyticShape::Sphere { radius } => {
                (kind::SPHERICAL_SURFACE, params![point, radius * scale, axis, reference])
            }
            AnalyticShape::Torus { major, minor } => {
                (kind::TOROIDAL_SURFACE, params![point, axis, major * scale, minor * scale, reference])
            }
        };
        Some((Entity::new(kind, PARAMETERISED, params), mirrors, scale == 1.0 && !mirrors))
    }

    fn revolution(&mut self, Revolution { frame, profile, angles }: &Revolution) -> Made {
        even_scale(frame)?;
        let profile = self.curve(PART, &profile.clone().transformed(frame))?;
        // A mirrored turn goes the other way round its axis.
        let towards = frame.z_axis * frame.matrix3.determinant().signum();
        let axis = self.add(PART, Entity::line(frame.translation, frame.translation + towards));
        Some((Entity::new(kind::SURFACE_OF_REVOLUTION, 0, params![axis, profile, angles]), false, false))
    }

    fn offset(&mut self, OffsetSurface { base, distance, placement }: &OffsetSurface) -> Made {
        let distance = distance * even_scale(placement)? * placement.matrix3.determinant().signum();
        let base = base.clone().transformed(placement);
        let written = self.surface(PART, &base)?;
        // The side is told by the normal in the middle of the base, as the base is read back.
        let base = crate::shapes::surface(&self.doc, written.id).ok()?;
        let middle =
            base.domain().map(|[low, high]| if (high - low).is_finite() { low.midpoint(high) } else { 0.0 });
        let distance = if written.reversed { -distance } else { distance };
        let record = Entity::new(
            kind::OFFSET_SURFACE,
            0,
            params![base.normal(DVec2::from(middle)), distance, written.id],
        );
        Some((record, written.reversed, written.same_parameters))
    }
}

/// A surface's record, whether its normal is reversed, and whether it has the same parameters.
type Made = Option<(Entity, bool, bool)>;
