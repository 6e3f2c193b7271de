//! Finite elements, coloured by the file's results.

use std::sync::Arc;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::{LeafReader, Piece};
use crate::assembly::Leaf;
use crate::geometry::{Bounds, Plane};
use crate::iges::{Document, EntityId, Finding, kind};
use crate::mesh::{EdgeKind, Mesh, MeshEdge};
use crate::scene::{ItemKind, Legend, Shape};
use crate::shapes::{self, Element, Results, Topology};

/// What a document's elements know of each other.
pub(super) struct Elements {
    /// How many solid elements have each side. Those between two are not drawn.
    sides: FxHashMap<Vec<EntityId>, u8>,
    results: Option<Results>,
}

fn side_key(element: &Element, side: &[usize]) -> Vec<EntityId> {
    let mut nodes: Vec<EntityId> = element.present(side).map(|(_, node)| node).collect();
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}

impl Elements {
    fn new(doc: &Document) -> Self {
        let mut sides = FxHashMap::<_, u8>::default();
        let shown = doc.ids_of_kind(kind::FINITE_ELEMENT).filter(|&id| !doc.entry(id).status.is_blanked());
        for element in shown.filter_map(|id| shapes::element(doc, id).ok()) {
            let Topology::Solid(rings) = &element.topology else { continue };
            for ring in rings {
                let count = sides.entry(side_key(&element, ring)).or_default();
                *count = count.saturating_add(1);
            }
        }
        Self { sides, results: Results::first(doc) }
    }

    pub(super) fn legend(&self) -> Option<Legend> {
        let results = self.results.as_ref()?;
        results.range().map(|[min, max]| Legend { title: results.title.clone(), min, max })
    }
}

impl LeafReader<'_> {
    pub(super) fn element_bounds(&self, leaf: &Leaf) -> Result<Bounds, Finding> {
        let nodes = shapes::element(self.doc, leaf.entity)?.nodes.into_iter().flatten();
        Ok(Bounds::of(nodes.map(|node| shapes::node(self.doc, node))).transformed(&leaf.matrix()))
    }

    pub(super) fn element(&self, leaf: &Leaf) -> Result<Vec<Piece>, Finding> {
        let (element, matrix) = (shapes::element(self.doc, leaf.entity)?, leaf.matrix());
        let all = self.elements.get_or_init(|| Elements::new(self.doc));
        let place =
            |node: &Option<EntityId>| node.map(|node| matrix.transform_point3(shapes::node(self.doc, node)));
        let points: Vec<Option<DVec3>> = element.nodes.iter().map(place).collect();
        let corners = |places: &[usize]| {
            let value = |at, node| all.results.as_ref().and_then(|results| results.at(leaf.entity, at, node));
            element
                .present(places)
                .filter_map(|(at, node)| Some((points[at]?, value(at, node))))
                .collect::<Vec<_>>()
        };
        let mut mesh = Mesh::default();
        let shape = match &element.topology {
            Topology::Points => Shape::Points(points.iter().flatten().copied().collect()),
            Topology::Chain(places) => Shape::Lines(Arc::new(
                corners(places).iter().map(|corner| corner.0).collect::<Vec<_>>().into(),
            )),
            Topology::Shell(ring) => {
                add_polygon(&mut mesh, corners(ring), None);
                Shape::Mesh(Arc::new(mesh))
            }
            Topology::Solid(rings) => {
                let inside = points.iter().flatten().sum::<DVec3>() / points.iter().flatten().count() as f64;
                let outer = rings
                    .iter()
                    .filter(|ring| all.sides.get(&side_key(&element, ring)).is_none_or(|&count| count < 2));
                outer.for_each(|ring| add_polygon(&mut mesh, corners(ring), Some(inside)));
                Shape::Mesh(Arc::new(Mesh { closed: true, ..mesh }))
            }
        };
        Ok(if shape.points().is_empty() { Vec::new() } else { vec![Piece::new(ItemKind::Element, shape)] })
    }
}

/// Adds a ring of points and their results, facing away from `inside`.
fn add_polygon(mesh: &mut Mesh, mut corners: Vec<(DVec3, Option<f32>)>, inside: Option<DVec3>) {
    let Some(plane) = Plane::through_loop(corners.iter().map(|corner| corner.0)) else { return };
    let (first, count, mut normal) = (mesh.positions.len() as u32, corners.len() as u32, plane.normal());
    let centre = corners.iter().map(|corner| corner.0).sum::<DVec3>() / f64::from(count);
    if inside.is_some_and(|inside| (centre - inside).dot(normal) < 0.0) {
        corners.reverse();
        normal = -normal;
    }
    if count <= 4 {
        mesh.triangles.extend((1..count - 1).map(|n| [first, first + n, first + n + 1]));
    } else {
        corners.push((centre, corners.iter().map(|corner| Some(corner.1? / count as f32)).sum()));
        mesh.triangles.extend((0..count).map(|n| [first + count, first + n, first + (n + 1) % count]));
    }
    mesh.edges.push(MeshEdge {
        vertices: (0..=count).map(|n| first + n % count).collect(),
        kind: EdgeKind::Shared,
    });
    mesh.positions.extend(corners.iter().map(|corner| corner.0));
    mesh.normals.resize(mesh.positions.len(), normal.as_vec3());
    mesh.values.extend(corners.iter().filter_map(|corner| corner.1));
    if mesh.values.len() != mesh.positions.len() {
        mesh.values.clear();
    }
}
