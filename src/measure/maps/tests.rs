//! Values on a ring and a cup whose dimensions are known.

use glam::{DAffine3, DVec3, dvec3};

use super::{ColourMap, Quantity};
use crate::iges::Document;
use crate::iges::testing::{document, id};
use crate::measure::testing::{bodies, model, ring, turned};
use crate::progress::Progress;

fn value(doc: &Document, quantity: Quantity, pointer: i64, point: DVec3) -> f64 {
    let (model, heap) = (model(doc.clone()), bodies(doc).into_heap(1.0).unwrap());
    let map = ColourMap::with_budget(&model, &heap, quantity, 3000.0, &Progress::default()).unwrap();
    map.value_at(model.spots().find(|&spot| model.item(spot).entity == id(pointer)).unwrap(), point).unwrap()
}

#[test]
fn a_wall_is_measured_between_the_true_faces() {
    let wall = |pointer, point| value(&ring(), Quantity::Wall, pointer, point);
    assert!((wall(7, dvec3(12.0, 16.0, 4.0)) - 15.0).abs() < 2e-3);
    assert!((wall(1, dvec3(9.0, 7.0, 8.0)) - 8.0).abs() < 1e-5);
}

#[test]
fn a_cone_has_its_draft_and_a_groove_is_an_undercut() {
    let mut spool = document(&[]);
    let profile =
        [(0.0, 0.0), (9.0, 0.0), (9.0, 2.0), (5.0, 2.0), (5.0, 6.0), (9.0, 6.0), (8.0, 16.0), (0.0, 16.0)];
    turned(&mut spool, &profile, DAffine3::IDENTITY);
    let solid = spool.ids().last().unwrap().pointer();
    let draft = |point| value(&spool, Quantity::Draft(DVec3::Y), solid, point);
    assert!((draft(dvec3(8.5, 11.0, 0.0)) - 0.1_f64.atan().to_degrees()).abs() < 0.2);
    assert!(draft(dvec3(5.0, 4.0, 0.0)) < 0.0 && draft(dvec3(7.0, 2.0, 0.0)) < 0.0);
}

#[test]
fn a_change_is_positive_outside_the_other_model() {
    let [small, large] = ["158,5,0,0,0;", "158,6,0,0,0;"].map(|record| document(&[record]));
    let heap = |doc| bodies(doc).into_heap(1.0).unwrap();
    assert!((value(&large, Quantity::Change(&heap(&small)), 1, DVec3::X * 6.0) - 1.0).abs() < 0.01);
    assert!((value(&small, Quantity::Change(&heap(&large)), 1, DVec3::X * 5.0) + 1.0).abs() < 0.01);
}
