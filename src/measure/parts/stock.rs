//! The least box round a part, in any orientation, and the round bar of a turned part.
//!
//! For one direction of a box's height, rotating calipers give the best turn about it. The directions that are
//! tried are those of the part's faces, its principal axes and some that are spread evenly; the best boxes are
//! then tilted for as long as they shrink, and at last pressed against the true faces.

use std::f64::consts::PI;

use glam::{DMat3, DQuat, DVec2, DVec3, dvec3};

use super::axis::{ALIGNED, Axis};
use crate::geometry::{Bounds, FaceForm, Plane};
use crate::measure::least::least;
use crate::measure::workpiece::{Form, Gauge};

/// How many directions of faces are tried, those with most area first; and how many that are spread evenly.
const FACE_DIRECTIONS: usize = 24;
const EVEN_DIRECTIONS: usize = 10;
/// How many of the best boxes are tilted.
const TILTED: usize = 3;
/// The search sees only the outermost points in this many directions, and in their opposites.
const OUTPOSTS: usize = 96;
/// A tilted box must save this share of the volume to be preferred to one that is square to the part's faces.
const WORTH_TILTING: f64 = 1e-4;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Stock {
    /// The longest side first.
    pub(crate) size: DVec3,
    /// A rotation whose columns are the directions of those sides.
    pub(crate) axes: DMat3,
    pub(crate) centre: DVec3,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Bar {
    pub(crate) diameter: f64,
    pub(crate) length: f64,
}

/// Over half the sphere (a Fibonacci lattice).
fn even_directions(count: usize) -> impl Iterator<Item = DVec3> {
    (0..count).map(move |n| {
        let z = (n as f64 + 0.5) / count as f64;
        (DVec2::from_angle(n as f64 * PI * (3.0 - 5_f64.sqrt())) * (1.0 - z * z).sqrt()).extend(z)
    })
}

fn size_along(axes: DMat3, points: &[DVec3]) -> DVec3 {
    let into = axes.transpose();
    Bounds::of(points.iter().map(|&point| into * point)).size()
}

pub(in crate::measure) fn least_box(gauge: &Gauge, forms: &[Form]) -> Stock {
    let workpiece = gauge.workpiece;
    let all: Vec<DVec3> = workpiece.points().map(|point| point - workpiece.origin).collect();
    // The allowance tells the boxes of a sheet apart, and of two with one volume favours the stouter.
    let allowance = workpiece.bounds.diagonal() * 1e-5;
    let volume = |size: DVec3| (size + allowance).element_product();

    let mut heights = face_directions(gauge, forms);
    let principal = workpiece.closed.then(|| workpiece.moments().principal().1).filter(DMat3::is_finite);
    heights.extend(principal.iter().flat_map(|axes| [0, 1, 2].map(|n| axes.col(n))).chain(DVec3::AXES));
    let first = calipers(heights[0], &all, allowance);
    let few = outposts(&all, first, size_along(first, &all) + allowance);
    let ranked = |heights: &[DVec3]| {
        let boxes = heights.iter().map(|&height| calipers(height, &few, allowance));
        let mut ranked: Vec<_> = boxes.map(|axes| (volume(size_along(axes, &few)), axes)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked
    };
    let (square, askew) = (ranked(&heights), ranked(&even_directions(EVEN_DIRECTIONS).collect::<Vec<_>>()));
    let starts = square.iter().take(1).chain(askew.iter().take(TILTED - 1));
    let tilted = starts.map(|&(_, axes)| tilt(axes, |axes| volume(size_along(axes, &few))));
    let cost = |axes: &DMat3| volume(size_along(*axes, &all));
    let again = square.iter().take(TILTED).map(|(_, axes)| calipers(axes.z_axis, &all, allowance));
    let square = least([first].into_iter().chain(again), cost).unwrap_or(first);
    let stock = pressed(gauge, square);
    // The facets of a smooth body favour a box that is a little askew, so its principal axes get a hearing.
    let principal = principal.filter(|axes| (1.0 + 1e-9..1.02).contains(&(cost(axes) / cost(&square))));
    let tilted = least(tilted, cost).filter(|axes| cost(axes) < cost(&square) * (1.0 - WORTH_TILTING));
    let better = |best: Stock, rival: Stock| {
        if volume(rival.size) < volume(best.size) * (1.0 - WORTH_TILTING) { rival } else { best }
    };
    principal.into_iter().chain(tilted).map(|axes| pressed(gauge, axes)).fold(stock, better)
}

/// The box that is square to the part's largest faces, or else to the model's axes: the one to draw it in.
pub(super) fn square_box(gauge: &Gauge, forms: &[Form]) -> Stock {
    let mut directions = face_directions(gauge, forms).into_iter().chain(DVec3::AXES);
    let z = directions.next().unwrap_or(DVec3::Z);
    let across = directions.find(|direction| direction.dot(z).abs() < ALIGNED);
    let x = across.map_or(z.any_orthonormal_vector(), |it| it.reject_from_normalized(z).normalize());
    pressed(gauge, DMat3::from_cols(x, z.cross(x), z))
}

/// The normals of flat faces and the axes of round ones.
fn face_directions(gauge: &Gauge, forms: &[Form]) -> Vec<DVec3> {
    let of_face = |(form, face): (&Form, usize)| {
        let direction = match form.shape {
            FaceForm::Plane { normal, .. } => normal,
            shape => Axis::of(shape)?.direction,
        };
        Some((gauge.workpiece.faces[face].moments.area, direction))
    };
    let mut all: Vec<(f64, DVec3)> = forms.iter().zip(0..).filter_map(of_face).collect();
    let facets = gauge.workpiece.faces.iter().filter(|face| face.region.is_none());
    let facets = facets.flat_map(|face| face.mesh.corners()).map(|[a, b, c]| (b - a).cross(c - a));
    all.extend(facets.filter_map(|normal| Some((normal.length() / 2.0, normal.try_normalize()?))));
    all.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut distinct: Vec<DVec3> = Vec::new();
    for (_, direction) in all {
        if distinct.len() < FACE_DIRECTIONS && distinct.iter().all(|it| it.cross(direction).length() > 1e-4) {
            distinct.push(direction);
        }
    }
    distinct
}

/// The outermost points in directions that are spread evenly once a box of these `axes` and `size` is made a cube.
fn outposts(points: &[DVec3], axes: DMat3, size: DVec3) -> Vec<DVec3> {
    let mut found = Vec::new();
    for direction in even_directions(OUTPOSTS).chain(DVec3::AXES).map(|direction| axes * (direction / size)) {
        let mut ends = [(f64::INFINITY, 0), (f64::NEG_INFINITY, 0)];
        for (n, height) in points.iter().map(|point| point.dot(direction)).enumerate() {
            if height < ends[0].0 {
                ends[0] = (height, n);
            }
            if height > ends[1].0 {
                ends[1] = (height, n);
            }
        }
        found.extend(ends.map(|(_, n)| n));
    }
    found.sort_unstable();
    found.dedup();
    found.into_iter().filter_map(|n| points.get(n).copied()).collect()
}

/// The axes of the least box whose height, the third of them, lies along the unit vector `height`.
fn calipers(height: DVec3, points: &[DVec3], allowance: f64) -> DMat3 {
    let plane = Plane::new(DVec3::ZERO, height);
    let hull = hull(points.iter().map(|point| DVec2::new(point.dot(plane.x), point.dot(plane.y))).collect());
    let (count, mut jaws, mut best) = (hull.len(), [1; 3], (f64::INFINITY, DVec2::X));
    for (n, &start) in hull.iter().enumerate() {
        let Some(along) = (hull[(n + 1) % count] - start).try_normalize() else { continue };
        // The points that lie furthest ahead, across and behind only ever move on round the hull.
        let mut reach = [0.0; 3];
        for (jaw, direction) in [along, along.perp(), -along].into_iter().enumerate() {
            let at = |index: usize| (hull[index % count] - start).dot(direction);
            jaws[jaw] = jaws[jaw].max(if jaw == 0 { n + 1 } else { jaws[jaw - 1] });
            while jaws[jaw] < n + count && at(jaws[jaw] + 1) >= at(jaws[jaw]) - allowance * 1e-6 {
                jaws[jaw] += 1;
            }
            reach[jaw] = at(jaws[jaw]);
        }
        let area = (reach[0] + reach[2] + allowance) * (reach[1] + allowance);
        if area < best.0 {
            best = (area, along);
        }
    }
    let x = plane.x * best.1.x + plane.y * best.1.y;
    DMat3::from_cols(x, height.cross(x), height)
}

/// Counterclockwise (Andrew's monotone chain), with no corner so blunt that rounding could have made it.
fn hull(mut points: Vec<DVec2>) -> Vec<DVec2> {
    points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let noise = points.iter().map(|point| point.length_squared()).fold(0.0, f64::max) * 1e-12;
    let mut hull: Vec<DVec2> = Vec::new();
    for _ in 0..2 {
        let first = hull.len();
        for &point in &points {
            while let [.., a, b] = hull[first..]
                && (b - a).perp_dot(point - a) <= 0.0
            {
                hull.pop();
            }
            hull.push(point);
        }
        hull.pop();
        points.reverse();
    }
    hull.dedup_by(|later, earlier| later.distance_squared(*earlier) <= noise);
    hull
}

/// Turns a box by ever smaller steps, for as long as its `cost` falls.
fn tilt(mut axes: DMat3, cost: impl Fn(DMat3) -> f64) -> DMat3 {
    let lattice = (0..27).map(|n| dvec3((n % 3).into(), (n / 3 % 3).into(), (n / 9).into()) - 1.0);
    let (mut step, mut lowest) = (0.1, cost(axes));
    for _ in 0..60 {
        let turned =
            lattice.clone().map(|axis| axes * DMat3::from_quat(DQuat::from_scaled_axis(axis * step)));
        match turned.map(|axes| (cost(axes), axes)).min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some(better) if better.0 < lowest * (1.0 - 1e-9) => (lowest, axes) = better,
            _ if step < 1e-4 => break,
            _ => step /= 4.0,
        }
    }
    axes
}

/// The box with these axes that touches the true faces.
fn pressed(gauge: &Gauge, axes: DMat3) -> Stock {
    let mut sides = [0, 1, 2].map(|n| {
        let axis = axes.col(n);
        let [low, high] = [-axis, axis].map(|direction| gauge.furthest(direction).dot(axis));
        (high - low, axis, axis * low.midpoint(high))
    });
    sides.sort_by(|a, b| b.0.total_cmp(&a.0));
    let [x, y, _] = sides.map(|side| side.1);
    Stock {
        size: sides.map(|side| side.0).into(),
        axes: DMat3::from_cols(x, y, x.cross(y)),
        centre: sides.iter().map(|side| side.2).sum(),
    }
}

/// None unless most of the part, and its widest place, could be cut on a lathe.
pub(super) fn round_bar(gauge: &Gauge, forms: &[Form]) -> Option<Bar> {
    let faces = &gauge.workpiece.faces;
    let axis_of = |face: usize| Axis::of(forms[face].shape).or_else(|| Axis::of_revolution(&faces[face]));
    let mut outer: Vec<usize> =
        (0..faces.len()).filter(|&n| !forms[n].hollow && axis_of(n).is_some()).collect();
    outer.sort_by(|&a, &b| faces[b].moments.area.total_cmp(&faces[a].moments.area));
    let tolerance = gauge.workpiece.bounds.diagonal() * 1e-4;
    outer.into_iter().take(TILTED).filter_map(axis_of).find_map(|axis| {
        let is_round = |&face: &usize| match forms[face].shape {
            FaceForm::Sphere { centre, .. } => axis.radius(centre) <= tolerance,
            _ => axis_of(face).is_some_and(|own| own.is_along(axis, tolerance)),
        };
        let is_turned = |face: &usize| is_round(face) || axis.is_square_to(forms[*face].shape);
        let turned: f64 = (0..faces.len()).filter(is_turned).map(|face| faces[face].moments.area).sum();
        if turned < gauge.workpiece.moments().area / 2.0 {
            return None;
        }
        let widest = least(gauge.workpiece.points(), |&point| -axis.radius(point))?;
        let radius = axis.radius(gauge.furthest(axis.spoke(widest).try_normalize()?));
        let level = radius - 2.0 * gauge.workpiece.slack;
        let reaches = |&face: &usize| faces[face].mesh.positions.iter().any(|&it| axis.radius(it) >= level);
        let skin = (0..faces.len()).filter(is_round).filter(reaches).map(|face| &faces[face]);
        let [low, high] = [-1.0, 1.0].map(|sense| axis.height(gauge.furthest(axis.direction * sense)));
        (axis.coverage(skin) > 0.55).then_some(Bar { diameter: 2.0 * radius, length: high - low })
    })
}
