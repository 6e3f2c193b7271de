//! The pictures of the manual, made by doing what it describes.

use std::path::Path;

use eframe::egui::{Key, Modifiers};
use glam::{DVec3, dvec3};

use super::Window;
use crate::render::Picture;

const SIZE: [f32; 2] = [1280.0, 720.0];
/// On the bracket: the front of its boss, the top of its base, and the wall of a mounting hole.
const BOSS: DVec3 = dvec3(0.0, 44.0, 84.5);
const BASE: DVec3 = dvec3(25.0, 20.0, 12.0);
const HOLE: DVec3 = dvec3(41.4645, 17.5355, 6.5);

fn opened(sample: &str, theme: &str) -> Window {
    let mut window = Window::new(true, SIZE);
    window.menu(&["Window", "Theme", theme]);
    window.open_sample(sample);
    window
}

fn shoot(window: &mut Window, name: &str) {
    window.harness.remove_cursor();
    window.settle();
    let image = window.harness.render().unwrap();
    let picture = Picture { size: image.dimensions().into(), pixels: image.as_chunks().0.to_vec() };
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/images");
    crate::files::save(folder.join(name).with_extension("png"), |out| picture.write_png(out)).unwrap();
}

#[test]
#[ignore = "writes docs/images"]
fn the_window_and_a_recoloured_face() {
    let mut window = opened("bracket.igs", "Dark");
    window.click_at(BOSS);
    shoot(&mut window, "window");

    window.click_at(BASE);
    window.menu(&["Colour", "Brick", "Colour"]);
    window.harness.state_mut().tabs[0].stage.unlit_until = f64::MAX;
    shoot(&mut window, "recolour");
}

#[test]
#[ignore = "writes docs/images"]
fn a_measured_hole() {
    let mut window = opened("bracket.igs", "Light");
    window.press(Modifiers::NONE, Key::F6);
    window.press(Modifiers::NONE, Key::F7);
    window.press(Modifiers::NONE, Key::M);
    window.click("Face");
    window.click_at(HOLE);
    assert!(window.shows("10.000"));
    shoot(&mut window, "measure");
}

#[test]
#[ignore = "writes docs/images"]
fn a_section() {
    let mut window = opened("bracket.igs", "Dark");
    window.press(Modifiers::NONE, Key::F6);
    window.press(Modifiers::NONE, Key::F7);
    window.press(Modifiers::NONE, Key::X);
    window.click("X");
    shoot(&mut window, "section");
}

#[test]
#[ignore = "writes docs/images"]
fn a_broken_face() {
    let mut window = opened("bracket.igs", "Light");
    window.go_to("D657");
    window.enter("End Z", "46");
    window.press(Modifiers::NONE, Key::Escape);
    window.press(Modifiers::NONE, Key::F8);
    window.click("D655: ");
    shoot(&mut window, "problems");
}

#[test]
#[ignore = "writes docs/images"]
fn a_drawing_on_its_way_to_pdf() {
    let mut window = opened("drawing.igs", "Light");
    window.press(Modifiers::NONE, Key::F7);
    shoot(&mut window, "drawing");
    window.press(Modifiers::COMMAND, Key::E);
    window.click("PDF");
    window.wait_until(|window| !window.shows("Preparing…"));
    shoot(&mut window, "pdf");
}

#[test]
#[ignore = "writes docs/images"]
fn a_control_net() {
    let mut window = opened("wing.igs", "Dark");
    window.go_to("upper skin nurbs");
    window.harness.state_mut().tabs[0].inspector.show_point(3);
    window.harness.run_steps(8);
    shoot(&mut window, "nurbs");
}

#[test]
#[ignore = "writes docs/images"]
fn a_quote() {
    let mut window = opened("bracket.igs", "Light");
    window.press(Modifiers::NONE, Key::F7);
    window.menu(&["Parts", "Material", "Aluminium", "4 × Ø10"]);
    shoot(&mut window, "parts");
    window.press(Modifiers::NONE, Key::Escape);
    window.press(Modifiers::NONE, Key::A);
    window.enter("Thinner than", "5");
    shoot(&mut window, "walls");
}
