//! The DXF or STEP record that an entity or a setting came from.

use eframe::egui::{FontId, Label, RichText, Ui};

use super::{fact, rows};
use crate::app::widgets::list;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, Icon};
use crate::iges::{Origin, Source, SourceLink};

/// The records that were reached from another by its links, the latest last.
#[derive(Clone, Default)]
struct Trail {
    start: Source,
    records: Vec<Source>,
}

/// Shows `start`, or the record to which the user has followed its links.
pub(super) fn show(ui: &mut Ui, origin: &dyn Origin, start: &Source) {
    let memory = ui.scope_id().with("trail");
    let trail = ui.data_mut(|data| data.remove_temp::<Trail>(memory));
    let mut records = trail.filter(|trail| trail.start == *start).unwrap_or_default().records;
    if let Some(last) = records.len().checked_sub(1) {
        let before = records[..last].last().unwrap_or(start);
        if ui.button((widgets::icon(Icon::ArrowLeft), format!("Back to {}", before.name))).clicked() {
            records.pop();
        }
    }
    let followed = record(ui, origin.format(), records.last().unwrap_or(start));
    records.extend(followed.and_then(|link| origin.follow(link)));
    if !records.is_empty() {
        ui.data_mut(|data| data.insert_temp(memory, Trail { start: start.clone(), records }));
    }
}

/// Returns the link that was clicked.
fn record(ui: &mut Ui, format: &str, source: &Source) -> Option<SourceLink> {
    fact(ui, &format!("{format} type"), &source.kind);
    source.facts.iter().for_each(|(label, value)| fact(ui, label, value));
    if let Some(text) = &source.text {
        ui.add(Label::new(RichText::new(list::one_line(text)).monospace()).wrap().selectable(true));
    }
    let mut clicked = None;
    rows(ui, "values", source.values.len(), None, |ui, index, rect| {
        let (value, palette) = (&source.values[index], palette(ui));
        let code = value.code.map_or(String::new(), |code| code.to_string());
        let label = value.code.map_or(value.meaning.into(), |code| format!("Group {code}"));
        let row =
            list::row(ui, rect, ui.scope_id().with(index), false, || format!("{label}: {}", value.text));
        let (name, content) = rect.split_left_right_at_fraction(if code.is_empty() { 0.42 } else { 0.48 });
        list::styled_text(ui, name, &format!("{code:>4}"), FontId::monospace(12.0), palette.weak);
        let indent = if code.is_empty() { 0.0 } else { 38.0 };
        list::text(ui, name.with_min_x(name.left() + indent), value.meaning, palette.weak);
        let colour = if value.link.is_some() { palette.accent } else { palette.text };
        list::text(ui, content.with_min_x(content.left() + 4.0), &value.text, colour);
        clicked = clicked.or(value.link.filter(|_| row.clicked()));
        row.on_hover_text(format!("{code} {}\n{}", value.meaning, list::one_line(&value.text)).trim_start());
    });
    clicked
}
