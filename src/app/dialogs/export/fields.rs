//! The export dialog's controls.

use eframe::egui::{ComboBox, TextEdit, Ui, vec2};

use super::choices::{Choices, Dialect, Scope, Situation, Space, Target};
use crate::app::widgets::theme::ROW;
use crate::app::widgets::{self, words};
use crate::export::{Content, FORMATS, Format, Options, Paper, Setting, Units};
use crate::iges::Unit;
use crate::nasa::Profile;
use crate::sheet::HiddenLines;
use crate::step::Schema;

const LABEL_WIDTH: f32 = 96.0;
const LIST_WIDTH: f32 = 240.0;
const GAP: f32 = 8.0;
const NUMBER_WIDTH: f32 = 110.0;

pub(super) fn formats(ui: &mut Ui, choices: &mut Choices) {
    let targets = FORMATS.iter().map(Target::File).chain([Target::Picture]);
    widgets::segments(
        ui,
        &mut choices.target,
        &targets.map(|target| (target, target.file_kind().0)).collect::<Vec<_>>(),
    );
    ui.weak(match choices.target {
        Target::File(format) => format.summary,
        Target::Picture => "A picture of the view, at any size.",
    });
    ui.add_space(4.0);
}

/// `used` is the tolerance of the latest prepared export.
pub(super) fn options(ui: &mut Ui, choices: &mut Choices, situation: &Situation, used: Option<(f64, Unit)>) {
    let Target::File(format) = choices.target else { return picture(ui, choices) };
    row(ui, "Contents", |ui| {
        let scopes = [
            (Scope::Whole, "Everything", true),
            (Scope::Visible, "What is visible", situation.visible.is_some()),
            (Scope::Selection, "The selection", !situation.selection.is_empty()),
        ];
        for (scope, title, is_possible) in scopes {
            ui.add_enabled_ui(is_possible, |ui| ui.radio_value(&mut choices.scope, scope, title));
            ui.add_space(GAP);
        }
    });
    space(ui, choices, format, situation);
    if choices.space_for(format, situation) == Space::Quote {
        return;
    }
    if format.is_plot() {
        paper(ui, choices);
    } else {
        let mut units = format.units(choices.units);
        let title = |units| match units {
            Units::File => format!("As in the file: {}", words::unit(&situation.document)),
            Units::Real(unit) => widgets::capitalised(unit.name()),
        };
        if list(ui, "Units", &mut units, [Units::File].into_iter().chain(Unit::ALL.map(Units::Real)), title) {
            choices.units = Some(units);
        }
    }
    if format.takes(Setting::Profile) {
        let dialects = [Dialect::Unchanged, Dialect::Normalized, Dialect::Solids, Dialect::Faces]
            .into_iter()
            .chain(Profile::ALL.map(Dialect::Nasa));
        list(ui, "Entities", &mut choices.dialect, dialects, |dialect| match dialect {
            Dialect::Unchanged => "As they are".into(),
            Dialect::Normalized => "Clean IGES 5.3".into(),
            Dialect::Solids => "Faces healed into solids".into(),
            Dialect::Faces => "Solids as trimmed surfaces".into(),
            Dialect::Nasa(profile) => profile.to_string(),
        });
    }
    if format.takes(Setting::Schema) {
        list(ui, "Schema", &mut choices.schema, Schema::ALL, |schema| schema.name().into());
    }
    let heals = choices.heals(format, situation);
    if heals {
        row(ui, "Widest gap", |ui| {
            number(ui, "Widest gap", &mut choices.max_gap, "automatic");
            let unit = format.units(choices.units).or(situation.document.global().unit());
            ui.weak(format!("{unit} at most between faces that are joined"));
        });
    }
    accuracy(ui, choices, format, situation, used);
    row(ui, "", |ui| {
        let switches = [
            // STL is never anything but binary.
            (&mut choices.binary, "Binary", format.takes(Setting::Binary) && format.content != Content::Mesh),
            (&mut choices.to_origin, "Move to the origin", format.takes(Setting::ToOrigin)),
            (&mut choices.fill_holes, "Fill flat openings", heals),
            (&mut choices.show_blanked, "With blanked entities", situation.has_blanked),
        ];
        for (is_on, title, _) in switches.into_iter().filter(|switch| switch.2) {
            ui.checkbox(is_on, title);
            ui.add_space(GAP);
        }
    });
}

fn space(ui: &mut Ui, choices: &mut Choices, format: &Format, situation: &Situation) {
    let mut space = choices.space_for(format, situation);
    let title = |space| match space {
        Space::Model => "The model".into(),
        Space::View => "The present view, as lines".into(),
        Space::Sheet(index) => format!("Sheet: {}", situation.sheets[index]),
        Space::Outline => "Flat outline, for a cutter".into(),
        Space::Quote => "One page for a quote".into(),
        Space::AllSheets => "All sheets, a page each".into(),
    };
    if list(ui, "Layout", &mut space, situation.spaces(format), title) {
        choices.space = space;
    }
    if space != Space::Model && !space.is_of_bodies() {
        row(ui, "Hidden lines", |ui| {
            for choice in HiddenLines::ALL {
                ui.radio_value(&mut choices.hidden_lines, choice, format!("{choice:?}"));
                ui.add_space(GAP);
            }
        });
    }
}

fn paper(ui: &mut Ui, choices: &mut Choices) {
    let papers = [None].into_iter().chain(Paper::ALL.map(Some));
    list(ui, "Paper", &mut choices.paper, papers, |paper| {
        paper.map_or("The drawing's own size".into(), |paper| paper.to_string())
    });
    row(ui, "Scale", |ui| {
        number(ui, "Scale", &mut choices.scale, if choices.paper.is_some() { "to fit" } else { "1:1" });
        ui.add_space(GAP);
        ui.checkbox(&mut choices.monochrome, "All in black");
    });
}

fn accuracy(
    ui: &mut Ui,
    choices: &mut Choices,
    format: &Format,
    situation: &Situation,
    used: Option<(f64, Unit)>,
) {
    let is_meshed = choices.is_meshed(format, situation);
    if !is_meshed && choices.profile(format).is_none() {
        return;
    }
    let own = used.map_or(situation.document.global().unit(), |(_, unit)| unit);
    let unit = format.units(choices.units.filter(|_| !format.is_plot())).or(own);
    row(ui, "Tolerance", |ui| {
        let two_digits =
            |(tolerance, _): (f64, _)| format!("{tolerance:.1e}").parse().ok().map(words::rounded);
        let default = used.filter(|used| used.1 == unit).and_then(two_digits).unwrap_or("automatic".into());
        number(ui, "Tolerance", &mut choices.tolerance, &default);
        ui.weak(format!("{unit} at most from the true shape"));
    });
    if is_meshed && choices.space_for(format, situation) != Space::Outline {
        row(ui, "Angle", |ui| {
            let is_flat = choices.space_for(format, situation) != Space::Model;
            number(ui, "Angle", &mut choices.angle, &words::rounded(Options::default_angle(is_flat)));
            ui.weak("degrees at most between segments");
        });
    }
}

fn picture(ui: &mut Ui, choices: &mut Choices) {
    for (name, text) in ["Width", "Height"].into_iter().zip(&mut choices.size) {
        row(ui, name, |ui| {
            number(ui, name, text, "");
            ui.weak("pixels");
        });
    }
    row(ui, "", |ui| drop(ui.checkbox(&mut choices.transparent, "Transparent background")));
}

fn row(ui: &mut Ui, label: &str, controls: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        widgets::fixed(ui, vec2(LABEL_WIDTH, ROW), |ui| ui.label(label));
        controls(ui);
    });
}

fn number(ui: &mut Ui, name: &str, text: &mut String, default: &str) {
    ui.add_sized([NUMBER_WIDTH, ROW], TextEdit::singleline(text).id_salt(name).hint_text(default))
        .accessible_name(name);
}

/// A row with a drop-down list. Returns whether something was picked from it.
fn list<T: Copy + PartialEq>(
    ui: &mut Ui,
    label: &str,
    chosen: &mut T,
    all: impl IntoIterator<Item = T>,
    title: impl Fn(T) -> String,
) -> bool {
    let mut picked = false;
    row(ui, label, |ui| {
        let combo = ComboBox::from_id_salt(label).selected_text(title(*chosen)).width(LIST_WIDTH).truncate();
        let shown = combo.show_ui(ui, |ui| {
            all.into_iter()
                .for_each(|each| picked |= ui.selectable_value(chosen, each, title(each)).clicked())
        });
        shown.response.accessible_name(label);
    });
    picked
}
