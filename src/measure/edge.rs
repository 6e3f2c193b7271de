//! The edge or curve under the pointer.

use std::f64::consts::TAU;
use std::sync::Arc;

use glam::DVec3;

use super::least::least;
use super::operands;
use super::patch::Patch;
use super::path::Path;
use super::placed_scene::{PlacedScene, Spot};
use crate::geometry::{
    Bounds, Circle, Conic, Curve, CurveForm, Leeway, Range, Surface, along_segment, distance_to_segment,
    steps,
};
use crate::mesh::EdgeKind;
use crate::scene::Shape;
use crate::{drafting, shapes};

/// A true curve that turns by more radians than this at a joint has a corner there.
const CORNER: f64 = 1e-3;
/// The same for drawn lines, whose facets turn by up to the coarsest meshing angle.
const DRAWN_CORNER: f64 = 0.55;
/// Any three points lie on a circle, and the four of any rectangle.
const LEAST_ARC_POINTS: usize = 5;
/// How many items before and after a face are searched for the rest of a rim, which happens as the pointer moves.
const NEAR_ITEMS: usize = 500;

/// The lines of one item: as they are drawn, and as the file defines them.
pub(crate) struct Wire {
    drawn: Vec<Vec<DVec3>>,
    paths: Vec<Path>,
    /// For a CSG solid, the surfaces in which its edges lie.
    surfaces: Vec<Arc<Surface>>,
    slack: f64,
}

/// A stretch of a wire between corners.
#[derive(Clone)]
pub(crate) struct Edge {
    pub(super) path: Path,
    pub(super) form: CurveForm,
    pub(super) length: f64,
    /// The length of the curve that it is part of, if that is longer.
    pub(super) whole: Option<f64>,
    pub(super) exact: bool,
}

impl Wire {
    pub(crate) fn of_patch(patch: &Patch) -> Self {
        let chain =
            |vertices: &[u32]| vertices.iter().map(|&index| patch.mesh.positions[index as usize]).collect();
        let edges = patch.mesh.edges.iter().filter(|edge| edge.kind != EdgeKind::Seam);
        let mut drawn: Vec<Vec<DVec3>> = edges.map(|edge| chain(&edge.vertices)).collect();
        if !patch.operands.is_empty() {
            // A face of a Boolean result has its edges one segment at a time.
            let segments: Vec<_> =
                drawn.iter().flat_map(|chain| chain.windows(2)).map(|ends| [ends[0], ends[1]]).collect();
            drawn = drafting::join(&segments).chains().map(Vec::from).collect();
        }
        Self { drawn, paths: patch.edges.clone(), surfaces: patch.operands.clone(), slack: patch.slack }
    }

    /// None unless the item is drawn as lines.
    pub(crate) fn of_curve(model: &PlacedScene, spot: Spot) -> Option<Self> {
        let item = model.item(spot);
        let Shape::Lines(lines) = &item.shape else { return None };
        let placement = model.world_from_part(spot.instance);
        let place = |chain: &[DVec3]| chain.iter().map(|&point| placement.transform_point3(point)).collect();
        let drawn: Vec<Vec<DVec3>> = lines.chains().map(place).collect();
        let curve = model.world_from_entity(spot).and_then(|placement| {
            Some(shapes::curve(&model.document, item.entity).ok()?.transformed(&placement))
        });
        let slack = model.slack(Bounds::of(drawn.iter().flatten().copied()).diagonal());
        let spans = curve.map(Curve::into_spans).unwrap_or_default().into_iter();
        let paths: Vec<_> = spans
            .map(|span| (span.range(), span.curve))
            .map(|(range, curve)| Path::new(curve.into(), range))
            .collect();
        // On a sheet, what is drawn is a projection of the entity.
        let is_on_paths = |point: &DVec3| paths.iter().any(|path| path.distance(*point) <= slack);
        let agrees =
            drawn.first().is_some_and(|chain| chain.iter().step_by(chain.len() / 4 + 1).all(is_on_paths));
        Some(Self { drawn, paths: if agrees { paths } else { Vec::new() }, surfaces: Vec::new(), slack })
    }

    pub(crate) fn into_lines(self) -> Vec<Vec<DVec3>> {
        self.drawn
    }

    pub(crate) fn edge_near(&self, point: DVec3) -> Option<Edge> {
        let segments = self.drawn.iter().flat_map(|chain| (1..chain.len()).map(move |end| (chain, end)));
        let (chain, end) =
            least(segments, |&(chain, end)| distance_to_segment(point, chain[end - 1], chain[end]))?;
        let on_drawn = chain[end - 1].lerp(chain[end], along_segment(point, chain[end - 1], chain[end]));
        let found = least(&self.paths, |path| path.distance(on_drawn));
        Some(match found.filter(|path| path.distance(on_drawn) <= self.slack) {
            Some(path) => Edge::of_path(path, path.closest(on_drawn).0),
            None => {
                let points = between_corners(chain, end);
                let crossing = operands::onto_crossing(&self.surfaces, points, self.slack);
                let edge = Edge::through(crossing.as_deref().unwrap_or(points));
                Edge { exact: crossing.is_some() && edge.form != CurveForm::Other, ..edge }
            }
        })
    }

    /// The point of each true curve that lies furthest along the unit vector `outward`.
    pub(super) fn furthest(&self, outward: DVec3) -> impl Iterator<Item = DVec3> {
        self.paths.iter().filter_map(move |path| {
            let stride = path.bounds().diagonal();
            let mut point = least(path.points(), |point| -point.dot(outward))?;
            // The nearest point to one further out is itself further out, until the very tip.
            for _ in 0..24 {
                let next = path.closest(point + outward * stride).1;
                if (next - point).dot(outward) <= stride * 1e-10 {
                    break;
                }
                point = next;
            }
            Some(point)
        })
    }

    /// The length of all its lines, and whether that is exact.
    pub(super) fn length(&self) -> (f64, bool) {
        if self.paths.is_empty() {
            (
                self.drawn
                    .iter()
                    .flat_map(|chain| chain.windows(2))
                    .map(|pair| pair[0].distance(pair[1]))
                    .sum(),
                false,
            )
        } else {
            (self.paths.iter().map(Path::length).sum(), true)
        }
    }
}

impl Edge {
    /// The stretch round `t` between corners; or between joints, if only that is a line or an arc.
    fn of_path(path: &Path, t: f64) -> Self {
        let joints = path.curve.joints();
        let nudge = (path.range[1] - path.range[0]) * 1e-10;
        let is_corner = |&joint: &f64| {
            let [before, after] = [-nudge, nudge].map(|side| path.point_and_derivative(joint + side).1);
            before.angle_between(after) > CORNER
        };
        let inner = |joint: &f64| path.range[0] + nudge < *joint && *joint < path.range[1] - nudge;
        let joints: Vec<f64> = joints.into_iter().filter(inner).collect();
        let (before, after) = joints.split_at(joints.partition_point(|&joint| joint <= t));
        let between = |stops: &dyn Fn(&f64) -> bool| -> Range {
            let low = before.iter().copied().rfind(stops).unwrap_or(path.range[0]);
            [low, after.iter().copied().find(stops).unwrap_or(path.range[1])]
        };
        let edge = |range: Range| {
            let part = path.part(range);
            let points: Vec<DVec3> = part.points().collect();
            let whole = (range != path.range).then(|| path.length());
            Self {
                form: CurveForm::through(&points, Leeway::by_eye(&points)),
                length: part.length(),
                whole,
                path: part,
                exact: true,
            }
        };
        let smooth = edge(between(&is_corner));
        // One piece of a free-form spline may pass for an arc by chance; a rational one hardly does.
        let has_exact_pieces = matches!(&*path.curve, Curve::Nurbs(nurbs) if nurbs.points.iter().any(|p| p.w != nurbs.points[0].w));
        let piece = (smooth.form == CurveForm::Other && has_exact_pieces).then(|| edge(between(&|_| true)));
        piece.filter(|piece| piece.form != CurveForm::Other).unwrap_or(smooth)
    }

    fn through(points: &[DVec3]) -> Self {
        let polyline = Curve::Polyline(points.to_vec());
        let (form, curve) = match CurveForm::through(points, Leeway::by_eye(points)) {
            CurveForm::Circle(_) if points.len() < LEAST_ARC_POINTS => (CurveForm::Other, polyline),
            CurveForm::Circle(circle) => (CurveForm::Circle(circle), arc_through(circle, points)),
            form => (form, polyline),
        };
        let range = curve.range();
        let path = Path::new(curve.into(), range);
        Self { length: path.length(), path, form, whole: None, exact: false }
    }

    /// The whole circle, if this is an arc of a face's edge which the faces drawn near that one complete.
    pub(crate) fn with_rest_of_rim(self, model: &PlacedScene, spot: Spot) -> Self {
        let CurveForm::Circle(circle) = self.form else { return self };
        if self.is_closed() || !matches!(model.item(spot).shape, Shape::Mesh(_)) {
            return self;
        }
        let (placement, items) = (model.world_from_part(spot.instance), model.items(spot.instance));
        let x = (self.ends()[0] - circle.centre).normalize() * circle.radius;
        let y = circle.axis.cross(x);
        let sector =
            |point: DVec3| (point - circle.centre).dot(y).atan2((point - circle.centre).dot(x)) / TAU * 360.0;
        let mut covered = [false; 360];
        for item in items.iter().skip(spot.item.saturating_sub(NEAR_ITEMS)).take(2 * NEAR_ITEMS) {
            let Shape::Mesh(mesh) = &item.shape else { continue };
            for ends in mesh.edges.iter().flat_map(|edge| edge.vertices.windows(2)) {
                let [a, b] = [0, 1].map(|end| placement.transform_point3(mesh.positions[ends[end] as usize]));
                let is_on = |point: DVec3| circle.distance(point) <= circle.radius * 2e-3;
                if is_on(a) && is_on(b) && a.distance(b) < circle.radius * DRAWN_CORNER {
                    let (from, turn) = (sector(a), (sector(b) - sector(a) + 180.0).rem_euclid(360.0) - 180.0);
                    let degrees = from.min(from + turn).floor() as i32..from.max(from + turn).ceil() as i32;
                    degrees.for_each(|degree| covered[degree.rem_euclid(360) as usize] = true);
                }
            }
        }
        if covered.contains(&false) {
            return self;
        }
        let whole = Curve::Conic(Conic { x, y, ..Conic::arc(circle.centre, circle.radius, [0.0, TAU]) });
        Self { path: Path::new(whole.into(), [0.0, TAU]), length: TAU * circle.radius, whole: None, ..self }
    }

    /// Points to draw it through.
    pub(crate) fn outline(&self) -> Vec<DVec3> {
        let samples: Vec<DVec3> = self.path.points().collect();
        let evenly =
            || steps(self.path.range[0], self.path.range[1], 96).map(|t| self.path.point(t)).collect();
        if matches!(self.form, CurveForm::Circle(_)) { evenly() } else { samples }
    }

    pub(crate) fn centre(&self) -> Option<DVec3> {
        if let CurveForm::Circle(circle) = self.form { Some(circle.centre) } else { None }
    }

    pub(super) fn ends(&self) -> [DVec3; 2] {
        self.path.range.map(|t| self.path.point(t))
    }

    pub(super) fn is_closed(&self) -> bool {
        let [start, end] = self.ends();
        start.distance(end) <= self.length * 1e-6
    }

    /// The points that the pointer snaps to, with their names.
    pub(crate) fn snaps(&self) -> Vec<(&'static str, DVec3)> {
        let [start, end] = self.ends();
        let mut snaps = if self.is_closed() { Vec::new() } else { vec![("End", start), ("End", end)] };
        if matches!(self.form, CurveForm::Line { .. }) {
            snaps.push(("Middle", start.midpoint(end)));
        }
        snaps.extend(self.centre().map(|centre| ("Centre", centre)));
        snaps
    }

    pub(crate) fn closest(&self, point: DVec3) -> DVec3 {
        self.path.closest(point).1
    }

    /// Whether it comes from the file's geometry rather than from the drawn lines.
    pub(crate) fn is_exact(&self) -> bool {
        self.exact
    }
}

fn arc_through(circle: Circle, points: &[DVec3]) -> Curve {
    let spoke = |point: DVec3| point - circle.centre;
    let turn = |pair: &[DVec3]| {
        spoke(pair[0]).cross(spoke(pair[1])).dot(circle.axis).atan2(spoke(pair[0]).dot(spoke(pair[1])))
    };
    let sweep: f64 = points.windows(2).map(turn).sum();
    let x = spoke(points[0]).normalize() * circle.radius;
    let flat = Conic::arc(circle.centre, circle.radius, [0.0, sweep.abs().min(TAU)]);
    Curve::Conic(Conic { x, y: circle.axis.cross(x) * sweep.signum(), ..flat })
}

/// The stretch of a drawn chain that holds the segment ending at index `end`.
fn between_corners(chain: &[DVec3], end: usize) -> &[DVec3] {
    let is_corner = |&at: &usize| {
        let (before, after) = (chain[at] - chain[at - 1], chain[at + 1] - chain[at]);
        before.angle_between(after) > DRAWN_CORNER
    };
    let first = (1..end).rfind(is_corner).unwrap_or(0);
    let last = (end..chain.len() - 1).find(is_corner).unwrap_or(chain.len() - 1);
    &chain[first..=last]
}
