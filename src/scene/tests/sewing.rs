use std::f64::consts::PI;

use glam::dvec3;

use super::*;
use crate::iges::testing::id;
use crate::scene::mass_properties;

#[test]
fn loose_faces_are_sewn_and_turned_outward() {
    let mut model = TestFile::new();
    model.cube([1.0, 2.0, 3.0], 2.0);
    let scene = model.scene();
    assert_near(closed_volume(&scene), 8.0);
    let mass = mass_properties(&scene);
    assert_eq!((mass.area, mass.open_edges, mass.faces), (24.0, 0, 6));
    assert!(mass.centre.unwrap().abs_diff_eq(dvec3(2.0, 3.0, 4.0), 1e-12));
}

#[test]
fn a_missing_face_leaves_open_edges_and_no_volume() {
    let mut model = TestFile::new();
    let faces = model.cube([0.0; 3], 2.0);
    model.0.remove(id(faces[0]));
    let mass = mass_properties(&model.scene());
    assert_eq!((mass.open_edges, mass.volume, mass.centre), (4, 0.0, None));
}

#[test]
fn one_edge_meets_two_across_a_small_gap() {
    let mut model = TestFile::new();
    let faces = model.cube([0.0; 3], 2.0);
    model.0.remove(id(faces[5]));
    for [from, to] in [[0.0, 0.7], [0.7, 2.0]] {
        model.quad([[from, 0.0, 2.0003], [to, 0.0, 2.0003], [to, 2.0, 2.0003], [from, 2.0, 2.0003]]);
    }
    assert_near(closed_volume(&model.scene()), 8.0);
}

#[test]
fn circles_that_start_elsewhere_are_sewn() {
    let mut model = TestFile::new();
    model.cylinder(2.0, 3.0);
    for z in [0, 3] {
        let rim = model.add(format!("100,{z},0,0,-1.2,1.6,-1.2,1.6;"));
        model.add(format!("form=1: 108,0,0,1,{z},{rim},0,0,0,0;"));
    }
    let scene = model.scene();
    assert_near(closed_volume(&scene), 12.0 * PI);
    assert!((mass_properties(&scene).volume / (12.0 * PI) - 1.0).abs() < 1e-4);
}

#[test]
fn a_cavity_faces_inward() {
    let mut model = TestFile::new();
    model.cube([0.0; 3], 3.0);
    model.cube([1.0; 3], 1.0);
    assert_near(closed_volume(&model.scene()), 26.0);
}

#[test]
fn solids_that_touch_stay_closed() {
    let mut model = TestFile::new();
    model.cube([0.0; 3], 1.0);
    model.cube([1.0, 0.0, 0.0], 1.0);
    assert_near(closed_volume(&model.scene()), 2.0);
}

#[test]
fn a_mirrored_instance_still_faces_outward() {
    let mut model = TestFile::new();
    let faces = model.cube([1.0; 3], 2.0);
    let definition = model.add(format!("308,0,1HA,{};", counted(&faces)));
    let mirror = model.add("form=1: 124,-1,0,0,0,0,1,0,0,0,0,1,0;");
    model.add(format!("matrix={mirror}: 408,{definition},0,0,0,1;"));
    let scene = model.scene();
    assert_near(closed_volume(&scene), 8.0);
    assert!(mass_properties(&scene).centre.unwrap().abs_diff_eq(dvec3(-2.0, 2.0, 2.0), 1e-12));
}

#[test]
fn output_is_the_same_on_one_thread_or_many() {
    let doc = Document::read(include_bytes!("../../../samples/bracket.igs").to_vec()).unwrap();
    let on = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        triangles(
            &pool.install(|| crate::scene::build(&doc, &Options::default(), &Progress::default())).unwrap(),
        )
    };
    assert!(on(1) == on(5));
}

#[test]
fn loops_that_are_one_curve_each_are_sewn_corner_to_corner() {
    let mut model = TestFile::new();
    for (n, surface) in model.cube([0.0; 3], 2.0).into_iter().enumerate() {
        let mut corners = ["0,0", "1,0", "1,1", "0,1"];
        corners.rotate_left(n % 4);
        let outline = model.add(format!("form=63: 106,1,4,0,{};", corners.join(",")));
        model.trimmed(surface, &[[outline, 0]]);
    }
    assert_near(closed_volume(&model.scene()), 8.0);
}

#[test]
fn a_gap_is_closed_up_to_a_thousandth_of_the_body() {
    let open_edges = |ends: f64, middle: f64| {
        let mut model = TestFile::new();
        model.quad([[0.0; 3], [9.0, 0.0, 0.0], [9.0, -9.0, 0.0], [0.0, -9.0, 0.0]]);
        let net = format!("0,{ends},0,4.5,{middle},0,9,{ends},0,0,1,0,4.5,1,0,9,1,0");
        model.add(format!("128,2,1,2,1,0,0,1,0,0,0,0,0,1,1,1,0,0,1,1,1,1,1,1,1,1,{net},0,1,0,1;"));
        mass_properties(&model.scene()).open_edges
    };
    // The diagonal is 13.45, and a parabola goes half the way to its middle point.
    let gaps = [(0.0, 0.025), (0.012, 0.012), (0.0, 0.03), (0.015, 0.015)];
    assert_eq!(gaps.map(|(ends, middle)| open_edges(ends, middle)), [6, 6, 8, 8]);
}

#[test]
fn plates_that_lie_close_on_each_other_make_no_solid() {
    let mut model = TestFile::new();
    for z in [0.0, 1e-4] {
        model.quad([[0.0, 0.0, z], [3.0, 0.0, z], [3.0, 2.0, z], [0.0, 2.0, z]]);
    }
    let mass = mass_properties(&model.scene());
    assert_eq!((mass.open_edges, mass.volume), (8, 0.0));
}

#[test]
fn a_face_written_twice_is_named_and_not_counted() {
    let mut model = TestFile::new();
    let first = model.cube([0.0; 3], 2.0)[0];
    let twin = model.quad([[0.0; 3], [0.0, 0.0, 2.0], [0.0, 2.0, 2.0], [0.0, 2.0, 0.0]]);
    let scene = model.scene();
    let [finding] = &scene.findings[..] else { panic!("{:?}", scene.findings) };
    assert_eq!((finding.code, finding.entity), (Code::FaceDoubled, Some(id(twin))));
    assert!(finding.message.contains(&id(first).to_string()));
    let mass = mass_properties(&scene);
    assert_eq!((mass.area, mass.open_edges), (24.0, 0));
    assert_near(mass.volume, 8.0);
}

#[test]
fn a_part_that_its_writer_spread_over_subfigures_is_sewn() {
    let mut model = TestFile::new();
    let mut solids = Vec::new();
    for surface in model.cube([0.0; 3], 2.0) {
        let face = model.add(format!("510,{surface},0,0;"));
        let shell = model.add(format!("514,1,{face},1;"));
        solids.push(model.add(format!("186,{shell},1,0;")));
    }
    for some in [&solids[..2], &solids[2..]] {
        let definition = model.add(format!("308,0,1Hx,{};", counted(some)));
        model.add(format!("408,{definition},0,0,0,1;"));
    }
    assert_near(closed_volume(&model.scene()), 8.0);
}

#[test]
fn a_speck_of_a_face_at_the_tip_of_a_cone_is_left_out_with_a_warning() {
    let mut model = TestFile::new();
    let (axis, slant) =
        (model.line([0.0; 3], [0.0, 0.0, 1.0]), model.line([2.0, 0.0, 0.0], [1e-4, 0.0, 3.0]));
    model.add(format!("120,{axis},{slant},0,{};", 2.0 * PI));
    for (z, radius) in [(0.0, 2.0), (3.0, 1e-4)] {
        let rim = model.circle([0.0, 0.0, z], radius);
        model.add(format!("form=1: 108,0,0,1,{z},{rim},0,0,0,0;"));
    }
    let scene = model.scene();
    assert_near(closed_volume(&scene), 4.0 * PI);
    assert_eq!(codes(&scene), [Code::FaceRepaired]);
}
