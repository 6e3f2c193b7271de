//! How many segments each stretch of a smooth curve needs, judged from the points at its probes.
//!
//! Four curves are judged at once, one in each lane of a vector. An estimate needs no more than `f32`, as long as
//! the steps between points are found in `f64`. Lengths are counted in chord tolerances.

use glam::{DVec3, DVec4, Vec4};

use super::Tolerance;

pub(crate) const LANES: usize = 4;
/// The direction of a step shorter than this is noise.
const NOISE: f32 = 1e-4;

/// A vector in each lane.
#[derive(Clone, Copy, Default)]
pub(crate) struct Steps([Vec4; 3]);

/// What one stretch between two probes needs, for the chord and for the angle.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Demand {
    pub(crate) length: Vec4,
    /// Squared, since errors add up in squares.
    pub(crate) by_chord_squared: Vec4,
    pub(crate) by_angle: Vec4,
}

impl Steps {
    /// From steps in the model's units.
    #[inline(always)]
    pub(crate) fn new(steps: [DVec3; LANES], per_chord: f64) -> Self {
        let lanes = |axis: usize| DVec4::new(steps[0][axis], steps[1][axis], steps[2][axis], steps[3][axis]);
        Self([
            (lanes(0) * per_chord).as_vec4(),
            (lanes(1) * per_chord).as_vec4(),
            (lanes(2) * per_chord).as_vec4(),
        ])
    }

    #[inline(always)]
    pub(crate) fn plus(self, other: Self) -> Self {
        let (Self([x, y, z]), Self([a, b, c])) = (self, other);
        Self([x + a, y + b, z + c])
    }

    #[inline(always)]
    pub(crate) fn minus(self, other: Self) -> Self {
        let (Self([x, y, z]), Self([a, b, c])) = (self, other);
        Self([x - a, y - b, z - c])
    }

    #[inline(always)]
    pub(crate) fn dot(self, other: Self) -> Vec4 {
        let (Self([x, y, z]), Self([a, b, c])) = (self, other);
        x * a + y * b + z * c
    }

    #[inline(always)]
    pub(crate) fn cross(self, other: Self) -> Self {
        let (Self([x, y, z]), Self([a, b, c])) = (self, other);
        Self([y * c - z * b, z * a - x * c, x * b - y * a])
    }

    #[inline(always)]
    pub(crate) fn length(self) -> Vec4 {
        self.dot(self).sqrt()
    }

    #[inline(always)]
    fn direction_and_length(self) -> (Self, Vec4) {
        let (Self([x, y, z]), length) = (self, self.length());
        let scale = length.recip();
        (Self([x * scale, y * scale, z * scale]), length)
    }
}

/// Raises each lane of `most` to that of `found`, unless that is not a number.
#[inline(always)]
pub(crate) fn raise(most: &mut Vec4, found: Vec4) {
    *most = Vec4::select(found.cmpgt(*most), found, *most);
}

/// The number of segments that each stretch between the points of one curve needs.
pub(crate) fn needs(count: usize, point: impl Fn(usize) -> DVec3, tolerance: Tolerance) -> Vec<f64> {
    let (mut needs, per_chord) = (Vec::with_capacity(count), tolerance.chord.recip());
    let step = |n: usize| Steps::new([point(n + 1) - point(n); LANES], per_chord);
    demands(count - 1, step, tolerance.angle, |_, demand| {
        needs.push(demand.by_chord_squared.x.sqrt().max(demand.by_angle.x).into());
    });
    needs
}

/// Calls `found` with the number and the demand of each of `count` stretches.
#[inline(always)]
pub(crate) fn demands(
    count: usize,
    step: impl Fn(usize) -> Steps,
    angle: f64,
    mut found: impl FnMut(usize, Demand),
) {
    let per_angle = angle.recip() as f32;
    let (mut direction, mut length) = step(0).direction_and_length();
    // The curvature where the stretch starts, and 1 where that is known.
    let (mut before, mut known_before) = (Vec4::ZERO, Vec4::ZERO);
    for n in 0..count {
        let following = if n + 1 < count { step(n + 1).direction_and_length() } else { Default::default() };
        let is_known = length.cmpgt(Vec4::splat(NOISE)) & following.1.cmpgt(Vec4::splat(NOISE));
        let bend = 2.0 * direction.minus(following.0).length() / (length + following.1);
        let (after, known_after) =
            (Vec4::select(is_known, bend, Vec4::ZERO), Vec4::select(is_known, Vec4::ONE, Vec4::ZERO));
        let curvature = (before + after) * (1.0 - 0.5 * known_before * known_after);
        // The arc is a little longer than its chord.
        let opening = (curvature * length).min(Vec4::splat(2.0));
        let arc = length * (1.0 + opening * opening * (1.0 / 24.0));
        let turn = curvature * arc;
        found(n, Demand { length, by_chord_squared: turn * arc * 0.125, by_angle: turn * per_angle });
        ((direction, length), before, known_before) = (following, after, known_after);
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    #[test]
    fn a_circle_needs_what_its_sagitta_says_at_any_size_and_place() {
        for (radius, centre) in [(1.0, 0.0), (1e-25, 0.0), (1e25, 0.0), (1.0, 1e9)] {
            let point =
                |n: usize| glam::DVec2::from_angle(TAU * n as f64 / 50.0).extend(0.0) * radius + centre;
            let total = |chord, angle| needs(51, point, Tolerance { chord, angle }).iter().sum::<f64>();
            let by_sagitta = TAU / (2.0 * (1.0 - 1e-4_f64).acos());
            assert!((total(radius * 1e-4, 1.0) / by_sagitta - 1.0).abs() < 1e-3, "{radius}");
            assert!((total(radius, 0.1) / (TAU / 0.1) - 1.0).abs() < 1e-3, "{radius}");
        }
    }
}
