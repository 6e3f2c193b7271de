//! From a finished triangulation to a mesh.

use glam::DVec2;

use super::border::Border;
use super::cracks;
use super::filled::Filled;
use super::patch::Patch;
use crate::brep::Support;
use crate::mesh::cdt::{EXTENT, FRAME};
use crate::mesh::model::{Mesh, MeshEdge};

impl Patch<'_> {
    /// None if it has no triangle, or a point that is not finite.
    pub(super) fn assemble(self, border: &Border, support: Option<&Support>) -> Option<Filled> {
        let (vertices, number) = (&self.vertices[FRAME.len()..], |vertex: u32| vertex - FRAME.len() as u32);
        let mut mesh = Mesh {
            positions: vertices.iter().map(|vertex| vertex.position()).collect(),
            normals: vertices.iter().map(|vertex| vertex.normal.as_vec3()).collect(),
            ..Mesh::default()
        };
        if support.is_some() {
            let place = |vertex: usize| {
                self.cdt.at(vertex as u32).to_array().map(|at| (at * i64::from(u16::MAX) / EXTENT) as u16)
            };
            mesh.grid = (FRAME.len()..self.vertices.len()).map(place).collect();
        }
        mesh.triangles.reserve(2 * vertices.len());
        for corners in (0..self.cdt.triangle_count()).filter_map(|triangle| self.cdt.triangle(triangle)) {
            // An open boundary lets the inside leak out to the frame.
            if corners.iter().any(|&corner| (corner as usize) < FRAME.len()) {
                return None;
            }
            let [a, b, c] = corners.map(|corner| mesh.positions[number(corner) as usize]);
            if a != b && b != c && c != a {
                mesh.triangles.push(corners.map(number));
            }
        }
        if mesh.triangles.is_empty() || !mesh.positions.iter().all(|point| point.is_finite()) {
            return None;
        }
        if let Some(support) =
            support.filter(|support| support.creases.iter().any(|creases| !creases.is_empty()))
        {
            sharpen_creases(&mut mesh, |vertex| vertices[vertex].uv, support);
        }

        let mut chains: Vec<Vec<u32>> = Vec::with_capacity(border.runs.len());
        for run in &border.runs {
            let mut vertex_of = |n: usize| {
                let (vertex, point) = (number(self.border_vertices[n]), border.points[n].1);
                if mesh.positions[vertex as usize] == point {
                    return vertex;
                }
                // It fell together with another in the parameter plane, and the neighbour still has it.
                let copy = mesh.copy_vertex(vertex);
                mesh.positions[copy as usize] = point;
                copy
            };
            chains.push(run.points.clone().map(&mut vertex_of).collect());
        }
        if !self.faithful {
            let forward = self.ring_directions(border);
            cracks::close(
                &mut mesh,
                chains.iter().zip(&border.runs).map(|(chain, run)| (&chain[..], forward[run.ring])),
            );
        }
        let edges = chains.into_iter().zip(&border.runs);
        mesh.edges =
            edges.filter_map(|(vertices, run)| Some(MeshEdge { vertices, kind: run.kind? })).collect();
        mesh.triangles.shrink_to_fit();
        let crossed = self.crossed.iter().filter_map(|&run| border.runs[run].edge).collect();
        Some(Filled { mesh, crossed, repairs: Vec::new() })
    }

    /// For each ring of a tangled border, whether most of it has the triangles on its left.
    fn ring_directions(&self, border: &Border) -> Vec<bool> {
        let mut votes = vec![0.0; border.rings];
        for run in &border.runs {
            let chain = &self.border_vertices[run.points.clone()];

            for pair in chain.windows(2) {
                if let Some([left, right]) = self.cdt.sides_of(pair[0], pair[1]) {
                    let length = self.cdt.at(pair[0]).as_dvec2().distance(self.cdt.at(pair[1]).as_dvec2());
                    votes[run.ring] += (f64::from(left) - f64::from(right)) * length;
                }
            }
        }
        votes.into_iter().map(|vote| vote >= 0.0).collect()
    }
}

/// Gives each triangle at a crease vertices of its own, with the normals of its side.
fn sharpen_creases(mesh: &mut Mesh, uv_of: impl Fn(usize) -> DVec2, support: &Support) {
    let on_crease = |uv: DVec2| {
        (0..2).any(|axis| {
            let slack = (support.chart.domain[axis][1] - support.chart.domain[axis][0]) * 1e-5;
            !support
                .chart
                .repeated(axis, &support.creases[axis], [uv[axis] - slack, uv[axis] + slack])
                .is_empty()
        })
    };
    let creased: Vec<bool> = (0..mesh.positions.len()).map(|vertex| on_crease(uv_of(vertex))).collect();
    let mut triangles = std::mem::take(&mut mesh.triangles);
    for triangle in &mut triangles {
        let centre = triangle.iter().map(|&corner| uv_of(corner as usize)).sum::<DVec2>() / 3.0;
        for corner in triangle.iter_mut().filter(|corner| creased[**corner as usize]) {
            let normal = support.chart.point_and_normal(uv_of(*corner as usize).lerp(centre, 0.02)).1;
            *corner = mesh.copy_vertex(*corner);
            mesh.normals[*corner as usize] = normal.as_vec3();
        }
    }
    mesh.triangles = triangles;
}
