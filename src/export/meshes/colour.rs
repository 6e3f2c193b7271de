//! Colours in mesh files.

use crate::scene::Rgb;

/// For faces that have no colour, in a file that must give them one.
pub(super) const PLAIN: Rgb = [200, 200, 200];

pub(super) fn hex([red, green, blue]: Rgb) -> String {
    format!("{red:02X}{green:02X}{blue:02X}")
}
