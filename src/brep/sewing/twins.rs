//! Faces that are written twice. Two bodies that touch have such faces too, and keep them.

use std::hash::BuildHasher;

use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::state::{Sewing, State, coincide};
use crate::brep::sets::Sets;

/// At how many of their edges two faces are compared.
const COMPARED: usize = 4;

impl Sewing<'_, '_> {
    /// To be called when coinciding sides are joined, and none is split yet.
    pub(super) fn set_twins_aside(&mut self) {
        let groups = self.coinciding_faces();
        if groups.is_empty() {
            return;
        }
        // How many different faces meet at each edge.
        let mut is_repeat = vec![false; self.supports.len()];
        groups.iter().flat_map(|group| &group[1..]).for_each(|&face| is_repeat[face] = true);
        let mut distinct: FxHashMap<usize, usize> = FxHashMap::default();
        for n in self.live_links().filter(|&n| !is_repeat[self.links[n].face]) {
            *distinct.entry(self.edges.root(n).0).or_default() += 1;
        }
        for group in groups {
            let parts_two_bodies = |n: usize| distinct[&self.edges.root(n).0] > 2;
            let vote: i64 = self.links_of(group[0]).map(|n| if parts_two_bodies(n) { 1 } else { -1 }).sum();
            self.twins.extend(group[if vote > 0 { 2 } else { 1 }..].iter().map(|&twin| [twin, group[0]]));
        }
        let spare: Vec<usize> = self.twins.iter().flat_map(|&[twin, _]| self.links_of(twin)).collect();
        spare.into_iter().for_each(|n| self.links[n].state = State::Spare);

        let (mut edges, mut first_of) = (Sets::new(self.links.len()), FxHashMap::default());
        for n in self.live_links() {
            let (root, flipped) = self.edges.root(n);
            let (first, first_flipped) = *first_of.entry(root).or_insert((n, flipped));
            edges.join(first, n, flipped != first_flipped);
        }
        self.edges = edges;
    }

    fn links_of(&self, face: usize) -> impl Iterator<Item = usize> + '_ {
        let first = self.links.partition_point(|link| link.face < face);
        let all = (first..self.links.len()).take_while(move |&n| self.links[n].face == face);
        all.filter(|&n| self.links[n].state == State::Live)
    }

    /// Groups of two or more, in the file's order.
    fn coinciding_faces(&self) -> Vec<Vec<usize>> {
        let mut marks: Vec<(u64, usize)> = (0..self.supports.len()).map(|face| (0, face)).collect();
        for n in self.live_links() {
            // Squared, so that different edges do not add up to the same.
            let (mark, hash) =
                (&mut marks[self.links[n].face].0, FxBuildHasher.hash_one(self.edges.root(n).0 + 1));
            *mark = mark.wrapping_add(hash.wrapping_mul(hash | 1));
        }
        marks.retain(|&(mark, _)| mark != 0);
        marks.par_sort_unstable();
        let mut groups = Vec::new();
        for alike in marks.chunk_by(|a, b| a.0 == b.0).filter(|alike| alike.len() > 1) {
            let mut faces: Vec<usize> = alike.iter().map(|&(_, face)| face).collect();
            // The halves of a ball have the same edges, and are two groups.
            for _ in 0..COMPARED {
                let Some(&first) = faces.first() else { break };
                let group: Vec<usize>;
                (group, faces) =
                    faces.iter().partition(|&&face| face == first || self.faces_coincide(first, face));
                groups.extend((group.len() > 1).then_some(group));
            }
        }
        groups
    }

    fn faces_coincide(&self, a: usize, b: usize) -> bool {
        self.links_of(a).take(COMPARED).all(|own| {
            let point = self.support(own).middle(self.side(own)).0.point;
            let mut beside = self.links_of(b).filter(|&n| self.edges.root(n).0 == self.edges.root(own).0);
            beside.any(|other| coincide(self.heading(own, point), self.heading(other, point)))
        })
    }
}
