use std::f64::consts::PI;

use super::*;

#[test]
fn each_primitive_has_its_volume_and_place() {
    let cases = [
        ("150,2,3,4,1,1,1;", 24.0, [1.0; 3], [3.0, 4.0, 5.0]),
        ("150,2,3,4,0,0,0,0,1,0,0,0,1;", 24.0, [-3.0, 0.0, 0.0], [0.0, 2.0, 4.0]),
        ("152,4,2,3,1;", 15.0, [0.0; 3], [4.0, 2.0, 3.0]),
        ("152,4,2,3,0;", 12.0, [0.0; 3], [4.0, 2.0, 3.0]),
        ("154,3,2,0,0,1,1,0,0;", 12.0 * PI, [0.0, -2.0, -1.0], [3.0, 2.0, 3.0]),
        ("156,3,2,1;", 7.0 * PI, [-2.0, -2.0, 0.0], [2.0, 2.0, 3.0]),
        ("156,3,2;", 4.0 * PI, [-2.0, -2.0, 0.0], [2.0, 2.0, 3.0]),
        ("158,1,5,0,0;", 4.0 / 3.0 * PI, [4.0, -1.0, -1.0], [6.0, 1.0, 1.0]),
        ("160,2,1;", 4.0 * PI * PI, [-3.0, -3.0, -1.0], [3.0, 3.0, 1.0]),
        ("168,3,2,1;", 8.0 * PI, [-3.0, -2.0, -1.0], [3.0, 2.0, 1.0]),
    ];
    for (record, volume, min, max) in cases {
        let scene = scene_of(&[record]);
        assert_near(closed_volume(&scene), volume);
        assert_bounds(&scene, min, max);
    }
}

#[test]
fn swept_solids_follow_pappus_and_cavalieri() {
    assert_near(closed_volume(&scene_of(&["110,2,0,0,2,0,3;", "162,1,0.25;"])), 3.0 * PI);
    assert_near(
        closed_volume(&scene_of(&["100,0,3,0,4,0,4,0;", "form=1: 162,1,0.5,0,0,0,0,1,0;"])),
        3.0 * PI * PI,
    );
    assert_near(closed_volume(&scene_of(&["100,0,0,0,2,0,2,0;", "164,1,5,0.6,0,0.8;"])), 16.0 * PI);
}

#[test]
fn boolean_trees_are_evaluated() {
    let tree =
        |items: &str| closed_volume(&scene_of(&["150,2,2,2;", "150,2,2,2,1,1,1;", &format!("180,{items};")]));
    assert_near(tree("3,-1,-3,1"), 15.0);
    assert_near(tree("3,-1,-3,2"), 1.0);
    assert_near(tree("3,-1,-3,3"), 7.0);
    assert_near(tree("7,-1,-3,1,-1,-3,2,3"), 14.0);
    assert_near(tree("5,-1,-3,3,-3,1"), 15.0);
}

#[test]
fn a_drilled_hole_has_normals_that_point_into_it() {
    let scene = scene_of(&["150,4,4,1,-2,-2,0;", "154,3,1,0,0,-1;", "180,3,-1,-3,3;"]);
    assert_near(closed_volume(&scene), 16.0 - PI);
    let mesh = mesh_of(&scene.parts[0].items[0]).unwrap();
    let wall = mesh
        .positions
        .iter()
        .zip(&mesh.normals)
        .filter(|(point, normal)| point.truncate().length() < 1.1 && normal.z.abs() < 0.5);
    let inward: Vec<bool> =
        wall.map(|(point, normal)| normal.as_dvec3().dot(point.with_z(0.0)) < -0.99).collect();
    assert!(!inward.is_empty() && !inward.contains(&false));
}

#[test]
fn a_selected_component_is_the_piece_at_its_point() {
    let halved = ["150,5,1,1;", "150,1,3,3,1,-1,-1;", "180,3,-1,-3,3;", "182,5,4,0.5,0.5;"];
    assert_near(closed_volume(&scene_of(&halved)), 3.0);
}

/// A 186 tetrahedron with three edges of length 3 along the axes.
fn tetrahedron(model: &mut TestFile) -> i64 {
    let corners = [[0.0; 3], [3.0, 0.0, 0.0], [0.0, 3.0, 0.0], [0.0, 0.0, 3.0]];
    let vertices = model.add(format!("form=1: 502,4,{};", numbers(&corners)));
    let pairs = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];
    let rows = pairs.map(|[a, b]| {
        format!("{},{vertices},{},{vertices},{}", model.line(corners[a], corners[b]), a + 1, b + 1)
    });
    let edges = model.add(format!("form=1: 504,6,{};", rows.join(",")));
    let faces = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]].map(|ring: [usize; 3]| {
        let [a, b, c] = ring.map(|corner| DVec3::from(corners[corner]));
        let point = model.add(format!("116,{},0;", numbers(&[a.into()])));
        let normal = model.add(format!("123,{};", numbers(&[(b - a).cross(c - a).into()])));
        let plane = model.add(format!("190,{point},{normal};"));
        let uses = [0, 1, 2].map(|n| {
            let (from, to) = (ring[n], ring[(n + 1) % 3]);
            let edge = pairs.iter().position(|pair| *pair == [from.min(to), from.max(to)]).unwrap();
            format!("0,{edges},{},{},0", edge + 1, u8::from(from < to))
        });
        let outline = model.add(format!("form=1: 508,3,{};", uses.join(",")));
        format!("{},1", model.add(format!("form=1: 510,{plane},1,1,{outline};")))
    });
    let shell = model.add(format!("form=1: 514,4,{};", faces.join(",")));
    model.add(format!("186,{shell},1,0;"))
}

#[test]
fn a_brep_is_closed_and_owns_its_faces() {
    let mut model = TestFile::new();
    let solid = tetrahedron(&mut model);
    let scene = model.scene();
    assert_near(closed_volume(&scene), 4.5);
    assert_eq!(scene.parts[0].items.iter().map(|item| item.owner.pointer()).collect::<Vec<_>>(), [solid; 4]);
}

#[test]
fn a_brep_may_be_an_operand() {
    let mut model = TestFile::new();
    let (solid, block) = (tetrahedron(&mut model), model.add("150,9,9,9,-1,-1,1;"));
    model.add(format!("form=1: 180,3,-{solid},-{block},2;"));
    assert_near(closed_volume(&model.scene()), 8.0 / 6.0);
}

#[test]
fn assemblies_and_solid_instances_place_their_items() {
    let scene = scene_of(&[
        "150,1,1,1;",
        "124,1,0,0,2,0,1,0,0,0,0,1,0;",
        "124,0,-1,0,0,1,0,0,0,0,0,1,0;",
        "184,2,1,1,0,3;",
        "matrix=5: 430,7;",
    ]);
    assert_near(closed_volume(&scene), 2.0);
    assert_bounds(&scene, [-1.0, 0.0, 0.0], [0.0, 3.0, 1.0]);
}

#[test]
fn a_tree_that_holds_itself_is_refused() {
    let scene = scene_of(&["150,1,1,1;", "180,3,-1,-3,1;", "430,3;"]);
    assert_eq!(codes(&scene), [Code::UnusableGeometry]);
}

#[test]
fn a_turned_and_mirrored_tree_leaves_no_skin_over_a_flush_cut() {
    let matrix = "form=1: 124,0.36,0.48,-0.8,7,-0.8,0.6,0,0,-0.48,-0.64,-0.6,0;";
    let scene = scene_of(&["150,3,3,1;", "150,1,1,1,1,1,0;", matrix, "matrix=5: 180,3,-1,-3,3;"]);
    assert_near(area(&scene), 32.0);
    assert_near(closed_volume(&scene), 8.0);
}
