//! The order in which gaps are closed.

use super::matching::Reach;
use super::state::{Sewing, State};
use crate::brep::sets::Sets;

/// Of the usual gap: the reach of the round that takes up rounded numbers.
const FINE: f64 = 1.0 / 10.0;
/// In widest gaps: the longest rim of a hole that is no more than a flaw, and the longest side that is.
const PINHOLE: f64 = 3.0;
const SPECK: f64 = 2.0;

impl Sewing<'_, '_> {
    pub(in crate::brep) fn sew(&mut self) {
        let (exact, max_gap) = (self.precision.exact(), self.precision.max_gap.max(self.precision.exact()));
        let (fine, gap) = ((self.precision.gap * FINE).min(max_gap), self.precision.gap.min(max_gap));
        self.join_stated_edges();
        self.match_sides(Reach::even(exact), true);
        self.set_twins_aside();
        self.match_sides(Reach::even(fine), false);
        if self.split_at_bends() {
            self.match_sides(Reach::even(fine), false);
        }
        self.match_at_junctions(fine);
        self.match_sides(Reach::even(gap), false);
        self.match_at_junctions(gap);
        // Short sides are matched cautiously, until their neighbours have brought their ends together.
        self.match_sides(Reach { ends: gap, between: max_gap }, false);
        self.match_sides(Reach::even(max_gap), false);
        self.match_at_junctions(max_gap);
        self.match_sides(Reach::even(max_gap), false);
        self.close_pinholes(PINHOLE * max_gap);
        self.collapse_specks(SPECK * max_gap);
    }

    fn match_at_junctions(&mut self, reach: f64) {
        if self.split_at_junctions(reach) {
            self.match_sides(Reach::even(reach), false);
        }
    }

    /// Shrinks to a point each hole so small that its sides could not be told apart.
    fn close_pinholes(&mut self, longest_rim: f64) {
        let open: Vec<usize> = self.open_links().collect();
        let mut holes = Sets::new(if open.is_empty() { 0 } else { self.corners.len() });
        open.iter().map(|&n| self.end_vertices(n)).for_each(|[start, end]| holes.join(start, end, false));
        let mut rims: Vec<(usize, usize)> =
            open.iter().map(|&n| (holes.root(self.end_vertices(n)[0]).0, n)).collect();
        rims.sort_unstable();
        for rim in rims.chunk_by(|a, b| a.0 == b.0) {
            let links = || rim.iter().map(|&(_, n)| &self.links[n]);
            // A rim that is a whole loop is a true hole, or all there is of a tiny face.
            let is_in_rim = |n: usize| rim.binary_search(&(rim[0].0, n)).is_ok();
            let is_loop = links()
                .all(|link| is_in_rim(link.next) || self.links[link.next].state == State::Collapsed)
                && links().all(|link| link.face == self.links[rim[0].1].face);
            let is_small = links().map(|link| link.length).sum::<f64>() <= longest_rim;
            if !is_loop && is_small && rim.iter().all(|&(_, n)| self.edges.size_if_root(n) == 1) {
                for &(_, n) in rim {
                    self.links[n].state = State::Collapsed;
                    self.vertices.join(self.links[n].ends[0], self.links[n].ends[1], false);
                }
            }
        }
    }

    /// A short side whose ends have become one vertex is a point, unless it was a closed curve all along.
    fn collapse_specks(&mut self, longest: f64) {
        let is_speck = |&n: &usize| {
            let (link, [start, end]) = (&self.links[n], self.end_vertices(n));
            let is_closed_curve = link.side.start().point.distance(link.side.end().point) < 0.3 * link.length;
            let is_alone = self.edges.size_if_root(n) == 1;
            start == end && link.length <= longest && (is_alone || !is_closed_curve)
        };
        let mut specks: Vec<usize> =
            self.live_links().filter(is_speck).map(|n| self.edges.root(n).0).collect();
        specks.sort_unstable();
        for n in (0..self.links.len()).filter(|&n| specks.binary_search(&self.edges.root(n).0).is_ok()) {
            self.links[n].state = State::Collapsed;
        }
    }
}
