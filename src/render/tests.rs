//! Pictures and picks checked against geometry, and the costs that must not grow with the model.

use std::sync::{Arc, LazyLock};

use glam::{DAffine3, DVec2, DVec3, dvec2, dvec3};

use super::*;
use crate::iges::testing::{add, document, id};
use crate::iges::{Document, EntityId};
use crate::progress::Progress;
use crate::scene::{self, Instance, Item, Scene, Shape};

static GPU: LazyLock<Gpu> = LazyLock::new(|| Gpu::headless().unwrap());

/// A red square, 10 wide, at the origin (D1), and a green one at z = 5 over its upper right quarter (D3).
fn squares() -> Document {
    let mut doc = document(&[]);
    for (colour, a, b, z) in [(2, 0, 10, 0), (3, 5, 10, 5)] {
        let points = format!("{a},{a},{z},{b},{a},{z},{a},{b},{z},{b},{b},{z}");
        add(
            &mut doc,
            &format!("colour={colour}: 128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,{points},0,1,0,1;"),
        );
    }
    doc
}

fn scene_of(doc: &Document) -> Arc<Scene> {
    Arc::new(scene::build(doc, &scene::Options::default(), &Progress::default()).unwrap())
}

fn showing(scene: &Arc<Scene>, look: Look) -> Renderer {
    let mut renderer = Renderer::new(GPU.clone());
    renderer.show(&[Layer::new(scene, &Marks::default())], &look).unwrap();
    renderer
}

/// Looks down on `target` with five pixels to the unit.
fn from_above(target: DVec3) -> Frame {
    let camera = Camera { target, height: 20.0, orientation: glam::DQuat::IDENTITY, ..Camera::default() };
    Frame { transparent: true, ..Frame::new(camera, [100, 100]) }
}

fn top() -> Frame {
    from_above(dvec3(5.0, 5.0, 0.0))
}

/// Where `top` shows a point.
fn place(x: f64, y: f64) -> DVec2 {
    dvec2(25.0 + 5.0 * x, 75.0 - 5.0 * y)
}

fn pixel(picture: &Picture, at: DVec2) -> [u8; 4] {
    picture.pixels[at.y as usize * picture.size[0] as usize + at.x as usize]
}

fn covered(picture: &Picture) -> usize {
    picture.pixels.iter().filter(|pixel| pixel[3] > 127).count()
}

fn set(entities: &[EntityId]) -> Arc<rustc_hash::FxHashSet<EntityId>> {
    Arc::new(entities.iter().copied().collect())
}

fn shaded() -> Look {
    Look { mode: DisplayMode::Shaded, ..Look::default() }
}

/// `count` copies of the first square, each with a mesh of its own.
fn many_faces(count: usize) -> Arc<Scene> {
    let mut scene = Scene::clone(&scene_of(&squares()));
    let first = scene.parts[0].items[0].clone();
    let Shape::Mesh(mesh) = &first.shape else { panic!("a surface is a mesh") };
    let copy = |index| {
        let entity = EntityId::from_index(index);
        Item { entity, owner: entity, shape: Shape::Mesh(Arc::new((**mesh).clone())), ..first.clone() }
    };
    scene.parts[0].items = (0..count).map(copy).collect();
    Arc::new(scene)
}

#[test]
fn faces_cover_their_area_in_their_colours_and_the_nearer_wins() {
    let picture = showing(&scene_of(&squares()), shaded()).picture(&top()).unwrap();
    assert_eq!(covered(&picture), 50 * 50);
    let ([red, green, ..], over) = (pixel(&picture, place(2.0, 2.0)), pixel(&picture, place(8.0, 8.0)));
    assert!(red > 150 && green < 80 && over[1] > 150 && over[0] < 100, "{red} {green} {over:?}");
}

#[test]
fn the_back_of_a_face_is_lit_like_its_front_unless_tinted() {
    let scene = scene_of(&squares());
    let mut below = top();
    below.camera.orientation = StandardView::Bottom.orientation(UpAxis::Z);
    let colour = |look, frame: &Frame| pixel(&showing(&scene, look).picture(frame).unwrap(), place(2.0, 3.0));
    let tinted = Look { back_faces: true, ..shaded() };
    assert_eq!(colour(shaded(), &top()), colour(shaded(), &below));
    assert_ne!(colour(tinted, &top()), colour(tinted, &below));
}

#[test]
fn edges_are_dark_and_open_ones_red_on_request() {
    let scene = scene_of(&squares());
    // Half a pixel over, so that the edge at x = 5 runs down the middle of a column.
    let frame = from_above(dvec3(4.9, 5.0, 0.0));
    let edge = |look| pixel(&showing(&scene, look).picture(&frame).unwrap(), place(5.0, 8.0));
    assert!(edge(Look::default())[..3].iter().all(|&channel| channel < 50));
    let [red, green, ..] = edge(Look { open_edges: true, ..Look::default() });
    assert!(red > 230 && green < 40);
}

#[test]
fn a_pick_gives_the_nearest_shown_item_and_the_point_on_it() {
    let scene = scene_of(&squares());
    let mut renderer = showing(&scene, Look::default());
    let entity = |hit: Hit| scene.parts[0].items[hit.item].entity;
    let hit = renderer.pick(&top(), place(8.0, 7.0), false).unwrap().unwrap();
    assert_eq!((entity(hit), hit.kind), (id(3), HitKind::Face));
    assert!(hit.point.distance(dvec3(8.0, 7.0, 5.0)) < 0.2);
    assert_eq!(renderer.pick(&top(), place(0.6, 3.0), true).unwrap().unwrap().kind, HitKind::Edge);
    assert_eq!(renderer.pick(&top(), place(-3.0, 3.0), true).unwrap(), None);

    let marks = Marks { hidden: set(&[id(3)]), ..Marks::default() };
    renderer.show(&[Layer::new(&scene, &marks)], &Look::default()).unwrap();
    assert_eq!(renderer.pick(&top(), place(8.0, 7.0), false).unwrap().map(entity), Some(id(1)));
}

#[test]
fn a_selected_or_hovered_face_shows_its_edges_through_another() {
    let scene = scene_of(&squares());
    // The lower square's right edge, where the upper one hides it from an eye that leans over.
    let mut frame = top();
    frame.camera.orientation = glam::DQuat::from_rotation_y(-0.4);
    let screen = frame.camera.project(dvec3(10.0, 8.0, 0.0)).unwrap();
    let item = scene.parts[0].items.iter().position(|item| item.entity == id(1)).unwrap();
    let colour = |marks: Marks, hover| {
        let mut renderer = Renderer::new(GPU.clone());
        renderer.show(&[Layer::new(&scene, &marks)], &shaded()).unwrap();
        pixel(
            &renderer.picture(&Frame { hover, ..frame.clone() }).unwrap(),
            dvec2(screen.x, -screen.y) * 100.0 + 50.0,
        )
    };
    let plain = colour(Marks::default(), None);
    assert!(plain[1] > 150 && plain[0] < 100);
    assert!(colour(Marks { selected: set(&[id(1)]), ..Marks::default() }, None)[0] > plain[0] + 20);
    assert!(
        colour(Marks::default(), Some(Hover { layer: 0, instance: 0, items: item..=item }))[2]
            > plain[2] + 20
    );
}

fn corner_on(height: f64) -> Frame {
    Frame {
        transparent: true,
        ..Frame::new(Camera { target: DVec3::splat(5.0), height, ..Camera::default() }, [100, 100])
    }
}

fn seen_at(picture: &Picture, frame: &Frame, point: DVec3) -> [u8; 4] {
    pixel(picture, frame.camera.project(point).unwrap() * dvec2(100.0, -100.0) + 50.0)
}

#[test]
fn the_three_sides_of_a_black_block_can_be_told_apart() {
    let frame = corner_on(20.0);
    let picture =
        showing(&scene_of(&document(&["colour=1: 150,10.,10.,10.;"])), shaded()).picture(&frame).unwrap();
    let mut greys = [dvec3(5.0, 5.0, 10.0), dvec3(5.0, 0.0, 5.0), dvec3(10.0, 5.0, 5.0)]
        .map(|side| seen_at(&picture, &frame, side)[1]);
    greys.sort_unstable();
    assert!(
        greys[1] - greys[0] >= 5 && greys[2] - greys[1] >= 5 && greys[2] - greys[0] >= 30 && greys[2] < 128,
        "{greys:?}"
    );
}

#[test]
fn narrow_faces_are_not_swamped_by_their_edges() {
    let strip = |n| {
        let [a, b] = [n, n + 1].map(|n| f64::from(n) / 10.0);
        format!(
            "colour=2: 128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,{a},0,0,{b},0,0,{a},10,0,{b},10,0,0,1,0,1;"
        )
    };
    let strips: Vec<String> = (0..100).map(strip).collect();
    let scene = scene_of(&document(&strips.iter().map(String::as_str).collect::<Vec<_>>()));
    let red = |look| f64::from(pixel(&showing(&scene, look).picture(&top()).unwrap(), place(5.0, 5.0))[0]);
    assert!(red(Look::default()) > 0.8 * red(shaded()));
}

#[test]
fn a_selected_block_keeps_its_colour_and_hides_its_far_edges() {
    let (scene, frame) = (scene_of(&document(&["colour=4: 150,10.,10.,10.;"])), corner_on(20.0));
    let (mut renderer, marks) =
        (Renderer::new(GPU.clone()), Marks { selected: set(&[id(1)]), ..Marks::default() });
    renderer.show(&[Layer::new(&scene, &marks)], &Look::default()).unwrap();
    let picture = renderer.picture(&frame).unwrap();
    // The far upright edge lies behind the middle of the top.
    let [behind, beside] =
        [dvec3(0.0, 10.0, 5.0), dvec3(3.0, 3.0, 10.0)].map(|point| seen_at(&picture, &frame, point));
    assert!(behind == beside && beside[2] > 2 * beside[0], "{behind:?} {beside:?}");
}

#[test]
fn a_clipping_plane_removes_its_side() {
    let frame = Frame { clips: vec![Clip { normal: DVec3::X, offset: 4.0 }], ..top() };
    assert_eq!(covered(&showing(&scene_of(&squares()), shaded()).picture(&frame).unwrap()), 20 * 50);
}

#[test]
fn tiles_pages_and_distance_from_the_origin_do_not_change_the_picture() {
    let scene = scene_of(&squares());
    let whole = showing(&scene, Look::default()).picture(&top()).unwrap();
    let assert_alike = |other: Picture| {
        let channels = whole.pixels.as_flattened().iter().zip(other.pixels.as_flattened());
        assert!(channels.map(|(a, b)| a.abs_diff(*b)).max() < Some(4));
    };
    assert_alike(showing(&scene, Look::default()).picture_in_tiles(&top(), 37).unwrap());

    let mut paged = Renderer::new(GPU.clone());
    paged.page_bytes = 128;
    paged.show(&[Layer::new(&scene, &Marks::default())], &Look::default()).unwrap();
    assert!(paged.layers[0].buffer_sizes().iter().all(|&size| size <= 128));
    assert_alike(paged.picture(&top()).unwrap());

    let (mut far, shift) = (Scene::clone(&scene), DVec3::splat(1e9));
    far.instances[0].world_from_part = DAffine3::from_translation(shift);
    far.bounds = far.bounds.transformed(&far.instances[0].world_from_part);
    let frame = from_above(top().camera.target + shift);
    assert_alike(showing(&Arc::new(far), Look::default()).picture(&frame).unwrap());
}

#[test]
fn draw_calls_do_not_grow_with_the_number_of_faces() {
    let calls = |faces| {
        let mut renderer = showing(&many_faces(faces), Look::default());
        renderer.picture(&from_above(DVec3::splat(100.0))).unwrap();
        renderer.counters().draw_calls
    };
    assert_eq!(calls(5000), calls(2));
}

#[test]
fn selecting_hiding_and_recolouring_upload_no_geometry() {
    let scene = many_faces(1000);
    let mut renderer = showing(&scene, Look::default());
    let before = renderer.counters();
    let mut recoloured = Scene::clone(&scene);
    recoloured.parts[0].items[7].style.colour = Some([0, 0, 255]);
    let selected = Marks { selected: set(&[id(15)]), ..Marks::default() };
    let hidden = Marks { hidden: set(&[id(15)]), ..Marks::default() };
    for (scene, marks) in [(&scene, &selected), (&scene, &hidden), (&Arc::new(recoloured), &Marks::default())]
    {
        assert!(renderer.show(&[Layer::new(scene, marks)], &Look::default()).unwrap());
        assert!(!renderer.show(&[Layer::new(scene, marks)], &Look::default()).unwrap());
    }
    assert_eq!(renderer.counters().geometry_bytes, before.geometry_bytes);
    assert_eq!(renderer.counters().state_bytes - before.state_bytes, 3 * size_of::<states::State>());
}

#[test]
fn an_edit_uploads_the_changed_face_alone() {
    let mut scene = many_faces(1000);
    let mut renderer = showing(&scene, shaded());
    let all = renderer.counters().geometry_bytes;
    let other = scene_of(&squares()).parts[0].items[1].clone();
    Arc::make_mut(&mut scene).parts[0].items[500] = other;
    renderer.show(&[Layer::new(&scene, &Marks::default())], &shaded()).unwrap();
    assert!(renderer.counters().geometry_bytes - all < all / 500);
    assert!(pixel(&renderer.picture(&top()).unwrap(), place(8.0, 8.0))[1] > 150);
}

#[test]
fn ten_thousand_instances_hold_one_copy_of_their_mesh() {
    let single = scene_of(&squares());
    let mut array = Scene::clone(&single);
    array.parts.insert(0, scene::Part::default());
    array.instances.extend((0..10_000).map(|index| Instance {
        part: 1,
        parent: Some(0),
        world_from_part: DAffine3::from_translation(
            dvec3((index % 100).into(), (index / 100).into(), 0.0) * 20.0,
        ),
        ..Instance::top_level()
    }));
    let [mut one, mut many] = [single, Arc::new(array)].map(|scene| showing(&scene, Look::default()));
    let frame = from_above(dvec3(5.0 + 20.0 * 34.0, 5.0 + 20.0 * 12.0, 0.0));
    for renderer in [&mut one, &mut many] {
        renderer.picture(&frame).unwrap();
    }
    assert_eq!(one.counters(), many.counters());
    assert_eq!(many.pick(&frame, place(2.0, 2.0), false).unwrap().unwrap().instance, 1 + 1234);
}

#[test]
fn what_has_left_the_scene_is_not_counted() {
    let mut doc = squares();
    let point = add(&mut doc, "116,1.,1.,1.;");
    let mut builder = scene::Builder::new(scene::Options::default());
    let mut renderer = Renderer::new(GPU.clone());
    let mut counts = |doc: &Document| {
        let scene = Arc::new(builder.build(doc, &Progress::default()).unwrap());
        renderer.show(&[Layer::new(&scene, &Marks::default())], &shaded()).unwrap();
        (renderer.contents.triangles, renderer.contents.points)
    };
    assert_eq!(counts(&doc), (4, 1));
    doc.remove(point);
    assert_eq!(counts(&doc), (4, 0));
    doc.remove(id(3));
    assert_eq!(counts(&doc), (2, 0));
}

#[test]
fn a_dashed_line_inks_its_share_of_its_length() {
    let ink = |font| {
        let scene = scene_of(&document(&[&format!("font={font}: 110,-1000,5,0,1000,5,0;")]));
        let frame = Frame { size: [1000, 20], ..top() };
        let picture = showing(&scene, Look::default()).picture(&frame).unwrap();
        picture.pixels.iter().map(|pixel| f64::from(pixel[3])).sum::<f64>()
    };
    // Dashes are twice as long as their gaps, and have soft ends.
    assert!((0.64..0.76).contains(&(ink(2) / ink(1))), "{}", ink(2) / ink(1));
}

#[test]
fn a_picture_too_large_for_memory_is_refused() {
    let frame = Frame { size: [100_000, 100_000], ..top() };
    let outcome = showing(&scene_of(&squares()), shaded()).picture(&frame);
    assert!(matches!(outcome, Err(Error::PictureSize { .. })));
}

#[test]
fn what_lies_behind_a_transparent_face_shows_through_it() {
    let mut writer = crate::shapes::write::Writer::new(squares());
    let colour = writer.translucent([0, 255, 0], 50);
    writer.doc.set_entry(id(3), crate::iges::DirectoryEntry { colour, ..*writer.doc.entry(id(3)) });
    let [solid, clear] = [squares(), writer.doc].map(|doc| {
        pixel(&showing(&scene_of(&doc), Look::default()).picture(&top()).unwrap(), place(7.0, 8.0))
    });
    assert!(clear[0] > solid[0] + 60 && clear[1] > 60 && clear[1] < solid[1], "{solid:?}, {clear:?}");
}

#[test]
fn a_face_that_is_marked_see_through_shows_itself_and_what_is_behind() {
    let (scene, mut renderer) = (scene_of(&squares()), Renderer::new(GPU.clone()));
    let [solid, clear] =
        [Marks::default(), Marks { see_through: set(&[id(3)]), ..Marks::default() }].map(|marks| {
            renderer.show(&[Layer::new(&scene, &marks)], &Look::default()).unwrap();
            pixel(&renderer.picture(&top()).unwrap(), place(7.0, 8.0))
        });
    assert!(clear[0] > solid[0] + 60 && clear[1] > 60 && clear[1] < solid[1], "{solid:?}, {clear:?}");
}
