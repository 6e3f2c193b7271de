//! The status bar, and short messages that fade.

use eframe::egui::{
    Align, Align2, Area, Button, Color32, Context, Frame, Id, Label, Layout, Order, Rect, Response, RichText,
    Separator, Sides, Ui, vec2,
};

use crate::app::action::{Action, DockPage, Request, Requests};
use crate::app::documents::closure::Closure;
use crate::app::documents::file::OpenFile;
use crate::app::view::content::Picked;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, Icon, icon, words};
use crate::iges::{EntityId, Severity};
use crate::nasa::Profile;

pub(crate) fn show(ui: &mut Ui, file: &mut OpenFile, hovered: Option<Picked>, requests: &mut Requests) {
    ui.style_mut().override_font_id = Some(eframe::egui::FontId::proportional(12.0));
    let mut cancel = false;
    let (mut resume, shown) = (false, &*file);
    Sides::new().shrink_left().truncate().show(
        ui,
        |ui| {
            if let Some(progress) = shown.model.progress() {
                widgets::progress(ui, progress);
                cancel = ui.small_button("Cancel").accessible_name("Cancel meshing").clicked();
            } else if let Some(reason) = &shown.model.stopped {
                ui.colored_label(palette(ui).warning, reason);
                resume = ui.small_button("Resume").clicked();
            } else {
                ui.add(Label::new(pointed_at(shown, hovered)).truncate());
            }
        },
        |ui| summary(ui, shown, requests),
    );
    if cancel {
        file.model.cancel();
    }
    if resume {
        file.model.resume();
    }
}

fn pointed_at(file: &OpenFile, hovered: Option<Picked>) -> RichText {
    let named = |id: EntityId| {
        let name = file.entity_tree.get().map(|entity_tree| entity_tree.name(id)).unwrap_or_default();
        format!("{}   {name}", words::describe(file.document(), id)).trim_end().to_owned()
    };
    let unit = file.document().global().unit();
    let size = file
        .selection_size
        .map(|size| format!("  ·  {} {unit}", words::sides(size / unit.mm())))
        .unwrap_or_default();
    let is_selected = |picked: &Picked| {
        [picked.entity, picked.owner].iter().chain(&picked.instance).any(|&id| file.selection.contains(id))
    };
    match (hovered.filter(|picked| file.holds(picked.entity)), file.selection.entities()) {
        (Some(picked), _) => {
            let part = picked
                .instance
                .or(Some(picked.owner))
                .filter(|&part| part != picked.entity && file.holds(part));
            let part = part.map(|part| format!("  in  {}", named(part))).unwrap_or_default();
            RichText::new(named(picked.entity) + &part + if is_selected(&picked) { &size } else { "" })
        }
        (None, &[id]) => RichText::new(named(id) + &size),
        (None, []) => {
            RichText::new("Click to select, right-click for more, F1 for the mouse and keys").weak()
        }
        (None, many) => RichText::new(format!("{} selected{size}", words::entities(many.len()))),
    }
}

/// Answers whether the part can be used.
fn closure_chip(ui: &mut Ui, closure: &Closure, requests: &mut Requests) {
    let palette = palette(ui);
    let (glyph, colour, text, hint) = match closure.gap_count {
        _ if closure.is_solid => {
            (Icon::Box, palette.good, "Solid".into(), "Every face belongs to a closed shell")
        }
        0 => {
            (Icon::PackageOpen, palette.warning, "Not closed".into(), "Some faces belong to no closed shell")
        }
        gaps => (
            Icon::PackageOpen,
            palette.warning,
            format!("Open: {}", words::count(gaps, "gap")),
            "Show the next gap",
        ),
    };
    if chip(ui, glyph, colour, text).on_hover_text(hint).clicked() {
        requests.push(Request::ShowGap);
    }
}

/// Laid out from right to left.
fn summary(ui: &mut Ui, file: &OpenFile, requests: &mut Requests) {
    let palette = palette(ui);
    let divide = |ui: &mut Ui| ui.add(Separator::default().shrink(4.0));
    let model = file.model.get().filter(|model| model.closure.has_faces);
    let is_open = model.is_some_and(|model| !model.closure.is_solid);
    // If the part came out closed and nothing was lost, all that is wrong with its file has been made good.
    let is_whole = model.is_some_and(|model| {
        let mut findings = model.scene.findings.iter().chain(model.document.findings());
        !is_open && findings.all(|finding| finding.severity != Severity::Error)
    });
    let (glyph, colour, text) = match file.problems.get() {
        None => (Icon::Ellipsis, palette.weak, "Checking".into()),
        Some(problems) if is_whole && !problems.groups.is_empty() => {
            (Icon::Info, palette.weak, words::count(problems.errors + problems.warnings, "note"))
        }
        Some(problems) if problems.errors > 0 => (Icon::CircleX, palette.error, problems.tally()),
        Some(problems) if problems.warnings > 0 => (Icon::TriangleAlert, palette.warning, problems.tally()),
        Some(_) if is_open => (Icon::FileCheck, palette.weak, "Valid records".into()),
        Some(_) => (Icon::CircleCheck, palette.good, "No problems".into()),
    };
    if chip(ui, glyph, colour, text).on_hover_text("Show the problems").clicked() {
        requests.push(Request::ShowDock(DockPage::Problems));
    }
    if let Some(model) = model {
        divide(ui);
        closure_chip(ui, &model.closure, requests);
    }
    if let Some(&conformance) = file.conformance.get() {
        divide(ui);
        if nasa_chip(ui, conformance).clicked() {
            requests.push(Request::ShowDock(DockPage::Nasa));
        }
    }
    divide(ui);
    let (colour, doubt) =
        if file.lacks_units() { (palette.warning, " (assumed)") } else { (palette.text, "") };
    let units = format!("{}{doubt}", words::unit(file.document()));
    if chip(ui, Icon::Ruler, colour, units).on_hover_text("Change the file's units").clicked() {
        requests.push(Action::Units.into());
    }
    if let (Some(entity_tree), Some(model)) = (file.entity_tree.get(), file.model.get()) {
        divide(ui);
        let mut counts = words::entities(entity_tree.entities.len());
        if model.triangles > 0 {
            let faces = words::count(model.faces, "face");
            counts = format!("{counts}  ·  {faces}  ·  {}", words::count(model.triangles, "triangle"));
        }
        ui.weak(counts);
    }
    if file.hides_something() {
        divide(ui);
        if chip(ui, Icon::EyeOff, palette.accent, "Some hidden".into()).on_hover_text("Show all").clicked() {
            requests.push(Action::ShowAll.into());
        }
    }
}

fn nasa_chip(ui: &mut Ui, conformance: Option<Profile>) -> Response {
    let palette = palette(ui);
    let (glyph, colour, text) = match conformance {
        Some(profile) => (Icon::BadgeCheck, palette.good, profile.to_string()),
        None => (Icon::BadgeMinus, palette.weak, "Not NASA-IGES".into()),
    };
    chip(ui, glyph, colour, text).on_hover_text("Show how the file stands to the NASA-IGES profiles")
}

fn chip(ui: &mut Ui, glyph: Icon, colour: Color32, text: String) -> Response {
    ui.scope(|ui| {
        let widgets = &mut ui.visuals_mut().widgets;
        for state in [&mut widgets.inactive, &mut widgets.hovered] {
            state.fg_stroke.color = colour;
        }
        ui.spacing_mut().button_padding = vec2(5.0, 2.0);
        ui.add(Button::selectable(false, (icon(glyph), text)).gap(4.0))
    })
    .inner
}

/// A message at the foot of the view that needs no answer.
pub(crate) struct Toast {
    pub(crate) text: String,
    until: f64,
}

impl Toast {
    pub(crate) fn new(ctx: &Context, text: String) -> Self {
        let reading_time = 3.0 + text.len().min(300) as f64 / 25.0;
        Self { until: ctx.time() + reading_time, text }
    }

    /// Returns false once its time is up.
    pub(crate) fn show(&self, ctx: &Context, over: Rect) -> bool {
        let left = self.until - ctx.time();
        if left <= 0.0 {
            return false;
        }
        let area = Area::new(Id::unique(("toast", &self.text))).order(Order::Foreground).interactable(false);
        area.pivot(Align2::CENTER_BOTTOM).fixed_pos(over.center_bottom() - vec2(0.0, 48.0)).show(ctx, |ui| {
            Frame::popup(ui.style()).inner_margin(vec2(14.0, 9.0)).show(ui, |ui| {
                ui.set_max_width((over.width() - 60.0).clamp(200.0, 520.0));
                ui.with_layout(Layout::top_down(Align::Min), |ui| ui.add(Label::new(&self.text).wrap()));
            });
        });
        ctx.request_repaint_after_secs(left as f32 + 0.05);
        true
    }
}
