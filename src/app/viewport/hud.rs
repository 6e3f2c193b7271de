//! What is drawn round the edge of the picture: axes, the scale bar and the key to the colours.

use eframe::egui::{Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Shape, Ui, pos2, vec2};
use glam::DVec3;

use super::cube;
use crate::app::view::lens::{Lens, colour};
use crate::app::view::units::Units;
use crate::app::view::world::World;
use crate::app::widgets::theme::{self, palette};
use crate::iges::schema;
use crate::render;
use crate::render::Colouring;
use crate::scene::{Legend, Rgb};

const AXIS_COLOURS: [Rgb; 3] = [[226, 76, 70], [62, 168, 80], [66, 133, 244]];
const AXIS_LENGTH: f32 = 28.0;
const LONGEST_BAR: f64 = 130.0;
const KEY_ROW: f32 = 17.0;
const KEY_CHARACTERS: usize = 30;

fn font() -> FontId {
    FontId::proportional(11.5)
}

pub(super) fn axes(painter: &Painter, lens: &Lens) {
    let origin = lens.rect.left_bottom() + vec2(46.0, -46.0);
    let mut axes =
        [0, 1, 2].map(|axis| (axis, (lens.camera.orientation.inverse() * DVec3::AXES[axis]).as_vec3()));
    axes.sort_by(|a, b| a.1.z.total_cmp(&b.1.z));
    for (axis, direction) in axes.into_iter().filter(|(_, direction)| direction.z.abs() < 0.985) {
        let (along, ink) = (vec2(direction.x, -direction.y), colour(AXIS_COLOURS[axis]));
        painter.line_segment([origin, origin + along * AXIS_LENGTH], (2.0, ink));
        let place = origin + along * AXIS_LENGTH + along.normalized() * 8.0;
        painter.text(place, Align2::CENTER_CENTER, ["X", "Y", "Z"][axis], theme::bold_font(11.0), ink);
    }
}

/// The longest of 1, 2 or 5 times a power of ten that is at most `limit`, and how it is written.
fn round_length(limit: f64) -> (f64, String) {
    let exponent = limit.log10().floor() as i32;
    let digit = [5.0, 2.0].into_iter().find(|digit| digit * 10_f64.powi(exponent) <= limit).unwrap_or(1.0);
    let length = digit * 10_f64.powi(exponent);
    (
        length,
        if exponent.abs() > 6 {
            format!("{digit}e{exponent}")
        } else {
            format!("{length:.*}", (-exponent).max(0) as usize)
        },
    )
}

pub(super) fn scale_bar(ui: &Ui, painter: &Painter, lens: &Lens, units: &Units) {
    let per_point = lens.point_size() * units.per_world;
    let (length, digits) = round_length(per_point * LONGEST_BAR);
    let right = (lens.rect.right_bottom() - vec2(18.0, 16.0)).round() + vec2(0.5, 0.5);
    let (left, ink) = (right - vec2((length / per_point) as f32, 0.0), palette(ui).weak);
    painter.line(vec![left - vec2(0.0, 5.0), left, right, right - vec2(0.0, 5.0)], (1.0, ink));
    let text = format!("{digits} {}", units.unit.symbol());
    painter.text(
        left.lerp(right, 0.5) - vec2(0.0, 3.0),
        Align2::CENTER_BOTTOM,
        text,
        font(),
        palette(ui).text,
    );
}

/// Says what the colours mean, where they are not simply the file's. A `map` covers all others.
pub(super) fn key(
    ui: &Ui,
    painter: &Painter,
    lens: &Lens,
    world: &World,
    colouring: Colouring,
    categories: &[i32],
    map: Option<&Legend>,
) {
    let corner =
        lens.rect.right_top() + vec2(-14.0, if world.paper.is_some() { 16.0 } else { cube::HEIGHT + 8.0 });
    let ranked = |name: &dyn Fn(i32) -> String| {
        categories
            .iter()
            .enumerate()
            .map(|(rank, &category)| (render::category_colour(rank), name(category)))
            .collect()
    };
    let rows: Vec<(Rgb, String)> = match colouring {
        _ if map.is_some() => Vec::new(),
        Colouring::Level => ranked(&|level| {
            if level < 0 { format!("Levels of D{}", level.unsigned_abs()) } else { format!("Level {level}") }
        }),
        Colouring::Type => ranked(&|kind| format!("{kind} {}", schema::type_name(kind, 0))),
        Colouring::Problem => vec![(render::PROBLEM, "Has a problem".into())],
        Colouring::File => {
            world.members.iter().filter_map(|member| Some((member.tint?, member.name.clone()))).collect()
        }
    };
    let backing = painter.add(Shape::Noop);
    let mut covered = Rect::NOTHING;
    let room = ((lens.rect.bottom() - corner.y - 60.0) / KEY_ROW).max(1.0) as usize;
    for (index, (swatch, name)) in rows.iter().enumerate().take(room + 1) {
        let place = corner + vec2(0.0, KEY_ROW * (index as f32 + 0.5));
        if index == room {
            covered |= painter.text(
                place,
                Align2::RIGHT_CENTER,
                format!("and {} more", rows.len() - room),
                font(),
                palette(ui).weak,
            );
        } else {
            painter.rect_filled(
                Rect::from_center_size(place - vec2(5.5, 0.0), vec2(11.0, 11.0)),
                2,
                colour(*swatch),
            );
            covered |= painter.text(
                place - vec2(17.0, 0.0),
                Align2::RIGHT_CENTER,
                shortened(name),
                font(),
                palette(ui).text,
            );
        }
    }
    let legend = world.members.iter().find_map(|member| member.model.scene.legend.as_ref());
    if let Some(legend) = map.or(legend.filter(|_| colouring == Colouring::File)) {
        let corner = corner + vec2(0.0, KEY_ROW * rows.len() as f32);
        covered |= results(
            painter,
            legend,
            corner,
            (lens.rect.bottom() - corner.y - 80.0).clamp(60.0, 220.0),
            palette(ui).text,
        );
    }
    if covered.is_positive() {
        painter.set(
            backing,
            Shape::rect_filled(
                covered.with_max_x(corner.x).expand(6.0),
                6,
                palette(ui).raised.gamma_multiply(0.85),
            ),
        );
    }
}

fn shortened(name: &str) -> String {
    let one_line = name.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    one_line.take(KEY_CHARACTERS).chain(name.chars().nth(KEY_CHARACTERS).map(|_| '…')).collect()
}

/// Returns what it covers.
fn results(painter: &Painter, legend: &Legend, corner: Pos2, height: f32, ink: Color32) -> Rect {
    const BANDS: u32 = 24;
    let mut covered = painter.text(corner, Align2::RIGHT_TOP, shortened(&legend.title), font(), ink);
    let bar = Rect::from_min_size(corner + vec2(-14.0, 26.0), vec2(14.0, height));
    let mut ramp = Mesh::default();
    for band in 0..=BANDS {
        let fraction = band as f32 / BANDS as f32;
        for x in [bar.left(), bar.right()] {
            ramp.colored_vertex(
                pos2(x, bar.bottom() - height * fraction),
                colour(render::result_colour(fraction)),
            );
        }
    }
    (0..2 * BANDS).for_each(|first| ramp.add_triangle(first, first + 1, first + 2));
    painter.add(ramp);
    let labels = render::legend_labels(legend);
    for (index, label) in labels.iter().enumerate() {
        let y = bar.top() + height * index as f32 / (labels.len() - 1) as f32;
        covered |= painter.text(pos2(bar.left() - 6.0, y), Align2::RIGHT_CENTER, label, font(), ink);
    }
    covered
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_scale_bar_is_a_round_length_that_fits() {
        let written = [130.0, 49.9, 0.071, 3e9].map(|limit| super::round_length(limit).1);
        assert_eq!(written, ["100", "20", "0.05", "2e9"]);
    }
}
