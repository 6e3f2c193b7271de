//! Building a scene: the assembly, the model's size, the tolerance that follows from it, then the shapes.

use rayon::prelude::*;

use super::draw::{LeafReader, Painter, Slot};
use super::memory::Memory;
use super::preview::{Preview, Watcher};
use super::sketch::Sketch;
use super::{Options, Scene, parts};
use crate::assembly::{Assembly, Figure, Roots};
use crate::files::References;
use crate::geometry::{Bounds, greatest_stretch};
use crate::iges::Document;
use crate::mesh::{Mesh, PointBudget, Tolerance};
use crate::progress::{Cancelled, Progress, batch_size};

/// After an edit, shapes are kept while the tolerance stays within this factor of theirs.
const DRIFT: f64 = 2.0;

pub(crate) fn build(doc: &Document, options: &Options, progress: &Progress) -> Result<Scene, Cancelled> {
    let roots = if options.only.is_some() { Roots::default() } else { Roots::new(doc) };
    let assembly = options.assembly(doc, &roots, &mut References::default());
    let mut sketches: Vec<_> =
        assembly.figures.iter().map(|figure| Sketch::blank(figure.leaves.len())).collect();
    Build { assembly: &assembly, options, progress, watcher: None }.run(&mut sketches)
}

/// Builds the scenes of a document as it is edited, drawing again only what depends on the change.
pub(crate) struct Builder {
    options: Options,
    references: References,
    memory: Option<Memory>,
    watcher: Option<Watcher>,
}

impl Builder {
    pub(crate) fn new(options: Options) -> Self {
        Self { options, references: References::default(), memory: None, watcher: None }
    }

    /// Has the next build, if it is long, hand over what it has so far from time to time.
    pub(crate) fn on_partial(&mut self, watcher: impl Fn(Scene) + Send + Sync + 'static) {
        self.watcher = Some(Box::new(watcher));
    }

    pub(crate) fn build(&mut self, doc: &Document, progress: &Progress) -> Result<Scene, Cancelled> {
        if let Some(memory) = &mut self.memory {
            memory.follow(doc);
        }
        let (memory, watcher) = (self.memory.get_or_insert_with(|| Memory::new(doc)), self.watcher.take());
        let assembly = self.options.assembly(doc, &memory.roots, &mut self.references);
        let mut sketches = memory.recall(&assembly);
        let scene =
            Build { assembly: &assembly, options: &self.options, progress, watcher }.run(&mut sketches);
        memory.keep(assembly, sketches);
        scene
    }
}

struct Build<'a> {
    assembly: &'a Assembly,
    options: &'a Options,
    progress: &'a Progress,
    watcher: Option<Watcher>,
}

/// How large a figure is.
#[derive(Default)]
struct Size {
    bounds: Bounds,
    /// The diagonal of the largest leaf.
    largest: f64,
}

impl Build<'_> {
    /// Finishes the sketch of each figure. If it is cancelled, they keep what is done.
    fn run(&self, sketches: &mut [Sketch]) -> Result<Scene, Cancelled> {
        let budget = PointBudget::new(self.options.max_points);
        let scene = self.run_within(&budget, sketches)?;
        let Some(even) = budget.evened() else { return Ok(scene) };
        drop(scene);
        sketches.iter_mut().for_each(|sketch| *sketch = Sketch::blank(sketch.slots.len()));
        Self { watcher: None, ..*self }.run_within(&even, sketches)
    }

    fn run_within(&self, budget: &PointBudget, sketches: &mut [Sketch]) -> Result<Scene, Cancelled> {
        let Assembly { sources, figures, instances, .. } = self.assembly;
        let readers: Vec<LeafReader> = sources.iter().map(|source| LeafReader::new(&source.doc)).collect();
        // How much the largest instance of each figure enlarges it; zero for one that is placed nowhere.
        let mut stretches = vec![0.0_f64; figures.len()];
        instances.iter().for_each(|each| {
            stretches[each.part] = stretches[each.part].max(greatest_stretch(&each.world_from_part))
        });

        self.progress.begin("Reading geometry", figures.iter().map(|figure| figure.leaves.len()).sum());
        let survey = |(figure, sketch): (&Figure, _)| self.survey(&readers[figure.source], figure, sketch);
        let sizes: Vec<Size> =
            figures.par_iter().zip(&mut *sketches).map(survey).collect::<Result<_, _>>()?;
        let placed = instances.iter().map(|each| sizes[each.part].bounds.transformed(&each.world_from_part));
        let extent = placed.fold(Bounds::EMPTY, Bounds::union);
        let mut scene = self
            .empty_scene(extent, sizes.iter().zip(&stretches).map(|(each, stretch)| each.largest * stretch));

        let steps = |slot: &Slot| match slot {
            Slot::Done(_) => 0,
            Slot::Due => 1,
            Slot::Face(_) => 2,
        };
        self.progress.begin("Meshing", sketches.iter().flat_map(|each| &each.slots).map(steps).sum());
        let preview =
            self.watcher.as_ref().map(|watcher| Preview::new(self.assembly, watcher, scene.clone()));
        let draw = |(n, sketch): (usize, &mut Sketch)| {
            let (figure, source) = (&figures[n], &readers[figures[n].source]);
            let wanted = if stretches[n] > 0.0 {
                scene.tolerance.chord / stretches[n]
            } else {
                sizes[n].largest.max(1.0)
            };
            if sketch.chord.is_some_and(|kept| !(1.0 / DRIFT..DRIFT).contains(&(kept / wanted))) {
                *sketch = Sketch::blank(figure.leaves.len());
                self.survey(source, figure, sketch)?;
            }
            let tolerance = Tolerance { chord: *sketch.chord.get_or_insert(wanted), ..scene.tolerance };
            let extent = if n == 0 { extent } else { sizes[n].bounds };
            let (keep_line_fonts, progress) = (self.options.keep_line_fonts, self.progress);
            let curve_chord = self.options.curve_chord(tolerance.chord);
            let painter = Painter {
                source,
                tolerance,
                own_share: self.options.own_share(),
                curve_chord,
                extent,
                keep_line_fonts,
                budget,
                progress,
            };
            let show =
                |leaf: usize, mesh: &Mesh| preview.iter().for_each(|preview| preview.add(n, leaf, mesh));
            self.draw(&painter, figure, sketch, &show)
        };
        sketches.par_iter_mut().enumerate().try_for_each(draw)?;
        drop(preview);

        self.fill(&mut scene, sketches);
        scene.legend = readers.iter().find_map(LeafReader::legend);
        Ok(scene)
    }

    /// Reads the leaves that are not drawn yet.
    fn survey(&self, source: &LeafReader, figure: &Figure, sketch: &mut Sketch) -> Result<Size, Cancelled> {
        let read = |(slot, leaf): (&mut Slot, _)| {
            let mut bounds = Bounds::EMPTY;
            if let Slot::Done(drawn) = slot {
                bounds = drawn.bounds;
            } else if self.progress.check().is_ok() {
                self.progress.advance(1);
                (*slot, bounds) = source.survey(leaf);
            }
            Size { bounds, largest: bounds.diagonal() }
        };
        let both =
            |a: Size, b: Size| Size { bounds: a.bounds.union(b.bounds), largest: a.largest.max(b.largest) };
        let slots = sketch.slots.par_iter_mut().zip(&figure.leaves);
        let size = slots.with_max_len(batch_size(figure.leaves.len())).map(read).reduce(Size::default, both);
        self.progress.check().map(|()| size)
    }

    fn empty_scene(&self, extent: Bounds, sizes: impl Iterator<Item = f64>) -> Scene {
        let Assembly { sources, figures, instances, findings } = self.assembly;
        let diagonal = Some(extent.diagonal()).filter(|&diagonal| diagonal > 0.0).unwrap_or(1.0);
        let (tolerance, warning) = self.options.tolerance(diagonal, sizes.fold(diagonal * 1e-6, f64::max));
        Scene {
            parts: figures.iter().map(|figure| parts::empty_part(&sources[figure.source], figure)).collect(),
            instances: instances.clone(),
            bounds: extent,
            mm_per_unit: sources[0].doc.global().mm_per_unit() / sources[0].doc.global().scale(),
            tolerance,
            findings: findings.iter().cloned().chain(warning).collect(),
            legend: None,
        }
    }

    fn draw(
        &self,
        painter: &Painter,
        figure: &Figure,
        sketch: &mut Sketch,
        preview: &(dyn Fn(usize, &Mesh) + Sync),
    ) -> Result<(), Cancelled> {
        let faces = painter.faces(&figure.leaves, &sketch.slots, &sketch.vacated, preview)?;
        sketch.vacated.clear();
        let replace =
            |(leaf, drawn): (usize, _)| match std::mem::replace(&mut sketch.slots[leaf], Slot::Done(drawn)) {
                Slot::Face(read) => Some(read),
                _ => None,
            };
        // A face is many small allocations, and freeing them is work enough to share.
        faces.into_iter().filter_map(replace).collect::<Vec<_>>().into_par_iter().for_each(drop);
        sketch.slots.par_iter_mut().zip(&figure.leaves).try_for_each(|(slot, leaf)| {
            if !matches!(slot, Slot::Done(_)) {
                self.progress.check()?;
                self.progress.advance(1);
                *slot = Slot::Done(painter.draw(leaf)?);
            }
            Ok(())
        })
    }

    fn fill(&self, scene: &mut Scene, sketches: &[Sketch]) {
        let mut boxes = Vec::with_capacity(sketches.len());
        for ((figure, sketch), part) in self.assembly.figures.iter().zip(sketches).zip(&mut scene.parts) {
            let (source, mut bounds) = (&self.assembly.sources[figure.source], Bounds::EMPTY);
            *part = parts::part(source, figure, sketch);
            for (_, drawn) in sketch.drawn() {
                bounds = bounds.union(drawn.bounds);
                scene.findings.extend(drawn.findings.iter().map(|finding| source.locate(finding.clone())));
            }
            boxes.push(bounds);
        }
        scene.bounds = parts::bounds(&scene.parts, &boxes, &scene.instances);
    }
}
