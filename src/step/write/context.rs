//! The header, and the contexts that all products and shapes share.

use super::syntax::{DERIVED, List, OMITTED, Ref, Text, Typed, UNNAMED, Word};
use crate::iges::Unit;
use crate::step::text::quoted;

/// The application protocol.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Schema {
    #[default]
    Ap214,
    Ap242,
}

pub(crate) struct Header {
    pub(crate) schema: Schema,
    pub(crate) name: String,
    pub(crate) author: String,
    pub(crate) organisation: String,
    /// The program that made the model.
    pub(crate) system: String,
    pub(crate) unit: Unit,
    /// The file's numbers for a length of 1 in the model.
    pub(crate) scale: f64,
}

pub(super) struct Contexts {
    pub(super) product: Ref,
    pub(super) definition: Ref,
    pub(super) parameter_space: Ref,
    /// Of length, plane angle and solid angle.
    units: [Ref; 3],
    uncertainty: Ref,
}

impl Schema {
    pub(crate) const ALL: [Self; 2] = [Self::Ap214, Self::Ap242];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Ap214 => "AP214",
            Self::Ap242 => "AP242",
        }
    }

    fn identifier(self) -> &'static str {
        match self {
            Self::Ap214 => "AUTOMOTIVE_DESIGN { 1 0 10303 214 3 1 1 }",
            Self::Ap242 => "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 1 1 4 }",
        }
    }

    /// What it is for, its model's name, and the year of that edition.
    fn protocol(self) -> (&'static str, &'static str, usize) {
        match self {
            Self::Ap214 => {
                ("core data for automotive mechanical design processes", "automotive_design", 2010)
            }
            Self::Ap242 => {
                ("managed model based 3d engineering", "ap242_managed_model_based_3d_engineering", 2014)
            }
        }
    }
}

impl Header {
    pub(super) fn section(&self) -> String {
        let [name, author, organisation, system] =
            [&self.name, &self.author, &self.organisation, &self.system].map(|text| quoted(text));
        let (now, schema) = (jiff::Timestamp::now().strftime("%Y-%m-%dT%H:%M:%SZ"), self.schema.identifier());
        let writer = concat!("igescope ", env!("CARGO_PKG_VERSION"));
        format!(
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(({name}),'2;1');\n\
             FILE_NAME({name},'{now}',({author}),({organisation}),'{writer}',{system},'');\n\
             FILE_SCHEMA(('{schema}'));\nENDSEC;\n"
        )
    }
}

impl Contexts {
    /// `resolution` is in the file's unit.
    pub(super) fn new(text: &mut Text, header: &Header, resolution: f64) -> Self {
        let (purpose, model, year) = header.schema.protocol();
        let application = text.add("APPLICATION_CONTEXT", (purpose,));
        text.add("APPLICATION_PROTOCOL_DEFINITION", ("international standard", model, year, application));
        let product = text.add("PRODUCT_CONTEXT", (UNNAMED, application, "mechanical"));
        let definition = text.add("PRODUCT_DEFINITION_CONTEXT", ("part definition", application, "design"));
        let length = length_unit(text, header.unit);
        let angle = text.complex(|parts| {
            parts.add("NAMED_UNIT", (DERIVED,)).add("PLANE_ANGLE_UNIT", ());
            parts.add("SI_UNIT", (OMITTED, Word(".RADIAN.")));
        });
        let solid_angle = text.complex(|parts| {
            parts.add("NAMED_UNIT", (DERIVED,)).add("SI_UNIT", (OMITTED, Word(".STERADIAN.")));
            parts.add("SOLID_ANGLE_UNIT", ());
        });
        let measure = Typed("LENGTH_MEASURE", (resolution,));
        let values = (measure, length, "distance_accuracy_value", "points this close coincide");
        let uncertainty = text.add("UNCERTAINTY_MEASURE_WITH_UNIT", values);
        let parameter_space = text.complex(|parts| {
            parts
                .add("GEOMETRIC_REPRESENTATION_CONTEXT", (2_usize,))
                .add("PARAMETRIC_REPRESENTATION_CONTEXT", ());
            parts.add("REPRESENTATION_CONTEXT", (UNNAMED, "2D"));
        });
        Self { product, definition, parameter_space, units: [length, angle, solid_angle], uncertainty }
    }

    /// A coordinate space. A placement relates two, so each part needs its own.
    pub(super) fn space(&self, text: &mut Text) -> Ref {
        text.complex(|parts| {
            parts.add("GEOMETRIC_REPRESENTATION_CONTEXT", (3_usize,));
            parts.add("GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT", (List([self.uncertainty]),));
            parts.add("GLOBAL_UNIT_ASSIGNED_CONTEXT", (List(self.units),));
            parts.add("REPRESENTATION_CONTEXT", (UNNAMED, "3D"));
        })
    }
}

fn length_unit(text: &mut Text, unit: Unit) -> Ref {
    let prefix = match unit {
        Unit::Micron => Word(".MICRO."),
        Unit::Millimetre => Word(".MILLI."),
        Unit::Centimetre => Word(".CENTI."),
        Unit::Metre => OMITTED,
        Unit::Kilometre => Word(".KILO."),
        Unit::Inch => return converted_unit(text, unit, "INCH"),
        Unit::Foot => return converted_unit(text, unit, "FOOT"),
        Unit::Mile => return converted_unit(text, unit, "MILE"),
        Unit::Mil => return converted_unit(text, unit, "MIL"),
        Unit::Microinch => return converted_unit(text, unit, "MICROINCH"),
    };
    text.complex(|parts| {
        parts.add("LENGTH_UNIT", ()).add("NAMED_UNIT", (DERIVED,)).add("SI_UNIT", (prefix, Word(".METRE.")));
    })
}

fn converted_unit(text: &mut Text, unit: Unit, name: &str) -> Ref {
    let millimetre = length_unit(text, Unit::Millimetre);
    let size = text.add("LENGTH_MEASURE_WITH_UNIT", (Typed("LENGTH_MEASURE", (unit.mm(),)), millimetre));
    let dimensions = text.add("DIMENSIONAL_EXPONENTS", List([1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]));
    text.complex(|parts| {
        parts
            .add("CONVERSION_BASED_UNIT", (name, size))
            .add("LENGTH_UNIT", ())
            .add("NAMED_UNIT", (dimensions,));
    })
}
