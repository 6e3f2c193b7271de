//! From a body of a `Brep` to a plain one.

use glam::DVec2;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::curve::PlainCurve;
use super::model::{Looks, PlainBody, PlainEdge, PlainFace, PlainLoop};
use super::surface::Carrier;
use crate::brep::{Body, Brep, EdgeId, FaceId, LoopId, VertexId, guarded};

/// Numbers the edges and vertices of one body in the order in which its faces use them.
#[derive(Default)]
struct Numbering {
    edges: Vec<(EdgeId, [usize; 2])>,
    edge_numbers: FxHashMap<EdgeId, usize>,
    vertices: Vec<VertexId>,
    vertex_numbers: FxHashMap<VertexId, usize>,
}

impl Numbering {
    fn vertex(&mut self, id: VertexId) -> usize {
        *self.vertex_numbers.entry(id).or_insert_with(|| {
            self.vertices.push(id);
            self.vertices.len() - 1
        })
    }

    fn edge(&mut self, brep: &Brep, id: EdgeId) -> usize {
        if let Some(&known) = self.edge_numbers.get(&id) {
            return known;
        }
        let vertices = brep.vertices_of(id).map(|vertex| self.vertex(vertex));
        self.edge_numbers.insert(id, self.edges.len());
        self.edges.push((id, vertices));
        self.edges.len() - 1
    }

    /// None if it has shrunk to a point that is no pole.
    fn plain_loop(&mut self, brep: &Brep, id: LoopId, backwards: bool) -> Option<PlainLoop> {
        let coedges = || brep.loops[id].coedges.iter().map(|coedge| &brep.coedges[coedge]);
        let uses =
            coedges().filter_map(|coedge| Some((self.edge(brep, coedge.edge?), coedge.forward != backwards)));
        let mut uses: Vec<(usize, bool)> = uses.collect();
        if uses.is_empty() {
            let pole = coedges().next().filter(|_| brep.loops[id].winding != DVec2::ZERO)?;
            return Some(PlainLoop::Vertex(self.vertex(pole.vertices[0])));
        }
        if backwards {
            uses.reverse();
        }
        Some(PlainLoop::Edges(uses))
    }
}

impl Brep<'_> {
    /// `body` with curves and surfaces within `tolerance` of its own, and the faces that are in it, each
    /// with how far its surface lies from the file's if that could only be fitted.
    pub(crate) fn plain(
        &self,
        body: &Body,
        tolerance: f64,
        looks: &(dyn Fn(FaceId) -> Looks + Sync),
    ) -> (PlainBody, Vec<(FaceId, f64)>) {
        let (mut numbering, mut shells, mut written) = (Numbering::default(), Vec::new(), Vec::new());
        let mut closed = self.shells[body.shell].closed;
        for (n, &shell) in [body.shell].iter().chain(&body.voids).enumerate() {
            let of_face = |&face: &FaceId| {
                let pieces = self.pieces(face);
                let carrier = || guarded(|| Carrier::of(self, face, tolerance)).flatten();
                pieces.into_iter().map(|loops| (face, loops, carrier(), looks(face))).collect::<Vec<_>>()
            };
            let pieces: Vec<_> = self.shells[shell].faces.par_iter().flat_map_iter(of_face).collect();
            let mut faces = Vec::with_capacity(pieces.len());
            for (face, loops, carrier, looks) in pieces {
                let Some(Carrier { surface, agrees, recognised, fit }) = carrier else {
                    closed = false;
                    continue;
                };
                let backwards = self.faces[face].reversed != (n > 0);
                let loops: Vec<_> =
                    loops.into_iter().map(|each| numbering.plain_loop(self, each, backwards)).collect();
                let has_outer_loop = self.faces[face].wraps.is_none();
                if has_outer_loop && loops.first().is_none_or(Option::is_none) {
                    continue;
                }
                let (loops, reversed) = (loops.into_iter().flatten().collect(), backwards == agrees);
                faces.push(PlainFace { surface, reversed, loops, has_outer_loop, recognised, looks });
                written.push((face, fit));
            }
            shells.push(faces);
        }
        if !closed {
            shells = vec![shells.into_iter().flatten().collect()];
        }
        shells.retain(|faces| !faces.is_empty());

        let vertices: Vec<_> = numbering.vertices.iter().map(|&vertex| self.vertices[vertex]).collect();
        let of_edge = |&(edge, [start, end]): &(EdgeId, [usize; 2])| {
            let exact = self.edge_curve(edge);
            let curve =
                PlainCurve::of_edge(&exact.span, [vertices[start], vertices[end]], start == end, tolerance);
            (PlainEdge { curve, vertices: [start, end] }, exact.tolerance)
        };
        let (edges, tolerances): (Vec<_>, Vec<f64>) = numbering.edges.par_iter().map(of_edge).unzip();
        let tolerance = tolerances.into_iter().fold(0.0, f64::max);
        (PlainBody { name: String::new(), closed, vertices, edges, shells, tolerance }, written)
    }

    /// The loops of each connected piece of a face, the outer one first.
    fn pieces(&self, face: FaceId) -> Vec<Vec<LoopId>> {
        let loops = self.faces[face].loops.iter();
        if self.faces[face].wraps.is_some() {
            return vec![loops.collect()];
        }
        let outer = loops.clone().filter(|&each| self.loops[each].hole_in.is_none());
        let mut pieces: Vec<Vec<LoopId>> = outer.map(|each| vec![each]).collect();
        for (hole, outer) in loops.filter_map(|each| Some((each, self.loops[each].hole_in?))) {
            if let Ok(piece) = pieces.binary_search_by_key(&outer, |piece| piece[0]) {
                pieces[piece].push(hole);
            }
        }
        pieces
    }
}
