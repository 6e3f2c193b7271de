//! Any face as NASA-IGES wants it: a NURBS surface whose boundaries are given in both spaces, lie
//! within its domain, and have the material on their left.
//!
//! The loops that `brep` finds are laid out in one window of the source surface's parameters. Then the
//! surface is converted, and the loops follow wherever that moved the parameters.

mod paths;
mod rings;
mod seams;

use glam::{DAffine3, DVec2, DVec3, dvec3};

use self::rings::{Edge, Fault, Unfolding};
use crate::brep::{Brep, FaceId, Id, Precision};
use crate::geometry::{
    Bounds, Composite, ConvertedSurface, Curve, Face, NurbsCurve, NurbsSurface, Span, Surface, Trim,
    fit_curve,
};

/// Of a face's size: points this close are one.
const GAP: f64 = 1e-5;

pub(crate) struct BoundedSurface {
    pub(crate) surface: NurbsSurface,
    /// The outer one first.
    pub(crate) boundaries: Vec<Vec<CurvePair>>,
    /// The greatest distance of the surface or a boundary from its source.
    pub(crate) error: f64,
}

/// One curve in both spaces, running the same way.
pub(crate) struct CurvePair {
    pub(crate) model: NurbsCurve,
    /// With u and v as x and y.
    pub(crate) parameter: NurbsCurve,
}

const DEGENERATE: Fault = "its surface is degenerate";

/// A surface with no trims, as a whole.
pub(super) fn whole_surface(face: &Face, tolerance: f64) -> Result<BoundedSurface, Fault> {
    if !face.surface.is_bounded() {
        return Err("it has no bounds");
    }
    let converted = face.surface.to_nurbs(face.surface.domain(), tolerance).ok_or(DEGENERATE)?;
    let whole = BoundedSurface { surface: converted.nurbs, boundaries: Vec::new(), error: converted.error };
    whole.facing_outward(face)
}

/// `resolution` is the distance within which the file says that points coincide.
pub(crate) fn bounded_surface(face: &Face, tolerance: f64, resolution: f64) -> Result<BoundedSurface, Fault> {
    let size = face.rough_bounds().diagonal();
    let brep = Brep::of_face(face, Precision::new(size, resolution));
    let resolved = &brep.faces[FaceId::new(0)];
    let gap = (size * GAP).max(resolution.min(size * GAP * 100.0));
    // The surface, the projection of a trim and its move to the new parameters may each use a third.
    let mut unfolding =
        Unfolding { chart: &resolved.support.chart, size, gap, tolerance: tolerance / 3.0, error: 0.0 };
    let (mut rings, outer_count) = unfolding.rings(&brep, resolved)?;
    let window = unfolding.arrange(&mut rings, outer_count, resolved.wraps);
    let converted = face.surface.to_nurbs(window, unfolding.tolerance).ok_or(DEGENERATE)?;

    let (mut boundaries, mut moved) = (Vec::new(), 0.0_f64);
    for ring in rings {
        let edges = ring.into_iter().filter(|edge| !unfolding.is_point(edge));
        let pieces = edges.filter_map(|edge| piece(edge, &converted, unfolding.tolerance));
        let pieces: Vec<CurvePair> =
            pieces.inspect(|(_, error)| moved = moved.max(*error)).map(|(piece, _)| piece).collect();
        if !pieces.is_empty() {
            boundaries.push(pieces);
        }
    }
    if boundaries.is_empty() {
        return Err("its boundary has no length");
    }
    if is_whole_torus(&converted.nurbs, &boundaries) {
        boundaries.clear();
    }
    let error = converted.error + unfolding.error + moved;
    BoundedSurface { surface: converted.nurbs, boundaries, error }.facing_outward(face)
}

/// Such a boundary is all seams: it trims nothing, and some readers take it to enclose nothing.
fn is_whole_torus(surface: &NurbsSurface, boundaries: &[Vec<CurvePair>]) -> bool {
    let is_side = |pair: &CurvePair| {
        let bounds = Bounds::of(pair.parameter.control_points());
        (0..2).any(|axis| {
            let [low, high] = surface.domain[axis];
            (bounds.max[axis] - low).min(high - bounds.min[axis]) <= (high - low) * 1e-6
        })
    };
    matches!(boundaries, [only] if only.iter().all(is_side)) && surface.is_closed(0) && surface.is_closed(1)
}

/// An edge on the converted surface, and how far it strays.
fn piece(edge: Edge, converted: &ConvertedSurface, tolerance: f64) -> Option<(CurvePair, f64)> {
    let ConvertedSurface { nurbs: surface, warps, .. } = converted;
    let (path, error) = if warps.iter().all(|warp| warp.is_identity()) {
        (edge.path, 0.0)
    } else {
        let moved = |t: f64| {
            let uv = edge.path.curve.point(t);
            DVec2::new(warps[0].apply(uv.x), warps[1].apply(uv.y))
        };
        paths::follow(&edge.path, moved, |uv| surface.point(uv), tolerance)?
    };
    // Only an offset curve would need a tolerance here, and its units are the parameters'.
    let parameter = path.to_nurbs(path.rough_bounds().diagonal() * 1e-8)?.nurbs;
    let (model, model_error) = match edge.model {
        Some(model) => model.to_nurbs(tolerance).map(|converted| (converted.nurbs, converted.error))?,
        None => image(&parameter, surface, tolerance)?,
    };
    Some((CurvePair { model, parameter }, error.max(model_error)))
}

/// A curve on a surface that trims nothing, with the surface and their greatest error.
///
/// None unless the file gives the curve in parameter space, and any in model space agrees with it.
pub(super) fn on_surface(
    surface: &Surface,
    trim: &Trim,
    tolerance: f64,
) -> Option<(NurbsSurface, CurvePair, f64)> {
    let flatten = DAffine3::from_scale(DVec3::ONE - DVec3::Z);
    let whole = |spans: &[Span]| Composite::new(spans.into()).map(Curve::Composite);
    let (path, model) = (whole(&trim.parameter)?.transformed(&flatten), whole(&trim.model));
    let reach = path.rough_bounds().grown(path.rough_bounds().diagonal());
    let window = [0, 1].map(|axis| match surface.domain()[axis] {
        [low, high] if (high - low).is_finite() => [low, high],
        [low, high] => [reach.min[axis].max(low), reach.max[axis].min(high)],
    });
    let ends = [path.start(), path.end()].map(|uv| surface.point(uv.truncate()));
    if let Some(model) = &model {
        let limit = model.rough_bounds().diagonal() * 1e-2;
        (model.start().distance(ends[0]).max(model.end().distance(ends[1])) <= limit).then_some(())?;
    }
    let converted = surface.to_nurbs(window, tolerance / 2.0)?;
    let (pair, error) =
        piece(Edge { path: Span::whole(path), model: model.map(Span::whole) }, &converted, tolerance / 2.0)?;
    Some((converted.nurbs, pair, converted.error + error))
}

/// The curve in model space that `path` traces on `surface`, and its error.
fn image(path: &NurbsCurve, surface: &NurbsSurface, tolerance: f64) -> Option<(NurbsCurve, f64)> {
    let (curve, bounds) = (Curve::Nurbs(path.clone()), Bounds::of(path.control_points()));
    let (start, end) = (curve.start(), curve.end());
    for axis in 0..2 {
        let [low, high] = surface.domain[1 - axis];
        let is_level = bounds.size()[1 - axis] <= (high - low) * 1e-12;
        if is_level && bounds.size()[axis] <= (end[axis] - start[axis]).abs() {
            return Some((surface.section(axis, start[1 - axis], [start[axis], end[axis]])?, 0.0));
        }
    }
    let point = |t: f64| surface.point(curve.point(t).truncate());
    fit_curve(point, &paths::samples(&curve, path.range), curve.joints(), DVec3::distance, tolerance)
}

impl BoundedSurface {
    /// NASA-IGES has no shells to say which side is out, so the surface's own normal must.
    fn facing_outward(mut self, face: &Face) -> Result<Self, Fault> {
        if !face.reversed {
            return Ok(self);
        }
        let [low, high] = self.surface.domain[0];
        let mirror =
            DAffine3::from_translation(DVec3::X * (low + high)) * DAffine3::from_scale(dvec3(-1.0, 1.0, 1.0));
        self.surface = self.surface.flipped().ok_or(DEGENERATE)?;
        for boundary in &mut self.boundaries {
            boundary.reverse();
            for CurvePair { model, parameter } in boundary {
                let reversed = |curve: Curve| {
                    let [to, from] = curve.range();
                    Span { curve, from, to }.to_nurbs(0.0).map(|converted| converted.nurbs).ok_or(DEGENERATE)
                };
                *model = reversed(Curve::Nurbs(model.clone()))?;
                *parameter = reversed(Curve::Nurbs(parameter.clone()).transformed(&mirror))?;
            }
        }
        Ok(self)
    }
}
