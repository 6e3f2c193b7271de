//! Scenes to pixels, with wgpu.
//!
//! Shapes are packed once into large pages (`pack`, `pages`) and drawn with one instanced call for each part.
//! How an item looks is a row in a state buffer (`states`), so selecting, hiding and recolouring move no
//! geometry. Picking reads an id buffer (`pick`).

mod buffers;
mod camera;
mod frame;
mod framing;
mod gpu;
mod layer;
mod legend;
mod look;
mod marks;
mod pack;
mod pages;
mod palette;
mod passes;
mod pick;
mod picture;
mod renderer;
mod states;
#[cfg(test)]
mod tests;
mod tiles;

pub(crate) use crate::geometry::{StandardView, UpAxis};
pub(crate) use camera::Camera;
pub(crate) use frame::{Clip, Frame, Hover};
pub(crate) use framing::{flat_orientation, outline_points, paper, view_camera, view_clips};
pub(crate) use gpu::{Error, Gpu, NO_GPU, device_descriptor};
pub(crate) use layer::Layer;
pub(crate) use legend::legend_labels;
pub(crate) use look::{Colouring, DisplayMode, Look, Quality};
pub(crate) use marks::Marks;
pub(crate) use palette::{
    HOVER, MEASURED, PAST_THRESHOLD, PROBLEM, SELECTION, category_colour, material, result_colour,
};
pub(crate) use pick::{Hit, HitKind};
pub(crate) use picture::Picture;
pub(crate) use renderer::{Renderer, Target};
