//! Integrals, derivatives and values between, over 0..1 from five samples, by Gauss-Lobatto.
//!
//! The samples include both ends, so neighbouring pieces meet; an integral's error falls with the eighth power of
//! the step.

use std::ops::{Add, Mul, Sub};

pub(crate) const COUNT: usize = 5;
/// Half the root of 3/7.
const OFFSET: f64 = 0.327_326_835_353_988_54;
pub(crate) const NODES: [f64; COUNT] = [0.0, 0.5 - OFFSET, 0.5, 0.5 + OFFSET, 1.0];
pub(crate) const WEIGHTS: [f64; COUNT] = [1.0 / 20.0, 49.0 / 180.0, 16.0 / 45.0, 49.0 / 180.0, 1.0 / 20.0];

/// The value and the derivative at `x` of the polynomial that has `values` at the nodes.
#[inline]
pub(crate) fn interpolate<T>(mut values: [T; COUNT], x: f64) -> (T, T)
where
    T: Copy + Default + Add<Output = T> + Sub<Output = T> + Mul<f64, Output = T>,
{
    // Newton's divided differences.
    for order in 1..COUNT {
        for n in (order..COUNT).rev() {
            values[n] = (values[n] - values[n - 1]) * (NODES[n] - NODES[n - order]).recip();
        }
    }
    (0..COUNT - 1).rev().fold((values[COUNT - 1], T::default()), |(value, slope), n| {
        (value * (x - NODES[n]) + values[n], slope * (x - NODES[n]) + value)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn polynomials_come_out_exactly() {
        let integral: f64 = NODES.iter().zip(WEIGHTS).map(|(x, weight)| x.powi(7) * weight).sum();
        assert!((integral - 1.0 / 8.0).abs() < 1e-15);
        for x in [0.0, 0.3, 0.5, 1.0_f64] {
            let (value, slope) = interpolate(NODES.map(|node| node.powi(4)), x);
            assert!((value - x.powi(4)).abs() < 1e-14 && (slope - 4.0 * x.powi(3)).abs() < 1e-14);
        }
    }
}
