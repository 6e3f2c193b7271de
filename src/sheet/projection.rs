//! From the model to a picture plane, and the volume that the picture shows.

use glam::{DAffine3, DMat4, DVec3, DVec4};

use crate::geometry::Bounds;
use crate::mesh::Polylines;

/// What is nearer to the eye than this share of the picture plane's distance is cut off.
const NEAREST: f64 = 1e-3;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Projection {
    /// The viewer looks along -Z, with Y up.
    pub(crate) view_from_model: DAffine3,
    /// In view space; a side may be infinite. In perspective, X and Y bound the picture instead.
    pub(crate) volume: Bounds,
    pub(crate) perspective: Option<Perspective>,
    /// One more plane that clips, at any angle; in view space, as for [`Clipper`].
    pub(crate) section: Option<DVec4>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Perspective {
    /// In view space.
    pub(crate) eye: DVec3,
    /// The Z of the picture plane, which is less than the eye's.
    pub(crate) plane: f64,
}

/// Half spaces, each of the points `p` with `plane.dot(p.extend(1)) >= 0`.
pub(super) struct Clipper {
    pub(super) planes: Vec<DVec4>,
    /// How far outside a point may be and still count as on the plane.
    pub(super) slack: f64,
}

impl Projection {
    /// With no clipping.
    pub(crate) fn parallel(view_from_model: DAffine3) -> Self {
        let volume = Bounds { min: DVec3::NEG_INFINITY, max: DVec3::INFINITY };
        Self { view_from_model, volume, perspective: None, section: None }
    }

    /// Keeps only the points of the model with `plane.dot(point.extend(1)) >= 0`.
    pub(crate) fn cut_by(self, plane: DVec4) -> Self {
        let plane = DMat4::from(self.view_from_model.inverse()).transpose() * plane;
        Self { section: Some(plane / plane.truncate().length()).filter(|plane| plane.is_finite()), ..self }
    }

    /// The sides of the volume in model space; a point is inside if `plane.dot(point.extend(1)) >= 0`.
    pub(crate) fn clip_planes(&self) -> Vec<DVec4> {
        let to_model = DMat4::from(self.view_from_model).transpose();
        self.sides().into_iter().map(|plane| to_model * plane).collect()
    }

    /// The sides of the volume in view space, with unit normals.
    pub(super) fn sides(&self) -> Vec<DVec4> {
        let mut planes = Vec::new();
        for (limits, inward) in [(self.volume.min, 1.0), (self.volume.max, -1.0)] {
            for axis in (0..3).filter(|&axis| limits[axis].is_finite()) {
                let (mut normal, mut through) = (DVec3::AXES[axis], DVec3::AXES[axis] * limits[axis]);
                if let Some(Perspective { eye, plane }) = self.perspective.filter(|_| axis < 2) {
                    normal = (normal * (eye.z - plane) + DVec3::Z * (limits[axis] - eye[axis])).normalize();
                    through = eye;
                }
                planes.push(normal.extend(-normal.dot(through)) * inward);
            }
        }
        planes.extend(
            self.perspective.map(|it| DVec3::NEG_Z.extend(it.eye.z - NEAREST * (it.eye.z - it.plane))),
        );
        planes.extend(self.section);
        planes
    }

    /// A point of view space in the picture. Z grows towards the viewer, and planes stay planes.
    pub(super) fn project(&self, point: DVec3) -> DVec3 {
        let Some(Perspective { eye, plane }) = self.perspective else { return point };
        let shrink = (eye.z - plane) / (eye.z - point.z);
        (eye + (point - eye) * shrink).with_z((eye.z - plane) * shrink)
    }

    /// How much projected depth one unit of true depth makes, at the projected depth `z`.
    pub(super) fn depth_rate(&self, z: f64) -> f64 {
        self.perspective.map_or(1.0, |it| (z / (it.eye.z - it.plane)).powi(2))
    }

    /// From a point of view space to the viewer.
    pub(super) fn towards_viewer(&self, point: DVec3) -> DVec3 {
        self.perspective.map_or(DVec3::Z, |it| it.eye - point)
    }
}

pub(super) fn height(plane: DVec4, point: DVec3) -> f64 {
    plane.dot(point.extend(1.0))
}

/// Where the segment from a point inside to one outside meets the plane.
pub(super) fn crossing(plane: DVec4, inside: DVec3, outside: DVec3) -> DVec3 {
    let (above, below) = (height(plane, inside), height(plane, outside));
    inside + (outside - inside) * (above / (above - below)).max(0.0)
}

impl Clipper {
    pub(super) fn keeps(&self, plane: DVec4, point: DVec3) -> bool {
        height(plane, point) >= -self.slack
    }

    pub(super) fn contains(&self, point: DVec3) -> bool {
        self.planes.iter().all(|&plane| self.keeps(plane, point))
    }

    pub(super) fn lines(&self, lines: Polylines) -> Polylines {
        if lines.points().iter().all(|&point| self.contains(point)) {
            return lines;
        }
        let mut kept = Polylines::default();
        let mut open = Vec::new();
        for chain in lines.chains() {
            for [from, to] in chain.windows(2).filter_map(|pair| self.segment([pair[0], pair[1]])) {
                if open.last() != Some(&from) {
                    kept.push(open.drain(..));
                    open.push(from);
                }
                open.push(to);
            }
            kept.push(open.drain(..));
        }
        kept
    }

    fn segment(&self, ends: [DVec3; 2]) -> Option<[DVec3; 2]> {
        self.planes.iter().try_fold(ends, |[a, b], &plane| {
            match (self.keeps(plane, a), self.keeps(plane, b)) {
                (true, true) => Some([a, b]),
                (true, false) => Some([a, crossing(plane, a, b)]).filter(|[a, b]| a != b),
                (false, true) => Some([crossing(plane, b, a), b]).filter(|[a, b]| a != b),
                (false, false) => None,
            }
        })
    }

    /// Gives `emit` the triangles that make up what is left of one.
    pub(super) fn triangle(&self, corners: [DVec3; 3], mut emit: impl FnMut([DVec3; 3])) {
        if corners.iter().all(|&corner| self.contains(corner)) {
            return emit(corners);
        }
        let mut polygon = corners.to_vec();
        for &plane in &self.planes {
            let mut kept = Vec::new();
            for (&a, &b) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
                match (self.keeps(plane, a), self.keeps(plane, b)) {
                    (true, true) => kept.push(a),
                    (true, false) => kept.extend([a, crossing(plane, a, b)]),
                    (false, true) => kept.push(crossing(plane, b, a)),
                    (false, false) => {}
                }
            }
            polygon = kept;
        }
        (2..polygon.len()).for_each(|corner| emit([polygon[0], polygon[corner - 1], polygon[corner]]));
    }
}
