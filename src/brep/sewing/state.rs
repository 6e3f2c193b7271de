//! The sides of all faces while they are being sewn.

use glam::DVec3;

use crate::brep::precision::Precision;
use crate::brep::sets::Sets;
use crate::brep::side::{Side, Station};
use crate::brep::support::Support;
use crate::geometry::sampling::Sample;

/// This many links are worth a thread.
pub(super) const SHARED_LINKS: usize = 4000;
/// An arc of the guide's angle leaves its chord by less than this share of its length.
const MAX_SAG: f64 = 0.2;

/// A side in the chain of its loop.
pub(in crate::brep) struct Link<'a> {
    pub(in crate::brep) face: usize,
    pub(in crate::brep) side: Side<'a>,
    /// The corners at its start and end.
    pub(in crate::brep) ends: [usize; 2],
    pub(in crate::brep) next: usize,
    pub(in crate::brep) length: f64,
    /// The widest gap that was closed at it.
    pub(in crate::brep) gap: f64,
    pub(in crate::brep) state: State,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::brep) enum State {
    Live,
    /// It is a single point.
    Collapsed,
    /// Its face repeats another, and is sewn to nothing.
    Spare,
}

pub(in crate::brep) struct Sewing<'s, 'a> {
    /// One for each face.
    pub(super) supports: &'s [Support<'a>],
    pub(super) precision: Precision,
    pub(in crate::brep) links: Vec<Link<'a>>,
    /// Links that lie along each other; a flipped member runs against its root.
    pub(super) edges: Sets,
    pub(in crate::brep) corners: Vec<DVec3>,
    /// Corners that are one vertex, at the root's place.
    pub(in crate::brep) vertices: Sets,
    /// Faces that repeat another, each with that other.
    pub(in crate::brep) twins: Vec<[usize; 2]>,
}

impl<'a> Link<'a> {
    pub(super) fn new(face: usize, side: Side<'a>, ends: [usize; 2], next: usize) -> Self {
        Self { face, length: side.length(), side, ends, next, gap: 0.0, state: State::Live }
    }
}

impl<'s, 'a> Sewing<'s, 'a> {
    /// From `count` sides in loops, each with the number of its face.
    pub(in crate::brep) fn new(
        supports: &'s [Support<'a>],
        loops: impl Iterator<Item = (usize, Vec<Side<'a>>)>,
        count: usize,
        precision: Precision,
    ) -> Self {
        let (mut links, mut corners) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let mut vertices = Sets::new(count);
        for (face, sides) in loops {
            let (first, length) = (links.len(), sides.len());
            for (n, side) in sides.into_iter().enumerate() {
                let next = first + (n + 1) % length;
                corners.push(side.stated_ends.map_or(side.start().point, |ends| ends[0]));
                let mut link = Link::new(face, side, [first + n, next], next);
                let along_pole =
                    link.length <= 4.0 * precision.gap && supports[face].pole_under(&link.side).is_some();
                if link.length <= precision.exact() || along_pole {
                    link.state = State::Collapsed;
                    vertices.join(first + n, next, false);
                }
                links.push(link);
            }
        }
        Self { supports, precision, links, edges: Sets::new(count), corners, vertices, twins: Vec::new() }
    }

    pub(super) fn side(&self, link: usize) -> &Side<'a> {
        &self.links[link].side
    }

    pub(super) fn support(&self, link: usize) -> &'s Support<'a> {
        &self.supports[self.links[link].face]
    }

    /// How far a side's guide may lie from its true curve. In a large model the tolerance dwarfs most sides.
    pub(super) fn sag(&self, link: usize) -> f64 {
        self.precision.guide.chord.min(MAX_SAG * self.links[link].length)
    }

    pub(in crate::brep) fn end_vertices(&self, link: usize) -> [usize; 2] {
        self.links[link].ends.map(|corner| self.vertices.root(corner).0)
    }

    pub(super) fn end_points(&self, link: usize) -> [DVec3; 2] {
        self.end_vertices(link).map(|vertex| self.corners[vertex])
    }

    pub(super) fn live_links(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.links.len()).filter(|&n| self.links[n].state == State::Live)
    }

    /// One link of each edge that an odd number of faces meet at.
    pub(super) fn open_links(&self) -> impl Iterator<Item = usize> + '_ {
        self.live_links().filter(|&n| self.edges.size_if_root(n) % 2 == 1)
    }

    pub(super) fn join(&mut self, [a, b]: [usize; 2], opposed: bool, gap: f64) {
        self.edges.join(a, b, opposed);
        for end in 0..2 {
            self.vertices.join(
                self.links[a].ends[end],
                self.links[b].ends[end ^ usize::from(opposed)],
                false,
            );
        }
        [a, b].into_iter().for_each(|n| self.links[n].gap = self.links[n].gap.max(gap));
    }

    /// A face meets itself only across a seam; a sliver's own long sides must stay apart.
    pub(super) fn may_meet(&self, links: [usize; 2], reach: f64) -> bool {
        let [a, b] = links.map(|n| self.links[n].face);
        let [first, second] = links.map(|n| self.side(n).start().uv.midpoint(self.side(n).end().uv));
        a != b || reach <= self.precision.exact() || self.supports[a].chart.unwrap(first, second) != first
    }

    /// Where a side's true curve passes `point`, and at what distance, if that is within `reach`.
    pub(super) fn nearest(&self, link: usize, point: DVec3, reach: f64) -> Option<(Station, Sample, f64)> {
        let (station, rough) = self.side(link).nearest(point);
        if rough > reach + self.sag(link) {
            return None;
        }
        let sample = self.support(link).nearest(self.side(link), station, 0.2 * reach);
        let distance = sample.point.distance(point);
        (distance <= reach).then_some((station, sample, distance))
    }

    /// Where a link passes `point`: the normal of its surface, and the unit vector that leads into its face.
    pub(super) fn heading(&self, link: usize, point: DVec3) -> [DVec3; 2] {
        let (side, support) = (self.side(link), self.support(link));
        let station = side.nearest(point).0;
        let along = side.samples[station.segment + 1].point - side.samples[station.segment].point;
        let normal = support.normal(&support.nearest(side, station, self.precision.exact()));
        [normal, normal.cross(along).normalize_or_zero()]
    }
}

/// Whether two faces with these headings lie on each other there.
pub(super) fn coincide([normal, inward]: [DVec3; 2], other: [DVec3; 2]) -> bool {
    normal.dot(other[0]).abs() > 0.9999 && inward.dot(other[1]) > 0.5
}
