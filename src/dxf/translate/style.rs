//! Layers, colours, linetypes and lineweights as directory fields.

use glam::DAffine3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::inherited::Inheritable;
use super::pen::Pen;
use super::{MAX_LINEWEIGHT, Space, Translator};
use crate::dxf::groups::{Group, Position};
use crate::dxf::palette::{self, FOREGROUND};
use crate::dxf::record::{Fields, Record};
use crate::iges::{form, kind, params};
use crate::shapes::write::Entity;

const WHITE: i32 = 8;
const BY_BLOCK: i64 = 0;
const MAX_LEVEL: i32 = 99_999_999;
/// A dot's length, as a share of its pattern's.
const DOT: f64 = 0.01;
/// AutoCAD allows 12.
const MAX_DASHES: usize = 64;

/// An index into the file's dashed linetypes, from 1; 0 is continuous.
pub(super) type Linetype = usize;

#[derive(Debug, Clone, Copy)]
pub(super) struct Layer {
    /// Layer `0` is level 0.
    pub(super) level: i32,
    /// The directory's colour field; 0 for the foreground.
    pub(super) colour: i32,
    pub(super) linetype: Linetype,
    pub(super) weight: i64,
    pub(super) off: bool,
    pub(super) frozen: bool,
}

#[derive(Debug, Default)]
pub(super) struct Styles<'a> {
    /// By name in capitals.
    layers: FxHashMap<String, Layer>,
    /// Saves decoding a name for every entity.
    layers_as_spelled: FxHashMap<&'a [u8], Layer>,
    /// Numbers that are taken, or kept for the layers that have them as names.
    levels: FxHashSet<i32>,
    last_level: i32,
    linetypes: Vec<&'a Record<'a>>,
    linetype_names: FxHashMap<String, Linetype>,
    fonts: FxHashMap<(Linetype, u64), i32>,

    linetype_scale: f64,
}

impl<'a> Translator<'a> {
    pub(super) fn define_linetypes(&mut self) {
        self.styles.linetype_scale = self.survey.variable("$LTSCALE").positive(40).unwrap_or(1.0);
        let is_dashed =
            |record: &&Record| record.all(49).any(|dash| dash.real() < 0.0) && record.fault().is_none();
        for record in self.survey.all("LTYPE").filter(is_dashed) {
            self.styles.linetypes.push(record);
            self.styles
                .linetype_names
                .insert(self.name(record, 2).to_uppercase(), self.styles.linetypes.len());
        }
    }

    pub(super) fn define_layers(&mut self) {
        let survey = self.survey;
        self.styles
            .levels
            .extend(survey.all("LAYER").filter_map(|layer| level_named(&survey.text(layer, 2))));
        for record in survey.all("LAYER") {
            let name = self.name(record, 2);
            self.define_layer(&name, level_named(&name), record, Some(record.at));
        }
    }

    fn define_layer(
        &mut self,
        name: &str,
        level: Option<i32>,
        groups: &[Group],
        at: Option<Position>,
    ) -> Layer {
        let name = if name.is_empty() { "0" } else { name };
        if let Some(&layer) = self.styles.layers.get(&name.to_uppercase()) {
            return layer;
        }
        let level = if name == "0" { 0 } else { level.unwrap_or_else(|| self.styles.free_level()) };
        let layer = Layer {
            level,
            colour: self.explicit_colour(groups.int(62).saturating_abs(), groups.group(420)).unwrap_or(0),
            linetype: self.linetype_named(groups),
            weight: groups.int(370),
            off: groups.int(62) < 0,
            frozen: groups.has_flag(70, 1),
        };
        let plots = groups.int_or(290, 1) != 0 && !name.eq_ignore_ascii_case("DEFPOINTS");
        if level != 0 || !plots {
            let mut pen = Pen::plain(at);
            pen.entry.level = level;
            let definition = if plots { Entity::level_name(name) } else { self.writer.unplotted_level(name) };
            self.add(pen, definition);
        }
        self.styles.layers.insert(name.to_uppercase(), layer);
        layer
    }

    /// A layer that the table lacks is made on first use, as AutoCAD does.
    pub(super) fn layer(&mut self, spelling: &'a [u8]) -> Layer {
        self.styles.layers_as_spelled.get(spelling).copied().unwrap_or_else(|| {
            let name = self.survey.text_of(spelling);
            let level = level_named(&name).filter(|&level| self.styles.levels.insert(level));
            let layer = self.define_layer(&name, level, &[], None);
            self.styles.layers_as_spelled.insert(spelling, layer);
            layer
        })
    }

    /// Layer `0` in a block stands for the layer of whatever places the block.
    pub(super) fn floats(&self, layer: Layer) -> bool {
        layer.level == 0 && self.scope.space == Space::Block
    }

    pub(super) fn pen(&mut self, record: &Record<'a>) -> Pen {
        let layer = self.layer(record.name(8));
        let mut pen = Pen::member(self.scope.space, record.at);
        pen.entry.level = layer.level;
        pen.entry.colour = self.colour(record, layer);
        let linetype = self.linetype(record, layer);
        pen.entry.line_font = self.line_font(linetype, record.positive(48).unwrap_or(1.0));
        let weight = match record.int_or(370, -1) {
            -1 if !self.floats(layer) => layer.weight,
            weight => weight,
        };
        // A weight in millimetres means nothing beside lengths of unknown size.
        if self.units.stated {
            pen.entry.weight = weight.clamp(0, MAX_LINEWEIGHT.into()) as i32;
        }
        // What is on an insert's own layer is hidden with it when that is off, but not the rest of its block.
        let off = record.kind != "INSERT" && self.is_off(layer);
        let pen = pen.blanked_if(off || (layer.frozen && !self.floats(layer)) || record.int(60) == 1);
        self.in_frame(pen, DAffine3::IDENTITY)
    }

    pub(super) fn is_off(&mut self, layer: Layer) -> bool {
        if self.floats(layer) { self.scope.inherited.read(Inheritable::LayerOff) != 0 } else { layer.off }
    }

    /// In a block 0 stands for the instance's colour.
    pub(super) fn colour(&mut self, groups: &[Group], layer: Layer) -> i32 {
        let colour = match self.explicit_colour(groups.int(62), groups.group(420)) {
            Some(colour) => colour,
            None if is_by_block(groups) => return 0,
            None if self.floats(layer) => {
                return self.scope.inherited.read(Inheritable::ColourByLayer) as i32;
            }
            None => layer.colour,
        };
        self.as_own(colour)
    }

    /// A colour that no instance may replace.
    pub(super) fn as_own(&self, colour: i32) -> i32 {
        if self.scope.space == Space::Block { definite(colour) } else { colour }
    }

    /// None for `BYLAYER` and `BYBLOCK`; 0 for the foreground.
    pub(super) fn explicit_colour(&mut self, index: i64, true_colour: Option<&Group>) -> Option<i32> {
        if let Some(true_colour) = true_colour {
            let [.., red, green, blue] = true_colour.int().to_be_bytes();
            return Some(self.writer.colour([red, green, blue]));
        }
        let index = u8::try_from(index).ok().filter(|&index| index > 0)?;
        Some(if index == FOREGROUND { 0 } else { self.writer.colour(palette::rgb(index)) })
    }

    fn linetype_named(&self, groups: &[Group]) -> Linetype {
        self.styles.linetype_names.get(&self.name(groups, 6).to_uppercase()).copied().unwrap_or(0)
    }

    pub(super) fn layer_linetype(&mut self, layer: Layer) -> Linetype {
        if self.floats(layer) {
            self.scope.inherited.read(Inheritable::LayerLinetype) as usize
        } else {
            layer.linetype
        }
    }

    pub(super) fn linetype(&mut self, groups: &[Group], layer: Layer) -> Linetype {
        match groups.name(6) {
            name if name.is_empty() || name.eq_ignore_ascii_case(b"BYLAYER") => self.layer_linetype(layer),
            name if name.eq_ignore_ascii_case(b"BYBLOCK") => {
                self.scope.inherited.read(Inheritable::Linetype) as usize
            }
            _ => self.linetype_named(groups),
        }
    }

    /// The directory's line font field.
    fn line_font(&mut self, linetype: Linetype, scale: f64) -> i32 {
        let Some(&record) = self.styles.linetypes.get(linetype.wrapping_sub(1)) else { return 0 };
        // Dashes keep their size in a scaled block.
        let scale = scale * self.styles.linetype_scale / self.scope.inherited.scale();
        if let Some(&field) = self.styles.fonts.get(&(linetype, scale.to_bits())) {
            return field;
        }
        let dashes: Vec<f64> = record.all(49).take(MAX_DASHES).map(Group::real).collect();
        let dot = DOT * dashes.iter().map(|dash| dash.abs()).sum::<f64>();
        let lengths: Vec<f64> =
            dashes.iter().map(|&dash| scale * if dash == 0.0 { dot } else { dash.abs() }).collect();
        let drawn = dashes.iter().fold(0_u64, |bits, &dash| bits << 1 | u64::from(dash >= 0.0));
        let mask = format!("{drawn:0digits$X}", digits = dashes.len().div_ceil(4));
        let mut pen = Pen::plain(Some(record.at));
        pen.entry.line_font = nearest_standard_font(&dashes);
        let name = Some(self.name(record, 2)).filter(|name| !name.is_empty());
        let name = name.map(|name| self.property(form::NAME, params![name]));
        let font = Entity::new(kind::LINE_FONT, 2, params![lengths.len(), &lengths[..], mask]);
        let field = -(self.add(pen, font.with_properties(name.as_slice())).pointer() as i32);
        self.styles.fonts.insert((linetype, scale.to_bits()), field);
        field
    }
}

impl Styles<'_> {
    fn free_level(&mut self) -> i32 {
        loop {
            self.last_level += 1;
            if self.levels.insert(self.last_level) {
                return self.last_level;
            }
        }
    }
}

pub(super) fn is_by_block(groups: &[Group]) -> bool {
    groups.group(62).is_some_and(|colour| colour.int() == BY_BLOCK) && groups.group(420).is_none()
}

/// The foreground as a colour of its own, where 0 would take the instance's.
pub(super) fn definite(colour: i32) -> i32 {
    if colour == 0 { WHITE } else { colour }
}

/// A layer whose name is a number keeps it as its level.
fn level_named(name: &str) -> Option<i32> {
    name.parse().ok().filter(|level: &i32| (1..=MAX_LEVEL).contains(level) && level.to_string() == name)
}

/// For programs that do not read font definitions: dashed, phantom, centreline or dotted.
fn nearest_standard_font(dashes: &[f64]) -> i32 {
    match dashes.iter().filter(|&&dash| dash >= 0.0).count() {
        _ if dashes.iter().all(|&dash| dash <= 0.0) => 5,
        0 | 1 => 2,
        2 => 4,
        _ => 3,
    }
}
