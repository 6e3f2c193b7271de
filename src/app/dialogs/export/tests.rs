//! The export dialog, driven as a user drives it.

use eframe::egui::{Key, Modifiers};

use crate::app::tests::Window;

/// Two instances of a block of 1 × 2 × 3, and a line.
const BLOCKS: [&str; 5] =
    ["150,1.,2.,3.;", "308,0,3Hbox,1,1;", "408,3,0.,0.,0.;", "408,3,10.,0.,0.;", "110,0.,0.,0.,0.,9.,0.;"];

fn wait_for(window: &mut Window, text: &str) {
    window.wait_until(|window| window.shows(text));
    window.settle();
}

fn save_as(window: &mut Window, name: &str) {
    window.wait_until(|window| !window.shows("Preparing…"));
    window.click("Export…");
    window.choose_path(name);
}

#[test]
fn the_dialog_counts_triangles_names_losses_and_writes_the_selection() {
    let mut window = Window::with_records(&BLOCKS);
    window.go_to("D7");
    window.press(Modifiers::COMMAND, Key::E);
    wait_for(&mut window, "left out: 1 curve");
    assert!(window.shows("24 triangles"));
    window.menu(&["The selection", "Units", "Centimetres"]);
    wait_for(&mut window, "12 triangles");
    save_as(&mut window, "one.stl");

    let stl = std::fs::read(window.path("one.stl")).unwrap();
    let xs: Vec<f32> =
        stl[84..].chunks(50).map(|record| f32::from_le_bytes(record.as_chunks().0[3])).collect();
    assert!(xs.len() == 12 && xs.iter().all(|x| (1.0..=1.1).contains(x)), "{xs:?}");
}

#[test]
fn a_wrong_number_or_name_is_refused_and_the_open_file_is_safe() {
    let mut window = Window::with_records(&BLOCKS);
    window.press(Modifiers::COMMAND, Key::E);
    window.type_into("Tolerance", "-1");
    assert!(window.shows("must be a number above 0"));
    window.type_into("Tolerance", "0.1");
    window.menu(&["IGES", "Entities", "NASA-IGES-NURBS-Only"]);
    wait_for(&mut window, "Converted 1 × 110 Line");
    save_as(&mut window, "part.stl");
    assert!(window.shows("must end in .igs"));
    save_as(&mut window, "part.igs");
    window.click("Replace");
    assert!(window.shows("never overwrites"));
    save_as(&mut window, "cfd");
    assert_eq!(window.read("part.igs").len(), BLOCKS.len());
    assert_eq!(crate::nasa::conformance(&window.read("cfd.igs")), Some(crate::nasa::Profile::NurbsOnly));
}

#[test]
fn the_view_becomes_a_picture_of_the_size_asked_for() {
    let mut window = Window::with_sample("wing.igs");
    window.press(Modifiers::COMMAND, Key::E);
    window.menu(&["PNG", "Transparent background"]);
    window.type_into("Width", "300");
    window.type_into("Height", "200");
    save_as(&mut window, "view.png");

    let file = std::io::Cursor::new(std::fs::read(window.path("view.png")).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let mut pixels = vec![0; 300 * 200 * 4];
    let info = reader.next_frame(&mut pixels).unwrap();
    assert_eq!((info.width, info.height, pixels[3]), (300, 200, 0));
    assert!(pixels.chunks(4).any(|pixel| pixel[3] == 255));
}

#[test]
fn the_dialog_remembers_its_choices_and_its_lists_open_again() {
    let mut window = Window::with_records(&BLOCKS);
    window.press(Modifiers::COMMAND, Key::E);
    window.menu(&["PDF", "Paper", "A3", "Cancel"]);
    window.press(Modifiers::COMMAND, Key::E);
    wait_for(&mut window, "to fit A3");
    window.tap("Paper");
    window.tap("A1");
    wait_for(&mut window, "to fit A1");
    assert!(window.shows("Preview of the page"));
}

#[test]
fn one_part_goes_by_its_own_name_and_keeps_its_size() {
    let mut window = Window::with_records(&["label=FLANGE: 154,10.,65.;", "150,1.,1.,1.,300.,0.,0.;"]);
    window.go_to("D1");
    window.press(Modifiers::COMMAND, Key::E);
    window.click("The selection");
    window.wait_until(|window| !window.shows("Preparing…"));
    window.click("Export…");
    assert_eq!(window.control("Path").value().unwrap(), "FLANGE.stl");
    window.choose_path("flange.stl");
    for record in std::fs::read(window.path("flange.stl")).unwrap()[84..].chunks(50) {
        let [nx, ny, nz, x, y] = [0, 1, 2, 3, 4].map(|at| f32::from_le_bytes(record.as_chunks().0[at]));
        // The distance across the flats of a diameter of 130.
        assert!(nz.abs() > 0.5 || 2.0 * (nx * x + ny * y) > 129.92);
    }
}

#[test]
fn step_and_solids_are_reported_before_they_are_written() {
    let mut window = Window::with_records(&BLOCKS);
    window.press(Modifiers::COMMAND, Key::E);
    window.menu(&["IGES", "Entities", "Faces healed into solids"]);
    wait_for(&mut window, "1 solid");
    window.menu(&["STEP", "Schema", "AP242"]);
    wait_for(&mut window, "1 solid, 1 curve");
    save_as(&mut window, "blocks.step");
    let step = std::fs::read_to_string(window.path("blocks.step")).unwrap();
    assert!(step.contains("FILE_SCHEMA(('AP242") && step.matches("ADVANCED_FACE").count() == 6);
}
