//! A face's boundary: rings that close up on its surface, with the face on their left.

use glam::DVec2;
use rayon::prelude::*;

use super::closing::Ring;
use super::nesting::enclosing;
use super::placing::Placing;
use crate::brep::guard::guarded;
use crate::brep::precision::Precision;
use crate::brep::repair::Repair;
use crate::brep::side::Side;
use crate::brep::support::Support;
use crate::geometry::{Face, signed_area};
use crate::progress::{Cancelled, Progress, batch_size};

pub(in crate::brep) struct Boundary<'a> {
    pub(in crate::brep) support: Support<'a>,
    pub(in crate::brep) rings: Vec<Ring<'a>>,
    pub(in crate::brep) wraps: Option<usize>,
    pub(in crate::brep) repairs: Vec<Repair>,
    evidence: Evidence,
}

/// What a face shows of its writer's care for the direction of loops.
#[derive(Clone, Copy, PartialEq)]
enum Evidence {
    None,
    Right,
    Wrong,
    /// It is all of a closed surface but what its loops enclose, if their direction is to be believed.
    Needed,
}

/// Advances `progress` by one for each face.
pub(in crate::brep) fn trace_all<'a>(
    faces: &[&'a Face],
    precision: Precision,
    progress: &Progress,
) -> Result<Vec<Boundary<'a>>, Cancelled> {
    let trace = |face: &'a Face, may_be_outside: bool| {
        let support = || Support::new(&face.surface, precision);
        guarded(|| Boundary::new(face, support(), may_be_outside))
            .unwrap_or_else(|| Boundary::empty(support()))
    };
    let first_trace = |&face: &&'a Face| {
        progress.check()?;
        progress.advance(1);
        Ok(trace(face, true))
    };
    let each = faces.par_iter().with_max_len(batch_size(faces.len()));
    let mut all: Vec<Boundary> = each.map(first_trace).collect::<Result<_, Cancelled>>()?;
    // Some writers direct loops at random, and some by the face's outside rather than by its surface.
    for reversed in [false, true] {
        let alike = || (0..faces.len()).filter(|&n| faces[n].reversed == reversed);
        let count = |evidence| alike().filter(|&n| all[n].evidence == evidence).count();
        let (right, wrong) = (count(Evidence::Right), count(Evidence::Wrong));
        let is_trusted =
            |face: &Face| if face.has_stated_edges() { 4 * wrong <= right } else { wrong == 0 && right > 0 };
        for n in alike() {
            if all[n].evidence == Evidence::Needed && !is_trusted(faces[n]) {
                all[n] = trace(faces[n], false);
            }
        }
    }
    Ok(all)
}

impl<'a> Boundary<'a> {
    fn empty(support: Support<'a>) -> Self {
        Self { support, rings: Vec::new(), wraps: None, repairs: Vec::new(), evidence: Evidence::None }
    }

    /// If the face `may_be_outside` its loops, their direction tells whether it is.
    pub(in crate::brep) fn new(face: &'a Face, support: Support<'a>, may_be_outside: bool) -> Self {
        let mut repairs = Vec::new();
        let ring_of = |trims| support.ring(trims, face.directed, &mut repairs);
        let mut rings: Vec<Ring> = face.loops.iter().filter_map(ring_of).collect();
        // Loops that shrink to points cut nothing from a closed surface.
        let is_uncut = rings.is_empty() && support.is_closed_all_round();
        let whole_domain = (face.whole_domain || is_uncut) && face.surface.is_bounded();
        let is_outside = may_be_outside && face.directed && !whole_domain && support.are_all_holes(&rings);
        let wraps = support.place_rings(
            &mut rings,
            Placing { whole_domain, is_outside, directed: face.directed },
            &mut repairs,
        );
        let mut boundary = Self { rings, wraps, repairs, ..Self::empty(support) };
        let was_right = boundary.turn_rings();
        boundary.evidence = match was_right {
            _ if is_outside => Evidence::Needed,
            _ if !face.directed || whole_domain || wraps.is_some() || boundary.rings.is_empty() => {
                Evidence::None
            }
            true => Evidence::Right,
            false => Evidence::Wrong,
        };
        boundary
    }

    /// Turns the rings that have the face on their right; tells whether the first had it on its left already.
    fn turn_rings(&mut self) -> bool {
        let Self { support, rings, wraps, .. } = self;
        let mut turns = vec![false; rings.len()];
        let (winding, closed): (Vec<usize>, Vec<usize>) =
            (0..rings.len()).partition(|&n| wraps.is_some() && rings[n].winding != DVec2::ZERO);
        if let Some(axis) = *wraps {
            let mut levels: Vec<(f64, usize)> =
                winding.iter().map(|&n| (level(&rings[n], axis), n)).collect();
            levels.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (rank, (_, n)) in levels.into_iter().enumerate() {
                turns[n] = rings[n].has_face_above(axis) != (rank % 2 == 0);
            }
        }
        let polygons: Vec<Vec<DVec2>> = closed.iter().map(|&n| polygon(support, &rings[n].sides)).collect();
        for ((&n, polygon), nested) in closed.iter().zip(&polygons).zip(enclosing(&polygons)) {
            let is_hole = (nested.depth % 2 == 1) != wraps.is_some();
            turns[n] = is_counterclockwise(support, &rings[n].sides, polygon) == is_hole;
        }
        rings.iter_mut().zip(&turns).filter(|(_, turn)| **turn).for_each(|(ring, _)| ring.reverse());
        turns.first() != Some(&true)
    }
}

/// The mean value of the other parameter along a ring that winds round `axis`.
fn level(ring: &Ring, axis: usize) -> f64 {
    let steps = ring.sides.iter().flat_map(|side| side.samples.windows(2));
    let strips =
        steps.map(|pair| pair[0].uv.midpoint(pair[1].uv)[1 - axis] * (pair[1].uv - pair[0].uv)[axis]);
    strips.sum::<f64>() / ring.winding[axis]
}

fn polygon(support: &Support, sides: &[Side]) -> Vec<DVec2> {
    let mut corners = Vec::with_capacity(sides.iter().map(|side| side.samples.len()).sum());
    for side in sides {
        corners.extend(side.samples.iter().map(|sample| support.place(sample)));
    }
    corners
}

/// The chords of a sliver may enclose the opposite of what its curves do, so it is looked at more closely.
fn is_counterclockwise(support: &Support, sides: &[Side], corners: &[DVec2]) -> bool {
    /// Of the area of its box, above which a polygon's own area settles it.
    const PLUMP: f64 = 0.15;
    let area = signed_area(corners);
    let [low, high] = super::nesting::extent(corners);
    if area.abs() > PLUMP * (high - low).element_product() {
        return area > 0.0;
    }
    let bulge = |side: &Side, pair: &[_]| {
        let [a, middle, b] = [pair[0], support.between(side, [pair[0], pair[1]], 0.5), pair[1]]
            .map(|each| support.place(&each));
        // Archimedes: a parabola's segment is four thirds of its triangle.
        (middle - a).perp_dot(b - a) * (2.0 / 3.0)
    };
    let bulges = sides.iter().flat_map(|side| side.samples.windows(2).map(move |pair| bulge(side, pair)));
    area + bulges.sum::<f64>() > 0.0
}

impl Support<'_> {
    /// Whether these are rings on a sphere, a torus or the like that all run as holes do.
    fn are_all_holes(&self, rings: &[Ring]) -> bool {
        let domain = self.chart.domain.map(|[low, high]| high - low);
        let is_hole = |ring: &Ring| {
            // A ring that follows seams or poles is an outer one, whichever way it runs.
            let [low, high] = ring.extent();
            let spans_domain = (0..2).any(|axis| (high - low)[axis] > 0.999 * domain[axis]);
            ring.winding == DVec2::ZERO
                && !spans_domain
                && !is_counterclockwise(self, &ring.sides, &polygon(self, &ring.sides))
        };
        !rings.is_empty() && self.is_closed_all_round() && rings.iter().all(is_hole)
    }

    /// Whether the surface has no edge of its own.
    fn is_closed_all_round(&self) -> bool {
        let is_closed = |axis: usize| {
            let [low, high] = self.chart.domain[axis];
            self.chart.period[axis].is_some_and(|period| high - low > 0.9999 * period)
        };
        let is_pinched = |axis: usize| self.chart.poles[axis].iter().all(Option::is_some);
        self.plane.is_none()
            && (0..2).any(|axis| is_closed(axis) && (is_closed(1 - axis) || is_pinched(1 - axis)))
    }
}
