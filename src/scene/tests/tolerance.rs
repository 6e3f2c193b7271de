use fastrand::Rng;
use glam::dvec3;

use super::*;
use crate::geometry::{Chart, distance_to_segment, steps};
use crate::iges::testing::id;
use crate::shapes;

/// Clamped, from 0 to 1, with uneven spans.
fn knots(random: &mut Rng, degree: usize, points: usize) -> Vec<f64> {
    let spans = (points - degree) as f64;
    let inner = (1..points - degree).map(|n| (n as f64 + 0.6 * (random.f64() - 0.5)) / spans);
    std::iter::repeat_n(0.0, degree + 1).chain(inner).chain(std::iter::repeat_n(1.0, degree + 1)).collect()
}

/// A rough rational sheet over about 10 by 10.
fn random_surface(model: &mut TestFile, random: &mut Rng) -> i64 {
    let degrees = [random.usize(1..6), random.usize(1..5)];
    let [columns, rows] = degrees.map(|degree| degree + random.usize(1..5));
    let mut values = [knots(random, degrees[0], columns), knots(random, degrees[1], rows)].concat();
    values.extend((0..columns * rows).map(|_| 0.6 + random.f64()));
    let height = 0.2 + 4.0 * random.f64();
    for n in 0..columns * rows {
        let mut place =
            |at: usize, count: usize| 10.0 * (at as f64 + 0.4 * random.f64()) / (count - 1) as f64;
        values.extend(
            dvec3(place(n % columns, columns), place(n / columns, rows), height * random.f64()).to_array(),
        );
    }
    let values: Vec<String> = values.iter().map(f64::to_string).collect();
    model.add(format!(
        "128,{},{},{},{},0,0,0,0,0,{},0,1,0,1;",
        columns - 1,
        rows - 1,
        degrees[0],
        degrees[1],
        values.join(",")
    ))
}

/// The greatest distance found from the mesh to the surface, in chord tolerances.
fn worst_stray(seed: u64) -> f64 {
    let (mut model, mut random) = (TestFile::new(), Rng::with_seed(seed));
    let surface = random_surface(&mut model, &mut random);
    if seed % 2 == 1 {
        let loops =
            [0.49, 0.05 + 0.3 * random.f64()].map(|radius| [model.circle([0.5, 0.5, 0.0], radius), 0]);
        model.trimmed(surface, &loops);
    }
    let chord = 0.01 * 10_f64.powf(random.f64());
    let options = Options { chord: Some(chord), angle: 0.5, ..Options::default() };
    let scene = crate::scene::build(&model.0, &options, &Progress::default()).unwrap();
    let surface = shapes::surface(&model.0, id(surface)).unwrap();
    let chart = Chart::new(&surface, 1e-6);
    // Any point of the surface bounds the distance from above, so a poor projection cannot hide a stray.
    let stray = |&[a, b, c]: &[DVec3; 3]| {
        let mut cuts = [random.f64(), random.f64()];
        cuts.sort_by(f64::total_cmp);
        let inside = a * cuts[0] + b * (cuts[1] - cuts[0]) + c * (1.0 - cuts[1]);
        [inside, a.midpoint(b), (a + b + c) / 3.0].map(|point| chart.project(point, chord * 0.02).1)
    };
    triangles(&scene).iter().flat_map(stray).fold(0.0, f64::max) / chord
}

#[test]
fn no_point_of_a_random_surfaces_mesh_strays_past_the_tolerance() {
    let strays: Vec<(u64, f64)> = (0..40).map(|seed| (seed, worst_stray(seed))).collect();
    assert_eq!(
        strays.iter().filter(|(_, stray)| !(0.2..=1.0).contains(stray)).collect::<Vec<_>>(),
        [&(0, 0.0); 0]
    );
}

#[test]
fn no_point_of_a_random_curve_strays_from_its_polyline() {
    for mut random in (0..200).map(Rng::with_seed) {
        let degree = random.usize(2..7);
        let count = degree + random.usize(1..12);
        let mut values = knots(&mut random, degree, count);
        values.extend((0..4 * count).map(|_| 0.5 + 3.0 * random.f64()));
        let values: Vec<String> = values.iter().map(f64::to_string).collect();
        let doc =
            testing::document(&[&format!("126,{},{degree},0,0,0,0,{},0,1;", count - 1, values.join(","))]);
        let (curve, line) = (shapes::curve(&doc, id(1)).unwrap(), points(&TestFile(doc).scene()));
        for point in steps(0.0, 1.0, 150).map(|t| curve.point(t)) {
            let distance = line
                .windows(2)
                .map(|pair| distance_to_segment(point, pair[0], pair[1]))
                .fold(f64::INFINITY, f64::min);
            assert!(distance <= CHORD, "{} tolerances", distance / CHORD);
        }
    }
}

#[test]
fn an_impossible_tolerance_is_raised_with_a_warning() {
    let options = Options { chord: Some(1e-30), ..Options::default() };
    let scene =
        crate::scene::build(&testing::document(&["100,0,0,0,1,0,1,0;"]), &options, &Progress::default())
            .unwrap();
    assert_eq!(codes(&scene), [Code::ToleranceLimit]);
    assert!(points(&scene).len() < 10_000);
}

#[test]
fn a_tolerance_far_larger_than_the_model_still_meshes_a_surface() {
    let mut model = TestFile::new();
    random_surface(&mut model, &mut Rng::with_seed(1));
    let options = Options { chord: Some(1e60), ..Options::default() };
    let scene = crate::scene::build(&model.0, &options, &Progress::default()).unwrap();
    assert!(codes(&scene).is_empty() && triangles(&scene).len() >= 2);
}

#[test]
fn equal_faces_get_equal_shares_of_too_few_points() {
    let mut model = TestFile::new();
    for x in [0, 5, 10, 15] {
        let centre = model.add(format!("status=00010000: 116,{x},0,0;"));
        model.add(format!("196,{centre},1.;"));
    }
    let options = Options { chord: Some(1e-4), max_points: 16_000, ..Options::default() };
    let scene = crate::scene::build(&model.0, &options, &Progress::default()).unwrap();
    let points: Vec<usize> = scene.placed().map(|(_, item)| item.shape.points().len()).collect();
    assert_eq!(codes(&scene), [Code::FaceRepaired; 4]);
    assert!(points.iter().all(|count| (2500..6000).contains(count)), "{points:?}");
}

#[test]
fn a_far_away_thing_does_not_coarsen_a_body_or_a_curve() {
    for stray in ["116,100000,0,0;", "110,100000,0,0,100001,0,0;"] {
        let mut model = TestFile(testing::document(&["158,10,0,0,0;", stray]));
        model.cylinder(10.0, 1.0);
        model.add("126,2,2,1,0,1,0,0,0,0,1,1,1,1,1,1,0,0,0,5,10,0,10,0,0,0,1;");
        let scene = crate::scene::build(&model.0, &Options::default(), &Progress::default()).unwrap();
        let off_ball = |&[a, b, c]: &[DVec3; 3]| 10.0 - ((a + b + c) / 3.0).length();
        assert!(triangles(&scene).iter().map(off_ball).all(|off| off < 0.07), "{stray}");
        // The parabola y = 2x - x²/5 from 0 to 10.
        let parabola = 2.5 * (2.0 * 5_f64.sqrt() + 2_f64.asinh());
        assert!((length(&scene) - f64::from(stray.starts_with("110")) - parabola).abs() < 0.02, "{stray}");
    }
}
