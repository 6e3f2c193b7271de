//! What is written reads back as the same shape.

use glam::{DAffine3, DQuat, DVec2, DVec3, dvec3};

use super::{INDEPENDENT, Writer};
use crate::geometry::{
    Analytic, AnalyticShape, Chart, Composite, Conic, ConicKind, Curve, Extrusion, OffsetSurface, Plane,
    Rail, Revolution, Span, Surface, steps,
};
use crate::iges::{Document, Global};
use crate::shapes;

fn writer() -> Writer {
    Writer::new(Document::new(Global::default()))
}

/// No motion, a rigid one, an even scaling and a mirror.
fn motions() -> [DAffine3; 4] {
    let turn = DQuat::from_axis_angle(dvec3(1.0, 2.0, 2.0) / 3.0, 0.8);
    let moved = |scale| DAffine3::from_scale_rotation_translation(scale, turn, dvec3(3.0, -4.0, 5.0));
    [DAffine3::IDENTITY, moved(DVec3::ONE), moved(DVec3::splat(2.5)), moved(dvec3(1.0, -1.0, 1.0))]
}

#[test]
fn a_curve_keeps_its_ends_and_its_path_either_way() {
    let conic =
        |kind, y| Curve::Conic(Conic { kind, centre: DVec3::ONE, x: DVec3::X * 2.0, y, range: [-1.0, 1.2] });
    let path = Curve::Polyline(vec![DVec3::ZERO, DVec3::X, DVec3::ONE]);
    let pieces = vec![Span::whole(Curve::Line([DVec3::NEG_Y, DVec3::ZERO])), Span::whole(path.clone())];
    let curves = [
        conic(ConicKind::Ellipse, DVec3::Y * 2.0),
        conic(ConicKind::Ellipse, dvec3(1.0, 3.0, 0.0)),
        conic(ConicKind::Parabola, DVec3::Y),
        conic(ConicKind::Hyperbola, DVec3::Y),
        Curve::Composite(Composite::new(pieces).unwrap()),
        path,
    ];
    for (curve, motion) in curves.iter().flat_map(|curve| motions().map(|motion| (curve, motion))) {
        let [low, high] = curve.range();
        for [from, to] in [[low, high], [high, low], [low + 0.25, high - 0.5]] {
            let (span, mut writer) = (Span { curve: curve.clone().transformed(&motion), from, to }, writer());
            let id = writer.span(INDEPENDENT, &span).unwrap();
            let read = shapes::curve(&writer.doc, id).unwrap();
            assert!(read.start().distance(span.start()) + read.end().distance(span.end()) < 1e-9, "{span:?}");
            for point in steps(from, to, 7).map(|t| span.curve.point(t)) {
                assert!(read.point(read.closest(point, read.range())).distance(point) < 1e-6, "{span:?}");
            }
        }
    }
}

#[test]
fn a_surface_keeps_its_points_and_tells_what_became_of_its_normal() {
    let analytic = |shape| Surface::Analytic(Analytic { frame: DAffine3::IDENTITY, shape });
    let arc = Curve::Conic(Conic::arc(dvec3(4.0, 0.0, 0.0), 1.0, [0.0, 2.0]));
    let turned =
        Surface::Revolution(Box::new(Revolution::about(DVec3::ZERO, DVec3::Y, arc.clone(), [0.0, 2.0])));
    let offset = |base| {
        Surface::Offset(Box::new(OffsetSurface { base, distance: 0.2, placement: DAffine3::IDENTITY }))
    };
    let surfaces = [
        Surface::Plane(Plane::new(DVec3::ONE, DVec3::Y)),
        analytic(AnalyticShape::Cylinder { radius: 2.0 }),
        analytic(AnalyticShape::Cone { radius: 2.0, slope: 0.5 }),
        analytic(AnalyticShape::Sphere { radius: 2.0 }),
        analytic(AnalyticShape::Torus { major: 3.0, minor: 1.0 }),
        Surface::Extrusion(Extrusion { rail: Rail::new(arc), direction: DVec3::ONE }),
        offset(analytic(AnalyticShape::Sphere { radius: 2.0 })),
        offset(turned.clone()),
        turned,
    ];
    for (surface, motion) in surfaces.iter().flat_map(|surface| motions().map(|motion| (surface, motion))) {
        let (surface, mut writer, uv) =
            (surface.clone().transformed(&motion), writer(), DVec2::new(0.6, 0.7));
        let written = writer.surface(INDEPENDENT, &surface).unwrap();
        let read = shapes::surface(&writer.doc, written.id).unwrap();
        let (found, distance) = Chart::new(&read, 0.0).project(surface.point(uv), 1e-9);
        let sense = if written.reversed { -1.0 } else { 1.0 };
        assert!(distance < 1e-6 && read.normal(found).dot(surface.normal(uv)) * sense > 0.999, "{surface:?}");
        assert!(!written.same_parameters || read.point(uv).distance(surface.point(uv)) < 1e-9, "{surface:?}");
    }
}

#[test]
fn equal_matrices_and_colours_are_written_once() {
    let mut writer = writer();
    let fields = [(); 2].map(|()| [writer.matrix(&motions()[1]), writer.colour([10, 20, 30])]);
    assert_eq!((fields, writer.colour([255, 0, 0]), writer.doc.len()), ([[1, -3]; 2], 2, 2));
}
