//! The DXF record that an entity or a setting came from.

use eframe::egui::{FontId, Ui};

use super::{fact, rows};
use crate::app::widgets::list;
use crate::app::widgets::theme::palette;
use crate::dxf;
use crate::iges::Source;

pub(super) fn show(ui: &mut Ui, source: &Source) {
    fact(ui, "DXF type", &source.kind);
    for (label, value) in [("Handle", &source.handle), ("Layer", &source.layer), ("Found at", &source.place)]
    {
        value.iter().for_each(|value| fact(ui, label, value));
    }
    rows(ui, "groups", source.groups.len(), None, |ui, index, rect| {
        let ((code, value), palette) = (&source.groups[index], palette(ui));
        let meaning = dxf::group_meaning(*code);
        let row = list::row(ui, rect, ui.scope_id().with(index), false, || format!("Group {code}: {value}"));
        let (name, content) = rect.split_left_right_at_fraction(0.48);
        list::styled_text(ui, name, &format!("{code:>4}"), FontId::monospace(12.0), palette.weak);
        list::text(ui, name.with_min_x(name.left() + 38.0), meaning, palette.weak);
        list::text(ui, content.with_min_x(content.left() + 4.0), value, palette.text);
        row.on_hover_text(format!("{code} {meaning}\n{}", list::one_line(value)));
    });
}
