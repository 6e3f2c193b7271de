//! Dimensions, labels and symbols: each is the sum of its note, leaders and witness lines.

use std::f64::consts::TAU;

use glam::DAffine3;

use super::drafter::Drafter;
use crate::assembly::annotation::is_part;
use crate::assembly::style::Hierarchy;
use crate::drafting::Ink;
use crate::iges::record::{self, Link};
use crate::iges::schema::{self, Place};
use crate::iges::{Code, EntityId, form, kind};

impl Drafter<'_> {
    pub(super) fn dimension(&mut self, id: EntityId, space: &DAffine3) {
        let parts = if self.doc.entry(id).kind == kind::ANGULAR_DIMENSION {
            self.angle(id, space)
        } else {
            self.pointers(id)
        };
        parts.iter().for_each(|&part| self.part(id, part, space));
        self.basic_box(id, space);
    }

    /// All that the entity's own parameters point to.
    fn pointers(&mut self, id: EntityId) -> Vec<Link> {
        let layout = schema::layout(self.doc, id, &self.doc.params(id));
        layout
            .bad_count
            .into_iter()
            .for_each(|fault| self.warn(id, Code::AnnotationIncomplete, fault.to_string()));
        let own = |found: schema::Reference| match found.place {
            Place::Param(index) => Some(Link { value: found.value, index }),
            _ => None,
        };
        layout.references.into_iter().filter_map(own).collect()
    }

    /// Draws what `parent` points to.
    pub(super) fn part(&mut self, parent: EntityId, link: Link, space: &DAffine3) {
        if link.is_null() || self.is_spent() {
            return;
        }
        let Some(part) = link.target(self.doc) else {
            let message = format!("parameter {} points to D{}, which does not exist", link.index, link.value);
            return self.warn(parent, Code::AnnotationIncomplete, message);
        };
        let entry = self.doc.entry(part);
        let blanked = entry.status.is_blanked() && !Hierarchy::of(self.doc, parent).blank;
        if is_part(entry) && !blanked {
            self.entity(part, space);
        }
    }

    /// Draws the arcs of an angular dimension, and returns its other parts.
    fn angle(&mut self, id: EntityId, space: &DAffine3) -> Vec<Link> {
        let record::AngularDimension { note, first_witness, second_witness, vertex, leaders, .. } =
            self.record(id);
        let mut others: Vec<Link> = [note, first_witness].into_iter().chain(second_witness).collect();
        let mut arcs = Vec::new();
        for (link, sense) in leaders.into_iter().zip([1.0, -1.0]) {
            match link.target_of_kind(self.doc, kind::LEADER) {
                Some(leader) => arcs.push((self.read_leader(leader), sense)),
                None => others.push(link),
            }
        }
        // The first leader turns counterclockwise and the second clockwise. Where that would make
        // them overlap, the writer has swapped them, and the short way round is meant.
        let overlap =
            arcs.iter().map(|(leader, sense)| leader.sweep(vertex, *sense)).sum::<f64>() > TAU * 1.001;
        for (leader, sense) in arcs {
            let swapped = overlap && leader.sweep(vertex, sense) > TAU / 2.0;
            self.angular_leader(leader, vertex, if swapped { -sense } else { sense }, space);
        }
        others
    }

    /// The box round a basic dimension's text (406/31), in the plane of its note.
    fn basic_box(&mut self, id: EntityId, space: &DAffine3) {
        let doc = self.doc;
        let Some(record::BasicDimension { corners, .. }) = doc.property(id, form::BASIC_DIMENSION) else {
            return;
        };
        let note = schema::children(doc, id)
            .into_iter()
            .map(|child| child.target)
            .find(|&part| doc.entry(part).is_note());
        let depth = note
            .and_then(|note| Some(doc.record::<record::Note>(note).strings.first()?.start.z))
            .unwrap_or(0.0);
        let mut ink = Ink::default();
        let space = note.map_or(*space, |note| self.space(note, space));
        ink.pen(space, depth).stroke(corners.iter().chain(corners.first()).copied());
        self.mark(id, ink);
    }
}
