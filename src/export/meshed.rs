//! The model as triangles, lines and points, for the formats that hold no exact shapes.

use std::io;

use super::prepared::{Destination, Export};
use crate::iges::{Document, Unit};
use crate::scene::Scene;

pub(super) const NOTHING_TO_DRAW: &str = "there is nothing to draw";

/// A model, or one sheet.
pub(super) struct Meshed {
    pub(super) document: Document,
    pub(super) scene: Scene,
    /// Names the whole.
    pub(super) title: String,
    /// The output's numbers for one of the scene's.
    pub(super) scale: f64,
    pub(super) unit: Unit,
    /// The scene is a flat projection, whose shapes are no longer those of its entities.
    pub(super) is_sheet: bool,
}

impl Meshed {
    /// The export that `write` makes of this. `losses` are what the format cannot carry of it.
    pub(super) fn export(
        mut self,
        losses: Vec<String>,
        write: impl Fn(&Self, &mut Destination) -> io::Result<()> + Send + Sync + 'static,
    ) -> Export {
        let notes = if self.scene.placed().next().is_some() { losses } else { vec![NOTHING_TO_DRAW.into()] };
        let findings = std::mem::take(&mut self.scene.findings);
        let tolerance = Some(self.tolerance());
        let mut export = Export::new(move |to| write(&self, to));
        (export.notes, export.findings, export.tolerance) = (notes, findings, tolerance);
        export
    }

    pub(super) fn tolerance(&self) -> (f64, Unit) {
        (self.scene.tolerance.chord * self.scale, self.unit)
    }
}
