//! What is measured in the window: a scene, and places in it.

use std::sync::Arc;

use glam::{DAffine3, DVec3};

use crate::geometry::Bounds;
use crate::iges::Document;
use crate::scene::{Item, Scene};

/// A scene in the world, with the document that holds its true geometry.
#[derive(Clone)]
pub(crate) struct PlacedScene {
    pub(crate) document: Arc<Document>,
    pub(crate) scene: Arc<Scene>,
    /// World units for each of the scene's.
    pub(crate) scale: f64,
}

/// One placed item of a model.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Spot {
    pub(crate) instance: usize,
    /// An index into the instance's part.
    pub(crate) item: usize,
}

impl PlacedScene {
    pub(crate) fn items(&self, instance: usize) -> &[Item] {
        &self.scene.parts[self.scene.instances[instance].part].items
    }

    pub(crate) fn item(&self, spot: Spot) -> &Item {
        &self.items(spot.instance)[spot.item]
    }

    pub(crate) fn spots(&self) -> impl Iterator<Item = Spot> {
        let of_instance = |instance| (0..self.items(instance).len()).map(move |item| Spot { instance, item });
        (0..self.scene.instances.len()).flat_map(of_instance)
    }

    pub(crate) fn world_from_part(&self, instance: usize) -> DAffine3 {
        DAffine3::from_scale(DVec3::splat(self.scale)) * self.scene.instances[instance].world_from_part
    }

    /// What places the geometry of an item's entity; none if that geometry is not in the document.
    pub(crate) fn world_from_entity(&self, spot: Spot) -> Option<DAffine3> {
        let item = self.item(spot);
        let is_foreign = self.scene.parts[self.scene.instances[spot.instance].part].foreign;
        let part_from_parent = item.part_from_parent.as_deref().copied().unwrap_or_default();
        (!is_foreign && self.document.contains(item.entity))
            .then(|| self.world_from_part(spot.instance) * part_from_parent)
    }

    pub(super) fn drawn_bounds(&self, spot: Spot) -> Bounds {
        let placement = self.world_from_part(spot.instance);
        Bounds::of(self.item(spot).shape.points().iter().map(|&point| placement.transform_point3(point)))
    }

    /// How far the true shape may lie from what is drawn, in a shape of this `size`.
    pub(super) fn slack(&self, size: f64) -> f64 {
        (2.0 * self.scene.tolerance.chord * self.scale).min(0.05 * size)
    }
}
