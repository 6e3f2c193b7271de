//! `$INSUNITS`, and what to assume without it.

use super::record::Fields;
use super::report::Report;
use super::survey::Survey;
use crate::iges::{Code, Finding, Unit};

/// Each value of `$INSUNITS` as a multiple of a unit that IGES has.
const UNITS: [(i16, Unit, f64); 21] = [
    (1, Unit::Inch, 1.0),
    (2, Unit::Foot, 1.0),
    (3, Unit::Mile, 1.0),
    (4, Unit::Millimetre, 1.0),
    (5, Unit::Centimetre, 1.0),
    (6, Unit::Metre, 1.0),
    (7, Unit::Kilometre, 1.0),
    (8, Unit::Microinch, 1.0),
    (9, Unit::Mil, 1.0),
    (10, Unit::Foot, 3.0),
    (11, Unit::Micron, 1e-4),
    (12, Unit::Micron, 1e-3),
    (13, Unit::Micron, 1.0),
    (14, Unit::Metre, 0.1),
    (15, Unit::Metre, 10.0),
    (16, Unit::Metre, 100.0),
    (17, Unit::Kilometre, 1e6),
    (18, Unit::Kilometre, 149_597_870.7),
    (19, Unit::Kilometre, 9.460_730_472_580_8e12),
    (20, Unit::Kilometre, 3.085_677_581_491_367e13),
    (21, Unit::Metre, 1200.0 / 3937.0),
];

/// One length of the drawing is `multiple` times `unit`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Units {
    pub(super) unit: Unit,
    pub(super) multiple: f64,
    pub(super) stated: bool,
}

impl Units {
    pub(super) fn of(survey: &Survey, report: &mut Report) -> Self {
        let stated = survey.variable("$INSUNITS").int(70);
        if let Some(&(_, unit, multiple)) = UNITS.iter().find(|entry| i64::from(entry.0) == stated) {
            return Self { unit, multiple, stated: true };
        }
        let (unit, assumed) = if matches!(survey.variable("$LUNITS").int(70), 3 | 4) {
            (Unit::Inch, "inches, since it shows lengths in feet and inches")
        } else if survey.variable("$MEASUREMENT").int_or(70, 1) == 0 {
            (Unit::Inch, "inches, since its $MEASUREMENT is imperial")
        } else {
            (Unit::Millimetre, "millimetres")
        };
        report.add(Finding::new(
            Code::DxfNoUnits,
            format!("the drawing has no units; it is taken to be in {assumed}"),
        ));
        Self { unit, multiple: 1.0, stated: false }
    }
}

/// The value of `$INSUNITS` for lengths of this many millimetres, if there is one.
pub(crate) fn insunits(mm_per_unit: f64) -> Option<i16> {
    let fits =
        |(_, unit, multiple): &&(i16, Unit, f64)| (unit.mm() * multiple / mm_per_unit - 1.0).abs() < 1e-9;
    UNITS.iter().find(fits).map(|entry| entry.0)
}
