//! The scale, written in the margin of a page that is to be printed.

use std::sync::Arc;

use glam::{DAffine3, DVec3, dvec2};

use super::{MARGIN, Page};
use crate::drafting::{Ink, Lettering, Typeface, natural_width};
use crate::export::plot_options::PlotOptions;
use crate::scene::{Item, ItemKind, Shape};
use crate::sheet::Sheet;

/// The height of its capitals, in millimetres.
const LETTER: f64 = 2.5;

/// A sheet with a paper of its own has a title block for that. The sheet's bounds stay as they are.
pub(super) fn add(sheet: &mut Sheet, options: &PlotOptions) {
    let Some(paper) = options.paper.filter(|_| sheet.size.is_none()) else { return };
    let page = Page::new(sheet, options);
    let Some(entity) = page.items.first().map(|item| item.entity) else { return };
    let text = &format!("Scale {} on {paper}", page.scale);
    let start = dvec2(page.size.x - MARGIN - natural_width(text, LETTER), (MARGIN - LETTER) * 0.8);
    let from_paper = page.paper_from_sheet.inverse();
    let space = DAffine3::from_translation(from_paper.translation.extend(0.0))
        * DAffine3::from_scale(DVec3::splat(from_paper.matrix2.x_axis.x));
    let (lettering, mut ink) = (Lettering { start, height: LETTER, ..Lettering::default() }, Ink::default());
    let glyphs = Typeface::Plain.glyphs(text);
    lettering.write(&mut ink.pen(space, 0.0), &glyphs);
    let texts = Some([lettering.place(text.clone(), &glyphs, &space)].into());
    let strokes = Item::plain(entity, ItemKind::Annotation, Shape::Lines(Arc::new(ink.strokes)));
    sheet.scene.parts[0].items.push(Item { texts, ..strokes });
}
