//! The shapes of characters, from the typeface that is asked for or from whichever font has them.

use std::sync::{Arc, LazyLock, PoisonError, RwLock};

use glam::{DVec2, dvec2};
use rustc_hash::FxHashMap;
use vector_text_hershey::HersheyFont;

use super::glyph::Glyph;
use super::{stroke_font, symbols, system_font};
use crate::geometry::Bounds;

/// Between a letter and its accent, in capital heights.
const ACCENT_GAP: f64 = 0.15;
/// The advance of every character at a fixed pitch, and the widest that its ink may be.
const PITCH: f64 = 0.9;
const WIDEST_AT_PITCH: f64 = 0.7;

/// What a face lacks comes from the plain one.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) enum Typeface {
    #[default]
    Plain,
    /// Geometric, in single strokes.
    Simplex,
    /// The same in double strokes.
    Duplex,
    /// With serifs.
    Roman,
    /// The plain face, with every character as wide as the next.
    FixedPitch,
}

impl Typeface {
    /// The face's own shape of `character`, else the plain face's, else a system font's, else an empty box.
    pub(crate) fn glyph(self, character: char) -> Arc<Glyph> {
        type Known = FxHashMap<(Typeface, char), Arc<Glyph>>;
        static KNOWN: LazyLock<RwLock<Known>> = LazyLock::new(RwLock::default);
        if let Some(known) = KNOWN.read().unwrap_or_else(PoisonError::into_inner).get(&(self, character)) {
            return known.clone();
        }
        let found =
            self.own(character).or_else(|| built_in(character)).or_else(|| system_font::glyph(character));
        let found = Arc::new(found.unwrap_or_else(stroke_font::missing));
        KNOWN.write().unwrap_or_else(PoisonError::into_inner).insert((self, character), found.clone());
        found
    }

    fn own(self, character: char) -> Option<Glyph> {
        match self {
            Self::Plain => None,
            Self::Simplex => stroke_font::hershey(character, || HersheyFont::Romans),
            // The crate's own duplex has a garbled 8.
            Self::Duplex => Self::Simplex.own(character).map(doubled),
            Self::Roman => stroke_font::hershey(character, || HersheyFont::Romanc),
            Self::FixedPitch => built_in(character).filter(|_| character.is_ascii()).map(at_fixed_pitch),
        }
    }

    /// The shapes of a string. A combining accent becomes part of the letter before it.
    pub(crate) fn glyphs(self, text: &str) -> Vec<Arc<Glyph>> {
        let mut shapes: Vec<Arc<Glyph>> = Vec::with_capacity(text.len());
        let mut top = None;
        for character in in_writing_order(text) {
            let shape = self.glyph(character);
            match shapes.last_mut() {
                Some(letter) if ('\u{300}'..='\u{36F}').contains(&character) => {
                    let top = *top.get_or_insert_with(|| letter.extent().max.y);
                    let Bounds { min, max } = shape.extent();
                    // The font draws its accents for small letters.
                    let lift = if min.y > 0.5 { (top + ACCENT_GAP - min.y).max(0.0) } else { 0.0 };
                    let offset = dvec2((letter.advance.x - min.x - max.x) / 2.0, lift);
                    let moved = |stroke: &Vec<DVec2>| stroke.iter().map(|&point| point + offset).collect();
                    Arc::make_mut(letter).strokes.extend(shape.strokes.iter().map(moved));
                }
                _ => {
                    shapes.push(shape);
                    top = None;
                }
            }
        }
        shapes
    }
}

/// With each stroke drawn again, one unit of the font's grid to the right.
fn doubled(mut glyph: Glyph) -> Glyph {
    let beside =
        |stroke: &Vec<DVec2>| stroke.iter().map(|&point| point + DVec2::X / stroke_font::GRID).collect();
    let copies: Vec<_> = glyph.strokes.iter().map(beside).collect();
    glyph.strokes.extend(copies);
    glyph
}

fn at_fixed_pitch(mut glyph: Glyph) -> Glyph {
    let extent = glyph.extent();
    let squeeze = (WIDEST_AT_PITCH / extent.size().x).min(1.0);
    for point in glyph.strokes.iter_mut().flatten() {
        point.x = PITCH / 2.0 + (point.x - extent.centre().x) * squeeze;
    }
    Glyph::stroked(glyph.strokes, PITCH)
}

fn built_in(character: char) -> Option<Glyph> {
    match character {
        '\u{200B}'..='\u{200F}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' => Some(Glyph::default()),
        _ if character.is_whitespace() || character.is_control() => stroke_font::glyph(' '),
        '\u{300}'..='\u{36F}' => accent(character),
        '\u{AD}' => stroke_font::glyph('-'),
        '\u{2126}' => stroke_font::glyph('Ω'),
        _ => symbols::glyph(character).or_else(|| stroke_font::glyph(character)),
    }
}

/// The stroke font has no combining accents, so each is taken off a letter.
fn accent(combining: char) -> Option<Glyph> {
    let (accented, plain) = match combining {
        '\u{300}' => ('à', 'a'),
        '\u{301}' => ('á', 'a'),
        '\u{302}' => ('â', 'a'),
        '\u{303}' => ('ã', 'a'),
        '\u{304}' => ('ā', 'a'),
        '\u{306}' => ('ă', 'a'),
        '\u{307}' => ('ė', 'e'),
        '\u{308}' => ('ä', 'a'),
        '\u{30A}' => ('å', 'a'),
        '\u{30C}' => ('ě', 'e'),
        '\u{327}' => ('ç', 'c'),
        _ => return None,
    };
    let mut glyph = stroke_font::glyph(accented)?;
    glyph.strokes = glyph.strokes.get(stroke_font::glyph(plain)?.strokes.len()..)?.to_vec();
    Some(glyph)
}

/// From left to right: each run of Hebrew or Arabic words is turned round.
fn in_writing_order(text: &str) -> Vec<char> {
    let is_leftward =
        |character: &char| ('\u{590}'..='\u{6FF}').contains(character) && !character.is_numeric();
    let mut characters: Vec<char> = text.chars().collect();
    for run in characters.split_mut(|character| !is_leftward(character) && *character != ' ') {
        if let Some((first, last)) = run.iter().position(is_leftward).zip(run.iter().rposition(is_leftward)) {
            run[first..=last].reverse();
        }
    }
    characters
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn latin_greek_cyrillic_and_drafting_symbols_need_no_system_font() {
        let letters = ('!'..='~').chain('¡'..='ÿ').chain('α'..='ω').chain('А'..='я');
        for character in letters.chain("∠⏥⌓○∥⌭↗⌯⌖⌒⊥ⓂⓁⓅⓈ⌀℄◎□⌰⏤⌴⌵↧⌲⌳≤≥√≡≠∫≈‾".chars())
        {
            let glyph = built_in(character).unwrap_or_default();
            assert!(glyph.bearings().is_some() && glyph.advance.x > 0.0, "{character}");
        }
    }

    #[test]
    fn a_combining_accent_sits_on_its_letter() {
        let (plain, accented) = (Typeface::Plain.glyph('O'), Typeface::Plain.glyphs("O\u{308}"));
        assert_eq!((accented.len(), accented[0].advance), (1, plain.advance));
        let dots = Glyph::stroked(accented[0].strokes[plain.strokes.len()..].to_vec(), 0.0).extent();
        assert!(dots.min.y > 1.0 && (dots.centre().x - plain.extent().centre().x).abs() < 1e-9, "{dots:?}");
    }

    #[test]
    fn every_face_has_its_own_letters_at_one_height_and_borrows_the_rest() {
        let plain = Typeface::Plain;
        for face in [Typeface::Simplex, Typeface::Duplex, Typeface::Roman, Typeface::FixedPitch] {
            let Bounds { min, max } = face.glyph('H').extent();
            assert_eq!([min.y, max.y], [0.0, 1.0], "{face:?}");
            assert_ne!(face.glyphs("Rg4"), plain.glyphs("Rg4"), "{face:?}");
            assert_eq!(face.glyphs("Ж⌀"), plain.glyphs("Ж⌀"), "{face:?}");
            for character in '!'..='~' {
                let glyph = face.glyph(character);
                let (Bounds { min, max }, (left, right)) = (glyph.extent(), glyph.bearings().unwrap());
                assert!(min.y > -0.5 && max.y < 1.3 && left.min(right) > -0.2, "{face:?} {character}");
            }
        }
        assert!(Typeface::FixedPitch.glyphs("iW. ").iter().all(|glyph| glyph.advance.x == PITCH));
    }

    #[test]
    fn hebrew_runs_from_right_to_left() {
        let written = in_writing_order("A \u{5D0}\u{5D1} \u{5D2} 12");
        assert_eq!(String::from_iter(written), "A \u{5D2} \u{5D1}\u{5D0} 12");
    }

    #[test]
    fn a_character_that_no_font_has_is_a_box() {
        assert_eq!(*Typeface::Roman.glyph('\u{10FFFF}'), stroke_font::missing());
        assert_eq!(stroke_font::missing().strokes[0].len(), 5);
    }
}
