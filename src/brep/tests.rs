use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3, dvec3};
use rustc_hash::FxHashSet;

use super::testing::{block, known_solid, polygon, precision_for, sewn, shaken};
use super::{Brep, Id, Precision};
use crate::geometry::{
    Composite, Conic, Curve, Face, Loop, Plane, Span, Surface, extruded_solid, revolved_solid,
};
use crate::progress::Progress;

const SEEDS: std::ops::Range<u64> = 0..60;

/// Vertices, edges, loops and faces.
fn counts(brep: &Brep) -> [usize; 4] {
    let used: FxHashSet<_> = brep.edges.ids().flat_map(|edge| brep.vertices_of(edge)).collect();
    [used.len(), brep.edges.len(), brep.loops.len(), brep.faces.len()]
}

/// How many faces each shell has, and whether it is closed.
fn shells(brep: &Brep) -> Vec<(usize, bool)> {
    let mut all: Vec<_> = brep.shells.iter().map(|shell| (shell.faces.len(), shell.closed)).collect();
    all.sort_unstable();
    all
}

fn cube(low: [f64; 3]) -> Vec<Face> {
    block(low.into(), DVec3::ONE)
}

#[test]
fn each_edge_of_a_closed_shell_is_used_once_each_way() {
    for seed in SEEDS {
        let faces = shaken(&known_solid(seed).faces, seed, 1e-5);
        let brep = sewn(&faces);
        assert_eq!(shells(&brep), [(faces.len(), true)], "seed {seed}");
        let mut uses = vec![[0; 2]; brep.edges.len()];
        for coedge in brep.coedges.iter() {
            let Some(edge) = coedge.edge else { continue };
            uses[edge.index()][usize::from(coedge.forward != brep.faces[coedge.face].reversed)] += 1;
            let [start, end] = brep.vertices_of(edge);
            assert_eq!(
                coedge.vertices,
                if coedge.forward { [start, end] } else { [end, start] },
                "seed {seed}"
            );
        }
        assert!(uses.iter().all(|&each| each == [1, 1]), "seed {seed}: {uses:?}");
        for each in brep.loops.iter() {
            let next = each.coedges.iter().cycle().skip(1);
            let joins = |(a, b)| brep.coedges[a].vertices[1] == brep.coedges[b].vertices[0];
            assert!(each.coedges.iter().zip(next).all(joins), "seed {seed}");
        }
    }
}

#[test]
fn eulers_formula_gives_the_genus() {
    for seed in SEEDS {
        let solid = known_solid(seed);
        let faces = shaken(&solid.faces, seed, 1e-5);
        let [vertices, edges, loops, faces] = counts(&sewn(&faces)).map(|count| count as i64);
        assert_eq!(vertices - edges + 2 * faces - loops, 2 - 2 * solid.genus, "seed {seed}");
    }
}

#[test]
fn topology_is_the_same_after_a_rigid_motion_and_in_any_order() {
    for seed in SEEDS {
        let faces = known_solid(seed).faces;
        let wanted = counts(&sewn(&faces));
        for shake in 0..3 {
            assert_eq!(counts(&sewn(&shaken(&faces, 100 * seed + shake, 0.0))), wanted, "seed {seed}");
        }
    }
}

#[test]
fn the_curve_of_an_edge_runs_between_its_vertices() {
    for seed in 0..12 {
        let faces = shaken(&known_solid(seed).faces, seed, 0.0);
        let brep = sewn(&faces);
        for edge in brep.edges.ids() {
            let (span, ends) = (brep.edge_curve(edge), brep.vertices_of(edge).map(|end| brep.vertices[end]));
            assert!(span.start().distance(ends[0]).max(span.end().distance(ends[1])) < 1e-5, "seed {seed}");
        }
    }
}

#[test]
fn bodies_that_only_touch_are_parted() {
    // Along a whole face, along an edge, and at a corner.
    for beside in [[1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [1.0, 1.0, 1.0]] {
        for seed in 0..10 {
            let faces = shaken(&[cube([0.0; 3]), cube(beside)].concat(), seed, 0.0);
            assert_eq!(shells(&sewn(&faces)), [(6, true); 2], "{beside:?}, seed {seed}");
        }
    }
}

#[test]
fn a_face_written_twice_is_set_aside() {
    for astray in [0.0, 1e-5] {
        let mut faces = shaken(&cube([0.0; 3]), 1, astray);
        faces.push(faces[2].clone());
        let brep = sewn(&faces);
        assert_eq!(shells(&brep), [(1, false), (6, true)]);
        let twins: Vec<_> = brep.faces.iter().map(|face| face.twin.map(Id::index)).collect();
        assert_eq!(twins, [None, None, None, None, None, None, Some(2)]);
        assert_eq!(brep.free_edges(), []);
    }
}

#[test]
fn the_halves_of_a_ball_have_the_same_edge_and_are_no_twins() {
    let half = |range| {
        let profile = Curve::Conic(Conic::arc(DVec3::ZERO, 1.0, range)).into_spans();
        revolved_solid(profile, DVec3::ZERO, DVec3::X, TAU).unwrap()
    };
    assert_eq!(shells(&sewn(&[half([0.0, PI / 2.0]), half([PI / 2.0, PI])].concat())), [(2, true)]);
}

#[test]
fn a_fin_does_not_open_the_body_that_it_stands_on() {
    let mut faces = cube([0.0; 3]);
    let outline = polygon(&[[1.0, 0.0], [2.0, 0.0], [2.0, 1.0], [1.0, 1.0]].map(DVec2::from));
    let outline = Loop::of_model_curve(Curve::Composite(Composite::new(outline).unwrap()));
    faces.insert(0, Face::trimmed(Surface::Plane(Plane::new(DVec3::ZERO, DVec3::Z)), vec![outline]));
    assert_eq!(shells(&sewn(&faces)), [(1, false), (6, true)]);
}

#[test]
fn a_gap_is_closed_within_reach_and_measured_beyond_it() {
    let mut faces = cube([0.0; 3]);
    faces[1].transform(&glam::DAffine3::from_translation(DVec3::Z * 0.01));
    let free = sewn(&faces).free_edges();
    assert_eq!(free.len(), 8);
    assert!(
        free.iter().all(|edge| edge.nearest.is_some_and(|(_, width)| (width - 0.01).abs() < 1e-9)),
        "{free:?}"
    );

    let wider = Precision { max_gap: 0.011, ..precision_for(&faces) };
    let brep = Brep::sew(&faces.iter().collect::<Vec<_>>(), wider, &Progress::default()).unwrap();
    assert_eq!(shells(&brep), [(6, true)]);
    assert!((brep.edges.iter().map(|edge| edge.gap).fold(0.0, f64::max) - 0.01).abs() < 1e-9);
}

#[test]
fn the_ends_of_a_tube_are_capped_with_rings_and_a_flat_sheet_is_left() {
    let wall = |radius| {
        let circle = Curve::Conic(Conic::arc(DVec3::ZERO, radius, [0.0, TAU])).into_spans();
        extruded_solid(circle, DVec3::Z).unwrap().remove(2)
    };
    let mut faces = vec![wall(1.0), wall(2.0), cube([5.0, 0.0, 3.0]).remove(0)];
    let caps: Vec<Face> = sewn(&faces).caps().into_iter().map(|(cap, _)| cap).collect();
    assert_eq!(caps.iter().map(|cap| cap.loops.len()).collect::<Vec<_>>(), [2, 2]);
    faces.extend(caps);
    assert_eq!(shells(&sewn(&faces)), [(1, false), (4, true)]);
}

#[test]
fn a_trim_that_goes_out_and_back_leaves_no_edge() {
    let mut faces = cube([0.0; 3]);
    let spike = [dvec3(1.0, 0.0, 0.0), dvec3(0.6, 0.4, 0.0)];
    let there_and_back = [spike, [spike[1], spike[0]]].map(|ends| Span::whole(Curve::Line(ends)));
    faces[0].loops[0].trims[0].model.splice(1..1, there_and_back);
    assert_eq!(counts(&sewn(&faces)), [8, 12, 6, 6]);
}

#[test]
fn a_slit_as_wide_as_the_strip_beside_it_is_not_pinched_shut() {
    // Two lengths of a wedge with a blunt edge, of which the second lacks that edge's face.
    let section = [[0.0, 0.0], [1.0, -0.0005], [1.0, 0.0005], [0.0, 0.5]].map(DVec2::from);
    let walls = |from: f64| {
        let mut faces = extruded_solid(polygon(&section), DVec3::Z).unwrap().split_off(2);
        faces.iter_mut().for_each(|face| face.transform(&glam::DAffine3::from_translation(DVec3::Z * from)));
        faces
    };
    let mut faces = [walls(0.0), walls(1.0)].concat();
    faces.remove(5);
    assert_eq!(counts(&sewn(&faces))[0], 12);
}

#[test]
fn a_bolt_a_plate_and_a_nut_that_fit_exactly_are_three_bodies() {
    // Profiles about the x axis, all with corners at radius 1.
    let bolt = [[-2.0, 0.0], [2.0, 0.0], [2.0, 2.0], [1.0, 2.0], [1.0, 1.0], [-2.0, 1.0]];
    let (plate, nut) = (
        [[0.0, 1.0], [1.0, 1.0], [1.0, 4.0], [0.0, 4.0]],
        [[-1.0, 1.0], [0.0, 1.0], [0.0, 3.0], [-1.0, 3.0]],
    );
    let turned = |profile: &[[f64; 2]]| {
        let corners: Vec<DVec2> = profile.iter().map(|&corner| corner.into()).collect();
        revolved_solid(polygon(&corners), DVec3::ZERO, DVec3::X, TAU).unwrap()
    };
    let faces = [turned(&plate), turned(&bolt), turned(&nut)].concat();
    for seed in 0..10 {
        assert_eq!(
            shells(&sewn(&shaken(&faces, seed, 0.0))),
            [(4, true), (4, true), (5, true)],
            "seed {seed}"
        );
    }
}

#[test]
fn circles_whose_ends_miss_by_rounding_are_joined_the_right_way_round() {
    let wall = |y: f64, sweep: f64, direction: DVec3| {
        let circle = Conic { y: DVec3::Y * y, ..Conic::arc(DVec3::ZERO, 1.0, [0.0, sweep]) };
        extruded_solid(Curve::Conic(circle).into_spans(), direction).unwrap().remove(2)
    };
    // They run opposite ways, and yet start meets start and end meets end.
    let faces = [wall(1.0, TAU - 1e-5, DVec3::Z), wall(-1.0, TAU + 1e-5, -DVec3::Z)];
    let brep = sewn(&faces);
    let outward = |face: &super::Face| {
        face.source.surface.normal(DVec2::ZERO).x * if face.reversed { -1.0 } else { 1.0 }
    };
    assert_eq!(shells(&brep), [(2, false)]);
    let [upper, lower] = [0, 1].map(|n| outward(&brep.faces[super::FaceId::new(n)]));
    assert!(upper * lower > 0.99);
}
