//! Dimensions, labels and symbols: each is the sum of its note, leaders and witness lines.

use std::f64::consts::TAU;

use glam::DAffine3;

use super::drafter::{Drafter, properties};
use super::is_part;
use crate::drafting::Ink;
use crate::iges::schema::has_old_layout;
use crate::iges::{Code, EntityId, Params};
use crate::scene::style::Hierarchy;

impl Drafter<'_> {
    pub(super) fn dimension(&mut self, id: EntityId, space: &DAffine3) {
        let (entry, params) = (self.doc.entry(id), self.doc.params(id));
        let old = has_old_layout(self.doc, id);
        let parts: Vec<usize> = match (entry.kind, entry.form) {
            (202, _) => self.angle(&params, old, space),
            (204, _) => (1..=7).collect(),
            (210, _) => [1].into_iter().chain(self.groups(id, &params, 2, 3, 1)).collect(),
            // In IGES 1.0 one entity holds both witness lines, and the fifth parameter is a count.
            (216, _) => (1..=if old { 4 } else { 5 }).collect(),
            (206 | 220, _) | (218, 1) => vec![1, 2, 3],
            (222, 1) => vec![1, 2, 5],
            (218 | 222, _) => vec![1, 2],
            (228, _) => {
                let geometry = self.groups(id, &params, 2, 3, 1);
                let count = 3 + geometry.len();
                [1].into_iter().chain(geometry).chain(self.groups(id, &params, count, count + 1, 1)).collect()
            }
            _ => Vec::new(),
        };
        for at in parts {
            self.part(id, &params, at, space);
        }
        self.basic_box(id, &params, space);
    }

    /// Draws what parameter `at` of `parent` points to.
    pub(super) fn part(&mut self, parent: EntityId, params: &Params, at: usize, space: &DAffine3) {
        let pointer = params.int(at);
        if pointer == 0 || self.is_spent() {
            return;
        }
        let Some(part) = self.doc.resolve(pointer) else {
            let message = format!("parameter {at} points to D{pointer}, which does not exist");
            return self.warn(parent, Code::AnnotationIncomplete, message);
        };
        let entry = self.doc.entry(part);
        let blanked = entry.status.is_blanked() && !Hierarchy::of(self.doc, parent).blank;
        if is_part(entry) && !blanked {
            self.entity(part, space);
        }
    }

    /// Draws the arcs of a 202, and returns the indices of its other parts.
    fn angle(&mut self, params: &Params, old: bool, space: &DAffine3) -> Vec<usize> {
        let is_leader =
            |at: usize| self.doc.resolve(params.int(at)).is_some_and(|part| self.doc.entry(part).kind == 214);
        // IGES 1.0 has one witness line, so everything after it comes one place sooner.
        let vertex_at = if old { 3 } else { 4 };
        let (leaders, others): (Vec<usize>, _) =
            [vertex_at + 3, vertex_at + 4].into_iter().partition(|&at| is_leader(at));

        let vertex = params.vec2(vertex_at);
        let mut arcs = Vec::new();
        for at in leaders {
            let sense = if at == vertex_at + 3 { 1.0 } else { -1.0 };
            arcs.extend(self.doc.resolve(params.int(at)).map(|leader| (self.read_leader(leader), sense)));
        }
        // The first leader turns counterclockwise and the second clockwise. Where that would make
        // them overlap, the writer has swapped them, and the short way round is meant.
        let overlap =
            arcs.iter().map(|(leader, sense)| leader.sweep(vertex, *sense)).sum::<f64>() > TAU * 1.001;
        for (leader, sense) in arcs {
            let swapped = overlap && leader.sweep(vertex, sense) > TAU / 2.0;
            self.angular_leader(leader, vertex, if swapped { -sense } else { sense }, space);
        }
        (1..vertex_at).chain(others).collect()
    }

    /// The box round a basic dimension's text (406/31), in the plane of its note.
    fn basic_box(&mut self, id: EntityId, params: &Params, space: &DAffine3) {
        let Some(corners) = properties(self.doc, id, 31).next() else { return };
        let note = self.doc.resolve(params.int(1)).filter(|&note| self.doc.entry(note).kind == 212);
        let depth = note.map_or(0.0, |note| self.doc.params(note).real(12));
        let mut ink = Ink::default();
        let space = note.map_or(*space, |note| self.space(note, space));
        ink.pen(space, depth).stroke([2, 4, 6, 8, 2].map(|at| corners.vec2(at)));
        self.mark(id, ink);
    }
}
