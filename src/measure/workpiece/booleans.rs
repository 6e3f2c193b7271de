//! The results of Boolean operations, which have no exact faces and are measured on a fine mesh.

use glam::DAffine3;
use rayon::prelude::*;

use crate::assembly::{Figure, Leaf, Role, Source};
use crate::geometry::{SolidStep, Tolerance, greatest_stretch};
use crate::iges::Finding;
use crate::mesh::{Mesh, Mesher, PointBudget};
use crate::progress::{Cancelled, Progress};
use crate::shapes::Shapes;

/// The chord as a share of the solid's size, and the angle. They keep a volume within about 0.1%.
const FINE: Tolerance = Tolerance { chord: 1e-4, angle: 5_f64.to_radians() };
const MAX_POINTS: usize = 2_000_000;

/// A mesh in its figure's space with its chord tolerance, or why there is none.
type Meshed = Result<(Mesh, f64), Finding>;

pub(super) fn boolean_meshes<'l>(
    source: &Source,
    figure: &'l Figure,
    wanted: &(dyn Fn(&Leaf) -> bool + Sync),
    progress: &Progress,
) -> Result<Vec<(&'l Leaf, Meshed)>, Cancelled> {
    let (shapes, budget) = (Shapes::new(&source.doc), PointBudget::new(MAX_POINTS));
    let mesh = |steps: &[SolidStep], matrix: DAffine3| {
        let chord = FINE.chord * SolidStep::rough_bounds(steps).diagonal().max(1e-9);
        let mesher = Mesher { tolerance: Tolerance { chord, ..FINE }, budget: &budget, progress };
        let (mut mesh, evaluated) = mesher.solid(steps)?;
        mesh.transform(&matrix);
        mesh.closed &= evaluated;
        Ok((mesh, chord * greatest_stretch(&matrix)))
    };
    let of_leaf = |leaf: &'l Leaf| match shapes.reader().solid(leaf.entity) {
        Ok((steps, own)) => Ok((leaf, Ok(mesh(&steps, leaf.matrix() * own)?))),
        Err(fault) => Ok((leaf, Err(fault))),
    };
    let is_result = |leaf: &&Leaf| leaf.role == Role::Solid && !source.doc.entry(leaf.entity).is_primitive();
    figure.leaves.par_iter().filter(is_result).filter(|leaf| wanted(leaf)).map(of_leaf).collect()
}
