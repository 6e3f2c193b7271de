//! Quoting a part in the window.

use eframe::egui::{Key, Modifiers, PointerButton};

use super::Window;
use crate::measure::testing::turned_line;

const RODS: [&str; 3] = ["154,2.,15.;", "154,2.,15.,50.,0.,0.,0.6,0.,0.8;", "150,1.,2.,4.,0.,30.,0.;"];

fn text_of(window: &Window, name: &str) -> String {
    std::fs::read_to_string(window.path(name)).unwrap()
}

#[test]
fn parts_are_listed_weighed_selected_hidden_and_saved_as_a_table() {
    let mut window = Window::with_records(&RODS);
    window.menu(&["Parts", "Material", "Steel"]);
    // 450π mm³ of steel each.
    assert!(window.shows("Part 1  11.1 g"));
    window.click("Part 1  11.1 g");
    assert!(window.selected() == [1, 3] && window.shows("Ø30 × 2 mm"));
    window.click("Hide Part 1 2");
    assert_eq!(window.file().hidden.iter().map(|id| id.pointer()).collect::<Vec<_>>(), [3]);
    window.click("Sort by Mass");
    assert!(window.control("Part 2  ").rect().top() < window.control("Part 1  11.1 g").rect().top());
    window.click("Save the list as CSV");
    window.choose_path("parts.csv");
    assert!(text_of(&window, "parts.csv").contains("\"Part 1\",2,30,30,2,30,2,"));
}

#[test]
fn one_body_is_exported_as_a_flat_outline() {
    let mut window = Window::with_records(&RODS);
    window.click("Parts");
    window.click_with("Part 1  ", PointerButton::Secondary, Modifiers::NONE);
    window.click("Export its flat outline…");
    window.wait_until(|window| window.shows("2 mm thick"));
    window.click("Export…");
    window.choose_path("disc.dxf");
    assert_eq!(text_of(&window, "disc.dxf").matches("CIRCLE").count(), 1);
}

#[test]
fn a_hole_lights_its_face_and_a_free_edge_is_zoomed_to() {
    let mut window = Window::new(true, [1280.0, 800.0]);
    let profiles = [[(5, 8), (20, 8)], [(5, 0), (5, 8)], [(20, 0), (20, 8)]].map(turned_line);
    window.write("cup.igs", &profiles.each_ref().map(String::as_str));
    window.open("cup.igs");
    window.menu(&["Parts", "1 × Ø10 through, 8 deep"]);
    assert_eq!(window.selected(), [3]);
    let across = |window: &mut Window| {
        let viewport = window.harness.state_mut().tabs[0].stage.viewport();
        let [a, b] = [0.0, 1.0].map(|z| viewport.position_of(glam::DVec3::Z * z).unwrap());
        a.distance(b)
    };
    let before = across(&mut window);
    window.click("D3 to D5  gap of 15");
    assert!(across(&mut window) > 1.5 * before);
}

#[test]
fn walls_and_changes_are_coloured_and_an_assembly_explodes() {
    let mut window = Window::new(true, [1280.0, 800.0]);
    window.write("old.igs", &["150,20.,10.,2.;", "150,5.,5.,5.,30.,0.,0.;"]);
    window.write("new.igs", &["150,20.,10.,2.5;", "150,5.,5.,5.,30.,0.,0.;"]);
    window.open("old.igs");
    window.open("new.igs");
    window.press(Modifiers::NONE, Key::A);
    window.click_at(glam::dvec3(10.0, 5.0, 2.5));
    assert!(window.shows("2.500 mm"));
    window.menu(&["Window", "Overlay with", "Overlay old.igs", "Changes"]);
    assert!(window.shows("0.500 mm"));
    window.click("Explode");
    assert!(window.shows("2 bodies"));
}
