//! Parts of NURBS with the knots that strict readers want: clamped, and never repeated into a break.

use glam::DVec4;

use super::fit::transposed;
use crate::geometry::{Knots, NurbsCurve, NurbsSurface, Range};

impl NurbsCurve {
    /// Without the inner knots that are repeated more often than the degree.
    pub(crate) fn unbroken(self) -> Option<Self> {
        let (degree, knots) = (self.knots.degree(), self.knots.values());
        let is_spare = |n: usize| degree < n && n + 1 < self.points.len() && knots[n] == knots[n + degree];
        if !(0..self.points.len()).any(is_spare) {
            return Some(self);
        }
        let values = (0..knots.len()).filter(|&n| !is_spare(n)).map(|n| knots[n]).collect();
        let points = (0..self.points.len()).filter(|&n| !is_spare(n)).map(|n| self.points[n]).collect();
        Self::new(Knots::new(degree, values)?, points)
    }

    /// The stretch of a closed curve from `from` on over its end, and from its start on to `to`.
    fn across_seam(&self, from: f64, to: f64) -> Option<Self> {
        let (degree, [low, high]) = (self.knots.degree(), self.range);
        let (first, second) = (self.cut([from, high])?, self.cut([low, to])?);
        let earlier = &first.knots.values()[..first.points.len() + degree];
        let later = second.knots.values()[degree + 1..].iter().map(|knot| knot + (high - low));
        let scale = first.points.last()?.w / second.points[0].w;
        let points =
            first.points.iter().copied().chain(second.points[1..].iter().map(|&point| point * scale));
        Self::new(Knots::new(degree, earlier.iter().copied().chain(later).collect())?, points.collect())
    }
}

impl NurbsSurface {
    /// The part over `range` along `axis`. A range beyond the knots extends the outer spans.
    pub(crate) fn part(&self, axis: usize, range: Range) -> Option<Self> {
        self.map_rows(axis, |row| row.cut(range)?.unbroken())
    }

    /// As [`Self::part`], for a surface that is closed along `axis` and a range that may cross its seam.
    pub(crate) fn part_of_closed(&self, axis: usize, [from, to]: Range) -> Option<Self> {
        let [low, high] = self.domain[axis];
        let (period, slack) = (high - low, (high - low) * 1e-6);
        let shift = ((from + slack - low) / period).floor() * period;
        let (from, to) = ((from - shift).max(low), to - shift);
        if to <= high + slack {
            return self.part(axis, [from, to.min(high)]);
        }
        self.map_rows(axis, |row| row.across_seam(from, (to - period).min(from))?.unbroken())
    }

    /// `change` must give all the rows of control points along `axis` the same knots.
    fn map_rows(&self, axis: usize, change: impl Fn(NurbsCurve) -> Option<NurbsCurve>) -> Option<Self> {
        let (knots, range) = (&self.knots[axis], self.domain[axis]);
        let turned = (axis == 1).then(|| transposed(&self.points, self.knots[0].point_count()));
        let (mut changed, mut points) = (None, Vec::<DVec4>::with_capacity(self.points.len()));
        for row in turned.as_ref().unwrap_or(&self.points).chunks(knots.point_count()) {
            let row = change(NurbsCurve { knots: knots.clone(), points: row.to_vec(), range })?;
            points.extend(row.points);
            changed = Some(row.knots);
        }
        let (mut knots, mut domain) = (self.knots.clone(), self.domain);
        knots[axis] = changed?;
        domain[axis] = knots[axis].range();
        let points = if axis == 1 { transposed(&points, knots[1].point_count()) } else { points };
        points.iter().all(|point| point.is_finite() && point.w > 0.0).then_some(Self {
            knots,
            points,
            domain,
        })
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use glam::{DVec3, dvec2, dvec3, dvec4};

    use super::*;
    use crate::geometry::{Curve, Revolution, Surface};

    #[test]
    fn a_part_across_the_seam_goes_on_round_the_cone() {
        let side = Curve::Line([DVec3::X, dvec3(2.0, 0.0, 1.0)]);
        let cone = Surface::Revolution(Revolution::about(DVec3::ZERO, DVec3::Z, side, [0.0, TAU]).into());
        let whole = cone.to_nurbs(cone.domain(), 0.0).unwrap().nurbs;
        let part = whole.part_of_closed(1, [-1.0, 2.0]).unwrap();
        assert!((part.domain[1][0] - (TAU - 1.0)).abs() + (part.domain[1][1] - (TAU + 2.0)).abs() < 1e-12);
        for v in [TAU - 0.9, TAU - 0.1, TAU + 0.1, TAU + 1.9] {
            assert!(part.point(dvec2(0.3, v)).distance(whole.point(dvec2(0.3, v % TAU))) < 1e-12);
        }
    }

    #[test]
    fn a_knot_that_is_repeated_into_a_break_loses_its_spare_point() {
        let points = [0.0, 1.0, 1.0, 4.0].map(|x| dvec4(x, x * x, 0.0, 1.0)).to_vec();
        let broken = NurbsCurve::new(Knots::new(1, vec![0.0, 0.0, 1.0, 1.0, 2.0, 2.0]).unwrap(), points);
        let mended = broken.unwrap().unbroken().unwrap();
        assert_eq!(mended.knots.values(), [0.0, 0.0, 1.0, 2.0, 2.0]);
        assert_eq!(mended.point(1.5), dvec3(2.5, 8.5, 0.0));
    }
}
