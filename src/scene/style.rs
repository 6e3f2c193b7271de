//! An entity's looks, from its directory entry and from its parents'.

use rustc_hash::FxHashMap;

use super::{LineFont, Rgb, Style};
use crate::iges::{DirectoryEntry, Document, EntityId};

const STANDARD_COLOURS: [Rgb; 8] = [
    [0, 0, 0],
    [255, 0, 0],
    [0, 255, 0],
    [0, 0, 255],
    [255, 255, 0],
    [255, 0, 255],
    [0, 255, 255],
    [255, 255, 255],
];

/// The colour that a directory field names: a standard one, or a negated pointer to a 314.
pub(crate) fn colour(doc: &Document, field: i32) -> Option<Rgb> {
    if field > 0 {
        // IGES 1.0 has any number of pens.
        return Some(STANDARD_COLOURS[(field as usize - 1) % STANDARD_COLOURS.len()]);
    }
    let definition = doc.resolve(field.into()).filter(|&id| doc.entry(id).kind == 314)?;
    Some(doc.params(definition).vec3(1).to_array().map(|percent| (percent * 255.0 / 100.0).round() as u8))
}

/// Reads the styles of one document, parsing each colour once.
#[derive(Default)]
pub(super) struct Styles {
    colours: FxHashMap<i32, Option<Rgb>>,
    /// Most entities have the fields of the one before.
    latest: Option<([i32; 5], Style)>,
}

impl Styles {
    pub(super) fn of(&mut self, doc: &Document, id: EntityId) -> Style {
        let entry = doc.entry(id);
        let fields = [entry.colour, entry.line_font, entry.weight, entry.level, entry.view];
        match self.latest {
            Some((latest, style)) if latest == fields => style,
            _ => {
                let style = self.read(doc, entry);
                self.latest.insert((fields, style)).1
            }
        }
    }

    fn read(&mut self, doc: &Document, entry: &DirectoryEntry) -> Style {
        let defined_font =
            doc.resolve(entry.line_font.min(0).into()).filter(|&font| doc.entry(font).kind == 304);
        let fallback = |font| doc.entry(font).line_font.max(1);
        Style {
            colour: *self.colours.entry(entry.colour).or_insert_with(|| colour(doc, entry.colour)),
            font: LineFont::from_number(defined_font.map_or(entry.line_font, fallback)),
            defined_font,
            width: if entry.weight > 0 { doc.global().line_width(entry.weight) as f32 } else { 0.0 },
            level: entry.level,
            view: doc.resolve(entry.view.into()).filter(|&view| matches!(doc.entry(view).kind, 402 | 410)),
        }
    }
}

/// For each attribute, whether a parent's value wins over its physical children's.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Hierarchy {
    font: bool,
    view: bool,
    level: bool,
    pub(super) blank: bool,
    width: bool,
    pub(super) colour: bool,
}

impl Hierarchy {
    pub(super) fn of(doc: &Document, id: EntityId) -> Self {
        let is_rule =
            |property: &EntityId| (doc.entry(*property).kind, doc.entry(*property).form) == (406, 10);
        let [font, view, level, blank, width, colour] = match doc.entry(id).status.hierarchy {
            1 => [false; 6],
            2 => doc.properties(id).into_iter().find(is_rule).map_or([true; 6], |rule| {
                let p = doc.params(rule);
                std::array::from_fn(|n| p.int(2 + n) == 0)
            }),
            _ => [true; 6],
        };
        Self { font, view, level, blank, width, colour }
    }

    /// The child's looks. What the winner leaves open, the other fills.
    pub(super) fn apply(self, parent: Style, child: Style) -> Style {
        if self == Self::default() {
            return child.or(parent);
        }
        let pick = |parent_wins: bool| if parent_wins { parent.or(child) } else { child.or(parent) };
        Style {
            colour: pick(self.colour).colour,
            width: pick(self.width).width,
            level: pick(self.level).level,
            view: pick(self.view).view,
            ..pick(self.font)
        }
    }
}
