//! Where shells are open: free edges with the width of their gaps, and caps for flat openings.

use glam::{DVec2, DVec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::model::Brep;
use super::table::{CoedgeId, EdgeId, FaceId, VertexId};
use super::trims::enclosing;
use crate::geometry::{self, Bounds, BoxTree, Plane, Surface, Trim, TrimSpace};

/// How many edges near a free one are measured, which bounds the work on a heap of copies.
const MAX_NEIGHBOURS: usize = 64;

/// An edge that keeps its shell from being closed.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct FreeEdge {
    pub(crate) edge: EdgeId,
    pub(crate) face: FaceId,
    /// Its middle.
    pub(crate) place: DVec3,
    /// The other face whose free edge passes nearest to `place`, and at what distance: the width of the gap.
    /// It is zero where two faces do meet, but cannot agree on which side is out.
    pub(crate) nearest: Option<(FaceId, f64)>,
}

/// A closed chain of free edges that lies in a plane.
struct Rim {
    coedges: Vec<CoedgeId>,
    points: Vec<DVec3>,
    plane: Plane,
}

impl Brep<'_> {
    /// Those of faces that only repeat another are left out.
    pub(crate) fn free_edges(&self) -> Vec<FreeEdge> {
        let free: Vec<EdgeId> = self.free_edge_ids().collect();
        let first = |edge: EdgeId| &self.coedges[self.edges[edge].first];
        let boxes: Vec<Bounds> = free.iter().map(|&edge| first(edge).side.bounds()).collect();
        let (tree, size) = (BoxTree::new(boxes.iter().copied()), self.precision.size);
        let nearest = |face: FaceId, place: DVec3| {
            let within = |reach: f64| {
                let mut near = Vec::new();
                tree.touching_at_most(MAX_NEIGHBOURS, &Bounds::of([place]).grown(reach), |n| {
                    near.extend((first(free[n]).face != face).then_some(free[n]));
                });
                let found = near
                    .into_iter()
                    .map(|edge| (first(edge).face, self.distance(self.edges[edge].first, place)));
                found.min_by(|a, b| a.1.total_cmp(&b.1)).filter(|&(_, distance)| distance <= reach)
            };
            [2e-3, 8e-3, 0.03, 0.12, 0.5, 2.0].into_iter().find_map(|share| within(share * size))
        };
        let describe = |&edge: &EdgeId| {
            let (coedge, second) = (first(edge), self.edges[edge].second);
            let (face, place) = (coedge.face, self.faces[coedge.face].support.middle(&coedge.side).0.point);
            let nearest =
                second.map(|other| (self.coedges[other].face, 0.0)).or_else(|| nearest(face, place));
            FreeEdge { edge, face, place, nearest }
        };
        free.par_iter().map(describe).collect()
    }

    fn free_edge_ids(&self) -> impl Iterator<Item = EdgeId> + '_ {
        let is_spare = |edge: EdgeId| self.faces[self.coedges[self.edges[edge].first].face].twin.is_some();
        self.edges.ids().filter(move |&edge| !self.is_used_both_ways(edge) && !is_spare(edge))
    }

    fn distance(&self, coedge: CoedgeId, point: DVec3) -> f64 {
        let side = &self.coedges[coedge].side;
        self.support(coedge)
            .nearest(side, side.nearest(point).0, self.precision.exact())
            .point
            .distance(point)
    }

    /// Flat faces that would close the flat openings, each with a face that it borders.
    pub(crate) fn caps(&self) -> Vec<(geometry::Face, FaceId)> {
        let (mut rims, mut caps) = (self.flat_rims(), Vec::new());
        while let Some(plane) = rims.last().map(|rim| rim.plane) {
            // Rims inside each other, as at the end of a tube, bound one cap.
            let coplanar: Vec<Rim> = rims.extract_if(.., |rim| self.lie_in(&rim.points, &plane)).collect();
            let flat = |rim: &Rim| rim.points.iter().map(|&point| plane.project(point)).collect();
            let nested = enclosing(&coplanar.iter().map(flat).collect::<Vec<Vec<DVec2>>>());
            for outer in (0..coplanar.len()).filter(|&n| nested[n].depth.is_multiple_of(2)) {
                let holes = (0..coplanar.len()).filter(|&n| nested[n].within == Some(outer));
                let loops = [outer].into_iter().chain(holes).map(|n| self.loop_along(&coplanar[n])).collect();
                let face = geometry::Face::trimmed(Surface::Plane(plane), loops);
                caps.push((face, self.coedges[coplanar[outer].coedges[0]].face));
            }
        }
        caps
    }

    fn lie_in(&self, points: &[DVec3], plane: &Plane) -> bool {
        points.iter().all(|&point| (point - plane.origin).dot(plane.normal()).abs() <= self.precision.gap)
    }

    /// Its pieces are in order but may run either way, which reading a loop puts right.
    fn loop_along(&self, rim: &Rim) -> geometry::Loop {
        let span = |&coedge: &CoedgeId| self.model_span(coedge).unwrap_or_else(|| self.image(coedge));
        let trim = Trim { model: rim.coedges.iter().map(span).collect(), ..Trim::default() };
        geometry::Loop { trims: vec![trim], preferred: TrimSpace::Model }
    }

    fn flat_rims(&self) -> Vec<Rim> {
        let free = self.free_edge_ids().map(|edge| &self.edges[edge]).filter(|edge| edge.second.is_none());
        let free: Vec<CoedgeId> = free.map(|edge| edge.first).collect();
        // As seen from outside, so that those of one shell follow each other.
        let ends = |coedge: CoedgeId| {
            let [start, end] = self.coedges[coedge].vertices;
            if self.runs_along(coedge) { [start, end] } else { [end, start] }
        };
        let mut leaving: FxHashMap<VertexId, Vec<CoedgeId>> = FxHashMap::default();
        free.iter().for_each(|&coedge| leaving.entry(ends(coedge)[0]).or_default().push(coedge));
        let mut rims = Vec::new();
        for start in free.iter().map(|&coedge| ends(coedge)[0]) {
            let (mut coedges, mut points, mut at) = (Vec::new(), Vec::new(), start);
            while let Some(coedge) = leaving.get_mut(&at).and_then(Vec::pop) {
                let first = points.len();
                points.extend(self.coedges[coedge].side.samples.iter().map(|sample| sample.point));
                if !self.runs_along(coedge) {
                    points[first..].reverse();
                }
                coedges.push(coedge);
                at = ends(coedge)[1];
                if at == start {
                    break;
                }
            }
            let plane = Plane::through_loop(points.iter().copied())
                .filter(|plane| at == start && self.lie_in(&points, plane));
            // The rim of a flat sheet is its outline, not an opening.
            let is_outline = |plane: &Plane| {
                let is_level = |own: Plane| own.normal().dot(plane.normal()).abs() > 0.9999;
                let seen_from = |&coedge: &CoedgeId| {
                    let face = &self.faces[self.coedges[coedge].face];
                    let own = face.support.plane.filter(|&own| is_level(own));
                    own.is_some_and(|own| (own.normal().dot(plane.normal()) > 0.0) != face.reversed)
                };
                coedges.iter().all(seen_from)
            };
            if let Some(plane) = plane.filter(|plane| !is_outline(plane)) {
                rims.push(Rim { coedges, points, plane });
            }
        }
        rims
    }
}
