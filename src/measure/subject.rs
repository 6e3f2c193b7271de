//! A thing that has been picked to be measured.

use std::sync::Arc;

use glam::DVec3;

use super::edge::Edge;
use super::patch::Patch;
use super::placed_scene::PlacedScene;
use super::totals::Chosen;

#[derive(Clone)]
pub(crate) enum Subject {
    Point {
        at: DVec3,
        exact: bool,
    },
    Edge(Edge),
    /// A face, and where it was picked.
    Face {
        patch: Arc<Patch>,
        at: DVec3,
    },
    Body {
        model: PlacedScene,
        chosen: Chosen,
    },
}
