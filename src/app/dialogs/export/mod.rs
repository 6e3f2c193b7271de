//! File > Export.
//!
//! The export is prepared in the background whenever a choice changes, so the dialog can say how large
//! it is and what it loses before a name is chosen. Saving then only writes it.

mod choices;
mod fields;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use eframe::egui::{
    ColorImage, Context, Image, Rect, ScrollArea, StrokeKind, TextureHandle, TextureOptions, Ui, Vec2,
};

use super::picker::FilePicker;
use crate::app::background::derived::Derived;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, Icon, words};
use crate::export::{Export, Source};
use crate::progress::Progress;
use crate::scene::{Item, Scene};
use choices::Order;
pub(crate) use choices::{Choices, Scope, Situation, Space, Target};

const WIDTH: f32 = 700.0;
/// The longer side of the picture of a plot.
const PREVIEW: f32 = 220.0;
/// Fixed, so that the buttons stay put while the choices change.
const FIELDS_HEIGHT: f32 = PREVIEW + 4.0;
const SUMMARY_HEIGHT: f32 = 92.0;

type Prepared = Result<Arc<Export>, String>;

pub(crate) struct ExportDialog {
    situation: Arc<Situation>,
    pub(crate) choices: Choices,
    pub(crate) prepared: Derived<(Order, Prepared, Option<TextureHandle>), Order>,
    /// Shown in place of the dialog, which comes back if it is cancelled.
    pub(crate) picker: Option<FilePicker>,
    /// Why the last name would not do.
    pub(crate) refusal: Option<String>,
}

impl ExportDialog {
    pub(crate) fn new(situation: Arc<Situation>, choices: Choices) -> Self {
        Self { situation, choices, prepared: Derived::default(), picker: None, refusal: None }
    }

    /// A name for the file, which any system takes.
    pub(crate) fn file_stem(&self) -> String {
        self.situation
            .title_of(self.choices.scope)
            .replace(['/', '\\', ':', '*', '?', '"', '<', '>', '|'], "_")
    }

    /// Returns whether the dialog was closed, and whether its choices were accepted.
    pub(crate) fn ui(&mut self, ctx: &Context) -> (bool, bool) {
        let mut accepted = false;
        let closed = widgets::dialog(ctx, &format!("Export {}", self.situation.title), WIDTH, |ui| {
            let before = self.choices.clone();
            fields::formats(ui, &mut self.choices);
            ui.scope(|ui| {
                ui.set_min_height(FIELDS_HEIGHT);
                self.preview(ui);
                let used = self.prepared.get().and_then(|(_, prepared, _)| prepared.as_ref().ok()?.tolerance);
                fields::options(ui, &mut self.choices, &self.situation, used);
            });
            if self.choices != before {
                self.refusal = None;
            }
            ui.separator();
            let area = ScrollArea::vertical().max_height(SUMMARY_HEIGHT).min_scrolled_height(SUMMARY_HEIGHT);
            let is_ready = area.auto_shrink(false).show(ui, |ui| self.summary(ui)).inner;
            widgets::dialog_buttons(ui, |ui| {
                accepted =
                    ui.add_enabled_ui(is_ready, |ui| widgets::primary_button(ui, "Export…").clicked()).inner;
                widgets::cancel_button(ui);
            });
        });
        (closed, accepted)
    }

    /// The first page of a plot, beside the fields.
    fn preview(&self, ui: &mut Ui) {
        let is_chosen = |order: &Order| self.choices.target == Target::File(order.format);
        let Some((_, _, Some(page))) = self.prepared.get().filter(|(order, ..)| is_chosen(order)) else {
            return;
        };
        let size = page.size_vec2() / 2.0;
        let rect = Rect::from_min_size((ui.max_rect().right_top() - Vec2::X * size.x).round(), size);
        ui.place(rect, Image::new((page.id(), size)).alt_text("Preview of the page"));
        ui.painter().rect_stroke(rect, 0, (1.0, palette(ui).line), StrokeKind::Outside);
    }

    /// Returns whether there is something to write.
    fn summary(&mut self, ui: &mut Ui) -> bool {
        if let Some(refusal) = &self.refusal {
            widgets::error(ui, refusal);
        }
        let shown = match self.choices.target {
            Target::Picture => self.choices.picture_size().map(|_| {
                ui.label("The picture shows what the view shows, in its colours and its style.");
                true
            }),
            Target::File(format) => {
                self.choices.order(format, &self.situation).and_then(|order| self.follow(ui, order))
            }
        };
        shown.map_err(|reason| widgets::error(ui, widgets::capitalised(&reason))).unwrap_or(false)
    }

    /// Has `order` prepared, and describes it once it is. Returns whether it is.
    fn follow(&mut self, ui: &mut Ui, order: Order) -> Result<bool, String> {
        let (situation, wanted, ctx) = (self.situation.clone(), order.clone(), ui.ctx().clone());
        self.prepared.refresh(ui.ctx(), order.clone(), || {
            move |progress: &_| {
                let prepared = prepare(&situation, &wanted, progress);
                let preview = prepared.as_ref().ok().and_then(|export| export.preview.as_ref()).map(|draw| {
                    // At twice the size that it is shown at, its lines come out smooth.
                    let page = draw(2 * PREVIEW as usize);
                    ctx.load_texture(
                        "plot",
                        ColorImage::from_rgb(page.size, page.pixels.as_flattened()),
                        TextureOptions::LINEAR,
                    )
                });
                (wanted, prepared, preview)
            }
        })?;
        let Some((_, prepared, _)) = self.prepared.get().filter(|(ready, ..)| *ready == order) else {
            ui.horizontal(|ui| {
                ui.spinner();
                ui.weak("Preparing…");
            });
            return Ok(false);
        };
        let export = prepared.as_ref().map_err(String::clone)?;
        if let Some(triangles) = export.triangles {
            ui.label(widgets::bold(words::count(triangles, "triangle")));
        }
        if let Some(report) = &export.report {
            ui.label(widgets::bold(widgets::capitalised(&report.contents())));
            for line in report.changes().iter().chain(&report.openings()) {
                ui.label(widgets::capitalised(line));
            }
        }
        if let Some(first) = export.findings.first() {
            let place = first.entity.map(|id| format!("{id}: ")).unwrap_or_default();
            widgets::warning(
                ui,
                format!(
                    "{}, such as {place}{}.",
                    words::count(export.findings.len(), "warning"),
                    first.message
                ),
            );
        }
        for note in &export.notes {
            ui.horizontal_top(|ui| {
                widgets::icon_label(ui, Icon::Info, palette(ui).accent);
                ui.add(eframe::egui::Label::new(widgets::capitalised(note)).wrap());
            });
        }
        if export.notes.is_empty() && export.findings.is_empty() {
            ui.weak("Ready to export.");
        }
        Ok(true)
    }
}

fn prepare(situation: &Situation, order: &Order, progress: &Progress) -> Prepared {
    let marks = &situation.marks;
    let is_wanted = |scene: &Scene, instance: usize, item: &Item| match order.scope {
        Scope::Selection => marks.selects(scene, instance, item),
        _ => marks.shows(scene, instance, item),
    };
    let is_filtered = order.scope != Scope::Whole && order.options.only.is_none();
    let source = Source {
        document: &situation.document,
        title: situation.title_of(order.scope),
        folder: situation.folder.as_deref(),
        filter: if is_filtered { Some(&is_wanted) } else { None },
    };
    order.format.export(source, &order.options, progress).map(Arc::new).map_err(|error| error.to_string())
}
