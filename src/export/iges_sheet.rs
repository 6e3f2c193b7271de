//! A sheet as IGES entities: lines, arcs, points, fills and notes, flat at z = 0.

use std::collections::BTreeSet;

use glam::{DAffine3, DVec2, DVec3, Vec3Swizzles};

use super::arcs::{self, Edge};
use super::meshed::Meshed;
use crate::drafting::PlacedText;
use crate::iges::{DirectoryEntry, Document, Global, form, kind, record};
use crate::mesh::Tolerance;
use crate::progress::{Cancelled, Progress};
use crate::scene::{Item, ItemKind, LineFont, Shape};
use crate::shapes::write::{Entity, INDEPENDENT, NoteString, PART, Writer};

const ANNOTATION: u8 = 1;

struct SheetWriter<'a> {
    sheet: &'a Meshed,
    writer: Writer,
    levels: BTreeSet<i32>,
}

pub(super) fn document(sheet: &Meshed, progress: &Progress) -> Result<Document, Cancelled> {
    let mut global = Global::new(sheet.unit);
    // The source's dates, so that the same input always gives the same bytes.
    global.set(Global::DATE, sheet.document.global().get(Global::DATE).clone());
    global.set(Global::PRODUCT, sheet.title.as_str());
    let mut sheet_writer =
        SheetWriter { sheet, writer: Writer::new(Document::new(global)), levels: BTreeSet::new() };
    for (_, item) in sheet.scene.placed() {
        progress.check()?;
        sheet_writer.item(item);
    }
    sheet_writer.name_levels();
    Ok(sheet_writer.writer.doc)
}

impl SheetWriter<'_> {
    fn item(&mut self, item: &Item) {
        let (entry, scale) = (self.entry(item), self.sheet.scale);
        match (item.texts.as_deref(), &item.shape) {
            // The fill of letters, which the note stands for too.
            (Some([]), _) => {}
            // A vertical string's box is not known, so it keeps its strokes.
            (Some(texts), _) if texts.iter().all(|text| !text.vertical) => {
                let scaling = DAffine3::from_scale(DVec3::splat(scale));
                let texts: Vec<_> = texts.iter().map(|text| text.transformed(&scaling)).collect();
                self.writer.add(entry, Entity::note(texts.iter().map(note_string)));
            }
            (_, Shape::Points(points)) => {
                points.iter().for_each(|&point| _ = self.writer.add(entry, Entity::point(point * scale)));
            }
            (_, Shape::Lines(lines)) => {
                let Tolerance { chord, angle } = self.sheet.scene.tolerance;
                // A polygon stays one, however round it is.
                let is_polygon = self.sheet.document.entry(item.entity).kind == kind::COPIOUS_DATA;
                for chain in lines.chains() {
                    let points: Vec<DVec3> = chain.iter().map(|&point| point * scale).collect();
                    let edges = match is_polygon {
                        true => arcs::straight(&points).collect(),
                        false => arcs::recognised(&points, Tolerance { chord: chord * scale, angle }),
                    };
                    self.path(entry, &edges);
                }
            }
            (_, Shape::Mesh(mesh)) => {
                for [a, b, c] in mesh.corners() {
                    let ring = [a, b, c, a].map(|corner| corner.xy() * scale);
                    let outline = self.writer.add(PART, Entity::flat_path(&ring, 0.0, true));
                    self.writer.add(entry, Entity::fill(outline, &[]));
                }
            }
        }
    }

    fn entry(&mut self, item: &Item) -> DirectoryEntry {
        let (style, source) = (item.style, &self.sheet.document);
        let level = source.first_level(style.level);
        self.levels.insert(level);
        let global = self.writer.doc.global();
        let width = (f64::from(style.width) * self.sheet.scale).min(global.line_width(i32::MAX));
        let mut entry = DirectoryEntry {
            level,
            line_font: (1..=5).find(|&number| LineFont::from_number(number) == style.font).unwrap_or(0),
            weight: (width / global.line_width(1)).round() as i32,
            colour: style.colour.map_or(0, |colour| self.writer.colour(colour)),
            ..INDEPENDENT
        };
        if item.kind == ItemKind::Annotation {
            entry.status.usage = ANNOTATION;
        }
        entry
    }

    /// Each edge starts where the last ends.
    fn path(&mut self, entry: DirectoryEntry, edges: &[Edge]) {
        let runs = edges.chunk_by(|one, next| one.arc.or(next.arc).is_none());
        let pieces = runs.map(|run| match *run {
            [Edge { start, end, arc: Some(arc) }] => {
                let end = if arc.is_full() { start } else { end };
                let [from, to] = if arc.normal.z > 0.0 { [start, end] } else { [end, start] };
                Entity::arc(arc.centre.with_z(0.0), from.xy(), to.xy())
            }
            [Edge { start, end, .. }] => Entity::line(start, end),
            _ => {
                let points: Vec<DVec2> = [run[0].start]
                    .into_iter()
                    .chain(run.iter().map(|edge| edge.end))
                    .map(|point| point.xy())
                    .collect();
                Entity::flat_path(&points, 0.0, false)
            }
        });
        // Arcs only run counterclockwise, so the pieces cannot be one composite curve.
        pieces.for_each(|piece| _ = self.writer.add(entry, piece));
    }

    fn name_levels(&mut self) {
        let source = &self.sheet.document;
        for id in source.ids_of_kind(kind::PROPERTY) {
            let &DirectoryEntry { form, level, .. } = source.entry(id);
            if form == form::LEVEL_FUNCTION && self.levels.remove(&level) {
                self.writer.add(
                    DirectoryEntry { level, ..INDEPENDENT },
                    Entity::level_name(&source.record::<record::LevelFunction>(id).description),
                );
            }
        }
    }
}

fn note_string(text: &PlacedText) -> NoteString<'_> {
    let (along, up) = (text.along.xy().normalize_or(DVec2::X), text.up.xy());
    let height = along.perp_dot(up);
    NoteString {
        text: &text.text,
        start: text.origin,
        size: DVec2::new(text.along.length(), height.abs()),
        rotation: along.to_angle(),
        oblique: (up.dot(along) + up.length() * text.slant.tan()).atan2(height.abs()),
        backwards: false,
        upside_down: height < 0.0,
        vertical: false,
    }
}
