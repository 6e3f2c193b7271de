use std::f64::consts::{PI, TAU};

use super::*;

/// A 4 by 4 square in the XY plane whose parameters run from 0 to 1.
fn square() -> (TestFile, i64) {
    let mut model = TestFile::new();
    let surface = model.quad([[0.0; 3], [4.0, 0.0, 0.0], [4.0, 4.0, 0.0], [0.0, 4.0, 0.0]]);
    (model, surface)
}

fn rectangle([x0, y0]: [f64; 2], [x1, y1]: [f64; 2]) -> [[f64; 3]; 4] {
    [[x0, y0, 0.0], [x1, y0, 0.0], [x1, y1, 0.0], [x0, y1, 0.0]]
}

#[test]
fn either_space_alone_is_enough() {
    for (in_parameters, in_model) in [(1, 0), (0, 1), (1, 1)] {
        let (mut model, surface) = square();
        let outer = [model.circle([0.5, 0.5, 0.0], 0.5), model.circle([2.0, 2.0, 0.0], 2.0)];
        let hole = [model.circle([0.5, 0.5, 0.0], 0.25), model.circle([2.0, 2.0, 0.0], 1.0)];
        model.trimmed(surface, &[outer, hole].map(|[b, c]| [b * in_parameters, c * in_model]));
        let scene = model.scene();
        assert_near(area(&scene), 3.0 * PI);
        assert_eq!(codes(&scene), []);
    }
}

#[test]
fn a_hole_may_be_cut_from_the_whole_domain() {
    let (mut model, surface) = square();
    let hole = model.circle([0.5, 0.5, 0.0], 0.25);
    let hole = model.add(format!("142,0,{surface},{hole},0,1;"));
    model.add(format!("144,{surface},0,1,0,{hole};"));
    assert_near(area(&model.scene()), 16.0 - PI);
}

#[test]
fn a_wrong_parameter_trim_yields_to_the_model_curve() {
    let (mut model, surface) = square();
    let both = [model.circle([0.2, 0.2, 0.0], 0.1), model.circle([2.0, 2.0, 0.0], 1.0)];
    model.trimmed(surface, &[both]);
    let scene = model.scene();
    assert_near(area(&scene), PI);
    assert_eq!(codes(&scene), [Code::FaceRepaired]);
}

#[test]
fn a_model_curve_off_the_surface_yields_to_the_parameter_trim() {
    let (mut model, surface) = square();
    let both = [model.circle([0.5, 0.5, 0.0], 0.25), model.circle([2.0, 2.0, 9.0], 2.0)];
    model.trimmed(surface, &[both]);
    assert_near(area(&model.scene()), PI);
}

#[test]
fn shuffled_reversed_and_missing_pieces_are_mended() {
    let [a, b, c, d] = rectangle([0.25, 0.25], [0.75, 1.0]);
    for sides in [&[[a, b], [d, a], [c, b], [c, d]][..], &[[a, b], [b, c], [c, d]]] {
        let (mut model, surface) = square();
        let pieces: Vec<i64> = sides.iter().map(|&[from, to]| model.line(from, to)).collect();
        let outline = model.composite(&pieces);
        model.trimmed(surface, &[[outline, 0]]);
        let scene = model.scene();
        assert_near(area(&scene), 6.0);
        assert_eq!(codes(&scene), [Code::FaceRepaired]);
    }
}

#[test]
fn loops_may_touch_or_cross() {
    let (mut model, surface) = square();
    let loops = [rectangle([0.0; 2], [1.0; 2]), rectangle([0.0, 0.25], [0.5, 0.5])]
        .map(|corners| [model.polygon(&corners), 0]);
    model.trimmed(surface, &loops);
    assert_near(area(&model.scene()), 14.0);

    let (mut model, surface) = square();
    let bow_tie = model.polygon(&[[0.0; 3], [1.0, 1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.5, 0.0]]);
    model.trimmed(surface, &[[bow_tie, 0]]);
    let scene = model.scene();
    assert_near(area(&scene), 16.0 * (1.0 / 12.0 + 1.0 / 3.0));
    assert_eq!(codes(&scene), [Code::FaceRepaired]);
}

#[test]
fn a_trim_may_cross_the_seam() {
    let mut model = TestFile::new();
    let surface = model.cylinder(2.0, 4.0);
    let outline = model.polygon(&rectangle([0.25, -1.0], [0.75, 0.5]));
    model.trimmed(surface, &[[outline, 0]]);
    assert_near(area(&model.scene()), 2.0 * 2.0 * 1.5);
}

#[test]
fn two_circles_bound_a_band_with_no_seam_edge() {
    let mut model = TestFile::new();
    let surface = model.cylinder(2.0, 4.0);
    let loops = [1.0, 2.5].map(|z| [0, model.circle([0.0, 0.0, z], 2.0)]);
    model.trimmed(surface, &loops);
    let scene = model.scene();
    assert_near(area(&scene), 2.0 * TAU * 1.5);
    assert_eq!(crate::scene::mass_properties(&scene).faces, 1);
}

#[test]
fn a_boundarys_sense_chooses_the_cap_of_a_sphere() {
    for (sense, height) in [(1, 1.0), (2, 3.0)] {
        let rim = 3_f64.sqrt();
        let circle = format!("100,1,0,0,{rim},0,{rim},0;");
        let scene = scene_of(&[
            "116,0,0,0,0;",
            "196,1,2;",
            &circle,
            &format!("141,0,1,3,1,5,{sense},0;"),
            "143,0,3,1,7;",
        ]);
        assert_near(area(&scene), TAU * 2.0 * height);
    }
}

#[test]
fn degrees_given_for_radians_are_noticed() {
    let mut model = TestFile::new();
    let surface = model.cylinder(2.0, 4.0);
    let parameters = model.polygon(&rectangle([0.0, 0.0], [1.0, 180.0]));
    let (low, high) = (model.add("100,0,0,0,2,0,-2,0;"), model.add("100,4,0,0,2,0,-2,0;"));
    let [left, right] = [-2.0, 2.0].map(|x| model.line([x, 0.0, 0.0], [x, 0.0, 4.0]));
    let outline = model.composite(&[low, left, high, right]);
    model.trimmed(surface, &[[parameters, outline]]);
    assert_near(area(&model.scene()), 8.0 * PI);
}

#[test]
fn parameter_ranges_may_differ_a_millionfold() {
    let w = 0.5_f64.sqrt();
    let mut model = TestFile::new();
    let net = "2,0,0,2,2,0,0,2,0,2,0,3,2,2,3,0,2,3";
    let surface = model.add(format!(
        "128,2,1,2,1,0,0,0,0,0,0,0,0,1E3,1E3,1E3,0,0,1E-4,1E-4,1,{w},1,1,{w},1,{net},0,1E3,0,1E-4;"
    ));
    let outline = model.polygon(&rectangle([0.0, 0.0], [500.0, 1e-4]));
    model.trimmed(surface, &[[outline, 0]]);
    assert_near(area(&model.scene()), 1.5 * PI);
}

#[test]
fn a_sliver_narrower_than_the_tolerance_is_kept() {
    let mut model = TestFile::new();
    let surface = model.cylinder(2.0, 1.0);
    let outline = model.polygon(&rectangle([0.5, 0.0], [0.5001, 1.0]));
    model.trimmed(surface, &[[outline, 0]]);
    assert_near(area(&model.scene()), 2e-4);
}

#[test]
fn a_face_with_no_area_is_drawn_as_its_outline_and_listed() {
    let (mut model, surface) = square();
    let outline = model.polygon(&[[0.0; 3], [1.0, 0.0, 0.0]]);
    model.trimmed(surface, &[[outline, 0]]);
    let scene = model.scene();
    assert_eq!(codes(&scene), [Code::FaceNotMeshed]);
    assert_bounds(&scene, [0.0; 3], [4.0, 0.0, 0.0]);
}

#[test]
fn a_spheres_trim_may_count_from_another_turn_and_skip_the_poles() {
    let mut model = TestFile::new();
    let (axis, profile) = (model.line([0.0; 3], [0.0, 1.0, 0.0]), model.add("100,0,0,0,0,-2,0,2;"));
    let surface = model.add(format!("120,{axis},{profile},0,{TAU};"));
    let [south, north] = [-PI / 2.0, PI / 2.0];
    let seams =
        [model.line([north, TAU, 0.0], [south, TAU, 0.0]), model.line([south, 0.0, 0.0], [north, 0.0, 0.0])];
    let outline = model.composite(&seams);
    model.trimmed(surface, &[[outline, 0]]);
    assert_near(closed_volume(&model.scene()), 32.0 / 3.0 * PI);
}

#[test]
fn a_trim_stops_at_a_cones_apex() {
    let mut model = TestFile(testing::document(&["116,0,0,0,0;", "123,0,0,1;", "194,1,3,1,45;"]));
    let outline = model.polygon(&rectangle([0.0, -2_f64.sqrt()], [360.0, 0.0]));
    model.trimmed(5, &[[outline, 0]]);
    assert_near(area(&model.scene()), PI * 2_f64.sqrt());
}

#[test]
fn a_strip_narrower_than_the_tolerance_takes_each_corner_from_its_own_edge() {
    let (mut model, surface) = square();
    let [a, b, c, d] = rectangle([0.0; 2], [4.0, CHORD]);
    let both = [model.polygon(&rectangle([0.0; 2], [1.0, CHORD / 4.0])), model.polygon(&[c, d, a, b])];
    model.trimmed(surface, &[both]);
    assert_near(area(&model.scene()), 4.0 * CHORD);
}

#[test]
fn trims_that_differ_only_between_their_ends_and_middles_are_told_apart() {
    let (mut model, surface) = square();
    let parameters = model.polygon(&rectangle([0.0; 2], [1.0, 0.5]));
    let zigzag = model.add("form=11: 106,1,9,0,0,0,1,1,2,0,4,0,4,2,3,2,2,2,0,2,0,0;");
    model.trimmed(surface, &[[parameters, zigzag]]);
    assert_near(area(&model.scene()), 7.0);
}

#[test]
fn ranges_that_are_written_corner_by_corner_are_the_whole_surface() {
    let net = "-1,-1,2,2,0,0,5,5,1,1,1,1,0,0,0,3,0,0,0,2,0,3,2,0";
    assert_near(area(&scene_of(&[&format!("128,1,1,1,1,0,0,1,0,0,{net},-1,0,2,5;")])), 6.0);
}

#[test]
fn a_loop_round_a_blunt_tip_keeps_the_side_that_it_does_not_run_along() {
    // Half a cone, whose rounded numbers leave a small hole at the tip.
    let mut model = TestFile::new();
    let tip = [0.05, 0.0, 2.0];
    let (axis, slant) = (model.line([0.0; 3], [0.0, 0.0, 1.0]), model.line([2.0, 0.0, 0.0], tip));
    let cone = model.add(format!("120,{axis},{slant},0,{};", std::f64::consts::TAU));
    let base = model.add("100,0,0,0,2,0,-2,0;");
    let (up, down) = (model.line([-2.0, 0.0, 0.0], [0.05, -0.001, 2.0]), model.line(tip, [2.0, 0.0, 0.0]));
    let outline = model.composite(&[base, up, down]);
    model.trimmed(cone, &[[0, outline]]);
    let scene = model.scene();
    assert!(scene.bounds.min.y > -0.2 && scene.bounds.max.y > 1.99, "{:?}", scene.bounds);
    assert!(codes(&scene).contains(&Code::FaceRepaired));
}
