//! From sides that lie along each other to pairs. Where more than two meet, bodies touch, and are parted here.

use rustc_hash::FxHashMap;

use super::state::{Sewing, coincide};
use crate::brep::sets::Sets;

const MAX_PASSES: usize = 8;

/// The other use of a link's edge.
#[derive(Clone, Copy)]
pub(in crate::brep) struct Partner {
    pub(in crate::brep) link: usize,
    /// Whether the two run opposite ways.
    pub(in crate::brep) opposed: bool,
}

struct Pairing<'p, 's, 'a> {
    sewing: &'p Sewing<'s, 'a>,
    partners: Vec<Option<Partner>>,
    /// Faces that the pairs so far connect.
    sheets: Sets,
}

impl Sewing<'_, '_> {
    /// One for each link.
    pub(in crate::brep) fn partners(&self) -> Vec<Option<Partner>> {
        let (partners, sheets) = (vec![None; self.links.len()], Sets::new(self.supports.len()));
        let mut pairing = Pairing { sewing: self, partners, sheets };
        let mut crowds: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        for n in self.live_links() {
            let root = self.edges.root(n).0;
            match self.edges.size_if_root(root) {
                2 if n != root => pairing.pair(root, n),
                3.. => crowds.entry(root).or_default().push(n),
                _ => {}
            }
        }
        let mut crowds: Vec<Vec<usize>> = crowds.into_values().collect();
        crowds.sort_unstable();
        // Each pair that is certain joins sheets, which may settle other crowds.
        for _ in 0..MAX_PASSES {
            crowds.iter_mut().for_each(|crowd| pairing.pair_within_sheets(crowd));
            crowds.retain(|crowd| crowd.len() > 1);
        }
        for mut crowd in crowds {
            pairing.pair_within_sheets(&mut crowd);
            pairing.pair_round_the_edge(&crowd);
        }
        pairing.partners
    }
}

impl Pairing<'_, '_, '_> {
    fn pair(&mut self, a: usize, b: usize) {
        let Sewing { edges, links, .. } = self.sewing;
        let opposed = edges.root(a).1 != edges.root(b).1;
        (self.partners[a], self.partners[b]) =
            (Some(Partner { link: b, opposed }), Some(Partner { link: a, opposed }));
        self.sheets.join(links[a].face, links[b].face, false);
    }

    /// Takes out of the crowd each two links that alone belong to one sheet, and two that are then left.
    fn pair_within_sheets(&mut self, crowd: &mut Vec<usize>) {
        let mut by_sheet: Vec<(usize, usize)> =
            crowd.drain(..).map(|n| (self.sheets.root(self.sewing.links[n].face).0, n)).collect();
        by_sheet.sort_unstable();
        for of_sheet in by_sheet.chunk_by(|a, b| a.0 == b.0) {
            match *of_sheet {
                [(_, a), (_, b)] => self.pair(a, b),
                _ => crowd.extend(of_sheet.iter().map(|&(_, n)| n)),
            }
        }
        if let [a, b] = crowd[..] {
            self.pair(a, b);
            crowd.clear();
        }
    }

    /// Round an edge, material and space take turns. Two faces that lie on each other have no material between.
    fn pair_round_the_edge(&mut self, crowd: &[usize]) {
        let sewing = self.sewing;
        let &[first, _, ..] = crowd else { return };
        let point = sewing.support(first).middle(sewing.side(first)).0.point;
        let [up, out] = sewing.heading(first, point);
        let spoke = |&n: &usize| {
            let heading = sewing.heading(n, point);
            (heading[1].dot(up).atan2(heading[1].dot(out)), heading, n)
        };
        let mut spokes: Vec<_> = crowd.iter().map(spoke).collect();
        spokes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let count = spokes.len();
        let neighbours = |start: usize| {
            (0..count / 2).map(move |n| [start + 2 * n, start + 2 * n + 1].map(|at| at % count))
        };
        // With a face left over, such as a wall between two rooms, the others go on as straight as they can.
        let cost = |start: usize| -> f64 {
            let of_pair = |[a, b]: [usize; 2]| match coincide(spokes[a].1, spokes[b].1) {
                true => count as f64,
                false => spokes[a].1[1].dot(spokes[b].1[1]),
            };
            neighbours(start).map(of_pair).sum()
        };
        let best = (0..2 + count % 2).min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(0);
        let mut pairs: Vec<[usize; 2]> = neighbours(best).collect();
        // Which of two faces that lie on each other is whose, only the file tells: it lists a body's faces together.
        let apart =
            |a: usize, b: usize| sewing.links[spokes[a].2].face.abs_diff(sewing.links[spokes[b].2].face);
        for n in 0..pairs.len() {
            let next = (n + 1) % pairs.len();
            let ([a, b], [c, d]) = (pairs[n], pairs[next]);
            if n != next
                && coincide(spokes[b].1, spokes[c].1)
                && apart(a, c) + apart(b, d) < apart(a, b) + apart(c, d)
            {
                (pairs[n], pairs[next]) = ([a, c], [b, d]);
            }
        }
        pairs.into_iter().for_each(|[a, b]| self.pair(spokes[a].2, spokes[b].2));
    }
}
