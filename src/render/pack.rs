//! Shapes to the vertices and indices of pages.
//!
//! A page holds batches, and a batch holds shapes of one part that lie near one origin, so that f32 is exact
//! enough for their offsets. A shape too large for a page carries on in the next.

use std::collections::BTreeMap;
use std::f64::consts::SQRT_2;
use std::ops::Range;

use glam::{DVec3, Vec2, Vec3};

use crate::geometry::Bounds;
use crate::mesh::{EdgeKind, Mesh, Polylines};
use crate::scene::{Item, ItemKind, Shape};

/// A quarter of the least that any device lets a shader read from one buffer.
pub(super) const PAGE_BYTES: usize = 32 << 20;
/// The width of the region that shares an origin, in sizes of a typical shape.
const CELL_SHAPES: f64 = 4096.0;
/// Regions grow until a part has no more than this many.
const MAX_CELLS: usize = 32;

/// Mirrors `Vertex` in `lines.wgsl` and `FaceVertex` in `faces.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
pub(super) struct Vertex {
    position: [f32; 3],
    slot: u32,
    /// Octahedral, 16 bits each way.
    normal: u32,
    /// The length along a curve, an analysis result, or the place on a face's grid.
    extra: u32,
}

/// One instance of one batch. Mirrors `Placement` in `common.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
pub(super) struct Placement {
    pub(super) anchor_from_batch: [[f32; 4]; 3],
    pub(super) first_state: u32,
    pub(super) instance: u32,
    pub(super) layer: u32,
}

/// The runs of indices in a batch, in their order. The first three are triangles and the rest segments.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Stream {
    Flat,
    /// Triangles whose normals differ, which a silhouette can cross.
    Curved,
    Ink,
    Edges,
    Curves,
}

/// Mirrors the constants in `lines.wgsl`.
#[derive(Clone, Copy)]
enum SegmentKind {
    SharedEdge,
    OpenEdge,
    Seam,
    Curve,
    Point,
}

const KIND_SHIFT: u32 = 29;
const STREAMS: usize = 5;
const LINE_STREAMS: [Stream; 2] = [Stream::Edges, Stream::Curves];
const UNMAPPED: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct PageData {
    pub(super) vertices: Vec<Vertex>,
    pub(super) indices: Vec<u32>,
    pub(super) batches: Vec<Batch>,
}

pub(super) struct Batch {
    pub(super) part: usize,
    pub(super) origin: DVec3,
    pub(super) slots: Vec<Slot>,
    streams: [Range<u32>; STREAMS],
}

/// One shape in a batch.
pub(super) struct Slot {
    /// Its index in the part; none once the shape has left the scene.
    pub(super) item: Option<u32>,
    /// How much room its faces have between their edges; see [`breadth`].
    pub(super) breadth: f32,
    /// None for lines and points.
    pub(super) mesh: Option<MeshTraits>,
    pub(super) bytes: u32,
    /// Its triangles that are lit, or its single points.
    pub(super) count: u32,
    /// Where its edges and its curves start in their streams.
    lines: [u32; 2],
}

/// What styling needs to know of a mesh. Fetching it from each mesh would be most of that work.
#[derive(Clone, Copy)]
pub(super) struct MeshTraits {
    pub(super) has_triangles: bool,
    pub(super) has_results: bool,
    pub(super) has_grid: bool,
}

impl MeshTraits {
    fn of(shape: &Shape) -> Option<Self> {
        let Shape::Mesh(mesh) = shape else { return None };
        Some(Self {
            has_triangles: !mesh.triangles.is_empty(),
            has_results: !mesh.values.is_empty(),
            has_grid: !mesh.grid.is_empty(),
        })
    }
}

impl Batch {
    /// The indices from the start of one stream to the end of another.
    pub(super) fn indices(&self, first: Stream, last: Stream) -> Range<u32> {
        self.streams[first as usize].start..self.streams[last as usize].end
    }

    /// The indices of the edges, and of the curves, of the slots from `first` to `last`.
    pub(super) fn lines_of(&self, (first, last): (usize, usize)) -> [Range<u32>; 2] {
        [0, 1].map(|which| {
            let stream = &self.streams[LINE_STREAMS[which] as usize];
            let start = |slot: usize| {
                self.slots.get(slot).map_or(stream.end, |slot| stream.start + slot.lines[which])
            };
            start(first)..start(last + 1)
        })
    }
}

/// Fills pages and hands each to `deliver`.
pub(super) struct Packer<'a> {
    deliver: &'a mut dyn FnMut(PageData),
    page_bytes: usize,
    page: PageData,
    used: usize,
    // The open batch.
    part: usize,
    origin: DVec3,
    slots: Vec<Slot>,
    streams: [Vec<u32>; STREAMS],
    /// Where each point of the present shape is in the page.
    mapped: Vec<u32>,
}

impl<'a> Packer<'a> {
    pub(super) fn new(page_bytes: usize, deliver: &'a mut dyn FnMut(PageData)) -> Self {
        Self {
            deliver,
            page_bytes,
            page: PageData::default(),
            used: 0,
            part: 0,
            origin: DVec3::ZERO,
            slots: Vec::new(),
            streams: Default::default(),
            mapped: Vec::new(),
        }
    }

    /// Packs the `chosen` ones of a part's `items`.
    pub(super) fn add(&mut self, part: usize, items: &[Item], chosen: &[u32]) {
        let bounds_of = |&item: &u32| Bounds::of(items[item as usize].shape.points().iter().copied());
        let boxes: Vec<Bounds> = chosen.iter().map(bounds_of).collect();
        for cell in cells(&boxes) {
            self.part = part;
            self.origin =
                cell.iter().fold(Bounds::EMPTY, |all, &index| all.with(boxes[index].centre())).centre();
            for index in cell {
                let item = &items[chosen[index] as usize];
                self.slots.push(Slot {
                    item: Some(chosen[index]),
                    breadth: breadth(item, &boxes[index]) as f32,
                    mesh: MeshTraits::of(&item.shape),
                    bytes: 0,
                    count: 0,
                    lines: LINE_STREAMS.map(|stream| self.streams[stream as usize].len() as u32),
                });
                self.mapped.clear();
                self.mapped.resize(item.shape.points().len(), UNMAPPED);
                match &item.shape {
                    Shape::Mesh(mesh) => self.add_mesh(mesh, item.kind == ItemKind::Annotation),
                    Shape::Lines(lines) => self.add_lines(lines),
                    Shape::Points(points) => self.add_points(points),
                }
            }
            self.close_batch();
        }
    }

    pub(super) fn finish(mut self) {
        if !self.page.batches.is_empty() {
            self.close_page();
        }
    }

    fn add_mesh(&mut self, mesh: &Mesh, is_ink: bool) {
        let normal = |index: u32| mesh.normals.get(index as usize).copied().unwrap_or(Vec3::Z);
        let attributes = |index: u32| {
            let grid =
                || mesh.grid.get(index as usize).map_or(0, |&[u, v]| u32::from(u) | u32::from(v) << 16);
            let extra = mesh.values.get(index as usize).map_or_else(grid, |value| value.to_bits());
            (mesh.positions[index as usize], octahedral(normal(index)), extra)
        };
        for &[a, b, c] in &mesh.triangles {
            let is_flat = normal(a).abs_diff_eq(normal(b), 1e-4) && normal(a).abs_diff_eq(normal(c), 1e-4);
            let stream = match (is_ink, is_flat) {
                (true, _) => Stream::Ink,
                (false, true) => Stream::Flat,
                (false, false) => Stream::Curved,
            };
            self.add_primitive(stream, [a, b, c], 0, attributes);
        }
        for edge in mesh.edges.iter().filter(|_| !is_ink) {
            let kind = match edge.kind {
                EdgeKind::Shared => SegmentKind::SharedEdge,
                EdgeKind::Open => SegmentKind::OpenEdge,
                EdgeKind::Seam => SegmentKind::Seam,
            };
            for pair in edge.vertices.windows(2) {
                self.add_primitive(Stream::Edges, [pair[0], pair[1]], kind as u32, attributes);
            }
        }
    }

    fn add_lines(&mut self, lines: &Polylines) {
        let mut first = 0;
        for chain in lines.chains() {
            let mut length = 0.0;
            for (start, pair) in (first..).zip(chain.windows(2)) {
                let lengths = [length, length + pair[0].distance(pair[1])];
                self.add_primitive(Stream::Curves, [start, start + 1], SegmentKind::Curve as u32, |index| {
                    let end = (index - start) as usize;
                    (pair[end], 0, (lengths[end] as f32).to_bits())
                });
                length = lengths[1];
            }
            first += chain.len() as u32;
        }
    }

    fn add_points(&mut self, points: &[DVec3]) {
        for (index, &point) in (0..).zip(points) {
            self.add_primitive(Stream::Curves, [index; 2], SegmentKind::Point as u32, |_| (point, 0, 0));
        }
    }

    /// `attributes` gives a corner's position, packed normal and extra word.
    fn add_primitive<const N: usize>(
        &mut self,
        stream: Stream,
        corners: [u32; N],
        mut kind: u32,
        attributes: impl Fn(u32) -> (DVec3, u32, u32),
    ) {
        if self.used + N * (size_of::<Vertex>() + size_of::<u32>()) > self.page_bytes {
            self.carry_on_in_new_page();
        }
        let slot = self.slots.len() - 1;
        let is_counted = matches!(stream, Stream::Flat | Stream::Curved) || kind == SegmentKind::Point as u32;
        self.slots[slot].count += u32::from(is_counted);
        let mut bytes = N * size_of::<u32>();
        for corner in corners {
            let mapped = &mut self.mapped[corner as usize];
            if *mapped == UNMAPPED {
                *mapped = self.page.vertices.len() as u32;
                let (position, normal, extra) = attributes(corner);
                let position = (position - self.origin).as_vec3().to_array();
                self.page.vertices.push(Vertex { position, slot: slot as u32, normal, extra });
                bytes += size_of::<Vertex>();
            }
            self.streams[stream as usize].push(*mapped | std::mem::take(&mut kind) << KIND_SHIFT);
        }
        self.slots[slot].bytes += bytes as u32;
        self.used += bytes;
    }

    fn carry_on_in_new_page(&mut self) {
        let rest = self.slots.last().map(|slot| Slot { bytes: 0, count: 0, lines: [0; 2], ..*slot });
        self.close_batch();
        self.close_page();
        self.slots.extend(rest);
        self.mapped.fill(UNMAPPED);
    }

    fn close_batch(&mut self) {
        let indices = &mut self.page.indices;
        let streams = std::array::from_fn(|stream| {
            // Shaders find a primitive by dividing its vertex index, so runs start on whole primitives.
            if stream == Stream::Flat as usize || stream == Stream::Edges as usize {
                indices.resize(indices.len().next_multiple_of(6), 0);
            }
            let start = indices.len() as u32;
            indices.append(&mut self.streams[stream]);
            start..indices.len() as u32
        });
        let slots = std::mem::take(&mut self.slots);
        self.page.batches.push(Batch { part: self.part, origin: self.origin, slots, streams });
    }

    fn close_page(&mut self) {
        (self.deliver)(std::mem::take(&mut self.page));
        self.used = 0;
    }
}

/// The diagonal of the square that has as much area for each length of edge. A strip is narrow however long it is.
fn breadth(item: &Item, bounds: &Bounds) -> f64 {
    let Shape::Mesh(mesh) = &item.shape else { return 0.0 };
    let drawn = mesh
        .edges
        .iter()
        .filter(|edge| edge.kind != EdgeKind::Seam)
        .flat_map(|edge| edge.vertices.windows(2));
    let length: f64 =
        drawn.map(|ends| mesh.positions[ends[0] as usize].distance(mesh.positions[ends[1] as usize])).sum();
    if mesh.triangles.is_empty() || length == 0.0 {
        return bounds.diagonal();
    }
    (4.0 * SQRT_2 * mesh.area() / length).min(bounds.diagonal())
}

/// Groups boxes, by index, into regions small enough to share an origin. Most parts are one region.
fn cells(boxes: &[Bounds]) -> Vec<Vec<usize>> {
    let mut sizes: Vec<f64> = boxes.iter().map(Bounds::diagonal).filter(|&size| size > 0.0).collect();
    let all = boxes.iter().fold(Bounds::EMPTY, |all, bounds| all.with(bounds.centre()));
    let middle = sizes.len() / 2;
    let typical =
        if sizes.is_empty() { 0.0 } else { *sizes.select_nth_unstable_by(middle, f64::total_cmp).1 };
    let mut width = (typical * CELL_SHAPES).max(all.diagonal() / CELL_SHAPES);
    while width < all.diagonal() {
        let mut cells = BTreeMap::<[i64; 3], Vec<usize>>::new();
        for (index, bounds) in boxes.iter().enumerate() {
            let cell = ((bounds.centre() - boxes[0].centre()) / width).round().as_i64vec3();
            cells.entry(cell.to_array()).or_default().push(index);
            if cells.len() > MAX_CELLS {
                break;
            }
        }
        if cells.len() <= MAX_CELLS {
            return cells.into_values().collect();
        }
        width *= 8.0;
    }
    if boxes.is_empty() { Vec::new() } else { vec![(0..boxes.len()).collect()] }
}

fn octahedral(normal: Vec3) -> u32 {
    let n = normal / normal.abs().element_sum();
    let folded =
        if n.z < 0.0 { (1.0 - Vec2::new(n.y, n.x).abs()) * n.truncate().signum() } else { n.truncate() };
    let [x, y] = folded.to_array().map(|value| u32::from((value * 32767.0).round() as i16 as u16));
    x | y << 16
}
