//! PDF: a page and a bookmark for each sheet.
//!
//! Letters are strokes. Each string is written again as invisible text, in a font that every reader has,
//! so that it can be searched and copied. A simple font has 256 codes: there is one for each block of Unicode in use.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use glam::{DAffine2, dvec2};
use pdf_writer::types::{LineCapStyle, LineJoinStyle, SystemInfo, TextRenderingMode, UnicodeCmap};
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, Str, TextStr};

use super::error::Error;
use super::job::Job;
use super::plot::{self, Page, Pass, Step, rounded};
use super::plot_options::PlotOptions;
use super::prepared::Export;
use crate::sheet::Sheet;

const POINTS_PER_MM: f64 = 72.0 / 25.4;
/// The longest side that readers accept, in units. A larger page gets a larger unit.
const LONGEST_SIDE: f64 = 14_400.0;
/// Courier's advance and capital height, in ems.
const ADVANCE: f64 = 0.6;
const CAPITAL: f64 = 0.57;

pub(super) fn prepare(job: &Job) -> Result<Export, Error> {
    let title = job.source.title.to_owned();
    plot::export(job, true, move |sheets, options, out| write(sheets, &title, options, out))
}

pub(super) fn write(
    sheets: &[Sheet],
    title: &str,
    options: &PlotOptions,
    out: &mut dyn Write,
) -> io::Result<()> {
    let pages: Vec<Page> = sheets.iter().map(|sheet| Page::new(sheet, options)).collect();
    let mut file = File { pdf: Pdf::new(), next: Ref::new(1) };
    let [catalog, tree, outline, info] = [(); 4].map(|()| file.next.bump());
    let fonts = file.fonts(&pages);
    let ids = pages.iter().map(|page| file.page(page, tree, &fonts)).collect::<io::Result<Vec<Ref>>>()?;
    file.bookmarks(outline, &pages, &ids);

    let mut pdf = file.pdf;
    pdf.pages(tree).kids(ids.iter().copied()).count(ids.len() as i32);
    {
        let mut catalog = pdf.catalog(catalog);
        catalog.pages(tree).outlines(outline);
        // A print dialog would otherwise shrink the page to its margins.
        catalog.viewer_preferences().pair(Name(b"PrintScaling"), Name(b"None"));
    }
    pdf.document_info(info)
        .title(TextStr(title))
        .producer(TextStr(concat!("igescope ", env!("CARGO_PKG_VERSION"))));
    out.write_all(&pdf.finish())
}

struct File {
    pdf: Pdf,
    next: Ref,
}

/// The number of the font that has the character, and its code there.
fn block_and_code(character: char) -> (u32, u8) {
    (character as u32 >> 8, character as u8)
}

fn font_name(block: u32) -> String {
    format!("U{block:X}")
}

impl File {
    fn fonts(&mut self, pages: &[Page]) -> Vec<(String, Ref)> {
        let mut blocks: BTreeMap<u32, BTreeSet<char>> = BTreeMap::new();
        for character in pages.iter().flat_map(Page::words).flat_map(|words| words.text.chars()) {
            blocks.entry(block_and_code(character).0).or_default().insert(character);
        }
        blocks.into_iter().map(|(block, characters)| (font_name(block), self.font(&characters))).collect()
    }

    fn font(&mut self, characters: &BTreeSet<char>) -> Ref {
        let [id, meanings] = [(); 2].map(|()| self.next.bump());
        let system = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"UCS"), supplement: 0 };
        let mut map = UnicodeCmap::<u8>::new(Name(b"Unicode"), system);
        for &character in characters {
            map.pair(block_and_code(character).1, character);
        }
        self.pdf.stream(meanings, &map.finish());
        let mut font = self.pdf.type1_font(id);
        font.base_font(Name(b"Courier")).to_unicode(meanings);
        // Any glyph will do, as long as every code has a width.
        font.encoding_custom().differences().consecutive(0, [Name(b"X"); 256]);
        id
    }

    fn page(&mut self, page: &Page, parent: Ref, fonts: &[(String, Ref)]) -> io::Result<Ref> {
        let [id, contents] = [(); 2].map(|()| self.next.bump());
        let unit = (page.size.max_element() * POINTS_PER_MM / LONGEST_SIDE).ceil().max(1.0);
        let per_mm = POINTS_PER_MM / unit;

        let mut content = Content::new();
        content.transform([per_mm as f32, 0.0, 0.0, per_mm as f32, 0.0, 0.0]);
        content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
        page.passes.iter().for_each(|pass| draw(page, pass, &mut content));
        spell(page, &mut content);
        let mut packed = ZlibEncoder::new(Vec::new(), Compression::new(4));
        packed.write_all(&content.finish())?;
        self.pdf.stream(contents, &packed.finish()?).filter(Filter::FlateDecode);

        let size = (page.size * per_mm).as_vec2();
        let mut dictionary = self.pdf.page(id);
        dictionary.parent(parent).media_box(Rect::new(0.0, 0.0, size.x, size.y)).contents(contents);
        if unit > 1.0 {
            dictionary.user_unit(unit as f32);
        }
        dictionary.resources().fonts().pairs(fonts.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
        Ok(id)
    }

    fn bookmarks(&mut self, outline: Ref, pages: &[Page], page_ids: &[Ref]) {
        let ids: Vec<Ref> = pages.iter().map(|_| self.next.bump()).collect();
        for (index, page) in pages.iter().enumerate() {
            let mut bookmark = self.pdf.outline_item(ids[index]);
            bookmark.title(TextStr(page.name)).parent(outline);
            if let Some(&previous) = ids[..index].last() {
                bookmark.prev(previous);
            }
            if let Some(&next) = ids.get(index + 1) {
                bookmark.next(next);
            }
            bookmark.dest().page(page_ids[index]).fit();
        }
        let mut outline = self.pdf.outline(outline);
        if let (Some(&first), Some(&last)) = (ids.first(), ids.last()) {
            outline.first(first).last(last).count(ids.len() as i32);
        }
    }
}

fn draw(page: &Page, pass: &Pass, content: &mut Content) {
    let decimals = page.decimals();
    let number = |length: f64| rounded(length, decimals) as f32;
    let [red, green, blue] = pass.pen.colour.map(|channel| f32::from(channel) / 255.0);
    match pass.pen.width {
        Some(width) => content
            .set_stroke_rgb(red, green, blue)
            .set_line_width(width as f32)
            .set_dash_pattern(page.dashes(&pass.pen).into_iter().map(number), 0.0),
        None => content.set_fill_rgb(red, green, blue),
    };
    for item in &pass.items {
        page.trace(item, |step| match step {
            Step::Move(to) => _ = content.move_to(number(to.x), number(to.y)),
            Step::Line(to) => _ = content.line_to(number(to.x), number(to.y)),
            // PDF has no arcs of its own.
            Step::Arc(arc) => {
                for [[a, b], [c, d], [x, y]] in
                    arc.cubics().map(|it| it.map(|point| point.to_array().map(number)))
                {
                    content.cubic_to(a, b, c, d, x, y);
                }
            }
            Step::Close => _ = content.close_path(),
        });
        if pass.pen.width.is_some() {
            content.stroke()
        } else {
            content.fill_nonzero()
        };
    }
}

fn spell(page: &Page, content: &mut Content) {
    content.begin_text().set_text_rendering_mode(TextRenderingMode::Invisible);
    for words in page.words() {
        let matrix = words.placement * DAffine2::from_scale(dvec2(1.0 / ADVANCE, 1.0 / CAPITAL));
        content.set_text_matrix(matrix.to_cols_array().map(|number| number as f32));
        let characters: Vec<(u32, u8)> = words.text.chars().map(block_and_code).collect();
        for run in characters.chunk_by(|a, b| a.0 == b.0) {
            let codes: Vec<u8> = run.iter().map(|&(_, code)| code).collect();
            content.set_font(Name(font_name(run[0].0).as_bytes()), 1.0).show(Str(&codes));
        }
    }
    content.end_text();
}
