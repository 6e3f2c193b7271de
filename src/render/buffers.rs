//! A layer's buffers on the device.

use std::ops::Range;
use std::sync::Arc;

use glam::{DAffine3, DMat4, DVec3};

use super::pack::{Batch, Placement, Slot, Stream};
use super::pages::Pages;
use super::passes::Pass;

use super::states::{Rows, State, Stylist, Variants};
use super::{Error, Gpu, Hover, Layer, Look, Marks};

use crate::scene::{Rgb, Scene};

/// The work done since the renderer was made.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Counters {
    pub(crate) geometry_bytes: usize,
    pub(crate) state_bytes: usize,
    pub(crate) draw_calls: usize,
}

/// All that the states depend on besides the scene.
#[derive(PartialEq)]
struct Styling {
    marks: Marks,
    scale: f64,
    tint: Option<Rgb>,
    is_cap: bool,
    look: Look,
    categories: Vec<i32>,
}

pub(super) struct LayerBuffers {
    pub(super) scene: Arc<Scene>,
    pub(super) scale: f64,
    pages: Pages,
    styling: Option<Styling>,
    variants: Vec<Variants>,
    /// For each batch.
    rows: Vec<Rows>,
    states: Vec<State>,
    state_buffer: wgpu::Buffer,
    state_bindings: wgpu::BindGroup,
    placement_buffer: wgpu::Buffer,
    /// The point that the uploaded placements are relative to; none if they are stale.
    anchor: Option<DVec3>,
    /// For each batch.
    placements: Vec<Range<u32>>,
}

impl LayerBuffers {
    pub(super) fn new(gpu: &Gpu, scene: &Arc<Scene>) -> Self {
        let state_buffer = gpu.buffer("states", 0, wgpu::BufferUsages::STORAGE);
        Self {
            scene: Arc::clone(scene),
            scale: 1.0,
            pages: Pages::default(),
            styling: None,
            variants: Vec::new(),
            rows: Vec::new(),
            states: Vec::new(),
            state_bindings: gpu.bind(&gpu.bindings.states, &[&state_buffer]),
            state_buffer,
            placement_buffer: gpu.buffer("placements", 0, wgpu::BufferUsages::VERTEX),
            anchor: None,
            placements: Vec::new(),
        }
    }

    /// Uploads the shapes of `scene` that are not on the device yet, and returns how many bytes that was.
    pub(super) fn hold(&mut self, gpu: &Gpu, scene: &Arc<Scene>, page_bytes: usize) -> usize {
        if self.pages.holds(scene) {
            return 0;
        }
        let uploaded = self.pages.update(gpu, scene, page_bytes);
        (self.styling, self.anchor) = (None, None);
        // Letting go of a large scene touches every shape in it, which would hold up the frame.
        let old = std::mem::replace(&mut self.scene, Arc::clone(scene));
        rayon::spawn(move || drop(old));
        uploaded
    }

    /// The lit triangles of all instances, and the single points of all parts.
    pub(super) fn triangles_and_points(&self) -> (usize, usize) {
        let mut copies = vec![0; self.scene.parts.len()];
        self.scene.instances.iter().for_each(|instance| copies[instance.part] += 1);
        let (mut triangles, mut points) = (0, 0);
        for batch in self.pages.batches() {
            for slot in batch.slots.iter().filter(|slot| slot.item.is_some()) {
                match slot.mesh {
                    Some(_) => triangles += slot.count as usize * copies[batch.part],
                    None => points += slot.count as usize,
                }
            }
        }
        (triangles, points)
    }

    /// Uploads the looks that differ from last time, and says whether anything may have changed.
    pub(super) fn style(
        &mut self,
        gpu: &Gpu,
        stylist: &Stylist,
        counters: &mut Counters,
    ) -> Result<bool, Error> {
        let Layer { marks, scale, tint, is_cap, .. } = *stylist.layer;
        let (look, categories) = (*stylist.look, stylist.categories.to_vec());
        let styling = Styling { marks: marks.clone(), scale, tint, is_cap, look, categories };
        if self.styling.replace(styling) == self.styling {
            return Ok(false);
        }

        let limits = gpu.device.limits();
        let batches: Vec<&Batch> = self.pages.batches().collect();
        let variants = stylist.variants();
        let instances_of = |batch: &&Batch| variants.get(batch.part).map_or(0, |part| part.instances.len());
        let count = batches.iter().map(instances_of).sum();
        let limit = limits.max_buffer_size as usize / size_of::<Placement>();
        if count > limit {
            return Err(Error::TooLarge { what: "instances", count, limit });
        }
        let limit = limits.max_buffer_size.min(limits.max_storage_buffer_binding_size) as usize;
        let (states, rows) = stylist.states(&batches, &variants, limit / size_of::<State>())?;
        if variants != self.variants || scale != self.scale {
            self.anchor = None;
        }
        (self.variants, self.rows, self.scale) = (variants, rows, scale);
        counters.state_bytes += self.write_states(gpu, states, limit);
        Ok(true)
    }

    /// Writes the span of rows that changed, and returns its size.
    fn write_states(&mut self, gpu: &Gpu, states: Vec<State>, limit: usize) -> usize {
        let size = size_of_val(states.as_slice());
        if size as u64 > self.state_buffer.size() {
            // With room to spare, the rows that an edit adds are all that it writes.
            let roomy = (size + size / 8).next_multiple_of(size_of::<State>()).min(limit);
            self.state_buffer = gpu.buffer("states", roomy, wgpu::BufferUsages::STORAGE);
            self.state_bindings = gpu.bind(&gpu.bindings.states, &[&self.state_buffer]);
            self.states.clear();
        }
        let old = std::mem::replace(&mut self.states, states);
        let differs = |&row: &usize| old.get(row) != self.states.get(row);
        let rows = 0..self.states.len();
        let Some((first, last)) = rows.clone().find(differs).zip(rows.rev().find(differs)) else { return 0 };
        let bytes = bytemuck::cast_slice(&self.states[first..=last]);
        gpu.queue.write_buffer(&self.state_buffer, (first * size_of::<State>()) as u64, bytes);
        bytes.len()
    }

    /// Composes each instance's matrix in f64, relative to `anchor`, unless that is already done.
    pub(super) fn place(&mut self, gpu: &Gpu, layer: u32, anchor: DVec3) {
        if self.anchor.replace(anchor) == Some(anchor) {
            return;
        }
        let anchor_from_world =
            DAffine3::from_translation(-anchor) * DAffine3::from_scale(DVec3::splat(self.scale));
        let mut placements = Vec::new();
        self.placements.clear();
        for (batch, rows) in self.pages.batches().zip(&self.rows) {
            let start = placements.len() as u32;
            let instances = self.variants.get(batch.part).map_or(&[][..], |part| &part.instances);
            placements.extend(instances.iter().map(|&(instance, variant)| {
                let world_from_part = self.scene.instances[instance as usize].world_from_part;
                let matrix = anchor_from_world * world_from_part * DAffine3::from_translation(batch.origin);
                Placement {
                    anchor_from_batch: [0, 1, 2].map(|row| DMat4::from(matrix).row(row).as_vec4().to_array()),
                    first_state: rows.first + variant * batch.slots.len() as u32,
                    instance,
                    layer,
                }
            }));
            self.placements.push(start..placements.len() as u32);
        }
        let bytes: &[u8] = bytemuck::cast_slice(&placements);
        if bytes.len() as u64 > self.placement_buffer.size() {
            self.placement_buffer = gpu.buffer("placements", bytes.len(), wgpu::BufferUsages::VERTEX);
        }
        gpu.queue.write_buffer(&self.placement_buffer, 0, bytes);
    }

    /// The draws that `pass` makes of this layer, over the streams from `first` to `last`.
    pub(super) fn draws(
        &self,
        pass: Pass,
        (first, last): (Stream, Stream),
        hover: Option<&Hover>,
    ) -> impl Iterator<Item = Draw> {
        let only_highlights = matches!(pass, Pass::Highlights | Pass::HiddenHighlights);
        let batches = self.pages.pages.iter().enumerate();
        let batches = batches.flat_map(|(index, page)| page.batches.iter().map(move |batch| (index, batch)));
        let runs = batches.zip(self.rows.iter().zip(&self.placements)).flat_map(
            move |((page, batch), (rows, placements))| {
                let runs: Vec<Range<u32>> = if only_highlights {
                    let spans = [rows.selected, hover.and_then(|hover| self.hovered_slots(batch, hover))];
                    spans.into_iter().flatten().flat_map(|slots| batch.lines_of(slots)).collect()
                } else if pass == Pass::SelectedFaces && rows.selected.is_none() {
                    Vec::new()
                } else {
                    std::iter::once(batch.indices(first, last)).collect()
                };
                runs.into_iter().map(move |indices| Draw { page, indices, placements: placements.clone() })
            },
        );
        runs.filter(|draw| !draw.indices.is_empty() && !draw.placements.is_empty())
    }

    fn hovered_slots(&self, batch: &Batch, hover: &Hover) -> Option<(usize, usize)> {
        self.scene.instances.get(hover.instance).filter(|instance| instance.part == batch.part)?;
        let is_hovered = |slot: &Slot| slot.item.is_some_and(|item| hover.items.contains(&(item as usize)));
        let first = batch.slots.iter().position(is_hovered)?;
        Some((first, first + batch.slots[first..].iter().skip(1).take_while(|slot| is_hovered(slot)).count()))
    }

    /// Records `draws`, and returns how many there were.
    pub(super) fn record(
        &self,
        recorder: &mut wgpu::RenderPass,
        pass: Pass,
        draws: impl Iterator<Item = Draw>,
    ) -> usize {
        recorder.set_bind_group(1, &self.state_bindings, &[]);
        recorder.set_vertex_buffer(0, self.placement_buffer.slice(..));
        let (mut bound, mut count) = (None, 0);
        for Draw { page, indices, placements } in draws {
            if bound.replace(page) != Some(page) {
                let page = &self.pages.pages[page];
                recorder.set_bind_group(2, &page.bindings, &[]);
                recorder.set_vertex_buffer(1, page.vertices.slice(..));
                recorder.set_index_buffer(page.indices.slice(..), wgpu::IndexFormat::Uint32);
            }
            if pass.draws_faces() {
                recorder.draw_indexed(indices, 0, placements);
            } else {
                // Six vertices for each triangle's silhouette, or for each segment.
                let vertices = if pass == Pass::Silhouettes { 2 } else { 3 };
                recorder.draw(indices.start * vertices..indices.end * vertices, placements);
            }
            count += 1;
        }
        count
    }

    #[cfg(test)]
    pub(super) fn buffer_sizes(&self) -> Vec<u64> {
        self.pages.pages.iter().flat_map(|page| [page.vertices.size(), page.indices.size()]).collect()
    }
}

pub(super) struct Draw {
    page: usize,
    indices: Range<u32>,
    placements: Range<u32>,
}
