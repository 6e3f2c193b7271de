//! Small drawings, spelled one group a word, and checked by what they draw.

mod annotation;
mod blocks;
mod display;
mod dxb;
mod files;
mod geometry;
mod paper;

use glam::DVec3;

use crate::drafting::PlacedText;
use crate::geometry::Bounds;
use crate::iges::{Code, Document, EntityId};
use crate::progress::Progress;
use crate::scene::{self, Options, Scene, Shape};

/// ASCII DXF from words such as `LINE 10=1.5`: a bare word starts a record, and `·` is a blank.
pub(crate) fn spelled(words: &str) -> String {
    let lines = |word: &str| {
        let (code, value) = word.split_once('=').unwrap_or(("0", word));
        format!("{code:>3}\n{}\n", value.replace('·', " "))
    };
    words.split_whitespace().map(lines).collect()
}

/// A drawing in millimetres.
pub(crate) fn source(tables: &str, blocks: &str, entities: &str) -> String {
    spelled(&format!(
        "SECTION 2=HEADER 9=$INSUNITS 70=4 ENDSEC SECTION 2=TABLES {tables} ENDSEC
         SECTION 2=BLOCKS {blocks} ENDSEC SECTION 2=ENTITIES {entities} ENDSEC EOF"
    ))
}

pub(crate) fn drawing(tables: &str, blocks: &str, entities: &str) -> Document {
    super::read(source(tables, blocks, entities)).unwrap()
}

pub(crate) fn entities(words: &str) -> Document {
    drawing("", "", words)
}

pub(crate) fn drawn(doc: &Document) -> Scene {
    let options = Options { chord: Some(1e-4), angle: 0.02, keep_line_fonts: true, ..Options::default() };
    scene::build(doc, &options, &Progress::default()).unwrap()
}

fn of_kind(doc: &Document, kind: i32) -> Vec<EntityId> {
    doc.ids().filter(|&id| doc.entry(id).kind == kind).collect()
}

fn codes(doc: &Document) -> Vec<Code> {
    doc.findings().iter().map(|finding| finding.code).collect()
}

pub(crate) fn points(scene: &Scene) -> Vec<DVec3> {
    let placed = scene.placed().flat_map(|(instance, item)| {
        item.shape.points().iter().map(|&point| instance.world_from_part.transform_point3(point))
    });
    placed.collect()
}

pub(crate) fn texts(scene: &Scene) -> Vec<PlacedText> {
    let placed = scene.placed().flat_map(|(instance, item)| {
        item.texts
            .iter()
            .flat_map(|texts| texts.iter())
            .map(|text| text.transformed(&instance.world_from_part))
    });
    placed.collect()
}

/// The length of all lines and the area of all triangles, each part counted as it is defined.
pub(crate) fn length_and_area(scene: &Scene) -> (f64, f64) {
    scene.placed().fold((0.0, 0.0), |(length, area), (_, item)| match &item.shape {
        Shape::Lines(lines) => {
            let segments = lines.chains().flat_map(|chain| chain.windows(2));
            (length + segments.map(|pair| pair[0].distance(pair[1])).sum::<f64>(), area)
        }
        Shape::Mesh(mesh) => (length, area + mesh.area()),
        Shape::Points(_) => (length, area),
    })
}

#[track_caller]
pub(crate) fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() < 2e-3 * expected.abs().max(1.0), "{found}, not {expected}");
}

#[track_caller]
pub(crate) fn assert_at(found: DVec3, expected: [f64; 3]) {
    assert!(found.abs_diff_eq(expected.into(), 2e-3), "{found}, not {expected:?}");
}

#[track_caller]
fn assert_extent(doc: &Document, min: [f64; 3], max: [f64; 3]) {
    let bounds = Bounds::of(points(&drawn(doc)));
    assert_at(bounds.min, min);
    assert_at(bounds.max, max);
}
