//! Which of a face's loops lie inside which.

use glam::DVec2;

use crate::geometry::{Bounds, BoxTree, polygon_contains, signed_area};

/// How many polygons round one are looked at, which bounds the work on a heap of copies.
const MAX_DEPTH: usize = 32;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(in crate::brep) struct Nested {
    /// How many polygons lie round it.
    pub(in crate::brep) depth: usize,
    /// The smallest of them.
    pub(in crate::brep) within: Option<usize>,
}

pub(super) fn extent(corners: &[DVec2]) -> [DVec2; 2] {
    corners
        .iter()
        .fold([DVec2::INFINITY, DVec2::NEG_INFINITY], |[low, high], &at| [low.min(at), high.max(at)])
}

/// Polygons may touch, and as chords of curves that touch they may cross a little.
pub(in crate::brep) fn enclosing(polygons: &[Vec<DVec2>]) -> Vec<Nested> {
    if polygons.len() < 2 {
        return vec![Nested::default(); polygons.len()];
    }
    let areas: Vec<f64> = polygons.iter().map(|corners| signed_area(corners).abs()).collect();
    let boxes: Vec<Bounds> =
        polygons.iter().map(|each| Bounds::of(extent(each).map(|at| at.extend(0.0)))).collect();
    let tree = BoxTree::new(boxes.iter().copied());
    let nested = |inner: usize| {
        let (mut around, corners) = (Vec::new(), &polygons[inner]);
        tree.touching_at_most(MAX_DEPTH, &Bounds::of([boxes[inner].centre()]), |outer| {
            if areas[outer] > areas[inner] {
                around.push(outer);
            }
        });
        around.retain(|&outer| {
            // The middles of chords lie a little inside, and so clear of a polygon that this one touches.
            let probe = |fifth: usize| {
                let n = (corners.len() - 1) * fifth / 5;
                corners[n].midpoint(corners[(n + 1) % corners.len()])
            };
            let inside = (0..5).filter(|&fifth| polygon_contains(&polygons[outer], probe(fifth)));
            inside.take(2).count() == 2
        });
        let within = around.iter().copied().min_by(|&a, &b| areas[a].total_cmp(&areas[b]));
        Nested { depth: around.len(), within }
    };
    (0..polygons.len()).map(nested).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_island_lies_in_its_hole_and_a_second_piece_in_nothing() {
        let square = |centre: f64, half: f64| {
            [[-half, -half], [half, -half], [half, half], [-half, half]]
                .map(|at| DVec2::from(at) + centre)
                .to_vec()
        };
        let found = enclosing(&[square(0.0, 1.0), square(0.0, 5.0), square(20.0, 1.0), square(0.0, 3.0)]);
        let found: Vec<_> = found.iter().map(|nested| (nested.depth, nested.within)).collect();
        assert_eq!(found, [(2, Some(3)), (0, None), (0, None), (1, Some(1))]);
    }
}
