//! Choosing the part of a cone or a swept surface on which a face lies.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec2, DVec3};

use super::path::{Path, curve_of};
use super::reader::frame;
use crate::geometry::{
    Analytic, AnalyticShape, Conic, ConicKind, Curve, Extrusion, OffsetSurface, Plane, Rail, Range,
    Revolution, Span, Surface,
};

/// How far a swept surface reaches past its face, as a share of the face's length.
const MARGIN: f64 = 0.05;
/// A smaller sine or ratio of lengths is rounding.
const ROUNDING: f64 = 1e-9;
/// A wider angle between the points of an outline is one in which it has no edge, in radians.
const CLEAR_GAP: f64 = 0.9;

/// The two surfaces that a circle sweeps about an axis that cuts it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Sheet {
    Outer,
    Inner,
}

/// A surface, and whether its normal is opposite to that of the basis.
pub(super) type Sided = (Surface, bool);

/// Gives points on a face's edges.
pub(super) type BorderPoints<'a> = &'a dyn Fn() -> Vec<DVec3>;

/// The least and the greatest value, with a margin round them.
fn spread(values: impl Iterator<Item = f64>) -> Option<Range> {
    let [low, high] = values
        .fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)]);
    (low < high).then_some([low - (high - low) * MARGIN, high + (high - low) * MARGIN])
}

/// A point's distance from the frame's z axis, and its height along it.
fn in_meridian(frame: &DAffine3, point: DVec3) -> DVec2 {
    let offset = point - frame.translation;
    DVec2::new(offset.cross(frame.z_axis).length(), offset.dot(frame.z_axis))
}

/// A face may reach past the ends that a swept line was given.
pub(super) fn untrimmed_line(path: Path) -> Path {
    match &path {
        Path::Trimmed(_, span @ Span { curve: Curve::Line(_), .. }, _) if span.from != span.to => {
            Path::Line([span.start(), span.end()])
        }
        _ => path,
    }
}

/// The frame turned about its z axis, so that its x axis points away from a face that does not go all round.
///
/// The surface's seam lies there. Readers misjudge which side of a seam an edge along it is on.
pub(super) fn clear_of_seam(frame: DAffine3, outline: &[DVec3]) -> DAffine3 {
    let level = |point: &DVec3| {
        DVec2::new(frame.x_axis.dot(point - frame.translation), frame.y_axis.dot(point - frame.translation))
    };
    let reach = outline.iter().map(|point| level(point).length_squared()).fold(0.0, f64::max);
    let off_axis = outline.iter().map(level).filter(|at| at.length_squared() > reach * 1e-8);
    let mut angles: Vec<f64> = off_axis.map(|at| at.to_angle().rem_euclid(TAU)).collect();
    angles.sort_by(f64::total_cmp);
    let Some((&first, &last)) = angles.first().zip(angles.last()) else { return frame };
    let widest = angles
        .windows(2)
        .map(|pair| [pair[0], pair[1]])
        .chain([[last, first + TAU]])
        .max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    match widest {
        Some([from, to]) if from == last && first.min(TAU - last) > 1e-3 && to - from > CLEAR_GAP => frame,
        // Whole eighths of a turn keep an upright frame's numbers plain.
        Some([from, to]) if to - from > CLEAR_GAP => {
            let eighths = (from.midpoint(to) / (TAU / 8.0)).round();
            frame * DAffine3::from_rotation_z(eighths * TAU / 8.0)
        }
        _ => frame,
    }
}

/// The half of a double cone that holds the outline. Its normal points away from the axis.
pub(super) fn cone(mut frame: DAffine3, mut radius: f64, mut slope: f64, outline: BorderPoints) -> Surface {
    let outline = outline();
    if slope.abs() < ROUNDING {
        let frame = clear_of_seam(frame, &outline);
        return Surface::Analytic(Analytic {
            frame,
            shape: AnalyticShape::Cylinder { radius: radius.abs() },
        });
    }
    let radii = outline.iter().map(|&point| radius + slope * in_meridian(&frame, point).y);
    if radii.sum::<f64>() < 0.0 {
        (radius, slope) = (-radius, -slope);
    }
    if slope < 0.0 {
        (frame.y_axis, frame.z_axis, slope) = (-frame.y_axis, -frame.z_axis, -slope);
    }
    if radius < 0.0 {
        (frame.translation, radius) = (frame.translation - frame.z_axis * radius / slope, 0.0);
    }
    Surface::Analytic(Analytic {
        frame: clear_of_seam(frame, &outline),
        shape: AnalyticShape::Cone { radius, slope },
    })
}

pub(super) fn offset((base, reversed): Sided, distance: f64) -> Sided {
    let distance = if reversed { -distance } else { distance };
    let surface = match base {
        _ if distance == 0.0 => base,
        Surface::Plane(plane) => {
            Surface::Plane(Plane { origin: plane.origin + plane.normal() * distance, ..plane })
        }
        base => Surface::Offset(Box::new(OffsetSurface { base, distance, placement: DAffine3::IDENTITY })),
    };
    (surface, reversed)
}

/// What `curve` sweeps between two multiples of `along`.
pub(super) fn extruded(curve: Curve, along: DVec3, [from, to]: Range) -> Surface {
    let rail = Rail::new(curve.transformed(&DAffine3::from_translation(along * from)));
    Surface::Extrusion(Extrusion { rail, direction: along * (to - from) })
}

pub(super) fn extrusion(path: Path, along: DVec3, outline: BorderPoints) -> Option<Surface> {
    if let Path::Line([start, end]) = path {
        let frame = frame(start, (end - start).cross(along).try_normalize()?, (end - start).try_normalize());
        return Some(Surface::Plane(Plane { origin: start, x: frame.x_axis, y: frame.y_axis }));
    }
    let (span, along) = (path.covering(outline), along.try_normalize()?);
    let rail: Vec<DVec3> = span.curve.probes(span.range()).into_iter().map(|t| span.curve.point(t)).collect();
    let heights = rail.iter().map(|point| point.dot(along));
    let [lowest, highest] = [heights.clone().reduce(f64::min)?, heights.reduce(f64::max)?];
    let sweeps =
        outline().into_iter().flat_map(|point| [highest, lowest].map(|height| point.dot(along) - height));
    Some(extruded(curve_of(span), along, spread(sweeps)?))
}

/// STEP's first parameter is the angle and IGES's the profile, so the normal is always reversed.
pub(super) fn revolved(profile: Curve, frame: &DAffine3, angles: Range) -> Sided {
    (Surface::Revolution(Box::new(Revolution::about(frame.translation, frame.z_axis, profile, angles))), true)
}

pub(super) fn revolution(path: Path, frame: &DAffine3, outline: BorderPoints) -> Option<Sided> {
    let profile = match path {
        Path::Line(ends) => return turned_line(ends, frame, outline),
        Path::Conic(conic @ Conic { kind: ConicKind::Ellipse, .. }, _) => {
            on_one_side(conic, frame, None, outline)
        }
        path => {
            let mut span = path.covering(outline);
            let [start, end] = [span.start(), span.end()].map(|end| in_meridian(frame, end));
            // A parabola or hyperbola about its own axis would sweep its surface twice.
            if matches!(path, Path::Conic(..))
                && start.distance(end) < 1e-6 * start.length()
                && span.middle().distance(span.start()) > 0.0
            {
                span.from = 0.0;
            }
            curve_of(span)
        }
    };
    Some(revolved(profile, frame, [0.0, TAU]))
}

/// A plane, cylinder or cone, or else a hyperboloid.
fn turned_line([start, end]: [DVec3; 2], about: &DAffine3, outline: BorderPoints) -> Option<Sided> {
    let (origin, axis, along) = (about.translation, about.z_axis, (end - start).try_normalize()?);
    let outwards = |point: DVec3| (point - origin).reject_from_normalized(axis);
    let (height, rise) = (in_meridian(about, start).y, along.dot(axis));
    if rise.abs() < ROUNDING {
        let point = [start, end]
            .into_iter()
            .find(|&point| outwards(point).dot(along).abs() > ROUNDING * start.distance(end))?;
        let normal = axis.cross(outwards(point)).cross(along).try_normalize()?;
        return Some((Surface::Plane(Plane::new(origin + axis * height, normal)), false));
    }
    let heights = spread(outline().into_iter().map(|point| in_meridian(about, point).y))?;
    let ends = heights.map(|level| start + along * (level - height) / rise);
    let middle = ends[0].midpoint(ends[1]);
    let out = outwards(middle).try_normalize()?;
    if axis.cross(out).dot(along).abs() > ROUNDING {
        let ends = if rise > 0.0 { ends } else { [ends[1], ends[0]] };
        return Some(revolved(Curve::Line(ends), about, [0.0, TAU]));
    }
    let frame = frame(middle - outwards(middle), axis, Some(out));
    Some((cone(frame, outwards(middle).length(), along.dot(out) / rise, outline), rise < 0.0))
}

/// The circle that sweeps a torus.
pub(super) fn tube(frame: &DAffine3, major: f64, minor: f64) -> Conic {
    let centre = frame.translation + frame.x_axis * major;
    Conic {
        kind: ConicKind::Ellipse,
        centre,
        x: frame.x_axis * minor,
        y: frame.z_axis * minor,
        range: [0.0, TAU],
    }
}

/// An ellipse or, if the frame's z axis cuts it, its arc that sweeps `sheet` or else comes nearer to the outline.
pub(super) fn on_one_side(
    ellipse: Conic,
    frame: &DAffine3,
    sheet: Option<Sheet>,
    outline: BorderPoints,
) -> Curve {
    let (normal, offset) =
        (ellipse.x.cross(ellipse.y).normalize_or_zero(), ellipse.centre - frame.translation);
    let out = frame.z_axis.cross(normal);
    let out =
        if offset.dot(out) < 0.0 || offset.dot(out) == 0.0 && ellipse.x.dot(out) < 0.0 { -out } else { out };
    // The distance from the axis swings about that of the centre.
    let (centre, swing) = (offset.dot(out), DVec2::new(ellipse.x.dot(out), ellipse.y.dot(out)));
    let is_aslant = normal.dot(frame.z_axis).abs() > 1e-6 || normal.dot(offset).abs() > 1e-6 * swing.length();
    if is_aslant || centre > swing.length() * (1.0 + ROUNDING) {
        return Curve::Conic(ellipse);
    }
    let (furthest, half) = (swing.to_angle(), (-centre / swing.length()).max(-1.0).acos());
    let ranges = [[furthest - half, furthest + half], [furthest + half, furthest + TAU - half]];
    let [outer, inner] = ranges.map(|range| Curve::Conic(Conic { range, ..ellipse.clone() }));
    let misfit = |arc: &Curve, side: f64| -> f64 {
        let distance = |point: DVec3| {
            let at = in_meridian(frame, point);
            let point = frame.translation + out * at.x * side + frame.z_axis * at.y;
            arc.point(arc.closest(point, arc.range())).distance(point)
        };
        outline().into_iter().map(distance).sum()
    };
    let has_inner = ranges[1][1] - ranges[1][0] > 1e-3;
    let is_inner = has_inner
        && sheet
            .map_or_else(|| misfit(&inner, -1.0) < 0.5 * misfit(&outer, 1.0), |sheet| sheet == Sheet::Inner);
    if is_inner { inner } else { outer }
}
