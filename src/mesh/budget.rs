//! The limit on the grid points of one scene.
//!
//! Faces draw on it as they come. Which of them go short depends on the threads, so a scene that overdraws it is
//! meshed again with one limit for every face.

use std::sync::{Mutex, MutexGuard, PoisonError};

const PER_FACE: usize = 1_000_000;
/// What a face may always have, so that a large model is never short.
const FREE: usize = 1000;

pub(crate) struct PointBudget {
    per_face: usize,
    per_scene: usize,
    claims: Mutex<Claims>,
}

/// What faces have asked for beyond their free points.
#[derive(Default)]
struct Claims {
    each: Vec<usize>,
    total: usize,
}

impl PointBudget {
    pub(crate) fn new(per_scene: usize) -> Self {
        Self { per_face: PER_FACE, per_scene, claims: Mutex::default() }
    }

    fn for_each_face(per_face: usize) -> Self {
        Self { per_face, ..Self::new(usize::MAX) }
    }

    fn claims(&self) -> MutexGuard<'_, Claims> {
        self.claims.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn allowance(&self, claims: &Claims) -> usize {
        if claims.total <= self.per_scene { self.per_face } else { FREE }
    }

    /// How many points a face that plans for `wanted` may have.
    pub(super) fn take(&self, wanted: usize) -> usize {
        let charged = wanted.min(self.per_face).saturating_sub(FREE);
        if charged == 0 {
            return self.per_face;
        }
        let mut claims = self.claims();
        claims.each.push(charged);
        claims.total = claims.total.saturating_add(charged);
        self.allowance(&claims)
    }

    /// For faces that are filled again, and have been charged already.
    pub(super) fn uncharged(&self) -> Self {
        Self::for_each_face(self.allowance(&self.claims()))
    }

    /// If it is overdrawn, the highest limit for every face under which it would not have been.
    pub(crate) fn evened(&self) -> Option<Self> {
        let mut claims = self.claims();
        claims.each.sort_unstable();
        let mut left = self.per_scene;
        for (claim, claimants) in claims.each.iter().zip((1..=claims.each.len()).rev()) {
            if *claim > left / claimants {
                return Some(Self::for_each_face(FREE + left / claimants));
            }
            left -= claim;
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_faces_that_ask_for_most_share_what_the_others_leave() {
        let evened = |per_scene| {
            let budget = PointBudget::new(per_scene);
            [9000, 10, 2000, 50_000].into_iter().for_each(|wanted| _ = budget.take(wanted));
            budget.evened().map(|even| even.take(PER_FACE))
        };
        assert_eq!([11_000, 57_999, 58_000].map(evened), [Some(6000), Some(49_999), None]);
    }
}
