//! What is selected and what is hidden: the state of a view, which is no part of the file.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::iges::EntityId;
use crate::scene::{Item, Scene};

/// Shared, so that an unchanged set is recognised by its address.
type EntitySet = Arc<FxHashSet<EntityId>>;

/// An item is in a set that holds its entity, its owner, or the placing entity or definition of any instance
/// above it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Marks {
    pub(crate) selected: EntitySet,
    pub(crate) hidden: EntitySet,
    /// If given, all else is hidden.
    pub(crate) isolated: Option<EntitySet>,
    /// Values of [`crate::scene::Style::level`].
    pub(crate) hidden_levels: Arc<FxHashSet<i32>>,
    pub(crate) problems: EntitySet,
    pub(crate) see_through: EntitySet,
}

/// Which of the sets something is in.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Membership {
    pub(super) selected: bool,
    pub(super) problem: bool,
    pub(super) see_through: bool,
    hidden: bool,
    isolated: bool,
}

impl Marks {
    pub(crate) fn shows(&self, scene: &Scene, instance: usize, item: &Item) -> bool {
        let level = scene.instances[instance].style_of(item).level;
        self.is_visible(self.of_item(self.of_instance(scene, instance), item), level)
    }

    pub(crate) fn selects(&self, scene: &Scene, instance: usize, item: &Item) -> bool {
        self.of_item(self.of_instance(scene, instance), item).selected
    }

    /// Whether both hide the same things.
    pub(crate) fn shows_as(&self, other: &Self) -> bool {
        self.hidden == other.hidden
            && self.isolated == other.isolated
            && self.hidden_levels == other.hidden_levels
    }

    pub(super) fn is_visible(&self, membership: Membership, level: i32) -> bool {
        !membership.hidden
            && (membership.isolated || self.isolated.is_none())
            && !self.hidden_levels.contains(&level)
    }

    pub(super) fn of_instance(&self, scene: &Scene, instance: usize) -> Membership {
        std::iter::successors(Some(instance), |&index| scene.instances[index].parent)
            .map(|index| &scene.instances[index])
            .flat_map(|instance| [instance.entity, scene.parts[instance.part].definition])
            .flatten()
            .fold(Membership::default(), |so_far, entity| self.with(so_far, entity))
    }

    pub(super) fn of_item(&self, inherited: Membership, item: &Item) -> Membership {
        let of_owner = self.with(inherited, item.owner);
        if item.entity == item.owner { of_owner } else { self.with(of_owner, item.entity) }
    }

    fn with(&self, so_far: Membership, entity: EntityId) -> Membership {
        Membership {
            selected: so_far.selected || self.selected.contains(&entity),
            problem: so_far.problem || self.problems.contains(&entity),
            see_through: so_far.see_through || self.see_through.contains(&entity),
            hidden: so_far.hidden || self.hidden.contains(&entity),
            isolated: so_far.isolated || self.isolated.as_ref().is_some_and(|set| set.contains(&entity)),
        }
    }
}
