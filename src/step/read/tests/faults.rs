//! Damage, and files that ask for endless work.

use super::assemblies::{occurrence, wedge};
use super::*;
use crate::iges::kind;

#[test]
fn a_faulty_record_costs_its_face_and_is_found_by_its_line() {
    let text = spelled(&wedge("#1"));
    let start = text.find("CARTESIAN_POINT('',(0,6,0))").unwrap();
    let line = text[..start].lines().count();
    for bad in [
        "CARTESIAN_POINT('',(0,x,0))",
        "CARTESIAN_POINT('',(0,1E999,0))",
        "CARTESIAN_POINT(',(0,6,0))",
        "CARTESIAN_POINT('',(0,6",
        "DIRECTION('',(0,6,0))",
        "",
    ] {
        let doc = read(&text.replacen("CARTESIAN_POINT('',(0,6,0))", bad, 1));
        assert_eq!((codes(&doc), doc.findings()[0].line), (vec![Code::StepDamaged], Some(line)), "{bad}");
        assert!(doc.findings()[0].message.ends_with(" FACE is left out"), "{:?}", doc.findings());
        assert_eq!([kind::FACE, kind::MANIFOLD_SOLID].map(|kind| of_kind(&doc, kind).len()), [3, 0], "{bad}");
    }
}

#[test]
fn a_file_that_is_cut_off_shows_the_faces_that_it_has() {
    let text = spelled(&format!("#20=SHAPE_REPRESENTATION('',([{}]),#1);", tetrahedron()));
    let doc = read(&text[..text.rfind("=FACE(").unwrap() + 8]);
    assert!(codes(&doc).contains(&Code::StepTruncated));
    assert_near(length_and_area(&drawn(&doc)).1, 3.0 * 18.0);
    for length in (text.find("#2=").unwrap()..text.len() - 3).step_by(17) {
        assert!(codes(&read(&text[..length])).contains(&Code::StepTruncated));
    }
}

#[test]
fn an_unknown_type_is_named_and_a_missing_unit_is_assumed() {
    let doc = read(
        &spelled(&product(10, "", "[BLOCK('',#3,1.,1.,1.)],[BLOCK('',#3,1.,1.,2.)]", "$"))
            .replace("LENGTH_UNIT", "MASS_UNIT"),
    );
    assert_eq!(codes(&doc), [Code::StepNoUnits, Code::StepUnsupported]);
    assert!(doc.findings()[1].message.starts_with("2 BLOCK records"));
}

#[test]
fn a_cycle_ends_at_a_limit_and_the_rest_is_shown() {
    for cycle in [
        "TRIMMED_CURVE('',#20,(0.),(1.),.T.,.PARAMETER.)",
        "OFFSET_SURFACE('',#20,1.,.F.)",
        "GEOMETRIC_SET('',(#20))",
        "ORIENTED_CLOSED_SHELL('',*,#20,.T.)",
        "MAPPED_ITEM('',[REPRESENTATION_MAP(#3,#11)],#3)",
    ] {
        let doc = part(&format!("#20,[{}]", tetrahedron()), &format!("#20={cycle};"));
        assert_eq!((codes(&doc), of_kind(&doc, kind::FACE).len()), (vec![Code::StepLimit], 4), "{cycle}");
    }
}

#[test]
fn records_that_double_at_each_step_end_at_the_limit_on_work() {
    let segment = |n| format!("[COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,#{n})]");
    // Long names reach the limit with less work.
    let level =
        |n: usize| format!("#{n}=COMPOSITE_CURVE('{}',({1},{1}),.F.);", "x".repeat(2000), segment(n + 1));
    let doc = part("#20", &((20..48).map(level).collect::<String>() + "#48=POLYLINE('',(<0,0,0>,<1,0,0>));"));
    assert_eq!((codes(&doc), doc.len()), (vec![Code::StepLimit], 0));
}

/// Assemblies within each other, each with `copies` of the next.
fn nested(depth: usize, copies: usize) -> Document {
    let level = |n: usize| {
        let (own, inner) = (100 * n, if n == depth { 20 } else { 100 * (n + 1) });
        product(own, "", "#3", "#1")
            + &(1..=copies).map(|copy| occurrence(own + 10 * copy, own, inner, 1)).collect::<String>()
    };
    read(&spelled(&((1..=depth).map(level).collect::<String>() + &wedge("#1"))))
}

#[test]
fn assemblies_meet_the_limits_on_depth_and_instances() {
    assert_extent(&nested(60, 1), [60.0, 0.0, 0.0], [66.0, 6.0, 6.0]);
    assert_eq!(codes(&nested(300, 1)), [Code::StepLimit]);
    let doubling = nested(40, 2);
    assert!(
        doubling.len() < 500
            && drawn(&doubling).findings.iter().any(|finding| finding.code == Code::InstanceLimit)
    );
}

#[test]
fn reading_can_be_cancelled() {
    let progress = Progress::default();
    progress.cancel();
    assert!(matches!(
        super::super::read(spelled(&wedge("#1")), &progress),
        Err(super::super::Error::Cancelled(_))
    ));
}
