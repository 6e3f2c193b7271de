//! Planar chains of lines and arcs, as polylines and hatch boundaries have them.

use glam::{DAffine3, DVec2, DVec3};

use super::Translator;
use super::pen::Pen;
use crate::dxf::record::Fields;
use crate::geometry::steps;
use crate::iges::EntityId;
use crate::shapes::write::Entity;

/// A flatter arc is drawn straight; its centre would be too far away to compute with.
const MIN_BULGE: f64 = 1e-7;
/// The turn between samples of an arc, in radians.
pub(super) const SAMPLE_ANGLE: f64 = 0.05;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Vertex {
    pub(super) point: DVec2,
    /// The tangent of a quarter of the turn of the segment that starts here.
    pub(super) bulge: f64,
    /// That segment's width at its start and its end.
    pub(super) widths: [f64; 2],
}

impl From<DVec2> for Vertex {
    fn from(point: DVec2) -> Self {
        Self { point, ..Self::default() }
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Segment {
    pub(super) start: DVec2,
    pub(super) end: DVec2,
    bulge: f64,
    pub(super) widths: [f64; 2],
}

impl Segment {
    pub(super) fn is_straight(&self) -> bool {
        self.bulge.abs() < MIN_BULGE
    }

    fn centre(&self) -> DVec2 {
        self.start.midpoint(self.end)
            + (self.end - self.start).perp() * (self.bulge.recip() - self.bulge) / 4.0
    }

    /// From start to end: how far along, the point, and the unit normal to its left.
    pub(super) fn samples(self) -> impl Iterator<Item = (f64, DVec2, DVec2)> {
        let turn = if self.is_straight() { 0.0 } else { 4.0 * self.bulge.atan() };
        let left = (self.end - self.start).perp().normalize_or_zero();
        steps(0.0, 1.0, (turn.abs() / SAMPLE_ANGLE).ceil() as usize).map(move |along| {
            let point = match along {
                0.0 => self.start,
                1.0 => self.end,
                _ => self.centre() + DVec2::from_angle(turn * along).rotate(self.start - self.centre()),
            };
            (along, point, DVec2::from_angle(turn * (along - 0.5)).rotate(left))
        })
    }
}

/// At least one segment, none without length, each starting where the last ends.
#[derive(Debug, Clone)]
pub(super) struct Outline(Vec<Segment>);

impl Outline {
    pub(super) fn new(vertices: impl IntoIterator<Item = Vertex>, closed: bool) -> Option<Self> {
        let coincide = |a: DVec2, b: DVec2| a.abs_diff_eq(b, 1e-11 * a.abs().max_element().max(1e-3));
        let mut vertices = vertices.into_iter();
        let first = vertices.next()?;
        let (mut segments, mut from) = (Vec::new(), first);
        for to in vertices.chain(closed.then_some(first)) {
            if coincide(from.point, to.point) {
                from = Vertex { point: from.point, ..to };
            } else {
                segments.push(Segment {
                    start: from.point,
                    end: to.point,
                    bulge: from.bulge,
                    widths: from.widths,
                });
                from = to;
            }
        }
        let last = segments.last_mut()?;
        if coincide(last.end, first.point) {
            last.end = first.point;
        }
        Some(Self(segments))
    }

    pub(super) fn polygon(corners: impl IntoIterator<Item = DVec2>) -> Option<Self> {
        Self::new(corners.into_iter().map(Vertex::from), true).filter(Self::has_area)
    }

    pub(super) fn segments(&self) -> &[Segment] {
        &self.0
    }

    pub(super) fn start(&self) -> DVec2 {
        self.0[0].start
    }

    pub(super) fn is_closed(&self) -> bool {
        self.0[self.0.len() - 1].end == self.start()
    }

    pub(super) fn has_area(&self) -> bool {
        self.0.len() > 2 || !self.0.iter().all(Segment::is_straight)
    }

    /// Points along it, without its very end.
    pub(super) fn points(&self) -> Vec<DVec2> {
        let samples = self.0.iter().flat_map(|segment| segment.samples());
        samples.filter(|sample| sample.0 < 1.0).map(|sample| sample.1).collect()
    }
}

impl Translator<'_> {
    /// One curve at height `z`: a path of points or, if there are arcs, a composite.
    pub(super) fn outline(&mut self, pen: Pen, outline: &Outline, z: f64) -> EntityId {
        if outline.0.iter().all(Segment::is_straight) {
            return self.path(pen, &outline.0, z, outline.is_closed() && outline.has_area());
        }
        let mut parts = Vec::new();
        for run in outline.0.chunk_by(|one, next| one.is_straight() && next.is_straight()) {
            parts.push(match run {
                [arc] if !arc.is_straight() => self.bulge(pen.child(), arc, z),
                [line] => self.add(pen.child(), Entity::line(line.start.extend(z), line.end.extend(z))),
                _ => self.path(pen.child(), run, z, false),
            });
        }
        self.add(pen, Entity::composite(&parts))
    }

    fn path(&mut self, pen: Pen, run: &[Segment], z: f64, bounds_area: bool) -> EntityId {
        let points: Vec<DVec2> = [run[0].start].into_iter().chain(run.iter().map(|line| line.end)).collect();
        self.add(pen, Entity::flat_path(&points, z, bounds_area))
    }

    /// IGES arcs run counterclockwise, so a clockwise one is defined as seen from below.
    fn bulge(&mut self, pen: Pen, arc: &Segment, z: f64) -> EntityId {
        let side = arc.bulge.signum();
        let pen = self.in_frame(pen, DAffine3::from_scale(DVec3::new(1.0, side, side)));
        let [centre, start, end] =
            [arc.centre(), arc.start, arc.end].map(|point| DVec2::new(point.x, point.y * side + 0.0));
        self.add(pen, Entity::arc(centre.extend(z * side + 0.0), start, end))
    }

    /// Fills what is inside `outer` and outside the islands.
    pub(super) fn fill(&mut self, pen: Pen, outer: &Outline, islands: &[&Outline], z: f64) {
        if self.fills() {
            self.filled(pen, outer, islands, z);
        } else {
            [&outer].into_iter().chain(islands).for_each(|edge| _ = self.outline(pen.unbroken(), edge, z));
        }
    }

    /// Whether the drawing shows its areas filled and hatched.
    pub(super) fn fills(&self) -> bool {
        self.survey.variable("$FILLMODE").int_or(70, 1) != 0
    }

    pub(super) fn filled(&mut self, pen: Pen, outer: &Outline, islands: &[&Outline], z: f64) -> EntityId {
        let pen = pen.unbroken().annotating();
        let edge = pen.child().blanked_if(true);
        let outer = self.outline(edge, outer, z);
        let islands: Vec<_> = islands.iter().map(|island| self.outline(edge, island, z)).collect();
        self.add(pen, Entity::fill(outer, &islands))
    }

    /// A filled area or, with a thickness, its walls and both its ends.
    pub(super) fn slab(&mut self, pen: Pen, outline: &Outline, z: f64, thickness: f64) {
        if thickness == 0.0 {
            return self.fill(pen, outline, &[], z);
        }
        let pen = pen.unbroken();
        let directrix = self.outline(pen.child(), outline, z);
        self.add(pen, Entity::extrusion(directrix, outline.start().extend(z + thickness)));
        for z in [z, z + thickness] {
            let boundary = self.outline(pen.child(), outline, z);
            self.add(pen, Entity::level_face(z, boundary));
        }
    }
}
