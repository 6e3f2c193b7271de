//! Binary STL.

use std::io;

use super::ordered::{TASK_WEIGHT, write_in_order};
use super::placement::Placement;
use crate::export::error::Error;
use crate::export::job::{Job, LineFonts};
use crate::export::meshed::Meshed;
use crate::export::prepared::{Destination, Export};

const RECORD_BYTES: usize = 50;

pub(in crate::export) fn prepare(job: &Job) -> Result<Export, Error> {
    let model = job.meshed(LineFonts::Drawn)?;
    model.check_size_of_copies(|_| 0)?;
    let mut losses = model.losses_without_lines("STL");
    if model
        .scene
        .placed()
        .any(|(instance, item)| instance.style_of(item).colour.is_some() && model.surface(item).is_some())
    {
        losses.push("STL has no colours; 3MF keeps them".into());
    }
    Ok(model.export_mesh(losses, write))
}

fn write(model: &Meshed, Destination { out, progress, .. }: &mut Destination) -> io::Result<()> {
    let count = model.triangle_count();
    let too_many = |_| io::Error::other(format!("STL cannot hold {count} triangles"));
    // Readers take a file that starts with "solid" for text, so the header holds nothing of the model's.
    write!(out, "{:80}", format!("igescope binary STL, UNITS={}", model.unit.symbol()))?;
    out.write_all(&u32::try_from(count).map_err(too_many)?.to_le_bytes())?;

    progress.begin("Writing", count);
    let meshes = model.scene.placed().filter_map(|(instance, item)| Some((instance, model.surface(item)?)));
    let pieces = meshes.flat_map(|(instance, mesh)| {
        mesh.triangles
            .chunks(TASK_WEIGHT)
            .map(move |triangles| ((instance, mesh, triangles), triangles.len()))
    });
    write_in_order(out, pieces, progress, |&(instance, mesh, triangles), bytes| {
        let placement = Placement::of(model, instance);
        bytes.reserve(triangles.len() * RECORD_BYTES);
        for &triangle in triangles {
            let [a, b, c] = placement.triangle(triangle).map(|i| placement.point(mesh.positions[i as usize]));
            let normal = (b - a).cross(c - a).normalize_or_zero();
            let vectors = [normal, a, b, c].map(|vector| vector.as_vec3().to_array().map(f32::to_le_bytes));
            bytes.extend_from_slice(vectors.as_flattened().as_flattened());
            bytes.extend_from_slice(&[0, 0]);
        }
    })
}
