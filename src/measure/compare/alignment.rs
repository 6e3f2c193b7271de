//! The rigid motion that lays one revision on another which was saved in a different place.
//!
//! The least boxes of the two can be laid on each other in 24 ways. Those that fit best, and no motion at all, are
//! improved by iterating closest points, with the points that have moved left out.

use glam::{DAffine3, DMat3, DQuat, DVec3};
use rayon::prelude::*;

use crate::geometry::least_squares;
use crate::measure::least::least;
use crate::measure::parts::least_box;
use crate::measure::workpiece::{Gauge, Workpiece};
use crate::progress::{Cancelled, Progress};

/// About how many points of the newer model are fitted.
const POINTS: usize = 400;
const FOLLOWED: usize = 8;
const MAX_ITERATIONS: usize = 30;

/// The 24 rotations that keep a box.
fn box_turns() -> impl Iterator<Item = DMat3> {
    let directions = || DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]);
    let with_first = move |x: DVec3| directions().map(move |y| DMat3::from_cols(x, y, x.cross(y)));
    directions().flat_map(with_first).filter(|turn| turn.z_axis != DVec3::ZERO)
}

/// The motion of `new`.
pub(crate) fn alignment(
    old: &Workpiece,
    new: &Workpiece,
    progress: &Progress,
) -> Result<DAffine3, Cancelled> {
    progress.begin("Aligning", FOLLOWED);
    let (fixed, moving) = (Gauge::new(old), Gauge::new(new));
    let [to, from] = [&fixed, &moving].map(|gauge| least_box(gauge, &gauge.workpiece.forms()));
    // Small faces count as much as large ones, since they tell the ends of a block apart.
    let faces = (0..new.faces.len()).step_by(new.faces.len() / POINTS + 1);
    let each = POINTS.div_ceil(new.faces.len().max(1));
    let middles = faces.flat_map(|face| new.faces[face].middles(each).into_iter().map(move |it| (face, it)));
    let points: Vec<DVec3> = middles.map(|(face, it)| moving.settle(face, it, DVec3::ZERO).point).collect();

    let size = old.bounds.diagonal();
    let misfit = |motion: &DAffine3, exactly: bool| {
        let nearest = |it: DVec3| if exactly { fixed.closest(it) } else { fixed.roughly_closest(it) };
        let touches = points.iter().filter_map(|&point| nearest(motion.transform_point3(point)));
        // A few points far off cost less than many that are nearly right.
        touches.map(|touch| (touch.distance / size + 1e-6).sqrt()).sum::<f64>()
    };
    let laid = box_turns().map(|turn| to.axes * turn * from.axes.transpose());
    let laid = laid.map(|turn| DAffine3::from_mat3_translation(turn, to.centre - turn * from.centre));
    let shifted = DAffine3::from_translation(to.centre - from.centre);
    let mut starts: Vec<_> = [shifted].into_iter().chain(laid).map(|it| (misfit(&it, false), it)).collect();
    starts.sort_by(|a, b| a.0.total_cmp(&b.0));
    starts.insert(0, (0.0, DAffine3::IDENTITY));
    let follow = |&(_, start): &(f64, DAffine3)| {
        let motion = settle(&fixed, &points, start, progress)?;
        progress.advance(1);
        Ok((misfit(&motion, true), motion))
    };
    let found: Vec<_> = starts.par_iter().take(FOLLOWED).map(follow).collect::<Result<_, Cancelled>>()?;
    // Of equal fits, as a symmetric part has, the one that turns least.
    let turned = |motion: &DAffine3| 3.0 - motion.matrix3.diagonal().element_sum();
    Ok(least(found, |(misfit, motion)| misfit * (1.0 + 1e-3 * turned(motion))).unwrap_or_default().1)
}

/// Each step brings the points nearest to the tangent planes under them, by least squares.
fn settle(
    fixed: &Gauge,
    points: &[DVec3],
    mut motion: DAffine3,
    progress: &Progress,
) -> Result<DAffine3, Cancelled> {
    let (centre, size) = (fixed.workpiece.bounds.centre(), fixed.workpiece.bounds.diagonal());
    for _ in 0..MAX_ITERATIONS {
        progress.check()?;
        let moved = points.iter().map(|&point| motion.transform_point3(point));
        let mut pairs: Vec<_> = moved.filter_map(|point| Some((point, fixed.closest(point)?))).collect();
        pairs.sort_by(|a, b| a.1.distance.total_cmp(&b.1.distance));
        let usual = pairs.get(pairs.len() * 3 / 4).map_or(0.0, |(_, touch)| touch.distance);
        let rows = pairs.iter().filter(|(_, touch)| touch.distance <= 1.5 * usual).map(|&(point, touch)| {
            let ([a, b, c], [x, y, z]) =
                (((point - centre).cross(touch.normal) / size).into(), touch.normal.into());
            ([a, b, c, x, y, z], (touch.point - point).dot(touch.normal))
        });
        let [a, b, c, x, y, z] = least_squares(rows);
        let (turn, shift) = (DVec3::new(a, b, c), DVec3::new(x, y, z));
        if !(size * 1e-9..size).contains(&(turn.length() + shift.length())) {
            break;
        }
        let about_centre =
            DAffine3::from_rotation_translation(DQuat::from_scaled_axis(turn / size), centre + shift);
        motion = about_centre * DAffine3::from_translation(-centre) * motion;
    }
    Ok(motion)
}
