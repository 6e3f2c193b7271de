//! The units of length and angle that each representation's context gives.

use std::f64::consts::PI;

use super::fields::{Read, damaged};
use super::file::Id;
use super::reader::Reader;
use super::schema::Kind;
use crate::iges::Unit;

/// Each prefix with its power of ten.
const PREFIXES: [(&str, i32); 16] = [
    ("EXA", 18),
    ("PETA", 15),
    ("TERA", 12),
    ("GIGA", 9),
    ("MEGA", 6),
    ("KILO", 3),
    ("HECTO", 2),
    ("DECA", 1),
    ("DECI", -1),
    ("CENTI", -2),
    ("MILLI", -3),
    ("MICRO", -6),
    ("NANO", -9),
    ("PICO", -12),
    ("FEMTO", -15),
    ("ATTO", -18),
];

/// What a context says; each may be missing.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Context {
    pub(super) millimetres: Option<f64>,
    pub(super) radians: Option<f64>,
    /// The distance within which points coincide, in millimetres.
    pub(super) uncertainty: Option<f64>,
}

/// The unit of IGES that is so many millimetres long, as nearly as files write it.
pub(super) fn known_unit(millimetres: f64) -> Option<Unit> {
    Unit::ALL.into_iter().find(|unit| (unit.mm() / millimetres - 1.0).abs() < 1e-7)
}

impl Reader<'_> {
    pub(super) fn context(&self, id: Id) -> Context {
        let listed =
            |kind| self.open(id, kind).and_then(|mut fields| fields.references()).unwrap_or_default();
        let units = listed(Kind::UnitContext);
        let size = |kind| self.unit(*units.iter().find(|&&unit| self.file.has(unit, kind))?).ok();
        let uncertainties =
            listed(Kind::UncertaintyContext).into_iter().filter_map(|id| self.measure(id).ok());
        let degree = PI / 180.0;
        Context {
            millimetres: size(Kind::LengthUnit).map(|size| known_unit(size).map_or(size, Unit::mm)),
            // Some writers give a degree only four digits.
            radians: size(Kind::AngleUnit)
                .map(|size| if (size / degree - 1.0).abs() < 1e-3 { degree } else { size }),
            uncertainty: uncertainties.reduce(f64::min),
        }
    }

    /// In millimetres or radians.
    fn unit(&self, id: Id) -> Read<f64> {
        if self.file.kind(id) == Kind::ConvertedUnit {
            return self
                .nested(id, || self.measure(self.open(id, Kind::ConvertedUnit)?.skip(1)?.reference()?));
        }
        let mut fields = self.open(id, Kind::SiUnit)?;
        let (prefix, name) = (fields.choice()?, fields.choice()?);
        let power = PREFIXES.iter().find(|known| known.0 == prefix).map_or(0, |known| known.1);
        Ok(10_f64.powi(power + if name == "METRE" { 3 } else { 0 }))
    }

    fn measure(&self, id: Id) -> Read<f64> {
        let mut fields = self.open(id, Kind::Measure)?;
        let size = fields.real()? * self.unit(fields.reference()?)?;
        if (1e-20..1e22).contains(&size) { Ok(size) } else { Err(damaged(id, "is no usable size")) }
    }
}
