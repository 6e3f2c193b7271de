//! A parts list in words and as CSV.

use glam::DVec3;

use super::corners::Least;
use super::holes::Hole;
use super::list::{ListedPart, PartsList};
use crate::iges::Unit;

/// Typical densities in g/cm³.
pub(crate) const MATERIALS: [(&str, f64); 11] = [
    ("aluminium", 2.70),
    ("steel", 7.85),
    ("stainless", 8.00),
    ("cast-iron", 7.20),
    ("brass", 8.50),
    ("copper", 8.96),
    ("titanium", 4.43),
    ("abs", 1.05),
    ("nylon", 1.14),
    ("acetal", 1.41),
    ("pla", 1.24),
];

const COLUMNS: &str = "name,count,stock_length_mm,stock_width_mm,stock_height_mm,bar_diameter_mm,bar_length_mm,\
    area_mm2,volume_mm3,mass_g,least_inside_radius_mm,least_wall_mm,hole_count,holes,note";

/// Spells the values of a parts list.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Figures {
    pub(crate) unit: Unit,
    /// In g/cm³.
    pub(crate) density: Option<f64>,
    mm_per_unit: f64,
}

/// Holes that read alike.
pub(crate) struct HoleGroup<'a> {
    /// Such as `Ø6.6 through, 20 deep; counterbore Ø11, 6.4 deep`.
    pub(crate) callout: String,
    pub(crate) holes: Vec<&'a Hole>,
}

/// With three decimals, or as many as give three digits, and no trailing zeros.
pub(crate) fn figure(value: f64) -> String {
    with_decimals(value, 3.0)
}

fn with_decimals(value: f64, least: f64) -> String {
    let decimals = if value.abs() < 1e-12 { 0.0 } else { (2.0 - value.abs().log10().floor()).max(least) };
    let steps = 10_f64.powf(decimals);
    ((value * steps).round() / steps + 0.0).to_string()
}

/// With six digits, which is how far an integral is good.
fn amount(value: f64) -> String {
    with_decimals(value, (5.0 - value.abs().log10().floor()).clamp(0.0, 3.0))
}

impl PartsList {
    pub(crate) fn figures(&self, unit: Unit, density: Option<f64>) -> Figures {
        Figures { unit, density, mm_per_unit: self.mm_per_unit }
    }

    /// The heading, and a line for each part, in millimetres. What does not apply is empty.
    pub(crate) fn csv(&self, density: Option<f64>) -> Vec<String> {
        let figures = self.figures(Unit::Millimetre, density);
        let row = |part: &ListedPart| {
            let bar = [part.bar.map(|bar| bar.diameter), part.bar.map(|bar| bar.length)];
            let least =
                [&part.inside_radius, &part.wall].map(|least| least.as_ref().map(|least| least.value));
            let length = |length: Option<f64>| length.map(|it| figures.length(it)).unwrap_or_default();
            let amounts = [
                Some(part.area * figures.scale().powi(2)),
                part.bulk.map(|bulk| bulk.volume * figures.scale().powi(3)),
                figures.mass(part),
            ];
            let groups = figures.hole_groups(&part.holes);
            let holes: Vec<_> =
                groups.iter().map(|it| format!("{} × {}", it.holes.len(), it.callout)).collect();
            let mut cells = vec![text_cell(&part.name), part.count().to_string()];
            cells.extend(part.stock.size.to_array().map(Some).into_iter().chain(bar).map(length));
            cells.extend(amounts.map(|each| each.map(amount).unwrap_or_default()));
            cells.extend(least.map(length));
            cells.push(part.holes.len().to_string());
            cells.extend([holes.join(" | "), part.caveat().unwrap_or_default()].map(|text| text_cell(&text)));
            cells.join(",")
        };
        [COLUMNS.to_owned()].into_iter().chain(self.parts.iter().map(row)).collect()
    }
}

impl Figures {
    /// Inches for a file in inches or feet, and else millimetres.
    pub(crate) fn usual_unit(of_file: Unit) -> Unit {
        if matches!(of_file, Unit::Inch | Unit::Foot | Unit::Mil) { Unit::Inch } else { Unit::Millimetre }
    }

    fn scale(&self) -> f64 {
        self.mm_per_unit / self.unit.mm()
    }

    /// Without its unit.
    pub(crate) fn length(&self, length: f64) -> String {
        with_decimals(length * self.scale(), if self.unit == Unit::Millimetre { 3.0 } else { 4.0 })
    }

    pub(crate) fn with_unit(&self, length: f64) -> String {
        format!("{} {}", self.length(length), self.unit.symbol())
    }

    /// Such as `90 × 50 × 20 mm`.
    pub(crate) fn lengths(&self, size: DVec3) -> String {
        format!("{} × {} × {}", self.length(size.x), self.length(size.y), self.with_unit(size.z))
    }

    pub(crate) fn volume(&self, volume: f64) -> String {
        format!("{} {}³", amount(volume * self.scale().powi(3)), self.unit.symbol())
    }

    /// In grams, of one copy.
    pub(crate) fn mass(&self, part: &ListedPart) -> Option<f64> {
        Some(part.bulk?.volume * self.mm_per_unit.powi(3) * self.density? / 1000.0)
    }

    /// None unless every part has a mass.
    pub(crate) fn total_mass(&self, list: &PartsList) -> Option<f64> {
        list.parts.iter().map(|part| Some(self.mass(part)? * part.count() as f64)).sum()
    }

    pub(crate) fn mass_text(&self, grams: f64) -> String {
        const GRAMS_PER_POUND: f64 = 453.592_37;
        match self.unit {
            Unit::Inch => format!("{} lb", figure(grams / GRAMS_PER_POUND)),
            _ if grams < 1000.0 => format!("{} g", with_decimals(grams, 1.0)),
            _ => format!("{} kg", figure(grams / 1000.0)),
        }
    }

    /// What is known of a part but its holes, as labels and values.
    pub(crate) fn facts(&self, part: &ListedPart) -> Vec<(&'static str, String)> {
        let symbol = self.unit.symbol();
        let least = |least: &Option<Least>| least.as_ref().map(|it| self.with_unit(it.value));
        // Noise would show in place of a zero.
        let coordinate = |it: f64| self.length(if it.abs() < part.stock.size.x * 1e-5 { 0.0 } else { it });
        let centroid = part.bulk.map(|bulk| bulk.centroid.to_array().map(coordinate).join(", "));
        let per_moment = self.density.map(|it| it / 1000.0 * self.mm_per_unit.powi(3) * self.scale().powi(2));
        let inertia = part.bulk.zip(per_moment).map(|(bulk, factor)| bulk.principal_moments * factor);
        let rows = [
            ("Stock", Some(self.lengths(part.stock.size))),
            (
                "Round bar",
                part.bar.map(|it| format!("Ø{} × {}", self.length(it.diameter), self.with_unit(it.length))),
            ),
            ("Area", Some(format!("{} {symbol}²", amount(part.area * self.scale().powi(2))))),
            ("Volume", part.bulk.map(|bulk| self.volume(bulk.volume))),
            ("Mass", self.mass(part).map(|mass| self.mass_text(mass))),
            ("Centroid", centroid.map(|centroid| format!("({centroid}) {symbol}"))),
            ("Inertia", inertia.map(|it| format!("{} g·{symbol}²", it.to_array().map(amount).join(", ")))),
            (Self::INSIDE_RADIUS, least(&part.inside_radius)),
            (Self::WALL, least(&part.wall)),
        ];
        rows.into_iter().filter_map(|(label, value)| Some((label, value?))).collect()
    }

    pub(crate) const INSIDE_RADIUS: &str = "Least inside radius";
    pub(crate) const WALL: &str = "Least wall";

    /// In the order of their first holes.
    pub(crate) fn hole_groups<'h>(&self, holes: &'h [Hole]) -> Vec<HoleGroup<'h>> {
        let (mut groups, mut places) = (Vec::<HoleGroup>::new(), rustc_hash::FxHashMap::default());
        let length = |length: f64| self.length(length);
        for hole in holes {
            let kind = if hole.through { "through" } else { "blind" };
            let mut callout = format!("Ø{} {kind}, {} deep", length(hole.diameter), length(hole.depth));
            for bore in &hole.counterbores {
                callout += &format!("; counterbore Ø{}, {} deep", length(bore.diameter), length(bore.depth));
            }
            for sink in &hole.countersinks {
                let degrees = with_decimals(sink.angle.to_degrees(), 1.0);
                callout += &format!("; countersink Ø{} × {degrees}°", length(sink.diameter));
            }
            let place = *places.entry(callout.clone()).or_insert_with(|| {
                groups.push(HoleGroup { callout, holes: Vec::new() });
                groups.len() - 1
            });
            groups[place].holes.push(hole);
        }
        groups
    }
}

/// Quoted, on one line, and with an apostrophe before what a spreadsheet would run as a formula.
fn text_cell(text: &str) -> String {
    let text: String = text.chars().map(|letter| if letter.is_control() { ' ' } else { letter }).collect();
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    if text.is_empty() { text } else { format!("\"{guard}{}\"", text.replace('"', "\"\"")) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_stays_text() {
        assert_eq!(text_cell("=HYPERLINK(\"a\",\n1)"), "\"'=HYPERLINK(\"\"a\"\", 1)\"");
        assert_eq!(text_cell("M6 nut"), "\"M6 nut\"");
    }

    #[test]
    fn small_figures_keep_their_digits() {
        assert_eq!([20.0004, 6.35, 0.001_234_4, -1e-13].map(figure), ["20", "6.35", "0.00123", "0"]);
    }
}
