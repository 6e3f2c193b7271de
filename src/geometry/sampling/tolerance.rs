//! The promise that a polyline or mesh keeps.

/// How closely straight pieces follow the true shape.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Tolerance {
    /// The greatest distance from the true shape.
    pub(crate) chord: f64,
    /// The greatest turn between neighbouring segments, in radians.
    pub(crate) angle: f64,
}
impl Tolerance {
    /// Whether what keeps this one keeps `other` too.
    pub(crate) fn is_within(self, other: Self) -> bool {
        self.chord <= other.chord && self.angle <= other.angle * 1.001
    }
}
