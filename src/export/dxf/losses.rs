//! What R12 cannot hold.

use std::collections::BTreeSet;

use super::Drawing;
use crate::dxf::{self, palette};
use crate::iges::{EntityId, Family, form, kind};
use crate::scene::{Item, ItemKind, Shape};

impl Drawing<'_> {
    /// One line for each kind of thing that changes or is left out.
    pub(crate) fn losses(&self) -> Vec<String> {
        let doc = self.document;
        let owners = |is_lost: &dyn Fn(&Item) -> bool| {
            self.items().filter(|item| is_lost(item)).map(|item| item.entity).collect::<BTreeSet<_>>().len()
        };
        let entities = |is_lost: &dyn Fn(EntityId) -> bool| {
            doc.ids().filter(|&id| !self.is_sheet && is_lost(id)).count()
        };
        let kind = |item: &Item| doc.entry(item.entity).kind;
        let is_hidden = |id| {
            let entry = doc.entry(id);
            entry.status.is_blanked() && !entry.status.is_physically_dependent() && entry.is_placed()
        };
        let is_surface =
            |item: &Item| item.kind != ItemKind::Annotation && matches!(item.shape, Shape::Mesh(_));
        let is_free_curve = |item: &Item| {
            item.kind == ItemKind::Curve
                && matches!(
                    kind(item),
                    kind::CONIC_ARC | kind::SPLINE_CURVE | kind::NURBS_CURVE | kind::OFFSET_CURVE
                )
        };
        let is_dimension = |item: &Item| {
            let entry = doc.entry(item.entity);
            entry.family() == Family::Callout && !entry.is_note()
        };
        let is_hatch = |item: &Item| {
            kind(item) == kind::SECTIONED_AREA
                || (kind(item) == kind::COPIOUS_DATA
                    && (form::FIRST_SECTION_LINES..=form::LAST_SECTION_LINES)
                        .contains(&doc.entry(item.entity).form))
        };
        let colours: BTreeSet<_> =
            self.items().filter_map(|item| item.style.colour).filter(|&rgb| rgb != [0; 3]).collect();
        let counts = [
            (owners(&is_free_curve), "Splines and conics become polylines"),
            (owners(&is_surface), "Faces and solids become polyface meshes"),
            (owners(&is_dimension), "Dimensions and leaders become lines and text"),
            (owners(&is_hatch), "Hatches and fills become lines and triangles"),
            (owners(&|item| item.texts.is_some()), "Notes become single lines of text in one font"),
            (owners(&|item| item.style.width > 0.0), "Line weights are left out"),
            (
                colours.iter().filter(|&&rgb| palette::rgb(palette::nearest(rgb)) != rgb).count(),
                "Colours become the nearest of 255",
            ),
            (entities(&is_hidden), "Hidden entities are left out"),
            (
                entities(&|id| doc.entry(id).kind == kind::DRAWING),
                "Sheets are left out unless exported one by one",
            ),
        ];
        let mut losses: Vec<String> = counts
            .iter()
            .filter(|loss| loss.0 > 0)
            .map(|(count, what)| format!("{what} ({count})."))
            .collect();
        if doc.origin().is_some() {
            losses.push(
                "The source's handles, attribute tags, extended data and unsupported entities are left out."
                    .into(),
            );
        }
        if dxf::insunits(self.mm_per_unit()).is_none() {
            losses.push(format!(
                "DXF has no name for a unit of {} mm, so the file states none.",
                self.mm_per_unit()
            ));
        }
        losses
    }
}
