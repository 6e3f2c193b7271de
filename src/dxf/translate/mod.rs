//! The second pass: each DXF entity becomes one or more IGES entities, its pieces.

mod angle;
mod block;
mod clip;
mod curve;
mod dimension;
mod dimension_style;
mod face;
mod hatch;
mod image;
mod inherited;
mod leader;
mod markup;
mod mtext;
mod note;
mod outline;
mod paper;
mod pen;
mod point;
mod polyline;
mod spline;
mod style;
mod text;
mod typeface;
mod typeset;
mod view;

use glam::DVec3;

use super::file::File;
use super::groups::{Group, Position};
use super::record::{Fields, Record, Records};
use super::report::Report;
use super::survey::{Survey, handle};
use super::units::Units;
use crate::iges::{Code, Document, EntityId, Finding, Global};
use crate::shapes::write::{Entity, Writer};
use block::Blocks;
use inherited::Inherited;
use pen::Pen;
use style::Styles;

/// The document, and for each of its entities where its record starts.
pub(super) fn translate(
    file: &File,
    survey: &Survey,
    report: &mut Report,
) -> (Document, Vec<Option<Position>>) {
    let units = Units::of(survey, report);
    let mut translator = Translator {
        file,
        survey,
        report,
        units,
        writer: Writer::new(Document::new(global(survey, units))),
        places: Vec::new(),
        styles: Styles::default(),
        blocks: Blocks::default(),

        scope: Scope::new(Space::Model),
        paper_entities: Vec::new(),
        views: Vec::new(),
        point_mark: None,
        spare_points: MAX_GENERATED_POINTS + file.len(),
    };
    translator.define_linetypes();
    translator.define_layers();
    translator.named_views();
    let model_blocks = survey.all("BLOCK").filter(|block| paper::space_of(block) == Space::Model);
    for start in model_blocks.map(|block| block.at).chain(survey.entity_sections.iter().copied()) {
        translator.contents(start);
    }
    translator.layouts();
    translator.unused_blocks();
    (translator.writer.doc, translator.places)
}

/// Hatch patterns and arrays make much out of little. Together they may make this many points, and one
/// more for each byte of the file.
const MAX_GENERATED_POINTS: usize = 4_000_000;
/// The heaviest lineweight, in hundredths of a millimetre.
const MAX_LINEWEIGHT: i32 = 211;

/// The Julian day of 1 January 1970, which stands for an unknown date.
const UNIX_EPOCH: f64 = 2_440_588.0;

fn global(survey: &Survey, units: Units) -> Global {
    let mut global = Global::new(units.unit);
    let day = ["$TDUPDATE", "$TDCREATE"].into_iter().find_map(|name| survey.variable(name).positive(40));
    let seconds = (day.unwrap_or(UNIX_EPOCH) - UNIX_EPOCH).max(0.0) * 86_400.0;
    let saved = jiff::Timestamp::from_second(seconds.round() as i64).unwrap_or_default();
    global.set(Global::DATE, saved.strftime("%Y%m%d.%H%M%S").to_string());
    global.set(Global::SCALE, units.multiple.recip());
    global.set(Global::WEIGHT_STEPS, MAX_LINEWEIGHT);
    global.set(Global::HEAVIEST_LINE, f64::from(MAX_LINEWEIGHT) / 100.0 / units.unit.mm());
    global
}

struct Translator<'a> {
    file: &'a File,
    survey: &'a Survey<'a>,
    report: &'a mut Report,
    units: Units,
    writer: Writer,
    places: Vec<Option<Position>>,
    styles: Styles<'a>,
    blocks: Blocks,
    scope: Scope,
    /// What the `ENTITIES` section puts in paper space.
    paper_entities: Vec<Position>,
    views: Vec<EntityId>,
    /// The subfigure that marks points, once one needs it.
    point_mark: Option<EntityId>,
    spare_points: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Space {
    Model,
    Paper,
    Block,
}

/// The model, layout or block that is being filled.
#[derive(Debug)]
struct Scope {
    space: Space,
    /// Added to every coordinate.
    offset: DVec3,
    inherited: Inherited,
    /// The pieces so far.
    members: Vec<EntityId>,
    /// The depth of its subfigure: 0 until it places another.
    depth: usize,
    /// Whether everything so far lies at z = 0.
    is_flat: bool,
    viewports: Vec<Position>,
}

impl Scope {
    fn new(space: Space) -> Self {
        Self {
            space,
            offset: DVec3::ZERO,
            inherited: Inherited::default(),
            members: Vec::new(),
            depth: 0,
            is_flat: true,
            viewports: Vec::new(),
        }
    }
}

impl<'a> Translator<'a> {
    /// Translates what follows the `SECTION` or `BLOCK` heading at `start`.
    fn contents(&mut self, start: Position) {
        let mut records = self.file.records_from(start);
        let in_block = records.next().is_some_and(|heading| heading.kind == "BLOCK");
        // Where the file changes the order of drawing, entities wait to be sorted.
        let (order, mut waiting) = (&self.survey.draw_order, Vec::new());
        while let Some(record) = records.next() {
            match record.kind.as_ref() {
                "ENDSEC" | "SECTION" => break,
                "ENDBLK" | "BLOCK" if in_block => break,
                // The earliest releases define blocks among the entities.
                "BLOCK" => _ = records.find(|record| matches!(&*record.kind, "ENDBLK" | "BLOCK" | "ENDSEC")),
                _ if !in_block && record.int(67) == 1 => {
                    self.paper_entities.push(record.at);
                    skip_followers(&mut records);
                }
                _ if order.is_empty() => self.entity(&record, &mut records),
                _ => {
                    waiting.push(record.at);
                    skip_followers(&mut records);
                }
            }
        }
        self.entities(&waiting);
    }

    /// Translates the entities that start at `places`, in the order in which they are drawn.
    fn entities(&mut self, places: &[Position]) {
        let (file, order) = (self.file, &self.survey.draw_order);
        let own = |at: Position| handle(file.records_from(at).next()?.name(5));
        let mut places = places.to_vec();
        if !order.is_empty() && places.iter().filter_map(|&at| own(at)).any(|own| order.contains_key(&own)) {
            // What is sorted by handle 0 comes last.
            places
                .sort_by_cached_key(|&at| own(at).map(|own| order.get(&own).unwrap_or(&own).wrapping_sub(1)));
        }
        for at in places {
            let mut rest = file.records_from(at);
            rest.next().into_iter().for_each(|record| self.entity(&record, &mut rest));
        }
    }

    /// `rest` starts with the entity's vertices or attributes, if it has any.
    fn entity(&mut self, record: &Record<'a>, rest: &mut Records<'a>) {
        if self.is_sound(record) {
            let (pen, first) = (self.pen(record), self.scope.members.len());
            self.draw(pen, record, rest);
            if self.scope.space == Space::Model {
                self.group(pen, first);
            }
        }
        skip_followers(rest);
    }

    fn draw(&mut self, pen: Pen, record: &Record<'a>, rest: &mut Records<'a>) {
        match record.kind.as_ref() {
            "LINE" | "3DLINE" => self.line(pen, record),
            "RAY" | "XLINE" => self.endless_line(pen, record),
            "POINT" => self.point(pen, record),
            "SHAPE" => self.shape(pen, record),
            "CIRCLE" | "ARC" => self.arc(pen, record),
            "ELLIPSE" => self.ellipse(pen, record),
            "SPLINE" | "HELIX" => self.spline(pen, record),
            "POLYLINE" => self.polyline(pen, record, rest),
            "LWPOLYLINE" => self.light_polyline(pen, record),
            "MLINE" => self.multiline(pen, record),
            "SOLID" | "TRACE" => self.solid(pen, record),
            "3DFACE" => self.face(pen, record),
            "MESH" => self.mesh(pen, record),
            "HATCH" => self.hatch(pen, record),
            "IMAGE" | "WIPEOUT" => self.image(pen, record),
            "TEXT" | "ATTDEF" | "ATTRIB" => self.text(pen, record),
            "MTEXT" => self.mtext(pen, record),
            "TOLERANCE" => self.tolerance(pen, record),
            "LEADER" => self.leader(pen, record),
            "MULTILEADER" | "MLEADER" => self.multileader(pen, record),
            "INSERT" => self.insert(pen, record, rest),
            "ACAD_TABLE" => self.table(pen, record),
            "DIMENSION" | "ARC_DIMENSION" | "LARGE_RADIAL_DIMENSION" => self.dimension(pen, record),
            "REPEAT" => self.repeat(pen, rest),
            "VIEWPORT" => self.scope.viewports.push(record.at),
            "SEQEND" | "ENDREP" => {}
            other => self.report.count_unsupported(other, record.at),
        }
    }

    /// Ties the pieces from `first` on together, if there are several.
    fn group(&mut self, pen: Pen, first: usize) {
        let pieces = self.scope.members.split_off(first);
        if pieces.len() > 1 {
            for &piece in &pieces {
                let mut entry = *self.writer.doc.entry(piece);
                entry.status.subordinate = 2;
                self.writer.doc.set_entry(piece, entry);
            }
            self.add(pen.child().independent(), Entity::group(&pieces));
        }
    }

    /// Every record that is drawn passes here.
    fn is_sound(&mut self, record: &Record) -> bool {
        let lifts = |group: &Group| matches!(group.code, 30..=39 | 210 | 220) && group.real() != 0.0;
        self.scope.is_flat &= !record.iter().any(lifts);
        let Some(fault) = record.fault() else { return true };
        let message = format!("{}; this {} is left out", fault.what, record.kind);
        self.report.add_at(fault.at, Finding::new(Code::DxfDamaged, message));
        false
    }

    /// Reports an entity that describes no shape; `why` ends the sentence "this ARC ...".
    fn leave_out(&mut self, record: &Record, why: &str) {
        let message = format!("this {} {why}, and is left out", record.kind);
        self.report.add_at(record.at, Finding::new(Code::DxfDegenerate, message));
    }

    /// Takes `points` from the allowance for generated geometry, or reports that it is used up.
    fn afford(&mut self, points: usize, at: Position, what: &str) -> bool {
        let left = self.spare_points.checked_sub(points);
        self.spare_points = left.unwrap_or(self.spare_points);
        if left.is_none() {
            let limit = MAX_GENERATED_POINTS + self.file.len();
            let message =
                format!("{what}: hatches and arrays may make {limit} points in a file of this size");
            self.report.add_at(at, Finding::new(Code::DxfLimit, message));
        }
        left.is_some()
    }

    fn name(&self, groups: &[Group], code: i32) -> String {
        self.survey.text(groups, code)
    }
}

fn skip_followers(records: &mut Records) {
    while matches!(records.peek(), Some("VERTEX" | "ATTRIB")) {
        records.next();
    }
    records.next_if("SEQEND");
}
