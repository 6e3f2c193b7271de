//! What the items of a representation draw, read and not yet written.

use glam::{DAffine3, DVec3};

use super::body::Body;
use super::fields::{Fields, Read, wrong_type};
use super::file::Id;
use super::lettering::Line;
use super::reader::Reader;
use super::report::{Loss, Lost};
use super::schema::Kind;
use super::style::{Look, Styles};
use super::tessellation::{Fill, facets, fills};
use super::topology::ShellRecord;
use crate::geometry::{Curve, Span, Surface, steps};
use crate::shapes::write::Corner;

/// What each piece counts for against the limit on work, in bytes.
const COST: usize = 128;

pub(super) struct Piece {
    pub(super) record: Id,
    pub(super) look: Look,
    pub(super) shape: Shape,
}

pub(super) enum Shape {
    Body(Box<Body>),
    Surface(Box<Surface>),
    Curve(Span),
    Point(DVec3),
    /// One face of a tessellated body.
    Facets(Vec<[Corner; 3]>),
    Fill(Box<Fill>),
    Text(Box<Line>),
    Group(Vec<Piece>),
}

/// What an item gets from those that hold it.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub(super) styles: &'a Styles,
    pub(super) look: Look,
    pub(super) is_annotation: bool,
    /// Moves tessellated items, which alone can be repositioned.
    pub(super) matrix: DAffine3,
}

#[derive(Default)]
pub(super) struct Drawn {
    pub(super) pieces: Vec<Piece>,
    pub(super) losses: Vec<Loss>,
}

impl Reader<'_> {
    /// A fault costs the least item that holds it.
    pub(super) fn draw(&self, id: Id, outer: &Setting) -> Drawn {
        let (setting, mut drawn) =
            (Setting { look: outer.styles.of(id).or(outer.look), ..*outer }, Drawn::default());
        let shapes =
            self.spend(id, COST).and_then(|()| self.nested(id, || self.shapes(id, &setting, &mut drawn)));
        match shapes {
            Ok(shapes) => drawn.pieces.extend(shapes.into_iter().map(|shape| Piece {
                record: id,
                look: setting.look,
                shape,
            })),
            Err(fault) => drawn.losses.push((fault, id.into())),
        }
        drawn
    }

    /// The record's own shapes. Those of the items that it lists go to `drawn`.
    fn shapes(&self, id: Id, setting: &Setting, drawn: &mut Drawn) -> Read<Vec<Shape>> {
        let body =
            |shells, is_solid, losses: &mut _| Shape::Body(Box::new(self.body(shells, is_solid, losses)));
        Ok(vec![match self.file.kind(id) {
            Kind::Solid | Kind::SolidWithVoids | Kind::SolidReplica => {
                Shape::Body(Box::new(self.solid(id, &mut drawn.losses)?))
            }
            Kind::SurfaceModel => {
                let shells = self.members(id, Kind::SurfaceModel, drawn)?.into_iter();
                let shells = shells.filter_map(|shell| {
                    self.shell(shell).map_err(|fault| drawn.losses.push((fault, shell.into()))).ok()
                });
                body(shells.collect(), false, &mut drawn.losses)
            }
            kind if kind.is(Kind::Shell) => body(vec![self.shell(id)?], false, &mut drawn.losses),
            kind if kind.is(Kind::Face) => body(vec![loose_shell(&[id])], false, &mut drawn.losses),
            Kind::BoundedSurface => Shape::Body(Box::new(self.bounded_surface(id)?)),
            Kind::CompositeSurface => {
                let patch = |member: &mut Fields| self.open(member.reference()?, Kind::Patch)?.reference();
                let patches = self.open(id, Kind::CompositeSurface)?.list(|row| row.list(patch))?.concat();
                Shape::Group(self.draw_all(&patches, setting, &mut drawn.losses))
            }
            // A plane among annotation only tells where that lies.
            kind if kind.is(Kind::Surface) && setting.is_annotation => return Ok(Vec::new()),
            kind if kind.is(Kind::Surface) => Shape::Surface(Box::new(self.whole_surface(id)?.0)),
            kind if kind.is(Kind::Curve) => Shape::Curve(self.bounded_curve(id)?),
            kind if kind.is(Kind::Edge) => Shape::Curve(self.edge(id)?.span),
            kind if kind.is(Kind::Point) => Shape::Point(self.point(id)?),
            Kind::Vertex => Shape::Point(self.vertex(id)?.1),
            Kind::Text | Kind::BoxedText => {
                Shape::Text(Box::new(self.text_line(id, setting.look.text_height.map(f64::from))?))
            }
            kind @ (Kind::Set | Kind::EdgeLoop | Kind::CompositeText) => {
                let pieces = self.draw_all(&self.members(id, kind, drawn)?, setting, &mut drawn.losses);
                drawn.pieces.extend(pieces);
                return Ok(Vec::new());
            }
            kind if kind.is(Kind::Placement) || kind == Kind::Placeholder => return Ok(Vec::new()),
            _ => return self.tessellated_or_annotation(id, setting, drawn),
        }])
    }

    fn tessellated_or_annotation(&self, id: Id, setting: &Setting, drawn: &mut Drawn) -> Read<Vec<Shape>> {
        let (kind, mut setting) = (self.file.kind(id), *setting);
        if self.file.has(id, Kind::Repositioned) {
            setting.matrix *= self.placement(self.open(id, Kind::Repositioned)?.reference()?)?;
        }
        let fill = |fill| Shape::Fill(Box::new(fill));
        let shapes = match kind {
            Kind::TriangleFace | Kind::StripFace | Kind::TriangleSet | Kind::StripSet => {
                let triangles = self.triangles(id, &setting.matrix)?;
                if setting.is_annotation {
                    fills(&triangles).into_iter().map(fill).collect()
                } else {
                    vec![Shape::Facets(facets(&triangles))]
                }
            }
            Kind::MeshCurves | Kind::MeshPoints | Kind::MeshEdge | Kind::MeshVertex => {
                let shape = |points: Vec<DVec3>| match points[..] {
                    [] => None,
                    [point] => Some(Shape::Point(point)),
                    _ => Some(Shape::Curve(Span::whole(Curve::Polyline(points)))),
                };
                self.polylines(id, &setting.matrix)?.into_iter().filter_map(shape).collect()
            }
            Kind::FillArea => {
                let ring = |curve: Id| {
                    let Span { curve, from, to } = self.bounded_curve(curve)?;
                    let probes = curve.probes([from.min(to), from.max(to)]);
                    let split = if matches!(curve, Curve::Polyline(_)) { 1 } else { 4 };
                    Ok(probes
                        .windows(2)
                        .flat_map(|pair| steps(pair[0], pair[1], split).skip(1))
                        .map(|t| curve.point(t))
                        .collect())
                };
                let rings = self.members(id, kind, drawn)?.into_iter().map(ring).collect::<Read<_>>()?;
                Fill::new(rings).map(fill).into_iter().collect()
            }
            Kind::MeshBody | Kind::Callout => {
                let mut members = self.members(id, kind, drawn)?;
                // A body's edges and vertices are those of its faces.
                members
                    .retain(|&member| !matches!(self.file.kind(member), Kind::MeshEdge | Kind::MeshVertex));
                vec![Shape::Group(self.draw_all(&members, &setting, &mut drawn.losses))]
            }
            Kind::MeshGroup | Kind::Annotation => {
                let members = match kind {
                    Kind::MeshGroup => self.members(id, kind, drawn)?,
                    _ => vec![self.open(id, Kind::Styled)?.skip(1)?.reference()?],
                };
                let pieces = self.draw_all(&members, &setting, &mut drawn.losses);
                drawn.pieces.extend(pieces);
                Vec::new()
            }
            _ => return Err(wrong_type(self.file, id, "shape")),
        };
        Ok(shapes)
    }

    /// The records in the list that is the first attribute of `kind`.
    fn members(&self, id: Id, kind: Kind, drawn: &mut Drawn) -> Read<Vec<Id>> {
        let members = self.open(id, kind)?.list(Fields::lenient_reference)?.into_iter();
        Ok(members
            .filter_map(|member| member.map_err(|fault| drawn.losses.push((fault, Lost::PartOf(id)))).ok())
            .collect())
    }

    fn draw_all(&self, ids: &[Id], setting: &Setting, losses: &mut Vec<Loss>) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for drawn in self.map(ids, |reader, &id| reader.draw(id, setting)) {
            pieces.extend(drawn.pieces);
            losses.extend(drawn.losses);
        }
        pieces
    }

    fn solid(&self, id: Id, losses: &mut Vec<Loss>) -> Read<Body> {
        if self.file.kind(id) == Kind::SolidReplica {
            let mut fields = self.open(id, Kind::SolidReplica)?;
            let mut body = self.nested(id, || self.solid(fields.reference()?, losses))?;
            body.transform(&self.placement(fields.reference()?)?);
            return Ok(body);
        }
        let mut shells = vec![self.shell(self.open(id, Kind::Solid)?.reference()?)?];
        if self.file.kind(id) == Kind::SolidWithVoids {
            for void in self.open(id, Kind::SolidWithVoids)?.list(Fields::lenient_reference)? {
                let void = void.and_then(|void| self.shell(void));
                shells.extend(void.map_err(|fault| losses.push((fault, Lost::PartOf(id)))));
            }
        }
        Ok(self.body(shells, true, losses))
    }
}

/// Faces that no shell lists, as one. There must be some.
pub(super) fn loose_shell(faces: &[Id]) -> ShellRecord {
    ShellRecord {
        id: faces[0],
        is_closed: false,
        reversed: false,
        faces: faces.iter().copied().map(Ok).collect(),
    }
}
