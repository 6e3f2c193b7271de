//! The middle of the window: the model or one of its sheets, and what clicks there mean.

use std::sync::Arc;

use eframe::egui::{
    Align, Align2, Area, Button, ComboBox, Frame, Id, Layout, Margin, Order, Panel, ScrollArea, Ui, vec2,
};
use eframe::egui_wgpu::RenderState;
use glam::DVec2;

use super::offer::{Offer, view_item};
use crate::app::action::{Product, Request, Requests};
use crate::app::background::derived::Derived;
use crate::app::documents::file::{OpenFile, TabId};
use crate::app::documents::meshing::Built;
use crate::app::documents::selection::Choice;
use crate::app::view::content::{Content, Event, Output, Picked, Shown};
use crate::app::view::settings::ViewSettings;
use crate::app::viewport::{Command, Viewport};
use crate::app::widgets::theme::palette;
use crate::app::widgets::words;
use crate::app::widgets::{Icon, icon};
use crate::iges::{EntityId, kind};
use crate::render::Marks;
use crate::sheet;
use crate::sheet::HiddenLines;

const HIDDEN_LINES: [(HiddenLines, &str); 3] = [
    (HiddenLines::Shown, "Hidden lines shown"),
    (HiddenLines::Dashed, "Hidden lines dashed"),
    (HiddenLines::Removed, "Hidden lines removed"),
];

/// Another tab's model, drawn with this one's.
pub(crate) struct Overlay {
    pub(crate) tab: TabId,
    pub(crate) name: String,
    pub(crate) built: Arc<Built>,
    pub(crate) marks: Marks,
}

#[derive(Default)]
pub(crate) struct Stage {
    model: Viewport,
    /// Those that have been looked at.
    sheets: Vec<SheetView>,
    /// The drawing that shows; none for the model.
    pub(crate) drawing: Option<EntityId>,
    pub(crate) hidden_lines: HiddenLines,
    /// Whether to open on a sheet has been decided.
    settled: bool,
    pub(crate) hovered: Option<Picked>,
    /// The control point that was clicked in the last frame.
    pub(crate) net_point: Option<usize>,
    /// Until this time the selection is not highlighted, so that its new colour can be seen.
    pub(crate) unlit_until: f64,
    /// How many times the user has asked to see a gap.
    gaps_shown: usize,
    /// What the context menu was opened on.
    context: Option<Picked>,
}

struct SheetView {
    drawing: EntityId,
    viewport: Viewport,
    built: Derived<Option<LaidOut>, (u64, HiddenLines)>,
}

/// A sheet and the size of its paper.
type LaidOut = (Arc<Built>, Option<DVec2>);

impl Stage {
    pub(crate) fn viewport(&mut self) -> &mut Viewport {
        let sheet = self.sheets.iter_mut().find(|sheet| Some(sheet.drawing) == self.drawing);
        sheet.map_or(&mut self.model, |sheet| &mut sheet.viewport)
    }

    pub(crate) fn queue(&mut self, command: Command) {
        self.unlit_until = 0.0;
        self.viewport().queue(command);
    }

    pub(crate) fn show_model(&mut self) {
        (self.drawing, self.settled) = (None, true);
    }

    /// Turns the view to the model's next gap, and says what it is.
    pub(crate) fn show_gap(&mut self, built: &Built) -> Option<String> {
        let index = self.gaps_shown.checked_rem(built.closure.gaps.len())?;
        let (gap, unit) = (built.closure.gaps[index], built.document.global().unit());
        self.gaps_shown = index + 1;
        self.show_model();
        self.queue(Command::ShowGap(gap));
        let size = words::sides(gap.size() * built.scene.mm_per_unit / unit.mm());
        Some(format!(
            "Gap {} of {} spans {size} {unit}. Open edges are marked in red.",
            index + 1,
            words::thousands(built.closure.gap_count)
        ))
    }

    /// Turns the view to an entity, on its sheet if it lies on one.
    pub(crate) fn go_to(&mut self, file: &OpenFile, id: EntityId) {
        let is_drawing = |id: &EntityId| file.document().entry(*id).kind == kind::DRAWING;
        if let Some(drawing) =
            file.entity_tree.get().and_then(|entity_tree| entity_tree.ancestry(id).find(is_drawing))
        {
            self.show_sheet(drawing);
        }
        self.queue(Command::ZoomToSelection);
    }

    fn show_sheet(&mut self, drawing: EntityId) {
        (self.drawing, self.settled) = (Some(drawing), true);
        if self.sheets.iter().all(|sheet| sheet.drawing != drawing) {
            self.sheets.push(SheetView { drawing, viewport: Viewport::default(), built: Derived::default() });
        }
    }

    /// Keeps the cameras.
    pub(crate) fn for_reloaded_file(mut self) -> Self {
        self.sheets.iter_mut().for_each(|sheet| sheet.built.clear());
        self
    }

    #[cfg(test)]
    pub(crate) fn is_working(&self, draws: bool) -> bool {
        let sheet = self.sheets.iter().find(|sheet| Some(sheet.drawing) == self.drawing);
        let viewport = sheet.map_or(&self.model, |sheet| &sheet.viewport);
        sheet.is_some_and(|sheet| sheet.built.is_working()) || draws && viewport.is_working()
    }

    /// The model or the sheet that shows, once there is one.
    pub(crate) fn shown(&self, file: &OpenFile) -> Option<Arc<Built>> {
        match self.sheets.iter().find(|sheet| Some(sheet.drawing) == self.drawing) {
            Some(sheet) => sheet.built.get()?.as_ref().map(|built| built.0.clone()),
            None => file.model.get().cloned(),
        }
    }

    /// The outermost entities of which something can be seen.
    pub(crate) fn visible_roots(&self, file: &OpenFile) -> Vec<EntityId> {
        let Some(built) = self.shown(file) else { return Vec::new() };
        let scene = &built.scene;
        let mut roots = Vec::new();
        for (index, instance) in scene.instances.iter().enumerate() {
            let chain = std::iter::successors(Some(instance), |inner| Some(&scene.instances[inner.parent?]));
            let placer = chain.filter_map(|instance| instance.entity).last();
            let visible =
                scene.parts[instance.part].items.iter().filter(|item| file.marks.shows(scene, index, item));
            roots.extend(visible.map(|item| placer.unwrap_or(item.owner)).take(if placer.is_some() {
                1
            } else {
                usize::MAX
            }));
        }
        roots.retain(|&id| file.holds(id));
        roots
    }

    pub(crate) fn ui(
        &mut self,
        ui: &mut Ui,
        gpu: Option<&RenderState>,
        file: &mut OpenFile,
        overlays: &[Overlay],
        settings: &mut ViewSettings,
        requests: &mut Requests,
    ) {
        self.follow(ui, file, requests);
        self.strip(ui, file, overlays, requests);
        let (built, area) = (self.shown(file), ui.available_rect_before_wrap());
        if let Some(built) = &built {
            file.refresh_marks(built);
        }
        let mut marks = file.marks.clone();
        if ui.time() < self.unlit_until {
            marks.selected = Arc::default();
            ui.request_repaint_after_secs((self.unlit_until - ui.time()) as f32 + 0.05);
        }
        let own = built.as_deref().map(|built| as_model(&file.name, built, &marks));
        let others = overlays.iter().map(|other| as_model(&other.name, &other.built, &other.marks));
        let models: Vec<_> = own.into_iter().chain(others.filter(|_| own.is_some())).collect();
        let sheet = self.sheets.iter().find(|sheet| Some(sheet.drawing) == self.drawing);
        let paper = sheet.and_then(|sheet| sheet.built.get()?.as_ref()?.1);
        let content = match (own, self.drawing) {
            (Some(model), Some(_)) => Content::Sheet { model, paper },
            _ => Content::Models(&models),
        };
        let output = self.viewport().ui(ui, gpu, content, settings);
        self.react(output, file, overlays, requests);

        let is_empty = built.as_ref().is_some_and(|built| built.complete && built.scene.bounds.is_empty());
        let hint = match (file.picking.is_some(), &built) {
            (true, _) => "Click the entity to point to, here or in the tree. Escape gives up.",
            (_, None) if self.drawing.is_some() => "Laying out the sheet…",
            _ if is_empty && file.document().is_empty() => {
                "This file is empty. Use Edit > Add, or File > Import."
            }
            _ if is_empty && overlays.is_empty() => {
                "Nothing here can be drawn. The tree lists what the file holds."
            }
            _ => return,
        };
        let place = if file.picking.is_some() { area.center_top() + vec2(0.0, 76.0) } else { area.center() };
        Area::new(Id::unique(hint))
            .order(Order::Background)
            .interactable(false)
            .pivot(Align2::CENTER_CENTER)
            .fixed_pos(place)
            .show(ui, |ui| {
                Frame::popup(ui.style())
                    .inner_margin(vec2(14.0, 9.0))
                    .show(ui, |ui| ui.add(eframe::egui::Label::new(hint).extend()));
            });
    }

    /// Keeps the sheet that shows in step with the model.
    fn follow(&mut self, ui: &Ui, file: &OpenFile, requests: &mut Requests) {
        let Some(model) = file.model.get().filter(|model| model.complete) else { return };
        if !std::mem::replace(&mut self.settled, true)
            && let Some(drawing) = sheet::opens_on_sheet(&model.document, &model.scene)
        {
            self.show_sheet(drawing);
        }
        self.drawing.take_if(|drawing| file.document().entry(*drawing).kind != kind::DRAWING);
        let Some(shown) = self.sheets.iter_mut().find(|sheet| Some(sheet.drawing) == self.drawing) else {
            return;
        };
        let (drawing, hidden) = (shown.drawing, self.hidden_lines);
        let refreshed = shown.built.refresh(ui.ctx(), (file.model.generation, hidden), || {
            let model = model.clone();
            move |progress: &_| {
                let sheet = sheet::build(&model.document, &model.scene, drawing, hidden, progress).ok()?;
                Some((Arc::new(Built::new(model.document.clone(), sheet.scene, true)), sheet.size))
            }
        });
        if let Err(panic) = refreshed {
            self.drawing = None;
            requests.push(Request::Tell(format!("The sheet could not be laid out: {panic}")));
        }
    }

    /// The row of sheets and overlaid files, if there are any.
    fn strip(&mut self, ui: &mut Ui, file: &OpenFile, overlays: &[Overlay], requests: &mut Requests) {
        let drawings = file.entity_tree.get().map_or(&[][..], |entity_tree| &entity_tree.drawings);
        if drawings.is_empty() && overlays.is_empty() {
            return;
        }
        let frame = Frame::new().fill(palette(ui).panel).inner_margin(Margin::symmetric(6, 3));
        Panel::bottom("sheets").frame(frame).exact_size(30.0).show(ui, |ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if self.drawing.is_some() {
                    let present = HIDDEN_LINES.iter().find(|choice| choice.0 == self.hidden_lines);
                    let combo = ComboBox::from_id_salt("hidden lines")
                        .selected_text(present.map_or("", |choice| choice.1));
                    let shown = combo.show_ui(ui, |ui| {
                        for (choice, title) in HIDDEN_LINES {
                            ui.selectable_value(&mut self.hidden_lines, choice, title);
                        }
                    });
                    shown.response.accessible_name("Hidden lines");
                }
                for overlay in overlays.iter().filter(|_| self.drawing.is_none()) {
                    let chip = ui.button((icon(Icon::Blend), &overlay.name, icon(Icon::X)));
                    let name = format!("Stop overlaying {}", overlay.name);
                    if chip.accessible_name(&name).on_hover_text(&name).clicked() {
                        requests.push(Request::ToggleOverlay(overlay.tab));
                    }
                }
                ui.style_mut().always_scroll_the_only_direction = true;
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ScrollArea::horizontal().show(ui, |ui| self.sheet_tabs(ui, drawings));
                });
            });
        });
    }

    fn sheet_tabs(&mut self, ui: &mut Ui, drawings: &[(EntityId, String)]) {
        ui.spacing_mut().item_spacing.x = 2.0;
        let mut tab = |chosen, glyph, name: &str| {
            ui.add(Button::selectable(chosen, (icon(glyph), name)))
                .accessible_name(format!("Show {name}"))
                .clicked()
        };
        if tab(self.drawing.is_none(), Icon::Box, "Model") {
            self.show_model();
        }
        for (drawing, name) in drawings {
            if tab(self.drawing == Some(*drawing), Icon::PencilRuler, name) {
                self.show_sheet(*drawing);
            }
        }
    }

    fn react(&mut self, output: Output, file: &OpenFile, overlays: &[Overlay], requests: &mut Requests) {
        let own = |picked: &Picked| picked.model == 0;
        let hovered = output.hovered.filter(own);
        if std::mem::replace(&mut self.hovered, hovered) != hovered {
            output.response.ctx.request_repaint();
        }
        for event in output.events {
            requests.push(match event {
                Event::Clicked(Some(picked), keys) if own(&picked) => {
                    Request::Pick(picked.entity, picked.instance, keys.into())
                }
                Event::Clicked(Some(picked), _) => {
                    let Some(other) = overlays.get(picked.model - 1) else { continue };
                    let entity = words::describe(&other.built.document, picked.entity);
                    Request::Tell(format!("{entity}, of {}", other.name))
                }
                Event::Clicked(None, keys) => Request::Select(Vec::new(), keys.into()),
                Event::DoubleClicked(picked) if own(&picked) => {
                    Request::Select(vec![picked.instance.unwrap_or(picked.owner)], Choice::Replace)
                }
                Event::ContextClicked(picked) => {
                    self.context = picked.filter(own);
                    let is_new = |picked: &Picked| {
                        let names = [Some(picked.entity), Some(picked.owner), picked.instance];
                        !names.into_iter().flatten().any(|id| file.marks.selected.contains(&id))
                    };
                    let Some(picked) = self.context.filter(is_new) else { continue };
                    Request::Pick(picked.entity, picked.instance, Choice::Replace)
                }
                Event::Boxed(entities, keys) => {
                    Request::Select(entities, if keys.command { Choice::Add } else { Choice::Replace })
                }
                Event::ExportOutline(outline) => Request::ExportOutline(outline),
                Event::NetPoint(point) => {
                    self.net_point = Some(point);
                    output.response.ctx.request_repaint();
                    continue;
                }
                Event::DoubleClicked(_) => continue,
            });
        }
        let is_face = |picked: Picked| file.document().entry(picked.entity).is_face();
        output.response.context_menu(|ui| {
            Offer { file: Some(file), requests }.context_menu(ui, |ui, requests| {
                if self.drawing.is_none() && self.context.is_some_and(is_face) {
                    view_item(ui, requests, Icon::ScanEye, "Look square at this face", Command::FaceOn);
                    view_item(ui, requests, Icon::Slice, "Section along this face", Command::SectionHere);
                    if ui.button((icon(Icon::Scissors), "Export the flat outline…")).clicked() {
                        let part = self.context.map(|picked| picked.entity.to_string());
                        requests.push(Request::ExportAs { product: Product::Outline, part });
                    }
                }
            });
        });
    }
}

fn as_model<'a>(name: &'a str, built: &'a Built, marks: &'a Marks) -> Shown<'a> {
    Shown { name, document: &built.document, scene: &built.scene, marks, complete: built.complete }
}
