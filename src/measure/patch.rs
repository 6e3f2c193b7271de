//! One face in the world: its mesh, and the true surface and edges that the mesh stands for.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::least::least;
use super::operands;
use super::path::Path;
use super::placed_scene::{PlacedScene, Spot};
use super::workpiece::{checked_moments, closest_on_triangle};
use crate::brep::mass::{self, Region};
use crate::brep::{Brep, EdgeKind, Precision};
use crate::geometry::{Bounds, BoxTree, Chart, Face, FaceForm, Leeway, Span, Surface};
use crate::mesh::Mesh;
use crate::progress::Progress;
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
    region: Option<Region>,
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
    trimmed: Option<mass::Probe<'a>>,
    last: Option<DVec2>,
}

impl Patch {
    /// None unless the item is a mesh. `shapes` reads the model's document.
    pub(crate) fn new(model: &PlacedScene, spot: Spot, shapes: &Shapes) -> Option<Self> {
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
            ItemKind::Solid => patch.operands = operands::operand_surfaces(model, spot, shapes),
            _ => {
                if let Some(placement) = model.world_from_entity(spot).filter(|_| item.kind == ItemKind::Face)
                    && let Ok(mut face) = shapes.reader().face(item.entity)
                {
                    face.transform(&placement);
                    let size =
                        (patch.bounds.diagonal() * 10.0).min(model.scene.bounds.diagonal() * model.scale);
                    patch.adopt(
                        &face,
                        Precision::new(size, model.document.global().resolution() * model.scale),
                    );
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
        let mesh =
            operands::face_of(&self.mesh, |corners| closest_on_triangle(point, corners).distance(point))?;
        let middles: Vec<DVec3> = mesh.corners().map(|[a, b, c]| (a + b + c) / 3.0).collect();
        let surface =
            operands::surfaces_through(&self.operands, &middles, self.slack).first().copied().cloned();
        Some(Self { surface, operands: self.operands.clone(), ..Self::of_mesh(mesh, |_| self.slack) })
    }

    fn of_mesh(mesh: Mesh, slack_at_size: impl Fn(f64) -> f64) -> Self {
        let bounds = Bounds::of(mesh.positions.iter().copied());
        Self {
            surface: None,
            operands: Vec::new(),
            edges: Vec::new(),
            edge_tree: BoxTree::new([]),
            region: None,
            slack: slack_at_size(bounds.diagonal()),
            exact: false,
            mesh,
            bounds,
        }
    }

    /// Takes the true surface and edges, unless the mesh is not on them, as on a sheet.
    fn adopt(&mut self, face: &Face, precision: Precision) {
        self.surface = Some(face.surface.clone());
        let mut probe = self.probe();
        let checked = self.mesh.positions.iter().step_by(self.mesh.positions.len() / 3 + 1);
        self.exact = checked.into_iter().all(|&point| probe.onto_surface(point).is_some());
        if !self.exact {
            self.surface = None;
            return;
        }
        let Ok(brep) = Brep::sew(&[face], precision, &Progress::default()) else { return };
        let path = |coedge| {
            let span: Span = brep.model_span(coedge).unwrap_or_else(|| brep.image(coedge));
            let range = span.range();
            Path::new(Arc::new(span.curve), range)
        };
        let outer = brep.edges.ids().filter(|&edge| brep.kind(edge) != EdgeKind::Seam);
        let edges: Vec<Path> = outer.map(|edge| path(brep.edges[edge].first)).collect();
        self.region = brep.faces.ids().next().and_then(|face| Region::new(&brep, face));
        self.exact = self.region.is_some();
        self.edge_tree =
            BoxTree::new(edges.iter().map(|path| path.bounds().grown(path.bounds().diagonal() * 0.01)));
        self.edges = edges;
    }

    pub(super) fn probe(&self) -> Probe<'_> {
        let chart = self.surface.as_deref().map(|surface| Chart::new(surface, self.slack * 1e-2));
        Probe { patch: self, chart, trimmed: self.region.as_ref().map(mass::Probe::new), last: None }
    }

    /// With whether that is the true one.
    pub(super) fn area(&self) -> (f64, bool) {
        let mut region = self.region.clone();
        let area = checked_moments(&self.mesh, &mut region, self.bounds.centre(), self.slack).area;
        (area, self.exact && region.is_some() == self.region.is_some())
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

    pub(super) fn closest_on_mesh(&self, target: DVec3) -> DVec3 {
        let candidates = self.mesh.corners().map(|corners| closest_on_triangle(target, corners));
        let corners = self.mesh.positions.iter().copied().filter(|_| self.mesh.triangles.is_empty());
        least(candidates.chain(corners), |point| point.distance_squared(target)).unwrap_or(target)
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
        if let Some(trimmed) = &self.trimmed {
            return trimmed.closest(target, rough).point;
        }
        // Only the mesh knows where the face ends.
        let Some((foot, _)) = self.onto_surface(rough) else { return rough };
        let inside = self
            .chart
            .as_ref()
            .zip(self.last)
            .map(|(chart, seed)| chart.point(chart.project_from(target, seed, self.precision()).0));
        inside.filter(|&point| patch.closest_on_mesh(point).distance(point) <= patch.slack).unwrap_or(foot)
    }

    /// The least radius of curvature at a point of the mesh; none where the face is flat.
    pub(super) fn least_radius(&mut self, point: DVec3) -> Option<f64> {
        let (_, normal) = self.onto_surface(point)?;
        let (chart, uv) = self.chart.as_ref().zip(self.last)?;
        let [lesser, greater] = mass::curvatures(chart, uv, normal, self.patch.bounds.diagonal());
        let radius = greater.max(-lesser).recip();
        (radius < self.patch.bounds.diagonal() * 1e5).then_some(radius)
    }

    fn precision(&self) -> f64 {
        self.patch.bounds.diagonal() * 1e-11
    }
}
