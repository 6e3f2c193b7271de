//! The sample files, compiled in.

use crate::app::widgets::Icon;

pub(crate) struct Sample {
    pub(crate) file: &'static str,
    pub(crate) bytes: &'static [u8],
    pub(crate) icon: Icon,
    pub(crate) title: &'static str,
    pub(crate) shows: &'static str,
}

macro_rules! sample {
    ($file:literal, $icon:ident, $title:literal, $shows:literal) => {
        Sample {
            file: $file,
            bytes: include_bytes!(concat!("../../../samples/", $file)),
            icon: Icon::$icon,
            title: $title,
            shows: $shows,
        }
    };
}

pub(crate) static SAMPLES: &[Sample] = &[
    sample!("bracket.igs", Box, "Bearing bracket", "Trimmed faces, holes and fillets"),
    sample!("elbow.igs", Cylinder, "Flanged elbow", "A B-rep solid"),
    sample!("trolley.igs", Boxes, "Trolley", "An assembly of nested subfigures"),
    sample!("sight-glass.step", CircleDot, "Sight glass", "A STEP assembly with a dimension"),
    sample!("drawing.igs", PencilRuler, "Drawing", "Views, dimensions and a section"),
    sample!("housing.igs", Combine, "Plummer block", "Primitives and a Boolean tree"),
    sample!("wing.igs", Plane, "Wing", "NURBS and ruled surfaces"),
    sample!("stress.igs", Grid3x3, "Stressed plate", "Finite elements with results"),
    sample!("iges-1980.igs", ScrollText, "A part from 1980", "IGES 1.0"),
    sample!("macro.igs", SquareFunction, "Macros", "Shapes that follow their arguments"),
    sample!("flange.dxf", DraftingCompass, "Flange", "A DXF drawing with blocks and text"),
    sample!("gasket.dxb", Binary, "Gasket", "A DXB outline"),
];
