//! The layouts of the associativity instances.

use glam::DVec3;

use super::annotation::TextStyle;
use super::definitions::NETWORK_TYPES;
use super::field::FieldKind::{self, Any, Int, Text};
use super::first_edition::is_old;
use super::header::{COLOUR, LINE_FONT, LINE_FONTS};
use super::pointer::PointerRule as Rule;
use super::targets::{self, ANY, DIMENSION, FLOW, LEADER, MATRIX, TEMPLATE};
use super::typed::{Link, describe, records};
use super::walk::{Count, Walk};
use crate::iges::{form, kind};

const ENTITY: Rule = Rule::to(ANY);
const VIEW: Rule = Rule::to(targets::VIEW);

pub(super) fn instance(w: &mut Walk) {
    match w.entry.form {
        _ if w.entry.is_group() => describe::<Group>(w),
        form::OLD_INDEX_OR_LEVELS if is_old(w.doc, w.entry, w.params) => describe::<OldLevels>(w),
        form::OLD_INDEX_OR_LEVELS | form::EXTERNAL_INDEX => describe::<ExternalIndex>(w),
        form::VIEWS_VISIBLE | form::VIEWS_VISIBLE_WITH_LOOKS => describe::<ViewsVisible>(w),
        form::LABEL_DISPLAY => describe::<LabelDisplay>(w),
        6 => one_and_many(w, "View", VIEW),
        8 => signal_string(w),
        form::SINGLE_PARENT => describe::<SingleParent>(w),
        10 => {
            let points = w.count("Points");
            w.count("Descriptions");
            describe::<TextStyle>(w.pointers(points, "Point", ENTITY));
        }
        11 => {
            let (points, values) = (w.count("Points"), w.count("Values"));
            w.pointers(points, "Point", ENTITY).array(values, "Value", &[Any]);
        }
        13 => one_and_many(w, "Dimension", Rule::to(DIMENSION)),
        16 => one_and_many(w, "Matrix", Rule::to(MATRIX).optional()),
        18 | 20 => flow(w),
        form::SEGMENTED_VIEWS => describe::<SegmentedViews>(w),
        21 => dimensioned_geometry(w),
        _ => defined(w),
    }
}

records! {
    Group(w) {
        count: Count = w.count("Members");
        members: Vec<Link> = w.links(count, "Member", ENTITY);
    }

    /// The list of levels of IGES 1.0.
    OldLevels(w) {
        count: Count = w.count("Levels");
        levels: Vec<i64> = w.values(count, "Level", &[Int]);
    }

    ExternalIndex(w) {
        entries: Vec<IndexEntry> = w.counted_rows("Entries", "Entry");
    }

    IndexEntry(w) {
        name: String = w.text("Name");
        entity: Link = w.pointer("Entity", ENTITY);
    }

    ViewsVisible(w) {
        is_old: bool = is_old(w.doc, w.entry, w.params);
        view_count: Count = w.count("Views");
        member_count: Count = if is_old { Count::from(0) } else { w.count("Members") };
        views: Vec<ViewLooks> = w.collect(view_count, "View", view_looks);
        members: Vec<Link> = w.links(member_count, "Member", ENTITY);
    }

    SegmentedViews(w) {
        segments: Vec<ViewSegment> = w.counted_rows("Segments", "Segment");
    }

    /// The stretch of a curve that ends at `breakpoint`. Its looks are as in the directory.
    ViewSegment(w) {
        view: Link = w.pointer("View", VIEW);
        breakpoint: f64 = w.real("Breakpoint");
        hidden: bool = w.logical("Hidden");
        colour: i64 = w.pointer("Colour", COLOUR);
        line_font: i64 = w.pointer("Line font", LINE_FONT);
        weight: i64 = w.int("Line weight");
    }

    LabelDisplay(w) {
        is_old: bool = is_old(w.doc, w.entry, w.params);
        count: Count = w.count("Placements");
        placements: Vec<LabelPlacement> = w.collect(count, "Placement", |w| LabelPlacement {
            view: w.pointer("View", VIEW).get(),
            start: w.point("Text").get(),
            leader: w.pointer("Leader", Rule::part(LEADER).optional()).get(),
            entity: {
                w.int("Level");
                (!is_old).then(|| w.pointer("Entity", ENTITY).get())
            },
        });
    }

    /// Most often a plane and its holes.
    SingleParent(w) {
        parent_count: Count = w.count("Heads");
        member_count: Count = w.count("Members");
        parent: Link = w.pointer("Parent", ENTITY);
        members: Vec<Link> = w.links(member_count, "Member", ENTITY);
    }
}

/// How an entity looks in one view. The values are as in the directory; 0 leaves the entity's own.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct ViewLooks {
    pub(crate) view: Link,
    pub(crate) line_font: i64,
    pub(crate) colour: i64,
    pub(crate) weight: i64,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct LabelPlacement {
    pub(crate) view: Link,
    pub(crate) start: DVec3,
    pub(crate) leader: Link,

    /// In IGES 1.0 only the labelled entity's directory entry ties it to its display.
    pub(crate) entity: Option<Link>,
}

fn view_looks(w: &mut Walk) -> ViewLooks {
    let view = w.pointer("", VIEW).get();
    if w.entry.form != form::VIEWS_VISIBLE_WITH_LOOKS {
        return ViewLooks { view, ..ViewLooks::default() };
    }
    let definition = Rule::to(targets::LINE_FONT).optional();
    let [font, definition]: [i64; 2] =
        w.choice("Line font", LINE_FONTS).pointer("Line font definition", definition).get();
    let [colour, weight] = w.pointer("Colour", COLOUR).int("Line weight").get();
    ViewLooks { view, line_font: if font == 0 { -definition.abs() } else { font }, colour, weight }
}

fn one_and_many(w: &mut Walk, name: &'static str, rule: Rule) {
    w.count("Heads");
    let members = w.count("Members");
    w.pointer(name, rule).pointers(members, "Member", ENTITY);
}

fn signal_string(w: &mut Walk) {
    let [names, connections, schematic, physical] =
        ["Names", "Connections", "Schematic shapes", "Physical shapes"].map(|name| w.count(name));
    w.array(names, "Name", &[Text]).pointers(connections, "Connection", ENTITY);
    w.pointers(schematic, "Schematic shape", ENTITY).pointers(physical, "Physical shape", ENTITY);
}

fn flow(w: &mut Walk) {
    let [_, flows, points, joins, names, templates, continuations] =
        ["Flags", "Flows", "Connect points", "Joins", "Names", "Templates", "Continuations"]
            .map(|name| w.count(name));
    w.choice("Type", NETWORK_TYPES);
    if w.entry.form == 18 {
        w.choice("Function", &[(0, "Unspecified"), (1, "Electrical"), (2, "Fluid")]);
    }
    w.pointers(flows, "Flow", Rule::to(FLOW))
        .pointers(points, "Connect point", ENTITY)
        .pointers(joins, "Join", ENTITY);
    w.array(names, "Name", &[Text]).pointers(templates, "Template", Rule::to(TEMPLATE));
    w.pointers(continuations, "Continuation", Rule::to(FLOW).optional());
}

fn dimensioned_geometry(w: &mut Walk) {
    w.count("Dimensions");
    let shapes = w.count("Shapes");
    w.pointer("Dimension", Rule::to(DIMENSION)).int("Orientation").angle("Angle");
    w.list(shapes, "Shape", |w| _ = w.pointer("", ENTITY.optional()).int("Location").point("Point"));
}

/// An instance of a 302: the entry count of each class, then the entries class by class.
fn defined(w: &mut Walk) {
    const CLASSES: [&str; 6] = [
        "Class 1 entry",
        "Class 2 entry",
        "Class 3 entry",
        "Class 4 entry",
        "Class 5 entry",
        "Class 6 entry",
    ];
    let Some(definition) = w.definition(kind::ASSOCIATIVITY_DEFINITION) else { return w.unknown() };
    let (mut classes, mut at) = (Vec::new(), 2);
    for class in 1..=definition.count(1, 3).unwrap_or(0) {
        let items = definition.count(at + 2, 1).unwrap_or(0);
        classes.push((w.count(format!("Class {class} entries")), at + 3..at + 3 + items));
        at += 3 + items;
    }
    for (class, (entries, items)) in classes.into_iter().enumerate() {
        w.list(entries, CLASSES.get(class).unwrap_or(&"Later class entry"), |w| {
            for (number, item) in (1..).zip(items.clone()) {
                match definition.int(item) {
                    1 => w.value(
                        format!("Pointer {number}"),
                        FieldKind::Pointer(Rule { optional: items.len() > 1, ..ENTITY }),
                    ),
                    3 => w.value(format!("Item {number}"), FieldKind::Pointer(ENTITY.or_number(&[]))),
                    _ => w.value(format!("Value {number}"), Any),
                };
            }
        });
    }
}
