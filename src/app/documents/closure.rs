//! Whether a model is solid, and where it is open.

use glam::DVec3;
use rustc_hash::FxHashMap;

use crate::geometry::Bounds;
use crate::mesh::{EdgeKind, Mesh, position_key};
use crate::scene::{ItemKind, Part, Scene, Shape};

/// A part with more open edges than this is a heap of facets, and counts as one gap.
const MAX_EDGES: usize = 50_000;
/// Of more gaps than this, the rest are only counted.
const MAX_KEPT: usize = 1000;

#[derive(Default)]
pub(crate) struct Closure {
    pub(crate) has_faces: bool,
    /// Whether every face belongs to a closed shell.
    pub(crate) is_solid: bool,
    /// A gap is a run of open edges that meet.
    pub(crate) gap_count: usize,
    /// The box round each of the first, in the world.
    pub(crate) gaps: Vec<Bounds>,
}

impl Closure {
    pub(crate) fn of(scene: &Scene) -> Self {
        let parts: Vec<Self> = scene.parts.iter().map(Self::of_part).collect();
        let mut all = Self { is_solid: true, ..Self::default() };
        for instance in &scene.instances {
            let part = &parts[instance.part];
            all.has_faces |= part.has_faces;
            all.is_solid &= part.is_solid;
            all.gap_count += part.gap_count;
            let room = MAX_KEPT - all.gaps.len();
            all.gaps
                .extend(part.gaps.iter().take(room).map(|gap| gap.transformed(&instance.world_from_part)));
        }
        Self { is_solid: all.is_solid && all.has_faces, ..all }
    }

    fn of_part(part: &Part) -> Self {
        let faces = part.items.iter().filter(|item| matches!(item.kind, ItemKind::Face | ItemKind::Solid));
        let meshes =
            faces.filter_map(|item| if let Shape::Mesh(mesh) = &item.shape { Some(&**mesh) } else { None });
        let open = meshes.clone().filter(|mesh| !mesh.closed);
        let gaps = joined(&open.clone().flat_map(open_edges).collect::<Vec<_>>());
        Self { has_faces: meshes.count() > 0, is_solid: open.count() == 0, gap_count: gaps.len(), gaps }
    }
}

/// The ends of each, and the box round it.
fn open_edges(mesh: &Mesh) -> impl Iterator<Item = ([DVec3; 2], Bounds)> {
    mesh.edges.iter().filter(|edge| edge.kind == EdgeKind::Open).filter_map(|edge| {
        let point = |&vertex: &u32| mesh.positions[vertex as usize];
        Some((
            [edge.vertices.first()?, edge.vertices.last()?].map(point),
            Bounds::of(edge.vertices.iter().map(point)),
        ))
    })
}

/// The box round each set of edges that share ends.
fn joined(edges: &[([DVec3; 2], Bounds)]) -> Vec<Bounds> {
    if edges.len() > MAX_EDGES {
        return vec![edges.iter().fold(Bounds::EMPTY, |all, edge| all.union(edge.1))];
    }
    let mut at_end = FxHashMap::<_, Vec<usize>>::default();
    for (index, (ends, _)) in edges.iter().enumerate() {
        ends.iter().for_each(|&end| at_end.entry(position_key(end)).or_default().push(index));
    }
    let gather = |(first, _): &([DVec3; 2], Bounds)| {
        let (mut waiting, mut gap) = (at_end.remove(&position_key(first[0]))?, Bounds::EMPTY);
        while let Some((ends, bounds)) = waiting.pop().map(|index| edges[index]) {
            gap = gap.union(bounds);
            waiting.extend(ends.into_iter().filter_map(|end| at_end.remove(&position_key(end))).flatten());
        }
        Some(gap)
    };
    edges.iter().filter_map(gather).collect()
}
