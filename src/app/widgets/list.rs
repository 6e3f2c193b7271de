//! A scrolling list that lays out only the rows in sight.

use eframe::egui::text::{LayoutJob, TextWrapping};
use eframe::egui::{
    Align2, Color32, FontId, Id, Rangef, Rect, Response, Role, ScrollArea, Sense, Ui, WidgetInfo, pos2, vec2,
};

use super::theme::{ROW, TEXT_SIZE, palette};
use super::{Icon, paint_icon};

/// How much further in each level of a tree starts.
pub(crate) const INDENT: f32 = 16.0;

/// Calls `row` with the index and place of each visible row, after scrolling to row `reveal`.
pub(crate) fn show(
    ui: &mut Ui,
    mut area: ScrollArea,
    count: usize,
    reveal: Option<usize>,
    mut row: impl FnMut(&mut Ui, usize, Rect),
) {
    let memory = ui.auto_id_with("rows in sight");
    if let Some(top) = reveal.map(|index| index as f32 * ROW) {
        let seen = ui.data(|data| data.get_temp::<Rangef>(memory));
        let seen = seen.unwrap_or(Rangef::new(0.0, ui.available_height()));
        let offset = if top + ROW * 2.0 < seen.min || top > seen.max + ROW {
            top - seen.span() / 3.0
        } else {
            seen.min.min(top).max(top + ROW - seen.span())
        };
        area = area.vertical_scroll_offset(offset.max(0.0));
    }
    area.show_viewport(ui, |ui, viewport| {
        ui.data_mut(|data| data.insert_temp(memory, viewport.y_range()));
        let area = ui.max_rect();
        ui.set_height(count as f32 * ROW);
        let first = (viewport.min.y.max(0.0) / ROW) as usize;
        let last = ((viewport.max.y / ROW) as usize + 1).min(count);
        for index in first..last {
            // A million rows down, f32 no longer holds a pixel.
            let top = (f64::from(area.top()) + index as f64 * f64::from(ROW)) as f32;
            row(ui, index, Rect::from_min_size(pos2(area.left(), top), vec2(area.width(), ROW)));
        }
    });
}

/// Senses clicks on a row and paints its background.
pub(crate) fn row(ui: &Ui, rect: Rect, id: Id, selected: bool, name: impl Fn() -> String) -> Response {
    let response = ui.interact(rect, id, Sense::CLICK);
    response.widget_info(|| WidgetInfo::selected(Role::ListItem, true, selected, name()));
    let palette = palette(ui);
    if selected {
        ui.painter().rect_filled(rect, 3, palette.selection);
    } else if response.contains_pointer() {
        ui.painter().rect_filled(rect, 3, palette.hover.gamma_multiply(0.6));
    }
    response
}

/// Paints one line of text from the left of `rect`, shortened to fit. Returns where it ends.
pub(crate) fn text(ui: &Ui, rect: Rect, text: &str, colour: Color32) -> f32 {
    styled_text(ui, rect, text, FontId::proportional(TEXT_SIZE), colour)
}

/// The same, but shortened in the middle, since names often differ only at their ends.
pub(crate) fn name(ui: &Ui, rect: Rect, name: &str, colour: Color32) -> f32 {
    text(
        ui,
        rect,
        &shortened(name, rect.width(), |text| {
            ui.painter().layout_no_wrap(text.into(), FontId::proportional(TEXT_SIZE), colour).size().x
        }),
        colour,
    )
}

/// As much of `name` as fits in `room`, most of it from its end.
fn shortened(name: &str, room: f32, width: impl Fn(&str) -> f32) -> String {
    let whole = one_line(name);
    if width(&whole) <= room {
        return whole;
    }
    let letters: Vec<char> = whole.chars().collect();
    let keeping = |count: usize| {
        let (start, end) = (&letters[..count * 2 / 5], &letters[letters.len() - (count - count * 2 / 5)..]);
        start.iter().chain(&['…']).chain(end).collect::<String>()
    };
    let counts: Vec<usize> = (1..letters.len()).collect();
    keeping(counts.partition_point(|&count| width(&keeping(count)) <= room))
}

pub(crate) fn styled_text(ui: &Ui, rect: Rect, text: &str, font: FontId, colour: Color32) -> f32 {
    if rect.width() < font.size {
        return rect.left();
    }
    let mut job = LayoutJob::simple_singleline(one_line(text), font, colour);
    job.wrap = TextWrapping::truncate_at_width(rect.width());
    let galley = ui.painter().layout_job(job);
    let size = galley.size();
    ui.painter().galley(pos2(rect.left(), rect.center().y - size.y / 2.0), galley, colour);
    rect.left() + size.x
}

/// Text from a file, cut to what a row could show and without control characters.
pub(crate) fn one_line(text: &str) -> String {
    let shown = |c: char| match c {
        // Few fonts have the position symbol of tolerancing.
        '⌖' => '⊕',
        _ if c.is_control() => ' ',
        _ => c,
    };
    text.chars().take(400).map(shown).collect()
}

/// Paints text at the right end of `rect`. Returns what is left of that.
pub(crate) fn right_text(ui: &Ui, rect: Rect, text: &str, colour: Color32) -> Rect {
    let painted = ui.painter().text(
        rect.right_center(),
        Align2::RIGHT_CENTER,
        text,
        FontId::proportional(12.0),
        colour,
    );
    rect.with_max_x(painted.left() - 8.0)
}

/// Paints an icon at the left end of `rect`. Returns what is left of that.
pub(crate) fn icon(ui: &Ui, rect: Rect, icon: Icon, colour: Color32) -> Rect {
    paint_icon(ui.painter(), rect.left_center() + vec2(9.0, 0.0), icon, 14.0, colour);
    rect.with_min_x(rect.left() + 22.0)
}

/// The same for the sign of something that folds.
pub(crate) fn chevron(ui: &Ui, rect: Rect, open: bool) -> Rect {
    icon(ui, rect, if open { Icon::ChevronDown } else { Icon::ChevronRight }, palette(ui).weak);
    rect.with_min_x(rect.left() + INDENT)
}

/// An eye at the right end of `rect`, which it shortens. Returns whether it was clicked.
pub(crate) fn eye(ui: &Ui, rect: &mut Rect, id: Id, hidden: bool, subject: &str) -> bool {
    let place = rect.with_min_x(rect.right() - ROW);
    rect.max.x = place.left();
    let response = ui.interact(place, id.with("eye"), Sense::CLICK);
    let name = || format!("{} {subject}", if hidden { "Show" } else { "Hide" });
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name()));
    let colour = if response.hovered() { palette(ui).strong } else { palette(ui).weak };
    paint_icon(ui.painter(), place.center(), if hidden { Icon::EyeOff } else { Icon::Eye }, 14.0, colour);
    response.on_hover_text(name()).clicked()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_long_name_keeps_its_end() {
        let fitted = |name| super::shortened(name, 11.0, |text| text.chars().count() as f32);
        assert_eq!(
            ["site-plan$0$A-WALL", "site-plan$0$A-DOOR", "A-WALL"].map(fitted),
            ["site…A-WALL", "site…A-DOOR", "A-WALL"]
        );
    }
}
