//! Carrying names, colours, levels, fonts and blanking over to the new model.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::assembly::{Assembly, Figure, LineFont, Rgb, Style, style};
use crate::iges::{Document, EntityId, form, kind};
use crate::nasa::{Entity, Error, Model};

/// What a new entity takes from the one that it stands for.
#[derive(Clone, Copy)]
pub(super) struct Looks<'a> {
    pub(super) doc: &'a Document,
    pub(super) source: EntityId,
    pub(super) style: Style,
    pub(super) blanked: bool,
    pub(super) name: Option<&'a str>,
}

/// The directory fields of the colours.
pub(super) struct Palette {
    fields: FxHashMap<Rgb, i32>,
    /// The source's own definitions, which have names and more digits.
    defined: FxHashMap<Rgb, Entity>,
}

impl Palette {
    pub(super) fn new(source: &Document) -> Self {
        let standard = (1..=8).filter_map(|number| Some((style::colour(source, number)?, number)));
        let definition = |id: EntityId| {
            Some((style::colour(source, -id.pointer() as i32)?, Entity::read(source, id).ok()?))
        };
        let defined =
            source.ids().rev().filter(|&id| source.entry(id).kind == kind::COLOUR).filter_map(definition);
        Self { fields: standard.collect(), defined: defined.collect() }
    }

    fn field(&mut self, model: &mut Model, colour: Rgb) -> Result<i32, Error> {
        if let Some(&known) = self.fields.get(&colour) {
            return Ok(known);
        }
        let nameless = || Entity::Colour {
            percent: colour.map(|channel| f64::from(channel) / 2.55),
            name: String::new(),
        };
        let field = -model.add(self.defined.remove(&colour).unwrap_or_else(nameless))?.pointer() as i32;
        self.fields.insert(colour, field);
        Ok(field)
    }

    /// Gives an entity as much of `looks` as section 6.1 allows.
    pub(super) fn apply(&mut self, model: &mut Model, id: EntityId, looks: Looks) -> Result<(), Error> {
        let Looks { doc, source, style, blanked, name } = looks;
        let colour = style.colour.map_or(Ok(0), |colour| self.field(model, colour))?;
        let level = doc.first_level(style.level);
        let step = model.doc.global().line_width(1);
        let source = doc.entry(source);
        model.change_entry(id, |entry| {
            entry.line_font =
                (1..=5).find(|&number| LineFont::from_number(number) == style.font).unwrap_or(0);
            entry.weight = if step > 0.0 { (f64::from(style.width) / step).round() as i32 } else { 0 };
            (entry.colour, entry.level) = (colour, level);
            (entry.label, entry.subscript) = (source.label, source.subscript.max(0));
            entry.status.blank = blanked.into();
            // Annotation, logical and construction geometry keep their use.
            if matches!(source.status.usage, 1 | 4 | 6) && entry.status.usage == 0 {
                entry.status.usage = source.status.usage;
            }
        });
        name.map_or(Ok(()), |name| model.set_name(id, name))
    }
}

/// The name property of an entity, or else of the surface that it trims.
pub(super) fn name(doc: &Document, id: EntityId) -> Option<String> {
    let own = |id: EntityId| doc.name(doc.properties_of_form(id, form::NAME).next()?);
    own(id).or_else(|| {
        matches!(doc.entry(id).kind, kind::TRIMMED_SURFACE | kind::FACE).then(|| own(doc.surface_of(id)?))?
    })
}

/// What is drawn in each figure. The rest of it is blanked, by itself or by what owns it.
#[derive(Default)]
pub(super) struct Shown(FxHashMap<(u64, Option<EntityId>), FxHashSet<EntityId>>);

impl Shown {
    pub(super) fn new(drawn: &Assembly) -> Self {
        let entities = |figure: &Figure| {
            let placing = figure.placements.iter().map(|placement| placement.entity);
            figure.leaves.iter().map(|leaf| leaf.entity).chain(placing).collect()
        };
        Self(drawn.figures.iter().map(|figure| (key(drawn, figure), entities(figure))).collect())
    }

    pub(super) fn is_blanked(&self, assembly: &Assembly, figure: &Figure, id: EntityId) -> bool {
        self.0.get(&key(assembly, figure)).is_some_and(|shown| !shown.contains(&id))
    }
}

fn key(assembly: &Assembly, figure: &Figure) -> (u64, Option<EntityId>) {
    (assembly.sources[figure.source].key, figure.definition)
}

/// A copy in which nothing is blanked, unless the document has no such entity.
pub(super) fn unblanked(doc: &Document) -> Option<Document> {
    let mut copy = None;
    for id in doc.ids().filter(|&id| doc.entry(id).status.is_blanked()) {
        let mut entry = *doc.entry(id);
        entry.status.blank = 0;
        copy.get_or_insert_with(|| doc.clone()).set_entry(id, entry);
    }
    copy
}
