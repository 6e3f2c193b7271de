//! Whole bodies: which faces make one, and their area, volume and box.

use glam::DVec3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::integrals::Integrals;
use super::{Model, Patch, Spot, Wire};
use crate::geometry::Bounds;
use crate::iges::kind;
use crate::mesh::{EdgeKind, position_key};
use crate::progress::{Cancelled, Progress};
use crate::scene::{Item, ItemKind, Shape};
use crate::shapes::Shapes;

#[derive(Clone, Copy)]
pub(super) struct Totals {
    pub(super) faces: usize,
    pub(super) integrals: Integrals,
    pub(super) curve_length: f64,
    pub(super) bounds: Bounds,
    pub(super) closed: bool,
    pub(super) exact: bool,
}

/// The items that make one body with the one at `spot`: its solid's faces, or else all that are sewn to it.
pub(crate) fn body_of(model: &Model, spot: Spot) -> Vec<Spot> {
    let (items, picked) = (model.items(spot.instance), model.item(spot));
    let owner = Some(picked.owner).filter(|&owner| model.document.contains(owner));
    let members: Vec<usize> = match owner.map(|owner| model.document.entry(owner).kind) {
        Some(kind::MANIFOLD_SOLID | kind::SHELL) => {
            (0..items.len()).filter(|&index| items[index].owner == picked.owner).collect()
        }
        _ if picked.kind == ItemKind::Face => sewn_to(items, spot.item),
        _ => (0..items.len()).filter(|&index| items[index].entity == picked.entity).collect(),
    };
    members.into_iter().map(|item| Spot { item, ..spot }).collect()
}

fn sewn_to(items: &[Item], first: usize) -> Vec<usize> {
    let shared_edges = |item: &Item| -> Vec<[u64; 3]> {
        let Shape::Mesh(mesh) = &item.shape else { return Vec::new() };
        let shared = mesh.edges.iter().filter(|edge| edge.kind == EdgeKind::Shared);
        let middle =
            |ends: &[u32]| mesh.positions[ends[0] as usize].midpoint(mesh.positions[ends[1] as usize]);
        // Neighbours may run along an edge either way, so both its end segments name it.
        let ends =
            shared.flat_map(|edge| [edge.vertices.windows(2).next(), edge.vertices.windows(2).next_back()]);
        ends.flatten().map(|segment| position_key(middle(segment))).collect()
    };
    let mut users: FxHashMap<[u64; 3], Vec<usize>> = FxHashMap::default();
    for (index, item) in items.iter().enumerate() {
        shared_edges(item).into_iter().for_each(|key| users.entry(key).or_default().push(index));
    }
    let (mut reached, mut pending) = (vec![false; items.len()], vec![first]);
    while let Some(index) = pending.pop() {
        if !std::mem::replace(&mut reached[index], true) {
            pending.extend(shared_edges(&items[index]).iter().filter_map(|key| users.remove(key)).flatten());
        }
    }
    (0..items.len()).filter(|&index| reached[index]).collect()
}

impl Totals {
    const NONE: Self = Self {
        faces: 0,
        integrals: Integrals { area: 0.0, volume: 0.0, moment: DVec3::ZERO },
        curve_length: 0.0,
        bounds: Bounds::EMPTY,
        closed: true,
        exact: true,
    };

    /// The totals of `spots`, and the point from which their moment is taken.
    pub(super) fn of(model: &Model, spots: &[Spot], progress: &Progress) -> Result<(Self, DVec3), Cancelled> {
        progress.begin("measuring", spots.len());
        let drawn =
            spots.par_iter().map(|&spot| drawn_bounds(model, spot)).reduce(|| Bounds::EMPTY, Bounds::union);
        let shapes = Shapes::new(&model.document);
        let of_spot = |&spot: &Spot| {
            progress.check()?;
            progress.advance(1);
            let (bounds, is_ink) = (drawn_bounds(model, spot), model.item(spot).kind == ItemKind::Annotation);
            let Some(patch) = Patch::new(model, spot, &shapes).filter(|_| !is_ink) else {
                let wire = Wire::of_curve(model, spot).filter(|_| !is_ink);
                let (curve_length, exact) = wire.as_ref().map_or((0.0, true), Wire::length);
                let beyond = wire.map_or(Bounds::EMPTY, |wire| wire.true_bounds(&drawn));
                return Ok(Self { curve_length, exact, bounds: bounds.union(beyond), ..Self::NONE });
            };
            let mut probe = patch.probe();
            let beyond = extremes(&patch.mesh.positions, &drawn, patch.slack, |target| probe.closest(target));
            let integrals = Integrals::of(&patch, drawn.centre(), progress)?;
            let (closed, exact) = (patch.mesh.closed, patch.exact);
            Ok(Self { faces: 1, integrals, bounds: bounds.union(beyond), closed, exact, ..Self::NONE })
        };
        // Summed in order, so that the last digits do not depend on the threads.
        let each: Vec<Self> = spots.par_iter().map(of_spot).collect::<Result<_, Cancelled>>()?;
        Ok((each.into_iter().fold(Self::NONE, Self::with), drawn.centre()))
    }

    fn with(self, other: Self) -> Self {
        Self {
            faces: self.faces + other.faces,
            integrals: self.integrals + other.integrals,
            curve_length: self.curve_length + other.curve_length,
            bounds: self.bounds.union(other.bounds),
            closed: self.closed && other.closed,
            exact: self.exact && other.exact,
        }
    }
}

fn drawn_bounds(model: &Model, spot: Spot) -> Bounds {
    let placement = model.world_from_part(spot.instance);
    Bounds::of(model.item(spot).shape.points().iter().map(|&point| placement.transform_point3(point)))
}

/// The box of a true shape's outermost points, on each side where its drawn `points` come within `slack` of `all`.
pub(super) fn extremes(
    points: &[DVec3],
    all: &Bounds,
    slack: f64,
    mut closest: impl FnMut(DVec3) -> DVec3,
) -> Bounds {
    let stride = Bounds::of(points.iter().copied()).diagonal();
    let sides =
        DVec3::AXES.into_iter().flat_map(|axis| [(axis, axis.dot(all.max)), (-axis, -axis.dot(all.min))]);
    Bounds::of(sides.filter_map(|(outward, limit)| {
        let mut point = *super::least(points, |point| -point.dot(outward))
            .filter(|point| point.dot(outward) >= limit - slack)?;
        // The nearest point to one further out is itself further out, until the very tip.
        for _ in 0..24 {
            let next = closest(point + outward * stride);
            if (next - point).dot(outward) <= stride * 1e-10 {
                break;
            }
            point = next;
        }
        Some(point)
    }))
}
