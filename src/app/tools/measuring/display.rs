//! How measurements show: marks in the picture, and the tool's panel.

use eframe::egui::{Align2, Color32, FontId, Painter, Pos2, Rect, RichText, StrokeKind, Ui, vec2};

use super::{Filter, Measuring};
use crate::app::view::card;
use crate::app::view::lens::{Lens, colour};
use crate::app::view::settings::ViewSettings;
use crate::app::view::units::Units;
use crate::app::view::world::World;
use crate::app::widgets::theme::{self, palette};
use crate::app::widgets::{self, Icon};
use crate::measure::{Reading, Report, Subject};
use crate::render::{HOVER, MEASURED};

const FILTERS: [(Filter, &str); 5] = [
    (Filter::Any, "Any"),
    (Filter::Point, "Point"),
    (Filter::Edge, "Edge"),
    (Filter::Face, "Face"),
    (Filter::Body, "Body"),
];

fn dot(painter: &Painter, position: Pos2, radius: f32, fill: Color32) {
    painter.circle(position, radius, fill, (1.2, Color32::WHITE));
}

/// A value in a box beside the place that it is about.
fn tag(ui: &Ui, painter: &Painter, about: Pos2, text: String) {
    let palette = palette(ui);
    let galley = painter.layout_no_wrap(text, theme::bold_font(12.5), palette.strong);
    let (size, room) = (galley.size() + vec2(14.0, 8.0), painter.clip_rect().shrink(4.0));
    let corner = (about + vec2(14.0, -14.0 - size.y)).min(room.max - size).max(room.min).round();
    let rect = Rect::from_min_size(corner, size);
    painter.line_segment([about, rect.clamp(about)], (1.2, colour(MEASURED)));
    painter.rect(rect, 5, palette.raised, (1.2, colour(MEASURED)), StrokeKind::Inside);
    painter.galley(corner + vec2(7.0, 4.0), galley, palette.strong);
}

fn as_text(report: &Report, units: &Units) -> String {
    let of_group = |(title, readings): &(String, Vec<Reading>)| {
        let rows =
            readings.iter().map(|reading| format!("{}\t{}\n", reading.name, card::text_of(reading, units)));
        format!("{title}\n{}", rows.collect::<String>())
    };
    report.groups.iter().map(of_group).collect()
}

impl Measuring {
    pub(crate) fn paint(&self, ui: &Ui, painter: &Painter, lens: &Lens, units: &Units) {
        let (picked, hovered) = (colour(MEASURED), colour(HOVER));
        if let Some(Subject::Edge(edge)) = self.aim.as_ref().map(|aim| &aim.subject) {
            lens.paint_line(painter, edge.outline(), (3.0, hovered));
        }
        for position in self.aimer.snaps(self.filter).into_iter().filter_map(|(_, at)| lens.position(at)) {
            dot(painter, position, 3.0, hovered);
        }
        for pick in &self.picks {
            pick.outline
                .iter()
                .for_each(|line| lens.paint_line(painter, line.iter().copied(), (2.4, picked)));
            if let Some(position) =
                lens.position(pick.anchor).filter(|_| self.picks.len() == 1 || pick.outline.is_empty())
            {
                dot(painter, position, 4.0, picked);
            }
        }
        if let Some(aim) = self.aim.as_ref().filter(|aim| matches!(aim.subject, Subject::Point { .. }))
            && let Some(position) = lens.position(aim.anchor)
        {
            dot(painter, position, 5.0, hovered);
            let name = aim.snap.unwrap_or_default();
            painter.text(
                position + vec2(14.0, 8.0),
                Align2::LEFT_TOP,
                name,
                FontId::proportional(11.5),
                palette(ui).strong,
            );
        }
        if let Some(report) = self.report.get() {
            self.paint_report(ui, painter, lens, units, report);
        }
    }

    fn paint_report(&self, ui: &Ui, painter: &Painter, lens: &Lens, units: &Units, report: &Report) {
        if let Some(corners) = report.bounds.map(|bounds| bounds.corners()) {
            for (from, to) in (0..8)
                .flat_map(|corner| [1, 2, 4].map(|axis| (corner, corner | axis)))
                .filter(|(from, to)| from != to)
            {
                lens.paint_line(painter, [corners[from], corners[to]], (1.0, colour(MEASURED)));
            }
        }
        if let Some(ends) = report.span {
            lens.paint_line(painter, ends, (1.8, palette(ui).strong));
            ends.into_iter()
                .filter_map(|end| lens.position(end))
                .for_each(|end| dot(painter, end, 3.5, colour(MEASURED)));
        }
        let about =
            report.span.map(|[from, to]| from.midpoint(to)).or(self.picks.first().map(|pick| pick.anchor));
        let position =
            about.and_then(|about| lens.position(about)).filter(|&position| lens.rect.contains(position));
        if let Some((position, chief)) =
            position.zip(report.groups.first().and_then(|(_, readings)| readings.first()))
        {
            let sign = match chief.name {
                "Diameter" => "Ø ",
                "Radius" => "R ",
                _ => "",
            };
            tag(ui, painter, position, format!("{sign}{}", card::text_of(chief, units)));
        }
    }

    pub(crate) fn panel(&mut self, ui: &mut Ui, world: &World, settings: &mut ViewSettings, units: &Units) {
        widgets::segments(ui, &mut self.filter, &FILTERS);
        if let Some(report) = self.report.get() {
            for (index, (title, readings)) in report.groups.iter().enumerate() {
                ui.add_space(2.0);
                ui.label(RichText::new(title).font(theme::bold_font(11.5)).color(palette(ui).accent));
                // Beside their distance, the two things need only say what they are.
                let shown = if index == 0 { usize::MAX } else { 1 };
                for (row, reading) in readings.iter().take(shown).enumerate() {
                    card::reading(ui, reading, units, index + row == 0);
                }
            }
        } else if let Some(progress) = self.report.progress() {
            ui.horizontal(|ui| widgets::progress(ui, progress));
        } else if let Some(failure) = self.report.failure() {
            widgets::error(ui, format!("This could not be measured: {failure}"));
        }
        let hint = match (self.filter, self.picks.len()) {
            (Filter::Body, 0) => "Click a body for its volume, area and box.",
            (Filter::Body, _) | (_, 2) => "",
            (_, 0) => "Click an edge, a face, an end or a centre.",
            _ => "Click another for distance and angle.",
        };
        if !hint.is_empty() {
            ui.label(RichText::new(hint).size(12.0).weak());
        }
        if self.filter == Filter::Body {
            let has_selection = world.members.first().is_some_and(|own| !own.marks.selected.is_empty());
            if ui
                .button(if has_selection { "Measure the selection" } else { "Measure all that shows" })
                .clicked()
            {
                self.add_whole(world);
            }
        }
        ui.add_space(2.0);
        ui.horizontal(|ui| {
            if let Some(own) = world.own() {
                Units::chooser(ui, settings, own.document.global().unit());
            }
            if let Some(report) = self.report.get()
                && widgets::icon_button(ui, Icon::Copy, "Copy all values", false).clicked()
            {
                ui.ctx().copy_text(as_text(report, units));
            }
        });
    }
}
