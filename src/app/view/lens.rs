//! Between the world and the window.

use eframe::egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, Vec2, vec2};
use glam::{DVec2, DVec3, dvec2};

use crate::render::Camera;
use crate::scene::Rgb;

/// Further out than this many picture heights, a point is too far for egui's f32 to draw to.
const FAR: f64 = 1e3;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Lens {
    pub(crate) camera: Camera,
    pub(crate) rect: Rect,
}

impl Lens {
    pub(crate) fn position(&self, point: DVec3) -> Option<Pos2> {
        let screen = self.camera.project(point).filter(|screen| screen.length() < FAR)?;
        Some(self.rect.center() + vec2(screen.x as f32, -screen.y as f32) * self.rect.height())
    }

    /// The camera's screen point at a position in the window.
    pub(crate) fn screen(&self, position: Pos2) -> DVec2 {
        self.screen_offset(position - self.rect.center())
    }

    pub(crate) fn screen_offset(&self, offset: Vec2) -> DVec2 {
        dvec2(offset.x.into(), (-offset.y).into()) / f64::from(self.rect.height())
    }

    /// The world's length of one point of the window, at the target.
    pub(crate) fn point_size(&self) -> f64 {
        self.camera.height / f64::from(self.rect.height())
    }

    pub(crate) fn aspect(&self) -> f64 {
        self.rect.aspect_ratio().into()
    }

    /// Draws a line through `points` on top of the picture.
    pub(crate) fn paint_line(
        &self,
        painter: &Painter,
        points: impl IntoIterator<Item = DVec3>,
        stroke: impl Into<Stroke>,
    ) {
        let (stroke, positions) =
            (stroke.into(), points.into_iter().map(|point| self.position(point)).collect::<Vec<_>>());
        for run in positions.split(Option::is_none) {
            let mut run: Vec<Pos2> = run.iter().flatten().copied().collect();
            // egui draws spikes where points all but coincide or a line doubles back, so long pieces go singly.
            run.dedup_by(|next, last| next.distance(*last) < 0.5);
            let is_smooth = run.windows(3).all(|three| (three[1] - three[0]).dot(three[2] - three[1]) > 0.0);
            if is_smooth {
                painter.line(run, stroke);
            } else {
                painter.extend(run.windows(2).map(|ends| Shape::line_segment([ends[0], ends[1]], stroke)));
            }
        }
    }
}

pub(crate) fn colour([red, green, blue]: Rgb) -> Color32 {
    Color32::from_rgb(red, green, blue)
}
