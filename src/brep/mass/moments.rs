//! The integrals of a face, and what follows from their sum over a solid.

use std::iter::Sum;
use std::ops::Add;

use glam::{DAffine3, DMat3, DVec3};

use super::lobatto::{COUNT, NODES, WEIGHTS, interpolate};
use super::region::Region;
use crate::geometry::{Chart, steps};

/// Gauss-Legendre on 0..1: places and weights.
const GAUSS_2: &[(f64, f64)] = &[(0.211_324_865_405_187_1, 0.5), (0.788_675_134_594_812_9, 0.5)];
const GAUSS_4: &[(f64, f64)] = &[
    (0.069_431_844_202_973_7, 0.173_927_422_568_726_9),
    (0.330_009_478_207_571_9, 0.326_072_577_431_273_1),
    (0.669_990_521_792_428_1, 0.326_072_577_431_273_1),
    (0.930_568_155_797_026_3, 0.173_927_422_568_726_9),
];
/// Across more intervals than this, each is so short that two points do.
const MANY_INTERVALS: usize = 24;
/// The most intervals across one face.
const MAX_INTERVALS: usize = 256;

/// Integrals over faces, and over the cones from an origin to them. Places are measured from that origin.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Moments {
    pub(crate) area: f64,
    /// The area times its centre.
    pub(crate) area_moment: DVec3,
    pub(crate) volume: f64,
    /// The volume times its centre.
    pub(crate) first: DVec3,
    /// The integral of p pᵀ over the volume.
    second: DMat3,
}

fn outer(a: DVec3, b: DVec3) -> DMat3 {
    DMat3::from_cols(a * b.x, a * b.y, a * b.z)
}

impl Moments {
    pub(crate) const ZERO: Self =
        Self { area: 0.0, area_moment: DVec3::ZERO, volume: 0.0, first: DVec3::ZERO, second: DMat3::ZERO };

    /// Of flat triangles that run counterclockwise as seen from outside.
    pub(crate) fn of_triangles(triangles: impl Iterator<Item = [DVec3; 3]>, origin: DVec3) -> Self {
        let mut sum = Self::ZERO;
        for [a, b, c] in triangles.map(|corners| corners.map(|corner| corner - origin)) {
            // The middles of the sides integrate any quadratic exactly.
            for point in [a.midpoint(b), b.midpoint(c), c.midpoint(a)] {
                sum.take_in(point, (b - a).cross(c - a), 1.0 / 6.0);
            }
        }
        sum
    }

    /// Adds `weight` times the element of surface at `point` whose outward normal and area are `element`.
    #[inline]
    fn take_in(&mut self, point: DVec3, element: DVec3, weight: f64) {
        let (area, flux) = (element.length() * weight, point.dot(element) * weight);
        self.area += area;
        self.area_moment += point * area;
        self.volume += flux * (1.0 / 3.0);
        self.first += point * (flux * 0.25);
        self.second += outer(point, point * (flux * 0.2));
    }

    /// With inside and outside exchanged.
    pub(crate) fn turned_over(self) -> Self {
        Self { volume: -self.volume, first: -self.first, second: -self.second, ..self }
    }

    /// Of the shape and its origin both moved by a `matrix` that scales evenly.
    pub(crate) fn placed(self, matrix: &DAffine3) -> Self {
        let (turn, cube) = (matrix.matrix3, matrix.matrix3.determinant().abs());
        let square = cube.cbrt().powi(2);
        Self {
            area: self.area * square,
            area_moment: turn * self.area_moment * square,
            volume: self.volume * cube,
            first: turn * self.first * cube,
            second: turn * self.second * turn.transpose() * cube,
        }
    }

    /// The inertia tensor of a solid of unit density, about its centroid.
    pub(crate) fn inertia(&self) -> DMat3 {
        let spread = self.second - outer(self.first, self.first / self.volume);
        DMat3::IDENTITY * spread.diagonal().element_sum() - spread
    }

    /// The principal moments, the least first, and their axes as the columns of a rotation.
    pub(crate) fn principal(&self) -> (DVec3, DMat3) {
        // Jacobi's method.
        let (mut tensor, mut axes) = (self.inertia(), DMat3::IDENTITY);
        for (p, q) in [(0, 1), (0, 2), (1, 2)].into_iter().cycle().take(24) {
            let ratio = 2.0 * tensor.col(p)[q] / (tensor.col(p)[p] - tensor.col(q)[q]);
            let (sin, cos) = (if ratio.is_nan() { 0.0 } else { ratio.atan() / 2.0 }).sin_cos();
            let mut turn = DMat3::IDENTITY;
            *turn.col_mut(p) = DVec3::AXES[p] * cos + DVec3::AXES[q] * sin;
            *turn.col_mut(q) = DVec3::AXES[q] * cos - DVec3::AXES[p] * sin;
            (tensor, axes) = (turn.transpose() * tensor * turn, axes * turn);
        }
        let (moments, mut order) = (tensor.diagonal(), [0, 1, 2]);
        order.sort_by(|&a, &b| moments[a].total_cmp(&moments[b]));
        let [x, y, _] = order.map(|axis| axes.col(axis));
        (order.map(|axis| moments[axis]).into(), DMat3::from_cols(x, y, x.cross(y)))
    }
}

impl Add for Moments {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            area: self.area + other.area,
            area_moment: self.area_moment + other.area_moment,
            volume: self.volume + other.volume,
            first: self.first + other.first,
            second: self.second + other.second,
        }
    }
}

impl Sum for Moments {
    fn sum<I: Iterator<Item = Self>>(each: I) -> Self {
        each.fold(Self::ZERO, Add::add)
    }
}

impl Region {
    pub(crate) fn moments(&self, origin: DVec3) -> Moments {
        let chart = self.chart();
        let (inner, breaks) = self.crosswise(&chart);
        let (outer, [low, high]) = (1 - inner, self.window[inner]);
        let rule = if self.is_flat() || breaks.len() > MANY_INTERVALS { GAUSS_2 } else { GAUSS_4 };
        // Green's theorem counts along v and against u.
        let sense = if (outer == 1) != self.open_above { 1.0 } else { -1.0 };
        let negligible = |axis: usize| (self.window[axis][1] - self.window[axis][0]) * 1e-13;
        let mut sum = Moments::ZERO;
        let mut across = |uv: glam::DVec2, weight: f64| {
            let [from, to] = if self.open_above { [uv[inner], high] } else { [low, uv[inner]] };
            for (start, end) in breaks.windows(2).map(|pair| (pair[0].max(from), pair[1].min(to))) {
                for &(place, share) in rule.iter().filter(|_| end - start > negligible(inner)) {
                    let at = chart.derivatives(Chart::uv(inner, start + (end - start) * place, uv[outer]));
                    sum.take_in(at.point - origin, at.du.cross(at.dv), weight * share * (end - start));
                }
            }
        };
        // A stretch may be straight, or even one point, where the face beside it is not smooth.
        let cuts = chart.probes(outer, self.window[outer]);
        for stretch in &self.stretches {
            let (start, end) = (stretch.uv[0][outer], stretch.uv[COUNT - 1][outer]);
            let passed = |limit: f64| cuts.partition_point(|&cut| cut <= limit);
            let inside = &cuts[passed(start.min(end))..passed(start.max(end))];
            let shares = inside.iter().step_by(inside.len() / MAX_INTERVALS + 1);
            let shares =
                shares.map(|cut| (cut - start) / (end - start)).filter(|it| (1e-3..0.999).contains(it));
            let mut shares: Vec<f64> = shares.chain([0.0, 1.0]).collect();
            shares.sort_by(f64::total_cmp);
            for (from, length) in shares.windows(2).map(|pair| (pair[0], pair[1] - pair[0])) {
                for (node, weight) in NODES.into_iter().zip(WEIGHTS) {
                    let (uv, advance) = interpolate(stretch.uv, from + length * node);
                    if advance[outer].abs() > negligible(outer) {
                        across(uv, sense * advance[outer] * weight * length);
                    }
                }
            }
        }
        if self.reversed { sum.turned_over() } else { sum }
    }

    /// The parameter to integrate along first, and the values between which the surface is smooth along it.
    fn crosswise(&self, chart: &Chart) -> (usize, Vec<f64>) {
        let [us, vs] = [0, 1].map(|axis| chart.probes(axis, self.window[axis]));
        let inner = self.wraps.map_or(usize::from(vs.len() < us.len()), |axis| 1 - axis);
        let (breaks, [low, high]) = (if inner == 0 { us } else { vs }, self.window[inner]);
        let breaks = match breaks.len() - 1 {
            // A ruled surface may twist.
            1 if !self.is_flat() => steps(low, high, 2).collect(),
            ..=MAX_INTERVALS => breaks,
            _ => steps(low, high, MAX_INTERVALS).collect(),
        };
        (inner, breaks)
    }
}
