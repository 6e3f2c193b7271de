//! The Analyse tool's controls and readings.

use eframe::egui::{DragValue, RichText, Slider, Ui};
use glam::DVec3;

use super::study::Study;
use super::{Analysis, Mode};
use crate::app::view::card;
use crate::app::view::lens::{Lens, colour};
use crate::app::view::units::Units;
use crate::app::widgets::{self, Icon, words};
use crate::measure::compare::Comparison;
use crate::measure::{Reading, Value};
use crate::render::PAST_THRESHOLD;

const MODES: [(Mode, &str); 4] =
    [(Mode::Wall, "Wall"), (Mode::Draft, "Draft"), (Mode::Changes, "Changes"), (Mode::Explode, "Explode")];

fn hint(ui: &mut Ui, text: impl Into<String>) {
    ui.label(RichText::new(text).size(12.0).weak());
}

/// `value` counts in units of which `suffix` is `unit`.
fn threshold(ui: &mut Ui, title: &str, value: &mut f64, unit: f64, suffix: &str) {
    ui.horizontal(|ui| {
        widgets::icon_label(ui, Icon::Flag, colour(PAST_THRESHOLD));
        ui.label(title);
        let mut shown = *value / unit;
        let field =
            DragValue::new(&mut shown).range(0.0..=1e9).speed(0.02 / unit).max_decimals(4).suffix(suffix);
        if ui.add(field).accessible_name(title).changed() {
            *value = shown * unit;
        }
    });
}

impl Analysis {
    pub(crate) fn panel(&mut self, ui: &mut Ui, lens: &Lens, units: &Units) {
        widgets::segments(ui, &mut self.mode, &MODES);
        self.controls(ui, lens, units);
        match self.study.get() {
            Some(Study::Map(map, comparison)) => {
                let share = |value: f64| format!("{:.1}%", 100.0 * map.share_below(value));
                match (self.mode, comparison) {
                    (Mode::Wall, _) => {
                        hint(
                            ui,
                            format!(
                                "{} of the area is thinner.",
                                share(self.least_wall / map.scene.mm_per_unit)
                            ),
                        );
                    }
                    (Mode::Draft, _) => {
                        let (less, undercut) = (share(self.least_draft - 0.01), share(-0.5));
                        hint(ui, format!("{less} of the area is marked; {undercut} is undercut."));
                    }
                    (_, Some(comparison)) => changes(ui, comparison, units),
                    _ => {}
                }
                self.pointer_row(ui, units);
            }
            Some(Study::Explosion(explosion)) if explosion.bodies() < 2 => {
                hint(ui, "There is nothing to take apart.")
            }
            Some(Study::Explosion(explosion)) => hint(ui, words::count(explosion.bodies(), "body")),
            Some(Study::Impossible(why)) => hint(ui, why),
            None => {
                self.study
                    .progress()
                    .into_iter()
                    .for_each(|it| _ = ui.horizontal(|ui| widgets::progress(ui, it)));
                self.study
                    .failure()
                    .into_iter()
                    .for_each(|it| widgets::error(ui, format!("It failed: {it}")));
            }
        }
    }

    fn controls(&mut self, ui: &mut Ui, lens: &Lens, units: &Units) {
        match self.mode {
            Mode::Wall => {
                threshold(
                    ui,
                    "Thinner than",
                    &mut self.least_wall,
                    units.unit.mm(),
                    &format!(" {}", units.unit.symbol()),
                );
            }
            Mode::Draft => {
                ui.horizontal(|ui| {
                    ui.label("Pull along");
                    for (axis, name) in DVec3::AXES.into_iter().zip(["X", "Y", "Z"]) {
                        ui.selectable_value(&mut self.pull, axis, name);
                    }
                    let is_own = !DVec3::AXES.contains(&self.pull);
                    if ui
                        .selectable_label(is_own, "View")
                        .on_hover_text("The way you are looking now")
                        .clicked()
                    {
                        self.pull = lens.camera.towards_eye();
                    }
                });
                threshold(ui, "Less draft than", &mut self.least_draft, 1.0, "°");
            }
            Mode::Changes => _ = ui.checkbox(&mut self.align, "Align the two first"),
            Mode::Explode => {
                ui.spacing_mut().slider_width = ui.available_width();
                ui.add(Slider::new(&mut self.spread, 0.0..=2.0).show_value(false)).accessible_name("Spread");
            }
        }
    }

    fn pointer_row(&self, ui: &mut Ui, units: &Units) {
        let Some(value) = self.pointed else { return card::awaited(ui, "Under the pointer") };
        let (name, value) = match self.mode {
            Mode::Draft if value < 0.0 => ("Undercut here", Value::Angle(-value.to_radians())),
            Mode::Draft => ("Draft here", Value::Angle(value.to_radians())),
            Mode::Changes => {
                (if value < 0.0 { "Removed here" } else { "Added here" }, Value::Length(value.abs()))
            }
            Mode::Wall | Mode::Explode => ("Wall here", Value::Length(value)),
        };
        card::reading(ui, &Reading { name, value, exact: false }, units, true);
    }
}

fn changes(ui: &mut Ui, comparison: &Comparison, units: &Units) {
    let value = Value::Length(comparison.greatest.distance);
    card::reading(ui, &Reading { name: "Greatest distance", value, exact: true }, units, true);
    match comparison.departures.each_ref().map(Vec::len) {
        [0, 0] => hint(ui, "The shapes are the same."),
        [_, moved] => {
            let faces = words::count(moved, "face");
            hint(
                ui,
                format!(
                    "{faces} changed. Red is material that only this file has; blue, that only the other has."
                ),
            );
        }
    }
}
