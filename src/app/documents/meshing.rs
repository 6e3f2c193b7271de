//! A file's scene, meshed in the background and kept in step with its edits.

use std::path::Path;
use std::sync::{Arc, mpsc};

use eframe::egui::Context;

use super::closure::Closure;
use super::swatches::Swatches;
use crate::app::background::jobs::{self, Job};
use crate::iges::{Document, IdSet};
use crate::progress::{Cancelled, Progress};
use crate::render::Quality;
use crate::scene;
use crate::scene::{Builder, ItemKind, Scene, Shape};

/// A scene with the document that it shows.
pub(crate) struct Built {
    pub(crate) document: Arc<Document>,
    pub(crate) scene: Arc<Scene>,
    /// False while faces are still arriving.
    pub(crate) complete: bool,
    /// Every entity that the viewport can mark.
    pub(crate) drawn: IdSet,
    pub(crate) faces: usize,
    pub(crate) triangles: usize,
    pub(crate) closure: Closure,
    pub(crate) swatches: Swatches,
    /// Why it has no faces, if they are blanked.
    pub(crate) blanking: Option<String>,
}

impl Built {
    pub(crate) fn new(document: Arc<Document>, scene: Scene, complete: bool) -> Self {
        let items = scene.parts.iter().flat_map(|part| &part.items);
        let mut drawn = IdSet::default();
        drawn.extend(items.flat_map(|item| [item.entity, item.owner]));
        drawn.extend(scene.parts.iter().filter_map(|part| part.definition));
        drawn.extend(scene.instances.iter().filter_map(|instance| instance.entity));
        let count = |part: &scene::Part| {
            let solid = part.items.iter().filter(|item| item.kind != ItemKind::Annotation);
            solid.fold((0, 0), |(faces, triangles), item| match &item.shape {
                Shape::Mesh(mesh) => (faces + 1, triangles + mesh.triangles.len()),
                _ => (faces, triangles),
            })
        };
        let counts: Vec<_> = scene.parts.iter().map(count).collect();
        let placed = || scene.instances.iter().map(|instance| counts[instance.part]);
        let (faces, triangles) = (placed().map(|count| count.0).sum(), placed().map(|count| count.1).sum());
        let (closure, swatches, blanking) = match complete {
            true => (Closure::of(&scene), Swatches::new(&scene), scene::blanking(&document, &scene)),
            false => Default::default(),
        };
        Self {
            document,
            scene: Arc::new(scene),
            complete,
            drawn,
            faces,
            triangles,
            closure,
            swatches,
            blanking,
        }
    }
}

#[derive(Default)]
pub(crate) struct Meshing {
    built: Option<Arc<Built>>,
    /// Away with the job while one runs. It remembers the meshes that an edit leaves alone.
    builder: Option<Builder>,
    job: Option<Job<(Builder, Result<Built, Cancelled>)>>,
    partials: Option<mpsc::Receiver<Built>>,
    /// Whether the job ended at the latest refresh, so that this frame is the one to draw its scene.
    just_ended: bool,
    /// The revision and quality that the latest job was given.
    wanted: Option<(u64, Quality)>,
    /// Why the scene is out of date, with no job at work on it.
    pub(crate) stopped: Option<String>,
    /// Counts the scenes, so that what depends on them can follow.
    pub(crate) generation: u64,
}

impl Meshing {
    pub(crate) fn get(&self) -> Option<&Arc<Built>> {
        self.built.as_ref()
    }

    pub(crate) fn progress(&self) -> Option<&Progress> {
        self.job.as_ref().map(|job| &job.progress)
    }

    /// Whether other work on the file would hold up the picture.
    pub(crate) fn is_busy(&self) -> bool {
        self.job.is_some() || self.just_ended
    }

    pub(crate) fn cancel(&mut self) {
        (self.job, self.partials) = (None, None);
        self.stopped = Some("Meshing was cancelled, so the view is incomplete.".into());
    }

    /// Forgets the scene, and stands in for meshing that goes on until it is cancelled.
    #[cfg(test)]
    pub(crate) fn stall(&mut self, ctx: &Context) {
        self.built = None;
        self.job = Some(Job::spawn(ctx, |progress| {
            while progress.check().is_ok() {
                std::thread::sleep(std::time::Duration::from_millis(1));
            }
            (Builder::new(scene::Options::default()), Err(Cancelled))
        }));
    }

    pub(crate) fn resume(&mut self) {
        self.wanted = None;
    }

    pub(crate) fn refresh(
        &mut self,
        ctx: &Context,
        document: &Arc<Document>,
        folder: Option<&Path>,
        wanted: (u64, Quality),
    ) {
        if let Some(partial) = self.partials.as_ref().and_then(|partials| partials.try_iter().last()) {
            self.show(partial);
        }
        let outcome = jobs::finished(&mut self.job);
        self.just_ended = outcome.is_some();
        if self.just_ended {
            ctx.request_repaint();
        }
        match outcome {
            Some(Ok((builder, built))) => {
                (self.builder, self.partials) = (Some(builder), None);
                match built {
                    Ok(built) => self.show(built),
                    Err(Cancelled) => self.wanted = self.wanted.map(|(_, quality)| (u64::MAX, quality)),
                }
            }
            Some(Err(panic)) => self.stopped = Some(format!("Meshing stopped with an {panic}")),
            None => {}
        }
        if self.wanted == Some(wanted) {
            return;
        }
        if let Some(job) = &self.job {
            return job.progress.cancel();
        }
        let quality = wanted.1;
        let kept = self.builder.take().filter(|_| self.wanted.is_some_and(|(_, was)| was == quality));
        let mut builder = kept.unwrap_or_else(|| {
            Builder::new(scene::Options {
                chord_factor: quality.chord_factor(),
                angle: quality.angle(),
                folder: folder.map(Path::to_owned),
                ..scene::Options::default()
            })
        });
        let (sender, partials) = mpsc::channel();
        let (document, shown) = (document.clone(), document.clone());
        builder.on_partial(move |scene| drop(sender.send(Built::new(shown.clone(), scene, false))));
        // A whole scene that is a little out of date is better to look at than part of a new one.
        self.partials = self.built.as_ref().is_none_or(|built| !built.complete).then_some(partials);
        (self.wanted, self.stopped) = (Some(wanted), None);
        self.job = Some(Job::spawn(ctx, move |progress| {
            let built = builder.build(&document, progress).map(|scene| Built::new(document, scene, true));
            (builder, built)
        }));
    }

    fn show(&mut self, built: Built) {
        self.built = Some(Arc::new(built));
        self.generation += 1;
    }
}
