//! The records that trim surfaces and join them into solids.

use glam::DVec3;

use super::Entity;
use crate::iges::{EntityId, form, kind, params};

/// A face of a shell or a shell of a solid, and whether it is reversed there.
pub(crate) type Oriented = (EntityId, bool);

/// An edge, whose curve runs from the first of its vertices to the second.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Edge {
    pub(crate) curve: EntityId,
    /// Places in the vertex list, from 0.
    pub(crate) vertices: [usize; 2],
}

/// An edge or a vertex in a loop.
#[derive(Debug, Clone, Copy)]
pub(crate) struct LoopMember {
    pub(crate) is_vertex: bool,
    /// The edge list, or the vertex list.
    pub(crate) list: EntityId,
    /// The place in the list, from 0.
    pub(crate) index: usize,
    pub(crate) reversed: bool,
    pub(crate) parameter_curve: Option<EntityId>,
}

/// One model-space curve of a boundary, with its curves in the surface's parameters.
#[derive(Debug, Clone, Copy)]
pub(crate) struct BoundaryPiece<'a> {
    pub(crate) model: EntityId,
    pub(crate) reversed: bool,
    pub(crate) parameter: &'a [EntityId],
}

impl Entity {
    pub(crate) fn vertex_list(vertices: &[DVec3]) -> Self {
        Self::new(kind::VERTEX_LIST, 1, params![vertices.len(), vertices])
    }

    pub(crate) fn edge_list(vertex_list: EntityId, edges: &[Edge]) -> Self {
        let mut params = params![edges.len()];
        for &Edge { curve, vertices: [start, end] } in edges {
            let list = vertex_list.into();
            params.extend([curve.into(), list, (start + 1).into(), vertex_list.into(), (end + 1).into()]);
        }
        Self::new(kind::EDGE_LIST, 1, params)
    }

    /// The face's material lies to its left, seen against the normal of the surface.
    pub(crate) fn face_loop(members: &[LoopMember]) -> Self {
        let mut params = Vec::with_capacity(1 + 5 * members.len());
        params.push(members.len().into());
        for &LoopMember { is_vertex, list, index, reversed, parameter_curve } in members {
            let curves = parameter_curve.is_some().into();
            params.extend([is_vertex.into(), list.into(), (index + 1).into(), (!reversed).into(), curves]);
            params.extend(parameter_curve.into_iter().flat_map(|curve| [false.into(), curve.into()]));
        }
        Self::new(kind::LOOP, 1, params)
    }

    pub(crate) fn face(surface: EntityId, loops: &[EntityId], first_is_outer: bool) -> Self {
        Self::new(kind::FACE, 1, params![surface, loops.len(), first_is_outer, loops])
    }

    pub(crate) fn shell(faces: &[Oriented], is_closed: bool) -> Self {
        let mut params = params![faces.len()];
        params.extend(faces.iter().flat_map(|&(face, reversed)| [face.into(), (!reversed).into()]));
        Self::new(kind::SHELL, if is_closed { form::CLOSED_SHELL } else { form::OPEN_SHELL }, params)
    }

    pub(crate) fn solid(outer: Oriented, voids: &[Oriented]) -> Self {
        let mut params = params![outer.0, !outer.1, voids.len()];
        params.extend(voids.iter().flat_map(|&(shell, reversed)| [shell.into(), (!reversed).into()]));
        Self::new(kind::MANIFOLD_SOLID, 0, params)
    }

    /// `preferred` is 1 for the model-space curves, 2 for the others and 3 for either.
    pub(crate) fn boundary(surface: EntityId, preferred: i32, pieces: &[BoundaryPiece]) -> Self {
        let has_parameters = pieces.iter().all(|piece| !piece.parameter.is_empty());
        let mut params = params![has_parameters, preferred, surface, pieces.len()];
        for &BoundaryPiece { model, reversed, parameter } in pieces {
            params.extend(params![model, 1 + i32::from(reversed), parameter.len(), parameter]);
        }
        Self::new(kind::BOUNDARY, 0, params)
    }

    /// `has_parameters` tells whether its boundaries have curves in the surface's parameters.
    pub(crate) fn bounded_surface(surface: EntityId, boundaries: &[EntityId], has_parameters: bool) -> Self {
        Self::new(kind::BOUNDED_SURFACE, 0, params![has_parameters, surface, boundaries.len(), boundaries])
    }

    /// `preferred` is 1 for the curve in the surface's parameters, 2 for the other and 3 for either.
    pub(crate) fn curve_on_surface(
        surface: EntityId,
        parameter: Option<EntityId>,
        model: Option<EntityId>,
        preferred: i32,
    ) -> Self {
        Self::new(kind::CURVE_ON_SURFACE, 0, params![0, surface, parameter, model, preferred])
    }

    /// Without `outer`, the edge of the surface is the outline.
    pub(crate) fn trimmed_surface(surface: EntityId, outer: Option<EntityId>, holes: &[EntityId]) -> Self {
        Self::new(kind::TRIMMED_SURFACE, 0, params![surface, outer.is_some(), holes.len(), outer, holes])
    }
}
