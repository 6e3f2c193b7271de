//! A figure as far as it has been drawn. It lasts from one build to the next, and an edit wipes only parts of it.

use rustc_hash::FxHashMap;

use super::draw::{Drawn, Slot};
use crate::assembly::{Leaf, Role};
use crate::geometry::Bounds;

pub(super) struct Sketch {
    /// One for each leaf.
    pub(super) slots: Vec<Slot>,
    /// The boxes of the faces that have changed or gone since their neighbours were drawn.
    pub(super) vacated: Vec<Bounds>,
    /// The tolerance of what is drawn.
    pub(super) chord: Option<f64>,
}

impl Sketch {
    pub(super) fn blank(leaves: usize) -> Self {
        Self { slots: (0..leaves).map(|_| Slot::Due).collect(), vacated: Vec::new(), chord: None }
    }

    pub(super) fn drawn(&self) -> impl Iterator<Item = (usize, &Drawn)> {
        self.slots.iter().enumerate().filter_map(|(leaf, slot)| match slot {
            Slot::Done(drawn) => Some((leaf, drawn)),
            _ => None,
        })
    }

    /// Turns the sketch of the `old` leaves into one of the `new`, keeping the drawings that still hold.
    pub(super) fn follow(&mut self, old: &[Leaf], new: &[Leaf], is_stale: impl Fn(&Leaf) -> bool) {
        // Most edits leave the leaves at both ends in their order, and those need no search.
        let start = old.iter().zip(new).take_while(|(a, b)| draws_alike(a, b)).count();
        let from_the_end = old[start..].iter().rev().zip(new[start..].iter().rev());
        let end = from_the_end.take_while(|(a, b)| draws_alike(a, b)).count();
        let name = |leaf: &Leaf| (leaf.owner, leaf.entity, leaf.role);
        let places: FxHashMap<_, usize> = (start..old.len() - end).map(|at| (name(&old[at]), at)).collect();
        let take = |leaf: &Leaf| match places.get(&name(leaf)) {
            Some(&at) if draws_alike(&old[at], leaf) => std::mem::replace(&mut self.slots[at], Slot::Due),
            _ => Slot::Due,
        };
        let middle: Vec<Slot> = new[start..new.len() - end].iter().map(take).collect();
        let gone = self.slots.splice(start..old.len() - end, middle);
        self.vacated.extend(gone.filter_map(room_of_face));

        for (slot, leaf) in self.slots.iter_mut().zip(new) {
            // These follow the rest of the model: its size, its results, their neighbours.
            if matches!(leaf.role, Role::Endless | Role::Element) || is_stale(leaf) {
                self.vacated.extend(room_of_face(std::mem::replace(slot, Slot::Due)));
            }
        }
    }
}

fn draws_alike(a: &Leaf, b: &Leaf) -> bool {
    (a.entity, a.owner, a.role, a.style.defined_font) == (b.entity, b.owner, b.role, b.style.defined_font)
        && a.part_from_parent == b.part_from_parent
}

fn room_of_face(slot: Slot) -> Option<Bounds> {
    slot.sewn().map(|(drawn, _)| drawn.bounds)
}
