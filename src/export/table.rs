//! The formats that can be written. The command line and the export dialog are both made from this table.

use std::path::Path;

use super::error::Error;
use super::format::{Content, Format};
use super::meshes::{gltf, obj, stl, three_mf};
use super::options::Setting::*;
use super::options::Units;
use super::{dxf, iges, pdf, step, svg};
use crate::iges::Unit;

const MILLIMETRES: Units = Units::Real(Unit::Millimetre);

pub(crate) static FORMATS: &[Format] = &[
    Format {
        name: "STL",
        extensions: &["stl"],
        summary: "Bare triangles, which every slicer and mesher reads.",
        content: Content::Mesh,
        units: MILLIMETRES,
        settings: &[Flat, ToOrigin, Binary],
        prepare: stl::prepare,
    },
    Format {
        name: "OBJ",
        extensions: &["obj"],
        summary: "Faces and curves with normals. Colours go in an MTL file beside it.",
        content: Content::Mesh,
        units: MILLIMETRES,
        settings: &[Flat, ToOrigin],
        prepare: obj::prepare,
    },
    Format {
        name: "3MF",
        extensions: &["3mf"],
        summary: "For slicers: closed bodies with their unit, names and colours.",
        content: Content::Mesh,
        units: MILLIMETRES,
        settings: &[Flat, ToOrigin],
        prepare: three_mf::prepare,
    },
    Format {
        name: "GLB",
        extensions: &["glb"],
        summary: "For Blender and the web: names, colours, instances and curves.",
        content: Content::Mesh,
        units: Units::Real(Unit::Metre),
        settings: &[Flat, ToOrigin],
        prepare: gltf::prepare_binary,
    },
    Format {
        name: "glTF",
        extensions: &["gltf"],
        summary: "The same as GLB, as text.",
        content: Content::Mesh,
        units: Units::Real(Unit::Metre),
        settings: &[Flat, ToOrigin],
        prepare: gltf::prepare_text,
    },
    Format {
        name: "SVG",
        extensions: &["svg"],
        summary: "A line drawing, true to scale, for editing or cutting.",
        content: Content::Plot,
        units: MILLIMETRES,
        settings: &[Flat, Plot, Quote],
        prepare: svg::prepare,
    },
    Format {
        name: "PDF",
        extensions: &["pdf"],
        summary: "A line drawing, true to scale, for printing.",
        content: Content::Plot,
        units: MILLIMETRES,
        settings: &[Flat, Plot, AllDrawings, Quote],
        prepare: pdf::prepare,
    },
    Format {
        name: "DXF",
        extensions: &["dxf"],
        summary: "R12, which nearly every CAD and CAM program reads.",
        content: Content::Drawing,
        units: Units::File,
        settings: &[Flat, Binary],
        prepare: dxf::prepare,
    },
    Format {
        name: "IGES",
        extensions: &["igs", "iges", "ige"],
        summary: "A copy, a part of the file, healed solids, or a subset for CFD grid generators.",
        content: Content::Exact,
        units: Units::File,
        settings: &[Flat, Normalize, Profile, Bodies],
        prepare: iges::prepare,
    },
    Format {
        name: "STEP",
        extensions: &["step", "stp"],
        summary: "Exact solids for CAM and other CAD systems, healed from the faces.",
        content: Content::Exact,
        units: MILLIMETRES,
        settings: &[ShowBlanked, Schema, Healing],
        prepare: step::prepare,
    },
];

/// By one of its extensions, in any letter case.
pub(crate) fn format_named(extension: &str) -> Option<&'static Format> {
    FORMATS.iter().find(|format| format.extensions.iter().any(|known| known.eq_ignore_ascii_case(extension)))
}

pub(crate) fn format_of(path: &Path) -> Result<&'static Format, Error> {
    path.extension().and_then(|extension| format_named(extension.to_str()?)).ok_or_else(|| {
        let usual: Vec<_> = FORMATS.iter().map(|format| format!(".{}", format.extensions[0])).collect();
        Error::UnknownFormat { name: path.display().to_string(), extensions: usual.join(", ") }
    })
}
