//! From a body of a `Brep` to a plain one.

use glam::{DVec2, DVec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::curve::PlainCurve;
use super::model::{Looks, PlainBody, PlainEdge, PlainFace, PlainLoop, PlainSurface};
use super::seam::{Seam, Stop};
use super::surface::Carrier;
use crate::brep::{Body, Brep, CoedgeId, EdgeId, FaceId, LoopId, VertexId, guarded};
use crate::geometry::{Analytic, AnalyticShape, Span};

/// An edge of the plain body, and whether a loop runs its way.
type Use = (usize, bool);

/// One connected piece of a face.
struct Piece {
    face: FaceId,
    /// The outer one first, if there is one.
    loops: Vec<LoopId>,
    seam: Option<Seam>,
    carrier: Option<Carrier>,
    looks: Looks,
}

/// Numbers the edges and vertices of one body in the order in which its faces use them.
struct Builder<'b, 'a> {
    brep: &'b Brep<'a>,
    tolerance: f64,
    vertices: Vec<DVec3>,
    vertex_numbers: FxHashMap<VertexId, usize>,
    /// The curves of those that come from the `Brep` are left for later, and for all cores.
    edges: Vec<(Course, [usize; 2])>,
    /// The numbers of each edge's parts, of which there are several where seams end on it.
    edge_numbers: FxHashMap<EdgeId, std::ops::Range<usize>>,
    /// The curves of those edges, and the parameters and vertices at which they are cut.
    cuts: FxHashMap<EdgeId, (Span, Vec<(f64, usize)>)>,
}

enum Course {
    Whole(EdgeId),
    Part(Span),
    Seam(PlainCurve),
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
        let of_face = |&face: &FaceId| {
            self.pieces(face).into_iter().map(move |loops| {
                let seam = guarded(|| self.seam(face, tolerance)).flatten();
                let on_seam = seam.as_ref().map(|seam| seam.stops[0].at.uv);
                let carrier = guarded(|| Carrier::of(self, face, on_seam, tolerance)).flatten();
                Piece { face, loops, seam, carrier, looks: looks(face) }
            })
        };
        let shells = [body.shell].into_iter().chain(body.voids.iter().copied());
        let shells: Vec<Vec<Piece>> = shells
            .map(|shell| self.shells[shell].faces.par_iter().flat_map_iter(of_face).collect())
            .collect();
        let closed =
            self.shells[body.shell].closed && shells.iter().flatten().all(|piece| piece.carrier.is_some());

        let mut builder = Builder {
            brep: self,
            tolerance,
            vertices: Vec::new(),
            vertex_numbers: FxHashMap::default(),
            edges: Vec::new(),
            edge_numbers: FxHashMap::default(),
            cuts: FxHashMap::default(),
        };
        for stop in
            shells.iter().flatten().filter_map(|piece| piece.seam.as_ref()).flat_map(|seam| &seam.stops)
        {
            builder.vertex_at(stop);
        }
        let (mut written, mut plain) = (Vec::new(), Vec::<Vec<PlainFace>>::new());
        for (n, pieces) in shells.into_iter().enumerate() {
            let faces = pieces.into_iter().filter_map(|piece| {
                let source = (piece.face, piece.carrier.as_ref()?.fit);
                builder.face(piece, n > 0 && closed).inspect(|_| written.push(source))
            });
            match plain.first_mut() {
                Some(only) if !closed => only.extend(faces),
                _ => plain.push(faces.collect()),
            }
        }
        plain.retain(|faces| !faces.is_empty());
        let (vertices, edges) = builder.finish();
        let mut body = PlainBody { name: String::new(), closed, vertices, edges, shells: plain };
        body.add_trims(tolerance, self.precision.max_gap.max(self.precision.widest_gap()));
        (body, written)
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

impl Builder<'_, '_> {
    fn vertex(&mut self, id: VertexId) -> usize {
        *self.vertex_numbers.entry(id).or_insert_with(|| {
            self.vertices.push(self.brep.vertices[id]);
            self.vertices.len() - 1
        })
    }

    /// Cuts an edge for a seam, unless it is cut there already. All cuts must be made before any loop.
    fn vertex_at(&mut self, stop: &Stop) -> usize {
        let coedge = &self.brep.coedges[stop.coedge];
        let Some(edge) = coedge.edge.filter(|_| stop.splits) else { return self.vertex(coedge.vertices[0]) };
        let (span, cuts) = self.cuts.entry(edge).or_insert_with(|| (self.brep.edge_curve(edge), Vec::new()));
        let t = span.curve.closest(stop.at.point, span.range());
        let point = span.curve.point(t);
        let near = cuts
            .iter()
            .find(|&&(_, vertex)| self.vertices[vertex].distance(point) <= self.brep.precision.gap);
        near.map(|&(_, vertex)| vertex).unwrap_or_else(|| {
            cuts.push((t, self.vertices.len()));
            cuts.sort_by(|a, b| (a.0 - span.from).abs().total_cmp(&(b.0 - span.from).abs()));
            self.vertices.push(point);
            self.vertices.len() - 1
        })
    }

    fn parts_of(&mut self, id: EdgeId) -> std::ops::Range<usize> {
        if let Some(known) = self.edge_numbers.get(&id) {
            return known.clone();
        }
        let (first, [start, end]) =
            (self.edges.len(), self.brep.vertices_of(id).map(|vertex| self.vertex(vertex)));
        match self.cuts.get(&id) {
            None => self.edges.push((Course::Whole(id), [start, end])),
            Some((span, cuts)) => {
                let stops = [&[(span.from, start)], &cuts[..], &[(span.to, end)]].concat();
                self.edges.extend(stops.windows(2).map(|ends| {
                    (
                        Course::Part(Span { curve: span.curve.clone(), from: ends[0].0, to: ends[1].0 }),
                        [ends[0].1, ends[1].1],
                    )
                }));
            }
        }
        self.edge_numbers.insert(id, first..self.edges.len());
        first..self.edges.len()
    }

    fn uses(&mut self, coedges: impl Iterator<Item = CoedgeId>) -> Vec<Use> {
        let (brep, mut uses) = (self.brep, Vec::new());
        for coedge in coedges.map(|coedge| &brep.coedges[coedge]) {
            let parts = coedge
                .edge
                .map(|edge| self.parts_of(edge))
                .unwrap_or_default()
                .map(|part| (part, coedge.forward));
            if coedge.forward { uses.extend(parts) } else { uses.extend(parts.rev()) }
        }
        uses
    }

    /// Along one rim, up the seam, along the other rim and down again.
    fn round_seam(&mut self, Seam { stops, curve }: Seam) -> Vec<Use> {
        let ends = stops.each_ref().map(|stop| self.vertex_at(stop));
        let [low, high] = [0, 1].map(|n| {
            let mut uses = self.uses(self.brep.loops[stops[n].rim].coedges.iter());
            let starts = |&(edge, forward): &Use| self.edges[edge].1[usize::from(!forward)] == ends[n];
            let first = uses.iter().position(starts).unwrap_or(0);
            uses.rotate_left(first);
            uses
        });
        self.edges.push((Course::Seam(curve), ends));
        let seam = self.edges.len() - 1;
        [low, vec![(seam, true)], high, vec![(seam, false)]].concat()
    }

    /// None if it has no surface, or its outline has shrunk to a point.
    fn face(
        &mut self,
        Piece { face, mut loops, seam, carrier, looks }: Piece,
        turned: bool,
    ) -> Option<PlainFace> {
        let (brep, Carrier { surface, agrees, recognised, .. }) = (self.brep, carrier?);
        let is_sphere =
            matches!(surface, PlainSurface::Analytic(Analytic { shape: AnalyticShape::Sphere { .. }, .. }));
        let coedges = |each: LoopId| {
            brep.loops[each].coedges.iter().filter(|&coedge| brep.coedges[coedge].edge.is_some())
        };
        // Nothing tells a reader on which side of a seam from pole to pole the face lies, and a sphere needs none.
        let seam = seam
            .filter(|seam| !is_sphere || seam.stops.iter().any(|stop| coedges(stop.rim).next().is_some()));
        let mut has_outer_loop = brep.faces[face].wraps.is_none() || seam.is_some();
        let mut rounds = Vec::with_capacity(loops.len());
        if let Some(seam) = seam {
            loops.retain(|&each| brep.loops[each].winding == DVec2::ZERO);
            rounds.push(self.round_seam(seam));
        } else if is_sphere && let Some(holes) = brep.without_seams(&Vec::from_iter(coedges(*loops.first()?)))
        {
            loops.remove(0);
            rounds.extend(holes.into_iter().map(|hole| self.uses(hole.into_iter())));
            has_outer_loop = false;
        }
        rounds.extend(
            loops.iter().flat_map(|&each| brep.unpinched(each)).map(|run| self.uses(run.into_iter())),
        );
        if has_outer_loop && rounds.first()?.is_empty() {
            return None;
        }
        rounds.retain(|uses| !uses.is_empty());
        let pole = brep.coedges_of(face).next().filter(|_| rounds.is_empty());
        let pole = pole.map(|coedge| PlainLoop::Vertex(self.vertex(brep.coedges[coedge].vertices[0])));

        let backwards = brep.faces[face].reversed != turned;
        for uses in rounds.iter_mut().filter(|_| backwards) {
            uses.reverse();
            uses.iter_mut().for_each(|(_, forward)| *forward ^= true);
        }
        let loops = rounds.into_iter().map(PlainLoop::Edges).chain(pole).collect();
        Some(PlainFace { surface, reversed: backwards == agrees, loops, has_outer_loop, recognised, looks })
    }

    fn finish(self) -> (Vec<DVec3>, Vec<PlainEdge>) {
        let Self { brep, tolerance, vertices: points, edges, .. } = self;
        let edge = |(course, vertices): (Course, [usize; 2])| {
            let along = |span: &Span| {
                PlainCurve::of_edge(span, vertices.map(|n| points[n]), vertices[0] == vertices[1], tolerance)
            };
            let curve = match course {
                Course::Whole(edge) => along(&brep.edge_curve(edge)),
                Course::Part(span) => along(&span),
                Course::Seam(curve) => curve,
            };
            PlainEdge { curve, vertices, trims: Vec::new() }
        };
        let edges = edges.into_par_iter().map(edge).collect();
        (points, edges)
    }
}
