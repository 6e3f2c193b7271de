//! The colours that the file does not choose.

use glam::Vec3;

use crate::scene::Rgb;

pub(crate) const SELECTION: Rgb = [255, 140, 26];
pub(crate) const HOVER: Rgb = [36, 168, 255];
/// What is being measured. It differs from the selection, on which it may lie.
pub(crate) const MEASURED: Rgb = [226, 44, 170];
pub(super) const FACE: Rgb = [186, 197, 212];
/// Mirrors `faces.wgsl`.
pub(crate) const PAST_THRESHOLD: Rgb = [255, 51, 230];
pub(crate) const PROBLEM: Rgb = [232, 58, 48];

/// From the least result to the greatest.
pub(super) const RAMP: [Rgb; 7] = [
    [48, 62, 190],
    [44, 140, 250],
    [36, 214, 208],
    [104, 232, 92],
    [238, 222, 52],
    [250, 136, 32],
    [208, 36, 24],
];

/// What lies behind the model.
pub(super) struct Backdrop {
    pub(super) top: Rgb,
    pub(super) bottom: Rgb,
    /// What a sheet lies on.
    pub(super) desk: Rgb,
    pub(super) paper: Rgb,
}

pub(super) fn backdrop(dark: bool) -> Backdrop {
    if dark {
        Backdrop { top: [58, 64, 75], bottom: [30, 33, 39], desk: [52, 56, 64], paper: [28, 30, 35] }
    } else {
        Backdrop { top: [252, 253, 255], bottom: [220, 226, 235], desk: [208, 213, 221], paper: [255; 3] }
    }
}

/// The colour of lines that have none.
pub(super) fn ink(dark: bool) -> Rgb {
    if dark { [226, 230, 236] } else { [24, 27, 33] }
}

/// `colour`, changed no more than it takes to stand out from the background.
pub(super) fn legible(colour: Rgb, dark: bool) -> Rgb {
    let brightness = brightness(colour);
    let is_grey = vector(colour).max_element() - vector(colour).min_element() < 0.1;
    match dark {
        true if is_grey && brightness < 0.25 => ink(dark),
        true if brightness < 0.48 => mix(colour, [255; 3], (0.48 - brightness) / (1.0 - brightness)),
        false if is_grey && brightness > 0.85 => ink(dark),
        false if brightness > 0.55 => mix([0; 3], colour, 0.55 / brightness),
        _ => colour,
    }
}

/// `colour`, darkened to show against lit faces as well as against a dark background.
pub(super) fn dimmed(colour: Rgb) -> Rgb {
    mix([0; 3], colour, (0.55 / brightness(colour)).min(1.0))
}

/// `colour` as a material: pure black and pure primaries would show no shape under the lights.
pub(crate) fn material(colour: Rgb) -> Rgb {
    bytes(
        vector(colour) * 0.76
            + 0.14
            + 0.06 * brightness(colour)
            + 0.08 * (1.0 - vector(colour).max_element()),
    )
}

/// The colour of the edges on a lit face of this material.
pub(super) fn edge_on(material: Rgb) -> Rgb {
    if vector(material).max_element() < 0.3 { [128; 3] } else { mix([0; 3], material, 0.17) }
}

/// A colour that differs clearly from those of neighbouring ranks.
pub(crate) fn category_colour(rank: usize) -> Rgb {
    let hue = (0.58 + rank as f64 * 0.381_966).fract() as f32;
    let pure =
        (((Vec3::new(0.0, 4.0, 2.0) + hue * 6.0) % 6.0 - 3.0).abs() - 1.0).clamp(Vec3::ZERO, Vec3::ONE);
    bytes(Vec3::ONE.lerp(pure, 0.68) * [0.95, 0.8, 0.88][rank % 3])
}

/// The colour of a result a `fraction` of the way from the least to the greatest.
pub(crate) fn result_colour(fraction: f32) -> Rgb {
    let place = fraction.clamp(0.0, 1.0) * (RAMP.len() - 1) as f32;
    let stop = (place as usize).min(RAMP.len() - 2);
    mix(RAMP[stop], RAMP[stop + 1], place - stop as f32)
}

pub(super) fn mix(from: Rgb, to: Rgb, fraction: f32) -> Rgb {
    bytes(vector(from).lerp(vector(to), fraction))
}

pub(super) fn vector(colour: Rgb) -> Vec3 {
    Vec3::from_array(colour.map(f32::from)) / 255.0
}

fn bytes(colour: Vec3) -> Rgb {
    colour.to_array().map(|channel| (channel * 255.0).round() as u8)
}

fn brightness(colour: Rgb) -> f32 {
    vector(colour).dot(Vec3::new(0.25, 0.65, 0.1))
}
