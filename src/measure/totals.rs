//! The area, volume and box of whatever is chosen in a scene.

use glam::{DAffine3, DVec3};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::edge::Wire;
use super::placed_scene::{PlacedScene, Spot};
use super::workpiece::{Facing, Workpiece, assembly, bodies_in, checked_moments, furthest_on, scales_evenly};
use crate::assembly::Leaf;
use crate::brep::mass::{Moments, Probe};
use crate::geometry::Bounds;
use crate::iges::EntityId;
use crate::progress::{Cancelled, Progress};
use crate::scene::exact::Healing;
use crate::scene::{Item, ItemKind, Shape};

/// What is measured as one.
#[derive(Clone)]
pub(crate) enum Chosen {
    Spots(std::sync::Arc<[Spot]>),
    /// All that makes one body with this.
    BodyOf(Spot),
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Totals {
    pub(crate) faces: usize,
    pub(crate) area: f64,
    /// Of the solids only, and that volume times its centre.
    pub(crate) volume: f64,
    moment: DVec3,
    pub(crate) curve_length: f64,
    pub(crate) bounds: Bounds,
    /// Whether some faces belong to no whole solid.
    pub(crate) is_open: bool,
    /// Whether some faces or curves were read off what is drawn.
    pub(crate) has_rough_faces: bool,
    pub(crate) has_rough_curves: bool,
}

/// The bodies of a part that hold something chosen, each with the item that draws each of its faces.
type Sewn = Vec<(Workpiece, Vec<Option<usize>>)>;

/// What an item has in common with the leaf that it draws.
type Key = (EntityId, EntityId, [u64; 12]);

fn key(entity: EntityId, owner: EntityId, matrix: Option<&DAffine3>) -> Key {
    (entity, owner, matrix.copied().unwrap_or_default().to_cols_array().map(f64::to_bits))
}

impl Totals {
    pub(crate) fn of(model: &PlacedScene, chosen: &Chosen, progress: &Progress) -> Result<Self, Cancelled> {
        let mut spots = match chosen {
            Chosen::Spots(spots) => spots.to_vec(),
            Chosen::BodyOf(spot) => vec![*spot],
        };
        progress.begin("measuring", 3 * spots.len());
        let sewn = sew(model, &spots, progress)?;
        let bodies_of =
            |instance: usize| sewn.get(&model.scene.instances[instance].part).map_or(&[][..], |it| it);
        if let Chosen::BodyOf(spot) = *chosen {
            let (items, picked) = (model.items(spot.instance), model.item(spot));
            let members: Vec<usize> = match bodies_of(spot.instance) {
                [(_, members), ..] => members.iter().flatten().copied().collect(),
                [] => (0..items.len()).filter(|&item| items[item].entity == picked.entity).collect(),
            };
            spots = members.into_iter().map(|item| Spot { item, ..spot }).collect();
        }
        spots.sort_unstable_by_key(|spot| (spot.instance, spot.item));
        spots.dedup();
        let drawn =
            spots.par_iter().map(|&spot| model.drawn_bounds(spot)).reduce(Bounds::default, Bounds::union);
        let of_instance = |spots: &[Spot]| {
            progress.check()?;
            progress.advance(spots.len());
            let (instance, mut rest) =
                (spots[0].instance, FxHashSet::from_iter(spots.iter().map(|it| it.item)));
            let (placement, mut sum) = (model.world_from_part(instance), Self::default());
            for (workpiece, items) in bodies_of(instance) {
                let is_chosen =
                    |(_, item): &(&Facing, &Option<usize>)| item.is_some_and(|it| rest.contains(&it));
                let faces: Vec<&Facing> =
                    workpiece.faces.iter().zip(items).filter(is_chosen).map(|it| it.0).collect();
                sum = sum.with(Self::of_faces(
                    workpiece,
                    &faces,
                    &placement,
                    &drawn,
                    model.slack(f64::INFINITY),
                ));
                items.iter().flatten().for_each(|item| _ = rest.remove(item));
            }
            let others = spots.iter().filter(|spot| rest.contains(&spot.item));
            Ok(others.fold(sum, |sum, &spot| sum.with(Self::of_item(model, spot, &drawn))))
        };
        // Summed in order, so that the last digits do not depend on the threads.
        let each = spots.par_chunk_by(|a, b| a.instance == b.instance).map(of_instance);
        let each: Vec<Self> = each.collect::<Result<_, Cancelled>>()?;
        Ok(each.into_iter().fold(Self { bounds: drawn, ..Self::default() }, Self::with))
    }

    pub(crate) fn centre(&self) -> Option<DVec3> {
        (self.volume > 0.0).then(|| self.moment / self.volume)
    }

    fn of_moments(moments: Moments, origin: DVec3, faces: usize, is_solid: bool) -> Self {
        let solid = if is_solid { moments } else { Moments::ZERO };
        let (volume, moment) = (solid.volume, solid.first + origin * solid.volume);
        Self { faces, area: moments.area, volume, moment, is_open: faces > 0 && !is_solid, ..Self::default() }
    }

    /// Their box holds only their true outermost points, where they come within `slack` of the sides of `all`.
    fn of_faces(body: &Workpiece, faces: &[&Facing], placement: &DAffine3, all: &Bounds, slack: f64) -> Self {
        let origin = placement.transform_point3(body.origin);
        let placed = |face: &&Facing| {
            if scales_evenly(placement) {
                return face.moments.placed(placement);
            }
            let mut face = Facing::clone(face);
            face.transform(placement);
            checked_moments(&face.mesh, &mut face.region, origin, slack)
        };
        let mut bounds = Bounds::EMPTY;
        for face in faces {
            let own = Bounds::of(face.mesh.positions.iter().map(|&point| placement.transform_point3(point)));
            let mut probe = None;
            for outward in sides_reached(&own, all, slack) {
                let probe = probe.get_or_insert_with(|| face.region.as_ref().map(Probe::new));
                let direction = (placement.matrix3.transpose() * outward).normalize_or(outward);
                let tip = furthest_on(&face.mesh, probe.as_ref(), direction);
                bounds = tip.map_or(bounds, |tip| bounds.with(placement.transform_point3(tip)));
            }
        }
        let is_solid = body.closed && faces.len() == body.faces.len();
        let sum = Self::of_moments(faces.iter().map(placed).sum(), origin, faces.len(), is_solid);
        Self { bounds, has_rough_faces: faces.iter().any(|face| face.region.is_none()), ..sum }
    }

    /// Of a curve, or of a mesh that has no exact faces.
    fn of_item(model: &PlacedScene, spot: Spot, all: &Bounds) -> Self {
        let (item, placement) = (model.item(spot), model.world_from_part(spot.instance));
        match &item.shape {
            _ if item.kind == ItemKind::Annotation => Self::default(),
            Shape::Mesh(mesh) => {
                let placed = mesh.corners().map(|corners| corners.map(|it| placement.transform_point3(it)));
                let moments = Moments::of_triangles(placed, all.centre());
                let moments =
                    if placement.matrix3.determinant() < 0.0 { moments.turned_over() } else { moments };
                // A finite element is its mesh.
                Self {
                    has_rough_faces: item.kind != ItemKind::Element,
                    ..Self::of_moments(moments, all.centre(), 1, mesh.closed)
                }
            }
            _ => Wire::of_curve(model, spot).map_or_else(Self::default, |wire| {
                let (curve_length, exact) = wire.length();
                let sides = sides_reached(&model.drawn_bounds(spot), all, model.slack(f64::INFINITY));
                let bounds = Bounds::of(sides.flat_map(|outward| wire.furthest(outward)));
                Self { curve_length, bounds, has_rough_curves: !exact, ..Self::default() }
            }),
        }
    }

    fn with(self, other: Self) -> Self {
        Self {
            faces: self.faces + other.faces,
            area: self.area + other.area,
            volume: self.volume + other.volume,
            moment: self.moment + other.moment,
            curve_length: self.curve_length + other.curve_length,
            bounds: self.bounds.union(other.bounds),
            is_open: self.is_open || other.is_open,
            has_rough_faces: self.has_rough_faces || other.has_rough_faces,
            has_rough_curves: self.has_rough_curves || other.has_rough_curves,
        }
    }
}

/// The outward directions of the sides of `all` that `own` comes within `slack` of.
fn sides_reached(own: &Bounds, all: &Bounds, slack: f64) -> impl Iterator<Item = DVec3> + use<> {
    let gaps = [(all.max - own.max, 1.0), (own.min - all.min, -1.0)];
    gaps.into_iter().flat_map(move |(gap, sense)| {
        (0..3).filter(move |&axis| gap[axis] <= slack).map(move |axis| DVec3::AXES[axis] * sense)
    })
}

/// By the number of the part. What another file or a macro brings in is left out, since its items do not name
/// their own entities; and so is all of a sheet, whose shapes are projections.
fn sew(
    model: &PlacedScene,
    spots: &[Spot],
    progress: &Progress,
) -> Result<FxHashMap<usize, Sewn>, Cancelled> {
    let key_of = |item: &Item| key(item.entity, item.owner, item.part_from_parent.as_deref());
    let is_face =
        |item: &Item| matches!((item.kind, &item.shape), (ItemKind::Face | ItemKind::Solid, Shape::Mesh(_)));
    let mut wanted = FxHashMap::<usize, FxHashSet<Key>>::default();
    for &spot in spots.iter().filter(|&&spot| is_face(model.item(spot))) {
        wanted.entry(model.scene.instances[spot.instance].part).or_default().insert(key_of(model.item(spot)));
    }
    wanted.retain(|&part, _| !model.scene.parts[part].foreign);
    if wanted.is_empty() {
        return Ok(FxHashMap::default());
    }
    let assembly = assembly(&model.document, None, None);
    let own = assembly.figures.iter().filter(|figure| figure.source == 0);
    let figures: FxHashMap<_, _> = own.map(|figure| (figure.definition, figure)).collect();
    let of_part = |(index, wanted): (usize, FxHashSet<Key>)| {
        let part = &model.scene.parts[index];
        let Some(figure) = figures.get(&part.definition) else { return Ok((index, Vec::new())) };
        let leaf_key = |leaf: &Leaf| key(leaf.entity, leaf.owner, leaf.part_from_parent.as_deref());
        let is_wanted = |leaf: &Leaf| wanted.contains(&leaf_key(leaf));
        let (found, _) = bodies_in(&assembly.sources[0], figure, &is_wanted, &Healing::default(), progress)?;
        let faces = part.items.iter().enumerate().filter(|(_, item)| is_face(item));
        let items: FxHashMap<Key, usize> = faces.map(|(n, item)| (key_of(item), n)).collect();
        let drawn_by =
            |leaves: Vec<&Leaf>| leaves.iter().map(|it| items.get(&leaf_key(it)).copied()).collect();
        Ok((index, found.into_iter().map(|body| (body.workpiece, drawn_by(body.leaves))).collect()))
    };
    wanted.into_par_iter().map(of_part).collect()
}
