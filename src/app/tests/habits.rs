//! Several files, long work, and what the window remembers.

use std::sync::mpsc;

use eframe::egui::{Key, Modifiers, Theme};

use super::Window;
use crate::app::App;
use crate::app::window::foreground::Finish;
use crate::iges::{Document, Global, Unit};

const POINT: &str = "116,1.,2.,3.;";

#[test]
fn the_start_page_opens_every_sample_without_an_error() {
    let mut window = Window::empty();
    assert!(
        crate::app::documents::samples::SAMPLES
            .iter()
            .all(|sample| window.shows(sample.title) && crate::files::read(sample.bytes).is_ok())
    );
    window.click("Wing");
    assert!(window.file().model.get().unwrap().triangles > 0);
}

#[test]
fn files_open_in_tabs_and_can_be_overlaid() {
    let mut window = Window::with_records(&[POINT]);
    window.write("second.igs", &[POINT, POINT]);
    window.open("second.igs");
    assert!(window.shows("D3 Point"));
    window.click("part.igs");
    assert!(!window.shows("D3 Point"));
    window.menu(&["Window", "Overlay with", "Overlay second.igs"]);
    assert_eq!(
        window.app().overlays().iter().map(|overlay| &overlay.name).collect::<Vec<_>>(),
        ["second.igs"]
    );
    window.click("Close second.igs");
    assert!(window.app().overlays().is_empty() && window.file().name == "part.igs");
}

#[test]
fn files_opened_together_keep_their_order_names_and_units() {
    let mut window = Window::empty();
    std::fs::create_dir(window.path("модель")).unwrap();
    let files = [("модель/零件 é.igs", Unit::Inch), ("b.igs", Unit::Metre)];
    for (name, unit) in files {
        let path = window.path(name);
        std::fs::write(&path, Document::new(Global::new(unit)).to_bytes()).unwrap();
        window.harness.state_mut().open(&path);
    }
    window.settle();
    let units: Vec<_> = window.app().tabs.iter().map(|tab| tab.file.document().global().unit()).collect();
    assert!(units == [Unit::Inch, Unit::Metre] && window.shows("零件 é.igs"));
}

#[test]
fn page_down_goes_through_the_folder_and_past_a_bad_file() {
    let mut window = Window::with_records(&[POINT]);
    std::fs::write(window.path("q.igs"), "%PDF-1.7").unwrap();
    window.write("r.igs", &[POINT]);
    window.press(Modifiers::NONE, Key::PageDown);
    assert!(window.shows("q.igs could not be opened") && window.shows("a PDF document"));
    window.click("OK");
    window.press(Modifiers::NONE, Key::PageDown);
    assert_eq!((window.app().tabs.len(), window.file().name.as_str()), (1, "r.igs"));
}

#[test]
fn the_theme_and_recent_files_are_remembered() {
    let mut window = Window::with_records(&[POINT]);
    window.menu(&["Window", "Theme", "Light"]);
    let mut window = window.restarted();
    assert_eq!(window.harness.ctx.theme(), Theme::Light);
    window.click("part.igs");
    assert!(window.shows("D1 Point"));
}

#[test]
fn damaged_settings_are_set_aside_and_reported() {
    let window = Window::with_records(&[POINT]);
    std::fs::write(window.path("home/settings.json"), "{\"lay").unwrap();
    let window = window.restarted();
    assert!(window.shows("The settings file is damaged") && window.shows("Bearing bracket"));
}

#[test]
fn long_work_shows_its_stage_and_can_be_cancelled() {
    let (mut window, (stopped, has_stopped)) = (Window::with_records(&[POINT]), mpsc::channel());
    window.harness.state_mut().run("Endless work".into(), move |progress| {
        progress.begin("counting", 2);
        progress.advance(1);
        while progress.check().is_ok() {
            std::thread::yield_now();
        }
        stopped.send(()).unwrap();
        Box::new(|app: &mut App| app.tabs.clear()) as Finish
    });
    window.wait_until(|window| window.shows("Counting"));
    window.harness.run_steps(3);
    window.click("Cancel");
    has_stopped.recv().unwrap();
    window.settle();
    assert_eq!(window.app().tabs.len(), 1);
}

#[test]
fn the_tree_works_while_meshing_which_can_be_cancelled_and_resumed() {
    let mut window = Window::with_records(&[POINT]);
    let app = window.harness.state_mut();
    app.tabs[0].file.model.stall(&app.ctx);
    window.harness.run_steps(2);
    window.control("D1 Point").click();
    window.wait_until(|window| window.selected() == [1]);
    window.click("Cancel meshing");
    assert!(window.shows("Meshing was cancelled"));
    window.click("Resume");
    assert!(window.file().model.get().is_some_and(|built| built.complete));
}

#[test]
fn an_idle_window_asks_for_no_frames() {
    let mut window = Window::with_sample("wing.igs");
    window.harness.remove_cursor();
    window.harness.run();
    let output = &window.harness.output().viewport_output[&eframe::egui::ViewportId::ROOT];
    assert_eq!(output.repaint_delay, std::time::Duration::MAX);
}

#[test]
fn the_page_of_shortcuts_lists_keys_and_mouse() {
    let mut window = Window::empty();
    window.press(Modifiers::NONE, Key::F1);
    assert!(window.shows("Isolate") && window.shows("Orbit"));
}

#[test]
fn without_a_gpu_the_view_says_what_to_install() {
    assert!(Window::with_records(&[POINT]).shows("mesa-vulkan-drivers"));
}
