//! The buttons, icons and dialog frame that every panel shares.

pub(super) mod list;
pub(super) mod menus;
pub(super) mod theme;
pub(super) mod words;

use eframe::egui::text::{CCursor, CCursorRange};

use eframe::egui::{
    Align, Align2, AsIdSalt, Atom, Button, Color32, ColorImage, Context, FontId, Frame, IconData, Id, Image,
    Key, Label, Layout, Modal, Order, Painter, Pos2, ProgressBar, Rect, Response, RichText, Role, Sense,
    Spinner, Stroke, StrokeKind, TextEdit, TextureHandle, TextureOptions, Ui, UiBuilder, Vec2, WidgetInfo,
    vec2,
};
pub(crate) use lucide_icons::Icon;

use crate::iges::Severity;
use crate::progress::Progress;
use theme::palette;

const ICON_SIZE: f32 = 15.0;

pub(crate) fn paint_icon(painter: &Painter, centre: Pos2, icon: Icon, size: f32, colour: Color32) {
    painter.text(centre, Align2::CENTER_CENTER, icon.unicode(), theme::icon_font(size), colour);
}

/// An icon for a button, as in `ui.button((icon(Icon::Save), "Save"))`. Screen readers skip it.
pub(crate) fn icon(icon: Icon) -> Atom<'static> {
    Atom::paint(Vec2::splat(ICON_SIZE + 1.0), move |ui, args| {
        paint_icon(ui.painter(), args.rect.center(), icon, ICON_SIZE, args.fallback_text_color);
    })
}

/// An icon on its own, beside a label.
pub(crate) fn icon_label(ui: &mut Ui, icon: Icon, colour: Color32) {
    let (_, rect) = ui.allocate_space(Vec2::splat(ICON_SIZE + 1.0));
    paint_icon(ui.painter(), rect.center(), icon, ICON_SIZE, colour);
}

/// A square button with no frame until it is hovered or `selected`. `name` is also its tooltip.
pub(crate) fn icon_button(ui: &mut Ui, glyph: Icon, name: &str, selected: bool) -> Response {
    let padding = std::mem::replace(&mut ui.spacing_mut().button_padding, Vec2::splat(4.0));
    let response = ui.add(Button::selectable(selected, icon(glyph)));
    ui.spacing_mut().button_padding = padding;
    response.accessible_name(name).on_hover_text(name)
}

/// The button that a dialog is for.
pub(crate) fn primary_button(ui: &mut Ui, text: &str) -> Response {
    let button = Button::new(RichText::new(text).color(Color32::WHITE));
    ui.add(button.fill(palette(ui).primary).stroke(Stroke::NONE))
}

pub(crate) fn bold(text: impl Into<String>) -> RichText {
    RichText::new(text).font(theme::bold_font(theme::TEXT_SIZE))
}

/// A modal dialog. Returns whether Escape was pressed or `content` called `ui.close()`.
pub(crate) fn dialog(ctx: &Context, title: &str, width: f32, content: impl FnOnce(&mut Ui)) -> bool {
    let frame = Frame::window(&ctx.global_style()).inner_margin(20);
    // Below the popups' own order. In theirs, a quick click raises the dialog together with its list, and over it.
    let area = Modal::default_area(Id::unique(title)).order(Order::Middle);
    let shown = Modal::new(Id::unique(title)).area(area).frame(frame).show(ctx, |ui| {
        ui.set_width(width.min(ctx.content_rect().width() - 60.0));
        ui.spacing_mut().item_spacing = vec2(8.0, 6.0);
        ui.label(RichText::new(title).heading().color(palette(ui).strong));
        ui.add_space(6.0);
        content(ui);
    });
    // A stray click beside a dialog must not throw away what was typed into it.
    shown.should_close() && !shown.backdrop_response.clicked()
}

/// A dialog's row of buttons, added from right to left.
pub(crate) fn dialog_buttons(ui: &mut Ui, buttons: impl FnOnce(&mut Ui)) {
    ui.add_space(12.0);
    ui.allocate_ui_with_layout(
        vec2(ui.available_width(), 28.0),
        Layout::right_to_left(Align::Center),
        |ui| {
            ui.spacing_mut().button_padding = vec2(16.0, 6.0);
            buttons(ui);
        },
    );
}

/// A button that closes its dialog.
pub(crate) fn answer(ui: &mut Ui, text: &str) -> bool {
    let clicked = ui.button(text).clicked();
    if clicked {
        ui.close();
    }
    clicked
}

/// The same, and Enter presses it unless another button has the focus.
pub(crate) fn default_answer(ui: &mut Ui, text: &str) -> bool {
    let unfocused = ui.memory(|memory| memory.focused().is_none());
    let enter = unfocused
        && ui.is_enabled()
        && ui.input_mut(|input| input.consume_key(Default::default(), Key::Enter));
    let chosen = primary_button(ui, text).clicked() || enter;
    if chosen {
        ui.close();
    }
    chosen
}

pub(crate) fn cancel_button(ui: &mut Ui) {
    if ui.button("Cancel").clicked() {
        ui.close();
    }
}

pub(crate) fn warning(ui: &mut Ui, text: impl Into<String>) {
    notice(ui, Icon::TriangleAlert, palette(ui).warning, text);
}

pub(crate) fn error(ui: &mut Ui, text: impl Into<String>) {
    notice(ui, Icon::CircleX, palette(ui).error, text);
}

/// A tinted box of wrapped text.
pub(crate) fn notice(ui: &mut Ui, icon: Icon, colour: Color32, text: impl Into<String>) {
    Frame::new().fill(colour.gamma_multiply(0.13)).corner_radius(5).inner_margin(7).show(ui, |ui| {
        ui.take_available_width();
        ui.horizontal_top(|ui| {
            icon_label(ui, icon, colour);
            ui.add(Label::new(text.into()).wrap().selectable(true));
        });
    });
}

/// A thin bar with the name of the stage after it. It keeps the window drawing while it shows.
pub(crate) fn progress(ui: &mut Ui, progress: &Progress) {
    let (stage, fraction) = progress.status();
    if fraction > 0.0 {
        ui.visuals_mut().extreme_bg_color = palette(ui).line;
        ui.add(ProgressBar::new(fraction).desired_width(110.0).desired_height(6.0).fill(palette(ui).primary));
    } else {
        ui.add(Spinner::new().size(13.0));
    }
    ui.weak(capitalised(stage));
    ui.ctx().request_repaint_after_secs(0.1);
}

/// Gives a text field the keyboard, so that typing replaces what it holds.
pub(crate) fn focus_and_select(field: &Response) {
    field.request_focus();
    let mut state = TextEdit::load_state(&field.ctx, field.id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(usize::MAX))));
    state.store(&field.ctx, field.id);
}

pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Takes exactly `size`, whatever `content` needs.
pub(crate) fn fixed<R>(ui: &mut Ui, size: Vec2, content: impl FnOnce(&mut Ui) -> R) -> R {
    let (_, rect) = ui.allocate_space(size);
    content(&mut ui.new_child(UiBuilder::new().max_rect(rect).layout(Layout::left_to_right(Align::Center))))
}

/// A row of choices, of which one is pressed.
pub(crate) fn segments<T: PartialEq + Copy>(ui: &mut Ui, chosen: &mut T, choices: &[(T, &str)]) {
    let palette = palette(ui);
    let (id, rect) = ui.allocate_space(vec2(ui.available_width(), theme::ROW + 4.0));
    ui.painter().rect_filled(rect, 6, palette.chrome);
    let size = vec2((rect.width() - 4.0) / choices.len() as f32, theme::ROW);
    for (index, &(value, title)) in choices.iter().enumerate() {
        let place = Rect::from_min_size(rect.min + vec2(2.0 + size.x * index as f32, 2.0), size);
        let response = ui.interact(place, id.with(index), Sense::click());
        if response.clicked() {
            *chosen = value;
        }
        let pressed = *chosen == value;
        response.widget_info(|| WidgetInfo::selected(Role::Tab, true, pressed, title));
        if pressed {
            let fill = if ui.visuals().dark_mode { palette.button } else { palette.raised };
            ui.painter().rect(place, 5, fill, (1.0, palette.line), StrokeKind::Inside);
        }
        let colour =
            if pressed || response.hovered() || response.has_focus() { palette.strong } else { palette.weak };
        ui.painter().text(
            place.center(),
            Align2::CENTER_CENTER,
            title,
            FontId::proportional(theme::TEXT_SIZE),
            colour,
        );
    }
}

pub(crate) fn severity(ui: &Ui, severity: Severity) -> (Icon, Color32) {
    match severity {
        Severity::Error => (Icon::CircleX, palette(ui).error),
        Severity::Warning => (Icon::TriangleAlert, palette(ui).warning),
    }
}

/// What a panel says while it has nothing to list.
pub(crate) fn placeholder(ui: &mut Ui, icon: Icon, text: &str) {
    ui.add_space((ui.available_height() * 0.3).clamp(0.0, 60.0));
    ui.vertical_centered(|ui| {
        icon_label(ui, icon, palette(ui).weak);
        ui.weak(text);
    });
}

pub(crate) fn program_icon() -> IconData {
    eframe::icon_data::from_png_bytes(include_bytes!("../../../assets/igescope.png")).unwrap_or_default()
}

pub(crate) fn logo(ui: &mut Ui, size: f32) {
    let memory = Id::unique("logo");
    let texture = ui.data(|data| data.get_temp::<TextureHandle>(memory)).unwrap_or_else(|| {
        let texture = ui.load_texture("logo", ColorImage::from(program_icon()), TextureOptions::LINEAR);
        ui.data_mut(|data| data.insert_temp(memory, texture.clone()));
        texture
    });
    ui.add(Image::new((texture.id(), Vec2::splat(size))).alt_text("igescope"));
}

/// A row of widgets in a place that has been allotted already. They keep their ids as rows scroll by.
pub(crate) fn within(ui: &mut Ui, rect: Rect, key: impl AsIdSalt) -> Ui {
    let builder = UiBuilder::new().scope_id(ui.scope_id().with(key));
    ui.new_child(builder.max_rect(rect).layout(Layout::left_to_right(Align::Center)))
}
