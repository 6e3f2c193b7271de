//! Revisions whose differences are known.

use glam::DAffine3;

use super::{Comparison, alignment, compare};
use crate::iges::Document;
use crate::iges::testing::document;
use crate::measure::Workpiece;
use crate::measure::testing::{askew, bodies, prism, ring, turned};
use crate::progress::Progress;

fn heap(doc: &Document) -> Workpiece {
    bodies(doc).into_heap(1.0).unwrap()
}

fn compared(old: &Workpiece, new: &Workpiece) -> Comparison {
    compare(old, new, 1e-3, &Progress::default()).unwrap().unwrap()
}

/// The ring of [`ring`] as a solid of revolution, with a hole of this radius.
fn solid_ring(radius: f64) -> Workpiece {
    let mut doc = document(&[]);
    let upright = DAffine3::from_rotation_z(0.3) * DAffine3::from_rotation_x(std::f64::consts::FRAC_PI_2);
    turned(&mut doc, &[(radius, 0.0), (20.0, 0.0), (20.0, 8.0), (radius, 8.0)], upright);
    heap(&doc)
}

#[test]
fn one_shape_written_two_ways_is_the_same() {
    let found = compared(&heap(&ring()), &solid_ring(5.0));
    assert!(found.greatest.distance < 1e-4 && found.departures.iter().all(Vec::is_empty), "{found:?}");
}

#[test]
fn a_wider_hole_has_had_material_removed() {
    let found = compared(&heap(&ring()), &solid_ring(5.25));
    assert!((found.greatest.distance - 0.25).abs() < 1e-5, "{found:?}");
    assert!(found.is_signed && found.departures[1].len() == 1 && !found.departures[1][0].added);
}

#[test]
fn a_revision_that_was_saved_elsewhere_is_aligned_by_what_has_not_changed() {
    let step = |height: f64, motion: DAffine3| {
        let mut doc = document(&[]);
        prism(
            &mut doc,
            &[(0.0, 0.0), (40.0, 0.0), (40.0, height), (15.0, height), (15.0, 22.0), (0.0, 22.0)],
            9.0,
            motion,
        );
        heap(&doc)
    };
    let (old, mut new) = (step(6.0, askew(1.0)), step(6.5, askew(2.0)));
    assert!(compared(&old, &new).seems_misplaced(&old, &new));
    new.transform(&alignment(&old, &new, &Progress::default()).unwrap());
    let found = compared(&old, &new);
    assert!((found.greatest.distance - 0.5).abs() < 1e-4 && found.greatest.added, "{found:?}");
}
