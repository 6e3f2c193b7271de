//! Exact hidden-line removal against triangles.
//!
//! Everything here is projected, with Z towards the viewer. A triangle hides the stretch of a segment
//! that is inside its three sides and behind its plane: four conditions, each linear along the segment.

use glam::{DVec3, Vec3Swizzles};

use super::Projection;
use crate::geometry::{Bounds, BoxTree, Range};
use crate::mesh::Polylines;

/// A long segment is looked up in pieces, at most this many across the picture, to keep its boxes small.
const PIECES_ACROSS: f64 = 48.0;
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
    /// Each counterclockwise.
    triangles: Vec<[DVec3; 3]>,
    tree: BoxTree,
    size: f64,
    projection: Projection,
}

impl Occluders {
    pub(super) fn new(mut triangles: Vec<[DVec3; 3]>, projection: Projection) -> Self {
        let size = Bounds::of(triangles.iter().flatten().copied()).size().xy().length();
        triangles.retain_mut(|[a, b, c]| {
            let area = (*b - *a).xy().perp_dot((*c - *a).xy());
            if area < 0.0 {
                std::mem::swap(b, c);
            }
            // Seen edge on, a triangle has no depth to speak of.
            area.abs() > OVERLAP * size * (a.xy().distance(b.xy()) + a.xy().distance(c.xy()))
        });
        let tree = BoxTree::new(triangles.iter().map(|&corners| Bounds::of(corners).grown(OVERLAP * size)));
        Self { triangles, tree, size, projection }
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
        let margin = margin * self.projection.depth_rate(from.z.max(to.z));
        let pieces =
            (from.xy().distance(to.xy()) / self.size * PIECES_ACROSS).ceil().clamp(1.0, PIECES_ACROSS);
        let mut stretches: Vec<Range> = Vec::new();
        let mut covered: Range = [0.0, 0.0];
        for piece in 0..pieces as usize {
            let ends = [piece, piece + 1].map(|n| n as f64 / pieces);
            let is_covered = |covered: &Range| covered[0] <= ends[0] && ends[1] <= covered[1];
            if is_covered(&covered) {
                continue;
            }
            let mut query = Bounds::of(ends.map(|t| from.lerp(to, t)));
            query.max.z = f64::INFINITY;
            self.tree.touching(&query, |number| {
                if !is_covered(&covered)
                    && let Some(stretch) = self.behind(self.triangles[number], from, to, margin)
                {
                    covered = stretch;
                    stretches.push(stretch);
                }
            });
        }
        stretches.sort_by(|a, b| a[0].total_cmp(&b[0]));
        stretches.dedup_by(|next, last| {
            let touching = next[0] <= last[1];
            last[1] = if touching { last[1].max(next[1]) } else { last[1] };
            touching
        });
        stretches
    }

    fn behind(&self, [a, b, c]: [DVec3; 3], from: DVec3, to: DVec3, margin: f64) -> Option<Range> {
        let mut range = [0.0, 1.0];
        for (start, end) in [(a, b), (b, c), (c, a)] {
            let side = (end - start).xy();
            let inside =
                |point: DVec3| side.perp_dot((point - start).xy()) + OVERLAP * self.size * side.length();
            range = where_positive(range, inside(from), inside(to))?;
        }
        let normal = (b - a).cross(c - a);
        let [first, last] = [from, to].map(|point| normal.dot(a - point) / normal.z);
        let deepest = range.map(|t| first + (last - first) * t).into_iter().fold(f64::MIN, f64::max);
        // The margin decides only whether the triangle counts; the stretch ends at the plane itself.
        if deepest > margin { where_positive(range, first, last) } else { None }
    }
}

/// The part of `range` in which the linear function with these values at 0 and 1 is positive.
fn where_positive([start, end]: Range, first: f64, last: f64) -> Option<Range> {
    let zero = first / (first - last);
    let range = match (first > 0.0, last > 0.0) {
        (true, true) => [start, end],
        (true, false) => [start, end.min(zero)],
        (false, true) => [start.max(zero), end],
        (false, false) => return None,
    };
    (range[0] < range[1]).then_some(range)
}
