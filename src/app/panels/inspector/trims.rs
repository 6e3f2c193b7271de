//! A face's loops, plotted in its surface's parameters.

use std::sync::Arc;

use eframe::egui::{Align2, FontId, Mesh, Pos2, Role, Sense, Shape, StrokeKind, Ui, WidgetInfo, pos2, vec2};
use glam::{DVec2, DVec3};

use crate::app::background::derived::Derived;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, words};
use crate::geometry::{Bounds, Chart, Face, Span, steps};
use crate::iges::{Document, EntityId, kind};
use crate::mesh;
use crate::progress::Progress;
use crate::shapes::Shapes;

const HEIGHT: f32 = 190.0;
/// Points for all the loops together, and the fewest and most for one curve.
const POINTS: (usize, usize, usize) = (6000, 4, 64);

#[derive(Default)]
pub(super) struct Plot {
    /// Keyed by the document's address, which `held` keeps from being reused.
    trims: Derived<(EntityId, Result<Trims, String>), (usize, EntityId)>,
    held: Option<Arc<Document>>,
}

/// With u and v as x and y.
struct Trims {
    /// Each loop's curves.
    loops: Vec<Vec<Vec<DVec3>>>,
    domain: Option<Bounds>,
    bounds: Bounds,
    kept: mesh::Mesh,
    /// Some curves were given only in model space.
    projected: bool,
    /// Width over height on the surface itself, so that a round hole is plotted round.
    proportion: f32,
}

impl Trims {
    fn read(doc: &Document, id: EntityId, progress: &Progress) -> Result<Self, String> {
        let shapes = Shapes::new(doc);
        let face = match doc.entry(id).kind {
            kind::BOUNDARY | kind::CURVE_ON_SURFACE => {
                shapes.reader().curve_on_surface(id).map(|(trim, surface)| Face::trimmed(surface, vec![trim]))
            }
            _ => shapes.reader().face(id),
        };
        let face = face.map_err(|finding| finding.message)?;
        let gap = face.rough_bounds().diagonal() * 1e-5;
        let chart = Chart::new(&face.surface, gap);
        let trims = || face.loops.iter().flat_map(|each| &each.trims);
        let curves: usize = trims().map(|trim| trim.parameter.len().max(trim.model.len())).sum();
        let count = (POINTS.0 / curves.max(1)).clamp(POINTS.1, POINTS.2);
        let sample =
            |span: &Span| Vec::from_iter(steps(span.from, span.to, count).map(|t| span.curve.point(t)));
        let mut loops = Vec::new();
        for each in face.loops.iter().take_while(|_| progress.check().is_ok()) {
            let mut last: Option<DVec2> = None;
            let mut project = |point: DVec3| {
                let uv = chart.project(point, gap).0;
                last.insert(last.map_or(uv, |last| chart.unwrap(uv, last))).extend(0.0)
            };
            let mut curves = Vec::new();
            for trim in &each.trims {
                curves.extend(
                    trim.parameter
                        .iter()
                        .map(|span| Vec::from_iter(sample(span).iter().map(|uv| uv.with_z(0.0)))),
                );
                let in_model = trim.model.iter().filter(|_| trim.parameter.is_empty());
                curves
                    .extend(in_model.map(|span| Vec::from_iter(sample(span).into_iter().map(&mut project))));
            }
            curves.retain(|curve| curve.iter().all(|point| point.is_finite()));
            loops.push(curves);
        }
        let [u, v] = face.surface.domain();
        let domain = Bounds::of([0, 1].map(|end| DVec3::new(u[end], v[end], 0.0)));
        let domain = Some(domain).filter(|domain| domain.size().is_finite());
        let mut outlines: Vec<_> = loops.iter().map(|curves| curves.concat()).collect();
        outlines.extend(
            domain
                .filter(|_| face.whole_domain)
                .map(|domain| [0, 1, 3, 2].map(|n| domain.corners()[n]).to_vec()),
        );
        let drawn = Bounds::of(outlines.iter().flatten().copied());
        // A face that is a speck on its surface is shown without the rest.
        let fills = |domain: &Bounds| (drawn.size() * 6.0).cmpge(domain.size()).any();
        let bounds = domain.filter(fills).map_or(drawn, |domain| drawn.union(domain));
        if bounds.is_empty() {
            return Err("it has no loops, and its surface no edge".into());
        }
        let middle = face.surface.derivatives(bounds.centre().truncate());
        let proportion =
            (bounds.size().x * middle.du.length() / (bounds.size().y * middle.dv.length())) as f32;
        Ok(Self {
            loops,
            domain,
            bounds,
            proportion: if proportion.is_normal() { proportion } else { 1.0 },
            kept: mesh::fill(&outlines),
            projected: trims().any(|trim| trim.parameter.is_empty()),
        })
    }

    fn paint(&self, ui: &mut Ui) {
        let palette = palette(ui);
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::hover());
        response.widget_info(|| {
            WidgetInfo::labeled(
                Role::Image,
                true,
                format!("Plot of {}", words::count(self.loops.len(), "loop")),
            )
        });
        let painter = ui.painter_at(rect);
        painter.rect(rect, 5, palette.field, (1.0, palette.line), StrokeKind::Inside);
        let plot = eframe::egui::Rect::from_min_max(rect.min + vec2(16.0, 24.0), rect.max - vec2(16.0, 24.0));
        let size = self.bounds.size().max(DVec3::splat(f64::MIN_POSITIVE));
        let width = (plot.height() * self.proportion).max(plot.height() * 0.6).min(plot.width());
        let height = (width / self.proportion).clamp(plot.height() * 0.4, plot.height());
        let plot = eframe::egui::Rect::from_center_size(plot.center(), vec2(width, height));
        let place = |point: DVec3| {
            let share =
                ((point - self.bounds.min) / size).clamp(DVec3::splat(-9.0), DVec3::splat(9.0)).as_vec3();
            pos2(plot.left() + share.x * plot.width(), plot.bottom() - share.y * plot.height())
        };
        let mut kept = Mesh::default();
        self.kept
            .positions
            .iter()
            .for_each(|&point| kept.colored_vertex(place(point), palette.accent.gamma_multiply(0.16)));
        self.kept.triangles.iter().for_each(|&[a, b, c]| kept.add_triangle(a, b, c));
        painter.add(kept);
        if let Some(domain) = self.domain {
            let corners = [0, 1, 3, 2, 0].map(|n| place(domain.corners()[n]));
            painter.extend(Shape::dashed_line(&corners, (1.0, palette.weak), 4.0, 3.0));
        }
        for (number, curves) in self.loops.iter().enumerate() {
            let colour = if number == 0 { palette.accent } else { palette.good };
            for (index, curve) in curves.iter().enumerate() {
                let points: Vec<Pos2> = curve.iter().map(|&point| place(point)).collect();
                let (end, next) = (points[points.len() - 1], place(curves[(index + 1) % curves.len()][0]));
                if end.distance(next) > 1.5 {
                    painter.extend(Shape::dashed_line(&[end, next], (1.2, palette.error), 3.0, 3.0));
                }
                let length: f32 = points.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
                if length > 30.0 {
                    let tip = points[points.len() / 2];
                    let back = (points[points.len() / 2 - 1] - tip).normalized() * 6.0;
                    painter.line(
                        vec![tip + back + back.rot90() * 0.55, tip, tip + back - back.rot90() * 0.55],
                        (1.4, colour),
                    );
                    painter.circle_filled(points[0], 2.0, colour);
                }
                painter.line(points, (1.4, colour));
            }
        }
        let range = |axis: usize| {
            format!("{} to {}", words::rounded(self.bounds.min[axis]), words::rounded(self.bounds.max[axis]))
        };
        let font = FontId::proportional(11.0);
        painter.text(
            rect.left_top() + vec2(8.0, 5.0),
            Align2::LEFT_TOP,
            format!("v ↑ {}", range(1)),
            font.clone(),
            palette.weak,
        );
        painter.text(
            rect.right_bottom() - vec2(8.0, 5.0),
            Align2::RIGHT_BOTTOM,
            format!("u → {}", range(0)),
            font,
            palette.weak,
        );
        let origin =
            if self.projected { "\nCurves that the file gives only in 3D were projected." } else { "" };
        response.on_hover_text(format!("The first loop is blue and the others green. Grey dashes are the surface's edge, red ones a gap or a seam.{origin}"));
    }
}

impl Plot {
    #[cfg(test)]
    pub(super) fn is_working(&self) -> bool {
        self.trims.is_working()
    }

    pub(super) fn ui(&mut self, ui: &mut Ui, document: &Arc<Document>, id: EntityId) {
        self.held = Some(document.clone());
        let refreshed = self.trims.refresh(ui.ctx(), (Arc::as_ptr(document).addr(), id), || {
            let document = document.clone();
            move |progress: &_| (id, Trims::read(&document, id, progress))
        });
        match (refreshed, self.trims.get().filter(|plotted| plotted.0 == id)) {
            (Ok(()), Some((_, Ok(trims)))) => trims.paint(ui),
            (Ok(()), None) => ui.add_space(HEIGHT),
            (Err(reason), _) => widgets::error(ui, format!("They cannot be plotted: {reason}.")),
            (_, Some((_, Err(reason)))) => widgets::error(ui, format!("They cannot be plotted: {reason}.")),
        }
    }
}
