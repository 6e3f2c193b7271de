//! Surface entities.

use std::f64::consts::TAU;

use glam::{DAffine3, DMat3, DVec2, DVec3};

use super::reader::{Read, Reader, unusable};
use super::spline;
use crate::geometry::{
    Analytic, AnalyticShape, Curve, Extrusion, OffsetSurface, Plane, Rail, Revolution, Surface,
};
use crate::iges::{EntityId, Family, Params, kind, record};

/// A right-handed frame with the unit vector `z`, and with x as near to `towards_x` as can be.
pub(super) fn frame(origin: DVec3, z: DVec3, towards_x: DVec3) -> DAffine3 {
    let across = towards_x.reject_from_normalized(z);
    let x = if across.length() > 1e-9 * towards_x.length() {
        across.normalize()
    } else {
        z.any_orthonormal_vector()
    };
    DAffine3::from_mat3_translation(DMat3::from_cols(x, z.cross(x), z), origin)
}

impl Reader<'_> {
    pub(crate) fn surface(&mut self, id: EntityId) -> Read<Surface> {
        let entry = self.doc.entry(id);
        let surface = self.enter(id, |reader, p| match entry.kind {
            kind::PLANE => plane(id, &reader.record(id, p)?).map(Surface::Plane),
            kind::SPLINE_SURFACE => {
                spline::cubic_surface(id, &reader.doc.record_in(id, p), p).map(Surface::Nurbs)
            }
            kind::RULED_SURFACE => reader.ruled(id, p, entry.form == 0),
            kind::SURFACE_OF_REVOLUTION => reader.revolution(id, p),
            kind::TABULATED_CYLINDER => {
                let record::TabulatedCylinder { directrix, generatrix_end } = reader.record(id, p)?;
                let curve = reader.joined_curve(reader.follow(id, directrix)?)?;
                Ok(Surface::Extrusion(Extrusion {
                    direction: generatrix_end - curve.start(),
                    rail: Rail::new(curve),
                }))
            }
            kind::NURBS_SURFACE => reader.nurbs_surface(id, p).map(Surface::Nurbs),
            kind::OFFSET_SURFACE => reader.offset_surface(id, p),
            _ if entry.family() == Family::AnalyticSurface => reader.analytic(id, p),
            kind => Err(unusable(id, format!("a surface is needed here, and this is a {kind}"))),
        })?;
        Ok(surface.transformed(&super::matrix(self.doc, id)))
    }

    fn ruled(&mut self, id: EntityId, p: &Params, by_length: bool) -> Read<Surface> {
        let record::RuledSurface { rails, first_to_last, .. } = self.record(id, p)?;
        let mut rail = |link: record::Link, reversed: bool| {
            let curve = self.joined_curve(self.follow(id, link)?)?;
            let steady =
                matches!(&curve, Curve::Line(_)) || matches!(&curve, Curve::Conic(c) if c.radius().is_some());
            let length = (by_length && !steady).then(|| curve.arc_length(curve.range()));
            Read::Ok(Rail { curve, reversed, length })
        };
        Ok(Surface::Ruled(Box::new([rail(rails[0], false)?, rail(rails[1], first_to_last)?])))
    }

    fn revolution(&mut self, id: EntityId, p: &Params) -> Read<Surface> {
        let record::SurfaceOfRevolution { axis, generatrix, angles: [start, end] } = self.record(id, p)?;
        let line = self.curve(self.follow(id, axis)?)?;
        let axis = (line.end() - line.start())
            .try_normalize()
            .ok_or_else(|| unusable(id, "its axis has no length"))?;
        let profile = self.joined_curve(self.follow(id, generatrix)?)?;
        let sweep = end - start;
        let sweep = if sweep > 0.0 { sweep.min(TAU) } else { TAU - (-sweep).rem_euclid(TAU) };
        Ok(Surface::Revolution(Box::new(Revolution::about(
            line.start(),
            axis,
            profile,
            [start, start + sweep],
        ))))
    }

    fn offset_surface(&mut self, id: EntityId, p: &Params) -> Read<Surface> {
        let record::OffsetSurface { side, distance, base } = self.record(id, p)?;
        let base = self.surface(self.follow(id, base)?)?;
        let middle =
            base.domain().map(|[low, high]| if (high - low).is_finite() { low.midpoint(high) } else { 0.0 });
        let distance = if base.normal(DVec2::from(middle)).dot(side) < 0.0 { -distance } else { distance };
        let offset = match base {
            // Offsets add up, and one is far cheaper and more exact than a nest of them.
            Surface::Offset(inner) => {
                let distance = inner.distance + distance / inner.placement.matrix3.determinant().cbrt();
                OffsetSurface { distance, ..*inner }
            }
            base => OffsetSurface { base, distance, placement: DAffine3::IDENTITY },
        };
        Ok(Surface::Offset(Box::new(offset)))
    }

    fn analytic(&mut self, id: EntityId, p: &Params) -> Read<Surface> {
        let surface @ record::AnalyticSurface { radius, .. } = self.record(id, p)?;
        let origin = self.point(self.follow_to(id, surface.origin, kind::POINT)?);
        let direction = |link: record::Link| {
            let record::Direction { vector } = self.doc.record(self.follow_to(id, link, kind::DIRECTION)?);
            vector
                .try_normalize()
                .ok_or_else(|| unusable(id, format!("the direction in parameter {} is zero", link.index)))
        };
        let mut axis = surface.axis.map_or(Ok(DVec3::Z), direction)?;
        let towards_x = surface.reference_direction.and_then(|link| direction(link).ok()).unwrap_or(DVec3::X);
        let shape = match self.doc.entry(id).kind {
            kind::PLANE_SURFACE => {
                let axes = frame(origin, axis, towards_x).matrix3;
                return Ok(Surface::Plane(Plane { origin, x: axes.x_axis, y: axes.y_axis }));
            }
            kind::CYLINDRICAL_SURFACE | kind::CONICAL_SURFACE => {
                let slope = surface.half_angle_in_degrees.to_radians().tan();
                // A cone that narrows along its axis widens along the opposite one.
                axis *= slope.signum();
                if slope == 0.0 {
                    AnalyticShape::Cylinder { radius }
                } else {
                    AnalyticShape::Cone { radius, slope: slope.abs() }
                }
            }
            kind::SPHERICAL_SURFACE => AnalyticShape::Sphere { radius },
            _ => AnalyticShape::Torus { major: radius, minor: surface.minor_radius },
        };
        Ok(Surface::Analytic(Analytic { frame: frame(origin, axis, towards_x), shape }))
    }
}

/// Its origin is the point nearest to the display symbol.
fn plane(id: EntityId, plane: &record::Plane) -> Read<Plane> {
    let normal = plane.normal.try_normalize().ok_or_else(|| unusable(id, "its normal is zero"))?;
    let height = plane.distance / plane.normal.length() - normal.dot(plane.symbol);
    Ok(Plane::new(plane.symbol + normal * height, normal))
}
