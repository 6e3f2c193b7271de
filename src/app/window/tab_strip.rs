//! The row of open files.

use eframe::egui::{
    CornerRadius, FontId, Id, Rect, Response, Role, ScrollArea, Sense, Spinner, Ui, Vec2, WidgetInfo, vec2,
};

use crate::app::App;
use crate::app::action::{Departure, Request, Requests};
use crate::app::widgets::theme::{TEXT_SIZE, palette};
use crate::app::widgets::{self, Icon, list};

pub(crate) const HEIGHT: f32 = 30.0;
const WIDEST_NAME: f32 = 220.0;

impl App {
    pub(crate) fn tab_strip(&mut self, ui: &mut Ui, requests: &mut Requests) {
        ui.style_mut().always_scroll_the_only_direction = true;
        let shown = ui.scope_id().with("shown tab");
        ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            ui.horizontal(|ui| {
                for (index, open) in self.tabs.iter().enumerate() {
                    let (file, active) = (&open.file, index == self.active);
                    let modified = file.history.is_modified();
                    let (response, closed) = tab(ui, Id::unique(open.id), &file.name, active, modified);
                    let glyph = if file.translated { Icon::PencilRuler } else { Icon::Box };
                    let colour = if active { palette(ui).accent } else { palette(ui).weak };
                    widgets::paint_icon(ui.painter(), icon_place(&response).center(), glyph, 14.0, colour);
                    if active && ui.data(|data| data.get_temp(shown)) != Some(open.id) {
                        ui.data_mut(|data| data.insert_temp(shown, open.id));
                        response.scroll_to_me(None);
                    }
                    if closed || response.clicked() {
                        requests.push(Request::Activate(open.id));
                    }
                    if closed {
                        requests.push(Request::Leave(Departure::Close));
                        requests.extend(self.tabs.get(self.active).map(|tab| Request::Activate(tab.id)));
                    }
                    if let Some(path) = &file.path {
                        response.on_hover_text(path.to_string_lossy());
                    }
                }
                self.openings.retain(|opening| {
                    let (response, closed) = tab(ui, ui.next_auto_id(), &opening.name, false, false);
                    Spinner::new().paint_at(ui, icon_place(&response));
                    !closed
                });
            });
        });
    }
}

fn icon_place(tab: &Response) -> Rect {
    Rect::from_center_size(tab.rect.left_center() + vec2(18.0, 0.0), Vec2::splat(13.0))
}

/// Also returns whether the tab's close button was clicked.
fn tab(ui: &mut Ui, id: Id, name: &str, active: bool, modified: bool) -> (Response, bool) {
    let palette = palette(ui);
    let text = ui.painter().layout_no_wrap(name.into(), FontId::proportional(TEXT_SIZE), palette.text);
    let (_, rect) = ui.allocate_space(vec2(text.size().x.min(WIDEST_NAME).ceil() + 64.0, HEIGHT));
    let response = ui.interact(rect, id.with("tab"), Sense::click());
    let label = if modified { format!("{name} (modified)") } else { name.into() };
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, active, &label));
    let corners = CornerRadius { nw: 6, ne: 6, sw: 0, se: 0 };
    if active {
        ui.painter().rect_filled(rect, corners, palette.panel);
        ui.painter().rect_filled(rect.with_min_y(rect.bottom() - 2.0), 0, palette.accent);
    } else if response.contains_pointer() {
        ui.painter().rect_filled(rect, corners, palette.hover.gamma_multiply(0.5));
    }
    let colour = if active { palette.strong } else { palette.weak };
    list::name(ui, rect.with_min_x(rect.left() + 32.0).with_max_x(rect.right() - 28.0), name, colour);

    let place = Rect::from_center_size(rect.right_center() - vec2(16.0, 0.0), Vec2::splat(18.0));
    let close = ui.interact(place, id.with("close"), Sense::CLICK);
    close.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Close {name}")));
    if close.hovered() {
        ui.painter().rect_filled(place, 4, palette.hover);
    }
    if modified && !close.hovered() {
        ui.painter().circle_filled(place.center(), 4.0, palette.warning);
    } else {
        widgets::paint_icon(ui.painter(), place.center(), Icon::X, 13.0, palette.weak);
    }
    let closed = close.clicked() || response.middle_clicked();
    (response, closed)
}
