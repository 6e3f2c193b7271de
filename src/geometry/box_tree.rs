//! Finds which of many boxes touch a given one.

use super::Bounds;

const LEAF_SIZE: usize = 6;

/// A balanced hierarchy of boxes. Node `n` has the children `2n + 1` and `2n + 2`, each with half its entries.
#[derive(Debug, Clone, Default)]
pub(crate) struct BoxTree {
    entries: Vec<(Bounds, usize)>,
    nodes: Vec<Bounds>,
}

impl BoxTree {
    /// The boxes are numbered in the order given.
    pub(crate) fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        let mut entries: Vec<_> = boxes.into_iter().zip(0..).filter(|(each, _)| !each.is_empty()).collect();
        let mut nodes = vec![Bounds::EMPTY; 2 * entries.len().div_ceil(LEAF_SIZE).next_power_of_two()];
        split(&mut entries, &mut nodes, 0);
        Self { entries, nodes }
    }

    /// Calls `found` with the number of each box that touches `query`.
    pub(crate) fn touching(&self, query: &Bounds, mut found: impl FnMut(usize)) {
        self.touching_at_most(usize::MAX, query, &mut found);
    }

    /// As [`Self::touching`], but stops after `limit` boxes, which bounds the work on a heap of copies.
    pub(crate) fn touching_at_most(&self, mut limit: usize, query: &Bounds, mut found: impl FnMut(usize)) {
        self.visit(&self.entries, 0, query, &mut limit, &mut found);
    }

    /// Calls `cost` with the number of each box that may hold something below the least cost so far, which
    /// starts at `limit`. Nothing in a box costs less than its `floor`.
    pub(crate) fn cheapest(
        &self,
        mut limit: f64,
        floor: impl Fn(&Bounds) -> f64,
        mut cost: impl FnMut(usize) -> f64,
    ) {
        self.descend(&self.entries, 0, &mut limit, &floor, &mut cost);
    }

    fn descend(
        &self,
        entries: &[(Bounds, usize)],
        node: usize,
        limit: &mut f64,
        floor: &impl Fn(&Bounds) -> f64,
        cost: &mut impl FnMut(usize) -> f64,
    ) {
        if entries.len() <= LEAF_SIZE {
            for (each, number) in entries {
                if floor(each) < *limit {
                    *limit = limit.min(cost(*number));
                }
            }
            return;
        }
        let (low, high) = entries.split_at(entries.len() / 2);
        let mut halves = [(low, 2 * node + 1), (high, 2 * node + 2)].map(|(half, node)| {
            let least = if half.len() <= LEAF_SIZE { f64::NEG_INFINITY } else { floor(&self.nodes[node]) };
            (least, half, node)
        });
        if halves[1].0 < halves[0].0 {
            halves.swap(0, 1);
        }
        for (least, half, node) in halves {
            if least < *limit {
                self.descend(half, node, limit, floor, cost);
            }
        }
    }

    fn visit(
        &self,
        entries: &[(Bounds, usize)],
        node: usize,
        query: &Bounds,
        left: &mut usize,
        found: &mut impl FnMut(usize),
    ) {
        if entries.len() <= LEAF_SIZE {
            for &(_, number) in entries.iter().filter(|(each, _)| each.touches(query)).take(*left) {
                *left -= 1;
                found(number);
            }
        } else if *left > 0 && self.nodes[node].touches(query) {
            let (low, high) = entries.split_at(entries.len() / 2);
            self.visit(low, 2 * node + 1, query, left, found);
            self.visit(high, 2 * node + 2, query, left, found);
        }
    }
}

fn split(entries: &mut [(Bounds, usize)], nodes: &mut [Bounds], node: usize) {
    if entries.len() <= LEAF_SIZE {
        return;
    }
    nodes[node] = entries.iter().fold(Bounds::EMPTY, |all, (each, _)| all.union(*each));
    // By their centres: long boxes that lie side by side cannot be parted along their length.
    let spread = Bounds::of(entries.iter().map(|(each, _)| each.centre())).size();
    let (axis, half) = (spread.max_position(), entries.len() / 2);
    let place = |each: &Bounds| each.min[axis] + each.max[axis];
    entries.select_nth_unstable_by(half, |a, b| place(&a.0).total_cmp(&place(&b.0)));
    let (low, high) = entries.split_at_mut(half);
    split(low, nodes, 2 * node + 1);
    split(high, nodes, 2 * node + 2);
}

#[cfg(test)]
mod tests {
    use super::*;
    use glam::DVec3;

    #[test]
    fn it_finds_what_a_plain_search_finds() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut any_box = || Bounds::of([DVec3::from([(); 3].map(|()| random.f64()))]).grown(0.06);
        let boxes: Vec<Bounds> = (0..500).map(|_| any_box()).collect();
        let tree = BoxTree::new(boxes.clone());
        for query in (0..50).map(|_| any_box()) {
            let mut found = Vec::new();
            tree.touching(&query, |n| found.push(n));
            found.sort_unstable();
            assert_eq!(found, (0..500).filter(|&n| boxes[n].touches(&query)).collect::<Vec<_>>());

            let (target, mut nearest) = (query.centre() * 2.0, f64::INFINITY);
            let distance = |each: &Bounds| each.centre().distance(target);
            let cost = |n: usize| {
                nearest = nearest.min(distance(&boxes[n]));
                nearest
            };
            tree.cheapest(f64::INFINITY, |each| each.distance(target), cost);
            assert_eq!(nearest, boxes.iter().map(distance).fold(f64::INFINITY, f64::min));
        }
    }
}
