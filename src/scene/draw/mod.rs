//! The shapes of each leaf of an assembly.

mod drafting;
mod elements;
mod faces;
mod read_face;
mod wires;

use std::sync::{Arc, OnceLock};

use glam::DAffine3;

pub(super) use faces::Sewn;
pub(super) use read_face::{ReadFace, bodies_of, face_findings, told_of};

use super::marks::MarkLooks;
use super::{ItemKind, Legend, Shape};
use crate::assembly::{Leaf, MAX_MAGNITUDE, Role};
use crate::drafting::annotation::Allowance;
use crate::geometry::{Bounds, SolidStep, greatest_stretch};
use crate::iges::{Code, Document, Finding};
use crate::mesh::{Mesher, PointBudget, Tolerance};
use crate::progress::{Cancelled, Progress};
use crate::shapes::Shapes;

/// What one leaf draws, in its part's space.
#[derive(Debug, Clone, Default)]
pub(super) struct Drawn {
    pub(super) pieces: Vec<Piece>,
    pub(super) findings: Vec<Finding>,
    pub(super) bounds: Bounds,
    pub(super) sewn: Option<Sewn>,
}

#[derive(Debug, Clone)]
pub(super) struct Piece {
    pub(super) kind: ItemKind,
    pub(super) shape: Shape,
    pub(super) looks: Option<Box<MarkLooks>>,
    /// Whether the shape already is the dashes of a font that the file defines.
    pub(super) is_dashed: bool,
}

/// A leaf on its way to being drawn.
pub(super) enum Slot {
    Done(Drawn),
    /// Read already, for its size.
    Face(Box<ReadFace>),
    /// Not read yet, or cheaper to read again than to keep.
    Due,
}

/// Reads the geometry of one document.
pub(super) struct LeafReader<'a> {
    doc: &'a Document,
    shapes: Shapes<'a>,
    elements: OnceLock<elements::Elements>,
    allowance: Allowance,
}

/// How to draw the leaves of one figure.
#[derive(Clone, Copy)]
pub(super) struct Painter<'a> {
    pub(super) source: &'a LeafReader<'a>,
    pub(super) tolerance: Tolerance,
    /// The share of its own size that each body and curve is held to as well.
    pub(super) own_share: Option<f64>,
    /// The box that endless things are cut to.
    pub(super) extent: Bounds,
    /// For free curves, which may be held to less.
    pub(super) curve_chord: f64,
    pub(super) keep_line_fonts: bool,
    pub(super) budget: &'a PointBudget,
    pub(super) progress: &'a Progress,
}

impl Piece {
    pub(super) fn new(kind: ItemKind, shape: Shape) -> Self {
        Self { kind, shape, looks: None, is_dashed: false }
    }
}

impl Drawn {
    fn new(pieces: Vec<Piece>, findings: Vec<Finding>, leaf: &Leaf) -> Self {
        let points = || pieces.iter().flat_map(|piece| piece.shape.points()).copied();
        let bounds = Bounds::of(points());
        if is_within_reach(&bounds) && !points().any(|point| point.is_nan()) {
            return Self { pieces, findings, bounds, sewn: None };
        }
        Self::failed(out_of_reach(leaf), leaf)
    }

    fn failed(fault: Finding, leaf: &Leaf) -> Self {
        Self { findings: vec![told_of(leaf, fault, "it is not drawn: ")], ..Self::default() }
    }
}

fn is_within_reach(bounds: &Bounds) -> bool {
    bounds.is_empty() || bounds.min.abs().max(bounds.max.abs()).max_element() <= MAX_MAGNITUDE
}

fn out_of_reach(leaf: &Leaf) -> Finding {
    Finding::new(Code::UnusableGeometry, format!("its coordinates pass the limit of {MAX_MAGNITUDE:e}"))
        .on(leaf.entity)
}

impl<'a> LeafReader<'a> {
    pub(super) fn new(doc: &'a Document) -> Self {
        Self { doc, shapes: Shapes::new(doc), elements: OnceLock::new(), allowance: Allowance::default() }
    }

    /// Reads a leaf far enough to know about how large it is.
    pub(super) fn survey(&self, leaf: &Leaf) -> (Slot, Bounds) {
        let failed = |fault| (Slot::Done(Drawn::failed(fault, leaf)), Bounds::EMPTY);
        let found = match leaf.role {
            Role::Face { .. } => ReadFace::new(&self.shapes, leaf).map(|face| {
                let bounds = face.bounds;
                (Slot::Face(Box::new(face)), bounds)
            }),
            Role::Solid => self.shapes.reader().solid(leaf.entity).map(|(steps, own)| {
                (Slot::Due, SolidStep::rough_bounds(&steps).transformed(&(leaf.matrix() * own)))
            }),
            Role::Element => self.element_bounds(leaf).map(|bounds| (Slot::Due, bounds)),
            Role::Curve | Role::Points => {
                self.wire_bounds(leaf).map(|bounds| (Slot::Due, bounds.transformed(&leaf.matrix())))
            }
            Role::Endless => Ok((Slot::Due, Bounds::EMPTY)),
            Role::Annotation | Role::Attached => Ok(self.survey_annotation(leaf)),
        };
        match found {
            Ok((_, bounds)) if !is_within_reach(&bounds) => failed(out_of_reach(leaf)),
            Ok(found) => found,
            Err(fault) => failed(fault),
        }
    }

    /// The scale of the results on the document's finite elements.
    pub(super) fn legend(&self) -> Option<Legend> {
        self.elements.get()?.legend()
    }
}

impl Painter<'_> {
    /// Any leaf but a face, which is drawn with its neighbours.
    pub(super) fn draw(&self, leaf: &Leaf) -> Result<Drawn, Cancelled> {
        let mut reader = self.source.shapes.reader();
        let pieces = match leaf.role {
            Role::Solid => match reader.solid(leaf.entity) {
                Ok((steps, own)) => {
                    Ok(self.solid(leaf, &steps, &(leaf.matrix() * own), &mut reader.repairs)?)
                }
                Err(fault) => Err(fault),
            },
            Role::Element => self.source.element(leaf),
            Role::Curve => self.curve(leaf, &mut reader),
            Role::Endless => self.endless(leaf, &mut reader),
            Role::Points => self.source.points(leaf, &mut reader),
            Role::Annotation | Role::Attached => {
                return Ok(self.in_line_font(leaf, self.source.annotation(leaf, self.tolerance)));
            }
            Role::Face { .. } => Ok(Vec::new()),
        };
        Ok(pieces.map_or_else(
            |fault| Drawn::failed(fault, leaf),
            |pieces| self.in_line_font(leaf, Drawn::new(pieces, reader.repairs, leaf)),
        ))
    }

    fn solid(
        &self,
        leaf: &Leaf,
        steps: &[SolidStep],
        matrix: &DAffine3,
        findings: &mut Vec<Finding>,
    ) -> Result<Vec<Piece>, Cancelled> {
        let chord = self.tolerance.chord / greatest_stretch(matrix).max(1e-6);
        let unmoved = Self { tolerance: Tolerance { chord, ..self.tolerance }, ..*self };
        let (mut mesh, evaluated) = unmoved.mesher(SolidStep::rough_bounds(steps).diagonal()).solid(steps)?;
        mesh.transform(matrix);
        if !evaluated {
            let message =
                "an operand is not a closed solid, so the operands are drawn in place of the result";
            findings.push(Finding::new(Code::GeometryRepaired, message).on(leaf.entity));
        }
        Ok(vec![Piece::new(ItemKind::Solid, Shape::Mesh(Arc::new(mesh)))])
    }

    /// For a body of about this size.
    fn mesher(&self, size: f64) -> Mesher<'_> {
        Mesher {
            tolerance: self.held_to(self.tolerance.chord, size),
            budget: self.budget,
            progress: self.progress,
        }
    }

    /// The tolerance for a shape of this size, in a model whose chord is `chord`.
    fn held_to(&self, chord: f64, size: f64) -> Tolerance {
        let own = self.own_share.map(|share| share * size).filter(|&own| own > 0.0);
        Tolerance { chord: own.map_or(chord, |own| own.min(chord)), ..self.tolerance }
    }
}
