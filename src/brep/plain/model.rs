//! Parts, their bodies and wires, and how they look.

use std::sync::Arc;

use glam::{DAffine3, DVec3};

use super::curve::PlainCurve;
use crate::geometry::{Analytic, NurbsCurve, NurbsSurface, Plane};

/// Parts that place one another. The last is the whole, and each comes after all that it places.
pub(crate) struct PlainModel {
    pub(crate) parts: Vec<PlainPart>,
    /// Points this close are the same point.
    pub(crate) resolution: f64,
}

#[derive(Default)]
pub(crate) struct PlainPart {
    pub(crate) name: String,
    pub(crate) bodies: Vec<PlainBody>,
    pub(crate) wires: Vec<(Wire, Looks)>,
    pub(crate) occurrences: Vec<Occurrence>,
}

/// One placing of a part within another.
pub(crate) struct Occurrence {
    /// Its colour is on the part's faces already.
    pub(crate) looks: Looks,
    pub(crate) part: usize,
    /// Neither scales nor mirrors.
    pub(crate) outer_from_part: DAffine3,
}

/// What belongs to no face.
pub(crate) enum Wire {
    Curve(PlainCurve),
    Point(DVec3),
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Looks {
    /// May be empty.
    pub(crate) name: String,
    /// Red, green and blue in sRGB.
    pub(crate) colour: Option<[u8; 3]>,
    /// The number and name of each layer that it is on.
    pub(crate) layers: Arc<[(i32, String)]>,
}

#[derive(Default)]
pub(crate) struct PlainBody {
    /// May be empty.
    pub(crate) name: String,
    pub(crate) closed: bool,
    pub(crate) vertices: Vec<DVec3>,
    pub(crate) edges: Vec<PlainEdge>,
    /// The outer shell and then the voids. Each faces away from the space that it encloses.
    pub(crate) shells: Vec<Vec<PlainFace>>,
}

pub(crate) struct PlainEdge {
    /// From the first vertex to the second.
    pub(crate) curve: PlainCurve,
    pub(crate) vertices: [usize; 2],
    /// At most one for each of its uses.
    pub(crate) trims: Vec<PlainTrim>,
}

/// An edge in the parameters of one of its faces.
pub(crate) struct PlainTrim {
    /// Counted through all the body's shells.
    pub(crate) face: usize,
    /// Whether it is for the use that runs the edge's way.
    pub(crate) forward: bool,
    /// With u and v as x and y. It keeps step with the edge's curve; a line's parameter is its length.
    pub(crate) curve: NurbsCurve,
}

pub(crate) struct PlainFace {
    pub(crate) surface: PlainSurface,
    /// Whether the face looks against Su × Sv.
    pub(crate) reversed: bool,
    /// With the face on their left, as seen from the side that it looks to.
    pub(crate) loops: Vec<PlainLoop>,
    /// Whether the first loop runs round all the others, as none does on a tube without a seam.
    pub(crate) has_outer_loop: bool,
    /// Whether the file gave a general surface where this is a simple one.
    pub(crate) recognised: bool,
    pub(crate) looks: Looks,
}

pub(crate) enum PlainSurface {
    /// Its axes are unit vectors at right angles.
    Plane(Plane),
    /// Its frame neither scales nor mirrors, and Su × Sv points outward.
    Analytic(Analytic),
    /// Clamped, and used over all its knots.
    Spline(NurbsSurface),
}

pub(crate) enum PlainLoop {
    /// Each with whether the loop runs its way.
    Edges(Vec<(usize, bool)>),
    /// Any point of a closed surface that has no edge at all.
    Vertex(usize),
}

impl PlainBody {
    pub(crate) fn faces(&self) -> impl Iterator<Item = &PlainFace> + Clone {
        self.shells.iter().flatten()
    }
}

impl PlainLoop {
    /// Its edges in order, from its start or backwards from its end.
    pub(crate) fn uses(&self, backwards: bool) -> impl Iterator<Item = (usize, bool)> + '_ {
        let edges = if let Self::Edges(edges) = self { &edges[..] } else { &[] };
        (0..edges.len()).map(move |n| {
            let (edge, forward) = edges[if backwards { edges.len() - 1 - n } else { n }];
            (edge, forward != backwards)
        })
    }
}
