//! B-rep faces (510) with their loops (508), edges (504) and vertices (502).

use std::f64::consts::TAU;

use glam::DVec3;

use super::reader::{ListItem, ListedEdge, Read, Reader, unusable};
use crate::geometry::{Composite, ConicKind, Curve, Face, Loop, Span, StatedEdge, Trim, TrimSpace};
use crate::iges::{EntityId, Params, kind, record};

impl Reader<'_> {
    pub(super) fn brep_face(&mut self, id: EntityId, p: &Params) -> Read<Face> {
        let record::Face { surface, loops, .. } = self.record(id, p)?;
        let surface = self.shared_surface(self.follow(id, surface)?)?;
        let Some((&first, others)) = loops.split_first() else { return Ok(Face::untrimmed(surface)) };
        let mut face = Face::trimmed(surface, vec![self.brep_loop(self.follow(id, first)?)?]);
        self.add_holes(&mut face, id, others, Self::brep_loop);
        Ok(Face { directed: true, ..face })
    }

    fn brep_loop(&mut self, id: EntityId) -> Read<Loop> {
        if self.doc.entry(id).kind != kind::LOOP {
            return Err(unusable(
                id,
                format!("a loop is needed here, and this is a {}", self.doc.entry(id).kind),
            ));
        }
        self.enter(id, |reader, p| {
            let record::Loop { edges } = reader.record(id, p)?;
            let mut trims = Vec::with_capacity(edges.len());
            for edge_use in &edges {
                let edge = reader.edge_use(id, edge_use);
                let mut trim = reader.optional(edge, "the edge was left out").unwrap_or_default();
                let parameter = reader.spans(id, &edge_use.parameter_curves);
                trim.parameter =
                    reader.optional(parameter, "the model-space edge was used").unwrap_or_default();
                if !trim.model.is_empty() || !trim.parameter.is_empty() {
                    trims.push(trim);
                }
            }
            Ok(Loop { trims, preferred: TrimSpace::Model })
        })
    }

    fn edge_use(&mut self, id: EntityId, edge_use: &record::EdgeUse) -> Read<Trim> {
        let (item @ [_, index], forward) = (list_item(edge_use.item), edge_use.forward);
        if edge_use.is_vertex {
            let vertex = self.vertex(id, item)?;
            return Ok(Trim { vertices: Some([vertex; 2]), ..Trim::default() });
        }
        let (list, ListedEdge { curve, ends }) = self.edge(id, item)?;
        let mut vertices = [self.vertex(list, ends[0])?, self.vertex(list, ends[1])?];
        let curve =
            self.doc.resolve(curve).ok_or_else(|| unusable(list, format!("edge {index} has no curve")))?;
        let mut model = between(self.joined_curve(curve)?, vertices);

        if !forward {
            model.reverse();
            vertices.reverse();
        }
        let edge = Some(StatedEdge { name: [list.index() as u32, index as u32], forward });
        Ok(Trim { model: vec![model], parameter: Vec::new(), vertices: Some(vertices), edge })
    }

    fn edge(&self, user: EntityId, [list, index]: ListItem) -> Read<(EntityId, ListedEdge)> {
        let list = self.list(user, list, kind::EDGE_LIST)?;
        let edges = self.shared.edge_lists.get(list, || {
            let listed = |edge: record::Edge| ListedEdge {
                curve: edge.curve.value,
                ends: [edge.start, edge.end].map(list_item),
            };
            self.doc.record::<record::EdgeList>(list).edges.into_iter().map(listed).collect()
        });
        Ok((list, entry(user, list, &edges, index)?))
    }

    fn vertex(&self, user: EntityId, [list, index]: ListItem) -> Read<DVec3> {
        let list = self.list(user, list, kind::VERTEX_LIST)?;
        let vertices = self.shared.vertex_lists.get(list, || {
            let p = self.doc.params(list);
            self.doc.record_in::<record::VertexList>(list, &p).vertices.points(&p).collect()
        });
        entry(user, list, &vertices, index)
    }

    fn list(&self, user: EntityId, pointer: i64, kind: i32) -> Read<EntityId> {
        let found = self.doc.resolve(pointer).filter(|&list| self.doc.entry(list).kind == kind);
        found.ok_or_else(|| unusable(user, format!("it points to {pointer}, which is not a {kind} list")))
    }
}

fn list_item(item: record::ListItem) -> ListItem {
    [item.list.value, item.number.value]
}

/// `index` is counted from 1.
fn entry<T: Copy>(user: EntityId, list: EntityId, entries: &[T], index: i64) -> Read<T> {
    let entry = usize::try_from(index).ok().and_then(|n| entries.get(n.checked_sub(1)?));
    entry.copied().ok_or_else(|| unusable(user, format!("{list} has no entry {index}")))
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
