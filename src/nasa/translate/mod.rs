//! Any document in a NASA profile: the conversion maps of section 3.2.3, and B-rep solids as well.
//!
//! The assembly says which entities stand where, so the result shows what the window shows.
//! `convert` makes a shape of each on all cores, `writer` adds it to the new model, `looks` carries
//! its name and colour over, and `structure` puts the subfigures and groups round them.

mod convert;
mod curves;
mod looks;
mod report;
mod shape;
mod structure;
#[cfg(test)]
mod tests;
mod writer;

pub use report::Report;

use super::{Error, Model, Profile};
use crate::iges::{Document, Global};
use crate::progress::Progress;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Settings<'a> {
    pub(crate) profile: Profile,
    /// In the document's own numbers.
    pub(crate) tolerance: Option<f64>,
    /// Where external references are looked for.
    pub(crate) folder: Option<&'a std::path::Path>,
}

pub(crate) fn translate(
    doc: &Document,
    settings: Settings,
    progress: &Progress,
) -> Result<(Document, Report), Error> {
    let doc = &doc.normalized();
    let mut result = Document::new(header(doc.global()));
    let remark = format!("Translated to {} by igescope", settings.profile);
    result.set_start(
        doc.start().iter().filter(|line| **line != remark).cloned().chain([remark.clone()]).collect(),
    );
    let (model, report) = structure::fill(Model { doc: result }, doc, settings, progress)?;
    Ok((model.doc, report))
}

fn header(source: &Global) -> Global {
    let mut global = source.clone();
    global.set_unit(source.unit());
    global.set(Global::SCALE, source.scale());
    global.set(Global::RESOLUTION, source.resolution());
    global.set(Global::WEIGHT_STEPS, source.get(Global::WEIGHT_STEPS).as_int().unwrap_or(1).max(1));
    global.set(Global::HEAVIEST_LINE, source.line_width(i32::MAX));
    // Writers are often wrong about it, and 0 claims nothing.
    global.set(Global::MAX_COORDINATE, 0.0);
    global
}
