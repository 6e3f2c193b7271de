//! Pairs the sides of neighbouring faces, so that both are triangulated with the same points.
//!
//! Sides are matched in rounds, the closest first, so that a loose tolerance only ever sees what a tight
//! one left open and thin walls do not fuse. Corners merge only as the ends of matched sides.

mod junctions;
mod matching;
mod sets;

use glam::DVec3;

pub(super) use self::sets::Sets;
use super::outline::{Outline, Side};
use super::{EdgeKind, Precision};

/// This many strands are worth a thread.
const SHARED_STRANDS: usize = 4000;
/// An arc of the coarsest angle leaves its chord by less than this share of its length.
const MAX_SAG: f64 = 0.2;

/// A side, by its face and its number there.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct SideId {
    pub(super) face: usize,
    pub(super) side: usize,
}

/// How a side is sewn.
#[derive(Debug, Clone, Copy)]
pub(super) struct Stitch {
    /// The side whose points it takes, which may be itself; none if it has shrunk to a point.
    pub(super) leader: Option<SideId>,
    /// Whether it runs against its leader.
    pub(super) opposed: bool,
    pub(super) ends: [DVec3; 2],
    pub(super) kind: EdgeKind,
    /// The same for all sides that are sewn together.
    pub(super) edge: usize,
}

struct Strand {
    id: SideId,
    /// Numbers of corners, counted through all faces.
    ends: [usize; 2],
    length: f64,
    collapsed: bool,
}

struct Sewing<'o, 'a> {
    outlines: &'o mut [Outline<'a>],
    precision: Precision,
    strands: Vec<Strand>,
    /// Strands that are one edge; a flipped member runs against its root.
    edges: Sets,
    corners: Vec<DVec3>,
    /// Corners that are one vertex, at the root's place.
    vertices: Sets,
}

/// The stitches of each face's sides. Sides are split where one meets two.
pub(super) fn sew(outlines: &mut [Outline], precision: Precision) -> Vec<Vec<Stitch>> {
    let mut sewing = Sewing::new(outlines, precision);
    sewing.match_sides(precision.exact(), true);
    for reach in [precision.gap / 30.0, precision.gap] {
        sewing.match_sides(reach, false);
        if reach < precision.gap && sewing.split_at_bends() {
            sewing.match_sides(reach, false);
        }
        if sewing.split_at_junctions(reach) {
            sewing.match_sides(reach, false);
        }
    }
    // Short sides are matched cautiously, until their neighbours have brought their ends together.
    sewing.match_sides(precision.gap, false);
    if precision.widest_gap > precision.gap {
        sewing.match_sides(precision.widest_gap, false);
    }
    sewing.close_pinholes();
    sewing.stitches()
}

impl<'o, 'a> Sewing<'o, 'a> {
    fn new(outlines: &'o mut [Outline<'a>], precision: Precision) -> Self {
        let (mut strands, mut corners) = (Vec::new(), Vec::new());
        for (face, outline) in outlines.iter().enumerate() {
            for (side, each) in outline.sides.iter().enumerate() {
                let (ends, length) = (each.ends.map(|end| corners.len() + end), each.length());
                let along_pole = length <= 4.0 * precision.gap && outline.ground.pole_under(each).is_some();
                strands.push(Strand {
                    id: SideId { face, side },
                    ends,
                    length,
                    collapsed: length <= precision.exact() || along_pole,
                });
            }
            corners.extend(&outline.corners);
        }
        let mut vertices = Sets::new(corners.len());
        strands
            .iter()
            .filter(|strand| strand.collapsed)
            .for_each(|strand| vertices.join(strand.ends[0], strand.ends[1], false));
        Self { outlines, precision, edges: Sets::new(strands.len()), strands, corners, vertices }
    }

    fn side(&self, strand: usize) -> &Side<'a> {
        let SideId { face, side } = self.strands[strand].id;
        &self.outlines[face].sides[side]
    }

    /// How far a side may lie from its true curve. In a large model the tolerance dwarfs most sides.
    fn sag(&self, strand: usize) -> f64 {
        self.precision.tolerance.chord.min(MAX_SAG * self.strands[strand].length)
    }

    fn end_points(&self, strand: usize) -> [DVec3; 2] {
        self.strands[strand].ends.map(|corner| self.corners[self.vertices.root(corner).0])
    }

    /// One strand of each edge that an odd number of faces meet at.
    fn open_strands(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.strands.len()).filter(|&n| !self.strands[n].collapsed && self.edges.size_if_root(n) % 2 == 1)
    }

    /// Shrinks to a point each hole so small that its sides could not be told apart.
    fn close_pinholes(&mut self) {
        let open: Vec<usize> = self.open_strands().collect();
        let mut holes = Sets::new(if open.is_empty() { 0 } else { self.corners.len() });
        let vertices = |n: usize| self.strands[n].ends.map(|corner| self.vertices.root(corner).0);
        open.iter().map(|&n| vertices(n)).for_each(|[start, end]| holes.join(start, end, false));
        let mut rims: Vec<(usize, usize)> = open.iter().map(|&n| (holes.root(vertices(n)[0]).0, n)).collect();
        rims.sort_unstable();
        for rim in rims.chunk_by(|a, b| a.0 == b.0) {
            let strands = || rim.iter().map(|&(_, n)| &self.strands[n]);
            // A rim on one face alone is a true hole, or all there is of a tiny face.
            let between_faces = strands().any(|strand| strand.id.face != self.strands[rim[0].1].id.face);
            let is_small = strands().map(|strand| strand.length).sum::<f64>() <= 3.0 * self.precision.gap;
            if between_faces && is_small && rim.iter().all(|&(_, n)| self.edges.size_if_root(n) == 1) {
                for &(_, n) in rim {
                    self.strands[n].collapsed = true;
                    self.vertices.join(self.strands[n].ends[0], self.strands[n].ends[1], false);
                }
            }
        }
    }

    fn stitches(self) -> Vec<Vec<Stitch>> {
        let (mut leaders, mut one_face): (Vec<usize>, _) =
            ((0..self.strands.len()).collect(), vec![true; self.strands.len()]);
        for n in 0..self.strands.len() {
            let root = self.edges.root(n).0;
            // The finest sampling satisfies every face.
            if self.side(n).samples.len() > self.side(leaders[root]).samples.len() {
                leaders[root] = n;
            }
            one_face[root] &= self.strands[n].id.face == self.strands[root].id.face;
        }
        let mut stitches: Vec<Vec<Stitch>> =
            self.outlines.iter().map(|each| Vec::with_capacity(each.sides.len())).collect();
        // A face's strands come in the order of its sides, also those that splitting added.
        for (n, strand) in self.strands.iter().enumerate() {
            let ((edge, flipped), ends) = (self.edges.root(n), self.end_points(n));
            let open = self.edges.size_if_root(edge) % 2 == 1;
            let collapsed =
                strand.collapsed || (open && ends[0] == ends[1] && strand.length <= 2.0 * self.precision.gap);
            stitches[strand.id.face].push(Stitch {
                leader: (!collapsed).then(|| self.strands[leaders[edge]].id),
                opposed: flipped != self.edges.root(leaders[edge]).1,
                ends,
                kind: match (open, one_face[edge]) {
                    (true, _) => EdgeKind::Open,
                    (false, true) => EdgeKind::Seam,
                    (false, false) => EdgeKind::Shared,
                },
                edge,
            });
        }
        stitches
    }
}
