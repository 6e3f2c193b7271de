//! The layouts of the properties.

use std::f64::consts::FRAC_PI_2;

use glam::DVec2;

use super::definitions::data_kind;
use super::field::FieldKind::{Choice, Int, Length, Logical, Real, Text};
use super::header::UNITS;
use super::typed::{At, describe, records};
use super::walk::{Count, POINT, Walk};
use crate::iges::{Param, form};

pub(super) fn property(w: &mut Walk) {
    match w.entry.form {
        form::DEFINITION_LEVELS => describe::<DefinitionLevels>(w),
        form::LEVEL_FUNCTION => describe::<LevelFunction>(w),
        form::HIERARCHY => describe::<Hierarchy>(w),
        form::NAME => describe::<Name>(w),
        form::DRAWING_SIZE => describe::<DrawingSize>(w),
        form::DRAWING_UNITS => describe::<DrawingUnits>(w),
        form::CHARACTER_SPACING => describe::<CharacterSpacing>(w),
        form::GENERIC_DATA => describe::<GenericData>(w),
        form::BASIC_DIMENSION => describe::<BasicDimension>(w),
        form::SHEET_ID => describe::<SheetId>(w),
        form::UNDERSCORE | form::OVERSCORE => describe::<Scores>(w),
        other => {
            let count = value_count(w);
            match other {
                12 => _ = w.array(count, "File", &[Text]),
                14 => _ = w.array(count, "Name", &[Text]),
                form::TABULAR_DATA => tabular_data(w),
                24 | 25 => lists(w),
                28..=30 => dimension(w),
                _ => plain(w),
            }
        }
    }
    if w.entry.form != form::DIMENSION_DISPLAY {
        w.unknown();
    }
}

/// The first parameter counts the rest, so the trailing groups are found for any form.
fn value_count(w: &mut Walk) -> Count {
    let count = w.count("Values");
    // A dimension display says 14 however long its list is. A reader takes the values whatever the count says.
    if w.entry.form != form::DIMENSION_DISPLAY && !w.is_reading() {
        w.end_at(Some(1 + count.value.max(0) as usize));
    }
    count
}

records! {
    DefinitionLevels(w) {
        count: Count = value_count(w);
        levels: Vec<i64> = w.values(count, "Level", &[Int]);
    }

    LevelFunction(w) {
        count: Count = value_count(w);
        code: i64 = w.int("Function code");
        description: String = w.text("Description");
    }

    Hierarchy(w) {
        count: Count = value_count(w);
        /// Whether children keep their line font, view, level, blank status, line weight and colour.
        child_keeps: [bool; 6] = w.each(
            &["Line font", "View", "Level", "Blank status", "Line weight", "Colour"],
            Choice(&[(0, "The parent's"), (1, "The child's own")]),
        );
    }

    Name(w) {
        count: Count = value_count(w);
        name: At<String> = w.text("Name");
    }

    DrawingSize(w) {
        count: Count = value_count(w);
        size: DVec2 = w.length("Width").length("Height");
    }

    DrawingUnits(w) {
        count: Count = value_count(w);
        flag: i64 = w.choice("Unit flag", UNITS);
        name: String = w.text("Unit name");
    }

    CharacterSpacing(w) {
        count: Count = value_count(w);
        percent_of_height: f64 = w.real("Percent of height");
    }

    GenericData(w) {
        count: Count = value_count(w);
        name: String = w.text("Name");
        entry_count: Count = w.count("Entries");
        values: Vec<Param> = w.collect(entry_count, "Entry", |w| {
            let kind = data_kind(w.count("Data type").value);
            let index = w.value("Value", kind).get::<At<i64>>().index;
            if w.is_reading() { w.params.param(index) } else { Param::Default }
        });
    }

    /// The box round a dimension's text.
    BasicDimension(w) {
        count: Count = value_count(w);
        corners: Vec<DVec2> = w.values(4.into(), "Corner", &POINT[..2]);
    }

    SheetId(w) {
        count: Count = value_count(w);
        number: i64 = w.int("Sheet number");
        revision: String = w.text("Revision");
    }

    /// The lines under or over a note's characters.
    Scores(w) {
        count: Count = value_count(w);
        entry_count: Count = w.count("Entries");
        /// A string, and its first and last character, all counted from 1.
        ranges: Vec<[i64; 3]> =
            w.collect(entry_count, "Entry", |w| w.each(&["String", "First character", "Last character"], Int).get());
    }
}

fn plain(w: &mut Walk) {
    let regions = Choice(&[(0, "Unrestricted"), (1, "Inside"), (2, "Outside")]);

    let closures = Choice(&[(0, "Unspecified"), (1, "Closed"), (2, "Simply closed")]);
    let diameters = ["Drill diameter", "Finish diameter"];
    match w.entry.form {
        2 => w.each(&["Vias", "Components", "Circuitry"], regions),

        4 => w.int("Fill code").int("Obsolete pointer"),
        5 => w
            .length("Width")
            .choice("Corners", &[(0, "Round"), (1, "Square")])
            .choice("Extension", &[(0, "None"), (1, "Half the width"), (2, "Given")])
            .choice("Justification", &[(0, "Centre"), (1, "Left"), (2, "Right")])
            .length("Extension length"),
        6 => w.each(&diameters, Length).logical("Plated").int("Lowest layer").int("Highest layer"),
        7 => w.text("Designator"),
        8 => w.text("Pin number"),
        9 => w.each(&["Generic number", "Military number", "Vendor number", "Internal number"], Text),

        13 => w.real("Size").text("Name").text("Standard"),

        19 => w.int("Pattern code"),
        20 => w.logical("Highlighted"),
        21 => w.logical("Not pickable"),
        22 => w
            .each(&["Finite", "Lines", "Unweighted"], Logical)
            .point2("Origin")
            .each(&["Spacing X", "Spacing Y"], Length)
            .each(&["Columns", "Rows"], Int),
        23 => w.int("Type").text("Name"),
        26 => w.each(&diameters, Length).int("Function"),
        32 => w.each(&["Name", "Organisation", "Date"], Text),

        36 => w.each(&["Closure in U", "Closure in V"], closures),
        _ => w,
    };
}

fn lists(w: &mut Walk) {
    let is_stackup = w.entry.form == 25;
    if is_stackup {
        w.text("Name");
    }
    let entries = w.count("Entries");
    w.list(entries, "Entry", |w| {
        w.int("Level");
        if !is_stackup {
            w.text("Native name").int("Physical layer").text("Function");
        }
    });
}

fn tabular_data(w: &mut Walk) {
    w.int("Property type").count("Dependent variables");
    let variables = w.count("Independent variables");
    w.array(variables, "Variable type", &[Int]);
    let mut sizes = Vec::new();
    w.list(variables, "Variable", |w| sizes.push(w.count("Size")));
    let mut sizes = sizes.into_iter();
    w.list(sizes.len() as i64, "Variable", |w| _ = sizes.next().map(|size| w.array(size, "Value", &[Real])));
    let rest = (w.limit.min(w.params.len()) + 1).saturating_sub(w.next);
    w.array(rest as i64, "Dependent value", &[Real]);
}

fn dimension(w: &mut Walk) {
    match w.entry.form {
        28 => {
            w.int("Secondary position").int("Unit").int("Font").or([1.0]);
            w.text("Suffix").logical("Fraction").int("Precision");
        }
        29 => {
            w.each(&["Secondary", "Type", "Placement"], Int)
                .or([2.0])
                .real("Upper tolerance")
                .real("Lower tolerance");
            w.logical("Suppress plus").int("Fraction").int("Precision");
        }
        _ => {
            w.choice("Type", &[(0, "Plain"), (1, "Reference"), (2, "Basic")]).int("Label position");
            w.int("Font")
                .or([1.0])
                .text("Label")
                .logical("Decimal comma")
                .angle("Witness angle")
                .or([FRAC_PI_2]);
            w.each(&["Alignment", "Text level", "Placement"], Int)
                .logical("Arrows outside")
                .real("Initial value");
            let notes = w.count("Notes");
            w.list(notes, "Note", |w| _ = w.each(&["Position", "First string", "Last string"], Int));
        }
    }
}
