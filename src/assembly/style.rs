//! An entity's looks, from its directory entry and from its parents'.

use rustc_hash::FxHashMap;

use crate::iges::{DirectoryEntry, Document, EntityId, form, kind, record};
use crate::shapes::write::transparency;

/// Red, green and blue in sRGB.
pub(crate) type Rgb = [u8; 3];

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

/// An entity's looks, after the hierarchy rules within its part.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Style {
    /// None leaves the choice to whoever draws.
    pub(crate) colour: Option<Rgb>,
    /// In percent. It goes with the colour.
    pub(crate) transparency: u8,
    pub(crate) font: LineFont,
    /// The 304 that the directory names, if the shape is not its dashes already.
    pub(crate) defined_font: Option<EntityId>,
    /// The line width in the file's units, never scaled by an instance; 0 for the default.
    pub(crate) width: f32,
    /// The directory's level field: a level, or a negated pointer to a list of levels.
    pub(crate) level: i32,
    /// The view, or list of views, outside which it is hidden.
    pub(crate) view: Option<EntityId>,
}

/// A line font whose dash lengths are the drawer's choice.
///
/// Fonts that the file defines have true lengths; their items hold the dashes as chains and are `Solid`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) enum LineFont {
    #[default]
    Unspecified,
    Solid,
    Dashed,
    Phantom,
    Centreline,
    Dotted,
}

impl Style {
    /// For lettering, and for lines that are cut into dashes already.
    pub(crate) fn unbroken(self) -> Self {
        Self { font: LineFont::Solid, defined_font: None, ..self }
    }

    /// This style, with what it leaves open taken from `fallback`.
    pub(crate) fn or(self, fallback: Self) -> Self {
        let Self { font, defined_font, .. } =
            if self.font == LineFont::Unspecified { fallback } else { self };
        Self {
            colour: self.colour.or(fallback.colour),
            transparency: if self.colour.is_some() { self.transparency } else { fallback.transparency },
            font,
            defined_font,
            width: if self.width > 0.0 { self.width } else { fallback.width },
            level: if self.level != 0 { self.level } else { fallback.level },
            view: self.view.or(fallback.view),
        }
    }
}

impl LineFont {
    /// From the directory's number.
    pub(crate) fn from_number(number: i32) -> Self {
        match number {
            1 => Self::Solid,
            2 => Self::Dashed,
            3 => Self::Phantom,
            4 => Self::Centreline,
            5 => Self::Dotted,
            _ => Self::Unspecified,
        }
    }

    /// Lengths of dash, gap, dash, gap, ... in millimetres on paper; empty for an unbroken line.
    pub(crate) fn pattern(self) -> &'static [f64] {
        match self {
            Self::Unspecified | Self::Solid => &[],
            Self::Dashed => &[3.0, 1.5],
            Self::Phantom => &[10.0, 1.5, 2.0, 1.5, 2.0, 1.5],
            Self::Centreline => &[10.0, 1.5, 2.0, 1.5],
            Self::Dotted => &[0.3, 1.2],
        }
    }
}

/// The colour that a directory field names: a standard one, or a negated pointer to a 314.
pub(crate) fn colour(doc: &Document, field: i32) -> Option<Rgb> {
    if field > 0 {
        // IGES 1.0 has any number of pens.
        return Some(STANDARD_COLOURS[(field as usize - 1) % STANDARD_COLOURS.len()]);
    }
    let definition = doc.resolve(field.into()).filter(|&id| doc.entry(id).kind == kind::COLOUR)?;
    Some(
        doc.record::<record::Colour>(definition)
            .percent
            .to_array()
            .map(|percent| (percent * 255.0 / 100.0).round() as u8),
    )
}

/// Reads the styles of one document, parsing each colour once.
#[derive(Default)]
pub(crate) struct Styles {
    colours: FxHashMap<i32, (Option<Rgb>, u8)>,
    /// Most entities have the fields of the one before.
    latest: Option<([i32; 5], Style)>,
}

impl Styles {
    pub(crate) fn of(&mut self, doc: &Document, id: EntityId) -> Style {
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
        let defined_font = doc
            .resolve(entry.line_font.min(0).into())
            .filter(|&font| doc.entry(font).kind == kind::LINE_FONT);
        let fallback = |font| doc.entry(font).line_font.max(1);
        let read = || (colour(doc, entry.colour), transparency(doc, entry.colour));
        let (colour, transparency) = *self.colours.entry(entry.colour).or_insert_with(read);
        Style {
            colour,
            transparency,
            font: LineFont::from_number(defined_font.map_or(entry.line_font, fallback)),
            defined_font,
            width: if entry.weight > 0 { doc.global().line_width(entry.weight) as f32 } else { 0.0 },
            level: entry.level,
            view: doc
                .resolve(entry.view.into())
                .filter(|&view| matches!(doc.entry(view).kind, kind::ASSOCIATIVITY | kind::VIEW)),
        }
    }
}

/// For each attribute, whether a parent's value wins over its physical children's.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Hierarchy {
    font: bool,
    view: bool,
    level: bool,
    pub(crate) blank: bool,
    width: bool,
    pub(crate) colour: bool,
}

impl Hierarchy {
    pub(crate) fn of(doc: &Document, id: EntityId) -> Self {
        let [font, view, level, blank, width, colour] = match doc.entry(id).status.hierarchy {
            1 => [false; 6],
            2 => doc
                .property::<record::Hierarchy>(id, form::HIERARCHY)
                .map_or([true; 6], |rule| rule.child_keeps.map(|keeps| !keeps)),
            _ => [true; 6],
        };
        Self { font, view, level, blank, width, colour }
    }

    /// The child's looks. What the winner leaves open, the other fills.
    pub(crate) fn apply(self, parent: Style, child: Style) -> Style {
        if self == Self::default() {
            return child.or(parent);
        }
        let pick = |parent_wins: bool| if parent_wins { parent.or(child) } else { child.or(parent) };
        Style {
            colour: pick(self.colour).colour,
            transparency: pick(self.colour).transparency,
            width: pick(self.width).width,
            level: pick(self.level).level,
            view: pick(self.view).view,
            ..pick(self.font)
        }
    }
}
