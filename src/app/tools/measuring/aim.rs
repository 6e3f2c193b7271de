//! What a click would measure, with snapping to ends, middles and centres.

use std::sync::Arc;

use eframe::egui::Pos2;
use glam::DVec3;

use super::{Filter, Pick};
use crate::app::view::lens::Lens;
use crate::app::view::world::spot_of;
use crate::measure::{Edge, Patch, PlacedScene, Spot, Subject, Wire};
use crate::render::{Hit, HitKind};
use crate::scene::{Scene, Shape};
use crate::shapes::Shapes;

/// How many points from the pointer a snap may be.
const SNAP: f32 = 7.0;

pub(super) struct Aim {
    pub(super) subject: Subject,
    pub(super) anchor: DVec3,
    /// What the pointer has snapped to.
    pub(super) snap: Option<&'static str>,
}

#[derive(Default)]
pub(super) struct Aimer {
    item: Option<Geometry>,
    /// The edge that the pointer last touched. It stays, so that the pointer can go on to its centre.
    pub(super) edge: Option<Edge>,
}

/// The true geometry of the item that the pointer last touched.
struct Geometry {
    scene: Arc<Scene>,
    spot: Spot,
    patch: Option<Arc<Patch>>,
    wire: Option<Wire>,
}

impl Aim {
    pub(super) fn pick(&self) -> Pick {
        let outline = match &self.subject {
            Subject::Edge(edge) => vec![edge.outline()],
            Subject::Face { patch, .. } => Wire::of_patch(patch).into_lines(),
            Subject::Point { .. } | Subject::Body { .. } => Vec::new(),
        };
        Pick { subject: self.subject.clone(), anchor: self.anchor, outline }
    }

    fn point(at: DVec3, exact: bool, snap: Option<&'static str>) -> Self {
        Self { subject: Subject::Point { at, exact }, anchor: at, snap }
    }
}

impl Aimer {
    pub(super) fn aim(
        &mut self,
        lens: &Lens,
        pointer: Pos2,
        under: Option<(Hit, &PlacedScene)>,
        filter: Filter,
    ) -> Option<Aim> {
        // Before the edge changes, or the centre of a hole could not be reached across another edge.
        let centre = self.snap(lens, pointer, filter).filter(|aim| aim.snap == Some("Centre"));
        let Some((hit, model)) = under.filter(|_| centre.is_none()) else { return centre };
        let spot = spot_of(&hit);
        if let Shape::Points(points) = &model.item(spot).shape {
            let placed =
                points.iter().map(|&point| model.world_from_part(spot.instance).transform_point3(point));
            let nearest = placed.min_by(|a, b| a.distance(hit.point).total_cmp(&b.distance(hit.point)));
            return nearest.map(|at| Aim::point(at, true, Some("Point")));
        }
        let known =
            self.item.take().filter(|item| Arc::ptr_eq(&item.scene, &model.scene) && item.spot == spot);
        let item = self.item.insert(known.unwrap_or_else(|| {
            let patch = Patch::new(model, spot, &Shapes::new(&model.document)).map(Arc::new);
            let wire = patch.as_deref().map(Wire::of_patch).or_else(|| Wire::of_curve(model, spot));
            Geometry { scene: model.scene.clone(), spot, patch, wire }
        }));
        let of_solid = item.patch.as_ref().and_then(|whole| whole.face_at(hit.point)).map(Arc::new);
        if filter == Filter::Face || hit.kind == HitKind::Face && filter != Filter::Edge {
            let patch = of_solid.or(item.patch.clone())?;
            let at = patch.closest(hit.point);
            return Some(match filter {
                Filter::Point => Aim::point(at, patch.has_true_surface(), None),
                _ => Aim { subject: Subject::Face { patch, at }, anchor: at, snap: None },
            });
        }
        let wire = of_solid.as_deref().map(Wire::of_patch);
        let edge = wire.as_ref().or(item.wire.as_ref())?.edge_near(hit.point)?.with_rest_of_rim(model, spot);
        let at = edge.closest(hit.point);
        self.edge = Some(edge.clone());
        Some(self.snap(lens, pointer, filter).unwrap_or(match filter {
            Filter::Point => Aim::point(at, edge.is_exact(), None),
            _ => Aim { subject: Subject::Edge(edge), anchor: at, snap: None },
        }))
    }

    /// The points that the pointer can snap to. Left to choose, it takes a line at its middle as the line.
    pub(super) fn snaps(&self, filter: Filter) -> Vec<(&'static str, DVec3)> {
        let mut snaps = self.edge.as_ref().map(Edge::snaps).unwrap_or_default();
        snaps.retain(|(name, _)| filter == Filter::Point || filter == Filter::Any && *name != "Middle");
        snaps
    }

    fn snap(&self, lens: &Lens, pointer: Pos2, filter: Filter) -> Option<Aim> {
        let near = self
            .snaps(filter)
            .into_iter()
            .filter_map(|(name, at)| Some((lens.position(at)?.distance(pointer), name, at)));
        let (_, name, at) = near.filter(|snap| snap.0 <= SNAP).min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Aim::point(at, self.edge.as_ref()?.is_exact(), Some(name)))
    }
}
