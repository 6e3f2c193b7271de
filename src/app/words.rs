//! How the panels speak of entities and numbers.

use super::widgets::Icon;
use crate::iges::{DirectoryEntry, Document, EntityId, schema};

/// Such as `12,345`.
pub(super) fn thousands(number: usize) -> String {
    let digits = number.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// Such as `1 face` or `2,048 faces`.
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{} {}", thousands(number), if number == 1 { noun.into() } else { plural(noun) })
}

pub(super) fn entities(number: usize) -> String {
    count(number, "entity")
}

pub(super) fn plural(noun: &str) -> String {
    match (noun.strip_suffix("ex").or(noun.strip_suffix("ix")), noun.strip_suffix('y')) {
        (Some(stem), _) => format!("{stem}ices"),
        (_, Some(stem)) => format!("{stem}ies"),
        _ if noun.ends_with("ch") || noun.ends_with('s') => format!("{noun}es"),
        _ => format!("{noun}s"),
    }
}

/// Six significant digits at most, which fits a narrow cell without hiding the magnitude.
pub(super) fn rounded(value: f64) -> String {
    if value != 0.0 && !(1e-4..1e8).contains(&value.abs()) {
        return format!("{value:.2e}").replace(".00e", "e");
    }
    let decimals = (5.0 - value.abs().log10().floor()).clamp(0.0, 6.0) as usize;
    let text = format!("{:.decimals$}", value + 0.0);
    if decimals > 0 { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}

/// The file's unit, with its model space scale if it has one.
pub(super) fn unit(document: &Document) -> String {
    match (document.global().unit(), document.global().scale()) {
        (unit, 1.0) => unit.to_string(),
        (unit, scale) => format!("{unit}, scale {}", rounded(scale)),
    }
}

pub(super) fn type_name(entry: &DirectoryEntry) -> &'static str {
    if entry.is_group() { "Group" } else { schema::type_name(entry.kind, entry.form) }
}

/// Such as `D7 Trimmed surface`.
pub(super) fn describe(document: &Document, id: EntityId) -> String {
    format!("{id} {}", type_name(document.entry(id)))
}

pub(super) fn icon(entry: &DirectoryEntry) -> Icon {
    match (entry.kind, entry.form) {
        _ if entry.is_group() => Icon::Group,
        _ if entry.is_macro_instance() => Icon::SquareFunction,
        (116 | 132 | 134 | 502, _) | (106, 0..=3) => Icon::CircleDot,
        (110, _) => Icon::Slash,
        (100 | 104, _) => Icon::CircleDashed,
        (102 | 106 | 504, _) => Icon::Waypoints,
        (112 | 126 | 130, _) => Icon::Spline,
        (141 | 142 | 508, _) => Icon::Lasso,
        (143 | 144 | 510, _) | (402, 9) => Icon::Pentagon,
        (108 | 114 | 118 | 120 | 122 | 128 | 140 | 190..=198, _) => Icon::Grid2x2,
        (123, _) => Icon::MoveUpRight,
        (124, _) => Icon::Axis3d,
        (136 | 138 | 146 | 148 | 418, _) => Icon::Grid3x3,
        (180 | 184, _) => Icon::Combine,
        (150..=186 | 514, _) => Icon::Box,
        (212 | 213 | 310 | 312, _) => Icon::Type,
        (214, _) => Icon::MoveDownLeft,
        (125 | 230, _) => Icon::PaintBucket,
        (202..=228, _) => Icon::RulerDimensionLine,
        (306, _) => Icon::Code,
        (308 | 320, _) => Icon::Package,
        (314, _) => Icon::Palette,
        (404, _) => Icon::PencilRuler,
        (408 | 412 | 414 | 420 | 430, _) => Icon::Boxes,
        (410, _) => Icon::Camera,
        (416, _) => Icon::ExternalLink,
        (302 | 402, _) => Icon::Link,
        (304 | 316 | 322 | 406 | 422, _) => Icon::Tag,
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
