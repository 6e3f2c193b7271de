//! A surface with the loops that trim it.

use std::sync::Arc;

use glam::{DAffine3, DVec3};

use super::{Bounds, Curve, Span, Surface};

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Face {
    /// Shared, since many faces may be cut from one large surface.
    pub(crate) surface: Arc<Surface>,
    /// The region inside an odd number of loops is kept.
    pub(crate) loops: Vec<Loop>,
    /// Whether the edge of the surface's domain counts as one more loop.
    pub(crate) whole_domain: bool,
    /// Whether the loops are known to have the material on their left, seen against Su × Sv.
    pub(crate) directed: bool,
    /// Whether the outside lies against Su × Sv.
    pub(crate) reversed: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Loop {
    pub(crate) trims: Vec<Trim>,
    /// Which curves to believe when the two kinds disagree and both make sense.
    pub(crate) preferred: TrimSpace,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum TrimSpace {
    Parameter,
    Model,
}

/// One stretch of a loop, told in either space or both. Both chains run in the loop's direction.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Trim {
    pub(crate) model: Vec<Span>,
    /// With u and v as x and y.
    pub(crate) parameter: Vec<Span>,
    /// Where a B-rep says that it starts and ends.
    pub(crate) vertices: Option<[DVec3; 2]>,
    pub(crate) edge: Option<StatedEdge>,
}

/// The edge of a B-rep that a trim follows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct StatedEdge {
    /// The number of the entity that lists it, and its place there. The same for every trim that follows it.
    pub(crate) name: [u32; 2],
    /// Whether the trim runs the way the edge does.
    pub(crate) forward: bool,
}

impl Loop {
    /// A loop that is known only in model space.
    pub(crate) fn of_model_curve(curve: Curve) -> Self {
        Self {
            trims: vec![Trim { model: curve.into_spans(), ..Trim::default() }],
            preferred: TrimSpace::Model,
        }
    }
}

impl Face {
    pub(crate) fn untrimmed(surface: impl Into<Arc<Surface>>) -> Self {
        Self {
            surface: surface.into(),
            loops: Vec::new(),
            whole_domain: true,
            directed: false,
            reversed: false,
        }
    }

    pub(crate) fn trimmed(surface: impl Into<Arc<Surface>>, loops: Vec<Loop>) -> Self {
        Self { loops, whole_domain: false, ..Self::untrimmed(surface) }
    }

    /// Whether it comes from a B-rep, whose writer knew what the face is joined to.
    pub(crate) fn has_stated_edges(&self) -> bool {
        self.loops.iter().flat_map(|each| &each.trims).any(|trim| trim.edge.is_some())
    }

    /// Moves the face, keeping its outside outside under a mirror.
    pub(crate) fn transform(&mut self, matrix: &DAffine3) {
        if *matrix == DAffine3::IDENTITY {
            return;
        }
        Arc::make_mut(&mut self.surface).transform(matrix);
        self.reversed ^= matrix.matrix3.determinant() < 0.0;
        for trim in self.loops.iter_mut().flat_map(|each| &mut each.trims) {
            trim.model.iter_mut().for_each(|span| span.curve.transform(matrix));
            trim.vertices = trim.vertices.map(|ends| ends.map(|end| matrix.transform_point3(end)));
        }
    }

    /// A box round some points of its outline: quick, and often too small.
    pub(crate) fn rough_bounds(&self) -> Bounds {
        let mut bounds = if self.whole_domain { self.surface.rough_bounds() } else { Bounds::EMPTY };
        for trim in self.loops.iter().flat_map(|each| &each.trims) {
            bounds = trim.model.iter().map(Span::rough_bounds).fold(bounds, Bounds::union);
            if trim.model.is_empty() {
                let marks = trim.parameter.iter().flat_map(|span| [span.start(), span.middle()]);
                bounds = marks.map(|uv| self.surface.point(uv.truncate())).fold(bounds, Bounds::with);
            }
        }
        if bounds.diagonal() > 0.0 { bounds } else { self.surface.rough_bounds() }
    }
}
