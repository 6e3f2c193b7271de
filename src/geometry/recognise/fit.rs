//! The form that a surface's points and normals lie on.

use std::f64::consts::FRAC_PI_2;

use glam::{DMat3, DVec3};

use super::algebra::{Leeway, ROUND, extent, least_direction, least_squares, mean, outer, tidy};
use super::{Circle, FaceForm};

/// By how many radians a normal may miss that of a round form.
const ASKEW: f64 = ROUND * 20.0;
/// The same for a plane.
const TILTED: f64 = 1e-3;
/// A first guess that misses by more than this many times the leeway is not worth polishing.
const HOPELESS: f64 = 300.0;

/// Points of a surface, with its unit normals there.
struct Samples<'a> {
    points: &'a [DVec3],
    normals: &'a [DVec3],
    middle: DVec3,
    size: f64,
    leeway: Leeway,
}

impl FaceForm {
    /// The form of a surface with these points and unit normals. A plane's normal is on their side.
    pub(crate) fn through(points: &[DVec3], normals: &[DVec3], leeway: Leeway) -> Self {
        let samples = Samples { points, normals, middle: mean(points), size: extent(points), leeway };
        let settled = |guess: Option<Self>| samples.settle(guess?);
        let found = settled(samples.plane())
            .or_else(|| settled(samples.cylinder()))
            .or_else(|| settled(samples.sphere()))
            .or_else(|| {
                let (origin, axis, meridian) = samples.meridian()?;
                settled(cone(origin, axis, &meridian)).or_else(|| settled(torus(origin, axis, &meridian)))
            });
        found.unwrap_or(Self::Other)
    }

    /// How far from it the points of a surface of this size may lie.
    pub(super) fn limit(&self, leeway: Leeway, middle: DVec3, size: f64) -> f64 {
        match *self {
            Self::Plane { .. } | Self::Other => leeway.straight(size),
            Self::Cylinder(Circle { radius, .. })
            | Self::Sphere { radius, .. }
            | Self::Torus { minor: radius, .. } => leeway.round(radius, size),
            Self::Cone { apex, half_angle, .. } => {
                leeway.round((middle.distance(apex) + size / 2.0) * half_angle.sin(), size)
            }
        }
    }
}

impl Samples<'_> {
    fn pairs(&self) -> impl Iterator<Item = (DVec3, DVec3)> + Clone {
        self.points.iter().copied().zip(self.normals.iter().copied())
    }

    /// `guess`, or a better form of its kind, if the samples bear it out.
    fn settle(&self, guess: FaceForm) -> Option<FaceForm> {
        let limit = guess.limit(self.leeway, self.middle, self.size);
        let (mut form, mut miss) = (guess, self.miss(&guess));
        let is_flat = matches!(guess, FaceForm::Plane { .. });
        for _ in 0..4 {
            if is_flat || !(self.size * 1e-12..limit * HOPELESS).contains(&miss) {
                break;
            }
            let polished = self.polished(&form);
            let less = self.miss(&polished);
            if less >= miss * 0.9 {
                break;
            }
            (form, miss) = (polished, less);
        }
        let (first, first_normal) = self.pairs().next()?;
        let side = form.height_and_normal(first).1.dot(first_normal).signum();
        let is_aligned = |(point, normal): (DVec3, DVec3)| {
            normal.distance(form.height_and_normal(point).1 * side) <= if is_flat { TILTED } else { ASKEW }
        };
        let is_proper = match form {
            FaceForm::Cone { half_angle, .. } => 0.0 < half_angle && half_angle < FRAC_PI_2,
            FaceForm::Torus { ring, .. } => ring.radius > limit,
            _ => true,
        };
        (miss <= limit && is_proper && self.pairs().all(is_aligned)).then_some(form)
    }

    /// The greatest distance of a point; infinite if one is not a number.
    fn miss(&self, form: &FaceForm) -> f64 {
        let distances = self.points.iter().map(|&point| form.distance(point));
        distances.fold(0.0, |worst, each| if each.is_nan() { f64::INFINITY } else { worst.max(each) })
    }

    /// One Gauss-Newton step on the points' heights.
    fn polished(&self, form: &FaceForm) -> FaceForm {
        let step = self.size * 1e-7;
        let near: [FaceForm; 7] = std::array::from_fn(|moved| {
            form.nudged(std::array::from_fn(|n| if n == moved { step } else { 0.0 }), self.size)
        });
        let still = form.nudged([0.0; 7], self.size);
        let row = |&point: &DVec3| {
            let height = still.height_and_normal(point).0;
            (near.each_ref().map(|near| (near.height_and_normal(point).0 - height) / step), -height)
        };
        form.nudged(least_squares(self.points.iter().map(row)), self.size)
    }

    fn plane(&self) -> Option<FaceForm> {
        Some(FaceForm::Plane { point: self.middle, normal: tidy(self.normals.iter().sum())? })
    }

    fn spread_of_normals(&self) -> DMat3 {
        self.normals.iter().map(|&normal| outer(normal, normal)).sum()
    }

    fn cylinder(&self) -> Option<FaceForm> {
        Circle::about(least_direction(self.spread_of_normals())?, self.points).map(FaceForm::Cylinder)
    }

    fn sphere(&self) -> Option<FaceForm> {
        let offsets = self.points.iter().map(|&point| (point - self.middle) / self.size);
        let [x, y, z, _] = least_squares(offsets.map(|at| ([at.x, at.y, at.z, 1.0], at.length_squared())));
        let centre = self.middle + DVec3::new(x, y, z) * self.size / 2.0;
        let total: f64 = self.points.iter().map(|point| point.distance(centre)).sum();
        Some(FaceForm::Sphere { centre, radius: total / self.points.len() as f64 })
    }

    /// The line that all the normals come nearest to meeting (Pottmann and Randrup, 1998), as a point and a
    /// direction; and each point's distance from it and height along it, as x and y.
    fn meridian(&self) -> Option<(DVec3, DVec3, Vec<DVec3>)> {
        let (mut moments, mut mixed) = (DMat3::ZERO, DMat3::ZERO);
        for (point, normal) in self.pairs() {
            let moment = (point - self.middle).cross(normal);
            moments += outer(moment, moment);
            mixed += outer(normal, moment);
        }
        let moment_from_axis = -(self.spread_of_normals().try_inverse()? * mixed);
        let axis = least_direction(moments + mixed.transpose() * moment_from_axis)?;
        let origin = self.middle + axis.cross(moment_from_axis * axis);
        let line = Circle { centre: origin, axis, radius: 0.0 };
        Some((origin, axis, self.points.iter().map(|&point| line.cylindrical(point).extend(0.0)).collect()))
    }
}

fn cone(origin: DVec3, axis: DVec3, meridian: &[DVec3]) -> Option<FaceForm> {
    let middle = mean(meridian);
    let spread: DMat3 = meridian.iter().map(|&at| outer(at - middle, at - middle)).sum();
    let across = least_direction(spread + outer(DVec3::Z, DVec3::Z) * (spread.x_axis.x + spread.y_axis.y))?;
    let slope = -across.y / across.x;
    let apex = origin + axis * (middle.y - middle.x / slope);
    Some(FaceForm::Cone { apex, axis: axis * slope.signum(), half_angle: slope.abs().atan() })
}

fn torus(origin: DVec3, axis: DVec3, meridian: &[DVec3]) -> Option<FaceForm> {
    let Circle { centre, radius: minor, .. } = Circle::about(DVec3::Z, meridian)?;
    Some(FaceForm::Torus { ring: Circle { centre: origin + axis * centre.y, axis, radius: centre.x }, minor })
}
