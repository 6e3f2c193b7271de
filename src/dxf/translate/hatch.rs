//! Hatches: solid ones as filled areas, patterns as their lines.

use std::f64::consts::{PI, TAU};

use glam::DVec2;

use super::Translator;
use super::curve::turn_between;
use super::outline::{Outline, SAMPLE_ANGLE, Vertex};
use super::pen::{Pen, plane_of};
use super::spline::{self, Spline};
use crate::drafting::{self, HatchFamily};
use crate::dxf::groups::Group;
use crate::dxf::record::{Fields, Record};
use crate::geometry::{Bounds, steps};
use crate::iges::{Code, Finding, form};
use crate::shapes::write::Entity;

const POLYLINE_PATH: i64 = 2;
/// With more loops than this, which lies in which is left to the even-odd rule of whoever draws them.
const MAX_SORTED_LOOPS: usize = 2000;
/// A dot's length, as a share of the distance between lines.
const DOT: f64 = 0.02;

struct Loop {
    outline: Outline,
    points: Vec<DVec2>,
    /// How many loops enclose it, and the innermost of them.
    depth: usize,
    parent: Option<usize>,
}

impl Translator<'_> {
    pub(super) fn hatch(&mut self, pen: Pen, record: &Record) {
        let (heading, rest) = record.split_at_code(91);
        // Group 92 also counts the bytes of a preview, but only before the hatch's own groups.
        let (paths, pattern) = rest.split_at_code(75);
        let loops = nest(paths.runs(92).filter_map(boundary).collect());
        if loops.is_empty() {
            return self.leave_out(record, "has no closed boundary");
        }
        // The styles "outer" and "ignore" stop at the first islands, or before them.
        let deepest = match pattern.int(75) {
            1 => 1,
            2 => 0,
            _ => usize::MAX,
        };
        let z = heading.point(10).z;
        let mut pen = self.in_frame(pen.unbroken().annotating(), plane_of(heading));
        if !heading.has_flag(70, 1) {
            let pen = pen.blanked_if(!self.fills());
            let kept = loops.into_iter().filter(|path| path.depth <= deepest);
            return self.pattern(pen, record, pattern, kept.collect(), z);
        }
        if pattern.has_flag(450, 1) {
            pen.entry.colour =
                self.explicit_colour(pattern.int(63), pattern.group(421)).unwrap_or(pen.entry.colour);
        }
        let mut islands = vec![Vec::new(); loops.len()];
        for path in loops.iter().filter(|path| path.depth <= deepest) {
            path.parent.into_iter().for_each(|parent| islands[parent].push(&path.outline));
        }
        for (path, islands) in loops.iter().zip(islands) {
            if path.depth % 2 == 0 && path.depth <= deepest {
                self.fill(pen, &path.outline, &islands, z);
            }
        }
    }

    fn pattern(&mut self, pen: Pen, record: &Record, pattern: &[Group], loops: Vec<Loop>, z: f64) {
        let (outlines, polygons): (Vec<_>, Vec<_>) =
            loops.into_iter().map(|path| (path.outline, path.points)).unzip();
        let corners: usize = polygons.iter().map(Vec::len).sum();
        let what = "only the boundary of this HATCH is drawn";
        let mut ends = Vec::new();
        let drawn = pattern.runs(53).all(|line| {
            let before = ends.len();
            let fits = self.spare_points > 0
                && drafting::hatch(&polygons, &family(line), |start, end| ends.extend([start, end])).is_ok();
            if !fits && self.spare_points > 0 {
                let message = format!("{what}: its pattern is too dense");
                self.report.add_at(record.at, Finding::new(Code::DxfLimit, message));
                // Finding that out was work too.
                self.spare_points -= self.spare_points.min(DENSE_COST);
                return false;
            }
            let paid = self.afford((ends.len() - before + corners / 16).max(1), record.at, what);
            if !paid {
                self.spare_points = 0;
            }
            paid
        });
        if !drawn || pattern.group(53).is_none() {
            outlines.iter().for_each(|outline| _ = self.outline(pen, outline, z));
        } else if !ends.is_empty() {
            self.add(pen, Entity::flat_path(&ends, z, false).in_form(form::FIRST_SECTION_LINES));
        }
    }
}

/// What a pattern that proves too dense counts against the allowance for generated points.
const DENSE_COST: usize = 10_000;

/// One line of a pattern's definition, which the file has already scaled and turned.
fn family(groups: &[Group]) -> HatchFamily {
    let angle = groups.real(53).to_radians();
    let step = DVec2::from_angle(-angle).rotate(DVec2::new(groups.real(45), groups.real(46)));
    // Dashes and gaps by turns, starting with a dash; a dot borrows its length from the next gap.
    let (mut dashes, mut borrowed) = (vec![0.0], 0.0);
    for length in groups.all(49).map(Group::real) {
        if (length < 0.0) == (dashes.len() % 2 == 1) {
            dashes.push(0.0);
        }
        let last = dashes.len() - 1;
        if length == 0.0 {
            dashes[last] += DOT * step.y.abs();
            borrowed += DOT * step.y.abs();
        } else {
            dashes[last] += (length.abs() - std::mem::take(&mut borrowed)).max(0.0);
        }
    }
    if dashes.len() == 1 {
        dashes.clear();
    } else if dashes.len() % 2 == 1 {
        dashes[1] = (dashes[1] - borrowed).max(0.0);
        dashes.push(0.0);
    }
    HatchFamily { origin: DVec2::new(groups.real(43), groups.real(44)), angle, step, dashes }
}

/// Gaps between edges are bridged.
fn boundary(path: &[Group]) -> Option<Outline> {
    let vertices: Vec<Vertex> = if path.has_flag(92, POLYLINE_PATH) {
        path.runs(10).map(|run| Vertex { bulge: run.real(42), ..run.xy(10).into() }).collect()
    } else {
        join(path.runs(72).map(edge).filter(|edge| edge.len() > 1).collect())
    };
    Outline::new(vertices, true).filter(Outline::has_area)
}

/// Chains the edges, turning round any that was written backwards.
fn join(mut edges: Vec<Vec<Vertex>>) -> Vec<Vertex> {
    let ends = |edge: &[Vertex]| [edge[0].point, edge[edge.len() - 1].point];
    for index in 0..edges.len() {
        let [start, end] = ends(&edges[index]);
        let is_backwards = if index > 0 {
            let [_, joint] = ends(&edges[index - 1]);
            2.0 * joint.distance(end) < joint.distance(start)
        } else {
            let gap = |point: DVec2, next| {
                ends(next).map(|end| end.distance(point)).into_iter().fold(f64::MAX, f64::min)
            };
            edges.len() > 2 && 2.0 * gap(start, &edges[1]) < gap(end, &edges[1])
        };
        if is_backwards {
            edges[index].reverse();
            edges[index].iter_mut().for_each(|vertex| vertex.bulge = -vertex.bulge);
        }
    }
    for edge in &mut edges {
        let last = edge.len() - 1;
        edge[last].bulge = 0.0;
    }
    edges.concat()
}

/// All of an edge's vertices, its last too, have the same bulge.
fn edge(groups: &[Group]) -> Vec<Vertex> {
    // A clockwise edge has its angles measured clockwise.
    let sense = DVec2::new(1.0, if groups.int_or(73, 1) == 0 { -1.0 } else { 1.0 });
    let (centre, from, to) = (groups.xy(10), groups.real(50).to_radians(), groups.real(51).to_radians());
    match groups.int(72) {
        1 => vec![groups.xy(10).into(), groups.xy(11).into()],
        2 => {
            let turn = turn_between(from, to);
            let count = if turn > PI { 2 } else { 1 };
            let bulge = sense.y * (turn / count as f64 / 4.0).tan();
            let at = |angle| centre + DVec2::from_angle(angle) * sense * groups.real(40);
            steps(from, from + turn, count).map(|angle| Vertex { bulge, ..at(angle).into() }).collect()
        }
        3 => {
            // These are true angles, unlike an ELLIPSE's parameters.
            let ratio = groups.real_or(40, 1.0);
            let parameter = |angle: f64| (angle.sin() / ratio).atan2(angle.cos());
            let start = parameter(from);
            let turn =
                if turn_between(from, to) == TAU { TAU } else { (parameter(to) - start).rem_euclid(TAU) };
            let at = |t| centre + groups.xy(11).rotate(DVec2::from_angle(t) * sense * DVec2::new(1.0, ratio));
            let samples = steps(start, start + turn, (turn / SAMPLE_ANGLE).ceil() as usize);
            samples.map(at).filter(|point| point.is_finite()).map(Vertex::from).collect()
        }
        4 => {
            let points = Spline::read(groups, 94, 42, groups.has_flag(74, 1))
                .curve()
                .map(|curve| spline::samples(&curve));
            points.into_iter().flatten().map(|point| point.truncate().into()).collect()
        }
        _ => Vec::new(),
    }
}

fn nest(outlines: Vec<Outline>) -> Vec<Loop> {
    let mut loops: Vec<Loop> = outlines
        .into_iter()
        .map(|outline| Loop { points: outline.points(), outline, depth: 0, parent: None })
        .collect();
    let bounds = |path: &Loop| Bounds::of(path.points.iter().map(|point| point.extend(0.0)));
    loops.sort_by_cached_key(|path| std::cmp::Reverse(bounds(path).diagonal().to_bits()));
    let boxes: Vec<Bounds> = loops.iter().map(bounds).collect();
    for inner in 1..loops.len() {
        let encloses = |&outer: &usize| {
            // Several probes, since an island may touch the loop round it.
            let points = &loops[inner].points;
            let probes = (0..5).map(|n| {
                points[n * points.len() / 5].lerp(points[(n * points.len() / 5 + 1) % points.len()], 0.5)
            });
            boxes[outer].touches(&boxes[inner])
                && probes.filter(|&probe| contains(&loops[outer].points, probe)).count() > 2
        };
        let parent = if loops.len() > MAX_SORTED_LOOPS { Some(0) } else { (0..inner).rev().find(encloses) };
        loops[inner].depth = parent.map_or(0, |parent| loops[parent].depth + 1);
        loops[inner].parent = parent;
    }
    loops
}

pub(super) fn contains(polygon: &[DVec2], point: DVec2) -> bool {
    let crosses = |(a, b): &(&DVec2, &DVec2)| {
        (a.y > point.y) != (b.y > point.y) && point.x < a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y)
    };
    polygon.iter().zip(polygon.iter().cycle().skip(1)).filter(crosses).count() % 2 == 1
}
