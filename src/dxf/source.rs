//! The DXF record behind each entity, read again from the file's bytes when someone asks.

use std::fmt::Write;

use super::charset::Charset;
use super::file::File;
use super::groups::{Group, Position, Value};
use super::record::Fields;
use crate::iges::{Document, EntityId, Origin, Source, SourceValue};

/// A polyline's vertices are listed with it, up to about this many groups.
const MAX_GROUPS: usize = 5000;
const FORMAT: &str = "DXF";

#[derive(Debug)]
pub(super) struct Drawing {
    pub(super) file: File,
    pub(super) charset: Charset,
    /// For each entity of the document, where its record starts.
    pub(super) places: Vec<Option<Position>>,
    pub(super) settings: Vec<Position>,
    pub(super) rewritten: Option<Rewritten>,
}

/// For a file that was rewritten as DXF: each entity's new offset, and where the user's file has it.
#[derive(Debug)]
pub(super) struct Rewritten(Vec<(usize, Position)>);

impl Rewritten {
    pub(super) fn from_offsets(places: Vec<(usize, usize)>) -> Self {
        Self(places.into_iter().map(|(new, offset)| (new, Position { offset, line: 0 })).collect())
    }

    pub(super) fn from_lines(places: Vec<(usize, usize)>) -> Self {
        Self(places.into_iter().map(|(new, line)| (new, Position { offset: 0, line })).collect())
    }

    pub(super) fn original(&self, at: Position) -> Position {
        let after = self.0.partition_point(|&(offset, _)| offset <= at.offset);
        after.checked_sub(1).map_or(at, |index| self.0[index].1)
    }
}

impl Drawing {
    fn original(&self, at: Position) -> Position {
        self.rewritten.as_ref().map_or(at, |rewritten| rewritten.original(at))
    }

    fn describe(&self, at: Position) -> Option<Source> {
        let mut records = self.file.records_from(at);
        let record = records.next()?;
        let value =
            |code, text| SourceValue { code: Some(code), meaning: group_meaning(code), text, link: None };
        let spelled = |group: &Group| value(group.code, self.spell(group.value));
        let mut values: Vec<_> = record.iter().map(spelled).collect();
        while let Some(vertex) = records.next_if("VERTEX").filter(|_| values.len() < MAX_GROUPS) {
            values.push(value(0, vertex.kind.to_string()));
            values.extend(vertex.iter().map(spelled));
        }
        let is_header = record.kind == "SECTION";
        let name =
            |code| Some(self.charset.decode(record.name(code))).filter(|name| !is_header && !name.is_empty());
        let facts = [
            ("Handle", name(if record.kind == "DIMSTYLE" { 105 } else { 5 })),
            ("Layer", name(8)),
            ("Found at", Some(self.original(at).to_string())),
        ];
        Some(Source {
            kind: if is_header { "HEADER".to_owned() } else { record.kind.to_string() },
            name: name(2).unwrap_or_default(),
            facts: facts.into_iter().filter_map(|(label, fact)| Some((label, fact?))).collect(),
            text: None,
            values,
        })
    }

    fn spell(&self, value: Value) -> String {
        match value {
            Value::Text(bytes) | Value::NotANumber(bytes) => self.charset.decode(bytes),
            Value::Real(real) => format!("{real:?}"),
            Value::Int(int) => int.to_string(),
            Value::Chunk(bytes) => bytes.iter().fold(String::new(), |mut hex, byte| {
                _ = write!(hex, "{byte:02X}");
                hex
            }),
        }
    }
}

impl Origin for Drawing {
    fn format(&self) -> &'static str {
        FORMAT
    }

    fn source(&self, id: EntityId) -> Option<Source> {
        self.describe((*self.places.get(id.index())?)?)
    }

    fn line_of(&self, id: EntityId) -> Option<usize> {
        Some(self.original((*self.places.get(id.index())?)?).line).filter(|&line| line > 0)
    }

    fn settings(&self) -> Vec<Source> {
        self.settings.iter().filter_map(|&at| self.describe(at)).collect()
    }
}

/// Whether the document is a DXF drawing that showed its model, not a layout, when it was saved.
pub(crate) fn was_saved_in_model(doc: &Document) -> bool {
    let shows_paper = |header: &Source| {
        header.values.windows(2).any(|pair| pair[0].text == "$TILEMODE" && pair[1].text == "0")
    };
    doc.origin().is_some_and(|origin| origin.format() == FORMAT && !origin.settings().iter().any(shows_paper))
}

/// What a group code stands for in any record; empty where that depends on the record's type.
fn group_meaning(code: i32) -> &'static str {
    match code {
        0 => "Type",
        1 => "Text",
        2 => "Name",
        5 | 105 => "Handle",
        6 => "Linetype",
        7 => "Text style",
        8 => "Layer",
        9 => "Variable",
        10..=18 | 1010..=1013 => "X",
        20..=28 | 1020..=1023 => "Y",
        30..=37 | 1030..=1033 => "Z",
        38 => "Elevation",
        39 => "Thickness",
        50..=58 => "Angle",
        60 => "Invisible",
        62 => "Colour",
        66 => "Entities follow",
        67 => "In paper space",
        100 => "Subclass",
        210 => "Extrusion X",
        220 => "Extrusion Y",
        230 => "Extrusion Z",
        310..=319 | 1004 => "Binary data",
        330..=369 | 1005 => "Reference",
        370 => "Lineweight",
        420 => "True colour",
        440 => "Transparency",
        1000 => "String",
        1001 => "Application",
        1002 => "List",
        1003 => "Layer",
        1040 => "Real",
        1041 => "Distance",
        1042 => "Scale",
        1070 | 1071 => "Integer",
        _ => "",
    }
}
