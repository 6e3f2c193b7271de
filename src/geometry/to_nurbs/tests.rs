//! Seeded properties: exact conversions lie within 1e-9 of their sources, and fits within their tolerance.

use std::f64::consts::TAU;

use fastrand::Rng;
use glam::{DAffine3, DQuat, DVec3, dvec2, dvec3};

use super::forms::{CurveKind, SurfaceKind};
use crate::geometry::{
    Analytic, AnalyticShape, Composite, Conic, ConicKind, Curve, Extrusion, Knots, NurbsCurve, OffsetCurve,
    OffsetLaw, OffsetSurface, Plane, Rail, Range, Revolution, Span, Surface,
};

const EXACT: f64 = 1e-9;

struct Random(Rng);

fn for_many_seeds(count: u64, property: impl Fn(&mut Random)) {
    (0..count).for_each(|seed| property(&mut Random(Rng::with_seed(seed))));
}

impl Random {
    fn real(&mut self, [low, high]: Range) -> f64 {
        low + (high - low) * self.0.f64()
    }

    fn point(&mut self) -> DVec3 {
        DVec3::from([(); 3].map(|()| self.real([-5.0, 5.0])))
    }

    fn motion(&mut self) -> DAffine3 {
        DAffine3::from_rotation_translation(DQuat::from_scaled_axis(self.point()), self.point())
    }

    fn angles(&mut self) -> Range {
        let start = self.real([-TAU, TAU]);
        [start, start + self.real([0.3, TAU])]
    }

    fn circle(&mut self) -> Curve {
        Curve::Conic(Conic::arc(self.point(), self.real([1.0, 3.0]), self.angles()))
    }

    fn conic(&mut self, kind: ConicKind) -> Curve {
        let range = if kind == ConicKind::Ellipse {
            self.angles()
        } else {
            [self.real([-1.3, 0.0]), self.real([0.3, 1.3])]
        };
        Curve::Conic(Conic { kind, centre: self.point(), x: self.point(), y: self.point(), range })
    }

    /// Rational, unclamped, and used over only part of its knots.
    fn spline(&mut self) -> Curve {
        let (degree, count) = (self.0.usize(2..6), self.0.usize(7..12));
        let knots = (0..count + degree + 1).map(|n| n as f64 + self.real([0.0, 0.7])).collect();
        let points = (0..count).map(|_| self.point().extend(1.0) * self.real([0.5, 2.0])).collect();
        let mut nurbs = NurbsCurve::new(Knots::new(degree, knots).unwrap(), points).unwrap();
        nurbs.range[0] += 0.4;
        Curve::Nurbs(nurbs)
    }

    fn composite(&mut self) -> Curve {
        let (mut arc, spline) = (Span::whole(self.circle()), Span::whole(self.spline()));
        arc.reverse();
        let bridge = Span::whole(Curve::Polyline(vec![arc.end(), self.point(), spline.start()]));
        Curve::Composite(Composite::new(vec![arc, bridge, spline]).unwrap())
    }

    fn exact_curves(&mut self) -> Vec<Curve> {
        let conics =
            [ConicKind::Ellipse, ConicKind::Parabola, ConicKind::Hyperbola].map(|kind| self.conic(kind));
        let others =
            [Curve::Line([self.point(), self.point()]), self.circle(), self.spline(), self.composite()];
        conics.into_iter().chain(others).collect()
    }

    fn analytic_surfaces(&mut self) -> [(Surface, [Range; 2], SurfaceKind); 4] {
        let (radius, round) = (self.real([1.0, 2.0]), self.angles().map(f64::to_degrees));
        let shapes = [
            (AnalyticShape::Cylinder { radius }, [-2.0, 3.0], SurfaceKind::Cylinder),
            (AnalyticShape::Cone { radius, slope: self.real([0.2, 2.0]) }, [0.0, 3.0], SurfaceKind::Cone),
            (AnalyticShape::Sphere { radius }, [-90.0, 90.0], SurfaceKind::Sphere),
            (
                AnalyticShape::Torus { major: 4.0, minor: radius },
                self.angles().map(f64::to_degrees),
                SurfaceKind::Torus,
            ),
        ];
        shapes.map(|(shape, v, form)| {
            (Surface::Analytic(Analytic { frame: self.motion(), shape }), [round, v], form)
        })
    }

    /// Returns the error that the conversion reports.
    fn check_curve(&mut self, curve: &Curve, tolerance: f64) -> f64 {
        let converted = curve.to_nurbs(curve.range(), tolerance).unwrap();
        for _ in 0..100 {
            let t = self.real(curve.range());
            let miss = converted.nurbs.point(converted.warp.apply(t)).distance(curve.point(t));
            assert!(miss <= tolerance, "{miss} at {t} of {curve:?}");
        }
        converted.error
    }

    /// Returns the error that the conversion reports, and the form.
    fn check_surface(&mut self, surface: &Surface, window: [Range; 2], tolerance: f64) -> (f64, SurfaceKind) {
        let converted = surface.to_nurbs(window, tolerance).unwrap();
        for _ in 0..100 {
            let [u, v] = window.map(|range| self.real(range));
            let found =
                converted.nurbs.point(dvec2(converted.warps[0].apply(u), converted.warps[1].apply(v)));
            let miss = found.distance(surface.point(dvec2(u, v)));
            assert!(miss <= tolerance, "{miss} at {u}, {v} of {surface:?}");
        }
        (converted.error, converted.nurbs.form())
    }
}

fn offset_curve(base: Curve, distance: f64, slope: f64) -> Curve {
    let (law, range) = (OffsetLaw::Linear { at_zero: distance, slope }, base.range());
    Curve::Offset(Box::new(OffsetCurve {
        base,
        normal: DVec3::Z,
        law,
        length: None,
        range,
        placement: DAffine3::IDENTITY,
    }))
}

fn offset_surface(base: Surface, distance: f64) -> Surface {
    Surface::Offset(Box::new(OffsetSurface { base, distance, placement: DAffine3::IDENTITY }))
}

fn ruled(first: Curve, second: Curve) -> Surface {
    Surface::Ruled(Box::new([Rail::new(first), Rail { reversed: true, ..Rail::new(second) }]))
}

#[test]
fn lines_conics_splines_and_composites_are_exact() {
    for_many_seeds(40, |random| {
        for curve in random.exact_curves() {
            assert_eq!(random.check_curve(&curve, EXACT), 0.0);
        }
    });
}

#[test]
fn curves_are_told_by_their_shape() {
    use CurveKind::*;
    for_many_seeds(40, |random| {
        let form = |curve: &Curve| curve.to_nurbs(curve.range(), EXACT).unwrap().nurbs.form();
        let forms: Vec<_> = random.exact_curves().iter().map(form).collect();
        assert_eq!(forms, [Ellipse, Parabola, Hyperbola, Line, Circle, General, General]);
    });
}

#[test]
fn offsets_of_lines_and_circles_are_exact_and_others_within_tolerance() {
    for_many_seeds(20, |random| {
        let circle = random.circle();
        let as_spline = Curve::Nurbs(circle.to_nurbs(circle.range(), 0.0).unwrap().nurbs);
        let line = Curve::Line([random.point(), random.point()]);
        for curve in [
            offset_curve(line, 0.5, 2.0),
            offset_curve(circle.clone(), 0.5, 0.0),
            offset_curve(as_spline, -1.0, 0.0),
        ] {
            assert_eq!(random.check_curve(&curve, EXACT), 0.0);
        }
        let tolerance = 10f64.powf(random.real([-7.0, -2.0]));
        let ellipse =
            Curve::Conic(Conic { x: DVec3::X * 3.0, ..Conic::arc(DVec3::ZERO, 2.0, random.angles()) });
        for curve in [offset_curve(circle, 0.1, 0.02), offset_curve(ellipse, 0.5, 0.0)] {
            let error = random.check_curve(&curve, tolerance);
            assert!(0.0 < error && error <= tolerance);
        }
    });
}

#[test]
fn analytic_surfaces_and_their_offsets_are_exact_and_keep_their_forms() {
    for_many_seeds(10, |random| {
        let plane = Surface::Plane(Plane::new(random.point(), random.point().normalize()));
        let flat = (plane, [[-1.0, 2.0], [3.0, 7.0]], SurfaceKind::Plane);
        for (surface, window, form) in random.analytic_surfaces().into_iter().chain([flat]) {
            let as_spline = Surface::Nurbs(surface.to_nurbs(window, 0.0).unwrap().nurbs);
            for each in [offset_surface(as_spline, 0.5), offset_surface(surface.clone(), -0.5), surface] {
                assert_eq!(random.check_surface(&each, window, EXACT), (0.0, form));
            }
        }
    });
}

#[test]
fn turned_and_extruded_curves_are_exact() {
    for_many_seeds(6, |random| {
        for curve in random.exact_curves() {
            let about =
                Revolution::about(random.point(), random.point().normalize(), curve.clone(), random.angles());
            let turned = Surface::Revolution(Box::new(about));
            assert_eq!(random.check_surface(&turned, turned.domain(), EXACT), (0.0, SurfaceKind::Revolution));
            let form = if curve.is_segment() { SurfaceKind::Plane } else { SurfaceKind::Extrusion };
            let extruded =
                Surface::Extrusion(Extrusion { rail: Rail::new(curve), direction: random.point() });
            assert_eq!(random.check_surface(&extruded, extruded.domain(), EXACT), (0.0, form));
        }
    });
}

#[test]
fn ruled_surfaces_are_exact_when_their_rails_keep_step() {
    for_many_seeds(15, |random| {
        let (angles, apex) = (random.angles(), random.point());
        let [small, large] =
            [1.0, 2.0].map(|radius| Curve::Conic(Conic::arc(DVec3::Z * radius, radius, angles)));
        let line = Curve::Line([random.point(), random.point()]);
        let pairs = [
            (random.spline(), random.spline()),
            (line, random.spline()),
            (small, large.transformed(&random.motion())),
            (Curve::Line([apex; 2]), random.composite()),
        ];
        for (first, second) in pairs {
            let surface = ruled(first, second);
            assert_eq!(random.check_surface(&surface, surface.domain(), EXACT), (0.0, SurfaceKind::Ruled));
        }
    });
}

#[test]
fn other_ruled_and_offset_surfaces_keep_to_their_tolerance() {
    for_many_seeds(5, |random| {
        let tolerance = 10f64.powf(random.real([-4.0, -2.0]));
        let arch = Curve::Conic(Conic { x: DVec3::X * 3.0, ..Conic::arc(DVec3::ZERO, 2.0, random.angles()) });
        let by_length = Rail { length: Some(arch.arc_length(arch.range())), ..Rail::new(arch.clone()) };
        let wall = Extrusion { rail: Rail::new(arch), direction: dvec3(0.5, 0.0, 4.0) };
        let saddle = ruled(
            Curve::Line([DVec3::ZERO, DVec3::X * 4.0]),
            Curve::Line([dvec3(4.0, 4.0, 2.0), DVec3::Y * 4.0]),
        );
        let surfaces = [
            ruled(random.circle(), random.composite()),
            Surface::Ruled(Box::new([by_length, Rail::new(random.circle())])),
            offset_surface(Surface::Extrusion(wall), 0.4),
            offset_surface(saddle, 0.7),
        ];
        for surface in surfaces {
            let (error, _) = random.check_surface(&surface, surface.domain(), tolerance);
            assert!(0.0 < error && error <= tolerance);
        }
    });
}
