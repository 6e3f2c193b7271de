//! Polylines of every kind, multilines, and the filled bands of `SOLID` and `TRACE`.

use glam::{DVec2, DVec3};

use super::Translator;
use super::outline::{Outline, Segment, Vertex};
use super::pen::{Pen, plane_of};
use crate::dxf::groups::Group;
use crate::dxf::record::{Fields, Record, Records};
use crate::shapes::write::Entity;

pub(super) const CLOSED: i64 = 1;
const SPATIAL: i64 = 8;
const POLYGON_MESH: i64 = 16;
const POLYFACE: i64 = 64;
/// A vertex of the frame from which a spline was fitted; it is not drawn.
pub(super) const FRAME_VERTEX: i64 = 16;
/// Segments that meet with a lower cosine between their directions get no mitre, which would be a spike.
const MITRE_LIMIT: f64 = -0.87;

impl<'a> Translator<'a> {
    pub(super) fn polyline(&mut self, pen: Pen, record: &Record<'a>, rest: &mut Records<'a>) {
        if record.has_flag(70, POLYFACE) {
            return self.polyface(pen, record, rest);
        }
        if record.has_flag(70, POLYGON_MESH) {
            return self.polygon_mesh(pen, record, rest);
        }
        let widths = [record.real(40), record.real(41)];
        let (mut fitted, mut frame) = (Vec::new(), Vec::new());
        while let Some(vertex) = self.next_vertex(rest) {
            let list = if vertex.has_flag(70, FRAME_VERTEX) { &mut frame } else { &mut fitted };
            list.push((planar_vertex(&vertex, widths), vertex.point(10).z));
        }
        let vertices = if fitted.is_empty() { frame } else { fitted };
        let first_z = vertices.first().map_or(0.0, |vertex| vertex.1);
        // Some writers give heights to the vertices and forget the flag.
        if record.has_flag(70, SPATIAL)
            || vertices.iter().any(|vertex| vertex.1 != first_z && vertex.1 != 0.0)
        {
            let points = vertices.iter().map(|(vertex, z)| vertex.point.extend(*z)).collect();
            return self.spatial_path(pen, record, points, record.has_flag(70, CLOSED));
        }
        let z = Some(record.point(10).z).filter(|&z| z != 0.0).unwrap_or(first_z);
        self.planar_polyline(pen, record, vertices.into_iter().map(|vertex| vertex.0), z);
    }

    /// A damaged vertex is reported and passed over.
    pub(super) fn next_vertex(&mut self, rest: &mut Records<'a>) -> Option<Record<'a>> {
        std::iter::from_fn(|| rest.next_if("VERTEX")).find(|vertex| self.is_sound(vertex))
    }

    pub(super) fn light_polyline(&mut self, pen: Pen, record: &Record) {
        let width = [record.real(43); 2];
        self.planar_polyline(
            pen,
            record,
            record.runs(10).map(|run| planar_vertex(run, width)),
            record.real(38),
        );
    }

    pub(super) fn spatial_path(&mut self, pen: Pen, record: &Record, mut points: Vec<DVec3>, closed: bool) {
        points.extend(points.first().copied().filter(|_| closed));
        points.dedup();
        if points.len() < 2 {
            return self.leave_out(record, "has no length");
        }
        self.add(pen, Entity::path(&points));
    }

    fn planar_polyline(&mut self, pen: Pen, record: &Record, vertices: impl Iterator<Item = Vertex>, z: f64) {
        let Some(outline) = Outline::new(vertices, record.has_flag(70, CLOSED)) else {
            return self.leave_out(record, "has no length");
        };
        let (pen, thickness) = (self.in_frame(pen, plane_of(record)), record.real(39));
        let bands = bands(&outline);
        let sweep = if bands.is_empty() { DVec3::Z * thickness } else { DVec3::ZERO };
        self.swept(pen, outline.start().extend(z), sweep, |this, pen| this.outline(pen, &outline, z));
        for band in bands {
            self.slab(pen, &band, z, thickness);
        }
    }

    pub(super) fn solid(&mut self, pen: Pen, record: &Record) {
        // The corners come in zigzag order.
        let fourth = if record.group(13).is_some() { 13 } else { 12 };
        let corners = [10, 11, fourth, 12].map(|code| Vertex::from(record.xy(code)));
        let Some(outline) = Outline::new(corners, true) else { return self.leave_out(record, "has no size") };
        let pen = self.in_frame(pen, plane_of(record));
        if outline.has_area() {
            self.slab(pen, &outline, record.point(10).z, record.real(39));
        } else {
            self.outline(pen, &outline, record.point(10).z);
        }
    }

    /// Each of its parallel lines; the first number of a line at a vertex is its offset along the mitre.
    pub(super) fn multiline(&mut self, pen: Pen, record: &Record) {
        let mut lines: Vec<Vec<DVec3>> = Vec::new();
        for vertex in record.runs(11) {
            let (point, mitre) = (vertex.point(11), vertex.point(13));
            for (index, element) in vertex.runs(74).enumerate() {
                lines.resize_with(lines.len().max(index + 1), Vec::new);
                lines[index].push(point + mitre * element.real(41));
            }
        }
        for line in lines {
            self.spatial_path(pen, record, line, record.has_flag(71, 2));
        }
    }
}

fn planar_vertex(groups: &[Group], [start, end]: [f64; 2]) -> Vertex {
    let widths = [groups.real_or(40, start).abs(), groups.real_or(41, end).abs()];
    Vertex { point: groups.xy(10), bulge: groups.real(42), widths }
}

/// The area of each segment that has a width.
fn bands(outline: &Outline) -> Vec<Outline> {
    let segments = outline.segments();
    let closed = outline.is_closed();
    let band = |(index, segment): (usize, &Segment)| {
        let before =
            index.checked_sub(1).map_or(segments.last().filter(|_| closed), |index| segments.get(index));
        let after = segments.get(index + 1).or(segments.first().filter(|_| closed));
        let mitres =
            [before.and_then(|before| mitre(before, segment)), after.and_then(|after| mitre(segment, after))];
        let [start, end] = segment.widths;
        let (left, right): (Vec<DVec2>, Vec<DVec2>) = (segment.samples())
            .map(|(along, point, normal)| {
                let aside = mitres[along as usize].unwrap_or(normal) * (start + (end - start) * along) / 2.0;
                (point + aside, point - aside)
            })
            .unzip();
        Outline::polygon(right.into_iter().chain(left.into_iter().rev()))
    };
    segments.iter().enumerate().filter(|(_, segment)| segment.widths != [0.0; 2]).filter_map(band).collect()
}

/// From the joint of two straight segments to where their left sides meet, for a width of 2.
fn mitre(first: &Segment, second: &Segment) -> Option<DVec2> {
    let [a, b] = [first, second].map(|segment| (segment.end - segment.start).perp().normalize_or_zero());
    let joins = first.is_straight() && second.is_straight() && first.widths[1] == second.widths[0];
    (joins && a.dot(b) > MITRE_LIMIT).then(|| (a + b) / (1.0 + a.dot(b)))
}
