//! An assembly with its bodies drawn apart.

use std::sync::Arc;

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::workpiece::Bodies;
use crate::geometry::Bounds;
use crate::iges::EntityId;
use crate::scene::{Item, ItemKind, Part, Scene, Shape};

/// The way in which each body of a scene leaves.
pub(crate) struct Explosion {
    scene: Arc<Scene>,
    /// For each part.
    groups: Vec<Groups>,
}

/// The items of a part, by body.
#[derive(Default)]
struct Groups {
    /// None for an item that belongs to no body.
    of_item: Vec<Option<usize>>,
    centres: Vec<DVec3>,
}

impl Explosion {
    pub(crate) fn new(scene: Arc<Scene>, bodies: &Bodies) -> Self {
        let members =
            bodies.each.iter().flat_map(|body| body.entities.iter().map(|&it| (it, body.entities[0])));
        let leaders: FxHashMap<EntityId, EntityId> = members.collect();
        let of_part = |part: &Part| {
            let (mut places, mut boxes) = (FxHashMap::default(), Vec::<Bounds>::new());
            let group = |item: &Item| {
                let leader = leaders.get(&item.entity).copied().unwrap_or(item.owner);
                matches!(item.kind, ItemKind::Face | ItemKind::Solid).then(|| {
                    let place = *places.entry(leader).or_insert(boxes.len());
                    boxes.resize(boxes.len().max(place + 1), Bounds::EMPTY);
                    boxes[place] = boxes[place].union(Bounds::of(item.shape.points().iter().copied()));
                    place
                })
            };
            let of_item = part.items.iter().map(group).collect();
            Groups { of_item, centres: boxes.iter().map(Bounds::centre).collect() }
        };
        Self { groups: scene.parts.iter().map(of_part).collect(), scene }
    }

    pub(crate) fn bodies(&self) -> usize {
        self.scene.instances.iter().map(|instance| self.groups[instance.part].centres.len()).sum()
    }

    /// With the same items in the same places. Each body moves out from the middle by `amount` times its distance.
    pub(crate) fn scene(&self, amount: f64) -> Scene {
        let (mut scene, middle) = (Scene::clone(&self.scene), self.scene.bounds.centre());
        for instance in &mut scene.instances {
            let (Groups { of_item, centres }, matrix) =
                (&self.groups[instance.part], instance.world_from_part);
            let shift = |centre: DVec3| (matrix.transform_point3(centre) - middle) * amount;
            match centres[..] {
                [] => {}
                [centre] => instance.world_from_part.translation += shift(centre),
                _ => {
                    let (mut part, inverse) =
                        (self.scene.parts[instance.part].clone(), matrix.matrix3.inverse());
                    for (item, group) in part.items.iter_mut().zip(of_item) {
                        if let (Shape::Mesh(mesh), Some(group)) = (&mut item.shape, group) {
                            Arc::make_mut(mesh)
                                .transform(&DAffine3::from_translation(inverse * shift(centres[*group])));
                        }
                    }
                    instance.part = scene.parts.len();
                    scene.parts.push(part);
                }
            }
        }
        let reach = self.scene.bounds.size() / 2.0 * amount;
        scene.bounds = Bounds { min: scene.bounds.min - reach, max: scene.bounds.max + reach };
        scene
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::iges::testing::document;
    use crate::measure::testing::{bodies, model};

    #[test]
    fn bodies_of_one_part_and_instances_of_another_move_apart() {
        let doc = document(&[
            "150,2,2,2,-5,-1,-1;",
            "150,2,2,2,3,-1,-1;",
            "status=00010000: 150,2,2,2,-1,-1,-1;",
            "308,0,1HA,1,5;",
            "408,7,1,0,0;",
        ]);
        let exploded = Explosion::new(model(doc.clone()).scene, &bodies(&doc)).scene(1.0);
        let centre = |(instance, item): (&crate::scene::Instance, &Item)| {
            instance
                .world_from_part
                .transform_point3(Bounds::of(item.shape.points().iter().copied()).centre())
                .x
        };
        assert_eq!(exploded.placed().map(centre).collect::<Vec<_>>(), [-8.0, 8.0, 2.0]);
    }
}
