//! Gathering a part's items into the named objects that other programs list.

use rustc_hash::FxHashMap;

use crate::export::meshed::Meshed;
use crate::iges::{Document, EntityId, kind};
use crate::scene::{Instance, Item, ItemKind, Part};

/// A solid, or else all of a part's loose faces and curves, which only together make a closed shape.
pub(super) struct Body<'a> {
    pub(super) entity: Option<EntityId>,
    pub(super) items: Vec<&'a Item>,
}

/// The solid or shell that an item belongs to.
pub(super) fn solid_of(document: &Document, item: &Item) -> Option<EntityId> {
    let is_solid = item.kind == ItemKind::Solid
        || matches!(
            document.entry(item.owner).kind,
            kind::SOLID_ASSEMBLY | kind::MANIFOLD_SOLID | kind::SOLID_INSTANCE | kind::SHELL
        );
    is_solid.then_some(item.owner)
}

/// One body for each value of `entity_of`, in the order of their first items.
pub(super) fn gather<'a>(part: &'a Part, entity_of: impl Fn(&Item) -> Option<EntityId>) -> Vec<Body<'a>> {
    let (mut bodies, mut places) = (Vec::new(), FxHashMap::default());
    for item in &part.items {
        let entity = entity_of(item);
        let place = *places.entry(entity).or_insert_with(|| {
            bodies.push(Body { entity, items: Vec::new() });
            bodies.len() - 1
        });
        bodies[place].items.push(item);
    }
    bodies
}

impl Meshed {
    pub(super) fn entity_name(&self, entity: EntityId) -> String {
        self.document.name(entity).unwrap_or_else(|| entity.to_string())
    }

    pub(super) fn part_name(&self, part: &Part) -> String {
        part.definition.map_or_else(|| self.title.clone(), |definition| self.entity_name(definition))
    }

    pub(super) fn instance_name(&self, instance: &Instance) -> String {
        let own = instance.entity.and_then(|entity| self.document.name(entity));
        own.unwrap_or_else(|| self.part_name(&self.scene.parts[instance.part]))
    }

    /// A body with no name of its own takes its part's.
    pub(super) fn body_name(&self, part: &Part, body: &Body) -> String {
        match body.entity {
            Some(entity) if part.definition.is_none() => self.entity_name(entity),
            entity => entity.and_then(|id| self.document.name(id)).unwrap_or_else(|| self.part_name(part)),
        }
    }
}
