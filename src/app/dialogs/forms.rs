//! The dialogs that ask for an edit's values.

use eframe::egui::{ComboBox, Context, Label, TextEdit, Ui, vec2};
use glam::DVec3;

use crate::app::action::Action;
use crate::app::documents::file::OpenFile;
use crate::app::widgets::theme::{ROW, palette};
use crate::app::widgets::{self, default_answer, words};
use crate::edit;
use crate::edit::{Attribute, Command, EditError, Motion, NewEntity, Restyle, Target};
use crate::geometry::Bounds;
use crate::iges::{Document, EntityId, Unit};

const LABEL_WIDTH: f32 = 84.0;

pub(crate) struct Form {
    action: Action,
    entities: Vec<EntityId>,
    /// What is typed into each labelled row, which lasts while the row is out of sight.
    typed: Vec<(&'static str, [String; 3])>,
    /// Of the selection, or else the model.
    bounds: Bounds,
    motion: MotionKind,
    unit: Unit,
    rescale: bool,
    focused: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum MotionKind {
    Move,
    Rotate,
    Scale,
    Mirror,
}

impl Form {
    /// None for an action that needs no form.
    pub(crate) fn new(action: Action, file: &OpenFile) -> Option<Self> {
        use Action::*;
        matches!(
            action,
            Rename | SetLevel | Group | Transform | AddPoint | AddLine | AddArc | AddNote | Units
        )
        .then(|| Self {
            action,
            entities: file.selection.entities().into(),
            typed: Vec::new(),
            bounds: file.bounds_of_interest(),
            motion: MotionKind::Move,
            unit: file.document().global().unit(),
            rescale: !file.lacks_units(),
            focused: false,
        })
    }

    /// Returns whether the dialog has closed, and its command if it was accepted.
    pub(crate) fn ui(&mut self, ctx: &Context, document: &Document) -> (bool, Option<Command>) {
        let subject = edit::subject(&self.entities);
        let (title, verb) = match self.action {
            Action::Rename => (format!("Rename {subject}"), "Rename"),
            Action::SetLevel => (format!("Set the level of {subject}"), "Set level"),
            Action::Group => (format!("Group {subject}"), "Group"),
            Action::Transform => (format!("Move, rotate, scale or mirror {subject}"), "Apply"),
            Action::Units => ("Change units".into(), "Change"),
            other => (format!("Add {}", other.face().1.trim_end_matches('…').to_lowercase()), "Add"),
        };
        let mut accepted = None;
        let closed = widgets::dialog(ctx, &title, 420.0, |ui| {
            let command =
                self.fields(ui, document).and_then(|command| command.vet(document).map(|()| command));
            if let Err(error) = &command {
                widgets::error(ui, widgets::capitalised(&error.to_string()));
            }
            widgets::dialog_buttons(ui, |ui| {
                if ui.add_enabled_ui(command.is_ok(), |ui| default_answer(ui, verb)).inner {
                    accepted = command.ok();
                }
                widgets::cancel_button(ui);
            });
        });
        (closed, accepted)
    }

    /// Every row is drawn before the first error is returned.
    fn fields(&mut self, ui: &mut Ui, document: &Document) -> Result<Command, EditError> {
        let unit = document.global().unit().symbol();
        let first = self.entities.first().copied();
        // A round length that shows well beside the model.
        let size = 10f64.powf((self.bounds.diagonal() / 4.0).log10().floor());
        let size = if size.is_normal() { size } else { 10.0 };
        Ok(match self.action {
            Action::Rename => {
                let name =
                    self.text(ui, "Name", || first.and_then(|id| document.name(id)).unwrap_or_default());
                Command::Set(Target::Entities(self.entities.clone(), Attribute::Name), name)
            }
            Action::SetLevel => {
                let level = self
                    .text(ui, "Level", || first.map_or(0, |id| document.entry(id).level.max(0)).to_string());
                Command::Restyle(self.entities.clone(), Restyle::Level(edit::parse_level(&level)?))
            }
            Action::Group => Command::Group(self.entities.clone(), self.text(ui, "Name", || "Group".into())),
            Action::Transform => {
                Command::Transform(self.entities.clone(), self.motion_fields(ui, unit, size)?)
            }
            Action::AddPoint => {
                Command::Add(NewEntity::Point(self.point(ui, "Position", DVec3::ZERO, unit)?))
            }
            Action::AddLine => {
                let start = self.point(ui, "Start", DVec3::ZERO, unit);
                let end = self.point(ui, "End", DVec3::X * size, unit);
                Command::Add(NewEntity::Line(start?, end?))
            }
            Action::AddArc => {
                let centre = self.point(ui, "Centre", DVec3::ZERO, unit);
                let normal = self.point(ui, "Normal", DVec3::Z, "");
                let radius = self.number(ui, "Radius", size, unit);
                let (from, to) =
                    (self.number(ui, "Start angle", 0.0, "°"), self.number(ui, "End angle", 360.0, "°"));
                Command::Add(NewEntity::Arc {
                    centre: centre?,
                    normal: normal?,
                    radius: radius?,
                    degrees: [from?, to?],
                })
            }
            Action::AddNote => {
                let text = self.text(ui, "Text", || "Note".into());
                let start = self.point(ui, "Position", DVec3::ZERO, unit);
                let height = self.number(ui, "Height", size / 2.0, unit);
                Command::Add(NewEntity::Note { text, start: start?, height: height? })
            }
            _ => self.unit_fields(ui, document.global().unit()),
        })
    }

    fn motion_fields(&mut self, ui: &mut Ui, unit: &str, size: f64) -> Result<Motion, EditError> {
        use MotionKind::*;
        widgets::segments(
            ui,
            &mut self.motion,
            &[(Move, "Move"), (Rotate, "Rotate"), (Scale, "Scale"), (Mirror, "Mirror")],
        );
        ui.add_space(4.0);
        // The box comes from the display mesh, so its last digits mean nothing.
        let digits = 100.0 / size;
        let middle = (self.bounds.centre() * digits).round() / digits + 0.0;
        Ok(match self.motion {
            Move => Motion::Move(self.point(ui, "Offset", DVec3::ZERO, unit)?),
            Rotate => {
                let degrees = self.number(ui, "Angle", 90.0, "°");
                let (axis, centre) =
                    (self.point(ui, "Axis", DVec3::Z, ""), self.point(ui, "About", middle, unit));
                Motion::Rotate { degrees: degrees?, axis: axis?, centre: centre? }
            }
            Mirror => {
                let (normal, centre) =
                    (self.point(ui, "Normal", DVec3::X, ""), self.point(ui, "Through", middle, unit));
                Motion::Mirror { normal: normal?, centre: centre? }
            }
            Scale => {
                let (factor, centre) =
                    (self.number(ui, "Factor", 1.0, "×"), self.point(ui, "About", middle, unit));
                Motion::Scale { factor: factor?, centre: centre? }
            }
        })
    }

    fn unit_fields(&mut self, ui: &mut Ui, present: Unit) -> Command {
        ui.horizontal(|ui| {
            ui.label(format!("From {} to", present.name()));
            let combo = ComboBox::from_id_salt("unit").selected_text(self.unit.name()).width(150.0);
            let shown = combo.show_ui(ui, |ui| {
                for unit in Unit::ALL {
                    ui.selectable_value(&mut self.unit, unit, unit.name());
                }
            });
            shown.response.accessible_name("New unit");
        });
        let (from, to) = (present.symbol(), self.unit.symbol());
        let converted = words::rounded(100.0 * present.mm() / self.unit.mm());
        for (rescale, title, meaning) in [
            (
                true,
                "Convert the numbers",
                format!("The model keeps its size: 100 {from} becomes {converted} {to}."),
            ),
            (false, "Only relabel", format!("For a file with the wrong unit: 100 {from} becomes 100 {to}.")),
        ] {
            ui.add_space(4.0);
            ui.radio_value(&mut self.rescale, rescale, title);
            ui.horizontal(|ui| {
                ui.add_space(20.0);
                ui.weak(meaning);
            });
        }
        Command::Units { unit: self.unit, rescale: self.rescale }
    }

    fn text(&mut self, ui: &mut Ui, label: &'static str, initial: impl FnOnce() -> String) -> String {
        self.row(ui, label, &[""], "", || [initial(), String::new(), String::new()])[0].clone()
    }

    fn number(
        &mut self,
        ui: &mut Ui,
        label: &'static str,
        initial: f64,
        unit: &str,
    ) -> Result<f64, EditError> {
        let typed = self.row(ui, label, &[""], unit, || [initial; 3].map(|value| value.to_string()));
        edit::parse_real(&typed[0]).map_err(|error| error.about(label))
    }

    fn point(
        &mut self,
        ui: &mut Ui,
        label: &'static str,
        initial: DVec3,
        unit: &str,
    ) -> Result<DVec3, EditError> {
        let typed =
            self.row(ui, label, &["X", "Y", "Z"], unit, || initial.to_array().map(|value| value.to_string()));
        let [x, y, z] =
            typed.each_ref().map(|text| edit::parse_real(text).map_err(|error| error.about(label)));
        Ok(DVec3::new(x?, y?, z?))
    }

    fn row(
        &mut self,
        ui: &mut Ui,
        label: &'static str,
        parts: &[&'static str],
        unit: &str,
        initial: impl FnOnce() -> [String; 3],
    ) -> &[String; 3] {
        let place = self.typed.iter().position(|row| row.0 == label).unwrap_or_else(|| {
            self.typed.push((label, initial()));
            self.typed.len() - 1
        });
        // A dialog's first frame only measures it, and gives no widget the keyboard.
        let wants_focus = place == 0 && !ui.is_sizing_pass() && !std::mem::replace(&mut self.focused, true);
        ui.horizontal(|ui| {
            widgets::fixed(ui, vec2(LABEL_WIDTH, ROW), |ui| ui.add(Label::new(label)));
            let gap = ui.spacing().item_spacing.x;
            let for_unit = if parts.len() == 1 && unit.is_empty() { -gap } else { 26.0 };
            let width = (ui.available_width() - for_unit) / parts.len() as f32 - gap;
            for (index, (text, &part)) in self.typed[place].1.iter_mut().zip(parts).enumerate() {
                let mut field = TextEdit::singleline(text).id_salt((label, index));
                if !part.is_empty() {
                    field = field.prefix(eframe::egui::RichText::new(part).color(palette(ui).weak));
                }
                let field =
                    ui.add_sized([width, ROW], field).accessible_name(format!("{label} {part}").trim_end());
                if field.gained_focus() || wants_focus && index == 0 {
                    widgets::focus_and_select(&field);
                }
            }
            if !unit.is_empty() {
                ui.weak(unit);
            }
        });
        &self.typed[place].1
    }
}
