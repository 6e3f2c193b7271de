//! Fonts that the file defines (310).

use std::rc::Rc;
use std::sync::Arc;

use glam::{DVec2, dvec2};
use rustc_hash::FxHashMap;

use super::drafter::Drafter;
use super::font_codes;
use super::subfigure::Flattener;
use crate::drafting::Glyph;
use crate::iges::{EntityId, kind, record};

/// How many definitions may stand behind one another.
const MAX_SUPERSEDED: usize = 8;
/// After a glyph that is a subfigure, which has no advance of its own; in capital heights.
const SUBFIGURE_GAP: f64 = 0.25;

/// The fonts that one note has used, by their code.
pub(super) type Fonts = FxHashMap<i64, Rc<Font>>;

/// The glyphs that the file defines, in front of a numbered font.
#[derive(Default)]
pub(super) struct Font {
    defined: FxHashMap<i64, Arc<Glyph>>,
    /// In IGES 1.0, what every other character looks like.
    default: Option<Arc<Glyph>>,
    code: i64,
}

impl Font {
    pub(super) fn numbered(code: i64) -> Self {
        Self { code, ..Self::default() }
    }

    /// What `text` says in Unicode, and its shapes.
    pub(super) fn spell(&self, text: &str) -> (String, Vec<Arc<Glyph>>) {
        if self.defined.is_empty() && self.default.is_none() {
            let text = font_codes::decode(self.code, text);
            let shapes = font_codes::typeface(self.code).glyphs(&text);
            return (text, shapes);
        }
        let spell = |character: char| match self.defined.get(&(character as i64)).or(self.default.as_ref()) {
            Some(own) => (character, own.clone()),
            None => {
                let meaning = font_codes::symbol(self.code, character);
                (meaning, font_codes::typeface(self.code).glyph(meaning))
            }
        };
        text.chars().map(spell).unzip()
    }
}

impl Drafter<'_> {
    /// `code` is a font's number, or a negated pointer to its definition.
    pub(super) fn font(&mut self, code: i64, known: &mut Fonts) -> Rc<Font> {
        known.entry(code).or_insert_with(|| Rc::new(self.read_font(code))).clone()
    }

    fn read_font(&mut self, code: i64) -> Font {
        let mut font = Font::numbered(code);
        for _ in 0..MAX_SUPERSEDED {
            let is_font = |id: &EntityId| font.code < 0 && self.doc.entry(*id).kind == kind::TEXT_FONT;
            let Some(id) = self.doc.resolve(font.code).filter(is_font) else { break };
            let params = self.doc.params(id);
            if !self.afford(id, params.len()) {
                break;
            }
            let record::TextFont { subfigures, strokes } = self.doc.record_in(id, &params);
            subfigures.iter().for_each(|glyphs| self.read_subfigure_glyphs(glyphs, &mut font));
            let Some(strokes) = strokes else { break };
            read_stroke_glyphs(&strokes, &mut font);

            font.code = strokes.superseded.value;
        }
        font
    }

    /// IGES 1.0 draws each character as a subfigure, at no stated size: the tallest is taken for a capital.
    fn read_subfigure_glyphs(&mut self, glyphs: &record::SubfigureFont, font: &mut Font) {
        if self.nested {
            return;
        }
        let mut flattener = Flattener::new(self.doc, self.tolerance, self.allowance);
        let mut strokes_of = |link: record::Link| -> Vec<Vec<DVec2>> {
            let lines = link.target(self.doc).map(|id| flattener.strokes(id)).unwrap_or_default();
            lines.chains().map(|chain| chain.iter().map(|point| point.truncate()).collect()).collect()
        };
        let default = strokes_of(glyphs.default_glyph);
        let shapes: Vec<_> =
            glyphs.characters.iter().map(|each| (each.code, strokes_of(each.subfigure))).collect();
        let all = shapes.iter().flat_map(|(_, strokes)| strokes).chain(&default).flatten();
        let height = all.map(|point| point.y).reduce(f64::max).filter(|&top| top > 0.0).unwrap_or(1.0);
        let scaled = |mut strokes: Vec<Vec<DVec2>>| {
            strokes.iter_mut().flatten().for_each(|point| *point /= height);
            let right = strokes.iter().flatten().map(|point| point.x).reduce(f64::max).unwrap_or(0.5);
            Arc::new(Glyph::stroked(strokes, right.max(0.0) + SUBFIGURE_GAP))
        };
        font.default = Some(scaled(default));
        for (code, strokes) in shapes {
            font.defined.entry(code).or_insert_with(|| scaled(strokes));
        }
    }
}

fn read_stroke_glyphs(glyphs: &record::StrokeFont, font: &mut Font) {
    let grid = glyphs.grid_height.max(1.0);
    for character in &glyphs.characters {
        let mut strokes = vec![vec![dvec2(0.0, 0.0)]];
        for motion in &character.moves {
            let point = motion.to / grid;
            match strokes.last_mut() {
                Some(stroke) if !motion.is_lifted => stroke.push(point),
                _ => strokes.push(vec![point]),
            }
        }
        strokes.retain(|stroke| stroke.len() > 1);
        let glyph = Glyph { strokes, advance: character.next_origin / grid, ..Glyph::default() };
        font.defined.entry(character.code).or_insert_with(|| Arc::new(glyph));
    }
}
