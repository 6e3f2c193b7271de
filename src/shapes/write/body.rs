//! A plain body as a solid (186) or an open shell (514).

use super::{Edge, Entity, LoopMember, Oriented, PARAMETRIC, PART, Writer};
use crate::brep::{Looks, PlainBody, PlainFace, PlainLoop, PlainSurface, PlainTrim};
use crate::geometry::Surface;
use crate::iges::{DirectoryEntry, EntityId};

/// The hierarchy flag that leaves an entity's parts their own colours and levels.
const EACH_ITS_OWN: u8 = 1;

/// A body's vertex list and edge list.
#[derive(Clone, Copy)]
struct Lists {
    vertices: EntityId,
    edges: EntityId,
}

impl Writer {
    /// `entry` with the colour and the first layer of `looks`.
    pub(crate) fn styled(&mut self, entry: DirectoryEntry, looks: &Looks) -> DirectoryEntry {
        let colour = looks.colour.map_or(0, |rgb| self.colour(rgb));
        DirectoryEntry { colour, level: looks.layers.first().map_or(0, |layer| layer.0), ..entry }
    }

    /// None if one of its curves or surfaces is degenerate.
    pub(crate) fn body(&mut self, entry: DirectoryEntry, body: &PlainBody) -> Option<EntityId> {
        let vertices = self.add(PART, Entity::vertex_list(&body.vertices));
        let edges = body.edges.iter().map(|edge| {
            Some(Edge { curve: self.curve(PART, &edge.curve.to_curve())?, vertices: edge.vertices })
        });
        let edges: Vec<Edge> = edges.collect::<Option<_>>()?;
        let lists = Lists { vertices, edges: self.add(PART, Entity::edge_list(vertices, &edges)) };
        let (mut shells, mut numbers) = (Vec::new(), 0..);
        for faces in &body.shells {
            let faces: Vec<Oriented> = faces
                .iter()
                .zip(&mut numbers)
                .map(|(face, number)| self.face(body, number, face, lists))
                .collect::<Option<_>>()?;
            shells.push(Entity::shell(&faces, body.closed));
        }

        let first = &body.faces().next()?.looks;
        let mut shared = first.clone();
        shared.colour = first.colour.filter(|_| body.faces().all(|face| face.looks.colour == first.colour));
        if body.faces().any(|face| face.looks.layers != first.layers) {
            shared.layers = Default::default();
        }
        let mut entry = self.styled(entry, &shared);
        entry.status.hierarchy = EACH_ITS_OWN;
        let whole = if body.closed {
            let shells: Vec<EntityId> = shells.into_iter().map(|shell| self.add(PART, shell)).collect();
            let voids: Vec<Oriented> = shells[1..].iter().map(|&void| (void, true)).collect();
            Entity::solid((shells[0], false), &voids)
        } else {
            shells.pop()?
        };
        Some(self.add_named(entry, whole, &body.name))
    }

    /// It runs the way of the loop, not of the edge.
    fn parameter_curve(&mut self, trim: &PlainTrim, forward: bool) -> Option<EntityId> {
        let (mut entry, [low, high]) = (PART, trim.curve.range);
        entry.status.usage = PARAMETRIC;
        let curve = trim.curve.clone().reparameterised(if forward { [low, high] } else { [high, low] })?;
        Some(self.add(entry, Entity::nurbs_curve(&curve)))
    }

    /// `number` counts through all the body's shells.
    fn face(&mut self, body: &PlainBody, number: usize, face: &PlainFace, lists: Lists) -> Option<Oriented> {
        let surface = match &face.surface {
            PlainSurface::Plane(plane) => Surface::Plane(*plane),
            PlainSurface::Analytic(analytic) => Surface::Analytic(analytic.clone()),
            PlainSurface::Spline(spline) => Surface::Nurbs(spline.clone()),
        };
        let surface = self.surface(PART, &surface)?;
        // A loop goes by the surface's normal, whichever way the face looks.
        let reversed = face.reversed != surface.reversed;
        let boundary = |each: &PlainLoop| {
            let plain = LoopMember {
                is_vertex: false,
                list: lists.edges,
                index: 0,
                reversed: false,
                parameter_curve: None,
            };
            let edge_use = |(index, forward): (usize, bool)| {
                let is_for_it =
                    |trim: &&PlainTrim| trim.face == number && trim.forward == (forward != reversed);
                let trim = body.edges[index].trims.iter().find(is_for_it);
                let parameter_curve = trim.and_then(|trim| self.parameter_curve(trim, forward));
                LoopMember { index, reversed: !forward, parameter_curve, ..plain }
            };
            let members: Vec<LoopMember> = match *each {
                PlainLoop::Vertex(index) => {
                    vec![LoopMember { is_vertex: true, list: lists.vertices, index, ..plain }]
                }
                _ => each.uses(reversed).map(edge_use).collect(),
            };
            self.add(PART, Entity::face_loop(&members))
        };
        let loops: Vec<EntityId> = face.loops.iter().map(boundary).collect();
        let (entry, record) =
            (self.styled(PART, &face.looks), Entity::face(surface.id, &loops, face.has_outer_loop));
        Some((self.add_named(entry, record, &face.looks.name), reversed))
    }
}
