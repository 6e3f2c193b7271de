//! One face in the world: its mesh, and the true surface and edges that the mesh stands for.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use rustc_hash::FxHashSet;

use super::path::Path;
use super::{FaceForm, Model, Spot, least, solid};
use crate::geometry::{
    Bounds, BoxTree, Chart, Curve, Face, Leeway, Span, Surface, along_segment, distance_to_segment,
};
use crate::mesh::{EdgeKind, Mesh};
use crate::scene::{ItemKind, Shape};
use crate::shapes::Shapes;

/// About how many points tell a face's form.
const FORM_SAMPLES: usize = 40;

pub(crate) struct Patch {
    pub(super) mesh: Mesh,
    surface: Option<Arc<Surface>>,
    /// For a CSG solid, the surfaces that its faces lie on.
    pub(super) operands: Vec<Arc<Surface>>,
    pub(super) edges: Vec<Path>,
    edge_tree: BoxTree,
    /// The sides of triangles that lie along the face's boundary, lower index first.
    pub(super) rim: FxHashSet<[u32; 2]>,
    /// Each such side's ends, and the direction into the face.
    rim_sides: Vec<[DVec3; 3]>,
    rim_tree: BoxTree,
    /// How far the true face may lie from the mesh.
    pub(super) slack: f64,
    pub(super) bounds: Bounds,
    /// Whether both its surface and its edges are the true ones.
    pub(super) exact: bool,
}

/// Finds points of a patch's surface, starting each search where the last ended.
pub(super) struct Probe<'a> {
    pub(super) patch: &'a Patch,
    chart: Option<Chart<'a>>,
    last: Option<DVec2>,
}

impl Patch {
    /// None unless the item is a mesh. `shapes` reads the model's document.
    pub(crate) fn new(model: &Model, spot: Spot, shapes: &Shapes) -> Option<Self> {
        let item = model.item(spot);
        let Shape::Mesh(mesh) = &item.shape else { return None };
        let (mut mesh, placement) = (Mesh::clone(mesh), model.world_from_part(spot.instance));
        mesh.positions.iter_mut().for_each(|point| *point = placement.transform_point3(*point));
        if placement.matrix3.determinant() < 0.0 {
            mesh.turn_over();
        }
        let mut patch = Self::of_mesh(mesh, |size| model.slack(size));
        match item.kind {
            // A finite element is its mesh.
            ItemKind::Element => patch.exact = true,
            ItemKind::Solid => patch.operands = solid::operand_surfaces(model, spot, shapes),
            _ => {
                if let Some(placement) = model.world_from_entity(spot).filter(|_| item.kind == ItemKind::Face)
                    && let Ok(mut face) = shapes.reader().face(item.entity)
                {
                    face.transform(&placement);
                    patch.adopt(face);
                }
            }
        }
        Some(patch)
    }

    /// The one face at `point`, if this is a whole CSG solid.
    pub(crate) fn face_at(&self, point: DVec3) -> Option<Self> {
        if self.operands.is_empty() {
            return None;
        }
        let mesh = solid::face_of(&self.mesh, |corners| closest_on_triangle(point, corners).distance(point))?;
        let middles: Vec<DVec3> = mesh.corners().map(|[a, b, c]| (a + b + c) / 3.0).collect();
        let surface = solid::surfaces_through(&self.operands, &middles, self.slack).first().copied().cloned();
        Some(Self { surface, operands: self.operands.clone(), ..Self::of_mesh(mesh, |_| self.slack) })
    }

    fn of_mesh(mesh: Mesh, slack_at_size: impl Fn(f64) -> f64) -> Self {
        let bounds = Bounds::of(mesh.positions.iter().copied());
        let boundary = mesh.edges.iter().filter(|edge| edge.kind != EdgeKind::Seam);
        let rim: FxHashSet<_> =
            boundary.flat_map(|edge| edge.vertices.windows(2)).map(|ends| side(ends[0], ends[1])).collect();
        let turns = mesh.triangles.iter().flat_map(|&[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]]);
        let rim_sides: Vec<[DVec3; 3]> = (turns.filter(|&[a, b, _]| rim.contains(&side(a, b))))
            .map(|corners| corners.map(|index| mesh.positions[index as usize]))
            .map(|[a, b, c]| [a, b, (c - a).reject_from(b - a)])
            .collect();
        Self {
            surface: None,
            operands: Vec::new(),
            edges: Vec::new(),
            edge_tree: BoxTree::new([]),
            rim_tree: BoxTree::new(rim_sides.iter().map(|&[a, b, _]| Bounds::of([a, b]))),
            slack: slack_at_size(bounds.diagonal()),
            exact: false,
            mesh,
            rim,
            rim_sides,
            bounds,
        }
    }

    /// Takes as much of `face` as agrees with the mesh, which has had the file's faults repaired.
    fn adopt(&mut self, face: Face) {
        self.surface = Some(face.surface.clone());
        let mut probe = self.probe();
        let checked = self.mesh.positions.iter().step_by(self.mesh.positions.len() / 3 + 1);
        self.exact = checked.into_iter().all(|&point| probe.onto_surface(point).is_some());
        if !self.exact {
            self.surface = None;
            return;
        }
        let lifted = |span: Span| (span, Some(face.surface.clone()));
        let is_on_rim =
            |path: &Path| self.rim_near(path.point(path.range[0].midpoint(path.range[1]))).is_some();
        let paths = |spans: &mut dyn Iterator<Item = (Span, Option<Arc<Surface>>)>| -> Vec<Path> {
            let path =
                |(span, surface): (Span, _)| Path::new(Arc::new(span.curve.clone()), surface, span.range());
            spans.map(path).filter(is_on_rim).collect()
        };
        let mut edges = Vec::new();
        for trim in face.loops.iter().flat_map(|each| &each.trims) {
            let in_space = paths(&mut trim.model.iter().map(|span| (span.clone(), None)));
            let is_whole = !in_space.is_empty() && in_space.len() * 2 >= trim.model.len();
            edges.extend(if is_whole {
                in_space
            } else {
                paths(&mut trim.parameter.iter().cloned().map(lifted))
            });
        }
        if face.whole_domain && face.surface.is_bounded() {
            let [[u0, u1], [v0, v1]] = face.surface.domain();
            let corners =
                [(u0, v0), (u1, v0), (u1, v1), (u0, v1), (u0, v0)].map(|(u, v)| DVec3::new(u, v, 0.0));
            edges.extend(paths(
                &mut corners.windows(2).map(|ends| lifted(Span::whole(Curve::Line([ends[0], ends[1]])))),
            ));
        }
        self.edge_tree =
            BoxTree::new(edges.iter().map(|path| path.bounds().grown(path.bounds().diagonal() * 0.01)));
        self.edges = edges;
    }

    pub(super) fn probe(&self) -> Probe<'_> {
        let chart = self.surface.as_deref().map(|surface| Chart::new(surface, self.slack * 1e-2));
        Probe { patch: self, chart, last: None }
    }

    pub(crate) fn form(&self) -> FaceForm {
        let mut probe = self.probe();
        let spread = self.mesh.corners().step_by(self.mesh.triangles.len() / FORM_SAMPLES + 1);
        let samples = spread.flat_map(|[a, b, c]| {
            let outward = (b - a).cross(c - a).normalize_or_zero();
            // Three points well inside, since a sparse mesh's corners may all lie on two rulings.
            [a, b, c].map(|corner| ((a + b + c + corner * 3.0) / 6.0, outward))
        });
        let refined = samples.filter(|(_, outward)| *outward != DVec3::ZERO).map(|(point, outward)| {
            let found = probe.onto_surface(point);
            found.map_or((point, outward), |(point, normal)| (point, normal * normal.dot(outward).signum()))
        });
        let (points, normals): (Vec<_>, Vec<_>) = refined.unzip();
        FaceForm::through(&points, &normals, Leeway::by_eye(&points))
    }

    /// The point of the face nearest to `target`.
    pub(crate) fn closest(&self, target: DVec3) -> DVec3 {
        self.probe().closest(target)
    }

    /// The outward normal of the triangle nearest to `point`.
    pub(crate) fn facet_normal(&self, point: DVec3) -> Option<DVec3> {
        let [a, b, c] =
            least(self.mesh.corners(), |&corners| closest_on_triangle(point, corners).distance(point))?;
        (b - a).cross(c - a).try_normalize()
    }

    /// Whether its points and its form are true, though its extent may not be.
    pub(crate) fn has_true_surface(&self) -> bool {
        self.exact || self.surface.is_some()
    }

    /// The true edges that may pass within the slack of `point`.
    pub(super) fn edges_near(&self, point: DVec3) -> Vec<&Path> {
        let mut near = Vec::new();
        self.edge_tree
            .touching(&Bounds::of([point]).grown(self.slack), |index| near.push(&self.edges[index]));
        near
    }

    /// The nearest point of a true edge, if one is within the slack.
    pub(super) fn onto_edge(&self, point: DVec3) -> Option<DVec3> {
        let candidates = self.edges_near(point).into_iter().map(|path| path.closest(point).1);
        least(candidates, |found| found.distance(point)).filter(|found| found.distance(point) <= self.slack)
    }

    fn rim_near(&self, point: DVec3) -> Option<[DVec3; 3]> {
        let mut near = Vec::new();
        self.rim_tree
            .touching(&Bounds::of([point]).grown(self.slack), |index| near.push(self.rim_sides[index]));
        let distance = |&[a, b, _]: &[DVec3; 3]| distance_to_segment(point, a, b);
        least(near, distance).filter(|nearest| distance(nearest) <= self.slack)
    }

    pub(super) fn closest_on_mesh(&self, target: DVec3) -> DVec3 {
        let candidates = self.mesh.corners().map(|corners| closest_on_triangle(target, corners));
        let corners = self.mesh.positions.iter().copied().filter(|_| self.mesh.triangles.is_empty());
        least(candidates.chain(corners), |point| point.distance_squared(target)).unwrap_or(target)
    }

    /// Whether a point of the surface is inside the trims.
    fn holds(&self, point: DVec3) -> bool {
        match self.rim_near(point).zip(self.onto_edge(point)) {
            // Beyond a corner the way from the edge may lean inward too, but it is not square to the edge.
            Some(([.., inward], on_edge)) => (point - on_edge).angle_between(inward) < 0.5,
            None => self.closest_on_mesh(point).distance(point) <= self.slack,
        }
    }
}

impl Probe<'_> {
    /// The surface's point and normal nearest to a point of the mesh; none if it has no true surface there.
    pub(super) fn onto_surface(&mut self, point: DVec3) -> Option<(DVec3, DVec3)> {
        let chart = self.chart.as_ref()?;
        let precision = self.precision();
        // A search that stalled at a pole or at the domain's edge leaves an offset that is not along the normal.
        let is_foot = |&(uv, distance): &(DVec2, f64)| {
            let (foot, normal) = chart.point_and_normal(uv);
            distance <= self.patch.slack && (point - foot).cross(normal).length() <= self.patch.slack * 1e-4
        };
        let warm = self.last.map(|seed| chart.project_from(point, seed, precision));
        let (uv, distance) = warm.filter(is_foot).unwrap_or_else(|| {
            least(warm.into_iter().chain([chart.project(point, precision)]), |found| found.1)
                .unwrap_or_default()
        });
        self.last = Some(uv);
        (distance <= self.patch.slack).then(|| chart.point_and_normal(uv))
    }

    /// The point of the trimmed face nearest to `target`.
    pub(super) fn closest(&mut self, target: DVec3) -> DVec3 {
        let patch = self.patch;
        let rough = patch.closest_on_mesh(target);
        let Some((foot, _)) = self.onto_surface(rough) else { return rough };
        let inside = self
            .chart
            .as_ref()
            .zip(self.last)
            .map(|(chart, seed)| chart.point(chart.project_from(target, seed, self.precision()).0));
        let on_edges = patch.edges_near(rough).into_iter().map(|path| path.closest(target).1);
        let candidates = inside.filter(|&point| patch.holds(point)).into_iter().chain(on_edges);
        least(candidates, |point| point.distance(target)).unwrap_or(foot)
    }

    /// The least radius of curvature at a point of the mesh; none where the face is flat.
    pub(super) fn least_radius(&mut self, point: DVec3) -> Option<f64> {
        let (_, normal) = self.onto_surface(point)?;
        let (chart, uv) = self.chart.as_ref().zip(self.last)?;
        let at = chart.derivatives(uv);
        let second = |axis: usize| {
            let step = DVec2::AXES[axis] * self.patch.bounds.diagonal() * 1e-6 / at.along(axis).length();
            let [before, after] = [uv - step, uv + step].map(|uv| chart.derivatives(uv));
            [after.du - before.du, after.dv - before.dv].map(|change| change.dot(normal) / (2.0 * step[axis]))
        };
        let ([l, m], [_, n]) = (second(0), second(1));
        let (e, f, g) = (at.du.length_squared(), at.du.dot(at.dv), at.dv.length_squared());
        let (mean, gauss) =
            ((e * n - 2.0 * f * m + g * l) / (2.0 * (e * g - f * f)), (l * n - m * m) / (e * g - f * f));
        let radius = (mean.abs() + (mean * mean - gauss).max(0.0).sqrt()).recip();
        (radius < self.patch.bounds.diagonal() * 1e5).then_some(radius)
    }

    pub(super) fn is_pole(&self, point: DVec3) -> bool {
        self.chart.as_ref().is_some_and(|chart| chart.pole_at(point, self.patch.slack * 1e-2).is_some())
    }

    fn precision(&self) -> f64 {
        self.patch.bounds.diagonal() * 1e-11
    }
}

pub(super) fn side(a: u32, b: u32) -> [u32; 2] {
    [a.min(b), a.max(b)]
}

fn closest_on_triangle(target: DVec3, [a, b, c]: [DVec3; 3]) -> DVec3 {
    let (normal, sides) = ((b - a).cross(c - a), [(a, b), (b, c), (c, a)]);
    if sides.iter().all(|&(from, to)| (to - from).cross(target - from).dot(normal) > 0.0) {
        return target - (target - a).project_onto(normal);
    }
    let on_sides = sides.map(|(from, to)| from.lerp(to, along_segment(target, from, to)));
    least(on_sides, |point| point.distance_squared(target)).unwrap_or(a)
}
