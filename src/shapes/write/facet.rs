//! The facets of a mesh as bilinear surfaces, since IGES has no mesh.

use glam::DVec3;

use super::{Entity, PART, Writer};
use crate::iges::{Document, EntityId, kind, params};

/// The name of the generic data property whose integer has a bit for each edge that is not drawn.
const HIDDEN_EDGES: &str = "HIDDEN EDGES";
/// A longer record has more than four control points, and is not worth parsing again for its properties.
const LONGEST_FACET: usize = 2048;

/// A corner, and whether the edge that starts there is hidden.
pub(crate) type Corner = (DVec3, bool);

impl Writer {
    pub(crate) fn triangle(&mut self, [a, b, c]: [Corner; 3]) -> Entity {
        self.facet([a, b, (c.0, false), c])
    }

    /// The record of a convex quadrilateral.
    pub(crate) fn facet(&mut self, corners: [Corner; 4]) -> Entity {
        let mask = corners.iter().rev().fold(0, |mask, corner| mask << 1 | usize::from(corner.1));
        if mask != 0 && self.edge_properties[mask].is_none() {
            let property = Entity::whole_number(HIDDEN_EDGES, mask);
            self.edge_properties[mask] = Some(self.add(PART, property));
        }
        let mut params =
            params![[1_usize; 4], false, false, true, false, false, [[0.0, 0.0, 1.0, 1.0]; 2], [1.0; 4]];
        params.extend(params![[0, 1, 3, 2].map(|n| corners[n].0), 0.0, 1.0, 0.0, 1.0]);
        Entity::new(kind::NURBS_SURFACE, 0, params).with_properties(self.edge_properties[mask].as_slice())
    }
}

/// Which sides of a surface that was a facet are not drawn: v = 0, u = 1, v = 1 and u = 0.
pub(crate) fn hidden_edges(doc: &Document, id: EntityId) -> [bool; 4] {
    if doc.entry(id).kind != kind::NURBS_SURFACE || doc.record_size(id) > LONGEST_FACET {
        return [false; 4];
    }
    let mask = super::whole_number(doc, id, HIDDEN_EDGES).unwrap_or(0);
    [1, 2, 4, 8].map(|bit| mask & bit != 0)
}
