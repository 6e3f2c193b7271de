use super::*;
use crate::iges::testing::id;
use crate::iges::{DirectoryEntry, Param};
use crate::scene::{Builder, mass_properties};

/// The entities whose meshes `new` does not share with `old`.
fn remeshed(old: &Scene, new: &Scene) -> Vec<i64> {
    let is_shared = |mesh: &Mesh| {
        old.placed().filter_map(|(_, item)| mesh_of(item)).any(|other| std::ptr::eq(mesh, other))
    };
    new.placed()
        .filter(|(_, item)| mesh_of(item).is_some_and(|mesh| !is_shared(mesh)))
        .map(|(_, item)| item.entity.pointer())
        .collect()
}

fn rebuild(builder: &mut Builder, model: &TestFile) -> Scene {
    builder.build(&model.0, &Progress::default()).unwrap()
}

#[test]
fn recolouring_remeshes_nothing() {
    let (mut model, mut builder) = (TestFile::new(), Builder::new(options()));
    let face = id(model.cube([0.0; 3], 1.0)[2]);
    let before = rebuild(&mut builder, &model);
    model.0.set_entry(face, DirectoryEntry { colour: 2, ..*model.0.entry(face) });
    let after = rebuild(&mut builder, &model);
    assert_eq!(remeshed(&before, &after), [0; 0]);
    assert_eq!(after.parts[0].items[2].style.colour, Some([255, 0, 0]));
}

#[test]
fn a_change_reaches_the_faces_that_use_it_and_no_others() {
    let (mut model, mut builder) = (TestFile::new(), Builder::new(options()));
    model.cube([9.0; 3], 1.0);
    let tube = model.cylinder(1.0, 1.0);
    let before = rebuild(&mut builder, &model);
    model.0.set_param(id(tube - 2), 6, Param::Real(3.0));
    let after = rebuild(&mut builder, &model);
    assert_eq!(remeshed(&before, &after), [tube]);
    assert_near(area(&after), 6.0 + 3.0 * std::f64::consts::TAU);
}

#[test]
fn opening_and_closing_a_long_shell_keeps_it_facing_outward() {
    let (mut model, mut builder) = (TestFile::new(), Builder::new(options()));
    let ring = |x: f64| [[x, 0.0, 0.0], [x, 1.0, 0.0], [x, 1.0, 1.0], [x, 0.0, 1.0]];
    let cap = model.quad(ring(0.0));
    model.quad(ring(12.0));
    for (x, n) in (0..12).flat_map(|x| (0..4).map(move |n| (f64::from(x), n))) {
        model.quad([ring(x)[n], ring(x + 1.0)[n], ring(x + 1.0)[(n + 1) % 4], ring(x)[(n + 1) % 4]]);
    }
    let whole = TestFile(model.0.clone());
    assert_near(mass_properties(&rebuild(&mut builder, &whole)).volume, 12.0);
    model.0.remove(id(cap));
    let opened = mass_properties(&rebuild(&mut builder, &model));
    assert_eq!((opened.open_edges, opened.centre), (4, None));
    let closed = rebuild(&mut builder, &whole);
    assert_near(closed_volume(&closed), 12.0);
    assert_near(mass_properties(&closed).volume, 12.0);
}

#[test]
fn random_edits_give_what_a_fresh_build_gives() {
    let sample = Document::read(include_bytes!("../../../samples/bracket.igs").to_vec()).unwrap();
    let coarse = Options { chord: Some(0.2), ..Options::default() };
    let (mut doc, mut builder, mut random) =
        (sample.clone(), Builder::new(coarse.clone()), fastrand::Rng::with_seed(3));
    let faces: Vec<_> = sample.ids().filter(|&id| sample.entry(id).kind == 144).collect();
    for step in 0..9 {
        let [kept, fresh] = [
            builder.build(&doc, &Progress::default()),
            crate::scene::build(&doc, &coarse, &Progress::default()),
        ];
        let [kept, fresh] = [kept, fresh].map(|scene| mass_properties(&scene.unwrap()));
        assert_eq!((kept.faces, kept.open_edges), (fresh.faces, fresh.open_edges));
        assert_near(kept.area, fresh.area);
        assert_near(kept.volume, fresh.volume);
        if step % 3 == 2 { doc = sample.clone() } else { doc.remove(faces[random.usize(..faces.len())]) }
    }
}

#[test]
fn a_cancelled_build_spoils_nothing() {
    let (mut model, mut builder, cancelled) = (TestFile::new(), Builder::new(options()), Progress::default());
    let tube = model.cylinder(1.0, 1.0);
    rebuild(&mut builder, &model);
    model.0.set_param(id(tube - 2), 6, Param::Real(2.0));
    cancelled.cancel();
    assert!(builder.build(&model.0, &cancelled).is_err());
    assert_near(rebuild(&mut builder, &model).bounds.max.z, 2.0);
}

#[test]
fn a_macro_is_redrawn_when_its_argument_or_a_macro_that_it_calls_changes() {
    let mut doc = crate::iges::testing::document(&[
        "306,MACRO,600,X;MREF,3,601,X+1.;ENDM;",
        "306,MACRO,601,X;SET #P=116,X,0.,0.;ENDM;",
        "structure=-1: 600,1.;",
    ]);
    let mut builder = Builder::new(options());
    let mut drawn = |doc: &_| {
        let scene = builder.build(doc, &Progress::default()).unwrap();
        assert!(scene.placed().all(|(_, item)| item.entity == id(5)));
        points(&scene)[0].to_array()
    };
    assert_eq!(drawn(&doc), [2.0, 0.0, 0.0]);
    doc.set_param(id(5), 1, 4.0.into());
    assert_eq!(drawn(&doc), [5.0, 0.0, 0.0]);
    doc.set_param(id(3), 2, "SET #P=116,0.,X,0.".into());
    assert_eq!(drawn(&doc), [0.0, 5.0, 0.0]);
}

#[test]
fn a_trimmed_face_follows_its_surfaces_colour() {
    let (mut model, mut builder) = (TestFile::new(), Builder::new(options()));
    let surface = id(model.cylinder(1.0, 1.0));
    model.add(format!("144,{},0,0,0;", surface.pointer()));
    for (colour, wanted) in [(0, None), (4, Some([0, 0, 255])), (0, None)] {
        model.0.set_entry(surface, DirectoryEntry { colour, ..*model.0.entry(surface) });
        assert_eq!(rebuild(&mut builder, &model).parts[0].items[0].style.colour, wanted);
    }
}
