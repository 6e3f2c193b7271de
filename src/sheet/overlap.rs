//! Drawing each stretch of line once.
//!
//! Two faces share each edge, and in a square view the far edges lie behind the near ones. Dashes drawn over
//! one another would run together, and a cutter would pass twice.

use std::f64::consts::PI;

use glam::{DVec2, DVec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

use crate::geometry::Range;
use crate::mesh::Polylines;

/// Directions in a half turn that are told apart. The usual angles fall in the middle of their cells.
const DIRECTIONS: f64 = 18_000.0;
/// Lines closer than this share of the picture are one line.
const CLOSE: f64 = 1e-5;

pub(super) struct Drawn {
    /// For each direction and distance from `centre`, the stretches that have ink: in order, and apart.
    inked: FxHashMap<(i32, i64), Vec<Range>>,
    centre: DVec2,
    close: f64,
}

impl Drawn {
    /// For a picture with this centre and diagonal.
    pub(super) fn new(centre: DVec2, diagonal: f64) -> Self {
        Self { inked: FxHashMap::default(), centre, close: CLOSE * diagonal }
    }

    /// The parts of `lines` that have not been drawn yet, as they now have.
    pub(super) fn claim(&mut self, lines: &Polylines) -> Polylines {
        let mut fresh = Polylines::default();
        let mut open: Vec<DVec3> = Vec::new();
        for chain in lines.chains() {
            for pair in chain.windows(2).filter(|pair| pair[0] != pair[1]) {
                for stretch in self.claim_segment(pair[0].xy(), pair[1].xy()) {
                    let [from, to] =
                        stretch.map(|t| if t == 1.0 { pair[1] } else { pair[0].lerp(pair[1], t) });
                    if open.last().is_none_or(|last| last.distance(from) > self.close) {
                        fresh.push(open.drain(..));
                        open.push(from);
                    }
                    open.push(to);
                }
            }
            fresh.push(open.drain(..));
        }
        fresh
    }

    /// The stretches without ink, from 0 at `from` to 1 at `to`.
    fn claim_segment(&mut self, from: DVec2, to: DVec2) -> Vec<Range> {
        let direction = ((to - from).to_angle() / PI * DIRECTIONS).round().rem_euclid(DIRECTIONS);
        let along = DVec2::from_angle(direction / DIRECTIONS * PI);
        let distance = (along.perp_dot(from.midpoint(to) - self.centre) / self.close).round();
        let inked = self.inked.entry((direction as i32, distance as i64)).or_default();

        let [start, end] = [from, to].map(|point| along.dot(point - self.centre));
        let (low, high) = (start.min(end), start.max(end));
        let first = inked.partition_point(|stretch| stretch[1] < low);
        let met = first..first + inked[first..].partition_point(|stretch| stretch[0] <= high);
        let gap_starts = [low].into_iter().chain(inked[met.clone()].iter().map(|stretch| stretch[1]));
        let gap_ends = inked[met.clone()].iter().map(|stretch| stretch[0]).chain([high]);
        let mut gaps: Vec<Range> = gap_starts
            .zip(gap_ends)
            .filter(|(from, to)| to - from > self.close.min((high - low) / 2.0))
            .map(|(from, to)| [from, to].map(|at| (at - start) / (end - start)))
            .collect();
        if end < start {
            gaps.reverse();
            gaps.iter_mut().for_each(|gap| gap.reverse());
        }
        let whole =
            inked[met.clone()].iter().fold([low, high], |[low, high], it| [low.min(it[0]), high.max(it[1])]);
        inked.splice(met, [whole]);
        gaps
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;

    fn line(points: &[[f64; 2]]) -> Polylines {
        points.iter().map(|&[x, y]| dvec3(x, y, 0.0)).collect::<Vec<_>>().into()
    }

    #[test]
    fn only_what_is_new_is_drawn() {
        let mut drawn = Drawn::new(DVec2::ZERO, 10.0);
        let middle = line(&[[2.0, 1.0], [4.0, 1.0]]);
        assert_eq!(drawn.claim(&middle), middle);
        assert!(drawn.claim(&line(&[[4.0, 1.0], [3.0, 1.0]])).is_empty());

        let mut ends = line(&[[8.0, 5.0], [8.0, 1.0], [4.0, 1.0]]);
        ends.push([dvec3(2.0, 1.0, 0.0), dvec3(0.0, 1.0, 0.0)]);
        assert_eq!(drawn.claim(&line(&[[8.0, 5.0], [8.0, 1.0], [0.0, 1.0]])), ends);
    }

    #[test]
    fn a_slanting_edge_is_not_drawn_again_backwards() {
        let mut drawn = Drawn::new(DVec2::ZERO, 10.0);
        assert!(!drawn.claim(&line(&[[0.3, 0.1], [1.7, 2.9]])).is_empty());
        assert!(drawn.claim(&line(&[[1.7, 2.9], [0.3, 0.1]])).is_empty());
        assert!(!drawn.claim(&line(&[[1.7, 3.0], [0.3, 0.2]])).is_empty());
    }
}
