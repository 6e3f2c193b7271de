//! Points, placements, curves and surfaces.

use glam::{DAffine3, DVec3, DVec4};

use super::syntax::{List, Ref, Text, UNNAMED, UNSPECIFIED, Value};
use crate::brep::{PlainCurve, PlainSurface};
use crate::geometry::{Analytic, AnalyticShape, Knots, NurbsCurve, NurbsSurface};

/// The instances of a placement: a point, two directions and itself.
const PLACEMENT: usize = 4;

/// Spells shapes, with their lengths multiplied by `scale`.
pub(super) struct Geometry<'t> {
    pub(super) text: &'t mut Text,
    pub(super) scale: f64,
}

/// How many instances a curve takes.
pub(super) fn curve_size(curve: &PlainCurve) -> usize {
    match curve {
        PlainCurve::Line(_) => 4,
        PlainCurve::Arc(_) => PLACEMENT + 1,
        PlainCurve::Spline(spline) => spline.points.len() + 1,
    }
}

/// How many instances a curve in a surface's parameters takes.
pub(super) fn trim_size(curve: &NurbsCurve) -> usize {
    curve.points.len() + 3
}

/// How many instances a surface takes.
pub(super) fn surface_size(surface: &PlainSurface) -> usize {
    match surface {
        PlainSurface::Spline(spline) => spline.points.len() + 1,
        _ => PLACEMENT + 1,
    }
}

fn repeats(knots: &Knots) -> impl Value {
    List(knots.values().chunk_by(|a, b| a == b).map(<[f64]>::len))
}

fn distinct(knots: &Knots) -> List<impl Iterator<Item = f64>> {
    List(knots.values().chunk_by(|a, b| a == b).map(|run| run[0]))
}

impl Geometry<'_> {
    pub(super) fn point(&mut self, point: DVec3) -> Ref {
        self.text.add("CARTESIAN_POINT", (UNNAMED, point * self.scale))
    }

    fn direction(&mut self, direction: DVec3) -> Ref {
        self.text.add("DIRECTION", (UNNAMED, direction.normalize_or(DVec3::X)))
    }

    fn axes(&mut self, origin: DVec3, z: DVec3, x: DVec3) -> Ref {
        let values = (UNNAMED, self.point(origin), self.direction(z), self.direction(x));
        self.text.add("AXIS2_PLACEMENT_3D", values)
    }

    pub(super) fn placement(&mut self, frame: &DAffine3) -> Ref {
        self.axes(frame.translation, frame.z_axis, frame.x_axis)
    }

    /// Gives the number of the first; the others follow it.
    fn control_points(&mut self, points: &[DVec4]) -> usize {
        let first = self.text.reserve(0);
        for point in points {
            self.point(point.truncate() / point.w);
        }
        first.0
    }

    /// A line's parameter is the length along it.
    pub(super) fn curve(&mut self, curve: &PlainCurve, name: &str) -> Ref {
        match curve {
            PlainCurve::Line([start, end]) => {
                let (point, direction) = (self.point(*start), self.direction(*end - *start));
                let vector = self.text.add("VECTOR", (UNNAMED, direction, 1.0));
                self.text.add("LINE", (name, point, vector))
            }
            PlainCurve::Arc(arc) => {
                let axes = self.axes(arc.centre, arc.x.cross(arc.y), arc.x);
                let [major, minor] = [arc.x, arc.y].map(|axis| axis.length() * self.scale);
                match arc.radius() {
                    Some(_) => self.text.add("CIRCLE", (name, axes, major)),
                    None => self.text.add("ELLIPSE", (name, axes, major, minor)),
                }
            }
            PlainCurve::Spline(spline) => self.spline_curve(spline, name),
        }
    }

    /// A polynomial curve in the parameters of `surface`, whose own parameter is multiplied by `stretch`.
    pub(super) fn trim(&mut self, curve: &NurbsCurve, stretch: f64, surface: Ref, space: Ref) -> Ref {
        let (first, knots) = (self.text.reserve(0).0, &curve.knots);
        for point in &curve.points {
            self.text.add("CARTESIAN_POINT", (UNNAMED, (point.x, point.y)));
        }
        let points = List((first..first + curve.points.len()).map(Ref));
        let distinct = List(distinct(knots).0.map(|knot| knot * stretch));
        let values = (
            UNNAMED,
            knots.degree(),
            points,
            UNSPECIFIED,
            false,
            false,
            repeats(knots),
            distinct,
            UNSPECIFIED,
        );
        let curve = self.text.add("B_SPLINE_CURVE_WITH_KNOTS", values);
        let definition = self.text.add("DEFINITIONAL_REPRESENTATION", (UNNAMED, List([curve]), space));
        self.text.add("PCURVE", (UNNAMED, surface, definition))
    }

    fn spline_curve(&mut self, spline: &NurbsCurve, name: &str) -> Ref {
        let (first, knots) = (self.control_points(&spline.points), &spline.knots);
        let (degree, points) = (knots.degree(), List((first..first + spline.points.len()).map(Ref)));
        let (form, closed, crosses) = (UNSPECIFIED, spline.is_closed(), false);
        if spline.is_polynomial() {
            let values =
                (name, degree, points, form, closed, crosses, repeats(knots), distinct(knots), UNSPECIFIED);
            return self.text.add("B_SPLINE_CURVE_WITH_KNOTS", values);
        }
        self.text.complex(|parts| {
            parts.add("BOUNDED_CURVE", ()).add("B_SPLINE_CURVE", (degree, points, form, closed, crosses));
            parts.add("B_SPLINE_CURVE_WITH_KNOTS", (repeats(knots), distinct(knots), UNSPECIFIED));
            parts.add("CURVE", ()).add("GEOMETRIC_REPRESENTATION_ITEM", ());
            parts.add("RATIONAL_B_SPLINE_CURVE", (List(spline.points.iter().map(|point| point.w)),));
            parts.add("REPRESENTATION_ITEM", (name,));
        })
    }

    pub(super) fn surface(&mut self, surface: &PlainSurface) -> Ref {
        let Analytic { frame, shape } = match surface {
            PlainSurface::Plane(plane) => {
                let axes = self.axes(plane.origin, plane.normal(), plane.x);
                return self.text.add("PLANE", (UNNAMED, axes));
            }
            PlainSurface::Spline(spline) => return self.spline_surface(spline),
            PlainSurface::Analytic(analytic) => analytic,
        };
        let (axes, scale) = (self.placement(frame), self.scale);
        match *shape {
            AnalyticShape::Cylinder { radius } => {
                self.text.add("CYLINDRICAL_SURFACE", (UNNAMED, axes, radius * scale))
            }
            AnalyticShape::Cone { radius, slope } => {
                self.text.add("CONICAL_SURFACE", (UNNAMED, axes, radius * scale, slope.atan()))
            }
            AnalyticShape::Sphere { radius } => {
                self.text.add("SPHERICAL_SURFACE", (UNNAMED, axes, radius * scale))
            }
            AnalyticShape::Torus { major, minor } => {
                self.text.add("TOROIDAL_SURFACE", (UNNAMED, axes, major * scale, minor * scale))
            }
        }
    }

    fn spline_surface(&mut self, spline: &NurbsSurface) -> Ref {
        let (first, [u, v]) = (self.control_points(&spline.points), &spline.knots);
        // STEP lists a row for each u, and we hold one for each v.
        let (width, height) = (u.point_count(), v.point_count());
        let rows = || (0..width).map(move |i| (0..height).map(move |j| j * width + i));
        let points = List(rows().map(|row| List(row.map(|n| Ref(first + n)))));
        let (form, [u_closed, v_closed], crosses) =
            (UNSPECIFIED, [0, 1].map(|axis| spline.is_closed(axis)), false);
        let (m, n) = (u.degree(), v.degree());
        let knots = (repeats(u), repeats(v), distinct(u), distinct(v), UNSPECIFIED);
        if spline.is_polynomial() {
            let (a, b, c, d, kind) = knots;
            let values = (UNNAMED, m, n, points, form, u_closed, v_closed, crosses, a, b, c, d, kind);
            return self.text.add("B_SPLINE_SURFACE_WITH_KNOTS", values);
        }
        self.text.complex(|parts| {
            parts.add("BOUNDED_SURFACE", ());
            parts.add("B_SPLINE_SURFACE", (m, n, points, form, u_closed, v_closed, crosses));
            parts.add("B_SPLINE_SURFACE_WITH_KNOTS", knots).add("GEOMETRIC_REPRESENTATION_ITEM", ());
            let weights = List(rows().map(|row| List(row.map(|n| spline.points[n].w))));
            parts.add("RATIONAL_B_SPLINE_SURFACE", (weights,));
            parts.add("REPRESENTATION_ITEM", (UNNAMED,)).add("SURFACE", ());
        })
    }
}
