//! Paper space: each layout becomes a drawing, and its viewports views.

use std::collections::BTreeMap;

use glam::DVec2;
use rustc_hash::{FxHashMap, FxHashSet};

use super::pen::Pen;
use super::view::Camera;
use super::{Scope, Space, Translator};
use crate::dxf::groups::{Group, Position};
use crate::dxf::record::{Fields, Record};
use crate::iges::{EntityId, Param, Unit, form, kind, params};
use crate::shapes::write::Entity;

const VIEWPORT_OFF: i64 = 0x20000;
/// With more views than this, layers that single viewports freeze are shown in all.
const MAX_LISTED_VIEWS: usize = 1000;

/// For each level, the views that freeze it.
type Frozen = BTreeMap<i32, FxHashSet<EntityId>>;

/// What a `BLOCK` holds.
pub(super) fn space_of(block: &Record) -> Space {
    match block.name(2).to_ascii_uppercase().as_slice() {
        [b'*' | b'$', rest @ ..] if rest == b"MODEL_SPACE" => Space::Model,
        [b'*' | b'$', rest @ ..] if rest.starts_with(b"PAPER_SPACE") => Space::Paper,
        _ => Space::Block,
    }
}

impl<'a> Translator<'a> {
    pub(super) fn layouts(&mut self) {
        let survey = self.survey;
        let owner =
            |layout: &'a Record<'a>| Some((layout.all(330).last()?.bytes().trim_ascii(), &layout.groups[..]));
        let settings: FxHashMap<_, _> = survey.all("LAYOUT").filter_map(owner).collect();
        let blocks = survey.all("BLOCK").filter(|block| space_of(block) == Space::Paper);
        let mut layouts: Vec<(Option<&Record>, &[Group])> = blocks
            .map(|block| (Some(block), settings.get(block.name(330)).copied().unwrap_or_default()))
            .collect();
        // The layout in use has no number after its name, and its entities are among the model's.
        let is_current =
            |block: Option<&Record>| block.is_none_or(|block| block.name(2).len() == "*PAPER_SPACE".len());
        if !layouts.iter().any(|layout| is_current(layout.0)) {
            layouts.push((None, &[]));
        }
        layouts.sort_by_key(|(_, settings)| settings.after("AcDbLayout").int(71));

        let mut frozen = Frozen::new();
        for (block, settings) in layouts {
            let entities =
                if is_current(block) { std::mem::take(&mut self.paper_entities) } else { Vec::new() };
            self.layout(block.map(|block| block.at), &entities, settings, &mut frozen);
        }
        self.freeze(&frozen);
    }

    fn layout(
        &mut self,
        block: Option<Position>,
        entities: &[Position],
        settings: &[Group],
        frozen: &mut Frozen,
    ) {
        let (plot, own) = (settings.after("AcDbPlotSettings"), settings.after("AcDbLayout"));
        let size =
            Some(own.xy(11) - own.xy(10)).filter(|size| size.min_element() > 0.0 && plot.real(44) > 0.0);
        // A drawing's paper starts at the origin.
        let offset = size.map_or(DVec2::ZERO, |_| -own.xy(10));
        let model = std::mem::replace(
            &mut self.scope,
            Scope { offset: offset.extend(0.0), ..Scope::new(Space::Paper) },
        );
        block.into_iter().for_each(|block| self.contents(block));
        self.entities(entities);
        let Scope { members, viewports, .. } = std::mem::replace(&mut self.scope, model);

        let viewports: Vec<Record> =
            viewports.iter().filter_map(|&at| self.file.records_from(at).next()).collect();
        // One viewport only says how the paper itself was on the screen.
        let is_plain =
            |first: &Record| first.int(69) == 0 && first.real(41) == Camera::of_viewport(first).height;
        let own_viewport = viewports.iter().position(|viewport| viewport.int(69) == 1);
        let own_viewport = own_viewport.or(viewports.first().filter(|first| is_plain(first)).map(|_| 0));
        let others = viewports.iter().enumerate().filter(|&(index, _)| Some(index) != own_viewport);
        let views: Vec<Vec<Param>> =
            others.filter_map(|(_, viewport)| self.viewport(viewport, offset, frozen)).collect();
        if views.is_empty() && members.is_empty() {
            return;
        }

        let name = Some(self.name(own, 1)).filter(|name| !name.is_empty());
        let mut properties =
            vec![self.property(form::NAME, params![name.as_deref().unwrap_or("Paper space")])];
        if let Some(size) = size {
            properties.push(self.property(form::DRAWING_SIZE, params![size]));
            let unit = if plot.int(72) == 0 { Unit::Inch } else { Unit::Millimetre };
            properties.push(self.property(form::DRAWING_UNITS, params![unit.flag(), unit.iges_name()]));
        }
        let drawing = Entity::new(kind::DRAWING, 0, params![views.len(), views, members.len(), members]);
        self.add(Pen::plain(block).annotating(), drawing.with_properties(&properties));
    }

    /// A view, and where its origin lies on the paper.
    fn viewport(&mut self, record: &Record<'a>, offset: DVec2, frozen: &mut Frozen) -> Option<Vec<Param>> {
        let camera = Camera::of_viewport(record);
        let scale =
            Some(record.positive(41)? / camera.height).filter(|scale| (1e-30..1e30).contains(scale))?;
        let is_off =
            record.group(90).map_or(record.int_or(68, 1) == 0, |flags| flags.int() & VIEWPORT_OFF != 0);
        let mut pen = Pen::plain(Some(record.at)).blanked_if(is_off);
        pen.entry.status.subordinate = 2;
        let view = self.view(pen, &camera, record.positive(40)? / scale, scale, "");

        let survey = self.survey;
        let handles = record.iter().filter(|group| matches!(group.code, 331 | 341));
        let layers = handles.filter_map(|handle| survey.entry_of(handle.bytes().trim_ascii()));
        let names = layers.filter(|layer| layer.kind == "LAYER").map(|layer| layer.name(2));
        for name in names.chain(record.all(1003).map(|name| name.bytes().trim_ascii())) {
            frozen.entry(self.layer(name).level).or_default().insert(view);
        }
        Some(params![view, record.xy(10) + offset - camera.centre * scale])
    }

    /// Confines what is on a frozen layer to the other views.
    fn freeze(&mut self, frozen: &Frozen) {
        if frozen.is_empty() || self.views.len() > MAX_LISTED_VIEWS {
            return;
        }
        let mut lists = FxHashMap::default();
        for id in (0..self.writer.doc.len()).map(EntityId::from_index) {
            let mut entry = *self.writer.doc.entry(id);
            let is_drawn = entry.is_placed();
            let stands_alone = !entry.status.is_physically_dependent();
            let Some(hiding) =
                frozen.get(&entry.level).filter(|_| is_drawn && (entry.level != 0 || stands_alone))
            else {
                continue;
            };
            let list = *lists.entry(entry.level).or_insert_with(|| {
                let showing: Vec<EntityId> =
                    self.views.iter().copied().filter(|view| !hiding.contains(view)).collect();
                self.add(
                    Pen::plain(None).annotating(),
                    Entity::new(
                        kind::ASSOCIATIVITY,
                        form::VIEWS_VISIBLE,
                        params![showing.len(), 0_usize, showing],
                    ),
                )
            });
            entry.view = list.pointer() as i32;
            self.writer.doc.set_entry(id, entry);
        }
    }
}
