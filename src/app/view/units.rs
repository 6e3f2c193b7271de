//! Values in the user's unit.

use eframe::egui::{ComboBox, DragValue, Ui};
use glam::DVec3;

use super::settings::ViewSettings;
use crate::iges::Unit;
use crate::measure::{PlacedScene, Value};

const OFFERED: [Unit; 7] =
    [Unit::Millimetre, Unit::Centimetre, Unit::Metre, Unit::Micron, Unit::Inch, Unit::Foot, Unit::Mil];
const MAX_DECIMALS: u8 = 6;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Units {
    pub(crate) unit: Unit,
    /// How many of `unit` make one of the world's.
    pub(crate) per_world: f64,
    pub(crate) decimals: usize,
}

impl Units {
    pub(crate) fn new(settings: &ViewSettings, model: &PlacedScene) -> Self {
        let chosen = Unit::ALL.into_iter().find(|unit| Some(unit.symbol()) == settings.unit.as_deref());
        let unit = chosen.unwrap_or(model.document.global().unit());
        Self {
            unit,
            per_world: model.scene.mm_per_unit / unit.mm(),
            decimals: settings.decimals.min(MAX_DECIMALS).into(),
        }
    }

    /// The digits alone, as they are copied.
    pub(crate) fn digits(&self, value: Value) -> String {
        let triple = |xyz: DVec3| xyz.to_array().map(|each| self.fixed(each)).join(", ");
        match value {
            Value::Length(length) => self.significant(length * self.per_world),
            Value::Area(area) => self.significant(area * self.per_world.powi(2)),
            Value::Volume(volume) => self.significant(volume * self.per_world.powi(3)),
            Value::Angle(radians) => self.fixed(radians.to_degrees()),
            Value::Lengths(lengths) => triple(lengths * self.per_world),
            Value::Direction(direction) => triple(direction),
        }
    }

    pub(crate) fn text(&self, value: Value) -> String {
        let (digits, symbol) = (self.digits(value), self.unit.symbol());
        match value {
            Value::Length(_) | Value::Lengths(_) => format!("{digits} {symbol}"),
            Value::Area(_) => format!("{digits} {symbol}²"),
            Value::Volume(_) => format!("{digits} {symbol}³"),
            Value::Angle(_) => format!("{digits}°"),
            Value::Direction(_) => digits,
        }
    }

    fn fixed(&self, value: f64) -> String {
        let text = format!("{value:.*}", self.decimals);
        // Rounding noise must not show as -0.000.
        if text.bytes().all(|byte| b"-0.".contains(&byte)) { text.replace('-', "") } else { text }
    }

    /// A small part measured in a large unit would read zero.
    fn significant(&self, value: f64) -> String {
        let is_lost =
            self.unit.mm() > 100.0 && (1e-12..10_f64.powi(1 - self.decimals as i32)).contains(&value);
        if is_lost { format!("{value:.3e}") } else { self.fixed(value) }
    }

    pub(crate) fn chooser(ui: &mut Ui, settings: &mut ViewSettings, own: Unit) {
        ui.horizontal(|ui| {
            let of_file = format!("File's ({})", own.symbol());
            let chooser = ComboBox::from_id_salt("unit")
                .width(96.0)
                .selected_text(settings.unit.as_deref().unwrap_or(&of_file));
            let shown = chooser.show_ui(ui, |ui| {
                ui.selectable_value(&mut settings.unit, None, &of_file);
                for symbol in OFFERED.map(Unit::symbol) {
                    ui.selectable_value(&mut settings.unit, Some(symbol.into()), symbol);
                }
            });
            shown.response.accessible_name("Unit");
            let decimals = DragValue::new(&mut settings.decimals)
                .range(0..=MAX_DECIMALS)
                .speed(0.05)
                .suffix(" decimals");
            ui.add(decimals).accessible_name("Decimals");
        });
    }
}
