//! A string fitted to its box, then slanted, turned and mirrored.

use std::ops::Range;
use std::sync::Arc;

use glam::{DAffine2, DAffine3, DMat2, DVec2, dvec2};

use super::stroke_font::GRID;
use super::{Glyph, Pen, PlacedText, Typeface};

/// How much of the blank before the first character and after the last falls outside the box.
const OUTER_BEARING: f64 = 2.0 / GRID;
/// The advance of an average capital.
const USUAL_ADVANCE: f64 = 20.0 / GRID;
/// Characters narrower than this, such as the full stop, get space round them rather than stretch.
const NARROW_ADVANCE: f64 = 15.0 / GRID;
/// Between the baselines of stacked characters.
const VERTICAL_PITCH: f64 = 1.5;

/// Where and how a string is written.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Lettering {
    /// The lower left corner of the first character.
    pub(crate) start: DVec2,
    /// Of the whole string, as if it were horizontal; none for the font's own.
    pub(crate) width: Option<f64>,
    /// Of a capital.
    pub(crate) height: f64,
    /// The lean to the right from upright, in radians.
    pub(crate) slant: f64,
    pub(crate) rotation: f64,
    pub(crate) mirror: Mirror,
    /// Upright characters, one below the other.
    pub(crate) vertical: bool,
    /// Between the ink of neighbouring characters, in capital heights; none for the font's own.
    pub(crate) gap: Option<f64>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Mirror {
    #[default]
    None,
    Backwards,
    UpsideDown,
}

/// The width of `text` when it is neither stretched nor squeezed.
pub(crate) fn natural_width(text: &str, height: f64) -> f64 {
    Lettering { height, ..Lettering::default() }.width_of(&Typeface::Plain.glyphs(text))
}

/// One character's share of the line, in capital heights.
struct Cell {
    span: Range<f64>,
    placement: DAffine2,
}

impl Lettering {
    pub(crate) fn width_of(&self, glyphs: &[Arc<Glyph>]) -> f64 {
        let gaps = self.gap.unwrap_or(0.0) * glyphs.len().saturating_sub(1) as f64;
        let natural = || self.extents(glyphs).map(|extent| extent.end - extent.start).sum::<f64>() + gaps;
        self.width.unwrap_or_else(|| natural() * self.height)
    }

    pub(crate) fn write(&self, pen: &mut Pen, glyphs: &[Arc<Glyph>]) {
        let frame = self.frame();
        for (glyph, cell) in glyphs.iter().zip(self.cells(glyphs)) {
            let mut pen = pen.placed(frame * cell.placement);
            for stroke in &glyph.strokes {
                pen.stroke(stroke.iter().copied());
            }
            pen.fill(&glyph.fill.0, glyph.fill.1.iter().copied());
        }
    }

    /// Rules a line along each range of characters, at its level: 0 is the baseline, 1 a capital's top.
    pub(crate) fn rule(&self, pen: &mut Pen, glyphs: &[Arc<Glyph>], rules: &[(Range<usize>, f64)]) {
        if rules.is_empty() || self.vertical {
            return;
        }
        let cells = self.cells(glyphs);
        for (characters, level) in rules {
            let ruled = cells.get(characters.start..characters.end.min(cells.len())).unwrap_or_default();
            if let (Some(first), Some(last)) = (ruled.first(), ruled.last()) {
                pen.placed(self.frame())
                    .stroke([dvec2(first.span.start, *level), dvec2(last.span.end, *level)]);
            }
        }
    }

    pub(crate) fn place(&self, text: String, glyphs: &[Arc<Glyph>], space: &DAffine3) -> PlacedText {
        let axes = self.frame().matrix2;
        let along = axes.x_axis / self.height * self.width_of(glyphs);
        PlacedText {
            text,
            origin: space.transform_point3(self.start.extend(0.0)),
            along: space.transform_vector3(along.extend(0.0)),
            up: space.transform_vector3(axes.y_axis.extend(0.0)),
            slant: self.slant,
            vertical: self.vertical,
        }
    }

    /// From capital heights along and above the baseline to the plane.
    fn frame(&self) -> DAffine2 {
        let flip = match self.mirror {
            Mirror::None => DVec2::ONE,
            Mirror::Backwards => dvec2(-1.0, 1.0),
            Mirror::UpsideDown => dvec2(1.0, -1.0),
        };
        DAffine2::from_scale_angle_translation(flip * self.height, self.rotation, self.start)
    }

    /// The part of each glyph's width that takes up room in the box.
    fn extents(&self, glyphs: &[Arc<Glyph>]) -> impl Iterator<Item = Range<f64>> {
        let ink_only = self.gap.is_some();
        glyphs.iter().enumerate().map(move |(index, glyph)| {
            let (first, last) = (index == 0, index + 1 == glyphs.len());
            let bearings = if ink_only || first || last { glyph.bearings() } else { None };
            let (left, right) = bearings.unwrap_or_default();
            let trim = |bearing: f64, outer: bool| match (ink_only, outer) {
                (true, _) => bearing,
                (false, true) => bearing.min(OUTER_BEARING),
                (false, false) => 0.0,
            };
            trim(left, first)..glyph.advance.x - trim(right, last)
        })
    }

    fn cells(&self, glyphs: &[Arc<Glyph>]) -> Vec<Cell> {
        let width = self.width_of(glyphs) / self.height;
        let gap_count = glyphs.len().saturating_sub(1) as f64;
        // Gaps that would leave no room for the characters give way.
        let gap = self.gap.map_or(0.0, |gap| gap.min(0.8 * width / gap_count.max(1.0)));
        let natural: f64 = self.extents(glyphs).map(|extent| extent.end - extent.start).sum();
        let stretch = if natural > 1e-9 { (width - gap * gap_count) / natural } else { 1.0 };
        let narrow_stretch = stretch.min((width / (glyphs.len() as f64 * USUAL_ADVANCE)).max(1.0));
        let lean = self.slant.tan();
        let shear = if self.vertical { [1.0, -lean, 0.0, 1.0] } else { [1.0, 0.0, lean, 1.0] };

        let mut next = DVec2::ZERO;
        let cell = |(glyph, extent): (&Arc<Glyph>, Range<f64>)| {
            let room = (extent.end - extent.start) * stretch;
            let span = next.x..next.x + room;
            let own_stretch = if glyph.advance.x < NARROW_ADVANCE { narrow_stretch } else { stretch };
            let (centre, step) = if self.vertical {
                (width / glyphs.len() as f64 / 2.0, dvec2(0.0, -VERTICAL_PITCH))
            } else {
                (room / 2.0, dvec2(room + gap, glyph.advance.y))
            };
            let middle = if self.vertical { glyph.advance.x } else { extent.start + extent.end } / 2.0;
            let fit = DAffine2::from_scale_angle_translation(
                dvec2(own_stretch, 1.0),
                0.0,
                dvec2(centre - middle * own_stretch, 0.0),
            );
            let placement = DAffine2::from_mat2_translation(DMat2::from_cols_array(&shear), next) * fit;
            next += step;
            Cell { span, placement }
        };
        glyphs.iter().zip(self.extents(glyphs)).map(cell).collect()
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

    use super::*;
    use crate::drafting::Ink;
    use crate::geometry::Bounds;

    const BOX: Lettering = Lettering {
        start: dvec2(10.0, 20.0),
        width: Some(9.0),
        height: 2.0,
        slant: 0.0,
        rotation: 0.0,
        mirror: Mirror::None,
        vertical: false,
        gap: None,
    };

    fn written(lettering: Lettering, text: &str) -> Ink {
        let mut ink = Ink::default();
        lettering.write(&mut ink.pen(DAffine3::IDENTITY, 0.0), &Typeface::Plain.glyphs(text));
        ink
    }

    #[track_caller]
    fn assert_extent(lettering: Lettering, text: &str, expected: [f64; 4]) {
        let Bounds { min, max } = Bounds::of(written(lettering, text).strokes.points().iter().copied());
        let found = [min.x, min.y, max.x, max.y];
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9), "{found:?}");
    }

    #[test]
    fn capitals_fill_their_box() {
        assert_extent(BOX, "AHA", [10.0, 20.0, 19.0, 22.0]);
    }

    #[test]
    fn text_is_slanted_then_turned_then_mirrored() {
        // The V's upper right corner leans out by the height; the A's foot stays.
        assert_extent(Lettering { slant: FRAC_PI_4, ..BOX }, "AV", [10.0, 20.0, 21.0, 22.0]);
        let turned = Lettering { rotation: FRAC_PI_2, ..BOX };
        assert_extent(turned, "AV", [8.0, 20.0, 10.0, 29.0]);
        assert_extent(Lettering { mirror: Mirror::Backwards, ..turned }, "AV", [8.0, 11.0, 10.0, 20.0]);
        assert_extent(Lettering { mirror: Mirror::UpsideDown, ..turned }, "AV", [10.0, 20.0, 12.0, 29.0]);
    }

    #[test]
    fn vertical_text_hangs_below_its_first_character() {
        assert_extent(Lettering { vertical: true, ..BOX }, "III", [11.5, 14.0, 11.5, 22.0]);
    }

    #[test]
    fn a_given_gap_separates_the_ink() {
        // Two characters and a gap of one height in a box of 9 leave 3.5 for each.
        let ink = written(Lettering { gap: Some(1.0), ..BOX }, "LL");
        let spans: Vec<Bounds> =
            ink.strokes.chains().map(|chain| Bounds::of(chain.iter().copied())).collect();
        assert!((spans[0].max.x - 13.5).abs() < 1e-9 && (spans[1].min.x - 15.5).abs() < 1e-9, "{spans:?}");
    }

    #[test]
    fn a_full_stop_in_a_wide_box_stays_a_dot() {
        let dot = written(Lettering { width: Some(1.8), ..BOX }, ".");
        assert!(Bounds::of(dot.strokes.points().iter().copied()).size().x < 0.25);
    }

    #[test]
    fn text_at_its_natural_width_keeps_its_proportions() {
        // The font's A is 14 grid units wide and 21 high.
        assert!((natural_width("A", 3.0) - 2.0).abs() < 1e-12);
        assert_eq!(natural_width("", 3.0), 0.0);
    }
}
