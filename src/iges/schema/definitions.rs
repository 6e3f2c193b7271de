//! The layouts of definitions and their instances.

use glam::{DVec2, DVec3};

use super::annotation::{FONT, TextStyle};
use super::curves::{ShownText, shown_text};
use super::field::FieldKind::{self, Any, Int, Length, Logical, Real, Text};
use super::field::LegalRange;
use super::first_edition::is_old;
use super::pointer::{Choices, PointerRule as Rule, Space};
use super::targets::{ANY, CONNECT_POINT, NETWORK, SUBFIGURE, TEMPLATE};
use super::typed::TypeLayout::{self, Mixed};
use super::typed::{At, Link, describe, records};
use super::walk::{Count, Walk};
use crate::iges::{Family, Value, form, kind};

pub(super) const NETWORK_TYPES: Choices = &[(0, "Unspecified"), (1, "Logical"), (2, "Physical")];
const ARRAY_BASE: Rule = Rule::part(ANY).lying_in(Space::Own);

pub(super) fn layout_of(kind: i32) -> Option<TypeLayout> {
    Some(match kind {
        kind::ASSOCIATIVITY_DEFINITION => Mixed(associativity),
        kind::LINE_FONT => Mixed(describe::<LineFont>),
        kind::MACRO_DEFINITION => Mixed(macro_definition),
        kind::SUBFIGURE => Mixed(describe::<Subfigure>),
        kind::TEXT_FONT => Mixed(describe::<TextFont>),
        kind::TEXT_TEMPLATE => Mixed(describe::<TextTemplate>),
        kind::COLOUR => Mixed(describe::<Colour>),
        kind::UNITS => Mixed(units),
        kind::NETWORK_SUBFIGURE => Mixed(describe::<Subfigure>),
        kind::ATTRIBUTE_DEFINITION => Mixed(describe::<AttributeDefinition>),
        kind::SUBFIGURE_INSTANCE => Mixed(describe::<SubfigureInstance>),
        kind::RECTANGULAR_ARRAY => Mixed(describe::<RectangularArray>),
        kind::CIRCULAR_ARRAY => Mixed(describe::<CircularArray>),
        kind::EXTERNAL_REFERENCE => Mixed(describe::<ExternalReference>),
        kind::NETWORK_INSTANCE => Mixed(describe::<NetworkInstance>),
        kind::ATTRIBUTE_TABLE => Mixed(attribute_table),
        _ if kind::family(kind) == Family::MacroInstance => Mixed(macro_instance),
        _ => return None,
    })
}

records! {
    /// A subfigure definition, plain or of a network.
    Subfigure(w) {
        depth: i64 = w.int("Depth");
        name: At<String> = w.text("Name");
        count: Count = w.count("Members");
        members: Vec<Link> = w.links(count, "Member", Rule::part(ANY));
        ports: Option<NetworkPorts> = (w.entry.kind == kind::NETWORK_SUBFIGURE).then(|| NetworkPorts::walk(w));
    }

    NetworkPorts(w) {
        designator: ShownText = shown_text(w.choice("Type", NETWORK_TYPES), "Designator", "Designator template");
        connect_points: Vec<Link> =
            w.counted_links("Connect points", "Connect point", Rule::part(CONNECT_POINT).optional());
    }

    SubfigureInstance(w) {
        definition: Link = w.pointer("Definition", Rule::part(SUBFIGURE).lying_in(Space::Own));
        position: At<DVec3> = w.point("Position");
        scale: At<f64> = w.real("Scale").or([1.0]);
    }

    NetworkInstance(w) {
        definition: Link = w.pointer("Definition", Rule::part(NETWORK).lying_in(Space::Own));
        position: At<DVec3> = w.point("Position");
        scale_x: f64 = w.real("Scale X").or([1.0]);
        scale_y: f64 = w.real("Scale Y").or([scale_x]);
        scale_z: f64 = w.real("Scale Z").or([scale_x]);
        ports: NetworkPorts = NetworkPorts::walk(w);
    }

    RectangularArray(w) {
        base: Link = w.pointer("Base", ARRAY_BASE);
        scale: f64 = w.real("Scale").or([1.0]);
        corner: At<DVec3> = w.point("Corner");
        columns: i64 = w.int("Columns");
        rows: i64 = w.int("Rows");
        spacing: DVec2 = w.length("Column spacing").length("Row spacing");
        rotation: At<f64> = w.angle("Rotation");
        listed: ArrayPositions = ArrayPositions::walk(w);
    }

    CircularArray(w) {
        base: Link = w.pointer("Base", ARRAY_BASE);
        copies: i64 = w.int("Copies");
        centre: At<DVec3> = w.point("Centre");
        radius: f64 = w.length("Radius");
        start_angle: At<f64> = w.angle("Start angle");
        step_angle: f64 = w.angle("Step angle");
        listed: ArrayPositions = ArrayPositions::walk(w);
    }

    /// An array's do or don't list. An empty one shows every copy.
    ArrayPositions(w) {
        count: Count = w.count("Listed positions");
        are_left_out: bool = w.choice("List meaning", &[(0, "Shown"), (1, "Left out")]);
        /// Counted from 1.
        positions: Vec<i64> = w.values(count, "Position", &[Int]);
    }

    ExternalReference(w) {
        /// A file or a library; for what lies in the sending system, its name there.
        source: String = w.text(match w.entry.form {
            form::NATIVE_REFERENCE => "Name",
            form::LIBRARY_REFERENCE => "Library",
            _ => "File",
        });
        name: Option<String> =
            (!matches!(w.entry.form, form::WHOLE_FILE | form::NATIVE_REFERENCE)).then(|| w.text("Name").get());
    }

    /// A subfigure that is repeated along the curve, or else dashes.
    LineFont(w) {
        // IGES 1.0 has no forms: a count of zero announces a subfigure.
        motif: Option<LineMotif> =
            (w.entry.form == 1 || w.entry.form == 0 && w.params.int(w.next) == 0).then(|| LineMotif::walk(w));
        dashes: Option<LineDashes> = motif.is_none().then(|| LineDashes::walk(w));
    }

    LineMotif(w) {
        follows_curve: bool =
            w.choice("Orientation", &[(0, "Fixed"), (1, "Along the curve")]).last() == 1 || w.entry.form == 0;
        subfigure: Link = w.pointer("Template", Rule::part(SUBFIGURE));
        spacing: f64 = w.length("Spacing");
        scale: f64 = w.real("Scale").or([1.0]);
    }

    LineDashes(w) {
        count: Count = w.count("Segments");
        lengths: Vec<f64> = w.values(count, "Segment", &[Length]);
        /// Hexadecimal, with a bit set for each segment that is drawn, and the last segment lowest.
        pattern: String = w.text("Pattern");
    }

    /// IGES 1.0 draws each character as a subfigure, and later editions with strokes.
    TextFont(w) {
        subfigures: Option<SubfigureFont> = is_old(w.doc, w.entry, w.params).then(|| SubfigureFont::walk(w));
        strokes: Option<StrokeFont> = subfigures.is_none().then(|| StrokeFont::walk(w));
    }

    SubfigureFont(w) {
        default_glyph: Link = w.pointer("Default glyph", Rule::part(SUBFIGURE).optional());
        characters: Vec<SubfigureGlyph> = w.counted_rows("Characters", "Character");
    }

    SubfigureGlyph(w) {
        code: i64 = w.int("Code");
        subfigure: Link = w.pointer("Glyph", Rule::part(SUBFIGURE));
    }

    StrokeFont(w) {
        superseded: Link = w.int("Font code").text("Name").pointer("Superseded font", FONT).or([1.0]);
        grid_height: f64 = w.int("Grid height");
        characters: Vec<StrokeGlyph> = w.counted_rows("Characters", "Character");
    }

    StrokeGlyph(w) {
        code: i64 = w.int("Code");
        next_origin: DVec2 = w.each(&["Next X", "Next Y"], Int);
        moves: Vec<PenMove> = w.counted_rows("Moves", "Move");
    }

    PenMove(w) {
        is_lifted: bool = w.choice("Pen", &[(0, "Down"), (1, "Up")]);
        to: DVec2 = w.each(&["X", "Y"], Int);
    }

    TextTemplate(w) {
        style: TextStyle = TextStyle::walk(w);
        /// Whether `start` is counted from the entity that shows the text.
        is_relative: bool = w.entry.form == 1;
        start: DVec3 = w.point(if is_relative { "Offset" } else { "Start" });
    }

    Colour(w) {
        percent: DVec3 = w.each(&["Red", "Green", "Blue"], Real).within(3, LegalRange::Percentage);
        /// Older writers go straight on to the trailing groups.
        name: Option<At<String>> = (!matches!(w.params.get(w.next), Value::Int(_))).then(|| w.text("Name").get());
    }

    AttributeDefinition(w) {
        name: At<String> = w.text("Name");
        count: Count = w.int("List type").count("Attributes");
        data_types: Vec<i64> = w.collect(count, "Attribute", attribute);
    }
}

/// Gives its data type.
fn attribute(w: &mut Walk) -> i64 {
    let data_type = w.int("Type").count("Data type").value;
    let values = if w.entry.form == 0 { 0 } else { w.params.int_or(w.next, 1) };
    w.value("Values", FieldKind::Count).or([1.0]).list(values, "Value", |w| {
        w.value("", data_kind(data_type));
        if w.entry.form == 2 {
            w.pointer("Template", Rule::part(TEMPLATE).optional());
        }
    });
    data_type
}

fn associativity(w: &mut Walk) {
    let classes = w.count("Classes");
    w.list(classes, "Class", |w| {
        w.choice("Back pointers", &[(1, "Required"), (2, "Not required")]);
        let items = w.choice("Order", &[(1, "Ordered"), (2, "Unordered")]).count("Items");
        w.array(
            items,
            "Item",
            &[FieldKind::Choice(&[(1, "Pointer"), (2, "Value"), (3, "Value or pointer")])],
        );
    });
}

fn macro_definition(w: &mut Walk) {
    w.array(w.params.len() as i64, "Statement", &[Text]);
}

/// An argument's first character gives its kind.
fn macro_instance(w: &mut Walk) {
    let Some(definition) = w.definition(kind::MACRO_DEFINITION) else { return w.unknown() };
    for name in definition.text(1).replace(' ', "").split(',').skip(2) {
        let kind = match name.as_bytes().first() {
            Some(b'#') => FieldKind::Pointer(Rule::to(ANY).optional()),
            Some(b'$') => Text,
            Some(b'I'..=b'N' | b'i'..=b'n') => Int,
            _ => Real,
        };
        w.value(name.to_owned(), kind);
    }
}

fn units(w: &mut Walk) {
    let units = w.count("Units");
    w.list(units, "Unit", |w| _ = w.text("Quantity").text("Name").real("Factor"));
}

fn attribute_table(w: &mut Walk) {
    let Some(definition) = w.definition(kind::ATTRIBUTE_DEFINITION) else { return w.unknown() };
    let attributes = (0..definition.count(3, 3).unwrap_or(0))
        .map(|at| (at + 1, definition.int(5 + at * 3), definition.int_or(6 + at * 3, 1)));
    let attributes: Vec<_> = attributes.filter(|attribute| attribute.2 > 0).collect();
    let rows = if w.entry.form == 1 { w.count("Rows") } else { 1.into() };
    w.list(rows, "Row", |w| {
        for &(number, data_type, values) in &attributes {
            match values {
                1 => w.value(format!("Attribute {number}"), data_kind(data_type)),
                _ => w.list(values, "Value", |w| {
                    _ = w.value(format!("Of attribute {number}"), data_kind(data_type))
                }),
            };
        }
    });
}

/// The kind of value that an attribute's data type stands for.
pub(super) fn data_kind(data_type: i64) -> FieldKind {
    match data_type {
        1 => Int,
        2 => Real,
        3 => Text,
        4 => FieldKind::Pointer(Rule::to(ANY).optional()),
        6 => Logical,
        _ => Any,
    }
}
