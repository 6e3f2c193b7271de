//! A face's boundary after sewing: its own parameters with the points that it shares.

use std::ops::Range;

use glam::{DVec2, DVec3, Vec3};

use super::density::Density;
use super::filled::Filled;
use crate::brep::{EdgeId, EdgeKind, FaceId, Side, Station, Support};
use crate::geometry::{Chart, along_segment, distance_to_segment};
use crate::mesh::edges::EdgePoints;
use crate::mesh::model::{Mesh, MeshEdge};

#[derive(Default)]
pub(in crate::mesh) struct Border {
    pub(super) points: Vec<(DVec2, DVec3)>,
    pub(super) runs: Vec<Run>,
    pub(super) rings: usize,
}

/// The points of one side.
#[derive(Clone)]
pub(super) struct Run {
    pub(super) points: Range<usize>,
    pub(super) ring: usize,
    /// None for a side that is no edge of the model.
    pub(super) edge: Option<EdgeId>,
    /// None if it has shrunk to a point.
    pub(super) kind: Option<EdgeKind>,
    /// The axis whose pole it runs along.
    pub(super) pole: Option<usize>,
}

impl Border {
    /// With one run for each of the face's coedges.
    pub(in crate::mesh) fn new(edges: &EdgePoints, face: FaceId) -> Self {
        let (brep, mut shared) = (edges.brep, Vec::new());
        let (support, loops) = (&brep.faces[face].support, brep.faces[face].loops.iter());
        let (runs, points) = brep
            .coedges_of(face)
            .fold((0, 0), |(runs, points), coedge| (runs + 1, points + edges.side(coedge).samples.len() + 2));
        let mut border =
            Self { points: Vec::with_capacity(points), runs: Vec::with_capacity(runs), rings: loops.len() };
        for (ring, each) in loops.enumerate() {
            for id in brep.loops[each].coedges.iter() {
                let (coedge, side, start) = (&brep.coedges[id], edges.side(id), border.points.len());
                border.points.push((side.start().uv, brep.vertices[coedge.vertices[0]]));
                edges.inner_points(id, &mut shared);
                follow(support, side, &shared, edges.tolerance.chord, &mut border.points);
                border.points.push((side.end().uv, brep.vertices[coedge.vertices[1]]));
                let (edge, kind) = (coedge.edge, coedge.edge.map(|edge| brep.kind(edge)));
                let pole = if edge.is_none() { support.pole_under(side) } else { None };
                border.runs.push(Run { points: start..border.points.len(), ring, edge, kind, pole });
            }
        }
        border
    }

    /// Closed loops of points, for a flat fill.
    pub(in crate::mesh) fn of_loops(loops: &[Vec<DVec3>]) -> Self {
        let mut border = Self { rings: loops.len(), ..Self::default() };
        for (ring, points) in loops.iter().enumerate().filter(|(_, points)| points.len() > 2) {
            let start = border.points.len();
            let closing = points.first().filter(|&first| Some(first) != points.last());
            border.points.extend(points.iter().chain(closing).map(|&point| (DVec2::ZERO, point)));
            border.runs.push(Run {
                points: start..border.points.len(),
                ring,
                edge: None,
                kind: Some(EdgeKind::Open),
                pole: None,
            });
        }
        border
    }

    pub(super) fn extent(&self) -> Option<[DVec2; 2]> {
        extent(self.points.iter().map(|each| each.0))
    }

    /// Gives each pole a point at every grid line, so that each triangle of the fan there has its own normal.
    pub(super) fn divide_poles(&mut self, density: &Density) {
        if self.runs.iter().all(|run| run.pole.is_none()) {
            return;
        }
        let old = std::mem::take(&mut self.points);
        for run in &mut self.runs {
            let (start, points) = (self.points.len(), &old[run.points.clone()]);
            self.points.push(points[0]);
            if let (Some(axis), [(from, point), (to, _)]) = (run.pole, points) {
                let (free, span) = (1 - axis, *to - *from);
                let shares =
                    density.axes[free].lines.iter().map(|&line| (line, (line - from[free]) / span[free]));
                let inner = shares.filter(|(_, share)| (0.01..0.99).contains(share));
                self.points.extend(
                    inner.map(|(line, share)| {
                        (Chart::uv(free, line, from[axis] + span[axis] * share), *point)
                    }),
                );
                if span[free] < 0.0 {
                    self.points[start + 1..].reverse();
                }
            }
            self.points.extend(&points[1..]);
            run.points = start..self.points.len();
        }
    }

    pub(in crate::mesh) fn edges_alone(&self) -> Filled {
        let edge = |run: &Run| {
            Some(MeshEdge { vertices: run.points.clone().map(|n| n as u32).collect(), kind: run.kind? })
        };
        let mesh = Mesh {
            positions: self.points.iter().map(|each| each.1).collect(),
            normals: vec![Vec3::Z; self.points.len()],
            edges: self.runs.iter().filter_map(edge).collect(),
            ..Mesh::default()
        };
        let mesh = if mesh.positions.iter().all(|point| point.is_finite()) { mesh } else { Mesh::default() };
        Filled { mesh, ..Filled::default() }
    }
}

/// Finds the parameters on `side` of each of the `shared` points, which lie along it in order.
fn follow(support: &Support, side: &Side, shared: &[DVec3], chord: f64, points: &mut Vec<(DVec2, DVec3)>) {
    if support.plane.is_some() {
        return points.extend(shared.iter().map(|&point| (DVec2::ZERO, point)));
    }
    let samples = &side.samples;
    let distance = |point, n: usize| distance_to_segment(point, samples[n].point, samples[n + 1].point);
    let mut last = Station { segment: 0, along: 0.0 };
    for (n, &point) in shared.iter().enumerate() {
        let same = samples.get(n + 1).filter(|own| {
            n + 2 < samples.len()
                && own.point.distance_squared(point) <= 1e-6 * own.point.distance_squared(samples[n].point)
        });
        if let Some(own) = same {
            last = Station { segment: n + 1, along: 0.0 };
            points.push((own.uv, point));
            continue;
        }
        let (mut segment, mut best) = (last.segment, distance(point, last.segment));
        // Going on while still far off steps over a bend that leads away before it leads there.
        for later in last.segment + 1..samples.len() - 1 {
            let there = distance(point, later);
            if there < best {
                (segment, best) = (later, there);
            } else if best <= chord + support.precision.gap {
                break;
            }
        }
        let earliest = if segment == last.segment { last.along + (1.0 - last.along) * 1e-4 } else { 1e-4 };
        let along = along_segment(point, samples[segment].point, samples[segment + 1].point)
            .min(1.0 - 1e-4)
            .max(earliest);
        last = Station { segment, along };
        points.push((support.abreast(side, last, 2e-3).uv, point));
    }
}

/// The corners of the box round some parameters; none unless it is finite and has an area.
fn extent(all: impl Iterator<Item = DVec2>) -> Option<[DVec2; 2]> {
    let grow = |[low, high]: [DVec2; 2], uv: DVec2| uv.is_finite().then(|| [low.min(uv), high.max(uv)]);
    let [low, high] = { all }.try_fold([DVec2::INFINITY, DVec2::NEG_INFINITY], grow)?;
    ((high - low).min_element() > 1e-100 && (high - low).max_element() < 1e100).then_some([low, high])
}
