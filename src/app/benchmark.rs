//! Times the window on one file, with no display.
//!
//! The panels and the renderer are timed apart, and the renderer's commands are never submitted: where the graphics
//! driver is software, its work would swamp both.

use std::path::Path;
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use eframe::App as _;
use eframe::egui::{Context, Event, RawInput, Rect, pos2};
use glam::DVec3;

use super::App;
use super::action::{Action, Request};
use super::documents::file::OpenFile;
use super::documents::selection::Choice;
use super::settings::{Settings, Storage};
use crate::edit::{Colour, Command, Motion, Restyle, Target};
use crate::iges::schema::{self, FieldKind};
use crate::iges::{Document, EntityId, kind};
use crate::render::{Camera, Frame, Gpu, Layer, Look, Renderer};
use crate::scene::ItemKind;

const SIZE: [u32; 2] = [1920, 1080];
const FRAMES: usize = 101;
const FRAME_TIME: Duration = Duration::from_millis(4);

type Failure = Box<dyn std::error::Error>;

struct Window {
    app: App,
    frame: eframe::Frame,
    wakings: mpsc::Receiver<()>,
}

impl Window {
    fn step(&mut self, events: Vec<Event>) {
        let screen_rect = Some(Rect::from_min_max(pos2(0.0, 0.0), pos2(SIZE[0] as f32, SIZE[1] as f32)));
        let ctx = self.app.ctx.clone();
        let mut output = ctx.run_ui(RawInput { screen_rect, events, ..RawInput::default() }, |ui| {
            self.app.logic(ui.ctx(), &mut self.frame);
            self.app.ui(ui, &mut self.frame);
        });
        std::hint::black_box(ctx.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point));
        output.drop_without_applying_deltas();
    }

    fn run_until(&mut self, done: impl Fn(&OpenFile) -> bool) -> Result<(), Failure> {
        loop {
            self.step(Vec::new());
            if self.app.file().is_some_and(&done) {
                return Ok(());
            }
            if !self.app.prompts.is_empty() {
                return Err("the window met with an error; open the file to see it".into());
            }
            // As a real window does, it wakes early when a job ends.
            let _ = self.wakings.recv_timeout(FRAME_TIME);
        }
    }
}

fn is_drawn(file: &OpenFile) -> bool {
    file.model.get().is_some_and(|built| built.complete && Arc::ptr_eq(&built.document, file.document()))
}

fn median(mut work: impl FnMut(usize)) -> Duration {
    let mut times: Vec<Duration> = (0..FRAMES).map(|frame| timed(|| work(frame)).0).collect();
    *times.select_nth_unstable(FRAMES / 2).1
}

fn timed<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let start = Instant::now();
    let value = work();
    (start.elapsed(), value)
}

/// What it costs to open the file at `path`, draw a frame, and select, hide and edit one face.
pub fn window_costs(path: &Path) -> Result<Vec<String>, Failure> {
    let (home, mut renderer) = (tempfile::tempdir()?, Renderer::new(Gpu::headless()?));
    let creation = eframe::CreationContext::_new_kittest(Context::default());
    let app =
        App::new(&creation, Storage::within(home.path()), (Settings::default(), None), Default::default());
    let ((wake, wakings), own_thread) = (mpsc::channel(), std::thread::current().id());
    app.ctx.set_request_repaint_callback(move |_| {
        if std::thread::current().id() != own_thread {
            let _ = wake.send(());
        }
    });
    let mut window = Window { app, frame: eframe::Frame::_new_kittest(), wakings };
    window.step(Vec::new());
    let show = |renderer: &mut Renderer, window: &Window| -> Result<(Duration, String), Failure> {
        let (file, before) = (&window.app.tabs[0].file, renderer.counters());
        let scene = &file.model.get().ok_or("nothing was meshed")?.scene;
        let (time, shown) = timed(|| renderer.show(&[Layer::new(scene, &file.marks)], &Look::default()));
        shown?;
        let after = renderer.counters();
        let (geometry, state) =
            (after.geometry_bytes - before.geometry_bytes, after.state_bytes - before.state_bytes);
        Ok((time, format!("{geometry} bytes of geometry and {state} of state uploaded")))
    };

    let start = Instant::now();
    window.app.open(path);
    window.run_until(|file| file.entity_tree.get().is_some())?;
    let tree = start.elapsed();
    window.run_until(is_drawn)?;
    let (upload, uploaded) = show(&mut renderer, &window)?;
    let load = start.elapsed();
    let share =
        |time: Duration| format!("{time:.1?}, {:.2}% of the load", 100.0 * time.div_duration_f64(load));
    let built = window.app.tabs[0].file.model.get().ok_or("nothing was meshed")?.clone();
    let mut lines = vec![
        format!("load: {load:.2?} for {} faces and {} triangles", built.faces, built.triangles),
        format!("tree: {}", share(tree)),
        format!("upload: {upload:.1?}; {uploaded}"),
    ];

    window.run_until(|file| !file.is_working())?;
    let camera = Camera::default().fitted(built.scene.bounds.corners().into_iter(), 16.0 / 9.0);
    let (frame, target) = (Frame::new(camera, SIZE), renderer.target(SIZE));
    let calls = renderer.counters().draw_calls;
    let recording = median(|_| drop(renderer.record_tile(&frame, &target, [0, 0])));
    let calls = (renderer.counters().draw_calls - calls) / FRAMES;
    let panels = median(|frame| window.step(vec![Event::PointerMoved(pos2(900.0 + frame as f32, 500.0))]));
    lines
        .push(format!("frame: {panels:.2?} for the panels and {recording:.2?} to record {calls} draw calls"));

    let faces: Vec<_> = built
        .scene
        .parts
        .iter()
        .flat_map(|part| &part.items)
        .filter(|item| item.kind == ItemKind::Face)
        .collect();
    let later = faces[faces.len() / 2..].iter().map(|item| item.entity);
    let with_spline = later.clone().take(100).find(|&face| reshaping(&built.document, face).is_some());
    let Some(face) = with_spline.or(later.clone().next()) else { return Ok(lines) };
    let nudge = Motion::Move(DVec3::Z * built.scene.tolerance.chord * 10.0);
    let paint = |colour| Request::Edit(Command::Restyle(vec![face], Restyle::Colour(colour)));
    let mut requests = vec![
        ("select", Request::Select(vec![face], Choice::Replace)),
        ("hide", Request::ToggleHidden(face)),
        ("show", Request::ToggleHidden(face)),
        ("recolour", paint(Colour::Field(2))),
        ("give a new colour", paint(Colour::Rgb([20, 40, 60]))),
        ("move", Request::Edit(Command::Transform(vec![face], nudge))),
        ("duplicate", Request::Edit(Command::Duplicate(vec![face]))),
        ("delete", Request::Edit(Command::Delete(vec![face]))),
        ("undo", Request::Do(Action::Undo)),
    ];
    requests.extend(reshaping(&built.document, face).map(|command| ("reshape", Request::Edit(command))));
    for (name, request) in requests {
        let start = Instant::now();
        window.app.perform(request);
        while window.app.foreground.is_some() {
            window.step(Vec::new());
        }
        window.run_until(is_drawn)?;
        let (time, uploaded) = show(&mut renderer, &window)?;
        lines.push(format!(
            "{name}: {}, {time:.1?} of it in the renderer; {uploaded}",
            share(start.elapsed())
        ));
        window.run_until(|file| !file.is_working())?;
    }
    Ok(lines)
}

/// Types a slightly different value into a control point of a spline that belongs to the face.
fn reshaping(doc: &Document, face: EntityId) -> Option<Command> {
    let mut parts = vec![face];
    let spline = (0..1000).find_map(|next| {
        let part = *parts.get(next)?;
        parts.extend(schema::children(doc, part).iter().map(|child| child.target));
        matches!(doc.entry(part).kind, kind::NURBS_CURVE | kind::NURBS_SURFACE).then_some(part)
    })?;
    let field =
        schema::fields(doc, spline).into_iter().find(|field| matches!(field.kind, FieldKind::Point(_)))?;
    let value = doc.params(spline).real(field.index) + 0.01;
    Some(Command::Set(Target::Param(spline, field.index), value.to_string()))
}

#[cfg(test)]
mod tests {
    #[test]
    fn selecting_hiding_and_recolouring_upload_no_geometry() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("ring.igs");
        std::fs::write(&path, crate::measure::testing::ring().to_bytes()).unwrap();
        let lines = super::window_costs(&path).unwrap();
        let uploads = |name| {
            !lines.iter().find(|line| line.starts_with(name)).unwrap().contains("; 0 bytes of geometry")
        };
        assert_eq!(
            ["select", "hide", "show", "recolour", "move"].map(uploads),
            [false, false, false, false, true]
        );
    }
}
