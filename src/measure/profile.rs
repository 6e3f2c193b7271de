//! The outlines of flat parts, laid at z = 0 for a cutter.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use rustc_hash::FxHashSet;

use super::arcs::{Track, bounds, polyline};
use super::least::least;
use super::parts::{Kind, figure, kinds, least_box};
use super::workpiece::{Bodies, Facing, Gauge, Workpiece};
use crate::geometry::{Bounds, BoxTree, Plane, Tolerance, steps};
use crate::iges::EntityId;
use crate::mesh::{Polylines, position_key};
use crate::progress::{Cancelled, Progress};
use crate::scene::{Item, ItemKind, Scene, Shape};

/// The default tolerance, and the most that it may be as a share of a part's size.
const TOLERANCE_MM: f64 = 0.005;
const TOLERANCE_SHARE: f64 = 1e-4;
/// How far an edge may lean, in radians, and still be cut square.
const SQUARE: f64 = 5e-3;
/// Between parts that are laid side by side, as a share of the largest one's size.
const SPACING: f64 = 0.05;
/// Points to each stretch of a boundary.
const DENSITY: usize = 8;

#[derive(Debug, thiserror::Error)]
pub(crate) enum ProfileError {
    #[error("there are no faces to take an outline from")]
    NoFaces,
    #[error("{name} is not a flat part: {why}")]
    NotFlat { name: String, why: String },
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// Each distinct part once, side by side.
pub(crate) struct Profiles {
    /// A closed chain for each loop, the holes of a part before its outside, which is the order to cut them in.
    pub(crate) scene: Scene,
    /// A sentence for each part.
    pub(crate) notes: Vec<String>,
}

/// How a flat part lies.
struct Lie {
    /// Of the face that is seen, with unit axes.
    plane: Plane,
    thickness: f64,
    /// Points this near to the plane are in it.
    margin: f64,
}

/// `tolerance` is in the file's units, and matters for curves that are neither lines nor arcs.
pub(crate) fn profiles(
    bodies: Bodies,
    title: &str,
    tolerance: Option<f64>,
    progress: &Progress,
) -> Result<Profiles, ProfileError> {
    let (mm_per_unit, kinds) = (bodies.mm_per_unit, kinds(bodies.each, title, progress)?);
    let sizes = kinds.iter().map(|kind| kind.workpiece.bounds.diagonal());
    let size = sizes.reduce(f64::max).ok_or(ProfileError::NoFaces)?;
    let drawn = Tolerance { chord: size * 1e-4, angle: 5_f64.to_radians() };
    let (mut items, mut notes, mut left) = (Vec::new(), Vec::new(), 0.0);
    for Kind { name, workpiece, members } in &kinds {
        progress.check()?;
        let lie = Lie::of(workpiece).map_err(|why| ProfileError::NotFlat { name: name.clone(), why })?;
        let own = workpiece.bounds.diagonal();
        let tolerance = tolerance.unwrap_or((TOLERANCE_MM / mm_per_unit).min(own * TOLERANCE_SHARE));
        let tolerance = tolerance.max(if workpiece.is_exact() { own * 1e-7 } else { workpiece.slack });
        let fitted = |(entity, track): (EntityId, Track)| {
            let bends = track.fit(tolerance);
            (entity, polyline(&bends, drawn), bounds(&bends))
        };
        let mut loops: Vec<_> = join(lie.edges(workpiece)).into_iter().map(fitted).collect();
        loops.retain(|(_, points, _)| points.len() > 3);
        loops.sort_by(|a, b| a.2.diagonal().total_cmp(&b.2.diagonal()));
        let all = loops.iter().map(|it| it.2).fold(Bounds::EMPTY, Bounds::union);
        for (entity, mut points, _) in loops {
            points.iter_mut().for_each(|point| *point += DVec3::X * left - all.min);
            items.push(Item::plain(entity, ItemKind::Curve, Shape::Lines(Arc::new(Polylines::from(points)))));
        }
        left += all.size().x + size * SPACING;
        let count: usize = members.iter().map(|member| member.instances.len()).sum();
        let copies = if count > 1 { format!(", and needed {count} times") } else { String::new() };
        if lie.thickness > lie.margin || count > 1 {
            notes.push(format!("{name} is {} mm thick{copies}", figure(lie.thickness * mm_per_unit)));
        }
    }
    Ok(Profiles { scene: Scene::of_items(items, mm_per_unit, drawn), notes })
}

impl Lie {
    /// On its largest flat face; or why it is not a flat part.
    fn of(workpiece: &Workpiece) -> Result<Self, String> {
        let is_flat = |face: &&Facing| face.region.as_ref().is_none_or(|region| region.is_flat());
        let largest = least(workpiece.faces.iter().filter(is_flat), |face| -face.moments.area);
        let across = |[a, b, c]: [DVec3; 3]| (b - a).cross(c - a);
        let triangle = largest.and_then(|face| least(face.mesh.corners(), |&it| -across(it).length()));
        let found = triangle.and_then(|corners| Some((corners[0], across(corners).try_normalize()?)));
        let (mut origin, mut normal) = found.ok_or("it has no flat face")?;
        let height = |point: DVec3| (point - origin).dot(normal);
        let other = least(workpiece.points().map(height), |height| -height.abs()).unwrap_or(0.0);
        let margin = (workpiece.bounds.diagonal() * 1e-4).min(other.abs() / 10.0).max(workpiece.slack * 1e-2);
        let at_level =
            |points: [DVec3; 3], level: f64| points.iter().all(|&it| (height(it) - level).abs() <= margin);
        for Facing { mesh, entity, .. } in &workpiece.faces {
            let is_upright =
                |corner: &u32| mesh.normals[*corner as usize].as_dvec3().dot(normal).abs() <= SQUARE;
            let fits = |(corners, points): (&[u32; 3], [DVec3; 3])| {
                at_level(points, 0.0) || at_level(points, other) || corners.iter().all(is_upright)
            };
            if !mesh.triangles.iter().zip(mesh.corners()).all(fits) {
                return Err(format!("{entity} is neither one of its two sides nor square to them"));
            }
        }
        // A part that lies in the XY plane is seen from above, as it was drawn.
        if normal[normal.abs().max_position()] < 0.0 && (workpiece.closed || other.abs() <= margin) {
            (origin, normal) = (origin + normal * other, -normal);
        }
        let stock = least_box(&Gauge::new(workpiece), &workpiece.forms());
        if other.abs() > stock.size.y * (1.0 + 1e-6) {
            return Err("it is thicker than it is wide".into());
        }
        let own = [stock.axes.x_axis, stock.axes.y_axis].into_iter().filter(|it| it.dot(normal).abs() < 0.8);
        let x = DVec3::AXES.into_iter().filter(|axis| axis.dot(normal).abs() < 1e-9).chain(own).next();
        let x = x.unwrap_or(DVec3::X).reject_from_normalized(normal).normalize_or(DVec3::X);
        Ok(Self { plane: Plane { origin, x, y: normal.cross(x) }, thickness: other.abs(), margin })
    }

    fn holds(&self, point: DVec3) -> bool {
        (point - self.plane.origin).dot(self.plane.normal()).abs() <= self.margin
    }

    /// The edges of the side that is seen, all running the same way round it.
    fn edges(&self, workpiece: &Workpiece) -> Vec<(EntityId, Vec<DVec2>)> {
        let is_seen =
            |face: usize| workpiece.faces[face].mesh.positions.iter().all(|&point| self.holds(point));
        let seen: Vec<bool> = (0..workpiece.faces.len()).map(is_seen).collect();
        let mut edges = Vec::new();
        for (face, &is_seen) in workpiece.faces.iter().zip(&seen) {
            let Some(region) = &face.region else {
                edges.extend(self.drawn_edges(face).into_iter().map(|points| (face.entity, points)));
                continue;
            };
            for (places, beyond) in region.coedges.iter().zip(&face.neighbours).filter(|_| is_seen) {
                let stretches = &region.stretches[places.clone()];
                let each =
                    stretches.iter().flat_map(|it| steps(0.0, 1.0, DENSITY).skip(1).map(|at| it.point(at)));
                let start = stretches.first().map(|first| first.points[0]);
                let mut points: Vec<_> =
                    start.into_iter().chain(each).map(|it| self.plane.project(it)).collect();
                if region.reversed {
                    points.reverse();
                }
                let is_speck = points.iter().all(|point| point.distance(points[0]) <= self.margin * 1e-2);
                if !is_speck && !beyond.is_some_and(|other| seen[other]) {
                    edges.push((face.entity, points));
                }
            }
        }
        edges
    }

    /// The sides of triangles in the plane that no other runs back along.
    fn drawn_edges(&self, face: &Facing) -> Vec<Vec<DVec2>> {
        let seen = face.mesh.corners().filter(|corners| corners.iter().all(|&corner| self.holds(corner)));
        let sides: Vec<_> = seen.flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
        let all: FxHashSet<_> = sides.iter().map(|ends| ends.map(position_key)).collect();
        let outer: Vec<_> =
            sides.into_iter().filter(|&[a, b]| !all.contains(&[b, a].map(position_key))).collect();
        let with_middles = |chain: &[DVec3]| {
            let later = chain.windows(2).flat_map(|ends| [ends[0].midpoint(ends[1]), ends[1]]);
            [chain[0]].into_iter().chain(later).map(|point| self.plane.project(point)).collect()
        };
        crate::drafting::join(&outer).chains().map(with_middles).collect()
    }
}

/// Closed loops of edges, each followed by the one that starts nearest to its end.
fn join(edges: Vec<(EntityId, Vec<DVec2>)>) -> Vec<(EntityId, Track)> {
    let tree = BoxTree::new(edges.iter().map(|(_, points)| Bounds::of([points[0].extend(0.0)])));
    let (mut used, mut loops) = (vec![false; edges.len()], Vec::new());
    for first in 0..edges.len() {
        let (mut track, mut next) = (Track::default(), Some(first).filter(|&first| !used[first]));
        if next.is_none() {
            continue;
        }
        while let Some(edge) = next.take() {
            used[edge] = true;
            let points = &edges[edge].1;
            track.extend(points.iter().copied());
            let end = points[points.len() - 1];
            let mut gap = end.distance(edges[first].1[0]);
            tree.cheapest(
                gap,
                |start| start.distance(end.extend(0.0)),
                |other| {
                    if !used[other] {
                        (gap, next) = (end.distance(edges[other].1[0]), Some(other));
                    }
                    gap
                },
            );
        }
        track.close();
        loops.push((edges[first].0, track));
    }
    loops
}
