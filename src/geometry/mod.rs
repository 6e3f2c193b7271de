//! Curves and surfaces in f64, each in the parameters that IGES gives it. Knows no file format.

mod analytic;
mod arc_length;
mod bounds;
mod box_tree;
mod chain;
mod chart;
mod closest;
mod conic;
mod curve;
mod face;
mod knots;
mod nurbs;
mod offset_curve;
mod polygon;
mod recognise;
pub(crate) mod sampling;
mod solid;
mod surface;
mod surface_point;
mod sweep;
mod to_nurbs;
mod viewpoint;

pub(crate) use analytic::{Analytic, AnalyticShape, Plane};
pub(crate) use arc_length::ArcLength;
pub(crate) use bounds::Bounds;
pub(crate) use box_tree::BoxTree;
pub(crate) use chain::better_order;
pub(crate) use chart::{Chart, widest_clearing};
pub(crate) use closest::{along_segment, distance_to_segment};
pub(crate) use conic::{Conic, ConicKind};
pub(crate) use curve::{Composite, Curve, OffsetCurve, OffsetLaw, Span};
pub(crate) use face::{Face, Loop, StatedEdge, Trim, TrimSpace};
pub(crate) use knots::{Knots, MAX_DEGREE};
pub(crate) use nurbs::{NurbsCurve, NurbsSurface};
pub(crate) use polygon::{polygon_contains, signed_area};
pub(crate) use recognise::{Circle, CurveForm, FaceForm, Leeway, least_squares};
pub(crate) use sampling::Tolerance;
pub(crate) use solid::SolidStep;
pub(crate) use surface::{Extrusion, OffsetSurface, Rail, Revolution, Surface};
pub(crate) use surface_point::SurfacePoint;
pub(crate) use sweep::{extruded_solid, revolved_solid};
pub(crate) use to_nurbs::{ConvertedSurface, fit_curve};
pub(crate) use viewpoint::{StandardView, UpAxis};

/// A parameter interval, lower end first.
pub(crate) type Range = [f64; 2];

/// `count` equal steps from `from` to `to`: both ends, exactly, and the values between.
pub(crate) fn steps(from: f64, to: f64, count: usize) -> impl DoubleEndedIterator<Item = f64> + Clone {
    let count = count.max(1);
    (0..count + 1).map(move |n| if n == count { to } else { from + (to - from) * (n as f64 / count as f64) })
}

/// The greatest factor by which `matrix` lengthens anything, or a little more if it shears.
pub(crate) fn greatest_stretch(matrix: &glam::DAffine3) -> f64 {
    let gram = matrix.matrix3.transpose() * matrix.matrix3;
    (0..3).map(|axis| gram.col(axis).abs().element_sum()).fold(0.0, f64::max).sqrt()
}

/// A measured number with three digits, for a message.
pub(crate) fn rounded(value: f64) -> String {
    let scientific = format!("{value:.2e}");
    match scientific.parse::<f64>() {
        Ok(value) if value == 0.0 || (1e-4..1e9).contains(&value.abs()) => value.to_string(),
        _ => scientific,
    }
}
