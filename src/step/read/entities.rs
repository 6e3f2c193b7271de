//! Writing what was read as entities, each of which remembers its record.

use rustc_hash::FxHashMap;

use super::body::{Body, Face, Member};
use super::fields::{Fields, damaged};
use super::file::Id;
use super::item::{Piece, Shape};
use super::lettering::Line;
use super::reader::{Reader, meaningful};
use super::report::Report;
use super::schema::Kind;
use super::style::{Look, Styles};
use crate::iges::{DirectoryEntry, EntityId};
use crate::shapes::write::{
    Edge, Entity, INDEPENDENT, LoopMember, NoteString, Oriented, PART, Writer, WrittenSurface,
};

const LOGICAL: u8 = 2;
/// A child's own attributes hold, and its parent's fill in for those that it lacks.
pub(super) const DEFER: u8 = 1;

pub(super) struct Output<'a> {
    pub(super) reader: &'a Reader<'a>,
    pub(super) styles: &'a Styles,
    pub(super) report: Report,
    pub(super) writer: Writer,
    /// The record of each entity.
    pub(super) records: Vec<Id>,
    /// The level of each layer, by its name.
    pub(super) levels: FxHashMap<String, i32>,
    pub(super) layers: FxHashMap<Id, i32>,
}

/// What a body's faces point to.
struct Lists {
    vertices: EntityId,
    edges: EntityId,
    surfaces: Vec<Option<WrittenSurface>>,
}

impl Output<'_> {
    /// Whatever `write` adds stands for `record`.
    pub(super) fn write<T>(&mut self, record: Id, write: impl FnOnce(&mut Writer) -> T) -> T {
        let written = write(&mut self.writer);
        self.records.resize(self.writer.doc.len(), record);
        written
    }

    pub(super) fn level(&mut self, record: Id, name: String) -> i32 {
        if let Some(&level) = self.levels.get(&name) {
            return level;
        }
        let level = self.levels.len() as i32 + 1;
        self.write(record, |writer| {
            writer.add(DirectoryEntry { level, ..INDEPENDENT }, Entity::level_name(&name))
        });
        *self.levels.entry(name).or_insert(level)
    }

    fn level_of(&mut self, layer: Id) -> i32 {
        self.layers.get(&layer).copied().unwrap_or_else(|| {
            let texts = Fields::of(self.reader.file, layer, Kind::Layer)
                .and_then(|mut fields| Ok([fields.text()?, fields.text()?]));
            let name = texts.into_iter().flatten().map(meaningful).find(|text| !text.is_empty());
            let level =
                self.level(layer, name.unwrap_or_else(|| format!("#{}", self.reader.file.number(layer))));
            *self.layers.entry(layer).or_insert(level)
        })
    }

    /// `entry` with what `look` says of a surface, or else of a curve.
    pub(super) fn styled(
        &mut self,
        mut entry: DirectoryEntry,
        look: Look,
        is_surface: bool,
    ) -> DirectoryEntry {
        entry.colour = match if is_surface { look.fill } else { look.stroke.or(look.fill) } {
            Some(rgb) => self.writer.translucent(rgb, look.transparency.filter(|_| is_surface).unwrap_or(0)),
            None => 0,
        };
        if entry.level == 0 {
            entry.level = look.layer.map_or(0, |layer| self.level_of(layer));
        }
        entry.line_font = look.line_font.filter(|_| !is_surface).unwrap_or(0);
        entry.status.blank = look.hidden.into();
        entry
    }

    /// Writes a piece with the status and any level of `entry`. `name` stands in if it has none.
    pub(super) fn piece(
        &mut self,
        Piece { record, look, shape }: Piece,
        entry: DirectoryEntry,
        name: &str,
    ) -> Vec<EntityId> {
        let is_surface =
            matches!(shape, Shape::Body(_) | Shape::Surface(_) | Shape::Facets(_) | Shape::Group(_));
        let (mut member, own) = (entry, self.styled(entry, look, is_surface));
        member.status.subordinate |= LOGICAL;
        let reader = self.reader;
        let name =
            || Some(reader.name(record)).filter(|own| !own.is_empty()).unwrap_or_else(|| name.to_owned());
        let written = match shape {
            Shape::Body(body) => return self.body(*body, record, own, &name()),
            Shape::Surface(surface) => self.write(record, |writer| Some(writer.surface(own, &surface)?.id)),
            Shape::Curve(span) => self.write(record, |writer| writer.span(own, &span)),
            Shape::Point(point) => Some(self.write(record, |writer| writer.add(own, Entity::point(point)))),
            Shape::Fill(fill) => Some(self.write(record, |writer| {
                let mut edge = PART;
                (edge.status.blank, edge.status.usage) = (1, own.status.usage);
                let rings: Vec<_> = fill
                    .rings
                    .iter()
                    .map(|ring| writer.add(edge, Entity::flat_path(ring, 0.0, true)))
                    .collect();
                let matrix = writer.matrix(&fill.world_from_plane);
                writer.add(DirectoryEntry { matrix, ..own }, Entity::fill(rings[0], &rings[1..]))
            })),
            Shape::Text(line) => Some(self.write(record, |writer| {
                let Line { text, world_from_plane, start, size } = &*line;
                let (backwards, upside_down, vertical) = Default::default();
                let string = NoteString {
                    text,
                    start: *start,
                    size: *size,
                    rotation: 0.0,
                    oblique: 0.0,
                    backwards,
                    upside_down,
                    vertical,
                };
                let matrix = writer.matrix(world_from_plane);
                writer.add(DirectoryEntry { matrix, ..own }, Entity::note([string].into_iter()))
            })),
            Shape::Facets(facets) => {
                let member = self.styled(member, look, true);
                let add = |writer: &mut Writer, corners| {
                    let triangle = writer.triangle(corners);
                    writer.add(member, triangle)
                };
                let members: Vec<_> = self
                    .write(record, |writer| facets.into_iter().map(|corners| add(writer, corners)).collect());
                return Vec::from_iter(self.group(record, own, &members, &name()));
            }
            Shape::Group(pieces) => {
                let members: Vec<_> =
                    pieces.into_iter().flat_map(|piece| self.piece(piece, member, "")).collect();
                return Vec::from_iter(self.group(record, own, &members, &name()));
            }
        };
        self.report.lose(written.is_none().then(|| (damaged(record, "has no size"), record.into())));
        Vec::from_iter(written)
    }

    pub(super) fn group(
        &mut self,
        record: Id,
        entry: DirectoryEntry,
        members: &[EntityId],
        name: &str,
    ) -> Option<EntityId> {
        (!members.is_empty())
            .then(|| self.write(record, |writer| writer.add_named(entry, Entity::group(members), name)))
    }

    /// A solid, or else each of its shells.
    fn body(&mut self, body: Body, record: Id, mut entry: DirectoryEntry, name: &str) -> Vec<EntityId> {
        let Body { vertices: points, edges, surfaces, mut shells, is_solid } = body;
        shells.retain(|shell| !shell.faces.is_empty());
        if shells.is_empty() {
            return Vec::new();
        }
        let mut written = Vec::with_capacity(edges.len());
        for edge in edges {
            let [start, end] = edge.vertices.map(|vertex| points[vertex]);
            let write = |writer: &mut Writer| {
                writer.span(PART, &edge.span).unwrap_or_else(|| writer.add(PART, Entity::line(start, end)))
            };
            written.push(Edge { curve: self.write(edge.record, write), vertices: edge.vertices });
        }
        let surfaces = surfaces
            .into_iter()
            .map(|(record, surface)| self.write(record, |writer| writer.surface(PART, &surface)))
            .collect();
        // Faces with no edges never point to the lists, which may not be empty.
        let unused = EntityId::from_index(0);
        let vertices = if points.is_empty() {
            unused
        } else {
            self.write(record, |writer| writer.add(PART, Entity::vertex_list(&points)))
        };
        let edges = if written.is_empty() {
            unused
        } else {
            self.write(record, |writer| writer.add(PART, Entity::edge_list(vertices, &written)))
        };
        let lists = Lists { vertices, edges, surfaces };
        entry.status.hierarchy = DEFER;
        let mut members: Vec<Oriented> = Vec::new();
        for shell in shells {
            let count = shell.faces.len();
            let mut faces: Vec<Oriented> = shell
                .faces
                .into_iter()
                .filter_map(|face| self.face(face, &lists, entry.level, name))
                .collect();
            faces.iter_mut().for_each(|(_, reversed)| *reversed ^= shell.reversed && !is_solid);
            let look = self.styles.of(shell.record);
            let mut own = self.styled(if is_solid { PART } else { entry }, look, true);
            own.status.hierarchy = DEFER;
            if !is_solid {
                own.colour = if look.fill.is_some() { own.colour } else { entry.colour };
                own.status.blank |= entry.status.blank;
            }
            let entity = Entity::shell(&faces, shell.is_closed && (is_solid || faces.len() == count));
            let id = self.write(shell.record, |writer| {
                writer.add_named(own, entity, if is_solid { "" } else { name })
            });
            members.push((id, shell.reversed));
        }
        match members.split_first().filter(|_| is_solid) {
            Some((&outer, voids)) => {
                vec![self.write(record, |writer| writer.add_named(entry, Entity::solid(outer, voids), name))]
            }
            None => members.into_iter().map(|(shell, _)| shell).collect(),
        }
    }

    fn face(&mut self, face: Face, lists: &Lists, level: i32, body_name: &str) -> Option<Oriented> {
        let Some(surface) = lists.surfaces[face.surface] else {
            self.report
                .lose([(damaged(face.record, "lies on a surface that has no size"), face.record.into())]);
            return None;
        };
        // IGES directs a loop by the surface's normal, and STEP by the face's.
        let against = face.against != surface.reversed;
        let member = |member: Member| match member {
            Member::Edge { index, backwards } => LoopMember {
                is_vertex: false,
                list: lists.edges,
                index,
                reversed: backwards != against,
                parameter_curve: None,
            },
            Member::Vertex(index) => LoopMember {
                is_vertex: true,
                list: lists.vertices,
                index,
                reversed: false,
                parameter_curve: None,
            },
        };
        let mut loops = Vec::with_capacity(face.loops.len());
        for (record, members) in face.loops {
            let mut members: Vec<LoopMember> = members.into_iter().map(member).collect();
            if against {
                members.reverse();
            }
            loops.push(self.write(record, |writer| writer.add(PART, Entity::face_loop(&members))));
        }
        let mut entry = self.styled(PART, self.styles.of(face.record), true);
        entry.level = if entry.level == 0 { level } else { entry.level };
        let name = Some(self.reader.name(face.record)).filter(|name| name != body_name).unwrap_or_default();
        let entity = Entity::face(surface.id, &loops, face.has_outer && !loops.is_empty());
        Some((
            self.write(face.record, |writer| writer.add_named(entry, entity, &name)),
            against != face.reversed,
        ))
    }
}
