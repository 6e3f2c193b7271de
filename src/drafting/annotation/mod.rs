//! Notes, dimensions, hatching and the other drafting entities, as a plotter would draw them.

mod allowance;
mod defined_font;
mod dimension;
mod drafter;
mod flash;
mod font_codes;
mod label;
mod leader;
mod line_font;
mod mark;
mod note;
mod section;
mod subfigure;
#[cfg(test)]
mod tests;

pub(crate) use allowance::Allowance;
pub(crate) use drafter::{attached, draw};
pub(crate) use line_font::{apply_line_font, dash_pattern};
pub(crate) use mark::{Drawn, Mark};
pub(crate) use note::strings;
