//! Telling apart closed shells that touch, once their points have been welded.
//!
//! Where two shells share an edge, four triangles meet. Each is paired with the first that it meets on turning
//! about the edge through its own material, so that each pair closes one shell.

use std::f64::consts::TAU;

use glam::DVec3;
use rayon::prelude::*;

use crate::geometry::{Bounds, BoxTree};

/// Triangles at a smaller angle than this lie back to back.
const COINCIDENT: f64 = 1e-6;

/// A side of a triangle.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Side {
    /// The lower number first.
    ends: [u32; 2],
    /// Whether the triangle runs from the first end to the second.
    forwards: bool,
    triangle: u32,
}

struct Shell {
    triangles: Vec<usize>,
    is_closed: bool,
    volume: f64,
    bounds: Bounds,
}

/// The triangles in groups that share no edge with more than two: each closed shell with its cavities, and last
/// whatever is open. None if no edge has more than two as it is.
pub(super) fn apart(points: &[DVec3], triangles: &[[u32; 3]]) -> Option<Vec<Vec<usize>>> {
    let sides_of = |(&[a, b, c], triangle): (&[u32; 3], u32)| {
        [[a, b], [b, c], [c, a]].map(|[from, to]| Side {
            ends: [from.min(to), from.max(to)],
            forwards: from < to,
            triangle,
        })
    };
    let mut sides: Vec<Side> = triangles.iter().zip(0..).flat_map(sides_of).collect();
    sides.par_sort_unstable();
    let edges = || sides.chunk_by(|a, b| a.ends == b.ends);
    edges().find(|edge| edge.len() > 2)?;
    let mut neighbours = vec![Vec::new(); triangles.len()];
    for [a, b] in edges().flat_map(|edge| pairs(edge, points, triangles)) {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    Some(with_cavities(shells(&neighbours, points, triangles)))
}

/// The triangles round one edge, two by two.
fn pairs(edge: &[Side], points: &[DVec3], triangles: &[[u32; 3]]) -> Vec<[usize; 2]> {
    if let [a, b] = edge {
        return vec![[a.triangle as usize, b.triangle as usize]];
    }
    let [start, end] = edge[0].ends.map(|end| points[end as usize]);
    let axis = (end - start).normalize();
    let wing = |side: &Side| {
        let far = triangles[side.triangle as usize].into_iter().find(|corner| !side.ends.contains(corner));
        far.map_or(DVec3::ZERO, |far| (points[far as usize] - start).reject_from_normalized(axis))
    };
    let first = wing(&edge[0]);
    // A triangle that runs backwards has its material ahead, counterclockwise, so of two that coincide it comes last.
    let angle = |side: &Side| {
        let turn = axis.dot(first.cross(wing(side))).atan2(first.dot(wing(side)));
        (turn + if side.forwards { -COINCIDENT } else { COINCIDENT }).rem_euclid(TAU)
    };
    let mut round = edge.to_vec();
    round.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
    let successive = round.iter().zip(round.iter().cycle().skip(1));
    successive
        .filter(|(a, b)| !a.forwards && b.forwards)
        .map(|(a, b)| [a.triangle as usize, b.triangle as usize])
        .collect()
}

fn shells(neighbours: &[Vec<usize>], points: &[DVec3], triangles: &[[u32; 3]]) -> Vec<Shell> {
    let (mut seen, mut shells) = (vec![false; triangles.len()], Vec::new());
    for first in 0..triangles.len() {
        let (mut members, mut waiting) = (Vec::new(), vec![first]);
        while let Some(triangle) = waiting.pop() {
            if !std::mem::replace(&mut seen[triangle], true) {
                members.push(triangle);
                waiting.extend(&neighbours[triangle]);
            }
        }
        if members.is_empty() {
            continue;
        }
        members.sort_unstable();
        let corners =
            || members.iter().map(|&triangle| triangles[triangle].map(|corner| points[corner as usize]));
        let bounds = Bounds::of(corners().flatten());
        let cone = |corners: [DVec3; 3]| {
            let [a, b, c] = corners.map(|corner| corner - bounds.min);
            a.dot(b.cross(c)) / 6.0
        };
        let is_closed = members.iter().all(|&triangle| neighbours[triangle].len() == 3);
        shells.push(Shell { is_closed, volume: corners().map(cone).sum(), bounds, triangles: members });
    }
    shells
}

/// A shell that faces inward joins the smallest solid whose box holds it.
fn with_cavities(shells: Vec<Shell>) -> Vec<Vec<usize>> {
    let (mut solids, others): (Vec<Shell>, Vec<Shell>) =
        shells.into_iter().partition(|shell| shell.is_closed && shell.volume > 0.0);
    let (boxes, mut open) = (BoxTree::new(solids.iter().map(|solid| solid.bounds)), Vec::new());
    for shell in others {
        let mut holder: Option<usize> = None;
        boxes.touching(&shell.bounds, |index| {
            let Shell { bounds, volume, .. } = solids[index];
            if shell.is_closed
                && bounds.union(shell.bounds) == bounds
                && holder.is_none_or(|other| volume < solids[other].volume)
            {
                holder = Some(index);
            }
        });
        holder.map_or(&mut open, |holder| &mut solids[holder].triangles).extend(shell.triangles);
    }
    solids.into_iter().map(|solid| solid.triangles).chain([open]).collect()
}
