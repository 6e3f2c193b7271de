//! R12 DXF, ASCII or binary.
//!
//! The scene says what is drawn and how it looks. Where it has turned an arc into chords, the arc is
//! taken from the document again or, on a sheet, recognised from its points.

mod blocks;
mod entities;
mod losses;
mod polyface;
mod spelling;
mod tables;
#[cfg(test)]
mod tests;

pub(super) use self::tables::level_names;
use std::io::{self, Write};

use glam::DAffine3;

use super::error::Error;
use super::job::{Job, LineFonts};
use super::meshed::Meshed;
use super::prepared::Export;
use crate::dxf::{self, GroupWriter};
use crate::iges::Document;
use crate::progress::Progress;
use crate::scene::{Item, Scene};
use blocks::{Block, Blocks, Content};
use entities::Entities;
use polyface::Polyface;
use spelling::CodePage;
use tables::{Looks, Tables};

/// Output is handed on in pieces of about this many bytes.
const BUFFER: usize = 1 << 20;

/// What is to be written.
#[derive(Clone, Copy)]
pub(crate) struct Drawing<'a> {
    pub(crate) document: &'a Document,
    /// Built with `keep_line_fonts`, so that dashes stay linetypes.
    pub(crate) scene: &'a Scene,
    /// The output's numbers for one of the scene's.
    pub(crate) scale: f64,
    /// The scene is a flat projection, whose shapes are no longer those of its entities.
    pub(crate) is_sheet: bool,
    pub(crate) progress: &'a Progress,
}

struct Writer<'a> {
    drawing: Drawing<'a>,
    tables: Tables,
    page: CodePage,
    groups: GroupWriter,
    out: &'a mut dyn Write,
}

pub(super) fn prepare(job: &Job) -> Result<Export, Error> {
    let meshed = job.meshed(if job.is_flat() { LineFonts::Drawn } else { LineFonts::Kept })?;
    let (losses, binary) = (Drawing::new(&meshed, job.progress).losses(), job.options.binary);
    Ok(meshed.export(losses, move |meshed, to| Drawing::new(meshed, to.progress).write(binary, to.out)))
}

impl<'a> Drawing<'a> {
    pub(super) fn new(meshed: &'a Meshed, progress: &'a Progress) -> Self {
        let Meshed { ref document, ref scene, scale, is_sheet, .. } = *meshed;
        Self { document, scene, scale, is_sheet, progress }
    }

    pub(crate) fn write(self, binary: bool, out: &'a mut dyn Write) -> io::Result<()> {
        let levels = tables::level_names(self.document);
        let parts = self.scene.parts.iter();
        let names: Vec<String> = parts.filter_map(|part| self.document.name(part.definition?)).collect();
        let texts = self.items().filter_map(|item| item.texts.as_deref()).flatten().map(|text| &text.text);
        let page = CodePage::best_for(levels.values().chain(&names).chain(texts));

        let blocks = Blocks::plan(&self, page);
        let tables = Tables::new(&self, &blocks, &levels, page);
        let mut writer = Writer { drawing: self, tables, page, groups: GroupWriter::new(binary), out };
        writer.header();
        writer.tables.write(&self, &mut writer.groups);

        self.progress.begin("Writing", blocks.all().map(|block| block.contents.len()).sum());
        writer.groups.begin_section("BLOCKS");
        for block in &blocks.definitions {
            let name = &block.name;
            writer.groups.text(0, "BLOCK").text(8, "0").text(2, name).int(70, 0);
            writer.groups.point(10, glam::DVec3::ZERO).text(3, name);
            writer.contents(block, &blocks)?;
            writer.groups.text(0, "ENDBLK").text(8, "0");
        }
        writer.groups.end_section().begin_section("ENTITIES");
        writer.contents(&blocks.model, &blocks)?;
        writer.out.write_all(&writer.groups.end_section().text(0, "EOF").take())
    }

    fn items(&self) -> impl Iterator<Item = &'a Item> + use<'a> {
        self.scene.parts.iter().flat_map(|part| &part.items)
    }

    fn mm_per_unit(&self) -> f64 {
        self.scene.mm_per_unit / self.scale
    }

    fn scaling(&self) -> DAffine3 {
        DAffine3::from_scale(glam::DVec3::splat(self.scale))
    }
}

impl Writer<'_> {
    fn header(&mut self) {
        let Self { drawing, groups, .. } = self;
        groups.begin_section("HEADER").text(9, "$ACADVER").text(1, "AC1009");
        groups.text(9, "$DWGCODEPAGE").text(3, self.page.name());
        if !drawing.scene.bounds.is_empty() {
            groups.text(9, "$EXTMIN").point(10, drawing.scene.bounds.min * drawing.scale);
            groups.text(9, "$EXTMAX").point(10, drawing.scene.bounds.max * drawing.scale);
        }
        // Newer than R12, whose readers pass over it, but the only way to say the units.
        if let Some(units) = dxf::insunits(drawing.mm_per_unit()) {
            groups.text(9, "$INSUNITS").int(70, units);
        }
        groups.end_section();
    }

    fn contents(&mut self, block: &Block, blocks: &Blocks) -> io::Result<()> {
        let mut open: Option<(Looks, Polyface)> = None;
        for content in &block.contents {
            let looks = self.tables.looks(&self.drawing, content.style(), block);
            let surface = content.surface();
            let continues = |(own, polyface): &mut (Looks, Polyface)| {
                *own == looks && surface.is_some_and(|(item, mesh, _)| polyface.continues_with(item, mesh))
            };
            if let Some((looks, polyface)) = open.take_if(|open| !continues(open)) {
                self.entities(looks).polyface(&polyface);
            }
            match (content, surface) {
                (_, Some((item, mesh, placement))) => {
                    let (_, polyface) = open.get_or_insert_with(|| (looks, Polyface::new(item, mesh)));
                    polyface.add(mesh, placement, |full| self.entities(looks).polyface(full));
                }
                (Content::Item { item, placement, is_native, .. }, _) => {
                    let drawing = self.drawing;
                    self.entities(looks).item(&drawing, item, placement, *is_native);
                }
                (Content::Insert { block, insertion, .. }, _) => {
                    self.entities(looks).insert(&blocks.definitions[*block].name, insertion);
                }
            }
            self.drawing.progress.advance(1);
            if self.groups.len() > BUFFER {
                self.drawing.progress.check().map_err(io::Error::other)?;
                self.out.write_all(&self.groups.take())?;
            }
        }
        if let Some((looks, polyface)) = open {
            self.entities(looks).polyface(&polyface);
        }
        Ok(())
    }

    fn entities(&mut self, looks: Looks) -> Entities<'_> {
        Entities { groups: &mut self.groups, tables: &self.tables, page: self.page, looks }
    }
}
