//! Strings that have found their places, as general notes.

use std::ops::Range;

use glam::{DVec2, DVec3};

use super::Translator;
use super::angle::heading;
use super::pen::Pen;
use super::typeface::Typeface;
use crate::iges::{EntityId, params};
use crate::shapes::write::{Entity, NoteString};

/// The forms of the properties that rule a line under and over characters.
pub(super) const SCORE_FORMS: [i32; 2] = [34, 35];

/// One string, placed along and above a [`Baseline`].
#[derive(Debug, Clone)]
pub(super) struct Run {
    pub(super) text: String,
    pub(super) start: DVec2,
    pub(super) width: f64,
    pub(super) face: Typeface,
    /// Ranges of characters, each with one of [`SCORE_FORMS`].
    pub(super) scores: Vec<(i32, Range<usize>)>,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Baseline {
    pub(super) origin: DVec3,
    pub(super) degrees: f64,
    pub(super) backwards: bool,
    pub(super) upside_down: bool,
}

impl Baseline {
    pub(super) fn place(&self, offset: DVec2) -> DVec3 {
        let sign = |flipped| if flipped { -1.0 } else { 1.0 };
        let flipped = offset * DVec2::new(sign(self.backwards), sign(self.upside_down));
        self.origin + heading(self.degrees).rotate(flipped).extend(0.0)
    }

    fn spell<'a>(&self, run: &'a Run) -> NoteString<'a> {
        NoteString {
            text: &run.text,
            start: self.place(run.start),
            size: DVec2::new(run.width, run.face.height),
            rotation: self.degrees.to_radians(),
            oblique: run.face.oblique.to_radians(),
            backwards: self.backwards,
            upside_down: self.upside_down,
            vertical: run.face.vertical,
        }
    }
}

impl Translator<'_> {
    pub(super) fn note(&mut self, pen: Pen, baseline: &Baseline, runs: &[Run]) -> EntityId {
        let note = Entity::note(runs.iter().map(|run| baseline.spell(run)));
        let mut properties = Vec::new();
        for form in SCORE_FORMS {
            let mut ranges = Vec::new();
            for (run, number) in runs.iter().zip(1_usize..) {
                let own = run.scores.iter().filter(|score| score.0 == form);
                ranges.extend(own.map(|(_, range)| [number, range.start + 1, range.end]));
            }
            if !ranges.is_empty() {
                properties.push(self.property(form, params![ranges.len(), ranges]));
            }
        }
        self.add(pen.unbroken(), note.with_properties(&properties))
    }
}
