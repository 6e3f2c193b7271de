//! A body ready to be measured: its exact faces, with a mesh that says where on them to look.

use glam::{DAffine3, DVec3};
use rayon::prelude::*;

use crate::brep::mass::{Moments, Region};
use crate::geometry::{Bounds, FaceForm, greatest_stretch};
use crate::iges::EntityId;
use crate::mesh::Mesh;

/// However small a body is beside its neighbours, the limit on angles keeps its mesh within this share of its size.
const COARSEST: f64 = 0.01;

#[derive(Clone)]
pub(crate) struct Workpiece {
    pub(crate) faces: Vec<Facing>,
    /// Whether it is a solid.
    pub(crate) closed: bool,
    pub(crate) gaps: Vec<Gap>,
    /// How far the true faces may lie from their meshes.
    pub(crate) slack: f64,
    /// Of the meshes.
    pub(crate) bounds: Bounds,
    /// The point from which moments are taken.
    pub(crate) origin: DVec3,
}

/// One face of a workpiece.
#[derive(Clone)]
pub(crate) struct Facing {
    pub(crate) entity: EntityId,
    pub(crate) mesh: Mesh,
    /// None if only the mesh is known, as for the result of a Boolean operation.
    pub(crate) region: Option<Region>,
    /// The face beyond each of the region's coedges.
    pub(in crate::measure) neighbours: Vec<Option<usize>>,
    pub(in crate::measure) moments: Moments,
}

/// A free edge.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Gap {
    pub(crate) face: EntityId,
    /// The edge's middle, and the box round it.
    pub(crate) place: DVec3,
    pub(super) bounds: Bounds,
    /// The other face whose free edge passes nearest, and at what distance.
    pub(crate) nearest: Option<(EntityId, f64)>,
}

impl Gap {
    /// What to look at: the whole edge, or as little of it as lets a narrow gap be seen.
    pub(crate) fn surroundings(&self) -> Bounds {
        let size = self.bounds.diagonal();
        let reach =
            self.nearest.map(|(_, width)| (10.0 * width).max(size * 1e-3)).filter(|&it| it < size / 4.0);
        reach.map_or(self.bounds, |reach| Bounds::of([self.place]).grown(reach))
    }
}

/// What a face's surface is, and on which side of it the material lies.
#[derive(Debug, Clone, Copy)]
pub(in crate::measure) struct Form {
    pub(in crate::measure) shape: FaceForm,
    /// Whether the outside lies against the shape's own normal, as in a hole or an inside fillet.
    pub(in crate::measure) hollow: bool,
}

impl Workpiece {
    pub(super) fn new(faces: Vec<Facing>, closed: bool, gaps: Vec<Gap>, slack: f64) -> Self {
        let mut new = Self { faces, closed, gaps, slack, bounds: Bounds::EMPTY, origin: DVec3::ZERO };
        new.integrate();
        new.slack = slack.min(new.bounds.diagonal() * COARSEST);
        if !closed {
            new.face_outward();
        }
        // Two sheets that are sewn back to back are closed, and are no solid.
        let Moments { area, volume, .. } = new.moments();
        new.closed &= volume > 1e-9 * area * new.bounds.diagonal();
        new
    }

    fn integrate(&mut self) {
        self.bounds = Bounds::of(self.points());
        let (origin, slack) = (self.bounds.centre(), self.slack);
        self.origin = origin;
        self.faces.par_iter_mut().for_each(|face| {
            face.moments = checked_moments(&face.mesh, &mut face.region, origin, slack);
        });
    }

    /// All the faces of several, which then have no moments, neighbours or gaps.
    pub(super) fn heap(pieces: impl IntoIterator<Item = Self>) -> Self {
        let (bounds, origin) = (Bounds::EMPTY, DVec3::ZERO);
        let mut all = Self { faces: Vec::new(), closed: true, gaps: Vec::new(), slack: 0.0, bounds, origin };
        for piece in pieces {
            (all.closed, all.slack) = (all.closed && piece.closed, all.slack.max(piece.slack));
            all.bounds = all.bounds.union(piece.bounds);
            let alone = |face| Facing { neighbours: Vec::new(), moments: Moments::ZERO, ..face };
            all.faces.extend(piece.faces.into_iter().map(alone));
        }
        all
    }

    pub(crate) fn transform(&mut self, matrix: &DAffine3) {
        if *matrix == DAffine3::IDENTITY {
            return;
        }
        for face in &mut self.faces {
            face.transform(matrix);
            face.moments = face.moments.placed(matrix);
        }
        for gap in &mut self.gaps {
            (gap.place, gap.bounds) = (matrix.transform_point3(gap.place), gap.bounds.transformed(matrix));
            gap.nearest.iter_mut().for_each(|(_, width)| *width *= greatest_stretch(matrix));
        }
        self.slack *= greatest_stretch(matrix);
        (self.bounds, self.origin) = (Bounds::of(self.points()), matrix.transform_point3(self.origin));
        if !scales_evenly(matrix) {
            self.integrate();
        }
    }

    /// An open body may have been given either side as its outside; that of the solid it nearly is, is meant.
    fn face_outward(&mut self) {
        let Moments { area, volume, .. } = self.moments();
        if volume < -1e-6 * area * self.bounds.diagonal() {
            for face in &mut self.faces {
                face.mesh.turn_over();
                face.region.iter_mut().for_each(|region| region.reversed ^= true);
                face.moments = face.moments.turned_over();
            }
        }
    }

    /// About [`Self::origin`]. Only the area means anything unless it is closed.
    pub(crate) fn moments(&self) -> Moments {
        self.faces.iter().map(|face| face.moments).sum()
    }

    /// Whether no value has to be read off a mesh.
    pub(crate) fn is_exact(&self) -> bool {
        self.faces.iter().all(|face| face.region.is_some())
    }

    pub(in crate::measure) fn points(&self) -> impl Iterator<Item = DVec3> + Clone {
        self.faces.iter().flat_map(|face| face.mesh.positions.iter().copied())
    }

    pub(in crate::measure) fn forms(&self) -> Vec<Form> {
        self.faces.par_iter().map(|face| face.form(self.bounds.diagonal())).collect()
    }
}

impl Facing {
    /// Leaves its moments as they were.
    pub(in crate::measure) fn transform(&mut self, matrix: &DAffine3) {
        self.mesh.transform(matrix);
        self.region.iter_mut().for_each(|region| region.transform(matrix));
    }

    fn form(&self, size: f64) -> Form {
        let recognised = self.region.as_ref().and_then(|region| {
            // Parameters run on across the seam of a closed spline, and its own range then holds the face.
            let domain = region.surface.domain();
            let window = [0, 1].map(|axis| {
                let ([low, high], [from, to]) = (domain[axis], region.window[axis]);
                let margin = (to - from) * 1e-2;
                let within = low - margin <= from && to <= high + margin;
                if within { [from.max(low), to.min(high)] } else { [low, high] }
            });
            let found = region.surface.recognise(window, size * 1e-3)?;
            Some(Form { shape: found.form, hollow: found.agrees == region.reversed })
        });
        recognised.unwrap_or(Form { shape: FaceForm::Other, hollow: false })
    }

    /// Points of its boundary; the true ones if it has them.
    pub(in crate::measure) fn rim(&self) -> impl Iterator<Item = DVec3> + Clone {
        let drawn = self.mesh.positions.iter().copied().filter(|_| self.region.is_none());
        self.region.iter().flat_map(Region::rim).chain(drawn)
    }

    /// The middles of up to `count` triangles from all over it, leaving out slivers.
    pub(in crate::measure) fn middles(&self, count: usize) -> Vec<DVec3> {
        let size = |[a, b, c]: [DVec3; 3]| (b - a).cross(c - a).length();
        let least = self.mesh.area() / self.mesh.triangles.len() as f64;
        let large: Vec<_> = self.mesh.corners().filter(|&corners| size(corners) >= least).collect();
        large.iter().step_by(large.len().div_ceil(count).max(1)).map(|&[a, b, c]| (a + b + c) / 3.0).collect()
    }
}

/// Of the region if its area bears out the mesh's. If not, it is dropped for the mesh.
pub(in crate::measure) fn checked_moments(
    mesh: &Mesh,
    region: &mut Option<Region>,
    origin: DVec3,
    slack: f64,
) -> Moments {
    let exact = region.as_ref().map(|region| region.moments(origin)).filter(|exact| {
        let area = mesh.area();
        (exact.area - area).abs() <= 0.01 * area + slack * perimeter(mesh)
    });
    exact.unwrap_or_else(|| {
        *region = None;
        Moments::of_triangles(mesh.corners(), origin)
    })
}

pub(in crate::measure) fn perimeter(mesh: &Mesh) -> f64 {
    let sides = mesh.edges.iter().flat_map(|edge| edge.vertices.windows(2));
    sides.map(|ends| mesh.positions[ends[0] as usize].distance(mesh.positions[ends[1] as usize])).sum()
}

pub(in crate::measure) fn scales_evenly(matrix: &DAffine3) -> bool {
    let gram = matrix.matrix3.transpose() * matrix.matrix3;
    gram.abs_diff_eq(glam::DMat3::IDENTITY * gram.x_axis.x, gram.x_axis.x * 1e-7)
}
