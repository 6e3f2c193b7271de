//! The picture of a model or a sheet, with its navigation and tools.
//!
//! A frame takes in the content, carries out commands, hands the layers to the renderer, follows the pointer,
//! draws the tools on top, and last asks for the picture, which is drawn again only if it would differ.

mod canvas;
mod command;
mod cube;
mod hud;
mod lasso;
mod menus;
mod navigation;
mod net;
mod perform;
mod pointer;
mod smoothing;
#[cfg(test)]
mod tests;

use eframe::egui::emath::GuiRounding;
use eframe::egui::{Color32, Painter, Rect, Response, Role, Sense, Shape, Ui, UiBuilder, WidgetInfo, vec2};
use eframe::egui_wgpu::RenderState;
use glam::{DQuat, DVec3};

use super::tools::analysis::Analysis;
use super::tools::measuring::Measuring;
use super::tools::section::Sectioning;
use super::view::card;
use super::view::content::{Content, Event, Output};
use super::view::lens::{self, Lens};
use super::view::settings::ViewSettings;
use super::view::units::Units;
use super::view::world::World;
use super::widgets::{self, Icon};
use crate::iges::EntityId;
use crate::measure::Patch;
use crate::render;
use crate::render::{Camera, Frame, Hover, Layer, Look, Marks, Picture, UpAxis};
use crate::sheet::{Perspective, Projection};
use canvas::Canvas;
pub(super) use canvas::wgpu_options;
pub(super) use command::{Command, SHORTCUTS};
use navigation::Navigator;
pub(super) use net::Net;
use net::PlacedNet;
use smoothing::Smoothing;

#[derive(Default)]
pub(super) struct Viewport {
    canvas: Option<Canvas>,
    /// Why nothing can be drawn, and the world's revision of which that is known.
    failure: Option<(u64, render::Error)>,
    world: World,
    navigator: Navigator,
    /// Where the picture was last put, and how many pixels it has.
    place: Option<(Rect, [u32; 2])>,
    /// The orientation that shows the model face on, if it is flat.
    face_on: Option<DQuat>,
    file_view: Option<EntityId>,
    /// The up axis that the camera was last set for.
    up: Option<UpAxis>,
    commands: Vec<Command>,
    /// A text field or a menu had the keyboard when the last frame ended.
    typing: bool,

    measuring: Option<Measuring>,
    sectioning: Option<Sectioning>,
    analysis: Option<Analysis>,
    smoothing: Smoothing,
    net: Option<Net>,
    /// The net's points, with the entity and the world's revision that they are of.
    placed_net: Option<((EntityId, u64), PlacedNet)>,
    /// The face that was last right-clicked, and where.
    context_face: Option<(Patch, DVec3)>,
}

impl Viewport {
    /// Fills the room that is left in `ui`.
    pub(super) fn ui(
        &mut self,
        ui: &mut Ui,
        gpu: Option<&RenderState>,
        content: Content,
        settings: &mut ViewSettings,
    ) -> Output {
        let rect = ui.available_rect_before_wrap().round_to_pixels(ui.pixels_per_point());
        let response = ui.allocate_rect(rect, Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Viewport"));
        let mut output = Output { response, hovered: None, events: Vec::new() };
        if rect.width() < 1.0 || rect.height() < 1.0 {
            return output;
        }
        let ui = &mut ui.new_child(UiBuilder::new().id_salt("viewport").max_rect(rect));
        ui.shrink_clip_rect(rect);
        let was_resized = self.place.is_none_or(|(before, _)| before.size() != rect.size());
        let size = (rect.size() * ui.pixels_per_point()).round();
        let largest = self.canvas.as_ref().map_or(u32::MAX, Canvas::largest_side);
        self.place = Some((rect, [size.x, size.y].map(|side| (side as u32).clamp(1, largest))));

        if !self.typing && ui.memory(|memory| memory.top_modal_layer().is_none()) {
            self.commands.extend(Command::pressed(ui));
        }
        self.take_in(ui, content, settings, was_resized);
        if let Err(error) = self.draw(ui, gpu, settings, &mut output) {
            self.canvas = None;
            self.navigator.jump_to(self.navigator.goal());
            ui.scope_builder(UiBuilder::new().max_rect(rect.shrink(24.0)), |ui| {
                widgets::error(ui, format!("Nothing can be drawn: {error}."));
            });
            self.failure = Some((self.world.revision, error));
        }
        self.typing = ui.text_edit_focused() || ui.any_popup_open();
        if !self.commands.is_empty() && self.world.own().is_some() {
            ui.request_repaint();
        }
        output
    }

    /// The command is carried out in the next frame that has a scene.
    pub(super) fn queue(&mut self, command: Command) {
        self.commands.push(command);
    }

    /// Whether Escape is for a tool.
    pub(super) fn has_tool(&self) -> bool {
        self.measuring.is_some() || self.sectioning.is_some() || self.analysis.is_some()
    }

    #[cfg(test)]
    pub(super) fn is_working(&self) -> bool {
        self.navigator.is_moving()
            || self.smoothing.is_working()
            || self.analysis.as_ref().is_some_and(Analysis::is_working)
            || self.measuring.as_ref().is_some_and(Measuring::is_working)
            || self.sectioning.as_ref().is_some_and(Sectioning::is_working)
    }

    pub(super) fn set_net(&mut self, net: Option<Net>) {
        self.net = net;
    }

    /// The picture's width and height in pixels.
    pub(super) fn size(&self) -> [u32; 2] {
        self.place.map_or([1, 1], |(_, size)| size)
    }

    /// The present view, with its first section plane.
    pub(super) fn projection(&self) -> Projection {
        let camera = self.navigator.camera;
        let eye = DVec3::Z * camera.height * camera.focal_length;
        let perspective = camera.perspective.then_some(Perspective { eye, plane: 0.0 });
        let projection = Projection { perspective, ..Projection::parallel(camera.view_from_world()) };
        let cut = self.sectioning.as_ref().and_then(|tool| tool.clips(0.0).next());
        cut.map_or(projection, |clip| projection.cut_by((-clip.normal).extend(clip.offset)))
    }

    /// The present view at another size, showing at least as much.
    pub(super) fn picture(&mut self, size: [u32; 2], transparent: bool) -> Result<Picture, render::Error> {
        let (mut camera, aspect) = (self.navigator.camera, f64::from(size[0]) / f64::from(size[1]));
        let widening = (self.lens().aspect() / aspect).max(1.0);
        (camera.height, camera.focal_length) = (camera.height * widening, camera.focal_length / widening);
        let frame = Frame { size, transparent, scale: Picture::line_scale(size), ..self.frame(camera) };
        self.canvas.as_mut().ok_or(render::Error::NoGpu)?.renderer.picture(&frame)
    }

    /// Where a point of the world shows in the window.
    #[cfg(test)]
    pub(super) fn position_of(&self, point: DVec3) -> Option<eframe::egui::Pos2> {
        self.lens().position(point)
    }

    fn lens(&self) -> Lens {
        let rect =
            self.place.map_or(Rect::from_min_size(Default::default(), vec2(1.0, 1.0)), |(rect, _)| rect);
        Lens { camera: self.navigator.camera, rect }
    }

    fn frame(&self, camera: Camera) -> Frame {
        let size = self.size();
        let cuts = self.sectioning.iter().flat_map(|tool| tool.clips(camera.height / f64::from(size[1])));
        let sides = self.world.view.iter().flat_map(|(_, view)| render::view_clips(&view.projection));
        let scale = size[1] as f32 / self.lens().rect.height();
        Frame {
            scale,
            paper: self.world.paper,
            clips: cuts.chain(sides).collect(),
            ..Frame::new(camera, size)
        }
    }

    fn draw(
        &mut self,
        ui: &mut Ui,
        gpu: Option<&RenderState>,
        settings: &mut ViewSettings,
        output: &mut Output,
    ) -> Result<(), render::Error> {
        if let Some((_, error)) = self.failure.take().filter(|(revision, _)| *revision == self.world.revision)
        {
            return Err(error);
        }
        if self.canvas.is_none() {
            self.canvas = Some(Canvas::new(gpu.ok_or(render::Error::NoGpu)?)?);
        }
        let painter = ui.painter().clone();
        let picture = painter.add(Shape::Noop);
        self.show_layers(Look { dark: ui.visuals().dark_mode, ..settings.look })?;
        let mut hover: Option<Hover> = None;
        if let Some(units) = self.world.own().map(|own| Units::new(settings, own)) {
            hover = self.follow_pointer(ui, settings, output)?;
            self.overlay(ui, &painter, &output.response, settings, &units);
            output.events.extend(self.panels(ui, settings, &units));
        }
        let (frame, rect) = (Frame { hover, ..self.frame(self.navigator.camera) }, self.lens().rect);
        if let Some(canvas) = &mut self.canvas {
            let hurried = self.navigator.is_moving() && canvas.renderer.is_heavy();
            painter.set(picture, canvas.picture(&Frame { hurried, ..frame }, rect));
        }
        Ok(())
    }

    fn show_layers(&mut self, mut look: Look) -> Result<(), render::Error> {
        let Self { world, smoothing, sectioning, analysis, canvas: Some(canvas), .. } = self else {
            return Ok(());
        };
        let types: Vec<_> = (world.members.iter().map(|member| &member.model.document))
            .map(|document| move |id| if document.contains(id) { document.entry(id).kind } else { 0 })
            .collect();
        let mut layers: Vec<Layer> = (world.members.iter().zip(&types))
            .map(|(member, type_of)| Layer {
                scale: member.model.scale,
                tint: member.tint,
                type_of,
                ..Layer::new(&member.model.scene, &member.marks)
            })
            .collect();
        if let Some((layer, own)) = layers.first_mut().zip(world.own()) {
            layer.scene = smoothing.scene(own, world.revision);
        }
        let nothing = Marks { isolated: Some(Default::default()), ..Marks::default() };
        if let Some(analysed) = analysis.as_ref().and_then(Analysis::scene).filter(|_| !layers.is_empty()) {
            layers[1..].iter_mut().for_each(|overlaid| overlaid.marks = &nothing);
            layers[0].scene = analysed;
            look.colouring = if analysed.legend.is_some() { render::Colouring::File } else { look.colouring };
        }
        let unmarked = Marks::default();
        let caps = sectioning.as_ref().and_then(Sectioning::caps);
        layers.extend(caps.map(|caps| Layer { is_cap: true, ..Layer::new(&caps.scene, &unmarked) }));
        // A sheet has no faces, and the modes would only change what can be picked.
        let look = if world.paper.is_some() {
            Look { colouring: look.colouring, dark: look.dark, ..Look::default() }
        } else {
            look
        };
        canvas.show(&layers, &look)
    }

    /// All that is drawn on the picture itself.
    fn overlay(
        &mut self,
        ui: &Ui,
        painter: &Painter,
        response: &Response,
        settings: &ViewSettings,
        units: &Units,
    ) {
        let lens = self.lens();
        if let Some((_, placed)) = &self.placed_net {
            let hovered = response.hover_pos().and_then(|pointer| placed.point_at(&lens, pointer));
            placed.paint(ui, painter, &lens, self.net.and_then(|net| net.point), hovered);
        }
        match (&self.measuring, &mut self.sectioning) {
            (Some(measuring), _) => measuring.paint(ui, painter, &lens, units),
            (None, Some(sectioning)) => {
                sectioning.handle(ui, painter, &lens, &self.world.shown, units, settings.up)
            }
            (None, None) => {}
        }
        if let Some(pivot) = self.navigator.pivot().and_then(|pivot| lens.position(pivot)) {
            painter.circle(pivot, 3.5, lens::colour(render::HOVER), (1.2, Color32::WHITE));
        }
        if let Some(lasso) = self.navigator.lasso() {
            lasso.paint(painter);
        }
        hud::scale_bar(ui, painter, &lens, units);
        let categories = self.canvas.as_ref().map_or(&[][..], |canvas| canvas.renderer.categories());
        let map = self.analysis.as_ref().and_then(|tool| tool.key(units));
        hud::key(ui, painter, &lens, &self.world, settings.look.colouring, categories, map.as_ref());
        if self.world.paper.is_none() {
            hud::axes(painter, &lens);
            self.commands.extend(cube::show(ui, &lens, settings.up));
        }
    }

    fn panels(&mut self, ui: &mut Ui, settings: &mut ViewSettings, units: &Units) -> Option<Event> {
        let (lens, mut event) = (self.lens(), None);
        let mut room = lens.rect.shrink(card::GAP);
        room.min.y = self.toolbar(ui, room, settings).max.y + card::GAP;
        let world = &self.world;
        self.sectioning.take_if(|tool| {
            card::show(ui, &mut room, Icon::Slice, "Section", |ui| {
                event = tool.panel(ui, world, &lens, units, settings.up)
            })
        });
        self.analysis.take_if(|tool| {
            card::show(ui, &mut room, Icon::Thermometer, "Analyse", |ui| tool.panel(ui, &lens, units))
        });
        self.measuring.take_if(|tool| {
            card::show(ui, &mut room, Icon::Ruler, "Measure", |ui| tool.panel(ui, world, settings, units))
        });
        event
    }
}
