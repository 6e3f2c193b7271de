//! The points of an offset curve.

use glam::DVec3;

use super::{Curve, OffsetCurve, OffsetLaw};

impl OffsetCurve {
    /// Each level triples the cost of a point and loses digits in the tangent.
    pub(crate) const MAX_DEPTH: usize = 3;

    pub(super) fn point(&self, t: f64) -> DVec3 {
        let place = self.length.as_ref().map_or(t, |length| length.up_to(t));
        let distance = match &self.law {
            OffsetLaw::Linear { at_zero, slope } => at_zero + slope * place,
            OffsetLaw::Coordinate { curve, axis } => curve.point(place)[*axis],
        };
        let (point, derivative) = self.base.point_and_derivative(t);
        self.placement.transform_point3(point + self.normal.cross(derivative).normalize_or_zero() * distance)
    }

    pub(super) fn derivative(&self, t: f64) -> DVec3 {
        let step = (self.range[1] - self.range[0]) * 1e-6;
        (self.point(t + step) - self.point(t - step)) / (2.0 * step)
    }
}

impl OffsetLaw {
    pub(crate) fn offset_depth(&self) -> usize {
        match self {
            Self::Linear { .. } => 0,
            Self::Coordinate { curve, .. } => curve.offset_depth(),
        }
    }
}

impl Curve {
    /// How many offsets of offsets lie beneath it.
    pub(crate) fn offset_depth(&self) -> usize {
        match self {
            Self::Offset(offset) => 1 + offset.base.offset_depth().max(offset.law.offset_depth()),
            Self::Composite(composite) => {
                composite.spans().iter().map(|span| span.curve.offset_depth()).max().unwrap_or(0)
            }
            _ => 0,
        }
    }
}
