//! Tolerancing symbols and plotting markers, in the proportions of the lettering beside them.

use glam::{DVec2, dvec2};

use super::stroke_font::{self, GRID};
use super::{Glyph, arc};
use crate::mesh::Tolerance;

/// The blank on each side of a symbol, in grid units.
const BEARING: f64 = 3.0;
const ROUNDNESS: Tolerance = Tolerance { chord: f64::INFINITY, angle: 0.2 };

/// Part of a symbol, on a grid where the baseline is y = 0 and capitals are 21 high.
enum Part {
    /// x, y, x, y, ...
    Path(&'static [i8]),
    /// Centre and radius, then start and sweep in degrees.
    Arc(f64, f64, f64, f64, f64),
    /// A circle about the point at mid height with this x, and its radius.
    Ring(f64, f64),
    /// The small capital inside a circled letter, centred on x = 0.
    Letter,
}

fn parts(symbol: char) -> Option<&'static [Part]> {
    use Part::{Arc, Letter, Path, Ring};
    Some(match symbol {
        '∠' => &[Path(&[22, 18, 0, 0, 24, 0])],
        '⊥' | '⟂' => &[Path(&[0, 0, 24, 0]), Path(&[12, 0, 12, 21])],
        '⏥' | '▱' => &[Path(&[0, 3, 18, 3, 26, 18, 8, 18, 0, 3])],
        '⌒' => &[Arc(13.0, 4.0, 13.0, 0.0, 180.0)],
        '⌓' => &[Arc(13.0, 4.0, 13.0, 0.0, 180.0), Path(&[0, 4, 26, 4])],
        '○' => &[Ring(0.0, 10.5)],
        '◎' => &[Ring(0.0, 11.0), Ring(0.0, 6.0)],
        '∥' | '⫽' => &[Path(&[0, 0, 11, 21]), Path(&[9, 0, 20, 21])],
        '⌭' => &[Ring(15.0, 7.5), Path(&[0, -1, 13, 22]), Path(&[17, -1, 30, 22])],
        '↗' => &[Path(&[0, 0, 18, 21]), Path(&[10, 16, 18, 21, 14, 12, 10, 16])],
        '⌰' => &[
            Path(&[15, 21, 0, 0, 14, 0, 29, 21]),
            Path(&[8, 16, 15, 21, 12, 13, 8, 16]),
            Path(&[22, 16, 29, 21, 26, 13, 22, 16]),
        ],
        '⌯' => &[Path(&[0, 10, 26, 10]), Path(&[6, 16, 20, 16]), Path(&[6, 4, 20, 4])],
        '⌖' => &[Arc(12.0, 10.0, 7.5, 0.0, 360.0), Path(&[0, 10, 24, 10]), Path(&[12, -2, 12, 22])],
        '⌀' | '∅' => &[Ring(9.0, 9.0), Path(&[2, -1, 16, 22])],
        '℄' => &[Arc(8.0, 12.0, 8.0, 45.0, 270.0), Path(&[8, 23, 8, -2, 19, -2])],
        '□' => &[Path(&[0, 1, 19, 1, 19, 20, 0, 20, 0, 1])],
        '⏤' => &[Path(&[0, 10, 26, 10])],
        '⌴' => &[Path(&[0, 18, 0, 0, 26, 0, 26, 18])],
        '⌵' => &[Path(&[0, 16, 14, 0, 28, 16])],
        '↧' => &[Path(&[0, 21, 18, 21]), Path(&[9, 21, 9, 0]), Path(&[3, 9, 9, 0, 15, 9])],
        '⌲' => &[Path(&[4, 2, 4, 18, 28, 10, 4, 2]), Path(&[0, 10, 32, 10])],
        '⌳' => &[Path(&[0, 2, 0, 16, 28, 2, 0, 2])],
        'Ⓐ'..='Ⓩ' => &[Ring(0.0, 12.0), Letter],
        '⊕' => &[Arc(10.0, 10.0, 10.0, 0.0, 360.0), Path(&[0, 10, 20, 10]), Path(&[10, 0, 10, 20])],
        '△' => &[Path(&[0, 0, 22, 0, 11, 21, 0, 0])],
        '◇' => &[Path(&[0, 10, 10, 0, 20, 10, 10, 20, 0, 10])],
        '⇧' => &[Path(&[9, 0, 9, 21, 0, 10, 18, 10, 9, 21])],
        '⧖' => &[Path(&[0, 0, 18, 21, 0, 21, 18, 0, 0, 0])],
        _ => return None,
    })
}

pub(super) fn glyph(symbol: char) -> Option<Glyph> {
    let middle = |x: f64| dvec2(x, GRID / 2.0);
    let round = |centre, radius, start: f64, sweep: f64| {
        arc(centre, radius, start.to_radians(), sweep.to_radians(), ROUNDNESS)
    };
    let mut strokes: Vec<Vec<DVec2>> = Vec::new();
    for part in parts(symbol)? {
        match *part {
            Part::Path(path) => {
                strokes.push(path.chunks_exact(2).map(|xy| dvec2(xy[0].into(), xy[1].into())).collect());
            }
            Part::Arc(x, y, radius, start, sweep) => strokes.push(round(dvec2(x, y), radius, start, sweep)),
            Part::Ring(x, radius) => strokes.push(round(middle(x), radius, 0.0, 360.0)),
            Part::Letter => {
                let letter = stroke_font::glyph(char::from_u32(symbol as u32 - 'Ⓐ' as u32 + 'A' as u32)?)?;
                let centre = dvec2(letter.advance.x / 2.0, 0.5);
                let shrunk = |point: &DVec2| middle(0.0) + (*point - centre) * 13.0;
                strokes.extend(letter.strokes.iter().map(|stroke| stroke.iter().map(shrunk).collect()));
            }
        }
    }
    let across = || strokes.iter().flatten().map(|point| point.x);
    let (left, right) = (across().reduce(f64::min)? - BEARING, across().reduce(f64::max)? + BEARING);
    for point in strokes.iter_mut().flatten() {
        *point = (*point - DVec2::X * left) / GRID;
    }
    Some(Glyph::stroked(strokes, (right - left) / GRID))
}
