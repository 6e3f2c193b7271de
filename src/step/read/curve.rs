//! Curve records.

use glam::{DAffine3, DVec3};

use super::basis::Extent;
use super::fields::{Fields, Read, damaged, wrong_type};
use super::file::Id;
use super::path::{End, Path, curve_of, whole_range};
use super::reader::{Reader, Units, limit};
use super::schema::Kind;
use crate::geometry::{
    Bounds, Composite, Conic, ConicKind, Curve, OffsetCurve, OffsetLaw, Span, fit_curve, steps,
};

/// How near a spline comes to a curve that is given in a surface's parameters, as a share of its size.
const FIT: f64 = 1e-7;
/// How far a straight curve is followed on a surface that has no end either.
const ENDLESS: f64 = 1e5;
/// What a fitted curve counts for against the limit on work, in bytes for each control point.
const FIT_COST: usize = 64;

impl Reader<'_> {
    pub(super) fn path(&self, id: Id) -> Read<Path> {
        self.nested(id, || match self.file.kind(id) {
            Kind::Line => {
                let mut fields = self.open(id, Kind::Line)?;
                let origin = self.point(fields.reference()?)?;
                Ok(Path::Line([origin, origin + self.vector(fields.reference()?)?]))
            }
            kind @ (Kind::Circle | Kind::Ellipse | Kind::Hyperbola | Kind::Parabola) => self.conic(id, kind),
            Kind::Polyline => {
                let points = self.open(id, Kind::Polyline)?.list(|member| self.point(member.reference()?))?;
                let curve = (points.len() > 1).then_some(Curve::Polyline(points));
                curve.map(Path::Bounded).ok_or_else(|| damaged(id, "has fewer than two points"))
            }
            Kind::TrimmedCurve => self.trimmed_curve(id),
            Kind::CompositeCurve | Kind::OuterBoundary => {
                let composite =
                    Composite::new(self.segments(id)?).ok_or_else(|| damaged(id, "has no segments"))?;
                Ok(Path::Bounded(Curve::Composite(composite)))
            }
            Kind::Pcurve => self.lifted(id),
            Kind::SurfaceCurve => {
                let mut fields = self.open(id, Kind::SurfaceCurve)?;
                fields.lenient_reference()?.and_then(|curve| self.path(curve)).or_else(|fault| {
                    let mut others =
                        fields.references()?.into_iter().filter(|&id| self.file.kind(id) == Kind::Pcurve);
                    others.find_map(|pcurve| self.lifted(pcurve).ok()).ok_or(fault)
                })
            }
            kind @ (Kind::OffsetCurve | Kind::FlatOffsetCurve) => self.offset_curve(id, kind),
            Kind::CurveReplica => {
                let mut fields = self.open(id, Kind::CurveReplica)?;
                Ok(self.path(fields.reference()?)?.transformed(&self.placement(fields.reference()?)?))
            }
            kind if kind.is(Kind::SplineCurve) => Ok(Path::Bounded(Curve::Nurbs(self.spline_curve(id)?))),
            _ => Err(wrong_type(self.file, id, "curve")),
        })
    }

    /// A curve that must have ends.
    pub(super) fn bounded_curve(&self, id: Id) -> Read<Span> {
        match self.path(id)? {
            // A writer that leaves a line untrimmed means the length of its vector.
            Path::Line(ends) => Ok(Span::whole(Curve::Line(ends))),
            path => path.whole().ok_or_else(|| damaged(id, "has no ends, and nothing trims it")),
        }
    }

    /// The pieces of a composite curve, each in the direction of the whole.
    pub(super) fn segments(&self, id: Id) -> Read<Vec<Span>> {
        let mut spans = Vec::new();
        self.open(id, Kind::CompositeCurve)?.each(|member| {
            let mut fields = self.open(member.reference()?, Kind::Segment)?;
            let (agrees, span) = (fields.skip(1)?.flag()?, self.bounded_curve(fields.reference()?)?);
            let first = spans.len();
            if [span.from, span.to] == span.curve.range() {
                spans.extend(span.curve.into_spans());
            } else {
                spans.push(span);
            }
            if !agrees {
                Span::reverse_all(&mut spans[first..]);
            }
            Ok(())
        })?;
        Ok(spans)
    }

    fn conic(&self, id: Id, kind: Kind) -> Read<Path> {
        let frame = self.placement(self.open(id, Kind::Conic)?.reference()?)?;
        let mut fields = Fields::of(self.file, id, kind)?;
        let a = self.length(&mut fields)?;
        let b = if matches!(kind, Kind::Ellipse | Kind::Hyperbola) { self.length(&mut fields)? } else { a };
        if a * b == 0.0 {
            return Err(damaged(id, "has no size"));
        }
        let (kind, x, y) = match kind {
            Kind::Parabola => (ConicKind::Parabola, frame.y_axis * 2.0 * a, frame.x_axis * a),
            Kind::Hyperbola => (ConicKind::Hyperbola, frame.x_axis * a, frame.y_axis * b),
            _ => (ConicKind::Ellipse, frame.x_axis * a, frame.y_axis * b),
        };
        let unit = if kind == ConicKind::Ellipse { self.units.angle } else { 1.0 };
        Ok(Path::Conic(Conic { kind, centre: frame.translation, x, y, range: whole_range(kind) }, unit))
    }

    fn trimmed_curve(&self, id: Id) -> Read<Path> {
        let mut fields = self.open(id, Kind::TrimmedCurve)?;
        let basis = self.path(fields.reference()?)?;
        let mut end = || {
            let ends = fields.list(|end| match end.is_reference() {
                true => self.point(end.reference()?).map(End::Point),
                false => end.real().map(End::Parameter),
            })?;
            // A point is safe from the wrong unit of angle, which writers often declare.
            let point = ends.iter().find(|end| matches!(end, End::Point(_)));
            point.or(ends.first()).copied().ok_or_else(|| damaged(id, "lacks an end"))
        };
        let (start, end, agrees) = (end()?, end()?, fields.flag()?);
        let span = basis.clone().between(start, end, agrees);
        Ok(Path::Trimmed(Box::new(basis), span, agrees))
    }

    fn offset_curve(&self, id: Id, kind: Kind) -> Read<Path> {
        let mut fields = self.open(id, kind)?;
        let (basis, distance) = (self.path(fields.reference()?)?, self.length(&mut fields)?);
        let normal =
            if kind == Kind::OffsetCurve { self.direction(fields.skip(1)?.reference()?)? } else { DVec3::Z };
        if let Path::Line([start, end]) = basis {
            let aside = normal.cross(end - start).normalize_or_zero() * distance;
            return Ok(Path::Line([start + aside, end + aside]));
        }
        let unit = if let Path::Conic(_, unit) = basis { Some(unit) } else { None };
        let base = curve_of(basis.whole().ok_or_else(|| damaged(id, "offsets a curve that has no ends"))?);
        if base.offset_depth() >= OffsetCurve::MAX_DEPTH {
            return Err(limit(
                id,
                format!("offsets offsets deeper than the limit of {}", OffsetCurve::MAX_DEPTH),
            ));
        }
        let (law, range) = (OffsetLaw::Linear { at_zero: distance, slope: 0.0 }, base.range());
        let offset = OffsetCurve { base, normal, law, length: None, range, placement: DAffine3::IDENTITY };
        Ok(match (offset.as_line_or_arc(), unit) {
            (Some(Curve::Conic(circle)), Some(unit)) => Path::Conic(circle, unit),
            (simpler, _) => Path::Bounded(simpler.unwrap_or(Curve::Offset(Box::new(offset)))),
        })
    }

    /// A curve in a surface's parameters, as a spline in space.
    fn lifted(&self, id: Id) -> Read<Path> {
        let mut fields = self.open(id, Kind::Pcurve)?;
        let surface = self.basis(fields.reference()?)?;
        let items = self.open(fields.reference()?, Kind::Representation)?.skip(1)?.references()?;
        let curve = *items.first().ok_or_else(|| damaged(id, "names no curve"))?;
        let span = match self.in_units(Units { length: 1.0, ..self.units }).path(curve)? {
            Path::Line(ends) => {
                let [from, to] = within(ends, surface.domain(self.units));
                Span { curve: Curve::Line(ends), from, to }
            }
            path => path.whole().ok_or_else(|| damaged(curve, "has no ends, and nothing trims it"))?,
        };
        let lift = |t: f64| surface.point(span.curve.point(t).truncate(), self.units);
        let mut probes = span.curve.probes(span.range());
        if probes.len() < 8 {
            probes = probes.windows(2).flat_map(|pair| steps(pair[0], pair[1], 4)).collect();
            probes.dedup();
        }
        let size = Bounds::of(probes.iter().map(|&t| lift(t))).diagonal();
        let fitted = fit_curve(lift, &probes, span.curve.joints(), DVec3::distance, size * FIT);
        let (nurbs, _) = fitted.ok_or_else(|| damaged(id, "has no length on its surface"))?;
        self.spend(id, nurbs.points.len() * FIT_COST)?;
        Ok(Path::Bounded(curve_of(Span { curve: Curve::Nurbs(nurbs), ..span })))
    }
}

/// The parameters between which a line stays in a surface's domain. An angle may make one turn from its start.
fn within([start, end]: [DVec3; 2], domain: [Extent; 2]) -> [f64; 2] {
    let step = end - start;
    let [mut from, mut to] = [-ENDLESS, ENDLESS].map(|far| far / step.length());
    for (axis, extent) in
        domain.into_iter().enumerate().filter(|&(axis, _)| step[axis].abs() > 1e-9 * step.length())
    {
        let [a, b] = match extent {
            Extent::Endless => continue,
            Extent::Periodic(period) => [0.0, period / step[axis].abs()],
            Extent::Bounded(range) => range.map(|limit| (limit - start[axis]) / step[axis]),
        };
        (from, to) = (from.max(a.min(b)), to.min(a.max(b)));
    }
    [from, to]
}
