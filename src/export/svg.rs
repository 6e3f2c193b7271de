//! SVG, in millimetres: a group for each pen, and in it a path for each entity.

use std::io::{self, Write};

use glam::{DAffine2, DVec2, dvec2};

use super::error::Error;
use super::job::Job;
use super::plot::{self, Page, Pass, Step, rounded};
use super::plot_options::PlotOptions;
use super::prepared::Export;
use super::xml::escaped;
use crate::scene::Item;
use crate::sheet::Sheet;

/// The size at which a monospace capital is about one unit high.
const FONT_SIZE: f64 = 1.4;

pub(super) fn prepare(job: &Job) -> Result<Export, Error> {
    plot::export(job, false, |sheets, options, out| write(&sheets[0], options, out))
}

pub(super) fn write(sheet: &Sheet, options: &PlotOptions, out: &mut dyn Write) -> io::Result<()> {
    let page = Page::new(sheet, options);
    let mut svg = Svg { page: &page, decimals: page.decimals(), text: String::new() };
    let [width, height] = page.size.to_array().map(|length| rounded(length, svg.decimals));
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}""#
    )?;
    // A background, rather than a white rectangle, which a cutter would take for part of the job.
    writeln!(
        out,
        r#"  style="background:#fff" fill="none" stroke-linecap="round" stroke-linejoin="round">"#
    )?;
    writeln!(out, "<title>{}</title>", escaped(page.name))?;
    for pass in &page.passes {
        svg.pass(pass, out)?;
    }
    svg.words(out)?;
    writeln!(out, "</svg>")
}

struct Svg<'a> {
    page: &'a Page<'a>,
    decimals: i32,
    /// The numbers of the element being written.
    text: String,
}

impl Svg<'_> {
    fn pass(&mut self, pass: &Pass, out: &mut dyn Write) -> io::Result<()> {
        let [red, green, blue] = pass.pen.colour;
        let colour = format!("#{red:02x}{green:02x}{blue:02x}");
        match pass.pen.width {
            Some(width) => write!(out, r#"<g stroke="{colour}" stroke-width="{width}""#)?,
            None => write!(out, r#"<g fill="{colour}""#)?,
        }
        let dashes = self.page.dashes(&pass.pen);
        if !dashes.is_empty() {
            write!(out, r#" stroke-dasharray="{}""#, self.list(&dashes, self.decimals))?;
        }
        writeln!(out, ">")?;
        for item in &pass.items {
            writeln!(out, r#"<path data-entity="{}" d="{}"/>"#, item.entity, self.path(item))?;
        }
        writeln!(out, "</g>")
    }

    fn path(&mut self, item: &Item) -> &str {
        self.text.clear();
        let (page, decimals, text) = (self.page, self.decimals, &mut self.text);
        page.trace(item, |step| {
            let end = match step {
                Step::Close => return text.push('Z'),
                Step::Move(end) | Step::Line(end) => {
                    text.push(if matches!(step, Step::Move(_)) { 'M' } else { 'L' });
                    end
                }
                Step::Arc(arc) => {
                    text.push('A');
                    for _ in 0..2 {
                        push_number(text, arc.centre.distance(arc.end), decimals);
                        text.push(' ');
                    }
                    // Y runs down the page.
                    text.push_str(if arc.sweep > 0.0 { "0 0 0 " } else { "0 0 1 " });
                    arc.end
                }
            };
            push_number(text, end.x, decimals);
            text.push(' ');
            push_number(text, page.size.y - end.y, decimals);
        });
        &self.text
    }

    fn words(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let page = self.page;
        let mut all = page.words().peekable();
        if all.peek().is_none() {
            return Ok(());
        }
        writeln!(
            out,
            r##"<g fill="#000" fill-opacity="0" font-family="monospace" font-size="{FONT_SIZE}">"##
        )?;
        let flip = |height: f64| DAffine2::from_cols(DVec2::X, DVec2::NEG_Y, dvec2(0.0, height));
        for words in all {
            let matrix = flip(page.size.y) * words.placement * flip(0.0);
            writeln!(
                out,
                r#"<text transform="matrix({})" textLength="{}" xml:space="preserve">{}</text>"#,
                self.list(&matrix.to_cols_array(), self.decimals + 2),
                words.text.chars().count(),
                escaped(words.text)
            )?;
        }
        writeln!(out, "</g>")
    }

    fn list(&mut self, numbers: &[f64], decimals: i32) -> &str {
        self.text.clear();
        for &number in numbers {
            push_number(&mut self.text, number, decimals);
            self.text.push(' ');
        }
        self.text.trim_end()
    }
}

fn push_number(text: &mut String, number: f64, decimals: i32) {
    let mut buffer = ryu::Buffer::new();
    let digits = buffer.format(rounded(number, decimals));
    text.push_str(digits.strip_suffix(".0").unwrap_or(digits));
}
