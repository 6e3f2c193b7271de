//! A face's triangulation while it is being built: the boundary first, then a grid inside it.

use glam::{DVec2, DVec3, I64Vec2, dvec2};

use super::border::Border;
use super::density::Density;
use crate::brep::Support;
use crate::mesh::cdt::{Cdt, EXTENT, FRAME, Site, coarse_to_fine};

/// Grid nodes nearer to the boundary than this many cells would only make slivers.
const CLEARANCE: f64 = 0.3;
/// How many crossings make a boundary too tangled to be worth filling.
const MAX_CROSSINGS: usize = 20_000;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Vertex {
    pub(super) uv: DVec2,
    /// Its place counted in the cells that the chord tolerance needs.
    pub(super) cells: DVec2,
    /// Where a neighbouring face needs it to be, if it is on the boundary.
    pub(super) shared: Option<DVec3>,
    /// The surface's own point and normal, once settled.
    pub(super) point: DVec3,
    pub(super) normal: DVec3,
    /// The axis whose pole it lies on.
    pub(super) pole: Option<u8>,
}

pub(super) struct Patch<'d> {
    pub(super) cdt: Cdt,
    /// One for each vertex of the triangulation.
    pub(super) vertices: Vec<Vertex>,
    /// The vertex of each point of the border.
    pub(super) border_vertices: Vec<u32>,
    /// Whether the triangles' boundary is exactly the border.
    pub(super) faithful: bool,
    pub(super) crossed: Vec<usize>,
    pub(super) frame: Frame<'d>,
}

/// Maps parameters to the triangulation's integers and heights.
#[derive(Clone, Copy)]
pub(super) struct Frame<'d> {
    density: &'d Density,
    low: DVec2,
    scale: DVec2,
}

impl Vertex {
    pub(super) fn settle(&mut self, support: &Support) {
        (self.point, self.normal) = support.chart.point_and_normal(self.uv);
    }

    pub(super) fn position(&self) -> DVec3 {
        self.shared.unwrap_or(self.point)
    }
}

impl Frame<'_> {
    fn snap(&self, uv: DVec2) -> I64Vec2 {
        ((uv - self.low) * self.scale + 0.5).as_i64vec2().clamp(I64Vec2::ZERO, I64Vec2::splat(EXTENT))
    }

    fn parameters(&self, at: I64Vec2) -> DVec2 {
        self.low + at.as_dvec2() / self.scale
    }

    /// The height is that of the snapped place, or rounding would make the lift less than convex.
    fn site(&self, at: I64Vec2) -> (Site, DVec2) {
        let (height, cells) = self.density.lift(self.parameters(at));
        (Site { at, height }, cells)
    }
}

impl<'d> Patch<'d> {
    /// None if the boundary is too tangled.
    pub(super) fn new(border: &Border, density: &'d Density) -> Option<Self> {
        let [low, high] = [0, 1].map(|end| dvec2(density.axes[0].range[end], density.axes[1].range[end]));
        let frame = Frame { density, low, scale: EXTENT as f64 / (high - low) };
        let capacity = border.points.len() + density.node_count();
        let mut vertices = Vec::with_capacity(capacity + FRAME.len());
        vertices.resize(FRAME.len(), Vertex::default());
        let cdt = Cdt::new(FRAME.map(|at| frame.site(at).0.height), capacity);
        let border_vertices = vec![0; border.points.len()];
        let mut patch = Self { cdt, vertices, border_vertices, faithful: true, crossed: Vec::new(), frame };

        for (n, near) in coarse_to_fine(border.points.len()) {
            let (uv, point) = border.points[n];
            let (site, cells) = frame.site(frame.snap(uv));
            let vertex = patch.cdt.insert(site, patch.cdt.locate(site.at, patch.border_vertices[near]));
            match patch.vertices.get(vertex as usize) {
                Some(earlier) => patch.faithful &= earlier.shared == Some(point),
                None => patch.vertices.push(Vertex { uv, cells, shared: Some(point), ..Vertex::default() }),
            }
            patch.border_vertices[n] = vertex;
        }
        patch.add_walls(border)?;
        patch.cdt.finish_boundary();
        Some(patch)
    }

    fn add_walls(&mut self, border: &Border) -> Option<()> {
        let (vertices, frame, first_new) =
            (&mut self.vertices, self.frame, self.border_vertices.len() + FRAME.len());
        let mut crossed_walls = Vec::new();
        for (side, run) in border.runs.iter().enumerate() {
            let chain = &self.border_vertices[run.points.clone()];
            if let Some(axis) = run.pole {
                chain.iter().for_each(|&vertex| vertices[vertex as usize].pole = Some(axis as u8));
            }
            for pair in chain.windows(2).filter(|pair| pair[0] != pair[1]) {
                self.faithful &= self.cdt.add_wall(pair[0], pair[1], &mut |crossing| {
                    let [a, b] = crossing.wall.map(|end| vertices[end as usize].position());
                    let ((site, cells), uv) = (frame.site(crossing.at), frame.parameters(crossing.at));
                    vertices.push(Vertex {
                        uv,
                        cells,
                        shared: Some(a.lerp(b, crossing.along)),
                        ..Vertex::default()
                    });
                    self.crossed.push(side);
                    crossed_walls.push(crossing.wall);
                    site
                })?;
                if vertices.len() > first_new + MAX_CROSSINGS {
                    return None;
                }
            }
        }
        if !crossed_walls.is_empty() {
            let mut on_crossed = vec![false; vertices.len()];
            crossed_walls.as_flattened().iter().for_each(|&vertex| on_crossed[vertex as usize] = true);
            let is_crossed =
                |chain: &[u32]| chain.windows(2).any(|pair| pair.iter().all(|&end| on_crossed[end as usize]));
            let sides = border
                .runs
                .iter()
                .enumerate()
                .filter(|(_, run)| is_crossed(&self.border_vertices[run.points.clone()]));
            self.crossed.extend(sides.map(|(side, _)| side));
        }
        Some(())
    }

    /// Adds a vertex at `uv`, looking for its place from `near`, unless that is outside the face or taken.
    pub(super) fn add_inside(&mut self, uv: DVec2, near: u32) -> Option<u32> {
        let at = self.frame.snap(uv);
        let place = Some(self.cdt.locate(at, near)).filter(|&place| self.cdt.is_free(place))?;
        let (site, cells) = self.frame.site(at);
        self.vertices.push(Vertex { uv, cells, ..Vertex::default() });
        Some(self.cdt.insert(site, place))
    }

    /// Adds the grid's nodes that lie inside the face and clear of its boundary.
    pub(super) fn add_grid(&mut self, border: &Border) {
        let [us, vs] = self.frame.density.axes.each_ref().map(|axis| &axis.lines);
        if us.len() < 3 || vs.len() < 3 {
            return;
        }
        let blocked = self.nodes_near(border);
        let mut near = self.border_vertices[0];
        // In ever finer grids, so that each node finds few triangles to flip.
        for level in (0..=us.len().max(vs.len()).ilog2()).rev() {
            let stride = 1 << level;
            for (row, j) in (stride..vs.len() - 1).step_by(stride).enumerate() {
                let columns = (us.len() - 2) / stride;
                for n in 0..columns {
                    let i = stride * if row % 2 == 0 { n + 1 } else { columns - n };
                    if (i | j) & stride != 0 && !blocked[j * us.len() + i] {
                        near = self.add_inside(dvec2(us[i], vs[j]), near).unwrap_or(near);
                    }
                }
            }
        }
    }

    fn nodes_near(&self, border: &Border) -> Vec<bool> {
        let axes = &self.frame.density.axes;
        let width = axes[0].lines.len();
        let mut blocked = vec![false; self.frame.density.node_count()];
        let place = |n: usize| {
            dvec2(axes[0].grid_place(border.points[n].0.x), axes[1].grid_place(border.points[n].0.y))
        };
        for run in &border.runs {
            let mut from = place(run.points.start);
            for to in run.points.clone().skip(1).map(place) {
                let count = (from.distance(to) * 4.0).ceil().max(1.0);
                for at in (0..count as usize).map(|n| from.lerp(to, n as f64 / count)) {
                    let node = (at + 0.5).as_usizevec2();
                    if at.distance_squared(node.as_dvec2()) < CLEARANCE * CLEARANCE
                        && let Some(flag) = blocked.get_mut(node.y * width + node.x)
                    {
                        *flag = true;
                    }
                }
                from = to;
            }
        }
        blocked
    }
}
