//! Length along a curve, and back to its parameter.

use super::steps;

/// A table of parameters and the lengths up to them, read with linear interpolation.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct ArcLength {
    parameters: Vec<f64>,
    lengths: Vec<f64>,
}

/// Three-point Gauss-Legendre on 0..1: places and weights.
const GAUSS: [(f64, f64); 3] =
    [(0.112_701_665_379_258_3, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.887_298_334_620_741_7, 5.0 / 18.0)];

impl ArcLength {
    /// Between neighbouring `probes`, `speed` is smooth.
    pub(super) fn new(probes: &[f64], speed: impl Fn(f64) -> f64) -> Self {
        let split = (256 / probes.len()).max(2);
        let (mut parameters, mut lengths, mut total) = (vec![probes[0]], vec![0.0], 0.0);
        for end in probes.windows(2).flat_map(|pair| steps(pair[0], pair[1], split).skip(1)) {
            let start = parameters[parameters.len() - 1];

            total += (end - start)
                * GAUSS.iter().map(|&(at, weight)| speed(start + (end - start) * at) * weight).sum::<f64>();
            parameters.push(end);
            lengths.push(total);
        }
        Self { parameters, lengths }
    }

    pub(crate) fn total(&self) -> f64 {
        self.lengths[self.lengths.len() - 1]
    }

    pub(crate) fn up_to(&self, t: f64) -> f64 {
        interpolate(&self.parameters, &self.lengths, t)
    }

    pub(crate) fn parameter_at(&self, length: f64) -> f64 {
        interpolate(&self.lengths, &self.parameters, length)
    }
}

fn interpolate(from: &[f64], to: &[f64], value: f64) -> f64 {
    let n = from.partition_point(|&entry| entry <= value).clamp(1, from.len() - 1);
    let width = from[n] - from[n - 1];
    if width > 0.0 { to[n - 1] + (to[n] - to[n - 1]) * (value - from[n - 1]) / width } else { to[n] }
}
