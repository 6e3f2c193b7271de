//! The models in one viewport, in the first one's units.

use std::sync::Arc;

use glam::DVec3;

use super::content::{Content, Picked, Shown};
use crate::geometry::Bounds;
use crate::iges::{EntityId, kind};
use crate::measure::Spot;
use crate::render::{Hit, Hover, Marks};
use crate::scene::{Item, Rgb, Scene};
use crate::sheet::View;
use crate::{measure, render, sheet};

/// The colours of overlaid files.
const TINTS: [Rgb; 5] = [[120, 165, 235], [245, 170, 70], [110, 200, 120], [205, 125, 215], [90, 205, 205]];

#[derive(Default)]
pub(crate) struct World {
    pub(crate) members: Vec<Member>,
    /// The edges of the sheet, if this is one.
    pub(crate) paper: Option<Bounds>,
    /// The file's view that chooses what shows.
    pub(crate) view: Option<(EntityId, View)>,
    pub(crate) complete: bool,
    /// The box round what is not hidden.
    pub(crate) shown: Bounds,
    /// Counts changes to what is shown; selecting is not one.
    pub(crate) revision: u64,
}

pub(crate) struct Member {
    pub(crate) name: String,
    pub(crate) model: measure::PlacedScene,
    pub(crate) marks: Marks,
    pub(crate) tint: Option<Rgb>,
    /// The scene before a view had its say.
    given: Arc<Scene>,
}

impl World {
    /// Takes in this frame's content, seen in the file's view `view`. Returns whether any scene is new.
    pub(crate) fn update(&mut self, content: Content, view: Option<EntityId>) -> bool {
        let (models, paper) = match &content {
            Content::Models(models) => (*models, None),
            Content::Sheet { model, paper } => {
                (std::slice::from_ref(model), Some(render::paper(model.scene, *paper)))
            }
        };
        let is_view = |&id: &EntityId| {
            models
                .first()
                .is_some_and(|own| own.document.contains(id) && own.document.entry(id).kind == kind::VIEW)
        };
        let (view, revision) = (view.filter(is_view), self.revision);
        let is_new = self.members.len() != models.len()
            || self
                .members
                .iter()
                .zip(models)
                .any(|(member, model)| !Arc::ptr_eq(&member.given, model.scene))
            || self.view.as_ref().map(|(id, _)| *id) != view;
        if is_new {
            self.view = view.map(|id| (id, View::read(models[0].document, id)));
            let member = |(index, model): (usize, &Shown)| {
                let seen = view
                    .filter(|_| index == 0)
                    .map(|id| Arc::new(sheet::in_view(model.document, model.scene, id)));
                let scale = model.scene.mm_per_unit / models[0].scene.mm_per_unit;
                Member {
                    name: model.name.into(),
                    model: measure::PlacedScene {
                        document: model.document.clone(),
                        scene: seen.unwrap_or_else(|| model.scene.clone()),
                        scale,
                    },
                    marks: model.marks.clone(),
                    tint: (models.len() > 1).then_some(TINTS[index % TINTS.len()]),
                    given: model.scene.clone(),
                }
            };
            self.members = models.iter().enumerate().map(member).collect();
            self.revision += 1;
        }
        for (member, model) in self.members.iter_mut().zip(models) {
            self.revision += u64::from(!member.marks.shows_as(model.marks));
            member.marks = model.marks.clone();
        }
        if self.revision != revision {
            let hides = self.members.iter().any(|member| !member.marks.shows_as(&Marks::default()));
            let visible =
                hides.then(|| Bounds::of(self.points(Marks::shows))).filter(|bounds| !bounds.is_empty());
            self.shown = visible.unwrap_or_else(|| self.bounds());
        }
        (self.paper, self.complete) = (paper, models.iter().all(|model| model.complete));
        is_new
    }

    pub(crate) fn own(&self) -> Option<&measure::PlacedScene> {
        self.members.first().map(|member| &member.model)
    }

    pub(crate) fn bounds(&self) -> Bounds {
        let scaled = |model: &measure::PlacedScene| Bounds {
            min: model.scene.bounds.min * model.scale,
            max: model.scene.bounds.max * model.scale,
        };
        self.members.iter().map(|member| scaled(&member.model)).fold(Bounds::EMPTY, Bounds::union)
    }

    /// Points that span the items for which `wanted` holds.
    pub(crate) fn points(&self, wanted: fn(&Marks, &Scene, usize, &Item) -> bool) -> Vec<DVec3> {
        let of_member = |Member { model, marks, .. }: &Member| {
            let (points, scale) = (
                render::outline_points(&model.scene, |instance, item| {
                    wanted(marks, &model.scene, instance, item)
                }),
                model.scale,
            );
            points.into_iter().map(move |point| point * scale)
        };
        self.members.iter().flat_map(of_member).collect()
    }

    /// None for a section's cap, whose layer comes after the models'.
    pub(crate) fn picked(&self, hit: &Hit) -> Option<Picked> {
        let model = &self.members.get(hit.layer)?.model;
        let item = model.item(spot_of(hit));
        let instance = outermost_placing(&model.scene, hit.instance);
        Some(Picked { model: hit.layer, entity: item.entity, owner: item.owner, instance })
    }

    /// The run of items that draw the same entity as the one that was hit.
    pub(crate) fn hover(&self, hit: &Hit) -> Option<Hover> {
        let items = self.members.get(hit.layer)?.model.items(hit.instance);
        let is_same = |item: &&Item| item.entity == items[hit.item].entity;
        let before = items[..hit.item].iter().rev().take_while(is_same).count();
        let after = items[hit.item + 1..].iter().take_while(is_same).count();
        Some(Hover { layer: hit.layer, instance: hit.instance, items: hit.item - before..=hit.item + after })
    }
}

pub(crate) fn spot_of(hit: &Hit) -> Spot {
    Spot { instance: hit.instance, item: hit.item }
}

pub(crate) fn outermost_placing(scene: &Scene, instance: usize) -> Option<EntityId> {
    let lineage = std::iter::successors(Some(instance), |&index| scene.instances[index].parent);
    lineage.filter_map(|index| scene.instances[index].entity).last()
}
