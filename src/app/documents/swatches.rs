//! The colours that entities and levels are drawn in, once their owners and instances have had their say.

use rustc_hash::FxHashMap;

use crate::iges::EntityId;
use crate::scene::{Instance, Item, ItemKind, Rgb, Scene};

/// Of more placed items than this, a part is looked at in its first instance only.
const MAX_PLACED: usize = 1_000_000;

#[derive(Clone, Copy, Default, PartialEq)]
enum Swatch {
    #[default]
    NotDrawn,
    /// None for what has no colour.
    Even(Option<Rgb>),
    Mixed,
}

#[derive(Default)]
pub(crate) struct Swatches {
    entities: Vec<Swatch>,
    /// How many items of each colour each level has.
    levels: FxHashMap<i32, FxHashMap<Rgb, usize>>,
}

impl Swatch {
    fn add(&mut self, other: Self) {
        if *self == Self::NotDrawn {
            *self = other;
        } else if other != Self::NotDrawn && other != *self {
            *self = Self::Mixed;
        }
    }

    fn colour(self) -> Option<Rgb> {
        if let Self::Even(colour) = self { colour } else { None }
    }
}

impl Swatches {
    pub(crate) fn new(scene: &Scene) -> Self {
        let (mut swatches, mut placed) = (Self::default(), 0);
        let (mut is_seen, mut wholes) =
            (vec![false; scene.parts.len()], vec![Swatch::NotDrawn; scene.instances.len()]);
        // Children come after their parents, so backwards each is complete when its parent takes it in.
        for (index, instance) in scene.instances.iter().enumerate().rev() {
            let items = &scene.parts[instance.part].items;
            placed += items.len();
            if !std::mem::replace(&mut is_seen[instance.part], true) || placed <= MAX_PLACED {
                items.iter().for_each(|item| wholes[index].add(swatches.add_item(instance, item)));
            }
            let whole = wholes[index];
            instance.parent.into_iter().for_each(|parent| wholes[parent].add(whole));
            [instance.entity, scene.parts[instance.part].definition]
                .into_iter()
                .flatten()
                .for_each(|id| swatches.add(id, whole));
        }
        swatches
    }

    fn add_item(&mut self, instance: &Instance, item: &Item) -> Swatch {
        let style = instance.style_of(item);
        let is_lit = matches!(item.kind, ItemKind::Face | ItemKind::Solid | ItemKind::Element);
        let swatch = Swatch::Even(
            style.colour.map(|colour| if is_lit { crate::render::material(colour) } else { colour }),
        );
        self.add(item.entity, swatch);
        self.add(item.owner, swatch);
        if let Some(colour) = swatch.colour() {
            *self.levels.entry(style.level).or_default().entry(colour).or_default() += 1;
        }
        swatch
    }

    fn add(&mut self, id: EntityId, swatch: Swatch) {
        if self.entities.len() <= id.index() {
            self.entities.resize(id.index() + 1, Swatch::NotDrawn);
        }
        self.entities[id.index()].add(swatch);
    }

    /// The one colour of all that is drawn of the entity; `own` if nothing of it is drawn by itself.
    pub(crate) fn of_entity(&self, id: EntityId, own: Option<Rgb>) -> Option<Rgb> {
        self.entities
            .get(id.index())
            .filter(|&&swatch| swatch != Swatch::NotDrawn)
            .map_or(own, |swatch| swatch.colour())
    }

    /// The commonest colour on it.
    pub(crate) fn of_level(&self, level: i32) -> Option<Rgb> {
        self.levels
            .get(&level)?
            .iter()
            .max_by_key(|&(colour, count)| (count, colour))
            .map(|(&colour, _)| colour)
    }
}
