use std::f64::consts::{PI, TAU};

use glam::dvec3;

use super::*;

#[test]
fn arcs_run_counterclockwise_and_equal_ends_make_a_circle() {
    assert_near(length(&scene_of(&["100,0,0,0,0,2,2,0;"])), 3.0 * PI);
    let circle = scene_of(&["100,5,1,1,3,1,3,1;"]);
    assert_near(length(&circle), 2.0 * TAU);
    assert_bounds(&circle, [-1.0, -1.0, 5.0], [3.0, 3.0, 5.0]);
}

#[test]
fn conics_keep_to_their_equations_in_any_position() {
    let cases: [([f64; 6], &str, f64); 4] = [
        ([1.0, 0.0, 4.0, 0.0, 0.0, -4.0], "2,0,2,0", 9.688_448),
        // The parabola y = x² from -1 to 1 is √5 + asinh(2) / 2 long.
        ([1.0, 0.0, 0.0, 0.0, -1.0, 0.0], "-1,1,1,1", 5_f64.sqrt() + 2_f64.asinh() / 2.0),
        // xy = 1 from x = 1 to 2.
        ([0.0, 1.0, 0.0, 0.0, 0.0, -1.0], "1,1,2,0.5", 1.132_090),
        ([1.0, 0.0, 1.0, -6.0, -8.0, 24.0], "4,4,3,5", PI / 2.0),
    ];
    for ([a, b, c, d, e, f], ends, wanted) in cases {
        let scene = scene_of(&[&format!("104,{a},{b},{c},{d},{e},{f},0,{ends};")]);
        assert_near(length(&scene), wanted);
        for DVec3 { x, y, .. } in points(&scene) {
            assert!((a * x * x + b * x * y + c * y * y + d * x + e * y + f).abs() < 1e-9);
        }
    }
}

#[test]
fn a_cubic_spline_counts_from_each_breakpoint() {
    let scene = scene_of(&["112,3,0,3,1,5,7,0,1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,0,0,0,0,0,0,0,0;"]);
    assert_bounds(&scene, [0.0; 3], [2.0, 4.0, 8.0]);
    assert!(points(&scene).iter().all(|p| (p.y - p.x * p.x).abs() + (p.z - p.x.powi(3)).abs() < 1e-12));
}

#[test]
fn a_nurbs_is_drawn_over_its_stated_range() {
    let w = 0.5_f64.sqrt();
    let scene = scene_of(&[&format!("126,2,2,0,0,0,0,0,0,0,4,4,4,1,{w},1,1,0,0,1,1,0,0,1,0,0,2,0,0,1;")]);
    assert_near(length(&scene), PI / 4.0);
}

#[test]
fn an_offset_circle_is_a_smaller_circle() {
    let scene = scene_of(&["status=00010000: 100,0,0,0,3,0,3,0;", "130,1,1,0,0,1,1,0,0,0,0,0,1,0,0;"]);
    assert_near(length(&scene), 2.0 * TAU);
}

#[test]
fn copious_data_are_points_or_lines_by_form() {
    assert_eq!(
        points(&scene_of(&["form=1: 106,1,2,7,1,2,3,4;"])),
        [dvec3(1.0, 2.0, 7.0), dvec3(3.0, 4.0, 7.0)]
    );
    assert_eq!(length(&scene_of(&["form=12: 106,2,3,0,0,0,3,0,0,3,4,0;"])), 7.0);
    assert_eq!(length(&scene_of(&["form=63: 106,1,3,0,0,0,3,0,3,4;"])), 12.0);
}

#[test]
fn an_entitys_own_matrix_acts_before_the_one_that_it_names() {
    let turn_then_move = [
        "124,1,0,0,10,0,1,0,0,0,0,1,0;",
        "matrix=1: 124,0,-1,0,0,1,0,0,0,0,0,1,0;",
        "matrix=3: 116,1,0,0,0;",
    ];
    assert_eq!(points(&scene_of(&turn_then_move)), [dvec3(10.0, 1.0, 0.0)]);
}

#[test]
fn a_composite_does_not_bridge_a_real_gap() {
    assert_eq!(length(&scene_of(&["110,0,0,0,1,0,0;", "110,5,0,0,7,0,0;", "102,2,1,3;"])), 3.0);
}

#[test]
fn endless_lines_and_planes_take_the_models_size() {
    let model = "110,0,0,0,6,8,0;";
    assert_bounds(&scene_of(&[model, "form=2: 110,3,4,0,3,4,0.1;"]), [0.0, 0.0, -5.0], [6.0, 8.0, 5.0]);
    assert_bounds(&scene_of(&[model, "form=1: 110,3,4,0,3,4,0.1;"]), [0.0; 3], [6.0, 8.0, 5.0]);
    let plane = scene_of(&[model, "108,0,0,2,4,0,0,0,0,0;"]);
    let square = plane.parts[0].items[1].shape.points();
    assert!(square.iter().all(|point| point.z == 2.0 && point.distance(dvec3(3.0, 4.0, 2.0)) < 5.0));
    assert!(square[0].distance(square[2]) > 5.0);
}

#[test]
fn a_fault_costs_only_its_entity() {
    let scene = scene_of(&[
        "110,0,0,0,1,0,0;",
        "102,1,3;",
        "110,0,0,0,1E308,0,0;",
        "126,99999999,3;",
        "110,0,x,0,1,0,0;",
    ]);
    assert_eq!(length(&scene), 1.0);
    assert_eq!(codes(&scene), [Code::UnusableGeometry; 3]);
}
