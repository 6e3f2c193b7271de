//! Rays, nearest points and extreme points on a workpiece: found on its mesh, and settled on its true faces.

use std::sync::OnceLock;

use glam::{DVec2, DVec3};

use super::piece::Workpiece;
use super::triangle::{closest_on_triangle, crossing};
use crate::brep::mass::{Contact, Probe};
use crate::geometry::{Bounds, BoxTree};
use crate::measure::least::least;
use crate::mesh::Mesh;

pub(in crate::measure) struct Gauge<'a> {
    pub(in crate::measure) workpiece: &'a Workpiece,
    probes: Vec<OnceLock<Option<Probe<'a>>>>,
    /// Each triangle's face and its number there, with the tree of their boxes.
    triangles: OnceLock<(Vec<[u32; 2]>, BoxTree)>,
}

/// A point of a workpiece.
#[derive(Debug, Clone, Copy)]
pub(in crate::measure) struct Touch {
    pub(in crate::measure) face: usize,
    pub(in crate::measure) point: DVec3,
    /// Outward, of unit length.
    pub(in crate::measure) normal: DVec3,
    /// From where it was looked for.
    pub(in crate::measure) distance: f64,
}

fn normal_of([a, b, c]: [DVec3; 3]) -> DVec3 {
    (b - a).cross(c - a).normalize_or_zero()
}

impl<'a> Gauge<'a> {
    pub(in crate::measure) fn new(workpiece: &'a Workpiece) -> Self {
        let probes = workpiece.faces.iter().map(|_| OnceLock::new()).collect();
        Self { workpiece, probes, triangles: OnceLock::new() }
    }

    pub(in crate::measure) fn probe(&self, face: usize) -> Option<&Probe<'a>> {
        self.probes[face].get_or_init(|| self.workpiece.faces[face].region.as_ref().map(Probe::new)).as_ref()
    }

    fn corners(&self, [face, triangle]: [u32; 2]) -> [DVec3; 3] {
        let mesh = &self.workpiece.faces[face as usize].mesh;
        mesh.triangles[triangle as usize].map(|corner| mesh.positions[corner as usize])
    }

    fn triangles(&self) -> &(Vec<[u32; 2]>, BoxTree) {
        self.triangles.get_or_init(|| {
            let counts = self.workpiece.faces.iter().map(|face| face.mesh.triangles.len() as u32).zip(0..);
            let all: Vec<_> = counts.flat_map(|(count, face)| (0..count).map(move |n| [face, n])).collect();
            let tree = BoxTree::new(all.iter().map(|&each| Bounds::of(self.corners(each))));
            (all, tree)
        })
    }

    /// The first triangle that `counts` on the line along the unit vector `direction`, between two distances.
    pub(in crate::measure) fn cast(
        &self,
        origin: DVec3,
        direction: DVec3,
        [from, to]: [f64; 2],
        counts: impl Fn(&Touch) -> bool,
    ) -> Option<Touch> {
        let (triangles, tree) = self.triangles();
        // Never infinite, since a ray may lie in the side of a box.
        let inverse = direction.map(|each| each.recip().clamp(-1e100, 1e100));
        let margin = self.workpiece.slack * 1e-6;
        let entry = |bounds: &Bounds| {
            let [a, b] = [bounds.min - margin, bounds.max + margin].map(|corner| (corner - origin) * inverse);
            let (enters, leaves) = (a.min(b).max_element().max(from), a.max(b).min_element());
            if enters <= leaves { enters } else { f64::INFINITY }
        };
        let mut first: Option<Touch> = None;
        tree.cheapest(to, entry, |n| {
            let (corners, limit) = (self.corners(triangles[n]), first.map_or(to, |touch| touch.distance));
            let distance = crossing(origin, direction, corners).filter(|at| (from..limit).contains(at));
            let touch = distance.map(|distance| Touch {
                face: triangles[n][0] as usize,
                point: origin + direction * distance,
                normal: normal_of(corners),
                distance,
            });
            first = touch.filter(&counts).or(first);
            first.map_or(to, |touch| touch.distance)
        });
        first
    }

    /// The nearest point of each face's mesh that comes within `margin` of the nearest of all; nearest first.
    fn near_meshes(&self, target: DVec3, margin: f64) -> Vec<Touch> {
        let ((triangles, tree), mut found) = (self.triangles(), Vec::<Touch>::new());
        let mut limit = f64::INFINITY;
        let visit = |n: usize| {
            let (face, corners) = (triangles[n][0] as usize, self.corners(triangles[n]));
            let point = closest_on_triangle(target, corners);
            let distance = point.distance(target);
            if distance <= limit {
                let touch = Touch { face, point, normal: normal_of(corners), distance };
                match found.iter_mut().find(|other| other.face == face) {
                    Some(other) if distance < other.distance => *other = touch,
                    Some(_) => {}
                    None => found.push(touch),
                }
            }
            limit = limit.min(distance + margin);
            limit
        };
        tree.cheapest(f64::INFINITY, |bounds| bounds.distance(target), visit);
        found.retain(|touch| touch.distance <= limit);
        found.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        found
    }

    pub(in crate::measure) fn roughly_closest(&self, target: DVec3) -> Option<Touch> {
        self.near_meshes(target, 0.0).first().copied()
    }

    /// The nearest point of the true faces. On an edge, it has the normal that best tells inside from outside.
    pub(in crate::measure) fn closest(&self, target: DVec3) -> Option<Touch> {
        let (slack, mut best) = (self.workpiece.slack, None::<Touch>);
        for rough in self.near_meshes(target, 2.0 * slack) {
            if best.is_some_and(|best| best.distance < (rough.distance - slack).max(slack * 1e-5)) {
                break;
            }
            let touch = self.probe(rough.face).map_or(rough, |probe| {
                let Contact { point, normal, .. } = probe.closest(target, rough.point);
                Touch { point, normal, distance: point.distance(target), ..rough }
            });
            let cost = |it: &Touch| it.distance - 1e-4 * (target - it.point).dot(it.normal).abs();
            best = best.filter(|best| cost(best) <= cost(&touch)).or(Some(touch));
        }
        best
    }

    /// The point of a true face nearest to a point of its mesh, which has this `normal`.
    pub(in crate::measure) fn settle(&self, face: usize, point: DVec3, normal: DVec3) -> Contact {
        let drawn = Contact { point, normal, uv: DVec2::ZERO };
        self.probe(face).map_or(drawn, |probe| probe.closest(point, point))
    }

    /// The true point that lies furthest along the unit vector `direction`.
    pub(in crate::measure) fn furthest(&self, direction: DVec3) -> DVec3 {
        let (Workpiece { faces, slack, origin, .. }, height) =
            (self.workpiece, |it: DVec3| it.dot(direction));
        let tops: Vec<f64> = (faces.iter().map(|face| &face.mesh.positions))
            .map(|points| points.iter().copied().map(height).fold(f64::NEG_INFINITY, f64::max))
            .collect();
        let level = tops.iter().copied().fold(f64::NEG_INFINITY, f64::max) - 2.0 * slack;
        let of_face = |face: usize| furthest_on(&faces[face].mesh, self.probe(face), direction);
        let candidates = (0..faces.len()).filter(|&face| tops[face] >= level).filter_map(of_face);
        candidates.max_by(|&a, &b| height(a).total_cmp(&height(b))).unwrap_or(*origin)
    }
}

/// The point of one face that lies furthest along the unit vector `direction`; of its mesh, if it has no probe.
pub(in crate::measure) fn furthest_on(mesh: &Mesh, probe: Option<&Probe>, direction: DVec3) -> Option<DVec3> {
    let drawn = || least(mesh.positions.iter().copied(), |point| -point.dot(direction));
    let Some(probe) = probe else { return drawn() };
    // A triangle's middle, since a search cannot leave a pole.
    let middle = least(mesh.corners().map(|[a, b, c]| (a + b + c) / 3.0), |point| -point.dot(direction));
    Some(probe.furthest(direction, middle.or_else(drawn)?))
}
