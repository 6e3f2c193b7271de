//! Parts whose figures follow from their dimensions.

use std::f64::consts::{FRAC_PI_2, PI};

use glam::{DAffine3, DVec3, dvec3};

use super::{ListedPart, PartsList};
use crate::iges::testing::{add, document};
use crate::iges::{Document, Unit};
use crate::measure::testing::{askew, bodies, prism, ring, turned, turned_line};
use crate::progress::Progress;

fn list(doc: &Document) -> PartsList {
    PartsList::new(bodies(doc), "part", &Progress::default()).unwrap()
}

fn turned_part(corners: &[(f64, f64)]) -> ListedPart {
    let mut doc = document(&[]);
    turned(&mut doc, corners, askew(1.0));
    list(&doc).parts.remove(0)
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-6, "{found} is not {expected}");
}

#[test]
fn a_ring_of_loose_splines_has_its_stock_mass_hole_and_wall() {
    let list = list(&ring());
    let [part] = &list.parts[..] else { panic!("{} parts", list.parts.len()) };
    assert!(part.stock.size.abs_diff_eq(dvec3(40.0, 40.0, 8.0), 1e-5), "{}", part.stock.size);
    assert_close(part.bar.unwrap().diameter, 40.0);
    let figures = list.figures(Unit::Millimetre, Some(2.0));
    assert_close(figures.mass(part).unwrap(), 6.0 * PI);
    assert_close(part.bulk.unwrap().principal_moments.z, 3000.0 * PI * (400.0 + 25.0) / 2.0);
    assert_eq!(figures.hole_groups(&part.holes)[0].callout, "Ø10 through, 8 deep");
    assert_close(part.wall.as_ref().unwrap().value, 8.0);
    assert!(part.inside_radius.is_none() && part.caveat().is_none());
}

#[test]
fn a_spline_cone_has_its_volume_though_its_tip_is_one_point() {
    let faces = [[(0, 4), (3, 0)], [(0, 0), (3, 0)]].map(turned_line);
    let part = list(&document(&faces.each_ref().map(String::as_str))).parts.remove(0);
    assert_close(part.bulk.unwrap().volume, 12.0 * PI);
    assert_close(part.area, 24.0 * PI);
}

#[test]
fn a_counterbore_a_countersink_and_a_groove_belong_to_one_hole() {
    let inside =
        [(5.0, 0.0), (3.0, 2.0), (3.0, 6.0), (4.0, 6.0), (4.0, 8.0), (3.0, 8.0), (3.0, 14.0), (6.0, 14.0)];
    let part = turned_part(&[&inside[..], &[(6.0, 20.0), (15.0, 20.0), (15.0, 0.0)]].concat());
    let [hole] = &part.holes[..] else { panic!("{:?}", part.holes) };
    let ([bore], [sink]) = (&hole.counterbores[..], &hole.countersinks[..]) else { panic!("{hole:?}") };
    let found = [hole.diameter, hole.depth, bore.diameter, bore.depth, sink.diameter, sink.angle];
    found.into_iter().zip([6.0, 20.0, 12.0, 6.0, 10.0, FRAC_PI_2]).for_each(|(a, b)| assert_close(a, b));
    assert!(hole.through && hole.position.abs_diff_eq(askew(1.0).transform_point3(DVec3::Y * 20.0), 1e-6));
}

#[test]
fn a_drilled_hole_is_as_deep_as_its_full_diameter() {
    let part = turned_part(&[(0.0, 0.0), (15.0, 0.0), (15.0, 20.0), (4.0, 20.0), (4.0, 8.0), (0.0, 5.6)]);
    let [hole] = &part.holes[..] else { panic!("{:?}", part.holes) };
    assert!(!hole.through && hole.countersinks.is_empty());
    assert_close(hole.depth, 12.0);
}

#[test]
fn a_ring_shaped_groove_is_no_hole_and_its_floor_is_the_thinnest_wall() {
    let groove = [(9.0, 10.0), (9.0, 1.5), (6.0, 1.5), (6.0, 10.0), (0.0, 10.0)];
    let part = turned_part(&[&[(0.0, 0.0), (15.0, 0.0), (15.0, 10.0)], &groove[..]].concat());
    assert!(part.holes.is_empty());
    assert_close(part.inside_radius.unwrap().value, 9.0);
    assert_close(part.wall.unwrap().value, 1.5);
}

#[test]
fn a_tapered_wall_is_measured_at_its_thin_end() {
    let mut doc = document(&[]);
    prism(&mut doc, &[(0.0, 0.0), (60.0, 0.0), (60.0, 2.0), (0.0, 5.0)], 30.0, askew(2.0));
    let part = list(&doc).parts.remove(0);
    assert!((part.wall.unwrap().value - 2.0).abs() < 0.01);
    assert!(part.bar.is_none() && part.stock.size.abs_diff_eq(dvec3(60.0, 30.0, 5.0), 1e-6));
}

#[test]
fn the_least_box_of_an_ellipsoid_lies_along_its_axes() {
    let mut doc = document(&[]);
    let matrix = crate::measure::testing::matrix(&mut doc, askew(3.0));
    add(&mut doc, &format!("matrix={matrix}: 168,9,5,2,0,0,0,1,0,0,0,0,1;"));
    let part = list(&doc).parts.remove(0);
    assert!(part.stock.size.abs_diff_eq(dvec3(18.0, 10.0, 4.0), 1e-3), "{}", part.stock.size);
    assert_close(part.bulk.unwrap().volume, 120.0 * PI);
}

#[test]
fn copies_are_one_part_and_a_mirror_image_is_another() {
    // A leaning prism on a scalene triangle has no plane of symmetry.
    let mut doc = document(&[]);
    let mirror = DAffine3::from_scale(dvec3(-1.0, 1.0, 1.0));
    for motion in [askew(1.0), askew(2.0) * mirror, askew(3.0)] {
        let profile = crate::measure::testing::polygon(&mut doc, &[(0.0, 0.0), (8.0, 0.0), (2.0, 5.0)]);
        let matrix = crate::measure::testing::matrix(&mut doc, motion);
        add(&mut doc, &format!("matrix={matrix}: 164,{profile},6,0.36,0.48,0.8;"));
    }
    // A square has no principal axes, and its mirror image is itself.
    for motion in [askew(4.0), askew(5.0) * mirror, askew(6.0)] {
        prism(&mut doc, &[(0.0, 0.0), (4.0, 0.0), (4.0, 4.0), (0.0, 4.0)], 9.0, motion);
    }
    assert_eq!(list(&doc).parts.iter().map(ListedPart::count).collect::<Vec<_>>(), [2, 1, 3]);
}

#[test]
fn instances_count_by_their_scale() {
    let list = list(&document(&[
        "status=00010000: 158,2,0,0,0;",
        "308,0,4Hball,1,1;",
        "408,3,10,0,0,1;",
        "408,3,20,0,0,2;",
        "408,3,30,0,0,1;",
    ]));
    let found: Vec<_> = list.parts.iter().map(|part| (&part.name[..], part.count())).collect();
    assert_eq!(found, [("ball", 2), ("ball (2)", 1)]);
    assert_close(list.parts[1].bulk.unwrap().volume, 256.0 * PI / 3.0);
}

#[test]
fn a_solid_whose_void_is_open_has_no_mass() {
    let list = list(&document(&[
        "status=00010000: 116,0,0,0;",
        "status=00010000: 196,1,9;",
        "status=00010000 form=1: 510,3,0,0;",
        "status=00010000 form=1: 514,1,5,1;",
        &format!("status=00010000: {}", turned_line([(2, 0), (2, 3)])),
        "status=00010000 form=1: 510,9,0,0;",
        "status=00010000 form=1: 514,1,11,1;",
        "186,7,1,1,13,0;",
    ]));
    assert_close(list.parts[0].area, 324.0 * PI);
    assert!(list.parts.iter().all(|part| part.bulk.is_none()));
}

#[test]
fn an_open_body_has_its_hole_but_no_mass() {
    let profiles = [[(5, 8), (20, 8)], [(5, 0), (5, 8)], [(20, 0), (20, 8)]].map(turned_line);
    let list = list(&document(&profiles.each_ref().map(String::as_str)));
    let part = &list.parts[0];
    assert_eq!(list.figures(Unit::Millimetre, Some(1.0)).mass(part), None);
    assert_close(part.area, 775.0 * PI);
    assert_close(part.holes[0].diameter, 10.0);
    assert!(
        part.holes.len() == 1 && part.wall.is_none() && part.caveat().unwrap().contains("open along 2 edges")
    );
}
