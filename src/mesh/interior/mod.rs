//! Triangulating one face between its sewn sides.

mod assembly;
mod border;
mod cracks;
mod density;
mod lattice;
mod patch;
mod refine;

pub(super) use border::Border;

use glam::DVec2;

use self::density::Density;
use self::patch::Patch;
use super::outline::Outline;
use super::{Mesh, PointBudget, Repair};
use crate::geometry::Plane;

/// A meshed face, wound along Su × Sv.
#[derive(Default)]
pub(super) struct Filled {
    pub(super) mesh: Mesh,
    /// For each ring, whether it has the triangles on its left.
    pub(super) forward: Vec<bool>,
    /// The sides that cross another, which finer sampling may cure.
    pub(super) crossed: Vec<usize>,
    pub(super) repairs: Vec<Repair>,
}

/// Tries the surface, then the plane that fits the boundary best, and last gives the edges alone.
pub(super) fn fill(outline: &Outline, border: &mut Border, budget: &PointBudget) -> Filled {
    let on_own_surface = match outline.ground.plane {
        Some(plane) => fill_flat(border, plane),
        None => fill_curved(outline, border, budget),
    };
    on_own_surface.unwrap_or_else(|| {
        let plane = Plane::through_loop(border.points.iter().map(|each| each.1))
            .filter(|_| outline.ground.plane.is_none());
        let (mut filled, repair) = match plane.and_then(|plane| fill_flat(border, plane)) {
            Some(filled) => (filled, Repair::Flattened),
            None => (border.edges_alone(), Repair::OutlineOnly),
        };
        filled.repairs.push(repair);
        filled
    })
}

pub(super) fn fill_flat(border: &mut Border, plane: Plane) -> Option<Filled> {
    border.points.iter_mut().for_each(|(uv, point)| *uv = plane.project(*point));
    let [low, high] = border.extent()?;
    let density = Density::even(low, high);
    let mut patch = Patch::new(border, &density)?;
    patch.vertices.iter_mut().for_each(|vertex| vertex.normal = plane.normal());
    patch.assemble(border, None)
}

fn fill_curved(outline: &Outline, border: &mut Border, budget: &PointBudget) -> Option<Filled> {
    let ground = &outline.ground;
    let [low, high] = border.extent()?;
    let mut density = Density::of_surface(ground, low, high)?;
    let allowance = budget.take(density.node_count());
    let mut kept_tolerance = density.limit_nodes(allowance);
    border.divide_poles(&density);
    let mut patch = Patch::new(border, &density)?;
    patch.add_grid(border);
    for vertex in patch.vertices.iter_mut().skip(super::cdt::FRAME.len()) {
        vertex.settle(ground);
    }
    kept_tolerance = kept_tolerance && patch.refine(ground, allowance);
    let mut filled = patch.assemble(border, Some(ground))?;
    filled.repairs.extend((!kept_tolerance).then_some(Repair::TooFine));
    Some(filled)
}

/// The corners of the box round some parameters; none unless it is finite and has an area.
fn extent(all: impl Iterator<Item = DVec2>) -> Option<[DVec2; 2]> {
    let grow = |[low, high]: [DVec2; 2], uv: DVec2| uv.is_finite().then(|| [low.min(uv), high.max(uv)]);
    let [low, high] = { all }.try_fold([DVec2::INFINITY, DVec2::NEG_INFINITY], grow)?;
    ((high - low).min_element() > 1e-100 && (high - low).max_element() < 1e100).then_some([low, high])
}
