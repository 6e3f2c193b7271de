//! Nothing is lost, and nothing is overwritten unasked.

use eframe::egui::{Key, Modifiers, ViewportCommand, ViewportEvent, ViewportId};

use super::Window;
use crate::iges::Unit;
use crate::iges::testing::id;

const POINT: &str = "116,1.,2.,3.;";

/// With X changed to 5 and not saved.
fn edited() -> Window {
    let mut window = Window::with_records(&[POINT]);
    window.click("D1 Point");
    window.enter("X", "5");
    window
}

fn x_on_disk(window: &Window, name: &str) -> f64 {
    window.read(name).params(id(1)).real(1)
}

fn x_in_window(window: &Window) -> f64 {
    window.file().document().params(id(1)).real(1)
}

#[test]
fn closing_a_file_asks_first() {
    for (answer, tabs, x) in [("Cancel", 1, 1.0), ("Discard changes", 0, 1.0), ("Save", 0, 5.0)] {
        let mut window = edited();
        window.press(Modifiers::COMMAND, Key::W);
        assert!(window.shows("Save the changes to part.igs?"));
        window.click(answer);
        assert_eq!((window.app().tabs.len(), x_on_disk(&window, "part.igs")), (tabs, x), "{answer}");
    }
}

#[test]
fn what_is_being_typed_goes_into_its_own_file() {
    let mut window = Window::with_records(&[POINT]);
    window.write("other.igs", &[POINT]);
    window.open("other.igs");
    window.click("D1 Point");
    window.type_into("X", "5");
    window.click("part.igs");
    assert_eq!(x_in_window(&window), 1.0);
    window.click("other.igs (modified)");
    window.type_into("X", "6");
    window.click("Save (Ctrl+S)");
    assert_eq!(x_on_disk(&window, "other.igs"), 6.0);
}

#[test]
fn closing_the_window_asks_first() {
    let mut window = edited();
    window
        .harness
        .input_mut()
        .viewports
        .entry(ViewportId::ROOT)
        .or_default()
        .events
        .push(ViewportEvent::Close);
    window.harness.step();
    let commands = &window.harness.output().viewport_output[&ViewportId::ROOT].commands;
    assert!(commands.contains(&ViewportCommand::CancelClose));
    window.settle();
    assert!(window.shows("Save the changes to part.igs?"));
}

#[test]
fn edits_survive_a_crash_until_they_are_saved() {
    let mut window = edited().restarted();
    window.click("Recover");
    assert_eq!((x_in_window(&window), x_on_disk(&window, "part.igs")), (5.0, 1.0));
    window.press(Modifiers::COMMAND, Key::S);
    assert_eq!(x_on_disk(&window, "part.igs"), 5.0);
    assert!(!window.restarted().shows("Unsaved edits were found"));
}

#[test]
fn a_failed_save_keeps_the_old_file_and_the_edits() {
    let mut window = edited();
    let mut permissions = std::fs::metadata(window.path("part.igs")).unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(window.path("part.igs"), permissions).unwrap();
    window.press(Modifiers::COMMAND, Key::S);
    assert!(window.shows("read-only") && window.file().history.is_modified());
    window.click("Save elsewhere…");
    window.choose_path("other.igs");
    assert_eq!([x_on_disk(&window, "part.igs"), x_on_disk(&window, "other.igs")], [1.0, 5.0]);
}

#[test]
fn an_unedited_file_follows_the_disk() {
    let mut window = Window::with_records(&[POINT]);
    window.write("part.igs", &["116,8.,2.,3.;", POINT]);
    window.wait_until(|window| x_in_window(window) == 8.0);
    window.settle();
    assert!(window.shows("D3 Point"));
}

#[test]
fn another_program_s_change_is_not_overwritten_unasked() {
    let mut window = edited();
    window.write("part.igs", &["116,8.,2.,3.;", POINT]);
    window.wait_until(|window| window.shows("changed by another program"));
    window.press(Modifiers::COMMAND, Key::S);
    assert_eq!((x_in_window(&window), x_on_disk(&window, "part.igs")), (5.0, 8.0));
    window.click("Overwrite");
    assert_eq!(x_on_disk(&window, "part.igs"), 5.0);
}

#[test]
fn a_dxf_shows_its_source_takes_a_unit_and_is_never_replaced() {
    let dxf =
        "0\nSECTION\n2\nENTITIES\n0\nLINE\n5\n2F\n8\nWALLS\n10\n0\n20\n0\n11\n3\n21\n4\n0\nENDSEC\n0\nEOF\n";
    let mut window = Window::empty();
    std::fs::write(window.path("plan.dxf"), dxf).unwrap();
    window.open("plan.dxf");
    window.menu(&["Choose the units…", "New unit", "feet", "Change"]);
    window.go_to("type:110");
    assert!(window.shows("Group 8: WALLS") && window.shows("Group 5: 2F"));

    window.press(Modifiers::COMMAND, Key::S);
    assert!(window.shows("Export as DXF…"));
    window.menu(&["Save as IGES…", "Save"]);
    let saved = window.read("plan.igs");
    let line = saved.ids().find(|&id| saved.entry(id).kind == 110).unwrap();
    assert_eq!((saved.global().unit(), saved.params(line).real(4)), (Unit::Foot, 3.0));
    assert_eq!(std::fs::read_to_string(window.path("plan.dxf")).unwrap(), dxf);
}

#[test]
fn a_step_file_shows_its_records_and_is_never_replaced() {
    let mut window = Window::with_sample("sight-glass.step");
    let text = std::fs::read_to_string(window.path("sight-glass.step")).unwrap();
    let record = text.lines().find(|line| line.contains("= ADVANCED_FACE(")).unwrap();
    let (name, bound) = (record.split(' ').next().unwrap(), record.split(['(', ',', ')']).nth(3).unwrap());
    window.go_to(name);

    assert!(window.shows(&format!("{name}=ADVANCED_FACE(")));
    window.click(&format!("bounds: {bound} FACE_BOUND"));
    assert!(window.shows(&format!("{bound}=FACE_BOUND(")));
    window.click(&format!("Back to {name}"));
    assert!(window.shows(&format!("{name}=ADVANCED_FACE(")));

    window.press(Modifiers::COMMAND, Key::S);
    assert!(window.shows("Export as STEP…"));
    window.menu(&["Save as IGES…", "Save"]);
    assert_eq!(window.read("sight-glass.igs").ids_of_kind(crate::iges::kind::MANIFOLD_SOLID).count(), 4);
    assert_eq!(std::fs::read_to_string(window.path("sight-glass.step")).unwrap(), text);
}
