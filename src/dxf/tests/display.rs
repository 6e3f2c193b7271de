//! What a drawing says about how it is to be shown, and curves as other programs spell them.

use std::f64::consts::{PI, TAU};

use super::*;
use crate::iges::kind;

/// A drawing with more header variables, and with objects.
fn with(header: &str, tables: &str, blocks: &str, entities: &str, objects: &str) -> Document {
    let words = format!(
        "SECTION 2=HEADER 9=$INSUNITS 70=4 {header} ENDSEC SECTION 2=TABLES {tables} ENDSEC SECTION 2=BLOCKS {blocks} ENDSEC
         SECTION 2=ENTITIES {entities} ENDSEC SECTION 2=OBJECTS {objects} ENDSEC EOF"
    );
    crate::dxf::read(spelled(&words)).unwrap()
}

fn measured(doc: &Document) -> (f64, f64) {
    length_and_area(&drawn(doc))
}

#[test]
fn an_angle_that_is_rounded_past_a_full_turn_closes_its_curve() {
    for end in ["6.2832", "6.284", "6.29"] {
        assert_near(measured(&entities(&format!("ELLIPSE 11=20 21=0 40=0.5 41=0 42={end}"))).0, 96.884);
    }
    assert_near(measured(&entities("ARC 40=1 50=10 51=370.01")).0, TAU);
    assert_near(measured(&entities("ARC 40=1000 50=359.95 51=0.05")).0, 100.0 * PI / 180.0);
}

#[test]
fn a_periodic_spline_is_the_same_in_each_spelling() {
    let square = ["10=6 20=6", "10=-6 20=6", "10=-6 20=-6", "10=6 20=-6"];
    // How many points and knots are written.
    for (flags, points, knots) in
        [(3, 4, 5), (1, 4, 0), (2, 4, 8), (3, 4, 11), (1, 5, 0), (3, 5, 5), (3, 7, 11), (3, 7, 9), (1, 7, 0)]
    {
        let knots: String = (0..knots).map(|knot| format!("40={knot} ")).collect();
        let points: Vec<&str> = square.into_iter().cycle().take(points).collect();
        let doc = entities(&format!("SPLINE 70={flags} 71=3 {knots} {}", points.join(" ")));
        // Midway along a span, the uniform cubic weighs its points 1, 23, 23 and 1.
        assert_extent(&doc, [-5.5, -5.5, 0.0], [5.5, 5.5, 0.0]);
        let curve = crate::shapes::curve(&doc, of_kind(&doc, kind::NURBS_CURVE)[0]).unwrap();
        assert_at(curve.start(), curve.end().into());
    }
}

/// The block `B` with `contents`, inserted at (10, 10) and clipped to the polygon.
fn clipped(blocks: &str, contents: &str, polygon: &str) -> Document {
    let identity = "40=1 40=0 40=0 40=0 40=0 40=1 40=0 40=0 40=0 40=0 40=1 40=0";
    let to_block = "40=1 40=0 40=0 40=-10 40=0 40=1 40=0 40=-10 40=0 40=0 40=1 40=0";
    let objects = format!(
        "DICTIONARY 5=B 330=A DICTIONARY 5=C 330=B SPATIAL_FILTER 5=D 330=C {polygon} 71=1 {to_block} {identity}"
    );
    with("", "", &format!("{blocks} BLOCK 2=B {contents} ENDBLK"), "INSERT 5=A 2=B 10=10 20=10", &objects)
}

#[test]
fn a_clipped_insert_shows_only_what_is_inside() {
    let window = "10=30 20=5 10=60 20=15";
    let doc = clipped("", "LINE 10=0 20=0 11=100 21=0 TEXT 10=70 20=0 40=1 1=Out POINT 10=0 20=0", window);
    assert_extent(&doc, [30.0, 10.0, 0.0], [60.0, 10.0, 0.0]);
    let doc = clipped(
        "BLOCK 2=RING CIRCLE 40=1 ENDBLK",
        "INSERT 2=RING 10=20 20=0 41=2 42=2 INSERT 2=RING 10=30 20=0",
        window,
    );
    // Lengths are counted as their blocks define them.
    assert_near(measured(&doc).0, PI + TAU);
    assert_extent(&doc, [30.0, 8.0, 0.0], [41.0, 12.0, 0.0]);
    assert_near(measured(&clipped("", "SOLID 10=0 20=0 11=99 21=0 12=0 22=99 13=99 23=99", window)).1, 150.0);
    let hatch =
        "HATCH 70=0 91=1 92=3 10=0 20=0 10=99 20=0 10=99 20=99 10=0 20=99 75=0 53=0 43=0 44=1 45=0 46=3";
    assert_near(measured(&clipped("", hatch, window)).0, 60.0);
    let notched = "10=30 20=5 10=60 20=5 10=60 20=15 10=45 20=5.001 10=30 20=15";
    assert_near(measured(&clipped("", "LINE 10=0 20=0 11=100 21=0", notched)).0, 15.0);
}

#[test]
fn entities_come_in_the_order_in_which_they_are_drawn() {
    let points = "POINT 5=1A 10=1 20=0 POINT 5=1B 10=2 20=0 POINT 5=1C 10=3 20=0";
    let doc = with("", "", "", points, "SORTENTSTABLE 5=30 331=1A 5=1C 331=1C 5=19");
    assert_eq!(super::points(&drawn(&doc)).iter().map(|point| point.x).collect::<Vec<_>>(), [3.0, 2.0, 1.0]);
}

#[test]
fn a_polyfaces_face_has_its_own_layer() {
    let mesh = "POLYLINE 70=64 VERTEX 70=192 10=0 20=0 VERTEX 70=192 10=3 20=0 VERTEX 70=192 10=0 20=4 VERTEX 70=192 10=9 20=4
        VERTEX 8=RED 70=128 71=1 72=2 73=3 VERTEX 8=OFF 70=128 71=2 72=4 73=3 SEQEND";
    let scene = drawn(&drawing("LAYER 2=RED 62=1 LAYER 2=OFF 62=-2", "", mesh));
    assert_near(length_and_area(&scene).1, 6.0);
    assert_eq!(scene.parts[0].items[0].style.colour, Some([255, 0, 0]));
}

#[test]
fn the_header_says_how_points_and_fills_look() {
    let point =
        |mode: u8| with(&format!("9=$PDMODE 70={mode} 9=$PDSIZE 40=2"), "", "", "POINT 10=5 20=5", "");
    assert!(drawn(&point(1)).bounds.is_empty());
    assert_near(measured(&point(34)).0, 8.0 + TAU);
    assert_extent(&point(64), [4.0, 4.0, 0.0], [6.0, 6.0, 0.0]);
    assert_eq!(
        measured(&with("9=$FILLMODE 70=0", "", "", "SOLID 10=0 20=0 11=2 21=0 12=0 22=1 13=2 23=1", "")),
        (6.0, 0.0)
    );
}

#[test]
fn a_thick_solid_is_closed() {
    let mass =
        scene::mass_properties(&drawn(&entities("SOLID 39=3 10=0 20=0 11=2 21=0 12=0 22=1 13=2 23=1")));
    assert_near(mass.volume, 6.0);
}

#[test]
fn images_and_wipeouts_have_frames_and_shapes_draw_nothing() {
    assert_extent(
        &entities("IMAGE 10=1 20=2 11=0.1 21=0 12=0 22=0.1 13=40 23=30"),
        [1.0, 2.0, 0.0],
        [5.0, 5.0, 0.0],
    );
    let wipeout =
        "WIPEOUT 10=0 20=0 11=8 21=0 12=0 22=8 13=1 23=1 14=-0.5 24=0.5 14=0.5 24=0.5 14=-0.5 24=-0.25";
    assert_near(measured(&entities(wipeout)).0, 24.0);
    for doc in [with("", "", "", wipeout, "WIPEOUTVARIABLES 70=0"), entities("SHAPE 10=0 20=0 40=1")] {
        assert!(drawn(&doc).bounds.is_empty() && codes(&doc) == [Code::DxfUnsupported]);
    }
}

#[test]
fn a_dimension_without_a_block_shows_its_tolerance() {
    let dimension = "DIMENSION 70=0 10=0 20=5 13=0 23=0 14=12.345 24=0";
    for (header, wanted) in [
        ("9=$LUPREC 70=1", &["12.3"][..]),
        ("9=$DIMTOL 70=1 9=$DIMTP 40=0.1 9=$DIMTM 40=0.2", &["12.345", "+0.1", "-0.2"]),
        ("9=$DIMTOL 70=1 9=$DIMTP 40=0.1 9=$DIMTM 40=0.1", &["12.345±0.1"]),
        ("9=$DIMLIM 70=1 9=$DIMTP 40=0.1 9=$DIMTM 40=0.2", &["12.445", "12.145"]),
        ("9=$DIMALT 70=1 9=$DIMALTF 40=2 9=$DIMAPOST 1=x", &["12.345 [24.69x]"]),
    ] {
        let shown: Vec<String> = texts(&drawn(&with(header, "", "", dimension, "")))
            .iter()
            .map(|text| text.text.to_string())
            .collect();
        assert_eq!(shown, wanted);
    }
    let oblique = entities(&format!("{dimension} 52=45"));
    let leader = oblique.record::<crate::iges::record::Leader>(of_kind(&oblique, kind::LEADER)[0]);
    assert_at(leader.head.extend(0.0), [5.0, 5.0, 0.0]);
}
