//! Measures of coarsely meshed shapes against their closed forms.

use std::f64::consts::PI;

use std::sync::Arc;

use glam::{DAffine3, DVec3, dvec3};

use super::testing::{model, ring, turned_line};
use super::*;
use crate::geometry::Plane;
use crate::iges::testing::{document, id};
use crate::progress::Progress;
use crate::scene::Item;
use crate::shapes::Shapes;

fn spot(model: &PlacedScene, pointer: i64) -> Spot {
    model.spots().find(|&spot| model.item(spot).entity == id(pointer)).unwrap()
}

fn patch(model: &PlacedScene, pointer: i64) -> Patch {
    Patch::new(model, spot(model, pointer), &Shapes::new(&model.document)).unwrap()
}

fn face(model: &PlacedScene, pointer: i64) -> Subject {
    let patch = patch(model, pointer);
    let at = patch.mesh.corners().next().unwrap().iter().sum::<DVec3>() / 3.0;
    Subject::Face { at, patch: Arc::new(patch) }
}

fn curve(model: &PlacedScene, pointer: i64, near: DVec3) -> Subject {
    Subject::Edge(Wire::of_curve(model, spot(model, pointer)).unwrap().edge_near(near).unwrap())
}

fn body(model: &PlacedScene) -> Subject {
    Subject::Body { chosen: Chosen::BodyOf(spot(model, 1)), model: model.clone() }
}

/// Checks the readings of the first group, which must all be exact.
#[track_caller]
fn assert_reads(subjects: &[Subject], title: &str, expected: &[(&str, &[f64])]) {
    let (found, readings) = report(subjects, &Progress::default()).unwrap().groups.remove(0);
    assert_eq!(found, title);
    for (name, expected) in expected {
        let reading =
            readings.iter().find(|reading| reading.name == *name).unwrap_or_else(|| panic!("no {name}"));
        let numbers = match reading.value {
            Value::Length(x) | Value::Area(x) | Value::Volume(x) | Value::Angle(x) => vec![x],
            Value::Lengths(xyz) | Value::Direction(xyz) => xyz.to_array().to_vec(),
        };
        let agree = numbers.iter().zip(*expected).all(|(a, b)| (a - b).abs() < 2e-5 + b.abs() * 2e-8);
        assert!(agree && reading.exact, "{reading:?} is not {expected:?}");
    }
}

#[test]
fn a_nurbs_hole_has_its_true_diameter_and_area() {
    let ring = model(ring());
    assert_reads(
        &[face(&ring, 5)],
        "Cylinder",
        &[("Diameter", &[10.0]), ("Area", &[80.0 * PI]), ("Axis", &[0.0, 0.0, 1.0])],
    );
    assert_reads(&[face(&ring, 1)], "Plane", &[("Area", &[375.0 * PI]), ("Normal", &[0.0, 0.0, 1.0])]);
    let rim = Wire::of_patch(&patch(&ring, 1)).edge_near(dvec3(3.0, 4.1, 8.0)).unwrap();
    let expected: [(_, &[f64]); 3] =
        [("Diameter", &[10.0]), ("Length", &[10.0 * PI]), ("Centre", &[0.0, 0.0, 8.0])];
    assert_reads(&[Subject::Edge(rim)], "Circle", &expected);
}

#[test]
fn cones_spheres_and_tori_are_told_apart() {
    let cone = model(document(&[&turned_line([(3, 0), (0, 4)])]));
    assert_reads(
        &[face(&cone, 1)],
        "Cone",
        &[("Cone angle", &[2.0 * 0.75_f64.atan()]), ("Area", &[15.0 * PI])],
    );
    let turned = |arc: &str| {
        model(document(&["120,3,5,0,6.283185307179586;", "status=00010000: 110,0,0,0,0,1,0;", arc]))
    };
    let sphere = turned("status=00010000: 100,0,0,0,0,-7,0,7;");
    assert_reads(&[face(&sphere, 1)], "Sphere", &[("Radius", &[7.0]), ("Area", &[196.0 * PI])]);
    let torus = turned("status=00010000: 100,0,9,0,11,0,11,0;");
    let expected: [(_, &[f64]); 3] =
        [("Radius", &[2.0]), ("Ring radius", &[9.0]), ("Area", &[72.0 * PI * PI])];
    assert_reads(&[face(&torus, 1)], "Torus", &expected);
    let oval = turned("status=00010000 form=1: 104,4,0,9,-72,0,288,0,12,0,12,0;");
    assert!(matches!(patch(&oval, 1).form(), crate::geometry::FaceForm::Other));
}

#[test]
fn sewn_faces_make_a_solid_with_its_true_volume_and_box() {
    let mut ring = model(ring());
    // Turned so that no vertex of the mesh touches the box, and mirrored.
    let placement = DAffine3::from_rotation_z(0.1) * DAffine3::from_scale(dvec3(1.0, 1.0, -1.0));
    Arc::make_mut(&mut ring.scene).instances[0].world_from_part = placement;
    let expected: [(_, &[f64]); 4] = [
        ("Volume", &[3000.0 * PI]),
        ("Area", &[1150.0 * PI]),
        ("Box size", &[40.0, 40.0, 8.0]),
        ("Centre of mass", &[0.0, 0.0, -4.0]),
    ];
    assert_reads(&[body(&ring)], "Solid", &expected);
}

#[test]
fn a_hole_in_a_boolean_result_has_its_true_diameter() {
    let records = [
        "180,3,-3,-5,3;",
        "status=00010000: 150,30,20,8,0,0,0,1,0,0,0,0,1;",
        "status=00010000: 154,12,5,11,9,-2,0,0,1;",
    ];
    let solid = patch(&model(document(&records)), 1);
    let at = dvec3(14.0, 13.0, 4.0);
    let hole = Subject::Face { patch: Arc::new(solid.face_at(at).unwrap()), at };
    assert_reads(&[hole], "Cylinder", &[("Diameter", &[10.0])]);
    let rim = Wire::of_patch(&solid.face_at(at).unwrap()).edge_near(at.with_z(8.0)).unwrap();
    assert_reads(&[Subject::Edge(rim)], "Circle", &[("Diameter", &[10.0]), ("Centre", &[11.0, 9.0, 8.0])]);
}

#[test]
fn an_open_surface_has_no_volume() {
    let tube = model(document(&[&turned_line([(5, 0), (5, 8)])]));
    assert_reads(&[body(&tube)], "Open surfaces, with no volume", &[("Area", &[80.0 * PI])]);
}

#[test]
fn distances_are_between_the_true_trimmed_faces() {
    let ring = model(ring());
    let point = |at| Subject::Point { at, exact: true };
    assert_reads(&[face(&ring, 5), face(&ring, 7)], "Between them", &[("Distance", &[15.0])]);
    assert_reads(
        &[face(&ring, 1), face(&ring, 3)],
        "Between them",
        &[("Distance", &[8.0]), ("Angle", &[0.0])],
    );
    assert_reads(
        &[point(dvec3(30.0, 40.0, 3.0)), face(&ring, 7)],
        "Between them",
        &[("Distance", &[30.0]), ("To the centre", &[50.0])],
    );
    // Above the hole, the nearest point of the top is on the hole's rim.
    assert_reads(
        &[point(dvec3(0.6, 0.8, 11.0)), face(&ring, 1)],
        "Between them",
        &[("Distance", &[5.0]), ("Perpendicular", &[3.0])],
    );
}

#[test]
fn curves_give_lengths_angles_and_centres() {
    let records =
        ["110,0,0,0,3,4,0;", "110,0,0,2,9,0,2;", "100,0,20,0,22,0,20,2;", "100,0,20,30,25,30,25,30;"];
    let curves = model(document(&records));
    let [slope, level, arc, circle] = [1, 3, 5, 7].map(|pointer| curve(&curves, pointer, DVec3::ZERO));
    assert_reads(
        std::slice::from_ref(&arc),
        "Arc",
        &[("Radius", &[2.0]), ("Length", &[PI]), ("Arc angle", &[PI / 2.0])],
    );
    assert_reads(&[slope, level], "Between them", &[("Distance", &[2.0]), ("Angle", &[4.0_f64.atan2(3.0)])]);
    assert_eq!(
        report(&[arc.clone(), circle.clone()], &Progress::default()).unwrap().groups[0].1[0].name,
        "Between centres"
    );
    assert_reads(&[arc, circle], "Between them", &[("Distance", &[23.0]), ("Between centres", &[30.0])]);
}

#[test]
fn a_polyline_is_measured_side_by_side_and_an_ellipse_is_no_circle() {
    let curves = model(document(&[
        "form=11: 106,1,3,0,0,0,4,0,4,3;",
        "form=1: 104,0.01,0,0.0104,0,0,-1,0,10,0,10,0;",
    ]));
    assert_reads(
        &[curve(&curves, 1, dvec3(4.0, 2.0, 0.0))],
        "Line",
        &[("Length", &[3.0]), ("Whole curve", &[7.0])],
    );
    // Ramanujan's second formula is exact to rounding for so round an ellipse.
    let (a, b) = (10.0, 0.0104_f64.sqrt().recip());
    let h = ((a - b) / (a + b)).powi(2);
    let perimeter = PI * (a + b) * (1.0 + 3.0 * h / (10.0 + (4.0 - 3.0 * h).sqrt()));
    assert_reads(&[curve(&curves, 3, DVec3::X)], "Curve", &[("Length", &[perimeter])]);
}

fn section(model: &PlacedScene, origin: DVec3, normal: DVec3) -> (Section, SectionOutline) {
    let plane = Plane::new(origin, normal.normalize());
    let section =
        Section::new(std::slice::from_ref(model), &|_, _| true, plane, &Progress::default()).unwrap();
    let outline = section.outline(&Progress::default()).unwrap();
    (section, outline)
}

fn cap_area(section: &Section) -> f64 {
    let area =
        |item: &Item| if let crate::scene::Shape::Mesh(mesh) = &item.shape { mesh.area() } else { 0.0 };
    section.caps(&[None]).iter().map(area).sum()
}

#[test]
fn sections_have_their_true_area_and_length() {
    let ring = model(ring());
    let chord = 2.0 * (391.0_f64.sqrt() - 4.0);
    for (origin, normal, area, length) in [
        (dvec3(0.0, 0.0, 3.0), DVec3::Z, 375.0 * PI, Some(50.0 * PI)),
        // Along the top face, through the seams, off centre, and aslant.
        (dvec3(0.0, 0.0, 8.0), DVec3::Z, 375.0 * PI, Some(50.0 * PI)),
        (DVec3::ZERO, DVec3::Y, 240.0, Some(92.0)),
        (dvec3(3.0, 0.0, 0.0), DVec3::NEG_X, 8.0 * chord, Some(2.0 * chord + 32.0)),
        (dvec3(0.0, 0.0, 4.0), dvec3(0.1, 0.0, 1.0), 375.0 * PI * 1.01_f64.sqrt(), None),
        (dvec3(0.0, 0.0, 9.0), DVec3::Z, 0.0, Some(0.0)),
    ] {
        let (section, outline) = section(&ring, origin, normal);
        assert!((outline.area - area).abs() < 1e-4 && outline.exact, "{} is not {area}", outline.area);
        assert!(length.is_none_or(|length| (outline.length - length).abs() < 1e-4), "{}", outline.length);
        assert!((cap_area(&section) - area).abs() <= area * 0.05);
    }
}

#[test]
fn a_cut_nearly_along_a_tube_is_a_whole_ellipse() {
    let tube = model(document(&[&turned_line([(5, -60), (5, 60)])]));
    let (_, outline) = section(&tube, DVec3::ZERO, dvec3(3.0, 90.0_f64.sqrt(), 1.0));
    // The semi-axes are 5 and 50; the trapezium rule is exact to rounding for a periodic integrand.
    let speed = |step: i32| (f64::from(step) * PI / 500.0).sin_cos();
    let perimeter: f64 =
        (0..1000).map(speed).map(|(sin, cos)| (50.0 * sin).hypot(5.0 * cos) * PI / 500.0).sum();
    assert!((outline.length - perimeter).abs() < 1e-4, "{} is not {perimeter}", outline.length);
}

#[test]
fn a_lone_tube_is_cut_but_not_capped() {
    let (section, outline) = section(&model(document(&[&turned_line([(5, 0), (5, 8)])])), DVec3::Z, DVec3::Z);
    assert_eq!((cap_area(&section), outline.area), (0.0, 0.0));
    assert!((outline.length - 10.0 * PI).abs() < 1e-5);
}
