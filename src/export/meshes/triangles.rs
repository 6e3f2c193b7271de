//! Which triangles a mesh file holds, and how many.

use std::io;

use crate::export::error::Error;
use crate::export::meshed::Meshed;
use crate::export::prepared::{Destination, Export};
use crate::mesh::Mesh;
use crate::scene::{Item, ItemKind, Shape};

/// The most triangles and line points in a format that copies every instance.
const MAX_COPIED: usize = 100_000_000;

impl Meshed {
    /// An item's triangles, for the formats that hold nothing else. Filled arrowheads and letters
    /// would spoil a closed part, so only a sheet has them. So would a face that is written twice.
    pub(super) fn surface<'a>(&self, item: &'a Item) -> Option<&'a Mesh> {
        let Shape::Mesh(mesh) = &item.shape else { return None };
        (!mesh.triangles.is_empty() && !mesh.spare && (self.is_sheet || item.kind != ItemKind::Annotation))
            .then_some(mesh)
    }

    pub(super) fn triangle_count(&self) -> usize {
        self.scene.placed().filter_map(|(_, item)| self.surface(item)).map(|mesh| mesh.triangles.len()).sum()
    }

    /// A few nested instances can stand for more than a disk holds. `other` sizes an item with no triangles.
    pub(super) fn check_size_of_copies(&self, other: impl Fn(&Item) -> usize) -> Result<(), Error> {
        let of_item = |item| self.surface(item).map_or_else(|| other(item), |mesh| mesh.triangles.len());
        let sizes: Vec<usize> =
            self.scene.parts.iter().map(|part| part.items.iter().map(of_item).sum()).collect();
        match self.scene.instances.iter().map(|instance| sizes[instance.part]).sum() {
            size if size > MAX_COPIED => Err(Error::TooLarge { size, limit: MAX_COPIED }),
            _ => Ok(()),
        }
    }

    /// As [`Self::export`], with the count of triangles.
    pub(super) fn export_mesh(
        self,
        losses: Vec<String>,
        write: fn(&Self, &mut Destination) -> io::Result<()>,
    ) -> Export {
        let triangles = Some(self.triangle_count());
        let mut export = self.export(losses, write);
        export.triangles = triangles;
        export
    }
}
