//! Text, arrowheads, hatches and dashes as strokes. Only `annotation` knows of entities.

pub(crate) mod annotation;
mod arrowhead;
mod dash;
mod glyph;
mod hatch;
mod ink;
mod join;
mod lettering;
mod placed_text;
mod stroke_font;
mod symbols;
mod system_font;
mod typeface;

pub(crate) use arrowhead::{Arrowhead, HeadShape};
pub(crate) use dash::{TooDense, dash, stations};
pub(crate) use glyph::Glyph;
pub(crate) use hatch::{HatchFamily, hatch};
pub(crate) use ink::{Ink, Pen, arc, circle};
pub(crate) use join::join;
pub(crate) use lettering::{Lettering, Mirror, natural_width};
pub(crate) use placed_text::PlacedText;
pub(crate) use typeface::Typeface;
