//! STEP files: the text form of ISO 10303-21.

pub(crate) mod read;
mod text;
mod write;

pub(crate) use write::{Header, Schema, write};
