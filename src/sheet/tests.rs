//! Positions worked out by hand.

use glam::{DMat3, dvec2, dvec3, dvec4};

use super::*;
use crate::iges::testing::{document, id};
use crate::scene::{Item, LineFont, Shape};

fn model(doc: &Document) -> Scene {
    crate::scene::build(doc, &Options::default(), &Progress::default()).unwrap()
}

/// The sheet of the first record.
fn sheet(records: &[&str]) -> Sheet {
    let doc = document(records);
    build(&doc, &model(&doc), id(1), HiddenLines::Shown, &Progress::default()).unwrap()
}

fn seen(records: &[&str], projection: Projection, hidden: HiddenLines) -> Sheet {
    of_view(&model(&document(records)), &projection, hidden, "", &Progress::default()).unwrap()
}

fn items(sheet: &Sheet) -> &[Item] {
    &sheet.scene.parts[0].items
}

#[track_caller]
fn assert_points(item: &Item, expected: &[[f64; 2]]) {
    let found = item.shape.points();
    let close = |(point, &[x, y]): (&DVec3, &[f64; 2])| point.abs_diff_eq(dvec3(x, y, 0.0), 1e-5);
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(close), "{found:?}");
}

fn length(sheet: &Sheet, font: LineFont) -> f64 {
    let mut total = 0.0;
    for item in items(sheet).iter().filter(|item| item.style.font.pattern() == font.pattern()) {
        let Shape::Lines(lines) = &item.shape else { continue };
        total += lines
            .chains()
            .flat_map(|chain| chain.windows(2))
            .map(|pair| pair[0].distance(pair[1]))
            .sum::<f64>();
    }
    total
}

/// Looks along +Y with Z up.
const FRONT: &str = "124,1,0,0,0,0,0,1,0,0,-1,0,0;";

#[test]
fn a_point_is_viewed_scaled_turned_and_placed() {
    // (1, 2, 3) is (1, 3) in the view, (2, 6) at scale, (-6, 2) when turned.
    let records =
        ["form=1: 404,1,3,100.,50.,1.5707963267949,0;", "matrix=5: 410,1,2.;", FRONT, "116,1.,2.,3.;"];
    let sheet = sheet(&records);
    assert_points(&items(&sheet)[0], &[[94.0, 52.0]]);
    assert_eq!(items(&sheet)[0].entity, id(7));
}

#[test]
fn each_side_of_the_volume_clips_a_line() {
    // The view's X, Y and Z are the model's X, Z and -Y.
    let cases = [
        ("9,0,0,0,0,0", "108,1.,0.,0.,2.;", [2.0, 10.0]),
        ("0,9,0,0,0,0", "108,0.,0.,1.,6.;", [0.0, 3.0]),
        ("0,0,9,0,0,0", "108,-2.,0.,0.,-8.;", [0.0, 4.0]),
        ("0,0,0,9,0,0", "108,0.,0.,1.,10.;", [5.0, 10.0]),
        ("0,0,0,0,9,0", "108,0.,1.,0.,6.;", [0.0, 6.0]),
        ("0,0,0,0,0,9", "108,0.,1.,0.,7.;", [7.0, 10.0]),
    ];
    for (sides, plane, kept) in cases {
        let view = format!("matrix=5: 410,1,1.,{sides};");
        let sheet = sheet(&["404,1,3,0.,0.,0;", &view, FRONT, "110,0.,0.,0.,10.,10.,20.;", plane]);
        assert_points(&items(&sheet)[0], &kept.map(|x| [x, 2.0 * x]));
    }
}

#[test]
fn perspective_halves_what_is_twice_as_far_and_crops_it() {
    let view = "form=1: 410,1,1.,0.,0.,1.,0.,0.,0.,0.,0.,10.,0.,1.,0.,0.,-5.,5.,-5.,5.,0,0.,0.;";
    let sheet = sheet(&["404,1,3,0.,0.,0;", view, "110,2.,4.,-10.,30.,4.,-10.;"]);
    assert_points(&items(&sheet)[0], &[[1.0, 2.0], [5.0, 2.0]]);
}

#[test]
fn a_drawing_has_its_own_name_size_units_and_annotation() {
    let records = [
        "404,0,1,3,0,3,5,7,9;",
        "status=00010100: 110,1.,1.,7.,2.,1.,7.;",
        "form=15: 406,1,4HPlan;",
        "form=16: 406,2,11.,8.5;",
        "form=17: 406,2,1,4HINCH;",
    ];
    let sheet = sheet(&records);
    assert_eq!(
        (sheet.name.as_str(), sheet.size, sheet.scene.mm_per_unit),
        ("Plan", Some(dvec2(11.0, 8.5)), 25.4)
    );
    assert_points(&items(&sheet)[0], &[[1.0, 1.0], [2.0, 1.0]]);
    let doc = document(&records);
    assert_eq!(model(&doc).placed().count(), 0);
    assert_eq!(opens_on_sheet(&doc, &model(&doc)), Some(id(1)));
}

#[test]
fn a_line_that_a_lone_drawing_forgot_to_list_lies_on_the_sheet() {
    let [listed, forgotten] =
        ["0.,0.,0.,9.,0.", "1.,2.,0.,3.,4."].map(|ends| format!("status=00010100: 110,{ends},0.;"));
    let lost_side = "status=00010100: 108,1.,0.,0.,5.,0;";
    let sheet = sheet(&["404,1,3,50.,50.,1,5;", "410,1;", &listed, &forgotten, lost_side]);
    assert_eq!(items(&sheet).len(), 2);
    assert_points(&items(&sheet)[1], &[[1.0, 2.0], [3.0, 4.0]]);
}

#[test]
fn paper_far_larger_than_the_drawing_is_ignored() {
    let sheet =
        sheet(&["404,1,3,0.,0.,0,0,1,5;", "410,1;", "form=16: 406,2,2E5,2E5;", "110,0.,0.,0.,3.,4.,0.;"]);
    assert_eq!((sheet.size, sheet.scene.bounds.diagonal()), (None, 5.0));
}

#[test]
fn views_show_and_restyle_what_their_lists_say() {
    let sheet = sheet(&[
        "404,2,3,0.,0.,5,100.,0.,0;",
        "410,1;",
        "410,2;",
        "form=3: 402,1,0,5;",
        "form=4: 402,2,0,3,2,0,2,0,5,0,0,0,0;",
        "view=3: 110,1.,0.,0.,1.,1.,0.;",
        "view=7: 110,2.,0.,0.,2.,1.,0.;",
        "view=9 colour=4 font=1: 110,3.,0.,0.,3.,1.,0.;",
    ]);
    let found: Vec<_> = items(&sheet).iter().map(|item| item.shape.points()[0].x).collect();
    assert_eq!(found, [1.0, 3.0, 102.0, 103.0]);
    let looks = |index: usize| (items(&sheet)[index].style.font, items(&sheet)[index].style.colour);
    assert_eq!(looks(1), (LineFont::Dashed, Some([255, 0, 0])));
    assert_eq!(looks(3), (LineFont::Solid, Some([0, 0, 255])));
}

#[test]
fn a_segmented_curve_changes_at_its_breakpoints() {
    let list = "form=19: 402,3,3,0.2,0,,,,3,0.5,1,,,,3,1.,0,,2,;";
    let sheet = sheet(&["404,1,3,0.,0.,0;", "410,1;", list, "view=5: 110,0.,0.,0.,10.,0.,0.;"]);
    assert_points(&items(&sheet)[0], &[[0.0, 0.0], [2.0, 0.0]]);
    assert_points(&items(&sheet)[1], &[[5.0, 0.0], [10.0, 0.0]]);
    assert_eq!(items(&sheet)[1].style.font, LineFont::Dashed);
}

/// A flat square from (0, 0) to (10, 10).
const PLATE: &str = "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,10,0,0,0,10,0,10,10,0,0,1,0,1;";
const CUBE: &str = "150,10.,10.,10.;";

#[test]
fn a_face_hides_the_part_of_a_line_behind_it() {
    let from_above = Projection::parallel(DAffine3::IDENTITY);
    // The line comes up through the plate at x = 5.
    let records = [PLATE, "110,-5.,5.,-10.,15.,5.,10.;"];
    let removed = seen(&records, from_above, HiddenLines::Removed);
    let line = items(&removed).iter().find(|item| item.entity == id(3)).unwrap();
    assert_points(line, &[[-5.0, 5.0], [0.0, 5.0], [5.0, 5.0], [15.0, 5.0]]);
    let dashed = seen(&records, from_above, HiddenLines::Dashed);
    assert!((length(&dashed, LineFont::Dashed) - 5.0).abs() < 1e-4);
    assert!((length(&dashed, LineFont::Solid) - 55.0).abs() < 1e-4);
}

#[test]
fn an_isometric_cube_shows_nine_edges_and_hides_three() {
    let (x, z) = (dvec3(-1.0, 1.0, 0.0).normalize(), DVec3::ONE.normalize());
    let corner_on = Projection::parallel(DAffine3::from_mat3(DMat3::from_cols(x, z.cross(x), z).transpose()));
    let sheet = seen(&[CUBE], corner_on, HiddenLines::Dashed);
    let edge = 10.0 * (2.0_f64 / 3.0).sqrt();
    assert!((length(&sheet, LineFont::Solid) / edge - 9.0).abs() < 1e-3);
    assert!((length(&sheet, LineFont::Dashed) / edge - 3.0).abs() < 1e-3);
}

#[test]
fn past_the_limit_on_triangles_hidden_lines_are_shown_and_that_is_said() {
    let mut scene = model(&document(&[PLATE, "110,1.,5.,-1.,9.,5.,-1.;"]));
    for item in &mut scene.parts[0].items {
        if let Shape::Mesh(mesh) = &mut item.shape {
            let mesh = std::sync::Arc::make_mut(mesh);
            mesh.triangles = vec![mesh.triangles[0]; hidden::MAX_TRIANGLES + 1];
        }
    }
    let from_above = Projection::parallel(DAffine3::IDENTITY);
    let sheet = of_view(&scene, &from_above, HiddenLines::Removed, "", &Progress::default()).unwrap();
    assert!((length(&sheet, LineFont::Solid) - 48.0).abs() < 1e-4);
    assert!(sheet.scene.findings[0].message.contains("more than the limit"));
}

#[test]
fn a_cube_seen_square_on_is_drawn_once() {
    let sheet = seen(&[CUBE], Projection::parallel(DAffine3::IDENTITY), HiddenLines::Dashed);
    assert!((length(&sheet, LineFont::Solid) - 40.0).abs() < 1e-4);
    assert_eq!(length(&sheet, LineFont::Dashed), 0.0);
}

#[test]
fn a_sphere_shows_its_silhouette_and_where_it_is_cut() {
    let from_above = Projection::parallel(DAffine3::IDENTITY);
    let rim = |projection| length(&seen(&["158,5.;"], projection, HiddenLines::Removed), LineFont::Solid);
    let circle = |radius: f64| std::f64::consts::TAU * radius;
    assert!((rim(from_above) / circle(5.0) - 1.0).abs() < 0.02);
    assert!(
        (rim(from_above.cut_by(dvec4(0.0, 0.0, -1.0, 3.0))) / (circle(5.0) + circle(4.0)) - 1.0).abs() < 0.02
    );
}

#[test]
fn a_flat_drawing_with_one_solid_on_it_is_still_a_plan() {
    let (note, line) = ("212,1,1,1.,1.,1,,0.,0,0,0.,0.,0.,1H7;", "110,0.,0.,0.,9.,9.,0.;");
    let is_plan = |records: &[&str]| is_plan(&model(&document(records)));
    assert!(is_plan(&[note, line, line, CUBE]));
    assert!(!is_plan(&[note, CUBE]) && !is_plan(&[line, line, line, CUBE]));
}

#[test]
fn a_drawing_that_lists_itself_as_a_view_is_reported() {
    assert_eq!(sheet(&["404,1,1,0.,0.,1,1;"]).scene.findings[0].code, Code::DrawingView);
}
