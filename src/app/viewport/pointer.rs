//! What the pointer does in the picture: navigating, hovering, clicking and boxing.

use eframe::egui::{CursorIcon, Pos2, Response, Ui};
use glam::{DVec2, DVec3, dvec2};

use super::navigation::{Lasso, Surroundings};
use super::{Viewport, lasso};
use crate::app::tools::measuring::Measuring;
use crate::app::tools::section::Sectioning;
use crate::app::view::content::{Event, Output};
use crate::app::view::settings::ViewSettings;
use crate::app::view::world::spot_of;
use crate::iges::EntityId;
use crate::measure::Patch;
use crate::render::{Error, Frame, Hit, Hover};
use crate::shapes::Shapes;

impl Viewport {
    /// Returns what is to be highlighted.
    pub(super) fn follow_pointer(
        &mut self,
        ui: &Ui,
        settings: &ViewSettings,
        output: &mut Output,
    ) -> Result<Option<Hover>, Error> {
        let Output { response, hovered, events } = output;
        let modifiers = ui.input(|input| input.modifiers);
        if let Some(lasso) = self.navigate(ui, response, settings) {
            events.push(Event::Boxed(self.boxed(lasso)?, modifiers));
        }
        // Picking draws the whole scene again, which a moving camera cannot afford.
        let is_moving = self.navigator.is_moving() || self.navigator.lasso().is_some();
        let was_clicked = response.clicked() || response.secondary_clicked();
        let pointer = if was_clicked {
            response.interact_pointer_pos()
        } else {
            response.hover_pos().filter(|_| !is_moving)
        };
        let wants_face = self.sectioning.as_ref().is_some_and(|tool| tool.wants_face);
        let prefers_edges = !wants_face && self.measuring.as_ref().is_some_and(Measuring::prefers_edges);
        let hit = pointer.map_or(Ok(None), |pointer| self.pick(pointer, prefers_edges))?;
        let mut hover = hit.and_then(|hit| self.world.hover(&hit));
        *hovered = hit.and_then(|hit| self.world.picked(&hit));

        self.analysis.iter_mut().for_each(|tool| tool.point_at(hit));
        let lens = self.lens();
        let members = &self.world.members;
        let face = || {
            let (hit, model) = hit.and_then(|hit| Some((hit, &members.get(hit.layer)?.model)))?;
            let whole = Patch::new(model, spot_of(&hit), &Shapes::new(&model.document))?;
            Some((whole.face_at(hit.point).unwrap_or(whole), hit.point))
        };
        if response.secondary_clicked() {
            self.context_face = face();
            events.push(Event::ContextClicked(*hovered));
        }
        if pointer.is_some() && (wants_face || self.measuring.is_some()) {
            ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
        }
        if let Some(tool) = self.sectioning.as_mut().filter(|_| wants_face) {
            if let Some((patch, point)) = response.clicked().then(face).flatten() {
                tool.lay_on(&patch, point, &lens);
            }
        } else if let Some(tool) = &mut self.measuring {
            let caps = self.sectioning.as_ref().and_then(Sectioning::caps);
            let under =
                hit.and_then(|hit| Some((hit, members.get(hit.layer).map(|member| &member.model).or(caps)?)));
            tool.point_at(&lens, pointer, under, response.clicked());
            hover.take_if(|_| !tool.aims_at_item());
        } else if let Some(index) =
            self.placed_net.as_ref().zip(pointer).and_then(|((_, net), pointer)| net.point_at(&lens, pointer))
        {
            events.extend(response.clicked().then_some(Event::NetPoint(index)));
            hover = None;
        } else if let Some(picked) = hovered.filter(|_| response.double_clicked() && !modifiers.any()) {
            events.push(Event::DoubleClicked(picked));
        } else if response.clicked() {
            events.push(Event::Clicked(*hovered, modifiers));
        }
        Ok(hover)
    }

    fn navigate(&mut self, ui: &Ui, response: &Response, settings: &ViewSettings) -> Option<Lasso> {
        let (rect, camera) = (self.lens().rect, self.navigator.camera);
        let frame = self.frame(camera);
        let faces_flat_model =
            self.face_on.is_some_and(|flat| (flat * DVec3::Z).dot(camera.towards_eye()) > 1.0 - 1e-9);
        let renderer = &mut self.canvas.as_mut()?.renderer;
        // A failing device is reported when the picture is next drawn.
        let point_under = &mut |camera, position: Pos2| {
            let hit =
                renderer.pick(&Frame { camera, ..frame.clone() }, from_corner(position, rect.min), false);
            hit.ok().flatten().map(|hit| hit.point)
        };
        let is_face_on = faces_flat_model || self.world.paper.is_some();
        self.navigator.update(
            ui,
            response,
            settings,
            Surroundings { rect, centre: self.world.shown.centre(), is_face_on, point_under },
        )
    }

    fn pick(&mut self, position: Pos2, prefers_edges: bool) -> Result<Option<Hit>, Error> {
        let (frame, position) =
            (self.frame(self.navigator.camera), from_corner(position, self.lens().rect.min));
        self.canvas.as_mut().map_or(Ok(None), |canvas| canvas.renderer.pick(&frame, position, prefers_edges))
    }

    fn boxed(&mut self, lasso: Lasso) -> Result<Vec<EntityId>, Error> {
        let (lens, frame, rect) = (self.lens(), self.frame(self.navigator.camera), lasso.rect());
        let own = &self.world.members[0];
        match self.canvas.as_mut().filter(|_| lasso.takes_touched()) {
            Some(canvas) => {
                let [min, max] = [rect.min, rect.max].map(|corner| from_corner(corner, lens.rect.min));
                Ok(lasso::touched(own, &canvas.renderer.pick_all(&frame, min, max)?))
            }
            None => Ok(lasso::enclosed(own, &lens, rect)),
        }
    }
}

fn from_corner(position: Pos2, corner: Pos2) -> DVec2 {
    dvec2((position.x - corner.x).into(), (position.y - corner.y).into())
}
