//! General notes.

use std::f64::consts::{FRAC_PI_2, PI};

use glam::{DVec2, DVec3};

use super::Entity;
use crate::iges::{DRAFTING_SYMBOLS, Param, kind, params};

const PLAIN_FONT: i32 = 1;
const DRAFTING_FONT: i32 = 1003;

/// One string of a note. Angles are in radians.
pub(crate) struct NoteString<'a> {
    pub(crate) text: &'a str,
    pub(crate) start: DVec3,
    /// The width and the height of its box.
    pub(crate) size: DVec2,
    pub(crate) rotation: f64,
    /// The lean to the right from upright.
    pub(crate) oblique: f64,
    pub(crate) backwards: bool,
    pub(crate) upside_down: bool,
    pub(crate) vertical: bool,
}

impl Entity {
    pub(crate) fn note<'a>(strings: impl ExactSizeIterator<Item = NoteString<'a>>) -> Self {
        let mut params = params![strings.len()];
        params.extend(strings.flat_map(NoteString::params));
        Self::new(kind::NOTE, 0, params)
    }
}

impl NoteString<'_> {
    fn params(self) -> Vec<Param> {
        let (rotation, mirror) = match (self.backwards, self.upside_down) {
            (true, true) => (self.rotation + PI, 0),
            (true, false) => (self.rotation, 1),
            (false, true) => (self.rotation, 2),
            (false, false) => (self.rotation, 0),
        };
        let (font, text) = in_drafting_font(self.text)
            .map_or_else(|| (PLAIN_FONT, self.text.to_owned()), |text| (DRAFTING_FONT, text));
        let mut params = params![text.len(), self.size, font, FRAC_PI_2 - self.oblique];
        params.extend(params![rotation, mirror, self.vertical, self.start, text]);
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
