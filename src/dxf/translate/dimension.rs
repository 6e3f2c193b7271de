//! Dimensions. Most carry their picture as a block; the others become IGES dimensions, drawn by their style.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec2, DVec3};

use super::Translator;
use super::angle::heading;
use super::dimension_style::{
    Arrow, DIMENSION_ARROW, DimensionStyle, GAP, NO_WITNESS, TEXT_IS_ABOVE, TEXT_IS_LEVEL, WITNESS_GAP,
    WITNESS_OVERSHOOT,
};
use super::note::{Baseline, Run};
use super::pen::{Pen, plane_of};
use super::typeset::{Frame, typeset};
use crate::dxf::record::{Fields, Record};
use crate::iges::{EntityId, Param, form, kind, params};
use crate::shapes::write::Entity;

const MEASURES_X: i64 = 64;

/// A dimension without a picture, in its own plane.
struct Draft<'r> {
    record: &'r Record<'r>,
    style: DimensionStyle<'r>,
    plane: DAffine3,
    /// For its parts.
    pen: Pen,
    z: f64,
}

impl Draft<'_> {
    /// One of the defining points that are given in the world.
    fn point(&self, code: i32) -> DVec2 {
        (self.plane.matrix3.transpose() * self.record.point(code)).truncate()
    }
}

/// A dimension's text, and the room that it takes along the dimension line.
struct Label {
    note: EntityId,
    centre: DVec2,
    half_size: DVec2,
}

/// An entity's type and parameters.
type Drafted = Option<(i32, Vec<Param>)>;

impl<'a> Translator<'a> {
    pub(super) fn dimension(&mut self, pen: Pen, record: &Record<'a>) {
        let plane = plane_of(record);
        if let Some(block) = self.block_named(record) {
            let frame = plane * DAffine3::from_translation(record.point(12));
            return self.place(pen.annotating(), record, block, frame, &[DVec3::ZERO]);
        }
        let pen = self.in_frame(pen.unbroken().annotating(), plane);
        let z = plane.matrix3.z_axis.dot(record.point(10));
        let draft = Draft { record, style: self.dimension_style(record), plane, pen: pen.child(), z };
        let drafted = match record.int(70) & 15 {
            _ if record.kind != "DIMENSION" => None,
            0 => self.linear(&draft, Some(heading(record.real(50)))),
            1 => self.linear(&draft, (draft.point(14) - draft.point(13)).try_normalize()),
            2 => self.between_lines(&draft),
            kind @ (3 | 4) => self.radial(&draft, kind == 3),
            5 => {
                self.angular(&draft, draft.point(15), [13, 14].map(|code| draft.point(code)), draft.point(10))
            }
            6 => self.ordinate(&draft),
            _ => None,
        };
        match drafted {
            Some((kind, params)) => _ = self.add(pen, Entity::new(kind, 0, params)),
            None => self.leave_out(record, "has no block, and points that measure nothing"),
        }
    }

    fn linear(&mut self, draft: &Draft, along: Option<DVec2>) -> Drafted {
        let (along, through) = (along?, draft.point(10));
        let features = [13, 14].map(|code| draft.point(code));
        // Witness lines stand at this angle to the dimension line, if one is given.
        let oblique = Some(heading(draft.record.real(52)))
            .filter(|turn| turn.y.abs() > 1e-6)
            .unwrap_or(DVec2::Y)
            .rotate(along);
        let [first, second] = features
            .map(|feature| through + along * (feature - through).perp_dot(oblique) / along.perp_dot(oblique));
        let length = (features[1] - features[0]).dot(along).abs();
        let along = (second - first).try_normalize()?;
        let text = draft.style.spell_length("", length);
        let label = self.label(draft, &text, first.midpoint(second), along);
        let leaders = self.arrows_between(draft, [first, second], &label);
        let witnesses = [0, 1].map(|n| self.witness(draft, n, features[n], [first, second][n]));
        Some((kind::LINEAR_DIMENSION, params![label.note, leaders, witnesses]))
    }

    fn radial(&mut self, draft: &Draft, is_diameter: bool) -> Drafted {
        let (far, near) = (draft.point(10), draft.point(15));
        let along = (near - far).try_normalize()?;
        let text = draft.style.spell_length(if is_diameter { "⌀" } else { "R" }, far.distance(near));
        let label = self.label(draft, &text, far.midpoint(near), along);
        if is_diameter {
            let leaders = self.arrows_between(draft, [near, far], &label);
            return Some((kind::DIAMETER_DIMENSION, params![label.note, leaders, far.midpoint(near)]));
        }
        let beyond = (label.centre - near).dot(along) - label.half_size.x;
        let tail = if beyond > 0.0 { near + along * beyond } else { far };
        let leader = self.arrow(draft.pen, draft.style.arrow(DIMENSION_ARROW), &[near, tail], draft.z);
        Some((kind::RADIUS_DIMENSION, params![label.note, leader, far]))
    }

    /// Of the four angles that two lines make, the one that holds the arc's point is meant.
    fn between_lines(&mut self, draft: &Draft) -> Drafted {
        let lines = [[13, 14], [15, 10]].map(|codes| codes.map(|code| draft.point(code)));
        let [u, v] = lines.map(|[start, end]| end - start);
        let vertex = lines[0][0] + u * (lines[1][0] - lines[0][0]).perp_dot(v) / u.perp_dot(v);
        let on_arc = draft.record.xy(16);
        let sides =
            [(on_arc - vertex).perp_dot(v), u.perp_dot(on_arc - vertex)].map(|side| side * u.perp_dot(v));
        let leg = |n: usize| {
            let ray = ([u, v][n] * sides[n].signum()).normalize_or_zero();
            let reach = lines[n].map(|end| (end - vertex).dot(ray)).into_iter().fold(0.0, f64::max);
            vertex + ray * reach.max(1e-6 * vertex.distance(on_arc))
        };
        vertex.is_finite().then(|| self.angular(draft, vertex, [leg(0), leg(1)], on_arc))?
    }

    fn angular(&mut self, draft: &Draft, vertex: DVec2, mut legs: [DVec2; 2], on_arc: DVec2) -> Drafted {
        let turn =
            |from: DVec2, to: DVec2| ((to - vertex).to_angle() - (from - vertex).to_angle()).rem_euclid(TAU);
        if turn(legs[0], on_arc) > turn(legs[0], legs[1]) {
            legs.reverse();
        }
        let (radius, angle) = (vertex.distance(on_arc), turn(legs[0], legs[1]));
        let start = (legs[0] - vertex).try_normalize().filter(|_| radius > 0.0 && angle > 0.0)? * radius;
        let [first, middle, second] =
            [0.0, 0.5, 1.0].map(|share| vertex + DVec2::from_angle(share * angle).rotate(start));
        let label =
            self.label(draft, &draft.style.spell_angle(angle), middle, (middle - vertex).perp() / radius);
        let arrow = draft.style.arrow(DIMENSION_ARROW);
        let leaders = [first, second].map(|head| self.arrow(draft.pen, arrow, &[head, middle], draft.z));
        let witnesses = [0, 1].map(|n| {
            let is_short = legs[n].distance(vertex) < radius;
            is_short.then(|| self.witness(draft, n, legs[n], [first, second][n])).flatten()
        });
        Some((kind::ANGULAR_DIMENSION, params![label.note, witnesses, vertex, radius, leaders]))
    }

    fn ordinate(&mut self, draft: &Draft) -> Drafted {
        let (feature, end) = (draft.point(13), draft.point(14));
        let axis = if draft.record.has_flag(70, MEASURES_X) { DVec2::X } else { DVec2::Y };
        let text = draft.style.spell_length("", (feature - draft.point(10)).dot(axis).abs());
        let label = self.label(draft, &text, end, axis.perp());
        let leader = self.arrow(draft.pen, Arrow::NONE, &[feature, end], draft.z);
        Some((kind::ORDINATE_DIMENSION, params![label.note, leader]))
    }

    /// `usual` is where the text goes if the file does not say.
    fn label(&mut self, draft: &Draft, measurement: &str, usual: DVec2, along: DVec2) -> Label {
        let Draft { record, style, .. } = draft;
        let source = match record.group(1).map(|group| self.survey.charset.decode(group.bytes())) {
            Some(text) if !text.is_empty() => text.replacen("<>", measurement, 1),
            _ => measurement.to_owned(),
        };
        let set = typeset(&source, self.dimension_face(style), Frame::anchored(0.5, 0.5));
        let readable = if along.x < -1e-9 || (along.x < 1e-9 && along.y < 0.0) { -along } else { along };
        let reading = if style.is_on(TEXT_IS_LEVEL) { DVec2::X } else { readable };
        let half = set.size / 2.0 + style.length(GAP).abs();
        let lift = if style.is_on(TEXT_IS_ABOVE) { readable.perp() * half.y } else { DVec2::ZERO };
        let centre = Some(record.xy(11)).filter(|&centre| centre != DVec2::ZERO).unwrap_or(usual + lift);
        let degrees = reading.to_angle().to_degrees() + record.real(53);
        let runs: Vec<Run> = set.runs.into_iter().map(|(_, run)| run).collect();
        let note = self.note(
            draft.pen,
            &Baseline { origin: centre.extend(draft.z), degrees, ..Baseline::default() },
            &runs,
        );
        let reach =
            |half: DVec2, axis: DVec2| half.dot(DVec2::new(axis.dot(reading), axis.perp_dot(reading)).abs());
        Label { note, centre, half_size: DVec2::new(reach(half, along), reach(set.size / 2.0, along.perp())) }
    }

    /// The two halves of a dimension line, which stop short of text that lies on it.
    fn arrows_between(&mut self, draft: &Draft, [first, second]: [DVec2; 2], label: &Label) -> [EntityId; 2] {
        let (along, length) = ((second - first).normalize_or_zero(), first.distance(second));
        let (at, aside) = ((label.centre - first).dot(along), (label.centre - first).perp_dot(along).abs());
        let room = label.half_size.x;
        let is_in_the_way = aside < 0.9 * label.half_size.y && room < at && at < length - room;
        let tails = if is_in_the_way { [at - room, at + room] } else { [length / 2.0; 2] };
        let arrow = draft.style.arrow(DIMENSION_ARROW);
        [0, 1].map(|n| self.arrow(draft.pen, arrow, &[[first, second][n], first + along * tails[n]], draft.z))
    }

    fn witness(&mut self, draft: &Draft, which: usize, feature: DVec2, foot: DVec2) -> Option<EntityId> {
        let Draft { style, .. } = draft;
        let along = (foot - feature).try_normalize().filter(|_| !style.is_on(NO_WITNESS[which]))?;
        let points = [
            feature,
            feature + along * style.length(WITNESS_GAP),
            foot + along * style.length(WITNESS_OVERSHOOT),
        ];
        Some(self.add(draft.pen, Entity::flat_path(&points, draft.z, false).in_form(form::WITNESS_LINE)))
    }
}
