//! Triangles cut into segments, and segments joined into chains.

use glam::DVec3;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::geometry::{Bounds, BoxTree, Plane};
use crate::measure::least::least;
use crate::measure::placed_scene::{PlacedScene, Spot};
use crate::mesh::position_key;
use crate::progress::{Cancelled, Progress};
use crate::scene::{ItemKind, Shape};

/// Points this near the plane, as a share of the model's size, are in it.
const IN_PLANE: f64 = 1e-9;

/// On a closed shell it has the material on its left, seen from the side that is taken away.
#[derive(Default)]
pub(super) struct Chain {
    pub(super) points: Vec<DVec3>,
    /// The face that each segment runs across.
    pub(super) faces: Vec<Spot>,
}

type Segment = ([DVec3; 2], Spot);

impl Chain {
    pub(super) fn is_closed(&self) -> bool {
        self.points.len() > 3 && self.points.first() == self.points.last()
    }

    fn end(&self, last: bool) -> DVec3 {
        self.points[if last { self.points.len() - 1 } else { 0 }]
    }

    fn reverse(&mut self) {
        self.points.reverse();
        self.faces.reverse();
    }

    fn bridge_to(&mut self, point: DVec3) {
        if self.end(true) != point {
            self.points.push(point);
            self.faces.push(self.faces[self.faces.len() - 1]);
        }
    }
}

pub(super) fn cut(
    model: &PlacedScene,
    wanted: &(dyn Fn(Spot) -> bool + Sync),
    plane: Plane,
    progress: &Progress,
) -> Result<Vec<Chain>, Cancelled> {
    let of_instance = |instance| {
        let of_item =
            |item| progress.check().map(|()| segments(model, Spot { instance, item }, plane, wanted));
        let found =
            (0..model.items(instance).len()).into_par_iter().map(of_item).collect::<Result<Vec<_>, _>>()?;
        Ok(join(&found.concat()))
    };
    let chains = (0..model.scene.instances.len())
        .into_par_iter()
        .map(of_instance)
        .collect::<Result<Vec<_>, Cancelled>>()?;
    let (mut chains, open): (Vec<_>, Vec<_>) = chains.into_iter().flatten().partition(Chain::is_closed);
    chains.extend(bridge(open, model.slack(f64::INFINITY)));
    Ok(chains)
}

fn segments(model: &PlacedScene, spot: Spot, plane: Plane, wanted: &dyn Fn(Spot) -> bool) -> Vec<Segment> {
    let item = model.item(spot);
    let Shape::Mesh(mesh) = &item.shape else { return Vec::new() };
    let placement = model.world_from_part(spot.instance);
    let normal = placement.matrix3.transpose() * plane.normal();
    let offset = plane.normal().dot(plane.origin - placement.translation);
    // What lies in the plane counts as taken away, so a cut along a face shows the material just beneath it.
    let margin = model.scene.bounds.diagonal() * model.scale * IN_PLANE;
    let height =
        |point: DVec3| Some(normal.dot(point) - offset).filter(|height| height.abs() > margin).unwrap_or(0.0);
    let is_kept = |point: &DVec3| height(*point) < 0.0;
    let straddles = mesh.positions.iter().any(is_kept) && !mesh.positions.iter().all(is_kept);
    if !straddles || item.kind == ItemKind::Annotation || !wanted(spot) {
        return Vec::new();
    }
    // Neighbours compute a shared side's crossing from the same ends in the same order, and so get the same bits.
    let crossing = |gone: DVec3, kept: DVec3| {
        placement.transform_point3(gone + (kept - gone) * (height(gone) / (height(gone) - height(kept))))
    };
    let mirrors = placement.matrix3.determinant() < 0.0;
    let of_triangle = |[a, b, c]: [DVec3; 3]| {
        let sides = [(a, b), (b, c), (c, a)];
        let down = sides.iter().find(|(from, to)| !is_kept(from) && is_kept(to))?;
        let up = sides.iter().find(|(from, to)| is_kept(from) && !is_kept(to))?;
        let (start, end) = (crossing(down.0, down.1), crossing(up.1, up.0));
        (start != end).then_some((if mirrors { [end, start] } else { [start, end] }, spot))
    };
    mesh.corners().filter_map(of_triangle).collect()
}

/// Joins segments whose ends are the very same points.
fn join(segments: &[Segment]) -> Vec<Chain> {
    let mut leaving: FxHashMap<[u64; 3], Vec<usize>> = FxHashMap::default();
    for (index, ([start, _], _)) in segments.iter().enumerate().rev() {
        leaving.entry(position_key(*start)).or_default().push(index);
    }
    let reached: FxHashSet<_> = segments.iter().map(|([_, end], _)| position_key(*end)).collect();
    let starts = || segments.iter().map(|([start, _], _)| *start);
    let mut chains = Vec::new();
    for start in starts().filter(|&start| !reached.contains(&position_key(start))).chain(starts()) {
        let mut chain = Chain { points: vec![start], faces: Vec::new() };
        while !chain.is_closed()
            && let Some(next) = leaving.get_mut(&position_key(chain.end(true))).and_then(Vec::pop)
        {
            chain.points.push(segments[next].0[1]);
            chain.faces.push(segments[next].1);
        }
        chains.extend((!chain.faces.is_empty()).then_some(chain));
    }
    chains
}

/// Joins open chains, either way round, across gaps of up to `gap`: faces that were not sewn still make a cap.
fn bridge(open: Vec<Chain>, gap: f64) -> Vec<Chain> {
    let ends: Vec<DVec3> = open.iter().flat_map(|chain| [chain.end(false), chain.end(true)]).collect();
    let tree = BoxTree::new(ends.iter().map(|&end| Bounds::of([end])));
    let mut unused: Vec<Option<Chain>> = open.into_iter().map(Some).collect();
    let mut chains = Vec::new();
    for first in 0..unused.len() {
        let Some(mut chain) = unused[first].take() else { continue };
        for _ in 0..2 {
            while !chain.is_closed() {
                let (tip, mut near) = (chain.end(true), Vec::new());
                tree.touching(&Bounds::of([tip]).grown(gap), |end| near.push(end));
                let next = least(near.into_iter().filter(|end| unused[end / 2].is_some()), |&end| {
                    ends[end].distance(tip)
                });
                let to_own_start = tip.distance(chain.end(false));
                if chain.faces.len() > 2 && to_own_start <= next.map_or(gap, |end| ends[end].distance(tip)) {
                    chain.bridge_to(chain.end(false));
                    break;
                }
                let Some((end, mut other)) = next.and_then(|end| Some((end, unused[end / 2].take()?))) else {
                    break;
                };
                if end % 2 == 1 {
                    other.reverse();
                }
                chain.bridge_to(other.end(false));
                chain.points.extend(&other.points[1..]);
                chain.faces.extend(other.faces);
            }
            chain.reverse();
        }
        chains.push(chain);
    }
    chains
}
