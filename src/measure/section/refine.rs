//! A section's outline on the true faces.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::chains::Chain;
use super::cut::Section;
use crate::brep::mass::lobatto::{COUNT, NODES, WEIGHTS, interpolate};
use crate::geometry::{Bounds, Plane, Tolerance};
use crate::measure::arcs::{Track, polyline};
use crate::measure::least::least;
use crate::measure::patch::{Patch, Probe};
use crate::measure::placed_scene::PlacedScene;
use crate::mesh::Polylines;
use crate::progress::{Cancelled, Progress};
use crate::scene::{Item, ItemKind, Shape, Style};
use crate::shapes::Shapes;

/// A piece whose middle stands further from its chord than this share of it is halved, up to this many times.
const MAX_BULGE: f64 = 0.03;
const MAX_HALVINGS: u32 = 6;
/// The sine of the angle below which the plane only touches a face.
const GRAZING: f64 = 1e-4;
/// How far the lines and arcs of an outline may lie from its true points, as a share of its size.
const FITTED: f64 = 2e-6;

#[derive(Default)]
pub(crate) struct SectionOutline {
    /// Its lines at z = 0, in the plane's own axes.
    pub(crate) items: Vec<Item>,
    pub(crate) area: f64,
    pub(crate) length: f64,
    /// False if some of it was read off the display mesh.
    pub(crate) exact: bool,
}

/// A chain on the true faces, in the plane's axes.
#[derive(Default)]
struct Refined {
    points: Vec<DVec2>,
    /// The last of those on each face.
    joints: Vec<usize>,
    /// Twice the area that it sweeps about its first point.
    swept: f64,
    length: f64,
    exact: bool,
}

impl Section {
    pub(crate) fn outline(&self, progress: &Progress) -> Result<SectionOutline, Cancelled> {
        let mut outline = SectionOutline { exact: true, ..SectionOutline::default() };
        for cut in &self.cuts {
            let shapes = Shapes::new(&cut.model.document);
            let refine = |chain| refine(&cut.model, &shapes, chain, self.plane, progress);
            let refined = cut.chains.par_iter().map(refine).collect::<Result<Vec<_>, _>>()?;
            for region in &cut.regions {
                let holes: f64 = region[1..].iter().map(|&hole| refined[hole].area()).sum();
                outline.area += refined[region[0]].area() - holes;
            }
            for (chain, refined) in cut.chains.iter().zip(refined) {
                outline.length += refined.length;
                outline.exact &= refined.exact;
                outline.items.push(Item {
                    kind: ItemKind::Curve,
                    style: Style::default(),
                    part_from_parent: None,
                    shape: Shape::Lines(Arc::new(Polylines::from(refined.drawn(cut.model.scene.tolerance)))),
                    ..cut.model.item(chain.faces[0]).clone()
                });
            }
        }
        Ok(outline)
    }
}

impl Refined {
    fn area(&self) -> f64 {
        self.swept.abs() / 2.0
    }

    /// Follows the face from `start` to `end`. `sense` is 1 or -1 as the chain runs with or against the turn of
    /// the surface's normal.
    fn trace(
        &mut self,
        probe: &mut Probe,
        plane: Plane,
        [start, end]: [DVec3; 2],
        sense: f64,
        halvings: u32,
    ) {
        let mut nodes = NODES.map(|node| start.lerp(end, node));
        nodes[1..COUNT - 1].iter_mut().for_each(|point| *point = settle(probe, *point, plane, false));
        let middle = nodes[COUNT / 2];
        // A slanting cut can turn sharply within one facet.
        if halvings < MAX_HALVINGS
            && middle.distance(start.midpoint(end))
                > start.distance(end) * MAX_BULGE + probe.patch.slack * 1e-3
        {
            self.trace(probe, plane, [start, middle], sense, halvings + 1);
            return self.trace(probe, plane, [middle, end], sense, halvings + 1);
        }
        // A very short piece may run backwards, when its neighbour's end has moved past it.
        let direction = heading(probe, plane, start, end).map_or(1.0, |heading| (heading * sense).signum());
        let flat = nodes.map(|point| plane.project(point));
        self.points.extend(&flat[usize::from(!self.points.is_empty())..]);
        for (at, weight) in WEIGHTS.into_iter().enumerate() {
            let element = interpolate(flat, NODES[at]).1 * weight;
            self.swept += (flat[at] - self.points[0]).perp_dot(element);
            self.length += element.length() * direction;
        }
    }

    /// With the fewest points on its straight stretches, and points exactly on its arcs.
    fn drawn(&self, tolerance: Tolerance) -> Vec<DVec3> {
        let (mut track, mut first) = (Track::default(), 0);
        for &last in &self.joints {
            track.extend(self.points[first..=last].iter().copied());
            first = last;
        }
        let size = Bounds::of(self.points.iter().map(|point| point.extend(0.0))).diagonal();
        let fine = Tolerance { chord: tolerance.chord / 16.0, angle: tolerance.angle / 4.0 };
        polyline(&track.fit(size * FITTED), fine)
    }
}

fn refine(
    model: &PlacedScene,
    shapes: &Shapes,
    chain: &Chain,
    plane: Plane,
    progress: &Progress,
) -> Result<Refined, Cancelled> {
    let meets_itself = chain.is_closed() && chain.faces.first() == chain.faces.last();
    let mut refined = Refined { exact: true, ..Refined::default() };
    // The chain's own start, and how far it has been followed.
    let (mut reached, mut done) = (None, 0);
    for run in chain.faces.chunk_by(|a, b| a == b) {
        progress.check()?;
        let corners = &chain.points[done..=done + run.len()];
        done += run.len();
        let Some(patch) = Patch::new(model, run[0], shapes) else { continue };
        let mut probe = patch.probe();
        refined.exact &= patch.exact;
        let sense = corners
            .windows(2)
            .filter_map(|ends| heading(&mut probe, plane, ends[0], ends[1]))
            .sum::<f64>()
            .signum();
        let (first, last) = reached.get_or_insert_with(|| {
            let first = settle(&mut probe, corners[0], plane, !meets_itself);
            (first, first)
        });
        for (segment, &corner) in corners.iter().enumerate().skip(1) {
            let end = match segment == run.len() {
                true if done == chain.faces.len() && chain.is_closed() => *first,
                leaves_face => settle(&mut probe, corner, plane, leaves_face),
            };
            refined.trace(&mut probe, plane, [std::mem::replace(last, end), end], sense, 0);
        }
        refined.joints.extend(refined.points.len().checked_sub(1));
    }
    Ok(refined)
}

/// How far the way from `start` to `end` goes along the true cut, in the direction that the normals give it.
fn heading(probe: &mut Probe, plane: Plane, start: DVec3, end: DVec3) -> Option<f64> {
    let along = plane.normal().cross(probe.onto_surface(start.midpoint(end))?.1);
    (along.length() > GRAZING).then(|| along.normalize().dot(end - start))
}

/// Moves a point of the mesh's section, within the plane, onto the true face or, if `on_rim`, onto its edge.
fn settle(probe: &mut Probe, point: DVec3, plane: Plane, on_rim: bool) -> DVec3 {
    let patch = probe.patch;
    // Where the plane only grazes the face, the true crossing may be far away or missing.
    let is_near = |found: &DVec3| found.distance(point) <= patch.slack * 8.0;
    let on_edge = || edge_crossing(patch, point, plane).filter(is_near);
    let found = if on_rim { on_edge() } else { None };
    found.or_else(|| surface_crossing(probe, point, plane).filter(is_near)).or_else(on_edge).unwrap_or(point)
}

fn surface_crossing(probe: &mut Probe, mut point: DVec3, plane: Plane) -> Option<DVec3> {
    for _ in 0..8 {
        let (foot, normal) = probe.onto_surface(point)?;
        let across = normal.reject_from_normalized(plane.normal());
        let step = (across.length() > GRAZING)
            .then(|| across * (foot - point).dot(normal) / across.length_squared())?;
        point += step;
        if step.length() <= probe.patch.slack * 1e-7 {
            return Some(point);
        }
    }
    None
}

fn edge_crossing(patch: &Patch, point: DVec3, plane: Plane) -> Option<DVec3> {
    let crossings = patch.edges_near(point).into_iter().filter_map(|path| {
        let mut t = path.closest(point).0;
        for _ in 0..8 {
            let (at, derivative) = path.point_and_derivative(t);
            let height = (at - plane.origin).dot(plane.normal());
            if height.abs() <= patch.slack * 1e-7 {
                return Some(at);
            }
            t = (t - height / derivative.dot(plane.normal())).max(path.range[0]).min(path.range[1]);
        }
        None
    });
    least(crossings, |crossing| crossing.distance(point))
}
