//! What is under the pointer.
//!
//! The id buffer is drawn when first asked for and kept until the picture changes, so a moving pointer costs
//! only the copy of a few pixels.

use glam::{DVec2, DVec3, IVec2};

use super::frame::Tile;
use super::passes::{DEPTH_FORMAT, ID_FORMAT, Pass};
use super::renderer::{FACES, INK, IdBuffer, LINES};
use super::{DisplayMode, Error, Frame, Renderer};

/// How many points from the pointer a line or point may be.
const REACH: i32 = 6;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Hit {
    pub(crate) layer: usize,
    pub(crate) instance: usize,
    /// An index into the instance's part.
    pub(crate) item: usize,
    pub(crate) kind: HitKind,
    /// In the world, on the display mesh, to within a pixel.
    pub(crate) point: DVec3,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum HitKind {
    Face,
    /// An edge of the item's mesh.
    Edge,
    Curve,
    Point,
}

impl Renderer {
    /// The best hit near `position`, which is in points from the top left.
    ///
    /// Points come before curves and curves before faces; `prefer_edges` puts a face's edges before it too.
    pub(crate) fn pick(
        &mut self,
        frame: &Frame,
        position: DVec2,
        prefer_edges: bool,
    ) -> Result<Option<Hit>, Error> {
        let centre = position.floor().as_ivec2();
        let hits = self.read_hits(frame, centre - REACH, centre + REACH + 1)?;
        let cost = |(pixel, hit): &(IVec2, Hit)| {
            let distance = pixel.distance_squared(centre);
            let rank = match hit.kind {
                HitKind::Point => 0,
                HitKind::Curve => 1,
                HitKind::Edge if prefer_edges => 1,
                HitKind::Edge | HitKind::Face => 2,
            };
            (rank, distance)
        };
        let near = hits.into_iter().filter(|(pixel, _)| pixel.distance_squared(centre) <= REACH * REACH);
        Ok(near.min_by_key(cost).map(|(_, hit)| hit))
    }

    /// What shows in a rectangle given in points. An item may come more than once.
    pub(crate) fn pick_all(&mut self, frame: &Frame, min: DVec2, max: DVec2) -> Result<Vec<Hit>, Error> {
        let mut hits = self.read_hits(frame, min.floor().as_ivec2(), max.ceil().as_ivec2())?;
        hits.dedup_by_key(|(_, hit)| (hit.layer, hit.instance, hit.item));
        Ok(hits.into_iter().map(|(_, hit)| hit).collect())
    }

    fn read_hits(&mut self, frame: &Frame, min: IVec2, max: IVec2) -> Result<Vec<(IVec2, Hit)>, Error> {
        // One id for each point is as fine as a pointer.
        let size = frame.size.map(|pixels| ((pixels as f32 / frame.scale).round() as u32).max(1));
        let frame = Frame { size, scale: 1.0, hover: None, ..frame.clone() };
        let (min, max) = (min.max(IVec2::ZERO), max.min(IVec2::from_array(size.map(|side| side as i32))));
        if min.cmpge(max).any() {
            return Ok(Vec::new());
        }
        let ids = self.draw_ids(&frame);
        let bytes = self.gpu.read(&ids, min.as_uvec2().to_array(), (max - min).as_uvec2().to_array())?;
        let width = max.x - min.x;
        let hits = (0..).zip(bytes.chunks_exact(16)).filter_map(|(index, texel)| {
            let [source, instance, item, depth]: [u32; 4] = bytemuck::pod_read_unaligned(texel);
            // The low bits mirror the `_HIT` constants of the shaders.
            let kind = match source & 7 {
                1 => HitKind::Face,
                2 => HitKind::Edge,
                3 => HitKind::Curve,
                4 => HitKind::Point,
                _ => return None,
            };
            let pixel = min + IVec2::new(index % width, index / width);
            let depth = f64::from(f32::from_bits(depth)) * frame.camera.height;
            let point = frame.camera.unproject(frame.screen_point(pixel.as_dvec2() + 0.5), depth);
            let [layer, instance, item] = [source >> 3, instance, item].map(|index| index as usize);
            Some((pixel, Hit { layer, instance, item, kind, point }))
        });
        Ok(hits.collect())
    }

    fn draw_ids(&mut self, frame: &Frame) -> wgpu::TextureView {
        let size = frame.size;
        let mut buffer = self.ids.take().filter(|buffer| buffer.size == size).unwrap_or_else(|| IdBuffer {
            size,
            ids: self.gpu.texture(size, ID_FORMAT, 1, wgpu::TextureUsages::COPY_SRC),
            depth: self.gpu.texture(size, DEPTH_FORMAT, 1, wgpu::TextureUsages::empty()),
            drawn: None,
        });
        if buffer.drawn.as_ref() != Some(frame) {
            let attachment = wgpu::RenderPassColorAttachment {
                view: &buffer.ids,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations::default(),
            };
            // Where faces hide nothing, the lines behind them can be picked too.
            let sees_through = matches!(self.look.mode, DisplayMode::Wireframe | DisplayMode::Xray);
            let lines = if sees_through { Pass::AllLineIds } else { Pass::LineIds };
            let steps = [(Pass::FaceIds, FACES), (Pass::InkIds, INK), (lines, LINES)];
            let commands =
                self.record(frame, Tile { corner: [0, 0], size }, attachment, &buffer.depth, &steps);
            self.gpu.queue.submit([commands]);
            buffer.drawn = Some(frame.clone());
        }
        self.ids.insert(buffer).ids.clone()
    }
}
