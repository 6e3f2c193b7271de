//! Splines: NURBS (126, 128) and piecewise cubics (112, 114), which become NURBS exactly.

use glam::{DVec3, DVec4};

use super::reader::{Read, Reader, unusable};
use crate::geometry::{Knots, MAX_DEGREE, NurbsCurve, NurbsSurface, Range};
use crate::iges::record::{self, Run, SplineAxis};
use crate::iges::{EntityId, Params};

impl Reader<'_> {
    pub(super) fn nurbs_curve(&mut self, id: EntityId, p: &Params) -> Read<NurbsCurve> {
        let curve: record::NurbsCurve = self.record(id, p)?;
        let points = self.control_points(id, p, curve.weights, curve.points, curve.polynomial.value)?;
        let knots = self.knots(id, p, &curve.axis())?;
        let range = self.used_range(id, p, &curve.axis(), &knots);
        Ok(NurbsCurve { knots, points, range })
    }

    pub(super) fn nurbs_surface(&mut self, id: EntityId, p: &Params) -> Read<NurbsSurface> {
        let surface: record::NurbsSurface = self.record(id, p)?;
        let (points, axes) = (
            self.control_points(id, p, surface.weights, surface.points, surface.polynomial.value)?,
            surface.axes(),
        );
        let knots = [self.knots(id, p, &axes[0])?, self.knots(id, p, &axes[1])?];
        let (stated, whole) =
            (axes.each_ref().map(|axis| axis.range.value), knots.each_ref().map(Knots::range));
        // Inventor writes the low corner and then the high one, in place of one range and then the other.
        let is_by_corners = stated != whole && stated == [0, 1].map(|end| whole.map(|range| range[end]));
        if is_by_corners {
            self.repaired(id, "its parameter ranges are in the wrong order; those of the knots were used");
            return Ok(NurbsSurface { knots, points, domain: whole });
        }
        let domain = [0, 1].map(|at| self.used_range(id, p, &axes[at], &knots[at]));
        Ok(NurbsSurface { knots, points, domain })
    }

    fn knots(&mut self, id: EntityId, p: &Params, axis: &SplineAxis) -> Read<Knots> {
        let degree = degree(id, axis.degree.value)?;
        let mut values: Vec<f64> = axis.knots.reals(p).collect();
        if !values.is_sorted() {
            self.repaired(id, "its knots decrease; they were sorted");
            values.sort_by(f64::total_cmp);
        }
        Knots::new(degree, values)
            .ok_or_else(|| unusable(id, format!("its knots leave no span of degree {degree}")))
    }

    fn control_points(
        &mut self,
        id: EntityId,
        p: &Params,
        weights: Run,
        points: Run,
        is_polynomial: bool,
    ) -> Read<Vec<DVec4>> {
        if !points.is_whole(p) {
            let needed = points.index(points.len()) - 1;
            return Err(unusable(id, format!("it has {} parameters, and its counts need {needed}", p.len())));
        }
        // Weights that are all negative describe the same shape.
        let sign = if weights.reals(p).all(|weight| weight < 0.0) { -1.0 } else { 1.0 };
        if is_polynomial && weights.reals(p).any(|weight| weight * sign <= 0.0) {
            // Its writer took no care over them, so the positive ones are no better.
            self.repaired(
                id,
                "it is flagged as polynomial and has weights that are not positive; 1 was used for all",
            );
            return Ok(points.points(p).map(|point| point.extend(1.0)).collect());
        }
        let mut replaced = 0;
        let point = |(weight, point): (f64, DVec3)| {
            let weight = weight * sign;
            replaced += usize::from(weight <= 0.0);
            point.extend(1.0) * if weight > 0.0 { weight } else { 1.0 }
        };
        let points = weights.reals(p).zip(points.points(p)).map(point).collect();
        if replaced > 0 {
            self.repaired(id, format!("{replaced} of its weights are not positive; 1 was used"));
        }
        Ok(points)
    }

    fn used_range(&mut self, id: EntityId, p: &Params, axis: &SplineAxis, knots: &Knots) -> Range {
        let whole = knots.range();
        let range = [axis.range.value[0].max(whole[0]), axis.range.value[1].min(whole[1])];
        if axis.has_range(p) && range[0] < range[1] {
            return range;
        }
        self.repaired(id, "its parameter range is missing or empty; the range of the knots was used");
        whole
    }
}

fn degree(id: EntityId, stated: i64) -> Read<usize> {
    let degree = usize::try_from(stated).ok().filter(|degree| (1..=MAX_DEGREE).contains(degree));
    degree.ok_or_else(|| unusable(id, format!("its degree is {stated}; 1 to {MAX_DEGREE} are read")))
}

/// The Bézier points of a + bs + cs² + ds³ for s from 0 to `length`.
fn bezier([a, b, c, d]: [DVec3; 4], length: f64) -> [DVec3; 4] {
    let (b, c, d) = (b * length, c * length.powi(2), d * length.powi(3));
    [a, a + b / 3.0, a + (2.0 * b + c) / 3.0, a + b + c + d]
}

/// The breakpoints, and their knots.
fn breakpoints(id: EntityId, p: &Params, run: Run) -> Read<(Vec<f64>, Knots)> {
    let breaks: Vec<f64> = run.reals(p).collect();
    let knots = Knots::bezier(3, &breaks).ok_or_else(|| unusable(id, "its breakpoints do not increase"))?;
    Ok((breaks, knots))
}

pub(super) fn cubic_curve(id: EntityId, curve: &record::SplineCurve, p: &Params) -> Read<NurbsCurve> {
    let (segments, (breaks, knots)) = (curve.segments.len(), breakpoints(id, p, curve.breakpoints)?);
    let mut points = vec![DVec4::W; 3 * segments + 1];
    for n in 0..segments {
        let powers = curve.coefficients(p, n);
        points[3 * n..][..4]
            .copy_from_slice(&bezier(powers, breaks[n + 1] - breaks[n]).map(|at| at.extend(1.0)));
    }
    Ok(NurbsCurve { range: knots.range(), knots, points })
}

pub(super) fn cubic_surface(id: EntityId, surface: &record::SplineSurface, p: &Params) -> Read<NurbsSurface> {
    let [m, n] = [surface.u_segments, surface.v_segments].map(|count| count.value.max(0) as usize);
    let held = surface.patches_held;
    // Each row of patches ends in a placeholder, unless the record is too short for that.
    let row_length = if held >= (m * (n + 1)).saturating_sub(1) { n + 1 } else { n };
    if held < m * n {
        return Err(unusable(id, format!("it has {held} patches, and its counts need {}", m * n)));
    }
    let ((us, u_knots), (vs, v_knots)) =
        (breakpoints(id, p, surface.u_breakpoints)?, breakpoints(id, p, surface.v_breakpoints)?);
    let width = 3 * m + 1;
    let mut points = vec![DVec4::W; width * (3 * n + 1)];
    for (i, j) in (0..m).flat_map(|i| (0..n).map(move |j| (i, j))) {
        let along_u = |power| bezier(surface.coefficients(p, i * row_length + j, power), us[i + 1] - us[i]);
        let rows = [0, 1, 2, 3].map(along_u);
        for column in 0..4 {
            for (row, point) in bezier(rows.map(|row| row[column]), vs[j + 1] - vs[j]).into_iter().enumerate()
            {
                points[(3 * j + row) * width + 3 * i + column] = point.extend(1.0);
            }
        }
    }
    Ok(NurbsSurface { domain: [u_knots.range(), v_knots.range()], knots: [u_knots, v_knots], points })
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use crate::iges::testing::{document, id};

    #[test]
    fn a_polynomial_spline_with_stray_weights_has_none() {
        let doc =
            document(&["126,2,2,1,0,1,0,0.,0.,0.,1.,1.,1.,7.,-2.,0.,0.,0.,0.,1.,2.,0.,2.,0.,0.,0.,1.;"]);
        assert_eq!(crate::shapes::curve(&doc, id(1)).unwrap().point(0.5), dvec3(1.0, 1.0, 0.0));
    }
}
