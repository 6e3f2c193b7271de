//! Binary STL.

use std::io;

use glam::DVec3;

use super::ordered::{TASK_WEIGHT, write_in_order};
use super::placement::Placement;
use crate::export::error::Error;
use crate::export::job::{Job, LineFonts};
use crate::export::meshed::Meshed;
use crate::export::options::Setting;
use crate::export::prepared::{Destination, Export};
use crate::geometry::Bounds;
use crate::iges::{Code, Finding};

const RECORD_BYTES: usize = 50;
/// The share of the tolerance by which neighbouring numbers may differ.
const STEP_SHARE: f64 = 0.5;

pub(in crate::export) fn prepare(job: &Job) -> Result<Export, Error> {
    let mut model = job.meshed(LineFonts::Drawn)?;
    model.check_size_of_copies(|_| 0)?;
    let mut losses = model.losses_without_lines("STL");
    if model
        .scene
        .placed()
        .any(|(instance, item)| instance.style_of(item).colour.is_some() && model.surface(item).is_some())
    {
        losses.push("STL has no colours; 3MF keeps them".into());
    }
    let rounding = rounding(&model);
    let is_far = rounding.as_ref().is_some_and(|&(_, is_far)| is_far);
    model.scene.findings.splice(..0, rounding.map(|(finding, _)| finding));
    let mut export = model.export_mesh(losses, write);
    export.remedies.extend(is_far.then_some(Setting::ToOrigin));
    Ok(export)
}

/// A warning if single precision spoils the model, and whether that is for being far from the origin.
fn rounding(model: &Meshed) -> Option<(Finding, bool)> {
    let (tolerance, unit) = model.tolerance();
    let step = |reach: DVec3| {
        let farthest = (reach.max_element() * model.scale) as f32;
        f64::from(farthest.next_up() - farthest)
    };
    let step_in = |bounds: Bounds| step(bounds.min.abs().max(bounds.max.abs()));
    let is_fine = |step: f64| step <= tolerance * STEP_SHARE;
    if is_fine(step_in(model.scene.bounds)) || model.triangle_count() == 0 {
        return None;
    }
    let faces = model.face_bounds();
    let (error, is_far) = (step_in(faces) / 2.0, step(faces.size()) < step_in(faces) / 4.0);
    let cause = if is_far { "this far from the origin" } else { "in a model of this size" };
    let message = format!(
        "STL holds only seven digits, so {cause} points move by up to {error:.1e} {}; OBJ and 3MF keep all digits",
        unit.symbol()
    );
    (!is_fine(step_in(faces))).then(|| (Finding::new(Code::ToleranceLimit, message), is_far))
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
