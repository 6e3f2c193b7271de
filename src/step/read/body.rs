//! Shells put together from their records, with each edge, vertex and surface read once.

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::basis::Basis;
use super::fields::{Fields, Read, damaged};
use super::file::Id;
use super::reader::Reader;
use super::report::{Loss, Lost};
use super::schema::Kind;
use super::swept::Sided;
use super::topology::{Bound, Content, EdgeRecord, FaceRecord, ShellRecord};
use crate::geometry::{Curve, Plane, Span, Surface, steps};

/// What each face and edge counts for against the limit on work, in bytes.
const COST: usize = 64;
/// An edge that ends where it starts and is smaller than this, beside its coordinates, is only a vertex.
const NO_LENGTH: f64 = 1e-9;

#[derive(Default)]
pub(super) struct Body {
    pub(super) vertices: Vec<DVec3>,
    pub(super) edges: Vec<Edge>,
    pub(super) surfaces: Vec<(Id, Surface)>,
    /// Of a solid, the first is the outer one.
    pub(super) shells: Vec<Shell>,
    pub(super) is_solid: bool,
}

pub(super) struct Edge {
    pub(super) record: Id,
    pub(super) span: Span,
    pub(super) vertices: [usize; 2],
}

pub(super) struct Shell {
    pub(super) record: Id,
    pub(super) faces: Vec<Face>,
    pub(super) is_closed: bool,
    pub(super) reversed: bool,
}

pub(super) struct Face {
    pub(super) record: Id,
    pub(super) surface: usize,
    /// Whether the side from which its loops have it to their left is opposite to its surface's normal.
    pub(super) against: bool,
    /// Whether that side is the inside.
    pub(super) reversed: bool,
    pub(super) loops: Vec<(Id, Vec<Member>)>,
    pub(super) has_outer: bool,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Member {
    Edge { index: usize, backwards: bool },
    Vertex(usize),
}

impl Body {
    pub(super) fn transform(&mut self, matrix: &DAffine3) {
        self.vertices.iter_mut().for_each(|vertex| *vertex = matrix.transform_point3(*vertex));
        self.edges.iter_mut().for_each(|edge| edge.span.curve.transform(matrix));
        self.surfaces.iter_mut().for_each(|(_, surface)| surface.transform(matrix));
        let faces = self.shells.iter_mut().flat_map(|shell| &mut shell.faces);
        faces.for_each(|face| face.reversed ^= matrix.matrix3.determinant() < 0.0);
    }
}

/// Points that follow a curve closely enough to tell where it goes.
fn samples(span: &Span) -> Vec<DVec3> {
    let probes = span.curve.probes(span.range());
    probes.windows(2).flat_map(|pair| steps(pair[0], pair[1], 2)).map(|t| span.curve.point(t)).collect()
}

/// The edges that a body's faces use, in the order of their first use.
struct Edges {
    places: FxHashMap<Id, usize>,
    records: Vec<Read<EdgeRecord>>,
}

impl Edges {
    fn of(&self, face: &FaceRecord) -> impl Iterator<Item = &Read<EdgeRecord>> {
        edge_uses(face).map(|edge| &self.records[self.places[&edge]])
    }

    fn outline(&self, face: &FaceRecord) -> Vec<DVec3> {
        let corners = face.bounds.iter().flat_map(|bound| match &bound.content {
            Content::Edges(_) => &[],
            Content::Vertex(_, point) => std::slice::from_ref(point),
            Content::Polygon(points) => points,
        });
        self.of(face).flatten().flat_map(|edge| samples(&edge.span)).chain(corners.copied()).collect()
    }
}

fn edge_uses(face: &FaceRecord) -> impl Iterator<Item = Id> {
    let edges = face.bounds.iter().flat_map(|bound| match &bound.content {
        Content::Edges(edges) => &edges[..],
        _ => &[],
    });
    edges.map(|edge| edge.0)
}

impl Reader<'_> {
    /// A fault costs its face. A shell that has lost one is no longer closed, nor its body a solid.
    pub(super) fn body(&self, shells: Vec<ShellRecord>, is_solid: bool, losses: &mut Vec<Loss>) -> Body {
        let mut listed: Vec<(usize, Id)> = Vec::new();
        for (number, shell) in shells.iter().enumerate() {
            listed.extend(shell.faces.iter().flatten().map(|&face| (number, face)));
            losses.extend(
                shell.faces.iter().filter_map(|face| Some((face.clone().err()?, Lost::PartOf(shell.id)))),
            );
        }
        let read =
            self.map(&listed, |reader, &(_, face)| reader.spend(face, COST).and_then(|()| reader.face(face)));
        let mut faces: Vec<(usize, FaceRecord)> = Vec::with_capacity(read.len());
        for ((shell, id), face) in listed.into_iter().zip(read) {
            faces.extend(face.map_err(|fault| losses.push((fault, id.into()))).map(|face| (shell, face)));
        }
        let edges = self.edges(&faces);
        faces.retain(|(_, face)| {
            let fault = edges.of(face).find_map(|edge| edge.as_ref().err());
            losses.extend(fault.map(|fault| (fault.clone(), face.id.into())));
            fault.is_none()
        });
        let mut builder = Builder::default();
        let placed = self.surfaces(&faces, &edges, &mut builder.body.surfaces);
        builder.add_edges(edges);
        let empty = |shell: &ShellRecord| Shell {
            record: shell.id,
            faces: Vec::new(),
            is_closed: shell.is_closed,
            reversed: shell.reversed,
        };
        let mut made: Vec<Shell> = shells.iter().map(empty).collect();
        for ((shell, face), placed) in faces.into_iter().zip(placed) {
            match placed {
                Ok((surface, reversed)) => made[shell].faces.push(builder.face(face, surface, reversed)),
                Err(fault) => losses.push((fault, face.id.into())),
            }
        }
        for (shell, record) in made.iter_mut().zip(&shells) {
            shell.is_closed = (is_solid || shell.is_closed) && shell.faces.len() == record.faces.len();
        }
        let is_solid = is_solid && made.iter().all(|shell| shell.is_closed && !shell.faces.is_empty());
        Body { shells: made, is_solid, ..builder.body }
    }

    fn edges(&self, faces: &[(usize, FaceRecord)]) -> Edges {
        let (mut places, mut ids) = (FxHashMap::default(), Vec::new());
        for edge in faces.iter().flat_map(|(_, face)| edge_uses(face)) {
            places.entry(edge).or_insert_with(|| {
                ids.push(edge);
                ids.len() - 1
            });
        }
        Edges {
            places,
            records: self.map(&ids, |reader, &id| reader.spend(id, COST).and_then(|()| reader.edge(id))),
        }
    }

    /// Adds the faces' surfaces. Gives each face the place of its own, and whether that has the opposite normal.
    fn surfaces(
        &self,
        faces: &[(usize, FaceRecord)],
        edges: &Edges,
        surfaces: &mut Vec<(Id, Surface)>,
    ) -> Vec<Read<(usize, bool)>> {
        let mut order: Vec<usize> = (0..faces.len()).collect();
        let key = |&n: &usize| faces[n].1.surface.unwrap_or(faces[n].1.id);
        order.sort_by_key(key);
        let groups: Vec<&[usize]> = order.chunk_by(|a, b| key(a) == key(b)).collect();
        // One surface for all the faces of a group, or one for each.
        let read = |reader: &Reader, group: &&[usize]| -> Vec<Read<Sided>> {
            let (first, id) = (&faces[group[0]].1, key(&group[0]));
            let under = |basis: Basis, face: &FaceRecord| {
                basis.under(&|| edges.outline(face)).ok_or_else(|| damaged(id, NO_AREA))
            };
            match first.surface.map(|surface| reader.basis(surface)) {
                None => vec![
                    facet_plane(first).ok_or_else(|| damaged(id, "has no surface, and is no flat polygon")),
                ],
                Some(Ok(basis)) if group.len() > 1 && !basis.suits_any_face() => {
                    let cost = basis.point_count() * COST;
                    group
                        .iter()
                        .map(|&n| reader.spend(id, cost).and_then(|()| under(basis.clone(), &faces[n].1)))
                        .collect()
                }
                Some(basis) => vec![basis.and_then(|basis| under(basis, first))],
            }
        };
        let mut placed = vec![Ok((0, false)); faces.len()];
        surfaces.reserve_exact(groups.len());
        for (group, made) in groups.iter().zip(self.map(&groups, read)) {
            for (users, made) in group.chunks(group.len() / made.len()).zip(made) {
                let place = made.map(|(surface, reversed)| {
                    surfaces.push((key(&users[0]), surface));
                    (surfaces.len() - 1, reversed)
                });
                users.iter().for_each(|&n| placed[n] = place.clone());
            }
        }
        placed
    }

    /// A surface that is bounded by composite curves, as a shell of one face.
    pub(super) fn bounded_surface(&self, id: Id) -> Read<Body> {
        let mut fields = self.open(id, Kind::BoundedSurface)?;
        let (surface, mut boundaries) = (fields.reference()?, fields.list(Fields::reference)?);
        boundaries.sort_by_key(|&boundary| self.file.kind(boundary) != Kind::OuterBoundary);
        let mut has_outer =
            boundaries.first().is_some_and(|&first| self.file.kind(first) == Kind::OuterBoundary);
        let mut rings: Vec<(Id, Vec<Span>)> = boundaries
            .into_iter()
            .map(|boundary| Ok((boundary, self.segments(boundary)?)))
            .collect::<Read<_>>()?;
        if fields.flag()?
            && !has_outer
            && let Some(rim) = self.whole_surface(surface).ok().and_then(rim)
        {
            rings.insert(0, (surface, rim));
            has_outer = true;
        }
        let outline = || rings.iter().flat_map(|ring| &ring.1).flat_map(samples).collect();
        let (made, against) =
            self.basis(surface)?.under(&outline).ok_or_else(|| damaged(surface, NO_AREA))?;
        let (mut body, mut loops) = (Body { surfaces: vec![(surface, made)], ..Body::default() }, Vec::new());
        for (record, spans) in rings.into_iter().filter(|ring| !ring.1.is_empty()) {
            let (first, count) = (body.edges.len(), spans.len());
            for (n, span) in spans.into_iter().enumerate() {
                body.vertices.push(span.start());
                body.edges.push(Edge { record, span, vertices: [first + n, first + (n + 1) % count] });
            }
            loops.push((
                record,
                (first..first + count).map(|index| Member::Edge { index, backwards: false }).collect(),
            ));
        }
        let face = Face { record: id, surface: 0, against, reversed: false, loops, has_outer };
        body.shells.push(Shell { record: id, faces: vec![face], is_closed: false, reversed: false });
        Ok(body)
    }
}

const NO_AREA: &str = "sweeps no area under its face";

fn facet_plane(face: &FaceRecord) -> Option<Sided> {
    let Content::Polygon(corners) = &face.bounds.first()?.content else { return None };
    Some((Surface::Plane(Plane::through_loop(corners.iter().copied())?), false))
}

/// The sides of a bounded surface, counterclockwise as STEP has its parameters.
fn rim((surface, reversed): Sided) -> Option<Vec<Span>> {
    let nurbs = surface.to_nurbs(surface.domain(), surface.rough_bounds().diagonal() * 1e-7)?.nurbs;
    let [[u0, u1], [v0, v1]] = nurbs.domain;
    let sides = [(0, v0, [u0, u1]), (1, u1, [v0, v1]), (0, v1, [u1, u0]), (1, u0, [v1, v0])];
    let side = |(axis, level, ends)| Some(Span::whole(Curve::Nurbs(nurbs.section(axis, level, ends)?)));
    let mut spans: Vec<Span> = sides.into_iter().map(side).collect::<Option<_>>()?;
    if reversed {
        Span::reverse_all(&mut spans);
    }
    Some(spans)
}

#[derive(Default)]
struct Builder {
    body: Body,
    vertices: FxHashMap<Id, usize>,
    /// What each edge record is in a loop that runs its way.
    members: FxHashMap<Id, Member>,
    /// Polygons have no records for their vertices and edges, so these go by place.
    corners: FxHashMap<[u64; 3], usize>,
    sides: FxHashMap<[usize; 2], usize>,
}

impl Builder {
    fn vertex(&mut self, (id, point): (Id, DVec3)) -> usize {
        *self.vertices.entry(id).or_insert_with(|| {
            self.body.vertices.push(point);
            self.body.vertices.len() - 1
        })
    }

    fn add_edges(&mut self, Edges { places, records }: Edges) {
        let mut ids = vec![Id(0); records.len()];
        places.into_iter().for_each(|(id, place)| ids[place] = id);
        self.body.edges.reserve_exact(ids.len());
        for (id, edge) in ids.into_iter().zip(records).filter_map(|(id, edge)| Some((id, edge.ok()?))) {
            let (vertices, reach) =
                (edge.vertices.map(|vertex| self.vertex(vertex)), edge.vertices[0].1.length());
            if vertices[0] == vertices[1] && edge.span.rough_bounds().diagonal() <= NO_LENGTH * reach {
                self.members.insert(id, Member::Vertex(vertices[0]));
            } else {
                self.members
                    .insert(id, Member::Edge { index: self.body.edges.len(), backwards: edge.reversed });
                self.body.edges.push(Edge { record: edge.curve, span: edge.span, vertices });
            }
        }
    }

    fn face(&mut self, face: FaceRecord, surface: usize, surface_reversed: bool) -> Face {
        let FaceRecord { id: record, against, reversed, bounds, has_outer, .. } = face;
        let loops = bounds
            .into_iter()
            .map(|bound| (bound.id, self.members(bound)))
            .filter(|(_, members)| !members.is_empty());
        Face {
            record,
            surface,
            against: against != surface_reversed,
            reversed,
            loops: loops.collect(),
            has_outer,
        }
    }

    fn members(&mut self, Bound { id, content }: Bound) -> Vec<Member> {
        match content {
            Content::Vertex(vertex, point) => vec![Member::Vertex(self.vertex((vertex, point)))],
            Content::Polygon(corners) => (0..corners.len())
                .map(|n| self.side(id, [corners[n], corners[(n + 1) % corners.len()]]))
                .collect(),
            Content::Edges(edges) => {
                let member = |(edge, against): (Id, bool)| match self.members[&edge] {
                    Member::Edge { index, backwards } => {
                        Member::Edge { index, backwards: backwards != against }
                    }
                    vertex => vertex,
                };
                let mut members: Vec<Member> = edges.into_iter().map(member).collect();
                let is_edge = |member: &Member| matches!(member, Member::Edge { .. });
                if members.iter().any(is_edge) {
                    members.retain(is_edge)
                } else {
                    members.truncate(1)
                }
                members
            }
        }
    }

    fn side(&mut self, record: Id, ends: [DVec3; 2]) -> Member {
        let vertices = ends.map(|point| {
            *self.corners.entry((point + DVec3::ZERO).to_array().map(f64::to_bits)).or_insert_with(|| {
                self.body.vertices.push(point);
                self.body.vertices.len() - 1
            })
        });
        if let Some(index) = self.sides.remove(&[vertices[1], vertices[0]]) {
            return Member::Edge { index, backwards: true };
        }
        self.sides.insert(vertices, self.body.edges.len());
        self.body.edges.push(Edge { record, span: Span::whole(Curve::Line(ends)), vertices });
        Member::Edge { index: self.body.edges.len() - 1, backwards: false }
    }
}
