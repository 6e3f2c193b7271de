//! Integrals and searches on faces whose answers are known in closed form.

use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DQuat, DVec3, dvec3};

use super::{Moments, Probe, Region};
use crate::brep::{Brep, Precision};
use crate::geometry::{Analytic, AnalyticShape, Conic, Curve, Face, Loop, Plane, Surface};
use crate::progress::Progress;

fn region(face: &Face) -> Region {
    let brep = Brep::sew(&[face], Precision::new(30.0, 0.0), &Progress::default()).unwrap();
    Region::new(&brep, brep.faces.ids().next().unwrap()).unwrap()
}

fn analytic(shape: AnalyticShape) -> Surface {
    Surface::Analytic(Analytic { frame: DAffine3::IDENTITY, shape })
}

fn circle(centre: DVec3, radius: f64) -> Loop {
    Loop::of_model_curve(Curve::Conic(Conic::arc(centre, radius, [0.0, TAU])))
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-7, "{found} is not {expected}");
}

#[test]
fn a_torus_has_its_volume_and_inertia_wherever_it_lies() {
    let (major, minor) = (9.0, 2.0);
    let mut torus = region(&Face::untrimmed(analytic(AnalyticShape::Torus { major, minor })));
    let motion =
        DAffine3::from_rotation_translation(DQuat::from_scaled_axis(dvec3(0.3, 1.0, -0.6)), DVec3::X * 4.0);
    torus.transform(&(motion * DAffine3::from_scale(dvec3(1.0, -1.0, 1.0))));
    let (moments, volume) = (torus.moments(DVec3::ZERO), 2.0 * PI * PI * major * minor * minor);
    assert_close(moments.area, 4.0 * PI * PI * major * minor);
    assert_close(moments.volume, volume);
    assert!((moments.first / volume).abs_diff_eq(DVec3::X * 4.0, 1e-7));
    let (principal, axes) = moments.principal();
    assert_close(principal.x, volume * (major * major / 2.0 + 5.0 * minor * minor / 8.0));
    assert_close(principal.z, volume * (major * major + 3.0 * minor * minor / 4.0));
    assert_close(axes.z_axis.dot(motion.z_axis).abs(), 1.0);

    let direction = dvec3(2.0, -1.0, 2.0) / 3.0;
    let reach = 4.0 * direction.x + major * direction.cross(motion.z_axis).length() + minor;
    let near = DVec3::X * 4.0 + direction * 11.0;
    assert_close(Probe::new(&torus).furthest(direction, near).dot(direction), reach);
}

#[test]
fn faces_with_no_seam_are_integrated_up_to_a_pole_or_between_two_loops() {
    let rim = circle(DVec3::Z * 3.0, 4.0);
    let cap = region(&Face {
        directed: true,
        ..Face::trimmed(analytic(AnalyticShape::Sphere { radius: 5.0 }), vec![rim])
    });
    let moments = cap.moments(DVec3::Z * 3.0);
    assert_close(moments.area, TAU * 5.0 * 2.0);
    assert_close(moments.volume, PI * 4.0 * (15.0 - 2.0) / 3.0);
    let probe = Probe::new(&cap);
    assert!(
        probe
            .closest(dvec3(0.0, 2.8, 9.6), dvec3(0.0, 1.0, 4.9))
            .point
            .abs_diff_eq(dvec3(0.0, 1.4, 4.8), 1e-6)
    );
    assert!(
        probe
            .closest(dvec3(-9.0, 0.0, 0.0), dvec3(-4.0, 0.0, 3.0))
            .point
            .abs_diff_eq(dvec3(-4.0, 0.0, 3.0), 1e-6)
    );

    let rims = vec![circle(DVec3::ZERO, 3.0), circle(DVec3::Z * 7.0, 3.0)];
    let tube = region(&Face::trimmed(analytic(AnalyticShape::Cylinder { radius: 3.0 }), rims));
    assert_close(tube.moments(DVec3::ONE).area, TAU * 21.0);
}

#[test]
fn a_hole_is_no_part_of_a_face_however_near_its_rim_a_point_lies() {
    let loops = vec![circle(DVec3::ZERO, 10.0), circle(DVec3::X * 2.0, 3.0)];
    let washer = region(&Face::trimmed(Surface::Plane(Plane::new(DVec3::ZERO, DVec3::Z)), loops));
    let moments = washer.moments(DVec3::ZERO);
    assert_close(moments.area, 91.0 * PI);
    assert_close(moments.area_moment.x, -18.0 * PI);
    for (angle, radius) in (0..40).map(|n| (f64::from(n) * 0.37, if n % 2 == 0 { 2.999 } else { 3.001 })) {
        let at = |radius: f64| dvec3(2.0 + radius * angle.cos(), radius * angle.sin(), 0.0);
        let found = Probe::new(&washer).closest(at(radius) + DVec3::Z, at(radius)).point;
        assert!(found.abs_diff_eq(at(radius.max(3.0)), 1e-6), "{found}");
    }
}

#[test]
fn the_triangles_of_a_corner_have_its_moments() {
    let [o, x, y, z] = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z];
    let moments =
        Moments::of_triangles([[o, y, x], [o, x, z], [o, z, y], [x, y, z]].into_iter(), DVec3::NEG_ONE);
    assert_close(moments.volume, 1.0 / 6.0);
    assert_close(moments.first.y / moments.volume, 1.25);
    assert_close(moments.inertia().x_axis.x, 1.0 / 80.0);
    assert_close(moments.inertia().x_axis.y, 1.0 / 480.0);
}
