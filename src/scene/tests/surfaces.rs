use std::f64::consts::{PI, TAU};

use super::*;

#[test]
fn a_ruled_surface_between_circles_is_a_frustum() {
    for form in [0, 1] {
        let scene =
            scene_of(&["100,0,0,0,4,0,4,0;", "100,4,0,0,1,0,1,0;", &format!("form={form}: 118,1,3,0,0;")]);
        assert_near(area(&scene), PI * 5.0 * 5.0);
    }
}

#[test]
fn the_direction_flag_turns_a_ruled_surfaces_second_rail() {
    assert_near(area(&scene_of(&["110,0,0,0,2,0,0;", "110,2,3,0,0,3,0;", "form=1: 118,1,3,1,0;"])), 6.0);
}

#[test]
fn a_half_circle_turns_into_a_closed_sphere() {
    let scene = scene_of(&["110,0,0,0,1,0,0;", "100,0,0,0,2,0,-2,0;", &format!("120,1,3,0,{TAU};")]);
    assert_near(area(&scene), 16.0 * PI);
    assert_near(closed_volume(&scene), 32.0 / 3.0 * PI);
    let mesh = mesh_of(&scene.parts[0].items[0]).unwrap();
    assert!(
        mesh.positions
            .iter()
            .zip(&mesh.normals)
            .all(|(point, normal)| normal.as_dvec3().abs_diff_eq(*point / 2.0, 1e-3))
    );
}

#[test]
fn a_revolution_is_right_handed() {
    let scene = scene_of(&["110,0,0,0,0,0,1;", "110,2,0,0,2,0,3;", &format!("120,1,3,0,{};", PI / 2.0)]);
    assert_bounds(&scene, [0.0; 3], [2.0, 2.0, 3.0]);
}

#[test]
fn a_tabulated_cylinder_ends_at_its_point() {
    let scene = scene_of(&["100,1,0,0,2,0,2,0;", "122,1,2,0,4;"]);
    assert_near(area(&scene), 12.0 * PI);
    assert_bounds(&scene, [-2.0, -2.0, 1.0], [2.0, 2.0, 4.0]);
}

#[test]
fn an_offset_surface_lies_on_its_indicators_side() {
    // The middle of the cylinder is at -x.
    for (indicator, radius) in [(-1, 2.5), (1, 1.5)] {
        let scene = scene_of(&["100,0,0,0,2,0,2,0;", "122,1,2,0,1;", &format!("140,{indicator},0,0,0.5,3;")]);
        assert_near(area(&scene), TAU * radius);
    }
}

#[test]
fn a_spline_surface_follows_its_coefficients() {
    let axis =
        |power: usize| (0..16).map(|n| if n == power { "1" } else { "0" }).collect::<Vec<_>>().join(",");
    let scene = scene_of(&[&format!("114,3,1,1,1,0,2,0,1,{},{},{};", axis(1), axis(4), axis(5))]);
    assert_bounds(&scene, [0.0; 3], [2.0, 1.0, 2.0]);
    assert!(points(&scene).iter().all(|p| (p.z - p.x * p.y).abs() < 1e-12));
}

#[test]
fn analytic_spheres_and_tori_are_closed() {
    let face = |surface: &str| scene_of(&["116,1,2,3,0;", "123,0,1,0;", surface, "form=1: 510,5,0,0;"]);
    assert_near(closed_volume(&face("196,1,2;")), 32.0 / 3.0 * PI);
    let torus = face("198,1,3,3,1;");
    assert_near(closed_volume(&torus), 6.0 * PI * PI);
    assert_bounds(&torus, [-3.0, 1.0, -1.0], [5.0, 3.0, 7.0]);
}

#[test]
fn a_bounded_plane_keeps_its_holes() {
    let scene = scene_of(&[
        "100,1,0,0,3,0,3,0;",
        "100,1,1,0,2,0,2,0;",
        "form=1: 108,0,0,1,1,1,0,0,0,0;",
        "form=-1: 108,0,0,1,1,3,0,0,0,0;",
        "form=9: 402,1,1,5,7;",
    ]);
    assert_near(area(&scene), 8.0 * PI);
    assert_eq!(scene.parts[0].items.len(), 1);
}

#[test]
fn flat_and_straight_regions_get_few_triangles() {
    let mut flat = TestFile::new();
    flat.quad([[0.0; 3], [9.0, 0.0, 0.0], [8.0, 5.0, 0.0], [0.0, 7.0, 0.0]]);
    assert_eq!(triangles(&flat.scene()).len(), 2);
    let mut tube = TestFile::new();
    tube.cylinder(1.0, 100.0);
    let fewest = 2.0 * PI / (1.0 - CHORD).acos();
    assert!((triangles(&tube.scene()).len() as f64) < 1.2 * fewest);
}

#[test]
fn bad_knots_and_weights_are_repaired_and_reported() {
    let scene = scene_of(&["128,1,1,1,1,0,0,0,0,0,0,1,0,1,0,0,1,1,1,0,1,1,0,0,0,2,0,0,0,3,0,2,3,0,0,1,0,1;"]);
    assert_near(area(&scene), 6.0);
    assert_eq!(codes(&scene), [Code::GeometryRepaired; 2]);
}

#[test]
fn a_flat_mesh_that_folds_back_keeps_its_facets() {
    let net = "0,0,0,3,0,0,1,0,0,0,1,0,3,1,0,1,1,0";
    assert_near(
        area(&scene_of(&[&format!("128,2,1,1,1,0,0,1,0,0,0,0,1,2,2,0,0,1,1,1,1,1,1,1,1,{net},0,2,0,1;")])),
        5.0,
    );
}
