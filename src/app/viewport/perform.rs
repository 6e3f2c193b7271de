//! Following the content, and carrying out commands.

use eframe::egui::{Rect, Ui};
use glam::{DQuat, DVec3, dvec2};

use super::net::PlacedNet;
use super::{Command, Viewport};
use crate::app::tools::analysis::Analysis;
use crate::app::tools::measuring::Measuring;
use crate::app::tools::section::Sectioning;
use crate::app::view::card;
use crate::app::view::content::Content;
use crate::app::view::settings::ViewSettings;
use crate::app::view::units::Units;
use crate::geometry::FaceForm;
use crate::render;
use crate::render::{Camera, DisplayMode, Marks, StandardView};

/// How much of its surroundings shows round a selection that is zoomed to.
const SELECTION_MARGIN: f64 = 1.35;

impl Viewport {
    pub(super) fn take_in(
        &mut self,
        ui: &Ui,
        content: Content,
        settings: &mut ViewSettings,
        was_resized: bool,
    ) {
        let (was_settled, members_before) =
            (self.world.complete && !self.world.bounds().is_empty(), self.world.members.len());
        let is_new = self.world.update(content, self.file_view);
        let Some(own) = self.world.own() else { return };

        // A model that is still arriving keeps filling the picture, but an edit moves nothing.
        let is_arriving = is_new && (!was_settled || members_before != self.world.members.len());
        if is_arriving || is_new && self.face_on.is_some() {
            self.face_on = render::flat_orientation(&own.scene).filter(|_| self.world.complete);
        }
        let up_before = self.up.replace(settings.up);
        if !self.navigator.is_chosen && (is_arriving || was_resized) {
            self.navigator.jump_to(self.first_camera(settings));
        }
        if up_before.is_some_and(|up| up != settings.up) && self.face_on.is_none() {
            self.queue(Command::Standard(StandardView::Iso));
        }
        let had_tool = self.has_tool();
        for command in std::mem::take(&mut self.commands) {
            self.perform(ui, command, content, settings);
        }
        if self.has_tool() && !had_tool && !self.navigator.is_chosen && self.lies_under_panel() {
            self.navigator.fly_to(ui, self.fitted(self.navigator.camera));
        }

        let lens = self.lens();
        if let Some(tool) = &mut self.sectioning {
            tool.update(ui.ctx(), &self.world, settings.up);
        }
        if let Some(tool) = &mut self.measuring {
            tool.update(ui.ctx(), &self.world);
        }
        let own = &self.world.members[0];
        // Measurements and cuts are of the parts where they really are.
        self.analysis
            .take_if(|tool| tool.is_exploded() && (self.measuring.is_some() || self.sectioning.is_some()));
        if let Some(tool) = &mut self.analysis {
            tool.update(ui.ctx(), &self.world, &Units::new(settings, &own.model));
        }
        if self.world.complete && !self.navigator.is_moving() {
            self.smoothing.update(ui.ctx(), &own.model, self.world.revision, &lens);
        }
        let wanted =
            self.net.filter(|_| self.world.paper.is_none()).map(|net| (net.entity, self.world.revision));
        if self.placed_net.as_ref().map(|(key, _)| *key) != wanted {
            self.placed_net = wanted.map(|key| (key, PlacedNet::new(own, key.0).unwrap_or_default()));
        }
    }

    fn lies_under_panel(&self) -> bool {
        let lens = self.lens();
        let panel = Rect::from_min_size(lens.rect.min, card::USUAL_REACH);
        self.world
            .points(Marks::shows)
            .into_iter()
            .filter_map(|point| lens.position(point))
            .any(|position| panel.contains(position))
    }

    fn first_camera(&self, settings: &ViewSettings) -> Camera {
        let flat = self.world.paper.map(|_| DQuat::IDENTITY).or(self.face_on);
        let orientation = flat.unwrap_or(StandardView::Iso.orientation(settings.up));
        self.fitted(Camera {
            orientation,
            perspective: settings.perspective && flat.is_none(),
            ..Camera::default()
        })
    }

    /// `camera`, moved to take in all that shows.
    fn fitted(&self, camera: Camera) -> Camera {
        let mut points = self.world.points(Marks::shows);
        if let Some(exploded) =
            self.analysis.as_ref().filter(|tool| tool.is_exploded()).and_then(Analysis::scene)
        {
            let marks = &self.world.members[0].marks;
            points = render::outline_points(exploded, |instance, item| marks.shows(exploded, instance, item));
        }
        points.extend(self.world.paper.iter().flat_map(|paper| paper.corners()));
        if let Some((_, view)) = &self.world.view {
            let own = render::view_camera(&view.projection, &points, self.lens().aspect());
            if own.orientation.dot(camera.orientation).abs() > 1.0 - 1e-9 {
                return own;
            }
        }
        // A tool's panel covers the left of the picture.
        let lens = self.lens();
        let covered = if self.has_tool() { card::USUAL_REACH.x.min(lens.rect.width() * 0.4) } else { 0.0 };
        let covered = f64::from(covered / lens.rect.height());
        let fitted = camera.fitted(points.iter().copied(), lens.aspect() - covered);
        Camera { target: fitted.unproject(dvec2(-covered / 2.0, 0.0), 0.0), ..fitted }
    }

    fn perform(&mut self, ui: &Ui, command: Command, content: Content, settings: &mut ViewSettings) {
        let camera = self.navigator.goal();
        let goal = match command {
            Command::Fit => Some(self.fitted(camera)),
            Command::ZoomToSelection => self.zoomed_to(&self.world.points(Marks::selects), camera),
            Command::ShowGap(gap) => {
                settings.look.open_edges = true;
                self.zoomed_to(&gap.corners(), camera)
            }
            Command::Measure => {
                self.measuring = self.measuring.is_none().then(Measuring::default);
                None
            }
            Command::Escape => {
                self.escape();
                None
            }
            _ if self.world.paper.is_some() => None,
            Command::Standard(view) => {
                Some(self.fitted(Camera { orientation: view.orientation(settings.up), ..camera }))
            }
            Command::LookFrom(direction) => {
                Some(self.fitted(Camera { orientation: settings.up.looking_from(direction), ..camera }))
            }
            Command::FaceOn => self.facing(camera).map(|(target, from)| Camera {
                target,
                orientation: settings.up.looking_from(from),
                ..camera
            }),
            Command::FileView(view) => {
                self.file_view = view;
                self.world.update(content, view);
                let own =
                    self.world.view.as_ref().map(|(_, view)| render::view_camera(&view.projection, &[], 1.0));
                Some(own.map_or_else(|| self.first_camera(settings), |own| self.fitted(own)))
            }
            Command::Perspective => {
                settings.perspective = !camera.perspective;
                self.navigator.jump_to(Camera {
                    perspective: settings.perspective,
                    focal_length: Camera::default().focal_length,
                    ..camera
                });
                None
            }
            Command::NextMode => {
                let later =
                    DisplayMode::ALL.into_iter().skip_while(|&mode| mode != settings.look.mode).nth(1);
                settings.look.mode = later.unwrap_or(DisplayMode::ALL[0]);
                None
            }
            Command::Analyse => {
                self.analysis = self.analysis.is_none().then(|| Analysis::new(&self.world, settings.up));
                None
            }
            Command::Section | Command::SectionHere => {
                self.section(command == Command::SectionHere, settings);
                None
            }
        };
        if let Some(goal) = goal {
            self.navigator.fly_to(ui, goal);
        }
    }

    fn zoomed_to(&self, points: &[DVec3], camera: Camera) -> Option<Camera> {
        let first = *points.first()?;
        if points.iter().all(|&point| point == first) {
            return Some(Camera { target: first, ..camera });
        }
        let fitted = camera.fitted(points.iter().copied(), self.lens().aspect());
        Some(Camera { height: fitted.height * SELECTION_MARGIN, ..fitted })
    }

    /// Where to look, and from which direction, to see the right-clicked face square on or down its axis.
    fn facing(&self, camera: Camera) -> Option<(DVec3, DVec3)> {
        let (patch, point) = self.context_face.as_ref()?;
        let direction = match patch.form() {
            FaceForm::Plane { normal, .. } => normal,
            FaceForm::Cylinder(circle) | FaceForm::Torus { ring: circle, .. } => circle.axis,
            FaceForm::Cone { axis, .. } => axis,
            FaceForm::Sphere { .. } | FaceForm::Other => patch.facet_normal(*point)?,
        };
        Some((*point, direction * direction.dot(camera.towards_eye()).signum()))
    }

    /// Opens or closes the tool, or lays its plane on the right-clicked face.
    fn section(&mut self, on_face: bool, settings: &ViewSettings) {
        let lens = self.lens();
        if self.sectioning.take_if(|_| !on_face).is_some() {
            return;
        }
        let tool =
            self.sectioning.get_or_insert_with(|| Sectioning::new(&self.world.shown, &lens, settings.up));
        if let Some((patch, point)) = self.context_face.as_ref().filter(|_| on_face) {
            tool.lay_on(patch, *point, &lens);
        }
    }

    fn escape(&mut self) {
        match (&mut self.measuring, &mut self.sectioning) {
            (_, Some(tool)) if tool.wants_face => tool.wants_face = false,
            (Some(tool), _) => {
                if !tool.clear() {
                    self.measuring = None;
                }
            }
            (None, Some(_)) => self.sectioning = None,
            (None, None) => self.analysis = None,
        }
    }
}
