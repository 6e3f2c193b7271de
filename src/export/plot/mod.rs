//! A sheet laid out on paper, for the SVG and PDF writers. Lengths are millimetres from the lower left.

mod caption;
#[cfg(all(test, feature = "render"))]
mod snapshots;
mod step;
#[cfg(test)]
mod tests;
mod thumbnail;

use std::io::{self, Write};
use std::sync::Arc;

use glam::{DAffine2, DVec2, DVec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

use super::error::Error;
use super::job::{Job, LineFonts};
use super::meshed::NOTHING_TO_DRAW;
use super::plot_options::{PlotOptions, Scale};
use super::prepared::Export;
use super::subset::subset;
use crate::geometry::Tolerance;
use crate::scene::{Instance, Item, ItemKind, LineFont, Rgb, Shape};
use crate::shapes::write::unplotted_levels;
use crate::sheet::Sheet;
pub(super) use step::Step;

/// Round a drawing that has no paper of its own.
const MARGIN: f64 = 10.0;
/// The diagonals of pages from a card to A2. Pens and margins grow or shrink with a page outside this range.
const USUAL_PAGES: [f64; 2] = [100.0, 730.0];
const OUTLINE_PEN: f64 = 0.35;
const THIN_PEN: f64 = 0.18;
const LETTERING_PEN: f64 = 0.25;
const FINEST_PEN: f64 = 0.09;
/// The least and the greatest share of a capital's height that its strokes may be wide, to be read with ease.
const LETTERING_WEIGHTS: [f64; 2] = [0.03, 0.125];
/// Half the size of the cross that marks a point.
const POINT_ARM: f64 = 0.7;
/// Colours brighter than this are darkened, to show on white.
const BRIGHTEST: f64 = 0.45;
const BLACK: Rgb = [0; 3];

pub(super) struct Page<'a> {
    pub(super) name: &'a str,
    pub(super) size: DVec2,
    /// In the order of drawing: fills lie under lines.
    pub(super) passes: Vec<Pass<'a>>,
    /// What the user should know about the scale.
    pub(super) notes: Vec<String>,
    items: &'a [Item],
    scale: Scale,
    paper_from_sheet: DAffine2,
    /// To which the sheet's arcs were cut into chords.
    tolerance: Tolerance,
    /// 1 on a page of the usual sizes.
    pen_scale: f64,
}

/// Everything that one pen draws.
pub(super) struct Pass<'a> {
    pub(super) pen: Pen,
    pub(super) items: Vec<&'a Item>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Pen {
    pub(super) colour: Rgb,
    /// None for a pen that fills.
    pub(super) width: Option<f64>,
    font: LineFont,
}

/// A string that the strokes spell, to lie unseen over them so that it can be found and copied.
pub(super) struct Words<'a> {
    pub(super) text: &'a str,
    /// From a space in which the text starts at the origin, and each character's box is a unit square.
    pub(super) placement: DAffine2,
}

/// The export that `write` makes of the job's sheets. A file `for_print` takes many, and states their scales.
pub(super) fn export(
    job: &Job,
    for_print: bool,
    write: impl Fn(&[Sheet], &PlotOptions, &mut dyn Write) -> io::Result<()> + Send + Sync + 'static,
) -> Result<Export, Error> {
    let (mut sheets, options) = (job.sheets(LineFonts::Drawn, for_print)?, job.options.plot);
    let unplotted = unplotted_levels(job.source.document);
    let left_off = sheets.iter_mut().fold(false, |any, sheet| leave_off(sheet, &unplotted) | any);
    sheets.iter_mut().filter(|_| for_print).for_each(|sheet| caption::add(sheet, &options));
    let sheets: Arc<[Sheet]> = sheets.into();
    let mut notes: Vec<_> = sheets.iter().flat_map(|sheet| Page::new(sheet, &options).notes).collect();
    notes.dedup();
    notes.extend(left_off.then(|| "layers that the drawing does not plot are left out".into()));
    if sheets.iter().all(|sheet| sheet.scene.placed().next().is_none()) {
        notes = vec![NOTHING_TO_DRAW.into()];
    }
    let findings = sheets.iter().flat_map(|sheet| sheet.scene.findings.iter().cloned()).collect();
    let first = &sheets[0].scene;
    let blanking = job.blanking(first);
    let tolerance = (first.tolerance.chord * job.units.scale(first.mm_per_unit), job.unit_of_sheet(first));
    let shown = sheets.clone();
    let mut export = Export::new(move |to| write(&sheets, &options, to.out));
    export.preview = Some(Box::new(move |side| thumbnail::of(&Page::new(&shown[0], &options), side)));
    (export.notes, export.findings, export.tolerance) = (notes, findings, Some(tolerance));
    export.explain_blanking(blanking);
    Ok(export)
}

/// Takes what is on these levels off a sheet, and tells whether there was any.
fn leave_off(sheet: &mut Sheet, levels: &[i32]) -> bool {
    let is_plotted = |instance: &Instance, item: &Item| !levels.contains(&instance.style_of(item).level);
    if levels.is_empty() || sheet.scene.placed().all(|(instance, item)| is_plotted(instance, item)) {
        return false;
    }
    sheet.scene = subset(&sheet.scene, &|scene, index, item| is_plotted(&scene.instances[index], item));
    if let Some(size) = sheet.size {
        sheet.scene.bounds = sheet.scene.bounds.with(DVec3::ZERO).with(size.extend(0.0));
    }
    true
}

impl<'a> Page<'a> {
    pub(super) fn new(sheet: &'a Sheet, options: &PlotOptions) -> Self {
        let scene = &sheet.scene;
        let real = scene.bounds.size().xy() * scene.mm_per_unit;
        let paper = options.paper.map(|paper| paper.size_for(real));
        let scale =
            options.scale.or(paper.map(|paper| fitting_scale(sheet, real, paper))).unwrap_or(Scale::FULL);
        let drawn = real * scale.ratio();

        let diagonal =
            Some(paper.unwrap_or(drawn).length()).filter(|&length| length > 0.0).unwrap_or(USUAL_PAGES[0]);
        let pen_scale = diagonal / diagonal.clamp(USUAL_PAGES[0], USUAL_PAGES[1]);
        let overflows = sheet.size.is_some_and(|own| scene.bounds.size().xy().cmpgt(own * 1.001).any());
        let margin = if sheet.size.is_some() && !overflows { 0.0 } else { MARGIN * pen_scale };
        let size = paper.unwrap_or(drawn + 2.0 * margin);
        let factor = scene.mm_per_unit * scale.ratio();
        let offset = size / 2.0 - scene.bounds.centre().xy() * factor;

        let mut notes = Vec::new();
        if overflows {
            notes.push("the drawing reaches beyond its own sheet; the page holds all of it".into());
        }
        match options.paper {
            Some(paper) if drawn.cmpgt(size + FINEST_PEN).any() => {
                notes.push(format!(
                    "at {scale} the drawing is larger than {paper}, and its edges are cut off"
                ));
            }
            Some(paper) if options.scale.is_none() => notes.push(format!("drawn at {scale} to fit {paper}")),
            _ => {}
        }
        let mut page = Self {
            name: &sheet.name,
            size,
            passes: Vec::new(),
            notes,
            scale,
            items: scene.parts.first().map_or(&[], |part| &part.items),
            paper_from_sheet: DAffine2::from_scale_angle_translation(DVec2::splat(factor), 0.0, offset),
            tolerance: scene.tolerance,
            pen_scale,
        };
        // Line weights shrink with a reduced drawing, but are not enlarged with a small part.
        let mm_per_weight = scene.mm_per_unit * scale.ratio().min(1.0);
        page.passes = passes(page.items, |item| page.pen(item, mm_per_weight, options.monochrome));
        page
    }

    /// Digits after the point that place a line to a hundredth of the finest pen.
    pub(super) fn decimals(&self) -> i32 {
        (3.0 - self.pen_scale.min(1.0).log10().floor()).min(12.0) as i32
    }

    /// Lengths of dash, gap, dash, gap, ... for a pen with round ends, which reach into the gaps.
    pub(super) fn dashes(&self, pen: &Pen) -> Vec<f64> {
        let width = pen.width.unwrap_or(0.0);
        let stretch = self.pen_scale.max(width / (2.0 * OUTLINE_PEN));
        let trimmed = |pair: &[f64]| {
            let ends = width.min(0.9 * pair[0] * stretch);
            [pair[0] * stretch - ends, pair[1] * stretch + ends]
        };
        pen.font.pattern().chunks_exact(2).flat_map(trimmed).collect()
    }

    /// Gives `emit` the steps that draw each unbroken line of the item, or each piece of its fill.
    pub(super) fn trace(&self, item: &Item, mut emit: impl FnMut(Step)) {
        let place = |point: DVec3| self.paper_from_sheet.transform_point2(point.xy());
        match &item.shape {
            Shape::Mesh(mesh) => {
                for [a, b, c] in mesh.corners().map(|corners| corners.map(place)) {
                    [Step::Move(a), Step::Line(b), Step::Line(c), Step::Close]
                        .into_iter()
                        .for_each(&mut emit);
                }
            }
            // Letters are many, and too small for their curves to matter.
            Shape::Lines(lines) => lines.chains().for_each(|chain| {
                step::follow(chain, Some(self.tolerance).filter(|_| item.texts.is_none()), place, &mut emit);
            }),
            Shape::Points(points) => {
                for centre in points.iter().copied().map(place) {
                    for arm in DVec2::AXES.map(|axis| axis * POINT_ARM * self.pen_scale) {
                        [Step::Move(centre - arm), Step::Line(centre + arm)].into_iter().for_each(&mut emit);
                    }
                }
            }
        }
    }

    pub(super) fn words(&self) -> impl Iterator<Item = Words<'a>> {
        let texts = self.items.iter().filter_map(|item| item.texts.as_deref()).flatten();
        texts.filter(|text| !text.text.trim().is_empty()).filter_map(|text| {
            let (each, up) = (text.along.xy() / text.text.chars().count() as f64, text.up.xy());
            let placement = self.paper_from_sheet
                * if text.vertical {
                    DAffine2::from_cols(-1.5 * up, each, text.origin.xy() + up)
                } else {
                    DAffine2::from_cols(each, up, text.origin.xy())
                };
            let usable = placement.is_finite() && placement.matrix2.determinant() != 0.0;
            usable.then_some(Words { text: &text.text, placement })
        })
    }

    fn pen(&self, item: &Item, mm_per_weight: f64, monochrome: bool) -> Pen {
        let colour = item.style.colour.filter(|_| !monochrome).map_or(BLACK, on_white);
        let font = match item.shape {
            Shape::Mesh(_) => return Pen { colour, width: None, font: LineFont::Solid },
            Shape::Lines(_) if !item.style.font.pattern().is_empty() => item.style.font,
            _ => LineFont::Solid,
        };
        let usual = match item.kind {
            _ if item.texts.is_some() => LETTERING_PEN,
            ItemKind::Annotation | ItemKind::Point | ItemKind::Element => THIN_PEN,
            _ if font != LineFont::Solid => THIN_PEN,
            _ => OUTLINE_PEN,
        };
        let stated = f64::from(item.style.width) * mm_per_weight;
        let width =
            if stated > 0.0 { stated.max(FINEST_PEN * self.pen_scale) } else { usual * self.pen_scale };
        let heights = item.texts.iter().flat_map(|texts| texts.iter());
        let heights = heights.map(|text| self.paper_from_sheet.transform_vector2(text.up.xy()).length());
        let [faintest, boldest] = LETTERING_WEIGHTS;
        let width = match heights.reduce(f64::min) {
            Some(height) if stated > 0.0 => width.min(height * boldest),
            Some(height) => width.max(height * faintest).min(height * boldest),
            None => width,
        };
        Pen { colour, width: Some(rounded(width.min(self.size.length()), self.decimals())), font }
    }
}

/// A sheet with its own paper is shrunk just enough, as a printer would; a part gets a scale that can be measured.
fn fitting_scale(sheet: &Sheet, real: DVec2, paper: DVec2) -> Scale {
    match sheet.size {
        Some(_) if real.cmple(paper + FINEST_PEN).all() => Scale::FULL,
        Some(_) => Scale::just_below((paper / real).min_element()),
        None if real == DVec2::ZERO => Scale::FULL,
        None => Scale::round_below(((paper - 2.0 * MARGIN) / real).min_element()),
    }
}

/// Fills keep their order, since one may cover another. Lines are gathered by pen, dashed ones first.
fn passes<'a>(items: &'a [Item], pen_for: impl Fn(&Item) -> Pen) -> Vec<Pass<'a>> {
    let mut passes: Vec<Pass> = Vec::new();
    let mut numbers = FxHashMap::default();
    let mut last_fill = None;
    for item in items {
        let pen = pen_for(item);
        let key = (pen.colour, pen.width.map(f64::to_bits), pen.font);
        if pen.width.is_none() && last_fill.replace(key) != Some(key) {
            numbers.remove(&key);
        }
        let number = *numbers.entry(key).or_insert_with(|| {
            passes.push(Pass { pen, items: Vec::new() });
            passes.len() - 1
        });
        passes[number].items.push(item);
    }
    passes.sort_by_key(|pass| (pass.pen.width.is_some(), pass.pen.font == LineFont::Solid));
    passes
}

/// White and pale grey stand for ink, as they do on the black screens they were chosen for.
fn on_white(colour: Rgb) -> Rgb {
    let channels = DVec3::from_array(colour.map(f64::from)) / 255.0;
    let brightness = channels.dot(DVec3::new(0.25, 0.65, 0.1));
    if channels.min_element() > 0.85 {
        BLACK
    } else {
        colour.map(|channel| (f64::from(channel) * (BRIGHTEST / brightness).min(1.0)).round() as u8)
    }
}

pub(super) fn rounded(number: f64, decimals: i32) -> f64 {
    let steps = 10_f64.powi(decimals);
    // Adding zero makes negative zero positive.
    (number * steps).round() / steps + 0.0
}
