//! The state of drawing one annotation entity and its parts.

use glam::DAffine3;

use super::allowance::Allowance;
use super::mark::{Drawn, Mark};
use crate::drafting::{Ink, PlacedText};
use crate::iges::record::Record;
use crate::iges::{Code, Document, EntityId, Finding, Params, kind};
use crate::mesh::Tolerance;
use crate::shapes;

/// The most points that one entity may draw. Shared notes and glyphs could otherwise multiply without end.
const MAX_POINTS: usize = 4_000_000;

pub(super) struct Drafter<'a> {
    pub(super) doc: &'a Document,
    pub(super) tolerance: Tolerance,
    pub(super) allowance: &'a Allowance,
    /// Set inside a glyph or a line font, whose notes may not call on subfigures in their turn.
    pub(super) nested: bool,
    drawn: Drawn,
    points: usize,
}

pub(crate) fn draw(doc: &Document, id: EntityId, tolerance: Tolerance, allowance: &Allowance) -> Drawn {
    let mut drafter = Drafter::new(doc, tolerance, allowance);
    drafter.entity(id, &DAffine3::IDENTITY);
    drafter.finish()
}

/// The text that an entity shows through templates, and its IGES 1.0 label display.
pub(crate) fn attached(doc: &Document, id: EntityId, tolerance: Tolerance, allowance: &Allowance) -> Drawn {
    let mut drafter = Drafter::new(doc, tolerance, allowance);
    drafter.attached(id);
    drafter.finish()
}

impl<'a> Drafter<'a> {
    pub(super) fn new(doc: &'a Document, tolerance: Tolerance, allowance: &'a Allowance) -> Self {
        Self { doc, tolerance, allowance, nested: false, drawn: Drawn::default(), points: 0 }
    }

    pub(super) fn finish(self) -> Drawn {
        self.allowance.spend(self.points.min(MAX_POINTS));
        self.drawn
    }

    pub(super) fn entity(&mut self, id: EntityId, parent: &DAffine3) {
        let space = self.space(id, parent);
        match self.doc.entry(id).kind {
            kind::COPIOUS_DATA => self.drafting_lines(id, &space),
            kind::FLASH => self.flash(id, &space),
            kind::FLAG_NOTE => self.flag_note(id, &space),
            kind::NOTE | kind::NEW_NOTE => self.note(id, &space),
            kind::LEADER => self.leader(id, &space),
            kind::SECTIONED_AREA => self.sectioned_area(id, &space),
            kind::ASSOCIATIVITY => self.label_display(id, &space),
            _ => self.dimension(id, &space),
        }
    }

    pub(super) fn space(&self, id: EntityId, parent: &DAffine3) -> DAffine3 {
        *parent * shapes::matrix(self.doc, id)
    }

    /// A length in the file's units that is `mm` long on paper at full size.
    pub(super) fn on_paper(&self, mm: f64) -> f64 {
        mm / self.doc.global().mm_per_unit()
    }

    /// Whether `id` may draw `points` more.
    pub(super) fn afford(&mut self, id: EntityId, points: usize) -> bool {
        let had_room = self.points <= MAX_POINTS;
        self.points = self.points.saturating_add(points);
        if had_room && self.points > MAX_POINTS {
            self.warn(id, Code::AnnotationTooLarge, format!("drawing stopped at {MAX_POINTS} points"));
        }
        self.points <= MAX_POINTS
    }

    pub(super) fn is_spent(&self) -> bool {
        self.points > MAX_POINTS
    }

    pub(super) fn mark(&mut self, source: EntityId, ink: Ink) {
        self.afford(source, ink.lines.points().len() + ink.strokes.points().len() + ink.fill.positions.len());
        self.mark_text(source, ink, Vec::new());
    }

    pub(super) fn mark_text(&mut self, source: EntityId, ink: Ink, texts: Vec<PlacedText>) {
        let all = ink.lines.points().iter().chain(ink.strokes.points()).chain(&ink.fill.positions);
        if !all.into_iter().all(|point| point.is_finite()) {
            self.warn(source, Code::AnnotationNotDrawn, "its numbers are too large or too small to draw");
        } else if !ink.is_empty() {
            self.drawn.marks.push(Mark { source, view: None, ink, texts });
        }
    }

    /// Confines whatever `draw` marks to one view.
    pub(super) fn in_view(&mut self, view: Option<EntityId>, draw: impl FnOnce(&mut Self)) {
        let first = self.drawn.marks.len();
        draw(self);
        self.drawn.marks[first..].iter_mut().for_each(|mark| mark.view = view);
    }

    pub(super) fn warn(&mut self, id: EntityId, code: Code, message: impl Into<String>) {
        self.report(Finding::new(code, message).on(id));
    }

    pub(super) fn report(&mut self, finding: Finding) {
        if self.drawn.findings.last() != Some(&finding) {
            self.drawn.findings.push(finding);
        }
    }

    /// The entity's values, with a warning if a list is cut short.
    pub(super) fn record<R: Record>(&mut self, id: EntityId) -> R {
        self.record_in(id, &self.doc.params(id))
    }

    pub(super) fn record_in<R: Record>(&mut self, id: EntityId, params: &Params) -> R {
        let (record, bad_count) = self.doc.checked_record(id, params);
        bad_count.into_iter().for_each(|fault| self.warn(id, Code::AnnotationIncomplete, fault.to_string()));
        record
    }
}
