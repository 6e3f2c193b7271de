//! Points, lines, arcs and ellipses.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec2, DVec3};

use super::Translator;
use super::angle::{heading, turn};
use super::pen::{Pen, plane_of};
use crate::dxf::record::{Fields, Record};
use crate::shapes::write::Entity;

const CONSTRUCTION: u8 = 6;
/// In radians: how far short of a full turn an arc still closes.
const FULL_TURN_SLACK: f64 = 1e-5;
/// How far past one it may end. Writers round 2π to as few as two decimals, and none means a sliver by that.
const OVERSHOOT: f64 = 0.01;

/// What a line or point with a thickness is swept along.
pub(super) fn sweep_of(record: &Record) -> DVec3 {
    record.direction(210).unwrap_or(DVec3::Z) * record.real(39)
}

/// The counterclockwise turn from `start` to `end`, in (0, 2π].
pub(super) fn turn_between(start: f64, end: f64) -> f64 {
    let turn = (end - start).rem_euclid(TAU);
    let is_full = (end - start).abs() > 1.0 && turn.min(TAU - turn) < FULL_TURN_SLACK;
    if is_full || turn == 0.0 || (0.0..OVERSHOOT).contains(&(end - start - TAU)) { TAU } else { turn }
}

impl Translator<'_> {
    pub(super) fn line(&mut self, pen: Pen, record: &Record) {
        let (start, end, sweep) = (record.point(10), record.point(11), sweep_of(record));
        let wall = if (end - start).cross(sweep) == DVec3::ZERO { DVec3::ZERO } else { sweep };
        self.swept(pen, start, wall, |this, pen| this.add(pen, Entity::line(start, end)));
    }

    pub(super) fn endless_line(&mut self, pen: Pen, record: &Record) {
        let Some(direction) = record.direction(11) else { return self.leave_out(record, "has no direction") };
        let (start, form) = (record.point(10), if record.kind == "RAY" { 1 } else { 2 });
        self.add(pen.used_as(CONSTRUCTION), Entity::line(start, start + direction).in_form(form));
    }

    /// A shape's strokes are in a font file, so a crossed square of its size marks its place.
    /// That is no part of the drawing, and stays blanked.
    pub(super) fn shape(&mut self, pen: Pen, record: &Record) {
        let size = record.positive(40).unwrap_or(1.0);
        let size = DVec2::new(size * record.positive(41).unwrap_or(1.0), size);
        let frame = plane_of(record) * DAffine3::from_translation(record.point(10)) * turn(record.real(50));
        let path = [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0], [1, 1], [0, 1], [1, 0]];
        let path = path.map(|corner| DVec2::from_array(corner.map(f64::from)) * size);
        let pen = self.in_frame(pen.unbroken().annotating().blanked_if(true), frame);
        self.report.count_unsupported(&record.kind, record.at);
        self.add(pen, Entity::flat_path(&path, 0.0, false));
    }

    pub(super) fn arc(&mut self, pen: Pen, record: &Record) {
        let (centre, radius) = (record.point(10), record.real(40).abs());
        let [from, to] =
            if record.kind == "ARC" { [record.real(50), record.real_or(51, 360.0)] } else { [0.0, 360.0] };
        let at = |degrees| centre.truncate() + heading(degrees) * radius;
        let is_full = turn_between(from.to_radians(), to.to_radians()) == TAU;
        let (start, end) = (at(from), at(if is_full { from } else { to }));
        if start == centre.truncate() || (to - from).abs() < 1e-9 || (start == end && !is_full) {
            return self.leave_out(record, "has no length");
        }
        let pen = self.in_frame(pen, plane_of(record));
        self.swept(pen, start.extend(centre.z), DVec3::Z * record.real(39), |this, pen| {
            this.add(pen, Entity::arc(centre, start, end))
        });
    }

    pub(super) fn ellipse(&mut self, pen: Pen, record: &Record) {
        let (major, ratio) = (record.point(11), record.real_or(40, 1.0).abs());
        let across = record.direction(210).unwrap_or(DVec3::Z).cross(major).try_normalize();
        let Some((x, y)) = major.try_normalize().zip(across).filter(|_| ratio > 1e-12) else {
            return self.leave_out(record, "has an axis of no length");
        };
        let (from, to) = (record.real(41), record.real_or(42, TAU));
        let radii = DVec2::new(1.0, ratio) * major.length();
        let at = |angle| DVec2::from_angle(angle) * radii;
        let end = at(if turn_between(from, to) == TAU { from } else { to });
        let pen = self.in_frame(pen, DAffine3::from_cols(x, y, x.cross(y), record.point(10)));
        self.add(pen, Entity::ellipse(radii, at(from), end));
    }
}
