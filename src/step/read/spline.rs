//! B-spline curves and surfaces, with their knots given or implied.

use glam::{DVec3, DVec4};

use super::fields::{Fields, Read, damaged};
use super::file::Id;
use super::reader::Reader;
use super::schema::Kind;
use crate::geometry::{Knots, MAX_DEGREE, NurbsCurve, NurbsSurface};

impl Reader<'_> {
    pub(super) fn spline_curve(&self, id: Id) -> Read<NurbsCurve> {
        let mut fields = self.open(id, Kind::SplineCurve)?;
        let (degree, mut points) = (fields.natural()?, self.control_points(&mut fields)?);
        if self.file.has(id, Kind::RationalCurve) {
            weigh(id, &mut points, &Fields::of(self.file, id, Kind::RationalCurve)?.list(Fields::real)?)?;
        }
        let runs = match self.file.kind(id) {
            Kind::KnottedCurve => {
                let mut fields = Fields::of(self.file, id, Kind::KnottedCurve)?;
                (fields.list(Fields::natural)?, fields.list(Fields::real)?)
            }
            kind => implied_runs(kind, degree, points.len()),
        };
        NurbsCurve::new(knots(id, degree, points.len(), runs)?, points).ok_or_else(|| damaged(id, MISCOUNTED))
    }

    pub(super) fn spline_surface(&self, id: Id) -> Read<NurbsSurface> {
        let mut fields = self.open(id, Kind::SplineSurface)?;
        let degrees = [fields.natural()?, fields.natural()?];
        // One row for each u.
        let mut rows = fields.list(|row| self.control_points(row))?;
        let counts = [rows.len(), rows.first().map_or(0, Vec::len)];
        if rows.iter().any(|row| row.len() != counts[1]) {
            return Err(damaged(id, "has rows of control points that differ in length"));
        }
        if self.file.has(id, Kind::RationalSurface) {
            let weights =
                Fields::of(self.file, id, Kind::RationalSurface)?.list(|row| row.list(Fields::real))?;
            for (n, row) in rows.iter_mut().enumerate() {
                weigh(id, row, weights.get(n).map_or(&[], Vec::as_slice))?;
            }
        }
        let [u, v] = match self.file.kind(id) {
            Kind::KnottedSurface => {
                let mut fields = Fields::of(self.file, id, Kind::KnottedSurface)?;
                let (u, v) = (fields.list(Fields::natural)?, fields.list(Fields::natural)?);
                [(u, fields.list(Fields::real)?), (v, fields.list(Fields::real)?)]
            }
            kind => [0, 1].map(|axis| implied_runs(kind, degrees[axis], counts[axis])),
        };
        let knots = [knots(id, degrees[0], counts[0], u)?, knots(id, degrees[1], counts[1], v)?];
        let points = (0..counts[1]).flat_map(|column| rows.iter().map(move |row| row[column])).collect();
        NurbsSurface::new(knots, points).ok_or_else(|| damaged(id, MISCOUNTED))
    }

    fn control_points(&self, fields: &mut Fields) -> Read<Vec<DVec4>> {
        fields.list(|member| self.point(member.reference()?).map(|point| DVec3::extend(point, 1.0)))
    }
}

const MISCOUNTED: &str = "has knots that do not suit the number of its control points";

/// How often each knot is repeated, and the knots.
type Runs = (Vec<usize>, Vec<f64>);

fn weigh(id: Id, points: &mut [DVec4], weights: &[f64]) -> Read<()> {
    if weights.len() != points.len() || weights.iter().any(|&weight| weight <= 0.0) {
        return Err(damaged(id, "needs a positive weight for each control point"));
    }
    points.iter_mut().zip(weights).for_each(|(point, weight)| *point *= *weight);
    Ok(())
}

fn implied_runs(kind: Kind, degree: usize, points: usize) -> Runs {
    let degree = degree.clamp(1, MAX_DEGREE);
    let clamped = |inner: usize, spans: usize| {
        (0..=spans).map(|n| (if n == 0 || n == spans { degree + 1 } else { inner }, n as f64)).unzip()
    };
    match kind {
        Kind::UniformCurve | Kind::UniformSurface => {
            (0..=points + degree).map(|n| (1, n as f64 - degree as f64)).unzip()
        }
        Kind::BezierCurve | Kind::BezierSurface => clamped(degree, points.saturating_sub(1) / degree),
        _ => clamped(1, points.saturating_sub(degree)),
    }
}

fn knots(id: Id, degree: usize, points: usize, (repeats, values): Runs) -> Read<Knots> {
    if !(1..=MAX_DEGREE).contains(&degree) {
        return Err(damaged(id, format!("has degree {degree}; 1 to {MAX_DEGREE} are read")));
    }
    let count = repeats.iter().copied().fold(0, usize::saturating_add);
    if repeats.len() != values.len() || count != points + degree + 1 {
        return Err(damaged(id, MISCOUNTED));
    }
    let all = values.into_iter().zip(repeats).flat_map(|(knot, repeats)| std::iter::repeat_n(knot, repeats));
    Knots::new(degree, all.collect()).ok_or_else(|| damaged(id, "has knots that decrease or leave no span"))
}
