//! A window without a display, with a folder of its own.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use eframe::egui::{Event, Key, Modifiers, PointerButton, Pos2};
use egui_kittest::kittest::Queryable;
use egui_kittest::{Harness, Node};
use glam::DVec3;
use tempfile::TempDir;

use crate::app::App;
use crate::app::documents::file::OpenFile;
use crate::app::settings::{Settings, Storage};
use crate::app::window::tab::Tab;
use crate::iges::{Document, testing};

/// Far more frames than any work in a test takes, so that a hang fails.
const MOST_FRAMES: usize = 6_000;

pub(crate) struct Window {
    pub(crate) harness: Harness<'static, App>,
    folder: Rc<TempDir>,
}

impl Window {
    /// Without a GPU the view is blank, and the test far quicker.
    pub(crate) fn new(gpu: bool, size: [f32; 2]) -> Self {
        Self::start(Rc::new(tempfile::tempdir().unwrap()), gpu, size)
    }

    fn start(folder: Rc<TempDir>, gpu: bool, size: [f32; 2]) -> Self {
        let storage = Storage::within(&folder.path().join("home"));
        let settings = Settings::load(&storage.settings);
        let builder = Harness::builder().with_size(size).allow_missing_glyphs().with_render_cursor(false);
        let builder = if gpu { builder.wgpu() } else { builder };
        let harness = builder
            .with_step_dt(0.1)
            .build_eframe(|creation| App::new(creation, storage, settings, Default::default()));
        let mut window = Self { harness, folder };
        window.settle();
        window
    }

    pub(crate) fn empty() -> Self {
        Self::new(false, [1280.0, 1000.0])
    }

    /// With a copy of a file of `samples/` open, and drawn.
    pub(crate) fn with_sample(name: &str) -> Self {
        let mut window = Self::new(true, [1280.0, 800.0]);
        window.open_sample(name);
        window
    }

    /// With `part.igs` open and drawn, which has these records.
    pub(crate) fn drawing(records: &[&str]) -> Self {
        let mut window = Self::new(true, [1280.0, 800.0]);
        window.write("part.igs", records);
        window.open("part.igs");
        window
    }

    /// With `part.igs` open, which has these records.
    pub(crate) fn with_records(records: &[&str]) -> Self {
        let mut window = Self::empty();
        window.write("part.igs", records);
        window.open("part.igs");
        window
    }

    /// As after a crash: nothing is asked or tidied.
    pub(crate) fn restarted(self) -> Self {
        drop(self.harness);
        Self::start(self.folder, false, [1280.0, 1000.0])
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, records: &[&str]) {
        std::fs::write(self.path(name), testing::document(records).to_bytes()).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Document {
        Document::read(std::fs::read(self.path(name)).unwrap()).unwrap()
    }

    pub(crate) fn open_sample(&mut self, name: &str) {
        std::fs::copy(Path::new(env!("CARGO_MANIFEST_DIR")).join("samples").join(name), self.path(name))
            .unwrap();
        self.open(name);
    }

    pub(crate) fn open(&mut self, name: &str) {
        self.press(Modifiers::COMMAND, Key::O);
        self.choose_path(name);
    }

    /// Answers the file dialog.
    pub(crate) fn choose_path(&mut self, name: &str) {
        self.enter("Path", &self.path(name).to_string_lossy());
    }

    pub(crate) fn app(&self) -> &App {
        self.harness.state()
    }

    pub(crate) fn tab(&self) -> &Tab {
        &self.app().tabs[self.app().active]
    }

    pub(crate) fn file(&self) -> &OpenFile {
        &self.tab().file
    }

    pub(crate) fn selected(&self) -> Vec<i64> {
        self.file().selection.entities().iter().map(|id| id.pointer()).collect()
    }

    /// Runs frames until no work is left.
    pub(crate) fn settle(&mut self) {
        let mut quiet = 0;
        self.wait_until(|window| {
            quiet = if window.app().is_working() { 0 } else { quiet + 1 };
            quiet == 4
        });
    }

    pub(crate) fn wait_until(&mut self, mut done: impl FnMut(&Self) -> bool) {
        for frame in 0..MOST_FRAMES {
            self.harness.step();
            if done(self) {
                return;
            }
            if frame > 4 {
                std::thread::sleep(Duration::from_millis(5));
            }
        }
        panic!("the window never got there");
    }

    pub(crate) fn shows(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    /// The last of that name, since menus and dialogs come after what they cover.
    pub(crate) fn control<'a>(&'a self, name: &'a str) -> Node<'a> {
        let starting = || self.harness.query_all_by_label_contains(name).last();
        self.harness
            .query_all_by_label(name)
            .last()
            .or_else(starting)
            .unwrap_or_else(|| panic!("nothing is called {name}"))
    }

    pub(crate) fn click(&mut self, name: &str) {
        self.click_with(name, PointerButton::Primary, Modifiers::NONE);
    }

    pub(crate) fn click_with(&mut self, name: &str, button: PointerButton, modifiers: Modifiers) {
        let place = self.control(name).rect().center();
        self.click_place(place, button, modifiers);
    }

    /// Presses and lets go within one frame, as a tap on a trackpad does.
    pub(crate) fn tap(&mut self, name: &str) {
        let (pos, button, modifiers) =
            (self.control(name).rect().center(), PointerButton::Primary, Modifiers::NONE);
        self.harness.hover_at(pos);
        self.harness.step();
        self.harness.input_mut().events.extend([true, false].map(|pressed| Event::PointerButton {
            pos,
            button,
            pressed,
            modifiers,
        }));
        self.settle();
    }

    /// Clicks where a point of the model shows.
    pub(crate) fn click_at(&mut self, point: DVec3) {
        let app = self.harness.state_mut();
        let place = app.tabs[app.active].stage.viewport().position_of(point).expect("a point in sight");
        self.click_place(place, PointerButton::Primary, Modifiers::NONE);
    }

    pub(crate) fn click_place(&mut self, pos: Pos2, button: PointerButton, modifiers: Modifiers) {
        self.harness.hover_at(pos);
        self.harness.step();
        let [down, up] =
            [true, false].map(|pressed| Event::PointerButton { pos, button, pressed, modifiers });
        self.harness.event_modifiers(down, modifiers);
        self.harness.event_modifiers(up, modifiers);
        self.settle();
    }

    pub(crate) fn menu(&mut self, path: &[&str]) {
        path.iter().for_each(|name| self.click(name));
    }

    pub(crate) fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    /// Replaces what a text field holds, and leaves the keyboard there.
    pub(crate) fn type_into(&mut self, name: &str, text: &str) {
        self.control(name).focus();
        self.harness.run_steps(2);
        self.harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.harness.event(Event::Text(text.into()));
        self.settle();
    }

    pub(crate) fn enter(&mut self, name: &str, text: &str) {
        self.type_into(name, text);
        self.press(Modifiers::NONE, Key::Enter);
    }

    /// Selects an entity through the search field.
    pub(crate) fn go_to(&mut self, query: &str) {
        self.enter("Search", query);
        self.click("Clear the search");
    }
}
