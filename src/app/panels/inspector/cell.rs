//! The control that fits each kind of field. A wrong value is refused where it is typed.

use std::sync::Arc;

use eframe::egui::{
    Align, AsIdSalt, Button, Checkbox, ComboBox, Frame, Id, Key, Label, Layout, Popup, Rect, RectAlign,
    Response, RichText, StrokeKind, TextEdit, Ui, vec2,
};

use crate::app::action::{Request, Requests};
use crate::app::documents::file::OpenFile;
use crate::app::documents::selection::Choice;
use crate::app::widgets::theme::{ROW, palette};
use crate::app::widgets::{self, Icon, list, words};
use crate::edit::{Command, EditError, Target};
use crate::iges::schema::{Choices, FieldKind, PointerRule};
use crate::iges::{Document, EntityId, Param};

/// The part of a row's width that its label takes.
pub(super) const LABEL_SHARE: f32 = 0.37;
const HEIGHT: f32 = ROW - 2.0;

/// The one field that has the keyboard.
pub(super) struct Typing {
    target: Target,
    /// What the field held.
    before: String,
    text: String,
    refusal: Option<EditError>,
    /// Its text field has yet to appear.
    summoned: bool,
}

/// A field to show.
pub(super) struct Cell<'a> {
    pub(super) target: Target,
    /// For screen readers and messages.
    pub(super) name: &'a str,
    pub(super) kind: FieldKind,
    /// None where several entities differ.
    pub(super) value: Option<Param>,
    /// What an empty field stands for.
    pub(super) hint: String,
}

pub(super) struct Cells<'a> {
    pub(super) file: &'a OpenFile,
    pub(super) document: &'a Arc<Document>,
    pub(super) requests: &'a mut Requests,
    typing: &'a mut Option<Typing>,
    typing_seen: bool,
}

/// A form's row: the label, and `content` in the rest.
pub(super) fn labelled(ui: &mut Ui, label: &str, tip: &str, content: impl FnOnce(&mut Ui)) {
    labelled_by_share(ui, label, tip, LABEL_SHARE, content);
}

pub(super) fn labelled_by_share(
    ui: &mut Ui,
    label: &str,
    tip: &str,
    share: f32,
    content: impl FnOnce(&mut Ui),
) {
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), HEIGHT));
    // A remark in brackets may change while the field has the keyboard.
    let key = label.split(" (").next();
    labelled_in(ui, rect, key, label, tip, rect.width() * share, content);
}

pub(super) fn labelled_in(
    ui: &mut Ui,
    rect: Rect,
    key: impl AsIdSalt,
    label: &str,
    tip: &str,
    width: f32,
    content: impl FnOnce(&mut Ui),
) {
    let mut ui = widgets::within(ui, rect, key);
    ui.spacing_mut().interact_size.y = HEIGHT;
    ui.spacing_mut().button_padding = vec2(5.0, 1.0);
    ui.spacing_mut().item_spacing.x = 3.0;
    let (place, response) = ui.allocate_exact_size(vec2(width, HEIGHT), eframe::egui::Sense::hover());
    list::text(&ui, place.with_min_x(place.left() + 2.0), label, palette(&ui).weak);
    response.on_hover_text(format!("{label}\n{tip}").trim());
    content(&mut ui);
}

impl<'a> Cells<'a> {
    pub(super) fn new(
        file: &'a OpenFile,
        document: &'a Arc<Document>,
        typing: &'a mut Option<Typing>,
        requests: &'a mut Requests,
    ) -> Self {
        Self { file, document, requests, typing, typing_seen: false }
    }

    /// What was typed into a field that has scrolled away, or whose entity is no longer selected, still counts.
    pub(super) fn finish(mut self) {
        if !self.typing_seen {
            self.commit();
        }
    }

    fn commit(&mut self) {
        match self.typing.take().filter(|typing| typing.text != typing.before) {
            Some(Typing { refusal: Some(refusal), .. }) => {
                self.requests.push(Request::Tell(format!("Not changed: {refusal}.")))
            }
            Some(Typing { target, text, .. }) => self.requests.push(Command::Set(target, text).into()),
            None => {}
        }
    }

    fn start_typing(&mut self, target: &Target, text: String, summoned: bool) {
        self.commit();
        *self.typing =
            Some(Typing { target: target.clone(), before: text.clone(), text, refusal: None, summoned });
        self.typing_seen = true;
    }

    pub(super) fn is_typing_into(&self, target: &Target) -> bool {
        self.typing.as_ref().is_some_and(|typing| typing.target == *target)
    }

    /// Takes all the width that is left.
    pub(super) fn show(&mut self, ui: &mut Ui, cell: Cell) {
        if self.file.made.is_some() {
            ui.disable();
        }
        let number = cell.value.as_ref().map(|value| value.as_int().unwrap_or(0));
        match cell.kind {
            _ if matches!(cell.value, Some(Param::Bad(_))) => self.text(ui, &cell),
            FieldKind::Choice(choices) => self.choice(ui, &cell, choices),
            FieldKind::Logical => {
                let mut ticked = number.is_some_and(|number| number != 0);
                let tick = Checkbox::without_text(&mut ticked).indeterminate(number.is_none());
                if ui.add(tick).accessible_name(cell.name).changed() {
                    self.requests.push(Command::Set(cell.target, u8::from(ticked).to_string()).into());
                }
            }
            FieldKind::Pointer(rule) => self.pointer(ui, &cell, rule),
            _ => self.text(ui, &cell),
        }
    }

    fn text(&mut self, ui: &mut Ui, cell: &Cell) {
        let id = ui.scope_id().with(("cell", cell.name));
        let whole = || match &cell.value {
            Some(Param::Int(value)) if matches!(cell.kind, FieldKind::Pointer(rule) if rule.is_pointer(*value)) =>
            {
                format!("D{}", value.abs())
            }
            value => value.as_ref().map(Param::to_string).unwrap_or_default(),
        };
        let mut short = match &cell.value {
            Some(Param::Real(value)) => words::rounded(*value),
            _ => list::one_line(&whole()),
        };
        let is_rounded = matches!(cell.value, Some(Param::Real(value)) if short.parse() != Ok(value));
        let text = self
            .typing
            .as_mut()
            .filter(|typing| typing.target == cell.target)
            .map_or(&mut short, |typing| &mut typing.text);
        let hint = if cell.value.is_none() { "Various" } else { &cell.hint };
        let field = TextEdit::singleline(text)
            .id(id)
            .hint_text(hint.to_owned())
            .margin(vec2(5.0, 1.0))
            .align(eframe::egui::Align2::LEFT_CENTER);
        let mut field = ui.add_sized([ui.available_width(), HEIGHT], field).accessible_name(cell.name);
        if is_rounded && !field.has_focus() {
            field = field.on_hover_text(whole());
        }
        if field.has_focus() && !self.is_typing_into(&cell.target) {
            self.start_typing(&cell.target, whole(), false);
            if cell.kind != FieldKind::Text {
                widgets::focus_and_select(&field);
            }
            if field.changed() {
                self.typing.iter_mut().for_each(|typing| typing.text = short.clone());
            }
            ui.request_repaint();
        }
        self.follow_typing(ui, &field, &cell.target);
    }

    /// A field of several lines, which Enter does not end.
    pub(super) fn lines(&mut self, ui: &mut Ui, target: Target, name: &str, mut held: String) {
        let (before, id) = (held.clone(), ui.scope_id().with(name));
        let text = self
            .typing
            .as_mut()
            .filter(|typing| typing.target == target)
            .map_or(&mut held, |typing| &mut typing.text);
        let field = TextEdit::multiline(text).id(id).desired_rows(2).desired_width(f32::INFINITY);
        let field = ui.add(field).accessible_name(name);
        if field.has_focus() && !self.is_typing_into(&target) {
            self.start_typing(&target, before, false);
            self.typing.iter_mut().for_each(|typing| typing.text = held.clone());
        }
        self.follow_typing(ui, &field, &target);
    }

    fn follow_typing(&mut self, ui: &Ui, field: &Response, target: &Target) {
        let Some(typing) = self.typing.as_mut().filter(|typing| typing.target == *target) else { return };
        self.typing_seen = true;
        if field.changed() {
            typing.refusal = Command::Set(target.clone(), typing.text.clone()).vet(self.document).err();
        }
        let pressed = |key| ui.input(|input| input.key_pressed(key));
        if std::mem::take(&mut typing.summoned) {
            return widgets::focus_and_select(field);
        }
        match (&typing.refusal, field.has_focus()) {
            (_, false) if pressed(Key::Escape) => *self.typing = None,
            (Some(refusal), focused) if focused || pressed(Key::Enter) => {
                if !focused {
                    field.request_focus();
                }
                show_refusal(ui, field, refusal);
            }
            (_, false) => self.commit(),
            (_, true) => {}
        }
    }

    fn choice(&mut self, ui: &mut Ui, cell: &Cell, choices: Choices) {
        let number = cell.value.as_ref().map(|value| value.as_int().unwrap_or(0));
        let shown = match (choices.iter().find(|choice| Some(choice.0) == number), &cell.value) {
            (Some(choice), _) => choice.1.to_owned(),
            (_, None) => "Various".into(),
            (_, Some(Param::Default)) => "Default".into(),
            (_, Some(value)) => format!("{value} (not allowed)"),
        };
        let choices = choices.iter().map(|&(value, title)| (value, title.to_owned()));
        if let Some(chosen) = drop_down(ui, cell.name, &shown, number, choices) {
            self.requests.push(Command::Set(cell.target.clone(), chosen.to_string()).into());
        }
    }

    fn pointer(&mut self, ui: &mut Ui, cell: &Cell, rule: PointerRule) {
        if self.is_typing_into(&cell.target) && !(rule.negated && rule.choices.is_empty()) {
            return self.text(ui, cell);
        }
        let number = cell.value.as_ref().map(|value| value.as_int().unwrap_or(0));
        let pointer = number.filter(|&number| rule.is_pointer(number));
        let is_typed =
            self.is_typing_into(&cell.target) || pointer.is_none() && rule.negated && rule.choices.is_empty();
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let picking = self.file.picking.as_ref() == Some(&cell.target);
            let tip = format!("Click {} in the view or the tree", rule.targets.name);
            if small_button(ui, Icon::Crosshair, &format!("Pick {}", cell.name), &tip, picking).clicked() {
                self.requests.push(Request::PickTarget((!picking).then(|| cell.target.clone())));
            }
            if !is_typed
                && small_button(
                    ui,
                    Icon::Pencil,
                    &format!("Type {}", cell.name),
                    "Type a D number, or 0 for none",
                    false,
                )
                .clicked()
            {
                self.start_typing(
                    &cell.target,
                    pointer.map_or("0".into(), |pointer| format!("D{}", pointer.abs())),
                    true,
                );
                ui.request_repaint();
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                match pointer.map(|pointer| (pointer, self.document.resolve(pointer))) {
                    _ if is_typed => self.text(ui, cell),
                    Some((_, Some(target))) => self.link(ui, target),
                    Some((pointer, None)) => {
                        drop(ui.colored_label(palette(ui).error, format!("D{}, missing", pointer.abs())))
                    }
                    None if !rule.choices.is_empty() => self.choice(ui, cell, rule.choices),
                    None => drop(ui.weak(if number.is_some() { " None" } else { " Various" })),
                }
            });
        });
    }

    pub(super) fn link(&mut self, ui: &mut Ui, target: EntityId) {
        let (mut text, accent) = (words::describe(self.document, target), palette(ui).accent);
        let label = Label::new(RichText::new(format!(" {text}")).color(accent))
            .truncate()
            .show_tooltip_when_elided(false);
        let link = ui.add(label.sense(eframe::egui::Sense::click()));
        link.widget_info(|| {
            eframe::egui::WidgetInfo::labeled(eframe::egui::Role::Link, true, format!("Go to {text}"))
        });
        if link.hovered() {
            ui.painter().hline(link.rect.x_range().shrink(2.0), link.rect.bottom(), (1.0, accent));
            text.extend(
                self.file.entity_tree.get().map(|entity_tree| format!("\n{}", entity_tree.name(target))),
            );
        }
        if link.on_hover_cursor(eframe::egui::CursorIcon::PointingHand).on_hover_text(text.trim()).clicked() {
            self.requests.push(Request::Select(vec![target], Choice::Replace));
        }
    }
}

/// Returns the number that was chosen.
pub(super) fn drop_down(
    ui: &mut Ui,
    name: &str,
    shown: &str,
    present: Option<i64>,
    choices: impl Iterator<Item = (i64, String)>,
) -> Option<i64> {
    let mut chosen = None;
    let combo = ComboBox::from_id_salt(name).selected_text(shown).width(ui.available_width()).truncate();
    let shown = combo.show_ui(ui, |ui| {
        for (value, title) in choices {
            let item = Button::selectable(present == Some(value), &title)
                .right_text(RichText::new(value.to_string()).weak());
            chosen = ui.add(item).accessible_name(title).clicked().then_some(value).or(chosen);
        }
    });
    shown.response.accessible_name(name);
    chosen.filter(|_| chosen != present)
}

fn small_button(ui: &mut Ui, glyph: Icon, name: &str, tip: &str, lit: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(18.0, HEIGHT), eframe::egui::Sense::CLICK);
    response.widget_info(|| eframe::egui::WidgetInfo::labeled(eframe::egui::Role::Button, true, name));
    let palette = palette(ui);
    if lit || response.hovered() {
        ui.painter().rect_filled(rect, 4, if lit { palette.selection } else { palette.hover });
    }
    let near = ui.rect_contains_pointer(ui.max_rect());
    let colour = if lit { palette.accent } else { palette.weak.gamma_multiply(if near { 1.0 } else { 0.5 }) };
    widgets::paint_icon(ui.painter(), rect.center(), glyph, 12.5, colour);
    response.on_hover_text(tip)
}

fn show_refusal(ui: &Ui, field: &Response, refusal: &EditError) {
    let colour = palette(ui).error;
    ui.painter().rect_stroke(field.rect, 4, (1.5, colour), StrokeKind::Inside);
    let frame = Frame::popup(ui.style()).stroke((1.0, colour));
    let popup = Popup::from_response(field).id(Id::unique("refusal")).align(RectAlign::BOTTOM_END).gap(3.0);
    popup.interactable(false).frame(frame).width(260.0).show(|ui| {
        ui.add(Label::new(widgets::capitalised(&format!("{refusal}."))).wrap());
    });
}
