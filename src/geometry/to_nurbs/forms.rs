//! The flags and form number with which IGES describes a NURBS curve or surface, measured from its shape.

use glam::{DVec3, DVec4};

use crate::geometry::{
    Bounds, Chart, CurveForm, FaceForm, Knots, Leeway, NurbsCurve, NurbsSurface, Range, Surface, steps,
};

/// Of a shape's size. Many files hold only seven digits.
const PRECISION: f64 = 1e-6;
/// How many lines of a surface are looked at, each way.
const MAX_LINES: usize = 32;

/// Numbered as the forms of IGES entity 126.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum CurveKind {
    General,
    Line,
    Circle,
    Ellipse,
    Parabola,
    Hyperbola,
}

/// Numbered as the forms of IGES entity 128.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum SurfaceKind {
    General,
    Plane,
    Cylinder,
    Cone,
    Sphere,
    Torus,
    Revolution,
    Extrusion,
    Ruled,
}

fn have_equal_weights(points: &[DVec4]) -> bool {
    points.iter().all(|point| (point.w - points[0].w).abs() <= 1e-13 * point.w)
}

impl NurbsCurve {
    pub(crate) fn is_polynomial(&self) -> bool {
        have_equal_weights(&self.points)
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.point(self.range[0]).distance(self.point(self.range[1])) <= self.precision()
    }

    fn precision(&self) -> f64 {
        Bounds::of(self.control_points()).diagonal() * PRECISION
    }

    /// The unit normal of a plane that holds the curve.
    pub(crate) fn plane_normal(&self) -> Option<DVec3> {
        let (origin, limit) = (self.control_points().next()?, self.precision());
        let offsets = self.control_points().map(|point| point - origin);
        let holds = |normal: &DVec3| offsets.clone().all(|offset| offset.dot(*normal).abs() <= limit);
        let along = longest(offsets.clone()).normalize_or(DVec3::X);
        let across = longest(offsets.clone().map(|offset| along.cross(offset)));
        let normal =
            if across.length() > limit { across.normalize() } else { along.any_orthonormal_vector() };
        [DVec3::Z, normal].into_iter().find(holds)
    }

    pub(crate) fn form(&self) -> CurveKind {
        let (controls, limit): (Vec<DVec3>, _) = (self.control_points().collect(), self.precision());
        if is_straight(&controls, limit) {
            return CurveKind::Line;
        }
        let points: Vec<DVec3> =
            samples(&self.knots, self.range, usize::MAX).into_iter().map(|t| self.point(t)).collect();
        if matches!(CurveForm::through(&points, Leeway::of(limit)), CurveForm::Circle(_))
            && self.knots.degree() > 1
        {
            return CurveKind::Circle;
        }
        self.conic_form(&points).unwrap_or(CurveKind::General)
    }

    /// A quadratic segment is the conic b² = 4kac in the barycentric coordinates of its control points.
    fn conic_form(&self, points: &[DVec3]) -> Option<CurveKind> {
        let [first, middle, last] = <[DVec4; 3]>::try_from(self.segments(&self.breaks()[..2]).pop()?).ok()?;
        let k = middle.w * middle.w / (first.w * last.w);
        let corners = [first, middle, last].map(|point| point.truncate() / point.w);
        let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]);
        let is_on_it = |&point: &DVec3| {
            let area =
                |n: usize| (corners[(n + 1) % 3] - point).cross(corners[(n + 2) % 3] - point).dot(normal);
            let [a, b, c] = [0, 1, 2].map(|n| area(n) / normal.length_squared());
            (b * b - 4.0 * k * a * c).abs() <= PRECISION * (a * a + b * b + c * c)
        };
        let form = match k - 1.0 {
            excess if excess < -1e-12 => CurveKind::Ellipse,
            excess if excess > 1e-12 => CurveKind::Hyperbola,
            _ => CurveKind::Parabola,
        };
        (self.plane_normal().is_some() && points.iter().all(is_on_it)).then_some(form)
    }
}

impl NurbsSurface {
    pub(crate) fn is_polynomial(&self) -> bool {
        have_equal_weights(&self.points)
    }

    fn precision(&self) -> f64 {
        Bounds::of(self.control_points()).diagonal() * PRECISION
    }

    /// Whether the two sides at the ends of `axis` coincide.
    pub(crate) fn is_closed(&self, axis: usize) -> bool {
        let limit = self.precision();
        samples(&self.knots[1 - axis], self.domain[1 - axis], MAX_LINES).into_iter().all(|other| {
            let [first, last] = self.domain[axis].map(|end| self.point(Chart::uv(axis, end, other)));
            first.distance(last) <= limit
        })
    }

    /// Swept forms are found when they run along the surface's own parameter lines.
    pub(crate) fn form(&self) -> SurfaceKind {
        let limit = self.precision();
        match Surface::Nurbs(self.clone()).recognise(self.domain, limit).map(|found| found.form) {
            Some(FaceForm::Plane { .. }) => return SurfaceKind::Plane,
            Some(FaceForm::Cylinder(_)) => return SurfaceKind::Cylinder,
            Some(FaceForm::Cone { .. }) => return SurfaceKind::Cone,
            Some(FaceForm::Sphere { .. }) => return SurfaceKind::Sphere,
            Some(FaceForm::Torus { ring, minor }) if ring.radius > minor => return SurfaceKind::Torus,
            _ => {}
        }
        let [us, vs] = [0, 1].map(|axis| samples(&self.knots[axis], self.domain[axis], MAX_LINES));
        let rows: Vec<Vec<DVec3>> = self.grid(&us, &vs).chunks(us.len()).map(Vec::from).collect();
        let columns: Vec<Vec<DVec3>> =
            (0..us.len()).map(|n| rows.iter().map(|row| row[n]).collect()).collect();
        if is_turned(&rows, limit) || is_turned(&columns, limit) {
            return SurfaceKind::Revolution;
        }
        let swept = [&rows, &columns].into_iter().filter_map(|lines| ruled_form(lines, limit));
        swept.min_by_key(|&form| form as u8).unwrap_or(SurfaceKind::General)
    }
}

fn samples(knots: &Knots, range: Range, most: usize) -> Vec<f64> {
    let probes = super::fit::thinned(knots.probes(range), range, most);
    let split = if probes.len() < 4 { 6 } else { 2 };
    [range[0]]
        .into_iter()
        .chain(probes.windows(2).flat_map(|ends| steps(ends[0], ends[1], split).skip(1)))
        .collect()
}

fn longest(vectors: impl Iterator<Item = DVec3>) -> DVec3 {
    vectors.fold(
        DVec3::ZERO,
        |best, each| if each.length_squared() > best.length_squared() { each } else { best },
    )
}

fn is_straight(points: &[DVec3], limit: f64) -> bool {
    let (first, last) = (points[0], points[points.len() - 1]);
    points.iter().all(|&point| crate::geometry::distance_to_segment(point, first, last) <= limit)
}

/// Whether all the `parallels` are circles about one axis.
fn is_turned(parallels: &[Vec<DVec3>], limit: f64) -> bool {
    let size = |line: &&Vec<DVec3>| Bounds::of(line.iter().copied()).diagonal();
    let widest = parallels.iter().max_by(|a, b| size(a).total_cmp(&size(b)));
    let form = widest.map(|points| CurveForm::through(points, Leeway::of(limit)));
    let Some(CurveForm::Circle(circle)) = form else { return false };
    parallels.iter().all(|points| {
        points.iter().all(|&point| circle.cylindrical(point).distance(circle.cylindrical(points[0])) <= limit)
    })
}

fn ruled_form(lines: &[Vec<DVec3>], limit: f64) -> Option<SurfaceKind> {
    let run = |line: &Vec<DVec3>| line[line.len() - 1] - line[0];
    let are_alike = lines.iter().all(|line| run(line).distance(run(&lines[0])) <= limit);
    let form = if are_alike { SurfaceKind::Extrusion } else { SurfaceKind::Ruled };
    lines.iter().all(|line| is_straight(line, limit)).then_some(form)
}
