//! The view cube: a click on a side, an edge or a corner looks from there.

use std::sync::Arc;

use eframe::egui::{Color32, Painter, Pos2, Rect, Role, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, vec2};
use glam::{DQuat, DVec3};

use super::Command;
use crate::app::view::lens::Lens;
use crate::app::widgets::theme::{self, palette};
use crate::render::{StandardView, UpAxis};

/// Half a side, in points.
const HALF: f32 = 27.0;
/// From the corner of the viewport to the cube's centre.
const INSET: f32 = 58.0;
/// Where a side's middle ends and its edges begin, in half sides.
const MIDDLE: f64 = 0.58;

/// The room that the cube takes from the top of the viewport.
pub(super) const HEIGHT: f32 = 2.0 * INSET;

struct Side {
    view: StandardView,
    orientation: DQuat,
    centre: Pos2,
    /// The side's own right and up on screen, each half a side long.
    axes: [Vec2; 2],
    facing: f32,
}

impl Side {
    fn at(&self, x: f64, y: f64) -> Pos2 {
        self.centre + self.axes[0] * x as f32 + self.axes[1] * y as f32
    }

    /// The direction of the side, edge or corner under `pointer`.
    fn zone(&self, pointer: Pos2) -> Option<DVec3> {
        let cross = |a: Vec2, b: Vec2| f64::from(a.x * b.y - a.y * b.x);
        let (offset, [right, up]) = (pointer - self.centre, self.axes);
        let place = [cross(offset, up), cross(right, offset)].map(|area| area / cross(right, up));
        let [x, y] = place.map(|value| if value.abs() > MIDDLE { value.signum() } else { 0.0 });
        place
            .iter()
            .all(|value| value.abs() <= 1.0)
            .then(|| (self.orientation * DVec3::new(x, y, 1.0)).round())
    }

    fn patch(&self, [x0, x1]: [f64; 2], [y0, y1]: [f64; 2]) -> Vec<Pos2> {
        vec![self.at(x0, y1), self.at(x1, y1), self.at(x1, y0), self.at(x0, y0)]
    }

    /// Writes the side's name in its own plane.
    fn write(&self, painter: &Painter, colour: Color32) {
        let mut galley =
            painter.layout_no_wrap(self.view.name().to_uppercase(), theme::bold_font(10.5), colour);
        let middle = galley.rect.center();
        let skewed = Arc::make_mut(&mut galley);
        skewed.mesh_bounds = Rect::EVERYTHING;
        for placed in &mut skewed.rows {
            let corner = std::mem::replace(&mut placed.pos, Pos2::ZERO);
            let visuals = &mut Arc::make_mut(&mut placed.row).visuals;
            for vertex in &mut visuals.mesh.vertices {
                let offset = (vertex.pos + corner.to_vec2() - middle) / HALF;
                vertex.pos = (self.axes[0] * offset.x - self.axes[1] * offset.y).to_pos2();
            }
            visuals.mesh_bounds = visuals.mesh.calc_bounds();
        }
        painter.galley(self.centre, galley, colour);
    }
}

pub(super) fn centre(viewport: Rect) -> Pos2 {
    viewport.right_top() + vec2(-INSET, INSET)
}

pub(super) fn show(ui: &Ui, lens: &Lens, up: UpAxis) -> Option<Command> {
    let centre = centre(lens.rect);
    let side = |view: StandardView| {
        let orientation = view.orientation(up);
        let [x, y, z] =
            DVec3::AXES.map(|axis| (lens.camera.orientation.inverse() * orientation * axis).as_vec3());
        let [right, up, out] = [x, y, z].map(|axis| vec2(axis.x, -axis.y) * HALF);
        Side { view, orientation, centre: centre + out, axes: [right, up], facing: z.z }
    };
    let views = StandardView::ALL.into_iter().filter(|&view| view != StandardView::Iso);
    let sides: Vec<Side> = views.map(side).filter(|side| side.facing > 0.03).collect();
    let corners: Vec<Pos2> = sides.iter().flat_map(|side| side.patch([-1.0, 1.0], [-1.0, 1.0])).collect();
    let response = ui.interact(Rect::from_points(&corners), ui.scope_id().with("view cube"), Sense::CLICK);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, "View cube"));
    let zone = response.hover_pos().and_then(|pointer| sides.iter().find_map(|side| side.zone(pointer)));

    let (painter, palette) = (ui.painter_at(lens.rect), palette(ui));
    let (lit, shaded) = if ui.visuals().dark_mode {
        (palette.hover.lerp_to_gamma(palette.weak, 0.25), palette.panel)
    } else {
        (palette.raised, palette.line)
    };
    for side in &sides {
        let outline = side.patch([-1.0, 1.0], [-1.0, 1.0]);
        let light = (side.facing + 0.35 * (centre.y - side.centre.y) / HALF + 0.15).clamp(0.0, 1.0);
        painter.add(Shape::convex_polygon(outline.clone(), shaded.lerp_to_gamma(lit, light), Stroke::NONE));
        let local =
            zone.map(|zone| (side.orientation.inverse() * zone).round()).filter(|local| local.z == 1.0);
        if let Some(local) = local {
            let span = |value: f64| {
                if value == 0.0 {
                    [-MIDDLE, MIDDLE]
                } else {
                    [(value * MIDDLE).min(value), (value * MIDDLE).max(value)]
                }
            };
            painter.add(Shape::convex_polygon(
                side.patch(span(local.x), span(local.y)),
                palette.accent.gamma_multiply(0.55),
                Stroke::NONE,
            ));
        }
        for (index, &corner) in outline.iter().enumerate() {
            painter.line_segment(
                [corner, outline[(index + 1) % 4]],
                (1.0, palette.weak.lerp_to_gamma(shaded, 0.3)),
            );
        }
        side.write(&painter, palette.text.gamma_multiply((side.facing * 2.5 - 0.3).clamp(0.0, 1.0)));
    }
    zone.filter(|_| response.clicked()).map(Command::LookFrom)
}
