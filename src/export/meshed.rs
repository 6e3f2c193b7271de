//! The model as triangles, lines and points, for the formats that hold no exact shapes.

use std::io;

use glam::DAffine3;

use super::prepared::{Destination, Export};
use crate::geometry::Bounds;
use crate::iges::{Document, Unit};
use crate::scene::{ItemKind, Part, Scene, Shape};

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
    /// What the user should know of how it was made.
    pub(super) notes: Vec<String>,
    /// Why its faces are missing, if they are blanked.
    pub(super) blanking: Option<String>,
}

impl Meshed {
    /// The export that `write` makes of this. `losses` are what the format cannot carry of it.
    pub(super) fn export(
        mut self,
        losses: Vec<String>,
        write: impl Fn(&Self, &mut Destination) -> io::Result<()> + Send + Sync + 'static,
    ) -> Export {
        let mut notes =
            if self.scene.placed().next().is_some() { losses } else { vec![NOTHING_TO_DRAW.into()] };
        notes.append(&mut self.notes);
        let blanking = self.blanking.take();
        let findings = std::mem::take(&mut self.scene.findings);
        let tolerance = Some(self.tolerance());
        let mut export = Export::new(move |to| write(&self, to));
        (export.notes, export.findings, export.tolerance) = (notes, findings, tolerance);
        export.explain_blanking(blanking);
        export
    }

    /// The box round its faces in the scene's numbers, or round all of it if it has none.
    pub(super) fn face_bounds(&self) -> Bounds {
        let of_part = |part: &Part| {
            let faces = part
                .items
                .iter()
                .filter(|item| item.kind != ItemKind::Annotation && matches!(item.shape, Shape::Mesh(_)));
            Bounds::of(faces.flat_map(|item| item.shape.points()).copied())
        };
        let boxes: Vec<Bounds> = self.scene.parts.iter().map(of_part).collect();
        let placed = self
            .scene
            .instances
            .iter()
            .map(|instance| boxes[instance.part].transformed(&instance.world_from_part));
        Some(placed.fold(Bounds::EMPTY, Bounds::union))
            .filter(|faces| !faces.is_empty())
            .unwrap_or(self.scene.bounds)
    }

    pub(super) fn move_to_origin(&mut self) {
        let Some(corner) = Some(self.face_bounds().min).filter(|corner| corner.is_finite()) else { return };
        let shift = DAffine3::from_translation(-corner);
        self.scene
            .instances
            .iter_mut()
            .for_each(|instance| instance.world_from_part = shift * instance.world_from_part);
        self.scene.bounds = self.scene.bounds.transformed(&shift);
        let [x, y, z] = (corner * self.scale + 0.0).to_array();
        self.notes.push(format!("the point ({x}, {y}, {z}) {} was moved to the origin", self.unit.symbol()));
    }

    pub(super) fn tolerance(&self) -> (f64, Unit) {
        (self.scene.tolerance.chord * self.scale, self.unit)
    }
}
