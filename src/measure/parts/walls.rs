//! The thinnest wall: the shortest way through the material, square to one face, to another that opposes it.
//!
//! Rays on the mesh find the pairs of faces. Those that may be the thinnest are then measured on the true faces,
//! while the ray is moved towards where the two are nearest.

use glam::DVec3;
use rayon::prelude::*;

use super::corners::Least;
use crate::brep::mass::Contact;
use crate::measure::workpiece::{Gauge, Touch, perimeter, spread};
use crate::progress::{Cancelled, Progress};

/// The cosine of 20°. Faces that meet at more than that make an edge, not a wall.
const OPPOSED: f64 = 0.94;
/// The least and the greatest distance between rays, as shares of the part's size.
const SPACING: [f64; 2] = [0.01, 0.1];
/// About how many rays a part gets, and the range of each face's share. Every triangle gets one all the same.
const RAYS: f64 = 20_000.0;
const RAYS_PER_FACE: [f64; 2] = [16.0, 1000.0];
/// How many pairs of faces are measured exactly, at most.
const MAX_PAIRS: usize = 200;
const MAX_MOVES: usize = 24;

/// A ray on the mesh.
struct Ray {
    face: usize,
    start: DVec3,
    end: Touch,
}

pub(super) fn least_wall(gauge: &Gauge, progress: &Progress) -> Result<Option<Least>, Cancelled> {
    let (faces, margin) = (&gauge.workpiece.faces, 2.0 * gauge.workpiece.slack);
    let (mut rays, mut reach) = (Vec::<Ray>::new(), f64::INFINITY);
    // In rounds, since a ray that need not go far is cheap, and the result must not depend on the threads.
    const ROUNDS: usize = 8;
    for round in 0..ROUNDS {
        progress.check()?;
        let chosen = (round..faces.len()).into_par_iter().step_by(ROUNDS);
        rays.par_extend(chosen.flat_map_iter(|face| rays_from(gauge, face, reach)));
        let sure = rays.iter().map(|ray| ray.end.distance).filter(|&distance| distance > margin);
        reach = sure.fold(f64::INFINITY, f64::min) * 1.25 + margin;
    }
    rays.sort_by(|a, b| a.end.distance.abs().total_cmp(&b.end.distance.abs()));
    let mut best: Option<Least> = None;
    for ray in rays.iter().take(MAX_PAIRS) {
        // A wall may taper away from the ray.
        if best.as_ref().is_some_and(|best| ray.end.distance > best.value * 1.25 + margin) {
            break;
        }
        if let Some((value, position)) = thinnest(gauge, ray)
            && best.as_ref().is_none_or(|best| value < best.value)
        {
            let entities = vec![faces[ray.face].entity, faces[ray.end.face].entity];
            best = Some(Least { value, position, entities });
        }
    }
    Ok(best)
}

/// The shortest ray to each face that opposes this one within `reach`.
fn rays_from(gauge: &Gauge, face: usize, mut reach: f64) -> Vec<Ray> {
    let (workpiece, mut rays) = (gauge.workpiece, Vec::<Ray>::new());
    let (own, margin) = (&workpiece.faces[face], 2.0 * workpiece.slack);
    let width = 2.0 * own.moments.area / perimeter(&own.mesh);
    let [finest, coarsest] = SPACING.map(|share| share * workpiece.bounds.diagonal());
    let spacing = width.max(finest).min(coarsest);
    // Each sliver of a long fillet would otherwise have a whole row of rays.
    let rows: f64 = own.mesh.corners().map(|[a, b, c]| a.distance(b).max(a.distance(c)) / spacing).sum();
    let allowed = (RAYS / workpiece.faces.len() as f64).clamp(RAYS_PER_FACE[0], RAYS_PER_FACE[1]);
    let spacing = spacing * (rows / allowed).max(1.0);
    let is_curved = own.region.as_ref().is_some_and(|region| !region.is_flat());
    for corners @ [a, b, c] in own.mesh.corners() {
        let Some(inward) = (c - a).cross(b - a).try_normalize() else { continue };
        // The meshes of a thin curved wall may cross.
        let from = if is_curved { -margin } else { 0.0 };
        let is_exit =
            |touch: &Touch| touch.normal.dot(inward) > if touch.distance > 0.0 { 0.0 } else { OPPOSED };
        for start in spread(corners, spacing) {
            let end = gauge.cast(start, inward, [from, reach], is_exit);
            let Some(end) = end.filter(|end| end.normal.dot(inward) > OPPOSED) else { continue };
            reach = reach.min(end.distance.max(margin) * 1.25 + margin);
            match rays.iter_mut().find(|ray| ray.end.face == end.face) {
                Some(ray) if end.distance < ray.end.distance => *ray = Ray { face, start, end },
                Some(_) => {}
                None => rays.push(Ray { face, start, end }),
            }
        }
    }
    rays
}

/// The least thickness near a ray, and the middle of the wall there.
fn thinnest(gauge: &Gauge, ray: &Ray) -> Option<(f64, DVec3)> {
    let size = gauge.workpiece.bounds.diagonal();
    let Some((near, far)) = gauge.probe(ray.face).zip(gauge.probe(ray.end.face)) else {
        // A Boolean operation leaves films where faces of its operands coincide.
        return (ray.end.distance > size * 1e-5)
            .then(|| (ray.end.distance, ray.start.midpoint(ray.end.point)));
    };
    // Where the true normal at `start` comes out, found from a `guess` by Newton's method.
    let across = |start: Contact, mut guess: Contact| {
        for _ in 0..8 {
            let facing = -start.normal.dot(guess.normal);
            let thickness = (guess.point - start.point).dot(guess.normal) / facing;
            let goal = start.point - start.normal * thickness;
            if goal.distance(guess.point) <= size * 1e-7 {
                return (facing > OPPOSED && thickness > size * 1e-7).then_some((thickness, start, guess));
            }
            guess = far.closest_from(goal, guess.uv);
        }
        None
    };
    let mut best = across(near.closest(ray.start, ray.start), far.closest(ray.end.point, ray.end.point))?;
    // Going to and fro creeps where the faces are nearly parallel, so each move is stretched while that helps.
    let mut stretch = 1.0;
    for _ in 0..MAX_MOVES {
        let (thickness, start, end) = best;
        let back = near.closest_from(far.closest_from(start.point, end.uv).point, start.uv);
        let step = (back.point - start.point) * stretch;
        if step.length() <= size * 1e-7 {
            break;
        }
        match across(near.closest_from(start.point + step, start.uv), end).filter(|next| next.0 < thickness) {
            Some(next) => (best, stretch) = (next, stretch * 4.0),
            None => stretch /= 3.0,
        }
    }
    Some((best.0, best.1.point.midpoint(best.2.point)))
}
