//! The surfaces that are recognised, and where a point lies from each.

use glam::{DVec2, DVec3, dvec2};

use super::Circle;

/// Directions are unit vectors. A round form's own normal points away from its axis, centre or ring.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum FaceForm {
    Plane {
        point: DVec3,
        normal: DVec3,
    },
    /// One of its circles.
    Cylinder(Circle),
    /// It widens along `axis`.
    Cone {
        apex: DVec3,
        axis: DVec3,
        half_angle: f64,
    },
    Sphere {
        centre: DVec3,
        radius: f64,
    },
    /// The points at the distance `minor` from `ring`, which may be the greater of the two radii.
    Torus {
        ring: Circle,
        minor: f64,
    },
    Other,
}

impl FaceForm {
    /// How far `point` lies from it along its own normal, and that normal. Not finite for [`Self::Other`].
    pub(crate) fn height_and_normal(&self, point: DVec3) -> (f64, DVec3) {
        // `meridian` takes the distance from the axis and the height along it.
        let turned = |origin: DVec3, axis: DVec3, meridian: &dyn Fn(DVec2) -> (f64, DVec2)| {
            let along = (point - origin).dot(axis);
            let (spoke, out) = (point - origin - axis * along).normalize_and_length();
            let (height, normal) = meridian(dvec2(out, along));
            (height, spoke * normal.x + axis * normal.y)
        };
        match *self {
            Self::Plane { point: origin, normal } => ((point - origin).dot(normal), normal),
            Self::Cylinder(Circle { centre, axis, radius }) => {
                turned(centre, axis, &|at| (at.x - radius, DVec2::X))
            }
            Self::Cone { apex, axis, half_angle } => {
                let normal = DVec2::from_angle(-half_angle);
                turned(apex, axis, &|at| (at.dot(normal), normal))
            }
            Self::Sphere { centre, radius } => {
                let (normal, distance) = (point - centre).normalize_and_length();
                (distance - radius, normal)
            }
            Self::Torus { ring, minor } => turned(ring.centre, ring.axis, &|at| {
                let (normal, distance) = (at - dvec2(ring.radius, 0.0)).normalize_and_length();
                (distance - minor, normal)
            }),
            Self::Other => (f64::NAN, DVec3::NAN),
        }
    }

    pub(crate) fn distance(&self, point: DVec3) -> f64 {
        self.height_and_normal(point).0.abs()
    }

    /// The same kind of form, a little changed: shifted by three numbers, tilted by two, and resized by two.
    /// All are lengths, and angles are taken over `size`.
    pub(super) fn nudged(&self, [x, y, z, tilt_a, tilt_b, first, second]: [f64; 7], size: f64) -> Self {
        let shift = DVec3::new(x, y, z);
        let tilted = |axis: DVec3| {
            let (a, b) = axis.any_orthonormal_pair();
            (axis + (a * tilt_a + b * tilt_b) / size).normalize()
        };
        let moved = |Circle { centre, axis, radius }, shift: DVec3| Circle {
            centre: centre + shift,
            axis: tilted(axis),
            radius: radius + first,
        };
        match *self {
            Self::Cylinder(circle) => {
                let (a, b) = circle.axis.any_orthonormal_pair();
                Self::Cylinder(moved(circle, a * x + b * y))
            }
            Self::Cone { apex, axis, half_angle } => {
                Self::Cone { apex: apex + shift, axis: tilted(axis), half_angle: half_angle + first / size }
            }
            Self::Sphere { centre, radius } => {
                Self::Sphere { centre: centre + shift, radius: radius + first }
            }
            Self::Torus { ring, minor } => Self::Torus { ring: moved(ring, shift), minor: minor + second },
            Self::Plane { .. } | Self::Other => *self,
        }
    }
}
