//! The characters of the drafting font.

/// What `a` to `z` stand for in the drafting fonts of both IGES and AutoCAD.
pub(crate) const DRAFTING_SYMBOLS: &str = "∠⊥⏥⌓○∥⌭↗⌯⌖⌒ⓁⓂ⌀□Ⓟ℄◎Ⓢ⌰⏤⌴⌵↧⌲⌳";
