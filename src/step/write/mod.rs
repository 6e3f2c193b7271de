//! A plain model as a STEP file of AP214 or AP242.
//!
//! Products, shells and styles are few, and are spelled in order. Vertices, edges, faces and wires are nearly
//! all of a file: each is given a range of instance numbers beforehand, so that they can be spelled on all cores.

mod bulk;
mod context;
mod geometry;
mod products;
mod styles;
mod syntax;

use std::io::{self, Write};

pub(crate) use context::{Header, Schema};

use self::products::Products;
use crate::brep::PlainModel;
use crate::progress::Progress;

pub(crate) fn write(
    model: &PlainModel,
    header: &Header,
    out: &mut dyn Write,
    progress: &Progress,
) -> io::Result<()> {
    let (text, bulk) = Products::spell(model, header);
    out.write_all(header.section().as_bytes())?;
    out.write_all(b"DATA;\n")?;
    out.write_all(text.bytes())?;
    bulk.write(header.scale, out, progress)?;
    out.write_all(b"ENDSEC;\nEND-ISO-10303-21;\n")
}
