//! The Measure tool: what is picked, and what it measures.

mod aim;
mod display;

use std::sync::Arc;

use eframe::egui::{Context, Pos2};
use glam::DVec3;

use crate::app::background::latest::Latest;
use crate::app::view::lens::Lens;
use crate::app::view::world::{World, spot_of};
use crate::iges::Document;
use crate::measure;
use crate::measure::{Chosen, PlacedScene, Report, Subject};
use crate::render::{Hit, HitKind, Marks};
use aim::{Aim, Aimer};

/// What a click picks.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Filter {
    #[default]
    Any,
    Point,
    Edge,
    Face,
    Body,
}

#[derive(Default)]
pub(crate) struct Measuring {
    filter: Filter,
    aimer: Aimer,
    aim: Option<Aim>,
    picks: Vec<Pick>,
    /// Counts changes to the picks.
    revision: u64,
    report: Latest<u64, Report>,
    /// What the picks were made in; an edit makes them meaningless.
    documents: Vec<Arc<Document>>,
}

struct Pick {
    subject: Subject,
    /// Where its label goes.
    anchor: DVec3,
    /// The lines that mark it.
    outline: Vec<Vec<DVec3>>,
}

impl Measuring {
    pub(crate) fn prefers_edges(&self) -> bool {
        !matches!(self.filter, Filter::Face | Filter::Body)
    }

    /// Whether the item under the pointer should light up as a whole.
    pub(crate) fn aims_at_item(&self) -> bool {
        self.filter == Filter::Body
            || self.aim.as_ref().is_some_and(|aim| matches!(aim.subject, Subject::Face { .. }))
    }

    #[cfg(test)]
    pub(crate) fn is_working(&self) -> bool {
        self.report.is_working()
    }

    /// Returns whether there was anything to clear.
    pub(crate) fn clear(&mut self) -> bool {
        self.revision += 1;
        !std::mem::take(&mut self.picks).is_empty()
    }

    /// Follows the pointer, which is over `under`: a hit and the model that it is in.
    pub(crate) fn point_at(
        &mut self,
        lens: &Lens,
        pointer: Option<Pos2>,
        under: Option<(Hit, &PlacedScene)>,
        clicked: bool,
    ) {
        let wanted = pointer.filter(|_| self.filter != Filter::Body);
        self.aim = wanted.and_then(|pointer| self.aimer.aim(lens, pointer, under, self.filter));
        if !clicked {
            return;
        }
        let body = under.filter(|(hit, _)| self.filter == Filter::Body && hit.kind != HitKind::Point).map(
            |(hit, model)| {
                let subject = Subject::Body { chosen: Chosen::BodyOf(spot_of(&hit)), model: model.clone() };
                Pick { subject, anchor: hit.point, outline: Vec::new() }
            },
        );
        match body.or_else(|| self.aim.as_ref().map(Aim::pick)) {
            Some(pick) => self.add(pick),
            None => drop(self.clear()),
        }
    }

    /// Two things are measured against each other, a body alone.
    fn add(&mut self, pick: Pick) {
        let is_body = |pick: &Pick| matches!(pick.subject, Subject::Body { .. });
        if self.picks.len() > 1 || is_body(&pick) || self.picks.iter().any(is_body) {
            self.picks.clear();
        }
        self.picks.push(pick);
        self.revision += 1;
    }

    /// Measures the selection if there is one, and otherwise all that shows.
    fn add_whole(&mut self, world: &World) {
        let Some(member) = world.members.first() else { return };
        let (model, marks) = (&member.model, &member.marks);
        let wanted = if marks.selected.is_empty() { Marks::shows } else { Marks::selects };
        let spots = model
            .spots()
            .filter(|&spot| wanted(marks, &model.scene, spot.instance, model.item(spot)))
            .collect();
        let subject = Subject::Body { model: model.clone(), chosen: Chosen::Spots(spots) };
        self.add(Pick { subject, anchor: DVec3::NAN, outline: Vec::new() });
    }

    pub(crate) fn update(&mut self, ctx: &Context, world: &World) {
        let documents = world.members.iter().map(|member| &member.model.document);
        if !documents.clone().map(Arc::as_ptr).eq(self.documents.iter().map(Arc::as_ptr)) {
            (self.documents, self.aimer) = (documents.cloned().collect(), Aimer::default());
            self.clear();
        }
        if self.picks.is_empty() {
            return self.report.clear();
        }
        self.report.request(ctx, self.revision, || {
            let subjects: Vec<Subject> = self.picks.iter().map(|pick| pick.subject.clone()).collect();
            move |progress: &_| measure::report(&subjects, progress)
        });
    }
}
