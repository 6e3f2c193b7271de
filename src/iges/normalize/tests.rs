use std::f64::consts::FRAC_PI_2;

use super::full_date;
use crate::iges::testing::{document, id};
use crate::iges::{Document, Global, Param, params, record};

fn of_1980(records: &[&str]) -> Document {
    let mut doc = document(records);
    let mut global = Global::from_fields(doc.global().fields()[..22].to_vec());
    global.set(Global::DATE, "011580,093000");
    doc.set_global(global);
    assert_eq!(doc.global().version_name(), "1.0");
    doc
}

/// The records as a file of IGES 1.0, normalized, saved and read again.
fn upgraded(records: &[&str]) -> Document {
    Document::read(of_1980(records).normalized().to_bytes()).unwrap()
}

fn values(doc: &Document, pointer: i64) -> Vec<Param> {
    doc.params(id(pointer)).to_vec()
}

#[test]
fn records_are_completed_and_nulls_dropped() {
    let doc = document(&[
        "0;",
        "structure=1: 126,1,1,0,0,1,0,2,2,5,5,1,1,0,0,0,1,1,1;",
        "form=7: 402,3,1,3,99;",
        "408,0,1,,2;",
    ]);
    let clean = Document::read(doc.normalized().to_bytes()).unwrap();
    let (knots, weights, points) = ([2.0, 2.0, 5.0, 5.0], [1.0; 2], [[0.0; 3], [1.0; 3]]);
    assert_eq!(values(&clean, 1), params![1, 1, 0, 0, 1, 0, knots, weights, points, 2.0, 5.0, [0.0; 3]]);
    assert_eq!((values(&clean, 3), values(&clean, 5)), (params![1, 1], params![0, 1.0, 0.0, 2.0, 1.0]));
    assert_eq!((clean.entry(id(1)).structure, clean.normalized().to_bytes()), (0, clean.to_bytes()));
}

#[test]
fn a_dimension_gets_a_witness_line_for_each_side() {
    let doc = upgraded(&[
        "216,5,7,7,3;",
        "form=40: 106,1,4,0.,1.,2.,1.,5.,4.,2.,4.,5.;",
        "212,1,1,1.,1.,0,0.,0.,0,0,0.,0.,0.,1HA;",
        "form=1: 214,0;",
    ]);
    assert_eq!((doc.global().version_name(), doc.global().text(Global::DATE)), ("5.3", "19800115.093000"));
    assert_eq!(values(&doc, 1), params![5, 7, 7, 3, 9]);
    assert_eq!(values(&doc, 3), params![1, 3, 0.0, [1.0, 2.0], [1.0, 2.0], [1.0, 5.0]]);
    assert_eq!(values(&doc, 9), params![1, 3, 0.0, [4.0, 2.0], [4.0, 2.0], [4.0, 5.0]]);
    assert_eq!(doc.params(id(5)).real(6), FRAC_PI_2);
    let angular = upgraded(&["202,0,0,1.,2.,3.,0,0;"]);
    assert_eq!(values(&angular, 1), params![0, 0, 0, 1.0, 2.0, 3.0, 0, 0]);
}

#[test]
fn old_forms_become_their_successors() {
    let doc = upgraded(&[
        "form=10 colour=10 level=-3: 106,2,2,0.,0.,0.,1.,1.,1.;",
        "form=2: 402,2,4,9;",
        "form=3: 402,1,7;",
        "410,1,1.,9;",
        "110,2.,0.,0.,2.,1.,0.;",
        "104,1.,0.,4.,0.,0.,-4.,0.,2.,0.,2.,0.;",
        "304,2,3.,1.,1H2;",
        "404,1,7,0.,0.,0;",
        "212,0;",
    ]);
    let kinds = [1, 3, 11, 13].map(|pointer| (doc.entry(id(pointer)).kind, doc.entry(id(pointer)).form));
    assert_eq!((kinds, doc.entry(id(1)).colour), ([(106, 12), (406, 1), (104, 1), (304, 2)], 2));
    assert_eq!((values(&doc, 5), values(&doc, 15)), (params![1, 0, 7], params![1, 7, 0.0, 0.0, 1, 17]));
    assert_eq!((doc.params(id(7)).int(3), &values(&doc, 19)[..4]), (19, &params![1.0, 0.0, 0.0, 2.0][..]));
}

#[test]
fn section_lines_carry_their_pattern() {
    let lines = "106,1,6,0.,0.,0.,9.,0.,0.,1.,9.,1.,0.,2.,9.,2.;";
    let doc = upgraded(&[&format!("form=32: {lines}"), &format!("form=33: {lines}")]);
    assert_eq!(values(&doc, 1), params![1, 4, 0.0, [0.0, 0.0, 9.0, 0.0], [0.0, 1.0, 9.0, 1.0]]);
    assert_eq!(values(&doc, 3)[7..15], params![0.0, 1.0, 3.0, 1.0, 4.5, 1.0, 7.5, 1.0]);
}

#[test]
fn dates_get_their_century() {
    for (old, new) in [
        ("871006.192927", Some("19871006.192927")),
        ("150228.000000", Some("20150228.000000")),
        ("151328.000000", None),
        ("é", None),
    ] {
        assert_eq!(full_date(old).as_deref(), new);
    }
}

#[test]
fn short_planes_and_views_keep_their_trailing_pointers() {
    let records = [
        "form=1: 108,0.,0.,1.,0.,3,2,5,7,0;",
        "status=00010000: 100,0.,0.,0.,1.,0.,1.,0.;",
        "form=1: 402,4,1,9,11,13;",
        "form=1: 402,1,1;",
        "410,1,2.,1,5,0;",
        "410,2,1,5;",
        "410,3,4.,0,0,0,0,1,5,0;",
    ];
    let findings = crate::check::check(&of_1980(&records), &crate::progress::Progress::default()).unwrap();
    assert_eq!(findings, []);
    let doc = upgraded(&records);
    assert_eq!(values(&doc, 1), params![0.0, 0.0, 1.0, 0.0, 3, [0.0; 4], 2, 5, 7, 0]);
    assert_eq!(values(&doc, 9), params![1, 2.0, [0; 6], 1, 5, 0]);
    assert_eq!(values(&doc, 11), params![2, 1.0, [0; 6], 1, 5]);
    assert_eq!(values(&doc, 13), params![3, 4.0, [0; 6], 1, 5, 0]);
}

#[test]
fn a_slant_of_1980_is_measured_from_upright() {
    let slant = |doc: &Document| doc.record::<record::Note>(id(1)).strings[0].style.slant.value;
    for (written, wanted) in [(0.26, FRAC_PI_2 - 0.26), (-0.26, FRAC_PI_2 + 0.26), (1.3, 1.3)] {
        let note = format!("212,1,1,1.,1.,1,{written},0.,0,0,0.,0.,0.,1HA;");
        assert_eq!([of_1980(&[&note]), upgraded(&[&note])].each_ref().map(slant), [wanted; 2]);
        assert_eq!(slant(&document(&[&note])), written);
    }
}
