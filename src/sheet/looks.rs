//! What a view shows, and how: the directory's view field and 402 forms 3, 4 and 19.

use std::sync::Arc;

use glam::DVec3;
use rustc_hash::FxHashMap;

use crate::geometry::{along_segment, distance_to_segment};

use crate::drafting::annotation::{Allowance, apply_line_font};
use crate::iges::{Document, EntityId, form, kind, record};
use crate::mesh::{Polylines, Tolerance};
use crate::scene::{Instance, Item, ItemKind, LineFont, Part, Scene, Shape, Style, style};
use crate::shapes;

/// The most stretches that one curve is cut into.
const MAX_STRETCHES: usize = 1000;

/// Directory values that replace an entity's own, unless they are zero.
#[derive(Debug, Clone, Copy, Default)]
struct Looks {
    font: i32,
    colour: i32,
    weight: i32,
}

impl Looks {
    fn new(fields: [i64; 3]) -> Self {
        let [font, colour, weight] = fields.map(|field| i32::try_from(field).unwrap_or(0));
        Self { font, colour, weight }
    }
}

enum Rule {
    Hidden,
    Shown(Looks),
    /// Each stretch of a curve up to a parameter, with its looks if it is shown.
    Segmented(Vec<(f64, Option<Looks>)>),
}

struct Viewer<'a> {
    doc: &'a Document,
    view: EntityId,
    tolerance: Tolerance,
    allowance: &'a Allowance,
}

/// `model` without what `view` hides, and with the looks that it gives. Shapes are shared, and not clipped.
pub(crate) fn in_view(doc: &Document, model: &Scene, view: EntityId) -> Scene {
    in_view_within(doc, model, view, &Allowance::default())
}

pub(super) fn in_view_within(doc: &Document, model: &Scene, view: EntityId, allowance: &Allowance) -> Scene {
    let viewer = Viewer { doc, view, tolerance: model.tolerance, allowance };
    let mut rules: FxHashMap<EntityId, Rule> = FxHashMap::default();
    let mut restyle = |instance: &Instance| {
        let part = &model.parts[instance.part];
        let mut items = Vec::new();
        allowance.spend(part.items.len());
        for item in &part.items {
            let style = instance.style_of(item);
            let item = Item { style: Style { view: None, ..style }, ..item.clone() };
            match style.view.map(|list| &*rules.entry(list).or_insert_with(|| viewer.rule(list))) {
                None => items.push(item),
                Some(Rule::Hidden) => {}
                Some(Rule::Shown(looks)) => items.push(viewer.restyled(item, *looks)),
                Some(Rule::Segmented(stretches)) => items.extend(viewer.segments(item, stretches)),
            }
        }
        Part { items, ..*part }
    };

    // Instances that hand down the same style can still share a part.
    let mut parts = Vec::new();
    let mut numbers = FxHashMap::default();
    let share = |instance: &Instance| {
        let Style { colour, font, defined_font, width, level, view, .. } = instance.style;
        let key =
            (instance.part, instance.overrides, colour, font, defined_font, width.to_bits(), level, view);
        let part = *numbers.entry(key).or_insert_with(|| {
            parts.push(restyle(instance));
            parts.len() - 1
        });
        Instance { part, style: Style::default(), overrides: false, ..instance.clone() }
    };
    allowance.spend(model.instances.len());
    let instances = model.instances.iter().map(share).collect();
    Scene { parts, instances, findings: Vec::new(), legend: model.legend.clone(), ..*model }
}

impl Viewer<'_> {
    /// What this view makes of an entity whose view field points to `list`.
    fn rule(&self, list: EntityId) -> Rule {
        let (entry, params) = (self.doc.entry(list), self.doc.params(list));
        self.allowance.spend(params.len());
        let is_this = |view: record::Link| view.target(self.doc) == Some(self.view);
        let looks = match (entry.kind, entry.form) {
            (kind::VIEW, _) => (list == self.view).then(Looks::default),
            (kind::ASSOCIATIVITY, form::VIEWS_VISIBLE | form::VIEWS_VISIBLE_WITH_LOOKS) => {
                let views = self.doc.record_in::<record::ViewsVisible>(list, &params).views;
                views
                    .iter()
                    .find(|each| is_this(each.view))
                    .map(|own| Looks::new([own.line_font, own.colour, own.weight]))
            }
            (kind::ASSOCIATIVITY, form::SEGMENTED_VIEWS) => {
                let stretch = |own: record::ViewSegment| {
                    (
                        own.breakpoint,
                        (!own.hidden).then(|| Looks::new([own.line_font, own.colour, own.weight])),
                    )
                };
                let segments =
                    self.doc.record_in::<record::SegmentedViews>(list, &params).segments.into_iter();
                return Rule::Segmented(
                    segments.filter(|each| is_this(each.view)).take(MAX_STRETCHES).map(stretch).collect(),
                );
            }
            _ => Some(Looks::default()),
        };
        looks.map_or(Rule::Hidden, Rule::Shown)
    }

    fn restyled(&self, mut item: Item, looks: Looks) -> Item {
        item.style.colour = style::colour(self.doc, looks.colour).or(item.style.colour);
        if looks.weight > 0 {
            item.style.width = self.doc.global().line_width(looks.weight) as f32;
        }
        if looks.font == 0 || item.texts.is_some() {
            return item;
        }
        let defined = self.doc.resolve(looks.font.into()).filter(|_| looks.font < 0);
        item.style.defined_font = None;
        item.style.font =
            LineFont::from_number(defined.map_or(looks.font, |font| self.doc.entry(font).line_font));
        if let (Some(font), Shape::Lines(lines)) = (defined, &item.shape)
            && let Some(dashes) = apply_line_font(self.doc, font, lines, self.tolerance, self.allowance)
        {
            (item.shape, item.style) = (Shape::Lines(Arc::new(dashes)), item.style.unbroken());
        }
        item
    }

    /// Cuts a curve at its breakpoints. Any other entity takes the looks of its first stretch.
    fn segments(&self, item: Item, stretches: &[(f64, Option<Looks>)]) -> Vec<Item> {
        let curve =
            (item.kind == ItemKind::Curve).then(|| shapes::curve(self.doc, item.entity).ok()).flatten();
        let (Some(curve), Shape::Lines(lines)) = (curve, &item.shape) else {
            let first = stretches.first().and_then(|&(_, looks)| looks);
            return first.map(|looks| self.restyled(item, looks)).into_iter().collect();
        };
        let curve = curve.transformed(&item.part_from_parent.as_deref().copied().unwrap_or_default());
        let [start, end] = curve.range();
        let mut rest = lines.points().to_vec();
        let mut items = Vec::new();
        for (index, &(breakpoint, looks)) in stretches.iter().enumerate().filter(|(_, (at, _))| *at > start) {
            let last = breakpoint >= end || index + 1 == stretches.len();
            let piece =
                if last { std::mem::take(&mut rest) } else { cut(&mut rest, curve.point(breakpoint)) };
            if let Some(looks) = looks.filter(|_| piece.len() > 1) {
                let shape = Shape::Lines(Arc::new(Polylines::from(piece)));
                items.push(self.restyled(Item { shape, ..item.clone() }, looks));
            }
        }
        items
    }
}

/// Takes from `chain` its start, as far as its nearest point to `target`.
fn cut(chain: &mut Vec<DVec3>, target: DVec3) -> Vec<DVec3> {
    let distance = |index: &usize| distance_to_segment(target, chain[index - 1], chain[*index]);
    let Some(next) = (1..chain.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))) else {
        return Vec::new();
    };
    let (from, to) = (chain[next - 1], chain[next]);
    let point = from.lerp(to, along_segment(target, from, to));
    chain.splice(..next, [point]).chain([point]).collect()
}
