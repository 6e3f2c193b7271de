//! Keeps curves smooth under magnification, by sampling again those that are in sight.

use std::sync::Arc;

use eframe::egui::Context;
use glam::DVec3;

use crate::app::background::latest::Latest;
use crate::app::view::lens::Lens;
use crate::geometry::{Bounds, distance_to_segment, greatest_stretch};
use crate::measure::{PlacedScene, Spot};
use crate::mesh;
use crate::mesh::{Polylines, Tolerance};
use crate::progress::{Cancelled, Progress};
use crate::render::Camera;
use crate::scene::{ItemKind, Scene, Shape};
use crate::shapes::Shapes;

/// Curves are sampled to this share of a point, and again when they have grown to stray by the second.
const FINE: f64 = 0.08;
const COARSE: f64 = 0.35;
/// Sampling goes no finer than this share of the scene's own tolerance.
const FINEST: f64 = 1e-5;
/// The most points that are added.
const BUDGET: usize = 400_000;

#[derive(Default)]
pub(super) struct Smoothing {
    /// The camera for which curves were last sampled.
    camera: Option<Camera>,
    work: Latest<(u64, Camera), Option<Arc<Scene>>>,
    /// The latest result, with the world's revision that it is of.
    scene: Option<(u64, Arc<Scene>)>,
}

impl Smoothing {
    /// The scene to draw for `model`. It has the same items in the same places.
    pub(super) fn scene<'a>(&'a self, model: &'a PlacedScene, revision: u64) -> &'a Arc<Scene> {
        self.scene.as_ref().filter(|(of, _)| *of == revision).map_or(&model.scene, |(_, scene)| scene)
    }

    #[cfg(test)]
    pub(super) fn is_working(&self) -> bool {
        self.work.is_working()
    }

    /// Call while the camera rests.
    pub(super) fn update(&mut self, ctx: &Context, model: &PlacedScene, revision: u64, lens: &Lens) {
        if model.scene.tolerance.chord <= lens.point_size() * COARSE {
            return self.work.clear();
        }
        let now = lens.camera;
        let still_serves = |then: &Camera| {
            (then.height * FINE / COARSE..then.height * 1.5).contains(&now.height)
                && then.project(now.target).is_some_and(|offset| offset.length() < 0.5)
                && then.towards_eye().dot(now.towards_eye()) > 0.98
        };
        let camera = *self.camera.insert(self.camera.filter(still_serves).unwrap_or(now));
        self.work.request(ctx, (revision, camera), || {
            let (model, lens) = (model.clone(), Lens { camera, ..*lens });
            move |progress: &_| resampled(&model, &lens, progress)
        });
        if let Some(Some(scene)) = self.work.get() {
            self.scene = Some((revision, scene.clone()));
        }
    }
}

/// None if no curve in sight would change.
fn resampled(model: &PlacedScene, lens: &Lens, progress: &Progress) -> Result<Option<Arc<Scene>>, Cancelled> {
    let drawn = model.scene.tolerance;
    let tolerance = Tolerance { chord: (lens.point_size() * FINE).max(drawn.chord * FINEST), ..drawn };
    let reach = DVec3::new(lens.aspect() + 1.0, 2.0, f64::INFINITY) * lens.camera.height * 0.75 + drawn.chord;
    let sight = Bounds { min: -reach, max: reach };
    let shapes = Shapes::new(&model.document);
    let finer = |spot: Spot| {
        let item = model.item(spot);
        let Shape::Lines(lines) = &item.shape else { return None };
        let points =
            Some(lines.points()).filter(|points| item.kind == ItemKind::Curve && points.len() > 2)?;
        let view_from_part = lens.camera.view_from_world() * model.world_from_part(spot.instance);
        // A segment strays about a quarter as far as a vertex does from the chord of its neighbours.
        let bend = points
            .windows(3)
            .map(|three| distance_to_segment(three[1], three[0], three[2]))
            .fold(0.0, f64::max);
        let is_smooth = bend / 4.0 * greatest_stretch(&view_from_part) <= lens.point_size() * COARSE;
        if is_smooth
            || lines.chains().count() > 1
            || !Bounds::of(points.iter().copied()).transformed(&view_from_part).touches(&sight)
        {
            return None;
        }
        let curve = shapes.reader().curve(item.entity).ok()?.transformed(&model.world_from_entity(spot)?);
        let part_from_world = model.world_from_part(spot.instance).inverse();
        let finer: Vec<DVec3> = mesh::polyline(&curve, tolerance)
            .into_iter()
            .map(|point| part_from_world.transform_point3(point))
            .collect();
        // What a view has cut or a sheet has moved is no longer the entity's own curve.
        let is_same = |a: Option<&DVec3>, b: Option<&DVec3>| {
            a.zip(b).is_some_and(|(a, b)| a.distance(*b) <= drawn.chord * 1e-3)
        };
        let passes_middle = finer
            .windows(2)
            .any(|ends| distance_to_segment(points[points.len() / 2], ends[0], ends[1]) <= drawn.chord);
        (finer.len() > points.len()
            && passes_middle
            && is_same(finer.first(), points.first())
            && is_same(finer.last(), points.last()))
        .then_some(finer)
    };
    let (mut scene, mut spent) = (model.scene.clone(), 0);
    let mut done = rustc_hash::FxHashSet::default();
    for spot in model.spots() {
        progress.check()?;
        let part = model.scene.instances[spot.instance].part;
        if spent < BUDGET
            && !done.contains(&(part, spot.item))
            && let Some(points) = finer(spot)
        {
            done.insert((part, spot.item));
            spent += points.len();
            Arc::make_mut(&mut scene).parts[part].items[spot.item].shape =
                Shape::Lines(Arc::new(Polylines::from(points)));
        }
    }
    Ok((spent > 0).then_some(scene))
}
