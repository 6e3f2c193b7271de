//! Surface records.

use std::f64::consts::FRAC_PI_2;

use super::basis::Basis;
use super::fields::{Fields, Read, damaged, wrong_type};
use super::file::Id;
use super::reader::{Reader, limit};
use super::schema::Kind;
use super::swept::{Sheet, Sided};
use crate::geometry::Range;

const MAX_OFFSETS: usize = 2;

impl Reader<'_> {
    /// The surface that a record is or lies on, whatever bounds it has.
    pub(super) fn basis(&self, id: Id) -> Read<Basis> {
        self.nested(id, || match self.file.kind(id) {
            kind if kind.is(Kind::Elementary) => self.elementary(id, kind),
            kind if kind.is(Kind::SplineSurface) => Ok(Basis::Spline(self.spline_surface(id)?)),
            kind @ (Kind::Extrusion | Kind::Revolution) => {
                let path = self.path(self.open(id, Kind::Swept)?.reference()?)?;
                let along = Fields::of(self.file, id, kind)?.reference()?;
                Ok(match kind {
                    Kind::Extrusion => Basis::Extrusion(path, self.vector(along)?),
                    _ => Basis::Revolution(path, self.placement(along)?),
                })
            }
            Kind::OffsetSurface => {
                let mut fields = self.open(id, Kind::OffsetSurface)?;
                Ok(match (self.basis(fields.reference()?)?, self.length(&mut fields)?) {
                    (Basis::Offset(base, inner), outer) => Basis::Offset(base, inner + outer),
                    (base, _) if base.offset_depth() >= MAX_OFFSETS => {
                        return Err(limit(
                            id,
                            format!("offsets offsets deeper than the limit of {MAX_OFFSETS}"),
                        ));
                    }
                    (base, distance) => Basis::Offset(Box::new(base), distance),
                })
            }
            Kind::SurfaceReplica => {
                let mut fields = self.open(id, Kind::SurfaceReplica)?;
                let (base, matrix) = (self.basis(fields.reference()?)?, self.placement(fields.reference()?)?);
                Ok(base.moved(matrix))
            }
            Kind::TrimmedSurface => {
                let mut fields = self.open(id, Kind::TrimmedSurface)?;
                let base = self.basis(fields.reference()?)?;
                Ok(if fields.skip(4)?.flag()? == fields.flag()? { base } else { base.reversed() })
            }
            Kind::BoundedSurface => self.basis(self.open(id, Kind::BoundedSurface)?.reference()?),
            _ => Err(wrong_type(self.file, id, "surface")),
        })
    }

    fn elementary(&self, id: Id, kind: Kind) -> Read<Basis> {
        let frame = self.placement(self.open(id, Kind::Elementary)?.reference()?)?;
        if kind == Kind::Plane {
            return Ok(Basis::Plane(frame));
        }
        let mut fields =
            Fields::of(self.file, id, if kind == Kind::DegenerateTorus { Kind::Torus } else { kind })?;
        let radius = self.length(&mut fields)?;
        let positive = |size: f64| {
            if size > 0.0 { Ok(size) } else { Err(damaged(id, "has a radius that is not positive")) }
        };
        Ok(match kind {
            Kind::Cylinder => Basis::Cone { frame, radius: positive(radius)?, slope: 0.0 },
            Kind::Cone => {
                let stated = fields.real()?;
                // No cone is that wide, so the file has degrees whatever it says.
                let is_misstated = (stated * self.units.angle).abs() > FRAC_PI_2;
                let slope = if is_misstated { stated.to_radians() } else { stated * self.units.angle }.tan();
                positive(radius.abs() + slope.abs())?;
                Basis::Cone { frame, radius, slope }
            }
            Kind::Sphere => Basis::Sphere(frame, positive(radius)?),
            _ => {
                let minor = positive(self.length(&mut fields)?)?;
                let sheet = match kind {
                    Kind::DegenerateTorus if Fields::of(self.file, id, kind)?.flag()? => Some(Sheet::Outer),
                    Kind::DegenerateTorus => Some(Sheet::Inner),
                    _ => None,
                };
                Basis::Torus { frame, major: radius, minor, sheet }
            }
        })
    }

    /// A surface that stands alone, and so needs bounds of its own.
    pub(super) fn whole_surface(&self, id: Id) -> Read<Sided> {
        let ranges = match self.file.kind(id) {
            Kind::TrimmedSurface => {
                let mut fields = self.open(id, Kind::TrimmedSurface)?;
                let mut ranges: [Range; 2] =
                    [[fields.skip(1)?.real()?, fields.real()?], [fields.real()?, fields.real()?]];
                for range in &mut ranges {
                    if !fields.flag()? {
                        range.reverse();
                    }
                }
                Some(ranges)
            }
            _ => None,
        };
        self.basis(id)?
            .bounded(ranges, self.units)
            .ok_or_else(|| damaged(id, "has no bounds, and nothing trims it"))
    }
}
