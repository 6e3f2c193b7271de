//! The chains and the caps of a section, on the mesh.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::chains::{self, Chain};
use crate::geometry::{Bounds, BoxTree, Plane, polygon_contains, signed_area};
use crate::measure::placed_scene::{PlacedScene, Spot};
use crate::mesh::{self, EdgeKind, Mesh, MeshEdge, Polylines};
use crate::progress::{Cancelled, Progress};
use crate::scene::{Item, ItemKind, Rgb, Scene, Shape, Style};

pub(crate) struct Section {
    /// Its normal points to the side that is taken away.
    pub(super) plane: Plane,
    pub(super) cuts: Vec<Cut>,
}

/// One model's share of a section.
pub(super) struct Cut {
    pub(super) model: PlacedScene,
    pub(super) chains: Vec<Chain>,
    /// The areas of material, as indices of chains: an outer loop, then its holes.
    pub(super) regions: Vec<Vec<usize>>,
}

impl Section {
    /// Cuts the items for which `wanted(model, spot)` holds.
    pub(crate) fn new(
        models: &[PlacedScene],
        wanted: &(dyn Fn(usize, Spot) -> bool + Sync),
        plane: Plane,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let cut = |(index, model): (usize, &PlacedScene)| {
            let chains = chains::cut(model, &|spot| wanted(index, spot), plane, progress)?;
            Ok(Cut { regions: regions(model, &chains, plane, progress)?, model: model.clone(), chains })
        };
        Ok(Self { plane, cuts: models.iter().enumerate().map(cut).collect::<Result<_, Cancelled>>()? })
    }

    /// The cut faces and lines in the world. `tints` may give each model a colour.
    pub(crate) fn caps(&self, tints: &[Option<Rgb>]) -> Vec<Item> {
        let mut items = Vec::new();
        for (cut, &tint) in self.cuts.iter().zip(tints) {
            let like = |chain: usize, shape| {
                let spot = cut.chains[chain].faces[0];
                let (face, instance) = (cut.model.item(spot), &cut.model.scene.instances[spot.instance]);
                let style = Style { colour: tint.or(instance.style_of(face).colour), ..Style::default() };
                Item { kind: ItemKind::Solid, style, shape, part_from_parent: None, ..face.clone() }
            };
            // The regions of one body are one item, since neighbouring items are hatched in opposite directions.
            let body = |region: &Vec<usize>| {
                let spot = cut.chains[region[0]].faces[0];
                let face = cut.model.item(spot);
                (
                    spot.instance,
                    (face.owner != face.entity || face.kind == ItemKind::Solid).then_some(face.owner),
                    face.style.colour,
                )
            };
            let bodies: Vec<&[Vec<usize>]> = cut.regions.chunk_by(|a, b| body(a) == body(b)).collect();
            items.par_extend(
                bodies.par_iter().map(|regions| like(regions[0][0], Shape::Mesh(Arc::new(cut.cap(regions))))),
            );
            let mut is_capped = vec![false; cut.chains.len()];
            cut.regions.iter().flatten().for_each(|&chain| is_capped[chain] = true);
            let lines =
                |chain: usize| Shape::Lines(Arc::new(Polylines::from(cut.chains[chain].points.clone())));
            items.extend(
                (0..cut.chains.len())
                    .filter(|&chain| !is_capped[chain])
                    .map(|chain| like(chain, lines(chain))),
            );
        }
        items
    }

    /// A scene of `items` that are in the world's units but belong to no entity's geometry.
    pub(crate) fn scene(items: Vec<Item>, world: &Scene) -> Scene {
        Scene::of_items(items, world.mm_per_unit, world.tolerance)
    }
}

impl Cut {
    fn cap(&self, regions: &[Vec<usize>]) -> Mesh {
        let mut cap = Mesh::default();
        for region in regions {
            let loops: Vec<Vec<DVec3>> =
                region.iter().map(|&chain| self.chains[chain].points.clone()).collect();
            let (filled, base) = (mesh::fill(&loops), cap.positions.len() as u32);
            cap.triangles.extend(filled.triangles.iter().map(|triangle| triangle.map(|index| base + index)));
            cap.positions.extend(filled.positions);
            for points in loops {
                let first = cap.positions.len() as u32;
                cap.positions.extend(points);
                cap.edges.push(MeshEdge {
                    vertices: (first..cap.positions.len() as u32).collect(),
                    kind: EdgeKind::Shared,
                });
            }
        }
        cap
    }
}

/// Sorts closed chains into outer loops and their holes.
fn regions(
    model: &PlacedScene,
    chains: &[Chain],
    plane: Plane,
    progress: &Progress,
) -> Result<Vec<Vec<usize>>, Cancelled> {
    let flat: Vec<Vec<DVec2>> =
        chains.iter().map(|chain| chain.points.iter().map(|&point| plane.project(point)).collect()).collect();
    let areas: Vec<f64> = flat.iter().map(|points| signed_area(points)).collect();
    let boxes: Vec<Bounds> =
        flat.iter().map(|points| Bounds::of(points.iter().map(|point| point.extend(0.0)))).collect();
    let tree = BoxTree::new(boxes.iter().copied());
    let mut largest_first: Vec<usize> =
        (0..chains.len()).filter(|&chain| chains[chain].is_closed() && areas[chain] != 0.0).collect();
    largest_first.sort_by(|&a, &b| areas[b].abs().total_cmp(&areas[a].abs()));

    let mut regions: Vec<Vec<usize>> = Vec::new();
    // For each loop that is sorted already, the region that it is the outside of, if any.
    let mut sorted: Vec<Option<Option<usize>>> = vec![None; chains.len()];
    for chain in largest_first {
        progress.check()?;
        let probe = flat[chain][0].midpoint(flat[chain][1]);
        let mut around = Vec::new();
        tree.touching(&Bounds::of([probe.extend(0.0)]), |other| around.push(other));
        around.retain(|&other| sorted[other].is_some() && polygon_contains(&flat[other], probe));
        around.sort_by(|&a, &b| areas[a].abs().total_cmp(&areas[b].abs()));
        let faces = &chains[chain].faces;
        // Only a closed shell is sure to face outward; for others, nesting must tell.
        let is_oriented =
            faces.iter().all(|&spot| matches!(&model.item(spot).shape, Shape::Mesh(mesh) if mesh.closed));
        let material = match is_oriented {
            true => around.iter().find_map(|&other| sorted[other]?).filter(|_| areas[chain] < 0.0),
            false => around.first().and_then(|&other| sorted[other]?),
        };
        match material {
            Some(region) => {
                regions[region].push(chain);
                sorted[chain] = Some(None);
            }
            // A lone tube is a sheet, with nothing inside.
            None if !is_oriented && faces.iter().all(|&spot| spot == faces[0]) => {}
            None => {
                sorted[chain] = Some(Some(regions.len()));
                regions.push(vec![chain]);
            }
        }
    }
    regions.sort_by_key(|region| region[0]);
    Ok(regions)
}
