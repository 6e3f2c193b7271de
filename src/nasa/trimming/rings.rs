//! A face's loops as unbroken paths in its surface's own parameters, each with its model-space curve.

use glam::{DAffine3, DMat3, DVec2, DVec3};

use super::paths;
use crate::brep::{self, Brep, CoedgeId, LoopId, Trace};
use crate::geometry::{Bounds, Chart, Span, Surface, steps};

/// Why a face cannot be converted.
pub(in crate::nasa) type Fault = &'static str;

#[derive(Debug, Clone)]
pub(super) struct Edge {
    pub(super) path: Span,
    /// None where the file has no curve that matches the path.
    pub(super) model: Option<Span>,
}

pub(super) type Ring = Vec<Edge>;

pub(super) struct Unfolding<'a> {
    pub(super) chart: &'a Chart<'a>,
    /// Of the face.
    pub(super) size: f64,
    /// Points closer than this coincide.
    pub(super) gap: f64,
    pub(super) tolerance: f64,
    /// The greatest error of a projection so far.
    pub(super) error: f64,
}

impl Edge {
    pub(super) fn straight(from: DVec2, to: DVec2) -> Self {
        Self { path: paths::line(from, to), model: None }
    }

    pub(super) fn start(&self) -> DVec2 {
        self.path.start().truncate()
    }

    pub(super) fn end(&self) -> DVec2 {
        self.path.end().truncate()
    }

    pub(super) fn shift(&mut self, by: DVec2) {
        self.path.curve.transform(&DAffine3::from_translation(by.extend(0.0)));
    }
}

impl Unfolding<'_> {
    /// The rings, of which the outer ones come first, and how many those are.
    pub(super) fn rings(&mut self, brep: &Brep, face: &brep::Face) -> Result<(Vec<Ring>, usize), Fault> {
        let (mut loops, holes): (Vec<LoopId>, Vec<LoopId>) =
            face.loops.iter().partition(|&each| brep.loops[each].hole_in.is_none());
        if loops.is_empty() {
            return Err(if face.source.surface.is_bounded() {
                "its boundary has no length"
            } else {
                "it has no bounds"
            });
        }
        if let Some(axis) = face.wraps {
            // Of the two that go round the surface, the one with the face above it comes first.
            loops.sort_by_key(|&each| (brep.loops[each].winding[axis] > 0.0) != (axis == 0));
            if loops.len() == 1 {
                return Err("it has no bounds");
            }
        }
        let outer_count = loops.len();
        let ring =
            |each: LoopId| brep.loops[each].coedges.iter().map(|coedge| self.edge(brep, coedge)).collect();
        let rings: Option<Vec<Ring>> = loops.into_iter().chain(holes).map(ring).collect();
        Ok((rings.ok_or("a trimming curve could not be followed")?, outer_count))
    }

    fn edge(&mut self, brep: &Brep, coedge: CoedgeId) -> Option<Edge> {
        let (side, model) = (&brep.coedges[coedge].side, brep.model_span(coedge));
        let (start, end, middle) = (side.start(), side.end(), brep.support(coedge).middle(side).0);
        let (path, shift) = match side.trace {
            Trace::Parameter(curve) => {
                let curve = curve.clone().transformed(&DAffine3::from_scale(DVec3::ONE - DVec3::Z));
                let shift = middle.uv - curve.point(middle.t).truncate();
                (Span { curve, from: start.t, to: end.t }, shift)
            }
            Trace::Model(_) => {
                let (path, error) = paths::project(self.chart, model.as_ref()?, self.gap, self.tolerance)?;
                let found = path.middle().truncate();
                self.error = self.error.max(error);
                (path, self.chart.unwrap(found, middle.uv) - found)
            }
            Trace::Straight | Trace::Chord => (paths::line(start.uv, end.uv), DVec2::ZERO),
        };
        let mut edge = Edge { path, model };
        edge.shift(shift);
        if let Surface::Plane(plane) = self.chart.surface {
            let lift = DAffine3::from_mat3_translation(
                DMat3::from_cols(plane.x, plane.y, DVec3::ZERO),
                plane.origin,
            );
            edge.model.get_or_insert_with(|| Span {
                curve: edge.path.curve.clone().transformed(&lift),
                ..edge.path
            });
        }
        Some(edge)
    }

    fn image_bounds(&self, path: &Span) -> Bounds {
        Bounds::of(steps(path.from, path.to, 7).map(|t| self.chart.point(path.curve.point(t).truncate())))
    }

    /// Whether an edge has no length in model space, as along a pole.
    pub(super) fn is_point(&self, edge: &Edge) -> bool {
        let bounds = self.image_bounds(&edge.path);
        let is_at_pole = self.chart.pole_at(bounds.centre(), self.gap).is_some();
        bounds.diagonal() <= if is_at_pole { self.gap } else { self.size * 1e-9 }
    }
}
