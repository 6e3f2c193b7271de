//! Points, and the marks that `$PDMODE` gives them.

use glam::{DVec2, DVec3};

use super::Translator;
use super::curve::sweep_of;
use super::pen::Pen;
use crate::dxf::record::{Fields, Record};
use crate::iges::EntityId;
use crate::shapes::write::Entity;

const NO_DOT: i64 = 1;
const CIRCLE: i64 = 32;
const SQUARE: i64 = 64;
/// The size of a mark where `$PDSIZE` is 0, in percent of the view's height.
const USUAL_SIZE: f64 = 5.0;

impl Translator<'_> {
    pub(super) fn point(&mut self, pen: Pen, record: &Record) {
        // The points on this layer define dimensions, and are never plotted.
        let defines = record.name(8).eq_ignore_ascii_case(b"DEFPOINTS");
        let mode = if defines { 0 } else { self.survey.variable("$PDMODE").int(70) };
        let (pen, point, sweep) = (pen.blanked_if(defines), record.point(10), sweep_of(record));
        if mode > NO_DOT && self.point_mark.is_none() {
            self.point_mark = Some(self.mark(mode));
        }
        let mark = self.point_mark.filter(|_| mode > NO_DOT);
        self.scope.depth = self.scope.depth.max(mark.is_some().into());
        let mut dot = pen.unbroken().blanked_if(mode == NO_DOT);
        dot.entry.status.hierarchy = mark.is_some().into();
        self.add(dot, Entity::marked_point(point, mark));
        if sweep != DVec3::ZERO {
            self.add(pen, Entity::line(point, point + sweep));
        }
    }

    fn mark(&mut self, mode: i64) -> EntityId {
        let view = self.survey.find("VPORT", "*ACTIVE").and_then(|view| view.positive(40));
        let extent = self.survey.variable("$EXTMAX").real(20) - self.survey.variable("$EXTMIN").real(20);
        let height = view.or(Some(extent).filter(|extent| (1e-9..1e15).contains(extent))).unwrap_or(20.0);
        let size = match self.survey.variable("$PDSIZE").real(40) {
            size if size > 0.0 => size,
            share => height * if share == 0.0 { USUAL_SIZE } else { -share } / 100.0,
        };
        let (half, pen) = (size / 2.0, Pen::plain(None).child().annotating());
        let strokes: &[[DVec2; 2]] = match mode & 7 {
            2 => &[[DVec2::NEG_X, DVec2::X], [DVec2::NEG_Y, DVec2::Y]].map(|ends| ends.map(|end| end * size)),
            3 => &[DVec2::ONE, DVec2::ONE.perp()].map(|end| [-end, end].map(|end| end.normalize() * size)),
            4 => &[[DVec2::ZERO, DVec2::Y * half]],
            _ => &[],
        };
        let mut entities: Vec<Entity> =
            strokes.iter().map(|[start, end]| Entity::line(start.extend(0.0), end.extend(0.0))).collect();
        entities
            .extend((mode & CIRCLE != 0).then(|| Entity::arc(DVec3::ZERO, DVec2::X * half, DVec2::X * half)));
        let corners = [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0], [1.0, 1.0]]
            .map(|corner| DVec2::from(corner) * half);
        entities.extend((mode & SQUARE != 0).then(|| Entity::flat_path(&corners, 0.0, true)));
        let members: Vec<EntityId> = entities.into_iter().map(|entity| self.add(pen, entity)).collect();
        self.add(Pen::plain(None), Entity::subfigure(0, "POINT MARK", &members))
    }
}
