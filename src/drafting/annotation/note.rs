//! Notes (212, 213), flag notes (208) and text templates (312).

use std::borrow::Cow;

use std::ops::Range;
use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3, dvec2};

use super::defined_font::{Font, Fonts};
use super::drafter::Drafter;
use crate::drafting::{Glyph, Ink, Lettering, Mirror};
use crate::iges::{Document, EntityId, Global, Params, form, kind, record, schema};

/// A slant this near to lying flat is a writer's way to say "upright".
const FLATTEST_SLANT: f64 = 0.05;
const UNDERSCORE_LEVEL: f64 = -0.2;
const BAR_LEVEL: f64 = 0.45;
const OVERSCORE_LEVEL: f64 = 1.2;
/// For text whose height is missing.
pub(super) const USUAL_HEIGHT_MM: f64 = 3.5;

/// One string, ready to write.
pub(super) struct Run {
    text: String,
    glyphs: Vec<Arc<Glyph>>,
    pub(super) lettering: Lettering,
    pub(super) depth: f64,
}

/// The strings of a note, or of a dimension's note, with the symbol fonts turned to Unicode.
pub(crate) fn strings(doc: &Document, id: EntityId) -> Vec<String> {
    let parts = || schema::children(doc, id).into_iter().map(|child| child.target);
    let is_note = |id: &EntityId| doc.entry(*id).is_note();
    let Some(note) = Some(id).filter(is_note).or_else(|| parts().find(is_note)) else { return Vec::new() };
    let params = doc.params(note);
    let decode = |string: &record::NoteString| {
        super::font_codes::decode(string.style.font.value, &text(doc, &params, &string.text))
    };
    doc.record_in::<record::Note>(note, &params).strings.iter().map(decode).collect()
}

/// CADKEY writes its symbols in the plain font, as bytes of the IBM PC. Its diameter sign is two halves.
fn text<'a>(doc: &Document, params: &Params, text: &'a record::At<String>) -> Cow<'a, str> {
    let symbol = |&byte: &u8| match byte {
        0..0x80 => Some(char::from(byte)),
        0xAE => Some('⌀'),
        0xAF => Some(' '),
        0xF1 => Some('±'),
        0xF8 => Some('°'),
        _ => None,
    };
    let bytes = params.bytes(text.index);
    let has_symbols = !bytes.is_ascii() && doc.global().text(Global::SYSTEM).contains("CADKEY");
    let spelled: Option<String> = has_symbols.then(|| bytes.iter().map(symbol).collect()).flatten();
    spelled.map_or(Cow::Borrowed(&text.value), Cow::Owned)
}

impl Run {
    pub(super) fn new(font: &Font, text: &str, lettering: Lettering, depth: f64) -> Self {
        let (text, glyphs) = font.spell(text);
        Self { text, glyphs, lettering, depth }
    }

    /// A fraction's bar is given as a row of hyphens.
    fn join_hyphens(&mut self) {
        let bar = Glyph::stroked(vec![vec![dvec2(0.0, BAR_LEVEL), dvec2(1.0, BAR_LEVEL)]], 1.0);
        self.glyphs.fill(Arc::new(bar));
        self.lettering.gap = None;
    }

    fn width(&self) -> f64 {
        self.lettering.width_of(&self.glyphs)
    }
}

impl Drafter<'_> {
    pub(super) fn note(&mut self, id: EntityId, space: &DAffine3) {
        let runs = self.runs(id);
        self.write(id, space, &runs);
        self.score(id, space, &runs);
    }

    /// The note is centred in the flag, wherever it says it is.
    pub(super) fn flag_note(&mut self, id: EntityId, space: &DAffine3) {
        let record::FlagNote { corner, rotation, note, leaders } = self.record(id);
        let flag = *space * DAffine3::from_translation(corner) * DAffine3::from_rotation_z(rotation);
        let note = note.target(self.doc);
        let mut runs = note.map(|note| self.runs(note)).unwrap_or_default();
        let text_width: f64 = runs.iter().map(Run::width).sum();
        let text_height = runs.iter().map(|run| run.lettering.height).fold(0.0, f64::max);

        let inch = self.on_paper(25.4);
        let height = (2.0 * text_height).max(0.3 * inch);
        let length = (text_width + 0.4 * text_height).max(0.6 * inch);
        let tip = dvec2(length + 0.5 * height / 35_f64.to_radians().tan(), height / 2.0);
        let mut ink = Ink::default();
        let outline =
            [DVec2::ZERO, dvec2(length, 0.0), tip, dvec2(length, height), dvec2(0.0, height), DVec2::ZERO];
        ink.pen(flag, 0.0).line(outline);
        self.mark(id, ink);

        let mut start = dvec2(length - text_width, height - text_height) / 2.0;
        for run in &mut runs {
            run.lettering =
                Lettering { start, rotation: 0.0, mirror: Mirror::None, vertical: false, ..run.lettering };
            run.depth = 0.0;
            start.x += run.width();
        }
        self.write(note.unwrap_or(id), &flag, &runs);
        leaders.into_iter().for_each(|leader| self.part(id, leader, space));
    }

    /// Shows `text` as the 312 says. `anchor` is what a template of form 1 is an offset from.
    pub(super) fn template(&mut self, id: EntityId, text: &str, anchor: DVec3, parent: &DAffine3) {
        let record::TextTemplate { style, is_relative, start } = self.record(id);
        let start = if is_relative { anchor + start } else { start };
        let lettering = self.lettering(&style, start);
        let mut run = Run::new(&self.font(style.font.value, &mut Fonts::default()), text, lettering, start.z);
        run.lettering.width = lettering.width.map(|each| each * run.glyphs.len() as f64);
        self.write(id, &self.space(id, parent), &[run]);
    }

    pub(super) fn write(&mut self, source: EntityId, space: &DAffine3, runs: &[Run]) {
        let (mut ink, mut texts) = (Ink::default(), Vec::new());
        for run in runs.iter().filter(|run| !run.glyphs.is_empty()) {
            let points = run.glyphs.iter().map(|glyph| 1 + glyph.strokes.iter().map(Vec::len).sum::<usize>());
            if !points.into_iter().all(|points| self.afford(source, points)) {
                break;
            }
            run.lettering.write(&mut ink.pen(*space, run.depth), &run.glyphs);
            let plane = *space * DAffine3::from_translation(DVec3::Z * run.depth);
            texts.push(run.lettering.place(run.text.clone(), &run.glyphs, &plane));
        }
        self.mark_text(source, ink, texts);
    }

    fn runs(&mut self, id: EntityId) -> Vec<Run> {
        let entry = self.doc.entry(id);
        if !entry.is_note() {
            return Vec::new();
        }
        let params = self.doc.params(id);
        let spacing = self.doc.property::<record::CharacterSpacing>(id, form::CHARACTER_SPACING);
        let spacing = spacing.map(|spacing| spacing.percent_of_height.max(0.0) / 100.0);
        let is_fraction =
            entry.kind == kind::NOTE && (form::FIRST_FRACTION..=form::LAST_FRACTION).contains(&entry.form);
        let mut fonts = Fonts::default();
        let strings = self.record_in::<record::Note>(id, &params).strings;
        let run = |string: &record::NoteString| {
            let mut lettering = Lettering { gap: spacing, ..self.lettering(&string.style, string.start) };
            if string.character_height > 0.0 {
                lettering.height = string.character_height;
            }
            let font = self.font(string.style.font.value, &mut fonts);
            let mut run = Run::new(&font, &text(self.doc, &params, &string.text), lettering, string.start.z);
            if is_fraction && !run.text.is_empty() && run.text.bytes().all(|byte| byte == b'-') {
                run.join_hyphens();
            }
            run
        };
        strings.iter().map(run).collect()
    }

    fn lettering(&self, style: &record::TextStyle, start: DVec3) -> Lettering {
        let positive = |length: f64| (length > 0.0).then_some(length);
        let slant = style.slant.value;
        Lettering {
            width: positive(style.width),
            height: positive(style.height).unwrap_or_else(|| self.on_paper(USUAL_HEIGHT_MM)),
            slant: if slant.sin().abs() < FLATTEST_SLANT { 0.0 } else { (1.0 / slant.tan()).atan() },
            rotation: style.rotation,
            mirror: match style.mirror {
                1 => Mirror::Backwards,
                2 => Mirror::UpsideDown,
                _ => Mirror::None,
            },
            vertical: style.vertical,
            start: start.truncate(),
            gap: None,
        }
    }

    /// Underscores (406/34) and overscores (406/35).
    fn score(&mut self, id: EntityId, space: &DAffine3, runs: &[Run]) {
        let mut rules: Vec<Vec<(Range<usize>, f64)>> = vec![Vec::new(); runs.len()];
        let from_one = |number: i64| usize::try_from(number.saturating_sub(1)).unwrap_or(0);
        for (form, level) in [(form::UNDERSCORE, UNDERSCORE_LEVEL), (form::OVERSCORE, OVERSCORE_LEVEL)] {
            for property in self.doc.properties_of_form(id, form) {
                let ranges = self.doc.record::<record::Scores>(property).ranges;
                for [string, first, last] in ranges.into_iter().take_while(|_| self.afford(id, 2)) {
                    if let Some(list) = rules.get_mut(from_one(string)) {
                        list.push((from_one(first)..from_one(last) + 1, level));
                    }
                }
            }
        }
        let mut ink = Ink::default();
        for (run, rules) in runs.iter().zip(&rules) {
            run.lettering.rule(&mut ink.pen(*space, run.depth), &run.glyphs, rules);
        }
        self.mark(id, ink);
    }
}
