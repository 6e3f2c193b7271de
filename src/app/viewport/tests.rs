//! Each tool, driven through the real window.

use std::f64::consts::PI;

use eframe::egui::{
    self, Key, Modifiers, MouseWheelSource, MouseWheelUnit, OutputCommand, PointerButton, Pos2,
};
use eframe::egui::{TouchPhase, Vec2, vec2};
use glam::dvec3;

use super::*;
use crate::app::action::Request;
use crate::app::tests::Window;
use crate::iges::testing::{document, id};
use crate::iges::{Document, Unit};
use crate::measure::testing::ring;
use crate::render::{Colouring, DisplayMode, StandardView};
use crate::scene::Shape;

/// On the ring's top face, and on the far wall of its hole as the first view shows it.
const TOP: DVec3 = dvec3(12.0, 0.0, 8.0);
const BORE: DVec3 = dvec3(-3.5355, 3.5355, 4.5);

fn opened(document: &Document) -> Window {
    let mut window = Window::new(true, [1180.0, 620.0]);
    open(&mut window, "part.igs", document);
    window
}

fn open(window: &mut Window, name: &str, document: &Document) {
    let path = window.path(name);
    std::fs::write(&path, document.to_bytes()).unwrap();
    window.harness.state_mut().open(&path);
    window.settle();
}

fn viewport(window: &mut Window) -> &mut Viewport {
    let app = window.harness.state_mut();
    app.tabs[app.active].stage.viewport()
}

fn camera(window: &mut Window) -> Camera {
    viewport(window).navigator.camera
}

fn place(window: &mut Window, point: DVec3) -> Pos2 {
    viewport(window).position_of(point).unwrap()
}

fn key(window: &mut Window, key: Key) {
    window.press(Modifiers::NONE, key);
}

fn hover(window: &mut Window, position: Pos2) {
    window.harness.hover_at(position);
    window.harness.run_steps(2);
}

fn drag(window: &mut Window, button: PointerButton, modifiers: Modifiers, from: Pos2, by: Vec2) {
    hover(window, from);
    let press = |pos, pressed| egui::Event::PointerButton { pos, button, pressed, modifiers };
    let moves = [0.5, 1.0].map(|share| egui::Event::PointerMoved(from + by * share));
    let held = [egui::Event::ModifiersChanged(modifiers), press(from, true)].into_iter().chain(moves);
    for event in held.chain([press(from + by, false), egui::Event::ModifiersChanged(Modifiers::NONE)]) {
        window.harness.event(event);
    }
    window.settle();
}

fn scroll(window: &mut Window, at: Pos2, delta: Vec2, source: MouseWheelSource) {
    hover(window, at);
    let (unit, phase, modifiers) = (MouseWheelUnit::Point, TouchPhase::Move, Modifiers::NONE);
    window.harness.event(egui::Event::MouseWheel { unit, delta, phase, source, modifiers });
    window.harness.run_steps(6);
    window.settle();
}

/// The colour that the viewport draws at a point of the model.
fn colour_at(window: &mut Window, point: DVec3) -> [u8; 4] {
    let viewport = viewport(window);
    let offset = viewport.position_of(point).unwrap() - viewport.lens().rect.min;
    let picture = viewport.picture(viewport.size(), true).unwrap();
    picture.pixels[offset.y as usize * picture.size[0] as usize + offset.x as usize]
}

#[test]
fn measure_reads_a_hole_a_wall_and_a_body_in_the_chosen_unit() {
    let mut window = opened(&ring());
    window.click("Measure (M)");
    window.click_at(BORE);
    assert!(
        window.shows("Cylinder")
            && window.shows("10.000 mm")
            && window.shows(&format!("{:.3} mm²", 80.0 * PI))
    );
    window.click_at(dvec3(14.142, -14.142, 4.0));
    assert!(window.shows("15.000 mm"));

    window.control("15.000 mm").click();
    window.harness.step();
    assert_eq!(window.harness.output().platform_output.commands, [OutputCommand::CopyText("15.000".into())]);

    window.click("Body");
    window.click_at(TOP);
    assert!(window.shows(&format!("{:.3} mm³", 3000.0 * PI)) && window.shows("40.000, 40.000, 8.000 mm"));
    window.menu(&["Unit", "cm"]);
    assert!(window.shows(&format!("{:.3} cm³", 3.0 * PI)));
    assert!(window.selected().is_empty());
    key(&mut window, Key::Escape);
    key(&mut window, Key::Escape);
    assert!(!viewport(&mut window).has_tool());
}

#[test]
fn measure_snaps_to_ends_and_to_the_centre_of_the_last_circle() {
    let mut window = opened(&document(&["100,0,0,0,5,0,5,0;", "116,-30,20,0;", "110,12,5,0,12,-9,0;"]));
    key(&mut window, Key::M);
    let rim = place(&mut window, dvec3(3.0, 4.0, 0.0));
    hover(&mut window, rim);
    window.click_at(dvec3(0.05, 0.05, 0.0));
    window.click_at(dvec3(12.0, -8.9, 0.0));
    assert!(window.shows("15.000 mm") && window.shows("12.000, 9.000, 0.000 mm"));
}

#[test]
fn a_section_is_capped_measured_dragged_and_exported() {
    let mut window = opened(&ring());
    window.click("Section (X)");
    assert!(window.shows("240.000 mm²") && window.shows("92.000 mm"));
    assert_eq!(colour_at(&mut window, dvec3(0.0, -19.0, 1.0))[3], 0);
    assert_eq!(colour_at(&mut window, dvec3(12.0, 0.0, 4.0))[3], 255);

    let handle = window.control("Section handle").rect().center();
    let by = place(&mut window, DVec3::Y * 12.0) - place(&mut window, DVec3::ZERO);
    drag(&mut window, PointerButton::Primary, Modifiers::NONE, handle, by);
    // At y = 12 the plane misses the hole, and cuts a chord of 32.
    assert!(window.shows("256.000 mm²"));

    window.click("Z");
    assert!(window.shows(&format!("{:.3} mm²", 375.0 * PI)));
    for name in ["cut.svg", "cut.dxf"] {
        window.click("Export outline…");
        window.choose_path(name);
    }
    assert!(std::fs::read_to_string(window.path("cut.svg")).unwrap().contains("<path"));
    let outline =
        crate::measure::testing::model(crate::files::open(window.path("cut.dxf")).unwrap().document);
    let radii: Vec<f64> = outline
        .scene
        .placed()
        .flat_map(|(_, item)| item.shape.points())
        .map(|point| point.length())
        .collect();
    assert!(radii.iter().all(|radius| (radius - 5.0).abs().min((radius - 20.0).abs()) < 1e-5));
    assert!(radii.iter().any(|&radius| radius < 6.0) && radii.iter().any(|&radius| radius > 19.0));
}

#[test]
fn a_section_can_be_laid_on_a_picked_face() {
    let mut window = opened(&ring());
    key(&mut window, Key::X);
    window.click("Face");
    window.click_at(dvec3(0.0, 12.0, 8.0));
    assert!(window.shows(&format!("{:.3} mm²", 375.0 * PI)));
    window.click("Add a plane");
    assert!(window.shows("240.000 mm²"));
    let viewport = viewport(&mut window);
    assert_eq!(viewport.frame(viewport.navigator.camera).clips.len(), 2);
}

#[test]
fn orbit_pan_and_zoom_keep_hold_of_the_point_under_the_pointer() {
    let mut window = opened(&ring());
    let (first, grabbed) = (camera(&mut window), place(&mut window, TOP));
    drag(&mut window, PointerButton::Primary, Modifiers::NONE, grabbed, vec2(60.0, 0.0));
    let turned = camera(&mut window);
    assert!(
        turned.orientation.angle_between(first.orientation) > 0.3
            && (turned.orientation * DVec3::X).z.abs() < 1e-9
    );
    assert!(place(&mut window, TOP).distance(grabbed) < 1.5);

    scroll(&mut window, grabbed, vec2(0.0, 120.0), MouseWheelSource::Wheel);
    assert!(
        camera(&mut window).height < turned.height * 0.7 && place(&mut window, TOP).distance(grabbed) < 3.0
    );

    let before = place(&mut window, TOP);
    drag(&mut window, PointerButton::Middle, Modifiers::NONE, grabbed, vec2(-40.0, 30.0));
    scroll(&mut window, grabbed, vec2(7.0, 0.0), MouseWheelSource::Trackpad);
    assert!(place(&mut window, TOP).distance(before + vec2(-33.0, 30.0)) < 0.1);
    assert!(window.selected().is_empty());
}

#[test]
fn a_mouse_preset_changes_what_the_buttons_do() {
    let mut window = opened(&ring());
    window.menu(&["View", "Mouse", "SolidWorks"]);
    let (first, grabbed) = (camera(&mut window), place(&mut window, TOP));
    drag(&mut window, PointerButton::Primary, Modifiers::NONE, grabbed, vec2(-20.0, 10.0));
    assert_eq!((camera(&mut window), window.selected()), (first, vec![1]));
    drag(&mut window, PointerButton::Middle, Modifiers::NONE, grabbed, vec2(60.0, 0.0));
    assert!(camera(&mut window).orientation.angle_between(first.orientation) > 0.3);
}

#[test]
fn the_cube_the_keys_and_the_up_axis_choose_standard_views() {
    let mut window = opened(&ring());
    let looks_from = |window: &mut Window, direction: DVec3| {
        camera(window).towards_eye().distance(direction.normalize()) < 1e-9
    };
    let centre = cube::centre(viewport(&mut window).lens().rect);
    window.click_place(centre - vec2(0.0, 22.0), PointerButton::Primary, Modifiers::NONE);
    assert!(looks_from(&mut window, DVec3::Z));
    window.click_place(centre + vec2(23.0, 0.0), PointerButton::Primary, Modifiers::NONE);
    assert!(looks_from(&mut window, dvec3(1.0, 0.0, 1.0)));
    key(&mut window, Key::Num1);
    assert!(looks_from(&mut window, DVec3::NEG_Y));
    window.menu(&["View", "Up axis", "Y up"]);
    key(&mut window, Key::Num5);
    assert!(looks_from(&mut window, DVec3::Y));
    assert_eq!(camera(&mut window).orientation, StandardView::Top.orientation(UpAxis::Y));
}

#[test]
fn hover_click_and_zoom_to_selection_find_the_face() {
    let mut window = opened(&ring());
    let (first, bore) = (camera(&mut window), place(&mut window, BORE));
    hover(&mut window, bore);
    assert_eq!(window.tab().stage.hovered.map(|picked| picked.entity), Some(id(5)));
    window.click_at(BORE);
    assert_eq!(window.selected(), [5]);
    window.press(Modifiers::SHIFT, Key::F);
    assert!(
        camera(&mut window).height < first.height * 0.6
            && camera(&mut window).target.distance(DVec3::Z * 4.0) < 0.2
    );
    key(&mut window, Key::F);
    assert!((camera(&mut window).height / first.height - 1.0).abs() < 1e-9);
}

#[test]
fn a_flat_file_opens_face_on_and_boxes_select_by_their_direction() {
    let mut window = opened(&document(&[
        "110,0,0,0,10,0,0;",
        "110,0,2,0,4,2,0;",
        "110,1,4,0,3,4,0;",
        "110,0,9,0,10,9,0;",
    ]));
    assert_eq!(camera(&mut window).towards_eye(), DVec3::Z);
    let [left, right] = [dvec3(0.5, 5.0, 0.0), dvec3(5.0, 1.0, 0.0)].map(|corner| place(&mut window, corner));
    drag(&mut window, PointerButton::Primary, Modifiers::SHIFT, left, right - left);
    assert_eq!(window.selected(), [5]);
    drag(&mut window, PointerButton::Primary, Modifiers::SHIFT, right, left - right);
    assert_eq!(window.selected(), [3, 5]);
}

#[test]
fn display_modes_and_colourings_change_the_picture() {
    let mut window = opened(&ring());
    let spot = dvec3(9.0, -6.0, 8.0);
    let plain = colour_at(&mut window, spot);
    window.menu(&["Display", "Colours", Colouring::Type.name()]);
    assert_ne!(colour_at(&mut window, spot), plain);
    assert_eq!(viewport(&mut window).canvas.as_ref().unwrap().renderer.categories(), [128]);
    for (mode, opacity) in
        [(DisplayMode::Xray, 40..=200), (DisplayMode::HiddenLine, 0..=0), (DisplayMode::Shaded, 255..=255)]
    {
        window.menu(&["Display", mode.name()]);
        assert!(opacity.contains(&colour_at(&mut window, spot)[3]), "{mode:?}");
    }
    let triangles = |window: &Window| window.file().model.get().unwrap().triangles;
    let normal = triangles(&window);
    window.menu(&["Display", "Mesh quality", "Coarse"]);
    assert!(triangles(&window) < normal);
}

#[test]
fn a_magnified_arc_stays_within_a_pixel_of_its_circle() {
    let mut window = opened(&document(&["100,0,0,0,100,0,100,0;"]));
    let rim = place(&mut window, dvec3(60.0, 80.0, 0.0));
    scroll(&mut window, rim, vec2(0.0, 1300.0), MouseWheelSource::Wheel);
    let viewport = viewport(&mut window);
    let own = viewport.world.own().unwrap();
    let sag = |scene: &crate::scene::Scene| {
        let Shape::Lines(lines) = &scene.parts[0].items[0].shape else { panic!("an arc is lines") };
        lines.points().windows(2).map(|ends| 100.0 - ends[0].midpoint(ends[1]).length()).fold(0.0, f64::max)
    };
    let pixel = viewport.lens().point_size();
    assert!(
        sag(&own.scene) > pixel && sag(viewport.smoothing.scene(own, viewport.world.revision)) < 0.5 * pixel
    );
}

#[test]
fn a_view_of_the_file_is_a_camera_that_clips() {
    // The view looks along +Y with Z up, and its right side is the plane x = 0.
    let mut doc = ring();
    for record in [
        "124,1,0,0,0,0,0,1,0,0,-1,0,0;",
        "status=00010100: 108,1,0,0,0,0,0,0,0,0;",
        "matrix=9: 410,7,1,0,0,11,0,0,0;",
    ] {
        crate::iges::testing::add(&mut doc, record);
    }
    let mut window = opened(&doc);
    window.menu(&["Views", "View 7 (D13)"]);
    assert!(camera(&mut window).towards_eye().distance(DVec3::NEG_Y) < 1e-12);
    assert_eq!([-1.0, 1.0].map(|x| colour_at(&mut window, dvec3(x, 0.0, 4.0))[3]), [255, 0]);
}

#[test]
fn an_overlaid_file_is_drawn_and_measured_in_its_own_unit() {
    let mut inches = document(&["110,0,1,0,1,1,0;"]);
    inches.set_global(crate::iges::Global::new(Unit::Inch));
    let mut window = opened(&inches);
    let other = window.tab().id;
    open(&mut window, "metric.igs", &document(&["110,0,0,0,25.4,0,0;", "110,0,0,0,0,-3,0;"]));
    window.harness.state_mut().perform(Request::ToggleOverlay(other));
    key(&mut window, Key::M);
    window.click_at(dvec3(18.0, 0.0, 0.0));
    window.click_at(dvec3(22.0, 25.4, 0.0));
    assert!(window.shows("0.000, 25.400, 0.000 mm"));
}

#[test]
fn the_control_net_lies_on_the_control_points() {
    let mut window = opened(&ring());
    window.click_at(BORE);
    let viewport = viewport(&mut window);
    let (lens, net) = (viewport.lens(), PlacedNet::new(&viewport.world.members[0], id(5)).unwrap());
    // The second point of the second row is a corner of the square round the hole's upper rim.
    assert_eq!(net.point_at(&lens, lens.position(dvec3(5.0, 5.0, 8.0)).unwrap()), Some(10));
}

#[test]
fn an_idle_viewport_draws_nothing() {
    let mut window = opened(&ring());
    key(&mut window, Key::X);
    let counters = |window: &mut Window| viewport(window).canvas.as_ref().unwrap().renderer.counters();
    let before = counters(&mut window);
    window.harness.run();
    window.harness.run_steps(3);
    assert_eq!(counters(&mut window), before);
    assert!(!window.harness.ctx.has_requested_repaint());
}
