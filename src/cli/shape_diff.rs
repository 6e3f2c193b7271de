//! `igescope diff --shape`.

use std::path::Path;

use glam::DVec3;
use serde_json::{Value, json};

use super::{Outcome, Verdict, terminal};
use crate::files;
use crate::measure::compare::{self, Departure};
use crate::measure::parts::figure;
use crate::progress::Progress;
use crate::scene::exact::Healing;

/// How many faces of each file are listed, unless all are asked for.
const SHOWN: usize = 10;

pub(super) struct Request<'a> {
    /// The older and the newer.
    pub(super) files: [&'a Path; 2],
    pub(super) tolerance: Option<f64>,
    pub(super) align: bool,
    pub(super) all: bool,
    pub(super) json: bool,
}

pub(super) fn run(request: &Request) -> Outcome {
    let in_mm = |path: &Path| -> Result<_, Box<dyn std::error::Error + Send + Sync>> {
        let bodies = super::measure::bodies(&files::open(path)?.document, path, &Healing::default())?;
        let heap = bodies.into_heap(1.0).map_err(|error| format!("{}: {error}", path.display()))?;
        if heap.faces.is_empty() {
            return Err(
                format!("{} has no faces or solids, so it has no shape to compare", path.display()).into()
            );
        }
        Ok(heap)
    };
    let (old, mut new, progress) = (in_mm(request.files[0])?, in_mm(request.files[1])?, Progress::default());
    let tolerance = request.tolerance.unwrap_or(compare::USUAL_TOLERANCE_MM);
    let motion = request.align.then(|| compare::alignment(&old, &new, &progress)).transpose()?;
    let moved = motion.map(|motion| compare::extent_of(&motion, new.bounds.centre()));
    motion.iter().for_each(|motion| new.transform(motion));
    let found = compare::compare(&old, &new, tolerance, &progress)?.ok_or("there are no faces to compare")?;
    let (greatest, differs) = (found.greatest, found.greatest.distance > tolerance);
    let change = |face: &Departure| found.is_signed.then_some(if face.added { "added" } else { "removed" });
    if request.json {
        let face = |it: &Departure| {
            json!({
                "entity": it.entity.to_string(),
                "distance_mm": it.distance,
                "at_mm": it.point.to_array(),
                "material": change(it),
            })
        };
        let [old_faces, new_faces] =
            found.departures.each_ref().map(|side| Value::from_iter(side.iter().map(face)));
        terminal::print_json(&json!({
            "differs": differs,
            "greatest_distance_mm": greatest.distance,
            "at_mm": greatest.point.to_array(),
            "tolerance_mm": tolerance,
            "old_faces": old_faces,
            "new_faces": new_faces,
            "alignment_mm": motion.map(|motion| glam::DMat4::from(motion).transpose().to_cols_array_2d()),
        }))?;
    } else {
        let place = |point: DVec3| format!("({})", point.to_array().map(figure).join(", "));
        let mut lines = Vec::from_iter(moved.map(|(angle, shift)| {
            format!("B was turned by {}° and moved by {} mm", figure(angle.to_degrees()), figure(shift))
        }));
        let shown = if request.all { usize::MAX } else { SHOWN };
        for (side, sign) in found.departures.iter().zip(['-', '+']) {
            for face in side.iter().take(shown) {
                let material = change(face).map(|change| format!(", material {change}")).unwrap_or_default();
                let distance = figure(face.distance);
                lines.push(format!(
                    "{sign} {}: {distance} mm at {}{material}",
                    face.entity,
                    place(face.point)
                ));
            }
            lines.extend(
                (side.len() > shown).then(|| format!("{sign} and {} more faces", side.len() - shown)),
            );
        }
        let verdict = if differs { "more than" } else { "within" };
        lines.push(format!("Greatest distance: {} mm, {verdict} {tolerance} mm", figure(greatest.distance)));
        terminal::print(lines)?;
    }
    if !request.align && found.seems_misplaced(&old, &new) {
        terminal::tell("note: most faces differ; if the two were saved in different places, try --align");
    }
    Ok(if differs { Verdict::Found } else { Verdict::Done })
}
