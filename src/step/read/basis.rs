//! A surface as STEP has it: in its own parameters, and often without bounds.
//!
//! IGES bounds its swept surfaces, and has no torus or cone that passes through its own axis. So a
//! surface is made for each face, from the part of the basis on which the face's edges lie.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DAffine3, DVec2, DVec3};

use super::path::{End, Path, curve_of};
use super::reader::Units;
use super::swept::{
    BorderPoints, Sheet, Sided, clear_of_seam, cone, extruded, extrusion, offset, on_one_side, revolution,
    revolved, tube, untrimmed_line,
};
use crate::geometry::{
    Analytic, AnalyticShape, Conic, ConicKind, Curve, Knots, NurbsSurface, Plane, Range, Span, Surface,
};

#[derive(Debug, Clone)]
pub(super) enum Basis {
    Plane(DAffine3),
    /// A cylinder has no slope.
    Cone {
        frame: DAffine3,
        radius: f64,
        slope: f64,
    },
    Sphere(DAffine3, f64),
    Torus {
        frame: DAffine3,
        major: f64,
        minor: f64,
        sheet: Option<Sheet>,
    },
    Spline(NurbsSurface),
    Extrusion(Path, DVec3),
    /// About the frame's z axis.
    Revolution(Path, DAffine3),
    /// Along the base's normal.
    Offset(Box<Basis>, f64),
    /// With its normal turned round.
    Reversed(Box<Basis>),
    Moved(Box<Basis>, DAffine3),
}

/// The values that one parameter takes.
#[derive(Debug, Clone, Copy)]
pub(super) enum Extent {
    Endless,
    /// From 0.
    Periodic(f64),
    Bounded(Range),
}

impl Basis {
    pub(super) fn reversed(self) -> Self {
        Self::Reversed(Box::new(self))
    }

    pub(super) fn moved(self, matrix: DAffine3) -> Self {
        Self::Moved(Box::new(self), matrix)
    }

    /// How many offsets it is made of. Each multiplies the cost of a point.
    pub(super) fn offset_depth(&self) -> usize {
        match self {
            Self::Offset(base, _) => 1 + base.offset_depth(),
            Self::Reversed(base) | Self::Moved(base, _) => base.offset_depth(),
            _ => 0,
        }
    }

    /// About how many points a copy of it holds.
    pub(super) fn point_count(&self) -> usize {
        match self {
            Self::Spline(nurbs) => nurbs.points.len(),
            Self::Extrusion(Path::Bounded(curve) | Path::Trimmed(_, Span { curve, .. }, _), _)
            | Self::Revolution(Path::Bounded(curve) | Path::Trimmed(_, Span { curve, .. }, _), _) => {
                curve.probes(curve.range()).len()
            }
            Self::Offset(base, _) | Self::Reversed(base) | Self::Moved(base, _) => base.point_count(),
            _ => 1,
        }
    }

    /// At parameters as the file has them.
    pub(super) fn point(&self, uv: DVec2, units: Units) -> DVec3 {
        let (angles, lengths) = (uv * units.angle, uv * units.length);
        let turned = |frame: &DAffine3, [out, up]: [f64; 2]| {
            frame.transform_point3((DVec2::from_angle(angles.x) * out).extend(up))
        };
        match self {
            Self::Plane(frame) => frame.transform_point3(lengths.extend(0.0)),
            Self::Cone { frame, radius, slope } => turned(frame, [radius + slope * lengths.y, lengths.y]),
            Self::Sphere(frame, radius) => turned(frame, (DVec2::from_angle(angles.y) * radius).into()),
            Self::Torus { frame, major, minor, .. } => {
                turned(frame, (DVec2::X * major + DVec2::from_angle(angles.y) * minor).into())
            }
            Self::Spline(nurbs) => nurbs.point(uv),
            Self::Extrusion(path, along) => path.point(uv.x) + along * uv.y,
            Self::Revolution(path, frame) => (frame * DAffine3::from_rotation_z(angles.x) * frame.inverse())
                .transform_point3(path.point(uv.y)),
            Self::Offset(base, distance) => {
                let slope = |step: DVec2| base.point(uv + step, units) - base.point(uv - step, units);
                let normal = slope(DVec2::X * 1e-5).cross(slope(DVec2::Y * 1e-5)).normalize_or_zero();
                base.point(uv, units)
                    + normal * if matches!(**base, Self::Reversed(_)) { -distance } else { *distance }
            }
            Self::Reversed(base) => base.point(uv, units),
            Self::Moved(base, matrix) => matrix.transform_point3(base.point(uv, units)),
        }
    }

    /// In parameters as the file has them.
    pub(super) fn domain(&self, units: Units) -> [Extent; 2] {
        let turn = Extent::Periodic(TAU / units.angle);
        let of_path = |path: &Path| match path {
            Path::Conic(Conic { kind: ConicKind::Ellipse, .. }, _) => turn,
            Path::Bounded(curve) => Extent::Bounded(curve.range()),
            Path::Trimmed(basis, span, _) => {
                let unit = if let Path::Conic(_, unit) = **basis { unit } else { 1.0 };
                Extent::Bounded([0.0, (span.to - span.from).abs() / unit])
            }
            _ => Extent::Endless,
        };
        match self {
            Self::Plane(_) => [Extent::Endless; 2],
            Self::Cone { .. } => [turn, Extent::Endless],
            Self::Sphere(..) => {
                [turn, Extent::Bounded([-FRAC_PI_2, FRAC_PI_2].map(|pole| pole / units.angle))]
            }
            Self::Torus { .. } => [turn; 2],
            Self::Spline(nurbs) => nurbs.domain.map(Extent::Bounded),
            Self::Extrusion(path, _) => [of_path(path), Extent::Endless],
            Self::Revolution(path, _) => [turn, of_path(path)],
            Self::Offset(base, _) | Self::Reversed(base) | Self::Moved(base, _) => base.domain(units),
        }
    }

    /// The part between these parameters of the file's, or else all of it. None if that is endless or empty.
    pub(super) fn bounded(self, ranges: Option<[Range; 2]>, units: Units) -> Option<Sided> {
        let domain = self.domain(units);
        let range = |axis: usize| {
            let range = match (domain[axis], ranges.map(|ranges| ranges[axis])) {
                (Extent::Periodic(period), Some([from, to])) => {
                    let turn = (to - from).rem_euclid(period);
                    [from, from + if turn < period * 1e-6 { period } else { turn }]
                }
                (Extent::Bounded([low, high]), Some([a, b])) => [a.min(b).max(low), a.max(b).min(high)],
                (Extent::Endless, given) => given.map(|[a, b]| [a.min(b), a.max(b)])?,
                (Extent::Periodic(period), None) => [0.0, period],
                (Extent::Bounded(range), None) => range,
            };
            (range[0] < range[1]).then_some(range)
        };
        self.part([range(0)?, range(1)?], units)
    }

    fn part(self, [u, v]: [Range; 2], units: Units) -> Option<Sided> {
        let at = |u: f64, v: f64| self.point(DVec2::new(u, v), units);
        let stretch = |path: Path, [from, to]: Range| {
            curve_of(path.between(End::Parameter(from), End::Parameter(to), true))
        };
        let turned =
            |profile: Curve, frame: DAffine3| revolved(profile, &frame, u.map(|angle| angle * units.angle));
        let meridian = |frame, major, minor| {
            Curve::Conic(Conic { range: v.map(|angle| angle * units.angle), ..tube(frame, major, minor) })
        };
        Some(match self {
            Self::Plane(_) => {
                let corners = v.into_iter().flat_map(|v| u.map(|u| at(u, v).extend(1.0))).collect();
                (
                    Surface::Nurbs(NurbsSurface::new(
                        [Knots::bezier(1, &u)?, Knots::bezier(1, &v)?],
                        corners,
                    )?),
                    false,
                )
            }
            Self::Cone { frame, .. } => turned(Curve::Line(v.map(|v| at(0.0, v))), frame),
            Self::Sphere(frame, radius) => turned(meridian(&frame, 0.0, radius), frame),
            Self::Torus { frame, major, minor, .. } => turned(meridian(&frame, major, minor), frame),
            Self::Spline(nurbs) => (Surface::Nurbs(NurbsSurface { domain: [u, v], ..nurbs }), false),
            Self::Extrusion(path, along) => (extruded(stretch(path, u), along, v), false),
            Self::Revolution(path, frame) => turned(stretch(path, v), frame),
            Self::Offset(base, distance) => offset(base.part([u, v], units)?, distance),
            Self::Reversed(base) => {
                base.part([u, v], units).map(|(surface, reversed)| (surface, !reversed))?
            }
            Self::Moved(base, matrix) => base
                .part([u, v], units)
                .map(|(surface, reversed)| (surface.transformed(&matrix), reversed))?,
        })
    }

    /// Whether [`Self::under`] gives every face the same surface.
    pub(super) fn suits_any_face(&self) -> bool {
        matches!(self, Self::Plane(_) | Self::Spline(_))
    }

    /// A surface that holds the face with this outline. None if the basis sweeps no area.
    pub(super) fn under(self, outline: BorderPoints) -> Option<Sided> {
        let analytic =
            |frame, shape| Surface::Analytic(Analytic { frame: clear_of_seam(frame, &outline()), shape });
        Some(match self {
            Self::Plane(frame) => {
                (Surface::Plane(Plane { origin: frame.translation, x: frame.x_axis, y: frame.y_axis }), false)
            }
            Self::Cone { frame, radius, slope } => (cone(frame, radius, slope, outline), false),
            Self::Sphere(frame, radius) => (analytic(frame, AnalyticShape::Sphere { radius }), false),
            // A negative radius is how some writers turn the normal inwards.
            Self::Torus { frame, major, minor, .. } if minor < major.abs() => {
                (analytic(frame, AnalyticShape::Torus { major: major.abs(), minor }), major < 0.0)
            }
            Self::Torus { frame, major, minor, sheet } => {
                let (surface, reversed) = revolved(
                    on_one_side(tube(&frame, major, minor), &frame, sheet, outline),
                    &frame,
                    [0.0, TAU],
                );
                // Unlike its parameters, the inner sheet's own type has the normal point outwards.
                (surface, reversed != (sheet == Some(Sheet::Inner)))
            }
            Self::Spline(nurbs) => (Surface::Nurbs(nurbs), false),
            Self::Extrusion(path, along) => (extrusion(untrimmed_line(path), along, outline)?, false),
            Self::Revolution(path, frame) => revolution(untrimmed_line(path), &frame, outline)?,
            Self::Offset(base, distance) => {
                // The outline lies beside the base, by up to the distance in any direction.
                let beside = || {
                    let shifts = DVec3::AXES.into_iter().flat_map(|axis| [axis * distance, -axis * distance]);
                    outline()
                        .into_iter()
                        .flat_map(|point| shifts.clone().map(move |shift| point + shift))
                        .collect()
                };
                offset(base.under(&beside)?, distance)
            }
            Self::Reversed(base) => base.under(outline).map(|(surface, reversed)| (surface, !reversed))?,
            Self::Moved(base, matrix) => {
                let back = matrix.inverse();
                let (surface, reversed) = base
                    .under(&|| outline().into_iter().map(|point| back.transform_point3(point)).collect())?;
                (surface.transformed(&matrix), reversed)
            }
        })
    }
}
