use std::f64::consts::FRAC_PI_2;

use glam::dvec3;

use super::*;

const DOT: [&str; 2] = ["116,1,0,0,0;", "308,0,3HDOT,1,1;"];

fn with_dot(records: &[&str]) -> Vec<DVec3> {
    points(&scene_of(&[&DOT, records].concat())).iter().map(|point| (point * 1e9).round() / 1e9).collect()
}

#[test]
fn an_instances_matrix_does_not_act_on_its_offset() {
    assert_eq!(
        with_dot(&["124,0,-1,0,0,1,0,0,0,0,0,1,7;", "matrix=5: 408,3,10,0,0,2;"]),
        [dvec3(10.0, 2.0, 7.0)]
    );
}

#[test]
fn nested_instances_multiply_and_share_one_part() {
    let scene =
        scene_of(&[DOT[0], DOT[1], "408,3,0,1,0,2;", "308,1,1HB,1,5;", "408,7,0,0,0,3;", "408,7,0,0,5;"]);
    assert_eq!(points(&scene), [dvec3(6.0, 3.0, 0.0), dvec3(2.0, 1.0, 5.0)]);
    assert_eq!(scene.parts.iter().map(|part| part.items.len()).sum::<usize>(), 1);
}

#[test]
fn a_rectangular_array_counts_up_each_column() {
    assert_eq!(with_dot(&["412,3,1,0,0,0,2,3,10,20,0,1,0,5;"]), [dvec3(11.0, 20.0, 0.0)]);
    assert_eq!(with_dot(&[&format!("412,3,2,0,0,1,2,1,10,20,{FRAC_PI_2},1,1,1;")]), [dvec3(2.0, 10.0, 1.0)]);
    assert_eq!(with_dot(&["412,3,1,0,0,0,2,3,10,20,0,0,0;"]).len(), 6);
}

#[test]
fn a_circular_array_leaves_out_its_dont_list() {
    let found = with_dot(&[&format!("414,3,4,0,0,0,5,0,{FRAC_PI_2},2,1,1,4;")]);
    assert_eq!(found, [dvec3(1.0, 5.0, 0.0), dvec3(-4.0, 0.0, 0.0)]);
}

#[test]
fn a_network_instance_scales_each_axis_and_shows_its_connect_points() {
    let scene = scene_of(&[
        "116,1,1,1,0;",
        "320,0,1HN,1,1,0,,0,0;",
        "132,9,9,9,0,0,0,,0,,0,0,0,0,7;",
        "420,3,10,0,0,2,3,,0,,0,1,5;",
    ]);
    assert_eq!(points(&scene), [DVec3::splat(9.0), dvec3(12.0, 3.0, 2.0)]);
}

#[test]
fn a_subfigure_inside_itself_is_drawn_once() {
    let scene = scene_of(&["116,1,0,0,0;", "308,0,1HA,2,1,5;", "408,3,1,0,0;", "408,3,0,0,0;"]);
    assert_eq!((points(&scene).len(), codes(&scene)), (1, vec![Code::NestingLimit]));
}

#[test]
fn a_doubling_chain_and_a_vast_array_are_refused() {
    let mut model = TestFile(testing::document(&DOT));
    let mut definition = 3;
    for _ in 0..80 {
        let copies = [0, 1].map(|x| model.add(format!("408,{definition},{x},0,0;")));
        definition = model.add(format!("308,1,1HA,{};", counted(&copies)));
    }
    model.add(format!("408,{definition},0,0,0;"));
    model.add("412,3,1,0,0,0,2000000000,2000000000,1,1,0,0,0;");
    model.add("408,3,0,0,0;");
    let scene = model.scene();
    assert_eq!((points(&scene).len(), codes(&scene)), (1, vec![Code::InstanceLimit; 2]));
}

#[test]
fn a_scaled_instance_keeps_the_tolerance() {
    let scene = scene_of(&["100,0,0,0,1,0,1,0;", "308,0,1HA,1,1;", "408,3,0,0,0,50;"]);
    assert!(points(&scene).windows(2).all(|pair| 50.0 - pair[0].midpoint(pair[1]).length() <= CHORD));
}

#[test]
fn external_references_come_in_their_own_units() {
    let folder = tempfile::tempdir().unwrap();
    let mut part =
        testing::document(&["116,0,2,0,0;", "116,1,0,0,0;", "308,0,1HA,1,3;", "form=12: 402,1,3HPIN,5;"]);
    part.set_global(Global::new(crate::iges::Unit::from_flag(10).unwrap()));
    std::fs::write(folder.path().join("part.igs"), part.to_bytes()).unwrap();
    let doc = testing::document(&[
        "form=1: 416,8Hpart.igs;",
        "416,8Hpart.igs,3HPIN;",
        "408,3,0,0,5;",
        "form=1: 416,8Hlost.igs;",
    ]);
    let options = Options { folder: Some(folder.path().into()), ..options() };
    let scene = crate::scene::build(&doc, &options, &Progress::default()).unwrap();
    assert_eq!(points(&scene), [dvec3(0.0, 20.0, 0.0), dvec3(10.0, 0.0, 5.0)]);
    assert_eq!(codes(&scene), [Code::ExternalReference]);
    assert!(scene.placed().all(|(_, item)| item.entity.pointer() == 1));
}
