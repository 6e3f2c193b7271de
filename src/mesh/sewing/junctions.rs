//! Splitting a side where another one ends on it, or may.

use rayon::prelude::*;

use super::{SHARED_STRANDS, Sewing, SideId, Strand};
use crate::geometry::{Bounds, BoxTree};
use crate::mesh::outline::Station;
use crate::mesh::sampling::{Sample, bend};

#[derive(Clone, Copy)]
struct Junction {
    strand: usize,
    station: Station,
    sample: Sample,
    vertex: usize,
}

/// A side that turns this sharply, in about radians, may be several edges written as one curve.
const SHARP: f64 = 0.7;

impl Sewing<'_, '_> {
    /// Tells whether any side was split.
    pub(super) fn split_at_junctions(&mut self, reach: f64) -> bool {
        self.split(self.junctions(reach))
    }

    /// Tells whether any side was split.
    pub(super) fn split_at_bends(&mut self) -> bool {
        let (mut junctions, sharp) = (Vec::new(), SHARP.max(1.3 * self.precision.tolerance.angle));
        for strand in self.lone_strands() {
            let bends = self.side(strand).samples.windows(3).enumerate();
            for (segment, around) in
                bends.filter(|(_, at)| bend(at[0].point, at[1].point, at[2].point) > sharp)
            {
                let vertex = self.corners.len() + junctions.len();
                junctions.push(Junction {
                    strand,
                    station: Station { segment, along: 1.0 },
                    sample: around[1],
                    vertex,
                });
            }
        }
        for junction in &junctions {
            self.corners.push(junction.sample.point);
            self.vertices.grow();
        }
        self.split(junctions)
    }

    fn lone_strands(&self) -> Vec<usize> {
        self.open_strands().filter(|&n| self.edges.size_if_root(n) == 1).collect()
    }

    fn split(&mut self, mut junctions: Vec<Junction>) -> bool {
        // From each side's end backwards, so that the places still to cut keep their numbers.
        junctions.sort_by(|a, b| {
            let order = |j: &Junction| (j.strand, j.station.segment);
            order(b).cmp(&order(a)).then(b.station.along.total_cmp(&a.station.along))
        });
        let before = self.strands.len();
        for Junction { strand, station, sample, vertex } in junctions {
            let (SideId { face, side }, end) = (self.strands[strand].id, self.strands[strand].ends[1]);
            let sides = &mut self.outlines[face].sides;
            let last = sides[side].samples.len() - 2;
            if station.segment >= last
                && sides[side].end().point.distance(sample.point) <= self.precision.exact()
            {
                continue;
            }
            let later = sides[side].split_off(station.segment.min(last), sample, 0);
            (self.strands[strand].ends[1], self.strands[strand].length) = (vertex, sides[side].length());
            let id = SideId { face, side: sides.len() };
            self.strands.push(Strand { id, ends: [vertex, end], length: later.length(), collapsed: false });
            sides.push(later);
            self.edges.grow();
        }
        self.strands.len() > before
    }

    fn junctions(&self, reach: f64) -> Vec<Junction> {
        let lone = self.lone_strands();
        let tree = BoxTree::new(lone.iter().map(|&n| self.side(n).bounds().grown(reach + self.sag(n))));
        let vertices_of = |n: usize| self.strands[n].ends.map(|corner| (self.vertices.root(corner).0, n));
        let mut vertices: Vec<(usize, usize)> = self.open_strands().flat_map(vertices_of).collect();
        vertices.par_sort_unstable();
        let at_vertex = |mut junctions: Vec<Junction>, users: &[(usize, usize)]| {
            let (vertex, point, first) = (users[0].0, self.corners[users[0].0], junctions.len());
            tree.touching(&Bounds::of([point]), |n| {
                let strand = lone[n];
                let clear_of_ends = self.end_points(strand).iter().all(|end| end.distance(point) > reach);
                if clear_of_ends
                    && junctions.len() < first + 8
                    && users.iter().any(|&(_, user)| self.may_meet([user, strand], reach))
                    && let Some((station, sample, _)) = self.nearest(strand, point, reach)
                {
                    junctions.push(Junction { strand, station, sample, vertex });
                }
            });
            junctions
        };
        let each: Vec<_> = vertices.chunk_by(|a, b| a.0 == b.0).collect();
        each.into_par_iter()
            .with_min_len(SHARED_STRANDS)
            .fold(Vec::new, at_vertex)
            .collect::<Vec<_>>()
            .concat()
    }
}
