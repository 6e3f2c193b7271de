//! Writes entities.

use glam::{DAffine3, DMat3, DVec3};

use super::Drawing;
use super::blocks::{Insertion, degrees_of, upward};
use super::polyface::Polyface;
use super::spelling::CodePage;
use super::tables::{Looks, Tables, VERTICAL_STYLE};
use crate::drafting::{PlacedText, natural_width};
use crate::dxf::{GroupWriter, world_from_entity};
use crate::export::arcs::{self, Arc, Edge};
use crate::geometry::Bounds;
use crate::iges::{DRAFTING_SYMBOLS, kind};
use crate::mesh::{Polylines, Tolerance};
use crate::scene::{Item, ItemKind, Shape};
use crate::shapes;

const CLOSED: i16 = 1;
const SPATIAL: i16 = 8;
const POLYFACE: i16 = 64;
/// Dashes run on round the vertices, which may be closer than a dash is long.
const UNBROKEN_PATTERN: i16 = 128;
const SPATIAL_VERTEX: i16 = 32;
const POLYFACE_POINT: i16 = 192;
const POLYFACE_FACE: i16 = 128;
const BACKWARDS: i16 = 2;

/// Entities that all look alike.
pub(super) struct Entities<'a> {
    pub(super) groups: &'a mut GroupWriter,
    pub(super) tables: &'a Tables,
    pub(super) page: CodePage,
    pub(super) looks: Looks,
}

fn plane_from_world(normal: DVec3) -> DMat3 {
    world_from_entity(normal).matrix3.transpose()
}

impl Entities<'_> {
    fn begin(&mut self, kind: &str) -> &mut GroupWriter {
        self.tables.write_looks(self.looks, self.groups.text(0, kind));
        self.groups
    }

    /// A vertex or the end of a list, which has a layer and no other looks.
    fn follower(&mut self, kind: &str) -> &mut GroupWriter {
        self.groups.text(0, kind).text(8, self.tables.layer_name(self.looks))
    }

    fn extrusion(&mut self, normal: DVec3) {
        if normal != DVec3::Z {
            self.groups.point(210, normal);
        }
    }

    /// Anything but the triangles of a face.
    pub(super) fn item(&mut self, drawing: &Drawing, item: &Item, placement: &DAffine3, is_native: bool) {
        let place = |point: &DVec3| placement.transform_point3(*point);
        // R12's fonts have no tolerancing symbols, so a frame or dimension with one keeps its strokes.
        let is_symbol = |letter| letter != '⌀' && DRAFTING_SYMBOLS.contains(letter);
        let is_note = drawing.document.entry(item.entity).is_note();
        let texts = item
            .texts
            .as_deref()
            .filter(|texts| is_note || !texts.iter().any(|text| text.text.contains(is_symbol)));
        match (texts, &item.shape) {
            (Some(texts), _) => texts.iter().for_each(|text| self.text(&text.transformed(placement))),
            (_, Shape::Points(points)) => {
                points.iter().for_each(|point| _ = self.begin("POINT").point(10, place(point)))
            }
            (_, Shape::Lines(lines)) => self.lines(drawing, item, lines, placement, is_native),
            (_, Shape::Mesh(mesh)) if mesh.triangles.is_empty() => {
                for edge in &mesh.edges {
                    let points: Vec<_> =
                        edge.vertices.iter().map(|&index| place(&mesh.positions[index as usize])).collect();
                    self.path(&arcs::straight(&points).collect::<Vec<_>>());
                }
            }
            (_, Shape::Mesh(mesh)) => {
                mesh.corners().for_each(|corners| self.solid(corners.each_ref().map(place)))
            }
        }
    }

    fn lines(
        &mut self,
        drawing: &Drawing,
        item: &Item,
        lines: &Polylines,
        placement: &DAffine3,
        is_native: bool,
    ) {
        let kind = drawing.document.entry(item.entity).kind;
        if is_native
            && item.kind == ItemKind::Curve
            && matches!(kind, kind::CIRCULAR_ARC | kind::COMPOSITE_CURVE | kind::CONIC_ARC)
        {
            let matrix = *placement * item.part_from_parent.as_deref().copied().unwrap_or_default();
            let curve = shapes::curve(drawing.document, item.entity).ok();
            if let Some(edges) = curve.and_then(|curve| arcs::exact(curve.transformed(&matrix))) {
                let gap = 1e-6 * drawing.scene.bounds.diagonal() * drawing.scale;
                let joins = |one: &Edge, next: &Edge| {
                    one.end.distance(next.start) <= gap.min(1e-3 * next.start.distance(next.end))
                };
                return edges.chunk_by(joins).for_each(|path| self.path(path));
            }
        }
        let tolerance =
            Tolerance { chord: drawing.scene.tolerance.chord * drawing.scale, ..drawing.scene.tolerance };
        for chain in lines.chains() {
            let points: Vec<DVec3> = chain.iter().map(|&point| placement.transform_point3(point)).collect();
            // A polygon stays one, however round it is.
            self.path(&if kind == kind::COPIOUS_DATA {
                arcs::straight(&points).collect()
            } else {
                arcs::recognised(&points, tolerance)
            });
        }
    }

    /// Each edge starts where the last ends.
    fn path(&mut self, edges: &[Edge]) {
        match *edges {
            [] => {}
            [Edge { start, end, arc: None }] => _ = self.begin("LINE").point(10, start).point(11, end),
            [Edge { start, end, arc: Some(arc) }] => self.arc(arc, [start, end]),
            _ => match plane_of(edges) {
                None if edges.iter().any(|edge| edge.arc.is_some()) => {
                    edges.chunk_by(|one, next| one.arc.or(next.arc).is_none()).for_each(|run| self.path(run));
                }
                normal => self.polyline(edges, normal),
            },
        }
    }

    fn arc(&mut self, arc: Arc, mut ends: [DVec3; 2]) {
        let normal = upward(arc.normal);
        if normal.dot(arc.normal) < 0.0 {
            ends.reverse();
        }
        let plane = plane_from_world(normal);
        let groups = self.begin(if arc.is_full() { "CIRCLE" } else { "ARC" });
        groups.point(10, plane * arc.centre).real(40, arc.centre.distance(ends[0]));
        if !arc.is_full() {
            let [from, to] = ends.map(|end| degrees_of(plane * (end - arc.centre)));
            groups.real(50, from).real(51, to);
        }
        self.extrusion(normal);
    }

    /// With bulges in the plane that `normal` gives, or else in space.
    fn polyline(&mut self, edges: &[Edge], normal: Option<DVec3>) {
        let (first, last) = (edges[0], edges[edges.len() - 1]);
        let is_closed = first.start.distance(last.end) <= 1e-9 * size_of(edges);
        let plane = normal.map_or(DMat3::IDENTITY, plane_from_world);
        let elevation = normal.map_or(0.0, |normal| normal.dot(first.start));
        let flags =
            if normal.is_some() { UNBROKEN_PATTERN } else { SPATIAL } | if is_closed { CLOSED } else { 0 };
        self.begin("POLYLINE").int(66, 1).point(10, DVec3::Z * elevation).int(70, flags);
        self.extrusion(normal.unwrap_or(DVec3::Z));
        for (point, arc) in
            edges.iter().map(|edge| (edge.start, edge.arc)).chain((!is_closed).then_some((last.end, None)))
        {
            let groups = self.follower("VERTEX");
            match (normal, arc) {
                (None, _) => groups.point(10, point).int(70, SPATIAL_VERTEX),
                (Some(_), None) => groups.point(10, (plane * point).with_z(elevation)),
                (Some(normal), Some(arc)) => {
                    let bulge = (arc.sweep / 4.0).tan().copysign(arc.normal.dot(normal));
                    groups.point(10, (plane * point).with_z(elevation)).real(42, bulge)
                }
            };
        }
        self.follower("SEQEND");
    }

    /// A filled triangle.
    fn solid(&mut self, [a, b, c]: [DVec3; 3]) {
        let Some(normal) = (b - a).cross(c - a).try_normalize().map(upward) else { return };
        let (plane, groups) = (plane_from_world(normal), self.begin("SOLID"));
        for (code, corner) in (10..).zip([a, b, c, c]) {
            groups.point(code, plane * corner);
        }
        self.extrusion(normal);
    }

    fn text(&mut self, text: &PlacedText) {
        let Some(facing) = text.along.cross(text.up).try_normalize() else { return };
        let (normal, along) = (upward(facing), text.along.normalize());
        let (plane, is_backwards) = (plane_from_world(normal), normal.dot(facing) < 0.0);
        let height = text.up.reject_from_normalized(along).length();
        let oblique = (text.up.dot(along) + text.up.length() * text.slant.tan()).atan2(height).to_degrees();
        let pieces = self.page.spell(&text.text);
        let widths: Vec<f64> = pieces.iter().map(|(piece, _)| natural_width(piece, height)).collect();
        let stretch =
            Some(text.along.length() / widths.iter().sum::<f64>()).filter(|s| s.is_normal()).unwrap_or(1.0);
        let mut origin = text.origin;
        if text.vertical {
            origin += text.up + text.along / text.text.chars().count().max(1) as f64 / 2.0;
        }
        for ((_, spelled), width) in pieces.iter().zip(widths).filter(|_| !text.text.trim().is_empty()) {
            let groups = self.begin("TEXT").point(10, plane * origin).real(40, height).text(1, spelled);
            let degrees = degrees_of(plane * if is_backwards { -along } else { along });
            for (code, value, usual) in [(50, degrees, 0.0), (41, stretch, 1.0), (51, oblique, 0.0)] {
                if (value - usual).abs() > 1e-9 {
                    groups.real(code, value);
                }
            }
            if text.vertical {
                groups.text(7, VERTICAL_STYLE);
            }
            if is_backwards {
                groups.int(71, BACKWARDS);
            }
            self.extrusion(normal);
            origin += along * width * stretch;
        }
    }

    pub(super) fn polyface(&mut self, Polyface { vertices, faces, .. }: &Polyface) {
        if faces.is_empty() {
            return;
        }
        let groups = self.begin("POLYLINE").int(66, 1).point(10, DVec3::ZERO).int(70, POLYFACE);
        groups.int(71, vertices.len() as i16).int(72, faces.len() as i16);
        for &vertex in vertices {
            self.follower("VERTEX").point(10, vertex).int(70, POLYFACE_POINT);
        }
        // Each face has a colour of its own.
        for &[a, b, c] in faces {
            self.begin("VERTEX")
                .point(10, DVec3::ZERO)
                .int(70, POLYFACE_FACE)
                .int(71, a)
                .int(72, b)
                .int(73, c);
        }
        self.follower("SEQEND");
    }

    pub(super) fn insert(&mut self, block: &[u8], &Insertion { normal, point, scale, degrees }: &Insertion) {
        let groups = self.begin("INSERT").text(2, block).point(10, point);
        for (code, value, usual) in
            [(41, scale.x, 1.0), (42, scale.y, 1.0), (43, scale.z, 1.0), (50, degrees, 0.0)]
        {
            if value != usual {
                groups.real(code, value);
            }
        }
        self.extrusion(normal);
    }
}

fn size_of(edges: &[Edge]) -> f64 {
    Bounds::of(edges.iter().map(|edge| edge.start)).diagonal()
}

/// The normal of the plane of the arcs, or of a level plane, if all the edges lie in it.
fn plane_of(edges: &[Edge]) -> Option<DVec3> {
    let normal = edges.iter().find_map(|edge| edge.arc).map_or(DVec3::Z, |arc| upward(arc.normal));
    let slack = 1e-9 * size_of(edges);
    let lies_in_it = |edge: &Edge| {
        (edge.end - edges[0].start).dot(normal).abs() <= slack
            && edge.arc.is_none_or(|arc| !arc.is_full() && arc.normal.cross(normal).length() < 1e-9)
    };
    edges.iter().all(lies_in_it).then_some(normal)
}
