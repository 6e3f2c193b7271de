//! Colour maps: a value at every point of the faces, as a scene whose meshes carry it.

mod quantity;
mod subdivision;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::DVec3;
use rayon::prelude::*;

pub(crate) use quantity::Quantity;

use super::least::least;
use super::placed_scene::{PlacedScene, Spot};
use super::workpiece::{Gauge, Workpiece, closest_on_triangle};
use crate::mesh::Mesh;
use crate::progress::{Cancelled, Progress};
use crate::scene::{Instance, Item, ItemKind, Part, Scene, Shape};

/// Between the points that have values, at best, as a share of the model's size.
const FINEST_SPACING: f64 = 0.01;
/// The spacing widens until about this many triangles do.
const TRIANGLES: f64 = 200_000.0;

/// The scene of a model, with the same items in the same places, and values in the model's units or in degrees.
#[derive(Clone)]
pub(crate) struct ColourMap {
    pub(crate) scene: Scene,
    /// Values with the area that has each, rising.
    spread: Vec<(f32, f32)>,
}

fn surface(item: &Item) -> Option<&Mesh> {
    match (&item.shape, item.kind) {
        (Shape::Mesh(mesh), ItemKind::Face | ItemKind::Solid) => Some(mesh),
        _ => None,
    }
}

impl ColourMap {
    /// `workpiece` holds the model's bodies, in the scene's space.
    pub(crate) fn new(
        model: &PlacedScene,
        workpiece: &Workpiece,
        quantity: Quantity,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        Self::with_budget(model, workpiece, quantity, TRIANGLES, progress)
    }

    fn with_budget(
        model: &PlacedScene,
        workpiece: &Workpiece,
        quantity: Quantity,
        triangles: f64,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let (scene, own) = (&*model.scene, Gauge::new(workpiece));
        let other = if let Quantity::Change(other) = quantity { Some(Gauge::new(other)) } else { None };
        let against = other.as_ref().unwrap_or(&own);
        let surfaces = || scene.placed().filter_map(|(instance, item)| Some((instance, surface(item)?)));
        let stretch = |instance: &Instance| crate::geometry::greatest_stretch(&instance.world_from_part);
        let count = |spacing: f64| {
            surfaces()
                .map(|(instance, mesh)| subdivision::estimate(mesh, spacing / stretch(instance)))
                .sum::<f64>()
        };
        let size = workpiece.bounds.diagonal().max(scene.bounds.diagonal() * 1e-3);
        let mut spacings = std::iter::successors(Some(size * FINEST_SPACING), |spacing| Some(spacing * 1.4));
        let spacing = spacings.by_ref().take(12).find(|&it| count(it) <= triangles).unwrap_or(f64::INFINITY);
        progress.begin("Measuring", surfaces().count());

        // Each copy has values of its own, so it gets a part of its own.
        let part_of = |instance: &Instance| {
            let (part, matrix) = (&scene.parts[instance.part], &instance.world_from_part);
            let for_normals = matrix.matrix3.inverse().transpose();
            let painted = |item: &Item| {
                let Some(mesh) = surface(item).filter(|_| !part.foreign) else { return Ok(item.clone()) };
                progress.check()?;
                let mut mesh = subdivision::subdivided(mesh, spacing / stretch(instance));
                // A facet lies off its true face. Beside an edge, or where bodies touch, the nearest may be another.
                let value = |(point, normal): (DVec3, &glam::Vec3)| {
                    let (point, normal) = (
                        matrix.transform_point3(point),
                        (for_normals * normal.as_dvec3()).normalize_or_zero(),
                    );
                    let settled = own.closest(point).filter(|it| it.normal.dot(normal) > 0.9);
                    let (point, normal) = settled.map_or((point, normal), |it| (it.point, it.normal));
                    quantity.at(against, point, normal) as f32
                };
                mesh.values =
                    subdivision::inset(&mesh).into_par_iter().zip(&mesh.normals).map(value).collect();
                progress.advance(1);
                Ok(Item { shape: Shape::Mesh(Arc::new(mesh)), ..item.clone() })
            };
            Ok(Part { items: part.items.par_iter().map(painted).collect::<Result<_, _>>()?, ..*part })
        };
        let parts = scene.instances.par_iter().map(part_of).collect::<Result<_, Cancelled>>()?;
        let own_part = |(instance, part): (&Instance, usize)| Instance { part, ..instance.clone() };
        let instances = scene.instances.iter().zip(0..).map(own_part).collect();
        let scene = Scene { parts, instances, findings: Vec::new(), legend: None, ..*scene };

        let mut spread = Vec::new();
        for (instance, mesh) in scene.placed().filter_map(|(instance, item)| Some((instance, surface(item)?)))
        {
            for (corners, [a, b, c]) in mesh.triangles.iter().zip(mesh.corners()) {
                let area = ((b - a).cross(c - a).length() * stretch(instance).powi(2)) as f32;
                spread.extend(corners.iter().filter_map(|&it| Some((*mesh.values.get(it as usize)?, area))));
            }
        }
        spread.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut sum = 0.0;
        spread.iter_mut().for_each(|(_, area)| (sum, *area) = (sum + f64::from(*area), sum as f32));
        spread.iter_mut().for_each(|(_, before)| *before /= sum as f32);
        Ok(Self { scene, spread })
    }

    /// The share of the area whose values are less than `value`.
    pub(crate) fn share_below(&self, value: f64) -> f64 {
        let first_beyond = self.spread.partition_point(|it| f64::from(it.0) < value);
        self.spread.get(first_beyond).map_or(1.0, |it| it.1.into())
    }

    /// The value below which this `share` of the area lies. None if nothing has a value.
    pub(crate) fn value_at_share(&self, share: f64) -> Option<f64> {
        let first_beyond = self.spread.partition_point(|it| f64::from(it.1) < share);
        self.spread.get(first_beyond).or(self.spread.last()).map(|it| it.0.into())
    }

    /// At a point of the scene's space on one of its items.
    pub(crate) fn value_at(&self, spot: Spot, point: DVec3) -> Option<f64> {
        let instance = self.scene.instances.get(spot.instance)?;
        let mesh = surface(self.scene.parts[instance.part].items.get(spot.item)?)?;
        let point = instance.world_from_part.inverse().transform_point3(point);
        let triangles = mesh.triangles.iter().zip(mesh.corners());
        let (corners, [a, b, c]) =
            least(triangles, |it| closest_on_triangle(point, it.1).distance_squared(point))?;
        let at = closest_on_triangle(point, [a, b, c]);
        let weights = [(b, c), (c, a), (a, b)].map(|(p, q)| (p - at).cross(q - at).length());
        let value =
            |(&corner, weight): (&u32, f64)| Some(f64::from(*mesh.values.get(corner as usize)?) * weight);
        let sum: f64 = corners.iter().zip(weights).map(value).sum::<Option<f64>>()?;
        Some(sum / weights.iter().sum::<f64>()).filter(|value| value.is_finite())
    }
}
