//! What meshing makes: triangles and polylines.

use glam::{DAffine3, DVec3, Vec3};

use crate::brep::EdgeKind;

/// The triangles of one face, solid or filled area.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Mesh {
    pub(crate) positions: Vec<DVec3>,
    /// One unit vector for each position, on the side from which the triangles run counterclockwise.
    pub(crate) normals: Vec<Vec3>,
    pub(crate) triangles: Vec<[u32; 3]>,
    /// The CAD edges. A face that could not be meshed has these and no triangles.
    pub(crate) edges: Vec<MeshEdge>,
    /// One analysis result for each position, or none at all.
    pub(crate) values: Vec<f32>,
    /// Each position's place in the face's parameter range, for isolines; none at all on a flat face.
    pub(crate) grid: Vec<[u16; 2]>,
    /// Whether it is part of a shell with no open edge.
    pub(crate) closed: bool,
    /// Whether it only repeats a face of such a shell. It is drawn, but is no part of the solid.
    pub(crate) spare: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct MeshEdge {
    /// A chain of indices into the mesh's positions.
    pub(crate) vertices: Vec<u32>,
    pub(crate) kind: EdgeKind,
}

impl Mesh {
    pub(crate) fn corners(&self) -> impl ExactSizeIterator<Item = [DVec3; 3]> + '_ {
        self.triangles.iter().map(|triangle| triangle.map(|index| self.positions[index as usize]))
    }

    pub(crate) fn turn_over(&mut self) {
        self.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        self.normals.iter_mut().for_each(|normal| *normal = -*normal);
    }

    /// Moves it, keeping its outside outside under a mirror.
    pub(crate) fn transform(&mut self, matrix: &DAffine3) {
        if *matrix == DAffine3::IDENTITY {
            return;
        }
        let for_normals = matrix.matrix3.inverse().transpose();
        self.positions.iter_mut().for_each(|point| *point = matrix.transform_point3(*point));
        self.normals
            .iter_mut()
            .for_each(|normal| *normal = (for_normals * normal.as_dvec3()).normalize_or(DVec3::Z).as_vec3());
        if matrix.matrix3.determinant() < 0.0 {
            self.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        }
    }

    /// Adds a second vertex with the looks of `vertex`, and gives its number.
    pub(super) fn copy_vertex(&mut self, vertex: u32) -> u32 {
        self.positions.push(self.positions[vertex as usize]);
        self.normals.push(self.normals[vertex as usize]);
        self.grid.extend(self.grid.get(vertex as usize).copied());
        self.positions.len() as u32 - 1
    }

    pub(crate) fn open_edges(&self) -> usize {
        self.edges.iter().filter(|edge| edge.kind == EdgeKind::Open).count()
    }

    pub(crate) fn area(&self) -> f64 {
        self.corners().map(|[a, b, c]| (b - a).cross(c - a).length()).sum::<f64>() / 2.0
    }
}

/// Equal for equal points, for use in a hash map.
pub(crate) fn position_key(point: DVec3) -> [u64; 3] {
    // Adding zero makes negative zero positive.
    (point + 0.0).to_array().map(f64::to_bits)
}

/// Any number of unbroken chains of points, stored end to end.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Polylines {
    points: Vec<DVec3>,
    /// Where each chain but the first starts, so that a lone chain allocates nothing here.
    breaks: Vec<u32>,
}

impl Polylines {
    /// Adds a chain, unless it has fewer than two points.
    pub(crate) fn push(&mut self, chain: impl IntoIterator<Item = DVec3>) {
        let start = self.points.len();
        self.points.extend(chain);
        if self.points.len() < start + 2 {
            self.points.truncate(start);
        } else if start > 0 {
            self.breaks.push(start as u32);
        }
    }

    pub(crate) fn chains(&self) -> impl Iterator<Item = &[DVec3]> {
        let breaks = self.breaks.iter().map(|&index| index as usize);
        let spans = [0].into_iter().chain(breaks.clone()).zip(breaks.chain([self.points.len()]));
        spans.map(|(start, end)| &self.points[start..end]).filter(|chain| !chain.is_empty())
    }

    pub(crate) fn points(&self) -> &[DVec3] {
        &self.points
    }

    pub(crate) fn points_mut(&mut self) -> &mut [DVec3] {
        &mut self.points
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.points.is_empty()
    }
}

impl From<Vec<DVec3>> for Polylines {
    fn from(chain: Vec<DVec3>) -> Self {
        Self { points: if chain.len() < 2 { Vec::new() } else { chain }, breaks: Vec::new() }
    }
}
