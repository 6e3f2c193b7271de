//! Single-line fonts: NewStroke, with Latin, Greek, Cyrillic and mathematics, and Hershey's, on the same grid.

use std::ops::RangeInclusive;

use glam::{DVec2, dvec2};
use vector_text_core::{Point, Renderer};
use vector_text_hershey::{HersheyFont, HersheyRenderer};
use vector_text_newstroke::NewstrokeRenderer;

use super::Glyph;

/// The font's grid units in one capital height.
pub(super) const GRID: f64 = 21.0;
/// On the grid, whose Y runs down.
const BASELINE: f64 = 9.0;
/// The font's table ends here, and panics when asked for more.
const END: char = '\u{27FF}';
/// The font shows this character, and those it has not drawn yet, as a box.
const BOX: char = '\u{7F}';

/// The crate forgets to move the characters that the font makes by raising or turning another.
/// These are the grid units by which the common ones must be lifted.
const LIFTS: [(f64, &str); 5] = [
    (13.0, "ªº⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿ"),
    (-6.0, "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎"),
    (14.0, "¡¿əэә"),
    (16.0, "↓↘↙⇐⇓∓∧∩∵⊓⊤▼▽◀◁"),
    (21.0, "ƏЭӘ‘“∀∇∋"),
];
/// The others hang below any descender, and are left to a system font.
const LOWEST: f64 = -10.5 / GRID;
/// So are the phonetic and Vietnamese letters, whose accents it misplaces.
const MISPLACED: RangeInclusive<char> = '\u{1D00}'..='\u{1EFF}';
const FRACTIONS: [(char, [char; 2]); 9] = [
    ('¼', ['1', '4']),
    ('½', ['1', '2']),
    ('¾', ['3', '4']),
    ('⅓', ['1', '3']),
    ('⅔', ['2', '3']),
    ('⅛', ['1', '8']),
    ('⅜', ['3', '8']),
    ('⅝', ['5', '8']),
    ('⅞', ['7', '8']),
];

pub(super) fn glyph(character: char) -> Option<Glyph> {
    if let Some(&(_, digits)) = FRACTIONS.iter().find(|(fraction, _)| *fraction == character) {
        return Some(fraction(digits));
    }
    let is_sound = character < END && !MISPLACED.contains(&character);
    let glyph = is_sound.then(|| read(character))?;
    let in_place = glyph.strokes.iter().flatten().all(|point| point.y > LOWEST);
    (in_place && glyph.advance.x > 0.0 && glyph != missing()).then_some(glyph)
}

/// The crate leaves out the denominators.
fn fraction(digits: [char; 2]) -> Glyph {
    let mut strokes = vec![vec![dvec2(0.3, 0.0), dvec2(0.95, 1.0)]];
    for (digit, corner) in digits.into_iter().zip([dvec2(0.05, 0.5), dvec2(0.72, 0.0)]) {
        let shrunk = |stroke: Vec<DVec2>| stroke.into_iter().map(|point| corner + point / 2.0).collect();
        strokes.extend(read(digit).strokes.into_iter().map(shrunk));
    }
    Glyph::stroked(strokes, 1.25)
}

pub(super) fn missing() -> Glyph {
    read(BOX)
}

fn read(character: char) -> Glyph {
    let lift = LIFTS.iter().find(|(_, lifted)| lifted.contains(character)).map_or(0.0, |&(lift, _)| lift);
    traced(character, lift, |text| NewstrokeRenderer::render_text(text, ()))
}

/// Letters, digits and a few marks. The tables' stops float above the baseline, and other signs are missing.
pub(super) fn hershey(character: char, font: fn() -> HersheyFont) -> Option<Glyph> {
    let is_sound = character.is_ascii_alphanumeric() || "!?/()+=&".contains(character);
    is_sound.then(|| traced(character, 0.0, |text| HersheyRenderer::render_text(text, font())))
}

fn traced(character: char, lift: f64, render: impl Fn(&str) -> Vec<Point>) -> Glyph {
    let mut strokes: Vec<Vec<DVec2>> = Vec::new();
    for point in render(&character.to_string()) {
        let position = dvec2(point.x.into(), BASELINE + lift - f64::from(point.y)) / GRID;
        match strokes.last_mut() {
            Some(stroke) if point.pen => stroke.push(position),
            _ => strokes.push(vec![position]),
        }
    }
    // The crate gives no metrics: the advance is how far the character pushes the next one.
    let end = |text: &str| render(text).last().map_or(0, |point| point.x);
    Glyph::stroked(strokes, f64::from(end(&format!("{character}I")) - end("I")) / GRID)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn heights(character: char) -> [f64; 2] {
        let strokes = glyph(character).unwrap().strokes;
        [f64::min, f64::max].map(|pick| strokes.iter().flatten().map(|point| point.y).reduce(pick).unwrap())
    }

    #[test]
    fn raised_and_turned_characters_stand_where_they_belong() {
        assert_eq!([heights('H'), heights('Э'), heights('∇')], [[0.0, 1.0]; 3]);
        assert_eq!([heights('∧'), heights('↓')], [heights('∨'), heights('↑')]);
        assert_eq!(heights('½'), [0.0, 1.0]);
        assert!(heights('²')[0] > 0.5 && heights('₂')[0] < 0.0);
    }
}
