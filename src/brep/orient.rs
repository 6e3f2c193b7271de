//! Turning shells so that solids face outward and voids inward, and gathering them into bodies.

use glam::DVec3;

use super::model::{Body, Brep, Shell};
use super::table::{FaceId, Id, ShellId};
use crate::geometry::{Bounds, BoxTree};

/// How many surrounding shells are looked at, which bounds the work on a heap of copies.
const MAX_NESTING: usize = 16;
/// An open shell whose openings cancel to this share of its area still has an inside.
const NEARLY_CLOSED: f64 = 1e-3;

/// Triangles that stand for a face, at any tolerance. They are wound as the face's source says.
#[derive(Clone, Copy)]
pub(crate) struct Facets<'m> {
    pub(crate) positions: &'m [DVec3],
    pub(crate) triangles: &'m [[u32; 3]],
}

impl<'m> Facets<'m> {
    fn corners(self) -> impl Iterator<Item = [DVec3; 3]> + 'm {
        self.triangles.iter().map(move |triangle| triangle.map(|index| self.positions[index as usize]))
    }
}

impl Brep<'_> {
    /// Takes facets for each face. A face that has none encloses nothing, and leaves its shell open.
    pub(crate) fn orient(&mut self, facets: &[Facets]) {
        let is_body = |shell: &Shell| {
            let is_sliver =
                shell.closed && shell.faces.iter().all(|face| facets[face.index()].triangles.is_empty());
            !is_sliver && self.faces[shell.faces[0]].twin.is_none()
        };
        let mut is_body: Vec<bool> = self.shells.iter().map(is_body).collect();
        for shell in self.shells.ids() {
            let is_whole =
                self.shells[shell].faces.iter().all(|face| !facets[face.index()].triangles.is_empty());
            self.shells[shell].closed &= is_whole;
            if self.faces_inward(shell, facets) {
                self.turn(shell);
            }
        }
        let around = self.shells_around(facets);
        let is_void = |shell: ShellId| around[shell.index()].len() % 2 == 1;
        let mut bodies: Vec<Body> =
            self.shells.ids().map(|shell| Body { shell, voids: Vec::new() }).collect();
        for shell in self.shells.ids().filter(|&shell| is_void(shell)) {
            let solids = around[shell.index()].iter().filter(|&&outer| !is_void(outer));
            if let Some(outer) = solids.max_by_key(|outer| around[outer.index()].len()) {
                self.turn(shell);
                bodies[outer.index()].voids.push(shell);
                is_body[shell.index()] = false;
            }
        }
        bodies.retain(|body| is_body[body.shell.index()]);
        self.bodies = bodies;
    }

    /// Whether a face now points the other way than its source says.
    pub(crate) fn is_turned(&self, face: FaceId) -> bool {
        self.faces[face].reversed != self.faces[face].source.reversed
    }

    fn turn(&mut self, shell: ShellId) {
        self.shells[shell].faces.iter().for_each(|&face| self.faces[face].reversed ^= true);
    }

    /// By its volume if it is closed or nearly so; else by what most of its area says in the file.
    fn faces_inward(&self, shell: ShellId, facets: &[Facets]) -> bool {
        let (faces, closed) = (&self.shells[shell].faces, self.shells[shell].closed);
        let origin = faces.iter().find_map(|face| facets[face.index()].positions.first());
        let Some(&origin) = origin.filter(|_| closed || faces.len() > 1) else { return false };
        let (mut volume, mut area, mut turned_area, mut opening) = (0.0, 0.0, 0.0, DVec3::ZERO);
        for &face in faces {
            let is_turned = self.is_turned(face);
            for [a, b, c] in facets[face.index()].corners() {
                let normal = (b - a).cross(c - a) * if is_turned { -1.0 } else { 1.0 };
                let size = normal.length();
                (volume, area, opening) = (volume + normal.dot(a - origin), area + size, opening + normal);
                turned_area += if is_turned { size } else { 0.0 };
            }
        }
        if closed || opening.length() < NEARLY_CLOSED * area {
            volume < 0.0
        } else {
            turned_area > area / 2.0
        }
    }

    /// For each shell, the closed ones that it lies inside, if it is closed itself.
    fn shells_around(&self, facets: &[Facets]) -> Vec<Vec<ShellId>> {
        if self.shells.iter().filter(|shell| shell.closed).count() < 2 {
            return vec![Vec::new(); self.shells.len()];
        }
        let facets_of = |shell: ShellId| self.shells[shell].faces.iter().map(|face| facets[face.index()]);
        let bounds_of = |shell: ShellId| match self.shells[shell].closed {
            true => Bounds::of(facets_of(shell).flat_map(|each| each.positions.iter().copied())),
            false => Bounds::EMPTY,
        };
        let boxes: Vec<Bounds> = self.shells.ids().map(bounds_of).collect();
        let tree = BoxTree::new(boxes.iter().copied());
        let around = |inner: ShellId| {
            let (bounds, mut found) = (boxes[inner.index()], Vec::new());
            let margin = bounds.diagonal() * 1e-6;
            tree.touching(&Bounds::of([bounds.min]), |n| {
                if boxes[n].contains(bounds.min - margin) && boxes[n].contains(bounds.max + margin) {
                    found.push(ShellId::new(n));
                }
            });
            // Several points, since a part of an assembly may stick into another.
            let points = || {
                let faces = facets_of(inner).step_by(self.shells[inner].faces.len().div_ceil(4));
                faces.flat_map(|each| each.corners().step_by(each.triangles.len().div_ceil(2)))
            };
            found.truncate(MAX_NESTING);
            found.retain(|&outer| {
                points()
                    .all(|[a, b, c]| encloses(facets_of(outer).flat_map(Facets::corners), (a + b + c) / 3.0))
            });
            found
        };
        self.shells
            .ids()
            .map(|shell| if self.shells[shell].closed { around(shell) } else { Vec::new() })
            .collect()
    }
}

/// Whether a closed surface of triangles lies round `point`, by the parity of a ray's crossings.
pub(crate) fn encloses(triangles: impl Iterator<Item = [DVec3; 3]>, point: DVec3) -> bool {
    const RAY: DVec3 = DVec3::new(0.421_7, 0.778_3, 0.465_2);
    let hit = |corners: &[DVec3; 3]| {
        let [a, b, c] = corners.map(|corner| corner - point);
        let height = a.dot(b.cross(c));
        [a.cross(b), b.cross(c), c.cross(a)].iter().all(|side| side.dot(RAY) * height > 0.0)
    };
    triangles.filter(hit).count() % 2 == 1
}
