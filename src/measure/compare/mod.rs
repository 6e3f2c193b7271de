//! Two revisions of a model, compared by shape however their faces are written.
//!
//! Points all over each are measured to the true faces of the other. From the furthest of them a search climbs
//! to where the distance is greatest.

mod alignment;
#[cfg(test)]
mod tests;

use glam::{DAffine3, DVec2, DVec3};
use rayon::prelude::*;

pub(crate) use alignment::alignment;

use crate::iges::EntityId;
use crate::measure::least::least;
use crate::measure::workpiece::{Gauge, Touch, Workpiece, spread};
use crate::progress::{Cancelled, Progress};

/// Shapes that keep this close are the same, unless the user says otherwise.
pub(crate) const USUAL_TOLERANCE_MM: f64 = 0.01;
/// Between the points that are measured, as a share of the model's size.
const SPACING: f64 = 0.02;
/// From how many faces the search climbs.
const CLIMBS: usize = 12;
const MAX_STEPS: usize = 60;

/// Lengths are in the older file's units.
#[derive(Debug, Clone)]
pub(crate) struct Comparison {
    /// The older model's faces that have moved or gone, and the newer one's that have moved or are new.
    /// The furthest are first.
    pub(crate) departures: [Vec<Departure>; 2],
    /// Taken both ways.
    pub(crate) greatest: Departure,
    /// Whether material was added or removed is known only for solids.
    pub(crate) is_signed: bool,
}

/// The point of a face that lies furthest from the other model.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Departure {
    pub(crate) entity: EntityId,
    pub(crate) point: DVec3,
    pub(crate) distance: f64,
    /// Whether the newer model has material there that the older has not, rather than the other way round.
    pub(crate) added: bool,
    face: usize,
    /// The nearest point of the other model.
    other: DVec3,
}

/// One model, measured against the other.
struct Pair<'g, 'a> {
    own: &'g Gauge<'a>,
    other: &'g Gauge<'a>,
    is_newer: bool,
}

/// Faces that keep within `tolerance` are not listed. None if a model has no faces.
pub(crate) fn compare(
    old: &Workpiece,
    new: &Workpiece,
    tolerance: f64,
    progress: &Progress,
) -> Result<Option<Comparison>, Cancelled> {
    progress.begin("Comparing shapes", old.faces.len() + new.faces.len());
    let gauges = [old, new].map(Gauge::new);
    let pairs = [0, 1].map(|side| Pair { own: &gauges[side], other: &gauges[1 - side], is_newer: side == 1 });
    let mut found = [pairs[0].survey(progress)?, pairs[1].survey(progress)?];
    for side in 0..2 {
        // A change that is smaller than the spacing on a large face shows on its own small faces opposite.
        let hints: Vec<DVec3> = found[1 - side].iter().take(CLIMBS).map(|it| it.other).collect();
        let mut starts: Vec<Departure> = found[side].iter().take(CLIMBS).copied().collect();
        let hinted = hints.into_iter().filter_map(|hint| pairs[side].own.closest(hint));
        starts.extend(hinted.filter_map(|Touch { face, point, .. }| pairs[side].departure(face, point)));
        let climbed: Vec<Departure> = starts.into_par_iter().map(|start| pairs[side].climb(start)).collect();
        found[side].extend(climbed);
        found[side].sort_by(|a, b| a.face.cmp(&b.face).then(b.distance.total_cmp(&a.distance)));
        found[side].dedup_by_key(|it| it.face);
        found[side].sort_by(|a, b| b.distance.total_cmp(&a.distance));
    }
    let greatest = least(found.iter().filter_map(|side| side.first().copied()), |it| -it.distance);
    found.iter_mut().for_each(|side| side.retain(|it| it.distance > tolerance));
    Ok(greatest.map(|greatest| Comparison {
        departures: found,
        greatest,
        is_signed: old.closed && new.closed,
    }))
}

impl Comparison {
    /// Whether so little agrees that the two may only have been saved in different places.
    pub(crate) fn seems_misplaced(&self, old: &Workpiece, new: &Workpiece) -> bool {
        self.departures.iter().zip([old, new]).all(|(moved, all)| 2 * moved.len() > all.faces.len())
    }
}

/// How far `point` lies outside the model that `touch` is the nearest point of; negative inside.
pub(super) fn signed_distance(point: DVec3, touch: &Touch) -> f64 {
    touch.distance.copysign((point - touch.point).dot(touch.normal))
}

/// How far a motion turns, in radians, and how far it moves `point`.
pub(crate) fn extent_of(motion: &DAffine3, point: DVec3) -> (f64, f64) {
    let angle = glam::DQuat::from_mat3(&motion.matrix3).normalize().angle_between(glam::DQuat::IDENTITY);
    (angle, motion.transform_point3(point).distance(point))
}

impl Pair<'_, '_> {
    fn departure(&self, face: usize, point: DVec3) -> Option<Departure> {
        let touch = self.other.closest(point)?;
        let added = (signed_distance(point, &touch) > 0.0) == self.is_newer;
        let entity = self.own.workpiece.faces[face].entity;
        Some(Departure { entity, point, distance: touch.distance, added, face, other: touch.point })
    }

    fn spacing(&self) -> f64 {
        self.own.workpiece.bounds.diagonal() * SPACING
    }

    /// The furthest sample of each face, the furthest first.
    fn survey(&self, progress: &Progress) -> Result<Vec<Departure>, Cancelled> {
        let of_face = |face: usize| {
            progress.check()?;
            progress.advance(1);
            let mesh = &self.own.workpiece.faces[face].mesh;
            let inside = mesh.corners().flat_map(|corners| spread(corners, self.spacing()));
            let points = inside.chain(mesh.positions.iter().copied());
            let points = points.map(|point| self.own.settle(face, point, DVec3::ZERO).point);
            Ok(least(points.filter_map(|point| self.departure(face, point)), |it| -it.distance))
        };
        let faces = (0..self.own.workpiece.faces.len()).into_par_iter();
        let found: Vec<_> = faces.map(of_face).collect::<Result<_, Cancelled>>()?;
        let mut found: Vec<Departure> = found.into_iter().flatten().collect();
        found.sort_by(|a, b| b.distance.total_cmp(&a.distance));
        Ok(found)
    }

    /// A pattern search over the face. The distance has ridges, so the pattern turns from step to step.
    fn climb(&self, mut best: Departure) -> Departure {
        let Some(probe) = self.own.probe(best.face) else { return best };
        let (mut at, mut step) = (probe.closest(best.point, best.point), self.spacing() / 2.0);
        for round in 0..MAX_STEPS {
            if step < self.spacing() * 1e-4 || at.normal == DVec3::ZERO {
                break;
            }
            let (x, y) = at.normal.any_orthonormal_pair();
            let ways =
                (0..8).map(|n| DVec2::from_angle(f64::from(n) * std::f64::consts::FRAC_PI_4 + round as f64));
            let around = ways.map(|way| probe.closest_from(at.point + (x * way.x + y * way.y) * step, at.uv));
            let tried = around.filter_map(|there| Some((there, self.departure(best.face, there.point)?)));
            match least(tried, |it| -it.1.distance).filter(|it| it.1.distance > best.distance + step * 1e-6) {
                Some(better) => (at, best) = better,
                None => step /= 2.0,
            }
        }
        best
    }
}
