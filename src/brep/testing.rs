//! Seeded solids whose topology and volume are known, as loose faces.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use glam::{DAffine3, DQuat, DVec2, DVec3, dvec3};

use super::{Brep, Precision};
use crate::geometry::{Conic, Curve, Face, Span, extruded_solid, revolved_solid};
use crate::progress::Progress;

pub(crate) struct KnownSolid {
    pub(crate) faces: Vec<Face>,
    pub(crate) volume: f64,
    /// How many holes go through it.
    pub(crate) genus: i64,
}

pub(crate) fn polygon(corners: &[DVec2]) -> Vec<Span> {
    let side = |n: usize| Curve::Line([n, (n + 1) % corners.len()].map(|n| corners[n].extend(0.0)));
    (0..corners.len()).map(side).map(Span::whole).collect()
}

pub(crate) fn block(low: DVec3, size: DVec3) -> Vec<Face> {
    let corners = [[0.0, 0.0], [size.x, 0.0], [size.x, size.y], [0.0, size.y]].map(DVec2::from);
    let mut faces = extruded_solid(polygon(&corners), DVec3::Z * size.z).unwrap();
    faces.iter_mut().for_each(|face| face.transform(&DAffine3::from_translation(low)));
    faces
}

/// Corners round `centre`, between 1 and 2 from it; with their area, and that area's moment about the x axis.
fn star(random: &mut Rng, centre: DVec2) -> (Vec<Span>, f64, f64) {
    let count = random.usize(4..12);
    let corner = |n: usize| centre + DVec2::from_angle(TAU * n as f64 / count as f64) * (1.0 + random.f64());
    let corners: Vec<DVec2> = (0..count).map(corner).collect();
    let sides = || (0..count).map(|n| (corners[n], corners[(n + 1) % count]));
    let area = sides().map(|(a, b)| a.perp_dot(b) / 2.0).sum();
    (polygon(&corners), area, sides().map(|(a, b)| a.perp_dot(b) * (a.y + b.y) / 6.0).sum())
}

/// A drilled prism, a ring, part of a ring, a cone, a ball or a torus.
pub(crate) fn known_solid(seed: u64) -> KnownSolid {
    let random = &mut Rng::with_seed(seed);
    let (height, radius) = (0.5 + 3.0 * random.f64(), 0.2 + 0.3 * random.f64());
    let circle =
        |centre: DVec3, sweep: f64| Curve::Conic(Conic::arc(centre, radius, [0.0, sweep])).into_spans();
    let turned = |profile, angle| revolved_solid(profile, DVec3::ZERO, DVec3::X, angle).unwrap();
    let (faces, volume, genus) = match seed % 6 {
        0 => {
            let (outline, area, _) = star(random, DVec2::ZERO);
            let mut faces = extruded_solid(outline, DVec3::Z * height).unwrap();
            let mut drill = extruded_solid(circle(DVec3::ZERO, TAU), DVec3::Z * height).unwrap();
            (0..2).for_each(|cap| faces[cap].loops.append(&mut drill[cap].loops));
            faces.extend(drill.drain(2..));
            (faces, (area - PI * radius * radius) * height, 1)
        }
        kind @ (1 | 2) => {
            let angle = if kind == 1 { TAU } else { 0.5 + 5.0 * random.f64() };
            let (outline, _, moment) = star(random, DVec2::Y * 3.0);
            (turned(outline, angle), moment * angle, i64::from(kind == 1))
        }
        3 => {
            let profile = polygon(&[DVec2::ZERO, DVec2::X * height, DVec2::Y * radius]);
            (turned(profile, TAU), PI * radius * radius * height / 3.0, 0)
        }
        4 => (turned(circle(DVec3::ZERO, PI), TAU), 4.0 / 3.0 * PI * radius.powi(3), 0),
        _ => (turned(circle(DVec3::Y, TAU), TAU), TAU * PI * radius * radius, 1),
    };
    KnownSolid { faces, volume, genus }
}

/// The same solid in another place, with its faces in another order, some turned over, and each a little astray.
pub(crate) fn shaken(faces: &[Face], seed: u64, astray: f64) -> Vec<Face> {
    let mut random = Rng::with_seed(!seed);
    let mut vector = || dvec3(random.f64(), random.f64(), random.f64()) - 0.5;
    let motion =
        DAffine3::from_rotation_translation(DQuat::from_scaled_axis(vector() * 6.0), vector() * 100.0);
    let mut faces = faces.to_vec();
    for face in &mut faces {
        face.transform(&(DAffine3::from_translation(vector() * astray) * motion));
        face.reversed ^= vector().x > 0.0;
    }
    random.shuffle(&mut faces);
    faces
}

pub(crate) fn precision_for(faces: &[Face]) -> Precision {
    Precision::new(Precision::size_of(faces.iter().map(Face::rough_bounds)), 0.0)
}

pub(crate) fn sewn(faces: &[Face]) -> Brep<'_> {
    Brep::sew(&faces.iter().collect::<Vec<_>>(), precision_for(faces), &Progress::default()).unwrap()
}
