//! Keeping the tolerance: every triangle is checked against the surface, and split where it strays.

use glam::{DVec2, DVec3};

use super::patch::{Patch, Vertex};
use crate::brep::Support;
use crate::geometry::distance_to_segment;

/// The share of the chord tolerance that a measured distance may reach; the worst may lie between two measurements.
const ALLOWED: f64 = 0.95;

/// Refining stops at this many times the planned vertices, and these more: a face that needs more has a fault.
const MAX_GROWTH: usize = 8;
const SPARE_VERTICES: usize = 2000;
/// How many edges' sags are remembered at most.
const MAX_REMEMBERED: usize = 1 << 16;
/// A triangle on the boundary may stray this much more than the boundary itself does.
const OVER_BOUNDARY: f64 = 1.1;
/// A new vertex takes at least this share of each corner, which keeps it clear of the triangle's edges.
const LEAST_SHARE: f64 = 0.15;
/// A cubic with opposite bends at its ends strays by about this share of the difference of their slopes.
const WAVE_HEIGHT: f64 = 0.05;
/// Squared lengths, in the cells that the tolerance needs. The lattice has seen all that a familiar edge crosses,
/// and the normals at a short one's ends tell its sag.
const FAMILIAR: f64 = 2.5;
const SHORT: f64 = 0.7;
/// Shares of the limit: a sag estimated below the first is not measured, and a wave above the second is measured
/// at every place.
const SAFE_ESTIMATE: f64 = 0.45;
const NOTABLE_WAVE: f64 = 0.08;
/// Where an edge is measured: the middle, and near the peaks of a wave.
const PLACES: [f64; 3] = [0.5, 0.27, 0.73];
/// A height taken off the middle is scaled up as on a parabola, but divided by no less than this.
const LEAST_OF_PEAK: f64 = 0.6;
/// An edge that swings this share of its length wide of its chord can fold over its neighbours.
const WIDE_SWING: f64 = 0.25;

/// How far the surface lies above an edge.
#[derive(Debug, Clone, Copy, Default)]
struct Sag {
    /// With its sign.
    middle: f64,
    worst: f64,
    worst_at: DVec2,
}

/// Remembers recent edges, since each belongs to two triangles.
struct Gauge<'g> {
    support: &'g Support<'g>,
    limit: f64,
    recent: Vec<([u32; 2], Sag)>,
}

impl Patch<'_> {
    /// Tells whether the tolerance was reached without growing far past `allowance` vertices.
    pub(super) fn refine(&mut self, support: &Support, chord: f64, allowance: usize) -> bool {
        let limit = ALLOWED * chord;
        let recent =
            vec![([0; 2], Sag::default()); (4 * self.vertices.len()).next_power_of_two().min(MAX_REMEMBERED)];
        let mut gauge = Gauge { support, limit, recent };
        let most = (MAX_GROWTH * self.vertices.len() + SPARE_VERTICES).min(self.vertices.len() + allowance);
        let mut pending: std::collections::VecDeque<u32> = (0..self.cdt.triangle_count()).collect();
        while let Some(triangle) = pending.pop_front() {
            let Some(corners) = self.cdt.triangle(triangle) else { continue };
            let walls = [0, 1, 2].map(|n| self.cdt.is_wall(3 * triangle + n));
            let Some(uv) = gauge.worst_place(&self.vertices, corners, walls) else { continue };
            if self.vertices.len() >= most {
                return false;
            }
            if let Some(vertex) = self.add_inside(uv, corners[0]) {
                self.vertices[vertex as usize].settle(support);
                pending.extend(self.cdt.spokes(vertex).map(|edge| edge / 3));
            }
        }
        true
    }
}

/// A vertex at a pole is reached along the other's line of constant parameter.
fn seen_from(vertex: &Vertex, other: DVec2) -> DVec2 {
    let mut uv = vertex.uv;
    if let Some(axis) = vertex.pole {
        uv[1 - axis as usize] = other[1 - axis as usize];
    }
    uv
}

impl Gauge<'_> {
    /// Where a triangle needs another vertex, if it does.
    fn worst_place(&mut self, vertices: &[Vertex], corners: [u32; 3], walls: [bool; 3]) -> Option<DVec2> {
        let at = corners.map(|corner| &vertices[corner as usize]);
        if at.iter().filter(|vertex| vertex.pole.is_some()).count() > 1 {
            return None;
        }
        let sags = [0, 1, 2].map(|n| self.sag(vertices, corners[n], corners[(n + 1) % 3]));
        let worst = (0..3).filter(|&n| !walls[n]).map(|n| sags[n]).max_by(|a, b| a.worst.total_cmp(&b.worst));
        if let Some(sag) = worst.filter(|sag| sag.worst > self.limit) {
            return Some(sag.worst_at);
        }
        // The peak of the quadratic through the three sags, if it lies inside. Each sag faces the corner before its edge.
        let [c, a, b] = sags.map(|sag| sag.middle);
        let shares = DVec3::new(a * (b + c - a), b * (a + c - b), c * (a + b - c));
        let peak = (4.0 * a * b * c / shares.element_sum()).abs();
        // The boundary is given, so a triangle need not be truer than its share of it.
        let given = (0..3).filter(|&n| walls[n]).map(|n| sags[n].worst).fold(0.0, f64::max);
        (shares.min_element() > 0.0 && peak > self.limit.max(OVER_BOUNDARY * given)).then(|| {
            let shares = (shares / shares.element_sum()).max(DVec3::splat(LEAST_SHARE));
            let centre = (at[0].uv + at[1].uv + at[2].uv) / 3.0;
            (0..3).map(|n| seen_from(at[n], centre) * shares[n]).sum::<DVec2>() / shares.element_sum()
        })
    }

    fn sag(&mut self, vertices: &[Vertex], from: u32, to: u32) -> Sag {
        let ends = [from.min(to), from.max(to)];
        let [a, b] = ends.map(|end| &vertices[end as usize]);
        // The cubic through the ends' normals has these slopes.
        let step = b.point - a.point;
        let (rise, fall) = (-step.dot(a.normal), step.dot(b.normal));
        let (bow, wave) = ((rise + fall) / 8.0, (rise - fall).abs() * WAVE_HEIGHT);

        let familiar = a.cells.distance_squared(b.cells) < FAMILIAR;
        if bow.abs() + wave < SAFE_ESTIMATE * self.limit && a.cells.distance_squared(b.cells) < SHORT {
            return Sag { middle: bow, worst: bow.abs() + wave, worst_at: a.uv };
        }
        let slot =
            (ends[0].wrapping_mul(0x9e37_79b9).wrapping_add(ends[1])) as usize & (self.recent.len() - 1);
        if self.recent[slot].0 != ends {
            self.recent[slot] = (ends, self.measure(a, b, !familiar || wave > NOTABLE_WAVE * self.limit));
        }
        self.recent[slot].1
    }

    fn measure(&self, a: &Vertex, b: &Vertex, thoroughly: bool) -> Sag {
        let (from, to, step) = (seen_from(a, b.uv), seen_from(b, a.uv), b.point - a.point);
        let (mut sag, length) = (Sag::default(), step.length());
        if length < 0.5 * self.limit {
            return sag;
        }
        for &along in &PLACES[..if thoroughly { PLACES.len() } else { 1 }] {
            let uv = from.lerp(to, along);
            let (point, normal) = self.support.chart.point_and_normal(uv);
            // The surface's parameters may run unevenly, so the chord is taken abreast of the point.
            let abreast = ((point - a.point).dot(step) / (length * length)).clamp(0.0, 1.0);
            let mut height = (point - a.point - step * abreast).dot(normal);
            if along == 0.5 {
                height /= (4.0 * abreast * (1.0 - abreast)).max(LEAST_OF_PEAK);
                sag.middle = height;
            }

            let swing = distance_to_segment(point, a.point, b.point);
            let worst = if swing > WIDE_SWING * length { swing } else { height.abs() };
            if worst > sag.worst {
                (sag.worst, sag.worst_at) = (worst, uv);
            }
        }
        sag
    }
}
