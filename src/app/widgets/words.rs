//! How the panels speak of entities and numbers.

use std::time::Duration;

use glam::DVec3;

use super::Icon;
use crate::iges::{DirectoryEntry, Document, EntityId, Family, form, kind, schema};

/// Such as `12,345`.
pub(crate) fn thousands(number: usize) -> String {
    let digits = number.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// Such as `1 face` or `2,048 faces`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{} {}", thousands(number), if number == 1 { noun.into() } else { plural(noun) })
}

pub(crate) fn entities(number: usize) -> String {
    count(number, "entity")
}

pub(crate) fn plural(noun: &str) -> String {
    match (noun.strip_suffix("ex").or(noun.strip_suffix("ix")), noun.strip_suffix('y')) {
        (Some(stem), _) => format!("{stem}ices"),
        (_, Some(stem)) if !stem.ends_with('a') => format!("{stem}ies"),
        _ if noun.ends_with("ch") || noun.ends_with('s') => format!("{noun}es"),
        _ => format!("{noun}s"),
    }
}

/// Such as `3 hours ago`.
pub(crate) fn ago(age: Duration) -> String {
    let units = [(86_400, "day"), (3600, "hour"), (60, "minute")];
    let largest = units.into_iter().find(|&(seconds, _)| age.as_secs() >= seconds);
    largest.map_or("just now".into(), |(seconds, noun)| {
        format!("{} ago", count((age.as_secs() / seconds) as usize, noun))
    })
}

/// Such as `40 × 20 × 8`. A box that comes from a mesh is good to about four digits.
pub(crate) fn sides(size: DVec3) -> String {
    let digits = 10f64.powf(3.0 - size.max_element().max(f64::MIN_POSITIVE).log10().floor());
    size.to_array()
        .map(|side| rounded(if side > 0.0 { (side * digits).round() / digits } else { 0.0 }))
        .join(" × ")
}

/// Six significant digits at most, which fits a narrow cell without hiding the magnitude.
pub(crate) fn rounded(value: f64) -> String {
    if value != 0.0 && !(1e-4..1e8).contains(&value.abs()) {
        return format!("{value:.2e}").replace(".00e", "e");
    }
    let decimals = (5.0 - value.abs().log10().floor()).clamp(0.0, 6.0) as usize;
    let text = format!("{:.decimals$}", value + 0.0);
    if decimals > 0 { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}

/// The file's unit, with its model space scale if it has one.
pub(crate) fn unit(document: &Document) -> String {
    match (document.global().unit(), document.global().scale()) {
        (unit, 1.0) => unit.to_string(),
        (unit, scale) => format!("{unit}, scale {}", rounded(scale)),
    }
}

pub(crate) fn type_name(entry: &DirectoryEntry) -> &'static str {
    if entry.is_group() { "Group" } else { schema::type_name(entry.kind, entry.form) }
}

/// Such as `D7 Trimmed surface`.
pub(crate) fn describe(document: &Document, id: EntityId) -> String {
    format!("{id} {}", type_name(document.entry(id)))
}

pub(crate) fn icon(entry: &DirectoryEntry) -> Icon {
    match (entry.kind, entry.form) {
        _ if entry.is_group() => Icon::Group,
        _ if entry.is_macro_instance() => Icon::SquareFunction,
        _ if entry.is_points() => Icon::CircleDot,
        (kind::VERTEX_LIST, _) => Icon::CircleDot,
        (kind::LINE, _) => Icon::Slash,
        (kind::CIRCULAR_ARC | kind::CONIC_ARC, _) => Icon::CircleDashed,
        (kind::COMPOSITE_CURVE | kind::COPIOUS_DATA | kind::EDGE_LIST, _) => Icon::Waypoints,
        (kind::SPLINE_CURVE | kind::NURBS_CURVE | kind::OFFSET_CURVE, _) => Icon::Spline,
        (kind::BOUNDARY | kind::CURVE_ON_SURFACE | kind::LOOP, _) => Icon::Lasso,
        (kind::BOUNDED_SURFACE | kind::TRIMMED_SURFACE | kind::FACE, _)
        | (kind::ASSOCIATIVITY, form::SINGLE_PARENT) => Icon::Pentagon,
        _ if entry.is_surface() => Icon::Grid2x2,
        (kind::DIRECTION, _) => Icon::MoveUpRight,
        (kind::MATRIX, _) => Icon::Axis3d,
        _ if entry.family() == Family::Analysis => Icon::Grid3x3,
        (kind::BOOLEAN_TREE | kind::SOLID_ASSEMBLY, _) => Icon::Combine,
        (kind, _) if entry.is_solid() && kind != kind::SOLID_INSTANCE || kind == kind::SHELL => Icon::Box,
        (kind::NOTE | kind::NEW_NOTE | kind::TEXT_FONT | kind::TEXT_TEMPLATE, _) => Icon::Type,
        (kind::LEADER, _) => Icon::MoveDownLeft,
        (kind::FLASH | kind::SECTIONED_AREA, _) => Icon::PaintBucket,
        _ if entry.family() == Family::Callout => Icon::RulerDimensionLine,
        (kind::MACRO_DEFINITION, _) => Icon::Code,
        (kind::SUBFIGURE | kind::NETWORK_SUBFIGURE, _) => Icon::Package,
        (kind::COLOUR, _) => Icon::Palette,
        (kind::DRAWING, _) => Icon::PencilRuler,
        (
            kind::SUBFIGURE_INSTANCE
            | kind::RECTANGULAR_ARRAY
            | kind::CIRCULAR_ARRAY
            | kind::NETWORK_INSTANCE
            | kind::SOLID_INSTANCE,
            _,
        ) => Icon::Boxes,
        (kind::VIEW, _) => Icon::Camera,
        (kind::EXTERNAL_REFERENCE, _) => Icon::ExternalLink,
        (kind::ASSOCIATIVITY_DEFINITION | kind::ASSOCIATIVITY, _) => Icon::Link,
        (
            kind::LINE_FONT
            | kind::UNITS
            | kind::ATTRIBUTE_DEFINITION
            | kind::PROPERTY
            | kind::ATTRIBUTE_TABLE,
            _,
        ) => Icon::Tag,
        _ => Icon::SquareDashed,
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_short_number_keeps_its_magnitude() {
        let shown = [0.0, -0.0, 100.0, 1234567.8, 1.0 / 3.0, 6.123e-17, -2.5].map(super::rounded);
        assert_eq!(shown, ["0", "0", "100", "1234568", "0.333333", "6.12e-17", "-2.5"]);
    }
}
