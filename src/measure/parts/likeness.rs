//! Whether two bodies are the same part: one can be turned and moved, but not mirrored, onto the other.
//!
//! Area, volume and principal moments rule out most pairs. For the rest, motions are proposed that bring together
//! the principal axes, or the centres of two faces, and one of them must put points of every face onto the other body.

use glam::{DAffine3, DMat3, DVec3};

use crate::measure::least::least;
use crate::measure::workpiece::{Gauge, Workpiece};

/// Equal parts differ by less than this share of their size.
const SAME: f64 = 1e-4;
/// And by less than this share of their area, volume or inertia.
pub(super) const SAME_AMOUNT: f64 = 1e-3;
const POINTS_PER_FACE: usize = 3;
/// How many motions between faces are tried.
const MAX_MOTIONS: usize = 400;

/// What does not change when a body is moved, and what moves with it.
pub(super) struct Likeness {
    pub(super) area: f64,
    /// The volume and the principal moments, or zeros for an open body.
    amounts: [f64; 4],
    /// Of the surface, which an open body has too.
    centre: DVec3,
    axes: Option<DMat3>,
    /// Each face's area, and the way from `centre` to its own centre.
    faces: Vec<(f64, DVec3)>,
}

fn agree(a: f64, b: f64) -> bool {
    (a - b).abs() <= SAME_AMOUNT * a.abs().max(b.abs())
}

/// A rotation with its first axis along `first`, and its second towards `second`.
fn frame(first: DVec3, second: DVec3) -> DMat3 {
    let x = first.normalize_or(DVec3::X);
    let y = second.reject_from_normalized(x).normalize_or(x.any_orthonormal_vector());
    DMat3::from_cols(x, y, x.cross(y))
}

impl Likeness {
    pub(super) fn new(workpiece: &Workpiece) -> Self {
        let moments = workpiece.moments();
        let (middle, principal) = (moments.area_moment / moments.area, moments.principal());
        let [least, between, most] = principal.0.to_array();
        let faces = workpiece.faces.iter().map(|face| face.moments).filter(|face| face.area > 0.0);
        Self {
            area: moments.area,
            amounts: if workpiece.closed { [moments.volume, least, between, most] } else { [0.0; 4] },
            centre: workpiece.origin + middle,
            axes: workpiece.closed.then_some(principal.1),
            faces: faces.map(|face| (face.area, face.area_moment / face.area - middle)).collect(),
        }
    }

    /// A quick test, which mirror images pass too.
    pub(super) fn resembles(&self, other: &Self) -> bool {
        agree(self.area, other.area) && self.amounts.iter().zip(other.amounts).all(|(&a, b)| agree(a, b))
    }

    /// Rotations about the centres that may bring this body onto the other.
    fn turns<'s>(&'s self, other: &'s Self, tolerance: f64) -> impl Iterator<Item = DMat3> + 's {
        let flips = [[1.0, 1.0, 1.0], [1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [-1.0, -1.0, 1.0]];
        let principal = self.axes.zip(other.axes).into_iter().flat_map(move |(from, to)| {
            flips.map(|signs| to * DMat3::from_diagonal(signs.into()) * from.transpose())
        });
        // A symmetric body has no principal axes to speak of, so two of its faces are looked for instead.
        let matches = move |&(area, place): &(f64, DVec3)| {
            let is_like = move |it: &&(f64, DVec3)| {
                agree(it.0, area) && (it.1.length() - place.length()).abs() <= 4.0 * tolerance
            };
            other.faces.iter().filter(is_like).map(|&(_, place)| place)
        };
        let first = least(&self.faces, |face| -face.1.length());
        let pair =
            first.and_then(|first| Some((first, least(&self.faces, |it| -it.1.cross(first.1).length())?)));
        let by_faces = pair.into_iter().flat_map(move |(first, second)| {
            let (from, apart) = (frame(first.1, second.1).transpose(), first.1.distance(second.1));
            matches(first).flat_map(move |a| {
                let seconds =
                    matches(second).filter(move |&b| (a.distance(b) - apart).abs() <= 4.0 * tolerance);
                seconds.map(move |b| frame(a, b) * from)
            })
        });
        [DMat3::IDENTITY].into_iter().chain(principal).chain(by_faces.take(MAX_MOTIONS))
    }

    /// Whether the body that `own` gauges is the same part as the one that `theirs` does.
    pub(super) fn is_same(&self, own: &Gauge, other: &Self, theirs: &Gauge) -> bool {
        let faces = &own.workpiece.faces;
        let mut points = Vec::new();
        for (n, face) in faces.iter().enumerate() {
            let middles = face.middles(if face.region.is_some() { POINTS_PER_FACE } else { 500 });
            points.extend(middles.into_iter().map(|middle| own.settle(n, middle, DVec3::ZERO).point));
        }
        let is_exact = own.workpiece.is_exact() && theirs.workpiece.is_exact();
        let slack = if is_exact { 0.0 } else { own.workpiece.slack + theirs.workpiece.slack };
        let tolerance = own.workpiece.bounds.diagonal() * SAME + slack;
        self.turns(other, tolerance).any(|turn| {
            let motion = DAffine3::from_mat3_translation(turn, other.centre - turn * self.centre);
            let is_off = |&point: &DVec3| {
                theirs.closest(motion.transform_point3(point)).is_none_or(|touch| touch.distance > tolerance)
            };
            // A point that has failed one motion is likely to fail the next.
            points.iter().position(is_off).inspect(|&off| points[..=off].rotate_right(1)).is_none()
        })
    }
}
