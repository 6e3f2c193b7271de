//! Vertices, edges, faces and wires: numbered first, and spelled later on all cores.

use std::f64::consts::TAU;
use std::io::{self, Write};

use glam::DVec3;
use rayon::prelude::*;

use super::geometry::{Geometry, curve_size, surface_size, trim_size};
use super::syntax::{DERIVED, List, Ref, Text, Typed, UNNAMED, Word};
use crate::brep::{PlainBody, PlainCurve, PlainEdge, PlainFace, PlainLoop, Wire};
use crate::progress::Progress;

/// About how many instances a thread spells at a time, and how many such batches are held in memory.
const BATCH: usize = 2000;
const BATCHES_AT_ONCE: usize = 64;

#[derive(Default)]
pub(super) struct Bulk<'m> {
    pieces: Vec<Piece<'m>>,
}

struct Piece<'m> {
    shape: Shape<'m>,
    /// Of the instances that only it uses.
    first: Ref,
    size: usize,
}

enum Shape<'m> {
    Vertex(DVec3, Ref),
    /// With the surface under each of its trims.
    Edge(&'m PlainEdge, Ref, Numbers, [Ref; 2]),
    Face(&'m PlainFace, Numbers),
    Wire(&'m Wire, &'m str),
}

/// Those of a body's first vertex and first edge, which the others follow, and of the context of its trims.
#[derive(Clone, Copy)]
struct Numbers {
    vertices: usize,
    edges: usize,
    parameter_space: Ref,
}

impl<'m> Bulk<'m> {
    /// Gives the last of its numbers, which is that of a face or wire itself.
    fn add(&mut self, text: &mut Text, shape: Shape<'m>, size: usize) -> Ref {
        let first = text.reserve(size);
        self.pieces.push(Piece { shape, first, size });
        Ref(first.0 + size - 1)
    }

    /// Gives the faces of each shell.
    pub(super) fn body(
        &mut self,
        text: &mut Text,
        body: &'m PlainBody,
        parameter_space: Ref,
    ) -> Vec<Vec<Ref>> {
        let numbers = Numbers {
            vertices: text.reserve(body.vertices.len()).0,
            edges: text.reserve(body.edges.len()).0,
            parameter_space,
        };
        for (&vertex, id) in body.vertices.iter().zip(numbers.vertices..) {
            self.add(text, Shape::Vertex(vertex, Ref(id)), 1);
        }
        let mut surfaces = Vec::new();
        let mut face = |face: &'m PlainFace| {
            let loops: usize = face.loops.iter().map(|each| each.uses(false).count() + 2).sum();
            let id = self.add(text, Shape::Face(face, numbers), surface_size(&face.surface) + loops + 1);
            surfaces.push(Ref(id.0 - loops - 1));
            id
        };
        let faces = body.shells.iter().map(|shell| shell.iter().map(&mut face).collect()).collect();
        for (edge, id) in body.edges.iter().zip(numbers.edges..) {
            let under = [0, 1].map(|n| edge.trims.get(n).map_or(Ref(0), |trim| surfaces[trim.face]));
            let trims: usize = edge.trims.iter().map(|trim| trim_size(&trim.curve)).sum();
            let size = curve_size(&edge.curve) + trims + usize::from(trims > 0);
            self.add(text, Shape::Edge(edge, Ref(id), numbers, under), size);
        }
        faces
    }

    pub(super) fn wire(&mut self, text: &mut Text, wire: &'m Wire, name: &'m str) -> Ref {
        let size = match wire {
            Wire::Point(_) => 1,
            Wire::Curve(curve @ PlainCurve::Spline(_)) => curve_size(curve),
            Wire::Curve(curve) => curve_size(curve) + 3,
        };
        self.add(text, Shape::Wire(wire, name), size)
    }

    pub(super) fn write(&self, scale: f64, out: &mut dyn Write, progress: &Progress) -> io::Result<()> {
        let batches: Vec<&[Piece]> =
            self.pieces.chunk_by(|a, b| a.first.0 / BATCH == b.first.0 / BATCH).collect();
        progress.begin("Writing", batches.len());
        let spell = |batch: &&[Piece]| {
            let mut text = Text::new();
            for Piece { shape, first, size } in *batch {
                let used = text.from(*first, |text| shape.spell(&mut Geometry { text, scale }));
                debug_assert_eq!(used, *size);
            }
            text
        };
        for some in batches.chunks(BATCHES_AT_ONCE) {
            progress.check().map_err(io::Error::other)?;
            let texts: Vec<Text> = some.par_iter().map(spell).collect();
            texts.iter().try_for_each(|text| out.write_all(text.bytes()))?;
            progress.advance(some.len());
        }
        Ok(())
    }
}

impl Shape<'_> {
    fn spell(&self, geometry: &mut Geometry) {
        match *self {
            Self::Vertex(point, id) => {
                let point = geometry.point(point);
                geometry.text.put(id, "VERTEX_POINT", (UNNAMED, point));
            }
            Self::Edge(edge, id, numbers, surfaces) => {
                let [start, end] = edge.vertices.map(|vertex| Ref(numbers.vertices + vertex));
                let curve = edge_curve(geometry, edge, surfaces, numbers.parameter_space);
                geometry.text.put(id, "EDGE_CURVE", (UNNAMED, start, end, curve, true));
            }
            Self::Face(face, numbers) => {
                let surface = geometry.surface(&face.surface);
                let bounds = face.loops.iter().enumerate();
                let bounds = bounds
                    .map(|(n, each)| bound(geometry.text, each, n == 0 && face.has_outer_loop, numbers));
                let bounds: Vec<Ref> = bounds.collect();
                geometry
                    .text
                    .add("ADVANCED_FACE", (&*face.looks.name, List(bounds), surface, !face.reversed));
            }
            Self::Wire(Wire::Point(point), name) => {
                geometry.text.add("CARTESIAN_POINT", (name, *point * geometry.scale));
            }
            Self::Wire(Wire::Curve(curve), name) => free_curve(geometry, curve, name),
        }
    }
}

fn edge_curve(geometry: &mut Geometry, edge: &PlainEdge, surfaces: [Ref; 2], space: Ref) -> Ref {
    let curve = geometry.curve(&edge.curve, "");
    let stretch = if matches!(edge.curve, PlainCurve::Line(_)) { geometry.scale } else { 1.0 };
    let trims = edge
        .trims
        .iter()
        .zip(surfaces)
        .map(|(trim, surface)| geometry.trim(&trim.curve, stretch, surface, space));
    let trims: Vec<Ref> = trims.collect();
    if trims.is_empty() {
        return curve;
    }
    let kind = if surfaces[0] == surfaces[1] { "SEAM_CURVE" } else { "SURFACE_CURVE" };
    geometry.text.add(kind, (UNNAMED, curve, List(trims), Word(".CURVE_3D.")))
}

fn bound(text: &mut Text, boundary: &PlainLoop, is_outer: bool, numbers: Numbers) -> Ref {
    let id = match boundary {
        PlainLoop::Vertex(vertex) => text.add("VERTEX_LOOP", (UNNAMED, Ref(numbers.vertices + vertex))),
        PlainLoop::Edges(uses) => {
            let first = text.reserve(0).0;
            for &(edge, forward) in uses {
                text.add("ORIENTED_EDGE", (UNNAMED, DERIVED, DERIVED, Ref(numbers.edges + edge), forward));
            }
            text.add("EDGE_LOOP", (UNNAMED, List((first..first + uses.len()).map(Ref))))
        }
    };
    text.add(if is_outer { "FACE_OUTER_BOUND" } else { "FACE_BOUND" }, (UNNAMED, id, true))
}

/// Lines and circles have no ends of their own.
fn free_curve(geometry: &mut Geometry, curve: &PlainCurve, name: &str) {
    let (ends, parameters) = match curve {
        PlainCurve::Spline(_) => {
            geometry.curve(curve, name);
            return;
        }
        PlainCurve::Line([start, end]) => ([*start, *end], [0.0, start.distance(*end) * geometry.scale]),
        PlainCurve::Arc(arc) => {
            let turns = (arc.range[0] / TAU).floor() * TAU;
            (arc.range.map(|t| arc.point_and_derivative(t).0), arc.range.map(|t| t - turns))
        }
    };
    let basis = geometry.curve(curve, "");
    let [from, to] = [0, 1].map(|n| (geometry.point(ends[n]), Typed("PARAMETER_VALUE", (parameters[n],))));
    geometry.text.add("TRIMMED_CURVE", (name, basis, from, to, true, Word(".PARAMETER.")));
}
