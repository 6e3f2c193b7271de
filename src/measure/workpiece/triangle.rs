//! Points on single triangles.

use glam::DVec3;

use crate::geometry::along_segment;

pub(in crate::measure) fn closest_on_triangle(target: DVec3, [a, b, c]: [DVec3; 3]) -> DVec3 {
    let (normal, sides) = ((b - a).cross(c - a), [(a, b), (b, c), (c, a)]);
    if sides.iter().all(|&(from, to)| (to - from).cross(target - from).dot(normal) > 0.0) {
        return target - (target - a).project_onto(normal);
    }
    let nearer =
        |a: DVec3, b: DVec3| if b.distance_squared(target) < a.distance_squared(target) { b } else { a };
    let [x, y, z] = sides.map(|(from, to)| from.lerp(to, along_segment(target, from, to)));
    nearer(nearer(x, y), z)
}

/// How far along `direction` the line through `origin` meets the triangle, whose sides count as part of it.
pub(super) fn crossing(origin: DVec3, direction: DVec3, corners: [DVec3; 3]) -> Option<f64> {
    let [a, b, c] = corners.map(|corner| corner - origin);
    let shares = DVec3::from([b.cross(c), c.cross(a), a.cross(b)].map(|side| side.dot(direction)));
    let total = shares.element_sum();
    (total != 0.0 && (shares / total).min_element() >= -1e-9).then(|| a.dot(b.cross(c)) / total)
}

/// Points inside a triangle that lie about `spacing` apart: at least one, in rows that start at its sharpest corner.
pub(in crate::measure) fn spread(mut corners: [DVec3; 3], spacing: f64) -> impl Iterator<Item = DVec3> {
    /// The most rows, and points in a row.
    const MOST: f64 = 256.0;
    let opposite = [0, 1, 2].map(|n| corners[(n + 1) % 3].distance_squared(corners[(n + 2) % 3]));
    corners.rotate_left(DVec3::from(opposite).min_position());
    let [tip, left, right] = corners;
    let shares = move |length: f64| {
        let count = ((length / spacing).round().min(MOST) as usize).max(1);
        (0..count).map(move |n| (n as f64 + 0.5) / count as f64)
    };
    shares(tip.distance(left.midpoint(right))).flat_map(move |out| {
        let (start, end) = (tip.lerp(left, out), tip.lerp(right, out));
        shares(start.distance(end)).map(move |across| start.lerp(end, across))
    })
}
