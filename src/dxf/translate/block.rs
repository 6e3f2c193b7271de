//! Blocks as subfigures, and what places them.
//!
//! An IGES instance hands down one colour and one level. A DXF insert hands down more: its own colour and
//! its layer's, two linetypes, and whether its layer is off. So a block is translated on first use, noting
//! which of these its entities read, and again only for an insert that differs in one of those.

use glam::{DAffine3, DVec2, DVec3};
use rustc_hash::FxHashMap;

use super::angle::turn;
use super::clip::Clip;
use super::inherited::{INHERITABLE, Inheritable, Inherited, SCALE_STEPS};
use super::pen::{Pen, plane_of};
use super::style::{definite, is_by_block};
use super::{Scope, Space, Translator, paper};
use crate::dxf::groups::Group;
use crate::dxf::record::{Fields, Record, Records};
use crate::iges::{Code, EntityId, Finding, kind, params};
use crate::shapes::write::Entity;

const MAX_NESTING: usize = 48;
/// Further inserts that differ share the first subfigure of their block, and so may lose a colour or linetype.
const MAX_VARIANTS: usize = 16;
/// What one copy in an array counts against the allowance for generated points.
const COPY_COST: usize = 16;

#[derive(Debug, Clone, Copy)]
struct Definition {
    id: EntityId,
    depth: usize,
    is_flat: bool,
    inherited: Inherited,
}

/// Blocks are known by their offsets in the file.
#[derive(Debug, Default)]
pub(super) struct Blocks {
    definitions: FxHashMap<usize, Vec<Definition>>,
    /// The blocks being translated, outermost first.
    open: Vec<usize>,
}

impl<'a> Translator<'a> {
    pub(super) fn insert(&mut self, pen: Pen, record: &Record<'a>, rest: &mut Records<'a>) {
        let factor = |code| Some(record.real(code)).filter(|&factor| factor != 0.0).unwrap_or(1.0);
        let scale = DAffine3::from_scale(DVec3::new(factor(41), factor(42), factor(43)));
        let frame = plane_of(record) * DAffine3::from_translation(record.point(10)) * turn(record.real(50));
        let shifts: Vec<DVec3> =
            (self.grid(record, DVec2::new(record.real(44), record.real(45))).into_iter())
                .map(|cell| frame.transform_vector3(cell))
                .collect();
        match self.block_named(record) {
            Some(block) => self.place(pen, record, block, frame * scale, &shifts),
            None => {
                let message = format!(
                    "block \"{}\" is not defined, so this INSERT draws nothing",
                    self.name(record, 2)
                );
                self.report.add_at(record.at, Finding::new(Code::DxfMissingBlock, message));
            }
        }
        while let Some(attribute) = rest.next_if("ATTRIB") {
            let cost = (shifts.len() - 1) * COPY_COST * (1 + attribute.name(1).len() / 16);
            if self.is_sound(&attribute) && self.afford(cost, attribute.at, "this ATTRIB is left out") {
                self.attribute(pen, &attribute, &shifts);
            }
        }
    }

    fn attribute(&mut self, owner: Pen, record: &Record<'a>, shifts: &[DVec3]) {
        let mut pen = self.pen(record).blanked_if(owner.entry.status.is_blanked());
        if is_by_block(record) {
            pen.entry.colour = owner.entry.colour;
        }
        let offset = self.scope.offset;
        for &shift in shifts {
            self.scope.offset = offset + shift;
            self.text(pen, record);
        }
        self.scope.offset = offset;
    }

    /// A table carries its picture as a block.
    pub(super) fn table(&mut self, pen: Pen, record: &Record<'a>) {
        let Some(block) = self.block_named(record) else {
            return self.report.count_unsupported(&record.kind, record.at);
        };
        let angle = record.direction(11).map_or(0.0, |across| across.truncate().to_angle().to_degrees());
        let frame = DAffine3::from_translation(record.point(10)) * turn(angle);
        self.place(pen.annotating(), record, block, frame, &[DVec3::ZERO]);
    }

    /// The rectangular array of the earliest releases: the entities up to `ENDREP`.
    pub(super) fn repeat(&mut self, pen: Pen, rest: &mut Records<'a>) {
        if self.blocks.open.len() >= MAX_NESTING {
            return;
        }
        let outer = self.enter(usize::MAX, Inherited::default());
        while !matches!(rest.peek(), Some("ENDREP" | "ENDBLK" | "ENDSEC")) {
            let Some(record) = rest.next() else { break };
            self.entity(&record, rest);
        }
        let definition = self.leave(outer, Pen::plain(pen.at), "REPEAT");
        let end = rest.next_if("ENDREP").filter(|end| self.is_sound(end));
        let cells = end.map(|end| self.grid(&end, DVec2::new(end.real(40), end.real(41))));
        self.instances(pen, definition, DAffine3::IDENTITY, &cells.unwrap_or_else(|| vec![DVec3::ZERO]));
    }

    /// A file may be a library of blocks that it never inserts.
    pub(super) fn unused_blocks(&mut self) {
        for block in self.survey.all("BLOCK") {
            let is_named = !matches!(block.name(2), [] | [b'*', ..]) && !block.has_flag(70, 1);
            let is_unused = !self.blocks.definitions.contains_key(&block.at.offset);
            if is_named && is_unused && paper::space_of(block) == Space::Block {
                self.definition(block, Inherited::default().values);
            }
        }
    }

    pub(super) fn block_named(&self, record: &Record) -> Option<&'a Record<'a>> {
        self.survey.find("BLOCK", &self.name(record, 2)).filter(|_| !record.name(2).is_empty())
    }

    fn is_empty_block(&self, block: &Record) -> bool {
        let mut records = self.file.records_from(block.at);
        records.next();
        records.peek() == Some("ENDBLK")
    }

    /// Places `block` with its base point at the origin of `frame`, once for each of `shifts`.
    pub(super) fn place(
        &mut self,
        pen: Pen,
        placer: &Record<'a>,
        block: &'a Record<'a>,
        frame: DAffine3,
        shifts: &[DVec3],
    ) {
        let refusal = if self.blocks.open.contains(&block.at.offset) {
            Some((Code::DxfBlockCycle, "contains itself".to_owned()))
        } else if self.blocks.open.len() >= MAX_NESTING {
            Some((Code::DxfNestingLimit, format!("is nested deeper than the limit of {MAX_NESTING}")))
        } else {
            None
        };
        if let Some((code, why)) = refusal {
            let message =
                format!("block \"{}\" {why}; this {} is left out", self.name(block, 2), placer.kind);
            return self.report.add_at(placer.at, Finding::new(code, message));
        }
        let scale = frame.matrix3.x_axis.length();
        // The enclosing block depends only on what this one turns out to read.
        let before = self.scope.inherited;
        let values = INHERITABLE.map(|inheritable| self.hand_down(inheritable, placer, scale));
        self.scope.inherited = before;
        let mut definition = self.definition(block, values);
        for inheritable in
            INHERITABLE.into_iter().filter(|&inheritable| definition.inherited.was_read[inheritable as usize])
        {
            self.hand_down(inheritable, placer, scale);
        }
        let filter = self.survey.clip_of(placer.name(5)).and_then(|at| self.file.records_from(at).next());
        if let Some(clip) = filter
            .filter(|filter| self.afford(filter.len(), filter.at, "this block is not clipped"))
            .as_ref()
            .and_then(Clip::read)
        {
            definition.id = self.clipped(definition.id, &clip);
        }
        let base = if block.fault().is_none() { block.point(10) } else { DVec3::ZERO };
        self.instances(pen, definition, frame * DAffine3::from_translation(-base), shifts);
    }

    fn hand_down(&mut self, inheritable: Inheritable, placer: &[Group<'a>], scale: f64) -> i64 {
        let layer = self.layer(placer.name(8));
        match inheritable {
            Inheritable::ColourByLayer
                if !(0..256).contains(&placer.int_or(62, 256)) && placer.group(420).is_none() =>
            {
                0
            }
            Inheritable::ColourByLayer => {
                let by_layer = self.hand_down(Inheritable::LayerColour, placer, scale);
                let own = self.colour(placer, layer);
                let own = if self.scope.space == Space::Block { own } else { definite(own) };
                if by_layer == i64::from(own) { 0 } else { by_layer }
            }
            Inheritable::LayerColour if self.floats(layer) => self.scope.inherited.read(inheritable),
            Inheritable::LayerColour => definite(layer.colour).into(),
            Inheritable::LayerLinetype => self.layer_linetype(layer) as i64,
            Inheritable::LayerOff => self.is_off(layer).into(),
            Inheritable::Linetype => self.linetype(placer, layer) as i64,
            Inheritable::Scale => {
                let doublings = (scale * self.scope.inherited.scale()).log2().clamp(-100.0, 100.0);
                (doublings * SCALE_STEPS).round() as i64
            }
        }
    }

    fn definition(&mut self, block: &'a Record<'a>, values: [i64; INHERITABLE.len()]) -> Definition {
        let known = self.blocks.definitions.get(&block.at.offset).map_or(&[][..], Vec::as_slice);
        let stand_in = known.first().filter(|_| known.len() >= MAX_VARIANTS);
        if let Some(&definition) = known.iter().find(|known| known.inherited.serves(&values)).or(stand_in) {
            return definition;
        }
        let pen = Pen::plain(Some(block.at));
        let name = match known.len() {
            0 => self.name(block, 2),
            earlier => format!("{}${earlier}", self.name(block, 2)),
        };
        let definition = if let Some(file) = self.referenced_file(block) {
            let id = self.add(pen.used_as(2), Entity::new(kind::EXTERNAL_REFERENCE, 1, params![file]));
            Definition { id, depth: 0, is_flat: false, inherited: Inherited::default() }
        } else {
            let outer = self.enter(block.at.offset, Inherited { values, ..Inherited::default() });
            self.contents(block.at);
            self.leave(outer, pen, &name)
        };
        self.blocks.definitions.entry(block.at.offset).or_default().push(definition);
        definition
    }

    /// The file of an xref whose entities are not in this one. A DWG stands for the DXF of the same name.
    fn referenced_file(&self, block: &Record) -> Option<String> {
        if !block.has_flag(70, 4) || !self.is_empty_block(block) {
            return None;
        }
        let path = self.name(block, if block.name(1).is_empty() { 2 } else { 1 });
        Some(match path.rsplit_once('.').filter(|(_, extension)| extension.len() <= 4) {
            Some((stem, extension)) if extension.eq_ignore_ascii_case("dwg") => format!("{stem}.dxf"),
            Some(_) => path,
            None => format!("{path}.dxf"),
        })
    }

    fn enter(&mut self, block: usize, inherited: Inherited) -> Scope {
        self.blocks.open.push(block);
        std::mem::replace(&mut self.scope, Scope { inherited, ..Scope::new(Space::Block) })
    }

    fn leave(&mut self, outer: Scope, mut pen: Pen, name: &str) -> Definition {
        self.blocks.open.pop();
        let Scope { members, depth, is_flat, inherited, .. } = std::mem::replace(&mut self.scope, outer);
        pen.entry.status.hierarchy = 1;
        let name = if name.is_empty() { "*" } else { name };
        let id = self.add(pen, Entity::subfigure(depth, name, &members));
        Definition { id, depth, is_flat, inherited }
    }

    fn instances(&mut self, pen: Pen, definition: Definition, mut frame: DAffine3, shifts: &[DVec3]) {
        self.scope.is_flat &= definition.is_flat && frame.translation.z == 0.0;
        self.scope.depth = self.scope.depth.max(definition.depth + 1);
        // IGES scales evenly, and the Z scale of a flat block changes nothing.
        if definition.is_flat {
            frame.matrix3.z_axis = frame.matrix3.z_axis.normalize_or_zero() * frame.matrix3.x_axis.length();
        }
        let lengths = DVec3::from_array([0, 1, 2].map(|axis| frame.matrix3.col(axis).length()));
        let is_even = lengths.max_element() - lengths.min_element() <= 1e-12 * lengths.x && lengths.x > 0.0;
        let scale = if is_even { lengths.x } else { 1.0 };
        let mut pen = pen.unbroken();
        pen.entry.status.hierarchy = 1;
        pen.entry.matrix = self.writer.matrix(&DAffine3::from_mat3(frame.matrix3 / scale));
        for &shift in shifts {
            self.add(
                pen,
                Entity::instance(definition.id, frame.translation + shift + self.scope.offset, scale),
            );
        }
    }

    /// The cells of an array whose columns and rows are counted by groups 70 and 71; never none.
    fn grid(&mut self, record: &Record, spacing: DVec2) -> Vec<DVec3> {
        let count =
            |code, step: f64| if step == 0.0 { 1 } else { record.int(code).clamp(1, 1 << 15) as usize };
        let (columns, rows) = (count(70, spacing.x), count(71, spacing.y));
        let what = "only the first copy of this array is drawn";
        let cells =
            if self.afford((columns * rows - 1) * COPY_COST, record.at, what) { columns * rows } else { 1 };
        let cell = |n: usize| (DVec2::new((n % columns) as f64, (n / columns) as f64) * spacing).extend(0.0);
        (0..cells).map(cell).collect()
    }
}
