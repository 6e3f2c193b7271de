//! A document in the formats that other programs read.
//!
//! A format is a row in `table`, and a file whose `prepare` turns a [`job::Job`] into an [`Export`]. It asks
//! the job for what it needs: meshes, sheets, or only the document. The export knows what will be lost,
//! and [`Export::save`] writes it.

mod arcs;
mod dxf;
mod error;
mod exact;
mod faces;
mod flat;
mod format;
mod iges;
mod iges_sheet;
mod job;
mod meshed;
mod meshes;
mod options;
mod pdf;
mod plot;
mod plot_options;
mod prepared;
mod quote;
mod shop;
mod solid;
mod source;
mod step;
mod subset;
mod svg;
mod table;
mod xml;

pub(crate) use exact::Report;
pub(crate) use format::{Content, Format};
pub(crate) use options::{Bodies, Flat, Options, Setting, Units};
pub(crate) use plot_options::{Paper, PlotOptions, Scale};
pub(crate) use prepared::Export;
pub(crate) use source::Source;
pub(crate) use table::{FORMATS, format_named, format_of};
