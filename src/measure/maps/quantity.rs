//! What a colour map shows.

use glam::DVec3;

use crate::measure::compare::signed_distance;
use crate::measure::workpiece::{Gauge, Touch, Workpiece};

#[derive(Clone, Copy)]
pub(crate) enum Quantity<'a> {
    /// How far the material goes, straight in from the face.
    Wall,
    /// The degrees by which a face leans from this unit vector, along which a mould opens both ways.
    /// Negative, and at least one degree, where something is in the way: an undercut.
    Draft(DVec3),
    /// How far the face lies outside another model; negative inside.
    Change(&'a Workpiece),
}

impl Quantity<'_> {
    /// At a point of a face, which has this outward `normal`. `gauge` is of what it is measured against.
    pub(super) fn at(self, gauge: &Gauge, point: DVec3, normal: DVec3) -> f64 {
        let (slack, size) = (gauge.workpiece.slack, gauge.workpiece.bounds.diagonal());
        match self {
            Self::Change(_) => gauge.closest(point).map_or(0.0, |touch| signed_distance(point, &touch)),
            Self::Wall => {
                let inward = -normal;
                let is_exit =
                    |it: &Touch| it.normal.dot(inward) > if it.distance > slack { 0.05 } else { 0.9 };
                // From beside a rounded edge a ray may pass outside the facets opposite.
                let (x, y) = normal.normalize_or(DVec3::Z).any_orthonormal_pair();
                let mut starts =
                    [DVec3::ZERO, x, -x, y, -y].into_iter().map(|aside| point + aside * 2.0 * slack);
                starts.find_map(|start| gauge.cast(start, inward, [-slack, f64::INFINITY], is_exit)).map_or(
                    size,
                    |end| {
                        let exact = gauge.settle(end.face, end.point, end.normal);
                        let through = (exact.point - point).dot(exact.normal) / inward.dot(exact.normal);
                        if (through - end.distance).abs() <= 4.0 * slack { through } else { end.distance }
                            .max(0.0)
                    },
                )
            }
            Self::Draft(pull) => {
                let degrees = normal.dot(pull).clamp(-1.0, 1.0).asin().to_degrees();
                let start = point + normal * 2.0 * slack;
                let is_blocked = |way: DVec3| {
                    gauge
                        .cast(start, way, [0.0, f64::INFINITY], |touch| touch.normal.dot(way) < -0.02)
                        .is_some()
                };
                // An upright face may leave with either half of the mould.
                let ways = [(pull, degrees > -0.01), (-pull, degrees < 0.01)];
                let is_undercut = ways.into_iter().filter(|way| way.1).all(|(way, _)| is_blocked(way));
                if is_undercut { -degrees.abs().max(1.0) } else { degrees.abs() }
            }
        }
    }
}
