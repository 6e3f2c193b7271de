//! A document whose faces are healed into solids (186).
//!
//! Whatever shows no face keeps its records. The rest is written afresh.

use std::collections::BTreeMap;

use glam::DVec3;

use super::error::{Error, counted};
use super::exact::{Exact, Others, Remarks};
use super::job::Job;
use crate::brep::{Looks, PlainModel, PlainPart, Wire};
use crate::edit;
use crate::iges::{DirectoryEntry, Document, EntityId, Global, kind};
use crate::shapes::write::{Entity, INDEPENDENT, PART, Writer};

pub(super) fn healed(job: &Job) -> Result<(Document, Remarks), Error> {
    let Exact { model, kept, mut remarks } = Exact::of(job, Others::Kept)?;
    if remarks.report.solids() == 0 {
        let openings = remarks.report.openings();
        return Err(Error::Refused(match remarks.report.bodies.is_empty() {
            true => "there is no closed body: the file has no faces".into(),
            false => format!("there is no closed body: {}", openings.join("; ")),
        }));
    }
    let source = job.source.document;
    let drawings = source.ids_of_kind(kind::DRAWING).count();
    if drawings > 0 && job.options.only.is_none() {
        remarks
            .notes
            .push(format!("a file of solids has no sheets; left out: {}", counted(drawings, "drawing")));
    }
    let mut document = match kept.is_empty() {
        true => Document::new(source.global().clone()),
        false => {
            edit::extract(source, &kept).map_err(|error| Error::Refused(error.to_string()))?.normalized()
        }
    };
    let (mut global, fresh) = (document.global().clone(), Global::new(source.global().unit()));
    for field in [Global::WRITER, Global::DATE, Global::VERSION] {
        global.set(field, fresh.get(field).clone());
    }
    global.set(Global::RESOLUTION, model.resolution);
    document.set_global(global);
    let mut writer = Writer::new(document);
    write(&mut writer, &model)?;
    Ok((writer.doc, remarks))
}

fn write(writer: &mut Writer, model: &PlainModel) -> Result<(), Error> {
    let Some((top, inner)) = model.parts.split_last() else { return Ok(()) };
    // Each with how deep subfigures lie within it.
    let mut subfigures: Vec<(EntityId, usize)> = Vec::new();
    for part in inner {
        let members = members(writer, PART, part, &subfigures)?;
        let depth = part.occurrences.iter().map(|each| subfigures[each.part].1 + 1).max().unwrap_or(0);
        subfigures.push((writer.add(PART, Entity::subfigure(depth, &part.name, &members)), depth));
    }
    members(writer, INDEPENDENT, top, &subfigures)?;

    let layers = model.parts.iter().flat_map(all_looks).flat_map(|looks| looks.layers.first());
    let named: BTreeMap<i32, &str> = layers.map(|(level, name)| (*level, &**name)).collect();
    let known = super::dxf::level_names(&writer.doc);
    for (level, name) in named {
        if name != level.to_string() && !known.contains_key(&level) {
            writer.add(DirectoryEntry { level, ..INDEPENDENT }, Entity::level_name(name));
        }
    }
    Ok(())
}

fn all_looks(part: &PlainPart) -> impl Iterator<Item = &Looks> {
    let faces = part.bodies.iter().flat_map(|body| body.faces()).map(|face| &face.looks);
    faces
        .chain(part.wires.iter().map(|(_, looks)| looks))
        .chain(part.occurrences.iter().map(|each| &each.looks))
}

fn members(
    writer: &mut Writer,
    entry: DirectoryEntry,
    part: &PlainPart,
    subfigures: &[(EntityId, usize)],
) -> Result<Vec<EntityId>, Error> {
    let mut members = Vec::new();
    for body in &part.bodies {
        let degenerate =
            || Error::Refused(format!("{} has an edge or a face that IGES cannot hold", body.name));
        members.push(writer.body(entry, body).ok_or_else(degenerate)?);
    }
    for (wire, looks) in &part.wires {
        let entry = writer.styled(entry, looks);
        members.extend(match wire {
            Wire::Curve(curve) => writer.curve(entry, &curve.to_curve()),
            Wire::Point(point) => Some(writer.add_named(entry, Entity::point(*point), &looks.name)),
        });
    }
    for each in &part.occurrences {
        // The whole motion is in the matrix, since readers differ on whether that turns an offset.
        let entry = DirectoryEntry {
            colour: 0,
            matrix: writer.matrix(&each.outer_from_part),
            ..writer.styled(entry, &each.looks)
        };
        let instance = Entity::instance(subfigures[each.part].0, DVec3::ZERO, 1.0);
        members.push(writer.add_named(entry, instance, &each.looks.name));
    }
    Ok(members)
}
