//! STEP files: the text form of ISO 10303-21.

mod text;
