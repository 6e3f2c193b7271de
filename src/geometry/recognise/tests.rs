use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DAffine3, DQuat, DVec3, dvec3};

use super::{Circle, CurveForm, FaceForm};
use crate::geometry::{Conic, Curve, Extrusion, OffsetSurface, Rail, Revolution, Surface};

fn motion() -> DAffine3 {
    DAffine3::from_rotation_translation(
        DQuat::from_scaled_axis(dvec3(0.3, -1.1, 0.6)),
        dvec3(40.0, -7.0, 12.0),
    )
}

/// A profile in the XY plane, turned about Y and then moved.
fn turned(profile: Curve, sweep: f64) -> Surface {
    let about = Revolution::about(DVec3::ZERO, DVec3::Y, profile, [0.0, sweep]);
    Surface::Revolution(Box::new(about)).transformed(&motion())
}

fn line(from: [f64; 2], to: [f64; 2]) -> Curve {
    Curve::Line([from, to].map(|[x, y]| dvec3(x, y, 0.0)))
}

fn arc(x: f64, radius: f64, range: [f64; 2]) -> Curve {
    Curve::Conic(Conic::arc(DVec3::X * x, radius, range))
}

/// With each coordinate off by up to `noise`.
fn as_spline(surface: &Surface, noise: f64) -> Surface {
    let (mut nurbs, mut random) =
        (surface.to_nurbs(surface.domain(), 0.0).unwrap().nurbs, fastrand::Rng::with_seed(3));
    for point in &mut nurbs.points {
        *point += (DVec3::from([(); 3].map(|()| random.f64() * 2.0 - 1.0)) * noise * point.w).extend(0.0);
    }
    Surface::Nurbs(nurbs)
}

/// The form's name and sizes, after a check that its axis or centre is the one that `turned` uses.
fn sizes(surface: &Surface, tolerance: f64) -> Option<(&'static str, [f64; 2])> {
    let true_axis = Circle { centre: motion().translation, axis: motion().y_axis, radius: 0.0 };
    let (name, sizes, point, axis) = match surface.recognise(surface.domain(), tolerance)?.form {
        FaceForm::Plane { point, normal } => {
            ("plane", [true_axis.cylindrical(point).y, 0.0], true_axis.centre, normal)
        }
        FaceForm::Cylinder(Circle { centre, axis, radius }) => ("cylinder", [radius, 0.0], centre, axis),
        FaceForm::Cone { apex, axis, half_angle } => {
            ("cone", [half_angle.tan(), true_axis.cylindrical(apex).y], apex, axis)
        }
        FaceForm::Sphere { centre, radius } => ("sphere", [radius, 0.0], centre, true_axis.axis),
        FaceForm::Torus { ring, minor } => ("torus", [ring.radius, minor], ring.centre, ring.axis),
        FaceForm::Other => unreachable!(),
    };
    assert!(true_axis.cylindrical(point).x < 1e-3 && axis.cross(true_axis.axis).length() < 1e-4, "{name}");
    Some((name, sizes))
}

#[test]
fn each_form_is_found_as_a_revolution_and_as_a_spline_with_few_digits() {
    let cases = [
        (line([1.0, 2.0], [4.0, 2.0]), "plane", [2.0, 0.0]),
        (line([3.0, 0.0], [3.0, 9.0]), "cylinder", [3.0, 0.0]),
        (line([1.0, 0.0], [3.0, 4.0]), "cone", [0.5, -2.0]),
        (line([2.0, 0.0], [0.0, 8.0]), "cone", [0.25, 8.0]),
        (arc(0.0, 2.5, [-FRAC_PI_2, FRAC_PI_2]), "sphere", [2.5, 0.0]),
        (arc(5.0, 1.0, [0.0, FRAC_PI_2]), "torus", [5.0, 1.0]),
        (arc(5.0, 2.0, [0.0, TAU]), "torus", [5.0, 2.0]),
        (arc(1.0, 2.0, [0.0, FRAC_PI_2]), "torus", [1.0, 2.0]),
    ];
    for (profile, name, wanted) in cases {
        for sweep in [1.0, TAU] {
            let exact = turned(profile.clone(), sweep);
            let spellings = [(as_spline(&exact, 0.0), 1e-9), (as_spline(&exact, 1e-6), 1e-3), (exact, 1e-9)];
            for (surface, error) in spellings {
                let (found, sizes) =
                    sizes(&surface, 1e-5).unwrap_or_else(|| panic!("{name} {sweep} {error}"));
                assert_eq!(found, name);
                assert!((0..2).all(|n| (sizes[n] - wanted[n]).abs() < error), "{name}: {sizes:?}");
            }
        }
    }
}

#[test]
fn extrusions_ruled_and_offset_surfaces_tell_their_radius_and_side() {
    let rail = |radius: f64, z: f64| Rail::new(Curve::Conic(Conic::arc(DVec3::Z * z, radius, [0.0, 2.0])));
    let wall = |z: f64| Surface::Extrusion(Extrusion { rail: rail(2.0, 0.0), direction: DVec3::Z * z });
    let offset = OffsetSurface { base: wall(5.0), distance: 0.5, placement: DAffine3::IDENTITY };
    let ruled = Surface::Ruled(Box::new([rail(3.0, 1.0), rail(3.0, 0.0)]));
    let cases = [
        (wall(5.0), 2.0, true),
        (wall(-5.0), 2.0, false),
        (ruled, 3.0, false),
        (Surface::Offset(offset.into()), 2.5, true),
    ];
    for (surface, radius, agrees) in cases {
        let found = surface.recognise(surface.domain(), 1e-7).unwrap();
        assert!(matches!(found.form, FaceForm::Cylinder(circle) if (circle.radius - radius).abs() < 1e-7));
        assert_eq!(found.agrees, agrees);
    }
}

#[test]
fn a_shape_that_strays_by_more_than_the_tolerance_is_left_alone() {
    let oval = Conic { x: DVec3::X * 10.001, ..Conic::arc(DVec3::ZERO, 10.0, [0.0, TAU]) };
    let wall = Extrusion { rail: Rail::new(Curve::Conic(oval.clone())), direction: DVec3::Z };
    let (wall, oval) = (Surface::Extrusion(wall), Curve::Conic(oval));
    // The best circle misses both axes by half their difference.
    for (tolerance, is_round) in [(4e-4, false), (8e-4, true)] {
        assert_eq!(wall.recognise(wall.domain(), tolerance).is_some(), is_round);
        assert_eq!(oval.recognise(oval.range(), tolerance) != CurveForm::Other, is_round);
    }
}

#[test]
fn a_spline_is_a_circle_that_turns_the_way_it_is_run_through() {
    let arc = arc(4.0, 1.5, [0.5, 4.0]);
    let spline = Curve::Nurbs(arc.to_nurbs(arc.range(), 0.0).unwrap().nurbs);
    for (ends, axis) in [([0.5, 4.0], DVec3::Z), ([3.0, 1.0], DVec3::NEG_Z)] {
        for curve in [&arc, &spline] {
            let CurveForm::Circle(circle) = curve.recognise(ends, 1e-9) else { panic!("{curve:?}") };
            assert!(circle.centre.abs_diff_eq(DVec3::X * 4.0, 1e-12) && circle.axis.abs_diff_eq(axis, 1e-12));
            assert!((circle.radius - 1.5).abs() < 1e-12);
        }
    }
    let straight = Curve::Polyline(vec![DVec3::ZERO, DVec3::Y, DVec3::Y * 3.0]).recognise([2.0, 0.0], 1e-9);
    assert_eq!(straight, CurveForm::Line { start: DVec3::Y * 3.0, direction: DVec3::NEG_Y });
}
