//! Positions worked out by hand.

use std::f64::consts::{PI, SQRT_2};

use glam::{DVec3, dvec3};

use super::*;
use crate::drafting::Ink;
use crate::geometry::Bounds;
use crate::iges::Global;
use crate::iges::testing::{document, id};
use crate::iges::{Code, Document};
use crate::mesh::Polylines;
use crate::mesh::Tolerance;
use crate::progress::Progress;
use crate::scene::{self, Item, ItemKind, LineFont, Options};

const FINE: Tolerance = Tolerance { chord: 1e-4, angle: 0.05 };

/// What the first record draws.
fn drawn(records: &[&str]) -> Drawn {
    draw(&document(records), id(1), FINE, &Allowance::default())
}

fn ink(records: &[&str]) -> Ink {
    drawn(records).marks.remove(0).ink
}

#[track_caller]
fn assert_chains(lines: &Polylines, expected: &[&[[f64; 2]]]) {
    let same = |(chain, expected): (&[DVec3], &&[[f64; 2]])| {
        chain.len() == expected.len()
            && chain.iter().zip(*expected).all(|(point, &xy)| point.truncate().abs_diff_eq(xy.into(), 1e-9))
    };
    assert!(lines.chains().count() == expected.len() && lines.chains().zip(expected).all(same), "{lines:?}");
}

#[track_caller]
fn assert_extent(points: &[DVec3], expected: [f64; 4]) {
    let Bounds { min, max } = Bounds::of(points.iter().copied());
    let found = [min.x, min.y, max.x, max.y];
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 2e-3), "{found:?}");
}

/// A head 4 long and 2 wide at (10, 20), on a leader that runs straight up for 10.
fn leader(form: i32) -> Ink {
    ink(&[&format!("form={form}: 214,1,4.,2.,0.,10.,20.,10.,30.;")])
}

#[test]
fn straight_sided_arrowheads() {
    let wedge = [[9.0, 24.0], [10.0, 20.0], [11.0, 24.0]];
    let triangle = [[9.0, 24.0], [10.0, 20.0], [11.0, 24.0], [9.0, 24.0]];
    let rectangle = [[11.0, 18.0], [11.0, 22.0], [9.0, 22.0], [9.0, 18.0], [11.0, 18.0]];
    let slash = [[11.0, 18.0], [9.0, 22.0]];
    let cases: [(i32, &[[f64; 2]], f64, f64); 7] = [
        (1, &wedge, 0.0, 20.0),
        (2, &triangle, 0.0, 20.0),
        (3, &triangle, 4.0, 20.0),
        (7, &rectangle, 0.0, 20.0),
        (8, &rectangle, 8.0, 20.0),
        (9, &slash, 0.0, 20.0),
        (11, &triangle, 0.0, 24.0),
    ];
    for (form, outline, filled, start) in cases {
        let ink = leader(form);
        assert_chains(&ink.strokes, &[outline]);
        assert_chains(&ink.lines, &[&[[10.0, start], [10.0, 30.0]]]);
        assert!((ink.fill.area() - filled).abs() < 1e-9, "form {form}");
    }
    assert!(leader(4).strokes.is_empty() && !leader(4).lines.is_empty());
}

#[test]
fn round_arrowheads() {
    for (form, filled, start) in [(5, 0.0, 20.0), (6, 4.0 * PI, 20.0), (12, 0.0, 22.0)] {
        let ink = leader(form);
        assert!(
            ink.strokes
                .points()
                .iter()
                .all(|point| (point.distance(dvec3(10.0, 20.0, 0.0)) - 2.0).abs() < 1e-9)
        );
        assert_extent(ink.strokes.points(), [8.0, 18.0, 12.0, 22.0]);
        assert_chains(&ink.lines, &[&[[10.0, start], [10.0, 30.0]]]);
        assert!((ink.fill.area() - filled).abs() < 0.01, "form {form}");
    }
    let integral = leader(10).strokes;
    assert_extent(integral.points(), [9.0, 18.0, 11.0, 22.0]);
    assert!(integral.points().iter().any(|point| point.distance(dvec3(10.0, 20.0, 0.0)) < 1e-9));
}

#[test]
fn a_note_fills_its_box_wherever_its_matrix_puts_it() {
    // A quarter turn, then 100 along X. A slant of zero is upright.
    let note = "matrix=3: 212,1,3,9.,2.,1,0.,0.,0,0,10.,20.,5.,3HAHA;";
    let mark = drawn(&[note, "124,0,-1,0,100,1,0,0,0,0,0,1,0;"]).marks.remove(0);
    assert_extent(mark.ink.strokes.points(), [78.0, 10.0, 80.0, 19.0]);
    let text = &mark.texts[0];
    assert_eq!((text.text.as_str(), text.origin), ("AHA", dvec3(80.0, 10.0, 5.0)));
    assert_eq!((text.along, text.up), (dvec3(0.0, 9.0, 0.0), dvec3(-2.0, 0.0, 0.0)));
}

#[test]
fn a_new_note_takes_its_height_from_the_characters() {
    let note = "213,9.,4.,0,0,0,0,0,0,0,0,3.,1,0,3.,2.,0,0,1,0,,3,9.,4.,1,,0.,0,0,1.,1.,0.,3HAHA;";
    assert_extent(ink(&[note]).strokes.points(), [1.0, 1.0, 10.0, 3.0]);
}

#[test]
fn a_fractions_bar_has_no_gaps() {
    let bar = ink(&["form=100: 212,1,2,8.,2.,1,,0.,0,0,0.,0.,0.,2H--;"]).strokes;
    assert_chains(&bar, &[&[[0.0, 0.9], [4.0, 0.9]], &[[4.0, 0.9], [8.0, 0.9]]]);
}

#[test]
fn cadkeys_bytes_are_its_symbols() {
    let read_by = |system: &str| {
        let mut doc = document(&["212,1,4,4.,1.,1,,0.,0,0,0.,0.,0.,4H7#.1;"]);
        let (mut global, mut bytes) = (doc.global().clone(), Vec::new());
        global.set(Global::SYSTEM, system);
        doc.set_global(global);
        doc.write(&mut bytes).unwrap();
        bytes.iter_mut().filter(|byte| **byte == b'#').for_each(|byte| *byte = 0xF1);
        strings(&Document::read(bytes).unwrap(), id(1))
    };
    assert_eq!(read_by("CADKEY 3"), ["7±.1"]);
    assert_ne!(read_by("another"), ["7±.1"]);
}

#[test]
fn a_defined_font_draws_its_own_strokes() {
    // On a grid of 10, "A" is one diagonal as wide as its advance.
    let records = ["212,1,2,8.,2.,-3,,0.,0,0,0.,0.,0.,2HAA;", "310,9,3HOWN,1,10,1,65,10,0,1,0,10,10;"];
    assert_chains(&ink(&records).strokes, &[&[[0.0, 0.0], [4.0, 2.0]], &[[4.0, 0.0], [8.0, 2.0]]]);
}

#[test]
fn a_template_shows_its_owners_text_at_an_offset() {
    let doc = document(&["132,10.,20.,0.,0,0,0,3HAHA,3,,0;", "form=1: 312,3.,2.,1,,0.,0,0,1.,1.,0.;"]);
    assert_extent(
        attached(&doc, id(1), FINE, &Allowance::default()).marks[0].ink.strokes.points(),
        [11.0, 21.0, 20.0, 23.0],
    );
}

#[test]
fn a_label_stands_where_its_display_says_in_that_view_alone() {
    let records = ["form=5: 402,1,3,10.,20.,0.,0,0,5;", "410,1;", "label=PIN subscript=2: 116,0.,0.,0.;"];
    let mark = drawn(&records).marks.remove(0);
    let text = &mark.texts[0];
    assert_eq!((text.text.as_str(), text.origin, mark.view), ("PIN(2)", dvec3(10.0, 20.0, 0.0), Some(id(3))));
}

#[test]
fn an_underscore_runs_the_length_of_its_characters() {
    let records = ["212,1,3,9.,2.,1,,0.,0,0,1.,1.,0.,3HAHA,0,1,3;", "form=34: 406,4,1,1,1,3;"];
    assert_chains(&drawn(&records).marks[1].ink.strokes, &[&[[1.0, 0.6], [10.0, 0.6]]]);
}

#[test]
fn a_flag_is_sized_by_its_text() {
    let marks = drawn(&["208,0.,0.,0.,0.,3,0;", "212,1,3,30.,10.,1,,0.,0,0,99.,99.,0.,3HAHA;"]).marks;
    assert_extent(marks[0].ink.lines.points(), [0.0, 0.0, 34.0 + 10.0 / 35_f64.to_radians().tan(), 20.0]);
    assert_extent(marks[1].ink.strokes.points(), [2.0, 5.0, 32.0, 15.0]);
}

#[test]
fn a_witness_line_starts_with_a_gap() {
    assert_chains(&ink(&["form=40: 106,1,3,0.,0.,0.,0.,1.,0.,9.;"]).lines, &[&[[0.0, 1.0], [0.0, 9.0]]]);
}

#[test]
fn an_angles_leaders_are_arcs_that_meet() {
    let marks = drawn(&[
        "202,0,0,0,0.,0.,10.,3,5;",
        "form=4: 214,1,0.,0.,0.,10.,0.,8.,6.;",
        "form=4: 214,1,0.,0.,0.,0.,10.,6.,8.;",
    ])
    .marks;
    assert_extent(marks[0].ink.lines.points(), [8.0, 0.0, 10.0, 6.0]);
    assert_extent(marks[1].ink.lines.points(), [0.0, 8.0, 6.0, 10.0]);
    let points = marks[0].ink.lines.points();
    assert!(points.len() > 10 && points.iter().all(|point| (point.length() - 10.0).abs() < 1e-9));
}

#[test]
fn each_dimension_draws_all_its_parts() {
    let parts = ["212,1,1,1.,1.,1,,0.,0,0,0.,0.,0.,1H7;", "form=1: 214,1,1.,1.,0.,0.,0.,5.,0.;"];
    let witness = "form=40: 106,1,3,0.,0.,0.,0.,1.,0.,9.;";
    let cases: [(&str, &[i64]); 9] = [
        ("204,3,0,0,5,5,7,7;", &[3, 5, 5, 7, 7]),
        ("206,3,5,5,7.,7.;", &[3, 5, 5]),
        ("210,3,2,5,5;", &[3, 5, 5]),
        ("216,3,5,5,7,7;", &[3, 5, 5, 7, 7]),
        ("218,3,7;", &[3, 7]),
        ("form=1: 218,3,7,5;", &[3, 7, 5]),
        ("220,3,5,0;", &[3, 5]),
        ("form=1: 222,3,5,7.,7.,5;", &[3, 5, 5]),
        ("228,3,1,7,1,5;", &[3, 7, 5]),
    ];
    for (record, expected) in cases {
        let marks = drawn(&[record, parts[0], parts[1], witness]).marks;
        assert_eq!(marks.iter().map(|mark| mark.source.pointer()).collect::<Vec<_>>(), expected, "{record}");
    }
}

const SQUARE: &str = "form=63: 106,1,5,0.,0.,0.,6.,0.,6.,6.,0.,6.,0.,0.;";
const ISLAND: &str = "form=63: 106,1,5,0.,2.,2.,4.,2.,4.,4.,2.,4.,2.,2.;";

#[test]
fn hatching_leaves_islands_bare() {
    let lines = ink(&["230,3,1,0.,1.,0.,2.,0.,1,5;", SQUARE, ISLAND]).lines;
    let expected: [&[[f64; 2]]; 4] = [
        &[[0.0, 1.0], [6.0, 1.0]],
        &[[0.0, 3.0], [2.0, 3.0]],
        &[[4.0, 3.0], [6.0, 3.0]],
        &[[0.0, 5.0], [6.0, 5.0]],
    ];
    assert_chains(&lines, &expected);
    assert!((ink(&["230,3,19,0.,0.,0.,0.,0.,1,5;", SQUARE, ISLAND]).fill.area() - 32.0).abs() < 1e-9);
}

#[test]
fn hatching_too_dense_to_draw_is_a_fill_and_a_warning() {
    let drawn = drawn(&["230,3,1,0.,0.,0.,1E-9,0.,0;", SQUARE]);
    assert!((drawn.marks[0].ink.fill.area() - 36.0).abs() < 1e-9);
    assert_eq!(drawn.findings[0].code, Code::HatchTooDense);
}

#[test]
fn flashes_have_their_areas() {
    for (form, area) in [(1, 4.0 * PI), (2, 8.0), (3, 3.0 * PI), (4, 4.0 + PI)] {
        let fill = ink(&[&format!("form={form}: 125,5.,5.,4.,2.,0.,0;")]).fill;
        assert!((fill.area() - area).abs() < 0.01, "form {form}: {}", fill.area());
    }
    let turned = ink(&["form=2: 125,5.,5.,2.,2.,0.785398163397448,0;"]).fill;
    assert_extent(&turned.positions, [5.0 - SQRT_2, 5.0 - SQRT_2, 5.0 + SQRT_2, 5.0 + SQRT_2]);
    assert_extent(&ink(&["125,5.,5.,0.,0.,0.,3;", SQUARE]).fill.positions, [5.0, 5.0, 11.0, 11.0]);
}

fn in_font(records: &[&str], end: DVec3) -> Polylines {
    apply_line_font(&document(records), id(1), &vec![DVec3::ZERO, end].into(), FINE, &Allowance::default())
        .unwrap()
}

#[test]
fn a_dash_patterns_last_segment_is_its_lowest_bit() {
    let dashes = in_font(&["form=2: 304,4,4.,1.,1.,1.,1HA;"], dvec3(9.0, 0.0, 0.0));
    assert_chains(
        &dashes,
        &[&[[0.0, 0.0], [4.0, 0.0]], &[[5.0, 0.0], [6.0, 0.0]], &[[7.0, 0.0], [9.0, 0.0]]],
    );
}

#[test]
fn a_template_font_repeats_its_subfigure_along_the_tangent() {
    let records = ["form=1: 304,1,3,5.,2.;", "308,0,4HTICK,1,5;", "110,0.,0.,0.,0.,1.,0.;"];
    assert_chains(
        &in_font(&records, dvec3(0.0, 9.0, 0.0)),
        &[&[[0.0, 0.0], [-2.0, 0.0]], &[[0.0, 5.0], [-2.0, 5.0]]],
    );
}

#[test]
fn broken_annotation_is_reported_and_ends() {
    for record in ["210,99,1,1;", "212,2000000000;", "214,-5,1.,1.;", "230,1,1;", "228,0,999999999,1;"] {
        assert_eq!(drawn(&[record]).findings[0].code, Code::AnnotationIncomplete, "{record}");
    }
    // A font that supersedes itself, and a glyph that is the note itself.
    let note = "212,1,1,1.,1.,-3,,0.,0,0,0.,0.,0.,1HA;";
    assert_eq!(drawn(&[note, "310,9,3HOWN,-3,10,0;"]).marks.len(), 1);
    assert_eq!(drawn(&[note, "310,5,1,65,5;", "308,0,1HA,1,1;"]).marks.len(), 1);
}

fn items(records: &[&str], options: &Options) -> Vec<Item> {
    scene::build(&document(records), options, &Progress::default()).unwrap().parts.remove(0).items
}

#[test]
fn a_dimensions_parts_keep_their_looks_if_the_hierarchy_lets_them() {
    let looks = |hierarchy: &str| {
        let label = format!("colour=2 font=2 status=000001{hierarchy}: 210,3,1,5;");
        let note = "colour=4 status=00010100: 212,1,1,1.,1.,1,,0.,0,0,0.,0.,0.,1H7;";
        let items = items(
            &[&label, note, "form=1 status=00010100: 214,1,1.,1.,0.,0.,0.,5.,0.;"],
            &Options::default(),
        );
        assert!(items.iter().all(|item| (item.entity, item.kind) == (id(1), ItemKind::Annotation)));
        items.iter().map(|item| (item.style.colour.unwrap(), item.style.font)).collect::<Vec<_>>()
    };
    // The text, the leader's line and its head. Only the line is ever dashed.
    let (red, blue) = ([255, 0, 0], [0, 0, 255]);
    assert_eq!(looks("00"), [(red, LineFont::Solid), (red, LineFont::Dashed), (red, LineFont::Solid)]);
    assert_eq!(looks("01")[0], (blue, LineFont::Solid));
}

#[test]
fn a_symbol_moves_its_frame() {
    let records =
        ["matrix=5: 228,0,1,3,0;", "status=00010100: 110,0.,0.,0.,1.,0.,0.;", "124,1,0,0,7,0,1,0,8,0,0,1,0;"];
    let items = items(&records, &Options::default());
    assert_eq!((items.len(), items[0].owner, items[0].kind), (1, id(1), ItemKind::Annotation));
    assert_extent(items[0].shape.points(), [7.0, 8.0, 8.0, 8.0]);
}

#[test]
fn a_note_among_an_entitys_trailing_pointers_moves_with_it() {
    let note = "status=00010100: 212,1,3,9.,2.,1,,0.,0,0,0.,0.,0.,3HAHA;";
    let records = [note, "matrix=5: 110,0.,0.,0.,1.,0.,0.,1,1;", "124,1,0,0,7,0,1,0,8,0,0,1,0;"];
    assert_extent(items(&records, &Options::default())[0].shape.points(), [7.0, 8.0, 16.0, 10.0]);
}

#[test]
fn a_file_whose_allowance_is_spent_keeps_its_lines_whole() {
    let (doc, allowance) = (document(&["form=2: 304,2,4.,1.,1H2;"]), Allowance::default());
    let dashed = || apply_line_font(&doc, id(1), &vec![DVec3::ZERO, DVec3::X * 9.0].into(), FINE, &allowance);
    assert!(dashed().is_some());
    assert!(!allowance.spend(Allowance::POINTS));
    assert!(dashed().is_none());
}

#[test]
fn a_defined_line_font_is_applied_or_named_but_not_both() {
    let records = ["font=-3: 110,0.,0.,0.,9.,0.,0.;", "form=2 font=2: 304,2,4.,1.,1H2;"];
    let line = |keep_line_fonts| {
        let item = items(&records, &Options { keep_line_fonts, ..Options::default() }).remove(0);
        (item.shape.points().len(), item.style.font, item.style.defined_font)
    };
    assert_eq!(line(false), (4, LineFont::Solid, None));
    assert_eq!(line(true), (2, LineFont::Dashed, Some(id(3))));
}
