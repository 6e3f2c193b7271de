use glam::dvec3;

use super::*;
use crate::scene::Legend;

fn with_nodes(points: &[[f64; 3]]) -> (TestFile, Vec<i64>) {
    let mut model = TestFile::new();
    let nodes = points.iter().map(|&point| model.add(format!("134,{},0;", numbers(&[point])))).collect();
    (model, nodes)
}

#[test]
fn nodes_may_be_cylindrical_or_spherical() {
    let node = |form: i32, at: &str| {
        points(&scene_of(&[
            &format!("form={form}: 124,1,0,0,0,0,1,0,0,0,0,1,1;"),
            &format!("matrix=1: 134,{at},0;"),
        ]))[0]
    };
    assert!(node(11, "2,90,3").abs_diff_eq(dvec3(0.0, 2.0, 4.0), 1e-12));
    assert!(node(12, "2,90,180").abs_diff_eq(dvec3(-2.0, 0.0, 1.0), 1e-12));
}

#[test]
fn stacked_bricks_show_only_their_outside() {
    let level = |z: f64| [[0.0, 0.0, z], [0.0, 2.0, z], [1.0, 2.0, z], [1.0, 0.0, z]];
    let (mut model, nodes) = with_nodes(&[level(0.0), level(1.0), level(3.0)].concat());
    for brick in [&nodes[..8], &nodes[4..]] {
        model.add(format!("136,17,{};", counted(brick)));
    }
    let scene = model.scene();
    assert_near(area(&scene), 22.0);
    assert_near(closed_volume(&scene), 6.0);
}

#[test]
fn mid_side_nodes_lie_between_their_corners() {
    let ring =
        [[0.0; 3], [1.0, 0.0, 0.0], [2.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 2.0, 0.0], [0.0, 1.0, 0.0]];
    let upper = [[0.0, 0.0, 1.0], [1.0, 0.0, 1.0], [0.0, 1.0, 1.0], [0.0, 0.0, 2.0]];
    let (mut model, nodes) = with_nodes(&[&ring[..], &upper].concat());
    model.add(format!("136,13,{};", counted(&nodes)));
    assert_near(closed_volume(&model.scene()), 8.0 / 6.0);
}

#[test]
fn each_kind_of_result_colours_the_nodes() {
    let cases = [
        ("form=1: 146,0,0,0,1,3,1,1,10,2,3,20,3,5,-5;", [10.0, 20.0, -5.0]),
        ("138,1,0,3,1,1,3,4,0,9,9,9,2,3,0,0,2,9,9,9,3,5,0,0,0,9,9,9;", [5.0, 2.0, 0.0]),
        ("form=2: 148,0,0,0,1,1,1,1,7,2,1,0,1,0,1,7;", [7.0; 3]),
        // Pure tension, equal tension both ways, and tension against compression.
        ("form=17: 148,0,0,0,3,0,1,1,7,2,1,0,3,1,2,3,9,4,0,0,2,2,0,1,-1,0;", [4.0, 2.0, 3_f32.sqrt()]),
    ];
    for (results, wanted) in cases {
        let (mut model, nodes) = with_nodes(&[[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]);
        model.add(format!("136,2,{};", counted(&nodes)));
        model.add(results);
        let scene = model.scene();
        assert_eq!(mesh_of(&scene.parts[0].items[0]).unwrap().values, wanted);
        let Legend { min, max, .. } = scene.legend.unwrap();
        assert_eq!([min, max], [f32::min, f32::max].map(|pick| wanted.into_iter().reduce(pick).unwrap()));
    }
}
