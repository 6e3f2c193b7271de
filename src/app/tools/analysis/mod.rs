//! The Analyse tool: colour maps of wall thickness, draft and changes, and the exploded view.

mod panel;
mod study;

use std::sync::Arc;

use eframe::egui::Context;
use glam::DVec3;

use crate::app::background::latest::Latest;
use crate::app::view::units::Units;
use crate::app::view::world::{World, spot_of};
use crate::measure::maps::ColourMap;
use crate::measure::{PlacedScene, compare};
use crate::render::{Hit, UpAxis};
use crate::scene::{Legend, Scene};
use study::{Question, Study};

/// Faces with more draft than this many degrees all have one colour.
const AMPLE_DRAFT: f64 = 10.0;
/// So do walls that are this many times as thick as the median.
const AMPLE_WALL: f64 = 2.0;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Mode {
    Wall,
    Draft,
    Changes,
    Explode,
}

pub(crate) struct Analysis {
    mode: Mode,
    /// The thresholds, in millimetres and degrees.
    least_wall: f64,
    least_draft: f64,
    pull: DVec3,
    align: bool,
    spread: f64,
    /// The scenes that are studied, and a count of their changes.
    scenes: Vec<Arc<Scene>>,
    revision: u64,
    study: Latest<(u64, Question), Study>,
    explosion: Latest<(u64, f64), Arc<Scene>>,
    /// What is drawn in place of the file's own scene.
    shown: Option<Arc<Scene>>,
    /// The map's value under the pointer.
    pointed: Option<f64>,
}

impl Analysis {
    pub(crate) fn new(world: &World, up: UpAxis) -> Self {
        Self {
            mode: if world.members.len() > 1 { Mode::Changes } else { Mode::Wall },
            least_wall: 1.0,
            least_draft: 1.0,
            pull: up.direction(),
            align: false,
            spread: 0.5,
            scenes: Vec::new(),
            revision: 0,
            study: Latest::default(),
            explosion: Latest::default(),
            shown: None,
            pointed: None,
        }
    }

    #[cfg(test)]
    pub(crate) fn is_working(&self) -> bool {
        self.study.is_working() || self.explosion.is_working()
    }

    /// It has the same items in the same places as the file's own scene.
    pub(crate) fn scene(&self) -> Option<&Arc<Scene>> {
        self.shown.as_ref()
    }

    pub(crate) fn is_exploded(&self) -> bool {
        self.mode == Mode::Explode
    }

    fn map(&self) -> Option<&ColourMap> {
        if let Some(Study::Map(map, _)) = self.study.get() { Some(map) } else { None }
    }

    pub(crate) fn point_at(&mut self, hit: Option<Hit>) {
        let own = hit.filter(|hit| hit.layer == 0);
        self.pointed = own.zip(self.map()).and_then(|(hit, map)| map.value_at(spot_of(&hit), hit.point));
    }

    pub(crate) fn update(&mut self, ctx: &Context, world: &World, units: &Units) {
        let scenes = world.members.iter().map(|member| &member.model.scene);
        if !scenes.clone().map(Arc::as_ptr).eq(self.scenes.iter().map(Arc::as_ptr)) {
            (self.scenes, self.revision) = (scenes.cloned().collect(), self.revision + 1);
        }
        let question = match self.mode {
            Mode::Wall => Question::Wall,
            Mode::Draft => Question::Draft(self.pull),
            Mode::Changes => Question::Changes { align: self.align },
            Mode::Explode => Question::Explode,
        };
        let key = (self.revision, question);
        if !self.study.is_for(&key) {
            (self.shown, self.pointed) = (None, None);
            self.explosion.clear();
        }
        if !world.complete {
            return self.study.clear();
        }
        self.study.request(ctx, key, || {
            let models: Vec<PlacedScene> = world.members.iter().map(|member| member.model.clone()).collect();
            move |progress: &_| study::study(&models, question, progress)
        });
        match self.study.get() {
            Some(Study::Map(map, _)) => {
                let legend = Some(self.legend(map, units));
                if self.shown.as_ref().is_none_or(|shown| shown.legend != legend) {
                    self.shown = Some(Arc::new(Scene { legend, ..map.scene.clone() }));
                }
            }
            Some(Study::Explosion(explosion)) => {
                let (explosion, spread) = (explosion.clone(), self.spread);
                self.explosion.request(ctx, (self.revision, spread), || {
                    move |_: &_| Ok(explosion.scene(spread).into())
                });
                self.shown = self.explosion.get().cloned().or(self.shown.take());
            }
            Some(Study::Impossible(_)) | None => {}
        }
    }

    /// In the map's own units. A scale that runs downward ends at a threshold.
    fn legend(&self, map: &ColourMap, units: &Units) -> Legend {
        let (at, mm) = (|share| map.value_at_share(share).unwrap_or(0.0), map.scene.mm_per_unit);
        let symbol = units.unit.symbol();
        let (title, from, to) = match self.mode {
            Mode::Draft => {
                ("Draft, degrees".into(), AMPLE_DRAFT.max(2.0 * self.least_draft), self.least_draft)
            }
            Mode::Changes => {
                let reach = at(1.0).max(-at(0.0)).max(10.0 * compare::USUAL_TOLERANCE_MM / mm);
                (format!("Added, {symbol}"), -reach, reach)
            }
            Mode::Wall | Mode::Explode => {
                let least = self.least_wall / mm;
                (format!("Wall, {symbol}"), (AMPLE_WALL * at(0.5)).min(at(1.0)).max(2.0 * least), least)
            }
        };
        Legend { title, min: from as f32, max: to as f32 }
    }

    /// The legend in the user's unit, if a map shows.
    pub(crate) fn key(&self, units: &Units) -> Option<Legend> {
        let legend = self.shown.as_ref().filter(|_| !self.is_exploded())?.legend.clone()?;
        let factor = if self.mode == Mode::Draft { 1.0 } else { units.per_world as f32 };
        Some(Legend { min: legend.min * factor, max: legend.max * factor, ..legend })
    }
}
