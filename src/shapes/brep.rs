//! B-rep faces (510) with their loops (508), edges (504) and vertices (502).

use std::f64::consts::TAU;

use glam::DVec3;

use super::reader::{Read, Reader, count, unusable};
use crate::geometry::{Composite, ConicKind, Curve, Face, Loop, Span, StatedEdge, Trim, TrimSpace};
use crate::iges::{EntityId, Params};

impl Reader<'_> {
    pub(super) fn brep_face(&mut self, id: EntityId, p: &Params) -> Read<Face> {
        let (surface, count) = (self.shared_surface(self.target(id, p, 1)?)?, count(id, p, 2, 1)?);
        if count == 0 {
            return Ok(Face::untrimmed(surface));
        }
        let mut face = Face::trimmed(surface, vec![self.brep_loop(self.target(id, p, 4)?)?]);
        self.add_holes(&mut face, id, p, 5..4 + count, Self::brep_loop);
        Ok(Face { directed: true, ..face })
    }

    fn brep_loop(&mut self, id: EntityId) -> Read<Loop> {
        if self.doc.entry(id).kind != 508 {
            return Err(unusable(
                id,
                format!("a loop is needed here, and this is a {}", self.doc.entry(id).kind),
            ));
        }
        self.enter(id, |reader, p| {
            let (mut trims, mut at) = (Vec::new(), 2);
            for _ in 0..count(id, p, 1, 4)? {
                let pieces = if at + 4 > p.len() { 0 } else { count(id, p, at + 4, 2)? };
                let edge = reader.edge_use(id, p, at);
                let mut trim = reader.optional(edge, "the edge was left out").unwrap_or_default();
                let parameter = reader.spans(id, p, (0..pieces).map(|n| at + 6 + 2 * n));
                trim.parameter =
                    reader.optional(parameter, "the model-space edge was used").unwrap_or_default();
                if !trim.model.is_empty() || !trim.parameter.is_empty() {
                    trims.push(trim);
                }
                at += 5 + 2 * pieces;
            }
            Ok(Loop { trims, preferred: TrimSpace::Model })
        })
    }

    fn edge_use(&mut self, id: EntityId, p: &Params, at: usize) -> Read<Trim> {
        let (list, index) = (p.int(at + 1), p.int(at + 2));
        if p.int(at) == 1 {
            let vertex = self.vertex(id, list, index)?;
            return Ok(Trim { vertices: Some([vertex; 2]), ..Trim::default() });
        }
        let (list, edge) = self.list_entry::<5>(id, list, 504, index)?;
        let [curve, start_list, start, end_list, end] = edge.map(|value| value as i64);
        let mut vertices = [self.vertex(list, start_list, start)?, self.vertex(list, end_list, end)?];
        let curve =
            self.doc.resolve(curve).ok_or_else(|| unusable(list, format!("edge {index} has no curve")))?;
        let mut model = between(self.joined_curve(curve)?, vertices);
        let forward = p.int(at + 3) != 0;
        if !forward {
            model.reverse();
            vertices.reverse();
        }
        let edge = Some(StatedEdge { name: [list.index() as u32, index as u32], forward });
        Ok(Trim { model: vec![model], parameter: Vec::new(), vertices: Some(vertices), edge })
    }

    fn vertex(&self, user: EntityId, list: i64, index: i64) -> Read<DVec3> {
        Ok(DVec3::from(self.list_entry::<3>(user, list, 502, index)?.1))
    }

    /// Entry `index`, from 1, of a list of type `kind`. A solid has one long list, which is parsed once.
    fn list_entry<const N: usize>(
        &self,
        user: EntityId,
        list: i64,
        kind: i32,
        index: i64,
    ) -> Read<(EntityId, [f64; N])> {
        let found = self.doc.resolve(list).filter(|&list| self.doc.entry(list).kind == kind);
        let list = found
            .ok_or_else(|| unusable(user, format!("it points to {list}, which is not a {kind} list")))?;
        let values = self.shared.lists.get(list, || {
            let p = self.doc.params(list);
            (2..=p.len()).map(|index| p.real(index)).collect()
        });
        let entry =
            usize::try_from(index).ok().and_then(|n| values.as_chunks::<N>().0.get(n.checked_sub(1)?));
        entry
            .map(|entry| (list, *entry))
            .ok_or_else(|| unusable(user, format!("{list} has no entry {index}")))
    }
}

/// The part of an edge's curve that runs from one of its vertices to the other.
fn between(curve: Curve, [start, end]: [DVec3; 2]) -> Span {
    let (first, last, [low, high]) = (curve.start(), curve.end(), curve.range());
    let size = first.distance(last).max(first.distance(curve.point(low.midpoint(high))));
    let near = |a: DVec3, b: DVec3| a.distance(b) <= size * 1e-4;
    if near(first, start) && near(last, end) {
        return Span::whole(curve);
    }
    let [from, to] = [start, end].map(|vertex| curve.closest(vertex, [low, high]));
    if !near(first, last) || from < to {
        return if from == to { Span::whole(curve) } else { Span { curve, from, to } };
    }
    // On a closed curve the edge runs forward, across the curve's own start if it must.
    if matches!(&curve, Curve::Conic(conic) if conic.kind == ConicKind::Ellipse) {
        return Span { curve, from, to: to + TAU };
    }
    let long = [[from, high], [low, to]].into_iter().filter(|[from, to]| to - from > (high - low) * 1e-9);
    let spans = long.map(|[from, to]| Span { curve: curve.clone(), from, to }).collect();
    Span::whole(Composite::new(spans).map_or(curve, Curve::Composite))
}
