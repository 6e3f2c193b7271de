//! A small picture of a page, to show before it is written.

use glam::{DVec2, dvec2};

use super::{Page, Step};
use crate::export::prepared::Thumbnail;
use crate::scene::Rgb;

/// Draws every line one pixel wide and unbroken, and fills as their outlines. `side` is the longer one, in pixels.
pub(super) fn of(page: &Page, side: usize) -> Thumbnail {
    let per_mm = side as f64 / page.size.max_element();
    let size = (page.size * per_mm).to_array().map(|length| (length.round() as usize).clamp(1, side));
    let mut picture = Thumbnail { size, pixels: vec![[255; 3]; size[0] * size[1]] };
    let place = |point: DVec2| dvec2(point.x, page.size.y - point.y) * per_mm;
    for pass in &page.passes {
        let (mut start, mut at) = (DVec2::ZERO, DVec2::ZERO);
        let mut follow = |step| {
            let points = match step {
                Step::Move(point) => return (start, at) = (point, point),
                Step::Line(point) => vec![point],
                Step::Close => vec![start],
                Step::Arc(arc) => {
                    let spoke = |back: u8| {
                        DVec2::from_angle(-arc.sweep * f64::from(back) / 8.0).rotate(arc.end - arc.centre)
                    };
                    (0..8).rev().map(|back| arc.centre + spoke(back)).collect()
                }
            };
            for point in points {
                line(&mut picture, [std::mem::replace(&mut at, point), point].map(place), pass.pen.colour);
            }
        };
        pass.items.iter().for_each(|item| page.trace(item, &mut follow));
    }
    picture
}

fn line(Thumbnail { size, pixels }: &mut Thumbnail, [from, to]: [DVec2; 2], colour: Rgb) {
    // A line that runs far off the page is dotted rather than slow.
    let count = ((to - from).abs().max_element().ceil() as usize).clamp(1, 8 * (size[0] + size[1]));
    for point in (0..=count).map(|step| from.lerp(to, step as f64 / count as f64)) {
        if point.min_element() >= 0.0 && (point.x as usize) < size[0] && (point.y as usize) < size[1] {
            pixels[point.y as usize * size[0] + point.x as usize] = colour;
        }
    }
}
