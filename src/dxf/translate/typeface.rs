//! Text styles, and the room that their characters take.

use super::Translator;
use crate::drafting::natural_width;
use crate::dxf::groups::Group;
use crate::dxf::record::Fields;
use crate::iges::DRAFTING_SYMBOLS;

/// For text with no height, if the header has none either.
const USUAL_HEIGHT: f64 = 2.5;
/// The blank before a string and after it, in capital heights.
const PRINTED_BEARINGS: f64 = 0.1;

/// How much room characters take in the drawing's font. Ours is squeezed into the same room.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Spacing {
    /// As in AutoCAD's plotter fonts, which are like ours.
    Plotter,
    /// This many times as much as in a usual printer's font.
    Printer(f64),
}

/// About what a sans-serif printer's font gives a character, in capital heights.
fn printed_advance(letter: char) -> f64 {
    match letter {
        'i' | 'j' | 'l' | '\'' | '|' => 0.32,
        ' ' | 'I' | 'f' | 't' | '.' | ',' | ':' | ';' | '!' | '/' | '[' | ']' => 0.39,
        'r' | '(' | ')' | '-' | '"' | '*' | '°' => 0.48,
        'm' | 'M' | 'W' | '%' | '@' => 1.2,
        'w' | '⌀' => 1.0,
        '\u{300}'..='\u{36F}' => 0.0,
        '\u{2E80}'.. => natural_width(&letter.to_string(), 1.0).max(1.2),
        _ if letter.is_uppercase() => 0.95,
        _ => 0.77,
    }
}

/// The look of characters.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Typeface {
    pub(super) height: f64,
    pub(super) width_factor: f64,
    pub(super) spacing: Spacing,
    /// The lean to the right, in degrees.
    pub(super) oblique: f64,
    pub(super) vertical: bool,
    /// Small letters stand for the symbols of geometric tolerancing.
    pub(super) symbolic: bool,
}

impl Typeface {
    /// Takes on what can be told from the name of a font or its file.
    pub(super) fn in_font(self, font: &str) -> Self {
        let font = font.to_ascii_lowercase();
        let names = |parts: &[&str]| parts.iter().any(|part| font.contains(part));
        let is_plotter = font.is_empty()
            || names(&[".shx", "txt", "roman", "simplex", "mono", "cour"]) && !names(&["times"]);
        let spacing = if names(&["narrow", "arialn", "condensed"]) {
            Spacing::Printer(0.82)
        } else if names(&["iso", "times"]) {
            Spacing::Printer(0.92)
        } else if is_plotter {
            Spacing::Plotter
        } else {
            Spacing::Printer(1.0)
        };
        Self { spacing, symbolic: names(&["gdt"]), ..self }
    }

    pub(super) fn letter(&self, letter: char) -> char {
        let index = (self.symbolic && letter.is_ascii_lowercase()).then(|| letter as usize - 'a' as usize);
        index.and_then(|index| DRAFTING_SYMBOLS.chars().nth(index)).unwrap_or(letter)
    }

    /// From the first stroke to the last.
    pub(super) fn width(&self, text: &str) -> f64 {
        let heights = match self.spacing {
            Spacing::Plotter => natural_width(text, 1.0),
            Spacing::Printer(factor) => {
                (text.chars().map(printed_advance).sum::<f64>() - PRINTED_BEARINGS).max(0.0) * factor
            }
        };
        heights * self.height * self.width_factor
    }

    /// From the start of `text` to the start of what follows it.
    pub(super) fn advance(&self, text: &str) -> f64 {
        self.width(&format!(" {text} ")) - self.width("  ")
    }
}

impl Translator<'_> {
    /// The typeface of a `STYLE`, at the given height if there is one.
    pub(super) fn typeface(&self, style: &[Group], height: Option<f64>) -> Typeface {
        let usual = || self.survey.variable("$TEXTSIZE").positive(40).unwrap_or(USUAL_HEIGHT);
        let face = Typeface {
            height: height.or(style.positive(40)).unwrap_or_else(usual),
            width_factor: style.positive(41).unwrap_or(1.0),
            spacing: Spacing::Plotter,
            oblique: style.real(50),
            vertical: style.has_flag(70, 4),
            symbolic: false,
        };
        // A TrueType font may be named by its family alone, in the extended data.
        face.in_font(&self.name(style, if style.name(3).is_empty() { 1000 } else { 3 }))
    }

    /// The `STYLE` that group 7 names.
    pub(super) fn text_style(&self, groups: &[Group]) -> &[Group<'_>] {
        let named = self.survey.find("STYLE", &self.name(groups, 7)).filter(|_| !groups.name(7).is_empty());
        named.or_else(|| self.survey.find("STYLE", "STANDARD")).map_or(&[], |style| &style.groups)
    }
}
