//! Keeps layers on the device and draws them.

use std::sync::Arc;

use glam::DVec3;

use super::buffers::{Counters, LayerBuffers};
use super::frame::{Contents, Tile, Uniforms};
use super::pack::{PAGE_BYTES, Stream};
use super::passes::{COLOUR_FORMAT, DEPTH_FORMAT, Pass, SAMPLES};

use super::states::{self, Stylist};
use super::{DisplayMode, Error, Frame, Gpu, Layer, Look};
use crate::geometry::Bounds;

/// How many picture heights the target may stray from the anchor before f32 would show it.
const ANCHOR_REACH: f64 = 64.0;
/// With more triangles than this, edges and silhouettes would make a moving camera stutter.
const HEAVY: usize = 2_000_000;
const HEAVY_IN_SOFTWARE: usize = 30_000;

pub(super) const FACES: (Stream, Stream) = (Stream::Flat, Stream::Curved);
pub(super) const INK: (Stream, Stream) = (Stream::Ink, Stream::Ink);
pub(super) const LINES: (Stream, Stream) = (Stream::Edges, Stream::Curves);

/// A pass, and the first and last stream that it draws.
pub(super) type Step = (Pass, (Stream, Stream));

pub(crate) struct Renderer {
    pub(super) gpu: Gpu,
    pub(super) layers: Vec<LayerBuffers>,
    pub(super) look: Look,
    pub(super) contents: Contents,
    pub(super) ids: Option<IdBuffer>,
    pub(super) page_bytes: usize,
    categories: Vec<i32>,
    /// Instances are placed relative to this point near the camera, so that moving the camera a little
    /// changes one matrix and not all of them.
    anchor: DVec3,
    uniforms: wgpu::Buffer,
    bindings: wgpu::BindGroup,
    counters: Counters,
}

/// Textures to draw a picture in.
pub(crate) struct Target {
    pub(crate) size: [u32; 2],
    pub(crate) colour: wgpu::TextureView,
    samples: wgpu::TextureView,
    depth: wgpu::TextureView,
}

/// What each pixel shows, for picking.
pub(super) struct IdBuffer {
    pub(super) size: [u32; 2],
    pub(super) ids: wgpu::TextureView,
    pub(super) depth: wgpu::TextureView,
    pub(super) drawn: Option<Frame>,
}

impl Renderer {
    pub(crate) fn new(gpu: Gpu) -> Self {
        let uniforms = gpu.buffer("frame", size_of::<Uniforms>(), wgpu::BufferUsages::UNIFORM);
        Self {
            layers: Vec::new(),
            look: Look::default(),
            contents: Contents::default(),
            ids: None,
            page_bytes: PAGE_BYTES,
            categories: Vec::new(),
            anchor: DVec3::ZERO,
            bindings: gpu.bind(&gpu.bindings.frame, &[&uniforms]),
            uniforms,
            counters: Counters::default(),
            gpu,
        }
    }

    #[cfg(any(test, feature = "benchmarks"))]
    pub(crate) fn counters(&self) -> Counters {
        self.counters
    }

    /// The levels or types that have a colour each, in the order of [`super::category_colour`]'s ranks.
    pub(crate) fn categories(&self) -> &[i32] {
        &self.categories
    }

    /// Sets what is drawn, and says whether that differs from before. It costs little if it does not.
    pub(crate) fn show(&mut self, layers: &[Layer], look: &Look) -> Result<bool, Error> {
        let same = |(held, layer): (&LayerBuffers, &Layer)| {
            Arc::ptr_eq(&held.scene, layer.scene) && held.scale == layer.scale
        };
        let mut changed = self.layers.len() != layers.len() || !self.layers.iter().zip(layers).all(same);
        self.layers.truncate(layers.len());
        for (index, layer) in layers.iter().enumerate() {
            if index == self.layers.len() {
                self.layers.push(LayerBuffers::new(&self.gpu, layer.scene));
            }
            self.counters.geometry_bytes += self.layers[index].hold(&self.gpu, layer.scene, self.page_bytes);
        }
        if changed {
            self.contents = contents(layers, &self.layers);
        }
        if changed || look.colouring != self.look.colouring {
            self.categories = states::categories(layers, look.colouring);
        }
        self.look = *look;
        self.contents.has_see_through = layers.iter().any(|layer| !layer.marks.see_through.is_empty());
        for (index, layer) in layers.iter().enumerate() {
            let stylist = Stylist {
                layer,
                look,
                categories: &self.categories,
                has_faces: self.contents.triangles > 0 && look.mode.is_solid(),
            };
            let updated = self.layers[index].style(&self.gpu, &stylist, &mut self.counters);
            changed |= updated.inspect_err(|_| self.layers.clear())?;
        }
        if let Some(ids) = self.ids.as_mut().filter(|_| changed) {
            ids.drawn = None;
        }
        self.gpu.check().map(|()| changed)
    }

    pub(crate) fn target(&self, size: [u32; 2]) -> Target {
        let readable = wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_SRC;
        Target {
            size,
            colour: self.gpu.texture(size, COLOUR_FORMAT, 1, readable),
            samples: self.gpu.texture(size, COLOUR_FORMAT, SAMPLES, wgpu::TextureUsages::empty()),
            depth: self.gpu.texture(size, DEPTH_FORMAT, SAMPLES, wgpu::TextureUsages::empty()),
        }
    }

    /// Draws `frame` into a target of its size.
    pub(crate) fn draw(&mut self, frame: &Frame, target: &Target) {
        let commands = self.record_tile(frame, target, [0, 0]);
        self.gpu.queue.submit([commands]);
    }

    /// The commands that draw the part of `frame` from `corner` on.
    pub(crate) fn record_tile(
        &mut self,
        frame: &Frame,
        target: &Target,
        corner: [u32; 2],
    ) -> wgpu::CommandBuffer {
        let colour = wgpu::RenderPassColorAttachment {
            view: &target.samples,
            depth_slice: None,
            resolve_target: Some(&target.colour),
            ops: wgpu::Operations {
                load: wgpu::LoadOp::Clear(wgpu::Color::TRANSPARENT),
                store: wgpu::StoreOp::Discard,
            },
        };
        self.record(frame, Tile { corner, size: target.size }, colour, &target.depth, &self.steps(frame))
    }

    /// Whether a hurried frame differs from another.
    pub(crate) fn is_heavy(&self) -> bool {
        self.contents.triangles > if self.gpu.is_software { HEAVY_IN_SOFTWARE } else { HEAVY }
    }

    fn steps(&self, frame: &Frame) -> Vec<Step> {
        let Look { mode, silhouettes, open_edges, .. } = self.look;
        let faces = match mode {
            DisplayMode::Edges | DisplayMode::Shaded => Pass::Opaque,
            DisplayMode::Wireframe => Pass::Isolines,
            DisplayMode::HiddenLine => Pass::Veil,
            DisplayMode::Xray => Pass::Glass,
        };
        let spares_lines = frame.hurried && self.is_heavy();
        let has_edges = mode != DisplayMode::Shaded && !(spares_lines && mode == DisplayMode::Edges);
        let mut steps = vec![(Pass::Backdrop, FACES), (faces, FACES), (Pass::HiddenHighlights, LINES)];
        steps.extend(mode.is_solid().then_some((Pass::SelectedFaces, FACES)));
        steps.push((Pass::Ink, INK));
        if !spares_lines && (silhouettes && has_edges || mode == DisplayMode::HiddenLine) {
            steps.push((Pass::Silhouettes, (Stream::Curved, Stream::Curved)));
        }
        let first_lines = if has_edges || open_edges { Stream::Edges } else { Stream::Curves };
        steps.push((Pass::Lines, (first_lines, Stream::Curves)));
        steps.extend(
            (mode.is_solid() && (self.contents.has_transparency || self.contents.has_see_through))
                .then_some((Pass::Translucent, FACES)),
        );
        steps.push((Pass::Highlights, LINES));
        steps
    }

    pub(super) fn record(
        &mut self,
        frame: &Frame,
        tile: Tile,
        colour: wgpu::RenderPassColorAttachment,
        depth: &wgpu::TextureView,
        steps: &[Step],
    ) -> wgpu::CommandBuffer {
        if frame.camera.target.distance(self.anchor) > frame.camera.height * ANCHOR_REACH {
            self.anchor = frame.camera.target;
        }
        for (index, layer) in (0..).zip(&mut self.layers) {
            layer.place(&self.gpu, index, self.anchor);
        }
        let uniforms = frame.uniforms(&self.look, &self.contents, self.anchor, tile);
        self.gpu.queue.write_buffer(&self.uniforms, 0, bytemuck::bytes_of(&uniforms));

        let mut encoder = self.gpu.device.create_command_encoder(&wgpu::CommandEncoderDescriptor::default());
        let mut recorder = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(colour)],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: depth,
                depth_ops: Some(wgpu::Operations {
                    load: wgpu::LoadOp::Clear(0.0),
                    store: wgpu::StoreOp::Discard,
                }),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        recorder.set_bind_group(0, &self.bindings, &[]);
        for &(pass, streams) in steps {
            if pass == Pass::Backdrop {
                recorder.set_pipeline(&self.gpu.pipeline(pass, false));
                recorder.draw(0..3, 0..1);
                continue;
            }
            for (index, layer) in self.layers.iter().enumerate() {
                let hover = frame.hover.as_ref().filter(|hover| hover.layer == index);
                let mut draws = layer.draws(pass, streams, hover).peekable();
                if draws.peek().is_some() {
                    recorder.set_pipeline(
                        &self.gpu.pipeline(pass, pass.draws_faces() && !frame.clips.is_empty()),
                    );
                    self.counters.draw_calls += layer.record(&mut recorder, pass, draws);
                }
            }
        }
        drop(recorder);
        encoder.finish()
    }
}

fn contents(layers: &[Layer], held: &[LayerBuffers]) -> Contents {
    let mut contents = Contents {
        mm_per_unit: layers.first().map_or(1.0, |layer| layer.scene.mm_per_unit),
        legend: layers.iter().find_map(|layer| layer.scene.legend.clone()),
        ..Contents::default()
    };
    for (Layer { scene, scale, .. }, held) in layers.iter().zip(held) {
        let bounds = Bounds { min: scene.bounds.min * *scale, max: scene.bounds.max * *scale };
        contents.bounds = contents.bounds.union(bounds);
        let (triangles, points) = held.triangles_and_points();
        contents.triangles += triangles;
        contents.points += points;
        let items = scene.parts.iter().flat_map(|part| &part.items).map(|item| &item.style);
        let mut styles = items.chain(scene.instances.iter().map(|instance| &instance.style));
        contents.has_transparency |= styles.any(|style| style.transparency > 0);
        if triangles > 0 {
            contents.chord = contents.chord.max(scene.tolerance.chord * scale);
        }
    }
    contents
}
