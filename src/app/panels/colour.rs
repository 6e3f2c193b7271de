//! Showing and choosing colours.

use eframe::egui::ecolor::HsvaGamma;
use eframe::egui::{
    Align2, Button, Color32, Key, Mesh, Painter, Rect, Role, Sense, StrokeKind, TextEdit, TextStyle, Ui,
    Vec2, WidgetInfo, vec2,
};

use crate::app::action::Request;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, Icon};
use crate::edit::{Colour, Command, Restyle};
use crate::iges::schema::COLOURS;
use crate::iges::{Document, EntityId};
use crate::scene::{Rgb, style};

/// Softer than the standard's eight, and better under light.
const PAINTS: [(&str, Rgb); 8] = [
    ("Graphite", [0x4a, 0x50, 0x59]),
    ("Brick", [0xd0, 0x4a, 0x3c]),
    ("Moss", [0x4f, 0xa3, 0x5b]),
    ("Cobalt", [0x3a, 0x78, 0xd2]),
    ("Amber", [0xf0, 0xa8, 0x30]),
    ("Plum", [0x93, 0x5c, 0xb8]),
    ("Teal", [0x35, 0xa8, 0xa6]),
    ("Steel", [0xb4, 0xbc, 0xc6]),
];
const SWATCH: f32 = 24.0;
const GAP: f32 = 5.0;

/// The colour field in words.
pub(crate) fn name(document: &Document, field: i32) -> String {
    let standard = COLOURS.iter().find(|choice| choice.0 == i64::from(field));
    match (standard, document.resolve(field.min(0).into()), style::colour(document, field)) {
        (Some(choice), ..) => choice.1.into(),
        (_, Some(id), Some(rgb)) => {
            format!("{} ({id})", document.name(id).unwrap_or_else(|| code(rgb)))
        }
        _ => format!("{field} (no such colour)"),
    }
}

/// No colour is an empty box with a stroke through it.
pub(crate) fn paint(painter: &Painter, rect: Rect, rgb: Option<Rgb>, outline: Color32) {
    let fill = rgb.map_or(Color32::TRANSPARENT, |[r, g, b]| Color32::from_rgb(r, g, b));
    painter.rect(rect, 3, fill, (1.0, outline), StrokeKind::Inside);
    if rgb.is_none() {
        painter.line_segment([rect.shrink(2.0).left_bottom(), rect.shrink(2.0).right_top()], (1.0, outline));
    }
}

/// The content of a popup that recolours `entities`.
pub(crate) fn chooser(ui: &mut Ui, document: &Document, entities: &[EntityId]) -> Option<Request> {
    let width = 8.0 * (SWATCH + GAP) - GAP;
    ui.set_width(width);
    ui.spacing_mut().item_spacing = Vec2::splat(GAP);
    let mut chosen = None;
    let standard = COLOURS[1..]
        .iter()
        .map(|&(number, name)| (name, style::colour(document, number as i32), Colour::Field(number as i32)));
    let paints = PAINTS.iter().map(|&(name, rgb)| (name, Some(rgb), Colour::Rgb(rgb)));
    for row in [standard.collect::<Vec<_>>(), paints.collect()] {
        ui.horizontal(|ui| {
            for (name, rgb, colour) in row {
                let (rect, response) = ui.allocate_exact_size(Vec2::splat(SWATCH), Sense::click());
                response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
                let lit = response.hovered() || response.has_focus();
                paint(ui.painter(), rect, rgb, if lit { palette(ui).strong } else { palette(ui).line });
                chosen = response.on_hover_text(name).clicked().then_some(colour).or(chosen);
            }
        });
    }
    ui.separator();

    let present = entities.first().and_then(|&id| style::colour(document, document.entry(id).colour));
    let memory = ui.scope_id().with(("mixer", present));
    let start = || Mixer::of(present.unwrap_or(PAINTS[3].1));
    let mut mixer = ui.data(|data| data.get_temp(memory)).unwrap_or_else(start);
    chosen = mixer.ui(ui).or(chosen);
    ui.data_mut(|data| data.insert_temp(memory, mixer));
    if ui.add(Button::new((widgets::icon(Icon::Ban), "No colour")).min_size(vec2(width, 0.0))).clicked() {
        chosen = Some(Colour::Field(0));
    }
    let colour = chosen?;
    ui.close();
    Some(Command::Restyle(entities.into(), Restyle::Colour(colour)).into())
}

/// Any other colour, by its hue and shade or by its code.
#[derive(Clone)]
struct Mixer {
    mixed: HsvaGamma,
    code: String,
}

fn code([r, g, b]: Rgb) -> String {
    format!("#{r:02x}{g:02x}{b:02x}")
}

impl Mixer {
    fn of(rgb: Rgb) -> Self {
        Self { mixed: Color32::from_rgb(rgb[0], rgb[1], rgb[2]).into(), code: code(rgb) }
    }

    fn ui(&mut self, ui: &mut Ui) -> Option<Colour> {
        let (was, mixed) = (self.mixed, &mut self.mixed);
        let shade = |s, y: f32| HsvaGamma { s, v: 1.0 - y, ..was };
        if let Some(at) = gradient(ui, "Shade", 110.0, vec2(was.s, 1.0 - was.v), shade) {
            *mixed = shade(at.x, at.y);
        }
        if let Some(at) =
            gradient(ui, "Hue", 14.0, vec2(was.h, 0.5), |h, _| HsvaGamma { h, s: 1.0, v: 1.0, a: 1.0 })
        {
            mixed.h = at.x;
        }
        if *mixed != was {
            let [r, g, b, _] = Color32::from(*mixed).to_array();
            self.code = code([r, g, b]);
        }
        let row = ui.horizontal(|ui| {
            let (_, swatch) = ui.allocate_space(Vec2::splat(SWATCH));
            let field = TextEdit::singleline(&mut self.code).font(TextStyle::Monospace).char_limit(7);
            let field =
                ui.add_sized([78.0, SWATCH], field.align(Align2::LEFT_CENTER)).accessible_name("Colour code");
            let rgb = if let Ok(Colour::Rgb(rgb)) = self.code.parse() { Some(rgb) } else { None };
            paint(ui.painter(), swatch, rgb, palette(ui).line);
            if let Some(rgb) = rgb.filter(|_| field.changed()) {
                self.mixed = Self::of(rgb).mixed;
            }
            let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            ui.spacing_mut().button_padding = vec2(10.0, 4.0);
            let button =
                ui.add_enabled_ui(rgb.is_some(), |ui| widgets::primary_button(ui, "Use this colour"));
            rgb.filter(|_| entered || button.inner.clicked()).map(Colour::Rgb)
        });
        row.inner
    }
}

/// A field of colours with a ring at `mark`. Places run from 0 to 1; returns the one that is pressed.
fn gradient(
    ui: &mut Ui,
    name: &str,
    height: f32,
    mark: Vec2,
    colour: impl Fn(f32, f32) -> HsvaGamma,
) -> Option<Vec2> {
    const STEPS: u32 = 12;
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::ColorWell, true, name));
    let mut mesh = Mesh::default();
    for (index, (x, y)) in (0..).zip((0..=STEPS).flat_map(|x| (0..=STEPS).map(move |y| (x, y)))) {
        let share = vec2(x as f32, y as f32) / STEPS as f32;
        mesh.colored_vertex(rect.lerp_inside(share), colour(share.x, share.y).into());
        if x > 0 && y > 0 {
            mesh.add_triangle(index, index - 1, index - STEPS - 1);
            mesh.add_triangle(index - 1, index - STEPS - 2, index - STEPS - 1);
        }
    }
    ui.painter().add(mesh);
    ui.painter().circle_stroke(rect.lerp_inside(mark), 5.0, (3.0, Color32::from_black_alpha(140)));
    ui.painter().circle_stroke(rect.lerp_inside(mark), 5.0, (1.5, Color32::WHITE));
    response.interact_pointer_pos().map(|pointer| (rect.clamp(pointer) - rect.min) / rect.size())
}
