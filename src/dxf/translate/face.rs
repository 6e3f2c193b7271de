//! `3DFACE`s and meshes as bilinear B-spline surfaces, one a facet.

use glam::DVec3;

use super::Translator;
use super::pen::Pen;
use super::polyline::{CLOSED, FRAME_VERTEX};
use crate::dxf::groups::Group;
use crate::dxf::record::{Fields, Record, Records};
use crate::iges::{Code, Finding};
use crate::mesh;
use crate::shapes::write::{Corner, Entity};

const CLOSED_ACROSS: i64 = 32;
/// Of a polyface's vertex records, those with this flag are points and the rest faces.
const MESH_POINT: i64 = 64;

impl<'a> Translator<'a> {
    pub(super) fn face(&mut self, pen: Pen, record: &Record) {
        let codes = [10, 11, 12, if record.group(13).is_some() { 13 } else { 12 }];
        let corners = (0..4).map(|n| (record.point(codes[n]), record.has_flag(70, 1 << n)));
        self.polygon(pen, corners.collect());
    }

    pub(super) fn polyface(&mut self, pen: Pen, record: &Record, rest: &mut Records<'a>) {
        let (mut points, mut faces) = (Vec::new(), Vec::new());
        while let Some(vertex) = rest.next_if("VERTEX") {
            let is_sound = self.is_sound(&vertex);
            if vertex.has_flag(70, MESH_POINT) || vertex.group(71).is_none() {
                // A damaged point keeps its number, or every later face would be wrong.
                points.push(is_sound.then(|| vertex.point(10)));
            } else if is_sound {
                faces.push((
                    [71, 72, 73, 74].map(|code| vertex.int(code)),
                    self.face_pen(pen, record, &vertex),
                ));
            }
        }
        let mut lost = 0;
        for (numbers, pen) in faces {
            let corner =
                |&number: &i64| Some(((*points.get(number.unsigned_abs() as usize - 1)?)?, number < 0));

            match numbers.iter().take_while(|&&number| number != 0).map(corner).collect() {
                Some(corners) => self.polygon(pen, corners),
                None => lost += 1,
            }
        }
        self.report_lost_faces(record, lost);
    }

    /// A polyface's face may have a layer and a colour of its own. Many writers leave all on layer `0`.
    fn face_pen(&mut self, mut pen: Pen, mesh: &Record, face: &Record<'a>) -> Pen {
        if !matches!(face.name(8), b"" | b"0") && !face.name(8).eq_ignore_ascii_case(mesh.name(8)) {
            let own = self.pen(face).entry;
            (pen.entry.level, pen.entry.colour) = (own.level, own.colour);
            return pen.blanked_if(own.status.is_blanked());
        }
        let colour = self.explicit_colour(face.int(62), face.group(420));
        pen.entry.colour = colour.map_or(pen.entry.colour, |colour| self.as_own(colour));
        pen
    }

    /// The control cage of a subdivision mesh.
    pub(super) fn mesh(&mut self, pen: Pen, record: &Record) {
        let (vertices, faces) = record.after("AcDbSubDMesh").split_at_code(93);
        let points = vertices.points(10);
        let numbers: Vec<i64> =
            faces.iter().skip(1).take_while(|group| group.code == 90).map(Group::int).collect();
        let (mut rest, mut lost) = (&numbers[..numbers.len().min(faces.int(93) as usize)], 0);
        while let Some((face, later)) =
            rest.split_first().and_then(|(&n, rest)| rest.split_at_checked(n as usize))
        {
            match face.iter().map(|&index| Some((*points.get(index as usize)?, false))).collect() {
                Some(corners) => self.polygon(pen, corners),
                None => lost += 1,
            }
            rest = later;
        }
        self.report_lost_faces(record, lost + usize::from(!rest.is_empty()));
    }

    fn report_lost_faces(&mut self, record: &Record, count: usize) {
        if count > 0 {
            let message =
                format!("this {} lacks vertices for {count} of its faces, which are left out", record.kind);
            self.report.add_at(record.at, Finding::new(Code::DxfDamaged, message));
        }
    }

    pub(super) fn polygon_mesh(&mut self, pen: Pen, record: &Record, rest: &mut Records<'a>) {
        let (mut plain, mut frame) = (Vec::new(), Vec::new());
        while let Some(vertex) = self.next_vertex(rest) {
            if vertex.has_flag(70, FRAME_VERTEX) { &mut frame } else { &mut plain }.push(vertex.point(10));
        }
        let size = |codes: [i32; 2]| codes.map(|code| record.int(code).clamp(0, 1 << 15) as usize);
        // A smoothed mesh lists its frame, and may list the fitted points too.
        let choices = [(size([73, 74]), &plain), (size([71, 72]), &plain), (size([71, 72]), &frame)];
        let fits = |&([rows, columns], points): &([usize; 2], &Vec<DVec3>)| {
            rows >= 2 && columns >= 2 && rows * columns == points.len()
        };
        let Some(([rows, columns], points)) =
            choices.into_iter().skip(usize::from(record.int(75) == 0)).find(fits)
        else {
            return self.leave_out(record, "is a mesh whose vertices do not fill its rows and columns");
        };
        let cells = |count: usize, closing| count - usize::from(!record.has_flag(70, closing));
        for row in 0..cells(rows, CLOSED) {
            for column in 0..cells(columns, CLOSED_ACROSS) {
                let corner = |[down, across]: [usize; 2]| {
                    points[(row + down) % rows * columns + (column + across) % columns]
                };
                self.polygon(pen, [[0, 0], [1, 0], [1, 1], [0, 1]].map(|step| (corner(step), false)).into());
            }
        }
    }

    fn polygon(&mut self, pen: Pen, mut corners: Vec<Corner>) {
        // Of a repeated corner the later stays, since the edge that has a length starts there.
        corners.reverse();
        corners.dedup_by_key(|corner| corner.0);
        corners.reverse();
        if corners.len() > 1 && corners[0].0 == corners[corners.len() - 1].0 {
            corners.pop();
        }
        let normal = |a: Corner, b: Corner, c: Corner| (b.0 - a.0).cross(c.0 - a.0);
        match corners[..] {
            [] | [_] => {}
            [a, b] => _ = self.add(pen, Entity::line(a.0, b.0)),
            [a, b, c] if normal(a, b, c) == DVec3::ZERO => {
                self.add(pen, Entity::path(&[a.0, b.0, c.0]));
            }
            [a, b, c] => self.patch(pen, [a, b, (c.0, false), c]),
            [a, b, c, d] => {
                let splits = |a, b, c, d| normal(a, b, c).dot(normal(a, c, d)) > 0.0;
                if splits(a, b, c, d) && splits(b, c, d, a) {
                    return self.patch(pen, [a, b, c, d]);
                }
                // One patch would fold over at a reflex corner.
                let [a, b, c, d] = if splits(b, c, d, a) { [b, c, d, a] } else { [a, b, c, d] };
                self.polygon(pen, vec![a, b, (c.0, true)]);
                self.polygon(pen, vec![(a.0, true), c, d]);
            }
            _ => {
                let ring: Vec<DVec3> = corners.iter().map(|corner| corner.0).collect();
                let key = |ends: [DVec3; 2]| ends.map(|end| end.to_array().map(f64::to_bits));
                let sides = (0..ring.len()).map(|n| key([ring[n], ring[(n + 1) % ring.len()]]));
                let sides: rustc_hash::FxHashSet<_> = sides.flat_map(|[a, b]| [[a, b], [b, a]]).collect();
                for triangle in mesh::fill(&[ring]).corners() {
                    let corner =
                        |n: usize| (triangle[n], !sides.contains(&key([triangle[n], triangle[(n + 1) % 3]])));
                    self.polygon(pen, (0..3).map(corner).collect());
                }
            }
        }
    }

    fn patch(&mut self, pen: Pen, corners: [Corner; 4]) {
        let facet = self.writer.facet(corners);
        self.add(pen.unbroken(), facet);
    }
}
