//! Models whose measures are known in closed form.

use std::f64::consts::FRAC_1_SQRT_2;
use std::sync::Arc;

use glam::{DAffine3, DMat4, DQuat, dvec3};

use super::{Bodies, PlacedScene};
use crate::iges::Document;
use crate::iges::testing::{add, document};
use crate::progress::Progress;
use crate::scene::{self, exact::Healing};

/// A ring round the Z axis from z = 0 to 8, 40 across, with a hole of 10: four loose NURBS surfaces.
/// They are the top (D1), the bottom (D3), the hole (D5) and the outside (D7).
pub(crate) fn ring() -> Document {
    let mut doc = document(&[]);
    for profile in [[(5, 8), (20, 8)], [(5, 0), (20, 0)], [(5, 0), (5, 8)], [(20, 0), (20, 8)]] {
        add(&mut doc, &turned_line(profile));
    }
    doc
}

/// The record of the NURBS surface that a line between two (radius, z) points sweeps round the Z axis.
pub(crate) fn turned_line(profile: [(i32, i32); 2]) -> String {
    const SQUARE: [(i32, i32); 9] =
        [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)];
    let weights = format!("1,{FRAC_1_SQRT_2},").repeat(4) + "1";
    let circle =
        |(radius, z): (i32, i32)| SQUARE.map(|(x, y)| format!("{},{},{z}", x * radius, y * radius)).join(",");
    let points = profile.map(circle).join(",");
    format!("128,8,1,2,1,1,0,0,0,0,0,0,0,1,1,2,2,3,3,4,4,4,0,0,1,1,{weights},{weights},{points},0,4,0,1;")
}

/// Meshed coarsely, so that a value read off the mesh would be plainly wrong.
pub(crate) fn model(document: Document) -> PlacedScene {
    let options = scene::Options { chord_factor: 4.0, angle: 0.5, ..scene::Options::default() };
    let scene = scene::build(&document, &options, &Progress::default()).unwrap();
    PlacedScene { document: Arc::new(document), scene: Arc::new(scene), scale: 1.0 }
}

/// Adds a closed chain of lines through `corners` in the XY plane, and gives its pointer.
pub(crate) fn polygon(doc: &mut Document, corners: &[(f64, f64)]) -> i64 {
    let line = |(&(x, y), &(to_x, to_y)): (&(f64, f64), &(f64, f64))| {
        add(doc, &format!("status=00010000: 110,{x},{y},0,{to_x},{to_y},0;")).pointer().to_string()
    };
    let lines: Vec<String> = corners.iter().zip(corners.iter().cycle().skip(1)).map(line).collect();
    add(doc, &format!("status=00010000: 102,{},{};", lines.len(), lines.join(","))).pointer()
}

/// Adds a matrix, and gives its pointer.
pub(crate) fn matrix(doc: &mut Document, motion: DAffine3) -> i64 {
    let rows = DMat4::from(motion).transpose().to_cols_array();
    let numbers: Vec<String> = rows[..12].iter().map(f64::to_string).collect();
    let form = i32::from(motion.matrix3.determinant() < 0.0);
    add(doc, &format!("form={form}: 124,{};", numbers.join(","))).pointer()
}

/// Adds the solid that a polygon of (radius, height) sweeps round the Y axis, moved by `motion`.
pub(crate) fn turned(doc: &mut Document, corners: &[(f64, f64)], motion: DAffine3) {
    let (profile, matrix) = (polygon(doc, corners), matrix(doc, motion));
    add(doc, &format!("form=1 matrix={matrix}: 162,{profile},1,0,0,0,0,1,0;"));
}

/// Adds a polygon drawn out along Z, moved by `motion`.
pub(crate) fn prism(doc: &mut Document, corners: &[(f64, f64)], height: f64, motion: DAffine3) {
    let (profile, matrix) = (polygon(doc, corners), matrix(doc, motion));
    add(doc, &format!("matrix={matrix}: 164,{profile},{height},0,0,1;"));
}

/// A turn about no axis of the model, and a move.
pub(crate) fn askew(seed: f64) -> DAffine3 {
    let turn = DQuat::from_scaled_axis(dvec3(seed.sin(), (2.0 * seed).cos(), 0.7) * 1.3);
    DAffine3::from_rotation_translation(turn, dvec3(100.0 * seed, -31.0, 17.0))
}

pub(crate) fn bodies(document: &Document) -> Bodies {
    Bodies::read(document, None, None, &Healing::default(), &Progress::default()).unwrap()
}
