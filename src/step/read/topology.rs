//! The records of shells, faces, loops and edges, each read by itself.

use glam::DVec3;

use super::fields::{Fields, Read, damaged, wrong_type};
use super::file::Id;
use super::path::{End, Path};
use super::reader::Reader;
use super::schema::Kind;
use crate::geometry::{Curve, Span};

pub(super) struct ShellRecord {
    pub(super) id: Id,
    pub(super) is_closed: bool,
    pub(super) reversed: bool,
    pub(super) faces: Vec<Read<Id>>,
}

pub(super) struct FaceRecord {
    pub(super) id: Id,
    /// None for a facet, which lies in the plane of its polygon.
    pub(super) surface: Option<Id>,
    /// Whether the face's normal is opposite to its surface's.
    pub(super) against: bool,
    /// Whether its shell uses it the other way round.
    pub(super) reversed: bool,
    /// The one that is said to be outermost comes first.
    pub(super) bounds: Vec<Bound>,
    pub(super) has_outer: bool,
}

/// A loop with the face to its left, seen against the face's normal.
pub(super) struct Bound {
    pub(super) id: Id,
    pub(super) content: Content,
}

pub(super) enum Content {
    /// Each with whether it is used backwards.
    Edges(Vec<(Id, bool)>),
    Vertex(Id, DVec3),
    Polygon(Vec<DVec3>),
}

pub(super) struct EdgeRecord {
    /// The record of its curve.
    pub(super) curve: Id,
    /// It runs the way that its curve does, so that no spline has to be turned round.
    pub(super) span: Span,
    /// At the span's start and end.
    pub(super) vertices: [(Id, DVec3); 2],
    /// Whether the edge runs against the span.
    pub(super) reversed: bool,
}

impl Reader<'_> {
    pub(super) fn shell(&self, id: Id) -> Read<ShellRecord> {
        let kind = self.file.kind(id);
        if matches!(kind, Kind::OrientedOpenShell | Kind::OrientedClosedShell) {
            let mut fields = self.open(id, kind)?;
            let shell = self.nested(id, || self.shell(fields.reference()?))?;
            return Ok(ShellRecord { reversed: shell.reversed == fields.flag()?, ..shell });
        }
        let mut faces = Vec::new();
        let listed = self
            .open(id, Kind::Shell)?
            .each(|member| member.lenient_reference().map(|face| faces.push(face)));
        // A list that breaks off still has its first faces.
        faces.extend(listed.err().map(Err));
        Ok(ShellRecord { id, is_closed: kind == Kind::ClosedShell, reversed: false, faces })
    }

    pub(super) fn face(&self, id: Id) -> Read<FaceRecord> {
        let kind = self.file.kind(id);
        if kind == Kind::OrientedFace {
            let mut fields = self.open(id, kind)?;
            let face = self.nested(id, || self.face(fields.reference()?))?;
            return Ok(FaceRecord { reversed: face.reversed == fields.flag()?, ..face });
        }
        let mut bounds = self.open(id, Kind::Face)?.list(Fields::reference)?;
        let is_outer = |&bound: &Id| self.file.kind(bound) == Kind::OuterBound;
        bounds.sort_by_key(|bound| !is_outer(bound));
        let has_outer = bounds.iter().filter(|bound| is_outer(bound)).count() == 1;
        let (surface, against) = match kind {
            Kind::FaceSurface => {
                let mut fields = Fields::of(self.file, id, kind)?;
                (Some(fields.reference()?), !fields.flag()?)
            }
            Kind::Subface => {
                let parent = self.nested(id, || self.face(Fields::of(self.file, id, kind)?.reference()?))?;
                (parent.surface, parent.against != parent.reversed)
            }
            _ => (None, false),
        };
        let bounds = bounds.into_iter().map(|bound| self.bound(bound)).collect::<Read<_>>()?;
        Ok(FaceRecord { id, surface, against, reversed: false, bounds, has_outer })
    }

    fn bound(&self, id: Id) -> Read<Bound> {
        let mut fields = self.open(id, Kind::Bound)?;
        let (id, agrees) = (fields.reference()?, fields.flag()?);
        let content = match self.file.kind(id) {
            Kind::EdgeLoop => {
                let mut edges =
                    self.open(id, Kind::EdgeLoop)?.list(|member| self.edge_use(member.reference()?))?;
                if !agrees {
                    edges.reverse();
                    edges.iter_mut().for_each(|(_, backwards)| *backwards = !*backwards);
                }
                Content::Edges(edges)
            }
            Kind::VertexLoop => {
                let (vertex, point) = self.vertex(self.open(id, Kind::VertexLoop)?.reference()?)?;
                Content::Vertex(vertex, point)
            }
            Kind::PolyLoop => {
                let mut points =
                    self.open(id, Kind::PolyLoop)?.list(|member| self.point(member.reference()?))?;
                points.dedup();
                if points.first() == points.last() {
                    points.pop();
                }
                if points.len() < 3 {
                    return Err(damaged(id, "has fewer than three corners"));
                }
                if !agrees {
                    points.reverse();
                }
                Content::Polygon(points)
            }
            _ => return Err(wrong_type(self.file, id, "loop")),
        };
        Ok(Bound { id, content })
    }

    /// The edge that an oriented edge stands for, and whether it runs the other way.
    fn edge_use(&self, id: Id) -> Read<(Id, bool)> {
        if self.file.kind(id) != Kind::OrientedEdge {
            return Ok((id, false));
        }
        let mut fields = self.open(id, Kind::OrientedEdge)?;
        let (edge, backwards) = self.nested(id, || self.edge_use(fields.reference()?))?;
        Ok((edge, backwards == fields.flag()?))
    }

    pub(super) fn vertex(&self, id: Id) -> Read<(Id, DVec3)> {
        Ok((id, self.point(self.open(id, Kind::Vertex)?.reference()?)?))
    }

    pub(super) fn edge(&self, id: Id) -> Read<EdgeRecord> {
        let id = self.edge_use(id)?.0;
        let mut fields = self.open(id, Kind::Edge)?;
        let mut vertices = [self.vertex(fields.reference()?)?, self.vertex(fields.reference()?)?];
        let (curve, path, agrees) = self.edge_geometry(id)?;
        if !agrees {
            vertices.reverse();
        }
        let [start, end] = vertices.map(|vertex| vertex.1);
        let span = match path {
            None | Some(Path::Line(_)) => Span::whole(Curve::Line([start, end])),
            Some(path) => path.between(End::Point(start), End::Point(end), true),
        };
        let mut edge = EdgeRecord { curve, span, vertices, reversed: !agrees };
        if edge.span.to < edge.span.from {
            edge.span.reverse();
            edge.vertices.reverse();
            edge.reversed = agrees;
        }
        Ok(edge)
    }

    /// The curve's record, the curve unless the edge has none, and whether the edge runs its way.
    fn edge_geometry(&self, id: Id) -> Read<(Id, Option<Path>, bool)> {
        match self.file.kind(id) {
            Kind::EdgeCurve => {
                let mut fields = Fields::of(self.file, id, Kind::EdgeCurve)?;
                let (curve, agrees) = (fields.optional_reference()?, fields.flag()?);
                Ok((curve.unwrap_or(id), curve.map(|curve| self.path(curve)).transpose()?, agrees))
            }
            Kind::Subedge => self.nested(id, || {
                let (parent, backwards) = self.edge_use(self.open(id, Kind::Subedge)?.reference()?)?;
                self.edge_geometry(parent).map(|(curve, path, agrees)| (curve, path, agrees != backwards))
            }),
            _ => Ok((id, None, true)),
        }
    }
}
