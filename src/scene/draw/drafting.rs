//! Annotation, and the line fonts that the file defines, as pieces.

use std::sync::Arc;

use super::{Drawn, LeafReader, Painter, Piece, Slot};
use crate::assembly::{Leaf, Role};
use crate::drafting::annotation::{self, Allowance, Mark};
use crate::geometry::Bounds;
use crate::iges::{Code, Finding};
use crate::mesh::Tolerance;
use crate::scene::{ItemKind, Shape};

/// For drawing before the model's size is known.
const ROUGH: Tolerance = Tolerance { chord: f64::MAX, angle: 0.25 };

impl LeafReader<'_> {
    /// A note is the same at any tolerance, so it is finished at once.
    pub(super) fn survey_annotation(&self, leaf: &Leaf) -> (Slot, Bounds) {
        let drawn = self.annotation(leaf, ROUGH);
        let bounds = drawn.bounds;
        let is_note = self.doc.entry(leaf.entity).is_note();
        (if is_note { Slot::Done(drawn) } else { Slot::Due }, bounds)
    }

    pub(super) fn annotation(&self, leaf: &Leaf, tolerance: Tolerance) -> Drawn {
        if self.allowance.is_spent() {
            let message = format!("the file's annotation passes the limit of {} points", Allowance::POINTS);
            return Drawn::failed(Finding::new(Code::AnnotationTooLarge, message), leaf);
        }
        let draw = if leaf.role == Role::Attached { annotation::attached } else { annotation::draw };
        let annotation::Drawn { marks, findings } = draw(self.doc, leaf.entity, tolerance, &self.allowance);
        let matrix = leaf.matrix();
        let shapes = marks.into_iter().flat_map(|mark: Mark| mark.into_shapes(&matrix));
        let piece = |(shape, looks)| Piece {
            looks: Some(Box::new(looks)),
            ..Piece::new(ItemKind::Annotation, shape)
        };
        Drawn::new(shapes.map(piece).collect(), findings, leaf)
    }
}

impl Painter<'_> {
    /// Cuts the lines into the dashes of the leaf's 304, if it has one that can be drawn.
    pub(super) fn in_line_font(&self, leaf: &Leaf, mut drawn: Drawn) -> Drawn {
        let Some(font) = leaf.style.defined_font.filter(|_| !self.keep_line_fonts) else { return drawn };
        for piece in
            drawn.pieces.iter_mut().filter(|piece| piece.looks.as_ref().is_none_or(|looks| !looks.solid))
        {
            if let Shape::Lines(lines) = &piece.shape
                && let Some(dashes) = annotation::apply_line_font(
                    self.source.doc,
                    font,
                    lines,
                    self.tolerance,
                    &self.source.allowance,
                )
            {
                (piece.shape, piece.is_dashed) = (Shape::Lines(Arc::new(dashes)), true);
            }
        }
        Drawn::new(drawn.pieces, drawn.findings, leaf)
    }
}
