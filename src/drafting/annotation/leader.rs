//! Leaders (214), straight or bent round the vertex of an angle.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec2};

use super::drafter::Drafter;
use crate::drafting::{Arrowhead, HeadShape, Ink, arc};
use crate::iges::{EntityId, record};

/// By form, from 1.
const SHAPES: [HeadShape; 12] = [
    HeadShape::Wedge,
    HeadShape::Triangle,
    HeadShape::FilledTriangle,
    HeadShape::None,
    HeadShape::Circle,
    HeadShape::FilledCircle,
    HeadShape::Rectangle,
    HeadShape::FilledRectangle,
    HeadShape::Slash,
    HeadShape::Integral,
    HeadShape::OpenTriangle,
    HeadShape::Origin,
];

/// A tail further than this share of the radius from the head's circle is not on it.
const OFF_ARC: f64 = 0.05;

pub(super) struct Leader {
    id: EntityId,
    head: Arrowhead,
    depth: f64,
    /// From the head to the last tail.
    path: Vec<DVec2>,
}

impl Leader {
    /// The angle that the first segment spans about `vertex`, going the way `sense` says.
    pub(super) fn sweep(&self, vertex: DVec2, sense: f64) -> f64 {
        let head = self.path[0];
        let tail = self.path.iter().find(|&&point| point != head);
        tail.map_or(0.0, |&tail| (sense * turn(head - vertex, tail - vertex)).rem_euclid(TAU))
    }
}

/// Counterclockwise, and zero if either is.
fn turn(from: DVec2, to: DVec2) -> f64 {
    from.perp_dot(to).atan2(from.dot(to))
}

impl Drafter<'_> {
    pub(super) fn leader(&mut self, id: EntityId, space: &DAffine3) {
        let leader = self.read_leader(id);
        self.draw_leader(&leader, false, space);
    }

    /// The first segment is an arc about `vertex` that turns the way `sense` says, and the second turns back.
    pub(super) fn angular_leader(
        &mut self,
        mut leader: Leader,
        vertex: DVec2,
        sense: f64,
        parent: &DAffine3,
    ) {
        let radius = leader.path[0].distance(vertex);
        let mut path = vec![leader.path[0]];
        let mut senses = [sense, -sense].into_iter();
        for pair in leader.path.windows(2).filter(|pair| pair[0] != pair[1]) {
            let (from, to) = (pair[0] - vertex, pair[1] - vertex);
            let on_arc = |point: DVec2| (point.length() - radius).abs() < OFF_ARC * radius;
            match senses.next().filter(|_| on_arc(from) && on_arc(to)) {
                Some(sense) => {
                    let sweep = sense * (sense * turn(from, to)).rem_euclid(TAU);
                    path.extend(
                        arc(vertex, radius, from.to_angle(), sweep, self.tolerance).into_iter().skip(1),
                    );
                }
                None => path.push(pair[1]),
            }
        }
        leader.path = path;
        self.draw_leader(&leader, true, &self.space(leader.id, parent));
    }

    pub(super) fn read_leader(&mut self, id: EntityId) -> Leader {
        let leader: record::Leader = self.record(id);
        let form = usize::try_from(self.doc.entry(id).form).unwrap_or(0);
        let shape = SHAPES.get(form.saturating_sub(1)).copied().unwrap_or(HeadShape::Wedge);
        let head = Arrowhead { shape, length: leader.head_length.abs(), width: leader.head_width.abs() };
        Leader {
            id,
            head,
            depth: leader.depth,
            path: [leader.head].into_iter().chain(leader.tails).collect(),
        }
    }

    fn draw_leader(&mut self, leader: &Leader, curved: bool, space: &DAffine3) {
        let mut ink = Ink::default();
        leader.head.draw_leader(&mut ink.pen(*space, leader.depth), &leader.path, curved, self.tolerance);
        self.mark(leader.id, ink);
    }
}
