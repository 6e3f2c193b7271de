//! What one picture shows, and the uniforms that tell the shaders.

use std::ops::RangeInclusive;

use glam::{DAffine3, DMat4, DVec2, DVec3, Vec2};

use super::states::FONTS;
use super::{Camera, DisplayMode, Look, palette};
use crate::geometry::Bounds;
use crate::scene::{Legend, Rgb};

/// Three section planes and a view's six.
const MAX_CLIPS: usize = 9;
/// Screen points for each millimetre of line weight or dash, where nothing is true to scale.
const POINTS_PER_MM: f64 = 3.2;
/// The least that a sheet's dashes shrink to, or they would blur into a solid line.
const LEAST_POINTS_PER_MM: f64 = 1.6;
/// Scenes with more points than this are scans, and get small dots.
const POINT_CLOUD: usize = 5000;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Frame {
    pub(crate) camera: Camera,
    /// In pixels.
    pub(crate) size: [u32; 2],
    /// Pixels for each point of line width.
    pub(crate) scale: f32,
    pub(crate) transparent: bool,
    /// The camera is moving, so a heavy model may go without its lines.
    pub(crate) hurried: bool,
    /// The edges of a sheet, on which line weights and dashes are true to scale.
    pub(crate) paper: Option<Bounds>,
    pub(crate) clips: Vec<Clip>,
    pub(crate) hover: Option<Hover>,
}

/// A plane that removes what lies on the side that its normal points to.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Clip {
    pub(crate) normal: DVec3,
    pub(crate) offset: f64,
}

/// The items under the pointer.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Hover {
    pub(crate) layer: usize,
    pub(crate) instance: usize,
    pub(crate) items: RangeInclusive<usize>,
}

/// What the uniforms need to know about all the layers together.
#[derive(Debug, Clone, Default)]
pub(super) struct Contents {
    pub(super) bounds: Bounds,
    pub(super) chord: f64,
    pub(super) mm_per_unit: f64,
    pub(super) points: usize,
    /// Of all instances together.
    pub(super) triangles: usize,
    /// Whether some faces are transparent by their own looks, and by the marks.
    pub(super) has_transparency: bool,
    pub(super) has_see_through: bool,
    pub(super) legend: Option<Legend>,
}

/// A rectangle of the picture, in pixels.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tile {
    pub(super) corner: [u32; 2],
    pub(super) size: [u32; 2],
}

/// Mirrors `Frame` in `common.wgsl`, which says what the fields mean.
#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
pub(super) struct Uniforms {
    view_from_anchor: [f32; 16],
    tile_scale: Vec2,
    tile_offset: Vec2,
    tile_size: Vec2,
    tile_corner: Vec2,
    depth_scale: f32,
    depth_offset: f32,
    convergence: f32,
    least_pull: f32,
    chord: f32,
    pixel: f32,
    scale: f32,
    dash_unit: f32,
    weight_scale: f32,
    widest: f32,
    point_radius: f32,
    options: u32,
    result_min: f32,
    result_span: f32,
    clip_count: u32,
    zoom: f32,
    hover: [u32; 4],
    hover_colour: [f32; 4],
    backdrop: [[f32; 4]; 3],
    paper: [f32; 4],
    clips: [[f32; 4]; MAX_CLIPS],
    ramp: [[f32; 4]; palette::RAMP.len()],
    dashes: [[f32; 8]; FONTS.len()],
}

impl Clip {
    /// Positive where the plane removes `point`.
    pub(crate) fn distance(&self, point: DVec3) -> f64 {
        self.normal.dot(point) - self.offset
    }
}

impl Frame {
    pub(crate) fn new(camera: Camera, size: [u32; 2]) -> Self {
        Self {
            camera,
            size,
            scale: 1.0,
            transparent: false,
            hurried: false,
            paper: None,
            clips: Vec::new(),
            hover: None,
        }
    }

    /// The camera's screen point at a place in the picture, given in pixels from the top left.
    pub(crate) fn screen_point(&self, pixel: DVec2) -> DVec2 {
        let size = pixels(self.size);
        (pixel - size / 2.0) * DVec2::new(1.0, -1.0) / size.y
    }

    pub(super) fn uniforms(&self, look: &Look, contents: &Contents, anchor: DVec3, tile: Tile) -> Uniforms {
        let camera = &self.camera;
        let (size, tile_size, corner) = (pixels(self.size), pixels(tile.size), pixels(tile.corner));
        let view_from_anchor = DAffine3::from_scale(DVec3::splat(camera.height.recip()))
            * DAffine3::from_quat(camera.orientation.inverse())
            * DAffine3::from_translation(anchor - camera.target);
        let (depth_scale, depth_offset, least_pull) = self.depth_mapping(&contents.bounds);
        let zoom = size.y / camera.height;
        let (weight_scale, dash_pixels) = self.millimetre_sizes(zoom / contents.mm_per_unit);
        let legend = contents.legend.as_ref();
        let mut clips = [[0.0; 4]; MAX_CLIPS];
        for (row, clip) in clips.iter_mut().zip(&self.clips) {
            let normal = camera.orientation.inverse() * clip.normal;
            *row = normal.extend(clip.distance(camera.target) / camera.height).as_vec4().to_array();
        }
        Uniforms {
            view_from_anchor: DMat4::from(view_from_anchor).as_mat4().to_cols_array(),
            tile_scale: (2.0 * size.y / tile_size).as_vec2(),
            tile_offset: ((size - 2.0 * corner - tile_size) / tile_size * DVec2::new(1.0, -1.0)).as_vec2(),
            tile_size: tile_size.as_vec2(),
            tile_corner: corner.as_vec2(),
            depth_scale: depth_scale as f32,
            depth_offset: depth_offset as f32,
            convergence: camera.convergence() as f32,
            least_pull: least_pull as f32,
            chord: (contents.chord / camera.height).min(0.05) as f32,
            pixel: size.y.recip() as f32,
            scale: self.scale,
            dash_unit: (dash_pixels / zoom) as f32,
            weight_scale: weight_scale as f32,
            widest: self.scale * if self.paper.is_some() { 64.0 } else { 4.0 },
            point_radius: self.scale * if contents.points > POINT_CLOUD { 1.2 } else { 2.6 },
            options: options(look),
            result_min: legend.map_or(0.0, |legend| legend.min),
            result_span: legend.map_or(1.0, |legend| {
                let span = legend.max - legend.min;
                span.abs().max(f32::MIN_POSITIVE).copysign(span)
            }),
            clip_count: self.clips.len().min(MAX_CLIPS) as u32,
            zoom: zoom as f32,
            hover: self.hover.as_ref().map_or([u32::MAX; 4], |hover| {
                [hover.layer, hover.instance, *hover.items.start(), *hover.items.end()]
                    .map(|index| index as u32)
            }),
            hover_colour: opaque(palette::HOVER),
            backdrop: self.backdrop(look.dark),
            paper: self.paper_pixels(),
            clips,
            ramp: palette::RAMP.map(opaque),
            dashes: FONTS.map(|font| {
                let mut row = [0.0; 8];
                row.iter_mut().zip(font.pattern()).for_each(|(cell, &length)| *cell = length as f32);
                row[6] = row.iter().sum();
                row
            }),
        }
    }

    /// The scale and offset from view z to clip z, and the least step in z that survives rounding.
    fn depth_mapping(&self, bounds: &Bounds) -> (f64, f64, f64) {
        const ROUNDING: f64 = 3e-7;
        let camera = &self.camera;
        if camera.perspective {
            // The far plane is at infinity, and the near one a thousandth of the way to the target.
            return (0.0, 1e-3, ROUNDING * camera.focal_length);
        }
        let centre = camera.depth_of(bounds.centre()) / camera.height;
        let reach = bounds.size().dot(camera.towards_eye().abs()) / camera.height * 0.6 + 1.0;
        (0.5 / reach, 0.5 - 0.5 * centre / reach, ROUNDING * (reach + centre.abs()))
    }

    /// Pixels for a millimetre of line weight, and for a millimetre of dash.
    fn millimetre_sizes(&self, true_pixels: f64) -> (f64, f64) {
        let scale = f64::from(self.scale);
        if self.paper.is_some() {
            return (true_pixels, true_pixels.max(LEAST_POINTS_PER_MM * scale));
        }
        // Dashes grow with the model for half an octave at a time, so they do not crawl during a zoom.
        let nominal = POINTS_PER_MM * scale;
        (nominal, true_pixels * (((nominal / true_pixels).log2() * 2.0).round() / 2.0).exp2())
    }

    /// The colours at the top, at the bottom and of the paper.
    fn backdrop(&self, dark: bool) -> [[f32; 4]; 3] {
        let palette::Backdrop { top, bottom, desk, paper } = palette::backdrop(dark);
        match self.paper {
            _ if self.transparent => [[0.0; 4]; 3],
            Some(_) => [desk, desk, paper].map(opaque),
            None => [top, bottom, paper].map(opaque),
        }
    }

    fn paper_pixels(&self) -> [f32; 4] {
        let size = pixels(self.size);
        let pixel = |point| Some(self.camera.project(point)? * DVec2::new(size.y, -size.y) + size / 2.0);
        match self.paper.and_then(|paper| pixel(paper.min).zip(pixel(paper.max))) {
            Some((min, max)) => [min.x, max.y, max.x, min.y].map(|value| value as f32),
            None => [-1e6; 4],
        }
    }
}

/// The bits of `Frame::options` in `common.wgsl`, lowest first.
fn options(look: &Look) -> u32 {
    let bits = [
        look.back_faces,
        look.zebra,
        look.open_edges,
        look.mode != DisplayMode::Shaded,
        look.mode == DisplayMode::Wireframe,
        look.mode == DisplayMode::Edges,
    ];
    (0..).zip(bits).map(|(bit, set)| u32::from(set) << bit).sum()
}

fn pixels(size: [u32; 2]) -> DVec2 {
    DVec2::from_array(size.map(f64::from))
}

fn opaque(colour: Rgb) -> [f32; 4] {
    palette::vector(colour).extend(1.0).to_array()
}
