//! The stages that `benches/` times. They are no part of the library's interface.

use std::hint::black_box;
use std::path::Path;

use glam::dvec2;
use rayon::prelude::*;

#[cfg(feature = "gui")]
pub use crate::app::benchmark::window_costs;
use crate::geometry::{Surface, steps};
use crate::iges::{Document, EntityId, Param, kind};
use crate::measure::Bodies;
use crate::measure::parts::PartsList;
use crate::progress::Progress;
use crate::scene::exact::Healing;
use crate::scene::{self, Builder, ItemKind, Options};
use crate::{files, shapes};

/// One stage's work, to be run again and again. It tells how many of `unit` it handled.
pub struct Stage {
    pub name: &'static str,
    pub unit: &'static str,
    pub run: Box<dyn FnMut() -> usize>,
}

fn stage(name: &'static str, unit: &'static str, run: impl FnMut() -> usize + 'static) -> Stage {
    Stage { name, unit, run: Box::new(run) }
}

pub fn stages(path: &Path) -> Result<Vec<Stage>, Box<dyn std::error::Error>> {
    let (doc, path) = (files::open(path)?.document, path.to_owned());
    let size = std::fs::metadata(&path)?.len() as usize;
    let open = stage("open", "bytes", move || black_box(files::open(&path)).map_or(0, |_| size));
    Ok([open, parse(doc.clone()), evaluate(&doc), mesh(doc.clone()), measure(doc.clone())]
        .into_iter()
        .chain(edit(doc))
        .collect())
}

fn parse(doc: Document) -> Stage {
    let count =
        move || (0..doc.len()).into_par_iter().map(|n| doc.params(EntityId::from_index(n)).len()).sum();
    stage("parse", "values", count)
}

/// Points with derivatives, on one thread.
fn evaluate(doc: &Document) -> Stage {
    const STEPS: usize = 19;
    let surfaces =
        doc.ids().filter_map(|id| doc.entry(id).is_face().then(|| shapes::surface(doc, id).ok())?);
    let surfaces: Vec<Surface> = surfaces.filter(Surface::is_bounded).take(1000).collect();
    stage("evaluate", "points", move || {
        for surface in &surfaces {
            let [us, vs] = surface.domain().map(|[low, high]| steps(low, high, STEPS));
            for uv in vs.flat_map(|v| us.clone().map(move |u| dvec2(u, v))) {
                black_box(surface.derivatives(uv));
            }
        }
        surfaces.len() * (STEPS + 1).pow(2)
    })
}

/// From the opened file to a scene, which includes parsing what it needs.
fn mesh(doc: Document) -> Stage {
    stage("mesh", "triangles", move || {
        let parts = scene::build(&doc, &Options::default(), &Progress::default()).map(|scene| scene.parts);
        let triangles = |shape: &scene::Shape| {
            if let scene::Shape::Mesh(mesh) = shape { mesh.triangles.len() } else { 0 }
        };
        parts.iter().flatten().flat_map(|part| &part.items).map(|item| triangles(&item.shape)).sum()
    })
}

/// From the opened file to its parts list.
fn measure(doc: Document) -> Stage {
    stage("measure", "parts", move || {
        let progress = Progress::default();
        let bodies = Bodies::read(&doc, None, None, &Healing::default(), &progress);
        bodies.and_then(|bodies| PartsList::new(bodies, "", &progress)).map_or(0, |list| list.parts.len())
    })
}

/// The next scene after one face has moved a little; none if the file has no face.
fn edit(mut doc: Document) -> Option<Stage> {
    let mut builder = Builder::new(Options::default());
    let scene = builder.build(&doc, &Progress::default()).ok()?;
    let face = scene.placed().find(|(_, item)| item.kind == ItemKind::Face)?.1.entity;
    let rows = [1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0];
    let matrix = doc.add(crate::iges::DirectoryEntry::new(kind::MATRIX, 0), rows.map(Param::Real).to_vec());
    doc.set_entry(face, crate::iges::DirectoryEntry { matrix: matrix.pointer() as i32, ..*doc.entry(face) });
    let mut shift = scene.tolerance.chord;
    Some(stage("edit", "edits", move || {
        shift = -shift;
        doc.set_param(matrix, 4, Param::Real(shift));
        usize::from(builder.build(&doc, &Progress::default()).is_ok())
    }))
}
