//! A scene's geometry on the device.
//!
//! Pages never change. A shape that leaves the scene is only hidden, and new shapes go into a new page; a page
//! is packed afresh when most of it is dead, or when small pages have piled up.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Gpu;
use super::pack::{Batch, Packer, PageData};
use crate::iges::EntityId;
use crate::scene::{Item, ItemKind, Scene, Shape};

/// More pages than this that are under half full are merged.
const MAX_SMALL_PAGES: usize = 8;

pub(super) struct Page {
    pub(super) vertices: wgpu::Buffer,
    pub(super) indices: wgpu::Buffer,
    pub(super) bindings: wgpu::BindGroup,
    pub(super) batches: Vec<Batch>,
}

#[derive(Default)]
pub(super) struct Pages {
    pub(super) pages: Vec<Page>,
    /// Holding the scene keeps its shapes' addresses from being used again.
    scene: Option<Arc<Scene>>,
}

impl Page {
    fn upload(gpu: &Gpu, data: PageData) -> Self {
        let upload = |label, bytes: &[u8], usage| {
            let buffer = gpu.buffer(label, bytes.len(), usage | wgpu::BufferUsages::STORAGE);
            gpu.queue.write_buffer(&buffer, 0, bytes);
            buffer
        };
        let vertices = upload("vertices", bytemuck::cast_slice(&data.vertices), wgpu::BufferUsages::VERTEX);
        let indices = upload("indices", bytemuck::cast_slice(&data.indices), wgpu::BufferUsages::INDEX);
        // Submitting lets the staging memory go before the next page is packed.
        gpu.queue.submit([]);
        let bindings = gpu.bind(&gpu.bindings.page, &[&vertices, &indices]);
        Self { vertices, indices, bindings, batches: data.batches }
    }

    /// The bytes of shapes that are still in the scene, and of all.
    fn bytes(&self) -> (usize, usize) {
        self.batches.iter().flat_map(|batch| &batch.slots).fold((0, 0), |(live, all), slot| {
            (live + slot.item.map_or(0, |_| slot.bytes as usize), all + slot.bytes as usize)
        })
    }
}

impl Pages {
    pub(super) fn holds(&self, scene: &Arc<Scene>) -> bool {
        self.scene.as_ref().is_some_and(|held| Arc::ptr_eq(held, scene))
    }

    pub(super) fn batches(&self) -> impl Iterator<Item = &Batch> {
        self.pages.iter().flat_map(|page| &page.batches)
    }

    /// Makes the pages hold `scene`, and returns how many bytes that uploaded.
    pub(super) fn update(&mut self, gpu: &Gpu, scene: &Arc<Scene>, page_bytes: usize) -> usize {
        if let Some(old) = self.scene.replace(Arc::clone(scene)) {
            self.renumber(&old, scene);
        }
        let missing = self.evict(scene, page_bytes);
        let mut uploaded = 0;
        let mut deliver = |data: PageData| {
            uploaded += size_of_val(data.vertices.as_slice()) + size_of_val(data.indices.as_slice());
            self.pages.push(Page::upload(gpu, data));
        };
        let mut packer = Packer::new(page_bytes, &mut deliver);
        for (index, (part, missing)) in scene.parts.iter().zip(missing).enumerate() {
            let chosen: Vec<u32> =
                (0..).zip(missing).filter_map(|(item, missing)| missing.then_some(item)).collect();
            packer.add(index, &part.items, &chosen);
        }
        packer.finish();
        uploaded
    }

    /// Points every batch and slot at its part and item in the new scene.
    fn renumber(&mut self, old: &Scene, new: &Scene) {
        let new_parts: FxHashMap<_, _> = part_keys(new).zip(0..).collect();
        let moves: Vec<Option<(usize, Vec<Option<u32>>)>> = part_keys(old)
            .zip(&old.parts)
            .map(|(key, part)| {
                new_parts
                    .get(&key)
                    .map(|&index: &usize| (index, new_indices(&part.items, &new.parts[index].items)))
            })
            .collect();
        for page in &mut self.pages {
            for batch in &mut page.batches {
                // A batch whose part has gone keeps its slots, so that its bytes count as dead.
                let moved = moves.get(batch.part).and_then(Option::as_ref);
                batch.part = moved.map_or(usize::MAX, |(part, _)| *part);
                for slot in &mut batch.slots {
                    slot.item = slot.item.zip(moved).and_then(|(item, (_, indices))| indices[item as usize]);
                }
            }
        }
    }

    /// Drops the pages that are not worth keeping, and returns for each part which items are in none.
    fn evict(&mut self, scene: &Scene, page_bytes: usize) -> Vec<Vec<bool>> {
        let sizes: Vec<_> = self.pages.iter().map(Page::bytes).collect();
        let mut small: Vec<usize> =
            sizes.iter().map(|&(_, all)| all).filter(|all| all * 2 < page_bytes).collect();
        small.sort_unstable();
        let merge_up_to = if small.len() > MAX_SMALL_PAGES { small[MAX_SMALL_PAGES / 2] } else { 0 };
        let mut keep = sizes.iter().map(|&(live, all)| live * 2 > all && all > merge_up_to);
        let dropped: Vec<Page> = self.pages.extract_if(.., |_| keep.next() == Some(false)).collect();

        let mut missing: Vec<Vec<bool>> =
            scene.parts.iter().map(|part| vec![true; part.items.len()]).collect();
        for (pages, is_missing) in [(&self.pages, false), (&dropped, true)] {
            for batch in pages.iter().flat_map(|page| &page.batches) {
                for item in batch.slots.iter().filter_map(|slot| slot.item) {
                    missing[batch.part][item as usize] = is_missing;
                }
            }
        }
        // A shape that spanned a dropped page and a kept one is packed again as a whole.
        for batch in self.pages.iter_mut().flat_map(|page| &mut page.batches) {
            for slot in &mut batch.slots {
                slot.item = slot.item.filter(|&item| !missing[batch.part][item as usize]);
            }
        }
        missing
    }
}

/// A name for each part that survives an edit: its definition, and how many earlier parts have the same.
fn part_keys(scene: &Scene) -> impl Iterator<Item = (Option<EntityId>, usize)> {
    let mut seen = FxHashMap::default();
    scene.parts.iter().map(move |part| {
        let count = seen.entry(part.definition).or_insert(0);
        *count += 1;
        (part.definition, *count)
    })
}

/// For each old item, the new item with the very same shape.
fn new_indices(old: &[Item], new: &[Item]) -> Vec<Option<u32>> {
    // What follows an item that has come or gone keeps its distance from the end.
    let pairs = old.iter().rev().zip(new.iter().rev());
    let tail = pairs.take_while(|(a, b)| identity(a) == identity(b)).count();
    let (old, new) = (&old[..old.len() - tail], &new[..new.len() - tail]);
    let stayed =
        |index: usize| old.get(index).zip(new.get(index)).is_some_and(|(a, b)| identity(a) == identity(b));
    let mut moved: FxHashMap<_, _> = (0..new.len())
        .filter(|&index| !stayed(index))
        .map(|index| (identity(&new[index]), index as u32))
        .collect();
    let find = |index| if stayed(index) { Some(index as u32) } else { moved.remove(&identity(&old[index])) };
    (0..old.len()).map(find).chain((new.len() as u32..).take(tail).map(Some)).collect()
}

fn identity(item: &Item) -> (usize, ItemKind) {
    let address = match &item.shape {
        Shape::Mesh(mesh) => Arc::as_ptr(mesh).addr(),
        Shape::Lines(lines) => Arc::as_ptr(lines).addr(),
        Shape::Points(points) => Arc::as_ptr(points).addr(),
    };
    (address, item.kind)
}
