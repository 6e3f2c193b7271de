//! Holes, with their counterbores and countersinks.
//!
//! A hole starts from a hollow cylinder and takes in the neighbours that face the same axis, also across the flat
//! floor of a step. However its faces are split, those of one size together must go most of the way round.

use glam::DVec3;

use super::axis::Axis;
use crate::geometry::{FaceForm, Range};
use crate::iges::EntityId;
use crate::measure::workpiece::{Facing, Form, Gauge};

/// The least share of a turn that a hole's wall takes up: more than a relieved corner, less than a keyed bore.
const WHOLE: f64 = 0.78;
/// Radii and axes that differ by less than this share of the radius are the same.
const SAME: f64 = 3e-3;
/// A flat face with more neighbours than this is a side of the part, not the floor of a step.
const MAX_FLOOR_NEIGHBOURS: usize = 64;

#[derive(Debug, Clone)]
pub(crate) struct Hole {
    /// Of its narrowest stretch.
    pub(crate) diameter: f64,
    /// From its mouth to the end of the full diameter, so without the point of a drill.
    pub(crate) depth: f64,
    pub(crate) through: bool,
    pub(crate) counterbores: Vec<Counterbore>,
    pub(crate) countersinks: Vec<Countersink>,
    /// The middle of its mouth, and the way in from there.
    pub(crate) position: DVec3,
    pub(crate) direction: DVec3,
    pub(crate) entities: Vec<EntityId>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Counterbore {
    pub(crate) diameter: f64,
    /// From the mouth on its own side.
    pub(crate) depth: f64,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Countersink {
    pub(crate) diameter: f64,
    /// Between opposite sides, in radians.
    pub(crate) angle: f64,
}

/// The faces of a hole that lie on one surface.
struct Step {
    shape: FaceForm,
    faces: Vec<usize>,
    heights: Range,
    /// The greatest.
    radius: f64,
}

struct Finder<'g, 'a> {
    gauge: &'g Gauge<'a>,
    faces: &'a [Facing],
    forms: &'g [Form],
}

/// The holes, the narrowest first, and for each face whether it belongs to one.
pub(super) fn holes(gauge: &Gauge, forms: &[Form]) -> (Vec<Hole>, Vec<bool>) {
    let finder = Finder { gauge, faces: &gauge.workpiece.faces, forms };
    let (mut seen, mut in_hole, mut holes) = (vec![false; forms.len()], vec![false; forms.len()], Vec::new());
    for (first, form) in forms.iter().enumerate() {
        let Form { shape: FaceForm::Cylinder(circle), hollow: true } = *form else { continue };
        if seen[first] {
            continue;
        }
        let axis = Axis { origin: circle.centre, direction: circle.axis };
        let members = finder.gather(first, axis, circle.radius * SAME, &mut seen);
        let steps = finder.steps(&members, axis);
        if let Some(hole) = finder.hole(&steps, axis) {
            steps.iter().flat_map(|step| &step.faces).for_each(|&face| in_hole[face] = true);
            holes.push(hole);
        }
    }
    holes.sort_by(|a, b| a.diameter.total_cmp(&b.diameter));
    let is_root = |(n, hole): (usize, &Hole)| {
        holes[..n]
            .iter()
            .take_while(|other| other.diameter < hole.diameter * (1.0 - SAME))
            .any(|it| it.runs_through(hole))
    };
    let mut is_root = holes.iter().enumerate().map(is_root).collect::<Vec<_>>().into_iter();
    holes.retain(|_| is_root.next() == Some(false));
    (holes, in_hole)
}

impl Hole {
    /// Whether `wider` lies round part of it, as the root of a modelled thread does.
    fn runs_through(&self, wider: &Self) -> bool {
        let axis = Axis { origin: self.position, direction: self.direction };
        let middle = wider.position + wider.direction * wider.depth / 2.0;
        Axis { origin: middle, direction: wider.direction }.is_along(axis, self.diameter * SAME)
            && (0.0..self.depth).contains(&axis.height(middle))
    }
}

impl Step {
    fn is_bore(&self) -> bool {
        matches!(self.shape, FaceForm::Cylinder(_))
    }
}

impl Finder<'_, '_> {
    fn neighbours(&self, face: usize) -> impl Iterator<Item = usize> {
        self.faces[face].neighbours.iter().flatten().copied()
    }

    /// Whether a face is turned about `axis`, and looks at it.
    fn faces_axis(&self, face: usize, axis: Axis, tolerance: f64) -> bool {
        let Form { shape, hollow } = self.forms[face];
        let is_coaxial = match shape {
            FaceForm::Sphere { centre, .. } => axis.radius(centre) <= tolerance,
            _ => Axis::of(shape).is_some_and(|own| own.is_along(axis, tolerance)),
        };
        let looks_in =
            |&middle: &DVec3| (shape.height_and_normal(middle).1.dot(axis.spoke(middle)) > 0.0) == hollow;
        is_coaxial && self.faces[face].middles(1).iter().all(looks_in)
    }

    fn gather(&self, first: usize, axis: Axis, tolerance: f64, seen: &mut [bool]) -> Vec<usize> {
        let (mut members, mut next) = (vec![first], 0);
        seen[first] = true;
        while let Some(&face) = members.get(next) {
            let is_floor = |&other: &usize| {
                axis.is_square_to(self.forms[other].shape)
                    && self.faces[other].neighbours.len() <= MAX_FLOOR_NEIGHBOURS
            };
            let beyond = self.neighbours(face).filter(is_floor).flat_map(|floor| self.neighbours(floor));
            for other in self.neighbours(face).chain(beyond) {
                if !seen[other] && self.faces_axis(other, axis, tolerance) {
                    seen[other] = true;
                    members.push(other);
                }
            }
            next += 1;
        }
        members
    }

    /// Those that go round the axis.
    fn steps(&self, members: &[usize], axis: Axis) -> Vec<Step> {
        let mut steps: Vec<Step> = Vec::new();
        for &face in members {
            let (shape, rim) = (self.forms[face].shape, self.faces[face].rim());
            let heights = rim.clone().map(|point| axis.height(point));
            let low = heights.clone().fold(f64::INFINITY, f64::min);
            let high = heights.fold(f64::NEG_INFINITY, f64::max);
            let radius = match shape {
                FaceForm::Cylinder(circle) => circle.radius,
                _ => rim.clone().map(|point| axis.radius(point)).fold(0.0, f64::max),
            };
            let is_same = |step: &&mut Step| {
                std::mem::discriminant(&step.shape) == std::mem::discriminant(&shape)
                    && low.max(step.heights[0]) <= high.min(step.heights[1]) + radius * SAME
                    && rim.clone().step_by(7).all(|point| step.shape.distance(point) <= radius * SAME)
            };
            match steps.iter_mut().find(is_same) {
                Some(step) => {
                    step.faces.push(face);
                    step.heights = [step.heights[0].min(low), step.heights[1].max(high)];
                    step.radius = step.radius.max(radius);
                }
                None => steps.push(Step { shape, faces: vec![face], heights: [low, high], radius }),
            }
        }
        steps.retain(|step| axis.coverage(step.faces.iter().map(|&face| &self.faces[face])) >= WHOLE);
        steps
    }

    fn hole(&self, steps: &[Step], axis: Axis) -> Option<Hole> {
        let span = |wanted: &dyn Fn(&&Step) -> bool| {
            let each = steps.iter().filter(wanted).map(|step| step.heights);
            each.reduce(|[low, high], [from, to]| [low.min(from), high.max(to)])
        };
        let bore = steps.iter().filter(|step| step.is_bore()).min_by(|a, b| a.radius.total_cmp(&b.radius))?;
        let (radius, middle) = (bore.radius, bore.heights[0].midpoint(bore.heights[1]));
        let narrow = span(&|step| step.is_bore() && step.radius <= radius * (1.0 + SAME))?;
        let (bores, whole) = (span(&|step| step.is_bore())?, span(&|_| true)?);
        let open = [0, 1].map(|end| self.is_open(axis, middle, radius, whole[end]));
        if open == [false; 2] || self.has_core(axis, middle, radius) {
            return None;
        }
        let (mut counterbores, mut countersinks, mut widened) = (Vec::new(), Vec::new(), [0.0_f64; 2]);
        for (end, sense) in [(0, -1.0), (1, 1.0)].into_iter().filter(|&(end, _)| open[end]) {
            let is_beyond =
                |step: &Step, of: Range| (step.heights[0].midpoint(step.heights[1]) - of[end]) * sense > 0.0;
            for step in steps.iter().filter(|step| step.radius > radius * (1.0 + SAME)) {
                let diameter = 2.0 * step.radius;
                // A groove, as for a seal, has something narrower between it and the mouth.
                let hides = |other: &Step| other.is_bore() && other.radius < step.radius * (1.0 + SAME);
                let is_hidden = steps.iter().any(|other| hides(other) && is_beyond(other, step.heights));
                match step.shape {
                    FaceForm::Cylinder(_) if is_beyond(step, narrow) && !is_hidden => {
                        let depth = (whole[end] - step.heights[1 - end]).abs();
                        counterbores.push(Counterbore { diameter, depth });
                    }
                    FaceForm::Cone { axis: widens, half_angle, .. }
                        if is_beyond(step, bores) && widens.dot(axis.direction) * sense > 0.0 =>
                    {
                        countersinks.push(Countersink { diameter, angle: 2.0 * half_angle });
                    }
                    _ => continue,
                }
                widened[end] = widened[end].max(diameter);
            }
        }
        counterbores.sort_by(|a, b| a.diameter.total_cmp(&b.diameter).then(a.depth.total_cmp(&b.depth)));
        countersinks.sort_by(|a, b| a.diameter.total_cmp(&b.diameter));
        // Equal holes are entered from the same side, whichever way their surfaces run.
        let is_rising = axis.direction[axis.direction.abs().max_position()] > 0.0;
        let mouth = match open {
            [true, true] if (widened[1] - widened[0]).abs() <= radius * SAME => usize::from(is_rising),
            [true, true] => usize::from(widened[1] > widened[0]),
            [_, high] => usize::from(high),
        };
        let through = open == [true; 2];
        let far = if through { whole } else { bores }[1 - mouth];
        let faces = steps.iter().flat_map(|step| &step.faces);
        Some(Hole {
            diameter: 2.0 * radius,
            depth: (whole[mouth] - far).abs(),
            through,
            counterbores,
            countersinks,
            position: axis.point(whole[mouth]),
            direction: if mouth == 0 { axis.direction } else { -axis.direction },
            entities: faces.map(|&face| self.faces[face].entity).collect(),
        })
    }

    fn spokes(axis: Axis) -> [DVec3; 3] {
        let (x, y) = axis.direction.any_orthonormal_pair();
        [0.4_f64, 2.5, 4.6].map(|angle| x * angle.cos() + y * angle.sin())
    }

    /// Whether the way is clear from the height `start` out past the height `end`.
    fn is_open(&self, axis: Axis, start: f64, radius: f64, end: f64) -> bool {
        let (direction, length) = (axis.direction * (end - start).signum(), (end - start).abs());
        let is_stopped = |spoke: &DVec3| {
            let origin = axis.point(start) + *spoke * radius / 2.0;
            self.gauge.cast(origin, direction, [0.0, length + 2.0 * radius], |_| true).is_some_and(|touch| {
                // A domed bottom lies beyond the walls, but is no wider than they are.
                let is_cap = || self.faces[touch.face].rim().all(|point| axis.radius(point) <= radius * 1.01);
                touch.distance <= length + radius * 0.01 || is_cap()
            })
        };
        Self::spokes(axis).into_iter().filter(is_stopped).count() < 2
    }

    /// Whether something stands in the middle, as in a ring-shaped groove.
    fn has_core(&self, axis: Axis, height: f64, radius: f64) -> bool {
        let meets = |spoke| self.gauge.cast(axis.point(height), spoke, [0.0, radius * 0.97], |_| true);
        let is_inside = |spoke| {
            meets(spoke).is_some_and(|touch| touch.normal.dot(spoke) > 0.0 || touch.distance < radius * 0.9)
        };
        Self::spokes(axis).into_iter().all(is_inside)
    }
}
