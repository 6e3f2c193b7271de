//! The points of each edge, which both of its faces are triangulated with.

use std::borrow::Cow;

use glam::DVec3;
use rayon::prelude::*;

use crate::brep::{Brep, CoedgeId, EdgeId, FaceId, Id, Side, Station, Table, guarded};
use crate::geometry::Tolerance;
use crate::progress::{Progress, batch_size};

/// Edges with more points than this are not crossing others for want of them.
const MAX_DOUBLED: usize = 2000;
/// A new point this share of a segment from an old one would only make a needle of a triangle.
const CROWDING: f64 = 0.02;

pub(super) struct EdgePoints<'b, 'a> {
    pub(super) brep: &'b Brep<'a>,
    pub(super) tolerance: Tolerance,
    sides: Table<CoedgeId, Cow<'b, Side<'a>>>,
    /// The coedge whose samples the edge takes. The finer of the two satisfies both faces.
    leaders: Table<EdgeId, CoedgeId>,
}

/// A place on an edge, counted along one of its coedges.
pub(super) struct Stop {
    pub(super) coedge: CoedgeId,
    pub(super) station: Station,
}

impl<'b, 'a> EdgePoints<'b, 'a> {
    /// If it is cancelled, the guides stand in.
    pub(super) fn new(brep: &'b Brep<'a>, tolerance: Tolerance, progress: &Progress) -> Self {
        let resampled = |n: usize| {
            let (id, coedge) = (CoedgeId::new(n), &brep.coedges[CoedgeId::new(n)]);
            let is_wanted =
                coedge.edge.is_some() && progress.check().is_ok() && !follows_partner(brep, id, tolerance);
            let fresh = is_wanted.then(|| guarded(|| brep.support(id).resample(&coedge.side, tolerance)));
            fresh.flatten().flatten().map_or(Cow::Borrowed(&coedge.side), Cow::Owned)
        };
        let count = brep.coedges.len();
        let sides: Vec<_> =
            (0..count).into_par_iter().with_max_len(batch_size(count)).map(resampled).collect();
        let mut points = Self { brep, tolerance, sides: sides.into(), leaders: Table::default() };
        for edge in brep.edges.iter() {
            let candidates = edge.coedges().filter(|&coedge| !follows_partner(brep, coedge, tolerance));
            let finest =
                candidates.min_by_key(|&coedge| std::cmp::Reverse(points.sides[coedge].samples.len()));
            points.leaders.push(finest.unwrap_or(edge.first));
        }
        brep.faces.ids().for_each(|face| points.keep_from_flattening(face));
        points
    }

    /// Enough of a coedge's samples to find its parameters at any of the edge's points.
    pub(super) fn side(&self, coedge: CoedgeId) -> &Side<'a> {
        &self.sides[coedge]
    }

    /// Those between a coedge's vertices, in its direction.
    pub(super) fn inner_points(&self, coedge: CoedgeId, points: &mut Vec<DVec3>) {
        points.clear();
        let Some(edge) = self.brep.coedges[coedge].edge else { return };
        let samples = &self.sides[self.leaders[edge]].samples;
        points.extend(samples[1..samples.len() - 1].iter().map(|sample| sample.point));
        if self.opposes_leader(coedge, edge) {
            points.reverse();
        }
    }

    fn opposes_leader(&self, coedge: CoedgeId, edge: EdgeId) -> bool {
        self.brep.coedges[coedge].forward != self.brep.coedges[self.leaders[edge]].forward
    }

    fn keep_from_flattening(&mut self, face: FaceId) {
        let brep = self.brep;
        for each in brep.faces[face].loops.iter() {
            let edges = || brep.loops[each].coedges.iter().filter_map(|coedge| brep.coedges[coedge].edge);
            for _ in 0..2 {
                if brep.faces[face].support.is_flattened(edges().map(|edge| self.side(self.leaders[edge]))) {
                    edges().for_each(|edge| _ = self.double(edge));
                }
            }
        }
    }

    /// Tells whether the edge had few enough points.
    pub(super) fn double(&mut self, edge: EdgeId) -> bool {
        let leader = self.leaders[edge];
        let is_coarse = self.sides[leader].samples.len() < MAX_DOUBLED;
        if is_coarse {
            self.brep.support(leader).bisect(self.sides[leader].to_mut());
        }
        is_coarse
    }

    /// Gives the edges a point at each stop, or very near it.
    pub(super) fn add(&mut self, stops: impl Iterator<Item = Stop>) {
        let on_leader = |Stop { coedge, mut station }: Stop| {
            let edge = self.brep.coedges[coedge].edge?;
            let leader = self.leaders[edge];
            if self.opposes_leader(coedge, edge) {
                let segment = self.sides[leader].samples.len() - 2 - station.segment;
                station = Station { segment, along: 1.0 - station.along };
            }
            let sample = self.brep.support(leader).abreast(&self.sides[leader], station, 1e-4);
            Some((leader, station, sample))
        };
        let mut stops: Vec<_> = stops.filter_map(on_leader).collect();
        // From each side's end backwards, so that the places still to come keep their numbers.
        stops.sort_by(|a, b| {
            (b.0, b.1.segment).cmp(&(a.0, a.1.segment)).then(b.1.along.total_cmp(&a.1.along))
        });
        for (leader, Station { segment, .. }, sample) in stops {
            let samples = &mut self.sides[leader].to_mut().samples;
            let near = CROWDING * samples[segment].point.distance(samples[segment + 1].point);
            let crowds =
                |n: usize| n > 0 && n + 1 < samples.len() && samples[n].point.distance(sample.point) < near;
            if !crowds(segment) && !crowds(segment + 1) {
                samples.insert(segment + 1, sample);
            }
        }
    }
}

/// Whether the other face may choose an edge's points. A flat face asks nothing of them, and at a tolerance that the
/// guides already keep, those tell which face asks more.
fn follows_partner(brep: &Brep, coedge: CoedgeId, tolerance: Tolerance) -> bool {
    let guides_tell = brep.precision.guide.is_within(tolerance);
    let claim = |id: CoedgeId| {
        let is_curved = brep.support(id).plane.is_none();
        (is_curved, brep.coedges[id].side.samples.len(), std::cmp::Reverse(id))
    };
    let own = claim(coedge);
    (guides_tell || !own.0) && brep.partner(coedge).is_some_and(|partner| claim(partner) > own)
}
