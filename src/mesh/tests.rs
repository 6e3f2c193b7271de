use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DQuat, DVec3};
use rustc_hash::FxHashMap;

use super::{Mesh, Mesher, PointBudget, position_key};
use crate::brep::testing::{block, known_solid, precision_for, shaken};
use crate::geometry::{
    Analytic, AnalyticShape, Conic, Curve, Face, Loop, Plane, Span, StatedEdge, Surface, Tolerance, Trim,
    TrimSpace,
};
use crate::progress::Progress;

const FINE: Tolerance = Tolerance { chord: 5e-4, angle: 0.2 };

fn meshes(faces: &[Face], tolerance: Tolerance) -> Vec<Mesh> {
    let mesher = Mesher { tolerance, budget: &PointBudget::new(usize::MAX), progress: &Progress::default() };
    let meshed = mesher.body(&faces.iter().collect::<Vec<_>>(), precision_for(faces), &|_, _| ()).unwrap();
    meshed.into_iter().map(|face| face.mesh).collect()
}

/// The volume and the Euler characteristic, after checking that each side of a triangle meets just one other.
#[track_caller]
fn closed_volume(meshes: &[Mesh]) -> (f64, i64) {
    let (mut sides, mut vertices) = (FxHashMap::<_, u32>::default(), FxHashMap::default());
    let triangles = || meshes.iter().flat_map(Mesh::corners);
    for [a, b, c] in triangles().map(|corners| corners.map(position_key)) {
        for side in [[a, b], [b, c], [c, a]] {
            *sides.entry(side).or_default() += 1;
            vertices.insert(side[0], ());
        }
    }
    assert!(sides.iter().all(|(&[a, b], count)| sides.get(&[b, a]) == Some(count)), "open edges");
    assert!(meshes.iter().all(|mesh| mesh.closed));
    let origin = meshes[0].positions[0];
    let volume = triangles().map(|[a, b, c]| (a - origin).dot((b - origin).cross(c - origin)) / 6.0).sum();
    (volume, vertices.len() as i64 - triangles().count() as i64 / 2)
}

#[test]
fn a_solid_is_closed_outward_and_has_the_same_edges_at_every_tolerance() {
    for seed in 0..24 {
        let solid = known_solid(seed);
        let faces = shaken(&solid.faces, seed, 1e-5);
        let area: f64 = meshes(&faces, FINE).iter().map(Mesh::area).sum();
        let kinds_at = |(chord, angle)| {
            let meshes = meshes(&faces, Tolerance { chord, angle });
            let (volume, characteristic) = closed_volume(&meshes);
            assert!(
                volume > 0.0 && (volume - solid.volume).abs() <= area * chord,
                "seed {seed}, chord {chord}"
            );
            assert_eq!(characteristic, 2 - 2 * solid.genus, "seed {seed}, chord {chord}");
            meshes
                .iter()
                .map(|mesh| mesh.edges.iter().map(|edge| edge.kind).collect())
                .collect::<Vec<Vec<_>>>()
        };
        let kinds = [(1e-3, 0.2), (6e-3, 0.26), (0.1, 0.7)].map(kinds_at);
        assert!(kinds.iter().all(|each| *each == kinds[0]), "seed {seed}");
    }
}

#[test]
fn shells_in_shells_are_voids_and_solids_in_turn() {
    let faces: Vec<Face> = [5.0, 3.0, 1.0]
        .iter()
        .flat_map(|&size| block(DVec3::splat(-size / 2.0), DVec3::splat(size)))
        .collect();
    let (volume, _) = closed_volume(&meshes(&shaken(&faces, 3, 0.0), FINE));
    assert!((volume - (125.0 - 27.0 + 1.0)).abs() < 1e-9);
}

/// A loop of one stated edge: a circle about the z axis, counterclockwise if `forward`.
fn rim(name: u32, height: f64, radius: f64, forward: bool) -> Loop {
    let mut span = Span::whole(Curve::Conic(Conic::arc(DVec3::Z * height, radius, [0.0, TAU])));
    if !forward {
        span.reverse();
    }
    let (vertices, edge) = (Some([span.start(); 2]), Some(StatedEdge { name: [0, name], forward }));
    Loop {
        trims: vec![Trim { model: vec![span], vertices, edge, ..Trim::default() }],
        preferred: TrimSpace::Model,
    }
}

fn directed(surface: Surface, loops: Vec<Loop>) -> Face {
    Face { directed: true, ..Face::trimmed(surface, loops) }
}

fn disc(name: u32, height: f64, radius: f64) -> Face {
    directed(Surface::Plane(Plane::new(DVec3::Z * height, DVec3::Z)), vec![rim(name, height, radius, true)])
}

#[test]
fn the_direction_of_a_loop_tells_which_side_of_a_ball_is_kept() {
    // With the cut round a pole, beside both, through one, and across the seam; and through both on the equator.
    for (height, tilt) in [(0.6, 0.0), (0.6, 1.3), (0.6, 0.6_f64.acos()), (0.6, -1.6), (0.0, PI / 2.0)] {
        let (radius, depth) = ((1.0_f64 - height * height).sqrt(), 1.0 - height);
        let cap = PI * depth * depth * (3.0 - depth) / 3.0;
        for (keeps_cap, wanted) in [(true, cap), (false, 4.0 / 3.0 * PI - cap)] {
            let frame = DAffine3::from_quat(DQuat::from_rotation_y(tilt));
            let ball = Surface::Analytic(Analytic { frame, shape: AnalyticShape::Sphere { radius: 1.0 } });
            let faces = [directed(ball, vec![rim(0, height, radius, keeps_cap)]), disc(0, height, radius)];
            let (volume, _) = closed_volume(&meshes(&faces, FINE));
            assert!((volume - wanted).abs() < 0.01, "tilt {tilt}: {volume} is not {wanted}");
        }
    }
}

#[test]
fn a_ball_whose_only_loop_is_a_point_is_whole() {
    let ball = Analytic { frame: DAffine3::IDENTITY, shape: AnalyticShape::Sphere { radius: 1.0 } };
    let point = Loop { trims: Vec::new(), preferred: TrimSpace::Model };
    let (volume, _) = closed_volume(&meshes(&[directed(Surface::Analytic(ball), vec![point])], FINE));
    assert!((volume - 4.0 / 3.0 * PI).abs() < 0.01);
}

#[test]
fn a_face_with_no_seam_edge_is_cut_open_without_a_crack() {
    let tube = Analytic { frame: DAffine3::IDENTITY, shape: AnalyticShape::Cylinder { radius: 1.0 } };
    let wall = directed(Surface::Analytic(tube), vec![rim(0, 0.0, 1.0, true), rim(1, 2.0, 1.0, false)]);
    let (volume, characteristic) =
        closed_volume(&meshes(&[wall, disc(0, 0.0, 1.0), disc(1, 2.0, 1.0)], FINE));
    assert!((volume - TAU).abs() < 0.01 && characteristic == 2);
}
