//! Finite elements (136) and their nodes (134).

use glam::{DVec3, dvec3};

use super::reader::{Read, unusable, whole_record};
use crate::iges::{Document, EntityId, form, kind, record};

/// How an element's nodes are joined. The numbers are places in its list of nodes.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Topology {
    Points,
    Chain(Vec<usize>),
    Shell(Vec<usize>),
    /// The ring of nodes round each side.
    Solid(Vec<Vec<usize>>),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Element {
    /// A node between corners may be missing.
    pub(crate) nodes: Vec<Option<EntityId>>,
    pub(crate) topology: Topology,
}

/// A node's place; the form of its matrix says whether its coordinates are Cartesian, cylindrical or spherical.
pub(crate) fn node(doc: &Document, id: EntityId) -> DVec3 {
    let record::Node { system, coordinates: [a, b, c], .. } = doc.record(id);
    let ((sin_b, cos_b), (sin_c, cos_c)) = (b.to_radians().sin_cos(), c.to_radians().sin_cos());
    let local = match system {
        Some(form::CYLINDRICAL_SYSTEM) => dvec3(a * cos_b, a * sin_b, c),
        Some(form::SPHERICAL_SYSTEM) => dvec3(sin_b * cos_c, sin_b * sin_c, cos_b) * a,
        _ => dvec3(a, b, c),
    };
    super::matrix(doc, id).transform_point3(local)
}

pub(crate) fn element(doc: &Document, id: EntityId) -> Read<Element> {
    let element: record::FiniteElement = whole_record(doc, id, &doc.params(id))?;
    let nodes: Vec<_> = element.nodes.iter().map(|node| node.target_of_kind(doc, kind::NODE)).collect();
    if nodes.iter().all(Option::is_none) {
        return Err(unusable(id, "it names no node"));
    }
    let all = || (0..nodes.len()).collect::<Vec<_>>();
    let topology = match element.topology {
        1 | 20..=22 | 36 => Topology::Chain(all()),
        27 | 29 | 32 | 33 | 37 => Topology::Chain(vec![0, 1]),
        35 => Topology::Chain(vec![2, 3]),
        23..=26 => Topology::Chain([all(), vec![0]].concat()),
        2..=7 => Topology::Shell(all()),
        code => solid_sides(code).map_or(Topology::Points, Topology::Solid),
    };
    Ok(Element { nodes, topology })
}

/// Solids list their bottom ring, each level of nodes on the upright edges, and then the top ring or the apex.
fn solid_sides(code: i64) -> Option<Vec<Vec<usize>>> {
    let (corners, order, levels): (usize, usize, usize) = match code {
        12 | 14 => (3, 1, 0),
        8 => (3, 2, 0),
        13 | 15 => (3, 2, 1),
        9 => (3, 3, 0),
        38 => (3, 3, 1),
        16 => (3, 3, 2),
        17 => (4, 1, 0),
        10 => (4, 2, 0),
        18 => (4, 2, 1),
        11 => (4, 3, 0),
        19 => (4, 3, 2),
        _ => return None,
    };
    let (ring, pointed) = (corners * order, matches!(code, 12 | 13));
    let top = ring + levels * corners;
    let upright = |corner: usize| (0..levels).map(move |level| ring + level * corners + corner % corners);
    let side = |corner: usize| {
        let below = (0..=order).map(move |n| (corner * order + n) % ring);
        let above: Vec<usize> =
            if pointed { vec![top] } else { below.clone().rev().map(|n| top + n).collect() };
        below.chain(upright(corner + 1)).chain(above).chain(upright(corner).rev()).collect()
    };
    let lid = (!pointed).then(|| (top..top + ring).collect());
    Some((0..corners).map(side).chain([(0..ring).rev().collect()]).chain(lid).collect())
}

impl Element {
    /// The nodes at these places that are present, with their places.
    pub(crate) fn present<'a>(&'a self, places: &'a [usize]) -> impl Iterator<Item = (usize, EntityId)> + 'a {
        places.iter().filter_map(|&place| Some((place, (*self.nodes.get(place)?)?)))
    }
}
