//! What went wrong when the window was tried as a new user would try it.

use eframe::egui::{Key, Modifiers};
use glam::dvec3;

use super::Window;
use crate::iges::testing::id;

const POINT: &str = "116,1.,2.,3.;";
const BLOCK: &str = "150,10.,20.,30.;";

fn plate(z: f64) -> String {
    format!("128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,{z},8,0,{z},0,6,{z},8,6,{z},0,1,0,1;")
}

#[test]
fn the_status_says_solid_or_open_and_leads_to_each_gap() {
    assert!(Window::with_records(&[BLOCK]).shows("Solid"));
    let mut window = Window::with_records(&[&plate(0.0), &plate(5.0)]);
    assert!(!window.shows("No problems"));
    window.click("Open: 2 gaps");
    assert!(window.shows("Gap 1 of 2 spans 8 × 6 × 0 mm") && window.app().settings.view.look.open_edges);
    window.click("Open: 2 gaps");
    assert!(window.shows("Gap 2 of 2"));
}

#[test]
fn the_faults_of_a_file_whose_part_is_solid_are_notes() {
    let window = Window::with_records(&[BLOCK, "100,0.,0.,0.,2.,0.,0.,2.5;"]);
    assert!(window.shows("1 note") && !window.shows("1 error"));
}

#[test]
fn select_all_takes_only_the_rows_that_a_search_lists() {
    let mut window = Window::with_records(&[POINT, "110,0.,0.,0.,1.,0.,0.;", POINT]);
    window.click("Table");
    window.enter("Search", "point");
    window.press(Modifiers::COMMAND, Key::A);
    assert_eq!(window.selected(), [1, 5]);
}

#[test]
fn a_section_starts_in_the_middle_of_what_is_isolated() {
    let mut window = Window::drawing(&[BLOCK, "150,10.,20.,30.,500.,500.,500.;"]);
    window.click("D1 Block");
    window.press(Modifiers::NONE, Key::I);
    window.press(Modifiers::NONE, Key::X);
    assert!(window.shows("300.000 mm²"));
}

#[test]
fn a_selected_part_shows_its_size_and_a_hovered_face_its_part() {
    let mut window = Window::drawing(&[&format!("status=00010000: {BLOCK}"), "308,0,4HPost,1,1;", "408,3;"]);
    let app = window.harness.state_mut();
    let top = app.tabs[0].stage.viewport().position_of(dvec3(5.0, 10.0, 30.0)).unwrap();
    window.harness.hover_at(top);
    window.settle();
    assert!(window.shows("in  D5 Subfigure instance   Post"));
    window.go_to("D5");
    assert!(window.shows("10 × 20 × 30 mm"));
}

#[test]
fn swatches_have_the_colours_that_are_drawn() {
    let member = "status=00010000 colour=2 level=4: 110,0.,0.,0.,1.,0.,0.;";
    let window = Window::with_records(&[member, "colour=3 level=4: 102,1,1;"]);
    let swatches = &window.file().model.get().unwrap().swatches;
    let green = Some([0, 255, 0]);
    assert_eq!((swatches.of_entity(id(3), None), swatches.of_level(4)), (green, green));
}

#[test]
fn blanked_faces_are_explained_and_shown_on_request() {
    let mut window = Window::with_records(&[&format!("status=01000000: {BLOCK}")]);
    assert!(window.shows("every face is blanked"));
    window.click("Unblank all");
    assert!(window.file().model.get().unwrap().triangles == 12 && !window.shows("every face is blanked"));
}

#[test]
fn recovery_says_when_and_what_and_leaves_one_tab() {
    let mut window = Window::with_records(&[POINT]);
    window.click("D1 Point");
    window.enter("X", "5");
    let mut window = window.restarted();
    let path = window.path("part.igs");
    window.harness.state_mut().open(&path);
    assert!(window.shows("Edited just now. The last edit was: edit D1"));
    window.click("Recover");
    assert!(window.app().tabs.len() == 1 && window.file().history.is_modified());
    assert!(window.shows("Against the file: D1 changed."));
}

#[test]
fn a_name_with_a_dot_still_gets_its_extension() {
    let mut window = Window::with_records(&[POINT]);
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    window.choose_path("cover v1.2");
    assert_eq!(window.read("cover v1.2.igs").len(), 1);
}

#[test]
fn a_lost_device_closes_the_window_and_keeps_the_last_edit() {
    let mut window = Window::drawing(&[POINT]);
    let app = window.harness.state_mut();
    // No frame follows the edit, so no copy of it is made in the usual way.
    app.perform(crate::edit::Command::Set(crate::edit::Target::Param(id(1), 1), "7".into()).into());
    app.finish_foreground(std::time::Duration::MAX);
    let (device, watch) = (app.gpu.as_ref().unwrap().device.clone(), app.device_watch.clone());
    device.destroy();
    let _ = device.poll(wgpu::PollType::wait_indefinitely());
    window.harness.step();
    let commands = &window.harness.output().viewport_output[&eframe::egui::ViewportId::ROOT].commands;
    assert!(commands.contains(&eframe::egui::ViewportCommand::Close));
    let mut window = window.restarted();
    let loss = watch.take().unwrap();
    assert!(
        loss.account.contains("the edits to part.igs are kept") && loss.files == [window.path("part.igs")]
    );
    window.click("Recover");
    assert_eq!(window.file().document().params(id(1)).real(1), 7.0);
}
