//! Polygons in a plane. The last corner may repeat the first.

use glam::DVec2;

/// Positive if the corners run counterclockwise.
pub(crate) fn signed_area(corners: &[DVec2]) -> f64 {
    corners.windows(2).map(|pair| (pair[0] - corners[0]).perp_dot(pair[1] - corners[0])).sum::<f64>() / 2.0
}

pub(crate) fn polygon_contains(corners: &[DVec2], point: DVec2) -> bool {
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    let crosses = |(a, b): &(&DVec2, &DVec2)| {
        (a.y > point.y) != (b.y > point.y) && ((**b - **a).perp_dot(point - **a) > 0.0) == (b.y > a.y)
    };
    sides.filter(crosses).count() % 2 == 1
}
