//! Scenes of the faces that are done so far, for a window to show while the rest are meshed.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::draw::Piece;
use super::{ItemKind, Scene, Shape, parts};
use crate::assembly::Assembly;
use crate::mesh::Mesh;

const INTERVAL: Duration = Duration::from_millis(300);

pub(super) type Watcher = Box<dyn Fn(Scene) + Send + Sync>;

pub(super) struct Preview<'a> {
    assembly: &'a Assembly,
    watcher: &'a Watcher,
    /// The scene so far, and when it was last shown.
    state: Mutex<(Scene, Instant)>,
}

impl<'a> Preview<'a> {
    /// `empty` has the assembly's parts and instances, and about its bounds.
    pub(super) fn new(assembly: &'a Assembly, watcher: &'a Watcher, empty: Scene) -> Self {
        Self { assembly, watcher, state: Mutex::new((empty, Instant::now())) }
    }

    pub(super) fn add(&self, figure: usize, leaf: usize, mesh: &Mesh) {
        let (part, figure) = (figure, &self.assembly.figures[figure]);
        let piece = Piece::new(ItemKind::Face, Shape::Mesh(Arc::new(mesh.clone())));
        let item = parts::item(&self.assembly.sources[figure.source], &figure.leaves[leaf], &piece);
        let (scene, shown) = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        scene.parts[part].items.push(item);
        if shown.elapsed() >= INTERVAL {
            (self.watcher)(scene.clone());
            *shown = Instant::now();
        }
    }
}
