//! Properties that must hold after any run of edits, tried with seeded random ones on the samples.

use fastrand::Rng;
use glam::DVec3;

use super::*;
use crate::assembly::Graph;
use crate::geometry::Bounds;
use crate::iges::schema::{self, FieldKind};
use crate::iges::testing::document;
use crate::iges::{DirectoryField, Document, EntityId, Param, Unit};
use crate::progress::Progress;
use crate::scene;

const HOUSING: &[u8] = include_bytes!("../../samples/housing.igs");
const ELBOW: &[u8] = include_bytes!("../../samples/elbow.igs");
const TROLLEY: &[u8] = include_bytes!("../../samples/trolley.igs");

/// A little of every way in which entities point to each other.
fn medley() -> Vec<u8> {
    let records = [
        "124,0.,-1.,0.,1.,1.,0.,0.,2.,0.,0.,1.,3.;",
        "314,10.,20.,30.,4HNavy;",
        "status=00010000: 110,0.,0.,0.,4.,0.,0.;",
        "status=00010000: 100,0.,2.,0.,4.,0.,0.,0.;",
        "status=00010000: 102,2,5,7;",
        "status=00010000 form=1: 128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,\
         -5.,-5.,0.,5.,-5.,0.,-5.,5.,0.,5.,5.,0.,0.,1.,0.,1.;",
        "status=00010000: 142,0,11,0,9,2;",
        "matrix=1 colour=-3 status=00010000: 144,11,1,0,13,0,1,17;",
        "form=15: 406,1,9HHalf disc;",
        "308,0,4HDISC,1,15;",
        "status=00020000: 408,19,1.,2.,3.,2.,1,25;",
        "matrix=1 status=00020000: 116,1.,1.,1.,0,1,25;",
        "form=1: 402,2,21,23;",
        "status=00010100: 212,1,2,4.,2.,1,1.57,0.,0,0,0.,0.,0.,2HR2;",
        "status=00010100 form=1: 214,1,1.,.5,0.,0.,0.,3.,3.;",
        "222,27,29,0.,0.;",
        "status=00020000: 410,1,1.;",
        "404,1,33,0.,0.,1,31;",
        "view=33: 412,19,1.,0.,0.,0.,2,2,9.,9.,0.,0,0;",
    ];
    document(&records).to_bytes()
}

fn random_command(rng: &mut Rng, doc: &Document) -> Option<Command> {
    let all: Vec<_> = doc.ids().collect();
    let id = *rng.choice(&all)?;
    let mut some: Vec<_> = (0..rng.usize(0..3)).map(|_| all[rng.usize(..all.len())]).collect();
    some.push(id);
    let point = DVec3::from([(); 3].map(|()| rng.f64() * 20.0 - 10.0));
    let words = ["", "A", "Forty, two; 3HABC", "Flansch Ø 20 – außen"][rng.usize(..4)].to_owned();
    let fields = schema::fields(doc, id);
    Some(match rng.u8(..17) {
        0..=2 => {
            let field = rng.choice(&fields)?;
            let text = match field.kind {
                FieldKind::Text => words,
                FieldKind::Pointer(_) => some[0].to_string(),
                kind if kind.is_real() => point.x.to_string(),
                _ => rng.u8(..3).to_string(),
            };
            Command::Set(Target::Param(id, field.index), text)
        }
        3 => Command::Set(Target::Entities(some, Attribute::Name), words),
        4 => Command::Set(Target::Global(rng.usize(1..=22)), ["/", "2", "!"][rng.usize(..3)].into()),
        5 => Command::Restyle(some, Restyle::Colour(Colour::Rgb([(); 3].map(|()| rng.u8(..))))),
        6 => Command::Restyle(some, if rng.bool() { Restyle::Level(7) } else { Restyle::Blank(rng.bool()) }),
        7 => {
            Command::Transform(some, Motion::Rotate { degrees: point.x * 9.0, axis: point, centre: DVec3::X })
        }
        8 => Command::Transform(some, Motion::Scale { factor: 0.5 + rng.f64(), centre: point }),
        9 => Command::Duplicate(some),
        10 => {
            if rng.bool() {
                Command::Group(some, words)
            } else {
                Command::Ungroup(some)
            }
        }
        11 => Command::Add(NewEntity::Note { text: words, start: point, height: 2.5 }),
        12 => Command::Units { unit: *rng.choice(&Unit::ALL)?, rescale: rng.bool() },
        13 => Command::Import { other: Document::read(medley()).unwrap(), name: words },
        14 => Command::Row(
            id,
            rng.choice(&fields)?.index,
            [RowChange::Repeat, RowChange::Remove][rng.usize(..2)],
        ),
        _ => Command::Delete(some),
    })
}

/// Every field of every entity, with pointers given as places among the entities that are left.
fn contents(doc: &Document) -> Vec<(crate::iges::DirectoryEntry, Vec<Param>)> {
    let all: Vec<_> = doc.ids().collect();
    let content = |&id: &EntityId| {
        let (mut entry, mut values) = (*doc.entry(id), doc.params(id).to_vec());
        for pointer in schema::pointers(doc, id) {
            let place = all.binary_search(&pointer.target).ok().map(EntityId::from_index);
            pointers::repoint(&mut entry, &mut values, pointer.place, place);
        }
        (entry, values)
    };
    all.iter().map(content).collect()
}

fn assert_nothing_dangles(doc: &Document, context: &str) {
    for id in doc.ids() {
        for found in schema::references(doc, id) {
            assert!(doc.resolve(found.value).is_some(), "{context}: {id} points to {}", found.value);
        }
    }
}

#[test]
fn random_edits_survive_saving_and_can_all_be_undone() {
    let (medley, mut applied) = (medley(), 0);
    for seed in 0..60 {
        let bytes = if seed % 6 == 0 { HOUSING } else { &medley };
        let (mut rng, mut history) = (Rng::with_seed(seed), History::new(Document::read(bytes).unwrap()));
        for _ in 0..12 {
            let mut doc = Document::clone(history.document());
            let Some(command) = random_command(&mut rng, &doc) else { continue };
            if command.apply(&mut doc).is_ok() {
                assert_nothing_dangles(&doc, &format!("seed {seed}, {command:?}"));
                applied += usize::from(history.push(command.title(), doc));
            }
        }
        let edited = history.document().clone();
        let reopened = Document::read(edited.to_bytes()).unwrap();
        assert_eq!(contents(&reopened), contents(&edited), "seed {seed}");
        assert_eq!(reopened.global().fields()[2..], edited.global().fields()[2..], "seed {seed}");

        while history.undo_title().is_some() {
            history.undo();
        }
        assert!(history.document().to_bytes() == bytes && !history.is_modified(), "seed {seed}");
        while history.redo_title().is_some() {
            history.redo();
        }
        assert!(history.document().to_bytes() == edited.to_bytes(), "seed {seed}");
    }
    assert!(applied > 350, "only {applied} edits were accepted");
}

#[test]
fn what_is_kept_between_edits_equals_what_is_worked_out_afresh() {
    let (medley, progress) = (medley(), Progress::default());
    let options = scene::Options { chord_factor: 0.01, ..scene::Options::default() };
    for seed in 0..24 {
        let bytes = if seed == 0 { HOUSING } else { &medley };
        let (mut rng, mut history) = (Rng::with_seed(seed), History::new(Document::read(bytes).unwrap()));
        let mut builder = scene::Builder::new(options.clone());
        for step in 0..8 {
            let mut doc = Document::clone(history.document());
            let command = random_command(&mut rng, &doc).filter(|_| step > 0 && rng.u8(..5) > 0);
            match command {
                Some(command) if command.apply(&mut doc).is_ok() => _ = history.push(command.title(), doc),
                _ => history.undo(),
            }
            let (doc, context) = (history.document(), format!("seed {seed}, step {step}"));
            let afresh = doc.without_memo();
            let (patched, whole) = (Graph::of(doc), Graph::of(&afresh));
            for id in (0..doc.len()).map(EntityId::from_index) {
                assert_eq!(
                    (patched.users(id), patched.owner(id)),
                    (whole.users(id), whole.owner(id)),
                    "{context}"
                );
            }
            let kept = builder.build(doc, &progress).unwrap();
            assert_drawn_alike(&kept, &scene::build(&afresh, &options, &progress).unwrap(), &context);
        }
    }
}

/// A kept shape may have been drawn to a slightly different tolerance, so only its box is compared.
fn assert_drawn_alike(kept: &scene::Scene, fresh: &scene::Scene, context: &str) {
    let looks = |scene: &scene::Scene| -> Vec<_> {
        scene.placed().map(|(_, item)| (item.entity, item.owner, item.kind, item.style)).collect()
    };
    assert_eq!((looks(kept), &kept.instances), (looks(fresh), &fresh.instances), "{context}");
    for ((instance, a), (_, b)) in kept.placed().zip(fresh.placed()) {
        let [a, b] = [a, b].map(|item| {
            Bounds::of(item.shape.points().iter().map(|&at| instance.world_from_part.transform_point3(at)))
        });
        assert!(
            a.union(b).diagonal() <= a.diagonal().min(b.diagonal()) + 8.0 * fresh.tolerance.chord,
            "{context}"
        );
    }
}

#[test]
fn no_delete_or_extract_leaves_a_dangling_pointer() {
    let mut rng = Rng::with_seed(1);
    for (bytes, tries) in [(&medley()[..], 60), (HOUSING, 20), (ELBOW, 6), (TROLLEY, 3)] {
        let original = Document::read(bytes).unwrap();
        for _ in 0..tries {
            let (mut doc, id) = (original.clone(), EntityId::from_index(rng.usize(..original.len())));
            Command::Delete(vec![id]).apply(&mut doc).unwrap();
            assert!(!doc.contains(id));
            assert_nothing_dangles(&doc, &format!("deleting {id}"));
            assert_nothing_dangles(&extract(&original, &[id]).unwrap(), &format!("extracting {id}"));
        }
    }
}

#[test]
fn a_solid_keeps_its_shape_through_motions_and_changes_of_unit() {
    let measured = |doc: &Document| {
        let options = scene::Options { chord_factor: 0.01, ..scene::Options::default() };
        let mass = scene::mass_properties(&scene::build(doc, &options, &Progress::default()).unwrap());
        (mass.volume, mass.centre.unwrap())
    };
    let mut doc = Document::read(ELBOW).unwrap();
    let (volume, centre) = measured(&doc);
    let face = doc.ids().filter(|&id| doc.entry(id).kind == 510).take(1).collect::<Vec<_>>();
    for command in [
        Command::Transform(face.clone(), Motion::Scale { factor: 2.0, centre: DVec3::X * 10.0 }),
        Command::Transform(
            face.clone(),
            Motion::Rotate { degrees: 90.0, axis: DVec3::Z, centre: DVec3::ZERO },
        ),
        Command::Set(Target::Entities(face, Attribute::Field(DirectoryField::Level)), "3".into()),
        Command::Units { unit: Unit::Centimetre, rescale: true },
    ] {
        command.apply(&mut doc).unwrap();
    }
    let (new_volume, new_centre) = measured(&doc);
    let scaled = centre * 2.0 - DVec3::X * 10.0;
    assert!((new_volume / (volume * 0.008) - 1.0).abs() < 0.02, "{volume} became {new_volume}");
    assert!(new_centre.distance(DVec3::new(-scaled.y, scaled.x, scaled.z) / 10.0) < 0.2, "{new_centre}");
}
