//! Exact hidden-line removal against triangles. Everything here is projected, with Z towards the viewer.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use glam::{DVec3, Vec3Swizzles};

use super::Projection;
use super::occlusion::{OcclusionTree, Triangle};
use crate::geometry::{Bounds, Range};
use crate::mesh::Polylines;

/// The most triangles of one view that lines are hidden behind: about half a gigabyte's worth.
pub(super) const MAX_TRIANGLES: usize = 4_000_000;
/// The most tests of a line against a triangle in one view. Lines that all cross can need the square of their number.
const MAX_TESTS: usize = 1_000_000_000;
/// A hidden stretch takes memory too, so it counts as this many tests.
const STRETCH_COST: usize = 50;
/// Triangles are grown by this share of the picture, so that nothing shows between neighbours.
const OVERLAP: f64 = 1e-8;
/// Stretches shorter than this share of the picture are rounding, not drawing.
const SPECK: f64 = 2e-5;

/// What becomes of lines that lie behind a face.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum HiddenLines {
    /// Drawn like any other
    #[default]
    Shown,
    /// Left out
    Removed,
    /// Drawn dashed
    Dashed,
}

impl HiddenLines {
    pub(crate) const ALL: [Self; 3] = [Self::Shown, Self::Removed, Self::Dashed];
}

/// How far a line may stray from where it is judged.
#[derive(Debug, Clone, Copy)]
pub(super) struct Leeway {
    /// What is less than this behind a face lies on it.
    pub(super) behind: f64,
    /// The line is seen if the one this far to its right would be.
    pub(super) aside: f64,
}

impl Leeway {
    pub(super) fn times(self, factor: f64) -> Self {
        Self { behind: self.behind * factor, aside: self.aside * factor }
    }
}

pub(super) struct Occluders {
    tree: OcclusionTree,
    tests: AtomicUsize,
    size: f64,
    projection: Projection,
}

impl Occluders {
    pub(super) fn new(mut triangles: Vec<Triangle>, projection: Projection) -> Self {
        let size = Bounds::of(triangles.iter().flatten().copied()).size().xy().length();
        triangles.retain_mut(|[a, b, c]| {
            let area = (*b - *a).xy().perp_dot((*c - *a).xy());
            if area < 0.0 {
                std::mem::swap(b, c);
            }
            // Seen edge on, a triangle has no depth to speak of.
            area.abs() > OVERLAP * size * (a.xy().distance(b.xy()) + a.xy().distance(c.xy()))
        });
        Self {
            tree: OcclusionTree::new(triangles, OVERLAP * size),
            tests: AtomicUsize::new(0),
            size,
            projection,
        }
    }

    /// Whether the limit on the work was met, so that lines since then were not looked at.
    pub(super) fn gave_up(&self) -> bool {
        self.tests.load(Relaxed) > MAX_TESTS
    }

    pub(super) fn hides(&self, point: DVec3, margin: f64) -> bool {
        !self.hidden_stretches(point, point, margin).is_empty()
    }

    /// Adds to `parts` the seen and the hidden stretches of `lines`.
    pub(super) fn split(&self, lines: &Polylines, leeway: Leeway, parts: &mut [Polylines; 2]) {
        for chain in lines.chains() {
            let mut runs: Vec<(bool, Vec<DVec3>)> = Vec::new();
            for pair in chain.windows(2) {
                let at = |t: f64| if t == 1.0 { pair[1] } else { pair[0] + (pair[1] - pair[0]) * t };
                let mut done = 0.0;
                let mut advance = |to: f64, hidden: bool| {
                    match runs.last_mut() {
                        _ if to <= done => {}
                        Some((state, points)) if *state == hidden => points.push(at(to)),
                        _ => runs.push((hidden, vec![at(done), at(to)])),
                    }
                    done = to;
                };
                let aside = ((pair[0] - pair[1]).xy().normalize_or_zero().perp() * leeway.aside).extend(0.0);
                for [start, end] in self.hidden_stretches(pair[0] + aside, pair[1] + aside, leeway.behind) {
                    advance(start, false);
                    advance(end, true);
                }
                advance(1.0, false);
            }
            for (hidden, points) in self.without_specks(runs) {
                parts[usize::from(hidden)].push(points);
            }
        }
    }

    /// Gives each speck to the run before it, or drops it if it is the first of several.
    fn without_specks(&self, runs: Vec<(bool, Vec<DVec3>)>) -> Vec<(bool, Vec<DVec3>)> {
        if runs.len() == 1 {
            return runs;
        }
        let mut kept: Vec<(bool, Vec<DVec3>)> = Vec::new();
        for (hidden, points) in runs {
            let length: f64 = points.windows(2).map(|pair| pair[0].xy().distance(pair[1].xy())).sum();
            let speck = length < SPECK * self.size;
            match kept.last_mut() {
                Some((state, before)) if speck || *state == hidden => before.extend(&points[1..]),
                None if speck => {}
                _ => kept.push((hidden, points)),
            }
        }
        kept
    }

    /// In order, apart, and within 0 to 1.
    fn hidden_stretches(&self, from: DVec3, to: DVec3, margin: f64) -> Vec<Range> {
        if self.gave_up() {
            return Vec::new();
        }
        let margin = margin * self.projection.depth_rate(from.z.max(to.z));
        let (stretches, tests) = self.tree.hidden_stretches([from, to], margin);
        self.tests.fetch_add(tests + STRETCH_COST * stretches.len(), Relaxed);
        stretches
    }
}
