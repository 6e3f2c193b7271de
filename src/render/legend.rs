//! The colour scale of analysis results, drawn into a picture.

use glam::{DAffine3, DVec2, DVec3, dvec2};

use super::{Picture, palette};
use crate::drafting::{Ink, Lettering, Typeface, natural_width};
use crate::geometry::distance_to_segment;
use crate::scene::{Legend, Rgb};

const LABELS: usize = 5;
/// Longer titles are cut short.
const TITLE_CHARACTERS: usize = 40;

/// Evenly spaced values from the greatest to the least, with as many digits as tell them apart.
pub(crate) fn legend_labels(legend: &Legend) -> [String; LABELS] {
    let (min, max) = (f64::from(legend.min), f64::from(legend.max));
    let (step, largest) = ((max - min) / (LABELS - 1) as f64, min.abs().max(max.abs()));
    let decimals =
        (2.0 - if step != 0.0 { step.abs() } else { 1.0 }.log10().floor()).clamp(0.0, 8.0) as usize;
    std::array::from_fn(|index| {
        let value = if index + 1 == LABELS { min } else { max - step * index as f64 };
        match largest {
            0.0 | 1e-3..1e7 => format!("{value:.decimals$}"),
            _ => format!("{value:.3e}"),
        }
    })
}

pub(super) fn draw(picture: &mut Picture, legend: &Legend, dark: bool) {
    let size = DVec2::from_array(picture.size.map(f64::from));
    let letter = (size.min_element() / 70.0).max(7.0);
    let corner = dvec2(size.x - 3.5 * letter, 4.5 * letter).round();
    let bar = dvec2(1.5 * letter, (size.y * 0.35).max(8.0 * letter)).round();
    for pixel in pixels_within(corner, corner + bar, size) {
        blend(picture, pixel, palette::result_colour((1.0 - (pixel.y - corner.y) / bar.y) as f32), 1.0);
    }
    let title: String = legend.title.chars().take(TITLE_CHARACTERS).collect();
    write(picture, &title, corner + dvec2(bar.x, -1.8 * letter), letter, palette::ink(dark));
    for (index, label) in legend_labels(legend).iter().enumerate() {
        let offset = dvec2(-0.6 * letter, bar.y * index as f64 / (LABELS - 1) as f64 + letter / 2.0);
        write(picture, label, corner + offset, letter, palette::ink(dark));
    }
}

/// Writes `text` so that its baseline ends at `end`.
fn write(picture: &mut Picture, text: &str, end: DVec2, height: f64, colour: Rgb) {
    let size = DVec2::from_array(picture.size.map(f64::from));
    let glyphs: Vec<_> = text.chars().map(|character| Typeface::Plain.glyph(character)).collect();
    let mut ink = Ink::default();
    let lettering = Lettering {
        start: dvec2(end.x - natural_width(text, height), -end.y),
        height,
        ..Lettering::default()
    };
    lettering.write(&mut ink.pen(DAffine3::from_scale(DVec3::new(1.0, -1.0, 1.0)), 0.0), &glyphs);
    let radius = height / 18.0;
    for pair in ink.strokes.chains().flat_map(|chain| chain.windows(2)) {
        let (min, max) = (pair[0].min(pair[1]).truncate(), pair[0].max(pair[1]).truncate());
        for pixel in pixels_within(min - radius - 1.0, max + radius + 1.0, size) {
            let coverage = radius + 0.5 - distance_to_segment(pixel.extend(0.0), pair[0], pair[1]);
            blend(picture, pixel, colour, coverage.clamp(0.0, 1.0) as f32);
        }
    }
}

/// The centres of the picture's pixels in a rectangle.
fn pixels_within(min: DVec2, max: DVec2, size: DVec2) -> impl Iterator<Item = DVec2> {
    let (min, max) = (min.as_uvec2(), max.min(size).ceil().as_uvec2());
    (min.y..max.y).flat_map(move |y| (min.x..max.x).map(move |x| dvec2(x.into(), y.into()) + 0.5))
}

fn blend(picture: &mut Picture, at: DVec2, colour: Rgb, coverage: f32) {
    let pixel = &mut picture.pixels[at.y as usize * picture.size[0] as usize + at.x as usize];
    let alpha = coverage + f32::from(pixel[3]) / 255.0 * (1.0 - coverage);
    if alpha > 0.0 {
        let [red, green, blue] = palette::mix([pixel[0], pixel[1], pixel[2]], colour, coverage / alpha);
        *pixel = [red, green, blue, (alpha * 255.0).round() as u8];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_run_evenly_from_the_greatest_to_the_least() {
        let labels = |min, max| legend_labels(&Legend { title: String::new(), min, max });
        assert_eq!(labels(-20.0, 180.0), ["180.0", "130.0", "80.0", "30.0", "-20.0"]);
        assert_eq!(labels(0.0, 4e9)[1], "3.000e9");
    }
}
