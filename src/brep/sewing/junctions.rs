//! Splitting a side where another one ends on it, or may.

use rayon::prelude::*;

use super::state::{Link, SHARED_LINKS, Sewing};
use crate::brep::side::Station;
use crate::geometry::sampling::{Sample, bend};
use crate::geometry::{Bounds, BoxTree};

#[derive(Clone, Copy)]
struct Junction {
    link: usize,
    station: Station,
    sample: Sample,
    vertex: usize,
}

/// A side that turns this sharply, in about radians, may be several edges written as one curve.
const SHARP: f64 = 0.7;

/// How many sides near one vertex are looked at, and how many are split there.
const MAX_NEAR: usize = 64;
const MAX_SPLIT: usize = 8;

impl Sewing<'_, '_> {
    /// Tells whether any side was split.
    pub(super) fn split_at_junctions(&mut self, reach: f64) -> bool {
        self.split(self.junctions(reach))
    }

    /// Tells whether any side was split.
    pub(super) fn split_at_bends(&mut self) -> bool {
        let mut junctions = Vec::new();
        for link in self.lone_links() {
            let bends = self.side(link).samples.windows(3).enumerate();
            for (segment, around) in
                bends.filter(|(_, at)| bend(at[0].point, at[1].point, at[2].point) > SHARP)
            {
                let vertex = self.corners.len() + junctions.len();
                junctions.push(Junction {
                    link,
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

    fn lone_links(&self) -> Vec<usize> {
        self.open_links().filter(|&n| self.edges.size_if_root(n) == 1).collect()
    }

    fn split(&mut self, mut junctions: Vec<Junction>) -> bool {
        // From each side's end backwards, so that the places still to cut keep their numbers.
        junctions.sort_by(|a, b| {
            let order = |j: &Junction| (j.link, j.station.segment);
            order(b).cmp(&order(a)).then(b.station.along.total_cmp(&a.station.along))
        });
        let before = self.links.len();
        for Junction { link, station, sample, vertex } in junctions {
            let (later_link, cut) = (self.links.len(), &mut self.links[link]);
            let last = cut.side.samples.len() - 2;
            if station.segment >= last
                && cut.side.end().point.distance(sample.point) <= self.precision.exact()
            {
                continue;
            }
            let side = cut.side.split_off(station.segment.min(last), sample);
            let later = Link::new(cut.face, side, [vertex, cut.ends[1]], cut.next);
            (cut.ends[1], cut.next, cut.length) = (vertex, later_link, cut.side.length());
            self.links.push(later);
            self.edges.grow();
        }
        self.links.len() > before
    }

    fn junctions(&self, reach: f64) -> Vec<Junction> {
        let lone = self.lone_links();
        let tree = BoxTree::new(lone.iter().map(|&n| self.side(n).bounds().grown(reach + self.sag(n))));
        let vertices_of = |n: usize| self.links[n].ends.map(|corner| (self.vertices.root(corner).0, n));
        let mut vertices: Vec<(usize, usize)> = self.open_links().flat_map(vertices_of).collect();
        vertices.par_sort_unstable();
        let at_vertex = |mut junctions: Vec<Junction>, users: &[(usize, usize)]| {
            let (vertex, point, first) = (users[0].0, self.corners[users[0].0], junctions.len());
            tree.touching_at_most(MAX_NEAR, &Bounds::of([point]), |n| {
                let link = lone[n];
                let clear_of_ends = self.end_points(link).iter().all(|end| end.distance(point) > reach);
                if clear_of_ends
                    && junctions.len() < first + MAX_SPLIT
                    && users.iter().any(|&(_, user)| self.may_meet([user, link], reach))
                    && let Some((station, sample, _)) = self.nearest(link, point, reach)
                {
                    junctions.push(Junction { link, station, sample, vertex });
                }
            });
            junctions
        };
        let each: Vec<_> = vertices.chunk_by(|a, b| a.0 == b.0).collect();
        each.into_par_iter().with_min_len(SHARED_LINKS).fold(Vec::new, at_vertex).collect::<Vec<_>>().concat()
    }
}
