//! The picture on the graphics device, drawn again only when it would differ.

use eframe::egui::{Color32, Rect, Shape, TextureId, pos2};
use eframe::egui_wgpu::{RenderState, WgpuConfiguration, WgpuSetup};

use crate::render::{self, Error, Frame, Gpu, Layer, Look, Renderer, Target};

pub(crate) fn wgpu_options() -> WgpuConfiguration {
    let mut options = WgpuConfiguration::default();
    if let WgpuSetup::CreateNew(setup) = &mut options.wgpu_setup {
        setup.device_descriptor = std::sync::Arc::new(render::device_descriptor);
    }
    options
}

pub(super) struct Canvas {
    state: RenderState,
    pub(super) renderer: Renderer,
    target: Option<(Target, TextureId)>,
    drawn: Option<Frame>,
}

impl Canvas {
    pub(super) fn new(state: &RenderState) -> Result<Self, Error> {
        // All viewports share one handle, and so one set of compiled pipelines.
        let shared = &mut state.renderer.write().callback_resources;
        let gpu = match shared.get::<Gpu>() {
            Some(gpu) => gpu.clone(),
            None => Gpu::new(&state.adapter, state.device.clone(), state.queue.clone())?,
        };
        shared.insert(gpu.clone());
        Ok(Self { state: state.clone(), renderer: Renderer::new(gpu), target: None, drawn: None })
    }

    pub(super) fn show(&mut self, layers: &[Layer], look: &Look) -> Result<(), Error> {
        if self.renderer.show(layers, look)? {
            self.drawn = None;
        }
        Ok(())
    }

    /// The most pixels that a picture may have each way.
    pub(super) fn largest_side(&self) -> u32 {
        self.state.device.limits().max_texture_dimension_2d
    }

    /// The picture of `frame`, to fill `rect`.
    pub(super) fn picture(&mut self, frame: &Frame, rect: Rect) -> Shape {
        if self.target.as_ref().is_some_and(|(target, _)| target.size != frame.size) {
            self.free_target();
        }
        let (target, id) = self.target.get_or_insert_with(|| {
            let target = self.renderer.target(frame.size);
            let id = self.state.renderer.write().register_native_texture(
                &self.state.device,
                &target.colour,
                wgpu::FilterMode::Nearest,
            );
            (target, id)
        });
        if self.drawn.as_ref() != Some(frame) {
            self.renderer.draw(frame, target);
            self.drawn = Some(frame.clone());
        }
        Shape::image(*id, rect, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)), Color32::WHITE)
    }

    fn free_target(&mut self) {
        if let Some((_, id)) = self.target.take() {
            self.state.renderer.write().free_texture(&id);
        }
        self.drawn = None;
    }
}

impl Drop for Canvas {
    fn drop(&mut self) {
        self.free_target();
    }
}
