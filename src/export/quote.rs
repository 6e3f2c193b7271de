//! One page for a quote: three views and an isometric, overall sizes, mass and the hole table.

use std::sync::Arc;

use glam::{DAffine3, DMat3, DVec2, DVec3, dvec2};

use super::plot_options::Scale;
use crate::drafting::{Ink, Lettering, Typeface, natural_width};
use crate::geometry::{Bounds, StandardView, Tolerance, UpAxis};
use crate::iges::{EntityId, Unit};
use crate::measure::parts::{Figures, ListedPart, PartsList};
use crate::mesh::Polylines;
use crate::progress::{Cancelled, Progress};
use crate::scene::{Item, ItemKind, Scene, Shape, Style};
use crate::sheet::{self, HiddenLines, Projection, Sheet};

/// A4, and all lengths here, in millimetres.
const PAPER: DVec2 = dvec2(297.0, 210.0);
const MARGIN: f64 = 10.0;
/// Where the views end and the column of text begins.
const COLUMN: f64 = 192.0;
/// Round each view, which leaves room for its dimensions and its name.
const GAP: f64 = 16.0;
const LETTER: f64 = 2.4;
const LINE: f64 = 5.0;
/// From a label to its value.
const TAB: f64 = 40.0;

/// What has been drawn so far.
struct Page {
    items: Vec<Item>,
    /// What lettering is put down to.
    entity: EntityId,
    /// The baseline of the column's next row.
    level: f64,
}

/// `list` has at least one part.
pub(super) fn sheet(
    model: &Scene,
    list: &PartsList,
    figures: Figures,
    title: &str,
    progress: &Progress,
) -> Result<Sheet, Cancelled> {
    let mut solids = model.clone();
    for part in &mut solids.parts {
        part.items.retain(|item| matches!(item.kind, ItemKind::Face | ItemKind::Solid));
    }
    let entity = list.parts[0].members[0].entities[0];
    let mut page = Page { items: Vec::new(), entity, level: PAPER.y - MARGIN - 9.0 };
    let lone = Some(&list.parts[0]).filter(|part| list.parts.len() == 1 && part.count() == 1);
    let (axes, size) = lone.map_or((DMat3::IDENTITY, model.bounds.size()), upright);
    let scale = page.views(&solids, axes, size, figures, progress)?;

    page.row(0.0, title, 4.0);
    page.level -= 1.0;
    let unit = if figures.unit == Unit::Inch { "inches" } else { "millimetres" };
    page.row(0.0, &format!("Scale {scale}, third angle, in {unit}"), LETTER);
    page.level -= LINE / 2.0;
    match lone {
        Some(part) => page.part(part, figures),
        None => page.assembly(list, size, figures),
    }
    let (low, high) = (DVec2::splat(MARGIN), PAPER - MARGIN);
    page.lines([low, low.with_x(high.x), high, high.with_x(low.x), low]);
    page.lines([low.with_x(COLUMN), high.with_x(COLUMN)]);

    let tolerance =
        Tolerance { chord: model.tolerance.chord * model.mm_per_unit * scale.ratio(), ..model.tolerance };
    let mut scene = Scene::of_items(page.items, 1.0, tolerance);
    scene.bounds = Bounds::of([DVec3::ZERO, PAPER.extend(0.0)]);
    Ok(Sheet { scene, size: Some(PAPER), name: title.into() })
}

/// The axes of a part's own box, in the order that lies nearest to the model's, and its size along them.
fn upright(part: &ListedPart) -> (DMat3, DVec3) {
    let (axes, size) = (part.overall.axes, part.overall.size);
    let nearest = |axis: DVec3, taken: Option<usize>| {
        let free = (0..3).filter(|&side| Some(side) != taken);
        free.max_by(|&a, &b| axes.col(a).dot(axis).abs().total_cmp(&axes.col(b).dot(axis).abs())).unwrap_or(0)
    };
    let up = nearest(DVec3::Z, None);
    let across = nearest(DVec3::X, Some(up));
    let [x, z] = [(across, DVec3::X), (up, DVec3::Z)]
        .map(|(side, axis)| axes.col(side) * axes.col(side).dot(axis).signum());
    (DMat3::from_cols(x, z.cross(x), z), DVec3::new(size[across], size[3 - across - up], size[up]))
}

impl Page {
    /// Top over front, right beside front, and the isometric in the corner that is left.
    fn views(
        &mut self,
        model: &Scene,
        axes: DMat3,
        size: DVec3,
        figures: Figures,
        progress: &Progress,
    ) -> Result<Scale, Cancelled> {
        use StandardView::{Front, Iso, Right, Top};
        let seen = |view: StandardView| {
            let turn = DMat3::from_quat(view.orientation(UpAxis::Z).inverse()) * axes.transpose();
            let projection = Projection::parallel(DAffine3::from_mat3(turn));
            sheet::of_view(model, &projection, HiddenLines::Removed, "", progress).map(|sheet| sheet.scene)
        };
        let views = [(Front, seen(Front)?), (Right, seen(Right)?), (Top, seen(Top)?), (Iso, seen(Iso)?)];
        let [front, right, top, iso] =
            views.each_ref().map(|it| it.1.bounds.size().truncate() * model.mm_per_unit);
        // The isometric is not measured, so it shrinks to its corner; which is at least this share of its size.
        let cells = [front, dvec2(right.x, top.y).max(iso * 0.6)];
        let room = dvec2(COLUMN, PAPER.y - MARGIN) - MARGIN - 3.0 * GAP;
        let scale = Scale::round_below((room / (cells[0] + cells[1])).min_element());
        let spare = (room - (cells[0] + cells[1]) * scale.ratio()) / 3.0;
        let first = MARGIN + GAP + spare + cells[0] * scale.ratio() / 2.0;
        let beyond = first + cells[0] * scale.ratio() / 2.0 + GAP;
        let corner = dvec2(COLUMN, PAPER.y - MARGIN) - GAP / 2.0 - beyond;
        let second = beyond + corner / 2.0;
        let centres = [first, dvec2(second.x, first.y), dvec2(first.x, second.y), second];
        for ((view, scene), centre) in views.into_iter().zip(centres) {
            let ratio =
                if view == Iso { (corner / iso).min_element().min(scale.ratio()) } else { scale.ratio() };
            let (factor, middle) = (ratio * model.mm_per_unit, scene.bounds.centre());
            let half = scene.bounds.size().truncate() * factor / 2.0;
            for mut item in scene.parts.into_iter().flat_map(|part| part.items) {
                if let Shape::Lines(lines) = &mut item.shape {
                    let points = Arc::make_mut(lines).points_mut().iter_mut();
                    points.for_each(|point| *point = (*point - middle) * factor + centre.extend(0.0));
                    self.items.push(Item { style: Style::default(), ..item });
                }
            }
            let (low, high) = (centre - half, centre + half);
            let (below, beside) = ([low, low.with_x(high.x)], [low.with_y(high.y), low]);
            match view {
                Front => {
                    self.dimension(below, &figures.length(size.x));
                    self.dimension(beside, &figures.length(size.z));
                }
                Top => self.dimension(beside, &figures.length(size.y)),
                _ => {}
            }
        }
        Ok(scale)
    }

    /// Drawn to the right of the way from the first point to the second.
    fn dimension(&mut self, [from, to]: [DVec2; 2], text: &str) {
        let Some(along) = (to - from).try_normalize() else { return };
        let out = -along.perp();
        let [start, end] = [from, to].map(|point| point + out * 8.0);
        self.lines([from + out, start + out * 1.5]);
        self.lines([to + out, end + out * 1.5]);
        self.lines([start, end]);
        // Arrows that do not fit between the lines point at them from outside.
        let inward = if start.distance(end) > 7.0 { along } else { -along };
        for (tip, back) in [(start, inward), (end, -inward)] {
            self.lines([0.4, 0.0, -0.4].map(|side: f64| tip + back * side.abs() * 6.0 + out * side));
        }
        let reading = along.abs();
        let start = start.midpoint(end) - reading * natural_width(text, LETTER) / 2.0 + reading.perp();
        self.text(
            Lettering { start, height: LETTER, rotation: reading.to_angle(), ..Lettering::default() },
            text,
        );
    }

    fn part(&mut self, part: &ListedPart, figures: Figures) {
        let density = figures.density.map(|density| ("Density", format!("{density} g/cm³")));
        for (label, value) in figures.facts(part).into_iter().chain(density) {
            self.labelled(label, &value);
        }
        self.level -= LINE / 2.0;
        part.caveat().into_iter().for_each(|caveat| self.wrapped(0.0, &format!("Note: {caveat}.")));
        let groups = figures.hole_groups(&part.holes);
        self.row(0.0, if groups.is_empty() { "No holes" } else { "Holes" }, 3.0);
        let rows = groups.iter().map(|group| (group.holes.len(), group.callout.clone()));
        self.table(rows.collect());
    }

    fn assembly(&mut self, list: &PartsList, size: DVec3, figures: Figures) {
        self.labelled("Overall", &figures.lengths(size));
        figures.total_mass(list).into_iter().for_each(|mass| self.labelled("Mass", &figures.mass_text(mass)));
        self.level -= LINE / 2.0;
        self.row(0.0, "Parts", 3.0);
        let row = |part: &ListedPart| {
            let mass = figures.mass(part).map(|mass| format!(", {}", figures.mass_text(mass)));
            let mut lines = vec![
                part.name.replace("; ", ", "),
                figures.lengths(part.stock.size) + &mass.unwrap_or_default(),
            ];
            let groups = figures.hole_groups(&part.holes);
            lines.extend(groups.iter().map(|group| format!("{} × {}", group.holes.len(), group.callout)));
            (part.count(), lines.join("; "))
        };
        self.table(list.parts.iter().map(row).collect());
    }

    /// Counts, with text whose clauses each take a line. What does not fit on the page is counted.
    fn table(&mut self, rows: Vec<(usize, String)>) {
        for (done, (count, text)) in rows.iter().enumerate() {
            if self.level - LINE * text.split("; ").count() as f64 <= MARGIN + LINE {
                return self.row(0.0, &format!("and {} more rows", rows.len() - done), LETTER);
            }
            let rule = self.level + LINE - 1.3;
            self.lines([dvec2(COLUMN + 4.0, rule), dvec2(PAPER.x - MARGIN - 4.0, rule)]);
            self.row(0.0, &format!("{count} ×"), LETTER);
            self.level += LINE;
            text.split("; ").for_each(|clause| self.row(12.0, clause, LETTER));
        }
    }

    fn labelled(&mut self, label: &str, value: &str) {
        self.row(0.0, label, LETTER);
        self.level += LINE;
        self.wrapped(TAB, value);
    }

    fn room(indent: f64) -> f64 {
        PAPER.x - MARGIN - COLUMN - 8.0 - indent
    }

    fn wrapped(&mut self, indent: f64, text: &str) {
        let mut line = String::new();
        for word in text.split_inclusive(' ') {
            if !line.is_empty() && natural_width(&format!("{line}{word}"), LETTER) > Self::room(indent) * 1.35
            {
                self.row(indent, std::mem::take(&mut line).trim_end(), LETTER);
            }
            line += word;
        }
        self.row(indent, &line, LETTER);
    }

    /// A line of the column, squeezed if it is too long.
    fn row(&mut self, indent: f64, text: &str, height: f64) {
        let text: String = text.chars().filter(|letter| !letter.is_control()).take(70).collect();
        let width = Some(natural_width(&text, height).min(Self::room(indent)));
        let start = dvec2(COLUMN + 4.0 + indent, self.level);
        self.text(Lettering { start, height, width, ..Lettering::default() }, &text);
        self.level -= LINE + (height - LETTER) * 1.5;
    }

    fn text(&mut self, lettering: Lettering, text: &str) {
        let (glyphs, mut ink) = (Typeface::Plain.glyphs(text), Ink::default());
        lettering.write(&mut ink.pen(DAffine3::IDENTITY, 0.0), &glyphs);
        let texts = Some([lettering.place(text.into(), &glyphs, &DAffine3::IDENTITY)].into());
        self.items.push(Item { texts, ..self.annotation(Shape::Lines(Arc::new(ink.strokes))) });
        if !ink.fill.triangles.is_empty() {
            self.items
                .push(Item { texts: Some([].into()), ..self.annotation(Shape::Mesh(Arc::new(ink.fill))) });
        }
    }

    fn lines<const N: usize>(&mut self, points: [DVec2; N]) {
        let lines = Polylines::from(points.map(|point| point.extend(0.0)).to_vec());
        self.items.push(self.annotation(Shape::Lines(Arc::new(lines))));
    }

    fn annotation(&self, shape: Shape) -> Item {
        Item::plain(self.entity, ItemKind::Annotation, shape)
    }
}
