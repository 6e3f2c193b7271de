//! How each item looks: the rows of the state buffer.
//!
//! Instances of a part that inherit the same style and marks share one run of rows, so ten thousand alike
//! cost no more than one.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::marks::Membership;
use super::pack::{Batch, Slot};
use super::{Colouring, DisplayMode, Error, Layer, Look, palette};
use crate::scene::{Instance, Item, ItemKind, LineFont, Rgb, Style};

/// The fonts in the order of the shader's table.
pub(super) const FONTS: [LineFont; 5] =
    [LineFont::Solid, LineFont::Dashed, LineFont::Phantom, LineFont::Centreline, LineFont::Dotted];

// These mirror `common.wgsl`.
const HIDDEN: u8 = 1;
const SELECTED: u8 = 2;
const RESULTS: u8 = 4;
const CAP: u8 = 8;
const GRID: u8 = 16;
const FINE: u8 = 32;
const FONT_BITS: u8 = 3;

/// In percent. A face that could not be seen at all could still be picked.
const MAX_TRANSPARENCY: u8 = 92;
/// That of what the user has made see-through.
const SEE_THROUGH: u8 = 68;

/// Mirrors `State` in `common.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub(super) struct State {
    fill: Rgb,
    flags: u8,
    line: Rgb,
    /// The font, and above its bits the transparency.
    font: u8,
    size: f32,
    item: u32,
}

/// The instances of one part, sorted into kinds that look alike.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Variants {
    /// Each instance's index in the scene, and its variant.
    pub(super) instances: Vec<(u32, u32)>,
    /// One instance of each variant, with the marks that it hands down.
    examples: Vec<(usize, Membership)>,
}

/// What a batch needs from the state buffer.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Rows {
    pub(super) first: u32,
    /// The first and the last slot that is selected in any variant.
    pub(super) selected: Option<(usize, usize)>,
}

/// All of an item that its two colours depend on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Paint {
    colour: Option<Rgb>,
    /// Whether that is the file's colour.
    is_own: bool,
    is_lit: bool,
    is_curve: bool,
    selected: bool,
}

/// The colours of fill and line for each paint; a scene has few.
#[derive(Default)]
struct Mixed {
    all: FxHashMap<Paint, (Rgb, Rgb)>,
    /// Most items have the paint of the one before.
    latest: Option<(Paint, (Rgb, Rgb))>,
}

impl Mixed {
    fn get(&mut self, paint: Paint, mix: impl FnOnce() -> (Rgb, Rgb)) -> (Rgb, Rgb) {
        match self.latest {
            Some((latest, colours)) if latest == paint => colours,
            _ => self.latest.insert((paint, *self.all.entry(paint).or_insert_with(mix))).1,
        }
    }
}

/// Works out the rows for one layer.
pub(super) struct Stylist<'a> {
    pub(super) layer: &'a Layer<'a>,
    pub(super) look: &'a Look,
    /// The levels or types that have a colour each, in order.
    pub(super) categories: &'a [i32],
    /// Whether curves may be seen against lit faces as well as against the background.
    pub(super) has_faces: bool,
}

impl Stylist<'_> {
    /// The variants of each part.
    pub(super) fn variants(&self) -> Vec<Variants> {
        let scene = self.layer.scene;
        let mut parts = vec![Variants::default(); scene.parts.len()];
        let mut known = FxHashMap::default();
        for (index, instance) in scene.instances.iter().enumerate() {
            let membership = self.layer.marks.of_instance(scene, index);
            let Style { colour, transparency, font, width, level, .. } = instance.style;
            let key = (
                instance.part,
                membership,
                instance.overrides,
                (colour, transparency),
                font,
                width.to_bits(),
                level,
            );
            let part = &mut parts[instance.part];
            let variant = *known.entry(key).or_insert_with(|| {
                part.examples.push((index, membership));
                part.examples.len() as u32 - 1
            });
            part.instances.push((index as u32, variant));
        }
        parts
    }

    /// A row for each slot of each variant of each batch, unless that is more than `limit`.
    pub(super) fn states(
        &self,
        batches: &[&Batch],
        variants: &[Variants],
        limit: usize,
    ) -> Result<(Vec<State>, Vec<Rows>), Error> {
        let examples = |batch: &Batch| variants.get(batch.part).map_or(&[][..], |part| &part.examples);
        let count = batches.iter().map(|batch| batch.slots.len() * examples(batch).len()).sum();
        if count > limit {
            return Err(Error::TooLarge { what: "differently styled shapes", count, limit });
        }
        let mut states = Vec::with_capacity(count);
        let (mut rows, mut mixed) = (Vec::with_capacity(batches.len()), Mixed::default());
        for batch in batches {
            let first = states.len();
            for &(instance, inherited) in examples(batch) {
                let instance = &self.layer.scene.instances[instance];
                let mut state = |slot| self.state(instance, inherited, slot, &mut mixed);
                let hidden = State { flags: HIDDEN, ..State::default() };
                states.extend(batch.slots.iter().map(|slot| state(slot).unwrap_or(hidden)));
            }
            let selected =
                (states[first..].iter().enumerate().filter(|(_, state)| state.flags & SELECTED != 0))
                    .map(|(row, _)| row % batch.slots.len());
            rows.push(Rows { first: first as u32, selected: selected.clone().min().zip(selected.max()) });
        }
        Ok((states, rows))
    }

    /// None if the slot is hidden.
    fn state(
        &self,
        instance: &Instance,
        inherited: Membership,
        slot: &Slot,
        mixed: &mut Mixed,
    ) -> Option<State> {
        let Self { layer, look, .. } = self;
        let index = slot.item?;
        let item = &layer.scene.parts[instance.part].items[index as usize];
        let membership = layer.marks.of_item(inherited, item);
        let style = instance.style_of(item);
        if !layer.marks.is_visible(membership, style.level) {
            return None;
        }
        let colour = self.colour(item, &style, membership);
        let paint = Paint {
            colour,
            is_own: colour == style.colour,
            is_lit: slot.mesh.is_some_and(|mesh| mesh.has_triangles) && item.kind != ItemKind::Annotation,
            is_curve: item.kind == ItemKind::Curve,
            selected: membership.selected,
        };
        let (fill, line) = mixed.get(paint, || self.fill_and_line(paint));
        let has_results = slot.mesh.is_some_and(|mesh| mesh.has_results);
        let flags = [
            (SELECTED, membership.selected),
            (RESULTS, has_results && look.colouring == Colouring::File),
            (CAP, layer.is_cap),
            (GRID, !has_results && slot.mesh.is_some_and(|mesh| mesh.has_grid)),
            (FINE, item.kind == ItemKind::Annotation),
        ];
        let is_clear = paint.is_lit && paint.is_own && !layer.is_cap;
        let own = if is_clear { style.transparency.min(MAX_TRANSPARENCY) } else { 0 };
        let steps_of_transparency =
            if membership.see_through && paint.is_lit { SEE_THROUGH } else { own }.div_ceil(4);

        Some(State {
            fill,
            flags: flags.iter().map(|&(flag, set)| if set { flag } else { 0 }).sum(),
            line,
            font: FONTS.iter().position(|&font| font == style.font).unwrap_or(0) as u8
                | steps_of_transparency << FONT_BITS,
            size: if slot.mesh.is_some() {
                slot.breadth
            } else {
                style.width * layer.scene.mm_per_unit as f32
            },
            item: index,
        })
    }

    fn fill_and_line(&self, Paint { colour, is_own, is_lit, is_curve, selected }: Paint) -> (Rgb, Rgb) {
        let Self { layer, look, .. } = self;
        let fill = colour.map_or(palette::FACE, palette::material);
        if selected {
            // The edges tell of the selection, so that a face can keep most of a colour that it has.
            let tint = if colour.is_some() { 0.15 } else { 0.5 };
            return (palette::mix(fill, palette::SELECTION, tint), palette::SELECTION);
        }
        let line = match colour {
            _ if is_lit && look.mode.is_solid() || layer.is_cap => palette::edge_on(fill),
            // The file's colours are paint for faces; as a line drawing, they are inked alike.
            _ if is_lit && look.mode == DisplayMode::HiddenLine && is_own => palette::ink(look.dark),
            Some(colour) => palette::legible(colour, look.dark),
            None => palette::ink(look.dark),
        };
        (fill, if look.dark && self.has_faces && is_curve { palette::dimmed(line) } else { line })
    }

    fn colour(&self, item: &Item, style: &Style, membership: Membership) -> Option<Rgb> {
        let ranked = |category| self.categories.binary_search(&category).ok().map(palette::category_colour);
        match self.look.colouring {
            Colouring::File => self.layer.tint.or(style.colour),
            Colouring::Level => ranked(style.level),
            Colouring::Type => ranked((self.layer.type_of)(item.entity)),
            Colouring::Problem => membership.problem.then_some(palette::PROBLEM),
        }
    }
}

/// The distinct levels or entity types in `layers`, in order, if the colouring is by either.
pub(super) fn categories(layers: &[Layer], colouring: Colouring) -> Vec<i32> {
    let mut found = BTreeSet::new();
    for layer in layers.iter().filter(|layer| !layer.is_cap) {
        let items = layer.scene.parts.iter().flat_map(|part| &part.items);
        match colouring {
            Colouring::Level => {
                found.extend(layer.scene.placed().map(|(instance, item)| instance.style_of(item).level))
            }
            Colouring::Type => found.extend(items.map(|item| (layer.type_of)(item.entity))),
            Colouring::File | Colouring::Problem => {}
        }
    }
    found.into_iter().collect()
}
