//! The tables, and each entity's layer, colour and linetype.

use std::collections::BTreeMap;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::Drawing;
use super::blocks::{Block, Blocks};
use super::spelling::{CodePage, Names};
use crate::drafting::annotation::dash_pattern;
use crate::dxf::GroupWriter;
use crate::dxf::palette::{self, FOREGROUND};
use crate::iges::{Document, EntityId, form, kind, record};
use crate::scene::{LineFont, Rgb, Style};

pub(super) const VERTICAL_STYLE: &str = "VERTICAL";
const MAX_DASHES: usize = 12;
const CONTINUOUS: usize = 0;

/// What is none is left to the insert.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Looks {
    level: i32,
    colour: Option<u8>,
    linetype: Option<usize>,
    /// On layer `0` in a block, so that `BYLAYER` would mean the insert's layer.
    floats: bool,
}

struct Layer {
    name: Vec<u8>,
    colour: u8,
    linetype: usize,
}

struct Linetype {
    name: Vec<u8>,
    /// Gaps are negative.
    dashes: Vec<f64>,
}

pub(super) struct Tables {
    layers: BTreeMap<i32, Layer>,
    linetypes: Vec<Linetype>,
    linetype_names: Names,
    /// By font, and the bits of the scale at which it is used.
    linetype_numbers: FxHashMap<(LineFont, Option<EntityId>, u64), usize>,
    /// By name and rounded lengths.
    linetypes_alike: FxHashMap<String, usize>,
    colours: FxHashMap<Rgb, u8>,
}

/// What the 406s of form 3 call the levels.
pub(in crate::export) fn level_names(doc: &Document) -> BTreeMap<i32, String> {
    let is_name = |id: &EntityId| {
        (doc.entry(*id).kind, doc.entry(*id).form) == (kind::PROPERTY, form::LEVEL_FUNCTION)
            && doc.entry(*id).level > 0
    };
    let named = doc.ids().rev().filter(is_name).map(|id| {
        (doc.entry(id).level, doc.record::<record::LevelFunction>(id).description.trim().to_owned())
    });
    named.filter(|(_, name)| !name.is_empty()).collect()
}

impl Tables {
    /// A layer takes the colour and linetype that most of its entities have.
    pub(super) fn new(
        drawing: &Drawing,
        blocks: &Blocks,
        levels: &BTreeMap<i32, String>,
        page: CodePage,
    ) -> Self {
        let mut tables = Self {
            layers: BTreeMap::new(),
            linetypes: vec![Linetype { name: b"CONTINUOUS".into(), dashes: Vec::new() }],
            linetype_names: Names::new(page, &["CONTINUOUS", "BYLAYER", "BYBLOCK"]),
            linetype_numbers: FxHashMap::default(),
            linetypes_alike: FxHashMap::default(),
            colours: FxHashMap::default(),
        };
        type Votes = (BTreeMap<u8, usize>, BTreeMap<usize, usize>);
        let mut votes: BTreeMap<i32, Votes> =
            levels.keys().chain(&[0]).map(|&level| (level, Votes::default())).collect();
        for block in blocks.all() {
            for content in &block.contents {
                let looks = tables.looks(drawing, content.style(), block);
                let (colours, linetypes) = votes.entry(looks.level).or_default();
                if looks.level != 0 {
                    looks.colour.into_iter().for_each(|colour| *colours.entry(colour).or_default() += 1);
                    looks
                        .linetype
                        .into_iter()
                        .for_each(|linetype| *linetypes.entry(linetype).or_default() += 1);
                }
            }
        }
        let mut names = Names::new(page, &[]);
        for (level, (colours, linetypes)) in votes {
            let name = names.unique(&levels.get(&level).cloned().unwrap_or_else(|| level.to_string()));
            let (colour, linetype) =
                (winner(colours).unwrap_or(FOREGROUND), winner(linetypes).unwrap_or(CONTINUOUS));
            tables.layers.insert(level, Layer { name, colour, linetype });
        }
        tables
    }

    pub(super) fn looks(&mut self, drawing: &Drawing, style: &Style, block: &Block) -> Looks {
        let in_block = !block.name.is_empty();
        let level = drawing.document.first_level(style.level);
        let colour =
            style.colour.map(|rgb| *self.colours.entry(rgb).or_insert_with(|| palette::nearest(rgb)));
        let linetype = (style.font != LineFont::Unspecified || style.defined_font.is_some())
            .then(|| self.linetype(drawing, style, block.scale));
        Looks {
            level,
            colour: colour.or((!in_block).then_some(FOREGROUND)),
            linetype: linetype.or((!in_block).then_some(CONTINUOUS)),
            floats: in_block && level == 0,
        }
    }

    /// An instance scales the dashes of an IGES font, but an insert leaves those of a linetype alone.
    fn linetype(&mut self, drawing: &Drawing, style: &Style, block_scale: f64) -> usize {
        *self.linetype_numbers.entry((style.font, style.defined_font, block_scale.to_bits())).or_insert_with(
            || {
                let defined = style.defined_font.and_then(|font| {
                    let name = drawing.document.name(font).unwrap_or_else(|| format!("FONT_{font}"));
                    Some((name, dashes(&dash_pattern(drawing.document, font)?, drawing.scale * block_scale)))
                });
                let (name, dashes) =
                    defined.filter(|(_, dashes)| dashes.len() <= MAX_DASHES).unwrap_or_else(|| {
                        let name = match style.font {
                            LineFont::Phantom => "PHANTOM",
                            LineFont::Centreline => "CENTER",
                            LineFont::Dotted => "DOT",
                            _ => "DASHED",
                        };
                        (name.to_owned(), dashes(style.font.pattern(), drawing.mm_per_unit().recip()))
                    });
                if dashes.len() < 2 {
                    return CONTINUOUS;
                }
                let likeness = dashes.iter().fold(name.clone(), |words, dash| format!("{words} {dash:.3e}"));
                *self.linetypes_alike.entry(likeness).or_insert_with(|| {
                    self.linetypes.push(Linetype { name: self.linetype_names.unique(&name), dashes });
                    self.linetypes.len() - 1
                })
            },
        )
    }

    pub(super) fn layer_name(&self, looks: Looks) -> &[u8] {
        &self.layers[&looks.level].name
    }

    /// The groups that say how an entity differs from its layer.
    pub(super) fn write_looks(&self, looks: Looks, groups: &mut GroupWriter) {
        let layer = &self.layers[&looks.level];
        groups.text(8, &layer.name);
        if looks.floats || looks.linetype != Some(layer.linetype) {
            groups.text(6, looks.linetype.map_or(&b"BYBLOCK"[..], |linetype| &self.linetypes[linetype].name));
        }
        if looks.floats || looks.colour != Some(layer.colour) {
            groups.int(62, looks.colour.unwrap_or(0).into());
        }
    }

    pub(super) fn write(&self, drawing: &Drawing, groups: &mut GroupWriter) {
        let begin = |groups: &mut GroupWriter, name: &str, count: usize| {
            groups.text(0, "TABLE").text(2, name).int(70, count.try_into().unwrap_or(i16::MAX));
        };
        groups.begin_section("TABLES");
        begin(groups, "VPORT", 1);
        write_viewport(drawing, groups);
        begin(groups.text(0, "ENDTAB"), "LTYPE", self.linetypes.len());
        for Linetype { name, dashes } in &self.linetypes {
            groups.text(0, "LTYPE").text(2, name).int(70, 0).text(3, "").int(72, b'A'.into());
            groups.int(73, dashes.len() as i16).real(40, dashes.iter().map(|dash| dash.abs()).sum());
            dashes.iter().for_each(|&dash| _ = groups.real(49, dash));
        }
        begin(groups.text(0, "ENDTAB"), "LAYER", self.layers.len());
        for Layer { name, colour, linetype } in self.layers.values() {
            groups.text(0, "LAYER").text(2, name).int(70, 0).int(62, (*colour).into());
            groups.text(6, &self.linetypes[*linetype].name);
        }
        begin(groups.text(0, "ENDTAB"), "STYLE", 2);
        for (name, flags) in [("STANDARD", 0), (VERTICAL_STYLE, 4)] {
            groups.text(0, "STYLE").text(2, name).int(70, flags).real(40, 0.0).real(41, 1.0).real(50, 0.0);
            groups.int(71, 0).real(42, 2.5 / drawing.mm_per_unit()).text(3, "romans.shx").text(4, "");
        }
        groups.text(0, "ENDTAB").end_section();
    }
}

fn winner<T>(votes: BTreeMap<T, usize>) -> Option<T> {
    votes.into_iter().max_by_key(|vote| vote.1).map(|vote| vote.0)
}

/// A linetype's lengths from those of dash, gap, dash, gap, ...; it must start with a dash.
fn dashes(pattern: &[f64], scale: f64) -> Vec<f64> {
    let signed =
        pattern.iter().zip([scale, -scale].into_iter().cycle()).map(|(length, factor)| length * factor);
    let mut dashes: Vec<f64> = signed.filter(|&length| length != 0.0).collect();
    let first_dash = dashes.iter().position(|&length| length > 0.0).unwrap_or(0);
    dashes.rotate_left(first_dash);
    dashes
}

/// The view from above that shows everything, in which the drawing opens.
fn write_viewport(drawing: &Drawing, groups: &mut GroupWriter) {
    const ASPECT: f64 = 1.5;
    let bounds = drawing.scene.bounds;
    let (centre, size) =
        if bounds.is_empty() { Default::default() } else { (bounds.centre(), bounds.size()) };
    let (centre, height) = (centre * drawing.scale, 1.1 * size.y.max(size.x / ASPECT) * drawing.scale);
    groups.text(0, "VPORT").text(2, "*ACTIVE").int(70, 0);
    let pairs = [[0.0; 2], [1.0; 2], [centre.x, centre.y], [0.0; 2], [1.0; 2], [0.0; 2]];
    for (code, [x, y]) in (10..).zip(pairs) {
        groups.real(code, x).real(code + 10, y);
    }
    groups.point(16, DVec3::Z).point(17, DVec3::ZERO).real(40, if height > 0.0 { height } else { 1.0 });
    for (code, value) in [(41, ASPECT), (42, 50.0), (43, 0.0), (44, 0.0), (50, 0.0), (51, 0.0)] {
        groups.real(code, value);
    }
    for (code, value) in (71..).zip([0, 100, 1, 1, 0, 0, 0, 0]) {
        groups.int(code, value);
    }
}
