//! Strings that have found their places, as general notes.

use std::f64::consts::FRAC_PI_2;
use std::ops::Range;

use glam::{DVec2, DVec3};

use super::Translator;
use super::block::heading;
use super::pen::Pen;
use super::typeface::Typeface;
use crate::drafting::DRAFTING_SYMBOLS;
use crate::iges::{EntityId, Param, kind, params};
use crate::shapes::write::Entity;

/// The forms of the properties that rule a line under and over characters.
pub(super) const SCORE_FORMS: [i32; 2] = [34, 35];
const PLAIN_FONT: i32 = 1;
const DRAFTING_FONT: i32 = 1003;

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

    /// The twelve parameters of a string.
    fn spell(&self, run: &Run) -> Vec<Param> {
        let (degrees, mirror) = match (self.backwards, self.upside_down) {
            (true, true) => (self.degrees + 180.0, 0),
            (true, false) => (self.degrees, 1),
            (false, true) => (self.degrees, 2),
            (false, false) => (self.degrees, 0),
        };
        let (font, text) = in_drafting_font(&run.text)
            .map_or_else(|| (PLAIN_FONT, run.text.clone()), |text| (DRAFTING_FONT, text));
        let slant = FRAC_PI_2 - run.face.oblique.to_radians();
        let mut params = params![text.len(), run.width, run.face.height, font, slant];
        params.extend(params![degrees.to_radians(), mirror, run.face.vertical, self.place(run.start), text]);
        params
    }
}

/// Other programs read only ASCII, so text such as `⌀10 ±0.1` goes into the font that has its symbols.
fn in_drafting_font(text: &str) -> Option<String> {
    let code = |letter: char| match letter {
        '±' => Some('`'),
        '°' => Some('~'),
        'a'..='z' | '`' | '~' | '^' | '{' => None,
        _ if letter.is_ascii() => Some(letter),
        _ => DRAFTING_SYMBOLS.chars().zip('a'..).find(|pair| pair.0 == letter).map(|pair| pair.1),
    };
    if text.is_ascii() { None } else { text.chars().map(code).collect() }
}

impl Translator<'_> {
    pub(super) fn note(&mut self, pen: Pen, baseline: &Baseline, runs: &[Run]) -> EntityId {
        let mut params = params![runs.len()];
        params.extend(runs.iter().flat_map(|run| baseline.spell(run)));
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
        self.add(pen.unbroken(), Entity::new(kind::NOTE, 0, params).with_properties(&properties))
    }
}
