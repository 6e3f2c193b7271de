//! A viewer, inspector, editor and converter for IGES, STEP and DXF files.

// The converter alone leaves unused what only the window calls.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

#[cfg(feature = "gui")]
mod app;
mod assembly;
#[cfg(feature = "benchmarks")]
#[doc(hidden)]
pub mod benchmarks;
mod brep;
mod check;
mod cli;
mod diff;
mod drafting;
mod dxf;
mod edit;
mod export;
mod files;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
mod geometry;
mod iges;
mod measure;
mod mesh;
pub mod nasa;
mod progress;
#[cfg(feature = "render")]
mod render;
mod scene;
mod shapes;
mod sheet;
mod step;

pub use cli::run;
