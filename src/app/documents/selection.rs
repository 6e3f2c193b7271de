//! What is selected, and the way back and forward through earlier selections.

use rustc_hash::FxHashSet;

use eframe::egui::Modifiers;

use crate::iges::EntityId;

/// How a click or a box changes the selection.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Choice {
    Replace,
    Add,
    Toggle,
}

impl From<Modifiers> for Choice {
    fn from(modifiers: Modifiers) -> Self {
        match (modifiers.command, modifiers.shift) {
            (true, _) => Self::Toggle,
            (false, true) => Self::Add,
            (false, false) => Self::Replace,
        }
    }
}

#[derive(Default)]
pub(crate) struct Selection {
    /// In the order they were chosen.
    entities: Vec<EntityId>,
    set: FxHashSet<EntityId>,
    /// The entities that were selected alone, and the present one's place among them.
    trail: Vec<EntityId>,
    place: usize,
    /// Counts changes, so that panels can follow them.
    pub(crate) revision: u64,
}

impl Selection {
    pub(crate) fn entities(&self) -> &[EntityId] {
        &self.entities
    }

    pub(crate) fn contains(&self, id: EntityId) -> bool {
        self.set.contains(&id)
    }

    pub(crate) fn latest(&self) -> Option<EntityId> {
        self.entities.last().copied()
    }

    pub(crate) fn choose(&mut self, mut chosen: Vec<EntityId>, choice: Choice) {
        let mut seen = FxHashSet::default();
        chosen.retain(|&id| seen.insert(id));
        if choice == Choice::Replace {
            self.retain(|_| false);
        }
        chosen.retain(|id| !self.set.contains(id));
        if choice == Choice::Toggle {
            self.retain(|id| !seen.contains(&id));
        }
        self.set.extend(&chosen);
        self.entities.extend(chosen);
        self.revision += 1;
        if let [only] = self.entities[..]
            && self.trail.get(self.place) != Some(&only)
        {
            self.trail.truncate(self.place + 1);
            self.place = self.trail.len();
            self.trail.push(only);
        }
    }

    pub(crate) fn retain(&mut self, keep: impl Fn(EntityId) -> bool) {
        let before = self.entities.len();
        self.entities.retain(|&id| keep(id));
        self.set.retain(|&id| keep(id));
        self.revision += u64::from(self.entities.len() != before);
    }

    pub(crate) fn can_step(&self, forwards: bool) -> bool {
        self.destination(forwards).is_some()
    }

    pub(crate) fn step(&mut self, forwards: bool) {
        if let Some(place) = self.destination(forwards) {
            self.place = place;
            self.choose(vec![self.trail[place]], Choice::Replace);
        }
    }

    fn destination(&self, forwards: bool) -> Option<usize> {
        let on_trail = self.entities[..] == [*self.trail.get(self.place)?];
        let place = if forwards { self.place + 1 } else { self.place.checked_sub(usize::from(on_trail))? };
        (place < self.trail.len()).then_some(place)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn back_and_forward_follow_single_selections() {
        let [a, b, c] = [0, 1, 2].map(EntityId::from_index);
        let mut selection = Selection::default();
        selection.choose(vec![a], Choice::Replace);
        selection.choose(vec![b], Choice::Replace);
        selection.choose(vec![b, c, a], Choice::Toggle);
        assert_eq!(selection.entities(), [c, a]);
        for (forwards, expected) in [(false, b), (false, a), (false, a), (true, b), (true, b)] {
            selection.step(forwards);
            assert_eq!(selection.entities(), [expected]);
        }
    }
}
