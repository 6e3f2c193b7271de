use super::*;
use crate::sheet;
use crate::sheet::HiddenLines;

fn on_paper(doc: &Document) -> Bounds {
    let drawing = sheet::drawings(doc)[0];
    let sheet = sheet::build(doc, &drawn(doc), drawing, HiddenLines::Shown, &Progress::default()).unwrap();
    Bounds::of(points(&sheet.scene))
}

#[test]
fn an_r12_viewport_scales_clips_and_freezes() {
    let doc = entities(
        "LINE 8=A 10=0 20=50 11=1000 21=50 LINE 8=B 10=500 20=0 11=500 21=99
         VIEWPORT 67=1 10=100 20=80 40=40 41=20 68=2 69=2 1001=ACAD 1000=MVIEW 1002={ 1070=16
         1010=0 1020=0 1030=0 1010=0 1020=0 1030=1 1040=0 1040=200 1040=500 1040=0 1002={ 1003=B 1002=} 1002=}",
    );
    let bounds = on_paper(&doc);
    assert_at(bounds.min, [80.0, 85.0, 0.0]);
    assert_at(bounds.max, [120.0, 85.0, 0.0]);
}

#[test]
fn a_viewport_looks_from_its_direction_and_twists() {
    // From the front, Z is up; a quarter turn makes it point left.
    let doc = entities(
        "POINT 10=0 20=7 30=3 VIEWPORT 67=1 10=50 20=50 40=20 41=20 69=2 16=0 26=-1 36=0 45=20 51=90",
    );
    assert_at(on_paper(&doc).min, [47.0, 50.0, 0.0]);
}

#[test]
fn paper_is_no_part_of_the_model() {
    let doc = entities("POINT 10=1 20=1 POINT 67=1 10=9 20=9 VIEWPORT 67=1 40=9 41=9 45=9 69=1");
    assert_extent(&doc, [1.0, 1.0, 0.0], [1.0, 1.0, 0.0]);
    assert_at(on_paper(&doc).min, [9.0, 9.0, 0.0]);
    assert_eq!(of_kind(&entities("VIEWPORT 67=1 40=9 41=9 45=9 69=1"), 404), []);
}

#[test]
fn named_views_are_kept() {
    let doc = drawing("VIEW 2=DETAIL 40=10 41=20 11=0 21=0 31=1", "", "");
    assert_eq!(doc.name(of_kind(&doc, 410)[0]).unwrap(), "DETAIL");
}
