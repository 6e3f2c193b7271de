//! Any surface, behind one set of operations. An `axis` is 0 for u and 1 for v.

use std::f64::consts::TAU;

use glam::{DAffine3, DMat3, DVec2, DVec3, dvec2, dvec3};

use super::analytic::UNBOUNDED;
use super::curve::enclosed;
use super::{
    Analytic, AnalyticShape, ArcLength, Bounds, Curve, NurbsSurface, Plane, Range, SurfacePoint, steps,
};

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Surface {
    Plane(Plane),
    Analytic(Analytic),
    Nurbs(NurbsSurface),
    /// Straight lines from the first rail at v = 0 to the second at v = 1.
    Ruled(Box<[Rail; 2]>),
    Revolution(Box<Revolution>),
    Extrusion(Extrusion),
    Offset(Box<OffsetSurface>),
}

/// A curve run through as u goes from 0 to 1.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Rail {
    pub(crate) curve: Curve,
    pub(crate) reversed: bool,
    /// Present if u is the fraction of the length, rather than of the parameter range.
    pub(crate) length: Option<ArcLength>,
}

/// The profile at u, turned by v radians about the frame's z axis.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Revolution {
    pub(crate) frame: DAffine3,
    /// In the frame's coordinates.
    pub(crate) profile: Curve,
    pub(crate) angles: Range,
}

/// The rail at u, moved by v times `direction`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Extrusion {
    pub(crate) rail: Rail,
    pub(crate) direction: DVec3,
}

/// The base moved by `distance` along its own normal, and then placed.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct OffsetSurface {
    pub(crate) base: Surface,
    pub(crate) distance: f64,
    pub(crate) placement: DAffine3,
}

impl Rail {
    pub(crate) fn new(curve: Curve) -> Self {
        Self { curve, reversed: false, length: None }
    }

    /// The curve's parameter at `u`.
    pub(crate) fn parameter(&self, u: f64) -> f64 {
        let (u, [low, high]) = (if self.reversed { 1.0 - u } else { u }, self.curve.range());
        self.length.as_ref().map_or(low + (high - low) * u, |length| length.parameter_at(u * length.total()))
    }

    fn point_and_derivative(&self, u: f64) -> (DVec3, DVec3) {
        let (point, derivative) = self.curve.point_and_derivative(self.parameter(u));
        let derivative = match &self.length {
            Some(length) => derivative.normalize_or_zero() * length.total(),
            None => derivative * (self.curve.range()[1] - self.curve.range()[0]),
        };
        (point, if self.reversed { -derivative } else { derivative })
    }

    /// The u of a parameter of the curve.
    fn fraction(&self, t: f64) -> f64 {
        let [low, high] = self.curve.range();
        let u =
            self.length.as_ref().map_or((t - low) / (high - low), |length| length.up_to(t) / length.total());
        if self.reversed { 1.0 - u } else { u }
    }

    /// Parameters that `of_curve` finds on the rails' curves, as rising values of u.
    fn gather(rails: &[Self], of_curve: impl Fn(&Curve) -> Vec<f64>) -> Vec<f64> {
        let fractions =
            rails.iter().flat_map(|rail| of_curve(&rail.curve).into_iter().map(|t| rail.fraction(t)));
        let mut all: Vec<f64> = fractions.filter(|u| u.is_finite()).collect();
        all.sort_by(f64::total_cmp);
        all.dedup_by(|later, earlier| *later - *earlier < 1e-9);
        all
    }
}

impl Revolution {
    /// About the line through `origin` along the unit vector `axis`.
    pub(crate) fn about(origin: DVec3, axis: DVec3, profile: Curve, angles: Range) -> Self {
        let Plane { x, y, .. } = Plane::new(origin, axis);
        let frame = DAffine3::from_mat3_translation(DMat3::from_cols(x, y, axis), origin);
        Self { profile: profile.transformed(&frame.inverse()), frame, angles }
    }

    fn derivatives(&self, uv: DVec2) -> SurfacePoint {
        let (point, du) = self.profile.point_and_derivative(uv.x);
        let (sin, cos) = uv.y.sin_cos();
        let turn = |p: DVec3| dvec3(p.x * cos - p.y * sin, p.x * sin + p.y * cos, p.z);
        let point = turn(point);
        SurfacePoint { point, du: turn(du), dv: dvec3(-point.y, point.x, 0.0) }.transformed(&self.frame)
    }
}

impl OffsetSurface {
    fn derivatives(&self, uv: DVec2) -> SurfacePoint {
        let (base, normal) = (self.base.derivatives(uv), self.base.normal(uv));
        let turn = |axis: usize| {
            let [low, high] = self.base.domain()[axis];
            let size = if (high - low).is_finite() { (high - low) * 1e-6 } else { 1e-6 };
            let step = if uv[axis] + size > high { -size } else { size };
            (self.base.normal(uv + DVec2::AXES[axis] * step) - normal) * (self.distance / step)
        };
        SurfacePoint {
            point: base.point + normal * self.distance,
            du: base.du + turn(0),
            dv: base.dv + turn(1),
        }
        .transformed(&self.placement)
    }
}

impl Surface {
    /// The ranges of u and v, which may be infinite.
    pub(crate) fn domain(&self) -> [Range; 2] {
        match self {
            Self::Plane(_) => [UNBOUNDED; 2],
            Self::Analytic(analytic) => analytic.domain(),
            Self::Nurbs(nurbs) => nurbs.domain,
            Self::Ruled(_) | Self::Extrusion(_) => [[0.0, 1.0]; 2],
            Self::Revolution(revolution) => [revolution.profile.range(), revolution.angles],
            Self::Offset(offset) => offset.base.domain(),
        }
    }

    pub(crate) fn is_bounded(&self) -> bool {
        self.domain().as_flattened().iter().all(|end| end.is_finite())
    }

    /// The period of a parameter that is an angle, whether or not the domain spans it.
    pub(super) fn angle_period(&self, axis: usize) -> Option<f64> {
        match self {
            Self::Analytic(analytic) => {
                (axis == 0 || matches!(analytic.shape, AnalyticShape::Torus { .. })).then_some(360.0)
            }
            Self::Revolution(_) if axis == 1 => Some(TAU),
            Self::Offset(offset) => offset.base.angle_period(axis),
            _ => None,
        }
    }

    pub(crate) fn point(&self, uv: DVec2) -> DVec3 {
        match self {
            Self::Nurbs(nurbs) => nurbs.point(uv),
            Self::Offset(offset) => offset
                .placement
                .transform_point3(offset.base.point(uv) + offset.base.normal(uv) * offset.distance),
            _ => self.derivatives(uv).point,
        }
    }

    pub(crate) fn derivatives(&self, uv: DVec2) -> SurfacePoint {
        match self {
            Self::Plane(plane) => SurfacePoint { point: plane.point(uv), du: plane.x, dv: plane.y },
            Self::Analytic(analytic) => analytic.derivatives(uv),
            Self::Nurbs(nurbs) => nurbs.derivatives(uv),
            Self::Ruled(rails) => {
                let [(a, da), (b, db)] = rails.each_ref().map(|rail| rail.point_and_derivative(uv.x));
                SurfacePoint { point: a.lerp(b, uv.y), du: da.lerp(db, uv.y), dv: b - a }
            }
            Self::Revolution(revolution) => revolution.derivatives(uv),
            Self::Extrusion(Extrusion { rail, direction }) => {
                let (point, du) = rail.point_and_derivative(uv.x);
                SurfacePoint { point: point + *direction * uv.y, du, dv: *direction }
            }
            Self::Offset(offset) => offset.derivatives(uv),
        }
    }

    /// The unit vector along Su × Sv; at a pole, its limit from inside. Zero if there is none.
    pub(crate) fn normal(&self, uv: DVec2) -> DVec3 {
        self.normal_of(uv, &self.derivatives(uv))
    }

    /// As [`Self::normal`], when the derivatives at `uv` are already known.
    pub(crate) fn normal_of(&self, uv: DVec2, at: &SurfacePoint) -> DVec3 {
        let domain = self.domain();
        let size =
            DVec2::from(domain.map(|[low, high]| if (high - low).is_finite() { high - low } else { 1.0 }));
        let cross = at.du.cross(at.dv);
        let reach = (at.du * size.x).length_squared() + (at.dv * size.y).length_squared();
        let area = cross.length();
        if area * size.x * size.y > 1e-7 * reach {
            return cross / area;
        }
        let inward = |axis: usize| if uv[axis] > domain[axis][1] - size[axis] / 2.0 { -1.0 } else { 1.0 };
        let inside = uv + dvec2(inward(0), inward(1)) * size * 1e-4;
        self.derivatives(inside).normal().unwrap_or(cross.normalize_or_zero())
    }

    /// The points at every pair of parameters, u running fastest.
    pub(crate) fn grid(&self, us: &[f64], vs: &[f64]) -> Vec<DVec3> {
        match self {
            Self::Nurbs(nurbs) => nurbs.grid(us, vs),
            _ => vs.iter().flat_map(|&v| us.iter().map(move |&u| self.point(dvec2(u, v)))).collect(),
        }
    }

    /// Rising parameters, both ends among them, so close that the shape holds no surprise between two.
    pub(crate) fn probes(&self, axis: usize, range: Range) -> Vec<f64> {
        let by_angle = |turn: f64| {
            let count = ((range[1] - range[0]) / turn * 11.9).ceil().clamp(2.0, 64.0);
            steps(range[0], range[1], count as usize).collect()
        };
        let of_rails = |rails: &[Rail]| {
            let whole = Rail::gather(rails, |curve| curve.probes(curve.range()));
            let straight = whole.len() <= 2;
            let probes = enclosed(whole, range);
            if straight || probes.len() > 4 { probes } else { steps(range[0], range[1], 4).collect() }
        };
        match (self, axis) {
            (Self::Analytic(analytic), _) if axis == 0 || !analytic.is_straight_in_v() => by_angle(360.0),
            (Self::Nurbs(nurbs), _) => nurbs.knots[axis].probes(range),
            (Self::Ruled(rails), 0) => of_rails(&rails[..]),
            (Self::Extrusion(extrusion), 0) => of_rails(std::slice::from_ref(&extrusion.rail)),
            (Self::Revolution(revolution), 0) => revolution.profile.probes(range),
            (Self::Revolution(_), _) => by_angle(TAU),
            (Self::Offset(offset), _) => {
                let base = offset.base.probes(axis, range);
                enclosed(base.windows(2).flat_map(|pair| steps(pair[0], pair[1], 2)).collect(), range)
            }
            _ => range.to_vec(),
        }
    }

    /// The rising parameters at which the surface may have a crease.
    pub(crate) fn joints(&self, axis: usize) -> Vec<f64> {
        match (self, axis) {
            (Self::Nurbs(nurbs), _) => nurbs.knots[axis].joints(),
            (Self::Ruled(rails), 0) => Rail::gather(&rails[..], Curve::joints),
            (Self::Extrusion(extrusion), 0) => {
                Rail::gather(std::slice::from_ref(&extrusion.rail), Curve::joints)
            }
            (Self::Revolution(revolution), 0) => revolution.profile.joints(),
            (Self::Offset(offset), _) => offset.base.joints(axis),
            _ => Vec::new(),
        }
    }

    /// A plane with unit axes, of either normal, that the whole surface lies within `tolerance` of.
    pub(crate) fn as_plane(&self, tolerance: f64) -> Option<Plane> {
        let lattice = |[u, v]: [Range; 2]| self.grid(&self.probes(0, u), &self.probes(1, v));
        match self {
            Self::Plane(plane) => plane.x.cross(plane.y).try_normalize().map(|n| Plane::new(plane.origin, n)),
            Self::Nurbs(nurbs) => plane_through(nurbs.control_points(), tolerance)
                .filter(|plane| !nurbs.is_folded(plane.normal())),
            Self::Analytic(_) => None,
            _ if self.is_bounded() => plane_through(lattice(self.domain()).into_iter(), tolerance),
            _ => None,
        }
    }

    /// A box round some of its points; empty if it is unbounded.
    pub(crate) fn rough_bounds(&self) -> Bounds {
        if !self.is_bounded() {
            return Bounds::EMPTY;
        }
        let [us, vs] = self.domain().map(|[low, high]| steps(low, high, 4).collect::<Vec<_>>());
        Bounds::of(self.grid(&us, &vs))
    }

    pub(crate) fn transform(&mut self, matrix: &DAffine3) {
        if *matrix == DAffine3::IDENTITY {
            return;
        }
        match self {
            Self::Plane(Plane { origin, x, y }) => {
                (*origin, *x, *y) =
                    (matrix.transform_point3(*origin), matrix.matrix3 * *x, matrix.matrix3 * *y);
            }
            Self::Analytic(analytic) => analytic.frame = *matrix * analytic.frame,
            Self::Nurbs(nurbs) => nurbs.transform(matrix),
            Self::Ruled(rails) => {
                for rail in rails.iter_mut() {
                    rail.curve.transform(matrix);
                }
            }
            Self::Revolution(revolution) => revolution.frame = *matrix * revolution.frame,
            Self::Extrusion(extrusion) => {
                extrusion.rail.curve.transform(matrix);
                extrusion.direction = matrix.transform_vector3(extrusion.direction);
            }
            Self::Offset(offset) => offset.placement = *matrix * offset.placement,
        }
    }

    pub(crate) fn transformed(mut self, matrix: &DAffine3) -> Self {
        self.transform(matrix);
        self
    }
}

fn plane_through(points: impl Iterator<Item = DVec3> + Clone, tolerance: f64) -> Option<Plane> {
    let origin = points.clone().next()?;
    let longest = |a: DVec3, b: DVec3| if b.length_squared() > a.length_squared() { b } else { a };
    // A few points spread over the net settle the candidate, so that most surfaces fail early.
    let spread = points.clone().step_by(points.size_hint().0 / 61 + 1);
    let along = spread.clone().map(|p| p - origin).fold(DVec3::ZERO, longest);
    let normal = spread.map(|p| along.cross(p - origin)).fold(DVec3::ZERO, longest).try_normalize()?;
    let tolerance = tolerance.min(along.length() * 1e-5);
    points
        .into_iter()
        .all(|p| (p - origin).dot(normal).abs() <= tolerance)
        .then(|| Plane::new(origin, normal))
}
