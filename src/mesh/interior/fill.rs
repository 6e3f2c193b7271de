//! The ways to fill a border, best first.

use super::border::Border;
use super::density::Density;
use super::filled::Filled;
use super::patch::Patch;
use crate::brep::Support;
use crate::geometry::{Plane, Tolerance};
use crate::mesh::budget::PointBudget;
use crate::mesh::cdt::FRAME;
use crate::mesh::repair::Repair;

/// Tries the surface, then the plane that fits the boundary best, and last gives the edges alone.
pub(in crate::mesh) fn fill(
    support: &Support,
    border: &mut Border,
    tolerance: Tolerance,
    budget: &PointBudget,
) -> Filled {
    let on_own_surface = match support.plane {
        Some(plane) => fill_flat(border, plane),
        None => fill_curved(support, border, tolerance, budget),
    };
    on_own_surface.unwrap_or_else(|| {
        let plane =
            Plane::through_loop(border.points.iter().map(|each| each.1)).filter(|_| support.plane.is_none());
        let (mut filled, repair) = match plane.and_then(|plane| fill_flat(border, plane)) {
            Some(filled) => (filled, Repair::Flattened),
            None => (border.edges_alone(), Repair::OutlineOnly),
        };
        filled.repairs.push(repair);
        filled
    })
}

pub(in crate::mesh) fn fill_flat(border: &mut Border, plane: Plane) -> Option<Filled> {
    border.points.iter_mut().for_each(|(uv, point)| *uv = plane.project(*point));
    let [low, high] = border.extent()?;
    let density = Density::even(low, high);
    let mut patch = Patch::new(border, &density)?;
    patch.vertices.iter_mut().for_each(|vertex| vertex.normal = plane.normal());
    patch.assemble(border, None)
}

fn fill_curved(
    support: &Support,
    border: &mut Border,
    tolerance: Tolerance,
    budget: &PointBudget,
) -> Option<Filled> {
    let mut density = Density::of_surface(support, border.extent()?, tolerance)?;
    let allowance = budget.take(density.node_count());
    let mut kept_tolerance = density.limit_nodes(allowance);
    border.divide_poles(&density);
    let mut patch = Patch::new(border, &density)?;
    patch.add_grid(border);
    for vertex in patch.vertices.iter_mut().skip(FRAME.len()) {
        vertex.settle(support);
    }
    kept_tolerance = kept_tolerance && patch.refine(support, tolerance.chord, allowance);
    let mut filled = patch.assemble(border, Some(support))?;
    filled.repairs.extend((!kept_tolerance).then_some(Repair::TooFine));
    Some(filled)
}
