//! `LEADER` and `MULTILEADER`.

use glam::{DAffine3, DVec2, DVec3};

use super::Translator;
use super::dimension_style::{Arrow, GAP, LEADER_ARROW, TEXT_IS_ABOVE};
use super::mtext::baseline_in;
use super::pen::{Pen, plane_of};
use super::spline;
use super::typeset::{Frame, typeset};
use crate::dxf::groups::Group;
use crate::dxf::record::{Fields, Record};
use crate::dxf::world_from_entity;
use crate::iges::{EntityId, kind, params};
use crate::shapes::write::Entity;

/// The codes that open and close the parts of a `MULTILEADER`.
const CONTEXT: [i32; 2] = [300, 301];
const BRANCH: [i32; 2] = [302, 303];
const STROKE: [i32; 2] = [304, 305];
const NO_LINE: i64 = 0;
const CURVED_LINE: i64 = 2;

fn smoothed(points: Vec<DVec3>) -> Vec<DVec3> {
    spline::through(points.clone(), [None; 2], false).map_or(points, |curve| spline::samples(&curve))
}

impl<'a> Translator<'a> {
    /// `path` runs from the head, and has at least two points.
    pub(super) fn arrow(&mut self, pen: Pen, arrow: Arrow, path: &[DVec2], z: f64) -> EntityId {
        self.add(
            pen,
            Entity::new(
                kind::LEADER,
                arrow.form,
                params![path.len() - 1, arrow.size, arrow.width(), z, path],
            ),
        )
    }

    fn arrow_in_world(&mut self, pen: Pen, plane: DAffine3, arrow: Arrow, mut points: Vec<DVec3>) {
        points.dedup();
        if points.len() > 1 {
            let path: Vec<DVec2> =
                points.iter().map(|&point| (plane.matrix3.transpose() * point).truncate()).collect();
            let pen = self.in_frame(pen, plane);
            self.arrow(pen, arrow, &path, plane.matrix3.z_axis.dot(points[0]));
        }
    }

    pub(super) fn leader(&mut self, pen: Pen, record: &Record) {
        let (style, mut points) = (self.dimension_style(record), record.points(10));
        let [.., before, last] = points[..] else { return self.leave_out(record, "has no length") };
        if record.int(72) == 1 {
            points = smoothed(points);
        }
        // Text that stands above the line is underlined by it.
        if record.int_or(73, 3) == 0 && style.is_on(TEXT_IS_ABOVE) {
            let across = record.direction(211).unwrap_or(DVec3::X);
            let length = record.positive(41).map_or(0.0, |width| width + style.length(GAP).abs());
            points.push(last + across * length.copysign(across.dot(last - before)));
        }
        let arrow = if record.int_or(71, 1) == 0 { Arrow::NONE } else { style.arrow(LEADER_ARROW) };
        self.arrow_in_world(pen, plane_of(record), arrow, points);
    }

    pub(super) fn multileader(&mut self, pen: Pen, record: &Record<'a>) {
        let (context, settings) = record.split_at_code(CONTEXT[0]).1.split_at_code(CONTEXT[1]);
        let (content, branches) = context.split_at_code(BRANCH[0]);
        let normal = content.direction(11).or(content.direction(14));
        let plane = normal.map_or(DAffine3::IDENTITY, world_from_entity);
        let head = self.survey.block_of(settings.name(342)).map(|block| block.name(2));
        let arrow = Arrow::named(head.unwrap_or_default(), content.real(140));
        let (line_kind, has_landing) = (settings.int_or(170, 1), settings.int_or(291, 1) != 0);
        for branch in branches.runs(BRANCH[0]).filter(|_| line_kind != NO_LINE) {
            let (joint, strokes) = branch.split_at_code(BRANCH[1]).0.split_at_code(STROKE[0]);
            let (knee, landing) =
                (joint.point(10), joint.point(11) * if has_landing { joint.real(40) } else { 0.0 });
            for stroke in strokes.runs(STROKE[0]) {
                let mut points = stroke.split_at_code(STROKE[1]).0.points(10);
                points.push(knee);
                if line_kind == CURVED_LINE {
                    points = smoothed(points);
                }
                points.push(knee + landing);
                self.arrow_in_world(pen, plane, arrow, points);
            }
        }
        if let Some(block) = self.survey.block_of(content.name(341)).filter(|_| content.int(296) != 0) {
            let scale =
                Some(content.point(16)).filter(|scale| scale.element_product() != 0.0).unwrap_or(DVec3::ONE);
            let turned = plane * DAffine3::from_rotation_z(content.real(46)) * DAffine3::from_scale(scale);
            let frame = DAffine3::from_translation(content.point(15)) * turned;
            self.place(pen.annotating(), record, block, frame, &[DVec3::ZERO]);
        } else if let Some(text) = content.group(304).map(Group::bytes) {
            let style = self.survey.entry_of(content.name(340)).map_or(&[][..], |style| &style.groups);
            let frame = Frame {
                width: content.positive(43),
                line_spacing: content.positive(45).unwrap_or(1.0),
                ..Frame::anchored((content.int(171).clamp(1, 3) - 1) as f64 / 2.0, 0.0)
            };
            let set =
                typeset(&self.survey.charset.decode(text), self.typeface(style, content.positive(41)), frame);
            let pen = self.in_frame(pen, plane);
            let baseline = baseline_in(&plane, content.point(12), content.direction(13));
            if settings.int(292) != 0 {
                let centre = set.size * DVec2::new(0.5 - frame.anchor.x, -0.5);
                self.rectangle(pen.annotating(), &baseline, centre, set.size / 2.0 + content.real(145).abs());
            }
            self.set_down(pen, &baseline, set);
        }
    }
}
