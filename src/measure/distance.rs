//! The least distance between two points, edges or faces.

use glam::DVec3;

use super::edge::Edge;
use super::least::least;
use super::patch::Probe;
use super::subject::Subject;
use crate::progress::{Cancelled, Progress};

/// How many points of each shape are tried as starts, and how many of the best are followed.
const STARTS: usize = 60;
const FOLLOWED: usize = 3;
const MAX_STEPS: usize = 200;

enum Target<'a> {
    Point(DVec3),
    Edge(&'a Edge),
    Face(Box<Probe<'a>>),
}

impl Target<'_> {
    fn starts(&self) -> Vec<DVec3> {
        let all: Vec<DVec3> = match self {
            Self::Point(point) => vec![*point],
            Self::Edge(edge) => edge.outline(),
            Self::Face(probe) => {
                let middles = probe.patch.mesh.corners().map(|[a, b, c]| (a + b + c) / 3.0);
                middles.chain(probe.patch.mesh.positions.iter().copied()).collect()
            }
        };
        all.iter().copied().step_by(all.len() / STARTS + 1).collect()
    }

    fn roughly_closest(&mut self, point: DVec3) -> DVec3 {
        if let Self::Face(probe) = self { probe.patch.closest_on_mesh(point) } else { self.closest(point) }
    }

    fn closest(&mut self, point: DVec3) -> DVec3 {
        match self {
            Self::Point(own) => *own,
            Self::Edge(edge) => edge.closest(point),
            Self::Face(probe) => probe.closest(point),
        }
    }
}

/// The points of each that are nearest to the other; none for a body.
pub(super) fn nearest_points(
    subjects: [&Subject; 2],
    progress: &Progress,
) -> Result<Option<[DVec3; 2]>, Cancelled> {
    let [Some(mut first), Some(mut second)] = subjects.map(|subject| match subject {
        Subject::Point { at, .. } => Some(Target::Point(*at)),
        Subject::Edge(edge) => Some(Target::Edge(edge)),
        Subject::Face { patch, .. } => Some(Target::Face(Box::new(patch.probe()))),
        Subject::Body { .. } => None,
    }) else {
        return Ok(None);
    };
    let mut pairs: Vec<_> =
        first.starts().into_iter().map(|start| [start, second.roughly_closest(start)]).collect();
    pairs.extend(second.starts().into_iter().map(|start| [first.roughly_closest(start), start]));
    let gap = |[a, b]: &[DVec3; 2]| a.distance(*b);
    pairs.sort_by(|a, b| gap(a).total_cmp(&gap(b)));
    pairs.truncate(FOLLOWED);
    for pair in &mut pairs {
        let mut step = |from: DVec3| {
            let on_first = first.closest(from);
            [on_first, second.closest(on_first)]
        };
        *pair = step(pair[1]);
        // Alternating creeps where the shapes are nearly parallel, so each move is also tried at a growing stretch.
        let mut stretch = 2.0;
        for _ in 0..MAX_STEPS {
            progress.check()?;
            let plain = step(pair[1]);
            let bold = step(plain[1] + (plain[1] - pair[1]) * stretch);
            let (next, factor) = if gap(&bold) < gap(&plain) { (bold, 2.0_f64) } else { (plain, 0.25) };
            if gap(&next) >= gap(pair) * (1.0 - 1e-13) {
                break;
            }
            (*pair, stretch) = (next, (stretch * factor).max(1.0));
        }
    }
    Ok(least(pairs, gap))
}
