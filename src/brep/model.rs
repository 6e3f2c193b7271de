//! Bodies, shells, faces, loops, coedges, edges and vertices.

use glam::{DVec2, DVec3};

use super::precision::Precision;
use super::repair::Repair;
use super::side::Side;
use super::support::Support;
use super::table::{CoedgeId, EdgeId, FaceId, Ids, LoopId, ShellId, Table, VertexId};
use crate::geometry;

/// Faces with all that joins them. It borrows their curves and surfaces.
pub(crate) struct Brep<'a> {
    pub(crate) precision: Precision,
    /// Empty until [`Brep::orient`] has been called.
    pub(crate) bodies: Vec<Body>,
    pub(crate) shells: Table<ShellId, Shell>,
    /// One for each face that it was made from, in their order, which is how a face remembers its entity.
    pub(crate) faces: Table<FaceId, Face<'a>>,
    pub(crate) loops: Table<LoopId, Loop>,
    pub(crate) coedges: Table<CoedgeId, Coedge<'a>>,
    pub(crate) edges: Table<EdgeId, Edge>,
    pub(crate) vertices: Table<VertexId, DVec3>,
}

/// A solid if its shell is closed, and else a sheet.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Body {
    pub(crate) shell: ShellId,
    /// Closed shells inside it. Their faces point away from the material, into the void.
    pub(crate) voids: Vec<ShellId>,
}

/// Faces that are joined by edges, and agree on which side is out.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Shell {
    pub(crate) faces: Vec<FaceId>,
    /// Whether each of its edges is used once each way.
    pub(crate) closed: bool,
}

pub(crate) struct Face<'a> {
    pub(crate) source: &'a geometry::Face,
    pub(crate) support: Support<'a>,
    /// None if its trims are useless, or it was dropped.
    pub(crate) loops: Ids<LoopId>,
    /// Whether the outside lies against Su × Sv.
    pub(crate) reversed: bool,
    /// The parameter along which it goes all the way round its surface with no seam edge.
    pub(crate) wraps: Option<usize>,
    /// None if it has no loops.
    pub(crate) shell: Option<ShellId>,
    /// The earlier face that it repeats. It is then sewn to nothing, and part of no body.
    pub(crate) twin: Option<FaceId>,
    pub(crate) repairs: Vec<Repair>,
}

/// Coedges end to end, with the face on their left as seen from the side that Su × Sv points to.
#[derive(Debug, Clone)]
pub(crate) struct Loop {
    pub(crate) coedges: Ids<CoedgeId>,
    /// From its start to its end in parameters: a whole period if it goes round a closed surface, else zero.
    pub(crate) winding: DVec2,
    /// The loop that it is a hole in. A face that does not wrap has one piece for each loop with none.
    pub(crate) hole_in: Option<LoopId>,
}

/// A face's use of an edge.
pub(crate) struct Coedge<'a> {
    pub(crate) face: FaceId,
    /// Its course on the face. [`Support::between`] gives any point of it exactly.
    pub(crate) side: Side<'a>,
    /// At its start and end.
    pub(crate) vertices: [VertexId; 2],
    /// None if it is a single point in space, as along a pole or across a gap that was closed.
    pub(crate) edge: Option<EdgeId>,
    /// Whether it runs the way its edge does.
    pub(crate) forward: bool,
}

/// Where one face ends or two meet. Bodies that only touch have edges of their own.
#[derive(Debug, Clone)]
pub(crate) struct Edge {
    /// The edge runs the way this one does.
    pub(crate) first: CoedgeId,
    pub(crate) second: Option<CoedgeId>,
    /// About how far apart its coedges lie.
    pub(crate) gap: f64,
}

/// What lies beyond an edge of a face.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum EdgeKind {
    /// Another face.
    Shared,
    /// Nothing.
    Open,
    /// The face itself.
    Seam,
}

impl Edge {
    pub(crate) fn coedges(&self) -> impl Iterator<Item = CoedgeId> + Clone + use<> {
        [self.first].into_iter().chain(self.second)
    }
}

impl<'a> Brep<'a> {
    /// Those of all its loops.
    pub(crate) fn coedges_of(&self, face: FaceId) -> impl Iterator<Item = CoedgeId> + Clone + use<'_, 'a> {
        self.faces[face].loops.iter().flat_map(|each| self.loops[each].coedges.iter())
    }

    /// At its start and end.
    pub(crate) fn vertices_of(&self, edge: EdgeId) -> [VertexId; 2] {
        self.coedges[self.edges[edge].first].vertices
    }

    /// The other use of the same edge.
    pub(crate) fn partner(&self, coedge: CoedgeId) -> Option<CoedgeId> {
        self.edges[self.coedges[coedge].edge?].coedges().find(|&other| other != coedge)
    }

    pub(crate) fn kind(&self, edge: EdgeId) -> EdgeKind {
        let Edge { first, second, .. } = self.edges[edge];
        match second {
            None => EdgeKind::Open,
            Some(second) if self.coedges[first].face == self.coedges[second].face => EdgeKind::Seam,
            Some(_) => EdgeKind::Shared,
        }
    }

    /// Whether a coedge runs the way its edge does, as seen from outside its face.
    pub(crate) fn runs_along(&self, coedge: CoedgeId) -> bool {
        self.coedges[coedge].forward != self.faces[self.coedges[coedge].face].reversed
    }

    /// Whether it has two faces, which agree on which side is out.
    pub(crate) fn is_used_both_ways(&self, edge: EdgeId) -> bool {
        let Edge { first, second, .. } = self.edges[edge];
        second.is_some_and(|second| self.runs_along(first) != self.runs_along(second))
    }

    /// The surface under a coedge.
    pub(crate) fn support(&self, coedge: CoedgeId) -> &Support<'a> {
        &self.faces[self.coedges[coedge].face].support
    }
}
