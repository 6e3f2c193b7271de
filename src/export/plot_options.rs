//! What the user chooses about a plot: its scale, its paper and its colours.

use std::fmt;
use std::str::FromStr;

use glam::{DVec2, dvec2};

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct PlotOptions {
    /// None for full size, or for what fits the paper.
    pub(crate) scale: Option<Scale>,
    /// None for the drawing's own size.
    pub(crate) paper: Option<Paper>,
    pub(crate) monochrome: bool,
}

/// Length on paper over real length.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Scale(f64);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Paper {
    A4,
    A3,
    A2,
    A1,
    A0,
    Letter,
    Tabloid,
}

impl Scale {
    pub(crate) const FULL: Self = Self(1.0);
    const MOST: f64 = 1e9;

    pub(super) fn ratio(self) -> f64 {
        self.0
    }

    /// The largest round scale that is no more than `limit`, which it comes within a quarter of.
    pub(super) fn round_below(limit: f64) -> Self {
        const STEPS: [f64; 12] = [1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 6.0, 7.5, 10.0];
        let limit = limit.clamp(1.0 / Self::MOST, Self::MOST) * (1.0 + 1e-9);
        let decade = 10_f64.powf(limit.log10().abs().floor());
        let scales = STEPS.map(|step| if limit < 1.0 { 1.0 / (step * decade) } else { step * decade });
        Self(scales.into_iter().filter(|&scale| scale <= limit).reduce(f64::max).unwrap_or(1.0))
    }

    /// The largest scale of three digits that is no more than `limit`.
    pub(super) fn just_below(limit: f64) -> Self {
        let reduction = (1.0 / limit).clamp(1.0 / Self::MOST, Self::MOST);
        let last_digit = 10_f64.powf(reduction.log10().floor() - 2.0);
        Self(1.0 / ((reduction / last_digit - 1e-9).ceil() * last_digit))
    }
}

impl FromStr for Scale {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (paper, real) = text.split_once([':', '/']).unwrap_or((text, "1"));
        let length = |text: &str| text.trim().parse::<f64>().ok().filter(|&length| length > 0.0);
        let ratio = length(paper).zip(length(real)).map(|(paper, real)| paper / real);
        let usable = ratio.filter(|ratio| (1.0 / Self::MOST..=Self::MOST).contains(ratio));
        usable.map(Self).ok_or_else(|| "a scale is a ratio such as 1:2 or 5:1".into())
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let short = |number: f64| (number * 1e4).round() / 1e4;
        if self.0 >= 1.0 { write!(f, "{}:1", short(self.0)) } else { write!(f, "1:{}", short(1.0 / self.0)) }
    }
}

impl Paper {
    pub(crate) const ALL: [Self; 7] =
        [Self::A4, Self::A3, Self::A2, Self::A1, Self::A0, Self::Letter, Self::Tabloid];

    /// In millimetres, turned the way that suits a drawing of this size.
    pub(super) fn size_for(self, drawing: DVec2) -> DVec2 {
        let (long, short) = match self {
            Self::A4 => (297.0, 210.0),
            Self::A3 => (420.0, 297.0),
            Self::A2 => (594.0, 420.0),
            Self::A1 => (841.0, 594.0),
            Self::A0 => (1189.0, 841.0),
            Self::Letter => (279.4, 215.9),
            Self::Tabloid => (431.8, 279.4),
        };
        if drawing.y > drawing.x { dvec2(short, long) } else { dvec2(long, short) }
    }
}

impl fmt::Display for Paper {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}
