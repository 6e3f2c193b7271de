//! One scene in a picture.

use std::sync::Arc;

use super::Marks;
use crate::iges::EntityId;
use crate::scene::{Rgb, Scene};

/// A scene and how to show it.
#[derive(Clone, Copy)]
pub(crate) struct Layer<'a> {
    pub(crate) scene: &'a Arc<Scene>,
    pub(crate) marks: &'a Marks,
    /// World units for each of the scene's.
    pub(crate) scale: f64,
    /// Replaces the file's colours.
    pub(crate) tint: Option<Rgb>,
    /// Whether this is the cut face of a section, which is hatched.
    pub(crate) is_cap: bool,
    /// An entity's type number, for colouring by type.
    pub(crate) type_of: &'a dyn Fn(EntityId) -> i32,
}

impl<'a> Layer<'a> {
    pub(crate) fn new(scene: &'a Arc<Scene>, marks: &'a Marks) -> Self {
        Self { scene, marks, scale: 1.0, tint: None, is_cap: false, type_of: &|_| 0 }
    }
}
